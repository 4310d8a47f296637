/* A pointer that the driver is to ignore may hold anything, so each is followed only where the
 * specification has it valid. */
#include "observe/recipes.h"

#include <string.h>

#include "objects/pipeline_parts.h"
#include "objects/render_pass.h"
#include "observe/chains.h"

/* Flags about the call, or about the pipeline that the program gets. */
static const uint64_t first_call_only =
    VK_PIPELINE_CREATE_DERIVATIVE_BIT | VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT |
    VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT | VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR |
    VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR |
    VK_PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR;

struct copier {
    struct observer *observer;
    struct recipe *recipe;
    const VkGraphicsPipelineCreateInfo *graphics; /* the program's, or NULL */
    bool incomplete;
};

static bool is_dynamic(const struct copier *copier, VkDynamicState state)
{
    return copier->graphics && pipeline_is_dynamic(copier->graphics, state);
}

static bool rasterizes(const struct copier *copier)
{
    const VkGraphicsPipelineCreateInfo *info = copier->graphics;
    return info &&
           (is_dynamic(copier, VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE) ||
            !info->pRasterizationState || !info->pRasterizationState->rasterizerDiscardEnable);
}

static bool is_left_out(const struct copier *copier, VkStructureType type)
{
    switch (type) {
    case VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO:
    case VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT:
    case VK_STRUCTURE_TYPE_SHADER_MODULE_VALIDATION_CACHE_CREATE_INFO_EXT:
        return true;
    case VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO:
        return !copier->graphics || copier->graphics->renderPass;
    case VK_STRUCTURE_TYPE_PIPELINE_COLOR_WRITE_CREATE_INFO_EXT:
        return is_dynamic(copier, VK_DYNAMIC_STATE_COLOR_WRITE_ENABLE_EXT);
    default:
        return false;
    }
}

/* Points a member of a shallow copy to a copy of its array. */
#define OWN(copier, pointer, count)                                                                \
    ((pointer) = copy_items(&(copier)->recipe->copies, pointer, count, sizeof(*(pointer))))

static void complete_extension(struct copier *copier, void *copy)
{
    VkShaderModuleCreateInfo *module = copy;
    VkPipelineRenderingCreateInfo *rendering = copy;
    VkPipelineVertexInputDivisorStateCreateInfoEXT *divisors = copy;
    VkPipelineColorWriteCreateInfoEXT *writes = copy;
    switch ((uint32_t)module->sType) {
    case VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO:
        if (module->codeSize > SHADER_SIZE_LIMIT || module->codeSize % sizeof(*module->pCode))
            copier->incomplete = true;
        else
            OWN(copier, module->pCode, module->codeSize / sizeof(*module->pCode));
        break;
    case VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR:
        ((VkPipelineCreateFlags2CreateInfoKHR *)copy)->flags &= ~first_call_only;
        break;
    case VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO:
        if (!rasterizes(copier))
            rendering->colorAttachmentCount = 0;
        OWN(copier, rendering->pColorAttachmentFormats, rendering->colorAttachmentCount);
        break;
    case VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT:
        OWN(copier, divisors->pVertexBindingDivisors, divisors->vertexBindingDivisorCount);
        break;
    case VK_STRUCTURE_TYPE_PIPELINE_COLOR_WRITE_CREATE_INFO_EXT:
        OWN(copier, writes->pColorWriteEnables, writes->attachmentCount);
        break;
    default:
        break;
    }
}

static void own_chain(struct copier *copier, const void **tail)
{
    chain_each(walk, *tail) {
        if (is_left_out(copier, walk.node->sType))
            continue;
        size_t size = size_for_recipe(walk.node->sType);
        VkBaseInStructure *copy =
            size ? copy_items(&copier->recipe->copies, walk.node, 1, size) : NULL;
        if (!copy) {
            copier->incomplete = true;
            break;
        }
        complete_extension(copier, copy);
        *tail = copy;
        tail = (const void **)&copy->pNext;
    }
    *tail = NULL;
}

static void *copy_state(struct copier *copier, const void *state, size_t size, bool used)
{
    VkBaseInStructure *copy = copy_items(&copier->recipe->copies, state, used, size);
    if (copy)
        own_chain(copier, (const void **)&copy->pNext);
    return copy;
}

