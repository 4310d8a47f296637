#include "track/transfers.h"

#include "track/aliases.h"
#include "track/certainty.h"
#include "track/gather.h"
#include "track/outside.h"
#include "track/pardons.h"
#include "track/races.h"
#include "track/suspicion.h"

static bool discards(const struct resource *resource, const struct transfer *transfer)
{
    return resource->is_image && transfer->old_layout == VK_IMAGE_LAYOUT_UNDEFINED &&
           transfer->new_layout != VK_IMAGE_LAYOUT_UNDEFINED;
}

/* The one state of a plain resource that is transferred whole, or NULL. */
ALWAYS_INLINE struct state *whole_state(const struct tracker *tracker, struct resource *resource,
                                        const struct transfer *transfer)
{
    bool plain =
        !(resource->traits | tracker->order.unplaced | tracker->advice) && !resource->map.root;
    return LIKELY(plain && range_equal(transfer->range, resource->whole))
               ? &resource->map.first.state
               : NULL;
}

static bool begin_transfer(struct tracker *tracker, struct resource *resource,
                           const struct transfer *transfer, enum event_kind kind)
{
    if (!resource_in_sight(tracker, resource))
        return false;
    if (transfer->peer >= FAMILY_LIMIT && (resource->traits & TRAIT_SHARED))
        outside_note_transfer(tracker, resource, transfer, kind);
    return resource_gather(tracker, resource, transfer->range);
}

static void end_transfer(struct tracker *tracker, struct resource *resource, struct range range)
{
    resource_tidy(tracker, resource, true);
    if (resource->traits & TRAIT_ALIASED)
        aliases_transferred(tracker, resource, range);
}

/* A write out of sight could have made the releaser the owner. That does not explain data which
 * its owner wrote for somebody, and which would then have been wasted. */
static bool may_be_owner(const struct tracker *tracker, const struct resource *resource,
                         const struct state *state)
{
    if (!state_in_transit(state) && !(state->is.flags & STATE_DOUBT) &&
        !(resource->traits & TRAIT_ALIASED) && !resource->sparse &&
        is_unexplained(tracker, resource, state))
        return false;
    return certainty_doubt(tracker, resource, state) != NULL;
}

static struct verdict judge_release(const struct tracker *tracker, struct resource *resource,
                                    const struct state *state, const struct transfer *transfer)
{
    struct verdict verdict = {.state = state, .range = transfer->range};
    if (answers_orphan(tracker, state, transfer) || state_is_pardoned(state))
        return verdict;
    if (state_in_transit(state))
        verdict.fault = FAULT_IN_TRANSIT;
    else if (!contents_kept(tracker, resource, state->is.owner) && !discards(resource, transfer) &&
             state->is.contents != CONTENTS_BLANK && state->is.contents != CONTENTS_THROWN)
        verdict.fault = FAULT_OTHER_OWNER;
    if (verdict.fault && may_be_owner(tracker, resource, state))
        verdict.fault = FAULT_NONE;
    struct use use = {
        resource, transfer->range, ACCESS_TRANSITION, SHARE_ALL, EVENT_RELEASED, REACH_ALL, false};
    struct race race = find_race(tracker, &use, state);
    verdict.race = race.with;
    if (!verdict.fault)
        verdict.fault = race.fault;
    return verdict;
}

/* A transfer settles who the owner is, but not what became of the contents. */
ALWAYS_INLINE uint32_t lasting_flags(const struct ownership *is)
{
    if (LIKELY(!contents_are_undefined(is->contents)))
        return 0;
    return is->flags & (is->contents == CONTENTS_TAKEN ? STATE_DOUBT | STATE_WASTED : STATE_WASTED);
}

COLD static void discard_in_release(const struct tracker *tracker, const struct resource *resource,
                                    struct state *state)
{
    bool wasted = state->is.contents == CONTENTS_INTACT && !state_in_transit(state) &&
                  is_unexplained(tracker, resource, state);
    state->is = wasted ? (struct ownership){.contents = CONTENTS_THROWN,
                                            .loser = state->is.owner,
                                            .taker = tracker->family,
                                            .flags = STATE_WASTED}
                       : (struct ownership){.contents = CONTENTS_BLANK};
}

