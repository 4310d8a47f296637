#include "track/upkeep.h"

#include "order/schedule.h"
#include "track/device_memory.h"
#include "track/outside.h"
#include "track/suspicion.h"
#include "track/sweeps.h"
#include "track/users.h"
#include "track/watch.h"

void resource_finish(struct tracker *tracker, struct resource *resource)
{
    suspicions_end(tracker, resource);
    stray_end(tracker, resource);
    if (resource->traits & TRAIT_SHARED)
        outside_end(tracker, resource);
    if (tracker->advice)
        tracker->explain->advise_at_destruction(tracker, resource);
    watch_forget(resource);
    sweeps_forget(&resource->sweeps);
    memory_unbind(tracker, resource);
    range_map_finish(&resource->map, &tracker->ranges);
}

bool resource_ends_alone(const struct tracker *tracker, const struct resource *resource)
{
    return !resource->suspected && !(resource->traits & (TRAIT_SHARED | TRAIT_ALIASED)) &&
           !resource->watchers.first && !resource->map.root &&
           !(resource->bindings && resource->bindings->next) && !stray_exists(tracker, resource);
}

static struct resource *next_resource(const struct table *resources, size_t *cursor)
{
    struct resource *resource;
    do
        resource = table_next(resources, cursor);
    while (resource && !object_is_alive(&resource->object));
    return resource;
}

static void end_exchanges(struct tracker *tracker, const struct table *resources)
{
    size_t cursor = 0;
    for (struct resource *resource; (resource = next_resource(resources, &cursor));)
        if (resource->traits & TRAIT_SHARED)
            outside_end(tracker, resource);
}

void tracker_conclude(struct tracker *tracker)
{
    /* A batch that never ran may hold the explanation. */
    tracker->order.stopped |= tracker->order.held_count > 0;
    suspicions_conclude(tracker);
    strays_conclude(tracker);
    end_exchanges(tracker, tracker->buffers);
    end_exchanges(tracker, tracker->images);
}

void tracker_finish(struct tracker *tracker)
{
    table_finish(&tracker->suspects.causes);
    table_finish(&tracker->suspects.stray_of);
    order_finish(&tracker->order);
    range_heap_finish(&tracker->ranges);
    array_finish(&tracker->gathered);
    array_finish(&tracker->sorting);
    pool_finish(&tracker->bindings);
}

static void mark_histories(struct places *places, const struct table *resources)
{
    size_t cursor = 0;
    for (struct resource *resource; (resource = next_resource(resources, &cursor));) {
        places_mark(places, resource->origin.place);
        for (struct segment *segment = &resource->map.first; segment; segment = segment->next) {
            for (int i = 0; i < HISTORY; i++)
                places_mark(places, segment->state.history[i].place);
            places_mark(places, segment->state.suspect.place);
        }
    }
}

void tracker_collect_places(struct tracker *tracker)
{
    if (!places_crowded(&tracker->order.places, tracker->buffers->count + tracker->images->count))
        return;
    mark_histories(&tracker->order.places, tracker->buffers);
    mark_histories(&tracker->order.places, tracker->images);
    strays_mark_places(tracker);
    schedule_mark_places(&tracker->order);
    places_sweep(&tracker->order.places);
}
