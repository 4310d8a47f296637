/* A buffer or image as the tracker sees it. */
#pragma once

#include "base/list.h"
#include "base/registry.h"
#include "track/range.h"

struct resource {
    struct object object;
    struct range whole;
    bool is_image;
    bool concurrent;
    /* Memory is attached: bound, or the resource is sparse or belongs to a swapchain. It stays
     * true when that memory is freed. */
    bool bound;
};

/* False once the memory that a non-sparse resource was bound to has been freed, or if it never
 * had any. Needs no lock. */
static inline bool resource_has_memory(const struct resource *resource)
{
    return resource->bound;
}
