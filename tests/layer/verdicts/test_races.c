/* Order between queues: within a family, with shaders, and while a range is in transit. */
#include <string.h>

#include "layer/verdicts/kernels.h"

#define BOTH (FAMILY_BIT(GRAPHICS) | FAMILY_BIT(COMPUTE))

/* The second command buffer waits for the first in the valid program only. */
static void race(struct app *app, VkCommandBuffer first, VkCommandBuffer second, uint32_t queue)
{
    VkSemaphore done = make_semaphore(app);
    submit(app, first, .signal.semaphore = done);
    submit(app, second, .queue = queue,
           .wait.semaphore = is_faulty(app->options.state) ? VK_NULL_HANDLE : done);
}

static void a_sibling_queue_follows_the_acquire(void **state)
{
    for (int shader = 0; shader < 2; shader++) {
        struct app *app = open_app(state, .features = SHADING);
        struct barrier move = upload_move(app);
        run(app, releasing(app, move));
        race(app, acquiring(app, move),
             shader ? shading(app, GRAPHICS, READS, move.buffer)
                    : reading(app, GRAPHICS, move.buffer, 0, 256),
             1);
        expect_fault(app, USE_AFTER_RELEASE, "nothing orders that after the acquire on queue 0");
    }
}

static void a_release_follows_its_siblings_uses(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = {make_buffer(app, 256), .from = GRAPHICS, .to = COMPUTE};
    run(app, writing(app, GRAPHICS, move.buffer, 0, 256));
    race(app, reading(app, GRAPHICS, move.buffer, 0, 256), releasing(app, move), 1);
    expect_fault(app, QUEUE_RACE, "is released by family 0");
}

static void queues_of_one_family_race(void **state)
{
    struct app *app = open_app(state);
    VkBuffer buffer = make_buffer(app, 256);
    race(app, writing(app, GRAPHICS, buffer, 0, 256), reading(app, GRAPHICS, buffer, 0, 256), 1);
    expect_fault(app, QUEUE_RACE, "on queue 1 with no order against its use on queue 0");
}

static void concurrent_sharing_does_not_order(void **state)
{
    struct app *app = open_app(state, .features = SHADING);
    VkBuffer filled = make_buffer(app, 256, .concurrent = BOTH),
             updated = make_buffer(app, 256, .concurrent = BOTH);
    race(app, writing(app, GRAPHICS, filled, 0, 256), writing(app, COMPUTE, filled, 0, 256), 0);
    expect_fault(app, QUEUE_RACE, "its use by family 0");
    race(app, shading(app, GRAPHICS, UPDATES, updated), shading(app, COMPUTE, UPDATES, updated), 0);
    expect_fault(app, QUEUE_RACE, "its use by family 0");
}

static void arguments_are_read_while_a_shader_makes_them(void **state)
{
    struct app *app = open_app(state, .features = SHADING);
    VkBuffer arguments = make_buffer(app, 1024, .concurrent = BOTH);
    race(app, shading(app, COMPUTE, WRITES, arguments), reading(app, GRAPHICS, arguments, 0, 16),
         0);
    expect_fault(app, QUEUE_RACE, "Fix: make this submit wait for semaphore");
}

static void reads_do_not_race_and_nor_do_other_bytes(void **state)
{
    struct app *app = open_app(state, .features = SHADING);
    VkBuffer buffer = make_buffer(app, 1024, .concurrent = BOTH);
    run(app, writing(app, GRAPHICS, buffer, 0, 1024));
    submit(app, shading(app, GRAPHICS, READS, buffer, 0, 512));
    submit(app, shading(app, COMPUTE, READS, buffer, 0, 512));
    submit(app, shading(app, COMPUTE, WRITES, buffer, 512, 512));
    submit(app, reading(app, GRAPHICS, buffer, is_faulty(state) ? 512 : 0, 512));
    expect_fault(app, QUEUE_RACE, "bytes 512..1023");
}

static void a_pool_is_filled_while_shaders_have_it_bound(void **state)
{
    struct app *app = open_app(state, .features = SHADING);
    VkBuffer pool = make_buffer(app, 1024, .concurrent = BOTH | FAMILY_BIT(TRANSFER));
    run(app, writing(app, TRANSFER, pool, 0, 256));
    for (VkDeviceSize at = 256; at < 1024; at += 256) {
        submit(app, shading(app, GRAPHICS, READS, pool));
        submit(app, shading(app, COMPUTE, WRITES, pool));
        submit(app, writing(app, TRANSFER, pool, at, 256));
    }
    expect_silence(app);
    submit(app, reading(app, GRAPHICS, pool, is_faulty(state) ? 768 : 0, 256));
    expect_fault(app, QUEUE_RACE, "its use by family 2");
}

