/* A pipeline's rewritten twin is created when it is first bound. By then these programs have
 * destroyed or overwritten all that they made it from, which the Khronos layer below would notice.
 */
#include <string.h>

#include "layer/observe/rig.h"

#include "point.frag.h"
#include "point.vert.h"
#include "shifted.comp.h"

/* For what the driver must not look at. */
#define WILD ((void *)(uintptr_t)8)

static VkDescriptorSetLayout make_sampling_layout(struct app *app, VkSampler sampler)
{
    VkDescriptorSetLayoutBinding binding = {0, VK_DESCRIPTOR_TYPE_SAMPLER, 1, VK_SHADER_STAGE_ALL,
                                            &sampler};
    VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            .bindingCount = 1, .pBindings = &binding};
    VkDescriptorSetLayout layout;
    assert_vk(vkCreateDescriptorSetLayout(app->device, &info, NULL, &layout));
    own(app, DESCRIPTOR_SET_LAYOUT, layout);
    return layout;
}

static void a_derived_and_specialized_kernel(void **state)
{
    struct rig *rig = open_rig(state);
    struct app *app = rig->app;
    VkSampler sampler = make_sampler(app);
    VkDescriptorSetLayout sampling = make_sampling_layout(app, sampler);
    VkPipelineLayout layout = rig_layout(rig, 2, sampling);
    VkPipelineShaderStageCreateInfo stage =
        make_stage(app, VK_SHADER_STAGE_COMPUTE_BIT, CODE(shifted_comp));
    VkPipelineCreationFeedback feedback = {0};
    static struct kernel {
        char name[8];
        uint32_t shift;
        VkSpecializationMapEntry entry;
        VkSpecializationInfo values;
        VkPipelineCreationFeedbackCreateInfo asked;
        VkComputePipelineCreateInfo infos[2];
    } given;
    given = (struct kernel){
        "main",
        100,
        {7, 0, 4},
        {1, &given.entry, 4, &given.shift},
        {VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO,
         .pPipelineCreationFeedback = &feedback},
        {{VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, NULL,
          VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT, stage, layout, .basePipelineIndex = -1},
         {VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, &given.asked,
          VK_PIPELINE_CREATE_DERIVATIVE_BIT, stage, layout, .basePipelineIndex = 0}},
    };
    given.infos[1].stage.pName = given.name;
    given.infos[1].stage.pSpecializationInfo = &given.values;
    VkPipeline pipelines[2];
    assert_vk(
        vkCreateComputePipelines(app->device, VK_NULL_HANDLE, 2, given.infos, NULL, pipelines));
    own(app, PIPELINE, pipelines[1]);

    memset(&given, 0xdd, sizeof(given));
    feedback.duration = 12345;
    vkDestroyPipeline(app->device, pipelines[0], NULL);
    destroy(app, stage.module);
    destroy(app, layout);
    destroy(app, sampling);
    destroy(app, sampler);

    spoil(rig, SPOILED);
    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipelines[1],
             (struct values){.index = rig->faulty ? SPOILED - 100 : SPOILED});
    vkCmdDispatch(commands, 1, 1, 1);
    run(app, commands);
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
    assert_int_equal(feedback.duration, 12345);
    if (!rig->faulty)
        assert_int_equal(rig->results[0], POOL_FILL + 100);
    expect_summary(rig, "Observed 1 of 1 ");
}

static VkRenderPass make_empty_pass(struct app *app)
{
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, .subpassCount = 1,
                                   .pSubpasses = &(VkSubpassDescription){0}};
    VkRenderPass pass;
    assert_vk(vkCreateRenderPass(app->device, &info, NULL, &pass));
    own(app, RENDER_PASS, pass);
    return pass;
}

static void cmd_begin_empty_pass(struct app *app, VkCommandBuffer commands)
{
    VkFramebufferCreateInfo target = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                      .renderPass = make_empty_pass(app), .width = 16, .height = 16,
                                      .layers = 1};
    VkRenderPassBeginInfo begin = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, NULL,
                                   target.renderPass, .renderArea.extent = {16, 16}};
    assert_vk(vkCreateFramebuffer(app->device, &target, NULL, &begin.framebuffer));
    own(app, FRAMEBUFFER, begin.framebuffer);
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdSetViewport(commands, 0, 1, &(VkViewport){0, 0, 16, 16, 0, 1});
}

