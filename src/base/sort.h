#pragma once

#include <stddef.h>
#include <stdint.h>

struct keyed {
    uint64_t key;
    const void *item;
};

/* A stable radix sort, in linear time. `spare` has room for `count` more. Returns whichever of
 * the two arrays holds the result. */
struct keyed *sort_by_key(struct keyed *entries, struct keyed *spare, size_t count);
