/* What a shader really reads and writes decides the verdict, to the byte. */
#include "layer/observe/rig.h"

#include <stdio.h>

#include "atomic.comp.h"
#include "branch.comp.h"
#include "buffers.comp.h"
#include "ends.comp.h"
#include "image.comp.h"
#include "linked.comp.h"
#include "members.comp.h"
#include "pointer.comp.h"
#include "random.comp.h"
#include "scratch.comp.h"
#include "store.comp.h"
#include "sum.comp.h"
#include "texels.comp.h"
#include "uniform.comp.h"
#include "update.comp.h"
#include "word.comp.h"

#define WORD_READ "buffer \"pool\" bytes 1024..1027 is read by family 0"

static void compute(struct rig *rig, struct code code, uint32_t index, uint32_t count)
{
    run(rig->app, dispatching(rig, GRAPHICS, code, (struct values){index, .count = count}));
}

static void one_word_of_a_storage_buffer(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(word_comp), rig->faulty ? SPOILED : SPOILED + 1, 0);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
    assert_int_equal(rig->results[0], rig->faulty ? 0 : POOL_FILL);
    expect_summary(rig, "Observed 1 of 1 ");
}

static void the_message_names_the_variable_and_the_line(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(word_comp), rig->faulty ? SPOILED : 0, 0);
    const struct app_message *message = expect_messages(rig->app, rig->faulty ? NOT_OWNER : NULL);
    if (rig->faulty) {
        assert_says(message, "pool (set 0, binding 0) in the compute shader");
        assert_says(message, "word.comp:8");
    }
}

static void a_word_between_two_that_are_read_is_not(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    VkCommandBuffer commands = computing(
        rig, GRAPHICS, CODE(ends_comp), (struct values){SPOILED - 1, .count = rig->faulty ? 1 : 2});
    vkCmdDispatch(commands, 3, 1, 1);
    run(rig->app, commands);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void the_message_says_how_much_more_is_used(void **state)
{
    struct rig *rig = open_rig(state, .pool_words = 1 << 14);
    spoil(rig, 1);
    compute(rig, CODE(sum_comp), rig->faulty ? 1 : 0, 4);
    expect_verdict(rig, NOT_OWNER, "uses more of the buffer, within bytes 4..31.");
}

/* Far more runs than are kept one by one. */
static void one_word_among_thousands_that_are_scattered(void **state)
{
    struct rig *rig = open_rig(state, .pool_words = 1 << 14);
    spoil(rig, 9001);
    compute(rig, CODE(sum_comp), rig->faulty ? 1 : 0, 1 << 13);
    expect_verdict(rig, NOT_OWNER, "bytes 36004..36007 is read");
    assert_int_equal(rig->results[0], (uint32_t)POOL_FILL * ((1u << 13) - rig->faulty));
}

static void a_read_under_a_branch(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(branch_comp), rig->faulty ? SPOILED : 0, 0);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void a_structures_padding_is_not_read(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED + 3);
    spoil(rig, SPOILED + 8 + 4);
    compute(rig, CODE(members_comp), SPOILED / 8 + rig->faulty, 0);
    expect_verdict(rig, NOT_OWNER, "bytes 1072..1075 is read");
}

static void a_column_of_a_matrix_of_rows(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED + 2 * 4 + 1);
    compute(rig, CODE(members_comp), rig->faulty ? 1 : 2, 1);
    expect_verdict(rig, NOT_OWNER, "bytes 1060..1063 is read");
}

static void a_uniform_buffer_with_a_dynamic_offset(void **state)
{
    struct rig *rig = open_rig(state, .table = true);
    write_descriptor(rig->app, rig->set, BINDING_TABLE,
                     .type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, .buffer = rig->pool,
                     .offset = 256, .range = 1024);
    rig->dynamic_offset = 512;
    spoil(rig, SPOILED);
    compute(rig, CODE(uniform_comp), rig->faulty ? 16 : 17, 0);
    expect_verdict(rig, NOT_OWNER, "table (set 0, binding 4)");
}

