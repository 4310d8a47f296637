/* What a build of the layer with counted_heap.c has taken from the heap, cJSON's share included. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

struct counted_heap {
    atomic_size_t calls; /* that allocate or grow */
    atomic_size_t bytes; /* held now */
    /* The calls with these numbers, counted from 1, fail. */
    size_t first_failure, last_failure;
};

extern __attribute__((visibility("default"))) struct counted_heap counted_heap;
