/* Whose notes they are, when they are read, and what happens when there are none. */
#include "layer/observe/rig.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "deep.comp.h"
#include "full.comp.h"
#include "linked.comp.h"
#include "spread.comp.h"
#include "sum.comp.h"
#include "word.comp.h"

#define ALL_STAGES (VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_COMPUTE_BIT)

static VkCommandBuffer reading_word(struct rig *rig, uint32_t word)
{
    return dispatching(rig, GRAPHICS, CODE(word_comp), (struct values){.index = word});
}

/* The pointer that the shader follows is changed between two runs that are both pending. */
static void a_command_buffer_that_is_pending_twice(void **state)
{
    struct rig *rig = open_rig(state);
    struct app *app = rig->app;
    VkBuffer link = make_buffer(app);
    VkCommandBuffer commands = dispatching(rig, GRAPHICS, CODE(linked_comp),
                                           (struct values){.address = address_of(app, link)});
    VkSemaphore timeline = make_timeline(app, 0);
    for (uint32_t i = 0; i < 2; i++) {
        VkDeviceAddress target = rig->pool_address + 4ull * (i && !rig->faulty ? 0 : SPOILED);
        VkCommandBuffer change = begin_commands(app, GRAPHICS);
        vkCmdUpdateBuffer(change, link, 0, sizeof(target), &target);
        cmd_barrier(change, (struct barrier){link, .from = IGNORED, .to = IGNORED});
        submit(app, change, commands, .wait = {timeline, 1 + 2 * i, 0},
               .signal = {timeline, 2 + 2 * i, 0});
        if (!i)
            submit(app, writing(app, TRANSFER, rig->pool, 4ull * SPOILED, 4),
                   .wait = {timeline, 2, 0}, .signal = {timeline, 3, 0});
    }
    signal_timeline(app, timeline, 1);
    wait_timeline(app, timeline, 4);
    assert_vk(vkDeviceWaitIdle(app->device));
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
    expect_summary(rig, "Observed 2 of 2 ");
}

static VkCommandBuffer secondary_reading(struct rig *rig, uint32_t word)
{
    VkCommandBuffer secondary = begin_secondary(rig->app, GRAPHICS, NULL);
    cmd_bind(rig, secondary, VK_PIPELINE_BIND_POINT_COMPUTE,
             make_compute_pipeline(rig->app, rig->layout, CODE(word_comp)),
             (struct values){.index = word});
    vkCmdDispatch(secondary, 1, 1, 1);
    assert_vk(vkEndCommandBuffer(secondary));
    return secondary;
}

static void secondaries_beside_their_primary(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    VkCommandBuffer secondaries[] = {secondary_reading(rig, 1),
                                     secondary_reading(rig, rig->faulty ? SPOILED : 2)};
    VkCommandBuffer primary = reading_word(rig, 0);
    vkCmdExecuteCommands(primary, 2, secondaries);
    submit(rig->app, reading_word(rig, 3), primary);
    assert_vk(vkDeviceWaitIdle(rig->app->device));
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
    expect_summary(rig, "Observed 4 of 4 ");
}

static void a_command_buffer_that_is_recorded_for_one_submit(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    VkPipeline pipeline = make_compute_pipeline(rig->app, rig->layout, CODE(word_comp));
    VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
    for (uint32_t word = SPOILED - 3; word < SPOILED + (uint32_t)rig->faulty; word++) {
        assert_vk(vkResetCommandBuffer(commands, 0));
        assert_vk(vkBeginCommandBuffer(
            commands,
            &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT}));
        cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline,
                 (struct values){.index = word});
        vkCmdDispatch(commands, 1, 1, 1);
        assert_vk(vkEndCommandBuffer(commands));
        VkQueue queue = rig->app->queues[GRAPHICS][0];
        assert_vk(
            vkQueueSubmit(queue, 1,
                          &(VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                                          .pCommandBuffers = &commands},
                          VK_NULL_HANDLE));
        assert_vk(vkQueueWaitIdle(queue));
    }
    expect_verdict(rig, "VUID-vkQueueSubmit-pSubmits-02808", "bytes 1024..1027 is read");
}

/* Its two runs cannot be told apart, so they keep the verdict that they get without observation. */
static void a_command_buffer_that_runs_twice_in_a_batch(void **state)
{
    struct rig *rig = open_rig(state);
    if (rig->faulty)
        run(rig->app, writing(rig->app, TRANSFER, rig->pool, 0, VK_WHOLE_SIZE));
    VkCommandBuffer commands = reading_word(rig, 0);
    submit(rig->app, commands, commands);
    assert_vk(vkDeviceWaitIdle(rig->app->device));
    expect_verdict(rig, NOT_OWNER, "bytes 0..4095 is read");
    expect_summary(rig, "Observed 0 of 2 ");
}

