/* Which members of a graphics pipeline's create info may be looked at. */
#pragma once

#include <stdbool.h>

#include "compat/chain.h"

enum {
    PART_VERTEX_INPUT = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT,
    PART_GEOMETRY = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
    PART_FRAGMENT = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT,
    PART_OUTPUT = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT,
};

static inline bool pipeline_is_dynamic(const VkGraphicsPipelineCreateInfo *info,
                                       VkDynamicState wanted)
{
    const VkPipelineDynamicStateCreateInfo *dynamic = info->pDynamicState;
    for (uint32_t i = 0; dynamic && dynamic->pDynamicStates && i < dynamic->dynamicStateCount; i++)
        if (dynamic->pDynamicStates[i] == wanted)
            return true;
    return false;
}

/* The parts of a pipeline that the create info itself describes. Pointers to any other part are
 * ignored, and may hold anything. */
static inline VkFlags pipeline_described_parts(const VkGraphicsPipelineCreateInfo *info,
                                               const VkPipelineLibraryCreateInfoKHR *libraries)
{
    const VkGraphicsPipelineLibraryCreateInfoEXT *parts =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT);
    if (parts)
        return parts->flags;
    const VkPipelineCreateFlags2CreateInfoKHR *wider =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR);
    bool library = (wider ? wider->flags : info->flags) & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    return library || (libraries && libraries->libraryCount)
               ? 0
               : PART_VERTEX_INPUT | PART_GEOMETRY | PART_FRAGMENT | PART_OUTPUT;
}
