#include "base/pool.h"

#include <stdint.h>

#include "base/macros.h"
#include "base/memory.h"

enum {

    FIRST_BLOCK = 4096,
    LARGEST_BLOCK = 16 * 1024
};

struct pool_block {
    struct pool_block *older;
};

static void **link_of(void *item, size_t size)
{
    return (void **)((char *)item + size) - 1;
}

void *pool_take(struct pool *pool, size_t size)
{
    void *item = pool->free;
    if (item) {
        pool->free = *link_of(item, size);
        if (pool->free)
            prefetch(pool->free, size);
        return item;
    }
    if (pool->fresh == pool->end) {
        pool->block_size = MIN(MAX(pool->block_size * 2, FIRST_BLOCK), LARGEST_BLOCK);
        size_t bytes = MAX(pool->block_size / size, 1) * size;
        struct pool_block *block = mem_alloc(CACHE_LINE + bytes);
        if (!block)
            return NULL;
        block->older = pool->blocks;
        pool->blocks = block;
        pool->fresh = (char *)block + (CACHE_LINE - (uintptr_t)block % CACHE_LINE);
        pool->end = pool->fresh + bytes;
    }
    item = pool->fresh;
    pool->fresh += size;
    return item;
}

void pool_give(struct pool *pool, void *item, size_t size)
{
    *link_of(item, size) = pool->free;
    pool->free = item;
}

void pool_finish(struct pool *pool)
{
    for (struct pool_block *block = pool->blocks, *older; block; block = older) {
        older = block->older;
        mem_free(block);
    }
    *pool = (struct pool){0};
}
