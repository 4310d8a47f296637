#include "objects/descriptor_sets.h"

#include <string.h>

#include "compat/chain.h"

enum {
    FEWEST_WEEDED = 1024,
    SETS_SIDE_BY_SIDE = 256
};

struct descriptor_pool {
    _Alignas(64) struct object object;
    struct list sets;
    struct serials serials;
    /* Storage for its next sets. Were two threads' sets to alternate in memory, each processor's
     * prefetching would keep taking the other's cache lines. */
    struct pool reserved;
    uint32_t run; /* how many to reserve at once */
};

struct watched_slots {
    struct watched_slots *next;
    struct watch *watch;
    const struct descriptor *first;
    struct slots slots;
    enum descriptor_kind kind;
};

/* Whether a replay on another thread may be using more than its descriptors, or using those in a
 * valid program. */
static bool needs_lock(const struct descriptor_set *set)
{
    return set->slot_count > WALK_LIMIT || (set->layout && set->layout->updated_in_use);
}

static void take_lock(struct set_update *update)
{
    if (!update->locked)
        context_lock(update->context);
    update->locked = true;
}

static void drop_slots(struct descriptor_set *set)
{
    for (struct watched_slots *watched; (watched = set->watched); mem_free(watched)) {
        set->watched = watched->next;
        watch_destroy(watched->watch);
    }
    mem_free(set->slots);
    set->slots = NULL;
    set->capacity = set->slot_count = 0;
}

static void leave_pool(struct descriptor_set *set)
{
    if (set->pool)
        list_remove(&set->pool->sets, &set->in_pool);
    set->pool = NULL;
}

static void free_set(struct set_update *update, struct descriptor_set *set)
{
    if (set->capacity > WALK_LIMIT) {
        take_lock(update);
        drop_slots(set);
    }
    leave_pool(set);
    atomic_store_explicit(&set->object.serial, 0, memory_order_relaxed);
    atomic_store_explicit(&set->spare, set->object.handle, memory_order_release);
}

static void finish_set(struct registry *registry, void *object)
{
    (void)registry;
    drop_slots(object);
    leave_pool(object);
}

static void free_sets(struct set_update *update, struct descriptor_pool *pool)
{
    while (pool->sets.last)
        free_set(update, CONTAINER_OF(pool->sets.last, struct descriptor_set, in_pool));
}

static bool move_storage(struct pool *from, struct pool *to)
{
    void *storage = pool_take(from, sizeof(struct descriptor_set));
    if (storage)
        pool_give(to, storage, sizeof(struct descriptor_set));
    return storage;
}

static void finish_pool(struct registry *registry, void *object)
{
    for (struct pool *reserved = &((struct descriptor_pool *)object)->reserved; reserved->free;)
        move_storage(reserved, &registry->kinds[KIND_DESCRIPTOR_SET].pool);
    free_sets(&(struct set_update){context_of(registry), .locked = true}, object);
}

void descriptor_pool_create(struct context *context, VkDescriptorPool handle, uint32_t max_sets)
{
    static const struct object_class type = {KIND_DESCRIPTOR_POOL, sizeof(struct descriptor_pool),
                                             .finish = finish_pool};
    struct descriptor_pool *pool = object_create(&context->registry, &type, HANDLE_BITS(handle));
    if (pool)
        pool->run = MIN(max_sets, SETS_SIDE_BY_SIDE);
}

void descriptor_pool_reset(struct context *context, VkDescriptorPool handle)
{
    struct set_update update = {context, false};
    struct descriptor_pool *pool = context_find(context, KIND_DESCRIPTOR_POOL, handle);
    if (pool)
        free_sets(&update, pool);
    set_update_end(&update);
}

void descriptor_set_free(struct context *context, VkDescriptorSet handle)
{
    struct set_update update = {context, false};
    struct descriptor_set *set = context_find(context, KIND_DESCRIPTOR_SET, handle);
    if (set && set->pool)
        free_set(&update, set);
    set_update_end(&update);
}

