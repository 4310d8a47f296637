/* Objects that come and go in two bays and under the whole lock, against a count for each handle.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/bays.h"
#include "model/random.h"

enum {
    HANDLES = 40
};

struct thing {
    struct object object;
    uint64_t filling;
};

static struct registry registry;
static struct bays bays;
static long unfinished;

static void finish_thing(struct registry *from, void *thing)
{
    (void)from;
    assert_true(((struct thing *)thing)->filling);
    unfinished--;
}

static const struct object_class type = {1, sizeof(struct thing), true, finish_thing, true};

static struct thing *find(uint64_t handle)
{
    struct thing *thing = object_find(&registry, type.kind, handle);
    return thing && object_is_alive(&thing->object) ? thing : NULL;
}

static void create(struct bay *bay, uint64_t handle)
{
    struct thing *thing = bay ? bay_create(&bays, bay, &registry, &type, handle) : NULL;
    if (!thing)
        thing = object_create(&registry, &type, handle);
    if (thing) {
        assert_int_equal(thing->filling, 0);
        thing->filling = handle;
        unfinished++;
    }
}

static void destroy(struct bay *bay, uint64_t handle)
{
    struct thing *thing = find(handle);
    if (bay && thing && !thing->object.twins)
        bay_destroy(&bays, bay, &registry, type.kind, &thing->object);
    else
        object_destroy(&registry, type.kind, handle);
}

static int finish_all(void **state)
{
    (void)state;
    registry_finish(&registry);
    bays_finish(&bays);
    memset(&registry, 0, sizeof(registry));
    memset(&bays, 0, sizeof(bays));
    return unfinished != 0;
}

static void handles_mean_what_they_would_without_bays(void **state)
{
    (void)state;
    struct random random = {1};
    unsigned counts[HANDLES + 1] = {0};
    struct ref refs[HANDLES + 1] = {{0}};
    for (int step = 0; step < 200000; step++) {
        uint32_t handle = 1 + random_below(&random, HANDLES), where = random_below(&random, 3);
        struct bay *bay = where ? &bays.at[where] : NULL;
        if (random_below(&random, 5) < 2) {
            create(bay, handle);
            if (!counts[handle]++) {
                assert_null(ref_get(refs[handle]));
                refs[handle] = ref_to(find(handle));
            }
        } else {
            destroy(bay, handle);
            counts[handle] -= counts[handle] > 0;
        }
        for (uint32_t each = 1; each <= HANDLES; each++) {
            const struct thing *thing = find(each);
            assert_int_equal(thing ? thing->filling : 0, counts[each] ? each : 0);
            assert_ptr_equal(ref_get(refs[each]), thing);
        }
    }
}

static void a_handle_that_comes_again_leaves_the_table_alone(void **state)
{
    (void)state;
    create(bays.at, 7);
    uint32_t version = registry.kinds[type.kind].table.version;
    destroy(bays.at, 7);
    create(bays.at, 7);
    assert_int_equal(registry.kinds[type.kind].table.version, version);
}

static void handles_that_never_come_again_leave_nothing_behind(void **state)
{
    (void)state;
    for (uint64_t destroyer = 0, handle = 1; destroyer < 2; destroyer++) {
        const struct thing *last = NULL;
        for (int i = 0; i < 1000; i++, handle++) {
            create(bays.at, handle);
            assert_true(!last || find(handle) == last);
            last = find(handle);
            destroy(&bays.at[destroyer], handle);
            assert_true(registry.kinds[type.kind].table.count <= 1);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(handles_mean_what_they_would_without_bays, finish_all),
        cmocka_unit_test_teardown(a_handle_that_comes_again_leaves_the_table_alone, finish_all),
        cmocka_unit_test_teardown(handles_that_never_come_again_leave_nothing_behind, finish_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
