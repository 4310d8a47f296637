/* The five barrier structures in one form. The translation is inlined, so an ordinary barrier is
 * never copied. */
#pragma once

#include <stdbool.h>

#include "base/macros.h"
#include "compat/family.h"
#include "compat/vulkan.h"

/* A structure or command that has VUIDs of its own. */
enum scope {
    SCOPE_VkBufferMemoryBarrier,
    SCOPE_VkBufferMemoryBarrier2,
    SCOPE_VkImageMemoryBarrier,
    SCOPE_VkImageMemoryBarrier2,
    SCOPE_VkMemoryRangeBarrierKHR,
    SCOPE_VkDeviceAddressRangeKHR,
    SCOPE_VkMemoryRangeBarriersInfoKHR,
    SCOPE_VkDependencyInfo,
    SCOPE_vkCmdPipelineBarrier,
    SCOPE_vkCmdPipelineBarrier2,
    SCOPE_vkCmdSetEvent2,
    SCOPE_vkCmdWaitEvents,
    SCOPE_vkCmdWaitEvents2,
    SCOPE_COUNT
};

struct barrier {
    enum scope form;
    uint32_t index; /* in its array */
    VkStructureType type, proper_type;
    const void *chain;
    VkPipelineStageFlags2 source_stages, destination_stages;
    /* Zero in the old forms, whose access masks have no rule here. */
    VkAccessFlags2 source_access, destination_access;
    uint32_t source_family, destination_family;
    uint64_t handle;
    uint64_t offset, size; /* an address range's `offset` is its address */
    VkAddressCommandFlagsKHR address_flags;
    VkImageLayout old_layout, new_layout;
    VkImageSubresourceRange subresources;
};

/* The stage masks of an old command, which stand for those of each of its barriers. */
struct old_stages {
    VkPipelineStageFlags source, destination;
};

/* An array of barriers as the application gave it. */
struct barriers {
    enum scope form;
    const void *items;
    struct old_stages stages;
};

static inline bool form_is_old(enum scope form)
{
    return form == SCOPE_VkBufferMemoryBarrier || form == SCOPE_VkImageMemoryBarrier;
}

static inline bool form_is_image(enum scope form)
{
    return form == SCOPE_VkImageMemoryBarrier || form == SCOPE_VkImageMemoryBarrier2;
}

/* The structures share these members' names, though not their places. */
#define HEAD(TYPE)                                                                                 \
    .form = all.form, .index = i, .type = in->sType, .proper_type = VK_STRUCTURE_TYPE_##TYPE,      \
    .chain = in->pNext, .source_family = in->srcQueueFamilyIndex,                                  \
    .destination_family = in->dstQueueFamilyIndex
#define MASKS                                                                                      \
    .source_stages = in->srcStageMask, .destination_stages = in->dstStageMask,                     \
    .source_access = in->srcAccessMask, .destination_access = in->dstAccessMask
#define OLD_MASKS .source_stages = all.stages.source, .destination_stages = all.stages.destination
#define BUFFER .handle = (uint64_t)in->buffer, .offset = in->offset, .size = in->size
#define IMAGE                                                                                      \
    .handle = (uint64_t)in->image, .old_layout = in->oldLayout, .new_layout = in->newLayout,       \
    .subresources = in->subresourceRange

ALWAYS_INLINE void barrier_translate(struct barrier *b, struct barriers all, uint32_t i)
{
    if (all.form == SCOPE_VkBufferMemoryBarrier) {
        const VkBufferMemoryBarrier *in = (const VkBufferMemoryBarrier *)all.items + i;
        *b = (struct barrier){HEAD(BUFFER_MEMORY_BARRIER), OLD_MASKS, BUFFER};
    } else if (all.form == SCOPE_VkBufferMemoryBarrier2) {
        const VkBufferMemoryBarrier2 *in = (const VkBufferMemoryBarrier2 *)all.items + i;
        *b = (struct barrier){HEAD(BUFFER_MEMORY_BARRIER_2), MASKS, BUFFER};
    } else if (all.form == SCOPE_VkImageMemoryBarrier) {
        const VkImageMemoryBarrier *in = (const VkImageMemoryBarrier *)all.items + i;
        *b = (struct barrier){HEAD(IMAGE_MEMORY_BARRIER), OLD_MASKS, IMAGE};
    } else if (all.form == SCOPE_VkImageMemoryBarrier2) {
        const VkImageMemoryBarrier2 *in = (const VkImageMemoryBarrier2 *)all.items + i;
        *b = (struct barrier){HEAD(IMAGE_MEMORY_BARRIER_2), MASKS, IMAGE};
    } else {
        const VkMemoryRangeBarrierKHR *in = (const VkMemoryRangeBarrierKHR *)all.items + i;
        *b = (struct barrier){HEAD(MEMORY_RANGE_BARRIER_KHR), MASKS,
                              .offset = in->addressRange.address, .size = in->addressRange.size,
                              .address_flags = in->addressFlags};
    }
}

#undef HEAD
#undef MASKS
#undef OLD_MASKS
#undef BUFFER
#undef IMAGE
