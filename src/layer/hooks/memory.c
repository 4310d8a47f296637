/* Device memory: allocation, mapping and binding. */
#include "compat/chain.h"
#include "layer/hooks/hooks.h"
#include "objects/swapchains.h"
#include "objects/sync_objects.h"
#include "track/device_memory.h"

VKAPI_ATTR VkResult VKAPI_CALL hook_AllocateMemory(VkDevice device,
                                                   const VkMemoryAllocateInfo *pAllocateInfo,
                                                   const VkAllocationCallbacks *pAllocator,
                                                   VkDeviceMemory *pMemory)
{
    struct device *d = device_of(device);
    VkResult result = d->next.AllocateMemory(device, pAllocateInfo, pAllocator, pMemory);
    if (result == VK_SUCCESS && device_enter(d)) {
        memory_create(&d->context, *pMemory, pAllocateInfo);
        device_leave(d);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_FreeMemory(VkDevice device, VkDeviceMemory memory,
                                           const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_MEMORY, HANDLE_BITS(memory));
    d->next.FreeMemory(device, memory, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_GetMemoryFdKHR(VkDevice device,
                                                   const VkMemoryGetFdInfoKHR *pGetFdInfo, int *pFd)
{
    struct device *d = device_of(device);
    VkResult result = d->next.GetMemoryFdKHR(device, pGetFdInfo, pFd);
    struct memory *memory = context_find(&d->context, KIND_MEMORY, pGetFdInfo->memory);
    if (result == VK_SUCCESS && memory && device_enter(d)) {
        memory_export(memory);
        device_leave(d);
    }
    return result;
}

static void note_map(struct device *d, VkDeviceMemory handle, VkDeviceSize offset,
                     VkDeviceSize size)
{
    struct memory *memory = context_find(&d->context, KIND_MEMORY, handle);
    struct bay *bay;
    if (memory && device_enter_bay(d, &bay)) {
        memory_map(memory, offset, size);
        device_leave_bay(d, bay);
    }
}

static void note_unmap(struct device *d, VkDeviceMemory handle)
{
    struct memory *memory = context_find(&d->context, KIND_MEMORY, handle);
    struct bay *bay;
    if (memory && device_enter_bay(d, &bay)) {
        memory_unmap(&d->context.tracker, memory);
        device_leave_bay(d, bay);
    }
}

VKAPI_ATTR VkResult VKAPI_CALL hook_MapMemory(VkDevice device, VkDeviceMemory memory,
                                              VkDeviceSize offset, VkDeviceSize size,
                                              VkMemoryMapFlags flags, void **ppData)
{
    struct device *d = device_of(device);
    VkResult result = d->next.MapMemory(device, memory, offset, size, flags, ppData);
    if (result == VK_SUCCESS)
        note_map(d, memory, offset, size);
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL hook_MapMemory2KHR(VkDevice device,
                                                  const VkMemoryMapInfoKHR *pMemoryMapInfo,
                                                  void **ppData)
{
    struct device *d = device_of(device);
    VkResult result = d->next.MapMemory2KHR(device, pMemoryMapInfo, ppData);
    if (result == VK_SUCCESS)
        note_map(d, pMemoryMapInfo->memory, pMemoryMapInfo->offset, pMemoryMapInfo->size);
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_UnmapMemory(VkDevice device, VkDeviceMemory memory)
{
    struct device *d = device_of(device);
    note_unmap(d, memory);
    d->next.UnmapMemory(device, memory);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_UnmapMemory2KHR(VkDevice device,
                                                    const VkMemoryUnmapInfoKHR *pMemoryUnmapInfo)
{
    struct device *d = device_of(device);
    note_unmap(d, pMemoryUnmapInfo->memory);
    return d->next.UnmapMemory2KHR(device, pMemoryUnmapInfo);
}

/* When a call that binds several fails, maintenance6 can tell which of them succeeded. */
static bool was_bound(VkResult result, const void *chain)
{
    const VkBindMemoryStatusKHR *status =
        chain_find(chain, VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS_KHR);
    return result == VK_SUCCESS || (status && status->pResult && *status->pResult == VK_SUCCESS);
}

static void bind_resource(struct device *d, struct resource *resource, VkDeviceMemory handle,
                          VkDeviceSize offset, VkDeviceSize size)
{
    struct bay *bay;
    if (!device_enter_bay(d, &bay))
        return;
    if (!bay || !memory_bind_alone(resource, context_find(&d->context, KIND_MEMORY, handle), offset,
                                   size)) {
        if (!device_need_lock(d, &bay, CMD_QueueSubmit))
            return;
        memory_bind(&d->context.tracker, resource, context_find(&d->context, KIND_MEMORY, handle),
                    offset, size);
    }
    device_leave_bay(d, bay);
}

static void bind_buffer(struct device *d, VkBuffer handle, VkDeviceMemory memory,
                        VkDeviceSize offset)
{
    struct resource *buffer = context_find(&d->context, KIND_BUFFER, handle);
    if (buffer)
        bind_resource(d, buffer, memory, offset, buffer->whole.end);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_BindBufferMemory(VkDevice device, VkBuffer buffer,
                                                     VkDeviceMemory memory,
                                                     VkDeviceSize memoryOffset)
{
    struct device *d = device_of(device);
    VkResult result = d->next.BindBufferMemory(device, buffer, memory, memoryOffset);
    if (result == VK_SUCCESS)
        bind_buffer(d, buffer, memory, memoryOffset);
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL hook_BindBufferMemory2(VkDevice device, uint32_t bindInfoCount,
                                                      const VkBindBufferMemoryInfo *pBindInfos)
{
    struct device *d = device_of(device);
    VkResult result = d->next.BindBufferMemory2(device, bindInfoCount, pBindInfos);
    for (uint32_t i = 0; i < bindInfoCount; i++)
        if (was_bound(result, pBindInfos[i].pNext))
            bind_buffer(d, pBindInfos[i].buffer, pBindInfos[i].memory, pBindInfos[i].memoryOffset);
    return result;
}

/* How much memory the image, or the plane that `info` binds, takes. */
static VkDeviceSize bound_size(const struct device *d, const struct image *image,
                               const VkBindImageMemoryInfo *info)
{
    VkMemoryRequirements2 needs = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    const VkBindImagePlaneMemoryInfo *plane =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO);
    if (!(image->flags & VK_IMAGE_CREATE_DISJOINT_BIT)) {
        d->next.GetImageMemoryRequirements(d->handle, info->image, &needs.memoryRequirements);
    } else if (plane && d->next.GetImageMemoryRequirements2) {
        VkImagePlaneMemoryRequirementsInfo which = {
            VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, NULL, plane->planeAspect};
        VkImageMemoryRequirementsInfo2 query = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                                &which, info->image};
        d->next.GetImageMemoryRequirements2(d->handle, &query, &needs);
    }
    return needs.memoryRequirements.size;
}

static void bind_image(struct device *d, const VkBindImageMemoryInfo *info)
{
    struct image *image = context_find(&d->context, KIND_IMAGE, info->image);
    if (!image || mem_exhausted())
        return;
    const VkBindImageMemorySwapchainInfoKHR *swapchain =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
    const VkBindImagePlaneMemoryInfo *plane =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO);
    /* Memory planes, which a DRM format modifier defines, cannot be matched to the format's. */
    bool one_plane = plane && plane->planeAspect & image->aspects;
    image->bound_planes |= one_plane ? (uint16_t)plane->planeAspect : image->aspects;
    if (!swapchain || !swapchain->swapchain) {
        bind_resource(d, &image->resource, info->memory, info->memoryOffset,
                      info->memory ? bound_size(d, image, info) : 0);
    } else if (device_enter(d)) {
        swapchain_bind_image(&d->context, &image->resource, swapchain);
        device_leave(d);
    }
}

VKAPI_ATTR VkResult VKAPI_CALL hook_BindImageMemory(VkDevice device, VkImage image,
                                                    VkDeviceMemory memory,
                                                    VkDeviceSize memoryOffset)
{
    struct device *d = device_of(device);
    VkResult result = d->next.BindImageMemory(device, image, memory, memoryOffset);
    if (result == VK_SUCCESS)
        bind_image(d, &(VkBindImageMemoryInfo){
                          .image = image, .memory = memory, .memoryOffset = memoryOffset});
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL hook_BindImageMemory2(VkDevice device, uint32_t bindInfoCount,
                                                     const VkBindImageMemoryInfo *pBindInfos)
{
    struct device *d = device_of(device);
    VkResult result = d->next.BindImageMemory2(device, bindInfoCount, pBindInfos);
    for (uint32_t i = 0; i < bindInfoCount; i++)
        if (was_bound(result, pBindInfos[i].pNext))
            bind_image(d, &pBindInfos[i]);
    return result;
}
