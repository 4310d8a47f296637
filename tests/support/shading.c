#include "support/shading.h"

static const VkRect2D drawing_area = {.extent = {16, 16}};

VkDescriptorSetLayout app_set_layout(const struct set_layout_options *options)
{
    VkDescriptorSetLayoutBinding bindings[COUNT_OF(options->bindings)];
    VkDescriptorBindingFlags flags[COUNT_OF(options->bindings)], all_flags = 0;
    uint32_t count = 0;
    /* Last first, since nothing obliges a program to list them in order. */
    for (uint32_t i = COUNT_OF(options->bindings); i--;) {
        const struct binding *binding = &options->bindings[i];
        if (!binding->type)
            continue;
        bindings[count] = (VkDescriptorSetLayoutBinding){i, binding->type, MAX(binding->count, 1),
                                                         VK_SHADER_STAGE_ALL, NULL};
        all_flags |= flags[count++] = binding->flags;
    }
    VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO, options->chain, count,
        flags};
    VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            all_flags ? &flags_info : options->chain,
                                            options->flags, count, bindings};
    if (all_flags & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT)
        info.flags |= VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
    VkDescriptorSetLayout layout;
    assert_vk(vkCreateDescriptorSetLayout(options->app->device, &info, NULL, &layout));
    own(options->app, DESCRIPTOR_SET_LAYOUT, layout);
    return layout;
}

VkPipelineLayout make_pipeline_layout(struct app *app, uint32_t count,
                                      const VkDescriptorSetLayout *sets)
{
    VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                       .setLayoutCount = count,
                                       .pSetLayouts = sets};
    VkPipelineLayout layout;
    assert_vk(vkCreatePipelineLayout(app->device, &info, NULL, &layout));
    own(app, PIPELINE_LAYOUT, layout);
    return layout;
}

VkDescriptorPool make_descriptor_pool(struct app *app, uint32_t sets, uint32_t descriptors,
                                      VkDescriptorType extra_type)
{
    VkDescriptorPoolSize sizes[VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT + 1];
    for (uint32_t type = 0; type < COUNT_OF(sizes); type++)
        sizes[type] = (VkDescriptorPoolSize){type ? type : extra_type, descriptors};
    VkDescriptorPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
        .maxSets = sets,
        .poolSizeCount = COUNT_OF(sizes),
        .pPoolSizes = sizes,
    };
    if (app->options.features & (WITH_INDEXING | WITH_BINDLESS))
        info.flags |= VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT;
    VkDescriptorPool pool;
    assert_vk(vkCreateDescriptorPool(app->device, &info, NULL, &pool));
    own(app, DESCRIPTOR_POOL, pool);
    return pool;
}

VkDescriptorSet allocate_set(struct app *app, VkDescriptorPool pool, VkDescriptorSetLayout layout,
                             uint32_t variable_count)
{
    VkDescriptorSetVariableDescriptorCountAllocateInfo variable = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO, NULL, 1,
        &variable_count};
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        variable_count ? &variable : NULL, pool, 1, &layout};
    VkDescriptorSet set;
    assert_vk(vkAllocateDescriptorSets(app->device, &info, &set));
    return set;
}

void app_descriptor(const struct descriptor_options *options)
{
    VkDescriptorType type = options->type   ? options->type
                            : options->view ? VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER
                                            : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    VkDescriptorImageInfo image = {options->sampler, options->view, VK_IMAGE_LAYOUT_GENERAL};
    if (type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER && !image.sampler)
        image.sampler = make_sampler(options->app);
    VkDescriptorBufferInfo buffer = {options->buffer, options->offset,
                                     options->range ? options->range : VK_WHOLE_SIZE};
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = options->set,
        .dstBinding = options->binding,
        .dstArrayElement = options->element,
        .descriptorCount = 1,
        .descriptorType = type,
        .pImageInfo = &image,
        .pBufferInfo = &buffer,
        .pTexelBufferView = &options->texels,
    };
    vkUpdateDescriptorSets(options->app->device, 1, &write, 0, NULL);
}

