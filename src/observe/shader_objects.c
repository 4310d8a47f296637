/* Shader objects. Each rewritten one has a plain twin, which is what the program gets the binary
 * of: that may be loaded again with no layer. */
#include "observe/programs.h"

static void destroy_all(struct observer *observer, uint32_t count, VkShaderEXT *shaders,
                        const VkAllocationCallbacks *allocator)
{
    for (uint32_t i = 0; i < count; i++) {
        if (shaders[i])
            observed_DestroyShaderEXT(observer->handle, shaders[i], allocator);
        shaders[i] = VK_NULL_HANDLE;
    }
}

/* Gives the create info the observer's range of push constants. */
static void adapt(const struct observer *observer, VkShaderCreateInfoEXT *info,
                  struct shading *shading, const VkPushConstantRange *range)
{
    shading->uses_heaps = info->flags & VK_SHADER_CREATE_DESCRIPTOR_HEAP_BIT_EXT;
    shading->keeps_tail =
        shading->uses_heaps ||
        ranges_are_full(observer, info->pushConstantRangeCount, info->pPushConstantRanges);
    if (info->codeType != VK_SHADER_CODE_TYPE_SPIRV_EXT)
        shading_refuse(shading, UNOBSERVED_NO_CODE);
    if (shading->keeps_tail)
        shading_refuse(shading, UNOBSERVED_NO_ROOM);
    if (!shading->uses_heaps) {
        info->pushConstantRangeCount = 1;
        info->pPushConstantRanges = range;
    }
}

/* Returns the code to free, or NULL if the create info stays as it is. */
static uint32_t *rewrite(const struct observer *observer, VkShaderCreateInfoEXT *info,
                         struct shading *shading)
{
    struct set_layouts layouts = {observer->context, info->setLayoutCount,
                                  .handles = info->pSetLayouts};
    struct rewrite_request request = {
        .code = info->pCode,
        .size = info->codeSize,
        .stage = info->stage,
        .entry = info->pName,
        .first = stage_turn(info->stage),
        .step = info->stage == VK_SHADER_STAGE_COMPUTE_BIT ? 1 : STAGE_TURNS,
        .vertices = true,
        .instances = true,
    };
    uint32_t *code = shading_rewrite(shading, observer, request, &layouts, &info->codeSize);
    if (code)
        info->pCode = code;
    return code;
}

/* Replaces the plain shaders in `shaders`, and moves them to `twins`, if the driver agrees. */
static void add_rewritten(struct observer *observer, struct copies *copies, uint32_t count,
                          VkShaderCreateInfoEXT *infos, struct shading *shadings,
                          const VkAllocationCallbacks *allocator, VkShaderEXT *shaders,
                          VkShaderEXT *twins)
{
    uint32_t **codes = copies_take(copies, count, sizeof(*codes));
    bool any = false;
    for (uint32_t i = 0; codes && i < count; i++) {
        codes[i] = shadings[i].unobserved ? NULL : rewrite(observer, &infos[i], &shadings[i]);
        any |= codes[i] != NULL;
    }
    bool created = any && observer->next.CreateShadersEXT(observer->handle, count, infos, allocator,
                                                          twins) == VK_SUCCESS;
    if (any && !created)
        destroy_all(observer, count, twins, allocator);
    for (uint32_t i = 0; i < count; i++) {
        if (created) {
            VkShaderEXT plain = shaders[i];
            shaders[i] = twins[i];
            twins[i] = plain;
        } else if (!codes || codes[i]) {
            shading_refuse(&shadings[i], UNOBSERVED_NOT_UNDERSTOOD);
        }
        if (codes)
            mem_free(codes[i]);
    }
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateShadersEXT(VkDevice device, uint32_t createInfoCount,
                                                         const VkShaderCreateInfoEXT *pCreateInfos,
                                                         const VkAllocationCallbacks *pAllocator,
                                                         VkShaderEXT *pShaders)
{
    struct observer *observer = observer_of(device);
    uint32_t count = createInfoCount;
    struct copies copies = {0};
    VkShaderCreateInfoEXT *infos = copy_items(&copies, pCreateInfos, count, sizeof(*infos));
    struct shading *shadings = mem_alloc_array(count, sizeof(*shadings));
    VkShaderEXT *twins = mem_alloc_array(count, sizeof(*twins));
    VkPushConstantRange range = {VK_SHADER_STAGE_ALL, 0, observer->push_size};
    bool kept = infos && shadings && twins;
    for (uint32_t i = 0; i < count; i++) {
        pShaders[i] = VK_NULL_HANDLE;
        if (kept)
            adapt(observer, &infos[i], &shadings[i], &range);
    }

    VkResult result =
        kept ? observer->next.CreateShadersEXT(device, count, infos, pAllocator, pShaders)
             : VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result == VK_SUCCESS)
        add_rewritten(observer, &copies, count, infos, shadings, pAllocator, pShaders, twins);
    for (uint32_t i = 0; shadings && twins && i < count; i++) {
        if (result != VK_SUCCESS)
            shading_refuse(&shadings[i], UNOBSERVED_NO_CODE);
        struct program_draft draft = {shadings[i], .plain = twins[i]};
        if (pShaders[i] &&
            !program_publish(observer, OBSERVED_SHADER, HANDLE_BITS(pShaders[i]), &draft)) {
            destroy_all(observer, 1, &twins[i], pAllocator);
            kept = false;
        }
        shading_finish(&draft.shading);
    }
    if (!kept)
        destroy_all(observer, count, pShaders, pAllocator);
    mem_free(twins);
    mem_free(shadings);
    copies_finish(&copies);
    return kept ? result : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static VkShaderEXT twin_of(const struct observer *observer, VkShaderEXT shader)
{
    const struct observed_program *program =
        object_find(&observer->registry, OBSERVED_SHADER, HANDLE_BITS(shader));
    return program ? program->plain : VK_NULL_HANDLE;
}

VKAPI_ATTR void VKAPI_CALL observed_DestroyShaderEXT(VkDevice device, VkShaderEXT shader,
                                                     const VkAllocationCallbacks *pAllocator)
{
    struct observer *observer = observer_of(device);
    VkShaderEXT twin = twin_of(observer, shader);
    observer_forget(observer, OBSERVED_SHADER, HANDLE_BITS(shader));
    if (twin)
        observer->next.DestroyShaderEXT(device, twin, pAllocator);
    observer->next.DestroyShaderEXT(device, shader, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL observed_GetShaderBinaryDataEXT(VkDevice device, VkShaderEXT shader,
                                                               size_t *pDataSize, void *pData)
{
    struct observer *observer = observer_of(device);
    VkShaderEXT twin = twin_of(observer, shader);
    return observer->next.GetShaderBinaryDataEXT(device, twin ? twin : shader, pDataSize, pData);
}
