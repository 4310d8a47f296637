/* Forces the layer on for this process and all that it starts, through the environment.
 *
 * The usual variables are set, but test scripts often replace VK_LAYER_PATH or VK_INSTANCE_LAYERS
 * and would then go unchecked without a word. So a copy of the manifest also makes the layer an
 * implicit one, in a temporary folder that leads XDG_CONFIG_DIRS. The loader loads a name once. */
#pragma once

#include "cli/configurator.h"
#include "cli/options.h"

#define SETTING_VARIABLE(key) "VK_HANDOFF_OWNERSHIP_" key

struct injection {
    struct text manifest, library; /* absolute */
    struct text folder;            /* temporary */
    struct text report;            /* absolute, where the layer writes */
    enum obstacle obstacle;
    struct text obstacle_path;
};

/* `report` is an existing file, or NULL for a temporary one. On failure says why.
 * injection_finish() is due either way, and removes the folder. */
bool injection_init(struct injection *injection, const struct options *options, const char *report);
void injection_finish(struct injection *injection);
/* Names the Configurator file that kept the layer out, if one did. */
void injection_explain_absence(const struct injection *injection);