static void tiles_of_a_concurrent_atlas_need_not_overlap(void **state)
{
    struct app *app = open_app(state, .features = SHADING);
    VkImage atlas = make_image(app, .width = is_faulty(state) ? 16 : 64, .concurrent = BOTH);
    run(app, transitioning(app, GRAPHICS, atlas, LAYOUT(UNDEFINED), LAYOUT(GENERAL)));
    submit(app, shading(app, GRAPHICS, LOADS, .image = atlas));
    submit(app, writing_image(app, COMPUTE, atlas));
    expect_fault(app, QUEUE_RACE, "is written by family 1");
}

static void with_maintenance9_a_shader_still_needs_order(void **state)
{
    struct app *app = open_app(state, .features = SHADING | WITH_MAINTENANCE9);
    VkBuffer first = make_buffer(app, 256), second = make_buffer(app, 256);
    race(app, writing(app, TRANSFER, first, 0, 256), shading(app, COMPUTE, READS, first), 0);
    expect_fault(app, SIMULTANEOUS, "is read by family 1");
    race(app, shading(app, COMPUTE, READS, second), writing(app, TRANSFER, second, 0, 256), 0);
    expect_fault(app, SIMULTANEOUS, "is written by family 2");
}

static void a_shader_writes_while_another_family_reads(void **state)
{
    for (int certain = 0; certain < 2; certain++) {
        struct app *app = open_app(state, .features = SHADING);
        VkBuffer buffer = make_buffer(app, 256);
        submit(app, writing(app, GRAPHICS, buffer, 0, 256));
        race(app, reading(app, GRAPHICS, buffer, 0, 256),
             shading(app, COMPUTE, certain ? WRITES : WRITES_IF, buffer), 0);
        expect_at_the_end(app, certain ? SIMULTANEOUS : QUEUE_RACE,
                          "is shader-written by family 1");
    }
}

static void a_shader_writes_after_the_release(void **state)
{
    for (int certain = 0; certain < 2; certain++) {
        struct app *app = open_app(state, .features = SHADING);
        struct barrier move = {make_buffer(app, 256), .from = COMPUTE, .to = GRAPHICS};
        VkCommandBuffer write = shading(app, COMPUTE, certain ? WRITES : WRITES_IF, move.buffer),
                        release = releasing(app, move);
        run(app, is_faulty(state) ? release : write);
        run(app, is_faulty(state) ? write : release);
        run(app, acquiring(app, move));
        run(app, reading(app, GRAPHICS, move.buffer, 0, 256));
        expect_at_the_end(app, certain ? MODIFIED : POSSIBLE_WRITE, "written after its release");
    }
}

static void a_shader_stores_with_no_acquire(void **state)
{
    for (enum kernel store = STORES; store <= STORES_IF; store++) {
        struct app *app = open_app(state, .features = SHADING);
        struct barrier there = {.image = make_image(app), .from = GRAPHICS, .to = COMPUTE};
        run(app, releasing(app, there));
        if (!is_faulty(state))
            run(app, acquiring(app, there));
        run(app, shading(app, COMPUTE, store, .image = there.image));
        hand_over(app, (struct barrier){.image = there.image, .from = COMPUTE, .to = GRAPHICS});
        expect_at_the_end(app, store == STORES ? USE_AFTER_RELEASE : RELEASE_TWICE,
                          "record the acquire (0 -> 1)");
    }
}

static void an_alias_is_written_in_transit(void **state)
{
    for (int image = 0; image < 2; image++) {
        struct app *app = open_app(state);
        VkDeviceMemory memory = make_memory(app, 1 << 20, NULL);
        VkBuffer alias = make_buffer(app, 1 << 20, .memory = memory);
        struct barrier move = {.from = TRANSFER, .to = GRAPHICS};
        if (image)
            move.image = make_image(app, .memory = memory);
        else
            move.buffer = make_buffer(app, 256, .memory = memory);
        run(app, releasing(app, move));
        run(app, writing(app, COMPUTE, alias, is_faulty(state) ? 0 : 1 << 19, 4));
        run(app, acquiring(app, move));
        expect_fault(app, image ? POSSIBLE_WRITE : MODIFIED, "through an alias");
    }
}

