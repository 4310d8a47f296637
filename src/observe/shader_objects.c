#include "observe/shader_objects.h"

#include "observe/recipes.h"

/* Shaders whose twins must be created in one call. Each takes its own when it is first bound. */
struct shader_group {
    _Atomic size_t holders;
    struct mutex making;
    struct recipe *recipe; /* until then */
    uint32_t count;
    struct program_draft members[];
};

static void destroy_twin(struct observer *observer, struct shader_twin twin,
                         const VkAllocationCallbacks *allocator)
{
    if (twin.rewritten)
        observer->next.DestroyShaderEXT(observer->handle, twin.rewritten, NULL);
    if (twin.plain)
        observer->next.DestroyShaderEXT(observer->handle, twin.plain, allocator);
}

static void group_drop(struct observer *observer, struct shader_group *group)
{
    if (!group || --group->holders)
        return;
    recipe_destroy(observer, group->recipe);
    for (uint32_t i = 0; i < group->count; i++) {
        destroy_twin(observer, group->members[i].shader_twin, NULL);
        shading_finish(&group->members[i].shading);
    }
    mem_free(group);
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
                         struct shading *shading, struct set_layouts layouts)
{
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

/* Gives all of the drafts a rewritten twin, or none. `layouts` is NULL during the program's call.
 */
static void create_rewritten(struct observer *observer, uint32_t count,
                             VkShaderCreateInfoEXT *infos, const struct set_layouts *layouts,
                             const VkAllocationCallbacks *allocator, struct program_draft *drafts)
{
    uint32_t **codes = mem_alloc_array(count, sizeof(*codes));
    VkShaderEXT *twins = codes ? mem_alloc_array(count, sizeof(*twins)) : NULL;
    bool any = false;
    for (uint32_t i = 0; twins && i < count; i++) {
        if (!drafts[i].shading.unobserved)
            codes[i] = rewrite(observer, &infos[i], &drafts[i].shading,
                               layouts ? layouts[i] : layouts_of_shader(observer, &infos[i]));
        any |= codes[i] != NULL;
    }
    bool created = any && observer->next.CreateShadersEXT(observer->handle, count, infos, allocator,
                                                          twins) == VK_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        if (created)
            drafts[i].shader_twin.rewritten = twins[i];
        else if (!twins || codes[i])
            shading_refuse(&drafts[i].shading, UNOBSERVED_NOT_UNDERSTOOD);
        if (!created && twins && twins[i])
            observer->next.DestroyShaderEXT(observer->handle, twins[i], allocator);
        if (codes)
            mem_free(codes[i]);
    }
    mem_free(twins);
    mem_free(codes);
}

static void take_twin(struct observer *observer, struct observed_program *program,
                      struct shader_group *group)
{
    mutex_lock(&group->making);
    struct recipe *recipe = group->recipe;
    if (recipe)
        create_rewritten(observer, group->count, recipe->shaders, recipe->layouts, NULL,
                         group->members);
    group->recipe = NULL;
    struct program_draft *own = &group->members[program->member];
    program->shading = own->shading;
    program->shader_twin = own->shader_twin;
    *own = (struct program_draft){0};
    mutex_unlock(&group->making);
    recipe_destroy(observer, recipe);
    program_name_twin(observer, program);
}

VkShaderEXT shader_to_bind(struct observer *observer, struct observed_program *program,
                           VkShaderEXT shader)
{
    if (UNLIKELY(program->group)) {
        mutex_lock(&program->making);
        struct shader_group *group = program->group;
        if (group)
            take_twin(observer, program, group);
        program->group = NULL;
        mutex_unlock(&program->making);
        group_drop(observer, group);
    }
    return program->shader_twin.rewritten ? program->shader_twin.rewritten : shader;
}

static bool postpone(struct observer *observer, uint32_t count, const VkShaderCreateInfoEXT *infos,
                     struct program_draft *drafts)
{
    struct recipe *recipe = recipe_of_shaders(observer, count, infos);
    struct shader_group *group =
        recipe ? mem_alloc(sizeof(*group) + count * sizeof(*group->members)) : NULL;
    if (!group) {
        recipe_destroy(observer, recipe);
        return false;
    }
    group->holders = group->count = count;
    group->recipe = recipe;
    for (uint32_t i = 0; i < count; i++) {
        group->members[i] = drafts[i];
        drafts[i] = (struct program_draft){.group = group, .member = i};
    }
    return true;
}

