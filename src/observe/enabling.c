/* The features that rewritten shaders need, enabled behind the program's back. */
#include <string.h>

#include "compat/chain.h"
#include "observe/chains.h"
#include "observe/observer.h"

static const VkShaderStageFlags vertex_stages =
    VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT |
    VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT | VK_SHADER_STAGE_GEOMETRY_BIT |
    VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT;

static bool offers(struct enabling *enabling, const struct observer_site *site, const char *name)
{
    uint32_t count = 0;
    site->EnumerateDeviceExtensionProperties(site->physical_device, NULL, &count, NULL);
    VkExtensionProperties *offered = copies_take(&enabling->copies, count + 1, sizeof(*offered));
    if (!offered ||
        site->EnumerateDeviceExtensionProperties(site->physical_device, NULL, &count, offered) < 0)
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(offered[i].extensionName, name) == 0)
            return true;
    return false;
}

static bool add_extension(struct enabling *enabling, const struct observer_site *site,
                          VkDeviceCreateInfo *info, const char *name)
{
    if (has_extension(info, name))
        return true;
    uint32_t count = info->enabledExtensionCount;
    const char **names = copies_take(&enabling->copies, count + 1, sizeof(*names));
    if (!names || !offers(enabling, site, name))
        return false;
    for (uint32_t i = 0; i < count; i++)
        names[i] = info->ppEnabledExtensionNames[i];
    names[info->enabledExtensionCount++] = name;
    info->ppEnabledExtensionNames = names;
    return true;
}

/* A feature of Vulkan 1.2 that comes first in a structure of its own too. */
static bool enable_feature(struct copies *copies, VkDeviceCreateInfo *info, size_t in_core,
                           VkStructureType own, size_t own_size)
{
    VkStructureType type = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES;
    size_t place = in_core;
    if (!chain_find(info->pNext, type)) {
        type = own;
        place = sizeof(VkBaseInStructure);
    }
    const char *given = chain_find(info->pNext, type);
    if (given && *(const VkBool32 *)(given + place))
        return true;
    void **copy = given ? chain_open(copies, &info->pNext, type) : NULL;
    char *edited = given ? (copy ? *copy : NULL) : copies_take(copies, 1, own_size);
    if (!edited)
        return false;
    if (!given) {
        memset(edited, 0, own_size);
        *(VkBaseInStructure *)edited = (VkBaseInStructure){own, info->pNext};
        info->pNext = edited;
    }
    *(VkBool32 *)(edited + place) = VK_TRUE;
    return true;
}

#define ENABLE(copies, info, feature, NAME, Name)                                                  \
    enable_feature(copies, info, offsetof(VkPhysicalDeviceVulkan12Features, feature),              \
                   VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##NAME##_FEATURES,                            \
                   sizeof(VkPhysicalDevice##Name##Features))

/* Those of Vulkan 1.0. Returns what is enabled then. */
static VkPhysicalDeviceFeatures enable_basics(struct copies *copies, VkDeviceCreateInfo *info,
                                              const VkPhysicalDeviceFeatures *offered)
{
    const VkStructureType type = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    const VkPhysicalDeviceFeatures2 *chained = chain_find(info->pNext, type);
    VkPhysicalDeviceFeatures none = {0}, *edited;
    const VkPhysicalDeviceFeatures *enabled = chained                  ? &chained->features
                                              : info->pEnabledFeatures ? info->pEnabledFeatures
                                                                       : &none;
    if (chained) {
        void **copy = chain_open(copies, &info->pNext, type);
        edited = copy ? &((VkPhysicalDeviceFeatures2 *)*copy)->features : NULL;
    } else {
        info->pEnabledFeatures = edited = copy_items(copies, enabled, 1, sizeof(*enabled));
    }
    if (edited) {
        edited->vertexPipelineStoresAndAtomics |= offered->vertexPipelineStoresAndAtomics;
        edited->fragmentStoresAndAtomics |= offered->fragmentStoresAndAtomics;
        edited->shaderInt64 |= offered->shaderInt64;
        enabled = edited;
    }
    return *enabled;
}

/* Notes would have to be protected, or kept for each GPU; or layouts come with no handle. */
static bool leaves_room(const VkDeviceCreateInfo *info)
{
    const VkDeviceGroupDeviceCreateInfo *group =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO);
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        if (info->pQueueCreateInfos[i].flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT)
            return false;
    return (!group || group->physicalDeviceCount <= 1) &&
           !has_extension(info, "VK_NV_per_stage_descriptor_set");
}

void enabling_init(struct enabling *enabling, const struct observer_site *site,
                   const VkDeviceCreateInfo *info)
{
    *enabling = (struct enabling){
        .info = info, .obstacle = leaves_room(info) ? UNOBSERVED_NO_ADDRESSES : UNOBSERVED_NO_ROOM};
    VkPhysicalDeviceProperties properties;
    site->GetPhysicalDeviceProperties(site->physical_device, &properties);
    uint32_t version = MIN(site->api_version, properties.apiVersion);
    VkDeviceCreateInfo *edited = copy_items(&enabling->copies, info, 1, sizeof(*info));
    if (!edited || !leaves_room(info) || version < VK_API_VERSION_1_1 ||
        has_extension(info, VK_EXT_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME) ||
        (version < VK_API_VERSION_1_2 &&
         !add_extension(enabling, site, edited, VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME)))
        return;

    VkPhysicalDeviceShaderAtomicInt64Features atomics = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_ATOMIC_INT64_FEATURES};
    VkPhysicalDeviceBufferDeviceAddressFeatures addresses = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES, .pNext = &atomics};
    VkPhysicalDeviceFeatures2 offered = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                         .pNext = &addresses};
    /* The extension implies the feature. */
    addresses.bufferDeviceAddress = version < VK_API_VERSION_1_2;
    if (version < VK_API_VERSION_1_2)
        site->GetPhysicalDeviceFeatures(site->physical_device, &offered.features);
    else
        site->GetPhysicalDeviceFeatures2(site->physical_device, &offered);
    struct copies *copies = &enabling->copies;
    if (!addresses.bufferDeviceAddress ||
        !ENABLE(copies, edited, bufferDeviceAddress, BUFFER_DEVICE_ADDRESS, BufferDeviceAddress))
        return;
    VkPhysicalDeviceFeatures basics = enable_basics(copies, edited, &offered.features);
    enabling->stages = ~((basics.vertexPipelineStoresAndAtomics ? 0 : vertex_stages) |
                         (basics.fragmentStoresAndAtomics ? 0 : VK_SHADER_STAGE_FRAGMENT_BIT));
    enabling->wide =
        basics.shaderInt64 && atomics.shaderBufferInt64Atomics &&
        ENABLE(copies, edited, shaderBufferInt64Atomics, SHADER_ATOMIC_INT64, ShaderAtomicInt64);
    enabling->possible = !enabling->copies.failed;
    if (enabling->possible)
        enabling->info = edited;
}

void enabling_finish(struct enabling *enabling)
{
    copies_finish(&enabling->copies);
}
