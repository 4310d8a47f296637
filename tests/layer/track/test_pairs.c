/* A release and its acquire must agree. */
#include <ctype.h>

#include "support/ownership.h"

static void acquire_needs_a_release(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    if (!is_faulty(state))
        run(app, releasing(app, move));
    run(app, acquiring(app, move));
    run(app, reading(app, GRAPHICS, move.buffer, 0, 256));
    expect_fault(app, UNMATCHED, "family 2 (transfer) has not released it");
}

static void the_old_submit_has_its_own_id(void **state)
{
    struct app *app = open_app(state, .api_version = VK_API_VERSION_1_0);
    struct barrier move = upload_move(app);
    move.old_form = true;
    if (!is_faulty(state))
        run(app, releasing(app, move));
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED_OLD, "vkQueueSubmit()");
}

static void a_release_serves_one_acquire(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    hand_over(app, move);
    if (!is_faulty(state)) {
        run(app, writing(app, TRANSFER, move.buffer, 0, 256));
        run(app, releasing(app, move));
    }
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "already used by the acquire in submit 2");
}

static void buffer_ranges_must_match(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    run(app, releasing(app, move));
    move.size = is_faulty(state) ? 128 : 256;
    run(app, acquiring(app, move));
    run(app, reading(app, GRAPHICS, move.buffer, 0, 256));
    expect_fault(app, UNMATCHED, "The release is of bytes 0..255");
}

static void two_releases_are_not_one(void **state)
{
    struct app *app = open_app(state);
    struct barrier whole = upload_move(app), low = whole, high = whole;
    low.size = high.offset = 128;
    run(app, releasing(app, low));
    run(app, releasing(app, high));
    if (!is_faulty(state))
        run(app, acquiring(app, high));
    run(app, acquiring(app, is_faulty(state) ? whole : low));
    expect_fault(app, UNMATCHED, "different range");
}

static void the_nearest_release_is_named(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = {.image = make_image(app, .mips = 3),
                           .from = TRANSFER,
                           .to = GRAPHICS,
                           .range = {.baseMipLevel = 1, .levelCount = 1}};
    run(app, releasing(app, move));
    move.range.baseMipLevel = is_faulty(state) ? 2 : 1;
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "nearest release differs in its range: (color, mip 1, layer 0)");
}

static void remaining_equals_its_numbers(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = {.image = make_image(app, .mips = 4, .layers = 6),
                           .from = COMPUTE,
                           .to = GRAPHICS,
                           .range = {.baseMipLevel = 1, .baseArrayLayer = 2}};
    run(app, releasing(app, move));
    move.range.levelCount = 3;
    move.range.layerCount = is_faulty(state) ? 3 : 4;
    move.old_form = true;
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "(color, mips 1..3, layers 2..5)");
}

static void aspects_must_match(void **state)
{
    struct app *app = open_app(state);
    VkImage depth = make_image(app, .format = VK_FORMAT_D24_UNORM_S8_UINT);
    struct barrier move = {.image = depth,
                           .from = GRAPHICS,
                           .to = COMPUTE,
                           .range.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT};
    run(app, releasing(app, move));
    move.range.aspectMask |= is_faulty(state) ? VK_IMAGE_ASPECT_STENCIL_BIT : 0;
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "(depth and stencil, mip 0, layer 0)");
}

static void color_stands_for_every_plane(void **state)
{
    struct app *app = open_app(state);
    VkImage video = make_image(app, .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM,
                               .flags = VK_IMAGE_CREATE_DISJOINT_BIT);
    struct barrier move = {.image = video, .from = DECODE, .to = GRAPHICS};
    run(app, releasing(app, move));
    move.range.aspectMask =
        VK_IMAGE_ASPECT_PLANE_0_BIT | (is_faulty(state) ? 0 : VK_IMAGE_ASPECT_PLANE_1_BIT);
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "The release is of (planes 0 and 1");
}

