/* The pipelines, descriptor sets and vertex buffers bound in one command buffer. */
#pragma once

#include "record/ops.h"

struct context;

struct bindings {
    int unused;
};

/* Unbinds everything and keeps the storage. Called at every reset and begin, and after
 * vkCmdExecuteCommands. */
static inline void bindings_reset(struct bindings *bindings)
{
    (void)bindings;
}

static inline void bindings_finish(struct bindings *bindings)
{
    (void)bindings;
}

/* Hands an OP_DESCRIPTORS to tracker_access() and watch_replay(). The device's lock is held. */
static inline void replay_descriptors(struct context *context, const struct op *op)
{
    (void)context;
    (void)op;
}
