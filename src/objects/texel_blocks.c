#include "objects/texel_blocks.h"

#include <stdlib.h>

#include "base/macros.h"

static const struct format_run {
    uint32_t first;
    uint8_t count, bytes[3], width, height, depth;
} runs[] = {
#define FORMATS(name, first, count, bytes0, bytes1, bytes2, width, height, depth)                  \
    {first, count, {bytes0, bytes1, bytes2}, width, height, depth},
#include "objects/texel_blocks.def"
#undef FORMATS
};

static int compare_format(const void *key, const void *entry)
{
    uint32_t format = *(const uint32_t *)key;
    const struct format_run *run = entry;
    return format < run->first ? -1 : format - run->first >= run->count;
}

static unsigned column_of(VkImageAspectFlags aspect)
{
    if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT || aspect == VK_IMAGE_ASPECT_PLANE_1_BIT)
        return 1;
    return aspect == VK_IMAGE_ASPECT_PLANE_2_BIT ? 2 : 0;
}

struct texel_block texel_block(VkFormat format, VkImageAspectFlags aspect)
{
    uint32_t key = (uint32_t)format;
    const struct format_run *run =
        bsearch(&key, runs, COUNT_OF(runs), sizeof runs[0], compare_format);
    if (!run)
        return (struct texel_block){0, 1, 1, 1};
    return (struct texel_block){run->bytes[column_of(aspect)], run->width, run->height, run->depth};
}
