#include "observe/ingredients.h"

#include <string.h>

#include "shader/shader.h"

static void finish_ingredient(struct registry *registry, void *object)
{
    (void)registry;
    struct ingredient *ingredient = object;
    array_finish(&ingredient->parts);
    mem_free(ingredient->code);
}

/* Takes over what the draft owns. False when memory runs out. */
static bool add(struct observer *observer, uint64_t handle, struct ingredient draft)
{
    static const struct object_class types[] = {
        {INGREDIENT_SAMPLER, sizeof(draft), true, .finish = finish_ingredient},
        {INGREDIENT_SET_LAYOUT, sizeof(draft), true, .finish = finish_ingredient},
        {INGREDIENT_LAYOUT, sizeof(draft), true, .finish = finish_ingredient},
        {INGREDIENT_PASS, sizeof(draft), true, .finish = finish_ingredient},
        {INGREDIENT_MODULE, sizeof(draft), true, .finish = finish_ingredient},
    };
    mutex_lock(&observer->ingredients_lock);
    struct ingredient *added = object_create(&observer->ingredients, &types[draft.kind], handle);
    if (added)
        memcpy(&added->kind, &draft.kind, sizeof(draft) - offsetof(struct ingredient, kind));
    mutex_unlock(&observer->ingredients_lock);
    if (!added)
        finish_ingredient(NULL, &draft);
    return ingredient_find(observer, draft.kind, handle);
}

static void add_part(const struct observer *observer, struct ingredient *draft,
                     enum ingredient_kind kind, uint64_t handle)
{
    if (!handle)
        return;
    const struct ingredient *part = ingredient_find(observer, kind, handle);
    struct ref *ref = part && part->can_wait ? array_push(&draft->parts) : NULL;
    if (ref)
        *ref = ref_to(part);
    else
        draft->can_wait = false;
}

static void destroy_now(struct observer *observer, enum ingredient_kind kind, uint64_t handle,
                        const VkAllocationCallbacks *allocator)
{
    const struct observer_dispatch *next = &observer->next;
    const union {
        uint64_t bits;
        VkSampler sampler;
        VkDescriptorSetLayout set_layout;
        VkPipelineLayout layout;
        VkRenderPass pass;
        VkShaderModule module;
    } as = {handle};
    object_destroy(&observer->ingredients, kind, handle);
    switch (kind) {
    case INGREDIENT_SAMPLER:
        next->DestroySampler(observer->handle, as.sampler, allocator);
        break;
    case INGREDIENT_SET_LAYOUT:
        next->DestroyDescriptorSetLayout(observer->handle, as.set_layout, allocator);
        break;
    case INGREDIENT_LAYOUT:
        next->DestroyPipelineLayout(observer->handle, as.layout, allocator);
        break;
    case INGREDIENT_PASS:
        next->DestroyRenderPass(observer->handle, as.pass, allocator);
        break;
    case INGREDIENT_MODULE:
        next->DestroyShaderModule(observer->handle, as.module, allocator);
    }
}

/* A part that is gone already was not needed for the program's own pipeline either. */
static void hold(struct ingredient *ingredient)
{
    if (!ingredient || ingredient->holders++)
        return;
    for (size_t i = 0; i < ingredient->parts.count; i++)
        hold(ref_get(ingredient->parts.items[i]));
}

static void drop(struct observer *observer, struct ingredient *ingredient)
{
    if (!ingredient || --ingredient->holders)
        return;
    for (size_t i = 0; i < ingredient->parts.count; i++)
        drop(observer, ref_get(ingredient->parts.items[i]));
    enum ingredient_kind kind = ingredient->kind;
    uint64_t handle = ingredient->object.handle;
    uint32_t calls = ingredient->postponed;
    ingredient->postponed = 0;
    while (calls--)
        destroy_now(observer, kind, handle, NULL);
}

struct ingredient *ingredient_hold(struct observer *observer, enum ingredient_kind kind,
                                   uint64_t handle)
{
    mutex_lock(&observer->ingredients_lock);
    struct ingredient *ingredient = ingredient_find(observer, kind, handle);
    if (ingredient && !ingredient->can_wait)
        ingredient = NULL;
    hold(ingredient);
    mutex_unlock(&observer->ingredients_lock);
    return ingredient;
}

void ingredient_drop(struct observer *observer, struct ingredient *ingredient)
{
    mutex_lock(&observer->ingredients_lock);
    drop(observer, ingredient);
    mutex_unlock(&observer->ingredients_lock);
}

static void destroy(VkDevice device, enum ingredient_kind kind, uint64_t handle,
                    const VkAllocationCallbacks *allocator)
{
    struct observer *observer = observer_of(device);
    mutex_lock(&observer->ingredients_lock);
    struct ingredient *ingredient = ingredient_find(observer, kind, handle);
    if (ingredient && ingredient->holders)
        ingredient->postponed++;
    else
        destroy_now(observer, kind, handle, allocator);
    mutex_unlock(&observer->ingredients_lock);
}

#define DESTROYER(Name, kind)                                                                      \
    VKAPI_ATTR void VKAPI_CALL observed_Destroy##Name(VkDevice device, Vk##Name handle,            \
                                                      const VkAllocationCallbacks *pAllocator)     \
    {                                                                                              \
        destroy(device, kind, HANDLE_BITS(handle), pAllocator);                                    \
    }
