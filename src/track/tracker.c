#include "track/tracker.h"

#include "track/schedule.h"

void tracker_finish(struct tracker *tracker)
{
    schedule_free(tracker);
    range_heap_finish(&tracker->ranges);
    array_finish(&tracker->gathered);
    array_finish(&tracker->sorting);
    pool_finish(&tracker->bindings);
    pool_finish(&tracker->watch_entries);
    places_finish(&tracker->places);
}

void tracker_stop(struct tracker *tracker, const char *reason)
{
    if (tracker->stopped)
        return;
    tracker->stopped = true;
    struct finding *finding = finding_begin(tracker->findings, MSG_UNCHECKED, (uintptr_t)tracker);
    if (finding) {
        finding->cause = "stopped";
        text_printf(&finding->summary, "%s, so submits to this device are no longer checked.",
                    reason);
    }
}

static void mark_histories(struct places *places, const struct table *resources)
{
    size_t cursor = 0;
    for (struct resource *resource; (resource = table_next(resources, &cursor));)
        for (struct segment *segment = &resource->map.first; segment; segment = segment->next)
            for (int i = 0; i < HISTORY; i++)
                places_mark(places, segment->state.history[i].place);
}

void tracker_collect_places(struct tracker *tracker)
{
    if (!places_crowded(&tracker->places, tracker->buffers->count + tracker->images->count))
        return;
    mark_histories(&tracker->places, tracker->buffers);
    mark_histories(&tracker->places, tracker->images);
    schedule_mark_places(tracker);
    places_sweep(&tracker->places);
}
