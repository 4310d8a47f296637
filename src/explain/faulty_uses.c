#include "explain/faults.h"

#include <inttypes.h>

#include "explain/missing_order.h"
#include "explain/subject.h"

/* What is to be said of one faulty use. */
struct telling {
    const struct tracker *tracker;
    struct finding *finding;
    const struct resource *resource;
    const struct state *state;
    uint8_t family; /* of the user */
    enum event_kind kind;
    const char *use; /* what a fix calls it */
    bool is_ordered; /* the use is being replayed, and races with nothing */
};

static const char *const causes[FAULT_COUNT] = {
    [FAULT_QUEUE_RACE] = "unordered",    [FAULT_HOST_DATA] = "host-data",
    [FAULT_OUTSIDE] = "imported",        [FAULT_THROWN] = "discarded",
    [FAULT_ALIAS_MOVED] = "alias-moved", [FAULT_TAKEN] = "contents-lost",
    [FAULT_OTHER_OWNER] = "other-owner", [FAULT_BEFORE_ACQUIRE] = "before-acquire",
    [FAULT_RACE] = "unordered",          [FAULT_IN_TRANSIT] = "not-acquired",
};

static enum message message_for(enum fault fault, bool presents, bool doubt)
{
    if (fault == FAULT_HOST_DATA && !presents)
        return MSG_HOST_DATA_WITHOUT_TRANSFER;
    if (fault == FAULT_OUTSIDE)
        return MSG_IMPORT_NOT_ACQUIRED;
    if (fault == FAULT_QUEUE_RACE || (fault_is_of_order(fault) && doubt))
        return MSG_QUEUE_RACE;
    if (fault == FAULT_RACE)
        return MSG_SIMULTANEOUS_USE;
    if (doubt || fault == FAULT_THROWN)
        return MSG_POSSIBLE_UNDEFINED_READ;
    if (presents)
        return fault == FAULT_TAKEN ? MSG_READ_NOT_OWNER : MSG_PRESENT_NOT_OWNER;
    return fault == FAULT_IN_TRANSIT || fault == FAULT_BEFORE_ACQUIRE ? MSG_USE_AFTER_RELEASE
                                                                      : MSG_READ_NOT_OWNER;
}

static void tell_in_transit(const struct telling *t)
{
    const struct ownership *is = &t->state->is;
    struct text *summary = &t->finding->summary;
    if (is->destination == t->family)
        text_printf(summary, "which has not acquired it since %s released it.",
                    family_phrase(t->tracker, is->source).text);
    else if (is->source == t->family)
        text_printf(summary, "which has already released it to %s.",
                    family_phrase(t->tracker, is->destination).text);
    else
        text_printf(summary, "but it was released to %s and has not been acquired.",
                    family_phrase(t->tracker, is->destination).text);
    if (event_changes_contents(t->kind))
        text_append(
            next_sentence(t->finding),
            "A released image has no layout until it is acquired or transitioned from UNDEFINED.");
}

static void tell_contents(const struct telling *t, enum fault fault)
{
    const struct ownership *is = &t->state->is;
    struct text *summary = &t->finding->summary;
    switch (fault) {
    case FAULT_IN_TRANSIT:
        tell_in_transit(t);
        break;
    case FAULT_OUTSIDE:
        text_append(
            summary,
            t->resource->exchange.imported
                ? "but its memory is imported and has not been acquired."
                : "but nothing here wrote it, and its exported memory has not been acquired.");
        if (find_event(t->state, EVENT_DISCARDED))
            text_append(next_sentence(t->finding),
                        "A transition from UNDEFINED with ignored families is no acquire.");
        break;
    case FAULT_ALIAS_MOVED:
        text_append(summary,
                    "but transferring another resource in the same memory left it undefined.");
        break;
    case FAULT_THROWN:
        text_printf(summary, "but a transition from UNDEFINED threw away what %s wrote.",
                    family_phrase(t->tracker, is->loser).text);
        break;
    case FAULT_TAKEN:
        text_printf(summary, "but %s lost when it was taken from %s with no transfer.",
                    is->tiles ? "all that has not been rewritten was" : "its contents were",
                    family_phrase(t->tracker, is->loser).text);
        break;
    default:
        /* That owner is only the reader that an earlier finding was about. */
        if (is->flags & STATE_BLAMED) {
            text_append(summary, "but it is exclusive, and two other families use it too.");
            break;
        }
        text_printf(summary, "but %s owns it and never released it.",
                    family_phrase(t->tracker, is->owner).text);
        if (fault == FAULT_HOST_DATA)
            text_append(next_sentence(t->finding),
                        "No device command wrote it. Unless the host has filled it again since, "
                        "its contents are undefined here.");
    }
}

