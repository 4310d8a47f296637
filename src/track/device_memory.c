#include "track/device_memory.h"

#include "base/capped.h"
#include "track/certainty.h"
#include "track/gather.h"

static void visit_overlapping(const struct binding *binding,
                              bool (*visit)(struct interval *, void *), void *data)
{
    intervals_visit(&binding->memory->bindings, binding->span.begin, binding->span.end, visit,
                    data);
}

static void set_awake(struct binding *binding, bool awake)
{
    if (!binding->memory || awake == (binding->in_awake.end != 0) || !binding->span.end)
        return;
    if (!awake)
        intervals_remove(&binding->memory->awake, &binding->in_awake);
    binding->in_awake.begin = binding->span.begin;
    binding->in_awake.end = awake ? binding->span.end : 0;
    if (awake)
        intervals_add(&binding->memory->awake, &binding->in_awake);
}

void memory_set_dormant(struct resource *resource, bool dormant)
{
    resource->traits =
        (uint8_t)((resource->traits & ~TRAIT_DORMANT) | (dormant ? TRAIT_DORMANT : 0));
    for (struct binding *at = resource->bindings; at; at = at->next)
        set_awake(at, !dormant);
}

static bool covers(const struct interval *span, const struct binding *binding)
{
    return span->begin <= binding->span.begin && binding->span.end <= span->end;
}

static void gain_alias(struct resource *resource)
{
    resource->traits |= TRAIT_ALIASED;
    memory_set_dormant(resource, resource->traits & TRAIT_DORMANT);
}

/* Stops at one that covers the new binding, since all the others have that one for an alias. */
static bool mark_aliased(struct interval *span, void *data)
{
    const struct binding *binding = data;
    struct resource *other = CONTAINER_OF(span, struct binding, span)->resource;
    if (other == binding->resource)
        return true;
    gain_alias(binding->resource);
    gain_alias(other);
    return !covers(span, binding);
}

/* What has not been written here may have been by whoever shares the memory. */
static bool share(struct interval *span, void *data)
{
    const struct memory *memory = data;
    struct resource *resource = CONTAINER_OF(span, struct binding, span)->resource;
    resource->traits |= TRAIT_SHARED;
    resource->exchange.imported |= memory->imported;
    resource->exchange.dma_buf |= memory->dma_buf;
    /* In this program's own memory, an alias may have been written already. */
    if (!memory->imported && (resource->written_aside || (resource->traits & TRAIT_ALIASED)))
        return true;
    for (struct segment *segment = &resource->map.first; segment; segment = segment->next) {
        struct ownership *is = &segment->state.is;
        if (is->contents == CONTENTS_UNWRITTEN || is->contents == CONTENTS_BLANK)
            is->contents = CONTENTS_OUTSIDE;
    }
    resource_changed(resource, ALL_POSITIONS);
    return true;
}

static void add_binding(struct resource *resource, struct binding *binding, struct memory *memory,
                        uint64_t offset, uint64_t size)
{
    *binding = (struct binding){.span = {.begin = offset, .end = capped_sum(offset, size)},
                                .memory = memory,
                                .resource = resource,
                                .next = resource->bindings};
    resource->bindings = binding;
}

void memory_bind(struct tracker *tracker, struct resource *resource, struct memory *memory,
                 uint64_t offset, uint64_t size)
{
    resource->bound = true;
    struct binding *binding = !memory              ? NULL
                              : resource->bindings ? pool_take(&tracker->bindings, sizeof(*binding))
                                                   : &resource->first_binding;
    if (!binding)
        return;
    add_binding(resource, binding, memory, offset, size);
    if (resource->traits & (TRAIT_DORMANT | TRAIT_ALIASED))
        memory_set_dormant(resource, false);
    visit_overlapping(binding, mark_aliased, binding);
    intervals_add(&memory->bindings, &binding->span);

    if (memory->imported || memory->exported)
        share(&binding->span, memory);
}

static bool is_another(struct interval *span, void *data)
{
    struct resource **alone = data;
    if (CONTAINER_OF(span, struct binding, span)->resource != *alone)
        *alone = NULL;
    return *alone != NULL;
}

static bool has_alias(struct resource *resource)
{
    struct resource *alone = resource;
    for (const struct binding *at = resource->bindings; at && alone; at = at->next)
        if (at->memory)
            visit_overlapping(at, is_another, &alone);
    return !alone;
}

