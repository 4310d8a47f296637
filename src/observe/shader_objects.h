/* A shader object is created as the program gave it, and gets a rewritten twin when it is first
 * bound. Those that are linked get theirs together.
 *
 * One that cannot wait is rewritten at once. It then has a plain twin, which is what the program
 * gets the binary of: that may be loaded again with no layer. */
#pragma once

#include "observe/programs.h"

/* What the driver is to bind for this shader, whose shading is final from then on. */
VkShaderEXT shader_to_bind(struct observer *observer, struct observed_program *program,
                           VkShaderEXT shader);
/* At the device's end: lets go of what the shaders that are left have held. */
void shader_objects_finish(struct observer *observer);
