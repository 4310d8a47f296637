#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

atomic_bool mem_has_failed;

static void *noted(void *memory)
{
    if (!memory)
        atomic_store(&mem_has_failed, true);
    return memory;
}

void *mem_alloc(size_t size)
{
    return mem_alloc_array(1, size);
}

void *mem_alloc_array(size_t count, size_t size)
{
    return noted(count && size ? calloc(count, size) : calloc(1, 1));
}

void *mem_copy(const void *bytes, size_t size)
{
    void *copy = mem_alloc(size);
    if (copy && size)
        memcpy(copy, bytes, size);
    return copy;
}

char *mem_copy_string(const char *string)
{
    return string ? mem_copy(string, strlen(string) + 1) : NULL;
}

void mem_free(void *memory)
{
    free(memory);
}

bool mem_grow(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    if (wanted > SIZE_MAX / 2 / item_size)
        return noted(NULL);
    size_t grown = MAX(wanted, MAX(*capacity * 2, 4));
    void *memory;
    memcpy(&memory, items, sizeof(memory));
    memory = noted(realloc(memory, grown * item_size));
    if (!memory)
        return false;
    memcpy(items, &memory, sizeof(memory));
    *capacity = grown;
    return true;
}
