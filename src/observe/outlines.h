/* One view of the four kinds of create info for pipelines. */
#pragma once

#include <stdbool.h>

#include "compat/vulkan.h"

struct outline {
    VkStructureType type;
    const void *chain;
    uint64_t flags;
    VkPipelineLayout layout;
    uint32_t stage_count;
    const VkPipelineShaderStageCreateInfo *stages;
    const VkPipelineLibraryCreateInfoKHR *libraries;
    bool vertices, instances; /* whether attributes may go by these */
    bool may_test_early;
};

union create_info {
    VkGraphicsPipelineCreateInfo graphics;
    VkComputePipelineCreateInfo compute;
    VkRayTracingPipelineCreateInfoKHR rays;
    VkRayTracingPipelineCreateInfoNV old_rays;
};

struct outline outline_of(VkStructureType type, const union create_info *info);
void set_stages(VkStructureType type, union create_info *info,
                const VkPipelineShaderStageCreateInfo *stages);

/* Whether its shaders will run beside others that are compiled in another call. */
static inline bool is_partial(const struct outline *outline)
{
    return outline->flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR ||
           (outline->libraries && outline->libraries->libraryCount);
}

static inline bool uses_heaps(const struct outline *outline)
{
    return outline->flags & VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT;
}