static void maintenance9_tracks_slices(void **state)
{
    struct app *app = open_app(state, .features = WITH_MAINTENANCE9);
    VkImage volume = make_image(app, .depth = 8, .flags = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT);
    struct barrier move = {.image = volume, .from = COMPUTE, .to = GRAPHICS};
    run(app, releasing(app, move));
    move.range.layerCount = is_faulty(state) ? 1 : 8;
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "layers 0..7");
}

static void families_must_match(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    run(app, releasing(app, move));
    move.to = is_faulty(state) ? COMPUTE : GRAPHICS;
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "The release is 2 -> 0; the acquire is 2 -> 1.");
}

static void layouts_must_match(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = {.image = make_image(app),
                           .from = TRANSFER,
                           .to = GRAPHICS,
                           .old_layout = LAYOUT(TRANSFER_DST_OPTIMAL),
                           .new_layout = LAYOUT(GENERAL)};
    run(app, releasing(app, move));
    if (is_faulty(state))
        move.old_layout = LAYOUT(GENERAL);
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED,
                 "TRANSFER_DST_OPTIMAL -> GENERAL; the acquire is GENERAL -> GENERAL");
}

static void a_sparse_family_must_release_too(void **state)
{
    struct app *app = open_app(state);
    VkSemaphore bound = make_semaphore(app);
    VkBuffer buffer = make_buffer(app, 256, .flags = VK_BUFFER_CREATE_SPARSE_BINDING_BIT);
    VkBindSparseInfo bind = {.sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO,
                             .signalSemaphoreCount = 1,
                             .pSignalSemaphores = &bound};
    assert_vk(vkQueueBindSparse(app->queues[SPARSE][0], 1, &bind, VK_NULL_HANDLE));
    struct barrier move = {
        .buffer = buffer, .from = is_faulty(state) ? SPARSE : GRAPHICS, .to = GRAPHICS};
    submit(app, acquiring(app, move), .wait.semaphore = bound);
    expect_fault(app, UNMATCHED, "family 3 (sparse binding) has not released it");
}

static void only_the_owner_releases(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    run(app, writing(app, is_faulty(state) ? COMPUTE : TRANSFER, move.buffer, 0, 256));
    hand_over(app, move);
    run(app, reading(app, GRAPHICS, move.buffer, 0, 256));
    expect_fault(app, RELEASE_NOT_OWNER, "family 1 (compute) owns it");
}

static void a_release_that_discards_needs_no_ownership(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = {.image = make_image(app),
                           .from = TRANSFER,
                           .to = GRAPHICS,
                           .old_layout = is_faulty(state) ? LAYOUT(GENERAL) : LAYOUT(UNDEFINED),
                           .new_layout = LAYOUT(GENERAL)};
    run(app, writing_image(app, COMPUTE, move.image));
    hand_over(app, move);
    expect_fault(app, RELEASE_NOT_OWNER, "release it on family 1");
}

static void a_second_release_needs_a_write(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = upload_move(app);
    run(app, releasing(app, move));
    if (!is_faulty(state))
        run(app, writing(app, TRANSFER, move.buffer, 0, 256));
    hand_over(app, move);
    expect_fault(app, RELEASE_TWICE, "has not been acquired");
}

/* Each acquire has its release. It takes a reader that cannot be the owner to make an error. */
static void two_families_acquire_what_was_released_to_both(void **state)
{
    static const struct {
        const char *steps; /* capitals acquire, small letters read */
        bool error;
    } orders[] = {{"GgCcg", true}, {"GCc", true},  {"CcGgc", true}, {"CGgc", true},
                  {"GCg", false},  {"CGg", false}, {"CcGc", false}, {"Gg", false}};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        struct app *app = open_app(state);
        struct barrier move = upload_move(app);
        run(app, writing(app, TRANSFER, move.buffer, 0, 256));
        run(app, releasing(app, move));
        move.to = COMPUTE;
        if (is_faulty(state))
            run(app, releasing(app, move));
        for (const char *step = orders[i].steps; *step; step++) {
            move.to = toupper(*step) == 'G' ? GRAPHICS : COMPUTE;
            if (move.to == GRAPHICS || is_faulty(state))
                run(app, isupper(*step) ? acquiring(app, move)
                                        : reading(app, move.to, move.buffer, 0, 256));
        }
        if (is_faulty(state))
            expect_messages(app, RELEASE_TWICE, orders[i].error ? NOT_OWNER : NULL);
        else
            expect_silence(app);
    }
}

