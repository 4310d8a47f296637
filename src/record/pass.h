/* The render pass instance that one command buffer is in.
 *
 * Ownership cannot be transferred within an instance, so all that it does to its attachments is
 * logged when it begins. That covers input attachments and the sources of resolves, which can see
 * only what was loaded or written. */
#pragma once

#include "base/memory.h"
#include "base/registry.h"
#include "compat/vulkan.h"

enum pass_kind {
    PASS_NONE,
    PASS_RENDER_PASS,
    PASS_DYNAMIC
};

struct command_buffer;
struct context;

struct pass_target {
    struct ref view;
    VkImageAspectFlags written; /* the aspects whose render area is already logged as written */
};

struct pass {
    enum pass_kind kind;
    uint32_t view_mask; /* of the current subpass; zero without multiview */
    struct ref render_pass;
    uint32_t subpass;
    /* PASS_RENDER_PASS: by attachment index. PASS_DYNAMIC: depth, stencil, then the colors. Empty
     * in a secondary command buffer that is not told its images. */
    ARRAY(struct pass_target) targets;
};

/* Leaves the pass and keeps the storage. Called at every reset and begin. */
void pass_reset(struct pass *pass);
/* A secondary command buffer begins with RENDER_PASS_CONTINUE. */
void pass_inherit(struct pass *pass, struct context *context,
                  const VkCommandBufferInheritanceInfo *info);
void pass_finish(struct pass *pass);

/* How many consecutive queries one query command uses here. */
static inline uint32_t pass_query_count(const struct pass *pass)
{
    return pass->view_mask ? (uint32_t)__builtin_popcount(pass->view_mask) : 1;
}

void record_begin_render_pass(struct command_buffer *cb, const VkRenderPassBeginInfo *info);
void record_next_subpass(struct command_buffer *cb);
void record_begin_rendering(struct command_buffer *cb, const VkRenderingInfo *info);
/* Ends either kind of instance. */
void record_end_pass(struct command_buffer *cb);
void record_clear_attachment(struct command_buffer *cb, const VkClearAttachment *attachment,
                             const VkClearRect *rect);
