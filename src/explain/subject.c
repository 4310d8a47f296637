#include "explain/subject.h"

#include <string.h>

#include "base/hash.h"
#include "explain/origin.h"

static uint32_t public_family(uint8_t family)
{
    if (family < FAMILY_LIMIT)
        return family;
    return family == FAMILY_FOREIGN ? VK_QUEUE_FAMILY_FOREIGN_EXT : VK_QUEUE_FAMILY_EXTERNAL;
}

static void place_step(const struct tracker *tracker, struct step *step, const struct queue *queue,
                       uint64_t submit, uint16_t command, uint32_t place)
{
    step->command = tracker->command_names[command];
    step->family = queue->family;
    step->queue_index = queue->index_in_family;
    step->family_kind = family_kind(tracker, queue->family);
    step->submit = submit;
    places_describe(&tracker->order.places, place, step);
}

static void add_step(const struct tracker *tracker, struct finding *finding, struct event event)
{
    struct step *step = event.kind ? finding_add_step(finding) : NULL;
    if (!step)
        return;
    const struct queue *queue = tracker->order.queues.items[event.queue];
    step->verb = event_verb(event.kind);
    place_step(tracker, step, queue, event.submit, event.command, event.place);
    if (event.kind == EVENT_RELEASED || event.kind == EVENT_ACQUIRED) {
        bool release = event.kind == EVENT_RELEASED;
        step->source_family = release ? queue->family : public_family(event.peer);
        step->destination_family = release ? public_family(event.peer) : queue->family;
    }
}

/* A resource that is made anew every frame gets its predecessor's memory, so its address tells a
 * repeated fault from a new one better than its handle would. Ranges are left out because a ring
 * buffer's fault moves with every frame. */
static uint64_t fault_key(const struct tracker *tracker, const char *cause,
                          const struct subject *subject)
{
    const struct resource *resource = subject->resource;
    uint64_t key = hash_string(hash_string((uintptr_t)resource, cause), resource->object.name);
    key = hash_mix(hash_mix(key, resource->whole.begin), resource->whole.end);
    const struct event *last = &subject->last;
    if (last->kind) {
        key = hash_mix(key, (uint64_t)last->command << 16 |
                                tracker_family_of(tracker, last->queue) << 8 | last->peer);
        key = hash_mix(key, places_site(&tracker->order.places, last->place));
    }
    return key;
}

static void add_creation(struct tracker *tracker, struct finding *finding,
                         const struct resource *resource)
{
    const struct origin *origin = &resource->origin;
    struct places *places = &tracker->order.places;
    uint32_t place = origin->trace ? places_of_trace(places, 0, 0, origin->trace) : origin->place;
    struct step *step = place && !resource->object.name ? finding_add_step(finding) : NULL;
    if (!step)
        return;
    step->role = STEP_CREATION;
    step->verb = "created";
    step->command = tracker->command_names[origin->command];
    step->family_kind = "";
    places_describe(places, place, step);
}

struct finding *subject_begin(struct tracker *tracker, enum message message, const char *cause,
                              const struct subject *subject)
{
    struct finding *finding =
        finding_begin(tracker->findings, message, fault_key(tracker, cause, subject));
    if (!finding)
        return NULL;
    finding->cause = cause;
    resource_describe(subject->resource, finding);
    text_append(&finding->range, range_phrase(subject->resource, subject->range).text);
    resource_append_name(subject->resource, &finding->summary);
    text_printf(&finding->summary, " %s ", text_string(&finding->range));

    add_creation(tracker, finding, subject->resource);
    for (int i = HISTORY; subject->state && i--;)
        add_step(tracker, finding, subject->state->history[i]);
    add_step(tracker, finding, subject->last);
    if (subject->last.kind) {
        const struct object *queue = &tracker->order.queues.items[subject->last.queue]->object;
        bool replaying = subject->last.submit == tracker->event.submit;
        const struct object *cb = replaying ? ref_get(tracker->command_buffer) : NULL;
        finding_add_object(finding, VK_OBJECT_TYPE_QUEUE, queue->handle, queue->name);
        if (cb)
            finding_add_object(finding, VK_OBJECT_TYPE_COMMAND_BUFFER, cb->handle, cb->name);
    }
    return finding;
}

void subject_end(struct finding *finding, const struct resource *resource)
{
    if (!resource->object.name)
        describe_origin(resource, next_sentence(finding));
}

/* The last step stays last, even where its own submit signals or is told of after it. */
static uint32_t slot_for(const struct finding *finding, uint64_t submit, bool before_its_commands)
{
    uint32_t at = finding->step_count - 1;
    if (submit == finding->steps[at].submit) {
        while (at && finding->steps[at - 1].submit == submit &&
               finding->steps[at - 1].role == STEP_USE)
            at--;
        return at;
    }
    while (at && finding->steps[at - 1].submit + before_its_commands > submit)
        at--;
    return at;
}

struct step *add_submit_step(const struct tracker *tracker, struct finding *finding,
                             const struct queue *queue, uint64_t submit, const char *verb,
                             bool before_its_commands)
{
    const struct past_submit *past = queue->submits;
    while (past < queue->submits + REMEMBERED_SUBMITS && past->submit != submit)
        past++;
    if (!submit || past == queue->submits + REMEMBERED_SUBMITS || !finding->step_count)
        return NULL;
    uint32_t at = slot_for(finding, submit, before_its_commands);
    const struct step *added = finding_add_step(finding);
    if (!added)
        return NULL;
    struct step blank = *added, *step = &finding->steps[at];
    memmove(step + 1, step, (finding->step_count - 1 - at) * sizeof(*step));
    *step = blank;
    step->role = STEP_SYNC;
    step->verb = verb;
    place_step(tracker, step, queue, submit, past->command, past->place);
    return step;
}
