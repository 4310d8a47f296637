#include "record/video.h"

#include "compat/chain.h"

static void record_picture(struct command_buffer *cb, const VkVideoPictureResourceInfoKHR *picture,
                           enum access access)
{
    const struct image_view *view =
        picture ? context_find(cb->context, KIND_IMAGE_VIEW, picture->imageViewBinding) : NULL;
    struct image *image = view ? ref_get(view->image) : NULL;
    if (!image || picture->baseArrayLayer >= view->range.layers)
        return;
    struct range range = view->range;
    range.layer += picture->baseArrayLayer;
    range.layers = 1;
    range.mips = 1;
    VkExtent3D box = {picture->codedExtent.width, picture->codedExtent.height, 1};
    uint32_t share = image_share(image, VK_IMAGE_ASPECT_COLOR_BIT, range.mip, box);
    if (share)
        record_access(cb, &image->resource, range, access, share);
}

static void record_references(struct command_buffer *cb, uint32_t count,
                              const VkVideoReferenceSlotInfoKHR *slots)
{
    for (uint32_t i = 0; slots && i < count; i++)
        record_picture(cb, slots[i].pPictureResource, ACCESS_READ_SOME);
}

static void record_inline_queries(struct command_buffer *cb, const void *chain)
{
    const VkVideoInlineQueryInfoKHR *queries =
        chain_find(chain, VK_STRUCTURE_TYPE_VIDEO_INLINE_QUERY_INFO_KHR);
    if (queries)
        record_queries(cb, queries->queryPool, queries->firstQuery, queries->queryCount);
}

static bool same_subresource(const struct command_buffer *cb,
                             const VkVideoPictureResourceInfoKHR *a,
                             const VkVideoPictureResourceInfoKHR *b)
{
    const struct image_view *x = context_find(cb->context, KIND_IMAGE_VIEW, a->imageViewBinding);
    const struct image_view *y = context_find(cb->context, KIND_IMAGE_VIEW, b->imageViewBinding);
    return x && y && ref_get(x->image) == ref_get(y->image) &&
           x->range.layer + a->baseArrayLayer == y->range.layer + b->baseArrayLayer;
}

void record_decode(struct command_buffer *cb, const VkVideoDecodeInfoKHR *info)
{
    /* The range is rounded up to the device's alignment, so its end need not be read. */
    record_buffer(cb, info->srcBuffer, info->srcBufferOffset, info->srcBufferRange,
                  ACCESS_READ_SOME);
    record_references(cb, info->referenceSlotCount, info->pReferenceSlots);
    record_picture(cb, &info->dstPictureResource, ACCESS_WRITE);
    const VkVideoPictureResourceInfoKHR *reconstructed =
        info->pSetupReferenceSlot ? info->pSetupReferenceSlot->pPictureResource : NULL;
    if (reconstructed && !same_subresource(cb, reconstructed, &info->dstPictureResource))
        record_picture(cb, reconstructed, ACCESS_WRITE);
    record_inline_queries(cb, info->pNext);
}

static void record_quantization_map(struct command_buffer *cb, const VkVideoEncodeInfoKHR *info)
{
    if (!(info->flags & (VK_VIDEO_ENCODE_WITH_QUANTIZATION_DELTA_MAP_BIT_KHR |
                         VK_VIDEO_ENCODE_WITH_EMPHASIS_MAP_BIT_KHR)))
        return;
    const VkVideoEncodeQuantizationMapInfoKHR *map =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_VIDEO_ENCODE_QUANTIZATION_MAP_INFO_KHR);
    if (map)
        record_picture(cb,
                       &(VkVideoPictureResourceInfoKHR){.codedExtent = map->quantizationMapExtent,
                                                        .imageViewBinding = map->quantizationMap},
                       ACCESS_READ);
}

void record_encode(struct command_buffer *cb, const VkVideoEncodeInfoKHR *info)
{
    record_picture(cb, &info->srcPictureResource, ACCESS_READ);
    record_references(cb, info->referenceSlotCount, info->pReferenceSlots);
    record_quantization_map(cb, info);
    if (info->pSetupReferenceSlot)
        record_picture(cb, info->pSetupReferenceSlot->pPictureResource, ACCESS_WRITE);
    /* The encoder chooses where in the range its output starts and ends. */
    record_buffer(cb, info->dstBuffer, info->dstBufferOffset, info->dstBufferRange,
                  ACCESS_MAY_WRITE);
    record_inline_queries(cb, info->pNext);
}
