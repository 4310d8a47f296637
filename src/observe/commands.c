/* The life of command buffers, and what is bound in them. */
#include "observe/commands.h"

#include <string.h>

#include "observe/logging.h"
#include "observe/shader_objects.h"
#include "observe/twins.h"

struct observed_pool {
    struct object object;
    uint32_t family;
    struct list commands;
};

static struct observed_commands *commands_in(struct link *link)
{
    return CONTAINER_OF(link, struct observed_commands, in_pool);
}

/* The pages go back outside the device's lock, before this. */
static void finish_commands(struct registry *registry, void *object)
{
    (void)registry;
    struct observed_commands *commands = object;
    list_remove(&commands->pool->commands, &commands->in_pool);
    array_finish(&commands->demands);
    array_finish(&commands->secondaries);
    mem_free(commands->pushed);
}

static void finish_pool(struct registry *registry, void *object)
{
    struct observed_pool *pool = object;
    while (pool->commands.first)
        object_destroy(registry, OBSERVED_COMMANDS,
                       commands_in(pool->commands.first)->object.handle);
}

static void give_pages(struct observer *observer, struct observed_commands *commands)
{
    if (!commands || !commands->pages)
        return;
    mutex_lock(&observer->lock);
    pages_give(observer, commands->pages);
    mutex_unlock(&observer->lock);
    commands->pages = NULL;
}

