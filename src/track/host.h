/* What the host learns and signals. Whatever it knows to be finished comes before all that it
 * submits or signals afterwards. These accept NULL objects. */
#pragma once

#include "track/tracker.h"

/* A wait has succeeded. Start with `{0}`, add each object waited for, then end it. */
struct host_wait {
    bool any; /* for one of them, which proves only what all have in common */
    bool proved;
};

void host_wait_fence(struct tracker *tracker, struct host_wait *wait, const struct fence *fence);
void host_wait_semaphore(struct tracker *tracker, struct host_wait *wait,
                         const struct semaphore *semaphore, uint64_t value);
void host_wait_end(struct tracker *tracker, struct host_wait *wait);

void host_saw_idle(struct tracker *tracker, const struct queue *queue);
void host_saw_device_idle(struct tracker *tracker);
void host_saw_marks(struct tracker *tracker, const struct marks *marks, uint32_t first,
                    uint32_t count);
void host_saw_present(struct tracker *tracker, const struct swapchain *swapchain, uint64_t id);

void host_signal(struct tracker *tracker, struct semaphore *semaphore, uint64_t value);
/* The presentation engine will signal these once it has finished with the image. */
void host_acquire_image(struct tracker *tracker, const struct swapchain *swapchain, uint32_t image,
                        struct semaphore *semaphore, struct fence *fence);

/* A handle to the object has left the device: a `copy` of its pending signal, or a reference. */
void host_export_semaphore(struct tracker *tracker, struct semaphore *semaphore, bool copy);
void host_export_fence(struct tracker *tracker, struct fence *fence, bool copy);

/* While replaying: these events or queries are reached now. */
void marks_set(struct tracker *tracker, struct marks *marks, uint32_t first, uint32_t count);
