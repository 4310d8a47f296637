/* More names that headers as old as 1.3.239 lack; see newer.h. A structure that is only passed on
 * is left incomplete. */
#pragma once

#include <vulkan/vulkan_core.h>

#ifndef VK_KHR_video_maintenance1
#define VK_STRUCTURE_TYPE_VIDEO_INLINE_QUERY_INFO_KHR ((VkStructureType)1000515001)
typedef struct VkVideoInlineQueryInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkQueryPool queryPool;
    uint32_t firstQuery;
    uint32_t queryCount;
} VkVideoInlineQueryInfoKHR;
#endif

#ifndef VK_EXT_device_generated_commands
typedef struct VkGeneratedCommandsInfoEXT VkGeneratedCommandsInfoEXT;
typedef void(VKAPI_PTR *PFN_vkCmdPreprocessGeneratedCommandsEXT)(
    VkCommandBuffer commandBuffer, const VkGeneratedCommandsInfoEXT *pGeneratedCommandsInfo,
    VkCommandBuffer stateCommandBuffer);
typedef void(VKAPI_PTR *PFN_vkCmdExecuteGeneratedCommandsEXT)(
    VkCommandBuffer commandBuffer, VkBool32 isPreprocessed,
    const VkGeneratedCommandsInfoEXT *pGeneratedCommandsInfo);
#endif

#ifndef VK_NV_device_generated_commands_compute
typedef void(VKAPI_PTR *PFN_vkCmdUpdatePipelineIndirectBufferNV)(
    VkCommandBuffer commandBuffer, VkPipelineBindPoint pipelineBindPoint, VkPipeline pipeline);
#endif

#ifndef VK_EXT_memory_decompression
typedef VkFlags64 VkMemoryDecompressionMethodFlagsEXT;
typedef struct VkDecompressMemoryInfoEXT VkDecompressMemoryInfoEXT;
typedef void(VKAPI_PTR *PFN_vkCmdDecompressMemoryEXT)(
    VkCommandBuffer commandBuffer, const VkDecompressMemoryInfoEXT *pDecompressMemoryInfoEXT);
typedef void(VKAPI_PTR *PFN_vkCmdDecompressMemoryIndirectCountEXT)(
    VkCommandBuffer commandBuffer, VkMemoryDecompressionMethodFlagsEXT decompressionMethod,
    VkDeviceAddress indirectCommandsAddress, VkDeviceAddress indirectCommandsCountAddress,
    uint32_t maxDecompressionCount, uint32_t stride);
#endif

#ifndef VK_NV_cooperative_vector
typedef struct VkConvertCooperativeVectorMatrixInfoNV VkConvertCooperativeVectorMatrixInfoNV;
typedef void(VKAPI_PTR *PFN_vkCmdConvertCooperativeVectorMatrixNV)(
    VkCommandBuffer commandBuffer, uint32_t infoCount,
    const VkConvertCooperativeVectorMatrixInfoNV *pInfos);
#endif

#ifndef VK_NV_cluster_acceleration_structure
typedef struct VkClusterAccelerationStructureCommandsInfoNV
    VkClusterAccelerationStructureCommandsInfoNV;
typedef void(VKAPI_PTR *PFN_vkCmdBuildClusterAccelerationStructureIndirectNV)(
    VkCommandBuffer commandBuffer,
    const VkClusterAccelerationStructureCommandsInfoNV *pCommandInfos);
#endif

#ifndef VK_NV_partitioned_acceleration_structure
typedef struct VkBuildPartitionedAccelerationStructureInfoNV
    VkBuildPartitionedAccelerationStructureInfoNV;
typedef void(VKAPI_PTR *PFN_vkCmdBuildPartitionedAccelerationStructuresNV)(
    VkCommandBuffer commandBuffer, const VkBuildPartitionedAccelerationStructureInfoNV *pBuildInfo);
#endif
