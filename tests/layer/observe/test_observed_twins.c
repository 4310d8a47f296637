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

/* With a dynamic viewport, and no attachment. */
static VkPipeline make_point_pipeline(struct rig *rig, bool discard)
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
         .rasterizerDiscardEnable = discard, .lineWidth = 1},
        1,
        {VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
         .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT, .pSampleMask = &given.mask},
        VK_DYNAMIC_STATE_VIEWPORT,
        {VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, 1, &given.viewport},
    };
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = discard ? 1 : 2,
        .pStages = given.stages,
        .pVertexInputState = &given.input,
        .pInputAssemblyState = &given.assembly,
        .pTessellationState = WILD,
        .pViewportState = discard ? WILD : &given.view,
        .pRasterizationState = &given.raster,
        .pMultisampleState = discard ? WILD : &given.samples,
        .pDepthStencilState = WILD,
        .pColorBlendState = WILD,
        .pDynamicState = &given.dynamic,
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

static void draw_point(void **state, bool discard)
{
    struct rig *rig = open_rig(state);
    VkPipeline pipeline = make_point_pipeline(rig, discard);
    spoil(rig, SPOILED);
    VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline,
             (struct values){rig->faulty ? SPOILED : 1, .count = discard ? 1 : 5});
    cmd_begin_empty_pass(rig->app, commands);
    vkCmdDraw(commands, 1, 1, 0, 0);
    vkCmdEndRenderPass(commands);
    run(rig->app, commands);
    expect_verdict(rig, NOT_OWNER, discard ? "in the vertex shader" : "in the fragment shader");
}

static void a_draw_with_wild_pointers_to_unused_state(void **state)
{
    draw_point(state, false);
}

static void a_draw_that_is_not_rasterized(void **state)
{
    draw_point(state, true);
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
        cmocka_unit_test_prestate_setup_teardown(a_twin_has_the_name_of_its_pipeline, NULL,
                                                 rig_teardown, (void *)&variants[1][0]),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
