#include "track/host.h"

#include "track/schedule.h"

static void prove(struct tracker *tracker, struct host_wait *wait, const struct clock *clock)
{
    if (!wait->any)
        clock_join(&tracker->host, clock);
    else if (wait->proved)
        clock_meet(&tracker->common, clock);
    else
        clock_assign(&tracker->common, clock);
    wait->proved = true;
}

/* A shared object may have been signalled after anything. */
static void prove_everything(struct tracker *tracker, struct host_wait *wait)
{
    schedule_force(tracker);
    clock_clear(&tracker->scratch.after);
    schedule_everything(tracker, &tracker->scratch.after);
    prove(tracker, wait, &tracker->scratch.after);
}

void host_wait_fence(struct tracker *tracker, struct host_wait *wait, const struct fence *fence)
{
    if (!fence || fence->sharing.permanent || fence->sharing.temporary) {
        prove_everything(tracker, wait);
        return;
    }
    if (fence->state == FENCE_HELD)
        schedule_force(tracker);
    /* Another thread may have reset it already; the clock of its last signal still holds. */
    if (fence->state == FENCE_SIGNALLED || !wait->any)
        prove(tracker, wait, &fence->after);
}

void host_wait_semaphore(struct tracker *tracker, struct host_wait *wait,
                         const struct semaphore *semaphore, uint64_t value)
{
    if (!semaphore || semaphore->sharing.permanent) {
        prove_everything(tracker, wait);
        return;
    }
    const struct signal *signal = timeline_find(&semaphore->signals, value);
    if (!signal) {
        schedule_force(tracker);
        signal = timeline_find(&semaphore->signals, value);
    }
    if (signal)
        prove(tracker, wait, &signal->after);
}

void host_wait_end(struct tracker *tracker, struct host_wait *wait)
{
    if (wait->any && wait->proved)
        clock_join(&tracker->host, &tracker->common);
}

static void saw_moment(struct tracker *tracker, moment when)
{
    /* The queue may have waited for more since then, which can only add order. */
    clock_join(&tracker->host, &tracker->queues.items[moment_queue(when)]->after);
    clock_add(&tracker->host, when);
}

void host_saw_idle(struct tracker *tracker, const struct queue *queue)
{
    if (!queue || !queue->numbered)
        return;
    if (queue->held.first)
        schedule_force(tracker);
    saw_moment(tracker, queue->now);
    clock_join(&tracker->host, &queue->aside);
}

void host_saw_device_idle(struct tracker *tracker)
{
    schedule_force(tracker);
    schedule_everything(tracker, &tracker->host);
}

void host_saw_marks(struct tracker *tracker, const struct marks *marks, uint32_t first,
                    uint32_t count)
{
    if (!marks)
        return;
    schedule_force(tracker);
    for (uint64_t i = first; i < (uint64_t)first + count && i < marks->moments.count; i++)
        if (marks->moments.items[i])
            saw_moment(tracker, marks->moments.items[i]);
}

void host_saw_present(struct tracker *tracker, const struct swapchain *swapchain, uint64_t id)
{
    schedule_force(tracker);
    const struct signal *present = swapchain ? timeline_find(&swapchain->presents, id) : NULL;
    if (present)
        clock_join(&tracker->host, &present->after);
}

void host_signal(struct tracker *tracker, struct semaphore *semaphore, uint64_t value)
{
    if (!semaphore)
        return;
    struct signal signal = {.value = value, .after = tracker->host, .covered = tracker->host};
    timeline_add(&semaphore->signals, &signal, &tracker->host);
    schedule_drain(tracker);
}

void host_acquire_image(struct tracker *tracker, const struct swapchain *swapchain, uint32_t image,
                        struct semaphore *semaphore, struct fence *fence)
{
    schedule_force(tracker);
    struct clock *after = &tracker->scratch.after;
    clock_assign(after, &tracker->host);
    if (swapchain && image < swapchain->images.count)
        clock_join(after, &swapchain->images.items[image].presented);
    if (semaphore) {
        semaphore->submitted++;
        struct signal signal = {.value = ++semaphore->replayed, .after = *after, .covered = *after};
        timeline_add(&semaphore->signals, &signal, &tracker->host);
    }
    if (fence) {
        fence->state = FENCE_SIGNALLED;
        clock_assign(&fence->after, after);
    }
}

void host_export_semaphore(struct tracker *tracker, struct semaphore *semaphore, bool copy)
{
    if (!semaphore)
        return;
    if (copy && semaphore->replayed < semaphore->submitted)
        schedule_force(tracker);
    const struct timeline *signals = &semaphore->signals;
    if (signals->count)
        clock_join(&tracker->host, &timeline_at(signals, signals->count - 1)->after);
    if (copy && !semaphore->sharing.temporary)
        semaphore->claimed = semaphore->submitted;
    semaphore->sharing.permanent |= !copy;
    semaphore->sharing.temporary &= !copy;
}

void host_export_fence(struct tracker *tracker, struct fence *fence, bool copy)
{
    if (!fence)
        return;
    host_wait_fence(tracker, &(struct host_wait){0}, fence);
    fence->sharing.permanent |= !copy;
    if (copy) {
        fence->sharing.temporary = false;
        fence->state = FENCE_UNSIGNALLED;
    }
}

void marks_set(struct tracker *tracker, struct marks *marks, uint32_t first, uint32_t count)
{
    size_t end = MIN((uint64_t)first + count, marks->limit);
    if (!array_reserve(&marks->moments, end))
        return;
    while (marks->moments.count < end)
        marks->moments.items[marks->moments.count++] = 0;
    for (size_t i = first; i < end; i++)
        marks->moments.items[i] = tracker->queue->now;
    tracker->queue->now++;
}
