/* One batch: filling it in, and what it does to clocks when it runs. */
#include "track/schedule.h"

#include "track/stages.h"

/* The signal that a wait on a binary semaphore takes. That need not be the last one submitted,
 * which may be held until this very wait is over. */
static uint64_t claim_signal(struct semaphore *semaphore)
{
    uint64_t next = MAX(semaphore->claimed + 1, semaphore->replayed);
    if (!semaphore->sharing.temporary)
        semaphore->claimed = MIN(next, semaphore->submitted);
    return semaphore->claimed;
}

void batch_wait(struct batch *batch, struct semaphore *semaphore, uint64_t value, uint64_t stages)
{
    struct sync_point *wait = semaphore ? array_push(&batch->waits) : NULL;
    if (!wait)
        return;
    *wait = (struct sync_point){
        ref_to(semaphore), semaphore->is_timeline ? value : claim_signal(semaphore),
        scope_second(stages), semaphore->sharing.permanent || semaphore->sharing.temporary};
    semaphore->sharing.temporary = false;
}

void batch_signal(struct batch *batch, struct semaphore *semaphore, uint64_t value, uint64_t stages)
{
    struct sync_point *signal = semaphore ? array_push(&batch->signals) : NULL;
    if (!signal)
        return;
    *signal = (struct sync_point){ref_to(semaphore), value, scope_first(stages),
                                  semaphore->sharing.temporary};
    semaphore->submitted++;
}

void batch_execute(struct batch *batch, const struct object *command_buffer,
                   const unsigned char *bytes, size_t size)
{
    struct batch_log *log = array_push(&batch->logs);
    if (log)
        *log = (struct batch_log){ref_to(command_buffer), bytes, size};
}

static struct ref arm(struct fence *fence)
{
    if (fence)
        fence->state = FENCE_HELD;
    return ref_to(fence);
}

void batch_fence(struct batch *batch, struct fence *fence)
{
    batch->fence = arm(fence);
}

void batch_present(struct batch *batch, struct swapchain *swapchain, uint32_t image, uint64_t id,
                   struct fence *fence)
{
    struct batch_present *present = array_push(&batch->presents);
    if (present)
        *present = (struct batch_present){ref_to(swapchain), arm(fence), image, id};
}

void batch_destroy(struct batch *batch)
{
    clock_finish(&batch->host);
    array_finish(&batch->waits);
    array_finish(&batch->signals);
    array_finish(&batch->logs);
    array_finish(&batch->presents);
    array_finish(&batch->storage);
    mem_free(batch);
}

static bool runs_commands(const struct batch *batch)
{
    return batch->kind <= BATCH_SUBMIT_2;
}

static void run_wait(struct tracker *tracker, const struct batch *batch,
                     const struct sync_point *wait)
{
    struct queue *queue = batch->queue;
    struct semaphore *semaphore = ref_get(wait->semaphore);
    if (!semaphore || wait->shared) {
        /* It may hide any order. */
        clock_clear(&tracker->scratch.after);
        schedule_everything(tracker, &tracker->scratch.after);
        if (runs_commands(batch))
            queue_follow(queue, &tracker->scratch.after);
        else
            clock_join(&queue->aside, &tracker->scratch.after);
        return;
    }
    const struct signal *signal = timeline_find(&semaphore->signals, wait->value);
    if (!signal)
        return;
    queue->waits[queue->wait_count++ % REMEMBERED_WAITS] =
        (struct past_wait){wait->semaphore,          wait->value,  batch->submit,
                           wait->scope == SCOPE_ALL, signal->when, signal->submit};
    if (runs_commands(batch))
        queue_wait(queue, signal, wait->scope);
    else
        clock_join(&queue->aside, &signal->after);
    if (!semaphore->is_timeline)
        timeline_drop_below(&semaphore->signals, wait->value);
}

