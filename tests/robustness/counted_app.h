#pragma once

#include <dlfcn.h>
#include <stdlib.h>

#include "robustness/counted_heap.h"

/* The exit status of a run in which the chosen allocation was never reached. */
enum {
    PAST_THE_END = 77
};

/* Loads the counted build for good, and puts it ahead of the ordinary one for apps opened with
 * `.library = COUNTED_LIBRARY`. */
static inline struct counted_heap *use_counted_layer(void)
{
    setenv("VK_LAYER_PATH", COUNTED_MANIFESTS, 1);
    void *library = dlopen(COUNTED_LIBRARY, RTLD_NOW);
    struct counted_heap *heap = library ? dlsym(library, "counted_heap") : NULL;
    if (!heap)
        abort();
    return heap;
}
