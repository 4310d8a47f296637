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
    struct event acquire;       /* the last one from another family */
    struct event last;          /* of any kind */
    /* The layer may have merged it with a cell that has other uses, or another acquire. */
    bool blurred, acquire_blurred;
};

struct cell {
    unsigned owner; /* a family, or IGNORED */
    enum {
        UNWRITTEN, /* by any device command */
        BLANK,     /* discarded */
        THROWN,    /* discarded before anybody read it */
        INTACT,
        LOST,
        HALF_LOST, /* and half rewritten */
    } contents;
    bool filled, consumed;        /* its owner has written it, and read it, since it became that */
    unsigned sharers;             /* families that a reported read took it from */
    struct event release;         /* not yet acquired */
    bool overwritten;             /* since that release */
    bool misused;                 /* a use before the acquire has been reported */
    bool excused;                 /* a fault of the transfer itself has been reported */
    const struct command *orphan; /* an acquire that had no release */
    bool reversed;                /* that acquire was the owner's */
    /* Of two releases by one family to two others: the first, and the one that is left to acquire.
     */
    const struct command *earlier, *unanswered;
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
