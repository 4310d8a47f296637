/* One instance's settings. */
#pragma once

#include <stdbool.h>

#include "compat/vulkan.h"
#include "emulate/profile.h"

struct settings {
    struct emulation_profile emulation;
    bool advice;
    bool call_stacks;
};

/* Reads the environment, the settings file and `info`. Never fails: a bad value keeps its default
 * and is remembered as a problem for the reporter to deliver. */
void settings_load(struct settings *settings, const VkInstanceCreateInfo *info);
void settings_finish(struct settings *settings);
