/* Objects that are no more than a handle, and the pools that hold some of them. */
#include <stdlib.h>
#include <string.h>

#include "driver/internal.h"

VkResult create_any(VkDevice device, const void *info, const VkAllocationCallbacks *allocator,
                    void **handle)
{
    *handle = node_create(device);
    return VK_SUCCESS;
}

void destroy_any(VkDevice device, void *handle, const VkAllocationCallbacks *allocator)
{
    node_destroy(handle);
}

/* These have a function each so that a test can make one fail. */
#define PLAIN_OBJECTS(X)                                                                           \
    X(CreateImageView)                                                                             \
    X(CreateFence)                                                                                 \
    X(CreateEvent)                                                                                 \
    X(CreateQueryPool)                                                                             \
    X(CreateCommandPool)                                                                           \
    X(CreateDescriptorSetLayout)                                                                   \
    X(CreateDescriptorUpdateTemplate)                                                              \
    X(CreatePipelineLayout)                                                                        \
    X(CreateRenderPass)                                                                            \
    X(CreateRenderPass2)                                                                           \
    X(CreateFramebuffer)

#define DEFINE_CREATE(name)                                                                        \
    static VkResult name(VkDevice device, const void *info,                                        \
                         const VkAllocationCallbacks *allocator, void **handle)                    \
    {                                                                                              \
        RETURN_IF_CHOSEN();                                                                        \
        return create_any(device, info, allocator, handle);                                        \
    }
PLAIN_OBJECTS(DEFINE_CREATE)

static VkResult CreateBufferView(VkDevice device, const void *info, const void *allocator,
                                 void **view)
{
    RETURN_IF_CHOSEN();
    *view = node_create_loose();
    return VK_SUCCESS;
}

static VkResult create_many(const char *command, const void *parent, uint32_t count, void **handles)
{
    VkResult result = VK_SUCCESS;
    bool fails = take_result(command, &result);
    for (uint32_t i = 0; i < count; i++)
        handles[i] = fails ? NULL : node_create(parent);
    return result;
}

static VkResult free_many(VkDevice device, void *pool, uint32_t count, void *const *handles)
{
    for (uint32_t i = 0; i < count; i++)
        node_destroy(handles[i]);
    return VK_SUCCESS;
}

static VkResult CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                        const void *infos, const void *allocator, void **out)
{
    return create_many(__func__, device, count, out);
}

static VkResult CreateShaderModule(VkDevice device, const VkShaderModuleCreateInfo *info,
                                   const void *allocator, void **out)
{
    VkResult result = create_many(__func__, device, 1, out);
    node_of(*out)->size = info->codeSize;
    return result;
}

static VkResult CreateComputePipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                       const VkComputePipelineCreateInfo *infos,
                                       const void *allocator, void **out)
{
    VkResult result = create_many(__func__, device, count, out);
    for (uint32_t i = 0; infos && i < count; i++)
        if (out[i] && infos[i].sType == VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO)
            node_of(out[i])->size = node_of(infos[i].stage.module)->size;
    return result;
}

static VkResult CreateRayTracingPipelines(VkDevice device, VkDeferredOperationKHR operation,
                                          VkPipelineCache cache, uint32_t count,
                                          const VkRayTracingPipelineCreateInfoKHR *infos,
                                          const void *allocator, void **out)
{
    VkResult result = create_many(__func__, device, count, out);
    if (result == VK_OPERATION_DEFERRED_KHR || result == VK_OPERATION_NOT_DEFERRED_KHR)
        create_many("", device, count, out);
    for (uint32_t i = 0; infos && i < count; i++)
        if (out[i] && infos[i].stageCount && infos[i].pStages)
            node_of(out[i])->size = node_of(infos[i].pStages->module)->size;
    return result;
}

static VkResult CreateShaders(VkDevice device, uint32_t count, const VkShaderCreateInfoEXT *infos,
                              const void *allocator, void **out)
{
    VkResult result = create_many(__func__, device, count, out);
    for (uint32_t i = 0; infos && i < count; i++)
        if (out[i])
            node_of(out[i])->size = infos[i].codeSize;
    return result;
}

static VkResult GetShaderBinaryData(VkDevice device, VkShaderEXT shader, size_t *size, void *data)
{
    *size = node_of(shader)->size;
    return VK_SUCCESS;
}

uint64_t driver_code_size(uint64_t handle)
{
    return node_of((const void *)(uintptr_t)handle)->size;
}

static void CmdPushConstants(VkCommandBuffer commands, VkPipelineLayout layout, VkFlags stages,
                             uint32_t offset, uint32_t size, const void *values)
{
    node_of(commands)->address = offset;
}

static void CmdPushData(VkCommandBuffer commands, const VkPushDataInfoEXT *info)
{
    node_of(commands)->address = UINT64_C(1) << 32 | info->offset;
}

struct driver_push driver_last_push(VkCommandBuffer commands)
{
    uint64_t push = node_of(commands)->address;
    return (struct driver_push){(uint32_t)push, push >> 32};
}

static void CmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, void *pipeline)
{
    node_of(commands)->size = (uintptr_t)pipeline;
}

static VkResult SetDebugUtilsObjectName(VkDevice device, const VkDebugUtilsObjectNameInfoEXT *info)
{
    if (info && info->objectType == VK_OBJECT_TYPE_SHADER_EXT)
        node_of((void *)(uintptr_t)info->objectHandle)->value =
            info->pObjectName ? strlen(info->pObjectName) : 0;
    return VK_SUCCESS;
}

