/* The ways to make and bind shaders, and what happens when the layer cannot see into them. */
#include "layer/shading/scene.h"

#define AT_COMPUTE VK_PIPELINE_BIND_POINT_COMPUTE
#define GARBAGE ((const void *)(uintptr_t)0x10)

static VkComputePipelineCreateInfo compute_info(struct scene *s)
{
    return (VkComputePipelineCreateInfo){
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = make_stage(s->app, VK_SHADER_STAGE_COMPUTE_BIT, shaders.read_comp),
        .layout = s->layout,
    };
}

static VkPipeline create_compute(struct scene *s, const VkComputePipelineCreateInfo *info)
{
    VkPipeline pipeline;
    assert_vk(vkCreateComputePipelines(s->app->device, VK_NULL_HANDLE, 1, info, NULL, &pipeline));
    own(s->app, PIPELINE, pipeline);
    return pipeline;
}

static void run_compute(struct scene *s, VkPipeline pipeline)
{
    bind_scene(s, AT_COMPUTE, pipeline);
    vkCmdDispatch(s->commands, 1, 1, 1);
}

static void pipeline_and_set_outlive_what_they_were_made_from(void **state)
{
    struct scene *s = open_scene(state, 0);
    use_buffer(s, foreign_buffer(s));
    VkComputePipelineCreateInfo info = compute_info(s);
    VkPipeline pipeline = create_compute(s, &info);
    destroy(s->app, info.stage.module);
    destroy(s->app, s->layout);
    destroy(s->app, s->set_layout);
    VkDescriptorSetLayout alike = two_buffer_layout(s, 0);
    s->layout = make_pipeline_layout(s->app, 1, &alike);
    run_compute(s, pipeline);
    finish(s, NOT_OWNED);
}

static void inline_module(void **state)
{
    struct scene *s = open_scene(state, NO_KHRONOS);
    use_buffer(s, foreign_buffer(s));
    VkComputePipelineCreateInfo info = compute_info(s);
    info.stage.module = VK_NULL_HANDLE;
    info.stage.pNext =
        &(VkShaderModuleCreateInfo){VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                    shaders.read_comp.size, shaders.read_comp.words};
    run_compute(s, create_compute(s, &info));
    finish(s, NOT_OWNED);
}

/* Lavapipe has no cache, so it fails each pipeline that may not be compiled. */
static void call_that_fails_for_one_pipeline_of_two(void **state)
{
    struct scene *s = open_scene(state, ON_LAVAPIPE);
    use_buffer(s, foreign_buffer(s));
    VkComputePipelineCreateInfo infos[] = {compute_info(s), compute_info(s)};
    infos[0].stage = make_stage(s->app, VK_SHADER_STAGE_COMPUTE_BIT, shaders.write_comp);
    infos[0].flags = VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT;
    VkPipeline pipelines[2];
    assert_int_equal(
        vkCreateComputePipelines(s->app->device, VK_NULL_HANDLE, 2, infos, NULL, pipelines),
        VK_PIPELINE_COMPILE_REQUIRED);
    own(s->app, PIPELINE, pipelines[1]);
    run_compute(s, pipelines[1]);
    finish(s, NOT_OWNED);
}

static void dispatch_of_nothing(void **state)
{
    struct scene *s = open_scene(state, 0);
    use_buffer(s, foreign_buffer(s));
    bind_scene(s, AT_COMPUTE, make_compute_pipeline(s->app, s->layout, shaders.read_comp));
    vkCmdDispatch(s->commands, 1, 0, 1);
    vkCmdDispatchBase(s->commands, 0, 0, 0, 1, 1, 0);
    finish(s, NULL);
}

static void dispatch_with_a_base(void **state)
{
    struct scene *s = open_scene(state, 0);
    use_buffer(s, foreign_buffer(s));
    bind_scene(s, AT_COMPUTE, make_compute_pipeline(s->app, s->layout, shaders.read_comp));
    vkCmdDispatchBase(s->commands, 0, 0, 0, 1, 1, 1);
    finish(s, NOT_OWNED);
}

static void dispatch_in_a_secondary(void **state)
{
    struct scene *s = open_scene(state, 0);
    use_buffer(s, foreign_buffer(s));
    struct scene inner = *s;
    inner.commands = begin_secondary(s->app, GRAPHICS, NULL);
    dispatch(&inner, shaders.read_comp);
    end_commands(s->app, inner.commands);
    vkCmdExecuteCommands(s->commands, 1, &inner.commands);
    finish(s, NOT_OWNED);
}

