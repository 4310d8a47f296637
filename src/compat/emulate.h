/* Newer names that only the emulator needs. */
#pragma once

#include "compat/vulkan.h"

#ifndef VK_EXT_frame_boundary
#define VK_STRUCTURE_TYPE_FRAME_BOUNDARY_EXT ((VkStructureType)1000375001)
typedef VkFlags VkFrameBoundaryFlagsEXT;
typedef struct VkFrameBoundaryEXT {
    VkStructureType sType;
    const void *pNext;
    VkFrameBoundaryFlagsEXT flags;
    uint64_t frameID;
    uint32_t imageCount;
    const VkImage *pImages;
    uint32_t bufferCount;
    const VkBuffer *pBuffers;
    uint64_t tagName;
    size_t tagSize;
    const void *pTag;
} VkFrameBoundaryEXT;
#endif
