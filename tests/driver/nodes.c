/* All objects live in one array, whose untouched pages cost nothing. */
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#include "driver/internal.h"

enum {
    SPARE = 0,
    ROOT = 1,
    NODE_LIMIT = 1 << 21,
    LOOSE = NODE_LIMIT, /* in place of a parent */
    SHELVES = 61,
    SHELVED_AT_ONCE = 1024 /* so many that prefetching never reaches another shelf's */
};

/* Free nodes that few threads use, as a real driver's allocator has them. */
struct shelf {
    _Alignas(128) atomic_bool busy;
    uint32_t first_free;
};

static struct node nodes[NODE_LIMIT];
static uint32_t used = ROOT + 1, first_free;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static uint32_t index_of(const void *handle)
{
    uintptr_t offset = (uintptr_t)handle - (uintptr_t)nodes;
    bool ours = offset < sizeof(nodes) && offset % sizeof(struct node) == 0;
    return ours ? (uint32_t)(offset / sizeof(struct node)) : SPARE;
}

struct node *node_of(const void *handle)
{
    return &nodes[index_of(handle)];
}

static uint32_t take_unused(uint32_t count)
{
    if (used + count > NODE_LIMIT) {
        fputs("test driver: too many objects\n", stderr);
        abort();
    }
    used += count;
    return used - count;
}

static struct shelf *shelf_of_thread(void)
{
    static struct shelf shelves[SHELVES];
    struct shelf *shelf = &shelves[(uintptr_t)pthread_self() % SHELVES];
    while (atomic_exchange_explicit(&shelf->busy, true, memory_order_acquire))
        sched_yield();
    return shelf;
}

static void shelve(struct shelf *shelf, uint32_t index)
{
    nodes[index].parent = 0;
    nodes[index].next = shelf->first_free;
    shelf->first_free = index;
}

struct node *node_create_loose(void)
{
    struct shelf *shelf = shelf_of_thread();
    if (!shelf->first_free) {
        pthread_mutex_lock(&lock);
        for (uint32_t first = take_unused(SHELVED_AT_ONCE), i = SHELVED_AT_ONCE; i--;)
            shelve(shelf, first + i);
        pthread_mutex_unlock(&lock);
    }
    struct node *node = &nodes[shelf->first_free];
    shelf->first_free = node->next;
    *node = (struct node){.parent = LOOSE};
    atomic_store_explicit(&shelf->busy, false, memory_order_release);
    return node;
}

struct node *node_create(const void *parent)
{
    pthread_mutex_lock(&lock);
    uint32_t index = first_free ? first_free : take_unused(1);
    struct node *node = &nodes[index];
    first_free = node->next;

    uint32_t owner = node_of(parent)->parent ? index_of(parent) : ROOT;
    *node = (struct node){.parent = owner, .next = nodes[owner].first_child};
    set_loader_magic_value(node);
    nodes[node->next].previous = index;
    nodes[owner].first_child = index;
    pthread_mutex_unlock(&lock);
    return node;
}

static void release(uint32_t index)
{
    struct node *node = &nodes[index];
    if (!node->parent)
        return;
    while (node->first_child)
        release(node->first_child);
    *(node->previous ? &nodes[node->previous].next : &nodes[node->parent].first_child) = node->next;
    nodes[node->next].previous = node->previous;
    free(node->bytes);
    node->bytes = NULL;
    node->parent = 0;
    node->next = first_free;
    first_free = index;
}

void node_destroy(const void *handle)
{
    if (node_of(handle)->parent == LOOSE) {
        struct shelf *shelf = shelf_of_thread();
        shelve(shelf, index_of(handle));
        atomic_store_explicit(&shelf->busy, false, memory_order_release);
        return;
    }
    pthread_mutex_lock(&lock);
    release(index_of(handle));
    pthread_mutex_unlock(&lock);
}

void node_destroy_children(const void *handle)
{
    pthread_mutex_lock(&lock);
    while (node_of(handle)->first_child)
        release(node_of(handle)->first_child);
    pthread_mutex_unlock(&lock);
}

uint32_t node_children(const void *handle, void **children, uint32_t limit)
{
    uint32_t count = 0;
    pthread_mutex_lock(&lock);
    for (uint32_t i = node_of(handle)->first_child; i && count < limit; i = nodes[i].next)
        children[count++] = &nodes[i];
    pthread_mutex_unlock(&lock);
    return count;
}
