#include "objects/descriptors.h"

#include <string.h>

#include "compat/chain.h"
#include "objects/acceleration.h"
#include "objects/resources.h"

/* The arrays that a type does not use may hold anything, so only its own is looked at. */
struct descriptor_write descriptor_write_of(const VkWriteDescriptorSet *write)
{
    struct descriptor_write run = {write->dstBinding, write->dstArrayElement,
                                   write->descriptorCount,
                                   .kind = descriptor_kind_of(write->descriptorType)};
    switch (run.kind) {
    case DESCRIPTOR_SAMPLED_IMAGE:
    case DESCRIPTOR_STORAGE_IMAGE:
        run.data = (const char *)write->pImageInfo;
        run.stride = sizeof(*write->pImageInfo);
        break;
    case DESCRIPTOR_UNIFORM_BUFFER:
    case DESCRIPTOR_STORAGE_BUFFER:
        run.data = (const char *)write->pBufferInfo;
        run.stride = sizeof(*write->pBufferInfo);
        break;
    case DESCRIPTOR_UNIFORM_TEXELS:
    case DESCRIPTOR_STORAGE_TEXELS:
        run.data = (const char *)write->pTexelBufferView;
        run.stride = sizeof(*write->pTexelBufferView);
        break;
    case DESCRIPTOR_ACCELERATION_STRUCTURE: {
        const VkWriteDescriptorSetAccelerationStructureKHR *structures = chain_find(
            write->pNext, VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_ACCELERATION_STRUCTURE_KHR);
        if (structures && structures->accelerationStructureCount >= run.count)
            run.data = (const char *)structures->pAccelerationStructures;
        run.stride = sizeof(VkAccelerationStructureKHR);
        break;
    }
    case DESCRIPTOR_NONE:
        break;
    }
    return run;
}

/* A template's data need not be aligned. */
static const void *find_handle_at(const struct context *context, enum object_kind kind,
                                  const char *data)
{
    uint64_t handle;
    memcpy(&handle, data, sizeof(handle));
    return context_object(context, kind, handle);
}

/* Member by member: a copy of the whole, just after narrower stores, would stall the processor. */
ALWAYS_INLINE void lead_to(struct descriptor *descriptor, struct ref resource, struct range range)
{
    descriptor->resource = resource.object;
    descriptor->serial = resource.serial;
    descriptor->range.begin = range.begin;
    descriptor->range.end = range.end;
}

ALWAYS_INLINE void resolve(const struct context *context, enum descriptor_kind kind,
                           const char *data, struct descriptor *descriptor)
{
    if (kind == DESCRIPTOR_SAMPLED_IMAGE || kind == DESCRIPTOR_STORAGE_IMAGE) {
        const struct image_view *view = find_handle_at(
            context, KIND_IMAGE_VIEW, data + offsetof(VkDescriptorImageInfo, imageView));
        if (view)
            lead_to(descriptor, view->image, view->range);
    } else if (kind == DESCRIPTOR_UNIFORM_TEXELS || kind == DESCRIPTOR_STORAGE_TEXELS) {
        const struct buffer_view *view = find_handle_at(context, KIND_BUFFER_VIEW, data);
        if (view)
            lead_to(descriptor, view->buffer, view->range);
        descriptor->texel_size = view ? view->texel_size : 0;
    } else if (kind == DESCRIPTOR_ACCELERATION_STRUCTURE) {
        const struct acceleration *found =
            find_handle_at(context, KIND_ACCELERATION_STRUCTURE, data);
        if (found && !found->ambiguous)
            lead_to(descriptor, found->buffer, acceleration_head(found));
    } else {
        const struct buffer *buffer =
            find_handle_at(context, KIND_BUFFER, data + offsetof(VkDescriptorBufferInfo, buffer));
        VkDeviceSize offset, size;
        memcpy(&offset, data + offsetof(VkDescriptorBufferInfo, offset), sizeof(offset));
        memcpy(&size, data + offsetof(VkDescriptorBufferInfo, range), sizeof(size));
        struct range range;
        if (buffer && buffer_range(buffer, offset, size, &range))
            lead_to(descriptor, ref_to(buffer), range);
    }
}

void descriptors_resolve(const struct context *context, const struct descriptor_write *write,
                         struct slots part, struct descriptor *out)
{
    enum descriptor_kind kind = write->data ? write->kind : DESCRIPTOR_NONE;
    for (uint32_t i = 0; i < part.count; i++) {
        out[i] = (struct descriptor){0};
        out[i].kind = (uint16_t)kind;
        if (kind)
            resolve(context, kind, write->data + (part.first + i) * write->stride, &out[i]);
    }
}

struct slots descriptor_slots(const struct set_layout *layout, uint32_t slot_count,
                              uint32_t binding, uint32_t element, uint32_t count)
{
    const struct layout_binding *found = set_layout_binding(layout, binding);
    if (!found || (uint64_t)found->first + element >= slot_count)
        return (struct slots){0};
    uint32_t first = found->first + element;
    return (struct slots){first, MIN(count, slot_count - first)};
}

static void finish_template(struct registry *registry, void *object)
{
    (void)registry;
    mem_free(((struct update_template *)object)->entries);
}

void update_template_create(struct context *context, VkDescriptorUpdateTemplate handle,
                            const VkDescriptorUpdateTemplateCreateInfo *info)
{
    static const struct object_class type = {KIND_UPDATE_TEMPLATE, sizeof(struct update_template),
                                             .shareable = true, .finish = finish_template};
    struct update_template *update = object_create(&context->registry, &type, HANDLE_BITS(handle));
    if (!update || !info->pDescriptorUpdateEntries)
        return;
    update->bind_point = info->pipelineBindPoint;
    update->entries = mem_copy(info->pDescriptorUpdateEntries,
                               info->descriptorUpdateEntryCount * sizeof(*update->entries));
    update->entry_count = update->entries ? info->descriptorUpdateEntryCount : 0;
}

struct descriptor_write update_template_write(const struct update_template *update, uint32_t entry,
                                              const void *data)
{
    const VkDescriptorUpdateTemplateEntry *from = &update->entries[entry];
    return (struct descriptor_write){
        .binding = from->dstBinding,
        .element = from->dstArrayElement,
        .count = from->descriptorCount,
        .kind = descriptor_kind_of(from->descriptorType),
        .data = data ? (const char *)data + from->offset : NULL,
        .stride = from->stride,
    };
}
