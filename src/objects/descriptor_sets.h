/* Descriptor pools and sets. Every function needs the device's lock. */
#pragma once

#include "base/list.h"
#include "objects/descriptors.h"
#include "track/watch.h"

struct descriptor_set {
    struct object object;
    /* Constant, so recording reads them with no lock. */
    uint64_t layout_hash;
    uint32_t dynamic_count, slot_count;

    struct descriptor *slots;
    struct watched_slots *watched;
    struct set_layout *layout;
    struct descriptor_pool *pool;
    struct link in_pool;
};

void descriptor_pool_create(struct context *context, VkDescriptorPool handle);
void descriptor_pool_reset(struct context *context, VkDescriptorPool handle);

void descriptor_sets_allocate(struct context *context, const VkDescriptorSetAllocateInfo *info,
                              const VkDescriptorSet *handles);
void descriptor_set_write(struct context *context, VkDescriptorSet handle,
                          const struct descriptor_write *write);
void descriptor_set_copy(struct context *context, const VkCopyDescriptorSet *copy);

/* The watch over the descriptors of one kind in these slots, which lie within the set. The first
 * call walks them, and from then on updates keep the watch current. NULL when memory runs out. */
struct watch *descriptor_set_watch(struct context *context, struct descriptor_set *set,
                                   struct slots slots, enum descriptor_kind kind);
