/* Names that programs may rely on: they stay the same in every later release. */
#ifndef VKHANDOFF_H
#define VKHANDOFF_H

#define VKHANDOFF_LAYER_NAME "VK_LAYER_HANDOFF_ownership"

#define VKHANDOFF_VERSION_MAJOR 0
#define VKHANDOFF_VERSION_MINOR 1
#define VKHANDOFF_VERSION_PATCH 0
#define VKHANDOFF_VERSION "0.1.0"

#endif