/* Fails too if the object has become another handle's since it was found. */
static bool take_spare(struct descriptor_set *set, uint64_t handle)
{
    return atomic_compare_exchange_strong_explicit(&set->spare, &handle, 0, memory_order_acquire,
                                                   memory_order_relaxed);
}

/* Where handles never come again, as under a layer that wraps them, spares would pile up. */
COLD static void weed_spares(struct context *context)
{
    const struct table *sets = &context->registry.kinds[KIND_DESCRIPTOR_SET].table;
    if (sets->count < 2 * context->sets_in_use + FEWEST_WEEDED)
        return;
    uint64_t *taken = mem_alloc_array(sets->count, sizeof(*taken));
    if (!taken)
        return;
    size_t cursor = 0, count = 0;
    for (struct descriptor_set *set; (set = table_next(sets, &cursor));)
        if (take_spare(set, set->object.handle))
            taken[count++] = set->object.handle;
    for (size_t i = 0; i < count; i++)
        object_destroy(&context->registry, KIND_DESCRIPTOR_SET, taken[i]);
    context->sets_in_use = sets->count;
    mem_free(taken);
}

/* Where the pool's next set is to lie, which is beside its others. */
static struct pool *storage_for(struct context *context, struct descriptor_pool *pool)
{
    struct pool *common = &context->registry.kinds[KIND_DESCRIPTOR_SET].pool;
    uint32_t wanted = pool->reserved.free ? 0 : pool->run;
    while (wanted && move_storage(common, &pool->reserved))
        wanted--;
    return pool->reserved.free ? &pool->reserved : common;
}

/* A set that this thread alone has, with whatever slots it had before. */
static struct descriptor_set *claim_set(struct set_update *update, struct descriptor_pool *pool,
                                        VkDescriptorSet handle)
{
    static const struct object_class type = {KIND_DESCRIPTOR_SET, sizeof(struct descriptor_set),
                                             .finish = finish_set};
    struct descriptor_set *set = context_find(update->context, KIND_DESCRIPTOR_SET, handle);
    if (LIKELY(set && take_spare(set, HANDLE_BITS(handle))))
        return set;
    take_lock(update);
    weed_spares(update->context);
    return object_create_in(&update->context->registry, &type, HANDLE_BITS(handle),
                            storage_for(update->context, pool), pool->serials.next);
}

static void allocate_set(struct set_update *update, struct descriptor_pool *pool,
                         VkDescriptorSet handle, struct set_layout *layout, uint32_t variable_count)
{
    if (serials_ran_out(&pool->serials)) {
        take_lock(update);
        serials_refill(&pool->serials, &update->context->registry);
    }
    struct descriptor_set *set = claim_set(update, pool, handle);
    if (!set)
        return;
    uint32_t count =
        layout->slot_count - layout->variable_slots + MIN(variable_count, layout->variable_slots);
    if (UNLIKELY(count > set->capacity)) {
        take_lock(update);
        drop_slots(set);
        set->slots = mem_alloc_array(count, sizeof(*set->slots));
        set->capacity = count = set->slots ? count : 0;
    } else if (count) {
        memset(set->slots, 0, count * sizeof(*set->slots));
    }
    set->slot_count = count;
    set->pool = pool;
    list_append(&pool->sets, &set->in_pool);
    set->layout = layout;
    set->layout_hash = layout->hash;
    set->dynamic_count = layout->dynamic_count;
    atomic_store_explicit(&set->object.serial, pool->serials.next++, memory_order_relaxed);
}

void descriptor_sets_allocate(struct context *context, const VkDescriptorSetAllocateInfo *info,
                              const VkDescriptorSet *handles)
{
    struct set_update update = {context, false};
    struct descriptor_pool *pool =
        context_find(context, KIND_DESCRIPTOR_POOL, info->descriptorPool);
    const VkDescriptorSetVariableDescriptorCountAllocateInfo *variable =
        info->pNext
            ? chain_find(info->pNext,
                         VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO)
            : NULL;
    uint32_t counted = variable && variable->pDescriptorCounts ? variable->descriptorSetCount : 0;
    for (uint32_t i = 0; pool && info->pSetLayouts && i < info->descriptorSetCount; i++) {
        struct set_layout *layout = set_layout_find(context, info->pSetLayouts[i]);
        if (layout)
            allocate_set(&update, pool, handles[i], layout,
                         i < counted ? variable->pDescriptorCounts[i] : 0);
    }
    set_update_end(&update);
}

