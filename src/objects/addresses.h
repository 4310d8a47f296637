/* Which buffers lie at a device address. Addresses are learnt from vkGetBufferDeviceAddress. */
#pragma once

#include "base/intervals.h"
#include "base/thread.h"
#include "compat/vulkan.h"

struct buffer;

struct address_book {
    struct mutex lock; /* innermost; taken only by commands that name an address */
    struct intervals buffers;
};

/* These two need the device's lock or a bay. */
void address_add(struct address_book *book, struct buffer *buffer, VkDeviceAddress address);
void address_remove(struct address_book *book, struct buffer *buffer);

/* Stores up to `limit` of the buffers that hold the byte at `address`, and returns how many it
 * stored. There are several when buffers alias. A buffer's own address is buffer_address(). */
size_t address_find(struct address_book *book, VkDeviceAddress address, struct buffer **found,
                    size_t limit);