ALWAYS_INLINE void apply_release(const struct tracker *tracker, const struct resource *resource,
                                 struct state *state, const struct transfer *transfer)
{
    struct ownership *is = &state->is;
    if (UNLIKELY(discards(resource, transfer)))
        discard_in_release(tracker, resource, state);
    is->owner = is->source = tracker->family;
    is->destination = transfer->peer;
    is->flags = STATE_RELEASED | lasting_flags(is) | (state_is_filled(state) ? STATE_FILLED : 0);
    is->rivals = 0;
    is->old_layout = transfer->old_layout;
    is->new_layout = transfer->new_layout;
    is->moved = transfer->range;
    state->used.handed = tracker->queue->now;
    state_note_write(state, tracker->queue->now);
    state_note(state, tracker_event(tracker, EVENT_RELEASED, transfer->peer));
}

/* Its owner before a write that may not have happened acts as if it had not. */
static void undo_possible_loss(const struct tracker *tracker, struct state *state)
{
    const struct ownership *is = &state->is;
    if (is->contents == CONTENTS_TAKEN && (is->flags & STATE_DOUBT) &&
        is->loser == tracker->family && is->owner == is->taker)
        state_set_contents(state, CONTENTS_INTACT);
}

NOINLINE static void release_in_full(struct tracker *tracker, struct resource *resource,
                                     const struct transfer *transfer)
{
    if (!begin_transfer(tracker, resource, transfer, EVENT_RELEASED))
        return;
    struct verdict worst = {0};
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        struct verdict verdict =
            judge_release(tracker, resource, &tracker->gathered.items[i]->state, transfer);
        if (verdict.fault > worst.fault)
            worst = verdict;
    }
    if (worst.fault &&
        (worst.fault != FAULT_OTHER_OWNER || !part_was_blamed(tracker, worst.state->is.owner)))
        tracker->explain->release(tracker, resource, transfer, &worst);

    for (size_t i = 0; i < tracker->gathered.count; i++) {
        struct state *state = &tracker->gathered.items[i]->state;
        if (answers_reversed(tracker, state, transfer)) {
            release_reversed(tracker, state, transfer);
            continue;
        }
        bool late = answers_orphan(tracker, state, transfer);
        uint32_t fork = fork_flags(tracker, state, transfer);
        if (state->is.flags & STATE_SUSPECTED)
            suspicion_outwaited(tracker, state);
        undo_possible_loss(tracker, state);
        apply_release(tracker, resource, state, transfer);
        state->is.flags |= late ? STATE_EXCUSED : fork;
    }
    end_transfer(tracker, resource, transfer->range);
}

void tracker_release(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer)
{
    struct state *state = whole_state(tracker, resource, transfer);
    if (LIKELY(state && state->is.owner == tracker->family && state_is_plain(state) &&
               follows_all(tracker->queue, state, true))) {
        apply_release(tracker, resource, state, transfer);
        resource_changed(resource, ALL_POSITIONS);
    } else {
        release_in_full(tracker, resource, transfer);
    }
}

ALWAYS_INLINE enum mismatch judge_acquire(const struct tracker *tracker, const struct state *state,
                                          const struct transfer *transfer)
{
    const struct ownership *is = &state->is;
    if (!(is->flags & STATE_RELEASED))
        return MISMATCH_NO_RELEASE;
    bool families = is->source == transfer->peer && is->destination == tracker->family;
    if (families && (is->flags & STATE_EXCUSED))
        return MISMATCH_NONE;

    enum mismatch mismatch = MISMATCH_NONE;
    if (!families)
        mismatch = MISMATCH_FAMILIES;
    else if (!range_equal(is->moved, transfer->range))
        mismatch = MISMATCH_RANGE;
    /* Equal layouts ask for no transition, and their value is then ignored. */
    else if ((is->old_layout != transfer->old_layout || is->new_layout != transfer->new_layout) &&
             (is->old_layout != is->new_layout || transfer->old_layout != transfer->new_layout))
        mismatch = MISMATCH_LAYOUTS;

    /* A use that came too early has had its message. */
    bool misused = is->flags & STATE_MISUSED;
    if ((is->flags & (STATE_OVERWRITTEN | STATE_MEDDLED)) == STATE_OVERWRITTEN && !misused)
        return mismatch ? MISMATCH_NO_RELEASE : MISMATCH_WRITTEN;
    if (mismatch)
        return mismatch;

    moment released = state->used.handed;
    bool covered = clock_includes(&tracker->queue->covered, released);
    if (UNLIKELY(!covered) && !queue_is_after(tracker->queue, released))
        return MISMATCH_UNORDERED;
    if (UNLIKELY(is->flags & STATE_MEDDLED) && !misused)
        return MISMATCH_MEDDLED;
    return covered || queue_covers(tracker->queue, released, transfer->scope) ? MISMATCH_NONE
                                                                              : MISMATCH_STAGES;
}

