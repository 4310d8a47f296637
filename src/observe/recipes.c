/* A pointer that the driver is to ignore may hold anything, so each is followed only where the
 * specification has it valid. */
#include "observe/recipes.h"

#include <string.h>

#include "objects/pipeline_parts.h"
#include "objects/render_pass.h"
#include "observe/chains.h"
#include "observe/programs.h"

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
    VkFlags parts;                                /* those that it describes */
    bool incomplete;
};

static bool is_dynamic(const struct copier *copier, VkDynamicState state)
{
    return copier->graphics && pipeline_is_dynamic(copier->graphics, state);
}

/* A library that lacks the geometry has its other parts whole. */
static bool rasterizes(const struct copier *copier)
{
    const VkGraphicsPipelineCreateInfo *info = copier->graphics;
    return info &&
           (!(copier->parts & PART_GEOMETRY) ||
            is_dynamic(copier, VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE) ||
            !info->pRasterizationState || !info->pRasterizationState->rasterizerDiscardEnable);
}

static bool uses(const struct copier *copier, VkFlags parts)
{
    return copier->parts & parts && rasterizes(copier);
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

static void own_libraries(struct copier *copier, VkPipelineLibraryCreateInfoKHR *info)
{
    OWN(copier, info->pLibraries, info->libraryCount);
    for (uint32_t i = 0; info->pLibraries && i < info->libraryCount; i++) {
        const struct observed_program *library = object_find(
            &copier->observer->registry, OBSERVED_PIPELINE, HANDLE_BITS(info->pLibraries[i]));
        /* What needs the observer's push constants must say so even if the library goes early. */
        bool fit = library && (library->recipe || !library->shading.keeps_tail);
        struct ref *ref = fit ? array_push(&copier->recipe->libraries) : NULL;
        if (ref)
            *ref = ref_to(library);
        else
            copier->incomplete = true;
    }
}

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
        if (!uses(copier, PART_OUTPUT))
            rendering->colorAttachmentCount = 0;
        OWN(copier, rendering->pColorAttachmentFormats, rendering->colorAttachmentCount);
        break;
    case VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT:
        OWN(copier, divisors->pVertexBindingDivisors, divisors->vertexBindingDivisorCount);
        break;
    case VK_STRUCTURE_TYPE_PIPELINE_COLOR_WRITE_CREATE_INFO_EXT:
        OWN(copier, writes->pColorWriteEnables, writes->attachmentCount);
        break;
    case VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR:
        own_libraries(copier, copy);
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

static void own_entry(struct copier *copier, const char **name,
                      const VkSpecializationInfo **specialization)
{
    if (*name)
        OWN(copier, *name, strlen(*name) + 1);
    VkSpecializationInfo *values = (void *)OWN(copier, *specialization, 1);
    if (values) {
        OWN(copier, values->pMapEntries, values->mapEntryCount);
        values->pData = copy_items(&copier->recipe->copies, values->pData, values->dataSize, 1);
    }
}

/* The checker keeps each set layout's contents until the device goes. */
static void own_layouts(struct copier *copier, struct set_layouts *copy, struct set_layouts given)
{
    const struct set_layout **held =
        copies_take(&copier->recipe->copies, given.count, sizeof(*held));
    for (uint32_t i = 0; held && i < given.count; i++)
        held[i] = set_layouts_at(&given, i);
    *copy = (struct set_layouts){given.context, given.count, .held = (void *)held};
}

static void own_stage(struct copier *copier, VkPipelineShaderStageCreateInfo *stage)
{
    own_chain(copier, &stage->pNext);
    if (stage->module)
        hold(copier, INGREDIENT_MODULE, HANDLE_BITS(stage->module));
    own_entry(copier, &stage->pName, &stage->pSpecializationInfo);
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
    /* A fragment shader alone cannot know of the attachments. */
    if (!(copier->parts & PART_OUTPUT))
        return (struct targets){.depth_stencil = true};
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
    bool used = uses(copier, PART_FRAGMENT | PART_OUTPUT);
    struct targets targets = !used              ? (struct targets){0}
                             : info->renderPass ? targets_of_subpass(copier)
                                                : targets_of_rendering(copier);
    VkPipelineViewportStateCreateInfo *view =
        OWN_STATE(copier, info->pViewportState, uses(copier, PART_GEOMETRY));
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
    OWN_STATE(copier, info->pDepthStencilState,
              targets.depth_stencil && copier->parts & PART_FRAGMENT);
    VkPipelineColorBlendStateCreateInfo *blend =
        OWN_STATE(copier, info->pColorBlendState, targets.color && copier->parts & PART_OUTPUT);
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
    if (!(copier->parts & (PART_GEOMETRY | PART_FRAGMENT)))
        info->stageCount = 0;
    VkShaderStageFlags present = 0;
    VkPipelineShaderStageCreateInfo *stages = (void *)OWN(copier, info->pStages, info->stageCount);
    for (uint32_t i = 0; stages && i < info->stageCount; i++) {
        present |= stages[i].stage;
        own_stage(copier, &stages[i]);
    }

    bool geometry = copier->parts & PART_GEOMETRY;
    bool vertices =
        copier->parts & PART_VERTEX_INPUT && (!geometry || present & VK_SHADER_STAGE_VERTEX_BIT);
    VkPipelineVertexInputStateCreateInfo *input =
        OWN_STATE(copier, info->pVertexInputState,
                  vertices && !is_dynamic(copier, VK_DYNAMIC_STATE_VERTEX_INPUT_EXT));
    if (input) {
        OWN(copier, input->pVertexBindingDescriptions, input->vertexBindingDescriptionCount);
        OWN(copier, input->pVertexAttributeDescriptions, input->vertexAttributeDescriptionCount);
    }
    OWN_STATE(copier, info->pInputAssemblyState, vertices);
    OWN_STATE(copier, info->pTessellationState, present & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT);
    OWN_STATE(copier, info->pRasterizationState, geometry);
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

static struct recipe *finish(struct copier *copier)
{
    if (!copier->incomplete && !copier->recipe->copies.failed)
        return copier->recipe;
    recipe_destroy(copier->observer, copier->recipe);
    return NULL;
}

/* Whether there is anything to rewrite, and it is known which pointers are valid. A library that is
 * linked may have the geometry, which decides that for the other parts. */
static bool can_copy_graphics(const struct outline *outline, VkFlags parts)
{
    bool links = outline->libraries && outline->libraries->libraryCount;
    return links ? !parts || parts & PART_GEOMETRY : outline->stage_count > 0;
}

struct recipe *recipe_of_pipeline(struct observer *observer, const union create_info *info,
                                  const struct outline *outline)
{
    bool graphics = outline->type == VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO;
    VkFlags parts = graphics ? pipeline_described_parts(&info->graphics, outline->libraries) : 0;
    if (graphics ? !can_copy_graphics(outline, parts)
                 : outline->type != VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO ||
                       is_partial(outline))
        return NULL;
    struct recipe *recipe = mem_alloc(sizeof(*recipe));
    if (!recipe)
        return NULL;
    struct copier copier = {observer, recipe, graphics ? &info->graphics : NULL, .parts = parts};
    recipe->type = outline->type;
    if (graphics) {
        recipe->info.graphics = info->graphics;
        own_graphics(&copier, &recipe->info.graphics);
    } else {
        recipe->info.compute = info->compute;
        own_compute(&copier, &recipe->info.compute);
    }
    if (outline->layout || outline->stage_count)
        hold(&copier, INGREDIENT_LAYOUT, HANDLE_BITS(outline->layout));
    recipe->layouts = copies_take(&recipe->copies, 1, sizeof(*recipe->layouts));
    if (recipe->layouts)
        own_layouts(&copier, recipe->layouts,
                    set_layouts_of(observer->context, outline->layout, NULL));
    return finish(&copier);
}

static void own_shader(struct copier *copier, VkShaderCreateInfoEXT *info)
{
    own_chain(copier, &info->pNext);
    own_entry(copier, &info->pName, &info->pSpecializationInfo);
    if (info->codeType != VK_SHADER_CODE_TYPE_SPIRV_EXT || info->codeSize > SHADER_SIZE_LIMIT)
        copier->incomplete = true;
    else
        info->pCode = copy_items(&copier->recipe->copies, info->pCode, info->codeSize, 1);
    OWN(copier, info->pPushConstantRanges, info->pushConstantRangeCount);
    OWN(copier, info->pSetLayouts, info->setLayoutCount);
    for (uint32_t i = 0; info->pSetLayouts && i < info->setLayoutCount; i++)
        if (info->pSetLayouts[i])
            hold(copier, INGREDIENT_SET_LAYOUT, HANDLE_BITS(info->pSetLayouts[i]));
}

struct recipe *recipe_of_shaders(struct observer *observer, uint32_t count,
                                 const VkShaderCreateInfoEXT *infos)
{
    struct recipe *recipe = mem_alloc(sizeof(*recipe));
    if (!recipe)
        return NULL;
    struct copier copier = {observer, .recipe = recipe};
    recipe->shaders = copy_items(&recipe->copies, infos, count, sizeof(*infos));
    recipe->layouts = copies_take(&recipe->copies, count, sizeof(*recipe->layouts));
    for (uint32_t i = 0; recipe->shaders && recipe->layouts && i < count; i++) {
        own_shader(&copier, &recipe->shaders[i]);
        own_layouts(&copier, &recipe->layouts[i], layouts_of_shader(observer, &infos[i]));
    }
    return finish(&copier);
}

bool recipe_is_whole(const struct recipe *recipe)
{
    for (size_t i = 0; i < recipe->libraries.count; i++)
        if (!ref_get(recipe->libraries.items[i]))
            return false;
    return true;
}

void recipe_destroy(struct observer *observer, struct recipe *recipe)
{
    if (!recipe)
        return;
    for (size_t i = 0; i < recipe->held.count; i++)
        ingredient_drop(observer, recipe->held.items[i]);
    array_finish(&recipe->held);
    array_finish(&recipe->libraries);
    copies_finish(&recipe->copies);
    mem_free(recipe);
}
