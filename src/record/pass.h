/* The render pass instance that one command buffer is in. */
#pragma once

#include "compat/vulkan.h"

enum pass_kind {
    PASS_NONE,
    PASS_RENDER_PASS,
    PASS_DYNAMIC
};

struct context;

struct pass {
    enum pass_kind kind;
};

/* Leaves the pass and keeps the storage. Called at every reset and begin. */
static inline void pass_reset(struct pass *pass)
{
    pass->kind = PASS_NONE;
}

/* A secondary command buffer begins with RENDER_PASS_CONTINUE. */
static inline void pass_inherit(struct pass *pass, struct context *context,
                                const VkCommandBufferInheritanceInfo *info)
{
    (void)context;
    pass->kind = info->renderPass ? PASS_RENDER_PASS : PASS_DYNAMIC;
}

static inline void pass_finish(struct pass *pass)
{
    (void)pass;
}
