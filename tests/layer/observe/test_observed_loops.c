/* A loop's accesses are noted as one run where they can be foreseen, and one by one elsewhere. */
#include "layer/observe/rig.h"

#include <stdio.h>

#include "loops.comp.h"
#include "ragged.comp.h"
#include "seek.comp.h"

enum {
    WORDS = 1 << 16,
    SHAPES = 9,
};

/* Marks the words that loops.comp reads, and returns how many loads that takes. */
static uint32_t predict(bool *touched, uint32_t shape, uint32_t index, uint32_t turns)
{
    uint32_t loads = 0;
    for (uint32_t i = 0; i < turns; i++) {
        const uint32_t offsets[SHAPES] = {i, i, i, i + i / 4, 4 * i, 0, i, 2 * i, 3 * i + 1};
        if ((shape == 2 && i % 3 == 1) || (shape == 5 && i % 2) || (shape == 7 && i > 2))
            continue;
        for (uint32_t j = 0; j < (shape == 4 ? 2 : 1); j++, loads++)
            touched[index + offsets[shape] + j] = true;
    }
    return loads;
}

static void dispatch(struct rig *rig, VkPipeline pipeline, struct values values)
{
    VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
    cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline, values);
    vkCmdDispatch(commands, 1, 1, 1);
    run(rig->app, commands);
}

static void try_loop(struct rig *rig, VkPipeline pipeline, uint32_t shape, uint32_t index,
                     uint32_t turns, uint32_t near)
{
    bool touched[POOL_WORDS] = {0};
    uint32_t loads = predict(touched, shape, index, turns), word = near;
    while (!touched[word])
        word = (word + POOL_WORDS - 1) % POOL_WORDS;
    VkCommandBuffer fill = begin_commands(rig->app, GRAPHICS);
    vkCmdFillBuffer(fill, rig->pool, 0, VK_WHOLE_SIZE, POOL_FILL);
    run(rig->app, fill);
    spoil_around(rig, touched, word);
    dispatch(rig, pipeline, (struct values){index, .count = shape << 24 | turns});
    char bytes[64];
    snprintf(bytes, sizeof(bytes), "bytes %u..%u is read", 4 * word, 4 * word + 3);
    expect_verdict(rig, NOT_OWNER, bytes);
    assert_int_equal(rig->results[0], loads * POOL_FILL);
}

static void every_shape_of_loop_reads_what_is_predicted(void **state)
{
    static const uint32_t starts[] = {1, 31, 32, 45}, lengths[] = {1, 2, 32, 33, 150};
    struct rig *rig = open_rig(state);
    VkPipeline pipeline = make_compute_pipeline(rig->app, rig->layout, CODE(loops_comp));
    for (uint32_t shape = 0; shape < SHAPES; shape++) {
        for (size_t i = 0; i < COUNT_OF(starts) * COUNT_OF(lengths); i++) {
            uint32_t index = starts[i % COUNT_OF(starts)], turns = lengths[i / COUNT_OF(starts)];
            const uint32_t nears[] = {index, index + turns / 2, POOL_WORDS - 1};
            try_loop(rig, pipeline, shape, index, turns, nears[i % COUNT_OF(nears)]);
        }
    }
    expect_summary(rig, "Observed 180 of 180 ");
}

static void invocations_that_leave_a_loop_in_different_turns(void **state)
{
    struct rig *rig = open_rig(state);
    bool touched[POOL_WORDS] = {0};
    for (uint32_t word = 0; word < 8 * 64; word++)
        touched[word] = word % 8 <= word / 8 % 5;
    for (uint32_t i = 0; i < 5; i++)
        touched[600 - i] = true;
    spoil_around(rig, touched, 8 * 2 + 2);
    run(rig->app, dispatching(rig, GRAPHICS, CODE(ragged_comp), (struct values){0}));
    expect_verdict(rig, NOT_OWNER, "bytes 72..75 is read");
    expect_summary(rig, "Observed 1 of 1 ");
}

static void a_run_that_starts_below_zero(void **state)
{
    struct rig *rig = open_rig(state);
    spoil(rig, 40);
    run(rig->app, dispatching(rig, GRAPHICS, CODE(loops_comp),
                              (struct values){-5u, .count = 5 + 40 + rig->faulty}));
    expect_verdict(rig, NOT_OWNER, "bytes 160..163 is read");
    expect_summary(rig, "Observed 1 of 1 ");
}

/* lavapipe allows 65,535 turns in all, so probes must add none to the loop's. */
static void a_long_loop_with_a_return_makes_all_its_turns(void **state)
{
    enum {
        TURNS = 60000
    };
    struct rig *rig = open_rig(state, .pool_words = WORDS);
    spoil(rig, TURNS);
    run(rig->app,
        dispatching(rig, GRAPHICS, CODE(seek_comp), (struct values){rig->faulty, .count = TURNS}));
    expect_verdict(rig, NOT_OWNER, "bytes 240000..240003 is read");
    assert_int_equal(rig->results[0], TURNS);
    expect_summary(rig, "Observed 1 of 1 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH(every_shape_of_loop_reads_what_is_predicted),
        ON_BOTH(invocations_that_leave_a_loop_in_different_turns),
        ON_BOTH(a_run_that_starts_below_zero),
        ON_BOTH(a_long_loop_with_a_return_makes_all_its_turns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
