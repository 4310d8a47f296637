/* Replays batches in an order in which they could really run. A batch that waits for a value not
 * yet signalled is held, with everything behind it on its queue, until the signal is replayed. */
#pragma once

#include "track/tracker.h"

enum batch_kind {
    BATCH_SUBMIT,
    BATCH_SUBMIT_2,
    BATCH_SPARSE,
    BATCH_PRESENT
};

struct sync_point {
    struct ref semaphore;
    uint64_t value, scope;
    bool shared; /* somebody outside may be at its other end */
};

struct batch_log {
    struct ref command_buffer;
    const unsigned char *bytes;
    size_t size;
};

struct batch_present {
    struct ref swapchain, fence;
    uint32_t image;
    uint64_t id; /* or zero */
};

struct batch {
    struct link link;
    struct queue *queue;
    enum batch_kind kind;
    uint16_t command;
    uint64_t submit;
    uint32_t labels, place; /* the queue's labels; and those with the call's stack */
    struct clock host;      /* what the host knew when it submitted */
    struct ref fence;
    ARRAY(struct sync_point) waits, signals;
    ARRAY(struct batch_log) logs;
    ARRAY(struct batch_present) presents;
    ARRAY(unsigned char) storage; /* of the logs while it is held */
};

/* Gives a queue its component in clocks, at its first use. False if checking has stopped. */
bool schedule_enlist(struct tracker *tracker, struct queue *queue);

/* An empty batch to fill in and hand to batch_submit(), or NULL if there is nothing to do. */
struct batch *batch_begin(struct tracker *tracker, struct queue *queue, enum batch_kind kind,
                          uint16_t command);
/* These accept NULL objects. `value` is ignored for a binary semaphore. */
void batch_wait(struct batch *batch, struct semaphore *semaphore, uint64_t value, uint64_t stages);
void batch_signal(struct batch *batch, struct semaphore *semaphore, uint64_t value,
                  uint64_t stages);
/* `bytes` need last only until batch_submit() returns. */
void batch_execute(struct batch *batch, const struct object *command_buffer,
                   const unsigned char *bytes, size_t size);
void batch_fence(struct batch *batch, struct fence *fence);
void batch_present(struct batch *batch, struct swapchain *swapchain, uint32_t image, uint64_t id,
                   struct fence *fence);
void batch_destroy(struct batch *batch);

void batch_submit(struct tracker *tracker, struct batch *batch);
/* Replays the held batches that can now run. */
void schedule_drain(struct tracker *tracker);
/* A semaphore is about to be destroyed: reports the held batches that can now never run. */
void schedule_lose_semaphore(struct tracker *tracker, const struct semaphore *semaphore);
/* Something has finished that may depend on a signal from outside: replays the batches that are
 * held only by such signals. */
void schedule_force(struct tracker *tracker);
/* The device is ending: reports the batches that were never replayed. */
void schedule_conclude(struct tracker *tracker);
/* Joins all that has been replayed on every queue. */
void schedule_everything(const struct tracker *tracker, struct clock *clock);

void schedule_mark_places(struct tracker *tracker);
/* Destroys a list of batches unreplayed. */
void schedule_drop(struct list *batches);
void schedule_free(struct tracker *tracker);

/* For schedule.c: replays one batch whose waits are met or given up on. */
void batch_run(struct tracker *tracker, struct batch *batch);
