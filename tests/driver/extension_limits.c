/* The limits of extensions that no core version has taken in. */
#include "driver/internal.h"

static void fill_feedback(VkPhysicalDeviceTransformFeedbackPropertiesEXT *out)
{
    out->maxTransformFeedbackStreams = out->maxTransformFeedbackBuffers = 4;
    out->maxTransformFeedbackBufferSize = UINT32_MAX;
    out->maxTransformFeedbackStreamDataSize = out->maxTransformFeedbackBufferDataSize = 512;
    out->maxTransformFeedbackBufferDataStride = 2048;
    out->transformFeedbackQueries = out->transformFeedbackDraw = VK_TRUE;
}

static void fill_mesh(VkPhysicalDeviceMeshShaderPropertiesEXT *out)
{
    for (size_t axis = 0; axis < 3; axis++) {
        out->maxTaskWorkGroupCount[axis] = out->maxMeshWorkGroupCount[axis] = 65535;
        out->maxTaskWorkGroupSize[axis] = out->maxMeshWorkGroupSize[axis] = 128;
    }
    out->maxTaskWorkGroupTotalCount = out->maxMeshWorkGroupTotalCount = 1 << 22;
    out->maxTaskWorkGroupInvocations = out->maxMeshWorkGroupInvocations = 128;
    out->maxTaskPayloadSize = out->maxTaskSharedMemorySize = out->maxMeshSharedMemorySize = 32768;
    out->maxTaskPayloadAndSharedMemorySize = out->maxMeshPayloadAndSharedMemorySize = 65536;
    out->maxMeshOutputMemorySize = out->maxMeshPayloadAndOutputMemorySize = 65536;
    out->maxMeshOutputComponents = 128;
    out->maxMeshOutputVertices = out->maxMeshOutputPrimitives = 256;
    out->maxMeshOutputLayers = out->maxMeshMultiviewViewCount = 8;
    out->meshOutputPerVertexGranularity = out->meshOutputPerPrimitiveGranularity = 1;
}

static void fill_structures(VkPhysicalDeviceAccelerationStructurePropertiesKHR *out)
{
    out->maxGeometryCount = out->maxInstanceCount = 1 << 24;
    out->maxPrimitiveCount = 1 << 29;
    out->maxPerStageDescriptorAccelerationStructures = 1 << 20;
    out->maxPerStageDescriptorUpdateAfterBindAccelerationStructures = 1 << 20;
    out->maxDescriptorSetAccelerationStructures = 1 << 20;
    out->maxDescriptorSetUpdateAfterBindAccelerationStructures = 1 << 20;
    out->minAccelerationStructureScratchOffsetAlignment = 128;
}

static void fill_tracing(VkPhysicalDeviceRayTracingPipelinePropertiesKHR *out)
{
    out->shaderGroupHandleSize = out->shaderGroupHandleCaptureReplaySize = 32;
    out->shaderGroupBaseAlignment = out->shaderGroupHandleAlignment = 32;
    out->maxRayRecursionDepth = 31;
    out->maxShaderGroupStride = 4096;
    out->maxRayDispatchInvocationCount = 1 << 30;
    out->maxRayHitAttributeSize = 32;
}

void fill_extension_limits(void *out, VkStructureType type)
{
    switch (type) {
    case VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_PROPERTIES_EXT:
        fill_feedback(out);
        break;
    case VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_PROPERTIES_EXT:
        fill_mesh(out);
        break;
    case VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ACCELERATION_STRUCTURE_PROPERTIES_KHR:
        fill_structures(out);
        break;
    case VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_RAY_TRACING_PIPELINE_PROPERTIES_KHR:
        fill_tracing(out);
        break;
    case VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTI_DRAW_PROPERTIES_EXT:
        ((VkPhysicalDeviceMultiDrawPropertiesEXT *)out)->maxMultiDrawCount = 1024;
        break;
    case VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT:
        ((VkPhysicalDeviceExternalMemoryHostPropertiesEXT *)out)->minImportedHostPointerAlignment =
            4096;
        break;
    default:
        break;
    }
}
