/* The program that most tests of shaders and draws share. The compute family writes a resource and
 * signals; the graphics family waits and runs `commands`.
 *
 * A PAIR_TEST runs twice. The faulty program has no transfer. The valid one has a release and an
 * acquire, must be silent, and must satisfy the Khronos layer too. A PLAIN_TEST runs once with no
 * transfer, for a resource that the commands do not read. */
#pragma once

#include "support/shading.h"

#define NOT_OWNED "VUID-vkQueueSubmit-pSubmits-02808"
#define POSSIBLE "HANDOFF-possible-undefined-read"

/* clang-format off */
#define PAIR_TEST(function)                                                                        \
    {#function " (faulty)", function, scene_faulty, app_teardown, NULL},                           \
    {#function " (valid)", function, scene_valid, app_teardown, NULL}
#define PLAIN_TEST(function) {#function, function, scene_plain, app_teardown, NULL}
/* clang-format on */
int scene_faulty(void **state);
int scene_valid(void **state);
int scene_plain(void **state);

enum scene_flag {
    /* Debian's Khronos layer cannot judge the program: it is too new, passes pointers that are to
     * be ignored, or breaks a rule on purpose. */
    NO_KHRONOS = 1 << 0,
    RAYS = 1 << 1,
    DESCRIPTOR_BUFFERS = 1 << 2,
    VENDOR_MESHES = 1 << 3,
    ON_LAVAPIPE = 1 << 4, /* with emulated families, and no extensions */
};

/* The shaders in this folder. Where one has two buffers, it uses binding 1 and not binding 0. */
/* clang-format off */
#define SCENE_SHADERS(X)                                                                           \
    X(attributes_vert) X(capture_vert) X(element_comp) X(in_place_comp) X(indexed_comp)            \
    X(kinds_comp) X(optional_comp) X(paint_comp) X(point_vert) X(pointer_comp) X(read_comp)        \
    X(read_frag) X(read_mesh) X(read_rgen) X(read_rmiss) X(sample_frag) X(second_set_comp)         \
    X(update_comp) X(write_comp)
/* clang-format on */

#define DECLARE_SHADER(name) struct code name;
extern const struct shaders {
    SCENE_SHADERS(DECLARE_SHADER)
} shaders;

struct scene {
    struct app *app;
    VkCommandBuffer producer, acquires, commands;
    VkDescriptorPool pool;
    /* From scene_layout(). */
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkDescriptorSet set;
};

/* With descriptor indexing, addresses and the extensions for drawing. */
struct scene *open_scene(void **state, unsigned flags);
/* Submits, expects `id` of a faulty program and silence of the others, and begins new commands. */
void finish(struct scene *scene, const char *id);

enum {
    BUFFER_SIZE = 1024
};

/* With every usage. Nothing has written it. */
VkBuffer local_buffer(struct scene *scene);
/* The compute family writes all of it, or only these bytes. */
VkBuffer foreign_buffer(struct scene *scene);
VkBuffer foreign_bytes(struct scene *scene, VkDeviceSize offset, VkDeviceSize size);
/* Two mips in the GENERAL layout. The compute family writes `foreign_mip`, if there is one, and the
 * graphics family has the rest. */
VkImage split_image(struct scene *scene, uint32_t foreign_mip);
/* In the valid program only: a release after what `producer` holds, and an acquire. */
void hand_over(struct scene *scene, struct barrier barrier);

/* Makes the scene's layouts and its set. */
#define scene_layout(scene, ...)                                                                   \
    scene_use_layout(scene, make_set_layout((scene)->app, __VA_ARGS__), 0)
void scene_use_layout(struct scene *scene, VkDescriptorSetLayout layout, uint32_t variable_count);
/* A layout of two storage buffers. */
VkDescriptorSetLayout two_buffer_layout(struct scene *scene,
                                        VkDescriptorSetLayoutCreateFlags flags);
/* That layout as the scene's, with `used` at binding 1 of the set and a local buffer at 0. */
void use_buffer(struct scene *scene, VkBuffer used);

/* Both bind the scene's set too, if it has one. */
void bind_scene(struct scene *scene, VkPipelineBindPoint point, VkPipeline pipeline);
void dispatch(struct scene *scene, struct code code);
/* Binds the pipeline, unless it is null, and begins rendering, which finish() ends. */
void begin_drawing(struct scene *scene, VkPipeline pipeline);
