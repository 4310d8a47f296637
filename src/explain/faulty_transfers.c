#include "explain/faults.h"

#include <inttypes.h>

#include "explain/missing_order.h"
#include "explain/subject.h"

/* How far to look for the release that an acquire was meant for. */
enum {
    NEARBY_SEGMENTS = 4096
};

static void tell_unordered_release(const struct tracker *tracker, struct finding *finding,
                                   const struct verdict *verdict)
{
    const struct queue *other = tracker->order.queues.items[moment_queue(verdict->race)];
    if (other->family == tracker->family)
        text_printf(&finding->summary, "on queue %u with no order against its use on queue %u.",
                    tracker->queue->index_in_family, other->index_in_family);
    else
        text_printf(&finding->summary, "with no order against its use by %s.",
                    family_phrase(tracker, (uint8_t)other->family).text);
    explain_no_order(tracker, finding, verdict->race,
                     verdict->fault == FAULT_BEFORE_ACQUIRE ? "acquire" : "earlier use");
    ask_for_other_reader(tracker, finding, &verdict->state->used, verdict->race);
    text_append(&finding->fix, ".");
}

static void ask_for_one_release(const struct tracker *tracker, struct finding *finding,
                                const struct transfer *transfer, const struct ownership *is)
{
    struct text *fix = &finding->fix;
    if (is->destination == transfer->peer) {
        text_append(fix, "remove this release.");
    } else if (is->destination >= FAMILY_LIMIT) {
        text_printf(fix, "acquire it back from %s before this release.",
                    family_phrase(tracker, is->destination).text);
    } else if (is->source == tracker->family) {
        text_printf(
            fix,
            "remove the earlier release and any acquire for it; or, in place of this transfer, "
            "pass it on from family %u once that has acquired it; or, for both to read it, ",
            is->destination);
        ask_for_concurrent(fix, true);
        text_append(fix, ".");
    } else {
        text_printf(
            fix, "make the earlier release to family %u instead, and acquire it before this one.",
            tracker->family);
    }
}

static void tell_unowned_release(const struct tracker *tracker, struct finding *finding,
                                 const struct transfer *transfer, const struct verdict *verdict)
{
    const struct ownership *is = &verdict->state->is;
    bool twice = verdict->fault == FAULT_IN_TRANSIT;
    if (twice && is->destination == tracker->family)
        text_printf(&finding->summary, "which has not acquired it since %s released it.",
                    family_phrase(tracker, is->source).text);
    else if (twice)
        text_printf(&finding->summary, "but its earlier release to %s has not been acquired.",
                    family_phrase(tracker, is->destination).text);
    else
        text_printf(&finding->summary, "but %s owns it.", family_phrase(tracker, is->owner).text);
    if (twice && is->destination != tracker->family) {
        explain_link(tracker, finding, touch_moment(verdict->state->used.written));
        ask_for_one_release(tracker, finding, transfer, is);
        return;
    }

    bool open_stages = false;
    if (verdict->race) {
        open_stages = explain_no_order(tracker, finding, verdict->race,
                                       twice ? "earlier release" : "earlier use");
        text_append(&finding->fix, ". Also, ");
    } else {
        explain_link(tracker, finding, touch_moment(verdict->state->used.written));
    }
    if (twice) {
        finding->missing = "acquire";
        if (is->source == transfer->peer)
            text_append(
                &finding->fix,
                "if this barrier is meant as the acquire, swap its family indices; if not, ");
        text_printf(&finding->fix, "record the acquire (%u -> %u) before this release.", is->source,
                    is->destination);
    } else if (is->owner == transfer->peer) {
        text_printf(&finding->fix,
                    "transfer it to family %u first; or, if that family never uses it, remove this "
                    "release and its acquire.",
                    tracker->family);
    } else {
        text_printf(&finding->fix,
                    "transfer it to family %u first; or release it on family %u, and name that "
                    "family in the acquire too.",
                    tracker->family, is->owner);
    }
    if (open_stages)
        ask_for_all_stages(finding);
}

