/* Layouts, descriptors and pipelines for an app, which owns them. The library is
 * handoff_test_shading. The make_ macros take their structure's fields as optional arguments. */
#pragma once

#include "support/app.h"

/* CODE(file_comp), for an array from handoff_shaders(). */
struct code {
    const uint32_t *words;
    size_t size;
};

#define CODE(array) ((struct code){array, sizeof(array)})

/* Descriptors */

struct binding {
    VkDescriptorType type; /* zero, the sampler type, leaves the binding out */
    uint32_t count;        /* zero: one */
    VkDescriptorBindingFlags flags;
};

/* Bindings are numbered by position, and visible to every stage. */
struct set_layout_options {
    struct app *app;
    struct binding bindings[8];
    VkDescriptorSetLayoutCreateFlags flags; /* UPDATE_AFTER_BIND_POOL is added where needed */
    const void *chain;
};

/* make_set_layout(app, .bindings[1] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .count = 4}) */
#define make_set_layout(...) app_set_layout(&(struct set_layout_options){.app = __VA_ARGS__})
VkDescriptorSetLayout app_set_layout(const struct set_layout_options *options);
VkPipelineLayout make_pipeline_layout(struct app *app, uint32_t count,
                                      const VkDescriptorSetLayout *sets);

/* Holds `descriptors` of each core type and of `extra_type`, which may be zero. Its sets can be
 * freed, and with WITH_INDEXING updated after they are bound. */
VkDescriptorPool make_descriptor_pool(struct app *app, uint32_t sets, uint32_t descriptors,
                                      VkDescriptorType extra_type);
/* `variable_count` is zero unless the layout has one. */
VkDescriptorSet allocate_set(struct app *app, VkDescriptorPool pool, VkDescriptorSetLayout layout,
                             uint32_t variable_count);

/* One descriptor. Images are in the GENERAL layout. */
struct descriptor_options {
    struct app *app;
    VkDescriptorSet set;
    uint32_t binding, element;
    VkDescriptorType type; /* zero: a storage buffer, or with `view` a combined image sampler */
    VkBuffer buffer;
    VkDeviceSize offset, range; /* range zero: VK_WHOLE_SIZE */
    VkImageView view;
    VkSampler sampler; /* null: a new one, if the type needs one */
    VkBufferView texels;
};

/* write_descriptor(app, set, .binding = 1, .buffer = buffer) */
#define write_descriptor(...) app_descriptor(&(struct descriptor_options){.app = __VA_ARGS__})
void app_descriptor(const struct descriptor_options *options);

/* These views are R8G8B8A8_UNORM, and the image's is 2D and shows the first layer of one mip. */
VkImageView make_view(struct app *app, VkImage image, uint32_t mip);
VkBufferView make_texel_view(struct app *app, VkBuffer buffer, VkDeviceSize offset,
                             VkDeviceSize range);
VkSampler make_sampler(struct app *app);

/* Pipelines */

/* With a new module, and the entry point "main". */
VkPipelineShaderStageCreateInfo make_stage(struct app *app, VkShaderStageFlagBits stage,
                                           struct code code);
VkPipeline make_compute_pipeline(struct app *app, VkPipelineLayout layout, struct code code);

/* With one set, and no push constants. */
VkShaderCreateInfoEXT shader_object_info(VkShaderStageFlagBits stage, struct code code,
                                         const VkDescriptorSetLayout *set_layout);

/* Draws points, for cmd_begin_drawing(). Stages with no code are left out. */
struct graphics_options {
    struct app *app;
    VkPipelineLayout layout;
    struct code vertex, mesh, fragment, control, evaluation, geometry;
    const VkPipelineVertexInputStateCreateInfo *input; /* NULL: no attributes */
    VkDynamicState dynamic;                            /* one state, or zero */
    bool discard, alpha_to_coverage;
    uint32_t side; /* not zero: triangles, for cmd_begin_painting() on a canvas of this side */
    const VkSpecializationInfo *specialization; /* of the fragment shader */
    VkPipelineCreateFlags flags;
    const void *chain;
};

/* make_graphics_pipeline(app, layout, .vertex = CODE(a_vert), .fragment = CODE(b_frag)) */
#define make_graphics_pipeline(...) app_graphics(&(struct graphics_options){.app = __VA_ARGS__})
VkPipeline app_graphics(const struct graphics_options *options);

/* Dynamic rendering with no attachments. The test ends it with vkCmdEndRendering(). */
void cmd_begin_drawing(VkCommandBuffer commands);

/* A square R8G8B8A8_UNORM image and a depth buffer. */
struct canvas {
    uint32_t side;
    VkImage color, depth;
    VkImageView color_view, depth_view;
};

struct canvas make_canvas(struct app *app, uint32_t side);
/* Dynamic rendering that discards and clears both, in the GENERAL layout. */
void cmd_begin_painting(VkCommandBuffer commands, const struct canvas *canvas);
