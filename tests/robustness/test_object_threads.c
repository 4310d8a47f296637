/* Threads that create, bind, name and destroy resources in one memory, and hand some to each other,
 * while a third submits. Meant for ThreadSanitizer; anywhere, it checks that a resource has nothing
 * of the one that had its handle before. */
#include <pthread.h>
#include <stdatomic.h>

#include "support/ownership.h"

enum {
    THREADS = 2,
    FRAMES = 400,
    BUFFERS = 8,
    BYTES = 4096,
    SUBMITS = 300,
    FAULT_EVERY = 50
};

struct maker {
    pthread_t thread;
    VkDevice device;
    VkDeviceMemory memory;
    VkDeviceSize offset;
    PFN_vkSetDebugUtilsObjectNameEXT name;
    unsigned failures;
};

static VkBuffer _Atomic handed;

static VkBuffer create_buffer(struct maker *maker, VkDeviceSize place)
{
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .size = BYTES,
                               .usage = VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT |
                                        VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
    VkBuffer buffer;
    maker->failures += vkCreateBuffer(maker->device, &info, NULL, &buffer) != VK_SUCCESS;
    vkBindBufferMemory(maker->device, buffer, maker->memory, maker->offset + place * BYTES);
    vkGetBufferDeviceAddress(
        maker->device,
        &(VkBufferDeviceAddressInfo){VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, NULL, buffer});
    maker->name(maker->device, &(VkDebugUtilsObjectNameInfoEXT){
                                   VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                   VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer, "scratch"});
    return buffer;
}

static void *make(void *data)
{
    struct maker *maker = data;
    VkBufferViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                   .format = VK_FORMAT_R8G8B8A8_UNORM,
                                   .range = VK_WHOLE_SIZE};
    for (int frame = 0; frame < FRAMES; frame++) {
        VkBuffer buffers[BUFFERS];
        VkBufferView views[BUFFERS];
        for (int i = 0; i < BUFFERS; i++) {
            info.buffer = buffers[i] = create_buffer(maker, (VkDeviceSize)i);
            maker->failures += vkCreateBufferView(maker->device, &info, NULL, &views[i]) != 0;
        }
        for (int i = 0; i < BUFFERS; i++)
            vkDestroyBufferView(maker->device, views[i], NULL);
        /* One outlives the frame, and may get an alias in the next. */
        if (frame % 8 == 0)
            buffers[0] = atomic_exchange(&handed, buffers[0]);
        for (int i = 0; i < BUFFERS; i++)
            vkDestroyBuffer(maker->device, buffers[i], NULL);
    }
    return NULL;
}

static void each_resource_starts_afresh(void **state)
{
    struct app *app = open_app(state, .features = WITH_ADDRESSES,
                               .settings = {"enable_message_limit=false", "call_stacks=true"});
    VkDeviceMemory memory = make_memory(app, (VkDeviceSize)(THREADS * BUFFERS + 1) * BYTES, NULL);
    struct maker makers[THREADS];
    for (VkDeviceSize i = 0; i < THREADS; i++) {
        makers[i] = (struct maker){.device = app->device,
                                   .memory = memory,
                                   .offset = (1 + i * BUFFERS) * BYTES,
                                   .name = PROC(app, vkSetDebugUtilsObjectNameEXT)};
        assert_int_equal(pthread_create(&makers[i].thread, NULL, make, &makers[i]), 0);
    }
    for (int i = 0; i < SUBMITS; i++) {
        VkBuffer buffer = make_buffer(app, BYTES, .memory = memory);
        if (i % FAULT_EVERY == 0)
            run(app, writing(app, TRANSFER, buffer, 0, BYTES));
        run(app, reading(app, i % 2 ? COMPUTE : GRAPHICS, buffer, 0, BYTES));
        destroy(app, buffer);
    }
    for (int i = 0; i < THREADS; i++) {
        pthread_join(makers[i].thread, NULL);
        assert_int_equal(makers[i].failures, 0);
    }
    vkDestroyBuffer(app->device, handed, NULL);

    const struct app_message *messages;
    size_t count = take_messages(app, &messages);
    for (size_t i = 0; i < count; i++) {
        assert_string_equal(messages[i].id, NOT_OWNER);
        assert_says(&messages[i], "vkCreateBuffer");
    }
    assert_int_equal(count, SUBMITS / FAULT_EVERY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {APP_TEST(each_resource_starts_afresh)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