static void fragment_shader_of_a_pipeline_that_discards(void **state)
{
    struct scene *s = open_scene(state, 0);
    use_buffer(s, foreign_buffer(s));
    begin_drawing(s, make_graphics_pipeline(s->app, s->layout, shaders.point_vert,
                                            .fragment = shaders.read_frag, .discard = true));
    vkCmdDraw(s->commands, 1, 1, 0, 0);
    finish(s, NULL);
}

static void fragment_shader_with_dynamic_discard(void **state)
{
    struct scene *s = open_scene(state, 0);
    for (VkBool32 last = 0; last < 2; last++) {
        use_buffer(s, foreign_buffer(s));
        begin_drawing(s, make_graphics_pipeline(
                             s->app, s->layout, shaders.point_vert, .fragment = shaders.read_frag,
                             .dynamic = VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE));
        vkCmdSetRasterizerDiscardEnable(s->commands, VK_TRUE);
        vkCmdDraw(s->commands, 1, 1, 0, 0);
        vkCmdSetRasterizerDiscardEnable(s->commands, last);
        vkCmdDraw(s->commands, 1, 1, 0, 0);
        finish(s, last ? NULL : NOT_OWNED);
    }
}

static void mesh_pipeline_ignores_its_vertex_input(void **state)
{
    struct scene *s = open_scene(state, NO_KHRONOS);
    use_buffer(s, foreign_buffer(s));
    begin_drawing(
        s, make_graphics_pipeline(s->app, s->layout, .mesh = shaders.read_mesh, .input = GARBAGE));
    PROC(s->app, vkCmdDrawMeshTasksEXT)(s->commands, 1, 1, 1);
    finish(s, NOT_OWNED);
}

static VkPipeline make_library(struct graphics_options options, VkFlags part)
{
    VkGraphicsPipelineLibraryCreateInfoEXT parts = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, NULL, part};
    options.chain = &parts;
    options.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    options.input = options.input ? options.input : GARBAGE;
    return app_graphics(&options);
}

/* Reads 16 bytes of vertex buffer 0 and the scene's buffer. The libraries are gone afterwards. */
static VkPipeline link_libraries(struct scene *s)
{
    VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &(VkVertexInputBindingDescription){.stride = 16},
        .vertexAttributeDescriptionCount = 3,
        .pVertexAttributeDescriptions =
            (VkVertexInputAttributeDescription[]){{0, 0, VK_FORMAT_R32G32_SFLOAT, 0},
                                                  {1, 0, VK_FORMAT_R32G32_SFLOAT, 8},
                                                  {2, 0, VK_FORMAT_R32G32_SFLOAT, 0}},
    };
    VkPipeline libraries[] = {
        make_library((struct graphics_options){s->app, s->layout, .fragment = shaders.read_frag},
                     VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT),
        make_library((struct graphics_options){s->app, .input = &input},
                     VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT),
        make_library(
            (struct graphics_options){s->app, s->layout, .vertex = shaders.attributes_vert},
            VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT),
        make_library((struct graphics_options){.app = s->app},
                     VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT),
    };
    VkPipelineLibraryCreateInfoKHR link = {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, NULL,
                                           COUNT_OF(libraries), libraries};
    VkPipeline pipeline = make_graphics_pipeline(s->app, s->layout, .input = GARBAGE,
                                                 .discard = true, .chain = &link);
    for (size_t i = 0; i < COUNT_OF(libraries); i++)
        destroy(s->app, libraries[i]);
    return pipeline;
}

static void linked_libraries(void **state)
{
    struct scene *s = open_scene(state, NO_KHRONOS);
    for (unsigned i = 0; i < 2; i++) {
        VkBuffer buffers[] = {local_buffer(s), foreign_buffer(s)};
        use_buffer(s, buffers[i]);
        vkCmdBindVertexBuffers(s->commands, 0, 1, &buffers[!i], &(VkDeviceSize){0});
        begin_drawing(s, link_libraries(s));
        vkCmdDraw(s->commands, 1, 1, 0, 0);
        finish(s, NOT_OWNED);
    }
}