static void nothing_writes_in_transit(void **state)
{
    for (int old = 0; old < 2; old++) {
        struct app *app = open_app(state);
        struct barrier move = upload_move(app);
        move.size = 128;
        run(app, releasing(app, move));
        run(app, writing(app, TRANSFER, move.buffer, is_faulty(state) ? 124 : 128, 4));
        submit(app, acquiring(app, move), .old_form = old);
        expect_fault(app, old ? MODIFIED_OLD : MODIFIED, "written after its release");
    }
}

static void compute_transfers_and_graphics_does_not(void **state)
{
    struct app *app = open_app(state);
    struct barrier out = {.buffer = make_buffer(app, 256), .from = COMPUTE, .to = GRAPHICS};
    struct barrier back = {.buffer = out.buffer, .from = GRAPHICS, .to = COMPUTE};
    for (int frame = 0; frame < 3; frame++) {
        if (!is_faulty(state))
            run(app, releasing(app, back));
        run(app, acquiring(app, back));
        run(app, writing(app, COMPUTE, out.buffer, 0, 256));
        run(app, releasing(app, out));
        if (!is_faulty(state))
            run(app, acquiring(app, out));
        run(app, reading(app, GRAPHICS, out.buffer, 0, 256));
        expect_messages(app, is_faulty(state) ? UNMATCHED : NULL, USE_AFTER_RELEASE);
    }
}

static void equal_indices_transfer_nothing(void **state)
{
    struct app *app = open_app(state);
    VkBuffer buffer = make_buffer(app, 256);
    run(app, writing(app, GRAPHICS, buffer, 0, 256));
    for (uint32_t family = GRAPHICS; family <= TRANSFER; family++)
        run(app,
            barrier_commands(app, family,
                             (struct barrier){.buffer = buffer, .from = COMPUTE, .to = COMPUTE}));
    run(app, reading(app, GRAPHICS, buffer, 0, 256));
    expect_silence(app);
}

static void a_concurrent_resource_needs_no_partner(void **state)
{
    struct app *app = open_app(state);
    uint32_t families = is_faulty(state) ? 0 : FAMILY_BIT(GRAPHICS) | FAMILY_BIT(TRANSFER);
    run(app,
        acquiring(app, (struct barrier){.buffer = make_buffer(app, 256, .concurrent = families),
                                        .from = TRANSFER,
                                        .to = GRAPHICS}));
    expect_fault(app, UNMATCHED, "has not released it");
}

static void a_release_need_not_be_acquired(void **state)
{
    struct app *app = open_app(state);
    for (uint32_t family = GRAPHICS; family <= TRANSFER; family++) {
        struct barrier move = upload_move(app);
        run(app, releasing(app, move));
        run(app, writing(app, family, move.buffer, 0, 256));
        run(app, reading(app, family, move.buffer, 0, 256));
    }
    run(app, releasing(app, upload_move(app)));
    close_device(app);
    expect_silence(app);
}

static void a_transfer_through_an_event_is_one_operation(void **state)
{
    struct app *app = open_app(state);
    struct barrier move = {.buffer = make_buffer(app, 256), .from = COMPUTE, .to = GRAPHICS};
    VkBufferMemoryBarrier2 barrier = buffer_barrier2(move);
    VkDependencyInfo info = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                             .bufferMemoryBarrierCount = 1,
                             .pBufferMemoryBarriers = &barrier};
    for (int side = is_faulty(state); side < 2; side++) {
        VkEvent event = make_event(app);
        VkCommandBuffer commands = begin_commands(app, side ? GRAPHICS : COMPUTE);
        vkCmdSetEvent2(commands, event, &info);
        vkCmdWaitEvents2(commands, 1, &event, &info);
        run(app, commands);
    }
    expect_fault(app, UNMATCHED, "has not released it");
}