ALWAYS_INLINE void apply_acquire(const struct tracker *tracker, struct state *state,
                                 const struct transfer *transfer)
{
    struct ownership *is = &state->is;
    *is = (struct ownership){.owner = tracker->family,
                             .contents = is->contents,
                             .flags = lasting_flags(is),
                             .loser = is->loser,
                             .taker = is->taker,
                             .tiles = is->tiles};
    state->used.handed = tracker->queue->now;
    state_note_write(state, tracker->queue->now);
    state_note(state, tracker_event(tracker, EVENT_ACQUIRED, transfer->peer));
}

static void acquire_gathered(struct tracker *tracker, const struct transfer *transfer,
                             enum mismatch mismatch)
{
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        struct state *state = &tracker->gathered.items[i]->state;
        if (state->is.flags & STATE_SUSPECTED)
            suspicion_outwaited(tracker, state);
        struct ownership was = state->is;
        apply_acquire(tracker, state, transfer);
        if ((was.flags & STATE_FORKED) && !mismatch_is_error(mismatch) &&
            transfer->peer < FAMILY_LIMIT) {
            fork_settle(tracker, state, &was);
            continue;
        }
        if (mismatch_is_error(mismatch) || transfer->peer >= FAMILY_LIMIT)
            state->used.handed = 0;
        if (transfer->peer >= FAMILY_LIMIT ||
            (mismatch_is_error(mismatch) && state->is.contents != CONTENTS_UNWRITTEN))
            state->is = (struct ownership){.owner = tracker->family, .contents = CONTENTS_INTACT};
        if (mismatch == MISMATCH_NO_RELEASE) {
            state->is.flags = STATE_ORPHAN | (was.owner == tracker->family ? STATE_REVERSED : 0);
            state->is.source = transfer->peer;
            state->is.destination = tracker->family;
        } else if (mismatch == MISMATCH_WRITTEN && was.owner == transfer->peer) {
            /* In the next frame too, its release will come before the write that takes it back. */
            state->is.flags = STATE_BLAMED;
            state->is.rivals = 1u << was.owner;
        } else if (tracker->advice && !mismatch && !(was.flags & STATE_MISUSED) &&
                   transfer->peer < FAMILY_LIMIT) {
            state->is.flags |= STATE_ARRIVED;
            state->is.moved = transfer->range;
        }
    }
}

NOINLINE static void acquire_in_full(struct tracker *tracker, struct resource *resource,
                                     const struct transfer *transfer)
{
    if (!begin_transfer(tracker, resource, transfer, EVENT_ACQUIRED))
        return;
    enum mismatch worst = MISMATCH_NONE;
    const struct state *worst_state = &tracker->gathered.items[0]->state;
    for (size_t i = 0; transfer->peer < FAMILY_LIMIT && i < tracker->gathered.count; i++) {
        const struct state *state = &tracker->gathered.items[i]->state;
        enum mismatch mismatch =
            answers_fork(tracker, state, transfer) || answers_reversed(tracker, state, transfer)
                ? MISMATCH_NONE
                : judge_acquire(tracker, state, transfer);
        if (mismatch > worst) {
            worst = mismatch;
            worst_state = state;
        }
    }
    struct range moved = worst_state->is.moved;
    if (worst)
        tracker->explain->acquire(tracker, resource, transfer, worst, worst_state);
    else if (tracker->advice && transfer->peer < FAMILY_LIMIT)
        tracker->explain->advise_on_acquire(tracker, resource, transfer, worst_state);

    acquire_gathered(tracker, transfer, worst);
    end_transfer(tracker, resource, transfer->range);
    /* The rest of a release that an acquire missed is the same fault, however it is used. */
    if (worst == MISMATCH_RANGE)
        pardon_rest(tracker, resource, moved, STATE_EXCUSED);
}

void tracker_acquire(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer)
{
    tracker->transfers++;
    tracker->shared |= transfer->peer < FAMILY_LIMIT;
    struct state *state = whole_state(tracker, resource, transfer);
    if (LIKELY(state && !(state->is.flags & (STATE_SUSPECTED | STATE_FORKED)) &&
               judge_acquire(tracker, state, transfer) == MISMATCH_NONE)) {
        apply_acquire(tracker, state, transfer);
        resource_changed(resource, ALL_POSITIONS);
    } else {
        acquire_in_full(tracker, resource, transfer);
    }
}
