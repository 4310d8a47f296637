#pragma once

#include <stdbool.h>

#include "compat/vulkan.h"

/* Whether a barrier's index stands for a queue outside this device. */
static inline bool family_is_outside(uint32_t family)
{
    return family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT;
}
