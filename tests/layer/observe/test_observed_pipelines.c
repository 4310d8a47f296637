/* What a driver is given for the kinds of shader that neither real driver has. The test driver runs
 * nothing, so these commands keep their static verdicts. */
#include "layer/observe/rig.h"

#include <string.h>

#include "point.frag.h"
#include "point.vert.h"
#include "pointer.comp.h"
#include "word.comp.h"
#include "word.rgen.h"

enum {
    /* The test driver has 256 bytes of push constants. */
    TAIL = 240
};

static VkDescriptorSetLayout set_layout;

static struct app *open_observed(void **state, const char *extension, const char *another)
{
    struct app *app = open_app(state, .features = WITH_ADDRESSES | WITH_MAINTENANCE5,
                               .extensions = {extension, another},
                               .settings = {"observe_shaders=true", "summary=true", log_setting()});
    const struct binding storage = {.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
    set_layout = make_set_layout(app, {storage, storage});
    return app;
}

static VkPipeline compute_pipeline(struct app *app, VkFlags64 flags, const void *stage_chain)
{
    VkPipelineCreateFlags2CreateInfoKHR wider = {
        VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR, NULL, flags};
    VkComputePipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, &wider,
        .stage = make_stage(app, VK_SHADER_STAGE_COMPUTE_BIT, CODE(pointer_comp))};
    info.stage.pNext = stage_chain;
    if (!(flags & VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT))
        info.layout = make_pipeline_layout(app, 1, &set_layout);
    VkPipeline pipeline;
    assert_vk(vkCreateComputePipelines(app->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    own(app, PIPELINE, pipeline);
    return pipeline;
}

static uint64_t bound_for(struct app *app, VkPipelineBindPoint point, VkPipeline pipeline)
{
    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    vkCmdBindPipeline(commands, point, pipeline);
    return driver_last_pipeline(commands);
}

static bool is_rewritten(struct app *app, VkPipeline pipeline)
{
    return driver_code_size(bound_for(app, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline)) >
           sizeof(pointer_comp);
}

static struct driver_push push_of_dispatch(struct app *app, VkPipeline pipeline)
{
    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdDispatch(commands, 1, 1, 1);
    return driver_last_push(commands);
}

static const VkBaseInStructure unknown = {.sType = (VkStructureType)1000999000};

/* The size of the code that the driver is given to bind. */
static size_t cmd_bind_shader(struct app *app, VkCommandBuffer commands,
                              VkShaderStageFlagBits stage, VkShaderEXT shader)
{
    PROC(app, vkCmdBindShadersEXT)(commands, 1, &stage, &shader);
    return driver_code_size(driver_last_pipeline(commands));
}

/* With an unknown structure, that is at once. */
static void a_shader_object_is_rewritten_but_its_binary_is_not(void **state)
{
    struct app *app = open_observed(state, "VK_EXT_shader_object", NULL);
    for (int at_once = 1; at_once >= 0; at_once--) {
        uint32_t code[COUNT_OF(word_comp)];
        memcpy(code, word_comp, sizeof(code));
        VkShaderCreateInfoEXT info =
            shader_object_info(VK_SHADER_STAGE_COMPUTE_BIT, CODE(code), &set_layout);
        info.pNext = at_once ? &unknown : NULL;
        VkShaderEXT shader;
        assert_vk(PROC(app, vkCreateShadersEXT)(app->device, 1, &info, NULL, &shader));
        assert_int_equal(driver_code_size((uint64_t)shader) > sizeof(code), at_once);
        memset(code, 0xdd, sizeof(code));
        set_name(app, SHADER_EXT, shader, "kernel");

        VkCommandBuffer commands = begin_commands(app, GRAPHICS);
        assert_true(cmd_bind_shader(app, commands, info.stage, shader) > sizeof(code));
        assert_int_equal(driver_name_length(driver_last_pipeline(commands)), strlen("kernel"));
        vkCmdDispatch(commands, 1, 1, 1);
        assert_int_equal(driver_last_push(commands).offset, TAIL);
        run(app, commands);
        size_t size;
        assert_vk(PROC(app, vkGetShaderBinaryDataEXT)(app->device, shader, &size, NULL));
        assert_int_equal(size, sizeof(code));
        PROC(app, vkDestroyShaderEXT)(app->device, shader, NULL);
    }
}

/* After the first bind the driver would refuse to create anything more. */
static void only_linked_shader_objects_get_their_twins_together(void **state)
{
    struct app *app = open_observed(state, "VK_EXT_shader_object", NULL);
    VkShaderCreateInfoEXT infos[] = {
        shader_object_info(VK_SHADER_STAGE_VERTEX_BIT, CODE(point_vert), &set_layout),
        shader_object_info(VK_SHADER_STAGE_FRAGMENT_BIT, CODE(point_frag), &set_layout)};
    for (int linked = 0; linked < 2; linked++) {
        infos[0].flags = infos[1].flags = linked ? VK_SHADER_CREATE_LINK_STAGE_BIT_EXT : 0;
        VkShaderEXT shaders[2];
        assert_vk(PROC(app, vkCreateShadersEXT)(app->device, 2, infos, NULL, shaders));
        VkCommandBuffer commands = begin_commands(app, GRAPHICS);
        assert_true(cmd_bind_shader(app, commands, infos[0].stage, shaders[0]) >
                    sizeof(point_vert));
        driver_return_next("vkCreateShadersEXT", VK_ERROR_UNKNOWN);
        size_t size = cmd_bind_shader(app, commands, infos[1].stage, shaders[1]);
        assert_int_equal(size > sizeof(point_frag), linked);
        for (size_t i = 0; i < 2; i++)
            PROC(app, vkDestroyShaderEXT)(app->device, shaders[i], NULL);
    }
}

static void a_ray_pipeline_is_rewritten_at_once(void **state)
{
    struct app *app =
        open_observed(state, "VK_KHR_ray_tracing_pipeline", "VK_KHR_deferred_host_operations");
    VkPipelineShaderStageCreateInfo stage =
        make_stage(app, VK_SHADER_STAGE_RAYGEN_BIT_KHR, CODE(word_rgen));
    VkRayTracingPipelineCreateInfoKHR info = {
        VK_STRUCTURE_TYPE_RAY_TRACING_PIPELINE_CREATE_INFO_KHR, .stageCount = 1, .pStages = &stage,
        .layout = make_pipeline_layout(app, 1, &set_layout)};
    VkDeferredOperationKHR operation;
    VkPipeline pipeline;
    assert_vk(PROC(app, vkCreateDeferredOperationKHR)(app->device, NULL, &operation));
    assert_int_equal(PROC(app, vkCreateRayTracingPipelinesKHR)(
                         app->device, operation, VK_NULL_HANDLE, 1, &info, NULL, &pipeline),
                     VK_OPERATION_NOT_DEFERRED_KHR);
    own(app, PIPELINE, pipeline);
    PROC(app, vkDestroyDeferredOperationKHR)(app->device, operation, NULL);
    assert_true(driver_code_size((uint64_t)pipeline) > sizeof(word_rgen));

    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    VkStridedDeviceAddressRegionKHR none = {0};
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR, pipeline);
    PROC(app, vkCmdTraceRaysKHR)(commands, &none, &none, &none, &none, 1, 1, 1);
    assert_int_equal(driver_last_push(commands).offset, TAIL);
}

static void descriptor_buffers_leave_the_pointers_observed(void **state)
{
    struct app *app = open_observed(state, "VK_EXT_descriptor_buffer", NULL);
    set_layout =
        make_set_layout(app, .bindings[1] = {.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER},
                        .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT);
    VkPipeline pipeline = compute_pipeline(app, VK_PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT, NULL);
    assert_true(is_rewritten(app, pipeline));
    assert_int_equal(push_of_dispatch(app, pipeline).offset, TAIL);
}

static void descriptor_heaps_take_push_data_if_their_mappings_leave_room(void **state)
{
    struct app *app = open_observed(state, "VK_EXT_descriptor_heap", NULL);
    VkDescriptorSetAndBindingMappingEXT mapping = {
        .source = VK_DESCRIPTOR_MAPPING_SOURCE_PUSH_ADDRESS_EXT};
    VkShaderDescriptorSetAndBindingMappingInfoEXT mappings = {
        VK_STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT, NULL, 1, &mapping};
    for (uint32_t offset = TAIL - 8; offset <= TAIL; offset += 8) {
        mapping.sourceData.pushAddressOffset = offset;
        VkPipeline pipeline =
            compute_pipeline(app, VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT, &mappings);
        struct driver_push push = push_of_dispatch(app, pipeline);
        assert_int_equal(is_rewritten(app, pipeline), offset < TAIL);
        assert_int_equal(push.data, offset < TAIL);
        assert_int_equal(push.offset, offset < TAIL ? TAIL : 0);
    }
}

static void a_pipeline_gets_one_twin_when_it_is_first_bound(void **state)
{
    struct app *app = open_observed(state, NULL, NULL);
    VkPipeline pipeline = compute_pipeline(app, VK_PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR, NULL);
    assert_int_equal(driver_code_size((uint64_t)pipeline), sizeof(pointer_comp));
    assert_true(is_rewritten(app, pipeline));
    uint64_t twin = bound_for(app, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    assert_int_equal(bound_for(app, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline), twin);
}

static void with_an_unknown_structure_it_is_rewritten_at_once(void **state)
{
    struct app *app = open_observed(state, NULL, NULL);
    VkPipeline pipeline = compute_pipeline(app, 0, &unknown);
    assert_int_equal(bound_for(app, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline), (uint64_t)pipeline);
    assert_true(is_rewritten(app, pipeline));
    assert_false(is_rewritten(
        app, compute_pipeline(app, VK_PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR, &unknown)));
}

static void a_driver_that_refuses_the_rewritten_code_gets_the_original(void **state)
{
    struct app *app = open_observed(state, NULL, NULL);
    driver_return_next("vkCreateComputePipelines", VK_ERROR_UNKNOWN);
    assert_false(is_rewritten(app, compute_pipeline(app, 0, &unknown)));

    VkPipeline pipeline = compute_pipeline(app, 0, NULL);
    driver_return_next("vkCreateComputePipelines", VK_ERROR_UNKNOWN);
    assert_int_equal(bound_for(app, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline), (uint64_t)pipeline);
    assert_false(is_rewritten(app, pipeline));
    assert_true(is_rewritten(app, compute_pipeline(app, 0, NULL)));
}

/* The test driver hands out the handle that was destroyed last. */
static void a_layout_lasts_until_no_pipeline_waits_for_its_twin(void **state)
{
    struct app *app = open_observed(state, NULL, NULL);
    VkPipelineLayout layout = make_pipeline_layout(app, 1, &set_layout);
    VkPipeline bound = make_compute_pipeline(app, layout, CODE(pointer_comp));
    VkPipeline unused = make_compute_pipeline(app, layout, CODE(pointer_comp));
    destroy(app, layout);
    assert_true(is_rewritten(app, bound));
    assert_int_not_equal(make_fence(app), layout);
    destroy(app, unused);
    assert_int_equal(make_fence(app), unused);
    assert_int_equal(make_fence(app), layout);
}

/* The program must keep the library, but drivers forgive it. */
static void a_link_that_cannot_be_repeated_is_bound_as_it_is(void **state)
{
    struct app *app =
        open_observed(state, "VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library");
    VkPipelineLayout layout = make_pipeline_layout(app, 1, &set_layout);
    VkGraphicsPipelineLibraryCreateInfoEXT parts = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, .flags = 0xf};
    VkPipeline library = make_graphics_pipeline(app, layout, CODE(point_vert), .chain = &parts,
                                                .flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR);
    VkPipelineLibraryCreateInfoKHR link = {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, NULL,
                                           1, &library};
    VkPipeline linked[3];
    for (size_t i = 0; i < COUNT_OF(linked); i++)
        linked[i] = make_graphics_pipeline(app, layout, .chain = &link);
    assert_int_not_equal(bound_for(app, VK_PIPELINE_BIND_POINT_GRAPHICS, linked[0]), linked[0]);
    driver_return_next("vkCreateGraphicsPipelines", VK_ERROR_UNKNOWN);
    assert_int_equal(bound_for(app, VK_PIPELINE_BIND_POINT_GRAPHICS, linked[1]), linked[1]);

    VkPipelineShaderStageCreateInfo stage =
        make_stage(app, VK_SHADER_STAGE_VERTEX_BIT, CODE(point_vert));
    VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                         &parts,
                                         VK_PIPELINE_CREATE_LIBRARY_BIT_KHR,
                                         1,
                                         &stage,
                                         .layout = layout};
    destroy(app, library);
    VkPipeline another;
    assert_vk(vkCreateGraphicsPipelines(app->device, VK_NULL_HANDLE, 1, &info, NULL, &another));
    own(app, PIPELINE, another);
    assert_int_equal(another, library);
    assert_int_equal(bound_for(app, VK_PIPELINE_BIND_POINT_GRAPHICS, linked[2]), linked[2]);
}

