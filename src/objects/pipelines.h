/* Shader modules, pipelines and shader objects in the registry. Every function needs the device's
 * lock. One that keeps what it is given leaves the caller's copy empty, so the caller finishes
 * that either way. */
#pragma once

#include "objects/pipeline_state.h"

void shader_module_create(struct context *context, VkShaderModule handle, struct shader **shader);
/* `kind` is KIND_PIPELINE or KIND_SHADER; both are a `struct pipeline`. */
void pipeline_create(struct context *context, enum object_kind kind, uint64_t handle,
                     struct pipeline_state *state);

/* Pipelines whose handles the driver has yet to write. */
struct deferred_pipelines {
    const VkPipeline *handles; /* the application's, good until it learns of completion */
    uint32_t count;
    struct pipeline_state *states;
};

void deferred_pipelines_finish(struct deferred_pipelines *pipelines);
void pipelines_defer(struct context *context, VkDeferredOperationKHR operation,
                     struct deferred_pipelines *pipelines);
/* Creates the pipelines that wait for this operation, if any. It has completed, and the
 * application has not yet been told. */
void pipelines_complete(struct context *context, VkDeferredOperationKHR operation);
