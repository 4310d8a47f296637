#include "track/state.h"

#include "base/macros.h"

_Static_assert(sizeof(struct ownership) == 40 && sizeof(struct event) == 16,
               "compared as bytes, so they have no padding");

static touch blurred(touch used)
{
    return used ? touch_of(touch_moment(used), REACH_NEAR) : 0;
}

void state_divide(struct state *state)
{
    state->is.flags &= ~(uint32_t)STATE_FILLED_WITHIN;
    state->used.vaguely_written = blurred(state->used.vaguely_written);
    state->used.vaguely_read = blurred(state->used.vaguely_read);
}

/* No later and no more exact than either, so that merging never invents a race. */
static touch weaker(touch a, touch b)
{
    if (!a || !b || moment_queue(a) != moment_queue(b))
        return 0;
    return touch_of(MIN(touch_moment(a), touch_moment(b)), MAX(touch_reach(a), touch_reach(b)));
}

static void merge_touches(struct touches *used, const struct touches *other)
{
    used->written = weaker(used->written, other->written);
    for (size_t i = 0; i < COUNT_OF(used->read); i++)
        used->read[i] = weaker(used->read[i], other->read[i]);
    used->vaguely_written = weaker(used->vaguely_written, other->vaguely_written);
    used->vaguely_read = weaker(used->vaguely_read, other->vaguely_read);
    used->handed = weaker(used->handed, other->handed);
    if (used->queue != other->queue)
        used->queue = SEVERAL_QUEUES;
}

void state_absorb(struct state *state, const struct state *neighbour)
{
    merge_touches(&state->used, &neighbour->used);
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
}
