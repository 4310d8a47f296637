/* The calls that create pipelines. */
#include "observe/twins.h"

static void destroy_all(const struct creation *creation, uint32_t count, VkPipeline *pipelines)
{
    for (uint32_t i = 0; i < count; i++) {
        if (pipelines[i])
            observed_DestroyPipeline(creation->observer->handle, pipelines[i], creation->allocator);
        pipelines[i] = VK_NULL_HANDLE;
    }
}

/* Generated commands would bind the pipeline out of sight. */
static void prepare_or_postpone(struct creation *creation, union create_info *info,
                                struct program_draft *draft, bool rewrite)
{
    struct outline outline = outline_of(creation->type, info);
    bool hopeless = is_partial(&outline) && has_full_layout(creation->observer, &outline);
    if (!creation->observer->generates_commands && !creation->allocator && !hopeless)
        draft->recipe = recipe_of_pipeline(creation->observer, info, &outline);
    if (!draft->recipe)
        twins_prepare(creation, info, &draft->shading, rewrite);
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
                                      : creation_call_down(&creation, count, infos, pipelines);
    for (uint32_t i = 0; drafts && i < count; i++) {
        if (pipelines[i] &&
            !program_publish(observer, OBSERVED_PIPELINE, HANDLE_BITS(pipelines[i]), &drafts[i]))
            creation.failed = true;
        shading_finish(&drafts[i].shading);
        recipe_destroy(observer, drafts[i].recipe);
    }
    *rewritten = creation.rewritten;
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
        return creation_call_down(&creation, count, infos, pipelines);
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