static void bind_shader(struct scene *s, VkShaderStageFlagBits stage, VkShaderCodeTypeEXT type,
                        struct code code)
{
    /* Only optional.comp has a constant, which switches its read on. */
    const VkBool32 wanted = VK_TRUE;
    const VkSpecializationMapEntry entry = {.size = sizeof(wanted)};
    const VkSpecializationInfo values = {1, &entry, sizeof(wanted), &wanted};
    VkShaderCreateInfoEXT info = shader_object_info(stage, code, &s->set_layout);
    info.codeType = type;
    info.pSpecializationInfo = &values;
    VkShaderEXT shader;
    assert_vk(PROC(s->app, vkCreateShadersEXT)(s->app->device, 1, &info, NULL, &shader));
    own(s->app, SHADER_EXT, shader);
    PROC(s->app, vkCmdBindShadersEXT)(s->commands, 1, &stage, &shader);
}

static void compute_shader_object_replaces_the_pipeline(void **state)
{
    struct scene *s = open_scene(state, NO_KHRONOS);
    use_buffer(s, foreign_buffer(s));
    bind_scene(s, AT_COMPUTE, make_compute_pipeline(s->app, s->layout, shaders.write_comp));
    bind_shader(s, VK_SHADER_STAGE_COMPUTE_BIT, VK_SHADER_CODE_TYPE_SPIRV_EXT, shaders.read_comp);
    vkCmdDispatch(s->commands, 1, 1, 1);
    finish(s, NOT_OWNED);
}

static void shader_object_is_specialized(void **state)
{
    struct scene *s = open_scene(state, NO_KHRONOS);
    use_buffer(s, foreign_buffer(s));
    bind_scene(s, AT_COMPUTE, make_compute_pipeline(s->app, s->layout, shaders.write_comp));
    bind_shader(s, VK_SHADER_STAGE_COMPUTE_BIT, VK_SHADER_CODE_TYPE_SPIRV_EXT,
                shaders.optional_comp);
    vkCmdDispatch(s->commands, 1, 1, 1);
    finish(s, NOT_OWNED);
}

static void graphics_shader_objects_come_and_go(void **state)
{
    struct scene *s = open_scene(state, NO_KHRONOS);
    const VkShaderStageFlagBits fragment = VK_SHADER_STAGE_FRAGMENT_BIT;
    for (unsigned way = 0; way < 4; way++) {
        use_buffer(s, foreign_buffer(s));
        VkPipeline reads_nothing = make_graphics_pipeline(s->app, s->layout, shaders.point_vert);
        begin_drawing(s, reads_nothing);
        bind_shader(s, VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_CODE_TYPE_SPIRV_EXT,
                    shaders.point_vert);
        bind_shader(s, fragment, VK_SHADER_CODE_TYPE_SPIRV_EXT, shaders.read_frag);
        vkCmdSetRasterizerDiscardEnable(s->commands, way == 1);
        if (way == 2)
            PROC(s->app, vkCmdBindShadersEXT)(s->commands, 1, &fragment, NULL);
        if (way == 3)
            vkCmdBindPipeline(s->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, reads_nothing);
        vkCmdDraw(s->commands, 1, 1, 0, 0);
        finish(s, way ? NULL : NOT_OWNED);
    }
}

/* After work that could have written any storage buffer, a read of a foreign one is no certain
 * fault. A foreign image is still one, since that work could write no image. */
static void expect_doubt_for_buffers_only(struct scene *s, void (*work)(struct scene *))
{
    VkBuffer buffer = foreign_buffer(s);
    address_of(s->app, buffer);
    work(s);
    use_buffer(s, buffer);
    dispatch(s, shaders.read_comp);
    finish(s, POSSIBLE);

    VkImage image = split_image(s, 0);
    work(s);
    scene_layout(s, .bindings[1].type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER);
    write_descriptor(s->app, s->set, 1, .view = make_view(s->app, image, 0));
    begin_drawing(s, make_graphics_pipeline(s->app, s->layout, shaders.point_vert,
                                            .fragment = shaders.sample_frag));
    vkCmdDraw(s->commands, 1, 1, 0, 0);
    finish(s, NOT_OWNED);
}

static void write_through_a_pointer(struct scene *s)
{
    use_buffer(s, local_buffer(s));
    dispatch(s, shaders.pointer_comp);
}

static void shader_that_writes_through_an_address(void **state)
{
    expect_doubt_for_buffers_only(open_scene(state, 0), write_through_a_pointer);
}

/* In these, a set with a foreign buffer is bound and must not be blamed. */

