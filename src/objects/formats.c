#include "objects/formats.h"

#include <stdlib.h>

#include "base/macros.h"

enum format_kind {
    FORMAT_COLOR,
    FORMAT_DEPTH_STENCIL,
    FORMAT_PLANAR_444,
    FORMAT_PLANAR_422,
    FORMAT_PLANAR_420,
};

static const struct format_run {
    uint32_t first;
    uint8_t count, kind, bytes[3], width, height, depth;
} runs[] = {
#define FORMATS(name, first, count, kind, bytes0, bytes1, bytes2, width, height, depth)            \
    {first, count, FORMAT_##kind, {bytes0, bytes1, bytes2}, width, height, depth},
#include "objects/formats.def"
#undef FORMATS
};

static int compare_format(const void *key, const void *entry)
{
    uint32_t format = *(const uint32_t *)key;
    const struct format_run *run = entry;
    return format < run->first ? -1 : format - run->first >= run->count;
}

static const struct format_run *run_of(VkFormat format)
{
    static const struct format_run unknown = {
        .kind = FORMAT_COLOR, .width = 1, .height = 1, .depth = 1};
    uint32_t key = (uint32_t)format;
    const struct format_run *run =
        bsearch(&key, runs, COUNT_OF(runs), sizeof runs[0], compare_format);
    return run ? run : &unknown;
}

static unsigned column_of(VkImageAspectFlags aspect)
{
    if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT || aspect == VK_IMAGE_ASPECT_PLANE_1_BIT)
        return 1;
    return aspect == VK_IMAGE_ASPECT_PLANE_2_BIT ? 2 : 0;
}

struct texel_block texel_block(VkFormat format, VkImageAspectFlags aspect)
{
    const struct format_run *run = run_of(format);
    return (struct texel_block){run->bytes[column_of(aspect)], run->width, run->height, run->depth};
}

VkImageAspectFlags format_aspects(VkFormat format)
{
    const struct format_run *run = run_of(format);
    if (run->kind == FORMAT_COLOR)
        return VK_IMAGE_ASPECT_COLOR_BIT;
    if (run->kind == FORMAT_DEPTH_STENCIL)
        return (run->bytes[0] ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
               (run->bytes[1] ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
    return VK_IMAGE_ASPECT_COLOR_BIT | VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT |
           (run->bytes[2] ? VK_IMAGE_ASPECT_PLANE_2_BIT : 0);
}

VkExtent2D format_divisors(VkFormat format, VkImageAspectFlags aspect)
{
    if (!(aspect & (VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT)))
        return (VkExtent2D){1, 1};
    enum format_kind kind = run_of(format)->kind;
    return (VkExtent2D){kind >= FORMAT_PLANAR_422 ? 2 : 1, kind == FORMAT_PLANAR_420 ? 2 : 1};
}
