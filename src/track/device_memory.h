/* Device memory, as far as it bears on ownership: imports, mappings and aliasing. */
#pragma once

#include "base/thread.h"
#include "track/tracker.h"

struct memory {
    _Alignas(CACHE_LINE) struct object object;
    struct mutex lock; /* for the two sets, between threads in their bays */
    struct intervals bindings;
    struct intervals awake; /* those that have an alias and are not dormant, and perhaps more */
    bool imported;          /* and not from a host pointer */
    bool dma_buf;           /* imported as one */
    bool exported;          /* a handle to it has been taken */
    bool host_pointer;
    bool mapped;
    uint64_t mapped_begin, mapped_end; /* the hull of every mapping so far */
    uint64_t unmapped_at;              /* the value of tracker->order.submits */
};

void memory_bind(struct tracker *tracker, struct resource *resource, struct memory *memory,
                 uint64_t offset, uint64_t size);
/* The same within a bay, if that affects nothing else. `memory` may be NULL. */
bool memory_bind_alone(struct resource *resource, struct memory *memory, uint64_t offset,
                       uint64_t size);
void memory_unbind(struct tracker *tracker, struct resource *resource);
void memory_finish(struct memory *memory);
/* A write through one alias need not visit those that have nothing left to forget. So its cost
 * follows how many were used since the last write, and not how many there are. */
void memory_set_dormant(struct resource *resource, bool dormant);

void memory_export(struct memory *memory);

/* `size` may be VK_WHOLE_SIZE. */
void memory_map(struct memory *memory, uint64_t offset, uint64_t size);
void memory_unmap(struct tracker *tracker, struct memory *memory);
/* Whether the host could have written the resource since that submit was made. */
bool memory_host_may_write(const struct resource *resource, uint64_t submit);
