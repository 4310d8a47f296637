/* Buffers, images and their views. */
#include "layer/hooks/hooks.h"

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateBuffer(VkDevice device,
                                                 const VkBufferCreateInfo *pCreateInfo,
                                                 const VkAllocationCallbacks *pAllocator,
                                                 VkBuffer *pBuffer)
{
    struct device *d = device_of(device);
    VkResult result = d->next.CreateBuffer(device, pCreateInfo, pAllocator, pBuffer);
    if (result != VK_SUCCESS)
        return result;
    struct bay *bay;
    struct buffer *buffer =
        device_create(d, &bay, CMD_CreateBuffer, &buffer_class, HANDLE_BITS(*pBuffer));
    if (buffer) {
        buffer_init(&d->context, buffer, pCreateInfo);
        resource_note_creation(&d->context, &buffer->resource, CMD_CreateBuffer);
        device_leave_bay(d, bay);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyBuffer(VkDevice device, VkBuffer buffer,
                                              const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_BUFFER, HANDLE_BITS(buffer));
    d->next.DestroyBuffer(device, buffer, pAllocator);
}

VKAPI_ATTR VkDeviceAddress VKAPI_CALL
hook_GetBufferDeviceAddress(VkDevice device, const VkBufferDeviceAddressInfo *pInfo)
{
    struct device *d = device_of(device);
    VkDeviceAddress address = d->next.GetBufferDeviceAddress(device, pInfo);
    struct bay *bay;
    if (device_enter_bay(d, &bay)) {
        struct buffer *buffer = context_find(&d->context, KIND_BUFFER, pInfo->buffer);
        if (buffer)
            address_add(&d->context.addresses, buffer, address);
        device_leave_bay(d, bay);
    }
    return address;
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateBufferView(VkDevice device,
                                                     const VkBufferViewCreateInfo *pCreateInfo,
                                                     const VkAllocationCallbacks *pAllocator,
                                                     VkBufferView *pView)
{
    struct device *d = device_of(device);
    VkResult result = d->next.CreateBufferView(device, pCreateInfo, pAllocator, pView);
    if (result != VK_SUCCESS)
        return result;
    struct bay *bay;
    struct buffer_view *view =
        device_create(d, &bay, CMD_CreateBufferView, &buffer_view_class, HANDLE_BITS(*pView));
    if (view) {
        buffer_view_init(&d->context, view, pCreateInfo);
        device_leave_bay(d, bay);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyBufferView(VkDevice device, VkBufferView bufferView,
                                                  const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_BUFFER_VIEW, HANDLE_BITS(bufferView));
    d->next.DestroyBufferView(device, bufferView, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateImage(VkDevice device,
                                                const VkImageCreateInfo *pCreateInfo,
                                                const VkAllocationCallbacks *pAllocator,
                                                VkImage *pImage)
{
    struct device *d = device_of(device);
    VkResult result = d->next.CreateImage(device, pCreateInfo, pAllocator, pImage);
    if (result != VK_SUCCESS)
        return result;
    struct bay *bay;
    struct image *image =
        device_create(d, &bay, CMD_CreateImage, &image_class, HANDLE_BITS(*pImage));
    if (image) {
        image_init(&d->context, image, pCreateInfo);
        resource_note_creation(&d->context, &image->resource, CMD_CreateImage);
        device_leave_bay(d, bay);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyImage(VkDevice device, VkImage image,
                                             const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_IMAGE, HANDLE_BITS(image));
    d->next.DestroyImage(device, image, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateImageView(VkDevice device,
                                                    const VkImageViewCreateInfo *pCreateInfo,
                                                    const VkAllocationCallbacks *pAllocator,
                                                    VkImageView *pView)
{
    struct device *d = device_of(device);
    VkResult result = d->next.CreateImageView(device, pCreateInfo, pAllocator, pView);
    if (result != VK_SUCCESS)
        return result;
    struct bay *bay;
    struct image_view *view =
        device_create(d, &bay, CMD_CreateImageView, &image_view_class, HANDLE_BITS(*pView));
    if (view) {
        image_view_init(&d->context, view, pCreateInfo);
        device_leave_bay(d, bay);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyImageView(VkDevice device, VkImageView imageView,
                                                 const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_IMAGE_VIEW, HANDLE_BITS(imageView));
    d->next.DestroyImageView(device, imageView, pAllocator);
}
