#include "base/registry.h"

#include <string.h>

#include "base/memory.h"

enum {
    SERIALS_AT_ONCE = 1024
};

void object_begin(const struct object_class *type, struct object *object, uint32_t serial)
{
    memset(object + 1, 0, type->size - sizeof(*object));
    atomic_store_explicit(&object->serial, serial, memory_order_relaxed);
}

void object_end(struct registry *registry, unsigned kind, struct object *object)
{
    const struct object_class *type = registry->kinds[kind].type;
    if (type->finish)
        type->finish(registry, object);
    atomic_store_explicit(&object->serial, 0, memory_order_relaxed);
    if (object->name)
        mem_free(object->name);
    object->name = NULL;
}

static struct list *keeper_of(const struct object_class *type, struct object *object)
{
    return type->lingers ? remains_of(type, object)->keeper : NULL;
}

void object_evict(struct registry *registry, unsigned kind, struct object *object)
{
    struct registry_kind *entry = &registry->kinds[kind];
    struct list *keeper = keeper_of(entry->type, object);
    if (keeper) {
        list_remove(keeper, &remains_of(entry->type, object)->link);
        remains_of(entry->type, object)->keeper = NULL;
    }
    table_remove(&entry->table, object->handle);
    pool_give(&entry->pool, object, object_storage_size(entry->type));
}

static uint32_t take_serials(struct registry *registry, uint32_t count)
{
    uint32_t last = registry->last_serial > UINT32_MAX - count ? 0 : registry->last_serial;
    registry->last_serial = last + count;
    return last + 1;
}

void serials_refill(struct serials *serials, struct registry *registry)
{
    serials->next = take_serials(registry, SERIALS_AT_ONCE);
    serials->end = serials->next + SERIALS_AT_ONCE;
}

void *object_create(struct registry *registry, const struct object_class *type, uint64_t handle)
{
    return object_create_in(registry, type, handle, &registry->kinds[type->kind].pool,
                            take_serials(registry, 1));
}

void *object_create_in(struct registry *registry, const struct object_class *type, uint64_t handle,
                       struct pool *storage, uint32_t serial)
{
    struct registry_kind *kind = &registry->kinds[type->kind];
    struct object *object = table_find(&kind->table, handle);
    if (object && type->shareable && object_is_alive(object)) {
        object->twins++;
        return NULL;
    }
    if (object)
        object_destroy(registry, type->kind, handle);

    if (!kind->type)
        kind->type = type;
    object = handle ? pool_take(storage, object_storage_size(type)) : NULL;
    if (!object)
        return NULL;
    object->twins = 0;
    object->handle = handle;
    object_begin(type, object, serial);
    if (table_put(&kind->table, handle, object))
        return object;
    atomic_store_explicit(&object->serial, 0, memory_order_relaxed);
    pool_give(&kind->pool, object, object_storage_size(type));
    return NULL;
}

void object_destroy(struct registry *registry, unsigned kind, uint64_t handle)
{
    struct object *object = object_find(registry, kind, handle);
    if (!object)
        return;
    if (object->twins) {
        object->twins--;
        return;
    }
    if (!keeper_of(registry->kinds[kind].type, object))
        object_end(registry, kind, object);
    object_evict(registry, kind, object);
}

void registry_finish(struct registry *registry)
{
    for (unsigned i = REGISTRY_KINDS; i-- > 0;) {
        struct registry_kind *kind = &registry->kinds[i];
        size_t cursor = 0;
        for (struct object *object; (object = table_next(&kind->table, &cursor));)
            if (!keeper_of(kind->type, object))
                object_end(registry, i, object);
        table_finish(&kind->table);
    }
    for (unsigned i = 0; i < REGISTRY_KINDS; i++)
        pool_finish(&registry->kinds[i].pool);
}
