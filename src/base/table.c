/* Linear probing. Removal shifts entries back instead of leaving tombstones, so a table's size
 * follows its peak count however many keys pass through; a sequence lock covers the shifting. */
#include "base/table.h"

#include "base/memory.h"
#include "base/thread.h"

/* The slot that holds `key`, or the empty one where it belongs. */
static struct table_slot *probe(struct table_slots *slots, uint64_t key)
{
    for (size_t i = table_home(slots, key);; i = (i + 1) & slots->mask) {
        uint64_t found = slots->at[i].key;
        if (found == key || !found)
            return &slots->at[i];
    }
}

static void fill(struct table_slot *slot, uint64_t key, void *value)
{
    atomic_store_explicit(&slot->value, value, memory_order_release);
    atomic_store_explicit(&slot->key, key, memory_order_release);
}

void *table_search(const struct table *table, uint64_t key)
{
    for (;; thread_yield()) {
        uint32_t version = table->version & ~1u;
        struct table_slots *slots = table->slots;
        if (!slots || !key)
            return NULL;
        struct table_slot *slot = probe(slots, key);
        void *value = slot->key == key ? slot->value : NULL;
        if (table->version == version)
            return value;
    }
}

static bool grow(struct table *table)
{
    struct table_slots *old = table->slots;
    size_t size = old ? (old->mask + 1) * 2 : 16;
    struct table_slots *slots = mem_alloc(sizeof(*slots) + size * sizeof(slots->at[0]));
    if (!slots)
        return false;
    slots->mask = size - 1;
    slots->shift = (unsigned)__builtin_clzll(slots->mask);
    slots->outgrown = old;
    for (size_t i = 0; old && i <= old->mask; i++)
        if (old->at[i].key)
            fill(probe(slots, old->at[i].key), old->at[i].key, old->at[i].value);
    table->slots = slots;
    return true;
}

/* A key that is not at its home costs a mispredicted branch, and room is cheap in a small table. */
static bool is_crowded(const struct table *table)
{
    enum {
        SMALL = 1024
    };
    const struct table_slots *slots = table->slots;
    return !slots || (slots->mask < SMALL ? table->count * 5 >= slots->mask
                                          : table->count * 3 >= slots->mask * 2);
}

bool table_put(struct table *table, uint64_t key, void *value)
{
    if (!key || (is_crowded(table) && !grow(table)))
        return false;
    struct table_slot *slot = probe(table->slots, key);
    table->count += !slot->key;
    fill(slot, key, value);
    return true;
}

void *table_remove(struct table *table, uint64_t key)
{
    struct table_slots *slots = table->slots;
    if (!slots || !key)
        return NULL;
    size_t hole = (size_t)(probe(slots, key) - slots->at);
    if (!slots->at[hole].key)
        return NULL;
    void *value = slots->at[hole].value;

    table->version++;
    for (size_t i = (hole + 1) & slots->mask; slots->at[i].key; i = (i + 1) & slots->mask) {
        size_t travelled = (i - table_home(slots, slots->at[i].key)) & slots->mask;
        if (travelled >= ((i - hole) & slots->mask)) {
            fill(&slots->at[hole], slots->at[i].key, slots->at[i].value);
            hole = i;
        }
    }
    fill(&slots->at[hole], 0, NULL);
    table->version++;
    table->count--;
    return value;
}

void *table_next(const struct table *table, size_t *cursor)
{
    const struct table_slots *slots = table->slots;
    while (slots && *cursor <= slots->mask) {
        const struct table_slot *slot = &slots->at[(*cursor)++];
        if (slot->key)
            return slot->value;
    }
    return NULL;
}

void table_trim(struct table *table)
{
    struct table_slots *slots = table->slots;
    while (slots && slots->outgrown) {
        struct table_slots *outgrown = slots->outgrown;
        slots->outgrown = outgrown->outgrown;
        mem_free(outgrown);
    }
}

void table_finish(struct table *table)
{
    table_trim(table);
    mem_free(table->slots);
    table->slots = NULL;
    table->count = 0;
}
