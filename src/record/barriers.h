/* Barriers as the log keeps them. */
#pragma once

#include "record/recorder.h"

/* A buffer, image or address-range barrier that has passed the rules. */
struct tracked_barrier {
    struct resource *resource;
    struct range range;
    uint32_t source_family, destination_family; /* as the application gave them */
    VkImageLayout old_layout, new_layout;       /* zero for a buffer */
    VkPipelineStageFlags2 source_stages, destination_stages;
    bool use_all_stages; /* maintenance8's dependency flag */
    /* Other buffers lie at the barrier's address, so it may not be this one that is meant. */
    bool ambiguous;
};

/* Logs a release, an acquire, a layout transition or nothing, and the barrier's stages. */
void record_barrier(struct command_buffer *cb, const struct tracked_barrier *barrier);
/* The stages of a global memory barrier, or of a whole vkCmdPipelineBarrier or vkCmdWaitEvents.
 * Comes after the command's record_barrier() calls. */
void record_dependency(struct command_buffer *cb, VkPipelineStageFlags2 source,
                       VkPipelineStageFlags2 destination);
