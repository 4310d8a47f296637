#include "base/registry.h"

#include <string.h>

#include "base/memory.h"

static size_t item_size(const struct object_class *type)
{
    return (MAX(type->size, sizeof(struct object) + 1) + 7) & ~(size_t)7;
}

static void retire(struct registry *registry, struct registry_kind *kind, struct object *object)
{
    if (kind->type->finish)
        kind->type->finish(registry, object);
    atomic_store_explicit(&object->serial, 0, memory_order_relaxed);
    mem_free(object->name);
    object->name = NULL;
    pool_give(&kind->pool, object, item_size(kind->type));
}

uint32_t registry_take_serials(struct registry *registry, uint32_t count)
{
    uint32_t last = registry->last_serial > UINT32_MAX - count ? 0 : registry->last_serial;
    registry->last_serial = last + count;
    return last + 1;
}

void *object_create(struct registry *registry, const struct object_class *type, uint64_t handle)
{
    return object_create_in(registry, type, handle, &registry->kinds[type->kind].pool);
}

void *object_create_in(struct registry *registry, const struct object_class *type, uint64_t handle,
                       struct pool *storage)
{
    struct registry_kind *kind = &registry->kinds[type->kind];
    struct object *object = table_find(&kind->table, handle);
    if (object && type->shareable) {
        object->twins++;
        return NULL;
    }
    if (object)
        object_destroy(registry, type->kind, handle);

    kind->type = type;
    object = handle ? pool_take(storage, item_size(type)) : NULL;
    if (!object)
        return NULL;
    memset(object + 1, 0, type->size - sizeof(*object));
    object->twins = 0;
    object->handle = handle;
    if (!table_put(&kind->table, handle, object)) {
        pool_give(&kind->pool, object, item_size(type));
        return NULL;
    }
    atomic_store_explicit(&object->serial, registry_take_serials(registry, 1),
                          memory_order_relaxed);
    return object;
}

void object_destroy(struct registry *registry, unsigned kind, uint64_t handle)
{
    struct registry_kind *entry = &registry->kinds[kind];
    struct object *object = table_find(&entry->table, handle);
    if (object && object->twins)
        object->twins--;
    else if (object)
        retire(registry, entry, table_remove(&entry->table, handle));
}

void registry_finish(struct registry *registry)
{
    for (unsigned i = REGISTRY_KINDS; i-- > 0;) {
        struct registry_kind *kind = &registry->kinds[i];
        size_t cursor = 0;
        for (struct object *object; (object = table_next(&kind->table, &cursor));)
            retire(registry, kind, object);
        table_finish(&kind->table);
    }
    for (unsigned i = 0; i < REGISTRY_KINDS; i++)
        pool_finish(&registry->kinds[i].pool);
}