/* Sets tracker->scratch to a signal at the end of the batch. */
static struct signal *signal_of(struct tracker *tracker, const struct batch *batch, uint64_t scope)
{
    const struct queue *queue = batch->queue;
    struct signal *signal = &tracker->scratch;
    signal->submit = batch->submit;
    if (runs_commands(batch)) {
        queue_signal(queue, scope, signal);
        return signal;
    }
    /* A sparse bind does not wait for the queue's command buffers, only for its earlier signals. */
    signal->when = queue->now;
    clock_assign(&signal->after, &queue->aside);
    clock_join(&signal->after, &queue->signalled.after);
    clock_join(&signal->after, &batch->host);
    if (batch->kind == BATCH_PRESENT) {
        clock_join(&signal->after, &queue->after);
        clock_add(&signal->after, queue->now);
    }
    clock_assign(&signal->covered, &signal->after);
    return signal;
}

static void signal_fence(struct tracker *tracker, struct fence *fence, const struct signal *signal)
{
    if (!fence)
        return;
    fence->state = FENCE_SIGNALLED;
    clock_assign(&fence->after, &signal->after);
    if (fence->sharing.permanent || fence->sharing.temporary)
        clock_join(&tracker->host, &signal->after);
}

static void run_signals(struct tracker *tracker, const struct batch *batch)
{
    uint64_t reached = 0;
    for (size_t i = 0; i < batch->signals.count; i++) {
        const struct sync_point *point = &batch->signals.items[i];
        struct semaphore *semaphore = ref_get(point->semaphore);
        if (!semaphore)
            continue;
        struct signal *signal = signal_of(tracker, batch, point->scope);
        signal->value = semaphore->is_timeline ? point->value : ++semaphore->replayed;
        timeline_add(&semaphore->signals, signal, &tracker->host);
        /* Whoever shares it can tell the host in ways that the layer does not see. */
        if (point->shared || semaphore->sharing.permanent)
            clock_join(&tracker->host, &signal->after);
        reached |= point->scope;
    }
    struct fence *fence = ref_get(batch->fence);
    if (!fence && !reached)
        return;
    const struct signal *last = signal_of(tracker, batch, fence ? SCOPE_ALL : reached);
    signal_fence(tracker, fence, last);
    clock_join(&batch->queue->signalled.after, &last->after);
    clock_join(&batch->queue->signalled.covered, &last->covered);
}

static void run_present(struct tracker *tracker, const struct batch *batch,
                        const struct batch_present *present)
{
    struct signal *signal = signal_of(tracker, batch, SCOPE_ALL);
    signal_fence(tracker, ref_get(present->fence), signal);
    struct swapchain *swapchain = ref_get(present->swapchain);
    if (!swapchain)
        return;
    signal->value = present->id;
    if (present->id)
        timeline_add(&swapchain->presents, signal, &tracker->host);
    if (present->image >= swapchain->images.count)
        return;
    struct swapchain_image *image = &swapchain->images.items[present->image];
    clock_assign(&image->presented, &signal->after);
    struct resource *resource = ref_get(image->image);
    if (resource)
        tracker_access(tracker, resource, resource->whole, ACCESS_PRESENT, SHARE_ALL);
}

void batch_run(struct tracker *tracker, struct batch *batch)
{
    struct queue *queue = batch->queue;
    const char *caller = tracker->findings->command;
    tracker->findings->command = tracker->command_names[batch->command];
    tracker->queue = queue;
    tracker->family = (uint8_t)queue->family;
    tracker->old_submit = batch->kind == BATCH_SUBMIT;
    tracker->command_buffer = (struct ref){0};
    tracker->queue_labels = batch->labels;
    tracker->told_of = NULL;
    tracker->event = (struct event){.submit = batch->submit & ((1ull << 56) - 1),
                                    .place = batch->place,
                                    .command = batch->command,
                                    .queue = queue->number};

    queue_follow(queue, &batch->host);
    for (size_t i = 0; i < batch->waits.count; i++)
        run_wait(tracker, batch, &batch->waits.items[i]);
    queue->now++;
    if (batch->logs.count || batch->presents.count)
        tracker->families_used |= 1u << queue->family;
    for (size_t i = 0; i < batch->logs.count; i++) {
        const struct batch_log *log = &batch->logs.items[i];
        tracker->command_buffer = log->command_buffer;
        tracker->replay(tracker, log->bytes, log->size);
    }
    for (size_t i = 0; i < batch->presents.count; i++)
        run_present(tracker, batch, &batch->presents.items[i]);
    run_signals(tracker, batch);
    tracker->findings->command = caller;
}
