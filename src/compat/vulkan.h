/* Vulkan as the project sees it: the installed headers, plus what they may be too old to have.
 * Code uses the extension's spelling (VkFooKHR) of anything newer than 1.3.239, since that is the
 * one that every later header keeps. */
#pragma once

#include <vulkan/vulkan_core.h>

#include "compat/newer.h"
