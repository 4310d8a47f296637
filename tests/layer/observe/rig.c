#include "layer/observe/rig.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

const struct variant variants[2][2] = {{{false, false}, {false, true}},
                                       {{true, false}, {true, true}}};

static struct rig the_rig;

const char *log_setting(void)
{
    static char setting[64];
    snprintf(setting, sizeof(setting), "log_filename=observed-%d.log", (int)getpid());
    return setting;
}

static const char *log_name(void)
{
    return strchr(log_setting(), '=') + 1;
}

static VkDescriptorSetLayout set_layout(struct rig *rig, bool swiftshader)
{
    const VkDescriptorType storage = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    struct set_layout_options layout = {rig->app, .bindings = {{storage, 1, 0}, {storage, 1, 0}}};
    if (rig->options.pushed) {
        layout.flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
        return app_set_layout(&layout);
    }
    layout.bindings[BINDING_PARTS] = (struct binding){storage, 4, 0};
    layout.bindings[BINDING_TEXELS].type = VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER;
    layout.bindings[BINDING_CANVAS].type = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    if (rig->options.table)
        layout.bindings[BINDING_TABLE].type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
    else if (swiftshader)
        layout.bindings[BINDING_TEXTURES] =
            (struct binding){VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 16,
                             VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT |
                                 VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT};
    return app_set_layout(&layout);
}

static VkBuffer mapped_buffer(struct rig *rig, size_t size, VkFlags usage, void **bytes)
{
    VkDeviceMemory memory;
    uint32_t everyone = rig->options.unemulated ? 0 : FAMILY_BIT(GRAPHICS) | FAMILY_BIT(COMPUTE);
    VkBuffer buffer =
        make_buffer(rig->app, size, .usage = usage, .memory_out = &memory, .concurrent = everyone);
    assert_vk(vkMapMemory(rig->app->device, memory, 0, VK_WHOLE_SIZE, 0, bytes));
    return buffer;
}

VkPipelineLayout rig_layout(struct rig *rig, uint32_t set_count, VkDescriptorSetLayout further)
{
    VkDescriptorSetLayout sets[8] = {rig->set_layout};
    for (size_t i = 1; i < COUNT_OF(sets); i++)
        sets[i] = further;
    VkPushConstantRange range = {VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_COMPUTE_BIT, 0,
                                 MAX(rig->options.push_size, sizeof(struct values))};
    VkPipelineLayoutCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                       .setLayoutCount = set_count, .pSetLayouts = sets,
                                       .pushConstantRangeCount = 1, .pPushConstantRanges = &range};
    VkPipelineLayout layout;
    assert_vk(vkCreatePipelineLayout(rig->app->device, &info, NULL, &layout));
    own(rig->app, PIPELINE_LAYOUT, layout);
    return layout;
}

struct rig *rig_open(const struct rig_options *options)
{
    const struct variant *variant = *options->state;
    struct app *app = open_app(
        options->state, .lavapipe = !variant->swiftshader, .swiftshader = variant->swiftshader,
        .features = WITH_ADDRESSES | (variant->swiftshader ? WITH_BINDLESS : WITH_DRAW_COUNTS),
        .extensions = {options->extensions[0], options->extensions[1]},
        .device_chain = options->device_chain,
        .khronos = options->library ? KHRONOS_ABSENT : KHRONOS_BELOW, .library = options->library,
        .current_khronos = !options->library,
        .settings = {"observe_shaders=true", "summary=true", "enable_message_limit=false",
                     log_setting(), options->unemulated ? NULL : "emulate_queues=discrete"});
    struct rig *rig = &the_rig;
    *rig = (struct rig){app, variant->faulty, .options = *options};

    VkDeviceSize size = 4 * (VkDeviceSize)(options->pool_words ? options->pool_words : POOL_WORDS);
    rig->pool = make_buffer(app, size);
    set_name(app, BUFFER, rig->pool, "pool");
    rig->pool_address = address_of(app, rig->pool);
    rig->result = mapped_buffer(rig, 256, 0, (void **)&rig->results);
    memset(rig->results, 0, 256);
    VkCommandBuffer fill = begin_commands(app, GRAPHICS);
    vkCmdFillBuffer(fill, rig->pool, 0, VK_WHOLE_SIZE, POOL_FILL);
    run(app, fill);

    rig->set_layout = set_layout(rig, variant->swiftshader);
    rig->layout = rig_layout(rig, MAX(options->set_count, 1), make_set_layout(app));
    if (!options->pushed) {
        rig->set = allocate_set(app, make_descriptor_pool(app, 1, 16, 0), rig->set_layout, 0);
        write_descriptor(app, rig->set, BINDING_POOL, .buffer = rig->pool);
        write_descriptor(app, rig->set, BINDING_RESULT, .buffer = rig->result);
    }
    return rig;
}

