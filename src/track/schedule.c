#include "track/schedule.h"

#include <inttypes.h>
#include <string.h>

#include "track/wording.h"

/* A program that learns of completion only from outside would otherwise be held for ever. */
enum {
    HELD_BEFORE_FORCING = 1024
};

static struct batch *batch_of(struct link *link)
{
    return link ? CONTAINER_OF(link, struct batch, link) : NULL;
}

bool schedule_enlist(struct tracker *tracker, struct queue *queue)
{
    if (tracker->stopped || !queue || queue->numbered)
        return queue && !tracker->stopped;
    if (tracker->queues.count == QUEUE_LIMIT || queue->family >= FAMILY_LIMIT) {
        tracker_stop(tracker, "the program uses more than 255 queues, or a family above 31");
        return false;
    }
    struct queue **slot = array_push(&tracker->queues);
    if (!slot)
        return false;
    *slot = queue;
    queue->numbered = true;
    queue->number = (uint8_t)(tracker->queues.count - 1);
    queue->now = moment_of(queue->number, 0);
    return true;
}

struct batch *batch_begin(struct tracker *tracker, struct queue *queue, enum batch_kind kind,
                          uint16_t command)
{
    if (!schedule_enlist(tracker, queue))
        return NULL;
    tracker_collect_places(tracker);
    struct batch *batch = batch_of(tracker->spare_batches.last);
    if (batch)
        list_remove(&tracker->spare_batches, &batch->link);
    else if (!(batch = mem_alloc(sizeof(*batch))))
        return NULL;
    batch->queue = queue;
    batch->kind = kind;
    batch->command = command;
    batch->submit = ++tracker->submits;
    batch->labels = queue->labels.top;
    batch->place = 0;
    batch->fence = (struct ref){0};
    batch->waits.count = batch->signals.count = batch->logs.count = batch->presents.count = 0;
    clock_assign(&batch->host, &tracker->host);
    return batch;
}

static bool is_unmet(const struct sync_point *wait)
{
    const struct semaphore *semaphore = ref_get(wait->semaphore);
    /* A binary semaphore's signal is submitted before its wait, wherever it comes from. */
    if (!semaphore || (!semaphore->is_timeline && (wait->shared || !wait->value)))
        return false;
    return !timeline_find(&semaphore->signals, wait->value);
}

/* The first wait that holds the batch back, or NULL. */
static const struct sync_point *first_unmet(const struct batch *batch, bool count_shared)
{
    for (size_t i = 0; i < batch->waits.count; i++) {
        const struct sync_point *wait = &batch->waits.items[i];
        const struct semaphore *semaphore = ref_get(wait->semaphore);
        if (is_unmet(wait) && (count_shared || !semaphore->sharing.permanent))
            return wait;
    }
    return NULL;
}

static void run_and_recycle(struct tracker *tracker, struct batch *batch)
{
    if (!tracker->stopped)
        batch_run(tracker, batch);
    list_append(&tracker->spare_batches, &batch->link);
}

/* The earliest submitted of the held batches that can run, or NULL; and how many can. */
static struct batch *next_runnable(const struct tracker *tracker, bool count_shared,
                                   unsigned *choices)
{
    struct batch *best = NULL;
    *choices = 0;
    for (size_t i = 0; tracker->held_count && i < tracker->queues.count; i++) {
        struct batch *head = batch_of(tracker->queues.items[i]->held.first);
        if (!head || first_unmet(head, count_shared))
            continue;
        ++*choices;
        if (!best || head->submit < best->submit)
            best = head;
    }
    return best;
}

static void run_held(struct tracker *tracker, struct batch *batch)
{
    list_remove(&batch->queue->held, &batch->link);
    tracker->held_count--;
    run_and_recycle(tracker, batch);
}

void schedule_drain(struct tracker *tracker)
{
    unsigned choices;
    for (struct batch *batch; (batch = next_runnable(tracker, true, &choices));)
        run_held(tracker, batch);
}

static void tell_unplaced(struct tracker *tracker, const struct batch *batch)
{
    struct finding *finding =
        tracker->told_unplaced
            ? NULL
            : finding_begin(tracker->findings, MSG_COVERAGE, (uintptr_t)&tracker->told_unplaced);
    tracker->told_unplaced = true;
    if (finding) {
        finding->cause = "outside-order";
        finding->command = tracker->command_names[batch->command];
        text_append(
            &finding->summary,
            "some submits wait for signals from outside this device, and the layer cannot tell in "
            "which order they ran. The resources that they use are no longer checked.");
    }
}

static void force(struct tracker *tracker, bool known_to_have_run)
{
    unsigned choices;
    for (struct batch *batch; (batch = next_runnable(tracker, false, &choices));) {
        tracker->late = true;
        tracker->unplaced |= choices > 1 || !known_to_have_run;
        if (tracker->unplaced)
            tell_unplaced(tracker, batch);
        run_held(tracker, batch);
        schedule_drain(tracker);
    }
    tracker->late = tracker->unplaced = false;
}

void schedule_force(struct tracker *tracker)
{
    force(tracker, true);
}

