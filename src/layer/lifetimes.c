#include "layer/lifetimes.h"

#include "observe/observer.h"
#include "report/reporter.h"
#include "track/upkeep.h"

/* Advice has findings at a resource's start and end. Batches that wait for their notes must be
 * replayed before anything changes. */
static bool open_bay(struct context *context, struct bay *bay)
{
    if (context->tracker.advice)
        return false;
    mutex_lock(&context->lock);
    bool allowed = !context->observer || !observer_is_behind(context->observer);
    if (allowed)
        bay_open(&context->bays, bay);
    mutex_unlock(&context->lock);
    return allowed;
}

static bool enter(struct device *device, struct bay **bay, enum command command)
{
    if (LIKELY(!mem_exhausted())) {
        *bay = bay_of_thread(&device->context.bays);
        mutex_lock(&(*bay)->lock);
        if (LIKELY((*bay)->open))
            return true;
        mutex_unlock(&(*bay)->lock);
        if (open_bay(&device->context, *bay))
            return true;
    }
    *bay = NULL;
    return device_enter_for(device, command);
}

bool device_enter_bay(struct device *device, struct bay **bay)
{
    return enter(device, bay, CMD_QueueSubmit);
}

bool device_need_lock(struct device *device, struct bay **bay, enum command command)
{
    if (!*bay)
        return true;
    mutex_unlock(&(*bay)->lock);
    *bay = NULL;
    return device_enter_for(device, command);
}

void device_leave_bay(struct device *device, struct bay *bay)
{
    if (!bay) {
        device_leave(device);
        return;
    }
    mutex_unlock(&bay->lock);
    if (UNLIKELY(mem_exhausted()))
        reporter_check_memory(device->context.reporter);
}

void *device_create(struct device *device, struct bay **bay, enum command command,
                    const struct object_class *type, uint64_t handle)
{
    struct context *context = &device->context;
    if (!enter(device, bay, command))
        return NULL;
    void *object = *bay ? bay_create(&context->bays, *bay, &context->registry, type, handle) : NULL;
    if (LIKELY(object) || !device_need_lock(device, bay, command))
        return object;
    object = object_create(&context->registry, type, handle);
    if (!object)
        device_leave(device);
    return object;
}

static bool ends_alone(const struct context *context, enum object_kind kind,
                       const struct object *object)
{
    bool resource = kind == KIND_BUFFER || kind == KIND_IMAGE;
    return object && !object->twins &&
           (!resource || resource_ends_alone(&context->tracker, (const struct resource *)object));
}

void device_forget(struct device *device, enum object_kind kind, uint64_t handle)
{
    /* Only buffers and images have findings at their end. */
    enum command command = kind == KIND_BUFFER  ? CMD_DestroyBuffer
                           : kind == KIND_IMAGE ? CMD_DestroyImage
                                                : CMD_DestroySwapchainKHR;
    struct context *context = &device->context;
    struct bay *bay = NULL;
    if (!handle ||
        !(kind_lingers(kind) ? enter(device, &bay, command) : device_enter_for(device, command)))
        return;
    struct object *object = bay ? context_object(context, kind, handle) : NULL;
    if (ends_alone(context, kind, object))
        bay_destroy(&context->bays, bay, &context->registry, kind, object);
    else if (device_need_lock(device, &bay, command))
        object_destroy(&context->registry, kind, handle);
    else
        return;
    device_leave_bay(device, bay);
}
