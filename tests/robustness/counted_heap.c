#include "robustness/counted_heap.h"

#include <malloc.h>

#include <cjson/cJSON.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap gives these names. */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void __wrap_free(void *memory);

struct counted_heap counted_heap;

static bool may_allocate(void)
{
    size_t call = ++counted_heap.calls;
    return call < counted_heap.first_failure || call > counted_heap.last_failure;
}

static size_t size_of(void *memory)
{
    return memory ? malloc_usable_size(memory) : 0;
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *memory = may_allocate() ? __real_calloc(count, size) : NULL;
    counted_heap.bytes += size_of(memory);
    return memory;
}

void *__wrap_realloc(void *memory, size_t size)
{
    size_t before = size_of(memory);
    void *grown = may_allocate() ? __real_realloc(memory, size) : NULL;
    if (grown)
        counted_heap.bytes += size_of(grown) - before;
    return grown;
}

void *__wrap_malloc(size_t size)
{
    return __wrap_realloc(NULL, size);
}

void __wrap_free(void *memory)
{
    counted_heap.bytes -= size_of(memory);
    __real_free(memory);
}

__attribute__((constructor)) static void count_cjson(void)
{
    cJSON_InitHooks(&(cJSON_Hooks){__wrap_malloc, __wrap_free});
}
/* NOLINTEND(bugprone-reserved-identifier) */
