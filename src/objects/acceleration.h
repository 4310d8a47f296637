/* Acceleration structures and micromaps, each of which lives in a range of a buffer. Constant once
 * created. The create functions need the device's lock. */
#pragma once

#include "objects/resources.h"

struct acceleration {
    struct object object;
    struct ref buffer;
    struct range range;
    bool ambiguous; /* created by address, where other buffers lie too */
};

/* `kind` is KIND_ACCELERATION_STRUCTURE or KIND_MICROMAP. */
void acceleration_create(struct context *context, enum object_kind kind, uint64_t handle,
                         VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size);
void acceleration_create_at(struct context *context, VkAccelerationStructureKHR handle,
                            VkDeviceAddressRangeKHR where);

/* The part of the range that certainly belongs to the structure. A program may create one larger
 * than what it builds there and keep other data in the rest, but structures start at multiples of
 * 256 bytes. */
static inline struct range acceleration_head(const struct acceleration *structure)
{
    struct range range = structure->range;
    range.end = range.begin + MIN(range.end - range.begin, 256);
    return range;
}
