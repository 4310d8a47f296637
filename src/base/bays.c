#include "base/bays.h"

enum {
    BAYS_TRIED = 4,
    MOST_REMAINS = 8192 /* of one kind in one bay */
};

struct bay *bay_of_thread(struct bays *bays)
{
    uintptr_t thread = thread_id();
    size_t home = (size_t)(thread * HASH_FACTOR >> 32) % BAY_COUNT;
    for (size_t i = 0; i < BAYS_TRIED; i++) {
        size_t index = (home + i) % BAY_COUNT;
        uintptr_t user = atomic_load_explicit(&bays->threads[index], memory_order_relaxed);
        if (LIKELY(user == thread) ||
            (!user && atomic_compare_exchange_strong(&bays->threads[index], &user, thread)))
            return &bays->at[index];
    }
    return &bays->at[home];
}

void bay_open(struct bays *bays, struct bay *bay)
{
    bays->open |= 1u << (bay - bays->at);
    mutex_lock(&bay->lock);
    bay->open = true;
    bay->serials = (struct serials){0}; /* so that one thread's objects are numbered by age */
}

static bool close_all(struct bays *bays, bool wait)
{
    for (; bays->open; bays->open &= bays->open - 1) {
        struct bay *bay = &bays->at[__builtin_ctz(bays->open)];
        if (wait)
            mutex_lock(&bay->lock);
        else if (!mutex_try_lock(&bay->lock))
            return false;
        bay->open = false;
        mutex_unlock(&bay->lock);
    }
    return true;
}

void bays_close(struct bays *bays)
{
    if (UNLIKELY(bays->open))
        close_all(bays, true);
}

bool bays_try_to_close(struct bays *bays)
{
    return close_all(bays, false);
}

static uint32_t take_serial(struct bays *bays, struct bay *bay, struct registry *registry)
{
    if (serials_ran_out(&bay->serials)) {
        mutex_lock(&bays->common);
        serials_refill(&bay->serials, registry);
        mutex_unlock(&bays->common);
    }
    return bay->serials.next++;
}

/* A new handle takes the storage of what was destroyed last. So nothing piles up where handles
 * never come again, as above a layer that wraps them. */
static void *create_anew(struct bay_kind *own, struct registry *registry,
                         const struct object_class *type, uint64_t handle, uint32_t serial)
{
    if (object_find(registry, type->kind, handle))
        return NULL;
    if (own->remains.last) {
        char *end = (char *)(CONTAINER_OF(own->remains.last, struct remains, link) + 1);
        object_evict(registry, type->kind, (void *)(end - object_storage_size(type)));
    }
    struct pool *freed = &registry->kinds[type->kind].pool;
    return object_create_in(registry, type, handle, freed->free ? freed : &own->fresh, serial);
}

void *bay_create(struct bays *bays, struct bay *bay, struct registry *registry,
                 const struct object_class *type, uint64_t handle)
{
    struct bay_kind *own = &bay->kinds[type->kind];
    struct object *object = object_find(registry, type->kind, handle);
    uint32_t serial = take_serial(bays, bay, registry);
    struct remains *remains = object ? remains_of(type, object) : NULL;
    if (remains && remains->keeper == &own->remains) {
        list_remove(&own->remains, &remains->link);
        atomic_store_explicit(&remains->keeper, NULL, memory_order_relaxed);
        object_begin(type, object, serial);
    } else {
        mutex_lock(&bays->common);
        object = create_anew(own, registry, type, handle, serial);
        mutex_unlock(&bays->common);
    }
    own->credit += own->credit < MOST_REMAINS;
    return object;
}

/* A thread that only destroys would never use the remains. */
void bay_destroy(struct bays *bays, struct bay *bay, struct registry *registry, unsigned kind,
                 struct object *object)
{
    struct bay_kind *own = &bay->kinds[kind];
    object_end(registry, kind, object);
    if (own->credit) {
        struct remains *remains = remains_of(registry->kinds[kind].type, object);
        own->credit--;
        list_append(&own->remains, &remains->link);
        atomic_store_explicit(&remains->keeper, &own->remains, memory_order_relaxed);
    } else {
        mutex_lock(&bays->common);
        object_evict(registry, kind, object);
        mutex_unlock(&bays->common);
    }
}

void bays_finish(struct bays *bays)
{
    for (size_t i = 0; i < BAY_COUNT; i++)
        for (size_t kind = 0; kind < BAY_KINDS; kind++)
            pool_finish(&bays->at[i].kinds[kind].fresh);
}
