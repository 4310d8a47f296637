#include "observe/reading.h"

#include <string.h>

enum {
    /* Notes that are tested for emptiness at once. */
    STRETCH = 16,
    KEYED_BITS = 43, /* of a position, below the number in a key */
};

static bool is_empty(const struct note *notes)
{
    uint32_t any = 0;
    for (size_t i = 0; i < STRETCH; i++)
        any |= notes[i].upper | notes[i].lower | notes[i].seen | notes[i].flags;
    return !any;
}

static struct keyed keyed_note(struct note note)
{
    return (struct keyed){(uint64_t)note_number(note) << KEYED_BITS | note_position(note) >> 5,
                          (const void *)(uintptr_t)note.seen};
}

static uint32_t seen_in(const struct keyed *note)
{
    return (uint32_t)(uintptr_t)note->item;
}

static uint64_t first_position(const struct keyed *note)
{
    return note->key % (UINT64_C(1) << KEYED_BITS) << 5;
}

/* Those that were appended may repeat a key. */
static size_t merge_repeats(struct keyed *notes, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept && notes[kept - 1].key == notes[i].key)
            notes[kept - 1].item =
                (const void *)(uintptr_t)(seen_in(&notes[kept - 1]) | seen_in(&notes[i]));
        else
            notes[kept++] = notes[i];
    }
    return kept;
}

static bool take_hashed(struct reading *reading, struct note *notes, size_t size)
{
    for (struct note *stretch = notes; stretch < notes + size; stretch += STRETCH) {
        if (is_empty(stretch))
            continue;
        if (!array_reserve(&reading->storage, reading->storage.count + STRETCH))
            return false;
        for (const struct note *note = stretch; note < stretch + STRETCH; note++) {
            reading->storage.items[reading->storage.count] = keyed_note(*note);
            reading->storage.count += note->seen != 0;
        }
        memset(stretch, 0, STRETCH * sizeof(*stretch));
    }
    size_t count = reading->storage.count;
    if (!count || !array_reserve(&reading->storage, 2 * count))
        return !count;
    struct keyed *sorted =
        sort_by_key(reading->storage.items, reading->storage.items + count, count);
    reading->notes = sorted;
    reading->count = merge_repeats(sorted, count);
    return true;
}

bool reading_take(struct reading *reading, struct ticket *ticket)
{
    struct note *notes = ticket->table->mapped.bytes;
    size_t size = ticket->table->size;
    reading->storage.count = reading->count = 0;
    if (!array_reserve(&reading->flags, ticket->numbers))
        return false;
    reading->flags.count = ticket->numbers;
    for (uint32_t i = 0; i < ticket->numbers; i++) {
        reading->flags.items[i] = notes[i].flags;
        notes[i].flags = 0;
    }
    reading->appended = ticket->table->has_annex ? (uint32_t)MIN(reading->flags.items[0], size) : 0;
    if (reading->appended == size)
        notes[2 * size - 1] = (struct note){0};
    if (ticket->hashes && !take_hashed(reading, notes, size + reading->appended))
        return false;
    ticket->table->dirty = false;
    return true;
}

void reading_finish(struct reading *reading)
{
    array_finish(&reading->flags);
    array_finish(&reading->storage);
}

/* The first note whose number is no lower. */
static const struct keyed *first_from(const struct reading *reading, uint64_t number)
{
    size_t low = 0, high = reading->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (reading->notes[middle].key >> KEYED_BITS < number)
            low = middle + 1;
        else
            high = middle;
    }
    return reading->notes + low;
}

struct probe_notes reading_find(const struct reading *reading, uint32_t number)
{
    if (!reading->count)
        return (struct probe_notes){0};
    return (struct probe_notes){first_from(reading, number), first_from(reading, number + 1ull), 0};
}

bool probe_notes_next(struct probe_notes *notes, struct position_run *positions)
{
    positions->count = 0;
    for (; notes->next != notes->end; notes->next++, notes->taken = 0) {
        uint64_t left = seen_in(notes->next) & ~notes->taken;
        if (!left)
            continue;
        unsigned start = (unsigned)__builtin_ctzll(left);
        unsigned length = (unsigned)__builtin_ctzll(~(left >> start));
        uint64_t first = first_position(notes->next) + start;
        if (!positions->count)
            positions->first = first;
        else if (first != positions->first + positions->count || !(uint32_t)first)
            break;
        positions->count += length;
        notes->taken = (uint32_t)((UINT64_C(1) << (start + length)) - 1);
        if (start + length < 32)
            break;
    }
    return positions->count;
}

uint64_t probe_notes_skip(struct probe_notes *notes, uint64_t limit)
{
    uint64_t end = 0;
    for (; notes->next != notes->end; notes->next++, notes->taken = 0) {
        uint64_t first = first_position(notes->next), room = limit - MIN(first, limit);
        uint32_t below = room < 32 ? (1u << room) - 1 : UINT32_MAX;
        uint32_t skipped = seen_in(notes->next) & ~notes->taken & below;
        if (skipped)
            end = first + 32 - (unsigned)__builtin_clz(skipped);
        if (room < 32) {
            notes->taken |= below;
            break;
        }
    }
    return end;
}
