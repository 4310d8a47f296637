#include "record/copies.h"

#include "compat/chain.h"
#include "objects/formats.h"

/* One end of a region that lies in an image. */
struct box {
    VkImageSubresourceLayers subresources;
    VkOffset3D offset;
    VkExtent3D extent;
};

struct box_pair {
    struct box source, destination;
};

struct byte_pair {
    struct location source, destination;
    VkDeviceSize size;
};

/* A region of a copy between a buffer and an image. */
struct texel_copy {
    struct location start;
    uint32_t row_length, image_height;
    struct box box;
    bool sideways; /* the image holds the rows as columns */
};

static uint32_t count_of(struct regions regions)
{
    return regions.items ? regions.count : 0;
}

static uint32_t blocks_in(uint32_t texels, uint32_t block)
{
    return texels / block + (texels % block != 0);
}

static void record_box(struct command_buffer *cb, VkImage image, struct box box, enum access access)
{
    if (box.extent.width && box.extent.height && box.extent.depth)
        record_image_region(cb, image, &box.subresources, box.offset, box.extent, access);
}

static struct byte_pair byte_pair_at(VkBuffer source, VkBuffer destination, struct regions regions,
                                     uint32_t i)
{
    if (regions.form == REGIONS_BY_ADDRESS) {
        const VkDeviceMemoryCopyKHR *r = (const VkDeviceMemoryCopyKHR *)regions.items + i;
        return (struct byte_pair){at_address(r->srcRange.address), at_address(r->dstRange.address),
                                  r->srcRange.size};
    }
    if (regions.form == REGIONS_2) {
        const VkBufferCopy2 *r = (const VkBufferCopy2 *)regions.items + i;
        return (struct byte_pair){in_buffer(source, r->srcOffset),
                                  in_buffer(destination, r->dstOffset), r->size};
    }
    const VkBufferCopy *r = (const VkBufferCopy *)regions.items + i;
    return (struct byte_pair){in_buffer(source, r->srcOffset), in_buffer(destination, r->dstOffset),
                              r->size};
}

void record_copy_buffer(struct command_buffer *cb, VkBuffer source, VkBuffer destination,
                        struct regions regions)
{
    for (uint32_t i = 0; i < count_of(regions); i++) {
        struct byte_pair pair = byte_pair_at(source, destination, regions, i);
        record_bytes(cb, pair.source, pair.size, ACCESS_READ);
    }
    for (uint32_t i = 0; i < count_of(regions); i++) {
        struct byte_pair pair = byte_pair_at(source, destination, regions, i);
        record_bytes(cb, pair.destination, pair.size, ACCESS_WRITE);
    }
}

static bool is_sideways(const void *chain)
{
    const VkCopyCommandTransformInfoQCOM *turn =
        chain_find(chain, VK_STRUCTURE_TYPE_COPY_COMMAND_TRANSFORM_INFO_QCOM);
    return turn && (turn->transform & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR |
                                       VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR));
}

#define IMAGE_BOX(region)                                                                          \
    ((struct box){(region)->imageSubresource, (region)->imageOffset, (region)->imageExtent})

static struct texel_copy texel_copy_at(VkBuffer buffer, struct regions regions, uint32_t i)
{
    if (regions.form == REGIONS_BY_ADDRESS) {
        const VkDeviceMemoryImageCopyKHR *r = (const VkDeviceMemoryImageCopyKHR *)regions.items + i;
        return (struct texel_copy){at_address(r->addressRange.address), r->addressRowLength,
                                   r->addressImageHeight, IMAGE_BOX(r), is_sideways(r->pNext)};
    }
    if (regions.form == REGIONS_2) {
        const VkBufferImageCopy2 *r = (const VkBufferImageCopy2 *)regions.items + i;
        return (struct texel_copy){in_buffer(buffer, r->bufferOffset), r->bufferRowLength,
                                   r->bufferImageHeight, IMAGE_BOX(r), is_sideways(r->pNext)};
    }
    const VkBufferImageCopy *r = (const VkBufferImageCopy *)regions.items + i;
    return (struct texel_copy){in_buffer(buffer, r->bufferOffset), r->bufferRowLength,
                               r->bufferImageHeight, IMAGE_BOX(r), false};
}

static struct rows texel_rows(const struct image *image, struct texel_block block,
                              const struct texel_copy *copy)
{
    const VkImageSubresourceLayers *subresources = &copy->box.subresources;
    VkExtent3D extent = copy->box.extent;
    uint32_t layers = subresources->layerCount;
    if (layers == VK_REMAINING_ARRAY_LAYERS)
        layers = image->array_layers - MIN(subresources->baseArrayLayer, image->array_layers);
    uint64_t stride =
        (uint64_t)blocks_in(MAX(copy->row_length, extent.width), block.width) * block.bytes;
    return (struct rows){
        .size = (uint64_t)blocks_in(extent.width, block.width) * block.bytes,
        .count = blocks_in(extent.height, block.height),
        .stride = stride,
        .slices = (uint64_t)blocks_in(extent.depth, block.depth) * layers,
        .slice_stride =
            capped_product(stride, blocks_in(MAX(copy->image_height, extent.height), block.height)),
    };
}

static void record_buffer_ends(struct command_buffer *cb, VkBuffer buffer, VkImage handle,
                               struct regions regions, enum access access)
{
    const struct image *image = context_find(cb->context, KIND_IMAGE, handle);
    for (uint32_t i = 0; image && i < count_of(regions); i++) {
        struct texel_copy copy = texel_copy_at(buffer, regions, i);
        struct texel_block block = texel_block(image->format, copy.box.subresources.aspectMask);
        if (block.bytes)
            record_rows(cb, copy.start, texel_rows(image, block, &copy), access);
        else
            record_bytes(cb, copy.start, VK_WHOLE_SIZE,
                         access == ACCESS_READ ? ACCESS_MAY_READ : ACCESS_MAY_WRITE);
    }
}

