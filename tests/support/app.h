/* A Vulkan application for tests of the layer, run through the real loader.
 *
 *     static void acquire_without_a_wait(void **state)
 *     {
 *         struct app *app = open_app(state);
 *         struct barrier move = {.buffer = make_buffer(app), .from = TRANSFER, .to = GRAPHICS};
 *         submit(app, barrier_commands(app, TRANSFER, move));
 *         submit(app, barrier_commands(app, GRAPHICS, move));
 *         expect_messages(app, "VUID-vkQueueSubmit2-commandBuffer-03879");
 *     }
 *
 *     const struct CMUnitTest tests[] = {APP_TEST(acquire_without_a_wait)};
 *     return cmocka_run_group_tests(tests, NULL, NULL);
 *
 * open_app(), submit(), make_buffer() and make_image() take the fields of their structure as
 * optional arguments: open_app(state, .features = WITH_MAINTENANCE8). Whatever the helpers create
 * is destroyed at the end, and the test fails if a message came that it did not expect. A helper
 * fails the test when Vulkan does, so call them on the test's own thread; messages may come on
 * any. Families and the driver's controls are in driver/driver.h. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/macros.h"
#include "driver/driver.h"

#define assert_vk(call) assert_int_equal(unless_out_of_memory(call), VK_SUCCESS)
#define API_VERSION_1_4 VK_MAKE_API_VERSION(0, 1, 4, 0)

/* While this is set, assert_vk() jumps there when a call has run out of host memory. */
extern jmp_buf *out_of_memory_exit;
VkResult unless_out_of_memory(VkResult result);

/* The instance and the device */

/* Each brings its extensions. Without any, the device has those of timelineSemaphore,
 * separateDepthStencilLayouts, imagelessFramebuffer, hostQueryReset, synchronization2,
 * dynamicRendering and maintenance4 that its version holds, and every Vulkan 1.0 feature. */
enum app_feature {
    WITHOUT_SYNCHRONIZATION2 = 1 << 0,
    WITHOUT_SEPARATE_LAYOUTS = 1 << 1,
    WITH_ADDRESSES = 1 << 2,        /* bufferDeviceAddress */
    WITH_ADDRESS_COMMANDS = 1 << 3, /* and bufferDeviceAddress */
    WITH_INDEXING = 1 << 4,         /* all of descriptor indexing */
    WITH_MAINTENANCE5 = 1 << 5,
    WITH_MAINTENANCE6 = 1 << 6,
    WITH_MAINTENANCE8 = 1 << 7,
    WITH_MAINTENANCE9 = 1 << 8,
    WITH_SWAPCHAIN = 1 << 9, /* and headless surfaces */
    WITH_EXTERNAL = 1 << 10, /* file descriptors, host pointers and the FOREIGN family */
    WITH_BINDLESS = 1 << 11, /* as much of descriptor indexing as the driver has */
    WITH_DRAW_COUNTS = 1 << 12,
};

enum khronos_place {
    KHRONOS_ABSENT,
    KHRONOS_ABOVE,
    KHRONOS_BELOW
};

struct app_options {
    void **state;
    uint32_t api_version; /* zero: 1.3 */
    unsigned features;    /* enum app_feature */
    const char *extensions[12], *instance_extensions[4];
    const void *device_chain, *instance_chain; /* more structures for the two create infos */
    VkPhysicalDevice *group;    /* two entries of the device chain, to be set to the one device */
    const char *settings[6];    /* such as "advice=true" */
    bool info;                  /* also listen to messages of severity INFO */
    bool lavapipe, swiftshader; /* in place of the test driver */
    enum khronos_place khronos; /* its errors then count as messages too */
    bool current_khronos;       /* that layer is a current build, not Debian's */
    bool without_layer;         /* for comparisons; the Khronos layer can then be KHRONOS_ABOVE */
    const char *library;        /* another build of the layer, which VK_ADD_LAYER_PATH selects */
};

enum {
    APP_FAMILIES = 8,
    APP_QUEUES = 4
};

struct app {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    uint32_t family_count;
    VkQueue queues[APP_FAMILIES][APP_QUEUES]; /* null where a family has fewer */
    VkCommandPool pools[APP_FAMILIES];        /* their command buffers can be reset */
    VkBool32 verdict;                         /* what the messenger returns */
    struct app_options options;
    struct inbox *inbox;
    struct belongings *belongings;
};

