#include "observe/chains.h"

#include <string.h>
#include <vulkan/vk_layer.h>

#include "compat/chain.h"

struct sized {
    uint32_t type;
    size_t size;
};

/* clang-format off */
#define SIZED(NAME, Name) {VK_STRUCTURE_TYPE_##NAME, sizeof(Vk##Name)},
#define OF_PIPELINE(NAME, Name) SIZED(PIPELINE_##NAME, Pipeline##Name)
#define WORDS_ONLY(type, count, Type) {type, sizeof(VkBaseInStructure) + (count) * sizeof(uint32_t)},

/* recipes.c must follow every pointer in these. */
static const struct sized for_recipes[] = {
    SIZED(SHADER_MODULE_CREATE_INFO, ShaderModuleCreateInfo)
    OF_PIPELINE(CREATE_FLAGS_2_CREATE_INFO_KHR, CreateFlags2CreateInfoKHR)
    SIZED(GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, GraphicsPipelineLibraryCreateInfoEXT)
    OF_PIPELINE(LIBRARY_CREATE_INFO_KHR, LibraryCreateInfoKHR)
    OF_PIPELINE(RENDERING_CREATE_INFO, RenderingCreateInfo)
    OF_PIPELINE(ROBUSTNESS_CREATE_INFO_EXT, RobustnessCreateInfoEXT)
    OF_PIPELINE(FRAGMENT_SHADING_RATE_STATE_CREATE_INFO_KHR, FragmentShadingRateStateCreateInfoKHR)
    OF_PIPELINE(SHADER_STAGE_REQUIRED_SUBGROUP_SIZE_CREATE_INFO, ShaderStageRequiredSubgroupSizeCreateInfo)
    OF_PIPELINE(VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT, VertexInputDivisorStateCreateInfoEXT)
    OF_PIPELINE(TESSELLATION_DOMAIN_ORIGIN_STATE_CREATE_INFO, TessellationDomainOriginStateCreateInfo)
    OF_PIPELINE(VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT, ViewportDepthClipControlCreateInfoEXT)
    OF_PIPELINE(RASTERIZATION_CONSERVATIVE_STATE_CREATE_INFO_EXT, RasterizationConservativeStateCreateInfoEXT)
    OF_PIPELINE(RASTERIZATION_DEPTH_CLIP_STATE_CREATE_INFO_EXT, RasterizationDepthClipStateCreateInfoEXT)
    OF_PIPELINE(RASTERIZATION_LINE_STATE_CREATE_INFO_EXT, RasterizationLineStateCreateInfoEXT)
    OF_PIPELINE(RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT, RasterizationProvokingVertexStateCreateInfoEXT)
    OF_PIPELINE(RASTERIZATION_STATE_STREAM_CREATE_INFO_EXT, RasterizationStateStreamCreateInfoEXT)
    OF_PIPELINE(COLOR_BLEND_ADVANCED_STATE_CREATE_INFO_EXT, ColorBlendAdvancedStateCreateInfoEXT)
    OF_PIPELINE(COLOR_WRITE_CREATE_INFO_EXT, ColorWriteCreateInfoEXT)
};

static const struct sized others[] = {
    SIZED(LOADER_DEVICE_CREATE_INFO, LayerDeviceCreateInfo)
    SIZED(PHYSICAL_DEVICE_FEATURES_2, PhysicalDeviceFeatures2)
    SIZED(DEVICE_GROUP_DEVICE_CREATE_INFO, DeviceGroupDeviceCreateInfo)
    SIZED(DEVICE_DEVICE_MEMORY_REPORT_CREATE_INFO_EXT, DeviceDeviceMemoryReportCreateInfoEXT)
    SIZED(SHADER_MODULE_VALIDATION_CACHE_CREATE_INFO_EXT, ShaderModuleValidationCacheCreateInfoEXT)
    SIZED(DEBUG_UTILS_OBJECT_NAME_INFO_EXT, DebugUtilsObjectNameInfoEXT)
    SIZED(VALIDATION_FEATURES_EXT, ValidationFeaturesEXT)
#include "observe/device_structures.def"
};
/* clang-format on */

static size_t size_in(const struct sized *table, size_t count, VkStructureType type)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].type == (uint32_t)type)
            return table[i].size;
    return 0;
}

size_t size_for_recipe(VkStructureType type)
{
    return size_in(for_recipes, COUNT_OF(for_recipes), type);
}

static size_t size_of(VkStructureType type)
{
    size_t size = size_for_recipe(type);
    return size ? size : size_in(others, COUNT_OF(others), type);
}

void **chain_open(struct copies *copies, const void **chain, VkStructureType type)
{
    if (!chain_find(*chain, type))
        return NULL;
    chain_each(walk, *chain) {
        size_t size = size_of(walk.node->sType);
        VkBaseInStructure *copy = size ? copy_items(copies, walk.node, 1, size) : NULL;
        if (!copy)
            break;
        *chain = copy;
        if (copy->sType == type)
            return (void **)chain;
        chain = (const void **)&copy->pNext;
    }
    return NULL;
}

bool has_extension(const VkDeviceCreateInfo *info, const char *name)
{
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++)
        if (strcmp(info->ppEnabledExtensionNames[i], name) == 0)
            return true;
    return false;
}
