/* Draws, and commands whose counts are on the device. */
#include "layer/observe/rig.h"

#include "cover.vert.h"
#include "fetch.vert.h"
#include "point.frag.h"
#include "point.geom.h"
#include "point.tesc.h"
#include "point.tese.h"
#include "point.vert.h"
#include "textures.frag.h"
#include "veil.frag.h"
#include "word.comp.h"

static VkPipeline point_pipeline(struct rig *rig)
{
    return make_graphics_pipeline(rig->app, rig->layout, CODE(point_vert),
                                  .fragment = CODE(point_frag));
}

static void draw_point(struct rig *rig, VkPipeline pipeline, struct values values)
{
    VkCommandBuffer commands = drawing(rig, pipeline, values);
    vkCmdDraw(commands, 1, 1, 0, 0);
    run_drawing(rig, commands);
}

static void sample_the_table(void **state, uint32_t way)
{
    struct rig *rig = open_rig(state);
    struct app *app = rig->app;
    VkPipeline pipeline =
        make_graphics_pipeline(app, rig->layout, CODE(point_vert), .fragment = CODE(textures_frag));
    VkCommandBuffer commands =
        drawing(rig, pipeline, (struct values){rig->faulty ? 9 : 8, .count = way});
    vkCmdDraw(commands, 1, 1, 0, 0);
    write_descriptor(app, rig->set, BINDING_TEXTURES, 8,
                     .view = make_view(app, rig_image(rig, GRAPHICS), 0));
    write_descriptor(app, rig->set, BINDING_TEXTURES, 9,
                     .view = make_view(app, rig_image(rig, TRANSFER), 0));
    run_drawing(rig, commands);
    expect_verdict(rig, NOT_OWNER, "textures[9] (set 0, binding 2) in the fragment shader");
}

static void a_texture_of_a_table_that_is_updated_after_binding(void **state)
{
    sample_the_table(state, 0);
}

static void a_texture_that_is_handed_to_a_function(void **state)
{
    sample_the_table(state, 9);
}

static void each_draw_of_a_render_pass_has_its_own_notes(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    VkCommandBuffer commands = drawing(rig, point_pipeline(rig), (struct values){0});
    for (uint32_t i = 0; i < 200; i++) {
        cmd_begin_label(rig->app, commands, i == 100 ? "the one" : "another");
        cmd_push(rig, commands, (struct values){i == 100 && rig->faulty ? SPOILED : i, .count = 5});
        vkCmdDraw(commands, 1, 1, 0, 0);
        cmd_end_label(rig->app, commands);
    }
    run_drawing(rig, commands);
    expect_verdict(rig, NOT_OWNER, "the one");
    expect_summary(rig, "Observed 200 of 200 ");
}

static void every_stage(void **state)
{
    static const char *const stages[] = {"vertex", "tessellation control",
                                         "tessellation evaluation", "geometry",
                                         "in the fragment shader"};
    struct rig *rig = open_rig(state);
    VkPipeline pipeline = make_graphics_pipeline(
        rig->app, rig->layout, CODE(point_vert), .fragment = CODE(point_frag),
        .control = CODE(point_tesc), .evaluation = CODE(point_tese), .geometry = CODE(point_geom));
    for (uint32_t i = 0; i < COUNT_OF(stages); i++) {
        spoil(rig, SPOILED + 2 * i);
        draw_point(rig, pipeline, (struct values){SPOILED + 2 * i + !rig->faulty, .count = i + 1});
        expect_verdict(rig, NOT_OWNER, stages[i]);
    }
}

static VkPipeline library(struct rig *rig, VkFlags parts, struct code vertex, struct code fragment)
{
    VkGraphicsPipelineLibraryCreateInfoEXT info = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, .flags = parts};
    return make_graphics_pipeline(rig->app, rig->layout, vertex, .fragment = fragment,
                                  .flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR, .chain = &info);
}

static void a_pipeline_that_is_linked_from_libraries(void **state)
{
    struct rig *rig = open_with_libraries(state);
    const struct code none = {0};
    VkPipeline parts[] = {
        library(rig, VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT, none, none),
        library(rig, VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
                CODE(point_vert), none),
        library(rig, VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT, none, CODE(point_frag)),
        library(rig, VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT, none, none)};
    VkPipelineLibraryCreateInfoKHR link = {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, NULL,
                                           COUNT_OF(parts), parts};
    VkPipeline pipeline = make_graphics_pipeline(rig->app, rig->layout, .chain = &link);
    for (uint32_t stage = 1; stage <= 5; stage += 4) {
        spoil(rig, SPOILED + stage);
        draw_point(rig, pipeline,
                   (struct values){rig->faulty ? SPOILED + stage : 1, .count = stage});
        expect_verdict(rig, NOT_OWNER,
                       stage == 1 ? "in the vertex shader" : "in the fragment shader");
    }
}

