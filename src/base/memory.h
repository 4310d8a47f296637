/* The heap. Nothing aborts when it runs out: the call fails, and a process-wide flag tells the
 * layer that its picture of the program is incomplete. After a failure a caller has to stay
 * memory-safe and leak nothing; it does not have to stay right, since no finding follows. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Zeroed memory, or NULL. A size of zero is fine. */
void *mem_alloc(size_t size);
void *mem_alloc_array(size_t count, size_t size);
void *mem_copy(const void *bytes, size_t size);
/* NULL for NULL. */
char *mem_copy_string(const char *string);
void mem_free(void *memory);

extern atomic_bool mem_has_failed;

static inline bool mem_exhausted(void)
{
    return atomic_load_explicit(&mem_has_failed, memory_order_relaxed);
}

/* A growable array; all zeroes is an empty one. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `wanted` items in all. On failure the array is unchanged. */
#define array_reserve(array, wanted)                                                               \
    ((wanted) <= (array)->capacity ||                                                              \
     mem_grow(&(array)->items, &(array)->capacity, (wanted), sizeof(*(array)->items)))
/* Appends an uninitialized item and returns it, or NULL. */
#define array_push(array)                                                                          \
    (array_reserve(array, (array)->count + 1) ? &(array)->items[(array)->count++] : NULL)
#define array_finish(array)                                                                        \
    (mem_free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* `items` is the address of the array's pointer. */
bool mem_grow(void *items, size_t *capacity, size_t wanted, size_t item_size);
