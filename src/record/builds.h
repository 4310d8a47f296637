/* Builds and copies of acceleration structures and micromaps. */
#pragma once

#include "record/recorder.h"

/* `kind` is KIND_ACCELERATION_STRUCTURE or KIND_MICROMAP. */
void record_structure_read(struct command_buffer *cb, enum object_kind kind, uint64_t handle);
void record_structure_write(struct command_buffer *cb, enum object_kind kind, uint64_t handle);
/* The serialized form at `address`, whose length only the device knows. */
void record_serialized_read(struct command_buffer *cb, VkDeviceAddress address);
void record_serialized_write(struct command_buffer *cb, VkDeviceAddress address);

/* `ranges` is NULL for an indirect build. */
void record_structure_builds(struct command_buffer *cb, uint32_t count,
                             const VkAccelerationStructureBuildGeometryInfoKHR *builds,
                             const VkAccelerationStructureBuildRangeInfoKHR *const *ranges);
void record_micromap_builds(struct command_buffer *cb, uint32_t count,
                            const VkMicromapBuildInfoEXT *builds);
