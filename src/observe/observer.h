/* Observation of shaders; docs/observation.md gives the design.
 *
 * The observer is a link of the layer chain that lives inside this library, between the checker and
 * the emulator or driver. Without the setting it is not in the chain at all. */
#pragma once

#include "emulate/deep_copy.h"
#include "objects/context.h"
#include "report/totals.h"

/* What lies below the observer, before there is a device. */
struct observer_site {
#define OBSERVER_QUERIES(X)                                                                        \
    X(GetPhysicalDeviceProperties)                                                                 \
    X(GetPhysicalDeviceFeatures)                                                                   \
    X(GetPhysicalDeviceFeatures2)                                                                  \
    X(GetPhysicalDeviceMemoryProperties)                                                           \
    X(GetPhysicalDeviceQueueFamilyProperties)                                                      \
    X(EnumerateDeviceExtensionProperties)
#define MEMBER(name) PFN_vk##name name;
    OBSERVER_QUERIES(MEMBER)
#undef MEMBER
    VkPhysicalDevice physical_device;
    uint32_t api_version; /* of the instance, as the driver was told */
    bool one_real_queue;  /* no two queues ever run at once */
};

/* A device's create info, with what the observer needs enabled. */
struct enabling {
    const VkDeviceCreateInfo *info; /* the program's own if the device cannot be observed */
    bool possible;
    enum unobserved obstacle;  /* if not */
    VkShaderStageFlags stages; /* that can store */
    bool wide;                 /* see struct rewrite_request */
    struct copies copies;
};

void enabling_init(struct enabling *enabling, const struct observer_site *site,
                   const VkDeviceCreateInfo *info);
void enabling_finish(struct enabling *enabling);

/* For a device that has just been created with `enabling`. The caller then fetches every command
 * from observer_GetDeviceProcAddr(), and vkDestroyDevice destroys the observer. NULL if memory ran
 * out. */
struct observer *observer_create(const struct observer_site *site, const struct enabling *enabling,
                                 VkDevice device, PFN_vkGetDeviceProcAddr next,
                                 struct context *context);
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL observer_GetDeviceProcAddr(VkDevice device,
                                                                    const char *name);

/* One call of vkQueueSubmit or vkQueueSubmit2, with the observer's command buffers added. */
struct observed_submit {
    const void *infos;       /* what the driver is to get */
    struct ticket **tickets; /* one for each batch, or NULL */
    uint32_t count;
    struct copies copies;
};

/* These two take no lock of the checker's. Unless the first fails, the caller hands each ticket to
 * observer_attach(), calls down, and ends with the second. */
VkResult observer_begin_submit(struct observer *observer, struct observed_submit *submit,
                               VkQueue queue, VkStructureType type, uint32_t count,
                               const void *infos);
void observer_end_submit(struct observer *observer, struct observed_submit *submit,
                         VkResult result);

/* The rest needs the device's lock. */

/* The batch's replay is to wait for this ticket's notes. `ticket` may be NULL. */
void observer_attach(struct batch *batch, struct ticket *ticket);
/* Has the order's client wait for notes. After the client has been set. */
void observer_intercept(struct observer *observer);
/* Replays the batches that have finished. */
void observer_catch_up(struct observer *observer);
/* Also replays those that the host knows to be over, even if their notes never came: all up to the
 * one that signals this fence, those of this queue, or with neither all that there are. */
void observer_settle(struct observer *observer, const struct fence *fence,
                     const struct queue *queue);
/* Whether some batch is still waiting. */
bool observer_is_behind(const struct observer *observer);
void observer_count(const struct observer *observer, struct device_totals *totals);
