/* Accesses that share the notes of one index, indices that come from a table, and pointers that the
 * host takes from the push constants. */
#include "layer/observe/rig.h"

#include <stdio.h>

#include "palette.comp.h"
#include "pushed.comp.h"

/* The pointers are in words of the pool. */
struct job {
    int words, tables[2], index, count;
};

static const struct job jobs[] = {{100, {200, 400}, 3, 1}, {150, {601, 802}, 11, 40}};

static int item(const struct job *job, int table, int index)
{
    return job->tables[table] + 2 + 3 * index;
}

/* Marks the words that pushed.comp reads, and returns how many loads that takes. */
static uint32_t predict(bool *touched, const struct job *job)
{
    const int once[] = {
        job->tables[0] + 1, job->words + job->index - 8,  item(job, 1, job->index - 8) + 1,
        job->index,         item(job, 0, job->index) + 2, item(job, job->count & 1, job->index)};
    uint32_t loads = 0;
    for (; loads < COUNT_OF(once); loads++)
        touched[once[loads]] = true;
    for (int i = -2; i < job->count; i++, loads += 2)
        touched[item(job, 1, i) + 2] = touched[job->words + i] = true;
    return loads;
}

static void cmd_job(const struct rig *rig, VkCommandBuffer commands, const struct job *job)
{
    const uint64_t pool = rig->pool_address;
    const uint64_t values[] = {pool + 4ull * job->words, job->index | (uint64_t)job->count << 32,
                               pool + 4ull * job->tables[0], pool + 4ull * job->tables[1]};
    for (uint32_t i = 0; i < COUNT_OF(values); i++)
        vkCmdPushConstants(commands, rig->layout,
                           VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_COMPUTE_BIT, 8 * i, 8,
                           &values[i]);
    vkCmdDispatch(commands, 1, 1, 1);
    cmd_barrier(commands, (struct barrier){.buffer = rig->result});
}

/* Runs what `record` records once for each touched word, which is spoiled in the faulty program. */
static void expect_exactly(struct rig *rig, struct code code, const bool touched[POOL_WORDS],
                           uint32_t loads, void (*record)(struct rig *, VkCommandBuffer))
{
    VkPipeline pipeline = make_compute_pipeline(rig->app, rig->layout, code);
    for (uint32_t word = 0; word < (rig->faulty ? POOL_WORDS : 4); word++) {
        if (!touched[word])
            continue;
        VkCommandBuffer fill = begin_commands(rig->app, GRAPHICS);
        vkCmdFillBuffer(fill, rig->pool, 0, VK_WHOLE_SIZE, POOL_FILL);
        run(rig->app, fill);
        spoil_around(rig, touched, word);
        VkCommandBuffer commands = begin_commands(rig->app, GRAPHICS);
        cmd_bind(rig, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline, (struct values){0});
        record(rig, commands);
        rig->results[0] = 0;
        run(rig->app, commands);
        char bytes[64];
        snprintf(bytes, sizeof(bytes), "bytes %u..%u is read", 4 * word, 4 * word + 3);
        expect_verdict(rig, NOT_OWNER, bytes);
        assert_int_equal(rig->results[0], loads * POOL_FILL);
    }
    expect_summary(rig, "(100%)");
}

/* Both are in one command buffer, so each must keep the pointers that it was recorded with. */
static void cmd_jobs(struct rig *rig, VkCommandBuffer commands)
{
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        cmd_job(rig, commands, &jobs[i]);
}

static void exactly_the_predicted_words_are_read(void **state)
{
    struct rig *rig = open_rig(state, .push_size = 32);
    bool touched[POOL_WORDS] = {0};
    uint32_t loads = predict(touched, &jobs[0]) + predict(touched, &jobs[1]);
    expect_exactly(rig, CODE(pushed_comp), touched, loads, cmd_jobs);
}

enum {
    ROWS = 8,
    GROUPS = 3 * ROWS,
    GROUP_SIZE = 16,
};

static void cmd_palette(struct rig *rig, VkCommandBuffer commands)
{
    cmd_push(rig, commands, (struct values){.count = ROWS});
    vkCmdDispatch(commands, GROUPS, 1, 1);
}

/* Later rows meet notes that have their key but not their bit, or their bit under another key. */
static void exactly_the_looked_up_words_are_read(void **state)
{
    struct rig *rig = open_rig(state);
    bool touched[POOL_WORDS] = {0};
    for (uint32_t i = 0; i < 4 * ROWS; i++) {
        uint32_t word = rig->results[4 + i] = i % 2 ? i : 32 * i;
        touched[word] = true;
    }
    expect_exactly(rig, CODE(palette_comp), touched, 4 * GROUPS * GROUP_SIZE, cmd_palette);
}

int main(void)
{
    const struct CMUnitTest tests[] = {ON_BOTH(exactly_the_predicted_words_are_read),
                                       ON_BOTH(exactly_the_looked_up_words_are_read)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