VkImageView make_view(struct app *app, VkImage image, uint32_t mip)
{
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = VK_FORMAT_R8G8B8A8_UNORM,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, mip, 1, 0, 1},
    };
    VkImageView view;
    assert_vk(vkCreateImageView(app->device, &info, NULL, &view));
    own(app, IMAGE_VIEW, view);
    return view;
}

VkBufferView make_texel_view(struct app *app, VkBuffer buffer, VkDeviceSize offset,
                             VkDeviceSize range)
{
    VkBufferViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
        .buffer = buffer,
        .format = VK_FORMAT_R8G8B8A8_UNORM,
        .offset = offset,
        .range = range,
    };
    VkBufferView view;
    assert_vk(vkCreateBufferView(app->device, &info, NULL, &view));
    own(app, BUFFER_VIEW, view);
    return view;
}

VkSampler make_sampler(struct app *app)
{
    VkSamplerCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    VkSampler sampler;
    assert_vk(vkCreateSampler(app->device, &info, NULL, &sampler));
    own(app, SAMPLER, sampler);
    return sampler;
}

VkPipelineShaderStageCreateInfo make_stage(struct app *app, VkShaderStageFlagBits stage,
                                           struct code code)
{
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                     code.size, code.words};
    VkShaderModule module;
    assert_vk(vkCreateShaderModule(app->device, &info, NULL, &module));
    own(app, SHADER_MODULE, module);
    return (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = stage,
        .module = module,
        .pName = "main",
    };
}

VkPipeline make_compute_pipeline(struct app *app, VkPipelineLayout layout, struct code code)
{
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = make_stage(app, VK_SHADER_STAGE_COMPUTE_BIT, code),
        .layout = layout,
    };
    VkPipeline pipeline;
    assert_vk(vkCreateComputePipelines(app->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    own(app, PIPELINE, pipeline);
    return pipeline;
}

VkShaderCreateInfoEXT shader_object_info(VkShaderStageFlagBits stage, struct code code,
                                         const VkDescriptorSetLayout *set_layout)
{
    return (VkShaderCreateInfoEXT){VK_STRUCTURE_TYPE_SHADER_CREATE_INFO_EXT,
                                   .stage = stage,
                                   .codeType = VK_SHADER_CODE_TYPE_SPIRV_EXT,
                                   .codeSize = code.size,
                                   .pCode = code.words,
                                   .pName = "main",
                                   .setLayoutCount = 1,
                                   .pSetLayouts = set_layout};
}

VkPipeline app_graphics(const struct graphics_options *options)
{
    struct app *app = options->app;
    VkPipelineShaderStageCreateInfo stages[5];
    uint32_t count = 0;
    if (options->vertex.words)
        stages[count++] = make_stage(app, VK_SHADER_STAGE_VERTEX_BIT, options->vertex);
    if (options->mesh.words)
        stages[count++] = make_stage(app, VK_SHADER_STAGE_MESH_BIT_EXT, options->mesh);
    if (options->control.words) {
        stages[count++] =
            make_stage(app, VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, options->control);
        stages[count++] =
            make_stage(app, VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, options->evaluation);
    }
    if (options->geometry.words)
        stages[count++] = make_stage(app, VK_SHADER_STAGE_GEOMETRY_BIT, options->geometry);
    if (options->fragment.words)
        stages[count++] = make_stage(app, VK_SHADER_STAGE_FRAGMENT_BIT, options->fragment);

    static const VkPipelineVertexInputStateCreateInfo no_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = options->control.words ? VK_PRIMITIVE_TOPOLOGY_PATCH_LIST
                                           : VK_PRIMITIVE_TOPOLOGY_POINT_LIST};
    static const VkPipelineTessellationStateCreateInfo patches = {
        VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO, .patchControlPoints = 1};
    static const VkViewport viewport = {0, 0, 16, 16, 0, 1};
    static const VkPipelineViewportStateCreateInfo viewports = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        NULL,
        0,
        1,
        &viewport,
        1,
        &drawing_area};
    const VkPipelineMultisampleStateCreateInfo samples = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
        .alphaToCoverageEnable = options->alpha_to_coverage};
    static const VkPipelineDepthStencilStateCreateInfo no_depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
    VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .rasterizerDiscardEnable = options->discard,
        .lineWidth = 1};
    VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, 1, &options->dynamic};
    VkPipelineRenderingCreateInfo rendering = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO, .pNext = options->chain};
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &rendering,
        .flags = options->flags,
        .stageCount = count,
        .pStages = stages,
        .pVertexInputState = options->input ? options->input : &no_input,
        .pInputAssemblyState = &assembly,
        .pTessellationState = &patches,
        .pViewportState = &viewports,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &samples,
        .pDepthStencilState = &no_depth,
        .pDynamicState = options->dynamic ? &dynamic : NULL,
        .layout = options->layout,
    };
    stages[MAX(count, 1) - 1].pSpecializationInfo = options->specialization;

    VkPipelineViewportStateCreateInfo whole = viewports;
    whole.pViewports = &(VkViewport){0, 0, (float)options->side, (float)options->side, 0, 1};
    whole.pScissors = &(VkRect2D){.extent = {options->side, options->side}};
    static const VkPipelineDepthStencilStateCreateInfo nearest = {
        VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO, .depthTestEnable = VK_TRUE,
        .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS};
    static const VkPipelineColorBlendAttachmentState opaque = {.colorWriteMask = 0xf};
    static const VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &opaque};
    static const VkFormat color = VK_FORMAT_R8G8B8A8_UNORM;
    if (options->side) {
        assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
        rendering.colorAttachmentCount = 1;
        rendering.pColorAttachmentFormats = &color;
        rendering.depthAttachmentFormat = VK_FORMAT_D32_SFLOAT;
        info.pViewportState = &whole;
        info.pDepthStencilState = &nearest;
        info.pColorBlendState = &blend;
    }
    VkPipeline pipeline;
    assert_vk(vkCreateGraphicsPipelines(app->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    own(app, PIPELINE, pipeline);
    return pipeline;
}

void cmd_begin_drawing(VkCommandBuffer commands)
{
    VkRenderingInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = drawing_area, .layerCount = 1};
    vkCmdBeginRendering(commands, &info);
}