static VkCommandBuffer fetching(struct rig *rig, VkVertexInputRate rate)
{
    VkPipelineVertexInputStateCreateInfo input = {
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        NULL,
        0,
        1,
        &(VkVertexInputBindingDescription){0, 16, rate},
        1,
        &(VkVertexInputAttributeDescription){0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 0}};
    VkCommandBuffer commands = drawing(
        rig, make_graphics_pipeline(rig->app, rig->layout, CODE(fetch_vert), .input = &input),
        (struct values){0});
    vkCmdBindVertexBuffers(commands, 0, 1, &rig->pool, &(VkDeviceSize){64});
    return commands;
}

static void the_vertices_that_the_indices_name(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    const uint16_t indices[] = {49, 51, 0, 49, rig->faulty ? 50 : 52, 50};
    VkCommandBuffer commands = fetching(rig, VK_VERTEX_INPUT_RATE_VERTEX);
    vkCmdBindIndexBuffer(commands, rig_buffer(rig, indices, sizeof(indices), 0), 0,
                         VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, 5, 1, 0, 10, 0);
    run_drawing(rig, commands);
    expect_verdict(rig, NOT_OWNER, "vertex buffer binding 0");
}

static void draw_indirectly(void **state, VkVertexInputRate rate, VkDrawIndirectCommand valid,
                            VkDrawIndirectCommand faulty)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    VkCommandBuffer commands = fetching(rig, rate);
    vkCmdDrawIndirect(commands, rig_buffer(rig, rig->faulty ? &faulty : &valid, sizeof(valid), 0),
                      0, 1, 0);
    run_drawing(rig, commands);
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
}

static void the_vertices_of_an_indirect_draw(void **state)
{
    draw_indirectly(state, VK_VERTEX_INPUT_RATE_VERTEX, (VkDrawIndirectCommand){5, 1, 55, 0},
                    (VkDrawIndirectCommand){6, 1, 55, 0});
}

static void the_instances_of_an_indirect_draw(void **state)
{
    draw_indirectly(state, VK_VERTEX_INPUT_RATE_INSTANCE, (VkDrawIndirectCommand){1, 5, 0, 55},
                    (VkDrawIndirectCommand){1, 6, 0, 55});
}

static void the_indices_of_an_indirect_draw_that_may_be_empty(void **state)
{
    struct rig *rig = open_rig(state);
    VkBuffer indices = make_buffer(rig->app);
    run(rig->app, writing(rig->app, TRANSFER, indices, 0, VK_WHOLE_SIZE));
    VkDrawIndexedIndirectCommand draw = {3, .instanceCount = rig->faulty};
    VkCommandBuffer commands = drawing(rig, point_pipeline(rig), (struct values){0});
    vkCmdBindIndexBuffer(commands, indices, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexedIndirect(commands, rig_buffer(rig, &draw, sizeof(draw), 0), 0, 1, 0);
    run_drawing(rig, commands);
    expect_verdict(rig, NOT_OWNER, "bytes 0..255 is read");
}

static void a_draw_count_of_zero(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    const uint32_t words[] = {1, 1, 0, 0, rig->faulty};
    VkBuffer draws = rig_buffer(rig, words, sizeof(words), 0);
    VkCommandBuffer commands =
        drawing(rig, point_pipeline(rig), (struct values){SPOILED, .count = 1});
    vkCmdDrawIndirectCount(commands, draws, 0, draws, 16, 1, 16);
    run_drawing(rig, commands);
    expect_verdict(rig, NOT_OWNER, "vkCmdDrawIndirectCount");
}

static void a_dispatch_of_no_groups(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    VkDispatchIndirectCommand groups = {1, 1, rig->faulty};
    VkCommandBuffer commands =
        computing(rig, GRAPHICS, CODE(word_comp), (struct values){.index = SPOILED});
    vkCmdDispatchIndirect(commands, rig_buffer(rig, &groups, sizeof(groups), 0), 0);
    run(rig->app, commands);
    expect_verdict(rig, NOT_OWNER, "vkCmdDispatchIndirect");
}

static void a_conditional_draw(void **state)
{
    VkPhysicalDeviceConditionalRenderingFeaturesEXT feature = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CONDITIONAL_RENDERING_FEATURES_EXT,
        .conditionalRendering = VK_TRUE};
    struct rig *rig = open_rig(state, {"VK_EXT_conditional_rendering"}, &feature);
    spoil(rig, SPOILED);
    VkConditionalRenderingBeginInfoEXT condition = {
        VK_STRUCTURE_TYPE_CONDITIONAL_RENDERING_BEGIN_INFO_EXT,
        .buffer = rig_buffer(rig, &(uint32_t){rig->faulty}, 4,
                             VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT)};
    VkCommandBuffer commands = drawing(rig, point_pipeline(rig), (struct values){0});
    vkCmdBindIndexBuffer(commands, rig->pool, 0, VK_INDEX_TYPE_UINT32);
    PROC(rig->app, vkCmdBeginConditionalRenderingEXT)(commands, &condition);
    vkCmdDrawIndexed(commands, 3, 1, SPOILED - 1, 0, 0);
    PROC(rig->app, vkCmdEndConditionalRenderingEXT)(commands);
    run_drawing(rig, commands);
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
}