VKAPI_ATTR VkResult VKAPI_CALL
observed_CreateCommandPool(VkDevice device, const VkCommandPoolCreateInfo *pCreateInfo,
                           const VkAllocationCallbacks *pAllocator, VkCommandPool *pCommandPool)
{
    static const struct object_class type = {OBSERVED_POOL, sizeof(struct observed_pool),
                                             .finish = finish_pool};
    struct observer *observer = observer_of(device);
    VkResult result =
        observer->next.CreateCommandPool(device, pCreateInfo, pAllocator, pCommandPool);
    if (result != VK_SUCCESS)
        return result;
    mutex_lock(&observer->context->lock);
    struct observed_pool *pool =
        object_create(&observer->registry, &type, HANDLE_BITS(*pCommandPool));
    if (pool)
        pool->family = pCreateInfo->queueFamilyIndex;
    mutex_unlock(&observer->context->lock);
    if (pool)
        return VK_SUCCESS;
    observer->next.DestroyCommandPool(device, *pCommandPool, pAllocator);
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

VKAPI_ATTR void VKAPI_CALL observed_DestroyCommandPool(VkDevice device, VkCommandPool commandPool,
                                                       const VkAllocationCallbacks *pAllocator)
{
    struct observer *observer = observer_of(device);
    const struct observed_pool *pool =
        object_find(&observer->registry, OBSERVED_POOL, HANDLE_BITS(commandPool));
    for (struct link *link = pool ? pool->commands.first : NULL; link; link = link->next)
        give_pages(observer, commands_in(link));
    observer_forget(observer, OBSERVED_POOL, HANDLE_BITS(commandPool));
    observer->next.DestroyCommandPool(device, commandPool, pAllocator);
}

static bool commands_create(struct observer *observer, struct observed_pool *pool,
                            VkCommandBuffer handle)
{
    static const struct object_class type = {OBSERVED_COMMANDS, sizeof(struct observed_commands),
                                             .finish = finish_commands};
    struct observed_commands *commands =
        object_create(&observer->registry, &type, POINTER_BITS(handle));
    if (!commands)
        return false;
    commands->pool = pool;
    commands->family = pool->family;
    list_append(&pool->commands, &commands->in_pool);
    commands->pushed = mem_alloc(MAX(observer->push_size, PUSH_DATA_SIZE));
    return commands->pushed;
}

VKAPI_ATTR VkResult VKAPI_CALL
observed_AllocateCommandBuffers(VkDevice device, const VkCommandBufferAllocateInfo *pAllocateInfo,
                                VkCommandBuffer *pCommandBuffers)
{
    struct observer *observer = observer_of(device);
    struct observed_pool *pool =
        object_find(&observer->registry, OBSERVED_POOL, HANDLE_BITS(pAllocateInfo->commandPool));
    VkResult result = observer->next.AllocateCommandBuffers(device, pAllocateInfo, pCommandBuffers);
    if (result != VK_SUCCESS || !pool)
        return result;
    uint32_t count = pAllocateInfo->commandBufferCount;
    bool kept = true;
    mutex_lock(&observer->context->lock);
    for (uint32_t i = 0; kept && i < count; i++)
        kept = commands_create(observer, pool, pCommandBuffers[i]);
    mutex_unlock(&observer->context->lock);
    if (kept)
        return VK_SUCCESS;
    observed_FreeCommandBuffers(device, pAllocateInfo->commandPool, count, pCommandBuffers);
    memset(pCommandBuffers, 0, count * sizeof(*pCommandBuffers));
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

VKAPI_ATTR void VKAPI_CALL observed_FreeCommandBuffers(VkDevice device, VkCommandPool commandPool,
                                                       uint32_t commandBufferCount,
                                                       const VkCommandBuffer *pCommandBuffers)
{
    struct observer *observer = observer_of(device);
    for (uint32_t i = 0; i < commandBufferCount; i++) {
        give_pages(observer, commands_of(observer, pCommandBuffers[i]));
        observer_forget(observer, OBSERVED_COMMANDS, POINTER_BITS(pCommandBuffers[i]));
    }
    observer->next.FreeCommandBuffers(device, commandPool, commandBufferCount, pCommandBuffers);
}

static void unbind(struct observed_commands *commands)
{
    memset(commands->pipelines, 0, sizeof(commands->pipelines));
    memset(commands->shaders, 0, sizeof(commands->shaders));
    commands->pushed_end = commands->spill = 0;
    commands->tail_taken = false;
}

VKAPI_ATTR VkResult VKAPI_CALL observed_BeginCommandBuffer(
    VkCommandBuffer commandBuffer, const VkCommandBufferBeginInfo *pBeginInfo)
{
    struct observer *observer = observer_of(commandBuffer);
    struct observed_commands *commands = commands_of(observer, commandBuffer);
    if (commands) {
        give_pages(observer, commands);
        unbind(commands);
        commands->recording = ++observer->recordings;
        commands->simultaneous = pBeginInfo->flags & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
        commands->failed = commands->overlapped = false;
        commands->numbers = 0;
        commands->demands.count = commands->secondaries.count = commands->logged = 0;
        commands->last_ticket = NULL;
    }
    return observer->next.BeginCommandBuffer(commandBuffer, pBeginInfo);
}

VKAPI_ATTR VkResult VKAPI_CALL observed_EndCommandBuffer(VkCommandBuffer commandBuffer)
{
    struct observer *observer = observer_of(commandBuffer);
    const struct observed_commands *commands = commands_of(observer, commandBuffer);
    VkResult result = observer->next.EndCommandBuffer(commandBuffer);
    return commands && commands->failed ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

static void add_secondary(struct observed_commands *commands, struct ref secondary)
{
    struct ref *added = array_push(&commands->secondaries);
    if (added)
        *added = secondary;
    commands->failed |= !added;
}

VKAPI_ATTR void VKAPI_CALL observed_CmdExecuteCommands(VkCommandBuffer commandBuffer,
                                                       uint32_t commandBufferCount,
                                                       const VkCommandBuffer *pCommandBuffers)
{
    struct observer *observer = observer_of(commandBuffer);
    struct observed_commands *commands = commands_of(observer, commandBuffer);
    for (uint32_t i = 0; commands && i < commandBufferCount; i++) {
        const struct observed_commands *secondary = commands_of(observer, pCommandBuffers[i]);
        if (!secondary || secondary == commands)
            continue;
        add_secondary(commands, ref_to(secondary));
        for (size_t j = 0; j < secondary->secondaries.count; j++)
            add_secondary(commands, secondary->secondaries.items[j]);
    }
    if (commands) {
        unbind(commands);
        logging_pass_over(commands, commandBuffer);
    }
    observer->next.CmdExecuteCommands(commandBuffer, commandBufferCount, pCommandBuffers);
}

/* Returns what the driver is to bind. */
static VkPipeline bind(struct observer *observer, VkCommandBuffer handle, VkPipelineBindPoint name,
                       VkPipeline pipeline)
{
    struct observed_commands *commands = commands_of(observer, handle);
    enum point point = point_of(name);
    if (!commands || point == POINT_COUNT)
        return pipeline;
    struct observed_program *program =
        object_find(&observer->registry, OBSERVED_PIPELINE, HANDLE_BITS(pipeline));
    commands->pipelines[point] = ref_to(program);
    if (point == POINT_GRAPHICS)
        memset(commands->shaders, 0, sizeof(commands->shaders));
    return program ? pipeline_to_use(observer, program, pipeline) : pipeline;
}

VKAPI_ATTR void VKAPI_CALL observed_CmdBindPipeline(VkCommandBuffer commandBuffer,
                                                    VkPipelineBindPoint pipelineBindPoint,
                                                    VkPipeline pipeline)
{
    struct observer *observer = observer_of(commandBuffer);
    pipeline = bind(observer, commandBuffer, pipelineBindPoint, pipeline);
    observer->next.CmdBindPipeline(commandBuffer, pipelineBindPoint, pipeline);
}

VKAPI_ATTR void VKAPI_CALL observed_CmdBindPipelineShaderGroupNV(
    VkCommandBuffer commandBuffer, VkPipelineBindPoint pipelineBindPoint, VkPipeline pipeline,
    uint32_t groupIndex)
{
    struct observer *observer = observer_of(commandBuffer);
    pipeline = bind(observer, commandBuffer, pipelineBindPoint, pipeline);
    observer->next.CmdBindPipelineShaderGroupNV(commandBuffer, pipelineBindPoint, pipeline,
                                                groupIndex);
}

VKAPI_ATTR void VKAPI_CALL observed_CmdBindShadersEXT(VkCommandBuffer commandBuffer,
                                                      uint32_t stageCount,
                                                      const VkShaderStageFlagBits *pStages,
                                                      const VkShaderEXT *pShaders)
{
    struct observer *observer = observer_of(commandBuffer);
    struct observed_commands *commands = commands_of(observer, commandBuffer);
    VkShaderEXT bound[32]; /* each stage is a bit, and is named once */
    bool followed = commands && pStages && stageCount <= COUNT_OF(bound);
    for (uint32_t i = 0; followed && i < stageCount; i++) {
        bound[i] = pShaders ? pShaders[i] : VK_NULL_HANDLE;
        struct observed_program *program =
            object_find(&observer->registry, OBSERVED_SHADER, HANDLE_BITS(bound[i]));
        if (program)
            bound[i] = shader_to_bind(observer, program, bound[i]);
        struct ref shader = ref_to(program);
        unsigned slot = shader_slot_of(pStages[i]);
        if (pStages[i] == VK_SHADER_STAGE_COMPUTE_BIT) {
            commands->pipelines[POINT_COMPUTE] = shader;
        } else if (slot < SHADER_SLOTS) {
            commands->pipelines[POINT_GRAPHICS] = ref_to(NULL);
            commands->shaders[slot] = shader;
        }
    }
    observer->next.CmdBindShadersEXT(commandBuffer, stageCount, pStages,
                                     followed && pShaders ? bound : pShaders);
}
