/* What the files of workloads share. */
#pragma once

#include <pthread.h>

#include "bench/workloads.h"

/* One thread of a workload, with a copy of the work for its own. */
struct recorder {
    pthread_t thread;
    struct work work;
    VkCommandBuffer commands;
    void (*run)(struct recorder *recorder);
    uint64_t nanoseconds;
};

void begin_anew(VkCommandBuffer commands);
/* Ends and submits the commands, after all that was submitted before. */
void send_next(struct work *work, uint32_t family, VkCommandBuffer commands, VkFence fence);
void send_and_wait(struct work *work, VkCommandBuffer commands);
/* Begins the commands, with a dispatch for each of the first sets. */
void record_dispatches(const struct work *work, VkCommandBuffer commands, uint32_t sets);
void prepare_buffers(struct work *work, uint32_t count, VkDeviceSize size);
/* A thread for each of work->size recorders. */
void run_at_once(struct work *work, void (*run)(struct recorder *recorder));

typedef void preparation(struct work *work);
typedef uint32_t round_of_work(struct work *work);

/* streaming.c */
preparation prepare_pool, prepare_pool_table, prepare_layers, prepare_bindless;
round_of_work grow_pool, stream_range, stream_layer, bindless_frame;

/* making.c */
preparation prepare_set_makers, prepare_object_makers, prepare_pipelines;
round_of_work make_sets_and_submit, make_sets_at_once, make_objects_at_once, make_pipeline;
