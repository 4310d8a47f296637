#pragma once

#include "support/app.h"

#define OR(value, fallback) ((value) ? (value) : (fallback))

/* Zeroed memory; aborts when there is none. */
void *allocate(size_t size);
/* Makes room for one more item after `count`, and returns the array. */
void *grow(void *items, size_t count, size_t item_size);

struct inbox *inbox_create(void);
void inbox_destroy(struct inbox *inbox);
/* Prints the messages that no assertion has taken, and returns their number. */
size_t inbox_print(const struct inbox *inbox);
VkDebugUtilsMessengerCreateInfoEXT inbox_messenger(struct app *app);

/* Creates app->device with its queues and pools. */
void open_device(struct app *app);
bool has_synchronization2(const struct app *app);
bool has_addresses(const struct app *app);

struct belongings {
    struct app *next_open;
    VkDebugUtilsMessengerEXT messenger;
    VkSurfaceKHR surface;
    struct owned {
        VkObjectType type;
        uint64_t handle;
    } * objects;
    struct begun {
        VkCommandBuffer handle;
        uint32_t family;
        bool recording;
    } * commands;
    size_t object_count, command_count;
};

void destroy_owned(struct app *app);
