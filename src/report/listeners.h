/* The program's debug_utils messengers and debug_report callbacks. Thread-safe, and all zeroes is
 * an empty set. The layer calls them itself: vkSubmitDebugUtilsMessageEXT would lose their answer,
 * and takes a lock of the loader's that a hook may already hold. */
#pragma once

#include "base/thread.h"
#include "report/finding.h"

struct listener {
    uint64_t handle; /* zero if chained to VkInstanceCreateInfo */
    uint64_t serial; /* its place in the order of creation, from 1 */
    /* One of the two is set. */
    PFN_vkDebugUtilsMessengerCallbackEXT messenger;
    PFN_vkDebugReportCallbackEXT callback;
    void *user_data;
    uint32_t severities; /* a bit for each enum severity that it asked for */
};

struct listeners {
    struct mutex lock; /* never held across a callback */
    ARRAY(struct listener) all;
    uint64_t last_serial;
    bool chained_asleep;
    /* Of those that are awake, for reading without the lock. */
    _Atomic uint32_t severities;
    atomic_bool any;
};

struct listener listener_for_messenger(uint64_t handle,
                                       const VkDebugUtilsMessengerCreateInfoEXT *info);
struct listener listener_for_callback(uint64_t handle,
                                      const VkDebugReportCallbackCreateInfoEXT *info);
/* False if `node`, from a pNext chain, describes neither kind. */
bool listener_from_chain(const VkBaseInStructure *node, struct listener *listener);
/* Calls it if it asked for the finding's severity. True if it returned VK_TRUE. */
bool listener_call(const struct listener *listener, const struct finding *finding,
                   const char *text);

void listeners_add(struct listeners *listeners, struct listener listener);
void listeners_remove(struct listeners *listeners, uint64_t handle, bool is_messenger);
/* The chained ones listen only while the instance is being created or destroyed. */
void listeners_wake_chained(struct listeners *listeners, bool awake);
/* Calls each in turn, oldest first. True if any returned VK_TRUE. */
bool listeners_call(struct listeners *listeners, const struct finding *finding, const char *text);
void listeners_finish(struct listeners *listeners);
