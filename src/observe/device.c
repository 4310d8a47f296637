#include "observe/device.h"

#include <string.h>

#include "compat/directory.h"
#include "observe/backlog.h"
#include "observe/chains.h"
#include "observe/judging.h"
#include "observe/shader_objects.h"
#include "observe/tickets.h"
#include "observe/twins.h"

static struct directory observers;

static const struct entry {
    const char *name;
    size_t slot;
    PFN_vkVoidFunction hook; /* NULL for a call, and for an alias of the entry before */
    bool launches, alias;
} entries[] = {
#define ENTRY(spelling, name) "vk" #spelling, offsetof(struct observer_dispatch, name)
#define HOOK(name) {ENTRY(name, name), .hook = (PFN_vkVoidFunction)observed_##name},
#define LAUNCH(name, launch, parameters, arguments)                                                \
    {ENTRY(name, name), .hook = (PFN_vkVoidFunction)observed_##name, .launches = true},
#define CALL(name) {ENTRY(name, name), .hook = NULL},
#define ALIAS(name, other) {ENTRY(other, name), .alias = true},
#include "observe/commands.def"
};

struct observer *observer_of(const void *dispatchable)
{
    return directory_find(&observers, dispatchable);
}

void observer_forget(struct observer *observer, enum observed_kind kind, uint64_t handle)
{
    mutex_lock(&observer->context->lock);
    object_destroy(&observer->registry, kind, handle);
    mutex_unlock(&observer->context->lock);
}

/* On a device that cannot be observed, the observer only counts the commands that run shaders. */
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL observer_GetDeviceProcAddr(VkDevice device,
                                                                    const char *name)
{
    const struct observer *observer = observer_of(device);
    PFN_vkVoidFunction next = observer->next.GetDeviceProcAddr(device, name);
    for (const struct entry *entry = entries; next && entry < entries + COUNT_OF(entries);
         entry++) {
        if (strcmp(entry->name, name) != 0)
            continue;
        while (entry->alias)
            entry--;
        bool wanted = observer->possible || entry->launches || entry == entries;
        return wanted && entry->hook ? entry->hook : next;
    }
    return next;
}

/* Where both names of a command resolve, the extension's is used, as the checker does. */
static void load_commands(struct observer *observer, PFN_vkGetDeviceProcAddr lookup)
{
    observer->next.GetDeviceProcAddr = lookup;
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        const char *name = entries[i].name;
        PFN_vkVoidFunction found = lookup(observer->handle, name), earlier;
        char *slot = (char *)&observer->next + entries[i].slot, last = name[strlen(name) - 1];
        memcpy(&earlier, slot, sizeof(earlier));
        if (found && (!earlier || (last >= 'A' && last <= 'Z')))
            memcpy(slot, &found, sizeof(found));
    }
}

static bool read_families(struct observer *observer, const struct observer_site *site,
                          const VkDeviceCreateInfo *info)
{
    VkQueueFamilyProperties families[FAMILY_LIMIT];
    uint32_t count = FAMILY_LIMIT, listed = 0;
    site->GetPhysicalDeviceQueueFamilyProperties(site->physical_device, &count, families);
    if (!array_reserve(&observer->families, FAMILY_LIMIT))
        return false;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        uint32_t family = info->pQueueCreateInfos[i].queueFamilyIndex;
        if (family >= count || listed >> family & 1)
            continue;
        listed |= 1u << family;
        observer->families.items[observer->families.count++] = family;
        observer->family_flags[family] = families[family].queueFlags;
    }
    return true;
}

static bool equip(struct observer *observer, const struct observer_site *site,
                  const VkDeviceCreateInfo *info)
{
    VkPhysicalDeviceProperties properties;
    site->GetPhysicalDeviceProperties(site->physical_device, &properties);
    site->GetPhysicalDeviceMemoryProperties(site->physical_device, &observer->memory);
    /* lavapipe ends every loop once a shader has made 65535 turns in all. */
    observer->few_turns = properties.vendorID == VK_VENDOR_ID_MESA;
    observer->push_size = properties.limits.maxPushConstantsSize;
    observer->push_offset = (observer->push_size & ~15u) - (uint32_t)sizeof(struct notes_push);
    observer->generates_commands = has_extension(info, "VK_EXT_device_generated_commands") ||
                                   has_extension(info, "VK_NV_device_generated_commands") ||
                                   has_extension(info, "VK_NV_command_buffer_inheritance");
    observer->knows_pushes =
        !observer->generates_commands && !has_extension(info, "VK_NV_push_constant_bank");

    VkPushConstantRange range = {VK_SHADER_STAGE_ALL, 0, observer->push_size};
    VkPipelineLayoutCreateInfo layout = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                         .pushConstantRangeCount = 1,
                                         .pPushConstantRanges = &range};
    VkPipelineLayout created;
    if (!observer->next.GetBufferDeviceAddress || !read_families(observer, site, info) ||
        observer->next.CreatePipelineLayout(observer->handle, &layout, NULL, &created) !=
            VK_SUCCESS)
        return false;
    observer->layout = created;
    return sink_create(observer);
}

static void observer_destroy(struct observer *observer)
{
    backlog_destroy(observer->backlog);
    judge_destroy(observer->judge);
    twins_finish(observer);
    shader_objects_finish(observer);
    registry_finish(&observer->registry);
    registry_finish(&observer->ingredients);
    tickets_finish(observer);
    mapped_finish(observer);
    if (observer->layout)
        observer->next.DestroyPipelineLayout(observer->handle, observer->layout, NULL);
    array_finish(&observer->families);
    mem_free(observer);
}

struct observer *observer_create(const struct observer_site *site, const struct enabling *enabling,
                                 VkDevice device, PFN_vkGetDeviceProcAddr next,
                                 struct context *context)
{
    struct observer *observer = mem_alloc(sizeof(*observer));
    if (!observer)
        return NULL;
    observer->handle = device;
    observer->context = context;
    observer->stages = enabling->stages;
    observer->wide = enabling->wide;
    observer->one_real_queue = site->one_real_queue;
    load_commands(observer, next);
    observer->possible = enabling->possible && equip(observer, site, enabling->info);
    observer->obstacle = enabling->possible ? UNOBSERVED_NO_ROOM : enabling->obstacle;
    observer->backlog = backlog_create(observer);
    observer->judge = judge_create(observer);
    if (observer->backlog && observer->judge && directory_add(&observers, device, observer))
        return observer;
    observer_destroy(observer);
    return NULL;
}

VKAPI_ATTR void VKAPI_CALL observed_DestroyDevice(VkDevice device,
                                                  const VkAllocationCallbacks *pAllocator)
{
    struct observer *observer = observer_of(device);
    PFN_vkDestroyDevice destroy = observer->next.DestroyDevice;
    directory_remove(&observers, device);
    observer_destroy(observer);
    destroy(device, pAllocator);
}

void observer_count(const struct observer *observer, struct device_totals *totals)
{
    totals->observing = true;
    totals->observed = observer->observed;
    memcpy(totals->unobserved, observer->unobserved, sizeof(totals->unobserved));
}