/* Fails the test unless the layer is in the chain. A test may open several, with one `state`. */
#define open_app(...) app_open(&(struct app_options){.state = __VA_ARGS__})
struct app *app_open(const struct app_options *options);
/* For messages that come at these moments; the end of the test does both otherwise. */
void close_device(struct app *app);
void close_instance(struct app *app);

#define APP_TEST(function) cmocka_unit_test_teardown(function, app_teardown)
/* Closes every app that is open, and fails if one has messages left. */
int app_teardown(void **state);
/* On Windows there is no SwiftShader, and an app that asks for it skips the test. Nor is there a
 * Khronos layer: apps do without, and need_khronos() skips a test that cannot. */
bool has_swiftshader(void);
void need_khronos(void);

/* A command that the loader may not export: PROC(app, vkCmdFillMemoryKHR)(commands, ...). */
#define PROC(app, name) ((PFN_##name)app_function(app, #name))
PFN_vkVoidFunction app_function(const struct app *app, const char *name);

/* Messages */

enum {
    MESSAGE_PARTS = 8
};

struct app_message {
    char *id, *text;
    int32_t number;
    VkDebugUtilsMessageSeverityFlagBitsEXT severity;
    VkDebugUtilsMessageTypeFlagsEXT type;
    uint32_t object_count, queue_label_count, command_label_count;
    struct {
        VkObjectType type;
        uint64_t handle;
        char *name; /* or NULL */
    } objects[MESSAGE_PARTS];
    char *queue_labels[MESSAGE_PARTS], *command_labels[MESSAGE_PARTS];
};

/* Asserts that exactly these ids came, in this order, since the last such call. Returns the
 * messages, which last until the next one. A null id ends the list early. */
#define expect_messages(...) expect_messages_at(__FILE__, __LINE__, __VA_ARGS__, (char *)NULL)
#define expect_silence(app) expect_messages(app)
const struct app_message *expect_messages_at(const char *file, int line, struct app *app, ...);
/* Takes the messages with no assertion, and returns how many. `messages` may be NULL. */
size_t take_messages(struct app *app, const struct app_message **messages);

#define assert_says(message, words) assert_says_at(__FILE__, __LINE__, message, words)
void assert_says_at(const char *file, int line, const struct app_message *message,
                    const char *words);

/* Objects */