static void no_submit_waits_for_work_that_waits_for_the_host(void **state)
{
    struct rig *rig = open_rig(state);
    struct app *app = rig->app;
    spoil(rig, SPOILED);
    VkSemaphore gate = make_timeline(app, 0);
    VkFence fence = make_fence(app);
    submit(app, reading_word(rig, rig->faulty ? SPOILED : 0), .wait = {gate, 1, 0}, .fence = fence);
    run(app, writing(app, TRANSFER, make_buffer(app), 0, 4));
    expect_silence(app);
    signal_timeline(app, gate, 1);
    wait_fence(app, fence);
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
}

/* A signal of one stage is all that the host waits for before it changes the descriptor. */
static void descriptors_are_read_before_the_host_may_change_them(void **state)
{
    struct rig *rig = open_rig(state);
    struct app *app = rig->app;
    VkBuffer foreign = make_buffer(app);
    run(app, writing(app, TRANSFER, foreign, 0, VK_WHOLE_SIZE));
    write_descriptor(app, rig->set, BINDING_POOL, .buffer = rig->faulty ? foreign : rig->pool);
    VkSemaphore done = make_timeline(app, 0);
    submit(app, reading_word(rig, 0), .signal = {done, 1, STAGE(COMPUTE_SHADER)});
    wait_timeline(app, done, 1);
    expect_verdict(rig, NOT_OWNER, "bytes 0..3 is read");
    write_descriptor(app, rig->set, BINDING_POOL, .buffer = rig->faulty ? rig->pool : foreign);
}

/* The release is recorded behind a dispatch, and so is checked after its acquire is submitted. */
static void later_batches_wait_their_turn(void **state)
{
    struct rig *rig = open_rig(state);
    struct app *app = rig->app;
    struct barrier move = {rig->pool, .from = GRAPHICS, .to = TRANSFER};
    VkSemaphore released = make_timeline(app, 0);
    VkCommandBuffer commands =
        dispatching(rig, GRAPHICS, CODE(sum_comp), (struct values){.count = 20000});
    cmd_barrier(commands, move);
    VkCommandBuffer acquire = acquiring(app, move);
    submit(app, commands, .signal = {released, 1, 0});
    submit(app, acquire, .wait = {released, !rig->faulty, 0});
    assert_vk(vkDeviceWaitIdle(app->device));
    expect_verdict(rig, UNMATCHED, "nothing orders");
}

static void all_sets_and_all_push_constants_in_use(void **state)
{
    struct rig *rig = open_rig(state, .push_size = 128, .set_count = 4);
    spoil(rig, SPOILED);
    VkCommandBuffer commands = computing(rig, GRAPHICS, CODE(full_comp), (struct values){0});
    uint32_t words[32] = {29, [29] = 20, [31] = 300};
    for (uint32_t i = 0; i < 100; i++) {
        words[30] = i == 50 && rig->faulty ? SPOILED : i;
        vkCmdPushConstants(commands, rig->layout, ALL_STAGES, 0, i ? 124 : 128, words);
        vkCmdDispatch(commands, 1, 1, 1);
        cmd_barrier(commands, (struct barrier){rig->result, .from = IGNORED, .to = IGNORED});
    }
    run(rig->app, commands);
    assert_int_equal(rig->results[0], POOL_FILL + 320);
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
    expect_summary(rig, "Observed 100 of 100 ");
}

static void a_shader_that_is_not_understood_runs_as_it_is(void **state)
{
    struct rig *rig = open_rig(state, .push_size = 128);
    spoil(rig, SPOILED);
    VkCommandBuffer commands = computing(rig, GRAPHICS, CODE(word_comp), (struct values){0});
    const uint32_t words[32] = {29, 0, rig->faulty ? SPOILED : 0, [29] = 20, [31] = 300};
    vkCmdPushConstants(commands, rig->layout, ALL_STAGES, 0, sizeof(words), words);
    vkCmdDispatch(commands, 1, 1, 1);
    cmd_barrier(commands, (struct barrier){rig->result, .from = IGNORED, .to = IGNORED});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      make_compute_pipeline(rig->app, rig->layout, CODE(deep_comp)));
    vkCmdDispatch(commands, 1, 1, 1);
    run(rig->app, commands);
    assert_int_equal(rig->results[0], 320);
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
    expect_summary(rig, "Not observed: 1 whose shader was not understood.");
}

