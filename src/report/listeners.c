#include "report/listeners.h"

#include <string.h>

#include "base/hash.h"

static const struct {
    VkDebugUtilsMessageSeverityFlagBitsEXT severity;
    VkDebugUtilsMessageTypeFlagsEXT type;
    VkDebugReportFlagsEXT report_flag;
} kinds[] = {
    [SEVERITY_ERROR] = {VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                        VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
                        VK_DEBUG_REPORT_ERROR_BIT_EXT},
    [SEVERITY_WARNING] = {VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
                          VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
                          VK_DEBUG_REPORT_WARNING_BIT_EXT},
    [SEVERITY_ADVICE] = {VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
                         VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
                         VK_DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT},
    [SEVERITY_INFO] = {VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT,
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
                       VK_DEBUG_REPORT_INFORMATION_BIT_EXT},
};

struct listener listener_for_messenger(uint64_t handle,
                                       const VkDebugUtilsMessengerCreateInfoEXT *info)
{
    struct listener listener = {
        .handle = handle, .messenger = info->pfnUserCallback, .user_data = info->pUserData};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if ((info->messageSeverity & kinds[i].severity) && (info->messageType & kinds[i].type))
            listener.severities |= 1u << i;
    return listener;
}

struct listener listener_for_callback(uint64_t handle,
                                      const VkDebugReportCallbackCreateInfoEXT *info)
{
    struct listener listener = {
        .handle = handle, .callback = info->pfnCallback, .user_data = info->pUserData};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (info->flags & kinds[i].report_flag)
            listener.severities |= 1u << i;
    return listener;
}

bool listener_from_chain(const VkBaseInStructure *node, struct listener *listener)
{
    if (node->sType == VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT)
        *listener = listener_for_messenger(0, (const void *)node);
    else if (node->sType == VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT)
        *listener = listener_for_callback(0, (const void *)node);
    else
        return false;
    return listener->messenger || listener->callback;
}

/* The caller frees the result. With no memory for them, the message goes without labels. */
static VkDebugUtilsLabelEXT *convert_labels(const struct labels *labels, uint32_t *count)
{
    size_t wanted = labels->names.count;
    VkDebugUtilsLabelEXT *converted = wanted ? mem_alloc_array(wanted, sizeof(*converted)) : NULL;
    *count = converted ? (uint32_t)wanted : 0;
    for (size_t i = 0; converted && i < wanted; i++)
        converted[i] = (VkDebugUtilsLabelEXT){.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                              .pLabelName = labels->names.items[i]};
    return converted;
}

static bool call_messenger(const struct listener *listener, const struct finding *finding,
                           const char *text)
{
    VkDebugUtilsObjectNameInfoEXT objects[FINDING_OBJECTS];
    for (uint32_t i = 0; i < finding->object_count; i++)
        objects[i] = (VkDebugUtilsObjectNameInfoEXT){
            .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
            .objectType = finding->objects[i].type,
            .objectHandle = finding->objects[i].handle,
            .pObjectName = finding->objects[i].name,
        };

    const struct message_info *info = &message_catalogue[finding->message];
    VkDebugUtilsMessengerCallbackDataEXT data = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = info->id,
        .messageIdNumber = hash_message_id(info->id),
        .pMessage = text,
        .objectCount = finding->object_count,
        .pObjects = finding->object_count ? objects : NULL,
    };
    VkDebugUtilsLabelEXT *queue_labels = NULL, *command_labels = NULL;
    if (finding->step_count) {
        const struct step *last = &finding->steps[finding->step_count - 1];
        queue_labels = convert_labels(&last->queue_labels, &data.queueLabelCount);
        command_labels = convert_labels(&last->command_labels, &data.cmdBufLabelCount);
    }
    data.pQueueLabels = queue_labels;
    data.pCmdBufLabels = command_labels;

    VkBool32 answer = listener->messenger(kinds[info->severity].severity,
                                          kinds[info->severity].type, &data, listener->user_data);
    mem_free(queue_labels);
    mem_free(command_labels);
    return answer != VK_FALSE;
}

