/* The oracle's ownership rules, with a state for each byte and subresource. */
#pragma once

#include "model/findings.h"
#include "model/graph.h"

/* A command as it ran. */
struct event {
    const struct command *command;
    unsigned step, queue, call, node;
};

/* The uses of a cell that a later one can race with. Absent ones have no command. */
struct uses {
    struct event write;
    struct event reads[QUEUES]; /* each queue's last since the write */
    struct event last;          /* of any kind */
    bool blurred;               /* the layer may have merged it with a cell that has other uses */
};

struct cell {
    unsigned owner; /* a family, or IGNORED */
    enum {
        UNWRITTEN, /* by any device command */
        BLANK,     /* discarded */
        INTACT,
        LOST,
        HALF_LOST, /* and half rewritten */
    } contents;
    struct event release;         /* not yet acquired */
    bool overwritten;             /* since that release */
    bool excused;                 /* a fault of that transfer has been reported */
    const struct command *orphan; /* an acquire that had no release */
    struct uses uses;
};

struct history {
    struct cell cells[CELLS];
    unsigned listed;            /* families */
    unsigned last_node[QUEUES]; /* that named the resource */
    unsigned told_in, told;     /* a call, and the ids about uses that it has drawn */
    bool open;
};

struct ownership {
    const struct program *program;
    const struct graph *graph;
    struct expectation *expected;
    struct history histories[RESOURCES];
};

void ownership_init(struct ownership *ownership, const struct program *program,
                    const struct graph *graph, struct expectation *expected);
void ownership_apply(struct ownership *ownership, struct event event);
/* Returns false if the resource may still be in use at that node. */
bool ownership_recreate(struct ownership *ownership, unsigned resource, unsigned node);
