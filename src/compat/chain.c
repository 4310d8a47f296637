#include "compat/chain.h"

const void *chain_find(const void *first, VkStructureType type)
{
    chain_each(walk, first)
        if (walk.node->sType == type)
            return walk.node;
    return NULL;
}
