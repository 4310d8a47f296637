#include "explain/advice.h"

#include "explain/subject.h"
#include "track/certainty.h"

/* Where the data may have been read, it is the acquire that is missing. */
static bool awaits_acquire(const struct tracker *tracker, const struct resource *resource,
                           const struct state *state)
{
    return state_in_transit(state) && !state_is_pardoned(state) &&
           !(state->is.flags & STATE_SUSPICION) && state->is.destination < FAMILY_LIMIT &&
           !unseen_read_since(tracker, resource, state->is.destination, last_change(state));
}

static void advise_never_acquired(struct tracker *tracker, const struct resource *resource,
                                  const struct state *state, enum event_kind kind)
{
    struct subject subject = {resource, state->is.moved, state,
                              kind ? tracker_event(tracker, kind, 0) : (struct event){0}};
    struct finding *finding = subject_begin(tracker, MSG_RELEASE_NEVER_ACQUIRED,
                                            kind ? "rewritten" : "destroyed", &subject);
    if (!finding)
        return;
    text_printf(&finding->summary, "was released to %s, and is %s without having been acquired.",
                family_phrase(tracker, state->is.destination).text, finding->cause);
    /* An acquire that is yet to come would be left with no release. */
    if (kind)
        text_append(&finding->fix, "remove the release; or, if an acquire is to follow, move this "
                                   "command before the release.");
    subject_end(finding, subject.resource);
}

/* An image's transfer may carry a layout transition, which has to stay. */
static void ask_for_no_transfer(struct finding *finding, const struct resource *resource)
{
    text_append(&finding->fix, resource->is_image
                                   ? "remove the release, give the acquire VK_QUEUE_FAMILY_IGNORED "
                                     "as both indices, and keep the semaphore."
                                   : "remove the release and the acquire, and keep the semaphore.");
}

void advise_on_use(struct tracker *tracker, const struct use *use)
{
    if (use->kind != EVENT_WRITTEN && use->kind != EVENT_DISCARDED)
        return;
    const struct state *arrived = NULL;
    bool all_unread = true;
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        const struct state *state = &tracker->gathered.items[i]->state;
        if (awaits_acquire(tracker, use->resource, state)) {
            advise_never_acquired(tracker, use->resource, state, use->kind);
            return;
        }
        all_unread &= (state->is.flags & STATE_ARRIVED) != 0;
        if ((state->is.flags & STATE_ARRIVED) &&
            range_equal(resource_hull(use->resource, use->range, state->is.moved), use->range))
            arrived = state;
    }
    /* What the layer cannot see may have read it. */
    if (!arrived || !all_unread || certainty_doubt(tracker, use->resource, arrived) ||
        unseen_read_since(tracker, use->resource, arrived->is.owner, last_change(arrived)))
        return;
    struct subject subject = {use->resource, arrived->is.moved, arrived,
                              tracker_event(tracker, use->kind, 0)};
    struct finding *finding = subject_begin(tracker, MSG_NEEDLESS_TRANSFER, "unread", &subject);
    if (!finding)
        return;
    text_printf(&finding->summary, "was transferred, and is %s before anything read it.",
                event_verb(use->kind));
    ask_for_no_transfer(finding, use->resource);
    subject_end(finding, subject.resource);
}

void advise_on_acquire(struct tracker *tracker, const struct resource *resource,
                       const struct transfer *transfer, const struct state *state)
{
    if (!contents_kept(tracker, resource, transfer->peer))
        return;
    struct subject subject = {resource, transfer->range, state,
                              tracker_event(tracker, EVENT_ACQUIRED, transfer->peer)};
    struct finding *finding =
        subject_begin(tracker, MSG_NEEDLESS_TRANSFER, "maintenance9", &subject);
    if (!finding)
        return;
    text_printf(&finding->summary,
                "is transferred from family %u to family %u, which maintenance9 makes optional.",
                transfer->peer, tracker->family);
    ask_for_no_transfer(finding, resource);
    subject_end(finding, subject.resource);
}

void advise_at_creation(struct tracker *tracker, const struct resource *resource, uint32_t listed)
{
    struct subject subject = {.resource = resource, .range = resource->whole};
    struct finding *finding =
        listed > 1 ? subject_begin(tracker, MSG_EXCLUSIVE_WITH_FAMILIES, NULL, &subject) : NULL;
    if (!finding)
        return;
    text_printf(&finding->summary, "is exclusive, so its list of %u families is ignored.", listed);
    subject_end(finding, subject.resource);
}

void advise_at_destruction(struct tracker *tracker, const struct resource *resource)
{
    if (tracker->order.stopped || tracker->order.held_count || (resource->traits & TRAIT_BLIND))
        return;
    for (const struct segment *segment = &resource->map.first; segment; segment = segment->next) {
        if (awaits_acquire(tracker, resource, &segment->state)) {
            advise_never_acquired(tracker, resource, &segment->state, EVENT_NONE);
            break;
        }
    }

    uint32_t users = resource->concurrent ? resource->users | resource->near_users : 0;
    for (uint32_t family = 0; users && family < tracker->family_count; family++)
        if (unseen_read_since(tracker, resource, family, 0))
            users |= 1u << family;
    if (__builtin_popcount(users) != 1)
        return;
    struct subject subject = {.resource = resource, .range = resource->whole};
    struct finding *finding = subject_begin(tracker, MSG_NEEDLESS_CONCURRENT, NULL, &subject);
    if (!finding)
        return;
    text_printf(&finding->summary, "is concurrent, but only %s ever used it.",
                family_phrase(tracker, (uint8_t)__builtin_ctz(users)).text);
    subject_end(finding, subject.resource);
}