static void allow_leaks(bool allow)
{
#ifdef __SANITIZE_ADDRESS__
    static bool allowed;
    if (allow != allowed)
        (allow ? __lsan_disable : __lsan_enable)();
    allowed = allow;
#else
    (void)allow;
#endif
}

static void code_that_comes_with_the_stage(void **state)
{
    bool swiftshader = ((const struct variant *)*state)->swiftshader;
    struct rig *rig = open_with_libraries(state);
    spoil(rig, SPOILED);
    static const VkShaderModuleCreateInfo module = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                                    .codeSize = sizeof(word_comp),
                                                    .pCode = word_comp};
    VkComputePipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, &module,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT, .pName = "main"},
        .layout = rig->layout};
    VkPipeline pipeline;
    /* SwiftShader leaks its copy of such code, with no layer too. */
    allow_leaks(swiftshader);
    VkResult result =
        vkCreateComputePipelines(rig->app->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    allow_leaks(false);
    assert_vk(result);
    own(rig->app, PIPELINE, pipeline);
    VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline,
             (struct values){.index = SPOILED - !rig->faulty});
    vkCmdDispatch(commands, 1, 1, 1);
    run(rig->app, commands);
    expect_verdict(rig, NOT_OWNER, "bytes 1024..1027 is read");
}

static void the_drivers_own_family(void **state)
{
    struct rig *rig = open_rig(state, .unemulated = true);
    run(rig->app, releasing(rig->app, (struct barrier){rig->pool, .from = GRAPHICS, .to = EXTERNAL,
                                                       .offset = 1024, .size = 4}));
    run(rig->app, reading_word(rig, SPOILED - !rig->faulty));
    expect_verdict(rig, USE_AFTER_RELEASE, "bytes 1024..1027 is read");
}

/* lavapipe gives up after 65535 turns of all of a shader's loops together. */
static void a_long_loop_computes_the_same(void **state)
{
    struct rig *rig = open_rig(state, .pool_words = 1 << 17);
    spoil(rig, 119999);
    run(rig->app,
        dispatching(rig, GRAPHICS, CODE(sum_comp), (struct values){rig->faulty, .count = 60000}));
    assert_int_equal(rig->results[0], (uint32_t)POOL_FILL * (60000u - rig->faulty));
    expect_verdict(rig, NOT_OWNER, "bytes 479996..479999 is read");
}

/* Its table is sized by what the shader did before, and grows after it was too small. */
static void notes_that_overflow_keep_the_static_verdict(void **state)
{
    enum {
        NOTES = 3 << 15
    };
    struct rig *rig = open_rig(state, .pool_words = 32 * NOTES);
    spoil(rig, 32 * 1000);
    VkPipeline pipeline = make_compute_pipeline(rig->app, rig->layout, CODE(spread_comp));
    const uint32_t groups[] = {1, NOTES / 64, NOTES / 64};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        expect_silence(rig->app);
        VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
        cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline,
                 (struct values){.index = !rig->faulty});
        vkCmdDispatch(commands, groups[i], 1, 1);
        run(rig->app, commands);
    }
    expect_verdict(rig, NOT_OWNER, "bytes 128000..128003 is read");
    run(rig->app, reading(rig->app, rig->faulty ? GRAPHICS : TRANSFER, rig->pool, 128000, 4));
    expect_summary(rig, "Not observed: 1 that touched too much to note.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH(a_command_buffer_that_is_pending_twice),
        ON_BOTH(secondaries_beside_their_primary),
        ON_BOTH(a_command_buffer_that_is_recorded_for_one_submit),
        ON_BOTH(a_command_buffer_that_runs_twice_in_a_batch),
        ON_BOTH(no_submit_waits_for_work_that_waits_for_the_host),
        ON_BOTH(descriptors_are_read_before_the_host_may_change_them),
        ON_BOTH(later_batches_wait_their_turn),
        ON_BOTH(all_sets_and_all_push_constants_in_use),
        ON_BOTH(a_shader_that_is_not_understood_runs_as_it_is),
        ON_BOTH(code_that_comes_with_the_stage),
        ON_BOTH(the_drivers_own_family),
        ON_BOTH(a_long_loop_computes_the_same),
        ON_BOTH(notes_that_overflow_keep_the_static_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
