/* One call that creates pipelines: rewrites their stages, and hands them to the driver. */
#pragma once

#include "observe/programs.h"
#include "observe/recipes.h"

struct creation {
    struct observer *observer;
    VkStructureType type;
    size_t info_size;
    VkPipelineCache cache;
    const VkAllocationCallbacks *allocator;
    const struct recipe *recipe; /* if this is for a twin */
    struct copies copies;
    ARRAY(VkShaderModule) modules;
    bool rewritten; /* the driver is given some code that is not the program's */
    bool failed;    /* memory ran out */
};

/* Whether its push constants reach the observer's. With heaps there is no layout to say otherwise.
 */
bool has_full_layout(const struct observer *observer, const struct outline *outline);

/* Gives `info` rewritten stages, if `rewrite` is set and nothing is in the way. Libraries are left
 * to the caller. */
void creation_prepare(struct creation *creation, union create_info *info, struct shading *shading,
                      bool rewrite);
VkResult creation_call_down(const struct creation *creation, uint32_t count, const void *infos,
                            VkPipeline *pipelines);
void creation_finish(struct creation *creation);
