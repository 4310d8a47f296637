#include "shader/graph.h"

void graph_init(struct graph *graph, size_t node_count)
{
    *graph = (struct graph){
        .bits = mem_alloc(node_count),
        .last_edge = mem_alloc_array(node_count, sizeof(*graph->last_edge)),
    };
    graph->failed = !graph->bits || !graph->last_edge;
    graph->node_count = graph->failed ? 0 : (uint32_t)node_count;
}

void graph_finish(struct graph *graph)
{
    mem_free(graph->bits);
    mem_free(graph->last_edge);
    array_finish(&graph->edges);
    array_finish(&graph->changed);
}

void graph_connect(struct graph *graph, uint32_t from, uint32_t to, unsigned mask)
{
    if (from >= graph->node_count || to >= graph->node_count)
        return;
    struct graph_edge *edge = array_push(&graph->edges);
    if (!edge) {
        graph->failed = true;
        return;
    }
    *edge = (struct graph_edge){.to = to, .next = graph->last_edge[from], .mask = (uint8_t)mask};
    graph->last_edge[from] = (uint32_t)graph->edges.count;
}

void graph_mark(struct graph *graph, uint32_t node, unsigned bits)
{
    if (node >= graph->node_count || !(bits & ~graph->bits[node]))
        return;
    graph->bits[node] |= (uint8_t)bits;
    uint32_t *changed = array_push(&graph->changed);
    if (changed)
        *changed = node;
    else
        graph->failed = true;
}

bool graph_spread(struct graph *graph)
{
    while (graph->changed.count) {
        uint32_t node = graph->changed.items[--graph->changed.count];
        for (uint32_t i = graph->last_edge[node]; i; i = graph->edges.items[i - 1].next) {
            const struct graph_edge *edge = &graph->edges.items[i - 1];
            graph_mark(graph, edge->to, graph->bits[node] & edge->mask);
        }
    }
    return !graph->failed;
}
