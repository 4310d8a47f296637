/* The life of command buffers and their pools. Creation needs the device's lock; resets rely on
 * the application's synchronization of the pool. */
#pragma once

#include "record/recorder.h"

struct command_pool {
    struct object object;
    uint32_t family;
    struct list buffers;
};

struct device_dispatch;

/* The command buffers of every device, by handle, so that a hook needs one look-up. */
extern struct table command_buffers;

void command_pool_create(struct context *context, VkCommandPool handle, uint32_t family);
void command_pool_reset(struct command_pool *pool, bool release_storage);

void command_buffer_create(struct context *context, VkCommandBuffer handle,
                           const VkCommandBufferAllocateInfo *info,
                           const struct device_dispatch *next);
void command_buffer_reset(struct command_buffer *cb, bool release_storage);
void command_buffer_begin(struct command_buffer *cb, const VkCommandBufferBeginInfo *info);

/* Frees the table's storage if it is empty. */
void command_buffers_trim(void);
