/* A layer for tests only, which plants one mistake in a correct program; see mutants.h. It serves
 * programs with one device and one thread. */
#include <stdlib.h>
#include <string.h>

#include <vulkan/vk_layer.h>

#include "compat/chain.h"
#include "mutation/mutants.h"

#define HOOKS(X)                                                                                   \
    X(GetDeviceQueue)                                                                              \
    X(CreateCommandPool)                                                                           \
    X(AllocateCommandBuffers)                                                                      \
    X(CmdPipelineBarrier)                                                                          \
    X(CmdPipelineBarrier2)                                                                         \
    X(QueueSubmit)                                                                                 \
    X(QueueSubmit2)                                                                                \
    X(QueuePresentKHR)

enum {
    LIMIT = 8 /* of the barriers or waits in one call */
};

static struct {
    VkInstance instance;
    PFN_vkGetInstanceProcAddr GetInstanceProcAddr;
    PFN_vkGetDeviceProcAddr GetDeviceProcAddr;
#define X(name) PFN_vk##name name;
    HOOKS(X)
#undef X
} next;

/* The family of each queue, pool and command buffer. A reused handle's newest entry counts. */
static struct {
    uint64_t handle;
    uint32_t family;
} families[1024];
static size_t family_count;

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void set_family(uint64_t handle, uint32_t family)
{
    require(family_count < COUNT_OF(families));
    families[family_count].handle = handle;
    families[family_count++].family = family;
}

static uint32_t family_of(uint64_t handle)
{
    for (size_t i = family_count; i-- > 0;)
        if (families[i].handle == handle)
            return families[i].family;
    abort();
}

static void GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue)
{
    next.GetDeviceQueue(device, family, index, queue);
    set_family((uintptr_t)*queue, family);
}

static VkResult CreateCommandPool(VkDevice device, const VkCommandPoolCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkCommandPool *pool)
{
    require(next.CreateCommandPool(device, info, allocator, pool) == VK_SUCCESS);
    set_family((uint64_t)*pool, info->queueFamilyIndex);
    return VK_SUCCESS;
}

static VkResult AllocateCommandBuffers(VkDevice device, const VkCommandBufferAllocateInfo *info,
                                       VkCommandBuffer *commands)
{
    require(next.AllocateCommandBuffers(device, info, commands) == VK_SUCCESS);
    for (uint32_t i = 0; i < info->commandBufferCount; i++)
        set_family((uintptr_t)commands[i], family_of((uint64_t)info->commandPool));
    return VK_SUCCESS;
}

/* The members that can be mutated, of any barrier structure. */
struct barrier {
    uint32_t *from, *to;
    VkDeviceSize *offset;      /* buffers */
    VkImageLayout *old_layout; /* images */
};

#define BUFFER(b)                                                                                  \
    ((struct barrier){&(b).srcQueueFamilyIndex, &(b).dstQueueFamilyIndex, &(b).offset, NULL})
#define IMAGE(b)                                                                                   \
    ((struct barrier){&(b).srcQueueFamilyIndex, &(b).dstQueueFamilyIndex, NULL, &(b).oldLayout})

/* False if the barrier is dropped. */
static bool mutate_barrier(VkCommandBuffer commands, struct barrier barrier)
{
    uint32_t from = *barrier.from, to = *barrier.to;
    if (from == to)
        return true;
    bool release = family_of((uintptr_t)commands) == from;
    struct occurrence here = occur("%s %s %u>%u", release ? "release" : "acquire",
                                   barrier.offset ? "buffer" : "image", from, to);
    uint32_t bystander = 0;
    while (bystander == from || bystander == to)
        bystander++;

    if (mutates(here, "ignore-families"))
        *barrier.from = *barrier.to = VK_QUEUE_FAMILY_IGNORED;
    if (mutates(here, "wrong-family"))
        *(release ? barrier.to : barrier.from) = bystander;
    if (mutates(here, "swap-families")) {
        *barrier.from = to;
        *barrier.to = from;
    }
    if (barrier.offset && mutates(here, "wrong-range"))
        *barrier.offset += 4;
    if (barrier.old_layout && mutates(here, "wrong-layout"))
        *barrier.old_layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    return !mutates(here, "drop");
}

/* Copies the items for which `keep` holds from `given` into the array `kept`, and updates `count`
 * and `given` to match. `keep` sees the copy as kept[n], and may change it. */
#define FILTER(kept, given, count, keep)                                                           \
    do {                                                                                           \
        uint32_t n = 0;                                                                            \
        require((count) <= COUNT_OF(kept));                                                        \
        for (uint32_t i = 0; i < (count); i++) {                                                   \
            (kept)[n] = (given)[i];                                                                \
            n += (keep);                                                                           \
        }                                                                                          \
        (count) = n;                                                                               \
        (given) = (kept);                                                                          \
    } while (0)

