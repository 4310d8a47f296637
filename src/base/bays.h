/* Where threads create and destroy objects side by side, without the lock of the whole registry.
 *
 * Each thread has a bay with a lock of its own. Whoever takes the whole lock closes all bays, and a
 * thread needs that lock once to open its bay again. So the two kinds of work exclude each other,
 * and neither touches what the other thread writes unless they alternate.
 *
 * Tables are shared, so a bay leaves what it destroys in its table. Drivers hand a thread the
 * handles that it has just freed, and the object then comes back to life in place. */
#pragma once

#include "base/registry.h"
#include "base/thread.h"

enum {
    BAY_COUNT = 32,
    BAY_KINDS = 8 /* those that linger are below this */
};

struct bay {
    _Alignas(2 * CACHE_LINE) struct mutex lock;
    bool open;
    struct serials serials;
    struct bay_kind {
        struct list remains; /* oldest first */
        uint32_t credit;     /* how many more it may keep */
        struct pool fresh;   /* so that two threads' objects do not alternate in memory */
    } kinds[BAY_KINDS];
};

/* All zeroes is ready for use. */
struct bays {
    _Atomic uintptr_t threads[BAY_COUNT];
    uint32_t open; /* a bit for each; under the whole lock */
    /* Taken within a bay, to change what else the whole lock guards. */
    _Alignas(CACHE_LINE) struct mutex common;
    struct bay at[BAY_COUNT];
};

/* Not locked. Very many threads share some. */
struct bay *bay_of_thread(struct bays *bays);

/* These three need the whole lock. The first returns with the bay's own taken too. The third gives
 * up rather than wait. */
void bay_open(struct bays *bays, struct bay *bay);
void bays_close(struct bays *bays);
bool bays_try_to_close(struct bays *bays);

/* As object_create(), within an open bay and for a kind that lingers. NULL also where that needs
 * the whole lock: if the handle is in use, or another bay keeps it. */
void *bay_create(struct bays *bays, struct bay *bay, struct registry *registry,
                 const struct object_class *type, uint64_t handle);
/* The object lives, has no twins, and its class's `finish` is safe here. */
void bay_destroy(struct bays *bays, struct bay *bay, struct registry *registry, unsigned kind,
                 struct object *object);

/* After registry_finish(). */
void bays_finish(struct bays *bays);