bool memory_bind_alone(struct resource *resource, struct memory *memory, uint64_t offset,
                       uint64_t size)
{
    if (!memory || memory->imported || memory->exported || resource->bindings)
        return false;
    struct resource *alone = resource;
    mutex_lock(&memory->lock);
    intervals_visit(&memory->bindings, offset, capped_sum(offset, size), is_another, &alone);
    if (alone) {
        add_binding(resource, &resource->first_binding, memory, offset, size);
        intervals_add(&memory->bindings, &resource->first_binding.span);
        atomic_store_explicit(&resource->bound, true, memory_order_relaxed);
    }
    mutex_unlock(&memory->lock);
    return alone;
}

struct loss {
    const struct binding *gone;
    uint64_t unseen;                 /* the last submit in which it may have been written unseen */
    const struct resource *covering; /* one that lies wherever it did */
};

/* Stops at the second that covers it, since all the others have one of the two for an alias. */
static bool lose_alias(struct interval *span, void *data)
{
    struct loss *loss = data;
    struct resource *resource = CONTAINER_OF(span, struct binding, span)->resource;
    resource->aliased_until = MAX(resource->aliased_until, loss->unseen);
    if (!has_alias(resource))
        resource->traits &= (uint8_t)~TRAIT_ALIASED;
    if (loss->unseen || !covers(span, loss->gone))
        return true;
    loss->covering = loss->covering ? loss->covering : resource;
    return loss->covering == resource;
}

static bool was_out_of_sight(const struct tracker *tracker, const struct resource *resource)
{
    for (uint32_t family = 0; family < MIN(tracker->family_count, FAMILY_LIMIT); family++)
        if (unseen_since(tracker, resource, family, 0))
            return true;
    return resource->traits & TRAIT_BLIND;
}

static void leave_memory(struct memory *memory, struct binding *binding)
{
    mutex_lock(&memory->lock);
    set_awake(binding, false);
    intervals_remove(&memory->bindings, &binding->span);
    mutex_unlock(&memory->lock);
}

void memory_unbind(struct tracker *tracker, struct resource *resource)
{
    bool aliased = resource->traits & TRAIT_ALIASED;
    uint64_t unseen = aliased && was_out_of_sight(tracker, resource) ? tracker->order.submits : 0;
    for (struct binding *binding; (binding = resource->bindings);) {
        resource->bindings = binding->next;
        if (binding->memory)
            leave_memory(binding->memory, binding);
        if (binding->memory && aliased)
            visit_overlapping(binding, lose_alias, &(struct loss){binding, unseen, NULL});
        if (binding != &resource->first_binding)
            pool_give(&tracker->bindings, binding, sizeof(*binding));
    }
}

void memory_export(struct memory *memory)
{
    if (!memory->exported && !memory->imported)
        intervals_visit(&memory->bindings, 0, UINT64_MAX, share, memory);
    memory->exported = true;
}

void memory_finish(struct memory *memory)
{
    for (struct interval *root; (root = memory->bindings.root);) {
        struct binding *binding = CONTAINER_OF(root, struct binding, span);
        leave_memory(memory, binding);
        binding->memory = NULL;
        binding->resource->bound = false;
    }
}

void memory_map(struct memory *memory, uint64_t offset, uint64_t size)
{
    memory->mapped = true;
    memory->mapped_begin = memory->mapped_end ? MIN(memory->mapped_begin, offset) : offset;
    memory->mapped_end = MAX(memory->mapped_end, capped_sum(offset, size));
}

void memory_unmap(struct tracker *tracker, struct memory *memory)
{
    memory->mapped = false;
    memory->unmapped_at = tracker->order.submits;
}

bool memory_host_may_write(const struct resource *resource, uint64_t submit)
{
    for (const struct binding *at = resource->bindings; at && resource->host_layout;
         at = at->next) {
        const struct memory *memory = at->memory;
        if (!memory)
            continue;
        bool in_mapping =
            at->span.begin < memory->mapped_end && memory->mapped_begin < at->span.end;
        if (memory->host_pointer ||
            (in_mapping && (memory->mapped || memory->unmapped_at >= submit)))
            return true;
    }
    return false;
}
