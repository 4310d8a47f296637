/* Bytes that a command names, by buffer or by device address, in one form. */
#pragma once

#include "objects/context.h"

struct command_buffer;

/* All zeroes is an empty one. */
struct span {
    struct ref buffer; /* none where buffers alias at an address, which `begin` then is */
    uint64_t begin, size;
};

/* Both are cut to the buffer, and `size` may be VK_WHOLE_SIZE. */
struct span span_of_buffer(struct context *context, VkBuffer handle, VkDeviceSize offset,
                           VkDeviceSize size);
struct span span_of_address(struct context *context, VkDeviceAddress address, VkDeviceSize size);

static inline struct span span_part(struct span span, uint64_t offset, uint64_t size)
{
    if (offset >= span.size)
        return (struct span){0};
    return (struct span){span.buffer, span.begin + offset, MIN(size, span.size - offset)};
}

static inline bool span_equal(struct span a, struct span b)
{
    return a.buffer.serial == b.buffer.serial && a.buffer.object == b.buffer.object &&
           a.begin == b.begin && a.size == b.size;
}

void record_span(struct command_buffer *cb, struct span span, enum access access);
