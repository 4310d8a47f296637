#include "order/timeline.h"

static void drop_first(struct timeline *timeline)
{
    timeline->first++;
    timeline->count--;
}

static bool grow(struct timeline *timeline)
{
    uint32_t capacity = timeline->capacity ? timeline->capacity * 2 : 2;
    struct signal *ring = mem_alloc_array(capacity, sizeof(*ring));
    if (!ring)
        return false;
    for (uint32_t i = 0; i < timeline->capacity; i++)
        ring[i] = *timeline_at(timeline, i);
    mem_free(timeline->ring);
    *timeline = (struct timeline){ring, 0, timeline->count, capacity};
    return true;
}

void timeline_add(struct timeline *timeline, const struct signal *signal, const struct clock *host)
{
    if (timeline_find(timeline, signal->value)) {
        /* Values only rise, so this signal runs before the higher ones replayed earlier. */
        for (uint32_t i = timeline->count;
             i-- && timeline_at(timeline, i)->value >= signal->value;) {
            clock_join(&timeline_at(timeline, i)->after, &signal->after);
            clock_join(&timeline_at(timeline, i)->covered, &signal->covered);
        }
        return;
    }

    while (timeline->count == TIMELINE_LIMIT ||
           (timeline->count > 1 && clock_includes_all(host, &timeline_at(timeline, 0)->after) &&
            clock_includes_all(host, &timeline_at(timeline, 1)->after)))
        drop_first(timeline);
    if (timeline->count == timeline->capacity && !grow(timeline))
        return;

    struct signal *last = timeline_at(timeline, timeline->count++);
    last->value = signal->value;
    last->when = signal->when;
    last->submit = signal->submit;
    last->stages = signal->stages;
    clock_assign(&last->after, &signal->after);
    clock_assign(&last->covered, &signal->covered);
}

const struct signal *timeline_find(const struct timeline *timeline, uint64_t value)
{
    uint32_t low = 0, high = timeline->count;
    /* Nearly every search is for the newest signal, or for one yet to come. */
    if (!high || timeline_at(timeline, high - 1)->value < value)
        return NULL;
    if (high == 1 || timeline_at(timeline, high - 2)->value < value)
        return timeline_at(timeline, high - 1);
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (timeline_at(timeline, middle)->value < value)
            low = middle + 1;
        else
            high = middle;
    }
    return timeline_at(timeline, low);
}

void timeline_drop_below(struct timeline *timeline, uint64_t value)
{
    while (timeline->count && timeline_at(timeline, 0)->value < value)
        drop_first(timeline);
}

void timeline_finish(struct timeline *timeline)
{
    for (uint32_t i = 0; i < timeline->capacity; i++) {
        clock_finish(&timeline->ring[i].after);
        clock_finish(&timeline->ring[i].covered);
    }
    mem_free(timeline->ring);
    *timeline = (struct timeline){0};
}