void explain_release(struct tracker *tracker, const struct resource *resource,
                     const struct transfer *transfer, const struct verdict *verdict)
{
    static const struct {
        enum message message;
        const char *cause;
    } kinds[FAULT_COUNT] = {
        [FAULT_QUEUE_RACE] = {MSG_QUEUE_RACE, "unordered"},
        [FAULT_OTHER_OWNER] = {MSG_RELEASE_NOT_OWNER, "other-owner"},
        [FAULT_BEFORE_ACQUIRE] = {MSG_QUEUE_RACE, "before-acquire"},
        [FAULT_RACE] = {MSG_SIMULTANEOUS_USE, "unordered"},
        [FAULT_IN_TRANSIT] = {MSG_RELEASE_TWICE, "not-acquired"},
    };
    struct subject subject = {resource, transfer->range, verdict->state,
                              tracker_event(tracker, EVENT_RELEASED, transfer->peer)};
    struct finding *finding = subject_begin(tracker, kinds[verdict->fault].message,
                                            kinds[verdict->fault].cause, &subject);
    if (!finding)
        return;
    text_printf(&finding->summary, "is released by %s, ",
                family_phrase(tracker, tracker->family).text);
    if (fault_is_of_order(verdict->fault))
        tell_unordered_release(tracker, finding, verdict);
    else
        tell_unowned_release(tracker, finding, transfer, verdict);
    subject_end(finding, resource);
}

static const struct state *nearest_release(const struct tracker *tracker,
                                           const struct transfer *transfer)
{
    const struct segment *sides[] = {tracker->gathered.items[0], tracker->gathered.items[0]};
    for (int step = 0; step < NEARBY_SEGMENTS && (sides[0] || sides[1]); step++) {
        const struct segment *segment = sides[step & 1];
        if (!segment)
            continue;
        const struct state *state = &segment->state;
        if (state_in_transit(state) && state->is.source == transfer->peer &&
            state->is.destination == tracker->family)
            return state;
        sides[step & 1] = step & 1 ? segment->next : segment->previous;
    }
    return NULL;
}

/* The acquire that used up the last release, if it is the same as this one. */
static const struct event *earlier_acquire(const struct tracker *tracker, const struct state *state,
                                           const struct transfer *transfer)
{
    const struct event *acquire = find_event(state, EVENT_ACQUIRED);
    bool same = acquire && acquire->peer == transfer->peer &&
                tracker_family_of(tracker, acquire->queue) == tracker->family;
    return same && !(state->is.flags & (STATE_ORPHAN | STATE_RELEASED)) ? acquire : NULL;
}

/* The source that the acquire names may be no place for a release. */
static void ask_for_release(const struct tracker *tracker, struct finding *finding,
                            const struct transfer *transfer, const struct state *state)
{
    const VkQueueFlags records_barriers = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT |
                                          VK_QUEUE_TRANSFER_BIT | VK_QUEUE_VIDEO_DECODE_BIT_KHR |
                                          VK_QUEUE_VIDEO_ENCODE_BIT_KHR;
    const char *drop = "set both family indices of this barrier to VK_QUEUE_FAMILY_IGNORED";
    uint8_t owner = state->is.owner, peer = transfer->peer;
    bool elsewhere = owner != FAMILY_NONE && owner != tracker->family && owner != peer &&
                     !(state->is.flags & STATE_DOUBT);
    if (elsewhere) {
        text_printf(&finding->fix,
                    "name family %u, which owns it, as the source; record the same barrier there, "
                    "and make this submit wait for it.",
                    owner);
    } else if (!(tracker->family_flags[peer] & records_barriers)) {
        finding->missing = NULL;
        text_printf(
            next_sentence(finding),
            "Family %u can record no barrier, and binding memory does not make it the owner.",
            peer);
        text_printf(&finding->fix, "%s.", drop);
        return;
    } else if (owner == tracker->family) {
        text_printf(next_sentence(finding), "Family %u already owns it.", owner);
        text_printf(&finding->fix,
                    "%s; or, if it is meant as the release, swap them; or, if family %u is to use "
                    "it first, transfer it there and back (%u -> %u), with a semaphore each way.",
                    drop, peer, peer, owner);
    } else if (tracker->order.held_count) {
        /* A binary semaphore cannot be waited for while its signal is held. */
        text_printf(&finding->fix,
                    "record the same barrier (%u -> %u) on family %u after its last use there, "
                    "unless it exists, "
                    "and make this submit wait for it with a timeline semaphore.",
                    peer, tracker->family, peer);
    } else {
        text_printf(&finding->fix,
                    "record the same barrier (%u -> %u) on family %u after its last use there, or "
                    "submit it "
                    "earlier if it exists, and make this submit wait for it.",
                    peer, tracker->family, peer);
    }
    ask_for_all_stages(finding);
}