enum {
    INPUT = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT,
    GEOMETRY = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
    FRAGMENT = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT,
    OUTPUT = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT,
    WHOLE = INPUT | GEOMETRY | FRAGMENT | OUTPUT,
};

struct piece {
    VkFlags parts; /* those that it describes itself */
    VkPipelineCreateFlags flags;
    uint32_t library_count;
    VkPipeline libraries[4];
    bool discard;
};

/* With a dynamic viewport, and no attachment. */
static VkPipeline make_point_pipeline(struct rig *rig, struct piece piece)
{
    struct app *app = rig->app;
    static struct points {
        VkPipelineShaderStageCreateInfo stages[2];
        VkPipelineVertexInputStateCreateInfo input;
        VkPipelineInputAssemblyStateCreateInfo assembly;
        VkRect2D scissor;
        VkPipelineViewportStateCreateInfo view;
        VkPipelineRasterizationStateCreateInfo raster;
        VkSampleMask mask;
        VkPipelineMultisampleStateCreateInfo samples;
        VkDynamicState viewport;
        VkPipelineDynamicStateCreateInfo dynamic;
        VkPipeline libraries[4];
        VkPipelineLibraryCreateInfoKHR link;
        VkGraphicsPipelineLibraryCreateInfoEXT parts;
    } given;
    given = (struct points){
        {make_stage(app, VK_SHADER_STAGE_VERTEX_BIT, CODE(point_vert)),
         make_stage(app, VK_SHADER_STAGE_FRAGMENT_BIT, CODE(point_frag))},
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO},
        {.extent = {16, 16}},
        {VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL, 0, 1, WILD, 1,
         &given.scissor},
        {VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
         .rasterizerDiscardEnable = piece.discard, .lineWidth = 1},
        1,
        {VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
         .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT, .pSampleMask = &given.mask},
        VK_DYNAMIC_STATE_VIEWPORT,
        {VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, 1, &given.viewport},
        {piece.libraries[0], piece.libraries[1], piece.libraries[2], piece.libraries[3]},
        {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, piece.parts ? &given.parts : NULL,
         piece.library_count, given.libraries},
        {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, NULL, piece.parts},
    };
    /* The Khronos layer follows all of a library's pointers. */
    const void *unused = piece.parts == WHOLE ? WILD : NULL;
    VkFlags used = piece.discard ? INPUT | GEOMETRY : piece.parts;
    uint32_t stages = !!(used & GEOMETRY) + !!(used & FRAGMENT);
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = piece.parts == WHOLE ? NULL : &given.link,
        .flags = piece.flags,
        .stageCount = stages,
        .pStages = stages ? &given.stages[!(used & GEOMETRY)] : NULL,
        .pVertexInputState = used & INPUT ? &given.input : unused,
        .pInputAssemblyState = used & INPUT ? &given.assembly : unused,
        .pTessellationState = unused,
        .pViewportState = used & GEOMETRY && !piece.discard ? &given.view : unused,
        .pRasterizationState = used & GEOMETRY ? &given.raster : NULL,
        .pMultisampleState = used & (FRAGMENT | OUTPUT) ? &given.samples : unused,
        .pDepthStencilState = unused,
        .pColorBlendState = unused,
        .pDynamicState = used & GEOMETRY ? &given.dynamic : NULL,
        .layout = rig_layout(rig, 1, VK_NULL_HANDLE),
        .renderPass = make_empty_pass(app),
    };
    VkPipeline pipeline;
    assert_vk(vkCreateGraphicsPipelines(app->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    own(app, PIPELINE, pipeline);
    destroy(app, given.stages[0].module);
    destroy(app, given.stages[1].module);
    destroy(app, info.layout);
    destroy(app, info.renderPass);
    memset(&given, 0xdd, sizeof(given));
    return pipeline;
}

/* The stage is a count for point.vert and point.frag. */
static void draw_point(struct rig *rig, VkPipeline pipeline, uint32_t stage)
{
    spoil(rig, SPOILED + stage);
    VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline,
             (struct values){rig->faulty ? SPOILED + stage : 1, .count = stage});
    cmd_begin_empty_pass(rig->app, commands);
    vkCmdDraw(commands, 1, 1, 0, 0);
    vkCmdEndRenderPass(commands);
    run(rig->app, commands);
    expect_verdict(rig, NOT_OWNER, stage == 1 ? "in the vertex shader" : "in the fragment shader");
}

