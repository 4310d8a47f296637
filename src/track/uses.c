#include "track/uses.h"

#include <string.h>

#include "track/aliases.h"
#include "track/certainty.h"
#include "track/device_memory.h"
#include "track/effects.h"
#include "track/gather.h"
#include "track/judge.h"
#include "track/outside.h"
#include "track/pardons.h"
#include "track/races.h"
#include "track/suspicion.h"
#include "track/users.h"

static enum event_kind event_of(enum access access, uint32_t share)
{
    static const uint8_t kinds[] = {
        [ACCESS_READ] = EVENT_READ,
        [ACCESS_READ_SOME] = EVENT_READ,
        [ACCESS_MAY_READ] = EVENT_MAY_READ,
        [ACCESS_COULD_WRITE] = EVENT_MAY_WRITE,
        [ACCESS_MAY_WRITE] = EVENT_MAY_WRITE,
        [ACCESS_WRITE_SOME] = EVENT_MAY_WRITE,
        [ACCESS_WRITE] = EVENT_WRITTEN,
        [ACCESS_DISCARD] = EVENT_DISCARDED,
        [ACCESS_TRANSITION] = EVENT_TRANSITIONED,
        [ACCESS_PRESENT] = EVENT_PRESENTED,
    };
    return access == ACCESS_WRITE && share < SHARE_ALL ? EVENT_PARTLY_WRITTEN : kinds[access];
}

/* Whether the same data is still waiting for its explanation. */
static bool still_waits(const struct tracker *tracker, const struct resource *resource,
                        const struct state *was, const struct state *state)
{
    return is_unexplained(tracker, resource, state) &&
           ((state->is.flags & STATE_WASTED) ||
            (state->is.owner == was->is.owner && state_in_transit(state) == state_in_transit(was)));
}

static void apply_to_suspected(struct tracker *tracker, const struct use *use, struct aim aim,
                               enum fault fault, struct segment *segment)
{
    struct state *state = &segment->state, was = *state;
    effect_apply(tracker, use, aim, fault, state);
    if (!(state->is.flags & STATE_SUSPICION) || still_waits(tracker, use->resource, &was, state))
        return;
    /* A write is just what a discarded or imported range was there for. */
    if (was.is.contents != CONTENTS_THROWN && was.is.contents != CONTENTS_OUTSIDE)
        suspicion_confirm(tracker, use->resource, segment, &was);
    suspicion_drop(state);
}

static void use_gathered(struct tracker *tracker, const struct use *use)
{
    struct verdict verdict;
    bool firm = judge_gathered(tracker, use, &verdict);
    if (verdict.fault && firm)
        tracker->explain->use(tracker, use, &verdict);
    else if (verdict.fault || verdict.undecided)
        tracker->undecided++;
    else if (tracker->advice)
        tracker->explain->advise_on_use(tracker, use);

    /* All of that release lacks the same acquire. */
    bool unacquired = verdict.fault == FAULT_IN_TRANSIT && firm &&
                      verdict.state->is.destination == tracker->family;
    struct range moved = unacquired ? verdict.state->is.moved : (struct range){0};

    struct aim aim = aim_of(tracker, use);
    bool changed = false;
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        struct segment *segment = tracker->gathered.items[i];
        struct state *state = &segment->state;
        struct ownership before = state->is;
        struct verdict here = verdict.fault ? judge_use(tracker, use, state) : verdict;
        enum fault left = fault_is_of_order(here.fault) ? here.also : here.fault;
        if (here.fault && firm) {
            effect_recover(tracker, use, here.fault, state);
            left = FAULT_NONE;
        } else if (left && access_reads(use->access)) {
            suspicion_raise(tracker, use->resource, segment, use->kind, here.race);
        }
        if (state->is.flags & STATE_SUSPICION)
            apply_to_suspected(tracker, use, aim, left, segment);
        else
            effect_apply(tracker, use, aim, left, state);
        changed = changed || memcmp(&before, &state->is, sizeof(before)) != 0;
    }
    resource_tidy(tracker, use->resource, changed);
    effect_narrow(tracker, use);
    if (unacquired)
        pardon_rest(tracker, use->resource, moved, STATE_MISUSED);
}

