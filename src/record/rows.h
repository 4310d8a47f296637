/* Accesses to buffer memory that come in rows with gaps between them. */
#pragma once

#include "base/capped.h"
#include "record/recorder.h"

/* A byte of a buffer, as a command names it. */
struct location {
    VkBuffer buffer;
    VkDeviceSize offset; /* the address, if by_address */
    bool by_address;
};

static inline struct location in_buffer(VkBuffer buffer, VkDeviceSize offset)
{
    return (struct location){buffer, offset, false};
}

static inline struct location at_address(VkDeviceAddress address)
{
    return (struct location){VK_NULL_HANDLE, address, true};
}

/* `slices` groups of `count` rows, each of `size` bytes. */
struct rows {
    uint64_t size;
    uint64_t count, stride;
    uint64_t slices, slice_stride;
};

/* Up to this many separate rows are logged exactly. More would cost the log and the tracker too
 * much, so they become a less certain access to everything from the first to the last. */
enum {
    EXACT_ROWS = 16
};

static inline struct rows strided(uint64_t size, uint64_t count, uint64_t stride)
{
    return (struct rows){size, count, stride, 1, 0};
}

void record_bytes(struct command_buffer *cb, struct location start, VkDeviceSize size,
                  enum access access);
void record_rows(struct command_buffer *cb, struct location start, struct rows rows,
                 enum access access);
