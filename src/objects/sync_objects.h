/* Creation of the objects that the tracker defines. These need the device's lock. */
#pragma once

#include "objects/context.h"

struct query_pool {
    struct marks marks;
    VkQueryType type;
    VkQueryPipelineStatisticFlags statistics;
};

/* The marks of an event. */
enum {
    EVENT_MARK_SET,
    EVENT_MARK_RESET,
    EVENT_MARKS
};

/* Does nothing for a queue that has been fetched before. */
void queue_create(struct context *context, VkQueue handle, uint32_t family, uint32_t index);
void memory_create(struct context *context, VkDeviceMemory handle,
                   const VkMemoryAllocateInfo *info);
void semaphore_create(struct context *context, VkSemaphore handle,
                      const VkSemaphoreCreateInfo *info);
void fence_create(struct context *context, VkFence handle, const VkFenceCreateInfo *info);
void event_create(struct context *context, VkEvent handle);
void query_pool_create(struct context *context, VkQueryPool handle,
                       const VkQueryPoolCreateInfo *info);

static inline struct queue *queue_find(const struct context *context, VkQueue handle)
{
    return object_find(&context->registry, KIND_QUEUE, POINTER_BITS(handle));
}
