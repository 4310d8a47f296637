/* Compares the layer with a naive oracle on random programs; see docs/model-test.md.
 *
 *     layer_model [COUNT [FIRST_SEED]]
 */
#include <inttypes.h>
#include <stdlib.h>

#include "model/generate.h"
#include "model/oracle.h"
#include "model/runner.h"
#include "model/shrink.h"
#include "support/app.h"

enum {
    DEFAULT_COUNT = 20000
};

static uint64_t program_count = DEFAULT_COUNT, first_seed = 1;

struct trial {
    void **state;
    struct runner *runners[2]; /* without and with maintenance9 */
    struct program program;
    struct expectation expected;
    struct findings found;
};

struct totals {
    uint64_t valid, faulty, several, open, steps, held, optional, ids[IDS];
};

static void run(struct trial *trial, const struct program *program, FILE *log)
{
    struct runner **runner = &trial->runners[program->maintenance9];
    runner_run(*runner, program, &trial->found, log);
    /* After a message such as HANDOFF-unchecked, the device may be of no further use. */
    for (unsigned i = 0; i < trial->found.count; i++) {
        if (trial->found.items[i].id == OTHER_ID) {
            runner_destroy(*runner);
            *runner = runner_create(trial->state, program->maintenance9);
        }
    }
}

static bool disagree(const struct program *program, void *context)
{
    struct trial *trial = context;
    if (!judge(program, &trial->expected))
        return false;
    run(trial, program, NULL);
    return !findings_agree(&trial->expected, &trial->found);
}

static void show(struct trial *trial, uint64_t seed, const char *problem)
{
    printf("Seed %" PRIu64 ": %s\n", seed, problem);
    print_program(stdout, &trial->program);
    if (!judge(&trial->program, &trial->expected))
        return;
    run(trial, &trial->program, stdout);
    print_findings(stdout, "The oracle expects", &trial->expected.findings);
    print_findings(stdout, "The layer found", &trial->found);
}

static void add_up(struct totals *totals, const struct trial *trial)
{
    bool open = false;
    for (unsigned i = 0; i < trial->program.resource_count; i++)
        for (unsigned step = 0; step < trial->program.step_count; step++)
            open |= trial->expected.open[i][step];
    totals->open += open;
    totals->faulty += trial->found.count > 0;
    totals->several += trial->found.count > 1;
    totals->steps += trial->program.step_count;
    totals->held += trial->expected.held;
    for (unsigned i = 0; i < trial->expected.findings.count; i++)
        totals->optional += trial->expected.findings.items[i].optional;
    for (unsigned i = 0; i < trial->found.count; i++)
        totals->ids[trial->found.items[i].id]++;
}

static bool try_seed(struct trial *trial, uint64_t seed, struct totals *totals)
{
    static const unsigned mutation_counts[] = {0, 0, 1, 1, 2, 3, 6, 12};
    struct random random = {seed};
    random.state = random_next(&random);
    generate_valid(&random, &trial->program);
    if (!judge(&trial->program, &trial->expected)) {
        show(trial, seed, "the generator broke a rule of Vulkan");
        return false;
    }
    if (trial->expected.findings.count) {
        show(trial, seed, "the oracle faults a program that is valid by construction");
        return false;
    }
    unsigned mutations = mutation_counts[random_below(&random, COUNT_OF(mutation_counts))];
    for (unsigned i = 0; i < mutations; i++)
        mutate(&random, &trial->program);
    if (disagree(&trial->program, trial)) {
        shrink(&trial->program, disagree, trial);
        show(trial, seed, "the layer and the oracle disagree");
        return false;
    }
    if (!mutations && trial->found.count) {
        show(trial, seed, "the layer faults a program that is valid by construction");
        return false;
    }
    totals->valid += !mutations;
    add_up(totals, trial);
    return true;
}

static void print_totals(const struct totals *totals, uint64_t resubmissions)
{
    const struct {
        uint64_t count;
        const char *what;
    } rows[] = {
        {program_count, "programs"},
        {totals->valid, "valid by construction"},
        {totals->faulty, "with a finding"},
        {totals->several, "with several"},
        {totals->open, "with findings left open"},
        {totals->optional, "optional findings"},
        {totals->steps, "steps"},
        {totals->held, "batches submitted before their signal"},
        {resubmissions, "command buffers submitted again"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        printf("%10" PRIu64 "  %s\n", rows[i].count, rows[i].what);
    for (enum id id = 0; id < OTHER_ID; id++)
        printf("%10" PRIu64 "  %s\n", totals->ids[id], id_names[id]);
}

static void layer_agrees_with_oracle(void **state)
{
    static struct trial trial;
    struct totals totals = {0};
    trial.state = state;
    trial.runners[0] = runner_create(state, false);
    trial.runners[1] = runner_create(state, true);
    uint64_t passed = 0;
    while (passed < program_count && try_seed(&trial, first_seed + passed, &totals))
        passed++;
    uint64_t resubmissions =
        runner_resubmissions(trial.runners[0]) + runner_resubmissions(trial.runners[1]);
    runner_destroy(trial.runners[0]);
    runner_destroy(trial.runners[1]);
    assert_int_equal(passed, program_count);

    print_totals(&totals, resubmissions);
    /* A short run, such as one that repeats a seed, cannot meet everything. */
    if (program_count < DEFAULT_COUNT)
        return;
    assert_true(totals.valid && totals.held && resubmissions);
    for (enum id id = 0; id < OTHER_ID; id++)
        if (!totals.ids[id])
            fail_msg("no program drew %s", id_names[id]);
}

static bool parse_number(const char *text, uint64_t *number)
{
    char *end;
    *number = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && !*end;
}

int main(int argc, char **argv)
{
    if (argc > 3 || (argc > 1 && !parse_number(argv[1], &program_count)) ||
        (argc > 2 && !parse_number(argv[2], &first_seed))) {
        fprintf(stderr, "usage: %s [COUNT [FIRST_SEED]]\n", argv[0]);
        return 2;
    }
    const struct CMUnitTest tests[] = {APP_TEST(layer_agrees_with_oracle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