uint64_t driver_name_length(uint64_t shader)
{
    return node_of((void *)(uintptr_t)shader)->value;
}

static void CmdBindShaders(VkCommandBuffer commands, uint32_t count, const void *stages,
                           void *const *shaders)
{
    node_of(commands)->size = count && shaders ? (uintptr_t)shaders[count - 1] : 0;
}

uint64_t driver_last_pipeline(VkCommandBuffer commands)
{
    return node_of(commands)->size;
}

static VkResult CreateDeferredOperation(VkDevice device, const void *allocator, void **out)
{
    return create_many(__func__, device, 1, out);
}

static VkResult AllocateCommandBuffers(VkDevice device, const VkCommandBufferAllocateInfo *info,
                                       void **out)
{
    return create_many(__func__, info->commandPool, info->commandBufferCount, out);
}

/* As in real drivers, a pool whose sets cannot be freed has them all from the start, and hands them
 * out in order with no lock. Its `bytes` are their handles, and its `address` how many are out. */
static VkResult CreateDescriptorPool(VkDevice device, const VkDescriptorPoolCreateInfo *info,
                                     const VkAllocationCallbacks *allocator, void **handle)
{
    RETURN_IF_CHOSEN();
    struct node *pool = *handle = node_create(device);
    if (!(info->flags & VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT) && info->maxSets <= 4096)
        pool->bytes = calloc(info->maxSets + 1, sizeof(void *));
    for (; pool->bytes && pool->size < info->maxSets; pool->size++)
        ((void **)pool->bytes)[pool->size] = node_create(pool);
    return VK_SUCCESS;
}

static VkResult AllocateDescriptorSets(VkDevice device, const VkDescriptorSetAllocateInfo *info,
                                       void **out)
{
    struct node *pool = node_of(info->descriptorPool);
    if (!pool->bytes)
        return create_many(__func__, info->descriptorPool, info->descriptorSetCount, out);
    if (pool->size - pool->address < info->descriptorSetCount)
        return VK_ERROR_OUT_OF_POOL_MEMORY;
    for (uint32_t i = 0; i < info->descriptorSetCount; i++)
        out[i] = ((void **)pool->bytes)[pool->address++];
    return VK_SUCCESS;
}

static VkResult ResetDescriptorPool(VkDevice device, VkDescriptorPool pool, VkFlags flags)
{
    if (node_of(pool)->bytes)
        node_of(pool)->address = 0;
    else
        node_destroy_children(pool);
    return VK_SUCCESS;
}

static void GetDescriptorSetLayoutSupport(VkDevice device, const void *info,
                                          VkDescriptorSetLayoutSupport *support)
{
    support->supported = VK_TRUE;
}

static void GetAccelerationStructureBuildSizes(VkDevice device, uint32_t type, const void *info,
                                               const uint32_t *counts,
                                               VkAccelerationStructureBuildSizesInfoKHR *sizes)
{
    sizes->accelerationStructureSize = sizes->updateScratchSize = sizes->buildScratchSize = 256;
}

static VkResult GetPipelineCacheData(VkDevice device, VkPipelineCache cache, size_t *size,
                                     void *data)
{
    *size = 0;
    return VK_SUCCESS;
}

#define LIST_ENTRY(name) ENTRY(name),

const struct entry object_entries[] = {
    ENTRY(CreateBufferView),
    ENTRY(CreateGraphicsPipelines),
    ENTRY(CreateComputePipelines),
    ENTRY(CreateRayTracingPipelines),
    ENTRY_AS(CreateRayTracingPipelinesNV, CreateComputePipelines),
    ENTRY(CreateShaderModule),
    ENTRY(CreateShaders),
    ENTRY(GetShaderBinaryData),
    ENTRY(CmdBindPipeline),
    ENTRY(CmdBindShaders),
    ENTRY(CmdPushConstants),
    ENTRY(CmdPushData),
    ENTRY(CreateDeferredOperation),
    ENTRY(AllocateCommandBuffers),
    ENTRY(AllocateDescriptorSets),
    ENTRY_AS(FreeCommandBuffers, free_many),
    ENTRY_AS(FreeDescriptorSets, free_many),
    ENTRY(CreateDescriptorPool),
    ENTRY(ResetDescriptorPool),
    ENTRY(GetDescriptorSetLayoutSupport),
    ENTRY(GetAccelerationStructureBuildSizes),
    ENTRY(GetPipelineCacheData),
    ENTRY_AS(UpdateDescriptorSets, do_nothing),
    ENTRY_AS(UpdateDescriptorSetWithTemplate, do_nothing),
    ENTRY_AS(GetDescriptor, do_nothing),
    ENTRY_AS(MergePipelineCaches, do_nothing),
    ENTRY_AS(TrimCommandPool, do_nothing),
    ENTRY_AS(ResetQueryPool, do_nothing),
    ENTRY_AS(DeferredOperationJoin, do_nothing),
    ENTRY_AS(GetDeferredOperationResult, do_nothing),
    ENTRY_AS(GetRayTracingShaderGroupHandles, do_nothing),
    ENTRY_AS(BuildAccelerationStructures, do_nothing),
    ENTRY_AS(BindVideoSessionMemory, do_nothing),
    ENTRY(SetDebugUtilsObjectName),
    ENTRY_AS(SetDebugUtilsObjectTag, do_nothing),
    ENTRY_AS(DebugMarkerSetObjectName, do_nothing),
    ENTRY_AS(DebugMarkerSetObjectTag, do_nothing),
    PLAIN_OBJECTS(LIST_ENTRY){0},
};
