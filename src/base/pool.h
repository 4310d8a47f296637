/* Items of one size, recycled and returned to the heap only by pool_finish(). All zeroes is an
 * empty pool. A freed item keeps all but its last pointer-sized bytes, so a stale pointer to one
 * can still be asked whether it is alive. Not thread-safe. */
#pragma once

#include <stddef.h>

struct pool {
    void *free;
    struct pool_block *blocks;
    char *fresh, *end; /* the part of the newest block never handed out */
    size_t block_size;
};

/* An item with its previous contents, zeroes if it is new, or NULL. `size` is the same in every
 * call on one pool, and a multiple of the size of a pointer. */
void *pool_take(struct pool *pool, size_t size);
void pool_give(struct pool *pool, void *item, size_t size);
void pool_finish(struct pool *pool);