static void run_from_an_identifier(struct scene *s)
{
    use_buffer(s, foreign_buffer(s));
    VkComputePipelineCreateInfo info = compute_info(s);
    info.stage.module = VK_NULL_HANDLE;
    info.stage.pNext = &(VkPipelineShaderStageModuleIdentifierCreateInfoEXT){
        VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_MODULE_IDENTIFIER_CREATE_INFO_EXT, NULL, 4,
        (uint8_t[4]){1}};
    run_compute(s, create_compute(s, &info));
}

static void pipeline_from_a_module_identifier(void **state)
{
    expect_doubt_for_buffers_only(open_scene(state, NO_KHRONOS), run_from_an_identifier);
}

static void run_from_binaries(struct scene *s)
{
    use_buffer(s, foreign_buffer(s));
    VkComputePipelineCreateInfo info = compute_info(s);
    info.pNext =
        &(VkPipelineBinaryInfoKHR){VK_STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR, NULL, 1, GARBAGE};
    run_compute(s, create_compute(s, &info));
}

static void pipeline_from_binaries_ignores_its_module(void **state)
{
    expect_doubt_for_buffers_only(open_scene(state, NO_KHRONOS), run_from_binaries);
}

static void run_a_binary(struct scene *s)
{
    use_buffer(s, foreign_buffer(s));
    vkCmdBindDescriptorSets(s->commands, AT_COMPUTE, s->layout, 0, 1, &s->set, 0, NULL);
    bind_shader(s, VK_SHADER_STAGE_COMPUTE_BIT, VK_SHADER_CODE_TYPE_BINARY_EXT, shaders.read_comp);
    vkCmdDispatch(s->commands, 1, 1, 1);
}

static void shader_object_from_a_binary(void **state)
{
    expect_doubt_for_buffers_only(open_scene(state, NO_KHRONOS), run_a_binary);
}

static void run_with_a_descriptor_buffer(struct scene *s)
{
    use_buffer(s, foreign_buffer(s));
    VkDescriptorSetLayout layout =
        two_buffer_layout(s, VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT);
    VkComputePipelineCreateInfo info = compute_info(s);
    info.flags = VK_PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT;
    info.stage = make_stage(s->app, VK_SHADER_STAGE_COMPUTE_BIT, shaders.update_comp);
    info.layout = make_pipeline_layout(s->app, 1, &layout);
    run_compute(s, create_compute(s, &info));
}

static void pipeline_with_descriptor_buffers(void **state)
{
    expect_doubt_for_buffers_only(open_scene(state, NO_KHRONOS | DESCRIPTOR_BUFFERS),
                                  run_with_a_descriptor_buffer);
}

/* Heaps show in a pipeline as the lack of a layout. */
static void run_with_no_layout(struct scene *s)
{
    use_buffer(s, foreign_buffer(s));
    run_compute(s, make_compute_pipeline(s->app, VK_NULL_HANDLE, shaders.update_comp));
}

static void pipeline_with_descriptor_heaps(void **state)
{
    expect_doubt_for_buffers_only(open_scene(state, NO_KHRONOS), run_with_no_layout);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        PAIR_TEST(pipeline_and_set_outlive_what_they_were_made_from),
        PAIR_TEST(inline_module),
        PAIR_TEST(call_that_fails_for_one_pipeline_of_two),
        PLAIN_TEST(dispatch_of_nothing),
        PAIR_TEST(dispatch_with_a_base),
        PAIR_TEST(dispatch_in_a_secondary),
        PLAIN_TEST(fragment_shader_of_a_pipeline_that_discards),
        PAIR_TEST(fragment_shader_with_dynamic_discard),
        PAIR_TEST(mesh_pipeline_ignores_its_vertex_input),
        PAIR_TEST(linked_libraries),
        PAIR_TEST(compute_shader_object_replaces_the_pipeline),
        PAIR_TEST(shader_object_is_specialized),
        PAIR_TEST(graphics_shader_objects_come_and_go),
        PAIR_TEST(shader_that_writes_through_an_address),
        PAIR_TEST(pipeline_from_a_module_identifier),
        PAIR_TEST(pipeline_from_binaries_ignores_its_module),
        PAIR_TEST(shader_object_from_a_binary),
        PAIR_TEST(pipeline_with_descriptor_buffers),
        PAIR_TEST(pipeline_with_descriptor_heaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
