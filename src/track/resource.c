/* An image's subresources lie in its map by plane, then mip, then layer, so that a range is one
 * span of positions for each plane and mip, and a whole image is a single span. */
#include "track/resource.h"

#include "track/advice.h"
#include "track/memory.h"
#include "track/watch.h"

static uint64_t plane_size(const struct resource *resource)
{
    return (uint64_t)resource->whole.mips * resource->whole.layers;
}

void resource_init(struct resource *resource)
{
    uint64_t size = resource->is_image
                        ? plane_size(resource) * __builtin_popcount(resource->whole.planes)
                        : resource->whole.end;
    struct state fresh = {.is = {.owner = FAMILY_NONE, .contents = CONTENTS_UNWRITTEN}};
    range_map_init(&resource->map, size, &fresh);
    resource->traits = resource->concurrent ? TRAIT_STATELESS : 0;
    resource->settled_family = FAMILY_NONE;
    resource->bound = resource->sparse;
}

void resource_finish(struct tracker *tracker, struct resource *resource)
{
    if (tracker->advice)
        advise_at_destruction(tracker, resource);
    watch_forget(resource);
    memory_unbind(tracker, resource);
    range_map_finish(&resource->map, &tracker->ranges);
}

static bool gather_span(struct tracker *tracker, struct range_map *map, uint64_t begin,
                        uint64_t end)
{
    struct segment *segment = range_map_find(map, begin);
    if (segment->begin < begin)
        segment = range_map_split(map, &tracker->ranges, segment, begin);
    for (; segment; segment = segment->next) {
        if (segment->end > end && !range_map_split(map, &tracker->ranges, segment, end))
            return false;
        struct segment **slot = array_push(&tracker->gathered);
        if (!slot)
            return false;
        *slot = segment;
        if (segment->end == end)
            return true;
    }
    return false;
}

bool resource_gather(struct tracker *tracker, struct resource *resource, struct range range)
{
    tracker->gathered.count = 0;
    if (!resource->is_image)
        return gather_span(tracker, &resource->map, range.begin, range.end);

    /* Spans that touch are gathered as one, which avoids splits that would be undone. */
    uint64_t begin = 0, end = 0;
    for (uint32_t planes = range.planes; planes; planes &= planes - 1) {
        for (uint32_t mip = range.mip; mip < (uint32_t)range.mip + range.mips; mip++) {
            uint64_t next = __builtin_ctz(planes) * plane_size(resource) +
                            (uint64_t)mip * resource->whole.layers + range.layer;
            if (next != end) {
                if (begin < end && !gather_span(tracker, &resource->map, begin, end))
                    return false;
                begin = next;
            }
            end = next + range.layers;
        }
    }
    return begin < end && gather_span(tracker, &resource->map, begin, end);
}

void resource_tidy(struct tracker *tracker, struct resource *resource)
{
    /* Downwards, since a merge frees the upper segment. */
    struct segment **gathered = tracker->gathered.items;
    for (size_t i = tracker->gathered.count; i--;) {
        struct segment *lower = gathered[i]->previous;
        range_map_merge(&resource->map, &tracker->ranges, gathered[i]);
        if (lower && (!i || gathered[i - 1] != lower))
            range_map_merge(&resource->map, &tracker->ranges, lower);
    }
    tracker->gathered.count = 0;
}

void resource_changed(struct resource *resource)
{
    resource->settled_family = FAMILY_NONE;
    if (resource->watchers.first)
        watch_notify(resource);
}

struct range resource_range_of(const struct resource *resource, const struct segment *segment)
{
    if (!resource->is_image)
        return (struct range){.begin = segment->begin, .end = segment->end};

    uint64_t first = segment->begin, last = segment->end - 1, layers = resource->whole.layers;
    uint64_t first_plane = first / plane_size(resource), last_plane = last / plane_size(resource);
    struct range range = resource->whole;
    range.planes = (2u << last_plane) - (1u << first_plane);
    if (first_plane == last_plane) {
        range.mip = (uint16_t)(first % plane_size(resource) / layers);
        range.mips = (uint16_t)(last / layers - first / layers + 1);
    }
    if (first / layers == last / layers) {
        range.layer = (uint32_t)(first % layers);
        range.layers = (uint32_t)(last - first + 1);
    }
    return range;
}

struct range resource_hull(const struct resource *resource, struct range a, struct range b)
{
    if (!resource->is_image)
        return (struct range){.begin = MIN(a.begin, b.begin), .end = MAX(a.end, b.end)};
    struct range hull = {
        .layer = MIN(a.layer, b.layer), .mip = MIN(a.mip, b.mip), .planes = a.planes | b.planes};
    hull.layers = MAX(a.layer + a.layers, b.layer + b.layers) - hull.layer;
    hull.mips = (uint16_t)(MAX(a.mip + a.mips, b.mip + b.mips) - hull.mip);
    return hull;
}
