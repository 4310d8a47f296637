#include "objects/pipelines.h"

struct deferral {
    struct object object;
    struct deferred_pipelines pipelines;
};

static void finish_module(struct registry *registry, void *object)
{
    (void)registry;
    shader_destroy(((struct shader_module *)object)->shader);
}

void shader_module_create(struct context *context, VkShaderModule handle, struct shader **shader)
{
    static const struct object_class type = {KIND_SHADER_MODULE, sizeof(struct shader_module),
                                             .shareable = true, .finish = finish_module};
    struct shader_module *module = object_create(&context->registry, &type, HANDLE_BITS(handle));
    if (module) {
        module->shader = *shader;
        *shader = NULL;
    }
}

static void finish_pipeline(struct registry *registry, void *object)
{
    (void)registry;
    pipeline_state_finish(&((struct pipeline *)object)->state);
}

void pipeline_create(struct context *context, enum object_kind kind, uint64_t handle,
                     struct pipeline_state *state)
{
    static const struct object_class types[] = {
        {KIND_PIPELINE, sizeof(struct pipeline), .shareable = true, .finish = finish_pipeline},
        {KIND_SHADER, sizeof(struct pipeline), .shareable = true, .finish = finish_pipeline},
    };
    struct pipeline *pipeline =
        object_create(&context->registry, &types[kind == KIND_SHADER], handle);
    if (pipeline) {
        pipeline->state = *state;
        *state = (struct pipeline_state){0};
    }
}

void deferred_pipelines_finish(struct deferred_pipelines *pipelines)
{
    for (uint32_t i = 0; i < pipelines->count; i++)
        pipeline_state_finish(&pipelines->states[i]);
    mem_free(pipelines->states);
}

static void finish_deferral(struct registry *registry, void *object)
{
    (void)registry;
    deferred_pipelines_finish(&((struct deferral *)object)->pipelines);
}

void pipelines_defer(struct context *context, VkDeferredOperationKHR operation,
                     struct deferred_pipelines *pipelines)
{
    static const struct object_class type = {KIND_DEFERRED_PIPELINES, sizeof(struct deferral),
                                             .finish = finish_deferral};
    struct deferral *deferral = object_create(&context->registry, &type, HANDLE_BITS(operation));
    if (deferral) {
        deferral->pipelines = *pipelines;
        *pipelines = (struct deferred_pipelines){0};
    }
}

void pipelines_complete(struct context *context, VkDeferredOperationKHR operation)
{
    struct deferral *deferral = context_find(context, KIND_DEFERRED_PIPELINES, operation);
    for (uint32_t i = 0; deferral && i < deferral->pipelines.count; i++)
        pipeline_create(context, KIND_PIPELINE, HANDLE_BITS(deferral->pipelines.handles[i]),
                        &deferral->pipelines.states[i]);
    object_destroy(&context->registry, KIND_DEFERRED_PIPELINES, HANDLE_BITS(operation));
}
