/* Most pipelines are created as the program gave them, and get a rewritten twin when they are first
 * bound. A library gets its twin when a pipeline that links it does. */
#pragma once

#include "observe/creation.h"

/* creation_prepare(), and then the twins of the libraries take their places. */
void twins_prepare(struct creation *creation, union create_info *info, struct shading *shading,
                   bool rewrite);
/* What the driver is to bind or link for this pipeline, whose shading is final from then on. */
VkPipeline pipeline_to_use(struct observer *observer, struct observed_program *program,
                           VkPipeline pipeline);
/* At the device's end: lets go of what the pipelines that are left have held. */
void twins_finish(struct observer *observer);