static void a_draw_with_wild_pointers_to_unused_state(void **state)
{
    struct rig *rig = open_rig(state);
    draw_point(rig, make_point_pipeline(rig, (struct piece){.parts = WHOLE}), 5);
}

static void a_draw_that_is_not_rasterized(void **state)
{
    struct rig *rig = open_rig(state);
    draw_point(rig, make_point_pipeline(rig, (struct piece){WHOLE, .discard = true}), 1);
}

static VkPipeline make_library(struct rig *rig, struct piece piece)
{
    piece.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR |
                  VK_PIPELINE_CREATE_RETAIN_LINK_TIME_OPTIMIZATION_INFO_BIT_EXT;
    return make_point_pipeline(rig, piece);
}

static void two_pipelines_that_share_four_libraries(void **state)
{
    struct rig *rig = open_with_libraries(state);
    struct piece linked = {.library_count = 4};
    for (uint32_t i = 0; i < 4; i++)
        linked.libraries[i] = make_library(rig, (struct piece){.parts = 1u << i});
    VkPipeline quick = make_point_pipeline(rig, linked);
    linked.flags = VK_PIPELINE_CREATE_LINK_TIME_OPTIMIZATION_BIT_EXT;
    VkPipeline optimized = make_point_pipeline(rig, linked);
    draw_point(rig, quick, 1);
    destroy(rig->app, quick);
    draw_point(rig, optimized, 5);
    expect_summary(rig, "Observed 2 of 2 ");
}

/* With the geometry in a library, the pipeline is linked from the twins at once. */
static void a_pipeline_that_brings_some_parts_itself(void **state)
{
    struct rig *rig = open_with_libraries(state);
    const VkFlags halves[] = {INPUT | GEOMETRY, FRAGMENT | OUTPUT};
    for (size_t own = 0; own < 2; own++) {
        VkPipeline library = make_library(rig, (struct piece){.parts = halves[!own]});
        VkPipeline pipeline = make_point_pipeline(
            rig, (struct piece){halves[own], .library_count = 1, .libraries = {library}});
        draw_point(rig, pipeline, own ? 1 : 5);
    }
    expect_summary(rig, "Observed 2 of 2 ");
}

static void a_library_of_libraries(void **state)
{
    struct rig *rig = open_with_libraries(state);
    struct piece shaders = {.library_count = 2,
                            .libraries = {make_library(rig, (struct piece){.parts = GEOMETRY}),
                                          make_library(rig, (struct piece){.parts = FRAGMENT})}};
    struct piece linked = {.library_count = 3,
                           .libraries = {make_library(rig, (struct piece){.parts = INPUT}),
                                         make_library(rig, shaders),
                                         make_library(rig, (struct piece){.parts = OUTPUT})}};
    VkPipeline pipeline = make_point_pipeline(rig, linked);
    draw_point(rig, pipeline, 1);
    draw_point(rig, pipeline, 5);
    expect_summary(rig, "Observed 2 of 2 ");
}

/* The Khronos layer names the bound pipeline when a dispatch has no descriptor set. */
static void a_twin_has_the_name_of_its_pipeline(void **state)
{
    struct rig *rig = open_rig(state);
    VkPipeline pipeline = make_compute_pipeline(rig->app, rig->layout, CODE(shifted_comp));
    static const char *const names[] = {"given before the twin", "given after"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        set_name(rig->app, PIPELINE, pipeline, names[i]);
        VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
        cmd_push(rig, commands, (struct values){0});
        vkCmdDispatch(commands, 1, 1, 1);
        assert_says(expect_messages(rig->app, "VUID-vkCmdDispatch-None-08600"), names[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH(a_derived_and_specialized_kernel),
        ON_BOTH(a_draw_with_wild_pointers_to_unused_state),
        ON_BOTH(a_draw_that_is_not_rasterized),
        ON_BOTH(two_pipelines_that_share_four_libraries),
        ON_BOTH(a_pipeline_that_brings_some_parts_itself),
        ON_BOTH(a_library_of_libraries),
        cmocka_unit_test_prestate_setup_teardown(a_twin_has_the_name_of_its_pipeline, NULL,
                                                 rig_teardown, (void *)&variants[1][0]),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
