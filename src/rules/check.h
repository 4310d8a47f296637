/* The checks of a buffer or image barrier. What nearly every valid barrier looks like is tested
 * inline; the functions that are called for the rest decide exactly. None locks or allocates. */
#pragma once

#include "objects/resources.h"
#include "rules/rules.h"
#include "rules/vocabulary.h"

/* `culprit` may be NULL. It is left alone for a chain that loops through unknown structures. */
faults chain_faults(const struct rules *rules, enum scope form, const void *chain,
                    VkStructureType *culprit);
faults unusual_family_faults(const struct site *site, enum scope form, uint32_t source,
                             uint32_t destination, bool host, bool concurrent);
faults unusual_range_faults(const struct rules *rules, const struct image *image,
                            VkImageSubresourceRange subresources);
faults image_memory_faults(const struct image *image, VkImageAspectFlags aspects);

enum malformation {
    WELL_FORMED,
    NO_ASPECT,
    UNDEFINED_ASPECT,
    MEMORY_PLANE,
    COLOR_AND_PLANE,
    NO_MIPS,
    NO_LAYERS,
};

/* What is wrong with the structure whatever the image. */
enum malformation subresources_malformation(const struct rules *rules,
                                            VkImageSubresourceRange subresources);

/* The layers of a mip level, which are depth slices where maintenance9 says so. */
static inline uint32_t addressable_layers(const struct image *image, uint32_t mip)
{
    return image->slices ? MAX(image->extent.depth >> MIN(mip, 31), 1) : image->array_layers;
}

/* Whether the indices define an ownership transfer. */
static inline bool is_transfer(uint32_t source, uint32_t destination, bool concurrent)
{
    return source != destination &&
           (!concurrent || family_is_outside(source) || family_is_outside(destination));
}

ALWAYS_INLINE faults structure_faults(const struct rules *rules, const struct barrier *b)
{
    faults found = FAULT_IF(b->type != b->proper_type, TYPE);
    if (UNLIKELY(b->chain))
        found |= chain_faults(rules, b->form, b->chain, NULL);
    if (form_is_old(b->form))
        return found;
    uint64_t stages = rules->undefined_stages, accesses = rules->undefined_accesses;
    if (UNLIKELY(((b->source_stages | b->destination_stages) & stages) |
                 ((b->source_access | b->destination_access) & accesses)))
        found |= FAULT_IF(b->source_stages & stages, SOURCE_STAGES) |
                 FAULT_IF(b->source_access & accesses, SOURCE_ACCESS) |
                 FAULT_IF(b->destination_stages & stages, DESTINATION_STAGES) |
                 FAULT_IF(b->destination_access & accesses, DESTINATION_ACCESS);
    return found;
}

ALWAYS_INLINE faults family_faults(const struct site *site, const struct barrier *b,
                                   bool concurrent)
{
    uint32_t source = b->source_family, destination = b->destination_family;
    if ((source & destination) == VK_QUEUE_FAMILY_IGNORED)
        return 0;
    bool host = (b->source_stages | b->destination_stages) & VK_PIPELINE_STAGE_2_HOST_BIT;
    if (LIKELY(MAX(source, destination) < site->rules->family_count &&
               (source == site->family || destination == site->family) && !host && !concurrent &&
               !site->in_pass && site->command != SCOPE_vkCmdWaitEvents))
        return 0;
    return unusual_family_faults(site, b->form, source, destination, host, concurrent);
}

/* `buffer` is NULL if the handle is not one. Not knowing its sharing mode, the families go
 * unchecked. */
ALWAYS_INLINE faults buffer_faults(const struct site *site, const struct barrier *b,
                                   const struct buffer *buffer)
{
    faults found = structure_faults(site->rules, b);
    if (UNLIKELY(!buffer))
        return found | FAULT(HANDLE);
    if (UNLIKELY(!resource_has_memory(&buffer->resource)))
        found |= FAULT(UNBOUND);
    uint64_t size = buffer->resource.whole.end;
    if (UNLIKELY(b->offset >= size))
        found |= FAULT(OFFSET) | FAULT_IF(!b->size, NO_BYTES);
    else if (b->size != VK_WHOLE_SIZE && UNLIKELY(b->size - 1 >= size - b->offset))
        found |= b->size ? FAULT(SIZE) : FAULT(NO_BYTES);
    return found | family_faults(site, b, buffer->resource.concurrent);
}

/* An image can start in these, and never return to them. */
static inline bool layout_is_initial(VkImageLayout layout)
{
    return layout == VK_IMAGE_LAYOUT_UNDEFINED || layout == VK_IMAGE_LAYOUT_PREINITIALIZED ||
           layout == VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT;
}

ALWAYS_INLINE faults layout_faults(const struct rules *rules, const struct barrier *b,
                                   bool concurrent)
{
    faults found = 0;
    if (UNLIKELY(!layout_is_known(b->old_layout) && !rules->open_ended))
        found |= FAULT(OLD_LAYOUT);
    if (UNLIKELY(!layout_is_known(b->new_layout) && !rules->open_ended))
        found |= FAULT(NEW_LAYOUT);
    bool changes = b->old_layout != b->new_layout;
    if (UNLIKELY(layout_is_initial(b->new_layout))) {
        bool ignored = !changes && b->source_family == b->destination_family &&
                       (rules->synchronization2 || !form_is_old(b->form));
        found |= FAULT_IF(!ignored, INITIAL_LAYOUT);
    }
    if (!form_is_old(b->form) && UNLIKELY(b->source_stages & VK_PIPELINE_STAGE_2_HOST_BIT)) {
        bool for_host = b->old_layout == VK_IMAGE_LAYOUT_UNDEFINED ||
                        b->old_layout == VK_IMAGE_LAYOUT_GENERAL ||
                        b->old_layout == VK_IMAGE_LAYOUT_PREINITIALIZED;
        bool acts = changes || is_transfer(b->source_family, b->destination_family, concurrent);
        found |= FAULT_IF(acts && !for_host, HOST_LAYOUT);
    }
    return found;
}

/* `count` may be VK_REMAINING_*. Zero does not fit. */
static inline bool span_fits(uint32_t base, uint32_t count, uint32_t total)
{
    return base < total && (count == VK_REMAINING_MIP_LEVELS || count - 1 < total - base);
}

ALWAYS_INLINE faults image_faults(const struct site *site, const struct barrier *b,
                                  const struct image *image)
{
    faults found = structure_faults(site->rules, b);
    if (UNLIKELY(!image))
        return found | FAULT(HANDLE) | layout_faults(site->rules, b, true);
    VkImageSubresourceRange r = b->subresources;
    if (UNLIKELY(!resource_has_memory(&image->resource) ||
                 image->flags & VK_IMAGE_CREATE_DISJOINT_BIT))
        found |= image_memory_faults(image, r.aspectMask);
    /* COLOR stands for all the planes that a format has. */
    VkImageAspectFlags whole =
        image->aspects &
        (VK_IMAGE_ASPECT_COLOR_BIT | VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT);
    if (UNLIKELY(r.aspectMask != whole || image->slices ||
                 !span_fits(r.baseMipLevel, r.levelCount, image->resource.whole.mips) ||
                 !span_fits(r.baseArrayLayer, r.layerCount, image->array_layers)))
        found |= unusual_range_faults(site->rules, image, r);
    return found | layout_faults(site->rules, b, image->resource.concurrent) |
           family_faults(site, b, image->resource.concurrent);
}