static void an_early_read_does_not_excuse_an_unordered_acquire(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = {make_buffer(app, 256), .from = GRAPHICS, .to = COMPUTE};
    race(app, releasing(app, move), reading(app, COMPUTE, move.buffer, 0, 256), 0);
    submit(app, acquiring(app, move));
    expect_messages(app, USE_AFTER_RELEASE, is_faulty(state) ? UNMATCHED : NULL);
}

static void a_signal_that_is_used_up_is_not_offered(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    VkSemaphore own = make_semaphore(app);
    VkSemaphore done = is_faulty(state) ? VK_NULL_HANDLE : make_semaphore(app);
    submit(app, releasing(app, move), .signal.semaphore = own, .also_signal.semaphore = done);
    submit(app, begin_commands(app, TRANSFER), .wait.semaphore = own);
    submit(app, acquiring(app, move), .wait.semaphore = done);
    expect_fault(app, UNMATCHED,
                 "No semaphore is signalled after the release, except what its own queue");
}

/* Each frame writes and then reads. One of the two semaphores that this needs is missing. */
static const char *race_in_a_loop(void **state, bool between_frames)
{
    struct app *app = open_app(state, .settings = {"call_stacks=true"});
    VkBuffer buffer = make_buffer(app, 256);
    VkSemaphore written = between_frames ? make_semaphore(app) : VK_NULL_HANDLE;
    /* Unrolled, the loop would give each frame its own call stacks. */
    for (volatile int frame = 0; frame < 2; frame++) {
        submit(app, writing(app, GRAPHICS, buffer, 0, 256), .signal.semaphore = written);
        submit(app, reading(app, GRAPHICS, buffer, 0, 256), .queue = 1, .wait.semaphore = written);
        if (!between_frames)
            assert_vk(vkDeviceWaitIdle(app->device));
    }
    if (between_frames)
        return expect_messages(app, QUEUE_RACE)->text;
    return expect_messages(app, QUEUE_RACE, QUEUE_RACE)[1].text;
}

static void the_first_frame_is_told_not_to_wait_for_the_one_before(void **state)
{
    assert_non_null(strstr(race_in_a_loop(state, true), "also made submit 1, which has nothing"));
    assert_null(strstr(race_in_a_loop(state, false), "also made submit"));
}

static void one_call_for_every_submit_names_no_first_frame(void **state)
{
    struct app *app = open_app(state, .settings = {"call_stacks=true"});
    VkBuffer buffer = make_buffer(app, 256);
    const VkCommandBuffer commands[] = {begin_commands(app, GRAPHICS),
                                        writing(app, GRAPHICS, buffer, 0, 256),
                                        reading(app, GRAPHICS, buffer, 0, 256)};
    for (volatile uint32_t i = 0; i < COUNT_OF(commands); i++)
        submit(app, commands[i], .queue = i % 2);
    assert_null(strstr(expect_messages(app, QUEUE_RACE)->text, "also made submit"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TWIN_TEST(a_sibling_queue_follows_the_acquire),
        TWIN_TEST(a_release_follows_its_siblings_uses),
        TWIN_TEST(queues_of_one_family_race),
        TWIN_TEST(concurrent_sharing_does_not_order),
        TWIN_TEST(arguments_are_read_while_a_shader_makes_them),
        TWIN_TEST(reads_do_not_race_and_nor_do_other_bytes),
        TWIN_TEST(a_pool_is_filled_while_shaders_have_it_bound),
        TWIN_TEST(tiles_of_a_concurrent_atlas_need_not_overlap),
        TWIN_TEST(with_maintenance9_a_shader_still_needs_order),
        TWIN_TEST(a_shader_writes_while_another_family_reads),
        TWIN_TEST(a_shader_writes_after_the_release),
        TWIN_TEST(a_shader_stores_with_no_acquire),
        TWIN_TEST(an_alias_is_written_in_transit),
        TWIN_TEST(an_early_read_does_not_excuse_an_unordered_acquire),
        TWIN_TEST(a_signal_that_is_used_up_is_not_offered),
        APP_TEST(the_first_frame_is_told_not_to_wait_for_the_one_before),
        APP_TEST(one_call_for_every_submit_names_no_first_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
