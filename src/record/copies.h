/* Copies, blits and resolves. Each logs the reads of all its regions before any write, since one
 * region's destination may share a subresource with another's source. */
#pragma once

#include "record/rows.h"

enum region_form {
    REGIONS_ORIGINAL,   /* VkBufferCopy and its kin */
    REGIONS_2,          /* VkBufferCopy2 and its kin */
    REGIONS_BY_ADDRESS, /* VkDeviceMemoryCopyKHR, VkDeviceMemoryImageCopyKHR */
};

struct regions {
    enum region_form form;
    uint32_t count;
    const void *items;
};

/* REGIONS_BY_ADDRESS ignores the buffers' handles. */
void record_copy_buffer(struct command_buffer *cb, VkBuffer source, VkBuffer destination,
                        struct regions regions);
void record_copy_buffer_to_image(struct command_buffer *cb, VkBuffer source, VkImage destination,
                                 struct regions regions);
void record_copy_image_to_buffer(struct command_buffer *cb, VkImage source, VkBuffer destination,
                                 struct regions regions);

void record_copy_image(struct command_buffer *cb, VkImage source, VkImage destination,
                       struct regions regions);
void record_blit_image(struct command_buffer *cb, VkImage source, VkImage destination,
                       struct regions regions);
void record_resolve_image(struct command_buffer *cb, VkImage source, VkImage destination,
                          struct regions regions);