DESTROYER(Sampler, INGREDIENT_SAMPLER)
DESTROYER(DescriptorSetLayout, INGREDIENT_SET_LAYOUT)
DESTROYER(PipelineLayout, INGREDIENT_LAYOUT)
DESTROYER(RenderPass, INGREDIENT_PASS)
DESTROYER(ShaderModule, INGREDIENT_MODULE)

/* An extended sampler may lead to a conversion, or take a slot that the program counts on. */
VKAPI_ATTR VkResult VKAPI_CALL observed_CreateSampler(VkDevice device,
                                                      const VkSamplerCreateInfo *pCreateInfo,
                                                      const VkAllocationCallbacks *pAllocator,
                                                      VkSampler *pSampler)
{
    struct observer *observer = observer_of(device);
    VkResult result = observer->next.CreateSampler(device, pCreateInfo, pAllocator, pSampler);
    if (result != VK_SUCCESS)
        return result;
    const VkBaseInStructure *chain = pCreateInfo->pNext;
    if (chain && chain->sType == VK_STRUCTURE_TYPE_SAMPLER_REDUCTION_MODE_CREATE_INFO)
        chain = chain->pNext;
    add(observer, HANDLE_BITS(*pSampler),
        (struct ingredient){.kind = INGREDIENT_SAMPLER,
                            .can_wait = !pAllocator && !chain && !pCreateInfo->flags});
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateDescriptorSetLayout(
    VkDevice device, const VkDescriptorSetLayoutCreateInfo *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkDescriptorSetLayout *pSetLayout)
{
    struct observer *observer = observer_of(device);
    VkResult result =
        observer->next.CreateDescriptorSetLayout(device, pCreateInfo, pAllocator, pSetLayout);
    if (result != VK_SUCCESS)
        return result;
    struct ingredient draft = {.kind = INGREDIENT_SET_LAYOUT, .can_wait = !pAllocator};
    for (uint32_t i = 0; pCreateInfo->pBindings && i < pCreateInfo->bindingCount; i++) {
        const VkDescriptorSetLayoutBinding *binding = &pCreateInfo->pBindings[i];
        bool samples = binding->descriptorType == VK_DESCRIPTOR_TYPE_SAMPLER ||
                       binding->descriptorType == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        for (uint32_t j = 0; samples && binding->pImmutableSamplers && j < binding->descriptorCount;
             j++)
            add_part(observer, &draft, INGREDIENT_SAMPLER,
                     HANDLE_BITS(binding->pImmutableSamplers[j]));
    }
    add(observer, HANDLE_BITS(*pSetLayout), draft);
    return result;
}

bool ingredient_add_layout(struct observer *observer, VkPipelineLayout handle,
                           const VkPipelineLayoutCreateInfo *info,
                           const VkAllocationCallbacks *allocator, bool full)
{
    struct ingredient draft = {.kind = INGREDIENT_LAYOUT, .can_wait = !allocator, .full = full};
    for (uint32_t i = 0; info->pSetLayouts && i < info->setLayoutCount; i++)
        add_part(observer, &draft, INGREDIENT_SET_LAYOUT, HANDLE_BITS(info->pSetLayouts[i]));
    return add(observer, HANDLE_BITS(handle), draft);
}

static VkResult add_pass(struct observer *observer, VkResult result, const VkRenderPass *pass,
                         const VkAllocationCallbacks *allocator)
{
    if (result == VK_SUCCESS)
        add(observer, HANDLE_BITS(*pass),
            (struct ingredient){.kind = INGREDIENT_PASS, .can_wait = !allocator});
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL observed_CreateRenderPass(VkDevice device,
                                                         const VkRenderPassCreateInfo *pCreateInfo,
                                                         const VkAllocationCallbacks *pAllocator,
                                                         VkRenderPass *pRenderPass)
{
    struct observer *observer = observer_of(device);
    VkResult result = observer->next.CreateRenderPass(device, pCreateInfo, pAllocator, pRenderPass);
    return add_pass(observer, result, pRenderPass, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL
observed_CreateRenderPass2(VkDevice device, const VkRenderPassCreateInfo2 *pCreateInfo,
                           const VkAllocationCallbacks *pAllocator, VkRenderPass *pRenderPass)
{
    struct observer *observer = observer_of(device);
    VkResult result =
        observer->next.CreateRenderPass2(device, pCreateInfo, pAllocator, pRenderPass);
    return add_pass(observer, result, pRenderPass, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL
observed_CreateShaderModule(VkDevice device, const VkShaderModuleCreateInfo *pCreateInfo,
                            const VkAllocationCallbacks *pAllocator, VkShaderModule *pShaderModule)
{
    struct observer *observer = observer_of(device);
    VkResult result =
        observer->next.CreateShaderModule(device, pCreateInfo, pAllocator, pShaderModule);
    if (result != VK_SUCCESS)
        return result;
    bool fit = pCreateInfo->pCode && pCreateInfo->codeSize <= SHADER_SIZE_LIMIT;
    add(observer, HANDLE_BITS(*pShaderModule),
        (struct ingredient){.kind = INGREDIENT_MODULE,
                            .can_wait = !pAllocator,
                            .code =
                                fit ? mem_copy(pCreateInfo->pCode, pCreateInfo->codeSize) : NULL,
                            .size = pCreateInfo->codeSize});
    return result;
}
