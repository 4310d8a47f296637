/* Memory, buffers, images and swapchains. */
#include "support/internal.h"

struct sharing {
    VkSharingMode mode;
    uint32_t count, families[APP_FAMILIES];
};

static struct sharing sharing_of(uint32_t bits)
{
    struct sharing sharing = {.mode =
                                  bits ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE};
    for (uint32_t family = 0; family < APP_FAMILIES; family++)
        if (bits & FAMILY_BIT(family))
            sharing.families[sharing.count++] = family;
    return sharing;
}

static VkDeviceMemory allocate_memory(struct app *app, VkDeviceSize size, bool host_visible,
                                      const void *chain)
{
    VkMemoryAllocateFlagsInfo flags = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, chain,
                                       VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT, 0};
    /* Lavapipe's one memory type is both device-local and host-visible. */
    VkMemoryAllocateInfo info = {
        VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, has_addresses(app) ? &flags : chain, size,
        host_visible && !app->options.lavapipe ? DRIVER_HOST_MEMORY : DRIVER_DEVICE_MEMORY};
    VkDeviceMemory memory;
    assert_vk(vkAllocateMemory(app->device, &info, NULL, &memory));
    own(app, DEVICE_MEMORY, memory);
    return memory;
}

VkDeviceMemory make_memory(struct app *app, VkDeviceSize size, const void *chain)
{
    return allocate_memory(app, size, false, chain);
}

static VkBufferUsageFlags common_buffer_usage(const struct app *app)
{
    VkBufferUsageFlags core = 2 * VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT - 1;
    return core | (has_addresses(app) ? VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT : 0);
}

VkBuffer app_buffer(const struct buffer_options *options)
{
    struct app *app = options->app;
    struct sharing sharing = sharing_of(options->concurrent);
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .pNext = options->chain,
        .flags = options->flags,
        .size = OR(options->size, 256),
        .usage = OR(options->usage, common_buffer_usage(app)),
        .sharingMode = sharing.mode,
        .queueFamilyIndexCount = sharing.count,
        .pQueueFamilyIndices = sharing.families,
    };
    VkBuffer buffer;
    assert_vk(vkCreateBuffer(app->device, &info, NULL, &buffer));
    if (!options->unbound && !(info.flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT)) {
        VkMemoryRequirements needs;
        vkGetBufferMemoryRequirements(app->device, buffer, &needs);
        VkDeviceMemory memory =
            OR(options->memory, allocate_memory(app, needs.size, options->host_visible, NULL));
        assert_vk(vkBindBufferMemory(app->device, buffer, memory, options->memory_offset));
        if (options->memory_out)
            *options->memory_out = memory;
    }
    own(app, BUFFER, buffer);
    return buffer;
}

VkDeviceAddress address_of(struct app *app, VkBuffer buffer)
{
    VkBufferDeviceAddressInfo info = {VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, NULL, buffer};
    return vkGetBufferDeviceAddress(app->device, &info);
}

static VkImageUsageFlags common_image_usage(VkFormat format)
{
    VkImageUsageFlags usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                              VK_IMAGE_USAGE_SAMPLED_BIT;
    if (format < VK_FORMAT_D16_UNORM)
        return usage | VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
               VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    if (format <= VK_FORMAT_D32_SFLOAT_S8_UINT)
        return usage | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
               VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    return usage;
}

static void bind_planes(struct app *app, VkImage image, VkFormat format)
{
    bool three = format == VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM ||
                 format == VK_FORMAT_G8_B8_R8_3PLANE_422_UNORM ||
                 format == VK_FORMAT_G8_B8_R8_3PLANE_444_UNORM;
    VkBindImagePlaneMemoryInfo planes[3];
    VkBindImageMemoryInfo binds[3];
    uint32_t count = three ? 3 : 2;
    for (uint32_t i = 0; i < count; i++) {
        planes[i] = (VkBindImagePlaneMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO,
                                                 NULL, VK_IMAGE_ASPECT_PLANE_0_BIT << i};
        binds[i] = (VkBindImageMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &planes[i],
                                           image, make_memory(app, 1 << 20, NULL), 0};
    }
    assert_vk(vkBindImageMemory2(app->device, count, binds));
}

