#include "track/judge.h"

#include "track/certainty.h"
#include "track/device_memory.h"
#include "track/races.h"

/* Whether the reader may have rewritten data that was not waiting for anybody. */
static bool own_write_explains(const struct tracker *tracker, const struct resource *resource,
                               const struct state *state)
{
    if (is_unread(tracker, resource, state))
        return false;
    return kept_from_rival(tracker, resource, state) ||
           (((state->is.flags & STATE_DOUBT) || state->is.contents == CONTENTS_UNWRITTEN) &&
            unseen_since(tracker, resource, tracker->family, last_change(state)));
}

/* Exported memory is this program's own, which it may fill in any way. */
static bool filled_out_of_sight(const struct tracker *tracker, const struct resource *resource,
                                const struct state *state)
{
    return unseen_since(tracker, resource, tracker->family, last_change(state)) ||
           (state->is.contents == CONTENTS_OUTSIDE && !resource->exchange.imported &&
            memory_host_may_write(resource, 0));
}

static enum fault judge_read(const struct tracker *tracker, const struct use *use,
                             const struct state *state, bool *undecided)
{
    const struct ownership *is = &state->is;
    const struct resource *resource = use->resource;
    if (state_in_transit(state))
        return state_is_pardoned(state) ? FAULT_NONE : FAULT_IN_TRANSIT;
    if (is->contents == CONTENTS_OUTSIDE)
        return filled_out_of_sight(tracker, resource, state) ? FAULT_NONE : FAULT_OUTSIDE;
    if (!contents_kept(tracker, resource, is->owner)) {
        if (!own_write_explains(tracker, resource, state))
            return is->contents == CONTENTS_UNWRITTEN ? FAULT_HOST_DATA : FAULT_OTHER_OWNER;
        *undecided = !(is->flags & STATE_BLAMED);
        return FAULT_NONE;
    }
    if (is->contents == CONTENTS_ALIASED)
        return FAULT_ALIAS_MOVED;
    if (is->contents == CONTENTS_THROWN)
        return filled_out_of_sight(tracker, resource, state) ? FAULT_NONE : FAULT_THROWN;
    /* A read no larger than what was rewritten is taken to be of that part. */
    if (is->contents == CONTENTS_TAKEN && tiles_of(use->share) > is->tiles)
        return FAULT_TAKEN;
    return FAULT_NONE;
}

/* A released image has no layout, so only a discard can come before its acquire. */
static enum fault judge_write(const struct tracker *tracker, const struct use *use,
                              const struct state *state)
{
    bool needs_layout = use->resource->is_image && use->access != ACCESS_DISCARD &&
                        !access_is_possible(use->access);
    return needs_layout && state_in_transit(state) && !state_is_pardoned(state) &&
                   !certainty_doubt(tracker, use->resource, state)
               ? FAULT_IN_TRANSIT
               : FAULT_NONE;
}

/* The owner's shader surely wrote some part of the segment. A read meets that part if it reads all
 * of the segment, or if the rest holds nothing. */
static bool meets_shaders_write(const struct tracker *tracker, const struct use *use,
                                const struct state *state)
{
    touch write = state->used.vaguely_written;
    return write && touch_reach(write) == REACH_WITHIN && state->is.contents == CONTENTS_INTACT &&
           tracker_family_of(tracker, moment_queue(write)) == state->is.owner &&
           (reach_is_exact(use->reach) || (state->is.flags & STATE_SHADER_MADE));
}

static const char *doubt_of(const struct tracker *tracker, const struct use *use,
                            const struct state *state, enum fault fault)
{
    if (access_is_possible(use->access))
        return "The layer cannot tell whether the command really reads it.";
    if (fault == FAULT_TAKEN && state->is.tiles && use->access == ACCESS_READ_SOME)
        return "The shader may read only the part that was rewritten.";
    if (fault != FAULT_OTHER_OWNER || !meets_shaders_write(tracker, use, state))
        return certainty_doubt(tracker, use->resource, state);
    struct state settled = *state;
    settled.is.flags &= ~(uint32_t)STATE_DOUBT;
    return certainty_doubt(tracker, use->resource, &settled);
}

/* A race between exact uses is the graver fault. With a shader on either side, a fault of the
 * contents is the plainer one, unless it is in doubt. */
static bool race_comes_first(const struct use *use, const struct state *state, enum fault fault,
                             const char *doubt, struct race race)
{
    if (!race.fault || fault == FAULT_IN_TRANSIT)
        return false;
    if (!fault || !fault_is_error(race.fault))
        return !fault;
    bool vague =
        !reach_is_exact(use->reach) || race.with == touch_moment(state->used.vaguely_written);
    return !vague || doubt || !fault_is_error(fault);
}

struct verdict judge_use(const struct tracker *tracker, const struct use *use,
                         const struct state *state)
{
    bool undecided = false;
    enum fault fault = access_reads(use->access) ? judge_read(tracker, use, state, &undecided)
                                                 : judge_write(tracker, use, state);
    const char *doubt = fault_is_error(fault) ? doubt_of(tracker, use, state, fault) : NULL;
    struct race race = state_is_pardoned(state) ? (struct race){0} : find_race(tracker, use, state);
    if (race_comes_first(use, state, fault, doubt, race))
        return (struct verdict){race.fault, state, .race = race.with, .also = fault};
    return (struct verdict){fault, state, .doubt = doubt, .race = race.with,
                            .undecided = undecided};
}

static unsigned weight(const struct verdict *verdict)
{
    return fault_is_error(verdict->fault) && !verdict->doubt ? verdict->fault + FAULT_COUNT
                                                             : verdict->fault;
}

bool judge_gathered(const struct tracker *tracker, const struct use *use, struct verdict *worst)
{
    *worst = (struct verdict){0};
    bool all_certain = true, everywhere = !use->sweeps, undecided = false;
    struct range affected = {0};
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        const struct segment *segment = tracker->gathered.items[i];
        struct verdict verdict = judge_use(tracker, use, &segment->state);
        all_certain &= weight(&verdict) > FAULT_COUNT;
        everywhere &= verdict.fault != FAULT_NONE;
        undecided |= verdict.undecided;
        if (!verdict.fault)
            continue;
        struct range range = resource_range_of(use->resource, segment);
        affected = worst->fault ? resource_hull(use->resource, affected, range) : range;
        if (weight(&verdict) > weight(worst))
            *worst = verdict;
    }
    worst->range = affected;
    worst->undecided = undecided;
    if (use->reach == REACH_WITHIN && !all_certain && !worst->doubt)
        worst->doubt = "The command may use only other parts of what is bound.";
    return reach_is_exact(use->reach) || (everywhere && use->reach != REACH_NEAR);
}
