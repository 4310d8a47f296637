/* The Vulkan loader, opened only when it is needed: `report` and `explain` work without one. */
#pragma once

#include "compat/vulkan.h"

/* NULL if there is no loader. */
PFN_vkGetInstanceProcAddr loader_open(void);
/* Zero if there is none. */
uint32_t loader_version(void);