/* A present holds no barrier, so its acquire needs a submit of its own. */
#define BEFORE_PRESENT "in a submit that waits for the release and that this present waits for"

/* Whether the pending release sent it straight back, in place of an acquire. */
static bool was_sent_back(const struct telling *t)
{
    const struct event *before = &t->state->history[1];
    return t->state->history[0].kind == EVENT_RELEASED && before->kind == EVENT_RELEASED &&
           before->peer == t->state->is.source &&
           tracker_family_of(t->tracker, before->queue) == t->state->is.destination;
}

static void ask_for_acquire(const struct telling *t)
{
    const struct ownership *is = &t->state->is;
    struct text *fix = &t->finding->fix;
    if (is->destination == t->family && t->kind == EVENT_TRANSITIONED) {
        t->finding->missing = "acquire";
        text_printf(fix,
                    "if this barrier is meant as the acquire, give it the release's families (%u "
                    "-> %u) and layouts; "
                    "if not, record the acquire before it",
                    is->source, is->destination);
    } else if (is->destination == t->family) {
        t->finding->missing = "acquire";
        text_printf(fix, "record the acquire (%u -> %u) on family %u ", is->source, is->destination,
                    t->family);
        if (t->kind == EVENT_PRESENTED)
            text_append(fix, BEFORE_PRESENT);
        else
            text_printf(fix, "before %s, or move it there if it comes later", t->use);
    } else if (is->destination >= FAMILY_LIMIT) {
        t->finding->missing = "acquire";
        text_printf(fix, "acquire it back from %s before %s",
                    family_phrase(t->tracker, is->destination).text, t->use);
    } else if (is->source == t->family && was_sent_back(t)) {
        text_printf(fix,
                    "if the last release is meant as the acquire, swap its family indices; if not, "
                    "record the acquire and %s before it",
                    t->use);
    } else if (is->source == t->family && t->kind == EVENT_PRESENTED) {
        text_printf(fix,
                    "remove the release, keeping its layout transition; or acquire it on "
                    "family %u and present it there",
                    is->destination);
    } else if (is->source == t->family) {
        text_printf(fix, "move %s before the release", t->use);
    } else {
        text_printf(fix,
                    "release it to family %u instead, and acquire it there. If family %u needs it "
                    "too, transfer it on after %s",
                    t->family, is->destination, t->use);
    }
}

static void ask_for_sharing(const struct telling *t)
{
    ask_for_concurrent(&t->finding->fix, find_event(t->state, EVENT_ACQUIRED));
}

/* Reads need no order among themselves, but a release comes after the owner's. */
static bool owner_may_still_read(const struct telling *t)
{
    const struct touches *used = &t->state->used;
    const touch reads[] = {used->read[0], used->read[1], used->vaguely_read};
    for (size_t i = 0; i < COUNT_OF(reads) && t->is_ordered; i++) {
        moment when = touch_moment(reads[i]);
        if (when && tracker_family_of(t->tracker, moment_queue(when)) == t->state->is.owner &&
            !queue_is_after(t->tracker->queue, when))
            return true;
    }
    return false;
}

/* An owner that can use the data itself may well go on doing so, and would need it back. */
static void ask_for_transfer(const struct telling *t)
{
    uint8_t owner = t->state->is.owner;
    struct text *fix = &t->finding->fix;
    t->finding->missing = "release and acquire";
    if (t->kind == EVENT_PRESENTED) {
        text_printf(fix,
                    "release it on family %u, and acquire it on family %u " BEFORE_PRESENT
                    "; or make the swapchain VK_SHARING_MODE_CONCURRENT",
                    owner, t->family);
        return;
    }
    bool shares = t->tracker->family_flags[owner] & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT);
    if (shares) {
        ask_for_sharing(t);
        text_append(fix, "; or ");
    }
    text_printf(fix, "release it on family %u and acquire it on family %u before %s, %s", owner,
                t->family, t->use,
                owner_may_still_read(t) ? "with a semaphore between them, " : "");
    if (shares) {
        text_printf(fix, "and transfer it back if family %u reads it again", owner);
    } else {
        text_append(fix, "or ");
        ask_for_sharing(t);
    }
}

