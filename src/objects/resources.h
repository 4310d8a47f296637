/* Buffers, images and their views. The fields here are constant once the object is created and
 * bound, so recording reads them with no lock. The init functions need the device's lock or a bay.
 */
#pragma once

#include "objects/context.h"
#include "track/resource.h"

struct buffer {
    struct resource resource; /* resource.whole.end is the size */
    uint64_t usage;           /* with maintenance5's wider flags */
    VkBufferCreateFlags flags;
    struct address_entry *address; /* or NULL until the application asks for it */
};

struct address_entry {
    struct interval span;
    struct buffer *buffer;
};

struct image {
    struct resource resource; /* resource.whole has the mips, and the layers or slices tracked */
    VkFormat format;
    VkImageCreateFlags flags;
    VkExtent3D extent;
    uint32_t array_layers;
    /* The format's own: COLOR, DEPTH and STENCIL, and for a multi-planar format COLOR with each
     * PLANE bit. An external or unknown format counts as COLOR. */
    uint16_t aspects;
    _Atomic uint16_t bound_planes; /* of a disjoint image: the PLANE bits that were given memory */
    uint8_t type;                  /* VkImageType */
    bool read_in_passes; /* as a depth, stencil, input or multisampled attachment, it may be */
    bool slices; /* 2D-array-compatible 3D under maintenance9: layers stand for depth slices */
};

struct buffer_view {
    struct object object;
    struct ref buffer;
    struct range range;
    uint16_t texel_size; /* zero for a format that the layer does not know */
};

struct image_view {
    struct object object;
    struct ref image;
    struct range range;
};

extern const struct object_class buffer_class, image_class, buffer_view_class, image_view_class;

/* For an object that has just been created. */
void buffer_init(struct context *context, struct buffer *buffer, const VkBufferCreateInfo *info);
void image_init(struct context *context, struct image *image, const VkImageCreateInfo *info);
void buffer_view_init(const struct context *context, struct buffer_view *view,
                      const VkBufferViewCreateInfo *info);
void image_view_init(const struct context *context, struct image_view *view,
                     const VkImageViewCreateInfo *info);

/* For the init functions: sets how the resource is shared, and starts its tracking. */
void resource_start(struct context *context, struct resource *resource, VkSharingMode sharing,
                    uint32_t family_count, const uint32_t *families);
/* Keeps where the application made it, if call stacks are on. `command` is an enum command. */
void resource_note_creation(struct context *context, struct resource *resource, uint16_t command);

/* Zero if unknown. */
static inline VkDeviceAddress buffer_address(const struct buffer *buffer)
{
    return buffer->address ? buffer->address->span.begin : 0;
}

/* Normalizes VK_WHOLE_SIZE and cuts the range to the buffer. False if nothing is left. */
static inline bool buffer_range(const struct buffer *buffer, VkDeviceSize offset, VkDeviceSize size,
                                struct range *range)
{
    uint64_t limit = buffer->resource.whole.end;
    if (offset >= limit || !size)
        return false;
    *range = (struct range){.begin = offset, .end = offset + MIN(size, limit - offset)};
    return true;
}

/* Normalizes VK_REMAINING_*, planes and slices, and cuts the range to the image. False if nothing
 * is left. */
bool image_range(const struct image *image, const VkImageSubresourceRange *subresources,
                 struct range *range);
/* The share (see SHARE_ALL) of one subresource at `mip` that a box of `extent` covers. `aspect`
 * picks the plane, whose size may differ from the image's. */
uint32_t image_share(const struct image *image, VkImageAspectFlags aspect, uint32_t mip,
                     VkExtent3D extent);
