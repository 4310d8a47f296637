/* Keeps the replay of many scattered ranges of one buffer from waiting for memory at every step.
 * Neither way changes what is found. */
#pragma once

#include "record/ops.h"

/* Places in the log being replayed, which `end` ends. The others start at its beginning. */
struct scouts {
    const unsigned char *leaves, *segments; /* how far has been prefetched */
    const unsigned char *unsorted;          /* no run before this is worth sorting */
    const unsigned char *end;
};

static inline bool is_in_many_pieces(const struct resource *resource)
{
    return range_map_is_large(&resource->map) && !resource->is_image;
}

/* Starts loading what the operations shortly after `op` will need. */
void scout_from(struct scouts *scouts, const struct op *op);

/* Whether another release or acquire of the same kind and resource comes next. */
static inline bool run_goes_on(const struct scouts *scouts, const struct op_transfer *op)
{
    return (size_t)(scouts->end - (const unsigned char *)op) >= 2 * sizeof(*op) &&
           op[1].op.kind == op->op.kind && op[1].resource.serial == op->resource.serial;
}

/* If a long run of transfers of disjoint ranges starts at `first`, replays it from the lowest
 * range up and returns its length. Otherwise zero. */
size_t replay_sorted_run(struct tracker *tracker, struct scouts *scouts, struct resource *resource,
                         const struct op_transfer *first);