/* Whether the use could be all for this segment, which makes the rest a matter of possibility. */
static bool explains_use(const struct tracker *tracker, const struct use *use,
                         const struct state *state)
{
    return !judge_use(tracker, use, state).fault &&
           (access_reads(use->access) || is_room(tracker, use, state));
}

static bool has_witness(const struct tracker *tracker, const struct use *use,
                        const struct sweep *sweep)
{
    struct resource *resource = use->resource;
    struct positions span;
    resource_next_span(resource, use->range, &(uint32_t){0}, &span);
    return use->reach == REACH_NEAR ||
           (span.begin <= sweep->witness && sweep->witness < span.end &&
            explains_use(tracker, use, &range_map_find(&resource->map, sweep->witness)->state)) ||
           explains_use(tracker, use, &range_map_find(&resource->map, span.begin)->state);
}

/* A sweep mostly meets what its own family has just acquired. True if that was all. */
static bool read_gathered_by_owner(struct tracker *tracker, const struct use *use)
{
    struct segment *const *gathered = tracker->gathered.items;
    size_t count = tracker->gathered.count;
    if (!access_only_reads(use->access) || use->resource->keeping == KEPT_WHERE_LISTED)
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct state *state = &gathered[i]->state;
        if (state->is.owner != tracker->family || !state_is_usable(state) ||
            !follows_all(tracker->queue, state, false))
            return false;
    }
    bool changed = false;
    struct event event = tracker_event(tracker, use->kind, 0);
    for (size_t i = 0; i < count; i++) {
        struct state *state = &gathered[i]->state;
        changed |= !(state->is.flags & STATE_CONSUMED);
        state->is.flags |= STATE_CONSUMED;
        if (use->access != ACCESS_MAY_READ)
            state_note(state, event);
    }
    resource_tidy(tracker, use->resource, changed);
    effect_narrow(tracker, use);
    return true;
}

static void use_in_sweep(struct tracker *tracker, struct use *use, struct sweep *sweep)
{
    use->sweeps = true;
    if (has_witness(tracker, use, sweep)) {
        if (!resource_gather_due(tracker, use->resource, use->range, sweep))
            return;
    } else {
        if (!resource_gather(tracker, use->resource, use->range))
            return;
        size_t i = 0;
        while (i + 1 < tracker->gathered.count &&
               !explains_use(tracker, use, &tracker->gathered.items[i]->state))
            i++;
        sweep->witness = tracker->gathered.items[i]->begin;
        use->sweeps = false;
    }
    if (!tracker->gathered.count)
        return;
    if (!read_gathered_by_owner(tracker, use))
        use_gathered(tracker, use);
    struct positions span;
    for (uint32_t cursor = 0; resource_next_span(use->resource, use->range, &cursor, &span);)
        sweep_visited(sweep, span);
}

static void affect_aliases(struct tracker *tracker, const struct use *use)
{
    if ((use->resource->traits & TRAIT_ALIASED) && access_replaces(use->access))
        aliases_written(tracker, use);
}

/* A new resource, or one that an alias has overwritten, is written whole. True if it was that. */
static bool write_afresh(struct tracker *tracker, const struct use *use)
{
    struct resource *resource = use->resource;
    struct state *state = &resource->map.first.state;
    if (resource->map.root || state->is.flags || state->history[0].kind || tracker->advice ||
        access_reads(use->access) || access_writes_vaguely(use->access) ||
        !range_equal(use->range, resource->whole) || !follows_all(tracker->queue, state, true))
        return false;
    effect_apply(tracker, use, (struct aim){0}, FAULT_NONE, state);
    resource_changed(resource, ALL_POSITIONS);
    affect_aliases(tracker, use);
    /* Only now, when those have left the set that it joins. */
    if (resource->traits & TRAIT_DORMANT)
        memory_set_dormant(resource, false);
    return true;
}

