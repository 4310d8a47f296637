/* A module is rewritten for each pipeline that uses it, so the driver keeps the program's own
 * module as it was, and its caches see different code. */
#include "observe/creation.h"

#include "compat/chain.h"
#include "observe/chains.h"

enum {
    /* The libraries of a ray tracing pipeline cannot know of each other, so they take turns in this
     * many numbers. */
    LIBRARY_NUMBERS = 1 << 16,
    NUMBERS_FOR_RAY_STAGE = 32,
};

bool has_full_layout(const struct observer *observer, const struct outline *outline)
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
                                     ? *creation->recipe->layouts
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
        creation->rewritten |= shading->shaders.count > 0;
        return;
    }
    struct shading refused = {.uses_heaps = shading->uses_heaps};
    shading_refuse(&refused, shading->reason);
    shading_finish(shading);
    *shading = refused;
}

void creation_prepare(struct creation *creation, union create_info *info, struct shading *shading,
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
}

/* The work is never deferred, since the rewritten modules last only for this call. */
VkResult creation_call_down(const struct creation *creation, uint32_t count, const void *infos,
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

void creation_finish(struct creation *creation)
{
    struct observer *observer = creation->observer;
    for (size_t i = 0; i < creation->modules.count; i++)
        observer->next.DestroyShaderModule(observer->handle, creation->modules.items[i], NULL);
    array_finish(&creation->modules);
    copies_finish(&creation->copies);
}
