#include "track/sweeps.h"

#include <string.h>

struct sweep *sweep_for(struct sweep **list, uint8_t queue, enum access access)
{
    struct sweep **at = list;
    for (int kept = 1; *at && ((*at)->queue != queue || (*at)->access != access); kept++) {
        if (kept == SWEEPS_KEPT)
            break;
        at = &(*at)->next;
    }
    struct sweep *sweep = *at;
    if (sweep)
        *at = sweep->next;
    else if (!(sweep = mem_alloc(sizeof(*sweep))))
        return NULL;
    else
        sweep->queue = SEVERAL_QUEUES;
    if (sweep->queue != queue || sweep->access != access) {
        sweep->queue = queue;
        sweep->access = (uint8_t)access;
        sweep->count = 1;
        sweep->due[0] = (struct positions){0, UINT64_MAX};
    }
    sweep->next = *list;
    *list = sweep;
    return sweep;
}

/* Replaces the spans first..end with `count` that are yet to be set, and returns those. */
static struct positions *splice(struct sweep *sweep, uint32_t first, uint32_t end, uint32_t count)
{
    if (end < sweep->count && end != first + count)
        memmove(&sweep->due[first + count], &sweep->due[end],
                (sweep->count - end) * sizeof(*sweep->due));
    sweep->count += count - (end - first);
    return &sweep->due[first];
}

static void join_closest(struct sweep *sweep)
{
    const struct positions *due = sweep->due;
    uint32_t best = 0;
    for (uint32_t i = 1; i + 1 < sweep->count; i++)
        if (due[i + 1].begin - due[i].end < due[best + 1].begin - due[best].end)
            best = i;
    uint64_t end = due[best + 1].end;
    splice(sweep, best, best + 2, 1)->end = end;
}

/* Finds the spans that overlap or touch these positions. */
static void find_spans(const struct sweep *sweep, uint64_t from, uint64_t to, uint32_t *first,
                       uint32_t *end)
{
    for (*first = 0; *first < sweep->count && sweep->due[*first].end < from;)
        ++*first;
    for (*end = *first; *end < sweep->count && sweep->due[*end].begin <= to;)
        ++*end;
}

void sweep_visited(struct sweep *sweep, struct positions visited)
{
    uint32_t first, end, count = 0;
    find_spans(sweep, visited.begin, visited.end, &first, &end);
    if (first == end)
        return;
    struct positions left[2];
    if (sweep->due[first].begin < visited.begin)
        left[count++] = (struct positions){sweep->due[first].begin, visited.begin};
    if (sweep->due[end - 1].end > visited.end)
        left[count++] = (struct positions){visited.end, sweep->due[end - 1].end};
    memcpy(splice(sweep, first, end, count), left, count * sizeof(*left));
    if (sweep->count > SWEEP_SPANS)
        join_closest(sweep);
}

void sweeps_notify(struct sweep *list, uint64_t from, uint64_t to)
{
    for (struct sweep *sweep = list; sweep; sweep = sweep->next) {
        uint32_t first, end;
        find_spans(sweep, from, to, &first, &end);
        uint64_t low = first < end ? MIN(from, sweep->due[first].begin) : from;
        uint64_t high = first < end ? MAX(to, sweep->due[end - 1].end) : to;
        *splice(sweep, first, end, 1) = (struct positions){low, high};
        if (sweep->count > SWEEP_SPANS)
            join_closest(sweep);
    }
}

void sweeps_forget(struct sweep **list)
{
    for (struct sweep *sweep; (sweep = *list); mem_free(sweep))
        *list = sweep->next;
}
