/* Fails each allocation of observed work in turn, from its pipelines to its verdicts. The layer
 * never recovers from one, so each has a process of its own. */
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

static struct counted_heap *heap;

struct scenario {
    struct rig *(*open)(void **state);
    void (*work)(struct rig *rig);
};

static struct rig *open_spoiled(void **state)
{
    struct rig *rig = open_rig(state, .library = COUNTED_LIBRARY);
    VkCommandBuffer spoiling = begin_commands(rig->app, TRANSFER);
    vkCmdFillBuffer(spoiling, rig->pool, 4ull * SPOILED, 4, POOL_FILL);
    run(rig->app, spoiling);
    return rig;
}

static void draw_and_dispatch(struct rig *rig)
{
    VkPipeline points = make_graphics_pipeline(rig->app, rig->layout, .vertex = CODE(point_vert),
                                               .fragment = CODE(point_frag));
    VkCommandBuffer commands = drawing(rig, points, (struct values){1, .count = 5});
    vkCmdDraw(commands, 1, 1, 0, 0);
    run_drawing(rig, commands);
    run(rig->app, dispatching(rig, GRAPHICS, CODE(word_comp),
                              (struct values){.index = SPOILED - !rig->faulty}));
    assert_int_equal(rig->results[0], POOL_FILL);
}

static const struct scenario running = {open_spoiled, draw_and_dispatch};

/* Neither real driver has shader objects. */
static struct rig *open_test_driver(void **state)
{
    (void)state;
    static struct rig rig;
    rig.app = open_app(NULL, .library = COUNTED_LIBRARY, .features = WITH_ADDRESSES,
                       .extensions = {"VK_EXT_shader_object", "VK_EXT_graphics_pipeline_library"},
                       .settings = {"observe_shaders=true"});
    rig.set_layout = make_set_layout(rig.app, {{.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER}});
    rig.layout = make_pipeline_layout(rig.app, 1, &rig.set_layout);
    return &rig;
}

static void link_and_bind(struct rig *rig)
{
    struct app *app = rig->app;
    VkCommandBuffer commands = begin_commands(app, GRAPHICS);
    VkGraphicsPipelineLibraryCreateInfoEXT parts = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, .flags = 0xf};
    VkPipeline library = make_graphics_pipeline(app, rig->layout, CODE(point_vert), .chain = &parts,
                                                .flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR);
    VkPipelineLibraryCreateInfoKHR link = {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, NULL,
                                           1, &library};
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                      make_graphics_pipeline(app, rig->layout, .chain = &link));

    VkShaderCreateInfoEXT infos[] = {
        shader_object_info(VK_SHADER_STAGE_VERTEX_BIT, CODE(point_vert), &rig->set_layout),
        shader_object_info(VK_SHADER_STAGE_FRAGMENT_BIT, CODE(point_frag), &rig->set_layout)};
    infos[0].flags = infos[1].flags = VK_SHADER_CREATE_LINK_STAGE_BIT_EXT;
    VkShaderEXT shaders[2];
    assert_vk(PROC(app, vkCreateShadersEXT)(app->device, 2, infos, NULL, shaders));
    /* The other is left to the device's end, with its twin untaken. */
    PROC(app, vkCmdBindShadersEXT)(commands, 1, &infos[0].stage, shaders);
    PROC(app, vkDestroyShaderEXT)(app->device, shaders[0], NULL);
}

static const struct scenario linking = {open_test_driver, link_and_bind};
static const struct scenario *scenario;

/* False if a call said that memory ran out. */
static bool work(struct rig *rig)
{
    static jmp_buf refused;
    out_of_memory_exit = &refused;
    if (setjmp(refused))
        return false;
    scenario->work(rig);
    return true;
}

static size_t count_with_id(const struct app_message *messages, size_t count, const char *id)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += strcmp(messages[i].id, id) == 0;
    return found;
}

static int program(void **state, size_t call, bool for_good)
{
    struct rig *rig = scenario->open(state);
    heap->first_failure = heap->calls + call;
    heap->last_failure = for_good ? SIZE_MAX : heap->first_failure;
    bool finished = work(rig);
    out_of_memory_exit = NULL;
    bool reached = heap->calls >= heap->first_failure;
    heap->first_failure = heap->last_failure = 0;
    close_instance(rig->app);

    const struct app_message *messages;
    size_t count = take_messages(rig->app, &messages);
    size_t stops = count_with_id(messages, count, UNCHECKED);
    size_t errors = count_with_id(messages, count, NOT_OWNER);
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

static void fail_each(void **state, const struct scenario *chosen, bool for_good)
{
    scenario = chosen;
    size_t call = 1;
    for (int status; (status = run_with_failure(state, call, for_good)) != PAST_THE_END; call++)
        if (status)
            fail_msg("allocation %zu: exit status %d", call, status);
    printf("%zu allocations\n", call - 1);
    assert_true(call > 50);
}

static void one_fails_in_a_valid_program(void **state)
{
    fail_each(state, &running, false);
}

static void all_later_ones_fail_in_a_faulty_program(void **state)
{
    fail_each(state, &running, true);
}

static void one_fails_in_libraries_and_shader_objects(void **state)
{
    fail_each(state, &linking, false);
}

int main(void)
{
    heap = use_counted_layer();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(one_fails_in_a_valid_program, (void *)&variants[1][0]),
        cmocka_unit_test_prestate(all_later_ones_fail_in_a_faulty_program, (void *)&variants[1][1]),
        cmocka_unit_test(one_fails_in_libraries_and_shader_objects),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
