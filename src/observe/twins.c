#include "observe/twins.h"

#include "observe/chains.h"

static struct observed_program *program_of(const struct observer *observer, VkPipeline pipeline)
{
    return object_find(&observer->registry, OBSERVED_PIPELINE, HANDLE_BITS(pipeline));
}

static uint32_t library_count(const VkPipelineLibraryCreateInfoKHR *libraries)
{
    return libraries && libraries->pLibraries ? libraries->libraryCount : 0;
}

static VkPipeline library_to_link(struct observer *observer, VkPipeline library)
{
    struct observed_program *program = program_of(observer, library);
    return program ? pipeline_to_use(observer, program, library) : library;
}

/* Only graphics libraries have twins. */
static bool link_twins(struct creation *creation, VkGraphicsPipelineCreateInfo *info)
{
    void **place = chain_open(&creation->copies, &info->pNext,
                              VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR);
    VkPipelineLibraryCreateInfoKHR *libraries = place ? *place : NULL;
    VkPipeline *twins =
        libraries ? copies_take(&creation->copies, libraries->libraryCount, sizeof(*twins)) : NULL;
    if (!twins)
        return false;
    for (uint32_t i = 0; i < libraries->libraryCount; i++)
        twins[i] = library_to_link(creation->observer, libraries->pLibraries[i]);
    libraries->pLibraries = twins;
    creation->rewritten = true;
    return true;
}

void twins_prepare(struct creation *creation, union create_info *info, struct shading *shading,
                   bool rewrite)
{
    const VkPipelineLibraryCreateInfoKHR *libraries = outline_of(creation->type, info).libraries;
    creation_prepare(creation, info, shading, rewrite);
    bool has_twins = false;
    for (uint32_t i = 0; i < library_count(libraries); i++) {
        VkPipeline library = libraries->pLibraries[i];
        has_twins |= library_to_link(creation->observer, library) != library;
        if (!shading_link(shading, program_of(creation->observer, library))) {
            shading_refuse(shading, UNOBSERVED_NOT_UNDERSTOOD);
            creation->failed = true;
        }
    }
    if (has_twins && !shading->unobserved && !(rewrite && link_twins(creation, &info->graphics)))
        shading_refuse(shading, UNOBSERVED_NOT_UNDERSTOOD);
}

/* It goes through no cache of the program's, which may be gone or in use. */
static void create_twin(struct observer *observer, struct observed_program *program,
                        const struct recipe *recipe)
{
    struct creation creation = {observer, recipe->type, .recipe = recipe};
    union create_info info = recipe->info;
    if (!recipe_is_whole(recipe)) {
        shading_refuse(&program->shading, UNOBSERVED_NO_CODE);
        return;
    }
    twins_prepare(&creation, &info, &program->shading, true);
    if (!program->shading.unobserved && creation.rewritten &&
        creation_call_down(&creation, 1, &info, &program->twin) != VK_SUCCESS) {
        program->twin = VK_NULL_HANDLE;
        shading_finish(&program->shading);
        info = recipe->info;
        twins_prepare(&creation, &info, &program->shading, false);
    }
    creation_finish(&creation);
    program_name_twin(observer, program);
}

VkPipeline pipeline_to_use(struct observer *observer, struct observed_program *program,
                           VkPipeline pipeline)
{
    if (UNLIKELY(program->recipe)) {
        mutex_lock(&program->making);
        struct recipe *recipe = program->recipe;
        if (recipe)
            create_twin(observer, program, recipe);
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
    struct program_holdings held =
        program_withdraw(observer, OBSERVED_PIPELINE, HANDLE_BITS(pipeline));
    let_go(observer, held.recipe, held.twin);
    observer->next.DestroyPipeline(device, pipeline, pAllocator);
}

void twins_finish(struct observer *observer)
{
    const struct table *pipelines = &observer->registry.kinds[OBSERVED_PIPELINE].table;
    size_t cursor = 0;
    for (const struct observed_program *program; (program = table_next(pipelines, &cursor));)
        let_go(observer, program->recipe, program->twin);
}
