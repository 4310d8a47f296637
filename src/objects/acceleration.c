#include "objects/acceleration.h"

static const struct object_class structure_class = {.kind = KIND_ACCELERATION_STRUCTURE,
                                                    .size = sizeof(struct acceleration)};
static const struct object_class micromap_class = {.kind = KIND_MICROMAP,
                                                   .size = sizeof(struct acceleration)};

static struct acceleration *create(struct context *context, const struct object_class *type,
                                   uint64_t handle, const struct buffer *buffer,
                                   VkDeviceSize offset, VkDeviceSize size)
{
    struct acceleration *structure = object_create(&context->registry, type, handle);
    if (structure && buffer && buffer_range(buffer, offset, size, &structure->range))
        structure->buffer = ref_to(buffer);
    return structure;
}

void acceleration_create(struct context *context, enum object_kind kind, uint64_t handle,
                         VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size)
{
    create(context, kind == KIND_MICROMAP ? &micromap_class : &structure_class, handle,
           context_find(context, KIND_BUFFER, buffer), offset, size);
}

void acceleration_create_at(struct context *context, VkAccelerationStructureKHR handle,
                            VkDeviceAddressRangeKHR where)
{
    struct buffer *found[2] = {NULL};
    size_t count = address_find(&context->addresses, where.address, found, COUNT_OF(found));
    VkDeviceSize offset = count ? where.address - buffer_address(found[0]) : 0;
    struct acceleration *structure =
        create(context, &structure_class, HANDLE_BITS(handle), found[0], offset, where.size);
    if (structure)
        structure->ambiguous = count > 1;
}