/* The command buffers may be recorded again, rightly or not, before the batch is replayed. */
static void keep_logs(struct batch *batch)
{
    size_t total = 0;
    for (size_t i = 0; i < batch->logs.count; i++)
        total += batch->logs.items[i].size;
    if (!total || !array_reserve(&batch->storage, total)) {
        batch->logs.count = 0;
        return;
    }
    unsigned char *to = batch->storage.items;
    for (size_t i = 0; i < batch->logs.count; i++) {
        struct batch_log *log = &batch->logs.items[i];
        if (log->size)
            log->bytes = memcpy(to, log->bytes, log->size);
        to += log->size;
    }
}

static bool waits_for_shared_binary(const struct batch *batch)
{
    for (size_t i = 0; i < batch->waits.count; i++) {
        const struct semaphore *semaphore = ref_get(batch->waits.items[i].semaphore);
        if (batch->waits.items[i].shared && semaphore && !semaphore->is_timeline)
            return true;
    }
    return false;
}

void batch_submit(struct tracker *tracker, struct batch *batch)
{
    if (tracker->held_count && waits_for_shared_binary(batch))
        schedule_force(tracker);
    if (!batch->queue->held.first && !first_unmet(batch, true)) {
        run_and_recycle(tracker, batch);
        schedule_drain(tracker);
        return;
    }
    keep_logs(batch);
    list_append(&batch->queue->held, &batch->link);
    if (++tracker->held_count > HELD_BEFORE_FORCING)
        force(tracker, false);
}

static void tell_held(struct tracker *tracker, const struct queue *queue)
{
    const struct batch *head = batch_of(queue->held.first);
    const struct sync_point *wait = head ? first_unmet(head, true) : NULL;
    struct finding *finding =
        wait ? finding_begin(tracker->findings, MSG_UNCHECKED, (uintptr_t)queue) : NULL;
    if (!finding)
        return;
    size_t count = 0;
    for (const struct link *link = queue->held.first; link; link = link->next)
        count++;
    const struct semaphore *semaphore = ref_get(wait->semaphore);
    finding->cause = "held";
    finding_add_object(finding, VK_OBJECT_TYPE_QUEUE, queue->object.handle, queue->object.name);
    finding_add_object(finding, VK_OBJECT_TYPE_SEMAPHORE, semaphore->object.handle,
                       semaphore->object.name);
    text_printf(&finding->summary, "%zu submit%s to %s never ran, and %s not checked.", count,
                count == 1 ? "" : "s", family_phrase(tracker, (uint8_t)queue->family).text,
                count == 1 ? "was" : "were");
    text_printf(&finding->detail, "Submit %" PRIu64 " still waits for semaphore ", head->submit);
    append_object_name(&finding->detail, &semaphore->object);
    if (semaphore->is_timeline)
        text_printf(&finding->detail, " to reach %" PRIu64, wait->value);
    text_append(&finding->detail, ".");
    text_append(&finding->fix,
                "signal the semaphore, and let the queue finish before the device goes.");
}

static bool holds_up(const struct semaphore *semaphore, const struct queue *queue)
{
    for (struct link *link = queue->held.first; link; link = link->next)
        for (size_t i = 0; i < batch_of(link)->waits.count; i++)
            if (ref_get(batch_of(link)->waits.items[i].semaphore) == semaphore &&
                is_unmet(&batch_of(link)->waits.items[i]))
                return true;
    return false;
}

void schedule_lose_semaphore(struct tracker *tracker, const struct semaphore *semaphore)
{
    for (size_t i = 0; tracker->held_count && !tracker->stopped && i < tracker->queues.count; i++) {
        if (holds_up(semaphore, tracker->queues.items[i]))
            schedule_force(tracker);
        if (holds_up(semaphore, tracker->queues.items[i]))
            schedule_conclude(tracker);
    }
}

void schedule_conclude(struct tracker *tracker)
{
    schedule_force(tracker);
    for (size_t i = 0; !tracker->stopped && i < tracker->queues.count; i++)
        tell_held(tracker, tracker->queues.items[i]);
    tracker->stopped |= tracker->held_count > 0;
}

void schedule_everything(const struct tracker *tracker, struct clock *clock)
{
    for (size_t i = 0; i < tracker->queues.count; i++)
        clock_add(clock, tracker->queues.items[i]->now);
}

void schedule_mark_places(struct tracker *tracker)
{
    for (size_t i = 0; i < tracker->queues.count; i++) {
        const struct queue *queue = tracker->queues.items[i];
        places_mark(&tracker->places, queue->labels.top);
        places_mark(&tracker->places, queue->command_labels.top);
        for (struct link *link = queue->held.first; link; link = link->next) {
            places_mark(&tracker->places, batch_of(link)->labels);
            places_mark(&tracker->places, batch_of(link)->place);
        }
    }
}

void schedule_drop(struct list *batches)
{
    for (struct link *link = batches->first, *next; link; link = next) {
        next = link->next;
        batch_destroy(batch_of(link));
    }
    *batches = (struct list){0};
}

void schedule_free(struct tracker *tracker)
{
    schedule_drop(&tracker->spare_batches);
    array_finish(&tracker->queues);
    clock_finish(&tracker->host);
    clock_finish(&tracker->common);
    clock_finish(&tracker->scratch.after);
    clock_finish(&tracker->scratch.covered);
}
