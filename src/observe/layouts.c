/* Pipeline layouts and push constants.
 *
 * The driver gets every layout with one range, of all bytes and all stages. So layouts that were
 * compatible still are, and the observer's own pushes disturb nothing. */
#include <string.h>

#include "compat/chain.h"
#include "observe/commands.h"
#include "observe/ingredients.h"

bool ranges_are_full(const struct observer *observer, uint32_t count,
                     const VkPushConstantRange *ranges)
{
    for (uint32_t i = 0; ranges && i < count; i++)
        if ((uint64_t)ranges[i].offset + ranges[i].size > observer->push_offset)
            return true;
    return false;
}

/* The highest offset in the push data that a mapping reads an index or an address from. */
static uint32_t offset_read_by(const VkDescriptorSetAndBindingMappingEXT *mapping)
{
    const VkDescriptorMappingSourceDataEXT *data = &mapping->sourceData;
    switch (mapping->source) {
    case VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_CONSTANT_OFFSET_EXT:
        return 0;
    case VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_PUSH_INDEX_EXT:
        return MAX(data->pushIndex.pushOffset, data->pushIndex.samplerPushOffset);
    case VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_EXT:
        return MAX(data->indirectIndex.pushOffset, data->indirectIndex.samplerPushOffset);
    case VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_ARRAY_EXT:
        return MAX(data->indirectIndexArray.pushOffset, data->indirectIndexArray.samplerPushOffset);
    case VK_DESCRIPTOR_MAPPING_SOURCE_RESOURCE_HEAP_DATA_EXT:
        return data->heapData.pushOffset;
    case VK_DESCRIPTOR_MAPPING_SOURCE_PUSH_ADDRESS_EXT:
        return data->pushAddressOffset;
    case VK_DESCRIPTOR_MAPPING_SOURCE_INDIRECT_ADDRESS_EXT:
        return data->indirectAddress.pushOffset;
    default:
        return UINT32_MAX; /* such as a whole block, whose size only the shader knows */
    }
}

bool mappings_are_full(const void *chain)
{
    const VkShaderDescriptorSetAndBindingMappingInfoEXT *info =
        chain_find(chain, VK_STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT);
    for (uint32_t i = 0; info && info->pMappings && i < info->mappingCount; i++)
        if (offset_read_by(&info->pMappings[i]) > PUSH_DATA_OFFSET - sizeof(VkDeviceAddress))
            return true;
    return false;
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreatePipelineLayout(
    VkDevice device, const VkPipelineLayoutCreateInfo *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkPipelineLayout *pPipelineLayout)
{
    struct observer *observer = observer_of(device);
    VkPipelineLayoutCreateInfo info = *pCreateInfo;
    info.pushConstantRangeCount = 1;
    info.pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_ALL, 0, observer->push_size};
    VkResult result =
        observer->next.CreatePipelineLayout(device, &info, pAllocator, pPipelineLayout);
    bool full = ranges_are_full(observer, pCreateInfo->pushConstantRangeCount,
                                pCreateInfo->pPushConstantRanges);
    if (result != VK_SUCCESS ||
        ingredient_add_layout(observer, *pPipelineLayout, pCreateInfo, pAllocator, full) || !full)
        return result;
    observer->next.DestroyPipelineLayout(device, *pPipelineLayout, pAllocator);
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void remember(struct observer *observer, VkCommandBuffer handle, uint32_t offset,
                     size_t size, const void *values, uint32_t limit)
{
    struct observed_commands *commands = commands_of(observer, handle);
    if (!commands || !values || offset > limit)
        return;
    size = MIN(size, limit - offset);
    memcpy(commands->pushed + offset, values, size);
    commands->pushed_end =
        MAX(commands->pushed_end, MIN(offset + (uint32_t)size, observer->push_size));
    commands->spill = 0;
}

VKAPI_ATTR void VKAPI_CALL observed_CmdPushConstants(VkCommandBuffer commandBuffer,
                                                     VkPipelineLayout layout,
                                                     VkShaderStageFlags stageFlags, uint32_t offset,
                                                     uint32_t size, const void *pValues)
{
    (void)stageFlags;
    struct observer *observer = observer_of(commandBuffer);
    remember(observer, commandBuffer, offset, size, pValues, observer->push_size);
    observer->next.CmdPushConstants(commandBuffer, layout, VK_SHADER_STAGE_ALL, offset, size,
                                    pValues);
}

VKAPI_ATTR void VKAPI_CALL observed_CmdPushConstants2KHR(
    VkCommandBuffer commandBuffer, const VkPushConstantsInfoKHR *pPushConstantsInfo)
{
    struct observer *observer = observer_of(commandBuffer);
    VkPushConstantsInfoKHR info = *pPushConstantsInfo;
    remember(observer, commandBuffer, info.offset, info.size, info.pValues, observer->push_size);
    info.stageFlags = VK_SHADER_STAGE_ALL;
    observer->next.CmdPushConstants2KHR(commandBuffer, &info);
}

VKAPI_ATTR void VKAPI_CALL observed_CmdPushDataEXT(VkCommandBuffer commandBuffer,
                                                   const VkPushDataInfoEXT *pPushDataInfo)
{
    struct observer *observer = observer_of(commandBuffer);
    remember(observer, commandBuffer, pPushDataInfo->offset, pPushDataInfo->data.size,
             pPushDataInfo->data.address, PUSH_DATA_SIZE);
    observer->next.CmdPushDataEXT(commandBuffer, pPushDataInfo);
}
