#include "order/running.h"

#include "order/stages.h"

/* Whether the wait is for news from somebody outside the device. */
static bool brings_news(const struct sync_point *wait)
{
    struct semaphore *semaphore = wait->shared ? ref_get(wait->semaphore) : NULL;
    if (!semaphore || !semaphore->is_timeline)
        return semaphore != NULL;
    const struct signal *own = timeline_find(&semaphore->signals, wait->value);
    if ((own && own->value == wait->value) || wait->value <= semaphore->highest_from_outside)
        return false;
    semaphore->highest_from_outside = wait->value;
    return true;
}

static void run_wait(struct order *order, const struct batch *batch, const struct sync_point *wait)
{
    struct queue *queue = batch->queue;
    struct semaphore *semaphore = ref_get(wait->semaphore);
    if (!semaphore || wait->shared) {
        /* It may hide any order. */
        clock_clear(&order->scratch.after);
        order_everything(order, &order->scratch.after);
        if (batch_runs_commands(batch))
            queue_follow(queue, &order->scratch.after);
        else
            clock_join(&queue->aside, &order->scratch.after);
        return;
    }
    const struct signal *signal = timeline_find(&semaphore->signals, wait->value);
    if (!signal)
        return;
    queue->waits[queue->wait_count++ % REMEMBERED_WAITS] =
        (struct past_wait){.semaphore = wait->semaphore,
                           .value = wait->value,
                           .submit = batch->submit,
                           .stages = wait->stages,
                           .all_stages = wait->scope == SCOPE_ALL,
                           .signalled = signal->when,
                           .signal_submit = signal->submit,
                           .signal_stages = signal->stages};
    if (batch_runs_commands(batch))
        queue_wait(queue, signal, wait->scope);
    else
        clock_join(&queue->aside, &signal->after);
    if (!semaphore->is_timeline)
        timeline_drop_below(&semaphore->signals, wait->value);
}

/* Sets order->scratch to a signal at the end of the batch. */
static struct signal *signal_of(struct order *order, const struct batch *batch, uint64_t scope)
{
    const struct queue *queue = batch->queue;
    struct signal *signal = &order->scratch;
    signal->submit = batch->submit;
    if (batch_runs_commands(batch)) {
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

static void signal_fence(struct order *order, struct fence *fence, const struct signal *signal)
{
    if (!fence)
        return;
    fence->state = FENCE_SIGNALLED;
    clock_assign(&fence->after, &signal->after);
    if (is_shared(fence->sharing)) {
        clock_join(&order->host, &signal->after);
        order->outward_signals++;
    }
}

static void run_signals(struct order *order, const struct batch *batch)
{
    uint64_t reached = 0, made_for = 0; /* scopes: of all the signals, and of the latest */
    for (size_t i = 0; i < batch->signals.count; i++) {
        const struct sync_point *point = &batch->signals.items[i];
        struct semaphore *semaphore = ref_get(point->semaphore);
        if (!semaphore)
            continue;
        struct signal *signal = signal_of(order, batch, point->scope);
        signal->value = semaphore->is_timeline ? point->value : ++semaphore->replayed;
        signal->stages = point->stages;
        timeline_add(&semaphore->signals, signal, &order->host);
        /* Whoever shares it can tell the host in ways that the layer does not see. */
        if (point->shared || semaphore->sharing.permanent) {
            clock_join(&order->host, &signal->after);
            order->outward_signals++;
        }
        reached |= point->scope;
        made_for = point->scope;
    }
    struct fence *fence = ref_get(batch->fence);
    if (!fence && !reached)
        return;
    uint64_t scope = fence ? SCOPE_ALL : reached;
    const struct signal *last =
        scope == made_for ? &order->scratch : signal_of(order, batch, scope);
    signal_fence(order, fence, last);
    clock_join(&batch->queue->signalled.after, &last->after);
    clock_join(&batch->queue->signalled.covered, &last->covered);
}

static void run_present(struct order *order, const struct batch *batch,
                        const struct batch_present *present)
{
    struct signal *signal = signal_of(order, batch, SCOPE_ALL);
    signal_fence(order, ref_get(present->fence), signal);
    struct swapchain *swapchain = ref_get(present->swapchain);
    if (!swapchain)
        return;
    signal->value = present->id;
    if (present->id)
        timeline_add(&swapchain->presents, signal, &order->host);
    if (present->image >= swapchain->images.count)
        return;
    struct swapchain_image *image = &swapchain->images.items[present->image];
    clock_assign(&image->presented, &signal->after);
}

void batch_run(struct order *order, struct batch *batch)
{
    struct queue *queue = batch->queue;
    queue_follow(queue, &batch->host);
    bool news = false;
    for (size_t i = 0; i < batch->waits.count; i++) {
        news |= brings_news(&batch->waits.items[i]);
        run_wait(order, batch, &batch->waits.items[i]);
    }
    order->outside_waits += news;
    queue->now++;
    queue->submits[queue->submit_count++ % REMEMBERED_SUBMITS] =
        (struct past_submit){batch->submit, queue->now, batch->place, batch->command};
    if (batch->logs.count || batch->presents.count)
        order->families_used |= 1u << queue->family;
    order->client->execute(order, batch);
    for (size_t i = 0; i < batch->presents.count; i++)
        run_present(order, batch, &batch->presents.items[i]);
    run_signals(order, batch);
}
