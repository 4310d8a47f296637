/* Runs each workload with no layer, with this one without and with call stacks, and with the
 * Khronos layer, and prints what each adds. Usage: vkhandoff-bench [--quick] [--trials N] [--only
 * none|handoff|stacks|khronos] [WORKLOAD]... */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/thread.h"
#include "bench/apart.h"
#include "bench/workloads.h"

enum side {
    NO_LAYER,
    HANDOFF,
    STACKS,
    KHRONOS,
    SIDES
};
enum {
    TRIALS = 15,
    THREADED_TRIES = 3,
    SAMPLES = 4096,
    WARM_UP = 2
};

_Static_assert(WORKLOAD_COUNT <= 32, "a choice of workloads is one word");

static const char *const side_names[SIDES] = {"none", "handoff", "stacks", "khronos"};
static int trials = TRIALS;
static uint64_t trial_nanoseconds = 100000000;

struct result {
    double nanoseconds; /* for each operation */
    double megabytes;   /* peak resident */
    bool threaded;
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
    struct app *app = open_app(
        NULL, .features = workload->features, .without_layer = side == NO_LAYER || side == KHRONOS,
        .settings = {side == STACKS ? "call_stacks=true" : NULL}, .current_khronos = true,
        .khronos = side == KHRONOS ? KHRONOS_ABOVE : KHRONOS_ABSENT);
    struct work work = work_begin(app, workload);
    if (workload->traits & APART) {
        struct work other = work_begin(app_open(&app->options), workload);
        work_join(&work, &other);
    }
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
        samples[count++] =
            (double)(work.nanoseconds ? work.nanoseconds : end - start) / (double)operations;
        start = end;
    } while (start < deadline && count < SAMPLES);

    /* A layer that complains does other work than the one being measured. */
    expect_silence(app);
    work_end(&work);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (struct result){median(samples, count), (double)usage.ru_maxrss / 1024,
                           work.nanoseconds > 0};
}

struct trial {
    const struct workload *workload;
    enum side side;
    struct result result;
};

static void run_trial(void *argument)
{
    struct trial *trial = argument;
    trial->result = measure(trial->workload, trial->side);
}

static struct result measure_apart(const struct workload *workload, enum side side)
{
    struct trial trial = {workload, .side = side};
    if (!run_apart(run_trial, &trial, sizeof(trial))) {
        fprintf(stderr, "%s failed with the layer \"%s\"\n", workload->name, side_names[side]);
        exit(1);
    }
    return trial.result;
}

/* It is rarer that two processors are undisturbed at once. The Khronos layer is too slow for more.
 */
static struct result measure_best(const struct workload *workload, enum side side)
{
    struct result best = measure_apart(workload, side);
    for (int i = 1; best.threaded && side != KHRONOS && i < THREADED_TRIES; i++) {
        struct result again = measure_apart(workload, side);
        best = again.nanoseconds < best.nanoseconds ? again : best;
    }
    return best;
}

static void print_row(const struct workload *workload, const struct result sides[SIDES])
{
    struct result bare = sides[NO_LAYER];
    double ours = sides[HANDOFF].nanoseconds - bare.nanoseconds;
    double theirs = sides[KHRONOS].nanoseconds - bare.nanoseconds;
    double memory = sides[HANDOFF].megabytes - bare.megabytes;
    double stacks = sides[STACKS].nanoseconds - bare.nanoseconds;
    printf("| %s | %s | %.0f | %.0f | %.0f | ", workload->name, workload->operation,
           bare.nanoseconds, ours, stacks);
    if (workload->traits & (BEYOND_KHRONOS | APART))
        printf("| | | %.1f | |\n", memory);
    else
        printf("%.0f | %.0f | %.0f | %.1f | %.1f |\n", theirs, theirs / ours, theirs / stacks,
               memory, sides[KHRONOS].megabytes - bare.megabytes);
}

/* Noise only ever adds time, so the best trial counts. Each trial goes through every workload and
 * side, so that a noisy minute does not fall on one of them alone. */
static void compare_sides(unsigned chosen)
{
    struct result best[WORKLOAD_COUNT][SIDES] = {{{0}}};
    for (int trial = 0; trial < trials; trial++) {
        for (int i = 0; i < WORKLOAD_COUNT; i++) {
            enum side sides = workloads[i].traits & (BEYOND_KHRONOS | APART) ? KHRONOS : SIDES;
            for (enum side side = NO_LAYER; (chosen >> i & 1) && side < sides; side++) {
                struct result result = measure_best(&workloads[i], side);
                if (!trial || result.nanoseconds < best[i][side].nanoseconds)
                    best[i][side] = result;
            }
        }
    }
    puts(
        "| Workload | Operation | No layer, ns | We add, ns | With stacks, ns | Khronos adds, ns | "
        "Times cheaper | With stacks | We add, MB | Khronos adds, MB |");
    puts("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (int i = 0; i < WORKLOAD_COUNT; i++)
        if (chosen >> i & 1)
            print_row(&workloads[i], best[i]);
}

static int usage(void)
{
    fprintf(stderr, "usage: vkhandoff-bench [--quick] [--trials N] [--only "
                    "none|handoff|stacks|khronos] [WORKLOAD]...\nworkloads:");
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
        } else if (strcmp(argv[i], "--trials") == 0 && i + 1 < argc) {
            trials = (int)strtol(argv[++i], NULL, 10);
            if (trials < 1)
                return usage();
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
    chosen = chosen ? chosen : ~0u;
    if (only == SIDES)
        compare_sides(chosen);
    /* In this process, for a profiler. */
    for (int i = 0; only != SIDES && i < WORKLOAD_COUNT; i++)
        if (chosen >> i & 1)
            printf("%s: %.1f ns\n", workloads[i].name, measure(&workloads[i], only).nanoseconds);
    return 0;
}
