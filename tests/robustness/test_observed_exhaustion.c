/* Fails each allocation of an observed dispatch and draw in turn, from their pipelines to their
 * verdicts. The layer never recovers from one, so each has a process of its own. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "layer/observe/rig.h"
#include "robustness/counted_app.h"

#include "point.frag.h"
#include "point.vert.h"
#include "word.comp.h"

/* The exit status of a run in which the chosen allocation was never reached. */
enum {
    PAST_THE_END = 77
};

static struct counted_heap *heap;

/* False if a call said that memory ran out. */
static bool work(struct rig *rig)
{
    static jmp_buf refused;
    out_of_memory_exit = &refused;
    if (setjmp(refused))
        return false;
    VkPipeline points = make_graphics_pipeline(rig->app, rig->layout, .vertex = CODE(point_vert),
                                               .fragment = CODE(point_frag));
    VkCommandBuffer commands = drawing(rig, points, (struct values){1, .count = 5});
    vkCmdDraw(commands, 1, 1, 0, 0);
    run_drawing(rig, commands);
    run(rig->app, dispatching(rig, GRAPHICS, CODE(word_comp),
                              (struct values){.index = SPOILED - !rig->faulty}));
    assert_int_equal(rig->results[0], POOL_FILL);
    return true;
}

static size_t count_of(const struct app_message *messages, size_t count, const char *id)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += strcmp(messages[i].id, id) == 0;
    return found;
}

static int program(void **state, size_t call, bool for_good)
{
    struct rig *rig = open_rig(state, .library = COUNTED_LIBRARY);
    VkCommandBuffer spoiling = begin_commands(rig->app, TRANSFER);
    vkCmdFillBuffer(spoiling, rig->pool, 4ull * SPOILED, 4, POOL_FILL);
    run(rig->app, spoiling);

    heap->first_failure = heap->calls + call;
    heap->last_failure = for_good ? SIZE_MAX : heap->first_failure;
    bool finished = work(rig);
    out_of_memory_exit = NULL;
    bool reached = heap->calls >= heap->first_failure;
    heap->first_failure = heap->last_failure = 0;
    close_instance(rig->app);

    const struct app_message *messages;
    size_t count = take_messages(rig->app, &messages);
    size_t stops = count_of(messages, count, UNCHECKED);
    size_t errors = count_of(messages, count, NOT_OWNER);
    assert_int_equal(stops, reached);
    assert_int_equal(count, stops + errors);
    assert_in_range(errors, rig->faulty && !reached, rig->faulty);
    assert_true(finished || reached);
    rig_teardown(state);
    assert_int_equal(heap->bytes, 0);
    return reached ? 0 : PAST_THE_END;
}

static int run_with_failure(void **state, size_t call, bool for_good)
{
    fflush(NULL);
    pid_t child = fork();
    assert_true(child >= 0);
    if (!child) {
        /* Otherwise cmocka would go on to the next test here too. */
        setenv("CMOCKA_TEST_ABORT", "1", 1);
        signal(SIGSEGV, SIG_DFL);
        _exit(program(state, call, for_good));
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static void fail_each(void **state, bool for_good)
{
    size_t call = 1;
    for (int status; (status = run_with_failure(state, call, for_good)) != PAST_THE_END; call++)
        if (status)
            fail_msg("allocation %zu: exit status %d", call, status);
    printf("%zu allocations\n", call - 1);
    assert_true(call > 50);
}

static void one_fails_in_a_valid_program(void **state)
{
    fail_each(state, false);
}

static void all_later_ones_fail_in_a_faulty_program(void **state)
{
    fail_each(state, true);
}

int main(void)
{
    heap = use_counted_layer();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(one_fails_in_a_valid_program, (void *)&variants[1][0]),
        cmocka_unit_test_prestate(all_later_ones_fail_in_a_faulty_program, (void *)&variants[1][1]),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