/* own(app, IMAGE_VIEW, view) has the end of the test destroy an object that the test created. */
#define own(app, type, handle) app_own(app, VK_OBJECT_TYPE_##type, (uint64_t)(handle))
void app_own(struct app *app, VkObjectType type, uint64_t handle);
/* Destroys an owned object now. The memory of a buffer or image stays. */
#define destroy(app, handle) app_destroy(app, (uint64_t)(handle))
void app_destroy(struct app *app, uint64_t handle);
#define set_name(app, type, handle, name)                                                          \
    app_set_name(app, VK_OBJECT_TYPE_##type, (uint64_t)(handle), name)
void app_set_name(struct app *app, VkObjectType type, uint64_t handle, const char *name);

#define FAMILY_BIT(family) (1u << (family))

/* How a buffer or image is shared and bound. */
#define RESOURCE_OPTIONS                                                                           \
    VkFlags usage;       /* zero: all the common ones */                                           \
    VkFlags flags;       /* a sparse resource gets no memory */                                    \
    uint32_t concurrent; /* FAMILY_BITs; zero: exclusive */                                        \
    const void *chain;                                                                             \
    bool unbound, host_visible;                                                                    \
    VkDeviceMemory memory; /* null: some of its own */                                             \
    VkDeviceSize memory_offset;                                                                    \
    VkDeviceMemory *memory_out

struct buffer_options {
    struct app *app;
    VkDeviceSize size;
    RESOURCE_OPTIONS;
};

/* Zeroes stand for one 16 x 16 R8G8B8A8_UNORM subresource. A depth makes it 3D. */
struct image_options {
    struct app *app;
    VkFormat format;
    uint32_t width, height, depth, mips, layers;
    VkSampleCountFlagBits samples;
    VkImageTiling tiling;
    VkImageLayout initial_layout;
    RESOURCE_OPTIONS;
};

/* make_buffer(app, 256), make_image(app, .mips = 4, .concurrent = 3) */
#define make_buffer(...) app_buffer(&(struct buffer_options){.app = __VA_ARGS__})
#define make_image(...) app_image(&(struct image_options){.app = __VA_ARGS__})
VkBuffer app_buffer(const struct buffer_options *options);
VkImage app_image(const struct image_options *options);
/* Device-local. `chain` is for VkMemoryAllocateInfo, and may be NULL. */
VkDeviceMemory make_memory(struct app *app, VkDeviceSize size, const void *chain);
VkDeviceAddress address_of(struct app *app, VkBuffer buffer);

VkSemaphore make_semaphore(struct app *app);
VkSemaphore make_timeline(struct app *app, uint64_t value);
VkFence make_fence(struct app *app);
VkEvent make_event(struct app *app);

struct app_swapchain {
    VkSwapchainKHR handle;
    VkImage images[2]; /* 16 x 16, B8G8R8A8_UNORM */
};

/* Needs WITH_SWAPCHAIN and the test driver. `concurrent` holds FAMILY_BITs, or is zero. */
struct app_swapchain make_swapchain(struct app *app, uint32_t concurrent);
/* Returns the image's index. `signal` and `wait` may be null. */
uint32_t acquire_image(struct app *app, VkSwapchainKHR swapchain, VkSemaphore signal);
VkResult present(struct app *app, uint32_t family, VkSwapchainKHR swapchain, uint32_t index,
                 VkSemaphore wait);

/* Commands */

/* A command buffer from app->pools, begun for simultaneous use. */
VkCommandBuffer begin_commands(struct app *app, uint32_t family);
/* `inheritance` is NULL outside a render pass. The test ends a secondary itself. */
VkCommandBuffer begin_secondary(struct app *app, uint32_t family,
                                const VkCommandBufferInheritanceInfo *inheritance);
/* Begins one of the above again, which resets it. */
void restart_commands(struct app *app, VkCommandBuffer commands);
/* Does nothing if submit() or this function has ended it already. */
void end_commands(struct app *app, VkCommandBuffer commands);

/* A barrier for a buffer or an image. The same value serves as release and as acquire. */
struct barrier {
    VkBuffer buffer;
    VkImage image;
    uint32_t from, to;
    VkDeviceSize offset, size; /* size zero: VK_WHOLE_SIZE */
    /* Zeroes: COLOR, and the remaining mips and layers. */
    VkImageSubresourceRange range;
    VkImageLayout old_layout, new_layout; /* both zero: both GENERAL */
    /* Zero: ALL_COMMANDS, unless `exact_stages` makes it NONE. */
    VkPipelineStageFlags2 source_stages, destination_stages;
    bool exact_stages;
    VkDependencyFlags flags;
    bool old_form; /* vkCmdPipelineBarrier */
};

void cmd_barrier(VkCommandBuffer commands, struct barrier barrier);
/* A new command buffer that starts with the barrier. */
VkCommandBuffer barrier_commands(struct app *app, uint32_t family, struct barrier barrier);
/* The structures that cmd_barrier() passes. */
VkBufferMemoryBarrier2 buffer_barrier2(struct barrier barrier);
VkImageMemoryBarrier2 image_barrier2(struct barrier barrier);
VkBufferMemoryBarrier buffer_barrier1(VkBufferMemoryBarrier2 barrier);
VkImageMemoryBarrier image_barrier1(VkImageMemoryBarrier2 barrier);

void cmd_begin_label(struct app *app, VkCommandBuffer commands, const char *name);
void cmd_end_label(struct app *app, VkCommandBuffer commands);

struct sync_point {
    VkSemaphore semaphore;        /* or null */
    uint64_t value;               /* of a timeline */
    VkPipelineStageFlags2 stages; /* zero: ALL_COMMANDS */
};

struct submission {
    struct app *app;
    VkCommandBuffer commands; /* ended if need be; its family is the queue's */
    VkCommandBuffer then;     /* a second one for the batch, or null */
    uint32_t family;          /* when `commands` is null or not from begin_commands() */
    uint32_t queue;           /* index in the family */
    struct sync_point wait, also_wait, signal, also_signal;
    VkFence fence;
    bool old_form;   /* vkQueueSubmit, which a device without synchronization2 always gets */
    VkResult result; /* what the call must return */
};

/* submit(app, commands, .wait.semaphore = done, .signal = {timeline, 7, 0}) */
#define submit(...) app_submit(&(struct submission){.app = __VA_ARGS__})
void app_submit(const struct submission *submission);

/* Submits so many empty batches that the possible reads made on this family are judged. */
void outwait(struct app *app, uint32_t family);

void wait_fence(struct app *app, VkFence fence);
void wait_timeline(struct app *app, VkSemaphore timeline, uint64_t value);
void signal_timeline(struct app *app, VkSemaphore timeline, uint64_t value);
