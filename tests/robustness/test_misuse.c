/* Programs that are wrong in ways that are other layers' business. This one has to survive them,
 * and afterwards still find an ownership fault, or say that it cannot. */
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/ownership.h"

static void assert_still_checking(struct app *app)
{
    submit(app, acquiring(app, upload_move(app)), .queue = 3);
    expect_messages(app, UNMATCHED);
}

static void null_and_destroyed_handles_in_barriers(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app), image = {.image = make_image(app)};
    destroy(app, move.buffer);
    destroy(app, image.image);
    VkCommandBuffer commands = releasing(app, move);
    cmd_barrier(commands, image);
    VkBufferMemoryBarrier2 null = buffer_barrier2((struct barrier){0});
    vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                                        .bufferMemoryBarrierCount = 1,
                                                        .pBufferMemoryBarriers = &null});
    run(app, commands);
    expect_messages(app, "VUID-VkBufferMemoryBarrier2-buffer-parameter",
                    "VUID-VkImageMemoryBarrier2-image-parameter",
                    "VUID-VkBufferMemoryBarrier2-buffer-parameter");
    assert_still_checking(app);
}

static void a_resource_replaced_between_recording_and_submit(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    VkCommandBuffer commands = acquiring(app, move);
    destroy(app, move.buffer);
    VkBuffer successor = make_buffer(app, 4);
    run(app, commands);
    run(app, writing(app, COMPUTE, successor, 0, 4));
    assert_still_checking(app);
}

static void everything_destroyed_while_a_batch_is_held(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    VkSemaphore gate = make_timeline(app, 0), done = make_semaphore(app);
    VkFence fence = make_fence(app);
    VkEvent event = make_event(app);
    VkCommandBuffer commands = acquiring(app, move);
    vkCmdSetEvent(commands, event, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    submit(app, commands, .wait = {gate, 1, 0}, .signal.semaphore = done, .fence = fence);
    vkFreeCommandBuffers(app->device, app->pools[GRAPHICS], 1, &commands);
    destroy(app, move.buffer);
    destroy(app, done);
    destroy(app, fence);
    destroy(app, event);
    signal_timeline(app, gate, 1);
    assert_still_checking(app);
}

static void the_awaited_semaphore_is_destroyed(void **state)
{
    struct app *app = open_app(state);
    VkSemaphore gate = make_timeline(app, 0);
    submit(app, begin_commands(app, COMPUTE), .wait = {gate, 1, 0});
    destroy(app, gate);
    assert_says(expect_messages(app, UNCHECKED), "never ran");
}

static void two_queues_wait_for_each_other(void **state)
{
    struct app *app = open_app(state);
    VkSemaphore first = make_timeline(app, 0), second = make_timeline(app, 0);
    submit(app, .family = COMPUTE, .wait = {first, 1, 0}, .signal = {second, 1, 0});
    submit(app, .family = TRANSFER, .wait = {second, 1, 0}, .signal = {first, 1, 0});
    assert_vk(vkDeviceWaitIdle(app->device));
    assert_still_checking(app);
    close_device(app);
    expect_messages(app, UNCHECKED, UNCHECKED);
}

static void semaphores_used_out_of_turn(void **state)
{
    struct app *app = open_app(state);
    VkSemaphore binary = make_semaphore(app), timeline = make_timeline(app, 9);
    submit(app, .family = COMPUTE, .wait.semaphore = binary, .signal = {timeline, 3, 0});
    submit(app, .family = COMPUTE, .signal.semaphore = binary, .also_signal.semaphore = binary);
    submit(app, .family = TRANSFER, .wait.semaphore = binary, .also_wait.semaphore = binary);
    signal_timeline(app, timeline, 0);
    destroy(app, binary);
    submit(app, .family = TRANSFER, .wait.semaphore = binary, .signal.semaphore = binary);
    assert_still_checking(app);
}

static void cyclic_chains(void **state)
{
    struct app *app = open_app(state);
    VkProtectedSubmitInfo loop = {.sType = VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO, .pNext = &loop};
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .pNext = &loop};
    assert_vk(vkQueueSubmit(app->queues[GRAPHICS][0], 1, &info, VK_NULL_HANDLE));
    VkBufferMemoryBarrier2 barrier =
        buffer_barrier2((struct barrier){.buffer = make_buffer(app, 256, .chain = &loop)});
    barrier.pNext = &loop;
    vkCmdPipelineBarrier2(begin_commands(app, GRAPHICS),
                          &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                              .pNext = &loop,
                                              .bufferMemoryBarrierCount = 1,
                                              .pBufferMemoryBarriers = &barrier});
    const struct app_message *messages;
    assert_in_range(take_messages(app, &messages), 1, 2);
    assert_string_equal(messages[0].id, "VUID-VkBufferMemoryBarrier2-pNext-pNext");
    assert_still_checking(app);
}

static void a_failed_submit_and_its_retry(void **state)
{
    const VkResult failures[] = {VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_ERROR_DEVICE_LOST};
    for (size_t i = 0; i < COUNT_OF(failures); i++) {
        struct app *app = open_app(state);
        struct barrier move = upload_move(app);
        VkCommandBuffer acquire = acquiring(app, move);
        run(app, releasing(app, move));
        driver_return_next("vkQueueSubmit2", failures[i]);
        submit(app, acquire, .result = failures[i]);
        submit(app, acquire);
        assert_says(expect_messages(app, UNCHECKED), i ? "the device is lost" : "the call failed");
    }
}

static void odd_command_buffers(void **state)
{
    struct app *app = open_app(state);
    VkCommandBuffer commands = writing(app, COMPUTE, make_buffer(app, 256), UINT64_MAX - 3, 64);
    for (int i = 0; i < 1000; i++)
        cmd_begin_label(app, commands, i ? "deeper" : NULL);
    vkCmdExecuteCommands(commands, 1, &commands);
    submit(app, commands);
    commands = begin_commands(app, COMPUTE);
    for (int i = 0; i < 3000; i++)
        cmd_end_label(app, commands);
    submit(app, commands);
    assert_still_checking(app);
}

static void exit_without_clean_up(void **state)
{
    pid_t child = fork();
    if (child == 0) {
        struct app *app = open_app(state, .settings = {"summary=true"});
        submit(app, acquiring(app, upload_move(app)), .wait = {make_timeline(app, 0), 1, 0});
        exit(7);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        APP_TEST(null_and_destroyed_handles_in_barriers),
        APP_TEST(a_resource_replaced_between_recording_and_submit),
        APP_TEST(everything_destroyed_while_a_batch_is_held),
        APP_TEST(the_awaited_semaphore_is_destroyed),
        APP_TEST(two_queues_wait_for_each_other),
        APP_TEST(semaphores_used_out_of_turn),
        APP_TEST(cyclic_chains),
        APP_TEST(a_failed_submit_and_its_retry),
        APP_TEST(odd_command_buffers),
        APP_TEST(exit_without_clean_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
