/* The observer's state for one device. Private to this folder. */
#pragma once

#include "base/list.h"
#include "observe/observer.h"
#include "rewrite/notes.h"

#define ALIAS(name, other)
#define LAUNCH(name, launch, parameters, arguments) HOOK(name)
#define CALL(name)
#define HOOK(name) __typeof__(*(PFN_vk##name)0) observed_##name;
#include "observe/commands.def"
#undef HOOK
#undef CALL

struct observer_dispatch {
#define HOOK(name) PFN_vk##name name;
#define CALL(name) HOOK(name)
#include "observe/commands.def"
#undef HOOK
#undef CALL
    PFN_vkGetDeviceProcAddr GetDeviceProcAddr;
};
#undef LAUNCH
#undef ALIAS

/* Under descriptor heaps, every device has this much push data. */
enum {
    PUSH_DATA_SIZE = 256,
    PUSH_DATA_OFFSET = PUSH_DATA_SIZE - sizeof(struct notes_push),
};

/* The observer's own registry, which it needs even after the checker has stopped. */
enum observed_kind {
    OBSERVED_PIPELINE,
    OBSERVED_SHADER,
    OBSERVED_COMMANDS,
    OBSERVED_POOL,
};

struct observer {
    struct observer_dispatch next;
    VkDevice handle;
    struct context *context;
    bool possible;
    enum unobserved obstacle;
    VkShaderStageFlags stages;
    bool one_real_queue;
    bool few_turns, wide;    /* see struct rewrite_request */
    bool knows_pushes;       /* likewise */
    bool generates_commands; /* or may otherwise run shaders that the observer did not see bound */
    /* Every layout has the one range 0..push_size, so that all are compatible with this one. */
    VkPipelineLayout layout;
    uint32_t push_size, push_offset;
    VkPhysicalDeviceMemoryProperties memory;
    ARRAY(uint32_t) families; /* that have queues */
    VkQueueFlags family_flags[FAMILY_LIMIT];
    struct page *sink; /* takes the notes that nobody will read */
    _Atomic uint32_t library_numbers;
    _Atomic uint64_t recordings;
    _Atomic uint32_t crowded_size; /* of a table in which too many notes met; twice that */

    /* Changes to it need the device's lock, which replay holds while it reads. */
    struct registry registry;

    /* See observe/ingredients.h. The lock is held across calls down, and no other is taken in it.
     */
    struct registry ingredients;
    struct mutex ingredients_lock;

    /* Guards what follows, and is held across calls down. Never taken under the device's lock. */
    struct mutex lock;
    uint64_t submits;
    ARRAY(struct mapped *) slabs;
    struct page *spare_pages;
    struct list spare_tables;
    size_t table_count, table_bytes;
    struct list busy_tickets, spare_tickets;
    VkCommandPool pools[FAMILY_LIMIT];

    /* Under the device's lock. */
    struct backlog *backlog;
    struct judge *judge;
    uint64_t observed, unobserved[UNOBSERVED_REASONS];
};

/* From a VkDevice, VkQueue or VkCommandBuffer. */
struct observer *observer_of(const void *dispatchable);

/* Destroys the object that has this handle, if there is one. Takes the device's lock. */
void observer_forget(struct observer *observer, enum observed_kind kind, uint64_t handle);
