/* The exact checks of a buffer or image barrier. None locks or allocates. */
#pragma once

#include "objects/resources.h"
#include "rules/rules.h"
#include "rules/vocabulary.h"

/* The resource is NULL if the handle is not one. Its range and families then go unchecked. */
faults buffer_faults(const struct site *site, const struct barrier *b, const struct buffer *buffer);
faults image_faults(const struct site *site, const struct barrier *b, const struct image *image);

/* The parts that an address range shares. */
faults structure_faults(const struct rules *rules, const struct barrier *b);
faults family_faults(const struct site *site, const struct barrier *b, bool concurrent);

/* `culprit` may be NULL. It is left alone for a chain that loops through unknown structures. */
faults chain_faults(const struct rules *rules, enum scope form, const void *chain,
                    VkStructureType *culprit);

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

/* `count` may be VK_REMAINING_*. Zero does not fit. */
static inline bool span_fits(uint32_t base, uint32_t count, uint32_t total)
{
    return base < total && (count == VK_REMAINING_MIP_LEVELS || count - 1 < total - base);
}
