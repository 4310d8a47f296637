#include "bench/jobs.h"

#include <string.h>

#include "bodies.comp.h"
#include "lit.frag.h"
#include "pulled.vert.h"
#include "skin.comp.h"
#include "sparse.comp.h"

enum {
    /* The scene: four layers of tiles, in no order of depth. */
    SIDE = 512,
    TILES = 16,
    OBJECTS = 4 * TILES * TILES,
    MESHES = 16,
    GRID = 4, /* squares along a mesh's side */
    VERTICES = (GRID + 1) * (GRID + 1),
    INDICES = 6 * GRID * GRID,
    PAGES = 16,
    TEXTURES = 16,
    LIGHTS = 4,
    GEOMETRY_PARTS = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
                     VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
    FRAGMENT_PARTS = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT |
                     VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT,
    /* The compute jobs. */
    ITEMS = 1 << 16,
    JOINTS = 128,
    STEPS = 16,
    GROUP = 64,
};

struct mapped {
    VkBuffer buffer;
    void *bytes;
};

static struct mapped make_mapped(struct app *app, VkDeviceSize size)
{
    VkDeviceMemory memory;
    struct mapped mapped = {.buffer = make_buffer(app, size, .memory_out = &memory)};
    assert_vk(vkMapMemory(app->device, memory, 0, VK_WHOLE_SIZE, 0, &mapped.bytes));
    memset(mapped.bytes, 0, size);
    return mapped;
}

static void make_output(struct job_state *state, size_t size)
{
    struct mapped output = make_mapped(state->app, size);
    state->output = output.buffer;
    state->output_address = address_of(state->app, output.buffer);
    state->results = output.bytes;
    state->result_size = size;
}

static void make_layout(struct job_state *state, VkDescriptorSetLayout set)
{
    VkPipelineLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,     NULL, 0, set != VK_NULL_HANDLE, &set, 1,
        &(VkPushConstantRange){VK_SHADER_STAGE_ALL, 0, 32}};
    assert_vk(vkCreatePipelineLayout(state->app->device, &info, NULL, &state->layout));
    own(state->app, PIPELINE_LAYOUT, state->layout);
}

/* A permutation of the numbers below a power of two, with one cycle. */
static uint32_t shuffled(uint32_t value, uint32_t count)
{
    return (value * 1664525 + 1013904223) % count;
}

/* The same code under another generator's number, so that no cache knows it. */
static struct code disguised(struct code code, uint32_t words[4096])
{
    static uint32_t disguises;
    assert_true(code.size <= 4096 * sizeof(*words));
    memcpy(words, code.words, code.size);
    words[2] += ++disguises;
    return (struct code){words, code.size};
}

/* The scene */

static void make_meshes(struct job_state *state)
{
    struct mapped pool = make_mapped(state->app, sizeof(float[MESHES][VERTICES][8]));
    float(*vertices)[8] = pool.bytes;
    for (uint32_t i = 0; i < MESHES * VERTICES; i++) {
        uint32_t x = i % (GRID + 1), y = i % VERTICES / (GRID + 1);
        memcpy(vertices[i], (float[8]){(float)x / GRID, (float)y / GRID, 0, 1, 0, 0, 1},
               sizeof(*vertices));
    }
    state->input = address_of(state->app, pool.buffer);

    struct mapped indices = make_mapped(state->app, sizeof(uint32_t[INDICES]));
    static const uint32_t corners[] = {0, 1, GRID + 1, 1, GRID + 2, GRID + 1};
    for (uint32_t i = 0; i < INDICES; i++)
        ((uint32_t *)indices.bytes)[i] = i / 6 + i / 6 / GRID + corners[i % 6];
    state->indices = indices.buffer;
}

static void bind_objects(struct job_state *state)
{
    struct mapped objects = make_mapped(state->app, sizeof(float[OBJECTS][16]));
    for (uint32_t i = 0; i < OBJECTS; i++) {
        float *matrix = (float *)objects.bytes + 16 * (size_t)i;
        matrix[0] = matrix[5] = 2.0f / TILES;
        matrix[12] = (float)(i % TILES) * matrix[0] - 1;
        matrix[13] =
            (float)(i / TILES % TILES) * matrix[0] - 1; // NOLINT(bugprone-integer-division)
        matrix[14] = (float)shuffled(i, OBJECTS) / OBJECTS;
        matrix[15] = 1;
    }
    write_descriptor(state->app, state->set, 0, .buffer = objects.buffer);

    struct mapped lights = make_mapped(state->app, sizeof(float[LIGHTS][8]));
    for (uint32_t i = 0; i < LIGHTS; i++)
        memcpy((float *)lights.bytes + 8 * (size_t)i,
               (float[8]){(float)i - 2, 1, 2, 0, 0.2f, 0.1f, 0.3f}, 32);
    write_descriptor(state->app, state->set, 3, .buffer = lights.buffer);
}

