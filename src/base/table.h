/* A map from non-zero 64-bit keys, such as handles, to pointers. All zeroes is an empty one.
 * Writers need a lock of the caller's. table_find() needs none and writes to no shared memory,
 * so threads that record at once do not slow each other. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/hash.h"
#include "base/macros.h"

struct table_slot {
    _Atomic uint64_t key;
    void *_Atomic value;
};

struct table_slots {
    size_t mask;
    unsigned shift;               /* 64 less the bits of `mask` */
    struct table_slots *outgrown; /* kept until table_finish(): a reader may still be in it */
    struct table_slot at[];
};

struct table {
    struct table_slots *_Atomic slots;
    _Atomic uint32_t version; /* odd while a removal moves entries */
    size_t count;
};

static inline size_t table_home(const struct table_slots *slots, uint64_t key)
{
    /* The top bits, which spread evenly spaced keys, such as pooled addresses, best. */
    return (size_t)((key * HASH_FACTOR) >> slots->shift);
}

void *table_search(const struct table *table, uint64_t key);

static inline void *table_find(const struct table *table, uint64_t key)
{
    uint32_t version = atomic_load_explicit(&table->version, memory_order_acquire);
    const struct table_slots *slots = atomic_load_explicit(&table->slots, memory_order_acquire);
    if (LIKELY(slots)) {
        const struct table_slot *slot = &slots->at[table_home(slots, key)];
        if (LIKELY(atomic_load_explicit(&slot->key, memory_order_acquire) == key)) {
            void *value = atomic_load_explicit(&slot->value, memory_order_acquire);
            if (LIKELY(atomic_load_explicit(&table->version, memory_order_acquire) ==
                       (version & ~1u)))
                return value;
        }
    }
    return table_search(table, key);
}

/* Adds or replaces. False for the key zero and when memory runs out. */
bool table_put(struct table *table, uint64_t key, void *value);
/* Returns what was stored, or NULL. */
void *table_remove(struct table *table, uint64_t key);
/* Iterates from *cursor = 0 until NULL. The table must not change meanwhile. */
void *table_next(const struct table *table, size_t *cursor);
/* Frees what is kept for lock-free readers, in a table that has none. */
void table_trim(struct table *table);
void table_finish(struct table *table);
