/* An image's subresources lie in its map by plane, then mip, then layer, so that a range is one
 * span of positions for each plane and mip, and a whole image is a single span. */
#include "track/resource.h"

#include "base/macros.h"

void resource_init(struct resource *resource)
{
    uint64_t size = resource->is_image
                        ? resource_plane_size(resource) * __builtin_popcount(resource->whole.planes)
                        : resource->whole.end;
    struct state fresh = state_fresh();
    range_map_init(&resource->map, size, &fresh);
    resource->traits = 0;
    atomic_store_explicit(&resource->bound, resource->sparse, memory_order_relaxed);
}

/* The cursor has an image's plane above 16 bits of mip. Spans that touch are given as one. */
bool resource_next_span(const struct resource *resource, struct range range, uint32_t *cursor,
                        struct positions *span)
{
    if (!resource->is_image) {
        *span = (struct positions){range.begin, range.end};
        return !(*cursor)++;
    }
    *span = (struct positions){0};
    for (unsigned plane; range.planes >> (plane = *cursor >> 16);) {
        uint32_t mip = *cursor & 0xffff;
        bool wanted = range.planes >> plane & 1;
        uint64_t next = resource_position(resource, plane, range.mip + mip, range.layer);
        if (wanted && span->end && next != span->end)
            break;
        if (wanted)
            *span = (struct positions){span->end ? span->begin : next, next + range.layers};
        *cursor = wanted && mip + 1 < range.mips ? *cursor + 1 : (plane + 1) << 16;
    }
    return span->end != 0;
}

struct segment *resource_sole_segment(struct resource *resource, struct range range)
{
    uint64_t first = range.begin, last = range.end - 1;
    if (resource->is_image) {
        first = resource_position(resource, __builtin_ctz(range.planes), range.mip, range.layer);
        last = resource_position(resource, 31 - __builtin_clz(range.planes),
                                 range.mip + range.mips - 1u, range.layer + range.layers - 1);
    }
    struct segment *segment = range_map_find(&resource->map, first);
    return last < segment->end ? segment : NULL;
}

struct positions resource_layers_at(const struct resource *resource, struct positions positions)
{
    uint64_t layers = resource->whole.layers;
    if (!resource->is_image)
        return positions;
    if (positions.begin / layers != (positions.end - 1) / layers)
        return (struct positions){0, layers};
    return (struct positions){positions.begin % layers, (positions.end - 1) % layers + 1};
}

struct range resource_range_of(const struct resource *resource, const struct segment *segment)
{
    if (!resource->is_image)
        return (struct range){.begin = segment->begin, .end = segment->end};

    uint64_t first = segment->begin, last = segment->end - 1, layers = resource->whole.layers;
    uint64_t first_plane = first / resource_plane_size(resource),
             last_plane = last / resource_plane_size(resource);
    struct range range = resource->whole;
    range.planes = (2u << last_plane) - (1u << first_plane);
    if (first_plane == last_plane) {
        range.mip = (uint16_t)(first % resource_plane_size(resource) / layers);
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
