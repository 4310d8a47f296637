#include "layer/device.h"

#include <string.h>

#include <vulkan/vk_layer.h>

#include "compat/directory.h"
#include "emulate/emulator.h"
#include "explain/explainer.h"
#include "layer/hooks/hooks.h"
#include "layer/instance.h"
#include "objects/coverage.h"
#include "observe/observer.h"
#include "order/schedule.h"
#include "record/replay.h"
#include "track/sweeps.h"
#include "track/upkeep.h"

static struct directory devices;
static struct device spare;
static atomic_flag spare_taken = ATOMIC_FLAG_INIT;
static atomic_uint devices_created;

struct device *device_of(const void *dispatchable)
{
    return directory_find(&devices, dispatchable);
}

static void note_totals(struct device *device)
{
    const struct tracker *tracker = &device->context.tracker;
    device->noted_families = tracker->order.families_used;
    device->noted_submits = tracker->order.submits;
    device->noted_transfers = tracker->transfers;
    struct device_totals totals = {
        .device = device->number,
        .name = device->name,
        .family_count = device->context.profile.family_count,
        .families_used = tracker->order.families_used,
        .submits = tracker->order.submits,
        .transfers = tracker->transfers,
        .shared = tracker->shared,
        .undecided = tracker->undecided,
    };
    if (device->context.observer)
        observer_count(device->context.observer, &totals);
    reporter_note_totals(device->context.reporter, &totals);
}

static void lock(struct device *device, const char *command)
{
    context_lock(&device->context);
    device->findings.command = command;
}

bool device_enter_for(struct device *device, enum command command)
{
    if (UNLIKELY(mem_exhausted())) {
        reporter_check_memory(device->context.reporter);
        return false;
    }
    lock(device, command_names[command]);
    /* Whatever the caller is about to change, batches that have finished saw it as it was. */
    if (UNLIKELY(device->context.observer))
        observer_catch_up(device->context.observer);
    return true;
}

bool device_enter(struct device *device)
{
    return device_enter_for(device, CMD_QueueSubmit);
}

void device_leave(struct device *device)
{
    const struct tracker *tracker = &device->context.tracker;
    if (UNLIKELY(tracker->order.families_used != device->noted_families ||
                 tracker->order.submits > 2 * device->noted_submits ||
                 tracker->transfers > 2 * device->noted_transfers))
        note_totals(device);
    struct findings findings = device->findings;
    device->findings.first = device->findings.last = NULL;
    mutex_unlock(&device->context.lock);
    if (UNLIKELY(findings.first || mem_exhausted()))
        findings_deliver(&findings);
}

static struct device *device_allocate(void)
{
    char *storage = mem_alloc(sizeof(struct device) + _Alignof(struct device));
    if (!storage)
        return atomic_flag_test_and_set(&spare_taken) ? NULL : memset(&spare, 0, sizeof(spare));
    struct device *device =
        (struct device *)(storage + -(uintptr_t)storage % _Alignof(struct device));
    device->storage = storage;
    return device;
}

static void device_free(struct device *device)
{
    if (device == &spare)
        atomic_flag_clear(&spare_taken);
    else
        mem_free(device->storage);
}

static void read_families(struct context *context, const struct instance *instance,
                          VkPhysicalDevice physical_device)
{
    struct tracker *tracker = &context->tracker;
    VkQueueFamilyProperties families[FAMILY_LIMIT];
    tracker->family_count = MIN(context->profile.family_count, FAMILY_LIMIT);
    instance->next.GetPhysicalDeviceQueueFamilyProperties(physical_device, &tracker->family_count,
                                                          families);
    for (uint32_t i = 0; i < tracker->family_count; i++)
        tracker->family_flags[i] = families[i].queueFlags;

    PFN_vkGetPhysicalDeviceQueueFamilyProperties2 query =
        instance->api_version >= VK_API_VERSION_1_1
            ? instance->next.GetPhysicalDeviceQueueFamilyProperties2
            : instance->next.GetPhysicalDeviceQueueFamilyProperties2KHR;
    if (!context->profile.maintenance9 || !query)
        return;
    VkQueueFamilyOwnershipTransferPropertiesKHR transfers[FAMILY_LIMIT];
    VkQueueFamilyProperties2 chained[FAMILY_LIMIT];
    for (uint32_t i = 0; i < FAMILY_LIMIT; i++) {
        transfers[i] = (VkQueueFamilyOwnershipTransferPropertiesKHR){
            .sType = VK_STRUCTURE_TYPE_QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR};
        chained[i] = (VkQueueFamilyProperties2){
            .sType = VK_STRUCTURE_TYPE_QUEUE_FAMILY_PROPERTIES_2, .pNext = &transfers[i]};
    }
    query(physical_device, &tracker->family_count, chained);
    for (uint32_t i = 0; i < tracker->family_count; i++)
        tracker->optimal_transfers[i] = transfers[i].optimalImageTransferToQueueFamilies;
}

