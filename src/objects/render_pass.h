/* Render passes, reduced to what an instance does to each attachment, and framebuffers. Both are
 * constant once created. The create functions need the device's lock. */
#pragma once

#include "objects/context.h"

/* What an instance does to one aspect of an attachment, in the order of the bits. */
enum effect {
    EFFECT_DISCARD = 1 << 0,    /* leaves the layout UNDEFINED */
    EFFECT_TRANSITION = 1 << 1, /* leaves any other initial layout for its first use */
    EFFECT_CONSULT = 1 << 2,    /* a shading rate or density map, read as far as it is needed */
    EFFECT_LOAD = 1 << 3,
    EFFECT_WRITE = 1 << 4,
    EFFECT_LATER_TRANSITION = 1 << 5,
};

/* The two sets of operations and layouts that an attachment has. */
enum attachment_part {
    PART_COLOR_OR_DEPTH,
    PART_STENCIL,
    PART_COUNT
};

struct attachment {
    uint8_t effects[PART_COUNT];
    uint32_t view_mask; /* of the subpasses that use it */
};

struct subpass {
    uint32_t view_mask;
    uint32_t first_color, color_count; /* in render_pass.colors */
    uint32_t depth_stencil;            /* an attachment's index, or VK_ATTACHMENT_UNUSED */
};

struct subpass_dependency {
    VkPipelineStageFlags2 source, destination;
    uint32_t source_subpass, destination_subpass;
};

struct render_pass {
    struct object object;
    ARRAY(struct attachment) attachments;
    ARRAY(struct subpass) subpasses;
    ARRAY(uint32_t) colors; /* as the application gave them, so any may be out of range */
    ARRAY(struct subpass_dependency) dependencies;
    uint32_t view_mask; /* of all subpasses; zero without multiview */
};

struct framebuffer {
    struct object object;
    ARRAY(struct ref) views; /* empty if imageless */
    uint32_t layers;
    bool imageless;
};

void render_pass_create(struct context *context, VkRenderPass handle,
                        const VkRenderPassCreateInfo *info);
void render_pass_create2(struct context *context, VkRenderPass handle,
                         const VkRenderPassCreateInfo2 *info);
void framebuffer_create(struct context *context, VkFramebuffer handle,
                        const VkFramebufferCreateInfo *info);

/* EFFECT_LOAD and EFFECT_WRITE, as the operations imply. `writable` says whether the instance can
 * change the aspect, without which a store has nothing to write. */
unsigned attachment_effects(VkAttachmentLoadOp load, VkAttachmentStoreOp store, bool writable);
bool layout_is_read_only(VkImageLayout layout, enum attachment_part part);
