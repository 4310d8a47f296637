/* The calling thread's stack, cheaply enough for every recorded command.
 *
 * Unwinding takes microseconds, but programs record from the same places again and again. So each
 * stack is unwound once, and kept with the slots that held its return addresses. From then on it is
 * recognized by reading those slots. Thread-safe. */
#pragma once

#include "base/os/stack.h"
#include "base/pool.h"
#include "base/table.h"
#include "base/thread.h"

enum {
    STACK_DEPTH = 24,
    OWN_FRAMES = 8 /* more than lie between any hook and trace_here() */
};

struct trace {
    stack_slot base;                            /* the frame address of trace_here() */
    uint16_t own, count;                        /* frames: the first so many are of this module */
    uint32_t offsets[OWN_FRAMES + STACK_DEPTH]; /* of their slots, in words from the base */
    const void *frames[OWN_FRAMES + STACK_DEPTH];
};

/* All zeroes keeps none, and only unwinds. */
struct traces {
    const struct trace *_Atomic *ways;
    struct mutex lock;
    struct table kept;
    struct pool storage; /* apart from all that threads write */
};

void traces_init(struct traces *traces);
void traces_finish(struct traces *traces);

/* A trace that lasts as long as `traces`; or `spare`, filled in, for a stack that cannot be kept.
 * Two things speed the search: `hint` is anything that is the same whenever the stack is, and
 * `likely`, which may be NULL, is a lasting trace to try first. */
const struct trace *trace_here(struct traces *traces, uint32_t hint, const struct trace *likely,
                               struct trace *spare);

/* The return addresses outside this module, innermost first. */
static inline const void *const *trace_frames(const struct trace *trace)
{
    return trace->frames + trace->own;
}

static inline size_t trace_size(const struct trace *trace)
{
    return (size_t)(trace->count - trace->own) * sizeof(trace->frames[0]);
}
