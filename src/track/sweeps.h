/* A pool or a texture array of many segments, bound whole for every draw.
 *
 * Repeating a vague access does nothing to a segment that has not changed. So for each queue and
 * access that sweeps such a resource, it keeps the positions that are due for a visit, and a draw
 * costs what has changed since the last one. */
#pragma once

#include "track/access.h"
#include "track/resource.h"

enum {
    SWEEP_SPLITS = 8, /* with fewer, a walk is as quick */
    SWEEP_SPANS = 48,
    SWEEPS_KEPT = 8 /* in one list; the one unused for longest gives way */
};

struct sweep {
    struct sweep *next;
    uint8_t queue, access; /* a watch tells its sweeps apart by family instead */
    uint32_t count;
    uint64_t witness; /* a position at which the access last had no fault */
    /* Rising, and apart. Too many are joined, which costs only time. */
    struct positions due[SWEEP_SPANS + 1];
};

/* All of a new one is due. NULL when memory runs out. */
struct sweep *sweep_for(struct sweep **list, uint8_t queue, enum access access);
void sweep_visited(struct sweep *sweep, struct positions visited);
/* These positions have changed; `to` is excluded. */
void sweeps_notify(struct sweep *list, uint64_t from, uint64_t to);
void sweeps_forget(struct sweep **list);
