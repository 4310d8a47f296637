/* Threads that allocate, write, submit and free descriptor sets at once, each from a pool of its
 * own. Meant for ThreadSanitizer; anywhere, it checks that each dispatch is judged by its own set.
 */
#include <pthread.h>

#include "support/ownership.h"
#include "support/shading.h"

#include "one.comp.h"

enum {
    THREADS = 2,
    FRAMES = 600,
    SETS = 4,
    FAULT_EVERY = 100
};

struct worker {
    pthread_t thread;
    VkDevice device;
    VkQueue queue;
    VkDescriptorPool pool;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkCommandBuffer commands;
    VkBuffer own, foreign[FRAMES / FAULT_EVERY];
    unsigned failures;
};

static VkDescriptorSet dispatch(struct worker *worker, VkBuffer buffer)
{
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        worker->pool, 1, &worker->set_layout};
    VkDescriptorSet set;
    worker->failures += vkAllocateDescriptorSets(worker->device, &info, &set) != VK_SUCCESS;
    VkDescriptorBufferInfo whole = {buffer, 0, VK_WHOLE_SIZE};
    VkWriteDescriptorSet write = {
        VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .dstSet = set, .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .pBufferInfo = &whole};
    vkUpdateDescriptorSets(worker->device, 1, &write, 0, NULL);
    vkCmdBindDescriptorSets(worker->commands, VK_PIPELINE_BIND_POINT_COMPUTE, worker->layout, 0, 1,
                            &set, 0, NULL);
    vkCmdDispatch(worker->commands, 1, 1, 1);
    return set;
}

static void *work(void *data)
{
    struct worker *worker = data;
    for (int frame = 0; frame < FRAMES; frame++) {
        vkBeginCommandBuffer(
            worker->commands,
            &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO});
        vkCmdBindPipeline(worker->commands, VK_PIPELINE_BIND_POINT_COMPUTE, worker->pipeline);
        VkDescriptorSet sets[SETS];
        for (int i = 0; i < SETS; i++)
            sets[i] =
                dispatch(worker, i || frame % FAULT_EVERY ? worker->own
                                                          : worker->foreign[frame / FAULT_EVERY]);
        vkEndCommandBuffer(worker->commands);
        VkSubmitInfo batch = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                              .pCommandBuffers = &worker->commands};
        worker->failures += vkQueueSubmit(worker->queue, 1, &batch, VK_NULL_HANDLE) != VK_SUCCESS;
        vkQueueWaitIdle(worker->queue);
        if (frame & 1)
            vkFreeDescriptorSets(worker->device, worker->pool, SETS, sets);
        else
            vkResetDescriptorPool(worker->device, worker->pool, 0);
    }
    return NULL;
}

static VkBuffer filled_by(struct app *app, uint32_t family)
{
    VkBuffer buffer = make_buffer(app, 256);
    run(app, writing(app, family, buffer, 0, 256));
    return buffer;
}

static void stress(void **state, const char *observation)
{
    struct app *app = open_app(
        state, .settings = {"enable_message_limit=false", "call_stacks=true", observation});
    VkDescriptorSetLayout set_layout =
        make_set_layout(app, .bindings[0] = {.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER});
    VkPipelineLayout layout = make_pipeline_layout(app, 1, &set_layout);
    VkPipeline pipeline = make_compute_pipeline(app, layout, CODE(one_comp));
    struct worker workers[THREADS];
    for (uint32_t i = 0; i < THREADS; i++) {
        uint32_t family = i ? COMPUTE : GRAPHICS;
        workers[i] = (struct worker){.device = app->device,
                                     .queue = app->queues[family][0],
                                     .pool = make_descriptor_pool(app, SETS, SETS, 0),
                                     .set_layout = set_layout,
                                     .layout = layout,
                                     .pipeline = pipeline,
                                     .own = filled_by(app, family)};
        for (size_t fault = 0; fault < COUNT_OF(workers[i].foreign); fault++)
            workers[i].foreign[fault] = filled_by(app, TRANSFER);
        workers[i].commands = begin_commands(app, family);
        end_commands(app, workers[i].commands);
    }
    for (uint32_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    for (uint32_t i = 0; i < THREADS; i++) {
        pthread_join(workers[i].thread, NULL);
        assert_int_equal(workers[i].failures, 0);
    }
    const struct app_message *messages;
    size_t count = take_messages(app, &messages);
    for (size_t i = 0; i < count; i++)
        assert_string_equal(messages[i].id, NOT_OWNER);
    assert_int_equal(count, THREADS * FRAMES / FAULT_EVERY);
}

static void each_dispatch_has_its_own_set(void **state)
{
    stress(state, NULL);
}

/* Both threads also ask for the pipeline's twin at once. */
static void the_same_when_observed(void **state)
{
    stress(state, "observe_shaders=true");
}

int main(void)
{
    const struct CMUnitTest tests[] = {APP_TEST(each_dispatch_has_its_own_set),
                                       APP_TEST(the_same_when_observed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
