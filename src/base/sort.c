#include "base/sort.h"

enum {
    DIGIT_BITS = 9,
    DIGITS = 1 << DIGIT_BITS
};

struct keyed *sort_by_key(struct keyed *entries, struct keyed *spare, size_t count)
{
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= entries[i].key ^ entries[0].key;

    /* Bits in which all keys agree need no pass. */
    while (differing) {
        int shift = __builtin_ctzll(differing);
        differing &= ~((uint64_t)(DIGITS - 1) << shift);
        size_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(entries[i].key >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[starts[(entries[i].key >> shift) % DIGITS]++] = entries[i];

        struct keyed *sorted = spare;
        spare = entries;
        entries = sorted;
    }
    return entries;
}
