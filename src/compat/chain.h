/* pNext chains, which a faulty program may have tied into a loop. */
#pragma once

#include "compat/vulkan.h"

/* More structures than Vulkan lets any one chain hold. Walks stop here. */
enum {
    CHAIN_LIMIT = 1024
};

struct chain_walk {
    const VkBaseInStructure *node;
    unsigned steps;
};

/* Declares `walk`, whose member `node` visits each structure from `first` on. */
#define chain_each(walk, first)                                                                    \
    for (struct chain_walk walk = {(const VkBaseInStructure *)(first), 0};                         \
         walk.node && walk.steps < CHAIN_LIMIT; walk.node = walk.node->pNext, walk.steps++)

/* The first structure of that type from `first` on, or NULL. */
const void *chain_find(const void *first, VkStructureType type);