/* Appends a fix with no full stop. */
static void mend_contents(const struct telling *t, enum fault fault)
{
    const struct ownership *is = &t->state->is;
    struct text *fix = &t->finding->fix;
    switch (fault) {
    case FAULT_IN_TRANSIT:
        ask_for_acquire(t);
        break;
    case FAULT_OUTSIDE:
        t->finding->missing = "acquire";
        text_printf(fix, "record an acquire from %s to family %u ",
                    t->resource->exchange.dma_buf ? "VK_QUEUE_FAMILY_FOREIGN_EXT"
                                                  : "VK_QUEUE_FAMILY_EXTERNAL",
                    t->family);
        if (find_event(t->state, EVENT_DISCARDED))
            text_append(fix, "in place of that transition");
        else
            text_printf(fix, "before %s", t->use);
        if (t->resource->is_image)
            text_append(fix, ", with the layout that the image was left in as oldLayout");
        break;
    case FAULT_ALIAS_MOVED:
        text_append(
            fix, "give the two resources separate memory, or rewrite this one before reading it");
        break;
    case FAULT_THROWN:
        if (is->loser == is->taker)
            text_append(fix, "give the release and the acquire the layout that it was written in "
                             "as oldLayout");
        else
            text_printf(
                fix,
                "in place of that transition, transfer it from family %u to family %u, with "
                "the layout that it was written in as oldLayout",
                is->loser, is->taker);
        break;
    case FAULT_TAKEN:
        text_printf(fix,
                    "release it on family %u and acquire it on family %u before it is first %s "
                    "there, or ",
                    is->loser, is->taker, is->tiles ? "written" : "used");
        ask_for_sharing(t);
        break;
    default:
        if (is->contents == CONTENTS_ALIASED)
            text_append(
                fix,
                "transfer this resource in place of its alias, or rewrite it before reading it");
        else if (is->flags & STATE_BLAMED)
            ask_for_sharing(t);
        else
            ask_for_transfer(t);
    }
}

static void tell_race(const struct telling *t, const struct verdict *verdict)
{
    const struct queue *other = t->tracker->order.queues.items[moment_queue(verdict->race)];
    struct text *summary = &t->finding->summary;
    if (verdict->fault == FAULT_BEFORE_ACQUIRE)
        text_printf(summary, "on queue %u, but nothing orders that after the acquire on queue %u.",
                    t->tracker->queue->index_in_family, other->index_in_family);
    else if (other->family == t->family)
        text_printf(summary, "on queue %u with no order against its use on queue %u.",
                    t->tracker->queue->index_in_family, other->index_in_family);
    else
        text_printf(summary, "with no order against its use by %s.",
                    family_phrase(t->tracker, (uint8_t)other->family).text);
}

/* Whether mend_contents() puts an acquire behind a new semaphore, even where there is no race. */
static bool transfer_needs_semaphore(const struct telling *t, enum fault fault)
{
    const struct ownership *is = &t->state->is;
    bool transfers = (fault == FAULT_OTHER_OWNER || fault == FAULT_HOST_DATA) &&
                     is->contents != CONTENTS_ALIASED && !(is->flags & STATE_BLAMED);
    if (t->kind == EVENT_PRESENTED)
        return transfers || (fault == FAULT_IN_TRANSIT && is->destination < FAMILY_LIMIT);
    return transfers && owner_may_still_read(t);
}

/* A missing order and a missing transfer are mended together, or the one would only uncover the
 * other. */
static void tell_verdict(const struct telling *t, const struct verdict *verdict)
{
    bool of_order = fault_is_of_order(verdict->fault);
    enum fault of_contents = of_order ? verdict->also : verdict->fault;
    const struct touches *used = &t->state->used;
    if (of_order)
        tell_race(t, verdict);
    else
        tell_contents(t, verdict->fault);

    bool released = of_contents == FAULT_IN_TRANSIT;
    bool open_stages = transfer_needs_semaphore(t, of_contents);
    if (verdict->race && !(released && t->state->is.source == t->family)) {
        const char *what = verdict->fault == FAULT_BEFORE_ACQUIRE ? "acquire" : "earlier use";
        if (explain_no_order(t->tracker, t->finding, verdict->race, released ? "release" : what))
            open_stages |= of_contents != FAULT_NONE;
        if (event_changes_contents(t->kind))
            ask_for_other_reader(t->tracker, t->finding, used, verdict->race);
        text_append(&t->finding->fix, of_contents ? ". Also, " : "");
    } else {
        touch earlier = used->vaguely_written ? used->vaguely_written : used->written;
        explain_link(t->tracker, t->finding, touch_moment(earlier ? earlier : used->read[0]));
    }
    if (of_contents)
        mend_contents(t, of_contents);
    text_append(&t->finding->fix, ".");
    if (open_stages)
        ask_for_all_stages(t->finding);
}

