#include "track/pardons.h"

#include "track/gather.h"

void pardon_rest(struct tracker *tracker, struct resource *resource, struct range moved,
                 enum state_flag flag)
{
    if (!resource_gather(tracker, resource, moved))
        return;
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        struct ownership *is = &tracker->gathered.items[i]->state.is;
        if ((is->flags & STATE_RELEASED) && range_equal(is->moved, moved))
            is->flags |= flag;
    }
    resource_tidy(tracker, resource, true);
}

bool part_was_blamed(const struct tracker *tracker, uint8_t owner)
{
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        const struct ownership *is = &tracker->gathered.items[i]->state.is;
        if ((is->flags & STATE_BLAMED) && is->owner == tracker->family && is->rivals >> owner & 1)
            return true;
    }
    return false;
}

bool answers_orphan(const struct tracker *tracker, const struct state *state,
                    const struct transfer *transfer)
{
    return (state->is.flags & STATE_ORPHAN) && state->is.source == tracker->family &&
           state->is.destination == transfer->peer;
}

bool answers_reversed(const struct tracker *tracker, const struct state *state,
                      const struct transfer *transfer)
{
    return (state->is.flags & STATE_REVERSED) && state->is.owner == transfer->peer &&
           answers_orphan(tracker, state, transfer);
}

void release_reversed(const struct tracker *tracker, struct state *state,
                      const struct transfer *transfer)
{
    bool unwritten = state->is.contents == CONTENTS_UNWRITTEN;
    state->is = (struct ownership){.owner = tracker->family,
                                   .contents = unwritten ? CONTENTS_UNWRITTEN : CONTENTS_INTACT,
                                   .flags = STATE_BLAMED,
                                   .rivals = 1u << transfer->peer};
    state->used = (struct touches){0};
    state_note(state, tracker_event(tracker, EVENT_RELEASED, transfer->peer));
}

uint32_t fork_flags(const struct tracker *tracker, const struct state *state,
                    const struct transfer *transfer)
{
    const struct ownership *is = &state->is;
    bool forks = state_in_transit(state) && is->source == tracker->family &&
                 is->destination != transfer->peer &&
                 MAX(is->destination, transfer->peer) < FAMILY_LIMIT;
    return forks ? STATE_FORKED | (uint32_t)is->destination << EARLIER_SHIFT : 0;
}

static uint8_t earlier_destination(const struct ownership *is)
{
    return (uint8_t)(is->flags >> EARLIER_SHIFT);
}

bool answers_fork(const struct tracker *tracker, const struct state *state,
                  const struct transfer *transfer)
{
    const struct ownership *is = &state->is;
    return (is->flags & (STATE_FORKED | STATE_OVERWRITTEN)) == STATE_FORKED &&
           is->source == transfer->peer &&
           tracker->family ==
               (is->flags & STATE_RELEASED ? earlier_destination(is) : is->destination);
}

/* Only one family can have the range. That is the one to use it first, or else the one that it was
 * released to first. So the other's read is an error, and nothing else is. */
void fork_settle(const struct tracker *tracker, struct state *state, const struct ownership *was)
{
    uint8_t earlier = earlier_destination(was);
    if (was->flags & STATE_RELEASED) {
        state->is.flags |= STATE_FORKED | (uint32_t)earlier << EARLIER_SHIFT;
        state->is.source = was->source;
        state->is.destination = tracker->family == earlier ? was->destination : earlier;
        return;
    }
    state->used = (struct touches){0};
    if (was->owner == earlier || (was->flags & STATE_OWNERS_DEEDS)) {
        state->is.owner = was->owner;
        state->is.flags = was->flags & (STATE_FORKED - 1);
        state->is.rivals = was->rivals;
    }
}
