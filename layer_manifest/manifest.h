#pragma once

#include <cjson/cJSON.h>

/* The layer's manifest, for the loader and for Vulkan Configurator. */
cJSON *manifest_create(const char *library_path);