static bool has_protected_no_fault(const struct device_profile *profile,
                                   const struct instance *instance,
                                   VkPhysicalDevice physical_device)
{
    VkPhysicalDeviceProtectedMemoryProperties protection = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &protection};
    if (profile->api_version >= VK_API_VERSION_1_1 && instance->next.GetPhysicalDeviceProperties2)
        instance->next.GetPhysicalDeviceProperties2(physical_device, &properties);
    return protection.protectedNoFault;
}

static void device_init(struct device *device, const struct instance *instance,
                        VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info)
{
    VkPhysicalDeviceProperties properties;
    uint32_t family_count = 0;
    instance->next.GetPhysicalDeviceProperties(physical_device, &properties);
    instance->next.GetPhysicalDeviceQueueFamilyProperties(physical_device, &family_count, NULL);
    memcpy(device->name, properties.deviceName, sizeof(device->name) - 1);
    device->number = ++devices_created;
    device->findings.reporter = instance->reporter;

    struct context *context = &device->context;
    context->reporter = instance->reporter;
    context->call_stacks = instance->settings.call_stacks;
    if (context->call_stacks)
        traces_init(&context->traces);
    profile_init(&context->profile, MIN(instance->api_version, properties.apiVersion), family_count,
                 instance->extensions.items, instance->extensions.count, info);
    read_families(context, instance, physical_device);
    rules_init(&device->rules, &context->profile, instance->api_version,
               has_protected_no_fault(&context->profile, instance, physical_device));

    struct tracker *tracker = &context->tracker;
    tracker->findings = &device->findings;
    tracker->command_names = command_names;
    tracker->buffers = &context->registry.kinds[KIND_BUFFER].table;
    tracker->images = &context->registry.kinds[KIND_IMAGE].table;
    tracker->semaphores = &context->registry.kinds[KIND_SEMAPHORE].table;
    tracker->order.client = &replay_client;
    tracker->explain = &finding_explainer;
    tracker->repeats =
        !instance->settings.enable_message_limit || !instance->settings.duplicate_message_limit;
    tracker->sweep_splits = SWEEP_SPLITS;
    tracker->advice = instance->settings.advice;
    tracker->always_unseen = coverage_unseen(&context->profile);
}

static struct finding *begin_coverage(struct device *device, const char *cause)
{
    struct finding *finding = finding_begin(&device->findings, MSG_COVERAGE, device->number);
    if (finding) {
        finding->cause = cause;
        finding_add_object(finding, VK_OBJECT_TYPE_DEVICE, POINTER_BITS(device->handle), NULL);
    }
    return finding;
}

static void tell_unseen_features(struct device *device, bool observed)
{
    struct text features = {0};
    struct device_profile profile = device->context.profile;
    profile.buffer_device_address &= !observed;
    coverage_describe(&profile, &features);
    struct finding *finding = features.bytes.count ? begin_coverage(device, "unseen") : NULL;
    if (finding) {
        text_printf(&finding->summary, "the layer cannot see the accesses made through %s.",
                    text_string(&features));
        text_append(&finding->detail,
                    "Faults on the resources that those could write are warnings at most.");
        text_append(&finding->fix, "nothing is wrong with the program.");
    }
    text_finish(&features);
}

static void tell_one_family(struct device *device)
{
    uint64_t used = device->context.tracker.order.families_used;
    struct finding *finding =
        __builtin_popcountll(used) == 1 ? begin_coverage(device, "one-family") : NULL;
    if (!finding)
        return;
    text_printf(&finding->summary, "only family %d was used, so no ownership changed hands.",
                __builtin_ctzll(used));
    text_append(&finding->fix,
                device->context.profile.family_count == 1
                    ? "set emulate_queues=amd to offer the program several families."
                    : "nothing is wrong, unless the program was meant to use several.");
}