static VkDebugReportObjectTypeEXT report_object_type(VkObjectType type)
{
    /* The two enumerations agree on the objects of Vulkan 1.0. */
    if (type <= VK_OBJECT_TYPE_COMMAND_POOL)
        return (VkDebugReportObjectTypeEXT)type;
    if (type == VK_OBJECT_TYPE_SWAPCHAIN_KHR)
        return VK_DEBUG_REPORT_OBJECT_TYPE_SWAPCHAIN_KHR_EXT;
    if (type == VK_OBJECT_TYPE_ACCELERATION_STRUCTURE_KHR)
        return VK_DEBUG_REPORT_OBJECT_TYPE_ACCELERATION_STRUCTURE_KHR_EXT;
    return VK_DEBUG_REPORT_OBJECT_TYPE_UNKNOWN_EXT;
}

/* The arguments are those that programs know from the Khronos layer. */
static bool call_callback(const struct listener *listener, const struct finding *finding,
                          const char *text)
{
    const struct message_info *info = &message_catalogue[finding->message];
    const struct finding_object *object = &finding->objects[0]; /* zero if there is none */
    return listener->callback(kinds[info->severity].report_flag, report_object_type(object->type),
                              object->handle, (uint32_t)hash_message_id(info->id), 0, "Validation",
                              text, listener->user_data) != VK_FALSE;
}

bool listener_call(const struct listener *listener, const struct finding *finding, const char *text)
{
    if (!(listener->severities & 1u << message_catalogue[finding->message].severity))
        return false;
    return (listener->messenger ? call_messenger : call_callback)(listener, finding, text);
}

static bool is_awake(const struct listeners *listeners, const struct listener *listener)
{
    return listener->handle || !listeners->chained_asleep;
}

static void publish_and_unlock(struct listeners *listeners)
{
    uint32_t severities = 0;
    bool any = false;
    for (size_t i = 0; i < listeners->all.count; i++) {
        if (is_awake(listeners, &listeners->all.items[i])) {
            severities |= listeners->all.items[i].severities;
            any = true;
        }
    }
    listeners->severities = severities;
    listeners->any = any;
    mutex_unlock(&listeners->lock);
}

void listeners_add(struct listeners *listeners, struct listener listener)
{
    if (!listener.messenger && !listener.callback)
        return;
    mutex_lock(&listeners->lock);
    listener.serial = ++listeners->last_serial;
    struct listener *added = array_push(&listeners->all);
    if (added)
        *added = listener;
    publish_and_unlock(listeners);
}

void listeners_remove(struct listeners *listeners, uint64_t handle, bool is_messenger)
{
    mutex_lock(&listeners->lock);
    for (size_t i = 0; handle && i < listeners->all.count; i++) {
        struct listener *listener = &listeners->all.items[i];
        if (listener->handle == handle && (listener->messenger != NULL) == is_messenger) {
            memmove(listener, listener + 1, (--listeners->all.count - i) * sizeof(*listener));
            break;
        }
    }
    publish_and_unlock(listeners);
}

void listeners_wake_chained(struct listeners *listeners, bool awake)
{
    mutex_lock(&listeners->lock);
    listeners->chained_asleep = !awake;
    publish_and_unlock(listeners);
}

/* Going by serial, and by copy, lets the set change between two calls. */
static bool advance(struct listeners *listeners, struct listener *current)
{
    bool found = false;
    mutex_lock(&listeners->lock);
    for (size_t i = 0; !found && i < listeners->all.count; i++) {
        const struct listener *listener = &listeners->all.items[i];
        found = listener->serial > current->serial && is_awake(listeners, listener);
        if (found)
            *current = *listener;
    }
    mutex_unlock(&listeners->lock);
    return found;
}

bool listeners_call(struct listeners *listeners, const struct finding *finding, const char *text)
{
    bool vetoed = false;
    for (struct listener listener = {0}; advance(listeners, &listener);)
        vetoed |= listener_call(&listener, finding, text);
    return vetoed;
}

void listeners_finish(struct listeners *listeners)
{
    array_finish(&listeners->all);
}
