/* Releases and acquires, by the command being replayed. */
#pragma once

#include "track/tracker.h"

void tracker_release(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer);
void tracker_acquire(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer);