NOINLINE static void use_segments(struct tracker *tracker, struct use *use)
{
    struct resource *resource = use->resource;
    bool sweeps = !reach_is_exact(use->reach) && resource->map.splits >= tracker->sweep_splits &&
                  !resource_sole_segment(resource, use->range);
    struct sweep *sweep =
        sweeps ? sweep_for(&resource->sweeps, tracker->queue->number, use->access) : NULL;
    if (sweep)
        use_in_sweep(tracker, use, sweep);
    else if (resource_gather(tracker, resource, use->range))
        use_gathered(tracker, use);
    affect_aliases(tracker, use);
}

NOINLINE static void use_in_full(struct tracker *tracker, struct resource *resource,
                                 struct range range, enum access access, uint32_t share)
{
    /* A descriptor that is updated while another thread submits it may be half of each. */
    if (!resource_holds(resource, range) || !resource_in_sight(tracker, resource))
        return;
    if (tracker->order.late)
        access = access_if_run(access);
    struct use use = {resource,
                      range,
                      access,
                      share,
                      event_of(access, share),
                      reach_of(resource, range, access, share),
                      false};
    users_note(tracker, &use);
    if (resource->traits & TRAIT_SHARED)
        outside_note_use(tracker, &use);
    if (!write_afresh(tracker, &use))
        use_segments(tracker, &use);
}

/* Regions of a copy may share their source. Splitting off a part of what this command has read
 * already would only end in a merge, and leave just these traces. */
NOINLINE static bool read_part_again(const struct tracker *tracker, struct resource *resource,
                                     struct state *state, enum reach reach)
{
    struct event event = tracker_event(tracker, EVENT_READ, 0);
    if (state->used.read[0] != touch_of(tracker->queue->now, reach) ||
        memcmp(&state->history[0], &event, sizeof(event)) != 0)
        return false;
    resource->carved = true;
    state_divide(state);
    return true;
}

ALWAYS_INLINE bool read_by_owner(struct tracker *tracker, struct resource *resource,
                                 struct state *state, enum reach reach, bool exact)
{
    if (reach != REACH_NEAR) {
        if (!follows_all(tracker->queue, state, false))
            return false;
        if (reach_is_exact(reach) && !exact)
            return read_part_again(tracker, resource, state, reach);
        state_note_read(state, touch_of(tracker->queue->now, reach));
        if (reach_is_exact(reach))
            state_note(state, tracker_event(tracker, EVENT_READ, 0));
    }
    state->is.flags |= STATE_CONSUMED;
    return true;
}

ALWAYS_INLINE bool shade_by_owner(struct tracker *tracker, struct state *state, enum reach reach,
                                  bool exact)
{
    if (state->is.contents != CONTENTS_INTACT ||
        (!exact && state->history[0].kind != EVENT_MAY_WRITE))
        return false;
    if (reach != REACH_NEAR) {
        if (!state_is_filled(state) || !follows_all(tracker->queue, state, true))
            return false;
        /* A later write to a part must not make the rest look as recent. */
        if (!exact && touch_moment(state->used.vaguely_written) != tracker->queue->now)
            return false;
        touch now = touch_of(tracker->queue->now, reach);
        if (reach != REACH_TEXELS)
            state_note_vague_write(state, now);
        else if (exact && !state->is.rivals && !(state->is.flags & STATE_DOUBT))
            state_note_write(state, now);
        else
            return false;
    }
    if (exact)
        state_note(state, tracker_event(tracker, EVENT_MAY_WRITE, 0));
    return true;
}

