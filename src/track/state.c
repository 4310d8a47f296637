#include "track/state.h"

#include <string.h>

#include "base/macros.h"

_Static_assert(sizeof(struct ownership) == 32 && sizeof(struct event) == 16,
               "compared as bytes, so they have no padding");

/* A moment that is no later than either, so that merging never invents a race. */
static moment earlier(moment a, moment b)
{
    return moment_queue(a) == moment_queue(b) && moment_tick(a) && moment_tick(b) ? MIN(a, b) : 0;
}

/* Ranges that one command last used together merge even if they got there by different ways.
 * Without that, an image filled layer by layer would stay in pieces for life. */
bool state_absorb(struct state *state, const struct state *neighbour)
{
    if (memcmp(&state->is, &neighbour->is, sizeof(state->is)) != 0 ||
        memcmp(&state->history[0], &neighbour->history[0], sizeof(struct event)) != 0)
        return false;

    state->written = earlier(state->written, neighbour->written);
    for (size_t i = 0; i < COUNT_OF(state->read); i++)
        state->read[i] = earlier(state->read[i], neighbour->read[i]);

    bool alike = true;
    for (int i = 1; i < HISTORY; i++) {
        struct event *ours = &state->history[i];
        const struct event *theirs = &neighbour->history[i];
        alike = alike && ours->kind == theirs->kind && ours->queue == theirs->queue;
        if (!alike)
            *ours = (struct event){0};
        else if (theirs->submit < ours->submit)
            *ours = *theirs;
    }
    return true;
}