/* A triangle over the whole canvas. */
struct cover {
    uint32_t depth;
    struct values values;
    uint32_t samples; /* that are to pass */
};

static void draw_covers(struct rig *rig, struct code fragment, bool alpha_to_coverage,
                        const struct cover *covers, uint32_t count)
{
    struct app *app = rig->app;
    VkQueryPool queries;
    VkQueryPoolCreateInfo info = {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                  .queryType = VK_QUERY_TYPE_OCCLUSION, .queryCount = count};
    assert_vk(vkCreateQueryPool(app->device, &info, NULL, &queries));
    own(app, QUERY_POOL, queries);
    vkResetQueryPool(app->device, queries, 0, count);
    struct canvas canvas = make_canvas(app, 16);
    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
             make_graphics_pipeline(app, rig->layout, CODE(cover_vert), .fragment = fragment,
                                    .side = 16, .alpha_to_coverage = alpha_to_coverage),
             (struct values){0});
    cmd_begin_painting(commands, &canvas);
    for (uint32_t i = 0; i < count; i++) {
        cmd_push(rig, commands, covers[i].values);
        vkCmdBeginQuery(commands, queries, i, VK_QUERY_CONTROL_PRECISE_BIT);
        vkCmdDraw(commands, 3, 1, 0, covers[i].depth);
        vkCmdEndQuery(commands, queries, i);
    }
    run_drawing(rig, commands);
    for (uint32_t i = 0, passed; i < count; i++) {
        assert_vk(vkGetQueryPoolResults(app->device, queries, i, 1, sizeof(passed), &passed, 4,
                                        VK_QUERY_RESULT_WAIT_BIT));
        assert_int_equal(passed, covers[i].samples);
    }
}

/* The first triangle hides the second. The third, which discards its fragments, hides nothing. */
static void depth_tests_and_occlusion_queries_count_the_same(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    const struct cover covers[] = {{5, .samples = 256},
                                   {6, .samples = 0},
                                   {1, {rig->faulty ? SPOILED : 0, .count = 5}, 0},
                                   {4, .samples = 256}};
    draw_covers(rig, CODE(point_frag), false, covers, COUNT_OF(covers));
    expect_verdict(rig, NOT_OWNER, "in the fragment shader");
}

static void a_fragment_that_is_hidden_reads_nothing(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    const struct cover covers[] = {
        {5, .samples = 256}, {rig->faulty ? 4 : 6, {.index = SPOILED}, rig->faulty ? 256 : 0}};
    draw_covers(rig, CODE(veil_frag), false, covers, COUNT_OF(covers));
    expect_verdict(rig, NOT_OWNER, "in the fragment shader");
}

static void a_fragment_that_its_alpha_removes_hides_nothing(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    const struct cover covers[] = {{1, {.index = rig->faulty ? SPOILED : 0}, 0},
                                   {4, {.count = 1}, 256}};
    draw_covers(rig, CODE(veil_frag), true, covers, COUNT_OF(covers));
    expect_verdict(rig, NOT_OWNER, "in the fragment shader");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_SWIFTSHADER(a_texture_of_a_table_that_is_updated_after_binding),
        ON_SWIFTSHADER(a_texture_that_is_handed_to_a_function),
        ON_BOTH(each_draw_of_a_render_pass_has_its_own_notes),
        ON_LAVAPIPE(every_stage),
        ON_BOTH(a_pipeline_that_is_linked_from_libraries),
        ON_BOTH(the_vertices_that_the_indices_name),
        ON_BOTH(the_vertices_of_an_indirect_draw),
        ON_BOTH(the_instances_of_an_indirect_draw),
        ON_BOTH(the_indices_of_an_indirect_draw_that_may_be_empty),
        ON_LAVAPIPE(a_draw_count_of_zero),
        ON_BOTH(a_dispatch_of_no_groups),
        ON_LAVAPIPE(a_conditional_draw),
        ON_BOTH(depth_tests_and_occlusion_queries_count_the_same),
        ON_BOTH(a_fragment_that_is_hidden_reads_nothing),
        ON_BOTH(a_fragment_that_its_alpha_removes_hides_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