static void bind_image(const struct image_options *options, VkImage image)
{
    struct app *app = options->app;
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(app->device, image, &needs);
    VkDeviceMemory memory =
        OR(options->memory, allocate_memory(app, needs.size, options->host_visible, NULL));
    assert_vk(vkBindImageMemory(app->device, image, memory, options->memory_offset));
    if (options->memory_out)
        *options->memory_out = memory;
}

VkImage app_image(const struct image_options *options)
{
    struct app *app = options->app;
    struct sharing sharing = sharing_of(options->concurrent);
    VkFormat format = OR(options->format, VK_FORMAT_R8G8B8A8_UNORM);
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = options->chain,
        .flags = options->flags,
        .imageType = options->depth ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {OR(options->width, 16), OR(options->height, 16), OR(options->depth, 1)},
        .mipLevels = OR(options->mips, 1),
        .arrayLayers = OR(options->layers, 1),
        .samples = OR(options->samples, VK_SAMPLE_COUNT_1_BIT),
        .tiling = options->tiling,
        .usage = OR(options->usage, common_image_usage(format)),
        .sharingMode = sharing.mode,
        .queueFamilyIndexCount = sharing.count,
        .pQueueFamilyIndices = sharing.families,
        .initialLayout = options->initial_layout,
    };
    VkImage image;
    assert_vk(vkCreateImage(app->device, &info, NULL, &image));
    if (!options->unbound && !(info.flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT)) {
        if (info.flags & VK_IMAGE_CREATE_DISJOINT_BIT)
            bind_planes(app, image, format);
        else
            bind_image(options, image);
    }
    own(app, IMAGE, image);
    return image;
}

static VkSurfaceKHR surface_of(struct app *app)
{
    VkHeadlessSurfaceCreateInfoEXT info = {.sType =
                                               VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    if (!app->belongings->surface)
        assert_vk(
            vkCreateHeadlessSurfaceEXT(app->instance, &info, NULL, &app->belongings->surface));
    return app->belongings->surface;
}

struct app_swapchain make_swapchain(struct app *app, uint32_t concurrent)
{
    struct app_swapchain swapchain;
    uint32_t count = COUNT_OF(swapchain.images);
    struct sharing sharing = sharing_of(concurrent);
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface_of(app),
        .minImageCount = count,
        .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
        .imageExtent = {16, 16},
        .imageArrayLayers = 1,
        .imageUsage = common_image_usage(VK_FORMAT_B8G8R8A8_UNORM),
        .imageSharingMode = sharing.mode,
        .queueFamilyIndexCount = sharing.count,
        .pQueueFamilyIndices = sharing.families,
        .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
    assert_vk(vkCreateSwapchainKHR(app->device, &info, NULL, &swapchain.handle));
    own(app, SWAPCHAIN_KHR, swapchain.handle);
    assert_vk(vkGetSwapchainImagesKHR(app->device, swapchain.handle, &count, NULL));
    assert_vk(vkGetSwapchainImagesKHR(app->device, swapchain.handle, &count, swapchain.images));
    return swapchain;
}

uint32_t acquire_image(struct app *app, VkSwapchainKHR swapchain, VkSemaphore signal)
{
    uint32_t index;
    VkFence fence = signal ? VK_NULL_HANDLE : make_fence(app);
    assert_vk(vkAcquireNextImageKHR(app->device, swapchain, UINT64_MAX, signal, fence, &index));
    return index;
}

VkResult present(struct app *app, uint32_t family, VkSwapchainKHR swapchain, uint32_t index,
                 VkSemaphore wait)
{
    VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = wait ? 1 : 0,
        .pWaitSemaphores = &wait,
        .swapchainCount = 1,
        .pSwapchains = &swapchain,
        .pImageIndices = &index,
    };
    return vkQueuePresentKHR(app->queues[family][0], &info);
}
