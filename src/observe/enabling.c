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

static bool enable_addresses(struct copies *copies, VkDeviceCreateInfo *info)
{
    const VkStructureType core = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                          own = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES;
    const VkPhysicalDeviceVulkan12Features *all = chain_find(info->pNext, core);
    const VkPhysicalDeviceBufferDeviceAddressFeatures *alone = chain_find(info->pNext, own);
    if (all ? all->bufferDeviceAddress : alone && alone->bufferDeviceAddress)
        return true;
    if (!all && !alone) {
        VkPhysicalDeviceBufferDeviceAddressFeatures added = {own, (void *)info->pNext,
                                                             .bufferDeviceAddress = VK_TRUE};
        info->pNext = copy_items(copies, &added, 1, sizeof(added));
        return info->pNext;
    }
    void **copy = chain_open(copies, &info->pNext, all ? core : own);
    if (copy && all)
        ((VkPhysicalDeviceVulkan12Features *)*copy)->bufferDeviceAddress = VK_TRUE;
    else if (copy)
        ((VkPhysicalDeviceBufferDeviceAddressFeatures *)*copy)->bufferDeviceAddress = VK_TRUE;
    return copy;
}

/* Returns the stages that can store. */
static VkShaderStageFlags enable_stores(struct copies *copies, VkDeviceCreateInfo *info,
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
        enabled = edited;
    }
    return ~((enabled->vertexPipelineStoresAndAtomics ? 0 : vertex_stages) |
             (enabled->fragmentStoresAndAtomics ? 0 : VK_SHADER_STAGE_FRAGMENT_BIT));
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

    VkPhysicalDeviceBufferDeviceAddressFeatures addresses = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES};
    VkPhysicalDeviceFeatures2 offered = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                         .pNext = &addresses};
    /* The extension implies the feature. */
    addresses.bufferDeviceAddress = version < VK_API_VERSION_1_2;
    if (version < VK_API_VERSION_1_2)
        site->GetPhysicalDeviceFeatures(site->physical_device, &offered.features);
    else
        site->GetPhysicalDeviceFeatures2(site->physical_device, &offered);
    if (!addresses.bufferDeviceAddress || !enable_addresses(&enabling->copies, edited))
        return;
    enabling->stages = enable_stores(&enabling->copies, edited, &offered.features);
    enabling->possible = !enabling->copies.failed;
    if (enabling->possible)
        enabling->info = edited;
}

void enabling_finish(struct enabling *enabling)
{
    copies_finish(&enabling->copies);
}
