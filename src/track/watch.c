/* A watch keeps a ring of the slots updated lately, and for each resource a group of the slots that
 * name it, in order of the resource's last change. A replay visits what came after the same
 * family's last replay with the same access.
 *
 * An update only appends, since a search would miss the cache at every step. So a group may list
 * slots that hold something else by now, until it has doubled and is weeded. */
#include "track/watch.h"

#include <stdlib.h>

#include "track/sweeps.h"

enum {
    SMALL_GROUP = 8, /* is visited whole */
    SHORTEST_RING = 64,
    FETCHED_AT_ONCE = 16
};

struct member {
    struct positions span; /* bytes, or layers */
    uint32_t slot;
};

struct group {
    struct link by_change, in_resource;
    struct watch *watch;
    struct resource *resource;
    uint64_t changed; /* a value of watch->changes */
    ARRAY(struct member) members;
    size_t sorted;    /* the first so many rise by their beginnings */
    uint64_t longest; /* span among those */
    size_t weed_at;
    struct sweep *sweeps;
};

struct watch {
    const void *array;
    watch_reader *read;
    uint32_t slot_count, ring_size;
    struct list by_change;
    uint64_t changes, updates, enrolled;
    struct seen {
        uint64_t changes, updates;
        bool ever;
    } seen[FAMILY_LIMIT][2]; /* by reads, and by writes */
    ARRAY(uint32_t) due;
    struct table groups; /* by resource */
    uint32_t ring[];
};

static struct group *group_of(struct link *by_change)
{
    return CONTAINER_OF(by_change, struct group, by_change);
}

static struct positions span_of(const struct resource *resource, struct range range)
{
    if (resource->is_image)
        return (struct positions){range.layer, range.layer + range.layers};
    return (struct positions){range.begin, range.end};
}

static int compare_members(const void *left, const void *right)
{
    const struct member *a = left, *b = right;
    if (a->span.begin != b->span.begin)
        return a->span.begin < b->span.begin ? -1 : 1;
    if (a->slot != b->slot)
        return a->slot < b->slot ? -1 : 1;
    return (a->span.end > b->span.end) - (a->span.end < b->span.end);
}

static bool is_current(const struct group *group, const struct member *member)
{
    struct range range;
    if (group->watch->read(group->watch->array, member->slot, &range) != group->resource)
        return false;
    struct positions span = span_of(group->resource, range);
    return span.begin == member->span.begin && span.end == member->span.end;
}

static void weed(struct group *group)
{
    struct member *members = group->members.items;
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < group->members.count; i++)
        if (is_current(group, &members[i]))
            members[count++] = members[i];
    qsort(members, count, sizeof(*members), compare_members);
    group->longest = 0;
    for (size_t i = 0; i < count; i++) {
        if (!kept || members[kept - 1].slot != members[i].slot)
            members[kept++] = members[i];
        group->longest = MAX(group->longest, members[i].span.end - members[i].span.begin);
    }
    group->members.count = group->sorted = kept;
    group->weed_at = kept + MAX(kept / 2, 2);
}

static void group_destroy(struct group *group)
{
    table_remove(&group->watch->groups, (uintptr_t)group->resource);
    list_remove(&group->resource->watchers, &group->in_resource);
    list_remove(&group->watch->by_change, &group->by_change);
    array_finish(&group->members);
    sweeps_forget(&group->sweeps);
    mem_free(group);
}

static struct group *group_for(struct watch *watch, struct resource *resource)
{
    struct link *first = resource->watchers.first;
    struct group *group = first ? CONTAINER_OF(first, struct group, in_resource) : NULL;
    if ((group && group->watch == watch) ||
        (group = table_find(&watch->groups, (uintptr_t)resource)))
        return group;
    group = mem_alloc(sizeof(*group));
    if (!group || !table_put(&watch->groups, (uintptr_t)resource, group)) {
        mem_free(group);
        return NULL;
    }
    table_trim(&watch->groups);
    *group = (struct group){
        .watch = watch, .resource = resource, .changed = watch->changes, .weed_at = SMALL_GROUP};
    list_append(&watch->by_change, &group->by_change);
    list_append(&resource->watchers, &group->in_resource);
    return group;
}

static void enrol(struct watch *watch, uint32_t slot)
{
    struct range range;
    struct resource *resource = watch->read(watch->array, slot, &range);
    struct group *group = resource ? group_for(watch, resource) : NULL;
    if (group && group->members.count >= group->weed_at)
        weed(group);
    struct member *member = group ? array_push(&group->members) : NULL;
    if (member)
        *member = (struct member){span_of(resource, range), slot};
}

struct watch *watch_create(const void *array, uint32_t slot_count, watch_reader *read)
{
    /* A replay that has fallen further behind walks the array, at a few slots for each update. */
    uint32_t ring_size = SHORTEST_RING;
    while (ring_size < slot_count / 8)
        ring_size *= 2;
    struct watch *watch = mem_alloc(sizeof(*watch) + ring_size * sizeof(watch->ring[0]));
    if (!watch)
        return NULL;
    watch->array = array;
    watch->read = read;
    watch->slot_count = slot_count;
    watch->ring_size = ring_size;
    for (uint32_t slot = 0; slot < slot_count; slot++)
        enrol(watch, slot);
    return watch;
}

