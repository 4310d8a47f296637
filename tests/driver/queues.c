/* Command buffers, submission and synchronization. */
#include <string.h>

#include "compat/chain.h"
#include "driver/internal.h"

/* Commands that succeed unless a test says otherwise. */
#define PLAIN_COMMANDS(X)                                                                          \
    X(BeginCommandBuffer)                                                                          \
    X(EndCommandBuffer)                                                                            \
    X(ResetCommandBuffer)                                                                          \
    X(ResetCommandPool)                                                                            \
    X(QueueWaitIdle)                                                                               \
    X(DeviceWaitIdle)                                                                              \
    X(WaitForFences)                                                                               \
    X(GetFenceStatus)                                                                              \
    X(ResetFences)                                                                                 \
    X(WaitSemaphores)                                                                              \
    X(SetEvent)                                                                                    \
    X(ResetEvent)                                                                                  \
    X(WaitForPresent)                                                                              \
    X(WaitForPresent2)

#define DEFINE_COMMAND(name)                                                                       \
    static VkResult name(void)                                                                     \
    {                                                                                              \
        RETURN_IF_CHOSEN();                                                                        \
        return VK_SUCCESS;                                                                         \
    }
PLAIN_COMMANDS(DEFINE_COMMAND)

static void count_barrier(VkCommandBuffer commands)
{
    _Atomic uint64_t *calls = &((struct node *)commands)->value;
    atomic_store_explicit(calls, atomic_load_explicit(calls, memory_order_relaxed) + 1,
                          memory_order_relaxed);
}

static void advance(VkSemaphore semaphore, uint64_t value)
{
    _Atomic uint64_t *counter = &node_of(semaphore)->value;
    uint64_t seen = *counter;
    while (seen < value && !atomic_compare_exchange_weak(counter, &seen, value))
        continue;
}

static void advance_all(const void *chain, uint32_t count, const VkSemaphore *semaphores)
{
    const VkTimelineSemaphoreSubmitInfo *values =
        chain_find(chain, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
    if (!values || !values->pSignalSemaphoreValues)
        return;
    for (uint32_t i = 0; i < MIN(count, values->signalSemaphoreValueCount); i++)
        advance(semaphores[i], values->pSignalSemaphoreValues[i]);
}

static VkResult QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence)
{
    RETURN_IF_CHOSEN();
    for (uint32_t i = 0; i < count; i++)
        advance_all(infos[i].pNext, infos[i].signalSemaphoreCount, infos[i].pSignalSemaphores);
    return VK_SUCCESS;
}

static VkResult QueueBindSparse(VkQueue queue, uint32_t count, const VkBindSparseInfo *infos,
                                VkFence fence)
{
    RETURN_IF_CHOSEN();
    for (uint32_t i = 0; i < count; i++)
        advance_all(infos[i].pNext, infos[i].signalSemaphoreCount, infos[i].pSignalSemaphores);
    return VK_SUCCESS;
}

static VkResult QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos,
                             VkFence fence)
{
    RETURN_IF_CHOSEN();
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = 0; j < infos[i].signalSemaphoreInfoCount; j++)
            advance(infos[i].pSignalSemaphoreInfos[j].semaphore,
                    infos[i].pSignalSemaphoreInfos[j].value);
    return VK_SUCCESS;
}

static VkResult CreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo *info,
                                const void *allocator, VkSemaphore *semaphore)
{
    RETURN_IF_CHOSEN();
    const VkSemaphoreTypeCreateInfo *type =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    *semaphore = (VkSemaphore)node_create(device);
    advance(*semaphore, type ? type->initialValue : 0);
    return VK_SUCCESS;
}

static VkResult SignalSemaphore(VkDevice device, const VkSemaphoreSignalInfo *info)
{
    RETURN_IF_CHOSEN();
    advance(info->semaphore, info->value);
    return VK_SUCCESS;
}

static VkResult GetSemaphoreCounterValue(VkDevice device, VkSemaphore semaphore, uint64_t *value)
{
    RETURN_IF_CHOSEN();
    if (!take_count(value))
        *value = node_of(semaphore)->value;
    return VK_SUCCESS;
}

static VkResult GetEventStatus(void)
{
    RETURN_IF_CHOSEN();
    return VK_EVENT_SET;
}

/* Every result and availability is one, or zero when a test has chosen the outcome. */
static VkResult GetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first,
                                    uint32_t count, size_t size, char *data, VkDeviceSize stride,
                                    VkQueryResultFlags flags)
{
    VkResult result = VK_SUCCESS;
    uint64_t wide = !take_result(__func__, &result);
    uint32_t narrow = (uint32_t)wide;
    size_t width = flags & VK_QUERY_RESULT_64_BIT ? sizeof(wide) : sizeof(narrow);
    for (size_t at = 0; at + width <= size; at += width)
        memcpy(data + at, width == sizeof(wide) ? (void *)&wide : &narrow, width);
    return result;
}

#define LIST_ENTRY(name) ENTRY(name),

const struct entry queue_entries[] = {
    ENTRY_AS(CmdPipelineBarrier, count_barrier),
    ENTRY_AS(CmdPipelineBarrier2, count_barrier),
    ENTRY_AS(CmdSetEvent, count_barrier),
    ENTRY_AS(CmdSetEvent2, count_barrier),
    ENTRY_AS(CmdResetEvent, count_barrier),
    ENTRY_AS(CmdResetEvent2, count_barrier),
    ENTRY_AS(CmdWaitEvents, count_barrier),
    ENTRY_AS(CmdWaitEvents2, count_barrier),
    ENTRY(QueueSubmit),
    ENTRY(QueueSubmit2),
    ENTRY(QueueBindSparse),
    ENTRY(CreateSemaphore),
    ENTRY(SignalSemaphore),
    ENTRY(GetSemaphoreCounterValue),
    ENTRY(GetEventStatus),
    ENTRY(GetQueryPoolResults),
    ENTRY_AS(QueueBeginDebugUtilsLabel, do_nothing),
    ENTRY_AS(QueueEndDebugUtilsLabel, do_nothing),
    ENTRY_AS(QueueInsertDebugUtilsLabel, do_nothing),
    PLAIN_COMMANDS(LIST_ENTRY){0},
};
