/* Programs that make their descriptor sets, buffers or pipelines as they go. */
#include "bench/steps.h"

#include "support/internal.h"
#include "support/shading.h"

#include "four.comp.h"

enum {
    SETS_PER_FRAME = 256,
    FRAMES_PER_ROUND = 200,
    BUFFERS = 64,
    CALL_DEPTH = 20,
    OBJECTS_PER_FRAME = 64
};

static void prepare_layout(struct work *work)
{
    const struct binding buffer = {.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
    work->set_layout = make_set_layout(work->app, {buffer, buffer, buffer, buffer});
    work->layout = make_pipeline_layout(work->app, 1, &work->set_layout);
}

void prepare_set_makers(struct work *work)
{
    struct app *app = work->app;
    prepare_layout(work);
    prepare_buffers(work, BUFFERS, 256);
    work->pipeline = make_compute_pipeline(app, work->layout, CODE(four_comp));
    work->recorders = allocate(work->size * sizeof(*work->recorders));
    VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 4 * SETS_PER_FRAME};
    VkDescriptorPoolCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, SETS_PER_FRAME, 1, &size};
    for (uint32_t i = 0; i < work->size; i++) {
        struct recorder *recorder = &work->recorders[i];
        *recorder = (struct recorder){.work = *work,
                                      .commands = begin_commands(app, i ? COMPUTE : GRAPHICS)};
        end_commands(app, recorder->commands);
        assert_vk(vkCreateDescriptorPool(app->device, &info, NULL, &recorder->work.pool));
        own(app, DESCRIPTOR_POOL, recorder->work.pool);
    }
}

static void dispatch_with_a_new_set(struct recorder *recorder, uint32_t index)
{
    const struct work *work = &recorder->work;
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        work->pool, 1, &work->set_layout};
    VkDescriptorSet set;
    vkAllocateDescriptorSets(work->app->device, &info, &set);
    VkDescriptorBufferInfo buffers[4];
    VkWriteDescriptorSet writes[4];
    for (uint32_t i = 0; i < 4; i++) {
        buffers[i] = (VkDescriptorBufferInfo){work->buffers[(4 * index + i) % BUFFERS], 0, 256};
        writes[i] = (VkWriteDescriptorSet){
            VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, NULL, set,         i,   0, 1,
            VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,      NULL, &buffers[i], NULL};
    }
    vkUpdateDescriptorSets(work->app->device, 4, writes, 0, NULL);
    vkCmdBindDescriptorSets(recorder->commands, VK_PIPELINE_BIND_POINT_COMPUTE, work->layout, 0, 1,
                            &set, 0, NULL);
    vkCmdDispatch(recorder->commands, 1, 1, 1);
}

/* Six of the calls are made from one of two lines, by a bit of the index each, so there are 64
 * stacks that differ only in their return addresses. */
NOINLINE static void descend(struct recorder *recorder, uint32_t index, unsigned depth)
{
    volatile unsigned after = depth;
    if (!depth) {
        dispatch_with_a_new_set(recorder, index);
    } else if (depth % 3 == 0 && index >> (depth / 3 - 1) & 1) {
        descend(recorder, index, depth - 1);
        after++;
    } else {
        descend(recorder, index, depth - 1);
        after--;
    }
    (void)after;
}

static void record_frame(struct recorder *recorder)
{
    vkResetDescriptorPool(recorder->work.app->device, recorder->work.pool, 0);
    begin_anew(recorder->commands);
    vkCmdBindPipeline(recorder->commands, VK_PIPELINE_BIND_POINT_COMPUTE, recorder->work.pipeline);
    for (uint32_t i = 0; i < SETS_PER_FRAME; i++)
        descend(recorder, i, CALL_DEPTH);
}

uint32_t make_sets_and_submit(struct work *work)
{
    record_frame(work->recorders);
    send_and_wait(work, work->recorders->commands);
    return SETS_PER_FRAME;
}

static void record_frames(struct recorder *recorder)
{
    for (int i = 0; i < FRAMES_PER_ROUND; i++) {
        record_frame(recorder);
        vkEndCommandBuffer(recorder->commands);
    }
}

uint32_t make_sets_at_once(struct work *work)
{
    run_at_once(work, record_frames);
    return FRAMES_PER_ROUND * SETS_PER_FRAME;
}

void prepare_object_makers(struct work *work)
{
    work->recorders = allocate(work->size * sizeof(*work->recorders));
    for (uint32_t i = 0; i < work->size; i++) {
        work->recorders[i].work = *work;
        work->recorders[i].work.memory =
            make_memory(work->app, (VkDeviceSize)OBJECTS_PER_FRAME * 256, NULL);
    }
}

static void make_objects(struct recorder *recorder)
{
    const struct work *work = &recorder->work;
    VkDevice device = work->app->device;
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .size = 256,
                               .usage = VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT};
    VkBufferViewCreateInfo view = {.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                   .format = VK_FORMAT_R8G8B8A8_UNORM,
                                   .range = VK_WHOLE_SIZE};
    VkBuffer buffers[OBJECTS_PER_FRAME];
    VkBufferView views[OBJECTS_PER_FRAME];
    for (int frame = 0; frame < FRAMES_PER_ROUND; frame++) {
        for (VkDeviceSize i = 0; i < OBJECTS_PER_FRAME; i++) {
            vkCreateBuffer(device, &info, NULL, &buffers[i]);
            vkBindBufferMemory(device, view.buffer = buffers[i], work->memory, i * 256);
            vkCreateBufferView(device, &view, NULL, &views[i]);
        }
        for (int i = 0; i < OBJECTS_PER_FRAME; i++) {
            vkDestroyBufferView(device, views[i], NULL);
            vkDestroyBuffer(device, buffers[i], NULL);
        }
    }
}

uint32_t make_objects_at_once(struct work *work)
{
    run_at_once(work, make_objects);
    return FRAMES_PER_ROUND * OBJECTS_PER_FRAME;
}

void prepare_pipelines(struct work *work)
{
    prepare_layout(work);
}

uint32_t make_pipeline(struct work *work)
{
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = make_stage(work->app, VK_SHADER_STAGE_COMPUTE_BIT, CODE(four_comp)),
        .layout = work->layout,
    };
    VkPipeline pipeline;
    vkCreateComputePipelines(work->app->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    vkDestroyPipeline(work->app->device, pipeline, NULL);
    destroy(work->app, info.stage.module);
    return 1;
}
