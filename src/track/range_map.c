#include "track/range_map.h"

#include <string.h>

#include "base/macros.h"

enum {
    FANOUT = 32
};

/* keys[i] is the lowest `begin` under children[i], and UINT64_MAX from `count` on. */
struct range_node {
    uint64_t keys[FANOUT];
    uint32_t count;
    uint32_t height; /* zero for a leaf, whose children are segments */
    void *children[FANOUT];
};

/* The last entry whose key is at most `position`. Two rounds of independent comparisons, since
 * positions are too scattered for branches to be predicted. */
static uint32_t entry_for(const struct range_node *node, uint64_t position)
{
    const uint64_t *keys = node->keys;
    uint32_t group = 0;
    for (uint32_t i = 4; i < FANOUT; i += 4)
        group += keys[i] <= position;
    keys += (size_t)group * 4;
    return group * 4 + (keys[1] <= position) + (keys[2] <= position) + (keys[3] <= position);
}

static struct range_node *node_create(struct range_heap *heap, uint32_t height)
{
    struct range_node *node = pool_take(&heap->nodes, sizeof(*node));
    if (node) {
        memset(node->keys, 0xff, sizeof(node->keys));
        node->count = 0;
        node->height = height;
    }
    return node;
}

static void node_destroy(struct range_heap *heap, struct range_node *node)
{
    for (uint32_t i = 0; node->height && i < node->count; i++)
        node_destroy(heap, node->children[i]);
    pool_give(&heap->nodes, node, sizeof(*node));
}

static void node_insert(struct range_node *node, uint32_t index, uint64_t key, void *child)
{
    size_t above = node->count++ - index;
    memmove(&node->keys[index + 1], &node->keys[index], above * sizeof(key));
    memmove(&node->children[index + 1], &node->children[index], above * sizeof(child));
    node->keys[index] = key;
    node->children[index] = child;
}

static void node_remove(struct range_node *node, uint32_t index)
{
    size_t above = --node->count - index;
    memmove(&node->keys[index], &node->keys[index + 1], above * sizeof(uint64_t));
    memmove(&node->children[index], &node->children[index + 1], above * sizeof(void *));
    node->keys[node->count] = UINT64_MAX;
}

/* Moves the entries from `first` on to the end of `to`. */
static void node_move(struct range_node *to, struct range_node *from, uint32_t first)
{
    for (uint32_t i = first; i < from->count; i++) {
        to->keys[to->count] = from->keys[i];
        to->children[to->count++] = from->children[i];
        from->keys[i] = UINT64_MAX;
    }
    from->count = first;
}

/* Full nodes are halved on the way down, so a failed allocation leaves a sound tree. */
static bool index_add(struct range_map *map, struct range_heap *heap, struct segment *segment)
{
    if (!map->root || map->root->count == FANOUT) {
        struct range_node *root = node_create(heap, map->root ? map->root->height + 1 : 0);
        if (!root)
            return false;
        node_insert(root, 0, 0, map->root ? (void *)map->root : &map->first);
        map->root = root;
    }
    struct range_node *node = map->root;
    while (node->height) {
        uint32_t index = entry_for(node, segment->begin);
        struct range_node *child = node->children[index];
        if (child->count < FANOUT) {
            node = child;
            continue;
        }
        struct range_node *upper = node_create(heap, child->height);
        if (!upper)
            return false;
        node_move(upper, child, FANOUT / 2);
        node_insert(node, index + 1, upper->keys[0], upper);
    }
    node_insert(node, entry_for(node, segment->begin) + 1, segment->begin, segment);
    return true;
}

static void index_remove(struct range_heap *heap, struct range_node *node, uint64_t key)
{
    uint32_t index = entry_for(node, key);
    if (!node->height) {
        node_remove(node, index);
        return;
    }
    struct range_node *child = node->children[index];
    index_remove(heap, child, key);
    node->keys[index] = child->keys[0];
    if (index && child->count < FANOUT / 4) {
        struct range_node *lower = node->children[index - 1];
        if (lower->count + child->count <= FANOUT * 3 / 4)
            node_move(lower, child, 0);
    }
    if (!child->count) {
        node_remove(node, index);
        node_destroy(heap, child);
    }
}

void range_map_init(struct range_map *map, uint64_t size, const struct state *state)
{
    *map = (struct range_map){.first = {.end = size, .state = *state}};
}

void range_map_finish(struct range_map *map, struct range_heap *heap)
{
    for (struct segment *segment = map->first.next, *next; segment; segment = next) {
        next = segment->next;
        map->first.end = segment->end;
        pool_give(&heap->segments, segment, sizeof(*segment));
    }
    if (map->root)
        node_destroy(heap, map->root);
    map->root = NULL;
    map->splits = 0;
    map->first.next = NULL;
}

void range_heap_finish(struct range_heap *heap)
{
    pool_finish(&heap->segments);
    pool_finish(&heap->nodes);
}

/* Reads every node on the way but the leaf itself. */
static const struct range_node *leaf_for(const struct range_map *map, uint64_t position)
{
    const struct range_node *node = map->root;
    for (uint32_t height = node->height; height; height--)
        node = node->children[entry_for(node, position)];
    return node;
}

struct segment *range_map_search(const struct range_map *map, uint64_t position)
{
    const struct range_node *leaf = leaf_for(map, position);
    return leaf->children[entry_for(leaf, position)];
}

void range_map_prefetch_leaf(const struct range_map *map, uint64_t position)
{
    prefetch(leaf_for(map, position), sizeof(struct range_node));
}

void range_map_prefetch_segments(const struct range_map *map, uint64_t position)
{
    const struct range_node *leaf = leaf_for(map, position);
    uint32_t index = entry_for(leaf, position);
    prefetch(leaf->children[index], sizeof(struct segment));
    /* Of a neighbour, what decides whether it merges. */
    size_t compared = offsetof(struct segment, state.history[1]);
    prefetch(leaf->children[index ? index - 1 : 0], compared);
    prefetch(leaf->children[MIN(index + 1, leaf->count - 1)], compared);
}

struct segment *range_map_split(struct range_map *map, struct range_heap *heap,
                                struct segment *segment, uint64_t position)
{
    struct segment *upper = pool_take(&heap->segments, sizeof(*upper));
    if (!upper)
        return NULL;
    *upper = *segment;
    upper->begin = position;
    upper->previous = segment;
    if (!index_add(map, heap, upper)) {
        pool_give(&heap->segments, upper, sizeof(*upper));
        return NULL;
    }
    if (upper->next)
        upper->next->previous = upper;
    map->splits++;
    segment->next = upper;
    segment->end = position;
    return upper;
}

void range_map_join(struct range_map *map, struct range_heap *heap, struct segment *segment)
{
    struct segment *upper = segment->next;
    state_absorb(&segment->state, &upper->state);
    map->splits--;
    segment->end = upper->end;
    segment->next = upper->next;
    if (segment->next)
        segment->next->previous = segment;
    index_remove(heap, map->root, upper->begin);
    pool_give(&heap->segments, upper, sizeof(*upper));

    while (map->root && map->root->count == 1) {
        struct range_node *root = map->root;
        map->root = root->height ? root->children[0] : NULL;
        pool_give(&heap->nodes, root, sizeof(*root));
    }
}
