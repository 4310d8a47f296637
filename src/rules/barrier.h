/* The five barrier structures in one form. The translations are inlined, so a valid barrier is
 * never copied. */
#pragma once

#include "base/macros.h"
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

static inline bool form_is_old(enum scope form)
{
    return form == SCOPE_VkBufferMemoryBarrier || form == SCOPE_VkImageMemoryBarrier;
}

static inline bool form_is_image(enum scope form)
{
    return form == SCOPE_VkImageMemoryBarrier || form == SCOPE_VkImageMemoryBarrier2;
}

static inline bool family_is_outside(uint32_t family)
{
    return family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT;
}

/* The structures share these members' names, though not their places. */
#define HEAD(b, i, name, TYPE)                                                                     \
    .form = SCOPE_##name, .index = (i), .type = (b).sType,                                         \
    .proper_type = VK_STRUCTURE_TYPE_##TYPE, .chain = (b).pNext,                                   \
    .source_family = (b).srcQueueFamilyIndex, .destination_family = (b).dstQueueFamilyIndex
#define MASKS(b)                                                                                   \
    .source_stages = (b).srcStageMask, .destination_stages = (b).dstStageMask,                     \
    .source_access = (b).srcAccessMask, .destination_access = (b).dstAccessMask
#define OLD_MASKS(stages)                                                                          \
    .source_stages = (stages).source, .destination_stages = (stages).destination
#define BUFFER(b) .handle = (uint64_t)(b).buffer, .offset = (b).offset, .size = (b).size
#define IMAGE(b)                                                                                   \
    .handle = (uint64_t)(b).image, .old_layout = (b).oldLayout, .new_layout = (b).newLayout,       \
    .subresources = (b).subresourceRange

ALWAYS_INLINE struct barrier from_buffer_barrier(const VkBufferMemoryBarrier *all, uint32_t i,
                                                 struct old_stages stages)
{
    return (struct barrier){HEAD(all[i], i, VkBufferMemoryBarrier, BUFFER_MEMORY_BARRIER),
                            OLD_MASKS(stages), BUFFER(all[i])};
}

ALWAYS_INLINE struct barrier from_buffer_barrier2(const VkBufferMemoryBarrier2 *all, uint32_t i)
{
    return (struct barrier){HEAD(all[i], i, VkBufferMemoryBarrier2, BUFFER_MEMORY_BARRIER_2),
                            MASKS(all[i]), BUFFER(all[i])};
}

ALWAYS_INLINE struct barrier from_image_barrier(const VkImageMemoryBarrier *all, uint32_t i,
                                                struct old_stages stages)
{
    return (struct barrier){HEAD(all[i], i, VkImageMemoryBarrier, IMAGE_MEMORY_BARRIER),
                            OLD_MASKS(stages), IMAGE(all[i])};
}

ALWAYS_INLINE struct barrier from_image_barrier2(const VkImageMemoryBarrier2 *all, uint32_t i)
{
    return (struct barrier){HEAD(all[i], i, VkImageMemoryBarrier2, IMAGE_MEMORY_BARRIER_2),
                            MASKS(all[i]), IMAGE(all[i])};
}

ALWAYS_INLINE struct barrier from_range_barrier(const VkMemoryRangeBarrierKHR *all, uint32_t i)
{
    return (struct barrier){HEAD(all[i], i, VkMemoryRangeBarrierKHR, MEMORY_RANGE_BARRIER_KHR),
                            MASKS(all[i]), .offset = all[i].addressRange.address,
                            .size = all[i].addressRange.size, .address_flags = all[i].addressFlags};
}

#undef HEAD
#undef MASKS
#undef OLD_MASKS
#undef BUFFER
#undef IMAGE
