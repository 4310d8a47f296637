/* Which bytes of each vertex buffer one vertex or instance takes. All zeroes is empty. */
#pragma once

#include "compat/vulkan.h"
#include "shader/shader.h"

/* Bindings from this number on are not followed, nor attributes past this many. */
enum {
    VERTEX_LIMIT = 64
};

struct vertex_rate {
    uint32_t stride;
    uint32_t divisor; /* for instances */
    bool per_instance;
};

struct vertex_attribute {
    uint32_t binding, location;
    uint32_t offset, size; /* the size is zero for a format that the layer does not know */
    struct vertex_rate rate;
};

/* Attributes by binding, then offset. */
struct vertex_input {
    ARRAY(struct vertex_attribute) attributes;
};

/* The attributes of one binding that a shader consumes. */
struct vertex_stream {
    uint32_t binding;
    uint64_t begin, end; /* within one element */
    struct vertex_rate rate;
    bool certain; /* at least one is certainly read */
    bool solid;   /* every byte from `begin` to `end` is */
};

struct vertex_streams {
    ARRAY(struct vertex_stream) at;
};

/* These replace what was there, and reuse its storage. */
void vertex_input_set(struct vertex_input *input, const VkPipelineVertexInputStateCreateInfo *info);
void vertex_input_set_dynamic(struct vertex_input *input, uint32_t binding_count,
                              const VkVertexInputBindingDescription2EXT *bindings,
                              uint32_t attribute_count,
                              const VkVertexInputAttributeDescription2EXT *attributes);
void vertex_input_copy(struct vertex_input *input, const struct vertex_input *other);
void vertex_streams_set(struct vertex_streams *streams, const struct vertex_input *input,
                        const struct shader_traits *shader);
