/* A state for every position from zero to a size, as a list of segments with a B+ tree over it.
 * A map that has not been split is one segment and no tree, and lives inside its owner, which
 * must not move. */
#pragma once

#include "base/pool.h"
#include "track/state.h"

struct segment {
    uint64_t begin, end; /* `end` is excluded */
    struct segment *previous, *next;
    struct state state;
};

struct range_map {
    struct range_node *root; /* NULL exactly when there is one segment */
    size_t splits;           /* segments after the first */
    struct segment first;
};

/* Storage that the maps of one device share. All zeroes is an empty one. */
struct range_heap {
    struct pool segments, nodes;
};

void range_map_init(struct range_map *map, uint64_t size, const struct state *state);
void range_map_finish(struct range_map *map, struct range_heap *heap);
void range_heap_finish(struct range_heap *heap);

struct segment *range_map_search(const struct range_map *map, uint64_t position);

/* The segment that holds `position`, which is below the size. */
static inline struct segment *range_map_find(struct range_map *map, uint64_t position)
{
    return map->root ? range_map_search(map, position) : &map->first;
}

/* Whether the map has outgrown the nearer caches, so that the functions below pay. */
static inline bool range_map_is_large(const struct range_map *map)
{
    return map->splits > 16384;
}

/* Start loading what work at `position` will need, in a large map. Each step is a cache miss that
 * depends on the one before, so the first is called well ahead of the second. */
void range_map_prefetch_leaf(const struct range_map *map, uint64_t position);
void range_map_prefetch_segments(const struct range_map *map, uint64_t position);

/* Cuts `segment` at a position inside it and returns the upper part, or NULL for lack of memory. */
struct segment *range_map_split(struct range_map *map, struct range_heap *heap,
                                struct segment *segment, uint64_t position);
/* Lets `segment` swallow the next one, whose state can merge with its own. */
void range_map_join(struct range_map *map, struct range_heap *heap, struct segment *segment);

/* Does so if the two states can merge, which they mostly cannot. */
static inline void range_map_merge(struct range_map *map, struct range_heap *heap,
                                   struct segment *segment)
{
    if (segment->next && states_can_merge(&segment->state, &segment->next->state))
        range_map_join(map, heap, segment);
}
