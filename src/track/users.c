#include "track/users.h"

struct stray {
    struct link link;
    const struct resource *resource;
    struct range range;
    struct event event;
    bool overdue;
};

static struct stray *stray_at(struct link *link)
{
    return link ? CONTAINER_OF(link, struct stray, link) : NULL;
}

static struct stray *stray_of(const struct tracker *tracker, const struct resource *resource)
{
    return table_find(&tracker->suspects.stray_of, (uintptr_t)resource);
}

static void add_stray(struct tracker *tracker, const struct use *use)
{
    struct stray *stray = mem_alloc(sizeof(*stray));
    if (!stray || !table_put(&tracker->suspects.stray_of, (uintptr_t)use->resource, stray)) {
        mem_free(stray);
        return;
    }
    table_trim(&tracker->suspects.stray_of);
    *stray = (struct stray){.resource = use->resource,
                            .range = use->range,
                            .event = tracker_event(tracker, use->kind, 0)};
    list_append(&tracker->suspects.strays, &stray->link);
    tracker->suspects.families |= 1u << tracker->family;
}

static void drop(struct tracker *tracker, struct stray *stray)
{
    table_remove(&tracker->suspects.stray_of, (uintptr_t)stray->resource);
    list_remove(&tracker->suspects.strays, &stray->link);
    mem_free(stray);
}

static void confirm(struct tracker *tracker, struct stray *stray)
{
    if (!tracker->order.stopped && !(stray->resource->traits & TRAIT_BLIND)) {
        tracker->undecided -= tracker->undecided > 0;
        tracker->explain->unlisted(tracker, stray->resource, stray->range, stray->event, true);
    }
    drop(tracker, stray);
}

static void note_concurrent(struct tracker *tracker, const struct use *use, bool possible)
{
    const struct resource *resource = use->resource;
    struct stray *stray = stray_of(tracker, resource);
    uint32_t bit = 1u << tracker->family;
    if (resource->families & bit) {
        if (stray && (possible || access_reads(use->access)))
            drop(tracker, stray);
    } else if ((resource->users | (possible ? resource->near_users : 0)) & bit) {
        return;
    } else if (use->reach == REACH_NEAR) {
        tracker->undecided++;
        if (!stray && !(resource->near_users & resource->families))
            add_stray(tracker, use);
    } else {
        if (stray && tracker_family_of(tracker, stray->event.queue) == tracker->family)
            drop(tracker, stray);
        tracker->explain->unlisted(tracker, resource, use->range,
                                   tracker_event(tracker, use->kind, 0), possible);
    }
}

void users_note(struct tracker *tracker, const struct use *use)
{
    struct resource *resource = use->resource;
    bool possible = access_is_possible(use->access);
    uint32_t bit = 1u << tracker->family;
    if (resource->concurrent)
        note_concurrent(tracker, use, possible);
    resource->users |= possible ? 0 : bit;
    resource->near_users |= possible || access_reads(use->access) ? bit : 0;
    tracker->shared |= ((resource->users | resource->near_users) & ~bit) != 0;
}

void strays_review(struct tracker *tracker)
{
    for (struct stray *stray = stray_at(tracker->suspects.strays.first), *next; stray;
         stray = next) {
        next = stray_at(stray->link.next);
        if (stray->overdue)
            confirm(tracker, stray);
        else
            stray->overdue = true;
    }
}

bool stray_exists(const struct tracker *tracker, const struct resource *resource)
{
    return resource->concurrent && stray_of(tracker, resource);
}

void stray_end(struct tracker *tracker, const struct resource *resource)
{
    if (stray_exists(tracker, resource))
        confirm(tracker, stray_of(tracker, resource));
}

void strays_conclude(struct tracker *tracker)
{
    while (tracker->suspects.strays.first)
        confirm(tracker, stray_at(tracker->suspects.strays.first));
}

void strays_mark_places(struct tracker *tracker)
{
    for (struct link *link = tracker->suspects.strays.first; link; link = link->next)
        places_mark(&tracker->order.places, stray_at(link)->event.place);
}
