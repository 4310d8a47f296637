/* Threads that record, submit, wait, name and destroy at once, each on queues of its own. Meant
 * for ThreadSanitizer; anywhere, it checks that no finding is lost or invented. */
#include <pthread.h>
#include <string.h>

#include "support/ownership.h"

enum {
    THREADS = 2,
    FRAMES = 300,
    FAULT_EVERY = 50
};

struct worker {
    pthread_t thread;
    struct app *app;
    uint32_t queue;
    VkBuffer shared;
    VkDeviceMemory memory;
    VkSemaphore timeline;
    VkFence fence;
    VkCommandPool pools[2];
    PFN_vkSetDebugUtilsObjectNameEXT name;
    PFN_vkCmdBeginDebugUtilsLabelEXT begin_label;
    PFN_vkCmdEndDebugUtilsLabelEXT end_label;
    unsigned failures;
};

static const uint32_t families[] = {TRANSFER, GRAPHICS};

static void check(struct worker *worker, VkResult result)
{
    worker->failures += result != VK_SUCCESS;
}

static VkCommandBuffer record(struct worker *worker, int side, VkBuffer buffer, bool transfers)
{
    VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL,
                                        worker->pools[side], VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    VkCommandBuffer commands;
    check(worker, vkAllocateCommandBuffers(worker->app->device, &info, &commands));
    check(worker, vkBeginCommandBuffer(commands,
                                       &(VkCommandBufferBeginInfo){
                                           .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
    worker->begin_label(commands,
                        &(VkDebugUtilsLabelEXT){.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                                .pLabelName = "frame"});
    struct barrier own = {.buffer = buffer, .from = TRANSFER, .to = GRAPHICS};
    struct barrier part = {.buffer = worker->shared,
                           .from = TRANSFER,
                           .to = GRAPHICS,
                           .offset = (VkDeviceSize)worker->queue * 256,
                           .size = 256};
    if (!side)
        vkCmdFillBuffer(commands, part.buffer, part.offset, part.size, 0);
    if (transfers)
        cmd_barrier(commands, own);
    cmd_barrier(commands, part);
    if (side)
        vkCmdCopyBuffer(commands, part.buffer, buffer, 1, &(VkBufferCopy){part.offset, 0, 256});
    worker->end_label(commands);
    check(worker, vkEndCommandBuffer(commands));
    return commands;
}

static void frame(struct worker *worker, uint64_t number)
{
    VkDevice device = worker->app->device;
    VkBuffer buffer;
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .size = 256,
                               .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    check(worker, vkCreateBuffer(device, &info, NULL, &buffer));
    check(worker,
          vkBindBufferMemory(device, buffer, worker->memory, (VkDeviceSize)worker->queue * 4096));
    check(worker, worker->name(device, &(VkDebugUtilsObjectNameInfoEXT){
                                           VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                           VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer, "mesh"}));

    /* The acquire goes first, so that it is held. */
    VkCommandBuffer commands[2];
    for (int side = 2; side--;) {
        commands[side] = record(worker, side, buffer, side || number % FAULT_EVERY);
        VkSemaphoreSubmitInfo wait = {VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                      NULL,
                                      worker->timeline,
                                      2 * number + side,
                                      STAGE(ALL_COMMANDS),
                                      0},
                              signal = wait;
        signal.value++;
        VkCommandBufferSubmitInfo one = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL,
                                         commands[side], 0};
        VkSubmitInfo2 batch = {
            VK_STRUCTURE_TYPE_SUBMIT_INFO_2, NULL, 0, 1, &wait, 1, &one, 1, &signal};
        check(worker, vkQueueSubmit2(worker->app->queues[families[side]][worker->queue], 1, &batch,
                                     side ? worker->fence : VK_NULL_HANDLE));
    }
    check(worker, vkWaitForFences(device, 1, &worker->fence, VK_TRUE, UINT64_MAX));
    check(worker, vkResetFences(device, 1, &worker->fence));
    if (number % 7 == 0)
        check(worker, vkQueueWaitIdle(worker->app->queues[GRAPHICS][worker->queue]));
    for (int side = 0; side < 2; side++)
        vkFreeCommandBuffers(device, worker->pools[side], 1, &commands[side]);
    vkDestroyBuffer(device, buffer, NULL);
}

static void *work(void *data)
{
    for (uint64_t number = 0; number < FRAMES; number++)
        frame(data, number);
    return NULL;
}

static void start(struct worker *worker, struct app *app, uint32_t queue, VkBuffer shared,
                  VkDeviceMemory memory)
{
    *worker = (struct worker){.app = app,
                              .queue = queue,
                              .shared = shared,
                              .memory = memory,
                              .timeline = make_timeline(app, 0),
                              .fence = make_fence(app),
                              .name = PROC(app, vkSetDebugUtilsObjectNameEXT),
                              .begin_label = PROC(app, vkCmdBeginDebugUtilsLabelEXT),
                              .end_label = PROC(app, vkCmdEndDebugUtilsLabelEXT)};
    for (int side = 0; side < 2; side++) {
        VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                        .queueFamilyIndex = families[side]};
        assert_vk(vkCreateCommandPool(app->device, &info, NULL, &worker->pools[side]));
    }
    assert_int_equal(pthread_create(&worker->thread, NULL, work, worker), 0);
}

/* Two instances at once, since they share the layer's tables. */
static void stress(void **state, const char *emulation)
{
    struct app *apps[2];
    struct worker workers[COUNT_OF(apps)][THREADS];
    for (size_t i = 0; i < COUNT_OF(apps); i++) {
        struct app *app = apps[i] =
            open_app(state, .settings = {emulation, "enable_message_limit=false",
                                         i ? "call_stacks=true" : NULL});
        VkBuffer shared = make_buffer(app, 4096);
        VkDeviceMemory memory = make_memory(app, 65536, NULL);
        for (uint32_t queue = 0; queue < THREADS; queue++)
            start(&workers[i][queue], app, queue, shared, memory);
    }
    for (size_t i = 0; i < COUNT_OF(apps); i++) {
        for (struct worker *worker = workers[i]; worker < workers[i] + THREADS; worker++) {
            pthread_join(worker->thread, NULL);
            assert_int_equal(worker->failures, 0);
            for (int side = 0; side < 2; side++)
                vkDestroyCommandPool(apps[i]->device, worker->pools[side], NULL);
        }
        const struct app_message *messages;
        size_t count = take_messages(apps[i], &messages);
        for (size_t m = 0; m < count; m++)
            assert_string_equal(messages[m].id, UNMATCHED);
        assert_int_equal(count, THREADS * FRAMES / FAULT_EVERY);
        close_instance(apps[i]);
    }
}

static void on_the_drivers_families(void **state)
{
    stress(state, "emulate_queues=off");
}

static void on_emulated_families(void **state)
{
    stress(state, "emulate_queues=discrete");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        APP_TEST(on_the_drivers_families),
        APP_TEST(on_emulated_families),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