/* Generated commands would bind the shaders out of sight. */
static void postpone_or_rewrite(struct observer *observer, uint32_t count,
                                VkShaderCreateInfoEXT *infos,
                                const VkAllocationCallbacks *allocator,
                                struct program_draft *drafts, VkShaderEXT *shaders)
{
    if (!observer->generates_commands && !allocator && postpone(observer, count, infos, drafts))
        return;
    create_rewritten(observer, count, infos, NULL, allocator, drafts);
    for (uint32_t i = 0; i < count && drafts[i].shader_twin.rewritten; i++) {
        VkShaderEXT rewritten = drafts[i].shader_twin.rewritten;
        drafts[i].shader_twin = (struct shader_twin){.plain = shaders[i]};
        shaders[i] = rewritten;
    }
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateShadersEXT(VkDevice device, uint32_t createInfoCount,
                                                         const VkShaderCreateInfoEXT *pCreateInfos,
                                                         const VkAllocationCallbacks *pAllocator,
                                                         VkShaderEXT *pShaders)
{
    struct observer *observer = observer_of(device);
    uint32_t count = createInfoCount, together = 1;
    struct copies copies = {0};
    VkShaderCreateInfoEXT *infos = copy_items(&copies, pCreateInfos, count, sizeof(*infos));
    struct program_draft *drafts = mem_alloc_array(count, sizeof(*drafts));
    VkPushConstantRange range = {VK_SHADER_STAGE_ALL, 0, observer->push_size};
    bool kept = infos && drafts;
    for (uint32_t i = 0; i < count; i++) {
        pShaders[i] = VK_NULL_HANDLE;
        if (kept)
            adapt(observer, &infos[i], &drafts[i].shading, &range);
        if (kept && infos[i].flags & VK_SHADER_CREATE_LINK_STAGE_BIT_EXT)
            together = count;
    }

    VkResult result =
        kept ? observer->next.CreateShadersEXT(device, count, infos, pAllocator, pShaders)
             : VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; kept && result == VK_SUCCESS && i < count; i += together)
        postpone_or_rewrite(observer, together, &infos[i], pAllocator, &drafts[i], &pShaders[i]);
    for (uint32_t i = 0; drafts && i < count; i++) {
        if (result != VK_SUCCESS)
            shading_refuse(&drafts[i].shading, UNOBSERVED_NO_CODE);
        if (pShaders[i])
            kept &=
                program_publish(observer, OBSERVED_SHADER, HANDLE_BITS(pShaders[i]), &drafts[i]);
        destroy_twin(observer, drafts[i].shader_twin, pAllocator);
        group_drop(observer, drafts[i].group);
        shading_finish(&drafts[i].shading);
    }
    for (uint32_t i = 0; !kept && i < count; i++) {
        if (pShaders[i])
            observed_DestroyShaderEXT(device, pShaders[i], pAllocator);
        pShaders[i] = VK_NULL_HANDLE;
    }
    mem_free(drafts);
    copies_finish(&copies);
    return kept ? result : VK_ERROR_OUT_OF_HOST_MEMORY;
}

VKAPI_ATTR void VKAPI_CALL observed_DestroyShaderEXT(VkDevice device, VkShaderEXT shader,
                                                     const VkAllocationCallbacks *pAllocator)
{
    struct observer *observer = observer_of(device);
    struct program_holdings held = program_withdraw(observer, OBSERVED_SHADER, HANDLE_BITS(shader));
    group_drop(observer, held.group);
    destroy_twin(observer, held.shader_twin, pAllocator);
    observer->next.DestroyShaderEXT(device, shader, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL observed_GetShaderBinaryDataEXT(VkDevice device, VkShaderEXT shader,
                                                               size_t *pDataSize, void *pData)
{
    struct observer *observer = observer_of(device);
    const struct observed_program *program =
        object_find(&observer->registry, OBSERVED_SHADER, HANDLE_BITS(shader));
    if (program && !program->group && program->shader_twin.plain)
        shader = program->shader_twin.plain;
    return observer->next.GetShaderBinaryDataEXT(device, shader, pDataSize, pData);
}

/* A plain twin may have had the program's allocator. */
void shader_objects_finish(struct observer *observer)
{
    const struct table *shaders = &observer->registry.kinds[OBSERVED_SHADER].table;
    size_t cursor = 0;
    for (const struct observed_program *program; (program = table_next(shaders, &cursor));) {
        group_drop(observer, program->group);
        destroy_twin(observer, (struct shader_twin){.rewritten = program->shader_twin.rewritten},
                     NULL);
    }
}