static bool is_told(struct tracker *tracker, const struct resource *resource, enum message message)
{
    uint64_t told = tracker->told_of == resource ? tracker->told : 0;
    tracker->told_of = resource;
    tracker->told = told | UINT64_C(1) << message % 64;
    return told >> message % 64 & 1;
}

void explain_use(struct tracker *tracker, const struct use *use, const struct verdict *verdict)
{
    struct subject subject = {use->resource, verdict->range, verdict->state,
                              tracker_event(tracker, use->kind, 0)};
    enum message message =
        message_for(verdict->fault, use->access == ACCESS_PRESENT, verdict->doubt);
    struct finding *finding =
        is_told(tracker, use->resource, message)
            ? NULL
            : subject_begin(tracker, message, causes[verdict->fault], &subject);
    if (!finding)
        return;
    text_printf(&finding->summary, "is %s by %s, ", event_verb(use->kind),
                family_phrase(tracker, tracker->family).text);
    tell_verdict(&(struct telling){tracker, finding, use->resource, verdict->state, tracker->family,
                                   use->kind, "this command", !verdict->race},
                 verdict);
    if (verdict->doubt && verdict->fault != FAULT_ALIAS_MOVED)
        text_append(next_sentence(finding), verdict->doubt);
    subject_end(finding, use->resource);
}

/* Without the suspected read itself, and the reads and possible writes of later commands. */
static struct state history_before(const struct state *state, struct event read)
{
    struct state before = *state;
    int kept = 0;
    for (int i = 0; i < HISTORY; i++) {
        struct event event = state->history[i];
        before.history[i] = (struct event){0};
        if (event.submit < read.submit ||
            (event.kind != EVENT_READ && event.kind != EVENT_MAY_WRITE))
            before.history[kept++] = event;
    }
    return before;
}

void explain_suspicion(struct tracker *tracker, const struct suspicion *suspicion)
{
    struct event read = suspicion->state->suspect;
    bool unordered = read.peer;
    read.peer = 0;
    struct state before = history_before(suspicion->state, read);
    struct subject subject = {suspicion->resource, suspicion->range, &before, read};
    struct finding *finding = subject_begin(tracker, message_for(suspicion->fault, false, true),
                                            causes[suspicion->fault], &subject);
    if (!finding)
        return;
    struct telling t = {tracker,
                        finding,
                        suspicion->resource,
                        suspicion->state,
                        tracker_family_of(tracker, read.queue),
                        EVENT_MAY_READ,
                        "that read",
                        false};
    text_printf(&finding->summary, "is possibly read by %s, ",
                family_phrase(tracker, t.family).text);
    tell_contents(&t, suspicion->fault);
    text_append(next_sentence(finding),
                "The layer cannot tell whether the command really reads it, "
                "but nothing else has used the data.");
    if (suspicion->others) {
        text_append_count(next_sentence(finding), "The same goes for ", suspicion->others,
                          suspicion->resource->is_image ? "more image" : "more buffer");
        text_append(&finding->detail, ".");
    }
    if (before.history[0].submit > read.submit)
        text_append(next_sentence(finding),
                    "The data has changed since that read; the steps show the latest changes.");
    if (unordered)
        text_printf(&finding->fix,
                    "make submit %" PRIu64 " wait for a semaphore that is signalled after "
                    "the earlier steps. Also, ",
                    (uint64_t)read.submit);
    mend_contents(&t, suspicion->fault);
    text_append(&finding->fix, ".");
    if (unordered)
        ask_for_all_stages(finding);
    subject_end(finding, suspicion->resource);
}

void explain_unlisted(struct tracker *tracker, const struct resource *resource, struct range range,
                      struct event use, bool possible)
{
    struct subject subject = {resource, range, NULL, use};
    uint8_t family = tracker_family_of(tracker, use.queue);
    struct finding *finding =
        subject_begin(tracker, possible ? MSG_POSSIBLE_UNDEFINED_READ : MSG_FAMILY_NOT_LISTED,
                      "not-listed", &subject);
    if (!finding)
        return;
    text_printf(&finding->summary, "%s by %s, but it is concurrent among families ",
                possible ? "may be used" : "is used", family_phrase(tracker, family).text);
    const char *separator = "";
    for (uint32_t listed = resource->families; listed; listed &= listed - 1) {
        text_printf(&finding->summary, "%s%d", separator, __builtin_ctz(listed));
        separator = ", ";
    }
    text_append(&finding->summary, " only.");
    text_printf(&finding->fix, "add family %u to pQueueFamilyIndices where it is created.", family);
    subject_end(finding, resource);
}
