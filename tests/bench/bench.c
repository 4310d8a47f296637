/* Runs each workload with no layer, with this one and with the Khronos layer, and prints what each
 * layer adds. Usage: vkhandoff-bench [--quick] [--only none|handoff|khronos] [WORKLOAD]... */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/thread.h"
#include "bench/workloads.h"

enum side {
    NO_LAYER,
    HANDOFF,
    KHRONOS,
    SIDES
};
enum {
    TRIALS = 15,
    SAMPLES = 4096,
    WARM_UP = 2
};

static const char *const side_names[SIDES] = {"none", "handoff", "khronos"};
static int trials = TRIALS;
static uint64_t trial_nanoseconds = 100000000;

struct result {
    double nanoseconds; /* for each operation */
    double megabytes;   /* peak resident */
};

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof(*values), compare);
    return values[count / 2];
}

static struct result measure(const struct workload *workload, enum side side)
{
    struct app *app =
        open_app(NULL, .features = workload->features, .without_layer = side != HANDOFF,
                 .khronos = side == KHRONOS ? KHRONOS_ABOVE : KHRONOS_ABSENT);
    struct work work = work_begin(app, workload);
    for (int i = 0; i < WARM_UP; i++)
        work_round(&work, workload);

    static double samples[SAMPLES];
    size_t count = 0;
    uint64_t start = time_now(), deadline = start + trial_nanoseconds;
    do {
        /* Short rounds are grouped, so that reading the clock does not count. */
        uint64_t operations = 0;
        while (operations < 64)
            operations += work_round(&work, workload);
        uint64_t end = time_now();
        samples[count++] = (double)(end - start) / (double)operations;
        start = end;
    } while (start < deadline && count < SAMPLES);

    /* A layer that complains does other work than the one being measured. */
    expect_silence(app);
    work_end(&work);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (struct result){median(samples, count), (double)usage.ru_maxrss / 1024};
}

/* In a process of its own, so that the peak of memory is this run's. */
static struct result measure_apart(const struct workload *workload, enum side side)
{
    int ends[2];
    struct result result = {0};
    fflush(stdout);
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child == 0) {
        setenv("CMOCKA_TEST_ABORT", "1", 1);
        result = measure(workload, side);
        _exit(write(ends[1], &result, sizeof(result)) != sizeof(result));
    }
    if (child < 0 || close(ends[1]) != 0 ||
        read(ends[0], &result, sizeof(result)) != sizeof(result)) {
        fprintf(stderr, "%s failed with the layer \"%s\"\n", workload->name, side_names[side]);
        exit(1);
    }
    close(ends[0]);
    waitpid(child, NULL, 0);
    return result;
}

static void compare_sides(const struct workload *workload)
{
    /* Noise only ever adds time, so the best trial of each side counts. */
    double times[SIDES] = {0}, memory[SIDES] = {0};
    enum side sides = workload->beyond_khronos ? KHRONOS : SIDES;
    for (int trial = 0; trial < trials; trial++) {
        for (enum side side = NO_LAYER; side < sides; side++) {
            struct result result = measure_apart(workload, side);
            times[side] = trial ? MIN(times[side], result.nanoseconds) : result.nanoseconds;
            memory[side] = MAX(memory[side], result.megabytes);
        }
    }
    double bare = times[NO_LAYER], ours = times[HANDOFF] - bare, theirs = times[KHRONOS] - bare;
    printf("| %s | %s | %.1f | %.1f | ", workload->name, workload->operation, bare, ours);
    if (workload->beyond_khronos)
        printf("| | %.1f | |\n", memory[HANDOFF] - memory[NO_LAYER]);
    else
        printf("%.0f | %.1f | %.1f | %.1f |\n", theirs, theirs / ours,
               memory[HANDOFF] - memory[NO_LAYER], memory[KHRONOS] - memory[NO_LAYER]);
}

static int usage(void)
{
    fprintf(
        stderr,
        "usage: vkhandoff-bench [--quick] [--only none|handoff|khronos] [WORKLOAD]...\nworkloads:");
    for (int i = 0; i < WORKLOAD_COUNT; i++)
        fprintf(stderr, " %s", workloads[i].name);
    fprintf(stderr, "\n");
    return 2;
}

int main(int argc, char **argv)
{
    enum side only = SIDES;
    unsigned chosen = 0;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--quick") == 0) {
            trials = 1;
            trial_nanoseconds = 0;
        } else if (strcmp(argv[i], "--only") == 0 && i + 1 < argc) {
            for (only = NO_LAYER, i++; strcmp(argv[i], side_names[only]) != 0;)
                if (++only == SIDES)
                    return usage();
        } else {
            int index = 0;
            while (strcmp(argv[i], workloads[index].name) != 0)
                if (++index == WORKLOAD_COUNT)
                    return usage();
            chosen |= 1u << index;
        }
    }
    if (only == SIDES)
        printf("| Workload | Operation | No layer, ns | vkhandoff adds, ns | Khronos adds, ns | "
               "Times cheaper | vkhandoff adds, MB | Khronos adds, MB "
               "|\n|---|---|--:|--:|--:|--:|--:|--:|\n");
    for (int i = 0; i < WORKLOAD_COUNT; i++) {
        if (chosen && !(chosen >> i & 1))
            continue;
        if (only == SIDES)
            compare_sides(&workloads[i]);
        else /* in this process, for a profiler */
            printf("%s: %.1f ns\n", workloads[i].name, measure(&workloads[i], only).nanoseconds);
    }
    return 0;
}