struct canvas make_canvas(struct app *app, uint32_t side)
{
    struct canvas canvas = {side, make_image(app, .width = side, .height = side),
                            .depth =
                                make_image(app, VK_FORMAT_D32_SFLOAT, .width = side, .height = side,
                                           .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)};
    canvas.color_view = make_view(app, canvas.color, 0);
    VkImageViewCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = canvas.depth,
                                  .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = VK_FORMAT_D32_SFLOAT,
                                  .subresourceRange = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, 1, 0, 1}};
    assert_vk(vkCreateImageView(app->device, &info, NULL, &canvas.depth_view));
    own(app, IMAGE_VIEW, canvas.depth_view);
    return canvas;
}

void cmd_begin_painting(VkCommandBuffer commands, const struct canvas *canvas)
{
    struct barrier discard = {.image = canvas->color, .new_layout = VK_IMAGE_LAYOUT_GENERAL};
    cmd_barrier(commands, discard);
    discard.image = canvas->depth;
    discard.range.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT;
    cmd_barrier(commands, discard);
    VkRenderingAttachmentInfo color = {
        VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, .imageView = canvas->color_view,
        .imageLayout = VK_IMAGE_LAYOUT_GENERAL, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    VkRenderingAttachmentInfo depth = color;
    depth.imageView = canvas->depth_view;
    depth.clearValue.depthStencil.depth = 1;
    VkRenderingInfo info = {VK_STRUCTURE_TYPE_RENDERING_INFO,
                            .renderArea.extent = {canvas->side, canvas->side},
                            .layerCount = 1,
                            .colorAttachmentCount = 1,
                            .pColorAttachments = &color,
                            .pDepthAttachment = &depth};
    vkCmdBeginRendering(commands, &info);
}