struct rig *open_with_libraries(void **state)
{
    static VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT feature = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT, NULL, VK_TRUE};
    return open_rig(state, {"VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"},
                    &feature);
}

int remove_log(void **state)
{
    (void)state;
    unlink(log_name());
    return 0;
}

int rig_teardown(void **state)
{
    int result = app_teardown(state);
    return remove_log(state) | result;
}

VkBuffer rig_buffer(struct rig *rig, const void *contents, size_t size, VkFlags usage)
{
    void *bytes;
    VkBuffer buffer = mapped_buffer(rig, size, usage, &bytes);
    memcpy(bytes, contents, size);
    return buffer;
}

VkImage rig_image(struct rig *rig, uint32_t family)
{
    VkImage image = make_image(rig->app);
    run(rig->app, transitioning(rig->app, family, image, LAYOUT(UNDEFINED), LAYOUT(GENERAL)));
    run(rig->app, writing_image(rig->app, family, image));
    return image;
}

void spoil(struct rig *rig, uint32_t word)
{
    run(rig->app, writing(rig->app, TRANSFER, rig->pool, 4 * (VkDeviceSize)word, 4));
}

void spoil_around(struct rig *rig, const bool touched[POOL_WORDS], uint32_t word)
{
    VkCommandBuffer spoiling = begin_commands(rig->app, TRANSFER);
    for (uint32_t i = 0; i < POOL_WORDS; i++)
        if (rig->faulty ? i == word : !touched[i])
            vkCmdFillBuffer(spoiling, rig->pool, 4ull * i, 4, POOL_FILL);
    run(rig->app, spoiling);
}

void cmd_push(struct rig *rig, VkCommandBuffer commands, struct values values)
{
    VkDeviceAddress address = values.address ? values.address : rig->pool_address;
    uint32_t words[] = {(uint32_t)address, (uint32_t)(address >> 32), values.index, values.count};
    vkCmdPushConstants(commands, rig->layout,
                       VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(words),
                       words);
}

void cmd_bind(struct rig *rig, VkCommandBuffer commands, VkPipelineBindPoint point,
              VkPipeline pipeline, struct values values)
{
    vkCmdBindPipeline(commands, point, pipeline);
    cmd_push(rig, commands, values);
    if (!rig->options.pushed) {
        vkCmdBindDescriptorSets(commands, point, rig->layout, 0, 1, &rig->set, rig->options.table,
                                &rig->dynamic_offset);
        return;
    }
    VkDescriptorBufferInfo buffers[] = {{rig->pool, 0, VK_WHOLE_SIZE},
                                        {rig->result, 0, VK_WHOLE_SIZE}};
    VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .descriptorCount = 1,
                                  .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
    for (; write.dstBinding < COUNT_OF(buffers); write.dstBinding++) {
        write.pBufferInfo = &buffers[write.dstBinding];
        PROC(rig->app, vkCmdPushDescriptorSetKHR)(commands, point, rig->layout, 0, 1, &write);
    }
}

VkCommandBuffer computing(struct rig *rig, uint32_t family, struct code code, struct values values)
{
    VkCommandBuffer commands = begin_commands(rig->app, family);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE,
             make_compute_pipeline(rig->app, rig->layout, code), values);
    return commands;
}

VkCommandBuffer dispatching(struct rig *rig, uint32_t family, struct code code,
                            struct values values)
{
    VkCommandBuffer commands = computing(rig, family, code, values);
    vkCmdDispatch(commands, 1, 1, 1);
    return commands;
}

VkCommandBuffer drawing(struct rig *rig, VkPipeline pipeline, struct values values)
{
    VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline, values);
    cmd_begin_drawing(commands);
    return commands;
}

void run_drawing(struct rig *rig, VkCommandBuffer commands)
{
    vkCmdEndRendering(commands);
    run(rig->app, commands);
}

void expect_verdict_at(const char *file, int line, struct rig *rig, const char *id,
                       const char *words)
{
    const struct app_message *message =
        expect_messages_at(file, line, rig->app, rig->faulty ? id : NULL, NULL);
    if (rig->faulty)
        assert_says_at(file, line, message, words);
}

void expect_summary(struct rig *rig, const char *words)
{
    static char log[1 << 20];
    close_instance(rig->app);
    FILE *file = fopen(log_name(), "r");
    assert_non_null(file);
    log[fread(log, 1, sizeof(log) - 1, file)] = 0;
    fclose(file);
    if (!strstr(log, words))
        fail_msg("no \"%s\" in:\n%s", words, log);
}
