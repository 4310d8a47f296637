/* Every image layout in the registry, whichever headers the layer is built on. */
#pragma once

#include "compat/vulkan.h"

/* The name without VK_IMAGE_LAYOUT_, or NULL if there is no such layout. */
const char *layout_name(VkImageLayout layout);
