/* The files in which Vulkan Configurator tells the loader which layers to leave out. They outlast
 * a Configurator that crashed or was told to keep them, and they beat every variable. */
#pragma once

#include <stdint.h>

#include "base/text.h"

enum obstacle {
    OBSTACLE_NONE,
    OBSTACLE_NAME_BANNED, /* the layer loads under any other name */
    OBSTACLE_CLOSED_LIST, /* only the layers in the file can load */
};

/* Sets `path` to the file at fault, if there is one. */
enum obstacle configurator_obstacle(uint32_t loader_version, struct text *path);
