/* Who has an alias, and whom a write must visit, against a comparison of every pair. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "model/random.h"
#include "track/device_memory.h"

enum {
    COUNT = 12
};

static struct resource resources[COUNT];

static bool overlap(const struct resource *a, const struct resource *b)
{
    for (const struct binding *x = a->bindings; x; x = x->next)
        for (const struct binding *y = b->bindings; y; y = y->next)
            if (x->span.begin < y->span.end && y->span.begin < x->span.end)
                return true;
    return false;
}

static bool count_awake(struct interval *span, void *counts)
{
    ((unsigned *)counts)[CONTAINER_OF(span, struct binding, in_awake)->resource - resources]++;
    return true;
}

static void check(const struct memory *memory)
{
    unsigned awake[COUNT] = {0};
    intervals_visit(&memory->awake, 0, UINT64_MAX, count_awake, awake);
    for (unsigned i = 0; i < COUNT; i++) {
        bool aliased = false;
        unsigned bindings = 0;
        for (unsigned j = 0; j < COUNT; j++)
            aliased |= j != i && overlap(&resources[i], &resources[j]);
        for (const struct binding *at = resources[i].bindings; at; at = at->next)
            bindings++;
        assert_int_equal((resources[i].traits & TRAIT_ALIASED) != 0, aliased);
        if (resources[i].traits & TRAIT_DORMANT)
            assert_int_equal(awake[i], 0);
        else if (aliased)
            assert_int_equal(awake[i], bindings);
    }
}

static void follows_random_binds(void **state)
{
    (void)state;
    static struct tracker tracker;
    struct memory memory = {0};
    struct random random = {1};
    for (unsigned step = 0; step < 100000; step++) {
        struct resource *resource = &resources[random_below(&random, COUNT)];
        unsigned choice = random_below(&random, 4), room = step / 1000 % 2 ? 8 : 64;
        if (!resource->bindings || (choice == 0 && !resource->bindings->next)) {
            uint64_t offset = random_below(&random, room);
            memory_bind(&tracker, resource, &memory, offset, 1 + random_below(&random, 8));
        } else if (choice == 1) {
            memory_set_dormant(resource, !(resource->traits & TRAIT_DORMANT));
        } else {
            memory_unbind(&tracker, resource);
            resource->traits = 0;
        }
        check(&memory);
    }
    memory_finish(&memory);
    assert_null(memory.awake.root);
    pool_finish(&tracker.bindings);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(follows_random_binds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
