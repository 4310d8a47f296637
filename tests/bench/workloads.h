/* Valid programs that repeat one kind of operation, for the benchmark and the tests of memory. */
#pragma once

#include "support/app.h"

struct work {
    struct app *app;
    uint32_t size; /* of the workload, in its own unit */
    uint64_t rounds;
    VkCommandBuffer commands[3];
    VkSemaphore timeline, gate;
    uint64_t value;
    VkFence fence;

    /* Transfers: the barriers to the other family, and back. */
    VkBufferMemoryBarrier2 *buffer_barriers[2];
    VkImageMemoryBarrier2 *image_barriers[2];
    uint32_t buffer_count, image_count;
    bool singly; /* a command for each barrier */

    /* Descriptors. */
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkDescriptorSet *sets;
    VkBuffer *buffers;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool pool;
    VkDeviceMemory memory;
    VkImage image;

    struct recorder *recorders;
    uint64_t nanoseconds; /* that the slowest of them took in the last round, or zero */
};

enum workload_trait {
    BEYOND_KHRONOS = 1 << 0, /* that layer would take minutes */
    MAKES_OBJECTS = 1 << 1,  /* in every round, so the layer allocates */
    APART =
        1 << 2, /* its one thread is joined by one that has an instance and a device of its own */
};

struct workload {
    const char *name, *operation;
    uint32_t size;
    unsigned features; /* enum app_feature */
    unsigned traits;   /* enum workload_trait */
    void (*prepare)(struct work *work);
    /* Records, submits and waits, and returns the number of operations. */
    uint32_t (*round)(struct work *work);
};

enum {
    WORKLOAD_COUNT = 32
};
extern const struct workload workloads[WORKLOAD_COUNT];

struct work work_begin(struct app *app, const struct workload *workload);
/* For APART. */
void work_join(struct work *work, const struct work *other);
uint32_t work_round(struct work *work, const struct workload *workload);
void work_end(struct work *work);
