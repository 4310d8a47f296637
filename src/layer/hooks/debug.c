/* Messengers, object names and labels. The loader may call the device commands here even when
 * their extension is off, and the next layer then has none. */
#include "layer/hooks/hooks.h"
#include "layer/instance.h"
#include "objects/sync_objects.h"
#include "order/schedule.h"
#include "track/upkeep.h"

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateDebugUtilsMessengerEXT(
    VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkDebugUtilsMessengerEXT *pMessenger)
{
    const struct instance *state = instance_of(instance);
    VkResult result =
        state->next.CreateDebugUtilsMessengerEXT(instance, pCreateInfo, pAllocator, pMessenger);
    if (result == VK_SUCCESS)
        reporter_add_messenger(state->reporter, *pMessenger, pCreateInfo);
    return result;
}

VKAPI_ATTR void VKAPI_CALL
hook_DestroyDebugUtilsMessengerEXT(VkInstance instance, VkDebugUtilsMessengerEXT messenger,
                                   const VkAllocationCallbacks *pAllocator)
{
    const struct instance *state = instance_of(instance);
    reporter_remove_messenger(state->reporter, messenger);
    state->next.DestroyDebugUtilsMessengerEXT(instance, messenger, pAllocator);
}

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateDebugReportCallbackEXT(
    VkInstance instance, const VkDebugReportCallbackCreateInfoEXT *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkDebugReportCallbackEXT *pCallback)
{
    const struct instance *state = instance_of(instance);
    VkResult result =
        state->next.CreateDebugReportCallbackEXT(instance, pCreateInfo, pAllocator, pCallback);
    if (result == VK_SUCCESS)
        reporter_add_callback(state->reporter, *pCallback, pCreateInfo);
    return result;
}

VKAPI_ATTR void VKAPI_CALL hook_DestroyDebugReportCallbackEXT(
    VkInstance instance, VkDebugReportCallbackEXT callback, const VkAllocationCallbacks *pAllocator)
{
    const struct instance *state = instance_of(instance);
    reporter_remove_callback(state->reporter, callback);
    state->next.DestroyDebugReportCallbackEXT(instance, callback, pAllocator);
}

/* Only the kinds of object that messages mention keep a name. */
static void set_name(struct device *d, VkObjectType type, uint64_t handle, const char *name)
{
    static const struct {
        VkObjectType type;
        enum object_kind kind;
    } named[] = {
        {VK_OBJECT_TYPE_BUFFER, KIND_BUFFER},
        {VK_OBJECT_TYPE_IMAGE, KIND_IMAGE},
        {VK_OBJECT_TYPE_QUEUE, KIND_QUEUE},
        {VK_OBJECT_TYPE_SEMAPHORE, KIND_SEMAPHORE},
        {VK_OBJECT_TYPE_COMMAND_BUFFER, KIND_COMMAND_BUFFER},
    };
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        struct bay *bay;
        if (named[i].type != type || !device_enter_bay(d, &bay))
            continue;
        struct object *object = context_object(&d->context, named[i].kind, handle);
        if (object) {
            mem_free(object->name);
            object->name = name && *name ? mem_copy_string(name) : NULL;
        }
        device_leave_bay(d, bay);
    }
}

VKAPI_ATTR VkResult VKAPI_CALL
hook_SetDebugUtilsObjectNameEXT(VkDevice device, const VkDebugUtilsObjectNameInfoEXT *pNameInfo)
{
    struct device *d = device_of(device);
    set_name(d, pNameInfo->objectType, pNameInfo->objectHandle, pNameInfo->pObjectName);
    return d->next.SetDebugUtilsObjectNameEXT
               ? d->next.SetDebugUtilsObjectNameEXT(device, pNameInfo)
               : VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL
hook_DebugMarkerSetObjectNameEXT(VkDevice device, const VkDebugMarkerObjectNameInfoEXT *pNameInfo)
{
    struct device *d = device_of(device);
    /* The two enumerations agree on the core types. */
    set_name(d, (VkObjectType)pNameInfo->objectType, pNameInfo->object, pNameInfo->pObjectName);
    return d->next.DebugMarkerSetObjectNameEXT(device, pNameInfo);
}

/* `label` is NULL to end one. */
static void label_queue(struct device *d, VkQueue handle, const VkDebugUtilsLabelEXT *label)
{
    if (!device_enter(d))
        return;
    struct tracker *tracker = &d->context.tracker;
    struct queue *queue = queue_find(&d->context, handle);
    if (schedule_enlist(&tracker->order, queue)) {
        tracker_collect_places(tracker);
        if (label)
            places_push_label(&tracker->order.places, &queue->labels,
                              label->pLabelName ? label->pLabelName : "");
        else
            places_pop_label(&tracker->order.places, &queue->labels);
    }
    device_leave(d);
}

VKAPI_ATTR void VKAPI_CALL hook_QueueBeginDebugUtilsLabelEXT(VkQueue queue,
                                                             const VkDebugUtilsLabelEXT *pLabelInfo)
{
    struct device *d = device_of(queue);
    label_queue(d, queue, pLabelInfo);
    if (d->next.QueueBeginDebugUtilsLabelEXT)
        d->next.QueueBeginDebugUtilsLabelEXT(queue, pLabelInfo);
}

VKAPI_ATTR void VKAPI_CALL hook_QueueEndDebugUtilsLabelEXT(VkQueue queue)
{
    struct device *d = device_of(queue);
    label_queue(d, queue, NULL);
    if (d->next.QueueEndDebugUtilsLabelEXT)
        d->next.QueueEndDebugUtilsLabelEXT(queue);
}

VKAPI_ATTR void VKAPI_CALL hook_CmdBeginDebugUtilsLabelEXT(VkCommandBuffer commandBuffer,
                                                           const VkDebugUtilsLabelEXT *pLabelInfo)
{
    struct recording r = recording_of(commandBuffer, CMD_CmdBeginDebugUtilsLabelEXT);
    if (r.cb)
        record_label_begin(r.cb, pLabelInfo->pLabelName);
    if (r.next->CmdBeginDebugUtilsLabelEXT)
        r.next->CmdBeginDebugUtilsLabelEXT(commandBuffer, pLabelInfo);
}

VKAPI_ATTR void VKAPI_CALL hook_CmdEndDebugUtilsLabelEXT(VkCommandBuffer commandBuffer)
{
    struct recording r = recording_of(commandBuffer, CMD_CmdEndDebugUtilsLabelEXT);
    if (r.cb)
        record_label_end(r.cb);
    if (r.next->CmdEndDebugUtilsLabelEXT)
        r.next->CmdEndDebugUtilsLabelEXT(commandBuffer);
}

VKAPI_ATTR void VKAPI_CALL hook_CmdDebugMarkerBeginEXT(
    VkCommandBuffer commandBuffer, const VkDebugMarkerMarkerInfoEXT *pMarkerInfo)
{
    struct recording r = recording_of(commandBuffer, CMD_CmdDebugMarkerBeginEXT);
    if (r.cb)
        record_label_begin(r.cb, pMarkerInfo->pMarkerName);
    r.next->CmdDebugMarkerBeginEXT(commandBuffer, pMarkerInfo);
}

VKAPI_ATTR void VKAPI_CALL hook_CmdDebugMarkerEndEXT(VkCommandBuffer commandBuffer)
{
    struct recording r = recording_of(commandBuffer, CMD_CmdDebugMarkerEndEXT);
    if (r.cb)
        record_label_end(r.cb);
    r.next->CmdDebugMarkerEndEXT(commandBuffer);
}
