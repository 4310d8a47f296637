/* Releases and acquires, by the command being replayed. */
#pragma once

#include "track/tracker.h"

void tracker_release(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer);
void tracker_acquire(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer);

/* Sets a flag on all that is left of the release of `moved`. */
void release_mark(struct tracker *tracker, struct resource *resource, struct range moved,
                  enum state_flag flag);
