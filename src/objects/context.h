/* All that the checker knows of one device. */
#pragma once

#include "base/bays.h"
#include "objects/addresses.h"
#include "objects/device_profile.h"
#include "objects/kinds.h"
#include "track/tracker.h"

struct observer;
struct op;

struct context {
    struct registry registry;
    struct device_profile profile;
    struct reporter *reporter;
    bool call_stacks;
    struct traces traces;
    struct address_book addresses;
    /* Set while shaders are observed. The function returns how much of the log to pass over. */
    struct observer *observer;
    size_t (*replay_observed)(struct observer *observer, const struct op *op);

    /* The device's lock. Guards changes to the registry and to most objects after their creation,
     * and the tracker. Recording never takes it, except to word a finding. Never held across a
     * callback or a call down the chain. */
    _Alignas(64) struct mutex lock;
    size_t sets_in_use; /* descriptor sets, when the spare ones were last weeded */
    struct tracker tracker;
    struct bays bays; /* for buffers, images and their views */
};

static inline void context_lock(struct context *context)
{
    mutex_lock(&context->lock);
    bays_close(&context->bays);
}

/* Where the application is calling from, under these labels. Needs the lock. */
static inline uint32_t context_place_here(struct context *context, uint32_t labels)
{
    struct places *places = &context->tracker.order.places;
    if (!context->call_stacks)
        return places_combine(places, labels, 0, NULL, 0);
    struct trace spare;
    const struct trace *trace = trace_here(&context->traces, 0, NULL, &spare);
    return trace == &spare
               ? places_combine(places, labels, 0, trace_frames(trace), trace_size(trace))
               : places_of_trace(places, labels, 0, trace);
}

/* For an object_class's finish function. */
static inline struct context *context_of(struct registry *registry)
{
    return CONTAINER_OF(registry, struct context, registry);
}

ALWAYS_INLINE void *context_object(const struct context *context, enum object_kind kind,
                                   uint64_t handle)
{
    struct object *object = object_find(&context->registry, kind, handle);
    return kind_lingers(kind) && object && UNLIKELY(!object_is_alive(object)) ? NULL : object;
}

/* The object for a non-dispatchable handle, or NULL. Needs no lock. */
#define context_find(context, kind, handle) context_object(context, kind, HANDLE_BITS(handle))
