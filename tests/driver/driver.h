/* A Vulkan 1.4 driver whose commands do nothing, for tests and the benchmark.
 *
 * Work is finished as soon as it is submitted: waits succeed, fences and events are set, queries
 * are available, and a timeline's counter is the highest value submitted or signalled. The handle
 * destroyed last is the next one created, buffers and their views being counted apart and by
 * thread. A buffer's device address is its memory's plus the offset, so aliases overlap. Null and
 * destroyed handles are harmless. Every function is thread-safe.
 *
 * The loader opens this library as a driver; a test also links it, to call the controls below. */
#pragma once

#include <stdbool.h>

#include "base/os/native.h"
#include "compat/vulkan.h"

enum driver_family {
    GRAPHICS, /* with compute, transfer and sparse binding */
    COMPUTE,  /* with transfer */
    TRANSFER,
    SPARSE,
    DECODE, /* with transfer */
    ENCODE, /* with transfer */
    DRIVER_FAMILIES
};

enum {
    DRIVER_QUEUES = 4, /* in each family; all of them can present */
    DRIVER_DEVICE_MEMORY = 0,
    DRIVER_HOST_MEMORY = 1, /* memory type indices */
};

/* An extension that no registry has. */
#define DRIVER_FUTURE_EXTENSION "VK_EXT_handoff_test_future"

#define DRIVER_EXPORT EXPORT

/* The next call of `command` returns `result` and does nothing else. The name is static, such as
 * "vkWaitForFences"; its KHR or EXT suffix does not matter. Up to eight can be waiting. */
DRIVER_EXPORT void driver_return_next(const char *command, VkResult result);
/* The next vkGetSemaphoreCounterValue gives `value`. */
DRIVER_EXPORT void driver_count_next(uint64_t value);
/* maintenance9's optimalImageTransferToQueueFamilies of `family`, which starts as zero. Set it
 * before the device is created. */
DRIVER_EXPORT void driver_set_optimal_transfers(uint32_t family, uint32_t to_families);
/* The property protectedNoFault, which starts as false. */
DRIVER_EXPORT void driver_set_protected_no_fault(bool value);
/* Undoes all of the above. */
DRIVER_EXPORT void driver_reset(void);

/* How many barrier and event commands have reached this command buffer since its allocation. */
DRIVER_EXPORT uint64_t driver_barrier_calls(VkCommandBuffer commands);
/* The bytes of code in a shader object, or in the first stage of a compute or ray pipeline. */
DRIVER_EXPORT uint64_t driver_code_size(uint64_t handle);
DRIVER_EXPORT uint64_t driver_name_length(uint64_t shader);
/* Or shader object. */
DRIVER_EXPORT uint64_t driver_last_pipeline(VkCommandBuffer commands);

struct driver_push {
    uint32_t offset;
    bool data; /* for descriptor heaps, and not push constants */
};

DRIVER_EXPORT struct driver_push driver_last_push(VkCommandBuffer commands);
