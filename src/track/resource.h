/* A buffer or image as the tracker sees it. */
#pragma once

#include "base/intervals.h"
#include "base/list.h"
#include "base/registry.h"
#include "base/text.h"
#include "track/range_map.h"

/* What the bits of range.planes stand for, from bit 0. */
enum plane_names {
    PLANES_COLOR,
    PLANES_DEPTH_STENCIL,
    PLANES_STENCIL,
    PLANES_NUMBERED
};

/* When ownership can pass between this device's families with the contents intact. */
enum keeping {
    KEPT_NEVER,
    KEPT_WHERE_LISTED,
    KEPT_ALWAYS
};

/* Reasons for which a resource cannot take the tracker's short cuts. */
enum resource_trait {
    /* In memory that is imported, or that has been exported. */
    TRAIT_SHARED = 1 << 0,
    TRAIT_ALIASED = 1 << 1,
    /* Used at a time that the layer cannot place. Nothing more is said of it. */
    TRAIT_BLIND = 1 << 2,
    /* Overwritten through an alias, and not touched since. See memory_set_dormant(). */
    TRAIT_DORMANT = 1 << 3,
};

/* A part of a resource's map; `end` is excluded. */
struct positions {
    uint64_t begin, end;
};

#define ALL_POSITIONS ((struct positions){0, UINT64_MAX})

static inline struct positions positions_of(const struct segment *segment)
{
    return (struct positions){segment->begin, segment->end};
}

/* How a resource was made, to describe one that has no name. */
struct origin {
    uint64_t usage;
    uint32_t format, extent[3];
    /* With call stacks, one of these says where: a lasting trace if there is one. */
    const struct trace *trace;
    uint32_t place;
    uint16_t command; /* that made it */
};

/* For TRAIT_SHARED: how the resource stands with whoever shares it; see track/outside.h. */
struct exchange {
    bool imported, dma_buf;
    bool acquired; /* from outside, and neither written nor released since */
    uint8_t told;  /* a bit for each enum lapse */
    uint8_t stale_reads, unreleased_frames;
    uint32_t waits;      /* the device's count of waits for the outside, at its last read */
    uint32_t written_in; /* one more than the count of outward signals at its last write, or 0 */
};

/* A resource has one, or one for each plane if it is disjoint. */
struct binding {
    struct interval span;
    struct interval in_awake; /* the same span, if it is in that set; else empty */
    struct memory *memory;    /* NULL once that is freed */
    struct resource *resource;
    struct binding *next;
};

struct resource {
    struct object object;
    struct range whole;

    /* Constant. */
    bool is_image;
    bool concurrent;
    bool sparse;
    bool host_layout; /* a buffer or linear image, which the host can fill through a mapping */
    uint8_t plane_names, keeping;
    uint8_t exposure;   /* the enum unseen that could write it */
    _Atomic bool bound; /* see resource_has_memory() */

    /* The rest is under the device's lock. */
    uint8_t traits;
    bool written_aside; /* by a host copy, or through an alias */
    bool carved;        /* a command has named only a part of it */
    bool suspected;     /* it is in tracker->suspects */
    uint32_t families;  /* concurrent: those listed */
    uint32_t users,
        near_users; /* the families that have used it; that have read it, or may have used it */
    struct list watchers; /* see track/watch.h */
    struct range_map map;
    struct sweep *sweeps;
    struct binding *bindings;
    /* The last submit in which work out of sight may have reached an alias that is gone now. */
    uint64_t aliased_until;
    struct link in_suspects;
    struct positions suspect; /* the hull of its suspected segments, while it is in that list */
    struct exchange exchange;
    struct origin origin;
    struct binding first_binding; /* storage; any others are from the tracker's pool */
};

/* False once the memory that a non-sparse resource was bound to has been freed, or if it never
 * had any. Needs no lock. */
static inline bool resource_has_memory(const struct resource *resource)
{
    return atomic_load_explicit(&resource->bound, memory_order_relaxed);
}

/* The positions in an image's map that one plane takes. */
static inline uint64_t resource_plane_size(const struct resource *resource)
{
    return (uint64_t)resource->whole.mips * resource->whole.layers;
}

static inline uint64_t resource_position(const struct resource *resource, unsigned plane,
                                         uint32_t mip, uint32_t layer)
{
    return plane * resource_plane_size(resource) + (uint64_t)mip * resource->whole.layers + layer;
}

/* After the constant fields have been set. */
void resource_init(struct resource *resource);

/* Steps through the spans that a range takes in the map, lowest first, from `*cursor` = 0. */
bool resource_next_span(const struct resource *resource, struct range range, uint32_t *cursor,
                        struct positions *span);
/* The segment that holds all of a range, or NULL if it takes several. */
struct segment *resource_sole_segment(struct resource *resource, struct range range);
/* The hull of an image's layers at these positions; for a buffer, the same positions. */
struct positions resource_layers_at(const struct resource *resource, struct positions positions);
/* The smallest range that holds a segment, or two ranges. */
struct range resource_range_of(const struct resource *resource, const struct segment *segment);
struct range resource_hull(const struct resource *resource, struct range a, struct range b);

/* Whether a range is one of this resource's. */
static inline bool resource_holds(const struct resource *resource, struct range range)
{
    struct range whole = resource->whole;
    if (!resource->is_image)
        return range.begin < range.end && range.end <= whole.end;
    return range.planes && !(range.planes & ~whole.planes) && range.mips &&
           range.mip + range.mips <= whole.mips && range.layers &&
           (uint64_t)range.layer + range.layers <= whole.layers;
}

static inline bool range_is_one_subresource(struct range range)
{
    return range.layers == 1 && range.mips == 1 && !(range.planes & (range.planes - 1));
}
