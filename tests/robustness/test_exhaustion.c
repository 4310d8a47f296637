/* Fails each of the layer's allocations in turn, under `vkhandoff run`. With two arguments, this
 * program is the one being run; one picks a test. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench/workloads.h"
#include "robustness/counted_app.h"
#include "support/ownership.h"

static const char *self;

static void use_the_rest(struct app *app)
{
    struct barrier move = upload_move(app);
    move.size = 128;
    set_name(app, BUFFER, move.buffer, "mesh");
    address_of(app, move.buffer);
    VkSemaphore timeline = make_timeline(app, 0), ready = make_semaphore(app);
    VkCommandBuffer secondary = begin_secondary(app, GRAPHICS, NULL),
                    frame = begin_commands(app, GRAPHICS);
    cmd_barrier(secondary, move);
    assert_vk(vkEndCommandBuffer(secondary));
    cmd_begin_label(app, frame, "frame");
    vkCmdExecuteCommands(frame, 1, &secondary);
    vkCmdSetEvent(frame, make_event(app), VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    submit(app, frame, .wait = {timeline, 1, 0});
    submit(app, releasing(app, move), .signal = {timeline, 1, 0});

    struct app_swapchain swapchain = make_swapchain(app, 0);
    assert_vk(present(app, GRAPHICS, swapchain.handle, acquire_image(app, swapchain.handle, ready),
                      ready));

    /* A finding, but only a warning, which alone would leave the run clean. */
    VkCommandBuffer twice = releasing(app, move);
    cmd_barrier(twice, move);
    run(app, twice);
    assert_int_equal(driver_barrier_calls(twice), 2);
}

static int program(size_t first_failure, bool for_good)
{
    struct counted_heap *heap = use_counted_layer();
    heap->first_failure = first_failure;
    heap->last_failure = for_good ? SIZE_MAX : first_failure;
    struct app *app = open_app(NULL, .library = COUNTED_LIBRARY,
                               .features = WITH_INDEXING | WITH_SWAPCHAIN | WITH_ADDRESSES,
                               .settings = {"summary=true", "report_flags=loud"});
    for (const struct workload *workload = workloads; workload < workloads + WORKLOAD_COUNT;
         workload++) {
        /* One workload of each kind, and small. The others allocate sets too, but not hundreds. */
        if ((workload > workloads && workload->round == workload[-1].round) ||
            strstr(workload->name, "threads") || strstr(workload->name, "sets"))
            continue;
        struct workload small = *workload;
        small.size = strstr(small.name, "bindless") ? 100 : 1;
        struct work work = work_begin(app, &small);
        work_round(&work, &small);
        work_end(&work);
    }
    use_the_rest(app);
    close_instance(app);

    const struct app_message *messages;
    size_t count = take_messages(app, &messages), stops = 0;
    for (size_t i = 0; i < count; i++) {
        stops += strcmp(messages[i].id, UNCHECKED) == 0;
        assert_int_not_equal(messages[i].severity, VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT);
    }
    app_teardown(NULL);
    assert_int_equal(heap->bytes, 0);
    if (heap->calls < first_failure)
        return PAST_THE_END;
    /* Before the layer has a reporter it cannot reach a callback, and prints. */
    printf("%s", stops ? "HANDOFF-unchecked to a callback\n" : "");
    return stops > 1 ? 99 : 0;
}

/* Returns the command's exit status, and what the program printed. */
static int run_with_failure(size_t call, const char *mode, char *output, size_t size)
{
    char command[2048];
    snprintf(command, sizeof(command),
             "CMOCKA_TEST_ABORT=1 '%s' run --no-call-stacks -- '%s' %zu %s 2>&1", VKHANDOFF, self,
             call, mode);
    FILE *pipe = popen(command, "r"); /* NOLINT(cert-env33-c) */
    assert_non_null(pipe);
    output[fread(output, 1, size - 1, pipe)] = '\0';
    int status = pclose(pipe);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void fail_each(const char *mode)
{
    static char output[65536];
    size_t call = 1;
    for (int status;
         (status = run_with_failure(call, mode, output, sizeof(output))) != PAST_THE_END; call++)
        if (status != 2 || !strstr(output, UNCHECKED))
            fail_msg("allocation %zu: exit status %d\n%s", call, status, output);
    printf("%zu allocations\n", call - 1);
    assert_true(call > 100);
}

static void one_allocation_fails(void **state)
{
    (void)state;
    fail_each("once");
}

static void every_later_one_fails_too(void **state)
{
    (void)state;
    fail_each("always");
}

int main(int argc, char **argv)
{
    if (argc == 2)
        cmocka_set_test_filter(argv[1]);
    if (argc == 3)
        return program(strtoul(argv[1], NULL, 10), strcmp(argv[2], "always") == 0);
    self = argv[0];
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_allocation_fails),
        cmocka_unit_test(every_later_one_fails_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