/* Sets a member to a copy of its structure and that one's chain, or to NULL unless it is `used`.
 * Gives the copy, to be completed. */
#define OWN_STATE(copier, member, used)                                                            \
    ((void *)((member) = copy_state(copier, member, sizeof(*(member)), used)))

static void hold(struct copier *copier, enum ingredient_kind kind, uint64_t handle)
{
    struct recipe *recipe = copier->recipe;
    struct ingredient *held = array_reserve(&recipe->held, recipe->held.count + 1)
                                  ? ingredient_hold(copier->observer, kind, handle)
                                  : NULL;
    if (held)
        recipe->held.items[recipe->held.count++] = held;
    else
        copier->incomplete = true;
}

static void own_stage(struct copier *copier, VkPipelineShaderStageCreateInfo *stage)
{
    own_chain(copier, &stage->pNext);
    if (stage->module)
        hold(copier, INGREDIENT_MODULE, HANDLE_BITS(stage->module));
    if (stage->pName)
        OWN(copier, stage->pName, strlen(stage->pName) + 1);
    VkSpecializationInfo *values = (void *)OWN(copier, stage->pSpecializationInfo, 1);
    if (values) {
        OWN(copier, values->pMapEntries, values->mapEntryCount);
        values->pData = copy_items(&copier->recipe->copies, values->pData, values->dataSize, 1);
    }
}

struct targets {
    bool color, depth_stencil;
};

static struct targets targets_of_subpass(struct copier *copier)
{
    const VkGraphicsPipelineCreateInfo *info = copier->graphics;
    const struct render_pass *pass =
        context_find(copier->observer->context, KIND_RENDER_PASS, info->renderPass);
    if (!pass || info->subpass >= pass->subpasses.count || mem_exhausted()) {
        copier->incomplete = true;
        return (struct targets){0};
    }
    const struct subpass *subpass = &pass->subpasses.items[info->subpass];
    struct targets targets = {.depth_stencil = subpass->depth_stencil != VK_ATTACHMENT_UNUSED};
    for (uint32_t i = 0; i < subpass->color_count; i++)
        targets.color |= pass->colors.items[subpass->first_color + i] != VK_ATTACHMENT_UNUSED;
    return targets;
}