static void tell_no_release(const struct tracker *tracker, struct finding *finding,
                            const struct resource *resource, const struct transfer *transfer,
                            const struct state *state)
{
    finding->missing = "release";
    const struct event *acquire = earlier_acquire(tracker, state, transfer);
    if (acquire) {
        text_printf(&finding->summary,
                    "but its release was already used by the acquire in submit %" PRIu64 ".",
                    (uint64_t)acquire->submit);
        text_printf(&finding->fix,
                    "skip this acquire, or have family %u rewrite it and release it again, "
                    "and wait for that.",
                    transfer->peer);
        return;
    }
    text_printf(&finding->summary, "but %s has not released it.",
                family_phrase(tracker, transfer->peer).text);
    const struct state *nearest = nearest_release(tracker, transfer);
    if (nearest)
        text_printf(next_sentence(finding), "The nearest release differs in its range: %s.",
                    range_phrase(resource, nearest->is.moved).text);
    if (tracker->order.held_count)
        text_append(next_sentence(finding),
                    "A release in a submit that still waits for a semaphore does not count, since "
                    "this one does not wait for it.");
    ask_for_release(tracker, finding, transfer, state);
}

/* The acquirer's own release is pending, so the way back is missing. */
static void ask_for_return(const struct tracker *tracker, struct finding *finding,
                           const struct transfer *transfer, uint8_t holder)
{
    struct phrase name = family_phrase(tracker, holder);
    if (holder != transfer->peer)
        text_printf(&finding->fix, "name %s as the source.%s", name.text,
                    holder < FAMILY_LIMIT ? " Also, " : "");
    if (holder >= FAMILY_LIMIT)
        return;
    finding->missing = "release";
    text_printf(&finding->fix,
                "acquire it on %s, and release it there (%u -> %u), with a semaphore each way.",
                name.text, holder, tracker->family);
    ask_for_all_stages(finding);
}

static void ask_to_move_write(const struct tracker *tracker, struct finding *finding,
                              const struct state *state)
{
    const struct event *write = state->history;
    while (write < state->history + HISTORY - 1 && !event_changes_contents(write->kind))
        write++;
    uint8_t writer = write->kind ? tracker_family_of(tracker, write->queue) : FAMILY_NONE;
    if (write->kind == EVENT_ALIAS_WRITTEN)
        text_append(&finding->fix, "give the alias memory of its own, or write it only after the "
                                   "last use of this resource.");
    else if (writer == state->is.source)
        text_append(&finding->fix, "move the write before the release.");
    else if (writer == tracker->family)
        text_append(&finding->fix, "move the write after the acquire.");
    else
        text_printf(
            &finding->fix,
            "do the write on family %u before the release, or on family %u after the acquire.",
            state->is.source, tracker->family);
}

static void tell_difference(const struct tracker *tracker, struct finding *finding,
                            const struct resource *resource, const struct transfer *transfer,
                            enum mismatch mismatch, const struct state *state)
{
    const struct ownership *is = &state->is;
    if (mismatch == MISMATCH_FAMILIES) {
        text_append(&finding->summary, "but the pending release names other families.");
        text_printf(next_sentence(finding), "The release is %u -> %s; the acquire is %u -> %u.",
                    is->source, family_index_phrase(is->destination).text, transfer->peer,
                    tracker->family);
    } else if (mismatch == MISMATCH_RANGE) {
        text_append(&finding->summary, "but the release covers a different range.");
        text_printf(next_sentence(finding),
                    "The release is of %s; a transfer's two ranges must be identical.",
                    range_phrase(resource, is->moved).text);
    } else if (mismatch == MISMATCH_LAYOUTS) {
        text_append(&finding->summary, "but the release names different layouts.");
        text_printf(next_sentence(finding), "The release is %s -> %s; the acquire is %s -> %s.",
                    layout_phrase(is->old_layout).text, layout_phrase(is->new_layout).text,
                    layout_phrase(transfer->old_layout).text,
                    layout_phrase(transfer->new_layout).text);
    } else {
        text_printf(&finding->summary, "but it %s written%s after its release.",
                    mismatch == MISMATCH_MEDDLED ? "may have been" : "was",
                    find_event(state, EVENT_ALIAS_WRITTEN) ? " through an alias" : "");
    }
}

