/* Descriptor pools and sets.
 *
 * Programs allocate and write sets for every draw, on many threads, and the application already
 * synchronizes each pool and each set. So these functions are called without the device's lock,
 * unless they say otherwise, and take it only for what is out of the ordinary. None has a finding.
 */
#pragma once

#include "base/list.h"
#include "objects/descriptors.h"
#include "track/watch.h"

/* A longer array is replayed through a watch. */
enum {
    WALK_LIMIT = 32
};

/* One that is freed stays in the registry, with no serial, because drivers hand its handle out
 * again. It then belongs to whoever takes `spare` from it. */
struct descriptor_set {
    _Alignas(64) struct object object; /* so that two threads never write to one cache line */
    /* Constant while it is allocated. */
    uint64_t layout_hash;
    uint32_t dynamic_count, slot_count;
    struct descriptor *slots;
    struct set_layout *layout;

    struct watched_slots *watched; /* under the lock */
    struct descriptor_pool *pool;
    struct link in_pool;
    uint32_t capacity;      /* of `slots` */
    _Atomic uint64_t spare; /* its handle, or zero */
};

/* Needs the lock. */
void descriptor_pool_create(struct context *context, VkDescriptorPool handle, uint32_t max_sets);
void descriptor_pool_reset(struct context *context, VkDescriptorPool handle);

void descriptor_sets_allocate(struct context *context, const VkDescriptorSetAllocateInfo *info,
                              const VkDescriptorSet *handles);
void descriptor_set_free(struct context *context, VkDescriptorSet handle);

/* A run of updates, which takes the lock at the first set that needs it. Starts as {context}. */
struct set_update {
    struct context *context;
    bool locked;
};

void descriptor_set_write(struct set_update *update, VkDescriptorSet handle,
                          const struct descriptor_write *write);
void descriptor_set_copy(struct set_update *update, const VkCopyDescriptorSet *copy);

static inline void set_update_end(struct set_update *update)
{
    if (update->locked)
        mutex_unlock(&update->context->lock);
}

/* The watch over the descriptors of one kind in these slots, which lie within the set. The first
 * call walks them, and from then on updates keep the watch current. NULL when memory runs out.
 * Needs the lock. */
struct watch *descriptor_set_watch(struct descriptor_set *set, struct slots slots,
                                   enum descriptor_kind kind);