ALWAYS_INLINE bool write_by_owner(struct tracker *tracker, struct resource *resource,
                                  struct segment *segment, enum access access, uint32_t share)
{
    struct state *state = &segment->state;
    struct ownership *is = &state->is;
    if ((is->flags & STATE_DOUBT) || is->rivals || is->contents == CONTENTS_UNWRITTEN ||
        !follows_all(tracker->queue, state, true))
        return false;
    uint32_t flags = is->flags;
    uint8_t contents = is->contents;
    if (access == ACCESS_WRITE) {
        is->contents = CONTENTS_INTACT;
        is->flags = (flags | STATE_FILLED) & ~(uint32_t)STATE_SHADER_MADE;
    } else if (access == ACCESS_DISCARD) {
        is->contents = CONTENTS_BLANK;
    }
    state_note_write(state,
                     touch_of(tracker->queue->now, share < SHARE_ALL ? REACH_BOX : REACH_ALL));
    state_note(state, tracker_event(tracker, event_of(access, share), 0));
    if (flags != is->flags || contents != is->contents)
        resource_changed(resource, positions_of(segment));
    return true;
}

/* Nearly every use is by the owner, of one segment with nothing amiss. True if this was one. */
ALWAYS_INLINE bool use_by_owner(struct tracker *tracker, struct resource *resource,
                                struct range range, enum access access, uint32_t share)
{
    struct segment *segment = &resource->map.first;
    bool exact = range_equal(range, resource->whole);
    if (UNLIKELY(resource->map.root)) {
        struct positions span = {range.begin, range.end};
        if (resource->is_image) {
            if (access != ACCESS_WRITE || !range_is_one_subresource(range))
                return false;
            span.begin =
                resource_position(resource, __builtin_ctz(range.planes), range.mip, range.layer);
            span.end = span.begin + 1;
        }
        segment = range_map_search(&resource->map, span.begin);
        if (segment->end < span.end)
            return false;
        exact = segment->begin == span.begin && segment->end == span.end;
    }

    struct state *state = &segment->state;
    if (!state_is_usable(state))
        return false;
    if (UNLIKELY(state->is.owner != tracker->family || resource->concurrent)) {
        if (!users_include(resource, tracker->family, access))
            return false;
        if (!resource->concurrent)
            return access == ACCESS_MAY_READ && state->is.owner == FAMILY_NONE;
    }

    enum reach reach = reach_of(resource, range, access, share);
    if (access_only_reads(access))
        return read_by_owner(tracker, resource, state, reach, exact);
    if (access_writes_vaguely(access))
        return shade_by_owner(tracker, state, reach, exact);
    if (access != ACCESS_PRESENT)
        return exact && write_by_owner(tracker, resource, segment, access, share);
    state->is.flags |= STATE_CONSUMED;
    state_note(state, tracker_event(tracker, EVENT_PRESENTED, 0));
    return true;
}

void tracker_access(struct tracker *tracker, struct resource *resource, struct range range,
                    enum access access, uint32_t share)
{
    if (LIKELY(!(resource->traits | tracker->order.unplaced | tracker->order.late)) &&
        use_by_owner(tracker, resource, range, access, share))
        return;
    use_in_full(tracker, resource, range, access, share);
}

void tracker_host_write(struct tracker *tracker, struct resource *resource, struct range range)
{
    if (!resource_gather(tracker, resource, range))
        return;
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        struct state *state = &tracker->gathered.items[i]->state;
        if (state->is.flags & STATE_RELEASED)
            state->is.flags |= STATE_OVERWRITTEN | STATE_EXCUSED;
        state->is.owner = FAMILY_NONE;
        state->is.flags &= ~(uint32_t)(STATE_OWNERS_DEEDS | STATE_SUSPICION);
        state_set_contents(state, CONTENTS_UNWRITTEN);
        state->used = (struct touches){0};
    }
    resource->written_aside = true;
    resource_tidy(tracker, resource, true);
}