static struct targets targets_of_rendering(struct copier *copier)
{
    const VkPipelineRenderingCreateInfo *info =
        chain_find(copier->graphics->pNext, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    if (!info)
        return (struct targets){0};
    struct targets targets = {.depth_stencil =
                                  info->depthAttachmentFormat || info->stencilAttachmentFormat};
    for (uint32_t i = 0; info->pColorAttachmentFormats && i < info->colorAttachmentCount; i++)
        targets.color |= info->pColorAttachmentFormats[i] != VK_FORMAT_UNDEFINED;
    /* Editions of the specification differ on whether there is a blend state then. */
    copier->incomplete |= info->colorAttachmentCount && !targets.color;
    return targets;
}

static void own_blending(struct copier *copier, VkPipelineColorBlendStateCreateInfo *blend)
{
    bool ignored = is_dynamic(copier, VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT) &&
                   is_dynamic(copier, VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT) &&
                   is_dynamic(copier, VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT) &&
                   is_dynamic(copier, VK_DYNAMIC_STATE_COLOR_BLEND_ADVANCED_EXT);
    OWN(copier, blend->pAttachments, ignored ? 0 : blend->attachmentCount);
}

static void own_output(struct copier *copier, VkGraphicsPipelineCreateInfo *info)
{
    bool used = rasterizes(copier);
    struct targets targets = !used              ? (struct targets){0}
                             : info->renderPass ? targets_of_subpass(copier)
                                                : targets_of_rendering(copier);
    VkPipelineViewportStateCreateInfo *view = OWN_STATE(copier, info->pViewportState, used);
    if (view) {
        bool viewports = !is_dynamic(copier, VK_DYNAMIC_STATE_VIEWPORT) &&
                         !is_dynamic(copier, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
        bool scissors = !is_dynamic(copier, VK_DYNAMIC_STATE_SCISSOR) &&
                        !is_dynamic(copier, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT);
        OWN(copier, view->pViewports, viewports ? view->viewportCount : 0);
        OWN(copier, view->pScissors, scissors ? view->scissorCount : 0);
    }
    VkPipelineMultisampleStateCreateInfo *samples =
        OWN_STATE(copier, info->pMultisampleState, used);
    if (samples) {
        size_t words = samples->rasterizationSamples == VK_SAMPLE_COUNT_64_BIT ? 2 : 1;
        OWN(copier, samples->pSampleMask,
            is_dynamic(copier, VK_DYNAMIC_STATE_SAMPLE_MASK_EXT) ? 0 : words);
    }
    OWN_STATE(copier, info->pDepthStencilState, targets.depth_stencil);
    VkPipelineColorBlendStateCreateInfo *blend =
        OWN_STATE(copier, info->pColorBlendState, targets.color);
    if (blend)
        own_blending(copier, blend);
}

static void own_graphics(struct copier *copier, VkGraphicsPipelineCreateInfo *info)
{
    info->flags &= (VkFlags)~first_call_only;
    info->basePipelineHandle = VK_NULL_HANDLE;
    own_chain(copier, &info->pNext);
    if (info->renderPass)
        hold(copier, INGREDIENT_PASS, HANDLE_BITS(info->renderPass));
    VkShaderStageFlags present = 0;
    VkPipelineShaderStageCreateInfo *stages = (void *)OWN(copier, info->pStages, info->stageCount);
    for (uint32_t i = 0; stages && i < info->stageCount; i++) {
        present |= stages[i].stage;
        own_stage(copier, &stages[i]);
    }

    bool vertices = present & VK_SHADER_STAGE_VERTEX_BIT;
    VkPipelineVertexInputStateCreateInfo *input =
        OWN_STATE(copier, info->pVertexInputState,
                  vertices && !is_dynamic(copier, VK_DYNAMIC_STATE_VERTEX_INPUT_EXT));
    if (input) {
        OWN(copier, input->pVertexBindingDescriptions, input->vertexBindingDescriptionCount);
        OWN(copier, input->pVertexAttributeDescriptions, input->vertexAttributeDescriptionCount);
    }
    OWN_STATE(copier, info->pInputAssemblyState, vertices);
    OWN_STATE(copier, info->pTessellationState, present & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT);
    OWN_STATE(copier, info->pRasterizationState, true);
    VkPipelineDynamicStateCreateInfo *dynamic = OWN_STATE(copier, info->pDynamicState, true);
    if (dynamic)
        OWN(copier, dynamic->pDynamicStates, dynamic->dynamicStateCount);
    own_output(copier, info);
}

static void own_compute(struct copier *copier, VkComputePipelineCreateInfo *info)
{
    info->flags &= (VkFlags)~first_call_only;
    info->basePipelineHandle = VK_NULL_HANDLE;
    own_chain(copier, &info->pNext);
    own_stage(copier, &info->stage);
}

struct recipe *recipe_create(struct observer *observer, const union create_info *info,
                             const struct outline *outline)
{
    bool graphics = outline->type == VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO;
    if ((!graphics && outline->type != VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO) ||
        is_partial(outline) || !outline->stage_count ||
        chain_find(outline->chain, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT))
        return NULL;
    struct recipe *recipe = mem_alloc(sizeof(*recipe));
    if (!recipe)
        return NULL;
    struct copier copier = {observer, recipe, .graphics = graphics ? &info->graphics : NULL};
    recipe->type = outline->type;
    if (graphics) {
        recipe->info.graphics = info->graphics;
        own_graphics(&copier, &recipe->info.graphics);
    } else {
        recipe->info.compute = info->compute;
        own_compute(&copier, &recipe->info.compute);
    }
    hold(&copier, INGREDIENT_LAYOUT, HANDLE_BITS(outline->layout));
    recipe->layouts = set_layouts_of(observer->context, outline->layout, NULL);
    recipe->layouts.held =
        copy_items(&recipe->copies, recipe->layouts.held, recipe->layouts.count, sizeof(void *));
    if (!copier.incomplete && !recipe->copies.failed)
        return recipe;
    recipe_destroy(observer, recipe);
    return NULL;
}

void recipe_destroy(struct observer *observer, struct recipe *recipe)
{
    if (!recipe)
        return;
    for (size_t i = 0; i < recipe->held.count; i++)
        ingredient_drop(observer, recipe->held.items[i]);
    array_finish(&recipe->held);
    copies_finish(&recipe->copies);
    mem_free(recipe);
}