static struct observer_site site_of(const struct instance *instance,
                                    VkPhysicalDevice physical_device)
{
    struct observer_site site = {
        .physical_device = physical_device,
        .api_version = instance_driver_version(instance),
        .one_real_queue =
            instance->settings.emulation.family_count || instance->lowered.family_count,
    };
#define LOAD(name)                                                                                 \
    site.name = (PFN_vk##name)instance->next.GetInstanceProcAddr(instance->handle, "vk" #name);
    OBSERVER_QUERIES(LOAD)
#undef LOAD
    return site;
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateDevice(VkPhysicalDevice physicalDevice,
                                                 const VkDeviceCreateInfo *pCreateInfo,
                                                 const VkAllocationCallbacks *pAllocator,
                                                 VkDevice *pDevice)
{
    const struct instance *instance = instance_of(physicalDevice);
    VkLayerDeviceCreateInfo *link =
        find_layer_link(pCreateInfo->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    if (!instance || !link || !link->u.pLayerInfo)
        return VK_ERROR_INITIALIZATION_FAILED;
    PFN_vkGetInstanceProcAddr instance_lookup = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    PFN_vkGetDeviceProcAddr lookup = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    struct device *device = device_allocate();
    if (!device)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    bool observed = instance->settings.observe_shaders;
    struct observer_site site;
    struct enabling enabling = {.info = pCreateInfo};
    if (observed) {
        site = site_of(instance, physicalDevice);
        enabling_init(&enabling, &site, pCreateInfo);
    }
    VkResult result;
    if (instance->settings.emulation.family_count) {
        result = emulator_create_device(instance_lookup, lookup, physicalDevice, enabling.info,
                                        pAllocator, pDevice);
        lookup = emulator_GetDeviceProcAddr;
    } else {
        result = ((PFN_vkCreateDevice)instance_lookup(instance->handle, "vkCreateDevice"))(
            physicalDevice, enabling.info, pAllocator, pDevice);
    }
    struct observer *observer = NULL;
    if (result == VK_SUCCESS && observed)
        observer = observer_create(&site, &enabling, *pDevice, lookup, &device->context);
    enabling_finish(&enabling);
    if (result == VK_SUCCESS) {
        device->handle = *pDevice;
        dispatch_load(&device->next, *pDevice, observer ? observer_GetDeviceProcAddr : lookup);
        if (!directory_add(&devices, *pDevice, device)) {
            device->next.DestroyDevice(*pDevice, pAllocator);
            result = VK_ERROR_OUT_OF_HOST_MEMORY;
        }
    }
    if (result != VK_SUCCESS) {
        device_free(device);
        return result;
    }

    device_init(device, instance, physicalDevice, pCreateInfo);
    lock(device, "vkCreateDevice");
    if (observer)
        observer_intercept(observer);
    note_totals(device);
    tell_unseen_features(device, observer && enabling.possible);
    device_leave(device);
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyDevice(VkDevice handle,
                                              const VkAllocationCallbacks *pAllocator)
{
    if (!handle)
        return;
    struct device *device = device_of(handle);
    struct context *context = &device->context;
    directory_remove(&devices, handle);

    lock(device, command_names[CMD_DestroyDevice]);
    if (!mem_exhausted()) {
        schedule_conclude(&context->tracker.order);
        if (context->observer)
            observer_settle(context->observer, NULL, NULL);
        tracker_conclude(&context->tracker);
    }
    tell_one_family(device);
    note_totals(device);
    registry_finish(&context->registry);
    bays_finish(&context->bays);
    tracker_finish(&context->tracker);
    device_leave(device);

    traces_finish(&context->traces);
    profile_finish(&context->profile);
    command_buffers_trim();
    device->next.DestroyDevice(handle, pAllocator);
    device_free(device);
}

/* At exit another thread may never come out of the lock. A stop can wait, since the command's own
 * patience has a limit. */
static bool lock_to_conclude(struct device *device)
{
    struct context *context = &device->context;
    if (reporters_phase() == PHASE_STOPPING) {
        context_lock(context);
        return true;
    }
    if (!mutex_try_lock(&context->lock))
        return false;
    if (bays_try_to_close(&context->bays))
        return true;
    mutex_unlock(&context->lock);
    return false;
}

/* The program's last work may still be running, and may never finish. */
static void await_notes(struct observer *observer)
{
    const uint64_t millisecond = 1000000, deadline = time_now() + 1000 * millisecond;
    struct condition never = {0};
    struct mutex idle = {0};
    mutex_lock(&idle);
    for (observer_catch_up(observer); observer_is_behind(observer) && time_now() < deadline;
         observer_catch_up(observer))
        condition_wait(&never, &idle, time_now() + millisecond);
    mutex_unlock(&idle);
    observer_settle(observer, NULL, NULL);
}

static void conclude(void *state)
{
    struct device *device = state;
    if (lock_to_conclude(device)) {
        if (device->context.tracker.order.held_count)
            reporter_note_unchecked(device->context.reporter,
                                    "the program ended while submits still waited for a semaphore");
        device->findings.command = "exit";
        if (device->context.observer)
            await_notes(device->context.observer);
        if (!mem_exhausted())
            tracker_conclude(&device->context.tracker);
        findings_write_down(&device->findings);
        note_totals(device);
        mutex_unlock(&device->context.lock);
    }
}

void devices_conclude(void)
{
    directory_visit(&devices, conclude);
}
