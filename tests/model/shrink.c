#include "model/shrink.h"

#include <string.h>

#include "base/macros.h"
#include "model/builder.h"

/* Each simplification works on item `item` of a step, and returns whether it changed anything. */
typedef bool simplification(struct program *program, unsigned step, unsigned item);

static bool without_step(struct program *program, unsigned step, unsigned item)
{
    if (!item)
        remove_step(program, step);
    return !item;
}

static bool without_command(struct program *program, unsigned step, unsigned item)
{
    if (item >= program->steps[step].command_count)
        return false;
    remove_command(&program->steps[step], item);
    return true;
}

static bool without_point(struct program *program, unsigned step, unsigned item)
{
    struct points *points =
        item < POINTS ? &program->steps[step].waits : &program->steps[step].signals;
    if (item >= 2 * POINTS || item % POINTS >= points->count)
        return false;
    remove_point(points, item % POINTS);
    return true;
}

/* A queue's work in one batch needs fewer semaphores. */
static bool merged_with_next(struct program *program, unsigned step, unsigned item)
{
    struct step *first = &program->steps[step], *second = first + 1;
    if (item || step + 1 == program->step_count || first->kind != SUBMIT ||
        second->kind != SUBMIT || first->queue != second->queue || first->signals.count ||
        second->waits.count)
        return false;
    first->signals = second->signals;
    for (unsigned i = 0; i < second->command_count; i++)
        insert_command(first, first->command_count, second->commands[i]);
    remove_step(program, step + 1);
    return true;
}

/* In place of whatever ordered the step. */
static bool after_idle(struct program *program, unsigned step, unsigned item)
{
    struct step *waiter = &program->steps[step];
    if (item || !waiter->waits.count)
        return false;
    waiter->waits.count = 0;
    if (waiter->kind != SUBMIT)
        remove_step(program, step);
    return insert_step(program, step, &(struct step){.kind = DEVICE_IDLE});
}

static bool plainly_spelled(struct program *program, unsigned step, unsigned item)
{
    struct step *batch = &program->steps[step];
    unsigned *spelling =
        item < batch->command_count ? &batch->commands[item].spelling : &batch->spelling;
    bool changes = *spelling;
    *spelling = 0;
    return changes;
}

static bool with_all_stages(struct program *program, unsigned step, unsigned item)
{
    struct command *command = &program->steps[step].commands[item];
    if (item >= program->steps[step].command_count || command->kind < BARRIER ||
        (command->source_stages == ALL_COMMANDS && command->destination_stages == ALL_COMMANDS))
        return false;
    command->source_stages = command->destination_stages = ALL_COMMANDS;
    command->all_stages = false;
    return true;
}

static bool on_whole_resource(struct program *program, unsigned step, unsigned item)
{
    struct command *command = &program->steps[step].commands[item];
    if (item >= program->steps[step].command_count)
        return false;
    struct box before = command->box;
    command->box = whole_box(&program->resources[command->resource]);
    return memcmp(&before, &command->box, sizeof(before)) != 0;
}

void shrink(struct program *program, bool (*still_fails)(const struct program *, void *),
            void *context)
{
    static simplification *const ways[] = {without_step,     without_command,  without_point,
                                           merged_with_next, after_idle,       plainly_spelled,
                                           with_all_stages,  on_whole_resource};
    static struct program candidate;
    for (bool progress = true; progress;) {
        progress = false;
        for (size_t way = 0; way < COUNT_OF(ways); way++) {
            for (unsigned at = program->step_count * COMMANDS; at--;) {
                copy_program(&candidate, program);
                if (at / COMMANDS < program->step_count &&
                    ways[way](&candidate, at / COMMANDS, at % COMMANDS) &&
                    still_fails(&candidate, context)) {
                    copy_program(program, &candidate);
                    progress = true;
                }
            }
        }
    }
}