void watch_destroy(struct watch *watch)
{
    if (!watch)
        return;
    while (watch->by_change.first)
        group_destroy(group_of(watch->by_change.first));
    table_finish(&watch->groups);
    array_finish(&watch->due);
    mem_free(watch);
}

static uint32_t *ring_at(struct watch *watch, uint64_t update)
{
    return &watch->ring[update & (watch->ring_size - 1)];
}

/* Put off until a replay, which visits these slots in any case. Their groups are then fetched from
 * memory side by side. */
static void enrol_updated(struct watch *watch)
{
    while (watch->enrolled < watch->updates) {
        uint64_t end = MIN(watch->updates, watch->enrolled + FETCHED_AT_ONCE);
        for (uint64_t at = watch->enrolled; at < end; at++) {
            struct range range;
            struct resource *resource = watch->read(watch->array, *ring_at(watch, at), &range);
            if (resource && resource->watchers.first)
                prefetch(CONTAINER_OF(resource->watchers.first, struct group, in_resource),
                         sizeof(struct group));
        }
        for (; watch->enrolled < end; watch->enrolled++)
            enrol(watch, *ring_at(watch, watch->enrolled));
    }
}

void watch_update(struct watch *watch, uint32_t slot)
{
    if (!watch)
        return;
    if (watch->updates - watch->enrolled == watch->ring_size)
        enrol_updated(watch);
    *ring_at(watch, watch->updates++) = slot;
}

static void add_due(struct watch *watch, uint32_t slot)
{
    uint32_t *due = array_push(&watch->due);
    if (due)
        *due = slot;
}

static void add_overlapping(struct group *group, size_t first, size_t end, struct positions span)
{
    for (const struct member *at = group->members.items + first; first < end; first++, at++) {
        if (first < group->sorted && at->span.begin >= span.end)
            break;
        if (at->span.begin < span.end && span.begin < at->span.end)
            add_due(group->watch, at->slot);
    }
}

/* The first sorted member that could reach this position. */
static size_t first_reaching(const struct group *group, uint64_t position)
{
    uint64_t lowest = position - MIN(position, group->longest);
    size_t low = 0;
    for (size_t high = group->sorted; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (group->members.items[middle].span.begin < lowest)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_changed(struct group *group, uint8_t family, enum access access)
{
    size_t count = group->members.count, unsorted = count - group->sorted;
    struct sweep *sweep = count > SMALL_GROUP ? sweep_for(&group->sweeps, family, access) : NULL;
    if (!sweep) {
        for (size_t i = 0; i < count; i++)
            add_due(group->watch, group->members.items[i].slot);
        return;
    }
    /* Weighs sorting them against going through them at each change. */
    if (unsorted * unsorted > 256 * count)
        weed(group);
    for (uint32_t i = 0; i < sweep->count; i++) {
        add_overlapping(group, first_reaching(group, sweep->due[i].begin), group->sorted,
                        sweep->due[i]);
        add_overlapping(group, group->sorted, group->members.count, sweep->due[i]);
    }
    sweep->count = 0;
}

static void visit_slot(struct tracker *tracker, const struct watch *watch, uint32_t slot,
                       enum access access, watch_visitor *visit)
{
    struct range range;
    struct resource *resource = watch->read(watch->array, slot, &range);
    if (resource)
        visit(tracker, resource, range, access, SHARE_ALL);
}

void watch_replay(struct tracker *tracker, struct watch *watch, enum access access,
                  watch_visitor *visit)
{
    if (!watch)
        return;
    enrol_updated(watch);
    struct seen *seen = &watch->seen[tracker->family][access == ACCESS_COULD_WRITE];
    if (!seen->ever || watch->updates - seen->updates > watch->ring_size) {
        for (uint32_t slot = 0; slot < watch->slot_count; slot++)
            visit_slot(tracker, watch, slot, access, visit);
    } else {
        /* Listed first, because an access can reorder the groups. */
        watch->due.count = 0;
        for (uint64_t at = watch->updates; at-- > seen->updates;)
            add_due(watch, *ring_at(watch, at));
        for (struct link *link = watch->by_change.last;
             link && group_of(link)->changed > seen->changes; link = link->previous)
            add_changed(group_of(link), tracker->family, access);
        for (size_t i = watch->due.count; i--;)
            visit_slot(tracker, watch, watch->due.items[i], access, visit);
    }
    *seen = (struct seen){watch->changes, watch->updates, true};
}

void watch_notify(struct resource *resource, struct positions changed)
{
    for (struct link *link = resource->watchers.first; link; link = link->next) {
        struct group *group = CONTAINER_OF(link, struct group, in_resource);
        struct watch *watch = group->watch;
        if (group->sweeps) {
            struct positions layers = resource_layers_at(resource, changed);
            sweeps_notify(group->sweeps, layers.begin, layers.end);
        }
        group->changed = ++watch->changes;
        list_remove(&watch->by_change, &group->by_change);
        list_append(&watch->by_change, &group->by_change);
    }
}

void watch_forget(struct resource *resource)
{
    while (resource->watchers.first)
        group_destroy(CONTAINER_OF(resource->watchers.first, struct group, in_resource));
}
