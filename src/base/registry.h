/* The objects of one device, by kind and handle.
 *
 * Handles get reused, so whatever outlives a call holds a `struct ref`. An object's memory stays
 * an object of its kind until the registry is finished, which makes a ref safe to test without
 * counting references. Changes need the device's lock or a bay (base/bays.h); finding and testing
 * need neither. */
#pragma once

#include "base/list.h"
#include "base/pool.h"
#include "base/table.h"

enum {
    REGISTRY_KINDS = 32
};

/* The first member of every object. */
struct object {
    _Atomic uint32_t serial; /* zero once destroyed */
    uint32_t twins;          /* further creations that returned this handle */
    uint64_t handle;
    char *name; /* the application's, or NULL; under the device's lock */
};

struct ref {
    struct object *object;
    uint32_t serial;
};

struct registry;

struct object_class {
    unsigned kind;
    size_t size;
    /* The object never changes, so a driver may give equal ones a single handle. */
    bool shareable;
    /* Frees what the object owns. May be NULL, and may destroy objects of other kinds. */
    void (*finish)(struct registry *registry, void *object);
    /* A bay may leave a destroyed one in the table. Its storage ends in a `struct remains`. */
    bool lingers;
};

struct remains {
    struct list *_Atomic keeper; /* the bay's list that it is in; NULL while the object lives */
    struct link link;
};

struct registry {
    struct registry_kind {
        struct table table;
        struct pool pool;
        const struct object_class *type;
    } kinds[REGISTRY_KINDS];
    uint32_t last_serial;
};

/* A stock for objects that are brought to life without the lock. All zeroes is an empty one. */
struct serials {
    uint32_t next, end;
};

#define HANDLE_BITS(handle) ((uint64_t)(handle))
#define POINTER_BITS(dispatchable) ((uint64_t)(uintptr_t)(dispatchable))

/* A zeroed object to fill in, which replaces any other with that handle. NULL when there is
 * nothing to fill in: a null handle, the twin of a shareable object, or no memory. */
void *object_create(struct registry *registry, const struct object_class *type, uint64_t handle);
/* The same, with storage and a serial that the caller has taken out of the registry. */
void *object_create_in(struct registry *registry, const struct object_class *type, uint64_t handle,
                       struct pool *storage, uint32_t serial);
void serials_refill(struct serials *serials, struct registry *registry);
/* Does nothing for a handle that is not there. */
void object_destroy(struct registry *registry, unsigned kind, uint64_t handle);
/* Destroys what is left, the highest kind first. */
void registry_finish(struct registry *registry);

/* For bays: the steps of creating and destroying. The first makes a zeroed object of storage that
 * is in the table; the second leaves only such storage; the third gives that back to the pool. */
void object_begin(const struct object_class *type, struct object *object, uint32_t serial);
void object_end(struct registry *registry, unsigned kind, struct object *object);
void object_evict(struct registry *registry, unsigned kind, struct object *object);

static inline bool serials_ran_out(const struct serials *serials)
{
    return UNLIKELY(serials->next == serials->end);
}

static inline size_t object_storage_size(const struct object_class *type)
{
    size_t size = (MAX(type->size, sizeof(struct object) + 1) + 7) & ~(size_t)7;
    return size + (type->lingers ? sizeof(struct remains) : 0);
}

static inline struct remains *remains_of(const struct object_class *type, struct object *object)
{
    return (struct remains *)(void *)((char *)object + object_storage_size(type)) - 1;
}

static inline bool object_is_alive(const struct object *object)
{
    return atomic_load_explicit(&object->serial, memory_order_relaxed);
}

/* Of a kind that lingers, it may have been destroyed. */
static inline void *object_find(const struct registry *registry, unsigned kind, uint64_t handle)
{
    return table_find(&registry->kinds[kind].table, handle);
}

/* NULL gives a ref that is never alive, as does all zeroes. */
static inline struct ref ref_to(const void *object)
{
    struct object *base = (struct object *)object;
    return (struct ref){base, base ? atomic_load_explicit(&base->serial, memory_order_relaxed) : 0};
}

/* The object, or NULL if it has been destroyed. */
static inline void *ref_get(struct ref ref)
{
    bool alive =
        ref.serial && atomic_load_explicit(&ref.object->serial, memory_order_relaxed) == ref.serial;
    return alive ? ref.object : NULL;
}