/* A missing order is mended too, or the fix would only uncover it. */
static void mend_difference(const struct tracker *tracker, struct finding *finding,
                            const struct transfer *transfer, enum mismatch mismatch,
                            const struct state *state)
{
    const struct ownership *is = &state->is;
    bool own = is->source == tracker->family, open_stages = false;
    if (!own && state->used.handed && !queue_is_after(tracker->queue, state->used.handed)) {
        open_stages = explain_no_order(tracker, finding, state->used.handed, "release");
        text_append(&finding->fix, ". Also, ");
    } else {
        explain_link(tracker, finding, touch_moment(state->used.written));
    }
    if (mismatch == MISMATCH_FAMILIES && own)
        ask_for_return(tracker, finding, transfer, is->destination);
    else if (mismatch == MISMATCH_FAMILIES)
        text_printf(&finding->fix,
                    "give both barriers srcQueueFamilyIndex %u and dstQueueFamilyIndex %u.",
                    is->source, tracker->family);
    else if (mismatch == MISMATCH_RANGE)
        text_printf(&finding->fix,
                    "give both barriers the same range, which holds all that family %u reads.",
                    tracker->family);
    else if (mismatch == MISMATCH_LAYOUTS)
        text_append(
            &finding->fix,
            "give both barriers the same oldLayout and newLayout: those of the last use before "
            "and the first use after. The transition still runs once.");
    else
        ask_to_move_write(tracker, finding, state);
    if (open_stages)
        ask_for_all_stages(finding);
}

void explain_acquire(struct tracker *tracker, const struct resource *resource,
                     const struct transfer *transfer, enum mismatch mismatch,
                     const struct state *state)
{
    static const char *const causes[] = {
        [MISMATCH_STAGES] = "stages",          [MISMATCH_NO_RELEASE] = "no-release",
        [MISMATCH_UNORDERED] = "unordered",    [MISMATCH_WRITTEN] = "written",
        [MISMATCH_LAYOUTS] = "layout-differs", [MISMATCH_FAMILIES] = "family-differs",
        [MISMATCH_RANGE] = "range-differs",    [MISMATCH_MEDDLED] = "written",
    };
    enum message message = tracker->old_submit ? MSG_UNMATCHED_ACQUIRE : MSG_UNMATCHED_ACQUIRE_2;
    if (mismatch == MISMATCH_STAGES)
        message = MSG_SEMAPHORE_STAGE;
    else if (mismatch == MISMATCH_MEDDLED)
        message = MSG_POSSIBLE_WRITE_IN_TRANSIT;
    else if (mismatch == MISMATCH_WRITTEN)
        message = tracker->old_submit ? MSG_MODIFIED_IN_TRANSIT : MSG_MODIFIED_IN_TRANSIT_2;

    struct subject subject = {resource, transfer->range, state,
                              tracker_event(tracker, EVENT_ACQUIRED, transfer->peer)};
    struct finding *finding = subject_begin(tracker, message, causes[mismatch], &subject);
    if (!finding)
        return;
    text_printf(&finding->summary, "is acquired by %s, ",
                family_phrase(tracker, tracker->family).text);
    if (mismatch == MISMATCH_STAGES) {
        text_append(&finding->summary,
                    "but the semaphore's stages do not order the acquire after its release.");
        explain_stages(tracker, finding, state->used.handed);
    } else if (mismatch == MISMATCH_UNORDERED) {
        text_append(&finding->summary, "but nothing orders the acquire after its release.");
        bool open_stages = explain_no_order(tracker, finding, state->used.handed, "release");
        text_append(&finding->fix, ".");
        if (open_stages)
            ask_for_all_stages(finding);
    } else if (mismatch == MISMATCH_NO_RELEASE) {
        tell_no_release(tracker, finding, resource, transfer, state);
        explain_link(tracker, finding, touch_moment(state->used.written));
    } else {
        tell_difference(tracker, finding, resource, transfer, mismatch, state);
        mend_difference(tracker, finding, transfer, mismatch, state);
    }
    subject_end(finding, resource);
}
