/* The size and shape of each format's texel block. */
#pragma once

#include "compat/vulkan.h"

struct texel_block {
    uint8_t bytes; /* zero if the layer does not know the format, or the format lacks the aspect */
    uint8_t width, height, depth; /* in texels; never zero */
};

/* The block of one aspect or plane, as a copy to or from a buffer lays it out. */
struct texel_block texel_block(VkFormat format, VkImageAspectFlags aspect);
