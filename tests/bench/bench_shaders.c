/* Runs each job on both drivers with no layer, observed, and under the Khronos layer's GPU-assisted
 * validation, and prints the processor time of each.
 * Usage: vkhandoff-bench-shaders [--quick] [--no-khronos] [JOB]... */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/hash.h"
#include "bench/apart.h"
#include "bench/jobs.h"

enum side {
    NO_LAYER,
    OBSERVED,
    KHRONOS,
    SIDES
};

static int trials = 7, rounds = 5;
static double share = 1;

/* Milliseconds. A driver may compile as late as the first use. */
struct result {
    double run, create, create_and_use;
    uint64_t checksum;
};

/* Of all threads: these drivers run shaders on the processor, and wall time is far noisier. */
static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

/* Noise only ever adds time. */
static void keep_best(double *best, double value)
{
    *best = *best > 0 ? MIN(*best, value) : value;
}

static void require_all_observed(const char *log)
{
    static char text[1 << 14];
    FILE *file = fopen(log, "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof(text) - 1, file)] = 0;
    fclose(file);
    unlink(log);
    if (!strstr(text, "(100%)"))
        fail_msg("%s", text);
}

static struct result measure(const struct job *job, bool swiftshader, enum side side)
{
    char log[64];
    snprintf(log, sizeof(log), "log_filename=bench-%d.log", (int)getpid());
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    setenv("VK_KHRONOS_VALIDATION_GPUAV_ENABLE", "true", 1);
    setenv("VK_KHRONOS_VALIDATION_VALIDATE_CORE", "false", 1);
    VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT, NULL, VK_TRUE};
    struct app *app = open_app(
        NULL, .features = WITH_ADDRESSES | WITH_BINDLESS,
        .extensions = {"VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"},
        .device_chain = &libraries, .lavapipe = !swiftshader, .swiftshader = swiftshader,
        .without_layer = side != OBSERVED,
        .khronos = side == KHRONOS ? KHRONOS_ABOVE : KHRONOS_ABSENT, .current_khronos = true,
        .settings = {"observe_shaders=true", "summary=true", log});
    struct job_state state = job_begin(app, job);
    struct result result = {0};
    for (int i = 0; i < rounds; i++) {
        double start = now();
        state.pipeline = job->compile(&state);
        keep_best(&result.create, now() - start);
        job_run(&state, job, 0);
        keep_best(&result.create_and_use, now() - start);
    }
    state.pipeline = job->compile(&state);
    for (int i = 0; i <= rounds; i++) {
        double start = now();
        job_run(&state, job, share);
        keep_best(&result.run, now() - start);
    }
    result.checksum = hash_bytes(0, state.results, state.result_size);
    if (side == OBSERVED) {
        expect_silence(app);
        close_instance(app);
        require_all_observed(strchr(log, '=') + 1);
    }
    return result;
}

struct trial {
    const struct job *job;
    bool swiftshader;
    enum side side;
    struct result result;
};

static void run_trial(void *argument)
{
    struct trial *trial = argument;
    trial->result = measure(trial->job, trial->swiftshader, trial->side);
}

static void print_row(const char *job, const char *driver, const char *what,
                      const double times[SIDES])
{
    printf("| %s | %s | %s | %.1f | %.1f | %.2f |", job, driver, what, times[NO_LAYER],
           times[OBSERVED], times[OBSERVED] / times[NO_LAYER]);
    if (times[KHRONOS] > 0)
        printf(" %.1f | %.2f |", times[KHRONOS], times[KHRONOS] / times[NO_LAYER]);
    puts("");
}

static bool compare_sides(const struct job *job, bool swiftshader, enum side sides)
{
    double run[SIDES] = {0}, create[SIDES] = {0}, use[SIDES] = {0};
    uint64_t checksums[SIDES] = {0};
    for (int trial = 0; trial < trials; trial++) {
        for (enum side side = NO_LAYER; side < sides; side++) {
            struct trial one = {job, swiftshader, .side = side};
            if (!run_apart(run_trial, &one, sizeof(one)))
                return false;
            struct result result = one.result;
            keep_best(&run[side], result.run);
            keep_best(&create[side], result.create);
            keep_best(&use[side], result.create_and_use);
            checksums[side] = result.checksum;
        }
    }
    const char *driver = swiftshader ? "SwiftShader" : "lavapipe";
    print_row(job->name, driver, "run", run);
    print_row(job->name, driver, "create", create);
    print_row(job->name, driver, "create and first use", use);
    if (checksums[OBSERVED] != checksums[NO_LAYER])
        fprintf(stderr, "%s computes something else when it is observed\n", job->name);
    return checksums[OBSERVED] == checksums[NO_LAYER];
}

int main(int argc, char **argv)
{
    enum side sides = SIDES;
    unsigned chosen = 0;
    for (int i = 1; i < argc; i++) {
        int index = 0;
        while (index < JOB_COUNT && strcmp(argv[i], jobs[index].name) != 0)
            index++;
        if (index < JOB_COUNT) {
            chosen |= 1u << index;
        } else if (strcmp(argv[i], "--quick") == 0) {
            trials = rounds = 1;
            share = 0.25;
            sides = KHRONOS;
        } else if (strcmp(argv[i], "--no-khronos") == 0) {
            sides = KHRONOS;
        } else {
            fputs("usage: vkhandoff-bench-shaders [--quick] [--no-khronos] "
                  "[scene|tiles|linked|skin|bodies|sparse]...\n",
                  stderr);
            return 2;
        }
    }
    puts("| Job | Driver | Part | No layer, ms | Observed, ms | Times | Khronos, ms | Times |");
    puts("|---|---|---|--:|--:|--:|--:|--:|");
    bool same = true;
    for (int i = 0; i < 2 * JOB_COUNT; i++)
        if (!chosen || chosen >> i / 2 & 1)
            same &= compare_sides(&jobs[i / 2], i % 2, sides);
    return !same;
}
