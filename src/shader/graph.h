/* Bits that spread along directed edges. A node changes at most once for each bit, so spreading
 * takes linear time whatever the cycles. */
#pragma once

#include <stdint.h>

#include "base/memory.h"

struct graph_edge {
    uint32_t to;
    uint32_t next; /* the origin's previous edge, from 1 */
    uint8_t mask;
};

struct graph {
    uint32_t node_count;
    uint8_t *bits;
    uint32_t *last_edge; /* of each node, from 1 */
    ARRAY(struct graph_edge) edges;
    ARRAY(uint32_t) changed;
    bool failed; /* memory ran out */
};

/* If this fails the graph has no nodes. Nodes that a graph lacks are ignored everywhere. */
void graph_init(struct graph *graph, size_t node_count);
void graph_finish(struct graph *graph);

/* The bits of `from` that are in `mask` will reach `to`. */
void graph_connect(struct graph *graph, uint32_t from, uint32_t to, unsigned mask);
void graph_mark(struct graph *graph, uint32_t node, unsigned bits);
/* Comes after the last edge. False if memory ran out at any point. */
bool graph_spread(struct graph *graph);

static inline unsigned graph_bits(const struct graph *graph, uint32_t node)
{
    return node < graph->node_count ? graph->bits[node] : 0;
}