static void CmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags source,
                               VkPipelineStageFlags destination, VkDependencyFlags flags,
                               uint32_t memory_count, const VkMemoryBarrier *memory,
                               uint32_t buffer_count, const VkBufferMemoryBarrier *given_buffers,
                               uint32_t image_count, const VkImageMemoryBarrier *given_images)
{
    VkBufferMemoryBarrier buffers[LIMIT];
    VkImageMemoryBarrier images[LIMIT];
    FILTER(buffers, given_buffers, buffer_count, mutate_barrier(commands, BUFFER(buffers[n])));
    FILTER(images, given_images, image_count, mutate_barrier(commands, IMAGE(images[n])));
    next.CmdPipelineBarrier(commands, source, destination, flags, memory_count, memory,
                            buffer_count, given_buffers, image_count, given_images);
}

static void CmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo *given)
{
    VkDependencyInfo info = *given;
    VkBufferMemoryBarrier2 buffers[LIMIT];
    VkImageMemoryBarrier2 images[LIMIT];
    FILTER(buffers, info.pBufferMemoryBarriers, info.bufferMemoryBarrierCount,
           mutate_barrier(commands, BUFFER(buffers[n])));
    FILTER(images, info.pImageMemoryBarriers, info.imageMemoryBarrierCount,
           mutate_barrier(commands, IMAGE(images[n])));
    next.CmdPipelineBarrier2(commands, &info);
}

/* False if the wait is dropped. `wait` is NULL for the forms that are only ever dropped. */
static bool mutate_wait(VkQueue queue, const char *command, uint32_t slot,
                        VkSemaphoreSubmitInfo *wait)
{
    struct occurrence here = occur("%s %u wait %u", command, family_of((uintptr_t)queue), slot);
    if (wait && wait->value && mutates(here, "lower-value"))
        wait->value--;
    if (wait && mutates(here, "narrow-stage"))
        wait->stageMask = VK_PIPELINE_STAGE_2_TRANSFER_BIT;
    return !mutates(here, "drop");
}

static VkResult QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *given, VkFence fence)
{
    require(count == 1 && given->waitSemaphoreCount <= 1 && !given->pNext);
    VkSubmitInfo info = *given;
    if (info.waitSemaphoreCount && !mutate_wait(queue, "submit", 0, NULL))
        info.waitSemaphoreCount = 0;
    return next.QueueSubmit(queue, 1, &info, fence);
}

static VkResult QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *given,
                             VkFence fence)
{
    require(count == 1);
    VkSubmitInfo2 info = *given;
    VkSemaphoreSubmitInfo waits[LIMIT];
    FILTER(waits, info.pWaitSemaphoreInfos, info.waitSemaphoreInfoCount,
           mutate_wait(queue, "submit", i, &waits[n]));
    return next.QueueSubmit2(queue, 1, &info, fence);
}

static VkResult QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *given)
{
    VkPresentInfoKHR info = *given;
    VkSemaphore waits[LIMIT];
    FILTER(waits, info.pWaitSemaphores, info.waitSemaphoreCount,
           mutate_wait(queue, "present", i, NULL));
    return next.QueuePresentKHR(queue, &info);
}

/* The loader's two link structures begin alike. */
static void *find_link(const void *chain, VkStructureType type)
{
    const VkLayerDeviceCreateInfo *node = chain_find(chain, type);
    while (node->function != VK_LAYER_LINK_INFO)
        node = chain_find(node->pNext, type);
    return (void *)node;
}

static VkResult CreateInstance(const VkInstanceCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkInstance *instance)
{
    VkLayerInstanceCreateInfo *link =
        find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    next.GetInstanceProcAddr = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    PFN_vkVoidFunction create = next.GetInstanceProcAddr(NULL, "vkCreateInstance");
    VkResult result = ((PFN_vkCreateInstance)create)(info, allocator, instance);
    next.instance = *instance;
    return result;
}

static VkResult CreateDevice(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDevice *device)
{
    VkLayerDeviceCreateInfo *link =
        find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    PFN_vkVoidFunction create =
        link->u.pLayerInfo->pfnNextGetInstanceProcAddr(next.instance, "vkCreateDevice");
    next.GetDeviceProcAddr = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    require(((PFN_vkCreateDevice)create)(physical_device, info, allocator, device) == VK_SUCCESS);
#define X(name) next.name = (PFN_vk##name)next.GetDeviceProcAddr(*device, "vk" #name);
    HOOKS(X)
#undef X
    return VK_SUCCESS;
}

#define OFFER(function)                                                                            \
    if (strcmp(name, "vk" #function) == 0)                                                         \
        return (PFN_vkVoidFunction)function;

static PFN_vkVoidFunction GetDeviceProcAddr(VkDevice device, const char *name)
{
    PFN_vkVoidFunction below = next.GetDeviceProcAddr(device, name);
    if (!below)
        return NULL;
    OFFER(GetDeviceProcAddr)
    HOOKS(OFFER)
    return below;
}

static PFN_vkVoidFunction GetInstanceProcAddr(VkInstance instance, const char *name)
{
    OFFER(GetInstanceProcAddr)
    OFFER(CreateInstance)
    OFFER(CreateDevice)
    return next.GetInstanceProcAddr(instance, name);
}

__attribute__((visibility("default"))) VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = GetInstanceProcAddr;
    pVersionStruct->pfnGetDeviceProcAddr = GetDeviceProcAddr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
