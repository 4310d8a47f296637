#pragma once

#include "track/tracker.h"

/* Hands each operation of a log to the tracker, which is that of a struct context. */
void replay_log(struct tracker *tracker, const unsigned char *log, size_t size);
