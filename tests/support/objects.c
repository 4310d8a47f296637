/* The objects that an app owns, and the simple ones that it makes. */
#include "support/internal.h"

void app_own(struct app *app, VkObjectType type, uint64_t handle)
{
    struct belongings *all = app->belongings;
    all->objects = grow(all->objects, all->object_count, sizeof(*all->objects));
    all->objects[all->object_count++] = (struct owned){type, handle};
}

#define DESTROY(type, name)                                                                        \
    case VK_OBJECT_TYPE_##type:                                                                    \
        PROC(app, vkDestroy##name)(app->device, (Vk##name)object.handle, NULL);                    \
        break

static void destroy_object(struct app *app, struct owned object)
{
    switch ((int)object.type) {
        DESTROY(BUFFER, Buffer);
        DESTROY(BUFFER_VIEW, BufferView);
        DESTROY(IMAGE, Image);
        DESTROY(IMAGE_VIEW, ImageView);
        DESTROY(SAMPLER, Sampler);
        DESTROY(SEMAPHORE, Semaphore);
        DESTROY(FENCE, Fence);
        DESTROY(EVENT, Event);
        DESTROY(QUERY_POOL, QueryPool);
        DESTROY(COMMAND_POOL, CommandPool);
        DESTROY(RENDER_PASS, RenderPass);
        DESTROY(FRAMEBUFFER, Framebuffer);
        DESTROY(SHADER_MODULE, ShaderModule);
        DESTROY(SHADER_EXT, ShaderEXT);
        DESTROY(PIPELINE, Pipeline);
        DESTROY(PIPELINE_LAYOUT, PipelineLayout);
        DESTROY(DESCRIPTOR_POOL, DescriptorPool);
        DESTROY(DESCRIPTOR_SET_LAYOUT, DescriptorSetLayout);
        DESTROY(DESCRIPTOR_UPDATE_TEMPLATE, DescriptorUpdateTemplate);
        DESTROY(SWAPCHAIN_KHR, SwapchainKHR);
        DESTROY(ACCELERATION_STRUCTURE_KHR, AccelerationStructureKHR);
        DESTROY(VIDEO_SESSION_KHR, VideoSessionKHR);
    case VK_OBJECT_TYPE_DEVICE_MEMORY:
        vkFreeMemory(app->device, (VkDeviceMemory)object.handle, NULL);
        break;
    case VK_OBJECT_TYPE_UNKNOWN: /* destroyed early */
        break;
    default:
        fail_msg("cannot destroy an object of type %d", object.type);
    }
}

void app_destroy(struct app *app, uint64_t handle)
{
    for (size_t i = app->belongings->object_count; i--;) {
        struct owned *object = &app->belongings->objects[i];
        if (object->handle == handle) {
            destroy_object(app, *object);
            *object = (struct owned){0};
            return;
        }
    }
    fail_msg("%s", "the app does not own that object");
}

void destroy_owned(struct app *app)
{
    while (app->belongings->object_count)
        destroy_object(app, app->belongings->objects[--app->belongings->object_count]);
}

void app_set_name(struct app *app, VkObjectType type, uint64_t handle, const char *name)
{
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          type, handle, name};
    assert_vk(PROC(app, vkSetDebugUtilsObjectNameEXT)(app->device, &info));
}

static VkSemaphore create_semaphore(struct app *app, const void *chain)
{
    VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, chain, 0};
    VkSemaphore semaphore;
    assert_vk(vkCreateSemaphore(app->device, &info, NULL, &semaphore));
    own(app, SEMAPHORE, semaphore);
    return semaphore;
}

VkSemaphore make_semaphore(struct app *app)
{
    return create_semaphore(app, NULL);
}

VkSemaphore make_timeline(struct app *app, uint64_t value)
{
    VkSemaphoreTypeCreateInfo type = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, NULL,
                                      VK_SEMAPHORE_TYPE_TIMELINE, value};
    return create_semaphore(app, &type);
}

VkFence make_fence(struct app *app)
{
    VkFenceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence;
    assert_vk(vkCreateFence(app->device, &info, NULL, &fence));
    own(app, FENCE, fence);
    return fence;
}

VkEvent make_event(struct app *app)
{
    VkEventCreateInfo info = {.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
    VkEvent event;
    assert_vk(vkCreateEvent(app->device, &info, NULL, &event));
    own(app, EVENT, event);
    return event;
}
