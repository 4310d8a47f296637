/* The aspects, planes and texel block of each format. */
#pragma once

#include "compat/vulkan.h"

struct texel_block {
    uint8_t bytes; /* zero if the layer does not know the format, or the format lacks the aspect */
    uint8_t width, height, depth; /* in texels; never zero */
};

/* The block of one aspect or plane, as a copy to or from a buffer lays it out. */
struct texel_block texel_block(VkFormat format, VkImageAspectFlags aspect);
/* As in `struct image`. A format that the layer does not know counts as COLOR. */
VkImageAspectFlags format_aspects(VkFormat format);
/* What the image's width and height are divided by to give those of this aspect or plane. */
VkExtent2D format_divisors(VkFormat format, VkImageAspectFlags aspect);
