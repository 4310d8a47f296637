/* Shader modules and pipelines. A module is rewritten for each pipeline that uses it, so the driver
 * keeps the program's own module as it was, and its caches see different code. */
#include "compat/chain.h"
#include "objects/pipeline_parts.h"
#include "observe/chains.h"
#include "observe/programs.h"

enum {
    /* The libraries of a ray tracing pipeline cannot know of each other, so they take turns in this
     * many numbers. */
    LIBRARY_NUMBERS = 1 << 16,
    NUMBERS_FOR_RAY_STAGE = 32,
};

struct module_code {
    struct object object;
    uint32_t *code;
    size_t size;
};

/* What the four kinds of create info have in common. */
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

struct creation {
    struct observer *observer;
    VkStructureType type;
    size_t info_size;
    VkPipelineCache cache;
    const VkAllocationCallbacks *allocator;
    struct copies copies;
    ARRAY(VkShaderModule) modules;
    bool failed; /* memory ran out */
};

static void finish_module(struct registry *registry, void *object)
{
    (void)registry;
    mem_free(((struct module_code *)object)->code);
}

VKAPI_ATTR VkResult VKAPI_CALL
observed_CreateShaderModule(VkDevice device, const VkShaderModuleCreateInfo *pCreateInfo,
                            const VkAllocationCallbacks *pAllocator, VkShaderModule *pShaderModule)
{
    static const struct object_class type = {OBSERVED_MODULE, sizeof(struct module_code), true,
                                             finish_module};
    struct observer *observer = observer_of(device);
    VkResult result =
        observer->next.CreateShaderModule(device, pCreateInfo, pAllocator, pShaderModule);
    if (result != VK_SUCCESS)
        return result;
    bool fit = pCreateInfo->pCode && pCreateInfo->codeSize <= SHADER_SIZE_LIMIT;
    uint32_t *code = fit ? mem_copy(pCreateInfo->pCode, pCreateInfo->codeSize) : NULL;
    mutex_lock(&observer->context->lock);
    struct module_code *module =
        object_create(&observer->registry, &type, HANDLE_BITS(*pShaderModule));
    if (module) {
        module->code = code;
        module->size = pCreateInfo->codeSize;
    }
    mutex_unlock(&observer->context->lock);
    if (!module)
        mem_free(code);
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL observed_DestroyShaderModule(VkDevice device,
                                                        VkShaderModule shaderModule,
                                                        const VkAllocationCallbacks *pAllocator)
{
    struct observer *observer = observer_of(device);
    observer_forget(observer, OBSERVED_MODULE, HANDLE_BITS(shaderModule));
    observer->next.DestroyShaderModule(device, shaderModule, pAllocator);
}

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

static struct outline outline_of(VkStructureType type, const union create_info *info)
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

static void set_stages(VkStructureType type, union create_info *info,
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

/* Whether its shaders will run beside others that are compiled in another call. */
static bool is_partial(const struct outline *outline)
{
    return outline->flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR ||
           (outline->libraries && outline->libraries->libraryCount);
}

static bool uses_heaps(const struct outline *outline)
{
    return outline->flags & VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT;
}

/* With heaps there is no layout to say that it is not. */
static bool has_full_layout(const struct observer *observer, const struct outline *outline)
{
    return uses_heaps(outline) ||
           object_find(&observer->registry, OBSERVED_FULL_LAYOUT, HANDLE_BITS(outline->layout));
}

static void find_obstacles(const struct observer *observer, const struct outline *outline,
                           struct shading *shading)
{
    const VkPipelineBinaryInfoKHR *binaries =
        chain_find(outline->chain, VK_STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR);
    /* A binary of rewritten code would outlive the layer. */
    if ((binaries && binaries->binaryCount) ||
        outline->flags & VK_PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR)
        shading_refuse(shading, UNOBSERVED_NO_CODE);
    if (chain_find(outline->chain,
                   VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_SHADER_GROUPS_CREATE_INFO_NV))
        shading_refuse(shading, UNOBSERVED_NOT_UNDERSTOOD);
    /* A shader that stays as it is could then need the bytes that a rewritten one takes. */
    bool full = has_full_layout(observer, outline);
    if (outline->stage_count &&
        (full ? is_partial(outline) || observer->generates_commands : !outline->layout))
        shading_refuse(shading, UNOBSERVED_NO_ROOM);
    for (uint32_t i = 0; uses_heaps(outline) && i < outline->stage_count; i++)
        if (mappings_are_full(outline->stages[i].pNext))
            shading_refuse(shading, UNOBSERVED_NO_ROOM);
}

static void rewrite_stage(struct creation *creation, struct shading *shading,
                          VkPipelineShaderStageCreateInfo *stage, struct rewrite_request request,
                          const struct set_layouts *layouts)
{
    struct observer *observer = creation->observer;
    const struct module_code *module =
        object_find(&observer->registry, OBSERVED_MODULE, HANDLE_BITS(stage->module));
    void **given =
        chain_open(&creation->copies, &stage->pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    const VkShaderModuleCreateInfo *chained = given ? *given : NULL;
    if (stage->module ? !module : !chained) {
        shading_refuse(shading, UNOBSERVED_NO_CODE);
        return;
    }
    request.code = module ? module->code : chained->pCode;
    request.size = module ? module->size : chained->codeSize;
    request.stage = stage->stage;
    request.entry = stage->pName;

    VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO};
    uint32_t *code = shading_rewrite(shading, observer, request, layouts, &info.codeSize);
    if (!code)
        return;
    info.pCode = code;
    if (array_reserve(&creation->modules, creation->modules.count + 1) &&
        observer->next.CreateShaderModule(observer->handle, &info, NULL, &stage->module) ==
            VK_SUCCESS)
        creation->modules.items[creation->modules.count++] = stage->module;
    else
        shading_refuse(shading, UNOBSERVED_NOT_UNDERSTOOD);
    if (given)
        *given = (void *)chained->pNext;
    mem_free(code);
}

/* The shaders of one pipeline must not share a number. */
static struct rewrite_request number_stage(const struct outline *outline,
                                           const struct shading *shading,
                                           VkShaderStageFlagBits stage, uint32_t first)
{
    struct rewrite_request request = {.first = MAX(shading->numbers, first),
                                      .step = 1,
                                      .vertices = outline->vertices,
                                      .instances = outline->instances,
                                      .may_test_early = outline->may_test_early};
    if (outline->type == VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO && is_partial(outline)) {
        request.first = stage_turn(stage);
        request.step = STAGE_TURNS;
    }
    return request;
}

/* Either all of the stages that need it are rewritten, or none. */
static void rewrite_stages(struct creation *creation, union create_info *info,
                           const struct outline *outline, struct shading *shading)
{
    struct observer *observer = creation->observer;
    VkPipelineShaderStageCreateInfo *stages =
        copy_items(&creation->copies, outline->stages, outline->stage_count, sizeof(*stages));
    struct set_layouts layouts = set_layouts_of(observer->context, outline->layout, NULL);
    bool takes_turn =
        outline->type != VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO && is_partial(outline);
    uint32_t share = outline->stage_count * NUMBERS_FOR_RAY_STAGE;
    uint32_t first =
        takes_turn ? atomic_fetch_add(&observer->library_numbers, share) % LIBRARY_NUMBERS : 0;
    if (!stages)
        shading_refuse(shading, UNOBSERVED_NOT_UNDERSTOOD);
    for (uint32_t i = 0; stages && i < outline->stage_count && !shading->unobserved; i++)
        rewrite_stage(creation, shading, &stages[i],
                      number_stage(outline, shading, stages[i].stage, first), &layouts);
    if (!shading->unobserved) {
        set_stages(outline->type, info, stages);
        return;
    }
    struct shading refused = {.uses_heaps = shading->uses_heaps};
    shading_refuse(&refused, shading->reason);
    shading_finish(shading);
    *shading = refused;
}

static void prepare(struct creation *creation, union create_info *info, struct shading *shading,
                    bool rewrite)
{
    struct observer *observer = creation->observer;
    struct outline outline = outline_of(creation->type, info);
    find_obstacles(observer, &outline, shading);
    shading->uses_heaps = uses_heaps(&outline);
    if (outline.stage_count && !rewrite)
        shading_refuse(shading, UNOBSERVED_NOT_UNDERSTOOD);
    if (outline.stage_count && !shading->unobserved)
        rewrite_stages(creation, info, &outline, shading);
    shading->keeps_tail = shading->unobserved && has_full_layout(observer, &outline);

    const VkPipelineLibraryCreateInfoKHR *libraries = outline.libraries;
    for (uint32_t i = 0; libraries && libraries->pLibraries && i < libraries->libraryCount; i++)
        creation->failed |=
            !shading_link(shading, object_find(&observer->registry, OBSERVED_PIPELINE,
                                               HANDLE_BITS(libraries->pLibraries[i])));
}

/* The work is never deferred, since the rewritten modules last only for this call. */
static VkResult call_down(const struct creation *creation, uint32_t count, const void *infos,
                          VkPipeline *pipelines)
{
    const struct observer_dispatch *next = &creation->observer->next;
    VkDevice device = creation->observer->handle;
    VkPipelineCache cache = creation->cache;
    const VkAllocationCallbacks *allocator = creation->allocator;
    switch (creation->type) {
    case VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO:
        return next->CreateGraphicsPipelines(device, cache, count, infos, allocator, pipelines);
    case VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO:
        return next->CreateComputePipelines(device, cache, count, infos, allocator, pipelines);
    case VK_STRUCTURE_TYPE_RAY_TRACING_PIPELINE_CREATE_INFO_KHR:
        return next->CreateRayTracingPipelinesKHR(device, VK_NULL_HANDLE, cache, count, infos,
                                                  allocator, pipelines);
    default:
        return next->CreateRayTracingPipelinesNV(device, cache, count, infos, allocator, pipelines);
    }
}

static void destroy_all(const struct creation *creation, uint32_t count, VkPipeline *pipelines)
{
    for (uint32_t i = 0; i < count; i++) {
        if (pipelines[i])
            observed_DestroyPipeline(creation->observer->handle, pipelines[i], creation->allocator);
        pipelines[i] = VK_NULL_HANDLE;
    }
}

/* Sets *rewritten if the driver was given any rewritten code. */
static VkResult attempt(struct creation creation, uint32_t count, const void *originals,
                        VkPipeline *pipelines, bool *rewritten)
{
    struct observer *observer = creation.observer;
    char *infos = copy_items(&creation.copies, originals, count, creation.info_size);
    struct shading *shadings = mem_alloc_array(count, sizeof(*shadings));
    creation.failed = !infos || !shadings;
    for (uint32_t i = 0; i < count; i++) {
        pipelines[i] = VK_NULL_HANDLE;
        if (!creation.failed)
            prepare(&creation, (void *)(infos + i * creation.info_size), &shadings[i], *rewritten);
    }

    VkResult result = creation.failed ? VK_ERROR_OUT_OF_HOST_MEMORY
                                      : call_down(&creation, count, infos, pipelines);
    for (uint32_t i = 0; shadings && i < count; i++) {
        if (pipelines[i] && !program_publish(observer, OBSERVED_PIPELINE, HANDLE_BITS(pipelines[i]),
                                             &shadings[i], VK_NULL_HANDLE))
            creation.failed = true;
        shading_finish(&shadings[i]);
    }
    *rewritten = creation.modules.count;
    if (creation.failed || (result < 0 && *rewritten))
        destroy_all(&creation, count, pipelines);

    for (size_t i = 0; i < creation.modules.count; i++)
        observer->next.DestroyShaderModule(observer->handle, creation.modules.items[i], NULL);
    array_finish(&creation.modules);
    copies_finish(&creation.copies);
    mem_free(shadings);
    return creation.failed ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

/* A driver that turns the rewritten code down gets the program's own. */
static VkResult create(struct creation creation, uint32_t count, const void *infos,
                       VkPipeline *pipelines)
{
    if (!count || !infos)
        return call_down(&creation, count, infos, pipelines);
    bool rewritten = true;
    VkResult result = attempt(creation, count, infos, pipelines, &rewritten);
    if (result < 0 && rewritten)
        result = attempt(creation, count, infos, pipelines, &(bool){false});
    return result;
}

#define CREATE(TYPE)                                                                               \
    create((struct creation){observer_of(device), VK_STRUCTURE_TYPE_##TYPE, sizeof(*pCreateInfos), \
                             pipelineCache, .allocator = pAllocator},                              \
           createInfoCount, pCreateInfos, pPipelines)

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateGraphicsPipelines(
    VkDevice device, VkPipelineCache pipelineCache, uint32_t createInfoCount,
    const VkGraphicsPipelineCreateInfo *pCreateInfos, const VkAllocationCallbacks *pAllocator,
    VkPipeline *pPipelines)
{
    return CREATE(GRAPHICS_PIPELINE_CREATE_INFO);
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateComputePipelines(
    VkDevice device, VkPipelineCache pipelineCache, uint32_t createInfoCount,
    const VkComputePipelineCreateInfo *pCreateInfos, const VkAllocationCallbacks *pAllocator,
    VkPipeline *pPipelines)
{
    return CREATE(COMPUTE_PIPELINE_CREATE_INFO);
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateRayTracingPipelinesKHR(
    VkDevice device, VkDeferredOperationKHR deferredOperation, VkPipelineCache pipelineCache,
    uint32_t createInfoCount, const VkRayTracingPipelineCreateInfoKHR *pCreateInfos,
    const VkAllocationCallbacks *pAllocator, VkPipeline *pPipelines)
{
    VkResult result = CREATE(RAY_TRACING_PIPELINE_CREATE_INFO_KHR);
    return deferredOperation && result == VK_SUCCESS ? VK_OPERATION_NOT_DEFERRED_KHR : result;
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateRayTracingPipelinesNV(
    VkDevice device, VkPipelineCache pipelineCache, uint32_t createInfoCount,
    const VkRayTracingPipelineCreateInfoNV *pCreateInfos, const VkAllocationCallbacks *pAllocator,
    VkPipeline *pPipelines)
{
    return CREATE(RAY_TRACING_PIPELINE_CREATE_INFO_NV);
}

VKAPI_ATTR void VKAPI_CALL observed_DestroyPipeline(VkDevice device, VkPipeline pipeline,
                                                    const VkAllocationCallbacks *pAllocator)
{
    struct observer *observer = observer_of(device);
    observer_forget(observer, OBSERVED_PIPELINE, HANDLE_BITS(pipeline));
    observer->next.DestroyPipeline(device, pipeline, pAllocator);
}
