#include "observe/outlines.h"

#include "base/macros.h"
#include "objects/pipeline_parts.h"

/* Whether all that acts between a fragment shader and the depth test is known, and is nothing. */
static bool may_test_early(const VkGraphicsPipelineCreateInfo *info, VkFlags parts)
{
    static const VkDynamicState unknown[] = {
        VK_DYNAMIC_STATE_ALPHA_TO_COVERAGE_ENABLE_EXT, VK_DYNAMIC_STATE_SAMPLE_MASK_EXT,
        VK_DYNAMIC_STATE_ATTACHMENT_FEEDBACK_LOOP_ENABLE_EXT,
        VK_DYNAMIC_STATE_REPRESENTATIVE_FRAGMENT_TEST_ENABLE_NV};
    const VkFlags needed = PART_GEOMETRY | PART_FRAGMENT | PART_OUTPUT;
    if ((parts & needed) != needed || !info->pRasterizationState ||
        info->pRasterizationState->rasterizerDiscardEnable ||
        chain_find(info->pNext,
                   VK_STRUCTURE_TYPE_PIPELINE_REPRESENTATIVE_FRAGMENT_TEST_STATE_CREATE_INFO_NV))
        return false;
    for (size_t i = 0; i < COUNT_OF(unknown); i++)
        if (pipeline_is_dynamic(info, unknown[i]))
            return false;
    const VkPipelineMultisampleStateCreateInfo *samples = info->pMultisampleState;
    return samples && !samples->alphaToCoverageEnable &&
           (!samples->pSampleMask || (samples->pSampleMask[0] == UINT32_MAX &&
                                      samples->rasterizationSamples != VK_SAMPLE_COUNT_64_BIT));
}

static void outline_graphics(struct outline *outline, const VkGraphicsPipelineCreateInfo *info)
{
    outline->libraries =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR);
    VkFlags parts = pipeline_described_parts(info, outline->libraries);
    if (!(parts & (PART_GEOMETRY | PART_FRAGMENT)))
        outline->stage_count = 0;
    outline->may_test_early = may_test_early(info, parts);
    bool has_vertex_shader = false;
    for (uint32_t i = 0; outline->stages && i < outline->stage_count; i++)
        has_vertex_shader |= outline->stages[i].stage == VK_SHADER_STAGE_VERTEX_BIT;

    bool known = has_vertex_shader && parts & PART_VERTEX_INPUT &&
                 !pipeline_is_dynamic(info, VK_DYNAMIC_STATE_VERTEX_INPUT_EXT);
    const VkPipelineVertexInputStateCreateInfo *input = known ? info->pVertexInputState : NULL;
    outline->vertices = outline->instances = !input || !input->pVertexBindingDescriptions;
    for (uint32_t i = 0;
         input && input->pVertexBindingDescriptions && i < input->vertexBindingDescriptionCount;
         i++)
        *(input->pVertexBindingDescriptions[i].inputRate == VK_VERTEX_INPUT_RATE_INSTANCE
              ? &outline->instances
              : &outline->vertices) = true;
}

struct outline outline_of(VkStructureType type, const union create_info *info)
{
    struct outline outline;
#define OUTLINE(kind, count, first)                                                                \
    outline = (struct outline)                                                                     \
    {                                                                                              \
        type, info->kind.pNext, info->kind.flags, info->kind.layout, count, .stages = first        \
    }
    switch (type) {
    case VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO:
        OUTLINE(graphics, info->graphics.stageCount, info->graphics.pStages);
        outline_graphics(&outline, &info->graphics);
        break;
    case VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO:
        OUTLINE(compute, 1, &info->compute.stage);
        break;
    case VK_STRUCTURE_TYPE_RAY_TRACING_PIPELINE_CREATE_INFO_KHR:
        OUTLINE(rays, info->rays.stageCount, info->rays.pStages);
        outline.libraries = info->rays.pLibraryInfo;
        break;
    default:
        OUTLINE(old_rays, info->old_rays.stageCount, info->old_rays.pStages);
    }
#undef OUTLINE
    const VkPipelineCreateFlags2CreateInfoKHR *wider =
        chain_find(outline.chain, VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR);
    if (wider)
        outline.flags = wider->flags;
    if (outline.flags & VK_PIPELINE_CREATE_DEPTH_STENCIL_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT)
        outline.may_test_early = false;
    if (!outline.stages)
        outline.stage_count = 0;
    return outline;
}

void set_stages(VkStructureType type, union create_info *info,
                const VkPipelineShaderStageCreateInfo *stages)
{
    if (type == VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO)
        info->graphics.pStages = stages;
    else if (type == VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO)
        info->compute.stage = *stages;
    else if (type == VK_STRUCTURE_TYPE_RAY_TRACING_PIPELINE_CREATE_INFO_KHR)
        info->rays.pStages = stages;
    else
        info->old_rays.pStages = stages;
}