static void one_texel_of_a_buffer_view(void **state)
{
    struct rig *rig = open_rig(state);
    write_descriptor(rig->app, rig->set, BINDING_TEXELS,
                     .type = VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,
                     .texels = make_texel_view(rig->app, rig->pool, 512, 1024));
    spoil(rig, SPOILED);
    compute(rig, CODE(texels_comp), rig->faulty ? 128 : 127, 0);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void an_element_and_an_offset(void **state)
{
    struct rig *rig = open_rig(state);
    for (uint32_t i = 0; i < 4; i++)
        write_descriptor(rig->app, rig->set, BINDING_PARTS, i, .buffer = rig->pool,
                         .offset = 256ull * i);
    spoil(rig, SPOILED);
    compute(rig, CODE(buffers_comp), 128, rig->faulty ? 2 : 3);
    expect_verdict(rig, NOT_OWNER, "parts[2] (set 0, binding 3)");
}

static void pushed_descriptors(void **state)
{
    struct rig *rig = open_rig(state, .pushed = true, .extensions = {"VK_KHR_push_descriptor"});
    spoil(rig, SPOILED);
    compute(rig, CODE(word_comp), rig->faulty ? SPOILED : SPOILED - 1, 0);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void a_pointer(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(pointer_comp), rig->faulty ? SPOILED : SPOILED + 1, 0);
    expect_verdict(rig, NOT_OWNER, " of buffer \"pool\" in the compute shader");
    assert_int_equal(rig->results[0], rig->faulty ? 0 : POOL_FILL);
}

static void a_pointer_that_is_loaded_from_memory(void **state)
{
    struct rig *rig = open_rig(state);
    VkDeviceAddress links[] = {rig->pool_address + 4ull * SPOILED - 4,
                               rig->pool_address + 4ull * SPOILED};
    struct values values = {rig->faulty, 0,
                            address_of(rig->app, rig_buffer(rig, links, sizeof(links), 0))};
    spoil(rig, SPOILED);
    run(rig->app, dispatching(rig, GRAPHICS, CODE(linked_comp), values));
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void an_atomic_reads_the_old_contents(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(atomic_comp), rig->faulty ? SPOILED : 0, 0);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void an_update_in_place_reads_the_old_contents(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(update_comp), 0, SPOILED + rig->faulty);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void a_read_of_the_shaders_own_write_does_not(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(scratch_comp), SPOILED, rig->faulty ? 0 : SPOILED);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void a_read_in_transit(void **state)
{
    struct rig *rig = open_rig(state);
    struct barrier move = {rig->pool, .from = GRAPHICS, .to = COMPUTE, .offset = 1024, .size = 16};
    run(rig->app, releasing(rig->app, move));
    compute(rig, CODE(pointer_comp), rig->faulty ? SPOILED + 3 : SPOILED + 4, 0);
    run(rig->app, acquiring(rig->app, move));
    expect_verdict(rig, USE_AFTER_RELEASE, "bytes 1036..1039 is read");
}

static void a_write_takes_what_it_touches_and_no_more(void **state)
{
    struct rig *rig = open_rig(state);
    struct values values = {SPOILED, .count = rig->faulty ? 4 : 3};
    run(rig->app, dispatching(rig, COMPUTE, CODE(store_comp), values));
    run(rig->app, reading(rig->app, GRAPHICS, rig->pool, 4ull * (SPOILED + 3), 64));
    expect_verdict(rig, NOT_OWNER, "bytes 1036..1039 is read by family 0");
}

static void a_write_that_misses_leaves_the_fault(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, SPOILED);
    compute(rig, CODE(pointer_comp), rig->faulty ? SPOILED + 1 : SPOILED, 1);
    run(rig->app, reading(rig->app, GRAPHICS, rig->pool, 0, 4ull * POOL_WORDS));
    expect_verdict(rig, NOT_OWNER, WORD_READ);
}

static void a_write_between_release_and_acquire(void **state)
{
    struct rig *rig = open_rig(state);
    struct barrier move = {rig->pool, .from = GRAPHICS, .to = COMPUTE, .offset = 1024, .size = 16};
    run(rig->app, releasing(rig->app, move));
    compute(rig, CODE(pointer_comp), rig->faulty ? SPOILED : SPOILED - 1, 1);
    run(rig->app, acquiring(rig->app, move));
    expect_verdict(rig, MODIFIED, "a pointer in the compute shader");
}

static void two_shaders_race_on_one_word(void **state)
{
    struct rig *rig = open_rig(state);
    struct values first = {SPOILED, .count = 4}, second = {SPOILED + 4 - rig->faulty, .count = 4};
    VkCommandBuffer other = dispatching(rig, COMPUTE, CODE(store_comp), second);
    submit(rig->app, dispatching(rig, GRAPHICS, CODE(store_comp), first));
    submit(rig->app, other);
    assert_vk(vkDeviceWaitIdle(rig->app->device));
    expect_verdict(rig, SIMULTANEOUS, "bytes 1036..1039 is written by family 1");
}

static void the_read_that_a_write_races_with_is_named(void **state)
{
    struct rig *rig = open_rig(state);
    VkCommandBuffer write = writing(rig->app, TRANSFER, rig->pool, 4ull * SPOILED, 4);
    submit(rig->app, dispatching(rig, GRAPHICS, CODE(word_comp),
                                 (struct values){.index = SPOILED - !rig->faulty}));
    submit(rig->app, write);
    assert_vk(vkDeviceWaitIdle(rig->app->device));
    expect_verdict(rig, SIMULTANEOUS, "pool (set 0, binding 0) in the compute shader");
}

static void bind_canvas(struct rig *rig, VkImage image)
{
    write_descriptor(rig->app, rig->set, BINDING_CANVAS, .type = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
                     .view = make_view(rig->app, image, 0));
}

static void an_image_that_is_stored_to_or_not(void **state)
{
    struct rig *rig = open_rig(state);
    VkImage image = rig_image(rig, GRAPHICS);
    bind_canvas(rig, image);
    run(rig->app,
        dispatching(rig, COMPUTE, CODE(image_comp), (struct values){.index = rig->faulty}));
    run(rig->app, reading_image(rig->app, GRAPHICS, image));
    expect_verdict(rig, NOT_OWNER, "but family 1 (compute) owns it");
}

static void an_image_that_is_loaded_after_a_store_or_without(void **state)
{
    struct rig *rig = open_rig(state);
    bind_canvas(rig, rig_image(rig, TRANSFER));
    compute(rig, CODE(image_comp), !rig->faulty, 1);
    expect_verdict(rig, NOT_OWNER, "canvas (set 0, binding 6)");
}

static void an_index_out_of_range_touches_nothing(void **state)
{
    struct rig *rig = open_rig(state);
    write_descriptor(rig->app, rig->set, BINDING_POOL, .buffer = rig->pool,
                     .range = 4 * SPOILED + 4 * rig->faulty);
    spoil(rig, SPOILED);
    const uint32_t indices[] = {UINT32_MAX, 1u << 29, SPOILED};
    for (size_t i = 0; i < COUNT_OF(indices); i++)
        compute(rig, CODE(word_comp), indices[i], 0);
    expect_verdict(rig, NOT_OWNER, WORD_READ);
    expect_summary(rig, "Observed 3 of 3 ");
}

/* Marks the words that random.comp reads of an array that starts at word `start`. */
static void predict(bool *touched, uint32_t start, uint32_t seed, uint32_t count)
{
    for (uint32_t invocation = 0; invocation < 32; invocation++) {
        uint32_t random = seed + invocation;
        for (uint32_t i = 0; i < count; i++) {
            random = random * 1664525 + 1013904223;
            uint32_t item = start + (random >> 8) % 10000 * 6;
            touched[item] = touched[item + 5] = true;
        }
    }
}

/* The valid program spoils a word next to one that is read. */
static void random_pointers_at_any_alignment_get_the_predicted_verdict(void **state)
{
    enum {
        WORDS = 1 << 16
    };
    struct rig *rig = open_rig(state, .pool_words = WORDS);
    VkPipeline pipeline = make_compute_pipeline(rig->app, rig->layout, CODE(random_comp));
    for (uint32_t round = 0; round < 40; round++) {
        bool touched[WORDS] = {0};
        struct values values = {round * 7919, 1u << round % 9,
                                rig->pool_address + 4 * (VkDeviceSize)round};
        predict(touched, round, values.index, values.count);
        uint32_t word = round * 40503 % 60000;
        while (touched[word] != rig->faulty || touched[word + 1] == rig->faulty)
            word = (word + 1) % (WORDS - 1);
        run(rig->app, writing(rig->app, GRAPHICS, rig->pool, 0, VK_WHOLE_SIZE));
        spoil(rig, word);
        VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
        cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline, values);
        vkCmdDispatch(commands, 1, 1, 1);
        run(rig->app, commands);
        char bytes[64];
        snprintf(bytes, sizeof(bytes), "bytes %u..%u is read", 4 * word, 4 * word + 3);
        expect_verdict(rig, NOT_OWNER, bytes);
    }
    expect_summary(rig, "Observed 40 of 40 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH(one_word_of_a_storage_buffer),
        ON_BOTH(the_message_names_the_variable_and_the_line),
        ON_BOTH(a_word_between_two_that_are_read_is_not),
        ON_BOTH(the_message_says_how_much_more_is_used),
        ON_BOTH(one_word_among_thousands_that_are_scattered),
        ON_BOTH(a_read_under_a_branch),
        ON_BOTH(a_structures_padding_is_not_read),
        ON_BOTH(a_column_of_a_matrix_of_rows),
        ON_BOTH(a_uniform_buffer_with_a_dynamic_offset),
        ON_BOTH(one_texel_of_a_buffer_view),
        ON_BOTH(an_element_and_an_offset),
        ON_LAVAPIPE(pushed_descriptors),
        ON_BOTH(a_pointer),
        ON_BOTH(a_pointer_that_is_loaded_from_memory),
        ON_BOTH(an_atomic_reads_the_old_contents),
        ON_BOTH(an_update_in_place_reads_the_old_contents),
        ON_BOTH(a_read_of_the_shaders_own_write_does_not),
        ON_BOTH(a_read_in_transit),
        ON_BOTH(a_write_takes_what_it_touches_and_no_more),
        ON_BOTH(a_write_that_misses_leaves_the_fault),
        ON_BOTH(a_write_between_release_and_acquire),
        ON_BOTH(two_shaders_race_on_one_word),
        ON_BOTH(the_read_that_a_write_races_with_is_named),
        ON_BOTH(an_image_that_is_stored_to_or_not),
        ON_BOTH(an_image_that_is_loaded_after_a_store_or_without),
        ON_BOTH(an_index_out_of_range_touches_nothing),
        ON_BOTH(random_pointers_at_any_alignment_get_the_predicted_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
