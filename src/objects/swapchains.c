#include "objects/swapchains.h"

#include "objects/resources.h"

struct swapchain_object {
    struct swapchain tracked;
    VkImageCreateInfo image; /* what the specification says its images are like */
    uint32_t families[FAMILY_LIMIT];
};

static void swapchain_finish(struct registry *registry, void *object)
{
    struct swapchain *swapchain = object;
    for (size_t i = 0; i < swapchain->images.count; i++) {
        const struct object *image = ref_get(swapchain->images.items[i].image);
        if (image)
            object_destroy(registry, KIND_IMAGE, image->handle);
        clock_finish(&swapchain->images.items[i].presented);
    }
    array_finish(&swapchain->images);
    timeline_finish(&swapchain->presents);
}

void swapchain_create(struct context *context, VkSwapchainKHR handle,
                      const VkSwapchainCreateInfoKHR *info)
{
    static const struct object_class type = {.kind = KIND_SWAPCHAIN,
                                             .size = sizeof(struct swapchain_object),
                                             .finish = swapchain_finish};
    struct swapchain_object *swapchain =
        object_create(&context->registry, &type, HANDLE_BITS(handle));
    if (!swapchain)
        return;
    swapchain->image = (VkImageCreateInfo){
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info->imageFormat,
        .extent = {info->imageExtent.width, info->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = info->imageArrayLayers,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = info->imageUsage,
        .sharingMode = info->imageSharingMode,
    };
    if (info->imageSharingMode != VK_SHARING_MODE_CONCURRENT || !info->pQueueFamilyIndices)
        return;
    swapchain->image.queueFamilyIndexCount = MIN(info->queueFamilyIndexCount, FAMILY_LIMIT);
    swapchain->image.pQueueFamilyIndices = swapchain->families;
    for (uint32_t i = 0; i < swapchain->image.queueFamilyIndexCount; i++)
        swapchain->families[i] = info->pQueueFamilyIndices[i];
}

/* Beyond any real swapchain, so that a wild index allocates nothing. */
enum {
    SWAPCHAIN_IMAGE_LIMIT = 1024
};

static struct swapchain_image *image_slot(struct swapchain *swapchain, size_t index)
{
    if (!swapchain || index >= SWAPCHAIN_IMAGE_LIMIT ||
        !array_reserve(&swapchain->images, index + 1))
        return NULL;
    while (swapchain->images.count <= index)
        swapchain->images.items[swapchain->images.count++] = (struct swapchain_image){0};
    return &swapchain->images.items[index];
}

void swapchain_add_images(struct context *context, VkSwapchainKHR handle, uint32_t count,
                          const VkImage *images)
{
    struct swapchain_object *swapchain = context_find(context, KIND_SWAPCHAIN, handle);
    for (uint32_t i = 0; swapchain && i < count; i++) {
        struct swapchain_image *slot = image_slot(&swapchain->tracked, i);
        struct image *image =
            slot && !ref_get(slot->image)
                ? object_create(&context->registry, &image_class, HANDLE_BITS(images[i]))
                : NULL;
        if (!image)
            continue;
        image_init(context, image, &swapchain->image);
        image->resource.bound = true;
        if (slot->stand_in)
            image->resource.traits |= TRAIT_BLIND;
        slot->image = ref_to(image);
    }
}

void swapchain_bind_image(struct context *context, struct resource *image,
                          const VkBindImageMemorySwapchainInfoKHR *info)
{
    /* Two handles now name one image, and the layer does not join their states. */
    image->bound = true;
    image->traits |= TRAIT_BLIND;
    struct swapchain_image *slot =
        image_slot(context_find(context, KIND_SWAPCHAIN, info->swapchain), info->imageIndex);
    if (!slot)
        return;
    slot->stand_in = true;
    struct resource *original = ref_get(slot->image);
    if (original)
        original->traits |= TRAIT_BLIND;
}