static void bind_materials(struct job_state *state)
{
    struct app *app = state->app;
    struct material {
        float tint[4];
        uint32_t albedo, bumps;
        float shine, padding;
    };
    for (uint32_t page = 0; page < PAGES; page++) {
        struct mapped materials = make_mapped(app, sizeof(struct material[OBJECTS / PAGES]));
        for (uint32_t i = 0; i < OBJECTS / PAGES; i++)
            ((struct material *)materials.bytes)[i] =
                (struct material){{1, 1, 1, 1}, (page + i) % TEXTURES, i % TEXTURES, .shine = 8};
        write_descriptor(app, state->set, 1, page, .buffer = materials.buffer);
    }
    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    for (uint32_t i = 0; i < TEXTURES; i++) {
        VkImage image = make_image(app, .width = 64, .height = 64);
        cmd_barrier(commands,
                    (struct barrier){.image = image, .new_layout = VK_IMAGE_LAYOUT_GENERAL});
        vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL,
                             &(VkClearColorValue){{(float)i / TEXTURES, 0.5f, 1, 1}}, 1,
                             &(VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1});
        write_descriptor(app, state->set, 2, i, .view = make_view(app, image, 0));
    }
    submit(app, commands);
    assert_vk(vkDeviceWaitIdle(app->device));
}

static void prepare_scene(struct job_state *state)
{
    struct app *app = state->app;
    const VkDescriptorType storage = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    VkDescriptorSetLayout set =
        make_set_layout(app, {{storage, 1, 0},
                              {storage, PAGES, 0},
                              {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, TEXTURES, 0},
                              {storage, 1, 0}});
    make_layout(state, set);
    state->set = allocate_set(app, make_descriptor_pool(app, 1, PAGES + 2, 0), set, 0);
    state->canvas = make_canvas(app, SIDE);
    make_output(state, sizeof(uint32_t[SIDE][SIDE]));
    make_meshes(state);
    bind_objects(state);
    bind_materials(state);
}

/* A library if only some parts are given. */
static VkPipeline compile_parts(struct job_state *state, VkFlags parts)
{
    uint32_t vertex[4096], fragment[4096];
    VkSpecializationInfo bindless = {1, &(VkSpecializationMapEntry){0, 0, sizeof(VkBool32)},
                                     sizeof(VkBool32),
                                     &(VkBool32){state->app->options.swiftshader}};
    VkGraphicsPipelineLibraryCreateInfoEXT library = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, .flags = parts};
    struct graphics_options options = {state->app, state->layout, .side = SIDE};
    if (parts & GEOMETRY_PARTS)
        options.vertex = disguised(CODE(pulled_vert), vertex);
    if (parts & FRAGMENT_PARTS) {
        options.fragment = disguised(CODE(lit_frag), fragment);
        options.specialization = &bindless;
    }
    if (parts != (GEOMETRY_PARTS | FRAGMENT_PARTS)) {
        options.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
        options.chain = &library;
    }
    return app_graphics(&options);
}

static VkPipeline compile_scene(struct job_state *state)
{
    return compile_parts(state, GEOMETRY_PARTS | FRAGMENT_PARTS);
}

static VkPipeline compile_linked(struct job_state *state)
{
    VkPipeline libraries[2];
    libraries[0] = compile_parts(state, GEOMETRY_PARTS);
    libraries[1] = compile_parts(state, FRAGMENT_PARTS);
    VkPipelineLibraryCreateInfoKHR link = {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, NULL,
                                           COUNT_OF(libraries), libraries};
    return make_graphics_pipeline(state->app, state->layout, .side = SIDE, .chain = &link);
}

static void record_scene(struct job_state *state, double share)
{
    VkCommandBuffer commands = state->commands;
    cmd_begin_painting(commands, &state->canvas);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, state->pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, state->layout, 0, 1,
                            &state->set, 0, NULL);
    vkCmdBindIndexBuffer(commands, state->indices, 0, VK_INDEX_TYPE_UINT32);
    for (uint32_t i = 0; i < MAX(1, OBJECTS * share); i++) {
        struct {
            VkDeviceAddress mesh;
            uint32_t object, lights;
        } draw = {state->input + i % MESHES * sizeof(float[VERTICES][8]), i, LIGHTS};
        vkCmdPushConstants(commands, state->layout, VK_SHADER_STAGE_ALL, 0, sizeof(draw), &draw);
        vkCmdDrawIndexed(commands, INDICES, 1, 0, 0, 0);
    }
    vkCmdEndRendering(commands);
    cmd_barrier(commands, (struct barrier){.image = state->canvas.color});
    vkCmdCopyImageToBuffer(
        commands, state->canvas.color, VK_IMAGE_LAYOUT_GENERAL, state->output, 1,
        &(VkBufferImageCopy){.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                             .imageExtent = {SIDE, SIDE, 1}});
}

