/* Happens-before as an explicit graph, searched anew for every question. */
#pragma once

#include "model/program.h"

/* How firmly one operation comes before another. A path is as firm as its weakest edge. */
enum order {
    UNORDERED,
    LOOSE,    /* if stage masks are left out of account */
    ARGUABLE, /* on one reading of the specification's rules for stages */
    FIRM,
};

enum node_kind {
    NODE_HOST,
    NODE_HOST_ANY, /* follows only what all of its sources follow */
    NODE_ACCESS,
    NODE_DEPENDENCY,
    NODE_ARGUABLE, /* a dependency that one may or may not read into a barrier command */
    NODE_WAIT,
    NODE_SIGNAL,
};

/* The stages that a synchronization scope holds, as bits private to graph.c. */
typedef unsigned scope;

struct node {
    enum node_kind kind;
    unsigned previous; /* on its queue */
    unsigned call;     /* nodes of one call do not chain to each other */
    scope first, second;
    unsigned edges; /* where those that end here start in graph.edges */
};

enum {
    NO_NODE = 0,
    NODES = STEPS * 4 * (COMMANDS + POINTS),
    EDGES = 1 << 16,
};

/* Nodes are added in an order in which they could run, so edges point to higher numbers. */
struct graph {
    unsigned node_count, edge_count;
    struct node nodes[NODES];
    struct edge {
        unsigned source;
        enum order order;
    } edges[EDGES];
};

scope first_scope(VkPipelineStageFlags2 stages);
scope second_scope(VkPipelineStageFlags2 stages);
/* These operations run in no stage, so only the widest masks reach them. */
extern const scope release_scope, acquire_scope;

void graph_init(struct graph *graph);
/* A queue's node gets its edges from the earlier ones of that queue. */
unsigned graph_add(struct graph *graph, struct node node);
/* An edge to the node added last. Does nothing for NO_NODE. */
void graph_follow(struct graph *graph, unsigned source, enum order order);
/* Every node firmly follows NO_NODE and itself. */
enum order graph_order(const struct graph *graph, unsigned before, unsigned after);
