/* Buffers and their views, and what they share with images. */
#include "objects/resources.h"

#include "compat/chain.h"
#include "explain/advice.h"
#include "objects/formats.h"
#include "track/upkeep.h"

void resource_start(struct context *context, struct resource *resource, VkSharingMode sharing,
                    uint32_t family_count, const uint32_t *families)
{
    resource->concurrent = sharing == VK_SHARING_MODE_CONCURRENT;
    resource->exposure |= UNSEEN_OTHER;
    if (resource->concurrent)
        resource->keeping = KEPT_ALWAYS;
    /* The list of an exclusive resource may be any pointer at all. */
    for (uint32_t i = 0; resource->concurrent && families && i < family_count; i++)
        if (families[i] < FAMILY_LIMIT)
            resource->families |= 1u << families[i];
    resource_init(resource);
    if (!resource->concurrent && families && context->tracker.advice)
        advise_at_creation(&context->tracker, resource, family_count);
}

void resource_note_creation(struct context *context, struct resource *resource, uint16_t command)
{
    if (!context->call_stacks)
        return;
    resource->origin.command = command;
    struct trace spare;
    const struct trace *trace = trace_here(&context->traces, 0, NULL, &spare);
    if (trace != &spare) {
        resource->origin.trace = trace;
        return;
    }
    mutex_lock(&context->bays.common);
    resource->origin.place = places_combine(&context->tracker.order.places, 0, 0,
                                            trace_frames(trace), trace_size(trace));
    mutex_unlock(&context->bays.common);
}

static void buffer_finish(struct registry *registry, void *object)
{
    struct context *context = context_of(registry);
    struct buffer *buffer = object;
    address_remove(&context->addresses, buffer);
    resource_finish(&context->tracker, &buffer->resource);
}

const struct object_class buffer_class = {KIND_BUFFER, sizeof(struct buffer),
                                          .finish = buffer_finish, .lingers = true};
const struct object_class buffer_view_class = {KIND_BUFFER_VIEW, sizeof(struct buffer_view),
                                               .shareable = true, .lingers = true};

void buffer_init(struct context *context, struct buffer *buffer, const VkBufferCreateInfo *info)
{
    const VkBufferUsageFlags2CreateInfoKHR *usage =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR);
    buffer->usage = usage ? usage->usage : info->usage;
    buffer->flags = info->flags;

    struct resource *resource = &buffer->resource;
    resource->whole.end = MAX(info->size, 1);
    resource->sparse = info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT;
    resource->host_layout = true;
    resource->origin.usage = buffer->usage;
    resource->keeping = context->profile.maintenance9 ? KEPT_ALWAYS : KEPT_NEVER;
    if (buffer->usage &
        (VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT))
        resource->exposure |= UNSEEN_STORAGE_BUFFERS;
    /* A replayed capture knows its addresses without asking. */
    if (info->flags & VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT)
        resource->exposure |= UNSEEN_ADDRESSED;
    resource_start(context, resource, info->sharingMode, info->queueFamilyIndexCount,
                   info->pQueueFamilyIndices);
}

void buffer_view_init(const struct context *context, struct buffer_view *view,
                      const VkBufferViewCreateInfo *info)
{
    const struct buffer *buffer = context_find(context, KIND_BUFFER, info->buffer);
    if (buffer && buffer_range(buffer, info->offset, info->range, &view->range)) {
        view->buffer = ref_to(buffer);
        view->texel_size = (uint16_t)texel_block(info->format, VK_IMAGE_ASPECT_COLOR_BIT).bytes;
    }
}
