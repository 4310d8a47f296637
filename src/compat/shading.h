/* Declarations for pipelines and descriptors that are newer than 1.3.239. */
#pragma once

#include "compat/vulkan.h"

#ifndef VK_KHR_pipeline_binary
#define VK_STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR ((VkStructureType)1000483002)
VK_DEFINE_NON_DISPATCHABLE_HANDLE(VkPipelineBinaryKHR)
typedef struct VkPipelineBinaryInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t binaryCount;
    const VkPipelineBinaryKHR *pPipelineBinaries;
} VkPipelineBinaryInfoKHR;
#endif

#ifndef VK_NV_per_stage_descriptor_set
#define VK_DESCRIPTOR_SET_LAYOUT_CREATE_PER_STAGE_BIT_NV 0x40u
#endif
