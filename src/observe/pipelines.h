/* Most pipelines are created as the program gave them, and get a rewritten twin when they are first
 * bound. */
#pragma once

#include "observe/programs.h"

/* What the driver is to bind for this pipeline, whose shading is final from then on. */
VkPipeline pipeline_to_bind(struct observer *observer, struct observed_program *program,
                            VkPipeline pipeline);
/* At the device's end: lets go of what the pipelines that are left have held. */
void pipelines_finish(struct observer *observer);