static void notes_that_never_come_leave_the_static_verdict(void **state)
{
    struct app *app = open_observed(state, NULL, NULL);
    VkBuffer buffer = make_buffer(app);
    run(app, writing(app, is_faulty(state) ? TRANSFER : GRAPHICS, buffer, 0, VK_WHOLE_SIZE));
    VkPipelineLayout layout = make_pipeline_layout(app, 1, &set_layout);
    VkDescriptorSet set = allocate_set(app, make_descriptor_pool(app, 1, 2, 0), set_layout, 0);
    write_descriptor(app, set, .buffer = buffer);
    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      make_compute_pipeline(app, layout, CODE(word_comp)));
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
    VkFence fence = make_fence(app);
    submit(app, commands, .fence = fence);
    expect_silence(app);
    wait_fence(app, fence);
    expect_fault(app, NOT_OWNER, "bytes 0..255 is read");
    expect_summary(&(struct rig){.app = app}, "1 that had not been seen to finish in time.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        APP_TEST(a_shader_object_is_rewritten_but_its_binary_is_not),
        APP_TEST(only_linked_shader_objects_get_their_twins_together),
        APP_TEST(a_ray_pipeline_is_rewritten_at_once),
        APP_TEST(descriptor_buffers_leave_the_pointers_observed),
        APP_TEST(descriptor_heaps_take_push_data_if_their_mappings_leave_room),
        APP_TEST(a_pipeline_gets_one_twin_when_it_is_first_bound),
        APP_TEST(with_an_unknown_structure_it_is_rewritten_at_once),
        APP_TEST(a_layout_lasts_until_no_pipeline_waits_for_its_twin),
        APP_TEST(a_link_that_cannot_be_repeated_is_bound_as_it_is),
        APP_TEST(a_driver_that_refuses_the_rewritten_code_gets_the_original),
        TWIN_TEST(notes_that_never_come_leave_the_static_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, remove_log);
}
