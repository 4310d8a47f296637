/* Layouts, descriptor pools and sets, and their updates. */
#include "layer/hooks/hooks.h"

#include "objects/descriptor_sets.h"

/* For a call that changes sets without the device's lock: observed batches that have finished are
 * replayed with the sets as they were. */
static struct device *caught_up(VkDevice device)
{
    struct device *d = device_of(device);
    if (UNLIKELY(d->context.observer) && device_enter(d))
        device_leave(d);
    return d;
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateDescriptorSetLayout(
    VkDevice device, const VkDescriptorSetLayoutCreateInfo *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkDescriptorSetLayout *pSetLayout)
{
    struct device *d = device_of(device);
    VkResult result =
        d->next.CreateDescriptorSetLayout(device, pCreateInfo, pAllocator, pSetLayout);
    if (result == VK_SUCCESS && device_enter(d)) {
        set_layout_create(&d->context, *pSetLayout, pCreateInfo);
        device_leave(d);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL
hook_DestroyDescriptorSetLayout(VkDevice device, VkDescriptorSetLayout descriptorSetLayout,
                                const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_SET_LAYOUT, HANDLE_BITS(descriptorSetLayout));
    d->next.DestroyDescriptorSetLayout(device, descriptorSetLayout, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreatePipelineLayout(
    VkDevice device, const VkPipelineLayoutCreateInfo *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkPipelineLayout *pPipelineLayout)
{
    struct device *d = device_of(device);
    VkResult result =
        d->next.CreatePipelineLayout(device, pCreateInfo, pAllocator, pPipelineLayout);
    if (result == VK_SUCCESS && device_enter(d)) {
        pipeline_layout_create(&d->context, *pPipelineLayout, pCreateInfo);
        device_leave(d);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyPipelineLayout(VkDevice device,
                                                      VkPipelineLayout pipelineLayout,
                                                      const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_PIPELINE_LAYOUT, HANDLE_BITS(pipelineLayout));
    d->next.DestroyPipelineLayout(device, pipelineLayout, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateDescriptorPool(
    VkDevice device, const VkDescriptorPoolCreateInfo *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkDescriptorPool *pDescriptorPool)
{
    struct device *d = device_of(device);
    VkResult result =
        d->next.CreateDescriptorPool(device, pCreateInfo, pAllocator, pDescriptorPool);
    if (result == VK_SUCCESS && device_enter(d)) {
        descriptor_pool_create(&d->context, *pDescriptorPool, pCreateInfo->maxSets);
        device_leave(d);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyDescriptorPool(VkDevice device,
                                                      VkDescriptorPool descriptorPool,
                                                      const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_DESCRIPTOR_POOL, HANDLE_BITS(descriptorPool));
    d->next.DestroyDescriptorPool(device, descriptorPool, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_ResetDescriptorPool(VkDevice device,
                                                        VkDescriptorPool descriptorPool,
                                                        VkDescriptorPoolResetFlags flags)
{
    struct device *d = caught_up(device);
    if (!mem_exhausted())
        descriptor_pool_reset(&d->context, descriptorPool);
    return d->next.ResetDescriptorPool(device, descriptorPool, flags);
}

VKAPI_ATTR VkResult VKAPI_CALL
hook_AllocateDescriptorSets(VkDevice device, const VkDescriptorSetAllocateInfo *pAllocateInfo,
                            VkDescriptorSet *pDescriptorSets)
{
    struct device *d = device_of(device);
    VkResult result = d->next.AllocateDescriptorSets(device, pAllocateInfo, pDescriptorSets);
    if (result == VK_SUCCESS && !mem_exhausted())
        descriptor_sets_allocate(&d->context, pAllocateInfo, pDescriptorSets);
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL hook_FreeDescriptorSets(VkDevice device,
                                                       VkDescriptorPool descriptorPool,
                                                       uint32_t descriptorSetCount,
                                                       const VkDescriptorSet *pDescriptorSets)
{
    struct device *d = caught_up(device);
    for (uint32_t i = 0; pDescriptorSets && i < descriptorSetCount && !mem_exhausted(); i++)
        descriptor_set_free(&d->context, pDescriptorSets[i]);
    return d->next.FreeDescriptorSets(device, descriptorPool, descriptorSetCount, pDescriptorSets);
}

VKAPI_ATTR void VKAPI_CALL hook_UpdateDescriptorSets(VkDevice device, uint32_t descriptorWriteCount,
                                                     const VkWriteDescriptorSet *pDescriptorWrites,
                                                     uint32_t descriptorCopyCount,
                                                     const VkCopyDescriptorSet *pDescriptorCopies)
{
    struct device *d = caught_up(device);
    if (!mem_exhausted()) {
        struct set_update sets = {&d->context, false};
        for (uint32_t i = 0; pDescriptorWrites && i < descriptorWriteCount; i++) {
            struct descriptor_write write = descriptor_write_of(&pDescriptorWrites[i]);
            descriptor_set_write(&sets, pDescriptorWrites[i].dstSet, &write);
        }
        for (uint32_t i = 0; pDescriptorCopies && i < descriptorCopyCount; i++)
            descriptor_set_copy(&sets, &pDescriptorCopies[i]);
        set_update_end(&sets);
    }
    d->next.UpdateDescriptorSets(device, descriptorWriteCount, pDescriptorWrites,
                                 descriptorCopyCount, pDescriptorCopies);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateDescriptorUpdateTemplate(
    VkDevice device, const VkDescriptorUpdateTemplateCreateInfo *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkDescriptorUpdateTemplate *pDescriptorUpdateTemplate)
{
    struct device *d = device_of(device);
    VkResult result = d->next.CreateDescriptorUpdateTemplate(device, pCreateInfo, pAllocator,
                                                             pDescriptorUpdateTemplate);
    if (result == VK_SUCCESS && device_enter(d)) {
        update_template_create(&d->context, *pDescriptorUpdateTemplate, pCreateInfo);
        device_leave(d);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyDescriptorUpdateTemplate(
    VkDevice device, VkDescriptorUpdateTemplate descriptorUpdateTemplate,
    const VkAllocationCallbacks *pAllocator)
{
    struct device *d = device_of(device);
    device_forget(d, KIND_UPDATE_TEMPLATE, HANDLE_BITS(descriptorUpdateTemplate));
    d->next.DestroyDescriptorUpdateTemplate(device, descriptorUpdateTemplate, pAllocator);
}

VKAPI_ATTR void VKAPI_CALL hook_UpdateDescriptorSetWithTemplate(
    VkDevice device, VkDescriptorSet descriptorSet,
    VkDescriptorUpdateTemplate descriptorUpdateTemplate, const void *pData)
{
    struct device *d = caught_up(device);
    if (!mem_exhausted()) {
        struct set_update sets = {&d->context, false};
        const struct update_template *update =
            context_find(&d->context, KIND_UPDATE_TEMPLATE, descriptorUpdateTemplate);
        for (uint32_t i = 0; update && i < update->entry_count; i++) {
            struct descriptor_write write = update_template_write(update, i, pData);
            descriptor_set_write(&sets, descriptorSet, &write);
        }
        set_update_end(&sets);
    }
    d->next.UpdateDescriptorSetWithTemplate(device, descriptorSet, descriptorUpdateTemplate, pData);
}
