/* A module is rewritten for each pipeline that uses it, so the driver keeps the program's own
 * module as it was, and its caches see different code. */
#include "observe/pipelines.h"

#include "compat/chain.h"
#include "observe/chains.h"
#include "observe/recipes.h"

enum {
    /* The libraries of a ray tracing pipeline cannot know of each other, so they take turns in this
     * many numbers. */
    LIBRARY_NUMBERS = 1 << 16,
    NUMBERS_FOR_RAY_STAGE = 32,
};

struct creation {
    struct observer *observer;
    VkStructureType type;
    size_t info_size;
    VkPipelineCache cache;
    const VkAllocationCallbacks *allocator;
    const struct recipe *recipe; /* if this is for a twin */
    struct copies copies;
    ARRAY(VkShaderModule) modules;
    bool failed; /* memory ran out */
};

/* With heaps there is no layout to say that it is not. */
static bool has_full_layout(const struct observer *observer, const struct outline *outline)
{
    const struct ingredient *layout =
        ingredient_find(observer, INGREDIENT_LAYOUT, HANDLE_BITS(outline->layout));
    return uses_heaps(outline) || (layout && layout->full);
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
    const struct ingredient *module =
        ingredient_find(observer, INGREDIENT_MODULE, HANDLE_BITS(stage->module));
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
    struct set_layouts layouts = creation->recipe
                                     ? creation->recipe->layouts
                                     : set_layouts_of(observer->context, outline->layout, NULL);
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

static void creation_finish(struct creation *creation)
{
    struct observer *observer = creation->observer;
    for (size_t i = 0; i < creation->modules.count; i++)
        observer->next.DestroyShaderModule(observer->handle, creation->modules.items[i], NULL);
    array_finish(&creation->modules);
    copies_finish(&creation->copies);
}

/* Generated commands would bind the pipeline out of sight. */
static void prepare_or_postpone(struct creation *creation, union create_info *info,
                                struct program_draft *draft, bool rewrite)
{
    struct outline outline = outline_of(creation->type, info);
    if (!creation->observer->generates_commands && !creation->allocator)
        draft->recipe = recipe_create(creation->observer, info, &outline);
    if (!draft->recipe)
        prepare(creation, info, &draft->shading, rewrite);
}

/* Sets *rewritten if the driver was given any rewritten code. */
static VkResult attempt(struct creation creation, uint32_t count, const void *originals,
                        VkPipeline *pipelines, bool *rewritten)
{
    struct observer *observer = creation.observer;
    char *infos = copy_items(&creation.copies, originals, count, creation.info_size);
    struct program_draft *drafts = mem_alloc_array(count, sizeof(*drafts));
    creation.failed = !infos || !drafts;
    for (uint32_t i = 0; i < count; i++) {
        pipelines[i] = VK_NULL_HANDLE;
        if (!creation.failed)
            prepare_or_postpone(&creation, (void *)(infos + i * creation.info_size), &drafts[i],
                                *rewritten);
    }

    VkResult result = creation.failed ? VK_ERROR_OUT_OF_HOST_MEMORY
                                      : call_down(&creation, count, infos, pipelines);
    for (uint32_t i = 0; drafts && i < count; i++) {
        if (pipelines[i] &&
            !program_publish(observer, OBSERVED_PIPELINE, HANDLE_BITS(pipelines[i]), &drafts[i]))
            creation.failed = true;
        shading_finish(&drafts[i].shading);
        recipe_destroy(observer, drafts[i].recipe);
    }
    *rewritten = creation.modules.count;
    if (creation.failed || (result < 0 && *rewritten))
        destroy_all(&creation, count, pipelines);
    creation_finish(&creation);
    mem_free(drafts);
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

/* It goes through no cache of the program's, which may be gone or in use. */
static void create_twin(struct observer *observer, struct observed_program *program,
                        const struct recipe *recipe)
{
    struct creation creation = {observer, recipe->type, .recipe = recipe};
    union create_info info = recipe->info;
    prepare(&creation, &info, &program->shading, true);
    if (!program->shading.unobserved && creation.modules.count &&
        call_down(&creation, 1, &info, &program->twin) != VK_SUCCESS) {
        program->twin = VK_NULL_HANDLE;
        shading_finish(&program->shading);
        prepare(&creation, &info, &program->shading, false);
    }
    creation_finish(&creation);
}

/* So that the layers and debuggers below know it by the program's name. Needs `making`. */
static void name_twin(const struct observer *observer, const struct observed_program *program)
{
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          VK_OBJECT_TYPE_PIPELINE, HANDLE_BITS(program->twin),
                                          program->object.name};
    if (program->twin)
        observer->next.SetDebugUtilsObjectNameEXT(observer->handle, &info);
}

VKAPI_ATTR VkResult VKAPI_CALL
observed_SetDebugUtilsObjectNameEXT(VkDevice device, const VkDebugUtilsObjectNameInfoEXT *pNameInfo)
{
    struct observer *observer = observer_of(device);
    struct observed_program *program =
        pNameInfo->objectType == VK_OBJECT_TYPE_PIPELINE
            ? object_find(&observer->registry, OBSERVED_PIPELINE, pNameInfo->objectHandle)
            : NULL;
    if (program) {
        const char *name = pNameInfo->pObjectName;
        mutex_lock(&program->making);
        mem_free(program->object.name);
        program->object.name = name ? mem_copy_string(name) : NULL;
        name_twin(observer, program);
        mutex_unlock(&program->making);
    }
    return observer->next.SetDebugUtilsObjectNameEXT(device, pNameInfo);
}

VkPipeline pipeline_to_bind(struct observer *observer, struct observed_program *program,
                            VkPipeline pipeline)
{
    if (UNLIKELY(program->recipe)) {
        mutex_lock(&program->making);
        struct recipe *recipe = program->recipe;
        if (recipe)
            create_twin(observer, program, recipe);
        if (recipe && program->object.name)
            name_twin(observer, program);
        program->recipe = NULL;
        mutex_unlock(&program->making);
        recipe_destroy(observer, recipe);
    }
    return program->twin ? program->twin : pipeline;
}

static void let_go(struct observer *observer, struct recipe *recipe, VkPipeline twin)
{
    recipe_destroy(observer, recipe);
    if (twin)
        observer->next.DestroyPipeline(observer->handle, twin, NULL);
}

VKAPI_ATTR void VKAPI_CALL observed_DestroyPipeline(VkDevice device, VkPipeline pipeline,
                                                    const VkAllocationCallbacks *pAllocator)
{
    struct observer *observer = observer_of(device);
    mutex_lock(&observer->context->lock);
    const struct observed_program *program =
        object_find(&observer->registry, OBSERVED_PIPELINE, HANDLE_BITS(pipeline));
    bool last = program && !program->object.twins;
    struct recipe *recipe = last ? program->recipe : NULL;
    VkPipeline twin = last ? program->twin : VK_NULL_HANDLE;
    object_destroy(&observer->registry, OBSERVED_PIPELINE, HANDLE_BITS(pipeline));
    mutex_unlock(&observer->context->lock);
    let_go(observer, recipe, twin);
    observer->next.DestroyPipeline(device, pipeline, pAllocator);
}

void pipelines_finish(struct observer *observer)
{
    const struct table *pipelines = &observer->registry.kinds[OBSERVED_PIPELINE].table;
    size_t cursor = 0;
    for (const struct observed_program *program; (program = table_next(pipelines, &cursor));)
        let_go(observer, program->recipe, program->twin);
}
