#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <vulkan/vk_icd.h>

#include "base/macros.h"
#include "driver/driver.h"

/* Few commands look at all of their parameters. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

/* Whatever a handle stands for; the handle is its address. One cache line, so that threads which
 * record different command buffers share none. */
struct node {
    _Alignas(64) VK_LOADER_DATA loader;
    uint32_t parent, first_child, previous, next; /* indices; zero is none */
    uint64_t size; /* bytes, also of code; a swapchain's images; the pipeline last bound */
    VkDeviceAddress address; /* or where and how a command buffer last pushed */
    void *bytes;             /* mapped memory */
    _Atomic uint64_t value; /* a counter, the barrier calls, the images acquired, a queue's place */
};

/* The node dies with `parent`, which may be NULL. */
struct node *node_create(const void *parent);
/* One that has neither parent nor children, so that threads need not share anything for it. */
struct node *node_create_loose(void);
/* For a handle that never was one, a spare node. */
struct node *node_of(const void *handle);
void node_destroy(const void *handle);
void node_destroy_children(const void *handle);
/* Stores up to `limit` of the children, the newest first, and returns how many it stored. */
uint32_t node_children(const void *handle, void **children, uint32_t limit);

/* True, with `result` set, if a test has chosen what this call returns. */
bool take_result(const char *command, VkResult *result);
bool take_count(uint64_t *value);
uint32_t optimal_transfers(uint32_t family);
bool protected_no_fault(void);

/* Starts a function that has its command's name, less "vk" and any suffix. */
#define RETURN_IF_CHOSEN()                                                                         \
    do {                                                                                           \
        VkResult chosen;                                                                           \
        if (take_result(__func__, &chosen))                                                        \
            return chosen;                                                                         \
    } while (0)

/* Whether `name` is `bare` with "vk" before it and perhaps KHR or EXT after it. */
bool command_is(const char *name, const char *bare);
/* Vulkan's two-call idiom. */
VkResult enumerate(const void *items, size_t item_count, size_t item_size, uint32_t *count,
                   void *out);

#define output_each(node, first)                                                                   \
    for (VkBaseOutStructure *node = (VkBaseOutStructure *)(first); node; node = node->pNext)

/* Tables of commands end with a null name. */
struct entry {
    const char *name;
    PFN_vkVoidFunction function;
};

/* clang-format off */
#define ENTRY(name) {#name, (PFN_vkVoidFunction)name}
#define ENTRY_AS(name, function) {#name, (PFN_vkVoidFunction)function}
/* clang-format on */

extern const struct entry physical_entries[], capability_entries[], surface_entries[];
extern const struct entry object_entries[], memory_entries[], queue_entries[], swapchain_entries[];

void fill_extension_limits(void *out, VkStructureType type);
VkResult create_any(VkDevice device, const void *info, const VkAllocationCallbacks *allocator,
                    void **handle);
void destroy_any(VkDevice device, void *handle, const VkAllocationCallbacks *allocator);
VkResult do_nothing(void);