static void store(struct descriptor_set *set, uint32_t slot, const struct descriptor *descriptor)
{
    if (set->watched && memcmp(&set->slots[slot], descriptor, sizeof(*descriptor)) == 0)
        return;
    set->slots[slot] = *descriptor;
    for (struct watched_slots *watched = set->watched; watched; watched = watched->next)
        if (slot - watched->slots.first < watched->slots.count)
            watch_update(watched->watch, slot - watched->slots.first);
}

/* NULL also for one that has been freed. */
static struct descriptor_set *set_to_update(struct set_update *update, VkDescriptorSet handle)
{
    struct descriptor_set *set = context_find(update->context, KIND_DESCRIPTOR_SET, handle);
    if (!set || !set->pool)
        return NULL;
    if (needs_lock(set))
        take_lock(update);
    return set;
}

static struct slots slots_of(const struct descriptor_set *set, uint32_t binding, uint32_t element,
                             uint32_t count)
{
    if (!set)
        return (struct slots){0};
    return descriptor_slots(set->layout, set->slot_count, binding, element, count);
}

void descriptor_set_write(struct set_update *update, VkDescriptorSet handle,
                          const struct descriptor_write *write)
{
    struct descriptor_set *set = set_to_update(update, handle);
    struct slots slots = slots_of(set, write->binding, write->element, write->count);
    if (!slots.count)
        return;
    if (!set->watched) {
        descriptors_resolve(update->context, write, (struct slots){0, slots.count},
                            &set->slots[slots.first]);
        return;
    }
    prefetch(&set->slots[slots.first], sizeof(*set->slots));
    for (uint32_t i = 0; i < slots.count; i++) {
        struct descriptor descriptor;
        descriptors_resolve(update->context, write, (struct slots){i, 1}, &descriptor);
        if (descriptor.resource)
            prefetch(descriptor.resource, offsetof(struct resource, sweeps));
        store(set, slots.first + i, &descriptor);
    }
}

/* A source with no slots, such as a sampler, still replaces what a mutable descriptor held. */
void descriptor_set_copy(struct set_update *update, const VkCopyDescriptorSet *copy)
{
    const struct descriptor_set *source = set_to_update(update, copy->srcSet);
    struct descriptor_set *set = set_to_update(update, copy->dstSet);
    struct slots from =
        slots_of(source, copy->srcBinding, copy->srcArrayElement, copy->descriptorCount);
    struct slots to = slots_of(set, copy->dstBinding, copy->dstArrayElement, copy->descriptorCount);
    for (uint32_t i = 0; i < to.count; i++)
        store(set, to.first + i,
              i < from.count ? &source->slots[from.first + i] : &(struct descriptor){0});
}

static struct resource *read_slot(const void *array, uint32_t slot, struct range *range)
{
    const struct watched_slots *watched = array;
    *range = watched->first[slot].range;
    return descriptor_resource(&watched->first[slot], watched->kind);
}

struct watch *descriptor_set_watch(struct descriptor_set *set, struct slots slots,
                                   enum descriptor_kind kind)
{
    struct watched_slots *watched;
    for (watched = set->watched; watched; watched = watched->next)
        if (watched->slots.first == slots.first && watched->slots.count == slots.count &&
            watched->kind == kind)
            return watched->watch;

    watched = mem_alloc(sizeof(*watched));
    if (!watched)
        return NULL;
    *watched = (struct watched_slots){set->watched, NULL, &set->slots[slots.first], slots, kind};
    set->watched = watched;
    return watched->watch = watch_create(watched, slots.count, read_slot);
}