static void record_image_ends(struct command_buffer *cb, VkImage image, struct regions regions,
                              enum access access)
{
    for (uint32_t i = 0; i < count_of(regions); i++) {
        struct texel_copy copy = texel_copy_at(VK_NULL_HANDLE, regions, i);
        VkExtent3D extent = copy.box.extent;
        if (copy.sideways)
            copy.box.extent = (VkExtent3D){extent.height, extent.width, extent.depth};
        record_box(cb, image, copy.box, access);
    }
}

void record_copy_buffer_to_image(struct command_buffer *cb, VkBuffer source, VkImage destination,
                                 struct regions regions)
{
    record_buffer_ends(cb, source, destination, regions, ACCESS_READ);
    record_image_ends(cb, destination, regions, ACCESS_WRITE);
}

void record_copy_image_to_buffer(struct command_buffer *cb, VkImage source, VkBuffer destination,
                                 struct regions regions)
{
    record_image_ends(cb, source, regions, ACCESS_READ);
    record_buffer_ends(cb, destination, source, regions, ACCESS_WRITE);
}

#define SAME_SIZE_PAIR(region)                                                                     \
    ((struct box_pair){{(region).srcSubresource, (region).srcOffset, (region).extent},             \
                       {(region).dstSubresource, (region).dstOffset, (region).extent}})

static struct box_pair copy_at(struct regions regions, uint32_t i)
{
    return regions.form == REGIONS_2 ? SAME_SIZE_PAIR(((const VkImageCopy2 *)regions.items)[i])
                                     : SAME_SIZE_PAIR(((const VkImageCopy *)regions.items)[i]);
}

static struct box_pair resolve_at(struct regions regions, uint32_t i)
{
    return regions.form == REGIONS_2 ? SAME_SIZE_PAIR(((const VkImageResolve2 *)regions.items)[i])
                                     : SAME_SIZE_PAIR(((const VkImageResolve *)regions.items)[i]);
}

static uint32_t distance(int32_t a, int32_t b)
{
    return (uint32_t)MAX(a, b) - (uint32_t)MIN(a, b);
}

/* A blit that mirrors gives its corners in the other order. */
static struct box box_between(VkImageSubresourceLayers subresources, const VkOffset3D corners[2])
{
    VkOffset3D a = corners[0], b = corners[1];
    return (struct box){subresources,
                        {MIN(a.x, b.x), MIN(a.y, b.y), MIN(a.z, b.z)},
                        {distance(a.x, b.x), distance(a.y, b.y), distance(a.z, b.z)}};
}

#define BLIT_PAIR(region)                                                                          \
    ((struct box_pair){box_between((region).srcSubresource, (region).srcOffsets),                  \
                       box_between((region).dstSubresource, (region).dstOffsets)})

static struct box_pair blit_at(struct regions regions, uint32_t i)
{
    return regions.form == REGIONS_2 ? BLIT_PAIR(((const VkImageBlit2 *)regions.items)[i])
                                     : BLIT_PAIR(((const VkImageBlit *)regions.items)[i]);
}

/* A copy's extent counts the source's texels, and it moves whole blocks. Between a 3D image and
 * an array, the depth of one is the layers of the other. */
static struct box copied_box(const struct image *source, const struct image *destination,
                             struct box_pair pair)
{
    struct box box = pair.destination;
    struct texel_block from = texel_block(source->format, pair.source.subresources.aspectMask);
    struct texel_block to = texel_block(destination->format, box.subresources.aspectMask);
    box.extent.width = blocks_in(box.extent.width, from.width) * to.width;
    box.extent.height = blocks_in(box.extent.height, from.height) * to.height;
    box.extent.depth = destination->type == VK_IMAGE_TYPE_3D
                           ? blocks_in(box.extent.depth, from.depth) * to.depth
                           : 1;
    return box;
}

void record_copy_image(struct command_buffer *cb, VkImage source, VkImage destination,
                       struct regions regions)
{
    const struct image *from = context_find(cb->context, KIND_IMAGE, source);
    const struct image *to = context_find(cb->context, KIND_IMAGE, destination);
    for (uint32_t i = 0; i < count_of(regions); i++)
        record_box(cb, source, copy_at(regions, i).source, ACCESS_READ);
    for (uint32_t i = 0; to && i < count_of(regions); i++)
        record_box(cb, destination, copied_box(from ? from : to, to, copy_at(regions, i)),
                   ACCESS_WRITE);
}

static void record_pairs(struct command_buffer *cb, VkImage source, VkImage destination,
                         struct regions regions,
                         struct box_pair (*pair_at)(struct regions, uint32_t))
{
    for (uint32_t i = 0; i < count_of(regions); i++)
        record_box(cb, source, pair_at(regions, i).source, ACCESS_READ);
    for (uint32_t i = 0; i < count_of(regions); i++)
        record_box(cb, destination, pair_at(regions, i).destination, ACCESS_WRITE);
}

void record_blit_image(struct command_buffer *cb, VkImage source, VkImage destination,
                       struct regions regions)
{
    record_pairs(cb, source, destination, regions, blit_at);
}

void record_resolve_image(struct command_buffer *cb, VkImage source, VkImage destination,
                          struct regions regions)
{
    record_pairs(cb, source, destination, regions, resolve_at);
}
