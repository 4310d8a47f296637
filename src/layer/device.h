/* The layer's state for one VkDevice. */
#pragma once

#include "layer/dispatch.h"
#include "objects/context.h"
#include "rules/rules.h"

struct device {
    struct device_dispatch next;
    struct rules rules;
    struct context context;
    VkDevice handle;
    char name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE];
    uint32_t number;
    void *storage; /* what to free; the structure is aligned within it */

    /* Under the lock. */
    struct findings findings;                                /* gathered since device_enter() */
    uint64_t noted_families, noted_submits, noted_transfers; /* what the reporter has been told */
};

VKAPI_ATTR VkResult VKAPI_CALL hook_CreateDevice(VkPhysicalDevice physicalDevice,
                                                 const VkDeviceCreateInfo *pCreateInfo,
                                                 const VkAllocationCallbacks *pAllocator,
                                                 VkDevice *pDevice);
/* The process is exiting: tells the reporters what the devices still alive have checked. */
void devices_conclude(void);

/* From a VkDevice, VkQueue or VkCommandBuffer. */
struct device *device_of(const void *dispatchable);

/* Takes the device's lock. False, with no lock taken, once the layer has stopped checking. */
bool device_enter(struct device *device);
/* The same, for a command that may have findings of its own. */
bool device_enter_for(struct device *device, enum command command);
/* Drops the lock, then delivers what was found under it. */
void device_leave(struct device *device);