/* The first layer alone, so that nothing is hidden. */
static void record_tiles(struct job_state *state, double share)
{
    record_scene(state, share * TILES * TILES / OBJECTS);
}

/* The compute jobs */

static void prepare_skin(struct job_state *state)
{
    struct vertex {
        float position[4], normal[4], weights[4];
        uint32_t joints[4];
    };
    struct mapped mesh = make_mapped(state->app, sizeof(struct vertex[ITEMS]));
    struct mapped joints = make_mapped(state->app, sizeof(float[JOINTS][16]));
    for (uint32_t i = 0; i < ITEMS; i++)
        ((struct vertex *)mesh.bytes)[i] = (struct vertex){
            {(float)(i % 61), (float)(i % 67), 0, 1},
            {0, 0, 1, 0},
            {0.4f, 0.3f, 0.2f, 0.1f},
            {i / 256 % JOINTS, (i / 256 + 1) % JOINTS, i % JOINTS, shuffled(i, JOINTS)}};
    for (uint32_t i = 0; i < JOINTS * 16; i++)
        ((float *)joints.bytes)[i] = (float)(i % 13);
    state->input = address_of(state->app, mesh.buffer);
    state->second_input = address_of(state->app, joints.buffer);
    make_output(state, sizeof(float[ITEMS][8]));
    make_layout(state, VK_NULL_HANDLE);
}

static void prepare_bodies(struct job_state *state)
{
    struct body {
        float place[4];
        VkDeviceAddress next, padding;
    };
    struct mapped bodies = make_mapped(state->app, sizeof(struct body[ITEMS]));
    state->input = address_of(state->app, bodies.buffer);
    for (uint32_t i = 0; i < ITEMS; i++)
        ((struct body *)bodies.bytes)[i] =
            (struct body){{(float)(i % 61), (float)(i % 67), (float)(i % 71), 1},
                          .next = state->input + shuffled(i, ITEMS) * sizeof(struct body)};
    make_output(state, sizeof(float[ITEMS][4]));
    make_layout(state, VK_NULL_HANDLE);
}

static void prepare_sparse(struct job_state *state)
{
    struct entry {
        uint32_t column;
        float value;
    };
    struct mapped entries = make_mapped(state->app, sizeof(struct entry[ITEMS][STEPS]));
    struct mapped factor = make_mapped(state->app, sizeof(float[ITEMS]));
    for (uint32_t i = 0; i < ITEMS * STEPS; i++) {
        ((struct entry *)entries.bytes)[i] = (struct entry){shuffled(i, ITEMS), (float)(i % 7)};
        ((float *)factor.bytes)[i % ITEMS] = (float)(i % 5);
    }
    state->input = address_of(state->app, entries.buffer);
    state->second_input = address_of(state->app, factor.buffer);
    make_output(state, sizeof(float[ITEMS]));
    make_layout(state, VK_NULL_HANDLE);
}

static VkPipeline compile_skin(struct job_state *state)
{
    return make_compute_pipeline(state->app, state->layout,
                                 disguised(CODE(skin_comp), (uint32_t[4096]){0}));
}

static VkPipeline compile_bodies(struct job_state *state)
{
    return make_compute_pipeline(state->app, state->layout,
                                 disguised(CODE(bodies_comp), (uint32_t[4096]){0}));
}

static VkPipeline compile_sparse(struct job_state *state)
{
    return make_compute_pipeline(state->app, state->layout,
                                 disguised(CODE(sparse_comp), (uint32_t[4096]){0}));
}

static void record_dispatch(struct job_state *state, double share)
{
    const uint64_t values[] = {state->input, state->output_address, STEPS, state->second_input};
    vkCmdBindPipeline(state->commands, VK_PIPELINE_BIND_POINT_COMPUTE, state->pipeline);
    vkCmdPushConstants(state->commands, state->layout, VK_SHADER_STAGE_ALL, 0, sizeof(values),
                       values);
    vkCmdDispatch(state->commands, (uint32_t)MAX(1, share * ITEMS / GROUP), 1, 1);
}

const struct job jobs[JOB_COUNT] = {
    {"scene", prepare_scene, compile_scene, record_scene},
    {"tiles", prepare_scene, compile_scene, record_tiles},
    {"linked", prepare_scene, compile_linked, record_tiles},
    {"skin", prepare_skin, compile_skin, record_dispatch},
    {"bodies", prepare_bodies, compile_bodies, record_dispatch},
    {"sparse", prepare_sparse, compile_sparse, record_dispatch},
};

struct job_state job_begin(struct app *app, const struct job *job)
{
    struct job_state state = {app, .commands = begin_commands(app, GRAPHICS)};
    job->prepare(&state);
    end_commands(app, state.commands);
    return state;
}

void job_run(struct job_state *state, const struct job *job, double share)
{
    restart_commands(state->app, state->commands);
    job->record(state, share);
    submit(state->app, state->commands);
    assert_vk(vkQueueWaitIdle(state->app->queues[GRAPHICS][0]));
}
