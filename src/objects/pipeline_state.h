/* What matters of a pipeline or a shader object, built from its create info.
 *
 * Building parses shaders, so it takes no lock: the application keeps the modules, layouts and
 * libraries alive during the call, and they never change. The result refers to none of them. */
#pragma once

#include "objects/program.h"
#include "objects/vertex_input.h"

struct pipeline_state {
    struct program program;
    struct program unrasterized; /* the same with no fragment shader; for graphics only */

    struct shader_traits vertex_shader;
    uint32_t feedback_buffers;     /* a bit for each that its shaders declare */
    struct vertex_input input;     /* unless `dynamic_input` */
    struct vertex_streams streams; /* likewise */
    bool dynamic_input, dynamic_stride, dynamic_discard;
    bool discards;
    bool has_geometry, has_vertex_shader; /* geometry: the shaders before rasterization */
    uint32_t ray_generators;
};

struct shader_module {
    struct object object;
    struct shader *shader; /* NULL if it is not understood */
};

struct pipeline {
    struct object object;
    struct pipeline_state state;
};

struct pipeline_state pipeline_state_graphics(const struct context *context,
                                              const VkGraphicsPipelineCreateInfo *info);
struct pipeline_state pipeline_state_compute(const struct context *context,
                                             const VkComputePipelineCreateInfo *info);
struct pipeline_state pipeline_state_rays(const struct context *context,
                                          const VkRayTracingPipelineCreateInfoKHR *info);
struct pipeline_state pipeline_state_rays_nv(const struct context *context,
                                             const VkRayTracingPipelineCreateInfoNV *info);
struct pipeline_state pipeline_state_shader(const struct context *context,
                                            const VkShaderCreateInfoEXT *info);
/* Leaves the state empty. */
void pipeline_state_finish(struct pipeline_state *state);
