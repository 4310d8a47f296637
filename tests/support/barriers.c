/* Barriers in their two forms. */
#include "support/internal.h"

static VkPipelineStageFlags2 stages_of(struct barrier barrier, VkPipelineStageFlags2 given)
{
    return given || barrier.exact_stages ? given : VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
}

static VkAccessFlags2 access_of(VkPipelineStageFlags2 stages)
{
    bool all = stages & VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
    return all ? VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT : 0;
}

VkBufferMemoryBarrier2 buffer_barrier2(struct barrier barrier)
{
    VkPipelineStageFlags2 source = stages_of(barrier, barrier.source_stages);
    VkPipelineStageFlags2 destination = stages_of(barrier, barrier.destination_stages);
    return (VkBufferMemoryBarrier2){
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
        .srcStageMask = source,
        .srcAccessMask = access_of(source),
        .dstStageMask = destination,
        .dstAccessMask = access_of(destination),
        .srcQueueFamilyIndex = barrier.from,
        .dstQueueFamilyIndex = barrier.to,
        .buffer = barrier.buffer,
        .offset = barrier.offset,
        .size = OR(barrier.size, VK_WHOLE_SIZE),
    };
}

VkImageMemoryBarrier2 image_barrier2(struct barrier barrier)
{
    VkBufferMemoryBarrier2 masks = buffer_barrier2(barrier);
    VkImageSubresourceRange range = barrier.range;
    return (VkImageMemoryBarrier2){
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = masks.srcStageMask,
        .srcAccessMask = masks.srcAccessMask,
        .dstStageMask = masks.dstStageMask,
        .dstAccessMask = masks.dstAccessMask,
        .oldLayout = barrier.new_layout ? barrier.old_layout
                                        : OR(barrier.old_layout, VK_IMAGE_LAYOUT_GENERAL),
        .newLayout = OR(barrier.new_layout, VK_IMAGE_LAYOUT_GENERAL),
        .srcQueueFamilyIndex = barrier.from,
        .dstQueueFamilyIndex = barrier.to,
        .image = barrier.image,
        .subresourceRange = {OR(range.aspectMask, VK_IMAGE_ASPECT_COLOR_BIT), range.baseMipLevel,
                             OR(range.levelCount, VK_REMAINING_MIP_LEVELS), range.baseArrayLayer,
                             OR(range.layerCount, VK_REMAINING_ARRAY_LAYERS)},
    };
}

VkBufferMemoryBarrier buffer_barrier1(VkBufferMemoryBarrier2 barrier)
{
    return (VkBufferMemoryBarrier){
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
        .pNext = barrier.pNext,
        .srcAccessMask = (VkAccessFlags)barrier.srcAccessMask,
        .dstAccessMask = (VkAccessFlags)barrier.dstAccessMask,
        .srcQueueFamilyIndex = barrier.srcQueueFamilyIndex,
        .dstQueueFamilyIndex = barrier.dstQueueFamilyIndex,
        .buffer = barrier.buffer,
        .offset = barrier.offset,
        .size = barrier.size,
    };
}

VkImageMemoryBarrier image_barrier1(VkImageMemoryBarrier2 barrier)
{
    return (VkImageMemoryBarrier){
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .pNext = barrier.pNext,
        .srcAccessMask = (VkAccessFlags)barrier.srcAccessMask,
        .dstAccessMask = (VkAccessFlags)barrier.dstAccessMask,
        .oldLayout = barrier.oldLayout,
        .newLayout = barrier.newLayout,
        .srcQueueFamilyIndex = barrier.srcQueueFamilyIndex,
        .dstQueueFamilyIndex = barrier.dstQueueFamilyIndex,
        .image = barrier.image,
        .subresourceRange = barrier.subresourceRange,
    };
}

void cmd_barrier(VkCommandBuffer commands, struct barrier barrier)
{
    VkBufferMemoryBarrier2 buffer = buffer_barrier2(barrier);
    VkImageMemoryBarrier2 image = image_barrier2(barrier);
    uint32_t images = barrier.image ? 1 : 0;
    if (barrier.old_form) {
        VkBufferMemoryBarrier old_buffer = buffer_barrier1(buffer);
        VkImageMemoryBarrier old_image = image_barrier1(image);
        vkCmdPipelineBarrier(commands, (VkFlags)buffer.srcStageMask, (VkFlags)buffer.dstStageMask,
                             barrier.flags, 0, NULL, 1 - images, &old_buffer, images, &old_image);
        return;
    }
    VkDependencyInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .dependencyFlags = barrier.flags,
        .bufferMemoryBarrierCount = 1 - images,
        .pBufferMemoryBarriers = &buffer,
        .imageMemoryBarrierCount = images,
        .pImageMemoryBarriers = &image,
    };
    vkCmdPipelineBarrier2(commands, &info);
}

VkCommandBuffer barrier_commands(struct app *app, uint32_t family, struct barrier barrier)
{
    VkCommandBuffer commands = begin_commands(app, family);
    cmd_barrier(commands, barrier);
    return commands;
}
