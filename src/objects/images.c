#include "objects/resources.h"

#include "compat/chain.h"
#include "objects/formats.h"
#include "track/upkeep.h"

#define ATTACHMENT_USAGE                                                                           \
    (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |           \
     VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |               \
     VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT |                                             \
     VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR)

static void set_aspects(struct image *image)
{
    struct resource *resource = &image->resource;
    image->aspects = (uint16_t)format_aspects(image->format);
    if (image->aspects & VK_IMAGE_ASPECT_PLANE_0_BIT) {
        resource->plane_names = PLANES_NUMBERED;
        resource->whole.planes = image->aspects / VK_IMAGE_ASPECT_PLANE_0_BIT;
    } else if (image->aspects & VK_IMAGE_ASPECT_DEPTH_BIT) {
        resource->plane_names = PLANES_DEPTH_STENCIL;
        resource->whole.planes = image->aspects / VK_IMAGE_ASPECT_DEPTH_BIT;
    } else {
        bool stencil = image->aspects & VK_IMAGE_ASPECT_STENCIL_BIT;
        resource->plane_names = stencil ? PLANES_STENCIL : PLANES_COLOR;
        resource->whole.planes = 1;
    }
}

static uint64_t usage_of(const VkImageCreateInfo *info)
{
    const VkImageUsageFlags2CreateInfoKHR *wide =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR);
    return wide ? wide->usage : info->usage;
}

static void image_finish(struct registry *registry, void *object)
{
    resource_finish(&context_of(registry)->tracker, object);
}

const struct object_class image_class = {KIND_IMAGE, sizeof(struct image), .finish = image_finish,
                                         .lingers = true};
const struct object_class image_view_class = {KIND_IMAGE_VIEW, sizeof(struct image_view),
                                              .shareable = true, .lingers = true};

void image_init(struct context *context, struct image *image, const VkImageCreateInfo *info)
{
    const VkImageCreateFlags2CreateInfoKHR *wide =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_IMAGE_CREATE_FLAGS_2_CREATE_INFO_KHR);
    bool maintenance9 = context->profile.maintenance9;
    image->format = info->format;
    image->flags = wide ? (VkImageCreateFlags)wide->flags : info->flags;
    image->extent = info->extent;
    image->array_layers = info->arrayLayers;
    image->type = (uint8_t)info->imageType;
    image->slices = maintenance9 && info->imageType == VK_IMAGE_TYPE_3D &&
                    (image->flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT);
    set_aspects(image);

    struct resource *resource = &image->resource;
    uint64_t usage = usage_of(info);
    resource->is_image = true;
    resource->origin =
        (struct origin){usage, info->format,
                        .extent = {info->extent.width, info->extent.height, info->extent.depth}};
    image->read_in_passes = info->samples > VK_SAMPLE_COUNT_1_BIT ||
                            (usage & (VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                      VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT));
    resource->whole.mips = (uint16_t)MIN(MAX(info->mipLevels, 1), UINT16_MAX);
    resource->whole.layers = MAX(image->slices ? info->extent.depth : info->arrayLayers, 1);
    resource->sparse = image->flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT;
    resource->host_layout = info->tiling != VK_IMAGE_TILING_OPTIMAL;
    if (maintenance9 && info->tiling == VK_IMAGE_TILING_LINEAR)
        resource->keeping = KEPT_ALWAYS;
    else if (maintenance9 && info->tiling == VK_IMAGE_TILING_OPTIMAL && !(usage & ATTACHMENT_USAGE))
        resource->keeping = KEPT_WHERE_LISTED;
    if (usage & (VK_IMAGE_USAGE_STORAGE_BIT))
        resource->exposure |= UNSEEN_STORAGE_IMAGES;
    resource_start(context, resource, info->sharingMode, info->queueFamilyIndexCount,
                   info->pQueueFamilyIndices);
}

void image_view_init(const struct context *context, struct image_view *view,
                     const VkImageViewCreateInfo *info)
{
    const struct image *image = context_find(context, KIND_IMAGE, info->image);
    if (!image)
        return;
    VkImageSubresourceRange shown = info->subresourceRange;
    if (image->type == VK_IMAGE_TYPE_3D &&
        (info->viewType == VK_IMAGE_VIEW_TYPE_3D || !image->slices)) {
        shown.baseArrayLayer = 0;
        shown.layerCount = VK_REMAINING_ARRAY_LAYERS;
    }
    if (image_range(image, &shown, &view->range))
        view->image = ref_to(image);
}

static uint32_t planes_of(const struct image *image, VkImageAspectFlags aspects)
{
    aspects &= image->aspects;
    if (aspects & VK_IMAGE_ASPECT_COLOR_BIT)
        return image->resource.whole.planes;
    if (image->resource.plane_names == PLANES_NUMBERED)
        return aspects / VK_IMAGE_ASPECT_PLANE_0_BIT;
    return aspects / (image->resource.plane_names == PLANES_STENCIL ? VK_IMAGE_ASPECT_STENCIL_BIT
                                                                    : VK_IMAGE_ASPECT_DEPTH_BIT);
}

bool image_range(const struct image *image, const VkImageSubresourceRange *subresources,
                 struct range *range)
{
    struct range whole = image->resource.whole;
    uint32_t mip = subresources->baseMipLevel, layer = subresources->baseArrayLayer;
    if (mip >= whole.mips || layer >= whole.layers)
        return false;
    *range = (struct range){
        .layer = layer,
        .layers = MIN(subresources->layerCount, whole.layers - layer),
        .mip = (uint16_t)mip,
        .mips = (uint16_t)MIN(subresources->levelCount, whole.mips - mip),
        .planes = planes_of(image, subresources->aspectMask),
    };
    /* Smaller mips have fewer slices. Those that they lack go with their last. */
    if (UNLIKELY(image->slices) && range->layers &&
        layer + range->layers >= whole.layers >> MIN(mip, 31))
        range->layers = whole.layers - layer;
    return range->layers && range->mips && range->planes;
}

static double fraction(uint32_t part, uint32_t size, uint32_t mip, uint32_t divisor)
{
    size = MAX((size >> MIN(mip, 31)) / divisor, 1);
    return part >= size ? 1 : (double)part / size;
}

uint32_t image_share(const struct image *image, VkImageAspectFlags aspect, uint32_t mip,
                     VkExtent3D extent)
{
    VkExtent2D divisors = format_divisors(image->format, aspect);
    double share = SHARE_ALL * fraction(extent.width, image->extent.width, mip, divisors.width) *
                   fraction(extent.height, image->extent.height, mip, divisors.height);
    if (image->type == VK_IMAGE_TYPE_3D && !image->slices)
        share *= fraction(extent.depth, image->extent.depth, mip, 1);
    return (uint32_t)share + ((uint32_t)share < share);
}