static void an_asymmetric_event_transfers_at_its_wait(void **state)
{
    struct app *app = open_app(state, .features = WITH_MAINTENANCE9);
    struct barrier move = {.buffer = make_buffer(app, 256), .from = COMPUTE, .to = GRAPHICS};
    VkMemoryBarrier2 stages = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
                               .srcStageMask = STAGE(ALL_COMMANDS)};
    VkBufferMemoryBarrier2 release = buffer_barrier2(move);
    VkDependencyInfo info = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                             .dependencyFlags = VK_DEPENDENCY_ASYMMETRIC_EVENT_BIT_KHR,
                             .memoryBarrierCount = 1,
                             .pMemoryBarriers = &stages};
    VkEvent event = make_event(app);
    VkCommandBuffer commands = begin_commands(app, COMPUTE);
    vkCmdSetEvent2(commands, event, &info);
    info.bufferMemoryBarrierCount = !is_faulty(state);
    info.pBufferMemoryBarriers = &release;
    vkCmdWaitEvents2(commands, 1, &event, &info);
    run(app, commands);
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "has not released it");
}

static void an_address_range_pairs_with_a_buffer_range(void **state)
{
    struct app *app = open_app(state, .features = WITH_ADDRESS_COMMANDS);
    struct barrier move = upload_move(app);
    move.offset = move.size = 64;
    VkMemoryRangeBarrierKHR range = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_RANGE_BARRIER_KHR,
        .srcQueueFamilyIndex = TRANSFER,
        .dstQueueFamilyIndex = GRAPHICS,
        .addressRange = {address_of(app, move.buffer) + 64, is_faulty(state) ? 128 : 64},
        .addressFlags = VK_ADDRESS_COMMAND_UNKNOWN_STORAGE_BUFFER_USAGE_BIT_KHR |
                        VK_ADDRESS_COMMAND_UNKNOWN_TRANSFORM_FEEDBACK_BUFFER_USAGE_BIT_KHR};
    VkMemoryRangeBarriersInfoKHR ranges = {VK_STRUCTURE_TYPE_MEMORY_RANGE_BARRIERS_INFO_KHR, NULL,
                                           1, &range};
    VkCommandBuffer commands = begin_commands(app, TRANSFER);
    vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                                        .pNext = &ranges});
    run(app, commands);
    run(app, acquiring(app, move));
    expect_fault(app, UNMATCHED, "The release is of bytes 64..191");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TWIN_TEST(acquire_needs_a_release),
        TWIN_TEST(the_old_submit_has_its_own_id),
        TWIN_TEST(a_release_serves_one_acquire),
        TWIN_TEST(buffer_ranges_must_match),
        TWIN_TEST(two_releases_are_not_one),
        TWIN_TEST(the_nearest_release_is_named),
        TWIN_TEST(remaining_equals_its_numbers),
        TWIN_TEST(aspects_must_match),
        TWIN_TEST(color_stands_for_every_plane),
        TWIN_TEST(maintenance9_tracks_slices),
        TWIN_TEST(families_must_match),
        TWIN_TEST(layouts_must_match),
        TWIN_TEST(a_sparse_family_must_release_too),
        TWIN_TEST(only_the_owner_releases),
        TWIN_TEST(a_release_that_discards_needs_no_ownership),
        TWIN_TEST(a_second_release_needs_a_write),
        TWIN_TEST(two_families_acquire_what_was_released_to_both),
        TWIN_TEST(nothing_writes_in_transit),
        TWIN_TEST(compute_transfers_and_graphics_does_not),
        APP_TEST(equal_indices_transfer_nothing),
        TWIN_TEST(a_concurrent_resource_needs_no_partner),
        APP_TEST(a_release_need_not_be_acquired),
        TWIN_TEST(a_transfer_through_an_event_is_one_operation),
        TWIN_TEST(an_asymmetric_event_transfers_at_its_wait),
        TWIN_TEST(an_address_range_pairs_with_a_buffer_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
