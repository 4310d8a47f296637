/* The messages that an app has received. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/internal.h"

struct batch {
    struct app_message *items;
    size_t count;
};

struct inbox {
    pthread_mutex_t lock;
    struct batch fresh, taken;
};

static char *copy(const char *string)
{
    return string ? memcpy(allocate(strlen(string) + 1), string, strlen(string)) : NULL;
}

static uint32_t copy_labels(char **names, const VkDebugUtilsLabelEXT *labels, uint32_t count)
{
    for (uint32_t i = 0; i < MIN(count, MESSAGE_PARTS); i++)
        names[i] = copy(labels[i].pLabelName);
    return MIN(count, MESSAGE_PARTS);
}

static bool matters(const char *id, VkDebugUtilsMessageSeverityFlagBitsEXT severity)
{
    if (!id || !strcmp(id, "Loader Message"))
        return false;
    return severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT || !strncmp(id, "HANDOFF-", 8);
}

static VKAPI_ATTR VkBool32 VKAPI_CALL receive(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                              VkDebugUtilsMessageTypeFlagsEXT type,
                                              const VkDebugUtilsMessengerCallbackDataEXT *data,
                                              void *user)
{
    struct app *app = user;
    if (!matters(data->pMessageIdName, severity))
        return VK_FALSE;

    struct app_message message = {
        .id = copy(data->pMessageIdName),
        .text = copy(data->pMessage),
        .number = data->messageIdNumber,
        .severity = severity,
        .type = type,
        .object_count = MIN(data->objectCount, MESSAGE_PARTS),
    };
    for (uint32_t i = 0; i < message.object_count; i++) {
        message.objects[i].type = data->pObjects[i].objectType;
        message.objects[i].handle = data->pObjects[i].objectHandle;
        message.objects[i].name = copy(data->pObjects[i].pObjectName);
    }
    message.queue_label_count =
        copy_labels(message.queue_labels, data->pQueueLabels, data->queueLabelCount);
    message.command_label_count =
        copy_labels(message.command_labels, data->pCmdBufLabels, data->cmdBufLabelCount);

    struct batch *fresh = &app->inbox->fresh;
    pthread_mutex_lock(&app->inbox->lock);
    fresh->items = grow(fresh->items, fresh->count, sizeof(message));
    fresh->items[fresh->count++] = message;
    pthread_mutex_unlock(&app->inbox->lock);
    return app->verdict;
}

VkDebugUtilsMessengerCreateInfoEXT inbox_messenger(struct app *app)
{
    return (VkDebugUtilsMessengerCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           (app->options.info ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT : 0),
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = receive,
        .pUserData = app,
    };
}

static void batch_finish(struct batch *batch)
{
    for (struct app_message *m = batch->items; batch->count; batch->count--, m++) {
        free(m->id);
        free(m->text);
        for (size_t i = 0; i < MESSAGE_PARTS; i++) {
            free(m->objects[i].name);
            free(m->queue_labels[i]);
            free(m->command_labels[i]);
        }
    }
    free(batch->items);
}

static size_t batch_print(const struct batch *batch)
{
    for (size_t i = 0; i < batch->count; i++)
        fprintf(stderr, "received [%s]\n%s\n", batch->items[i].id, batch->items[i].text);
    return batch->count;
}

struct inbox *inbox_create(void)
{
    struct inbox *inbox = allocate(sizeof(*inbox));
    pthread_mutex_init(&inbox->lock, NULL);
    return inbox;
}

void inbox_destroy(struct inbox *inbox)
{
    batch_finish(&inbox->fresh);
    batch_finish(&inbox->taken);
    free(inbox);
}

size_t inbox_print(const struct inbox *inbox)
{
    return batch_print(&inbox->fresh);
}

size_t take_messages(struct app *app, const struct app_message **messages)
{
    struct inbox *inbox = app->inbox;
    batch_finish(&inbox->taken);
    pthread_mutex_lock(&inbox->lock);
    inbox->taken = inbox->fresh;
    inbox->fresh = (struct batch){0};
    pthread_mutex_unlock(&inbox->lock);
    if (messages)
        *messages = inbox->taken.items;
    return inbox->taken.count;
}

const struct app_message *expect_messages_at(const char *file, int line, struct app *app, ...)
{
    const struct app_message *messages;
    size_t count = take_messages(app, &messages), wanted = 0;
    bool same = true;
    va_list ids;
    va_start(ids, app);
    for (const char *id; (id = va_arg(ids, const char *)); wanted++) {
        if (wanted < count && !strcmp(id, messages[wanted].id))
            continue;
        fprintf(stderr, "message %zu should be [%s]\n", wanted + 1, id);
        same = false;
    }
    va_end(ids);
    if (!same || wanted != count) {
        fprintf(stderr, "expected %zu messages and received %zu\n", wanted, count);
        batch_print(&app->inbox->taken);
        _fail(file, line);
    }
    return messages;
}

void assert_says_at(const char *file, int line, const struct app_message *message,
                    const char *words)
{
    if (strstr(message->text, words))
        return;
    fprintf(stderr, "\"%s\" is not in:\n%s\n", words, message->text);
    _fail(file, line);
}
