/* Names from the Vulkan registry that headers as old as 1.3.239 lack, each under the guard of the
 * extension that brings it. scripts/registry checks their values and layouts against vk.xml. */
#pragma once

#include <vulkan/vulkan_core.h>

#ifndef VK_KHR_dynamic_rendering_local_read
#define VK_KHR_DYNAMIC_RENDERING_LOCAL_READ_EXTENSION_NAME "VK_KHR_dynamic_rendering_local_read"
#define VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ_KHR ((VkImageLayout)1000232000)
typedef struct VkRenderingAttachmentLocationInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t colorAttachmentCount;
    const uint32_t *pColorAttachmentLocations;
} VkRenderingAttachmentLocationInfoKHR;
typedef void(VKAPI_PTR *PFN_vkCmdSetRenderingAttachmentLocationsKHR)(
    VkCommandBuffer commandBuffer, const VkRenderingAttachmentLocationInfoKHR *pLocationInfo);
typedef struct VkRenderingInputAttachmentIndexInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t colorAttachmentCount;
    const uint32_t *pColorAttachmentInputIndices;
    const uint32_t *pDepthInputAttachmentIndex;
    const uint32_t *pStencilInputAttachmentIndex;
} VkRenderingInputAttachmentIndexInfoKHR;
typedef void(VKAPI_PTR *PFN_vkCmdSetRenderingInputAttachmentIndicesKHR)(
    VkCommandBuffer commandBuffer,
    const VkRenderingInputAttachmentIndexInfoKHR *pInputAttachmentIndexInfo);
typedef struct VkPhysicalDeviceDynamicRenderingLocalReadFeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 dynamicRenderingLocalRead;
} VkPhysicalDeviceDynamicRenderingLocalReadFeaturesKHR;
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_LOCAL_READ_FEATURES_KHR                \
    ((VkStructureType)1000232000)
#define VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_LOCATION_INFO_KHR ((VkStructureType)1000232001)
#define VK_STRUCTURE_TYPE_RENDERING_INPUT_ATTACHMENT_INDEX_INFO_KHR ((VkStructureType)1000232002)
#endif

#ifndef VK_EXT_host_image_copy
#define VK_EXT_HOST_IMAGE_COPY_EXTENSION_NAME "VK_EXT_host_image_copy"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_HOST_IMAGE_COPY_FEATURES_EXT ((VkStructureType)1000270000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_HOST_IMAGE_COPY_PROPERTIES_EXT                           \
    ((VkStructureType)1000270001)
#define VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY_EXT ((VkStructureType)1000270002)
#define VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY_EXT ((VkStructureType)1000270003)
#define VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO_EXT ((VkStructureType)1000270004)
#define VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO_EXT ((VkStructureType)1000270005)
#define VK_STRUCTURE_TYPE_HOST_IMAGE_LAYOUT_TRANSITION_INFO_EXT ((VkStructureType)1000270006)
#define VK_STRUCTURE_TYPE_COPY_IMAGE_TO_IMAGE_INFO_EXT ((VkStructureType)1000270007)
#define VK_STRUCTURE_TYPE_SUBRESOURCE_HOST_MEMCPY_SIZE_EXT ((VkStructureType)1000270008)
#define VK_STRUCTURE_TYPE_HOST_IMAGE_COPY_DEVICE_PERFORMANCE_QUERY_EXT ((VkStructureType)1000270009)
#define VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT 0x400000u
#define VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT_EXT 0x400000000000ull
#define VK_HOST_IMAGE_COPY_MEMCPY_BIT_EXT 0x1u
#define VK_HOST_IMAGE_COPY_MEMCPY_EXT 0x1u
typedef struct VkPhysicalDeviceHostImageCopyFeaturesEXT {
    VkStructureType sType;
    void *pNext;
    VkBool32 hostImageCopy;
} VkPhysicalDeviceHostImageCopyFeaturesEXT;
typedef struct VkPhysicalDeviceHostImageCopyPropertiesEXT {
    VkStructureType sType;
    void *pNext;
    uint32_t copySrcLayoutCount;
    VkImageLayout *pCopySrcLayouts;
    uint32_t copyDstLayoutCount;
    VkImageLayout *pCopyDstLayouts;
    uint8_t optimalTilingLayoutUUID[VK_UUID_SIZE];
    VkBool32 identicalMemoryTypeRequirements;
} VkPhysicalDeviceHostImageCopyPropertiesEXT;
typedef VkFlags VkHostImageCopyFlagBitsEXT;
typedef VkFlags VkHostImageCopyFlagsEXT;
typedef struct VkMemoryToImageCopyEXT {
    VkStructureType sType;
    const void *pNext;
    const void *pHostPointer;
    uint32_t memoryRowLength;
    uint32_t memoryImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkMemoryToImageCopyEXT;
typedef struct VkImageToMemoryCopyEXT {
    VkStructureType sType;
    const void *pNext;
    void *pHostPointer;
    uint32_t memoryRowLength;
    uint32_t memoryImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkImageToMemoryCopyEXT;
typedef struct VkCopyMemoryToImageInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkHostImageCopyFlagsEXT flags;
    VkImage dstImage;
    VkImageLayout dstImageLayout;
    uint32_t regionCount;
    const VkMemoryToImageCopyEXT *pRegions;
} VkCopyMemoryToImageInfoEXT;
typedef struct VkCopyImageToMemoryInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkHostImageCopyFlagsEXT flags;
    VkImage srcImage;
    VkImageLayout srcImageLayout;
    uint32_t regionCount;
    const VkImageToMemoryCopyEXT *pRegions;
} VkCopyImageToMemoryInfoEXT;
typedef struct VkCopyImageToImageInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkHostImageCopyFlagsEXT flags;
    VkImage srcImage;
    VkImageLayout srcImageLayout;
    VkImage dstImage;
    VkImageLayout dstImageLayout;
    uint32_t regionCount;
    const VkImageCopy2 *pRegions;
} VkCopyImageToImageInfoEXT;
typedef struct VkHostImageLayoutTransitionInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkImage image;
    VkImageLayout oldLayout;
    VkImageLayout newLayout;
    VkImageSubresourceRange subresourceRange;
} VkHostImageLayoutTransitionInfoEXT;
typedef struct VkSubresourceHostMemcpySizeEXT {
    VkStructureType sType;
    void *pNext;
    VkDeviceSize size;
} VkSubresourceHostMemcpySizeEXT;
typedef struct VkHostImageCopyDevicePerformanceQueryEXT {
    VkStructureType sType;
    void *pNext;
    VkBool32 optimalDeviceAccess;
    VkBool32 identicalMemoryLayout;
} VkHostImageCopyDevicePerformanceQueryEXT;
typedef VkResult(VKAPI_PTR *PFN_vkCopyMemoryToImageEXT)(
    VkDevice device, const VkCopyMemoryToImageInfoEXT *pCopyMemoryToImageInfo);
typedef VkResult(VKAPI_PTR *PFN_vkCopyImageToMemoryEXT)(
    VkDevice device, const VkCopyImageToMemoryInfoEXT *pCopyImageToMemoryInfo);
typedef VkResult(VKAPI_PTR *PFN_vkCopyImageToImageEXT)(
    VkDevice device, const VkCopyImageToImageInfoEXT *pCopyImageToImageInfo);
typedef VkResult(VKAPI_PTR *PFN_vkTransitionImageLayoutEXT)(
    VkDevice device, uint32_t transitionCount,
    const VkHostImageLayoutTransitionInfoEXT *pTransitions);
#endif

#ifndef VK_KHR_map_memory2
#define VK_KHR_MAP_MEMORY_2_EXTENSION_NAME "VK_KHR_map_memory2"
#define VK_STRUCTURE_TYPE_MEMORY_MAP_INFO_KHR ((VkStructureType)1000271000)
#define VK_STRUCTURE_TYPE_MEMORY_UNMAP_INFO_KHR ((VkStructureType)1000271001)
typedef struct VkMemoryMapInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkMemoryMapFlags flags;
    VkDeviceMemory memory;
    VkDeviceSize offset;
    VkDeviceSize size;
} VkMemoryMapInfoKHR;
typedef VkFlags VkMemoryUnmapFlagsKHR;
typedef struct VkMemoryUnmapInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkMemoryUnmapFlagsKHR flags;
    VkDeviceMemory memory;
} VkMemoryUnmapInfoKHR;
typedef VkFlags VkMemoryUnmapFlagBitsKHR;
typedef VkResult(VKAPI_PTR *PFN_vkMapMemory2KHR)(VkDevice device,
                                                 const VkMemoryMapInfoKHR *pMemoryMapInfo,
                                                 void **ppData);
typedef VkResult(VKAPI_PTR *PFN_vkUnmapMemory2KHR)(VkDevice device,
                                                   const VkMemoryUnmapInfoKHR *pMemoryUnmapInfo);
#endif

#ifndef VK_KHR_video_encode_queue
#define VK_KHR_VIDEO_ENCODE_QUEUE_EXTENSION_NAME "VK_KHR_video_encode_queue"
#define VK_PIPELINE_STAGE_2_VIDEO_ENCODE_BIT_KHR 0x8000000ull
#define VK_ACCESS_2_VIDEO_ENCODE_READ_BIT_KHR 0x2000000000ull
#define VK_ACCESS_2_VIDEO_ENCODE_WRITE_BIT_KHR 0x4000000000ull
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_INFO_KHR ((VkStructureType)1000299000)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_RATE_CONTROL_INFO_KHR ((VkStructureType)1000299001)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_RATE_CONTROL_LAYER_INFO_KHR ((VkStructureType)1000299002)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_CAPABILITIES_KHR ((VkStructureType)1000299003)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_USAGE_INFO_KHR ((VkStructureType)1000299004)
#define VK_STRUCTURE_TYPE_QUERY_POOL_VIDEO_ENCODE_FEEDBACK_CREATE_INFO_KHR                         \
    ((VkStructureType)1000299005)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VIDEO_ENCODE_QUALITY_LEVEL_INFO_KHR                      \
    ((VkStructureType)1000299006)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_QUALITY_LEVEL_PROPERTIES_KHR ((VkStructureType)1000299007)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_QUALITY_LEVEL_INFO_KHR ((VkStructureType)1000299008)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_SESSION_PARAMETERS_GET_INFO_KHR ((VkStructureType)1000299009)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_SESSION_PARAMETERS_FEEDBACK_INFO_KHR                        \
    ((VkStructureType)1000299010)
#define VK_QUEUE_VIDEO_ENCODE_BIT_KHR 0x40u
#define VK_VIDEO_CODING_CONTROL_ENCODE_RATE_CONTROL_BIT_KHR 0x2u
#define VK_VIDEO_CODING_CONTROL_ENCODE_QUALITY_LEVEL_BIT_KHR 0x4u
#define VK_BUFFER_USAGE_VIDEO_ENCODE_DST_BIT_KHR 0x8000u
#define VK_BUFFER_USAGE_VIDEO_ENCODE_SRC_BIT_KHR 0x10000u
#define VK_IMAGE_USAGE_VIDEO_ENCODE_DST_BIT_KHR 0x2000u
#define VK_IMAGE_USAGE_VIDEO_ENCODE_SRC_BIT_KHR 0x4000u
#define VK_IMAGE_USAGE_VIDEO_ENCODE_DPB_BIT_KHR 0x8000u
#define VK_FORMAT_FEATURE_VIDEO_ENCODE_INPUT_BIT_KHR 0x8000000u
#define VK_FORMAT_FEATURE_VIDEO_ENCODE_DPB_BIT_KHR 0x10000000u
#define VK_VIDEO_SESSION_CREATE_ALLOW_ENCODE_PARAMETER_OPTIMIZATIONS_BIT_KHR 0x2u
#define VK_IMAGE_LAYOUT_VIDEO_ENCODE_DST_KHR ((VkImageLayout)1000299000)
#define VK_IMAGE_LAYOUT_VIDEO_ENCODE_SRC_KHR ((VkImageLayout)1000299001)
#define VK_IMAGE_LAYOUT_VIDEO_ENCODE_DPB_KHR ((VkImageLayout)1000299002)
#define VK_QUERY_TYPE_VIDEO_ENCODE_FEEDBACK_KHR ((VkQueryType)1000299000)
#define VK_QUERY_RESULT_STATUS_INSUFFICIENT_BITSTREAM_BUFFER_RANGE_KHR                             \
    ((VkQueryResultStatusKHR)-1000299000)
#define VK_ERROR_INVALID_VIDEO_STD_PARAMETERS_KHR ((VkResult)-1000299000)
typedef VkFlags VkVideoEncodeFlagsKHR;
typedef struct VkVideoEncodeInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkVideoEncodeFlagsKHR flags;
    VkBuffer dstBuffer;
    VkDeviceSize dstBufferOffset;
    VkDeviceSize dstBufferRange;
    VkVideoPictureResourceInfoKHR srcPictureResource;
    const VkVideoReferenceSlotInfoKHR *pSetupReferenceSlot;
    uint32_t referenceSlotCount;
    const VkVideoReferenceSlotInfoKHR *pReferenceSlots;
    uint32_t precedingExternallyEncodedBytes;
} VkVideoEncodeInfoKHR;
#define VK_VIDEO_ENCODE_CAPABILITY_PRECEDING_EXTERNALLY_ENCODED_BYTES_BIT_KHR 0x1u
#define VK_VIDEO_ENCODE_CAPABILITY_INSUFFICIENT_BITSTREAM_BUFFER_RANGE_DETECTION_BIT_KHR 0x2u
typedef VkFlags VkVideoEncodeCapabilityFlagBitsKHR;
typedef VkFlags VkVideoEncodeCapabilityFlagsKHR;
typedef VkFlags VkVideoEncodeRateControlModeFlagsKHR;
typedef VkFlags VkVideoEncodeFeedbackFlagsKHR;
typedef struct VkVideoEncodeCapabilitiesKHR {
    VkStructureType sType;
    void *pNext;
    VkVideoEncodeCapabilityFlagsKHR flags;
    VkVideoEncodeRateControlModeFlagsKHR rateControlModes;
    uint32_t maxRateControlLayers;
    uint64_t maxBitrate;
    uint32_t maxQualityLevels;
    VkExtent2D encodeInputPictureGranularity;
    VkVideoEncodeFeedbackFlagsKHR supportedEncodeFeedbackFlags;
} VkVideoEncodeCapabilitiesKHR;
typedef struct VkQueryPoolVideoEncodeFeedbackCreateInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkVideoEncodeFeedbackFlagsKHR encodeFeedbackFlags;
} VkQueryPoolVideoEncodeFeedbackCreateInfoKHR;
#define VK_VIDEO_ENCODE_FEEDBACK_BITSTREAM_BUFFER_OFFSET_BIT_KHR 0x1u
#define VK_VIDEO_ENCODE_FEEDBACK_BITSTREAM_BYTES_WRITTEN_BIT_KHR 0x2u
#define VK_VIDEO_ENCODE_FEEDBACK_BITSTREAM_HAS_OVERRIDES_BIT_KHR 0x4u
typedef VkFlags VkVideoEncodeFeedbackFlagBitsKHR;
#define VK_VIDEO_ENCODE_USAGE_DEFAULT_KHR 0
#define VK_VIDEO_ENCODE_USAGE_TRANSCODING_BIT_KHR 0x1u
#define VK_VIDEO_ENCODE_USAGE_STREAMING_BIT_KHR 0x2u
#define VK_VIDEO_ENCODE_USAGE_RECORDING_BIT_KHR 0x4u
#define VK_VIDEO_ENCODE_USAGE_CONFERENCING_BIT_KHR 0x8u
typedef VkFlags VkVideoEncodeUsageFlagBitsKHR;
typedef VkFlags VkVideoEncodeUsageFlagsKHR;
#define VK_VIDEO_ENCODE_CONTENT_DEFAULT_KHR 0
#define VK_VIDEO_ENCODE_CONTENT_CAMERA_BIT_KHR 0x1u
#define VK_VIDEO_ENCODE_CONTENT_DESKTOP_BIT_KHR 0x2u
#define VK_VIDEO_ENCODE_CONTENT_RENDERED_BIT_KHR 0x4u
typedef VkFlags VkVideoEncodeContentFlagBitsKHR;
typedef VkFlags VkVideoEncodeContentFlagsKHR;
#define VK_VIDEO_ENCODE_TUNING_MODE_DEFAULT_KHR 0
#define VK_VIDEO_ENCODE_TUNING_MODE_HIGH_QUALITY_KHR 1
#define VK_VIDEO_ENCODE_TUNING_MODE_LOW_LATENCY_KHR 2
#define VK_VIDEO_ENCODE_TUNING_MODE_ULTRA_LOW_LATENCY_KHR 3
#define VK_VIDEO_ENCODE_TUNING_MODE_LOSSLESS_KHR 4
typedef int32_t VkVideoEncodeTuningModeKHR;
typedef struct VkVideoEncodeUsageInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkVideoEncodeUsageFlagsKHR videoUsageHints;
    VkVideoEncodeContentFlagsKHR videoContentHints;
    VkVideoEncodeTuningModeKHR tuningMode;
} VkVideoEncodeUsageInfoKHR;
typedef VkFlags VkVideoEncodeRateControlFlagsKHR;
#define VK_VIDEO_ENCODE_RATE_CONTROL_MODE_DEFAULT_KHR 0
#define VK_VIDEO_ENCODE_RATE_CONTROL_MODE_DISABLED_BIT_KHR 0x1u
#define VK_VIDEO_ENCODE_RATE_CONTROL_MODE_CBR_BIT_KHR 0x2u
#define VK_VIDEO_ENCODE_RATE_CONTROL_MODE_VBR_BIT_KHR 0x4u
typedef VkFlags VkVideoEncodeRateControlModeFlagBitsKHR;
typedef struct VkVideoEncodeRateControlLayerInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint64_t averageBitrate;
    uint64_t maxBitrate;
    uint32_t frameRateNumerator;
    uint32_t frameRateDenominator;
} VkVideoEncodeRateControlLayerInfoKHR;
typedef struct VkVideoEncodeRateControlInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkVideoEncodeRateControlFlagsKHR flags;
    VkVideoEncodeRateControlModeFlagBitsKHR rateControlMode;
    uint32_t layerCount;
    const VkVideoEncodeRateControlLayerInfoKHR *pLayers;
    uint32_t virtualBufferSizeInMs;
    uint32_t initialVirtualBufferSizeInMs;
} VkVideoEncodeRateControlInfoKHR;
typedef struct VkPhysicalDeviceVideoEncodeQualityLevelInfoKHR {
    VkStructureType sType;
    const void *pNext;
    const VkVideoProfileInfoKHR *pVideoProfile;
    uint32_t qualityLevel;
} VkPhysicalDeviceVideoEncodeQualityLevelInfoKHR;
typedef struct VkVideoEncodeQualityLevelPropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkVideoEncodeRateControlModeFlagBitsKHR preferredRateControlMode;
    uint32_t preferredRateControlLayerCount;
} VkVideoEncodeQualityLevelPropertiesKHR;
typedef struct VkVideoEncodeQualityLevelInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t qualityLevel;
} VkVideoEncodeQualityLevelInfoKHR;
typedef struct VkVideoEncodeSessionParametersGetInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkVideoSessionParametersKHR videoSessionParameters;
} VkVideoEncodeSessionParametersGetInfoKHR;
typedef struct VkVideoEncodeSessionParametersFeedbackInfoKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 hasOverrides;
} VkVideoEncodeSessionParametersFeedbackInfoKHR;
typedef VkResult(VKAPI_PTR *PFN_vkGetPhysicalDeviceVideoEncodeQualityLevelPropertiesKHR)(
    VkPhysicalDevice physicalDevice,
    const VkPhysicalDeviceVideoEncodeQualityLevelInfoKHR *pQualityLevelInfo,
    VkVideoEncodeQualityLevelPropertiesKHR *pQualityLevelProperties);
typedef VkResult(VKAPI_PTR *PFN_vkGetEncodedVideoSessionParametersKHR)(
    VkDevice device, const VkVideoEncodeSessionParametersGetInfoKHR *pVideoSessionParametersInfo,
    VkVideoEncodeSessionParametersFeedbackInfoKHR *pFeedbackInfo, size_t *pDataSize, void *pData);
typedef void(VKAPI_PTR *PFN_vkCmdEncodeVideoKHR)(VkCommandBuffer commandBuffer,
                                                 const VkVideoEncodeInfoKHR *pEncodeInfo);
#define VK_FORMAT_FEATURE_2_VIDEO_ENCODE_INPUT_BIT_KHR 0x8000000ull
#define VK_FORMAT_FEATURE_2_VIDEO_ENCODE_DPB_BIT_KHR 0x10000000ull
#endif

#ifndef VK_KHR_device_address_commands
#define VK_KHR_DEVICE_ADDRESS_COMMANDS_EXTENSION_NAME "VK_KHR_device_address_commands"
#define VK_STRUCTURE_TYPE_DEVICE_MEMORY_COPY_KHR ((VkStructureType)1000318000)
#define VK_STRUCTURE_TYPE_COPY_DEVICE_MEMORY_INFO_KHR ((VkStructureType)1000318001)
#define VK_STRUCTURE_TYPE_DEVICE_MEMORY_IMAGE_COPY_KHR ((VkStructureType)1000318002)
#define VK_STRUCTURE_TYPE_COPY_DEVICE_MEMORY_IMAGE_INFO_KHR ((VkStructureType)1000318003)
#define VK_STRUCTURE_TYPE_MEMORY_RANGE_BARRIERS_INFO_KHR ((VkStructureType)1000318004)
#define VK_STRUCTURE_TYPE_MEMORY_RANGE_BARRIER_KHR ((VkStructureType)1000318005)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_ADDRESS_COMMANDS_FEATURES_KHR                     \
    ((VkStructureType)1000318006)
#define VK_STRUCTURE_TYPE_BIND_INDEX_BUFFER_3_INFO_KHR ((VkStructureType)1000318007)
#define VK_STRUCTURE_TYPE_BIND_VERTEX_BUFFER_3_INFO_KHR ((VkStructureType)1000318008)
#define VK_STRUCTURE_TYPE_DRAW_INDIRECT_2_INFO_KHR ((VkStructureType)1000318009)
#define VK_STRUCTURE_TYPE_DRAW_INDIRECT_COUNT_2_INFO_KHR ((VkStructureType)1000318010)
#define VK_STRUCTURE_TYPE_DISPATCH_INDIRECT_2_INFO_KHR ((VkStructureType)1000318011)
typedef struct VkDeviceAddressRangeKHR {
    VkDeviceAddress address;
    VkDeviceSize size;
} VkDeviceAddressRangeKHR;
#endif

#if !defined(VK_KHR_device_address_commands) && !defined(VK_KHR_copy_memory_indirect)
typedef struct VkStridedDeviceAddressRangeKHR {
    VkDeviceAddress address;
    VkDeviceSize size;
    VkDeviceSize stride;
} VkStridedDeviceAddressRangeKHR;
#endif

#ifndef VK_KHR_device_address_commands
typedef VkFlags VkAddressCommandFlagsKHR;
typedef struct VkDeviceMemoryCopyKHR {
    VkStructureType sType;
    const void *pNext;
    VkDeviceAddressRangeKHR srcRange;
    VkAddressCommandFlagsKHR srcFlags;
    VkDeviceAddressRangeKHR dstRange;
    VkAddressCommandFlagsKHR dstFlags;
} VkDeviceMemoryCopyKHR;
typedef struct VkCopyDeviceMemoryInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t regionCount;
    const VkDeviceMemoryCopyKHR *pRegions;
} VkCopyDeviceMemoryInfoKHR;
typedef struct VkDeviceMemoryImageCopyKHR {
    VkStructureType sType;
    const void *pNext;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    uint32_t addressRowLength;
    uint32_t addressImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkImageLayout imageLayout;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkDeviceMemoryImageCopyKHR;
typedef struct VkCopyDeviceMemoryImageInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkImage image;
    uint32_t regionCount;
    const VkDeviceMemoryImageCopyKHR *pRegions;
} VkCopyDeviceMemoryImageInfoKHR;
typedef struct VkMemoryRangeBarrierKHR {
    VkStructureType sType;
    const void *pNext;
    VkPipelineStageFlags2 srcStageMask;
    VkAccessFlags2 srcAccessMask;
    VkPipelineStageFlags2 dstStageMask;
    VkAccessFlags2 dstAccessMask;
    uint32_t srcQueueFamilyIndex;
    uint32_t dstQueueFamilyIndex;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
} VkMemoryRangeBarrierKHR;
typedef struct VkMemoryRangeBarriersInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t memoryRangeBarrierCount;
    const VkMemoryRangeBarrierKHR *pMemoryRangeBarriers;
} VkMemoryRangeBarriersInfoKHR;
typedef struct VkPhysicalDeviceDeviceAddressCommandsFeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 deviceAddressCommands;
} VkPhysicalDeviceDeviceAddressCommandsFeaturesKHR;
#define VK_ADDRESS_COMMAND_PROTECTED_BIT_KHR 0x1u
#define VK_ADDRESS_COMMAND_FULLY_BOUND_BIT_KHR 0x2u
#define VK_ADDRESS_COMMAND_STORAGE_BUFFER_USAGE_BIT_KHR 0x4u
#define VK_ADDRESS_COMMAND_UNKNOWN_STORAGE_BUFFER_USAGE_BIT_KHR 0x8u
typedef VkFlags VkAddressCommandFlagBitsKHR;
typedef struct VkBindIndexBuffer3InfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    VkIndexType indexType;
} VkBindIndexBuffer3InfoKHR;
typedef struct VkBindVertexBuffer3InfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkBool32 setStride;
    VkStridedDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
} VkBindVertexBuffer3InfoKHR;
typedef struct VkDrawIndirect2InfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkStridedDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    uint32_t drawCount;
} VkDrawIndirect2InfoKHR;
typedef struct VkDrawIndirectCount2InfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkStridedDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    VkDeviceAddressRangeKHR countAddressRange;
    VkAddressCommandFlagsKHR countAddressFlags;
    uint32_t maxDrawCount;
} VkDrawIndirectCount2InfoKHR;
typedef struct VkDispatchIndirect2InfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
} VkDispatchIndirect2InfoKHR;
typedef void(VKAPI_PTR *PFN_vkCmdBindIndexBuffer3KHR)(VkCommandBuffer commandBuffer,
                                                      const VkBindIndexBuffer3InfoKHR *pInfo);
typedef void(VKAPI_PTR *PFN_vkCmdBindVertexBuffers3KHR)(
    VkCommandBuffer commandBuffer, uint32_t firstBinding, uint32_t bindingCount,
    const VkBindVertexBuffer3InfoKHR *pBindingInfos);
typedef void(VKAPI_PTR *PFN_vkCmdDrawIndirect2KHR)(VkCommandBuffer commandBuffer,
                                                   const VkDrawIndirect2InfoKHR *pInfo);
typedef void(VKAPI_PTR *PFN_vkCmdDrawIndexedIndirect2KHR)(VkCommandBuffer commandBuffer,
                                                          const VkDrawIndirect2InfoKHR *pInfo);
typedef void(VKAPI_PTR *PFN_vkCmdDispatchIndirect2KHR)(VkCommandBuffer commandBuffer,
                                                       const VkDispatchIndirect2InfoKHR *pInfo);
typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryKHR)(VkCommandBuffer commandBuffer,
                                                const VkCopyDeviceMemoryInfoKHR *pCopyMemoryInfo);
typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryToImageKHR)(
    VkCommandBuffer commandBuffer, const VkCopyDeviceMemoryImageInfoKHR *pCopyMemoryInfo);
typedef void(VKAPI_PTR *PFN_vkCmdCopyImageToMemoryKHR)(
    VkCommandBuffer commandBuffer, const VkCopyDeviceMemoryImageInfoKHR *pCopyMemoryInfo);
typedef void(VKAPI_PTR *PFN_vkCmdUpdateMemoryKHR)(VkCommandBuffer commandBuffer,
                                                  const VkDeviceAddressRangeKHR *pDstRange,
                                                  VkAddressCommandFlagsKHR dstFlags,
                                                  VkDeviceSize dataSize, const void *pData);
typedef void(VKAPI_PTR *PFN_vkCmdFillMemoryKHR)(VkCommandBuffer commandBuffer,
                                                const VkDeviceAddressRangeKHR *pDstRange,
                                                VkAddressCommandFlagsKHR dstFlags, uint32_t data);
typedef void(VKAPI_PTR *PFN_vkCmdCopyQueryPoolResultsToMemoryKHR)(
    VkCommandBuffer commandBuffer, VkQueryPool queryPool, uint32_t firstQuery, uint32_t queryCount,
    const VkStridedDeviceAddressRangeKHR *pDstRange, VkAddressCommandFlagsKHR dstFlags,
    VkQueryResultFlags queryResultFlags);
typedef void(VKAPI_PTR *PFN_vkCmdDrawIndirectCount2KHR)(VkCommandBuffer commandBuffer,
                                                        const VkDrawIndirectCount2InfoKHR *pInfo);
typedef void(VKAPI_PTR *PFN_vkCmdDrawIndexedIndirectCount2KHR)(
    VkCommandBuffer commandBuffer, const VkDrawIndirectCount2InfoKHR *pInfo);
#define VK_STRUCTURE_TYPE_CONDITIONAL_RENDERING_BEGIN_INFO_2_EXT ((VkStructureType)1000318012)
typedef struct VkConditionalRenderingBeginInfo2EXT {
    VkStructureType sType;
    const void *pNext;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    VkConditionalRenderingFlagsEXT flags;
} VkConditionalRenderingBeginInfo2EXT;
typedef void(VKAPI_PTR *PFN_vkCmdBeginConditionalRendering2EXT)(
    VkCommandBuffer commandBuffer,
    const VkConditionalRenderingBeginInfo2EXT *pConditionalRenderingBegin);
typedef struct VkBindTransformFeedbackBuffer2InfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
} VkBindTransformFeedbackBuffer2InfoEXT;
typedef void(VKAPI_PTR *PFN_vkCmdBindTransformFeedbackBuffers2EXT)(
    VkCommandBuffer commandBuffer, uint32_t firstBinding, uint32_t bindingCount,
    const VkBindTransformFeedbackBuffer2InfoEXT *pBindingInfos);
typedef void(VKAPI_PTR *PFN_vkCmdBeginTransformFeedback2EXT)(
    VkCommandBuffer commandBuffer, uint32_t firstCounterRange, uint32_t counterRangeCount,
    const VkBindTransformFeedbackBuffer2InfoEXT *pCounterInfos);
typedef void(VKAPI_PTR *PFN_vkCmdEndTransformFeedback2EXT)(
    VkCommandBuffer commandBuffer, uint32_t firstCounterRange, uint32_t counterRangeCount,
    const VkBindTransformFeedbackBuffer2InfoEXT *pCounterInfos);
typedef void(VKAPI_PTR *PFN_vkCmdDrawIndirectByteCount2EXT)(
    VkCommandBuffer commandBuffer, uint32_t instanceCount, uint32_t firstInstance,
    const VkBindTransformFeedbackBuffer2InfoEXT *pCounterInfo, uint32_t counterOffset,
    uint32_t vertexStride);
#define VK_ADDRESS_COMMAND_TRANSFORM_FEEDBACK_BUFFER_USAGE_BIT_KHR 0x10u
#define VK_ADDRESS_COMMAND_UNKNOWN_TRANSFORM_FEEDBACK_BUFFER_USAGE_BIT_KHR 0x20u
#define VK_STRUCTURE_TYPE_BIND_TRANSFORM_FEEDBACK_BUFFER_2_INFO_EXT ((VkStructureType)1000318013)
typedef void(VKAPI_PTR *PFN_vkCmdDrawMeshTasksIndirect2EXT)(VkCommandBuffer commandBuffer,
                                                            const VkDrawIndirect2InfoKHR *pInfo);
typedef void(VKAPI_PTR *PFN_vkCmdDrawMeshTasksIndirectCount2EXT)(
    VkCommandBuffer commandBuffer, const VkDrawIndirectCount2InfoKHR *pInfo);
typedef struct VkMemoryMarkerInfoAMD {
    VkStructureType sType;
    const void *pNext;
    VkPipelineStageFlags2KHR stage;
    VkDeviceAddressRangeKHR dstRange;
    VkAddressCommandFlagsKHR dstFlags;
    uint32_t marker;
} VkMemoryMarkerInfoAMD;
typedef void(VKAPI_PTR *PFN_vkCmdWriteMarkerToMemoryAMD)(VkCommandBuffer commandBuffer,
                                                         const VkMemoryMarkerInfoAMD *pInfo);
#define VK_STRUCTURE_TYPE_MEMORY_MARKER_INFO_AMD ((VkStructureType)1000318014)
#define VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_CREATE_INFO_2_KHR ((VkStructureType)1000318015)
typedef struct VkAccelerationStructureCreateInfo2KHR {
    VkStructureType sType;
    const void *pNext;
    VkAccelerationStructureCreateFlagsKHR createFlags;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    VkAccelerationStructureTypeKHR type;
} VkAccelerationStructureCreateInfo2KHR;
typedef VkResult(VKAPI_PTR *PFN_vkCreateAccelerationStructure2KHR)(
    VkDevice device, const VkAccelerationStructureCreateInfo2KHR *pCreateInfo,
    const VkAllocationCallbacks *pAllocator, VkAccelerationStructureKHR *pAccelerationStructure);
#endif

#ifndef VK_EXT_external_memory_acquire_unmodified
#define VK_EXT_EXTERNAL_MEMORY_ACQUIRE_UNMODIFIED_EXTENSION_NAME                                   \
    "VK_EXT_external_memory_acquire_unmodified"
#define VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_ACQUIRE_UNMODIFIED_EXT ((VkStructureType)1000453000)
typedef struct VkExternalMemoryAcquireUnmodifiedEXT {
    VkStructureType sType;
    const void *pNext;
    VkBool32 acquireUnmodifiedMemory;
} VkExternalMemoryAcquireUnmodifiedEXT;
#endif

#ifndef VK_KHR_maintenance5
#define VK_KHR_MAINTENANCE_5_EXTENSION_NAME "VK_KHR_maintenance5"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES_KHR ((VkStructureType)1000470000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_PROPERTIES_KHR ((VkStructureType)1000470001)
#define VK_STRUCTURE_TYPE_RENDERING_AREA_INFO_KHR ((VkStructureType)1000470003)
#define VK_STRUCTURE_TYPE_DEVICE_IMAGE_SUBRESOURCE_INFO_KHR ((VkStructureType)1000470004)
typedef struct VkPhysicalDeviceMaintenance5FeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 maintenance5;
} VkPhysicalDeviceMaintenance5FeaturesKHR;
typedef struct VkPhysicalDeviceMaintenance5PropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 earlyFragmentMultisampleCoverageAfterSampleCounting;
    VkBool32 earlyFragmentSampleMaskTestBeforeSampleCounting;
    VkBool32 depthStencilSwizzleOneSupport;
    VkBool32 polygonModePointSize;
    VkBool32 nonStrictSinglePixelWideLinesUseParallelogram;
    VkBool32 nonStrictWideLinesUseParallelogram;
} VkPhysicalDeviceMaintenance5PropertiesKHR;
#define VK_FORMAT_A1B5G5R5_UNORM_PACK16_KHR ((VkFormat)1000470000)
#define VK_FORMAT_A8_UNORM_KHR ((VkFormat)1000470001)
typedef void(VKAPI_PTR *PFN_vkCmdBindIndexBuffer2KHR)(VkCommandBuffer commandBuffer,
                                                      VkBuffer buffer, VkDeviceSize offset,
                                                      VkDeviceSize size, VkIndexType indexType);
typedef struct VkRenderingAreaInfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t viewMask;
    uint32_t colorAttachmentCount;
    const VkFormat *pColorAttachmentFormats;
    VkFormat depthAttachmentFormat;
    VkFormat stencilAttachmentFormat;
} VkRenderingAreaInfoKHR;
typedef void(VKAPI_PTR *PFN_vkGetRenderingAreaGranularityKHR)(
    VkDevice device, const VkRenderingAreaInfoKHR *pRenderingAreaInfo, VkExtent2D *pGranularity);
typedef struct VkImageSubresource2KHR {
    VkStructureType sType;
    void *pNext;
    VkImageSubresource imageSubresource;
} VkImageSubresource2KHR;
typedef struct VkDeviceImageSubresourceInfoKHR {
    VkStructureType sType;
    const void *pNext;
    const VkImageCreateInfo *pCreateInfo;
    const VkImageSubresource2KHR *pSubresource;
} VkDeviceImageSubresourceInfoKHR;
typedef struct VkSubresourceLayout2KHR {
    VkStructureType sType;
    void *pNext;
    VkSubresourceLayout subresourceLayout;
} VkSubresourceLayout2KHR;
typedef void(VKAPI_PTR *PFN_vkGetDeviceImageSubresourceLayoutKHR)(
    VkDevice device, const VkDeviceImageSubresourceInfoKHR *pInfo,
    VkSubresourceLayout2KHR *pLayout);
typedef void(VKAPI_PTR *PFN_vkGetImageSubresourceLayout2KHR)(
    VkDevice device, VkImage image, const VkImageSubresource2KHR *pSubresource,
    VkSubresourceLayout2KHR *pLayout);
#define VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2_KHR ((VkStructureType)1000338002)
#define VK_STRUCTURE_TYPE_IMAGE_SUBRESOURCE_2_KHR ((VkStructureType)1000338003)
#endif

#if !defined(VK_KHR_maintenance5) && !defined(VK_KHR_extended_flags)
#define VK_PIPELINE_CREATE_2_DISABLE_OPTIMIZATION_BIT_KHR 0x1ull
#define VK_PIPELINE_CREATE_2_ALLOW_DERIVATIVES_BIT_KHR 0x2ull
#define VK_PIPELINE_CREATE_2_DERIVATIVE_BIT_KHR 0x4ull
#define VK_PIPELINE_CREATE_2_VIEW_INDEX_FROM_DEVICE_INDEX_BIT_KHR 0x8ull
#define VK_PIPELINE_CREATE_2_DISPATCH_BASE_BIT_KHR 0x10ull
#define VK_BUFFER_USAGE_2_TRANSFER_SRC_BIT_KHR 0x1ull
#define VK_BUFFER_USAGE_2_TRANSFER_DST_BIT_KHR 0x2ull
#define VK_BUFFER_USAGE_2_UNIFORM_TEXEL_BUFFER_BIT_KHR 0x4ull
#define VK_BUFFER_USAGE_2_STORAGE_TEXEL_BUFFER_BIT_KHR 0x8ull
#define VK_BUFFER_USAGE_2_UNIFORM_BUFFER_BIT_KHR 0x10ull
#define VK_BUFFER_USAGE_2_STORAGE_BUFFER_BIT_KHR 0x20ull
#define VK_BUFFER_USAGE_2_INDEX_BUFFER_BIT_KHR 0x40ull
#define VK_BUFFER_USAGE_2_VERTEX_BUFFER_BIT_KHR 0x80ull
#define VK_BUFFER_USAGE_2_INDIRECT_BUFFER_BIT_KHR 0x100ull
typedef VkFlags64 VkPipelineCreateFlags2KHR;
typedef VkFlags64 VkPipelineCreateFlagBits2KHR;
typedef struct VkPipelineCreateFlags2CreateInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkPipelineCreateFlags2KHR flags;
} VkPipelineCreateFlags2CreateInfoKHR;
typedef VkFlags64 VkBufferUsageFlags2KHR;
typedef VkFlags64 VkBufferUsageFlagBits2KHR;
typedef struct VkBufferUsageFlags2CreateInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkBufferUsageFlags2KHR usage;
} VkBufferUsageFlags2CreateInfoKHR;
#define VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR ((VkStructureType)1000470005)
#define VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR ((VkStructureType)1000470006)
#define VK_PIPELINE_CREATE_2_DEFER_COMPILE_BIT_NV 0x20ull
#define VK_PIPELINE_CREATE_2_CAPTURE_STATISTICS_BIT_KHR 0x40ull
#define VK_PIPELINE_CREATE_2_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR 0x80ull
#define VK_PIPELINE_CREATE_2_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT_KHR 0x100ull
#define VK_PIPELINE_CREATE_2_EARLY_RETURN_ON_FAILURE_BIT_KHR 0x200ull
#define VK_PIPELINE_CREATE_2_LINK_TIME_OPTIMIZATION_BIT_EXT 0x400ull
#define VK_PIPELINE_CREATE_2_RETAIN_LINK_TIME_OPTIMIZATION_INFO_BIT_EXT 0x800000ull
#define VK_PIPELINE_CREATE_2_LIBRARY_BIT_KHR 0x800ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_SKIP_TRIANGLES_BIT_KHR 0x1000ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_SKIP_AABBS_BIT_KHR 0x2000ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_NO_NULL_ANY_HIT_SHADERS_BIT_KHR 0x4000ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_NO_NULL_CLOSEST_HIT_SHADERS_BIT_KHR 0x8000ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_NO_NULL_MISS_SHADERS_BIT_KHR 0x10000ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_NO_NULL_INTERSECTION_SHADERS_BIT_KHR 0x20000ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_SHADER_GROUP_HANDLE_CAPTURE_REPLAY_BIT_KHR 0x80000ull
#define VK_PIPELINE_CREATE_2_INDIRECT_BINDABLE_BIT_NV 0x40000ull
#define VK_PIPELINE_CREATE_2_RAY_TRACING_ALLOW_MOTION_BIT_NV 0x100000ull
#define VK_PIPELINE_CREATE_2_RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR 0x200000ull
#define VK_PIPELINE_CREATE_2_RENDERING_FRAGMENT_DENSITY_MAP_ATTACHMENT_BIT_EXT 0x400000ull
#define VK_PIPELINE_CREATE_2_COLOR_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT 0x2000000ull
#define VK_PIPELINE_CREATE_2_DEPTH_STENCIL_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT 0x4000000ull
#endif

#ifndef VK_KHR_maintenance5
#define VK_PIPELINE_CREATE_2_NO_PROTECTED_ACCESS_BIT_EXT 0x8000000ull
#define VK_PIPELINE_CREATE_2_PROTECTED_ACCESS_ONLY_BIT_EXT 0x40000000ull
#endif

#if !(defined(VK_KHR_maintenance5) && defined(VK_NV_displacement_micromap)) &&                     \
    !(defined(VK_KHR_extended_flags) && defined(VK_NV_displacement_micromap))
#define VK_PIPELINE_CREATE_2_RAY_TRACING_DISPLACEMENT_MICROMAP_BIT_NV 0x10000000ull
#endif

#if !defined(VK_KHR_maintenance5) && !defined(VK_KHR_extended_flags)
#define VK_PIPELINE_CREATE_2_DESCRIPTOR_BUFFER_BIT_EXT 0x20000000ull
#define VK_BUFFER_USAGE_2_CONDITIONAL_RENDERING_BIT_EXT 0x200ull
#define VK_BUFFER_USAGE_2_SHADER_BINDING_TABLE_BIT_KHR 0x400ull
#endif

#ifndef VK_KHR_maintenance5
#define VK_BUFFER_USAGE_2_RAY_TRACING_BIT_NV 0x400ull
#endif

#if !defined(VK_KHR_maintenance5) && !defined(VK_KHR_extended_flags)
#define VK_BUFFER_USAGE_2_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT 0x800ull
#define VK_BUFFER_USAGE_2_TRANSFORM_FEEDBACK_COUNTER_BUFFER_BIT_EXT 0x1000ull
#define VK_BUFFER_USAGE_2_VIDEO_DECODE_SRC_BIT_KHR 0x2000ull
#define VK_BUFFER_USAGE_2_VIDEO_DECODE_DST_BIT_KHR 0x4000ull
#endif

#if !(defined(VK_KHR_maintenance5) && defined(VK_KHR_video_encode_queue)) &&                       \
    !(defined(VK_KHR_extended_flags) && defined(VK_KHR_video_encode_queue))
#define VK_BUFFER_USAGE_2_VIDEO_ENCODE_DST_BIT_KHR 0x8000ull
#define VK_BUFFER_USAGE_2_VIDEO_ENCODE_SRC_BIT_KHR 0x10000ull
#endif

#if !defined(VK_KHR_maintenance5) && !defined(VK_KHR_extended_flags)
#define VK_BUFFER_USAGE_2_SHADER_DEVICE_ADDRESS_BIT_KHR 0x20000ull
#define VK_BUFFER_USAGE_2_ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_BIT_KHR 0x80000ull
#define VK_BUFFER_USAGE_2_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR 0x100000ull
#define VK_BUFFER_USAGE_2_SAMPLER_DESCRIPTOR_BUFFER_BIT_EXT 0x200000ull
#define VK_BUFFER_USAGE_2_RESOURCE_DESCRIPTOR_BUFFER_BIT_EXT 0x400000ull
#define VK_BUFFER_USAGE_2_PUSH_DESCRIPTORS_DESCRIPTOR_BUFFER_BIT_EXT 0x4000000ull
#endif

#if !(defined(VK_KHR_maintenance5) && defined(VK_ARM_pipeline_opacity_micromap)) &&                \
    !defined(VK_ARM_pipeline_opacity_micromap) &&                                                  \
    !(defined(VK_KHR_extended_flags) && defined(VK_ARM_pipeline_opacity_micromap))
#define VK_PIPELINE_CREATE_2_DISALLOW_OPACITY_MICROMAP_BIT_ARM 0x2000000000ull
#endif

#if !(defined(VK_KHR_maintenance5) && defined(VK_ARM_shader_instrumentation)) &&                   \
    !defined(VK_ARM_shader_instrumentation)
#define VK_PIPELINE_CREATE_2_INSTRUMENT_SHADERS_BIT_ARM 0x8000000000ull
#endif

#if !(defined(VK_KHR_maintenance5) && defined(VK_ARM_shader_instrumentation)) &&                   \
    !(defined(VK_ARM_shader_instrumentation) && defined(VK_EXT_shader_object))
#define VK_SHADER_CREATE_INSTRUMENT_SHADER_BIT_ARM 0x800u
#endif

#ifndef VK_KHR_present_id2
#define VK_KHR_PRESENT_ID_2_EXTENSION_NAME "VK_KHR_present_id2"
#define VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR 0x40u
#define VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR ((VkStructureType)1000479000)
#define VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR ((VkStructureType)1000479001)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_2_FEATURES_KHR ((VkStructureType)1000479002)
typedef struct VkSurfaceCapabilitiesPresentId2KHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 presentId2Supported;
} VkSurfaceCapabilitiesPresentId2KHR;
typedef struct VkPresentId2KHR {
    VkStructureType sType;
    const void *pNext;
    uint32_t swapchainCount;
    const uint64_t *pPresentIds;
} VkPresentId2KHR;
typedef struct VkPhysicalDevicePresentId2FeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 presentId2;
} VkPhysicalDevicePresentId2FeaturesKHR;
#endif

#ifndef VK_KHR_present_wait2
#define VK_KHR_PRESENT_WAIT_2_EXTENSION_NAME "VK_KHR_present_wait2"
#define VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR 0x80u
#define VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR ((VkStructureType)1000480000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_2_FEATURES_KHR ((VkStructureType)1000480001)
#define VK_STRUCTURE_TYPE_PRESENT_WAIT_2_INFO_KHR ((VkStructureType)1000480002)
typedef struct VkSurfaceCapabilitiesPresentWait2KHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 presentWait2Supported;
} VkSurfaceCapabilitiesPresentWait2KHR;
typedef struct VkPhysicalDevicePresentWait2FeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 presentWait2;
} VkPhysicalDevicePresentWait2FeaturesKHR;
typedef struct VkPresentWait2InfoKHR {
    VkStructureType sType;
    const void *pNext;
    uint64_t presentId;
    uint64_t timeout;
} VkPresentWait2InfoKHR;
typedef VkResult(VKAPI_PTR *PFN_vkWaitForPresent2KHR)(
    VkDevice device, VkSwapchainKHR swapchain, const VkPresentWait2InfoKHR *pPresentWait2Info);
#endif

#ifndef VK_EXT_shader_object
#define VK_EXT_SHADER_OBJECT_EXTENSION_NAME "VK_EXT_shader_object"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_OBJECT_FEATURES_EXT ((VkStructureType)1000482000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_OBJECT_PROPERTIES_EXT ((VkStructureType)1000482001)
#define VK_STRUCTURE_TYPE_SHADER_CREATE_INFO_EXT ((VkStructureType)1000482002)
#define VK_STRUCTURE_TYPE_SHADER_REQUIRED_SUBGROUP_SIZE_CREATE_INFO_EXT                            \
    ((VkStructureType)1000225001)
#define VK_OBJECT_TYPE_SHADER_EXT ((VkObjectType)1000482000)
#define VK_INCOMPATIBLE_SHADER_BINARY_EXT ((VkResult)1000482000)
#define VK_ERROR_INCOMPATIBLE_SHADER_BINARY_EXT ((VkResult)1000482000)
VK_DEFINE_NON_DISPATCHABLE_HANDLE(VkShaderEXT)
#define VK_SHADER_CREATE_LINK_STAGE_BIT_EXT 0x1u
typedef VkFlags VkShaderCreateFlagBitsEXT;
typedef VkFlags VkShaderCreateFlagsEXT;
#define VK_SHADER_CODE_TYPE_BINARY_EXT 0
#define VK_SHADER_CODE_TYPE_SPIRV_EXT 1
typedef int32_t VkShaderCodeTypeEXT;
typedef struct VkPhysicalDeviceShaderObjectFeaturesEXT {
    VkStructureType sType;
    void *pNext;
    VkBool32 shaderObject;
} VkPhysicalDeviceShaderObjectFeaturesEXT;
typedef struct VkPhysicalDeviceShaderObjectPropertiesEXT {
    VkStructureType sType;
    void *pNext;
    uint8_t shaderBinaryUUID[VK_UUID_SIZE];
    uint32_t shaderBinaryVersion;
} VkPhysicalDeviceShaderObjectPropertiesEXT;
typedef struct VkShaderCreateInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkShaderCreateFlagsEXT flags;
    VkShaderStageFlagBits stage;
    VkShaderStageFlags nextStage;
    VkShaderCodeTypeEXT codeType;
    size_t codeSize;
    const void *pCode;
    const char *pName;
    uint32_t setLayoutCount;
    const VkDescriptorSetLayout *pSetLayouts;
    uint32_t pushConstantRangeCount;
    const VkPushConstantRange *pPushConstantRanges;
    const VkSpecializationInfo *pSpecializationInfo;
} VkShaderCreateInfoEXT;
typedef VkPipelineShaderStageRequiredSubgroupSizeCreateInfo
    VkShaderRequiredSubgroupSizeCreateInfoEXT;
typedef VkResult(VKAPI_PTR *PFN_vkCreateShadersEXT)(VkDevice device, uint32_t createInfoCount,
                                                    const VkShaderCreateInfoEXT *pCreateInfos,
                                                    const VkAllocationCallbacks *pAllocator,
                                                    VkShaderEXT *pShaders);
typedef void(VKAPI_PTR *PFN_vkDestroyShaderEXT)(VkDevice device, VkShaderEXT shader,
                                                const VkAllocationCallbacks *pAllocator);
typedef VkResult(VKAPI_PTR *PFN_vkGetShaderBinaryDataEXT)(VkDevice device, VkShaderEXT shader,
                                                          size_t *pDataSize, void *pData);
typedef void(VKAPI_PTR *PFN_vkCmdBindShadersEXT)(VkCommandBuffer commandBuffer, uint32_t stageCount,
                                                 const VkShaderStageFlagBits *pStages,
                                                 const VkShaderEXT *pShaders);
#define VK_SHADER_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT_EXT 0x2u
#define VK_SHADER_CREATE_REQUIRE_FULL_SUBGROUPS_BIT_EXT 0x4u
#define VK_SHADER_CREATE_NO_TASK_SHADER_BIT_EXT 0x8u
#define VK_SHADER_CREATE_DISPATCH_BASE_BIT_EXT 0x10u
#define VK_SHADER_CREATE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_EXT 0x20u
#define VK_SHADER_CREATE_FRAGMENT_DENSITY_MAP_ATTACHMENT_BIT_EXT 0x40u
#endif

#ifndef VK_EXT_depth_clamp_control
#define VK_DEPTH_CLAMP_MODE_VIEWPORT_RANGE_EXT 0
#define VK_DEPTH_CLAMP_MODE_USER_DEFINED_RANGE_EXT 1
typedef int32_t VkDepthClampModeEXT;
typedef struct VkDepthClampRangeEXT {
    float minDepthClamp;
    float maxDepthClamp;
} VkDepthClampRangeEXT;
#endif

#if !(defined(VK_EXT_shader_object) && defined(VK_EXT_depth_clamp_control)) &&                     \
    !defined(VK_EXT_depth_clamp_control)
typedef void(VKAPI_PTR *PFN_vkCmdSetDepthClampRangeEXT)(
    VkCommandBuffer commandBuffer, VkDepthClampModeEXT depthClampMode,
    const VkDepthClampRangeEXT *pDepthClampRange);
#endif

#ifndef VK_EXT_layer_settings
#define VK_EXT_LAYER_SETTINGS_EXTENSION_NAME "VK_EXT_layer_settings"
#define VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT ((VkStructureType)1000496000)
#define VK_LAYER_SETTING_TYPE_BOOL32_EXT 0
#define VK_LAYER_SETTING_TYPE_INT32_EXT 1
#define VK_LAYER_SETTING_TYPE_INT64_EXT 2
#define VK_LAYER_SETTING_TYPE_UINT32_EXT 3
#define VK_LAYER_SETTING_TYPE_UINT64_EXT 4
#define VK_LAYER_SETTING_TYPE_FLOAT32_EXT 5
#define VK_LAYER_SETTING_TYPE_FLOAT64_EXT 6
#define VK_LAYER_SETTING_TYPE_STRING_EXT 7
typedef int32_t VkLayerSettingTypeEXT;
typedef struct VkLayerSettingEXT {
    const char *pLayerName;
    const char *pSettingName;
    VkLayerSettingTypeEXT type;
    uint32_t valueCount;
    const void *pValues;
} VkLayerSettingEXT;
typedef struct VkLayerSettingsCreateInfoEXT {
    VkStructureType sType;
    const void *pNext;
    uint32_t settingCount;
    const VkLayerSettingEXT *pSettings;
} VkLayerSettingsCreateInfoEXT;
#endif

#ifndef VK_KHR_internally_synchronized_queues
#define VK_KHR_INTERNALLY_SYNCHRONIZED_QUEUES_EXTENSION_NAME "VK_KHR_internally_synchronized_queues"
#define VK_DEVICE_QUEUE_CREATE_INTERNALLY_SYNCHRONIZED_BIT_KHR 0x4u
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_INTERNALLY_SYNCHRONIZED_QUEUES_FEATURES_KHR              \
    ((VkStructureType)1000504000)
typedef struct VkPhysicalDeviceInternallySynchronizedQueuesFeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 internallySynchronizedQueues;
} VkPhysicalDeviceInternallySynchronizedQueuesFeaturesKHR;
#endif

#ifndef VK_EXT_attachment_feedback_loop_dynamic_state
#define VK_EXT_ATTACHMENT_FEEDBACK_LOOP_DYNAMIC_STATE_EXTENSION_NAME                               \
    "VK_EXT_attachment_feedback_loop_dynamic_state"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ATTACHMENT_FEEDBACK_LOOP_DYNAMIC_STATE_FEATURES_EXT      \
    ((VkStructureType)1000524000)
#define VK_DYNAMIC_STATE_ATTACHMENT_FEEDBACK_LOOP_ENABLE_EXT ((VkDynamicState)1000524000)
typedef struct VkPhysicalDeviceAttachmentFeedbackLoopDynamicStateFeaturesEXT {
    VkStructureType sType;
    void *pNext;
    VkBool32 attachmentFeedbackLoopDynamicState;
} VkPhysicalDeviceAttachmentFeedbackLoopDynamicStateFeaturesEXT;
typedef void(VKAPI_PTR *PFN_vkCmdSetAttachmentFeedbackLoopEnableEXT)(VkCommandBuffer commandBuffer,
                                                                     VkImageAspectFlags aspectMask);
#endif

#ifndef VK_KHR_maintenance6
#define VK_KHR_MAINTENANCE_6_EXTENSION_NAME "VK_KHR_maintenance6"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_6_FEATURES_KHR ((VkStructureType)1000545000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_6_PROPERTIES_KHR ((VkStructureType)1000545001)
#define VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS_KHR ((VkStructureType)1000545002)
#define VK_STRUCTURE_TYPE_BIND_DESCRIPTOR_SETS_INFO_KHR ((VkStructureType)1000545003)
#define VK_STRUCTURE_TYPE_PUSH_CONSTANTS_INFO_KHR ((VkStructureType)1000545004)
typedef struct VkPhysicalDeviceMaintenance6FeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 maintenance6;
} VkPhysicalDeviceMaintenance6FeaturesKHR;
typedef struct VkPhysicalDeviceMaintenance6PropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 blockTexelViewCompatibleMultipleLayers;
    uint32_t maxCombinedImageSamplerDescriptorCount;
    VkBool32 fragmentShadingRateClampCombinerInputs;
} VkPhysicalDeviceMaintenance6PropertiesKHR;
typedef struct VkBindMemoryStatusKHR {
    VkStructureType sType;
    const void *pNext;
    VkResult *pResult;
} VkBindMemoryStatusKHR;
typedef struct VkBindDescriptorSetsInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkShaderStageFlags stageFlags;
    VkPipelineLayout layout;
    uint32_t firstSet;
    uint32_t descriptorSetCount;
    const VkDescriptorSet *pDescriptorSets;
    uint32_t dynamicOffsetCount;
    const uint32_t *pDynamicOffsets;
} VkBindDescriptorSetsInfoKHR;
typedef struct VkPushConstantsInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkPipelineLayout layout;
    VkShaderStageFlags stageFlags;
    uint32_t offset;
    uint32_t size;
    const void *pValues;
} VkPushConstantsInfoKHR;
typedef void(VKAPI_PTR *PFN_vkCmdBindDescriptorSets2KHR)(
    VkCommandBuffer commandBuffer, const VkBindDescriptorSetsInfoKHR *pBindDescriptorSetsInfo);
typedef void(VKAPI_PTR *PFN_vkCmdPushConstants2KHR)(
    VkCommandBuffer commandBuffer, const VkPushConstantsInfoKHR *pPushConstantsInfo);
#define VK_STRUCTURE_TYPE_PUSH_DESCRIPTOR_SET_INFO_KHR ((VkStructureType)1000545005)
#define VK_STRUCTURE_TYPE_PUSH_DESCRIPTOR_SET_WITH_TEMPLATE_INFO_KHR ((VkStructureType)1000545006)
typedef struct VkPushDescriptorSetInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkShaderStageFlags stageFlags;
    VkPipelineLayout layout;
    uint32_t set;
    uint32_t descriptorWriteCount;
    const VkWriteDescriptorSet *pDescriptorWrites;
} VkPushDescriptorSetInfoKHR;
typedef struct VkPushDescriptorSetWithTemplateInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkDescriptorUpdateTemplate descriptorUpdateTemplate;
    VkPipelineLayout layout;
    uint32_t set;
    const void *pData;
} VkPushDescriptorSetWithTemplateInfoKHR;
typedef void(VKAPI_PTR *PFN_vkCmdPushDescriptorSet2KHR)(
    VkCommandBuffer commandBuffer, const VkPushDescriptorSetInfoKHR *pPushDescriptorSetInfo);
typedef void(VKAPI_PTR *PFN_vkCmdPushDescriptorSetWithTemplate2KHR)(
    VkCommandBuffer commandBuffer,
    const VkPushDescriptorSetWithTemplateInfoKHR *pPushDescriptorSetWithTemplateInfo);
#define VK_STRUCTURE_TYPE_SET_DESCRIPTOR_BUFFER_OFFSETS_INFO_EXT ((VkStructureType)1000545007)
#define VK_STRUCTURE_TYPE_BIND_DESCRIPTOR_BUFFER_EMBEDDED_SAMPLERS_INFO_EXT                        \
    ((VkStructureType)1000545008)
typedef struct VkSetDescriptorBufferOffsetsInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkShaderStageFlags stageFlags;
    VkPipelineLayout layout;
    uint32_t firstSet;
    uint32_t setCount;
    const uint32_t *pBufferIndices;
    const VkDeviceSize *pOffsets;
} VkSetDescriptorBufferOffsetsInfoEXT;
typedef struct VkBindDescriptorBufferEmbeddedSamplersInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkShaderStageFlags stageFlags;
    VkPipelineLayout layout;
    uint32_t set;
} VkBindDescriptorBufferEmbeddedSamplersInfoEXT;
typedef void(VKAPI_PTR *PFN_vkCmdSetDescriptorBufferOffsets2EXT)(
    VkCommandBuffer commandBuffer,
    const VkSetDescriptorBufferOffsetsInfoEXT *pSetDescriptorBufferOffsetsInfo);
typedef void(VKAPI_PTR *PFN_vkCmdBindDescriptorBufferEmbeddedSamplers2EXT)(
    VkCommandBuffer commandBuffer,
    const VkBindDescriptorBufferEmbeddedSamplersInfoEXT *pBindDescriptorBufferEmbeddedSamplersInfo);
#endif

#ifndef VK_KHR_copy_memory_indirect
#define VK_KHR_COPY_MEMORY_INDIRECT_EXTENSION_NAME "VK_KHR_copy_memory_indirect"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR                        \
    ((VkStructureType)1000549000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_PROPERTIES_KHR                      \
    ((VkStructureType)1000426001)
#define VK_STRUCTURE_TYPE_COPY_MEMORY_INDIRECT_INFO_KHR ((VkStructureType)1000549002)
#define VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR ((VkStructureType)1000549003)
#define VK_PIPELINE_STAGE_2_COPY_INDIRECT_BIT_KHR 0x400000000000ull
#define VK_FORMAT_FEATURE_2_COPY_IMAGE_INDIRECT_DST_BIT_KHR 0x800000000000000ull
#define VK_ADDRESS_COPY_DEVICE_LOCAL_BIT_KHR 0x1u
#define VK_ADDRESS_COPY_SPARSE_BIT_KHR 0x2u
#define VK_ADDRESS_COPY_PROTECTED_BIT_KHR 0x4u
typedef VkFlags VkAddressCopyFlagBitsKHR;
typedef VkFlags VkAddressCopyFlagsKHR;
typedef struct VkCopyMemoryIndirectCommandKHR {
    VkDeviceAddress srcAddress;
    VkDeviceAddress dstAddress;
    VkDeviceSize size;
} VkCopyMemoryIndirectCommandKHR;
typedef struct VkCopyMemoryIndirectInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkAddressCopyFlagsKHR srcCopyFlags;
    VkAddressCopyFlagsKHR dstCopyFlags;
    uint32_t copyCount;
    VkStridedDeviceAddressRangeKHR copyAddressRange;
} VkCopyMemoryIndirectInfoKHR;
typedef struct VkCopyMemoryToImageIndirectCommandKHR {
    VkDeviceAddress srcAddress;
    uint32_t bufferRowLength;
    uint32_t bufferImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkCopyMemoryToImageIndirectCommandKHR;
typedef struct VkCopyMemoryToImageIndirectInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkAddressCopyFlagsKHR srcCopyFlags;
    uint32_t copyCount;
    VkStridedDeviceAddressRangeKHR copyAddressRange;
    VkImage dstImage;
    VkImageLayout dstImageLayout;
    const VkImageSubresourceLayers *pImageSubresources;
} VkCopyMemoryToImageIndirectInfoKHR;
typedef struct VkPhysicalDeviceCopyMemoryIndirectFeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 indirectMemoryCopy;
    VkBool32 indirectMemoryToImageCopy;
} VkPhysicalDeviceCopyMemoryIndirectFeaturesKHR;
typedef struct VkPhysicalDeviceCopyMemoryIndirectPropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkQueueFlags supportedQueues;
} VkPhysicalDeviceCopyMemoryIndirectPropertiesKHR;
typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryIndirectKHR)(
    VkCommandBuffer commandBuffer, const VkCopyMemoryIndirectInfoKHR *pCopyMemoryIndirectInfo);
typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryToImageIndirectKHR)(
    VkCommandBuffer commandBuffer,
    const VkCopyMemoryToImageIndirectInfoKHR *pCopyMemoryToImageIndirectInfo);
#endif

#ifndef VK_KHR_video_encode_quantization_map
#define VK_KHR_VIDEO_ENCODE_QUANTIZATION_MAP_EXTENSION_NAME "VK_KHR_video_encode_quantization_map"
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_QUANTIZATION_MAP_CAPABILITIES_KHR                           \
    ((VkStructureType)1000553000)
#define VK_STRUCTURE_TYPE_VIDEO_FORMAT_QUANTIZATION_MAP_PROPERTIES_KHR ((VkStructureType)1000553001)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_QUANTIZATION_MAP_INFO_KHR ((VkStructureType)1000553002)
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_QUANTIZATION_MAP_SESSION_PARAMETERS_CREATE_INFO_KHR         \
    ((VkStructureType)1000553005)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VIDEO_ENCODE_QUANTIZATION_MAP_FEATURES_KHR               \
    ((VkStructureType)1000553009)
#define VK_VIDEO_ENCODE_CAPABILITY_QUANTIZATION_DELTA_MAP_BIT_KHR 0x4u
#define VK_VIDEO_ENCODE_CAPABILITY_EMPHASIS_MAP_BIT_KHR 0x8u
#define VK_VIDEO_SESSION_CREATE_ALLOW_ENCODE_QUANTIZATION_DELTA_MAP_BIT_KHR 0x8u
#define VK_VIDEO_SESSION_CREATE_ALLOW_ENCODE_EMPHASIS_MAP_BIT_KHR 0x10u
#define VK_VIDEO_SESSION_PARAMETERS_CREATE_QUANTIZATION_MAP_COMPATIBLE_BIT_KHR 0x1u
#define VK_VIDEO_ENCODE_WITH_QUANTIZATION_DELTA_MAP_BIT_KHR 0x1u
#define VK_VIDEO_ENCODE_WITH_EMPHASIS_MAP_BIT_KHR 0x2u
#define VK_IMAGE_USAGE_VIDEO_ENCODE_QUANTIZATION_DELTA_MAP_BIT_KHR 0x2000000u
#define VK_IMAGE_USAGE_VIDEO_ENCODE_EMPHASIS_MAP_BIT_KHR 0x4000000u
#define VK_FORMAT_FEATURE_2_VIDEO_ENCODE_QUANTIZATION_DELTA_MAP_BIT_KHR 0x2000000000000ull
#define VK_FORMAT_FEATURE_2_VIDEO_ENCODE_EMPHASIS_MAP_BIT_KHR 0x4000000000000ull
#define VK_IMAGE_LAYOUT_VIDEO_ENCODE_QUANTIZATION_MAP_KHR ((VkImageLayout)1000553000)
typedef VkFlags VkVideoEncodeFlagBitsKHR;
typedef VkFlags VkVideoSessionParametersCreateFlagBitsKHR;
typedef struct VkVideoEncodeQuantizationMapCapabilitiesKHR {
    VkStructureType sType;
    void *pNext;
    VkExtent2D maxQuantizationMapExtent;
} VkVideoEncodeQuantizationMapCapabilitiesKHR;
typedef struct VkVideoFormatQuantizationMapPropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkExtent2D quantizationMapTexelSize;
} VkVideoFormatQuantizationMapPropertiesKHR;
typedef struct VkVideoEncodeQuantizationMapInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkImageView quantizationMap;
    VkExtent2D quantizationMapExtent;
} VkVideoEncodeQuantizationMapInfoKHR;
typedef struct VkVideoEncodeQuantizationMapSessionParametersCreateInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkExtent2D quantizationMapTexelSize;
} VkVideoEncodeQuantizationMapSessionParametersCreateInfoKHR;
typedef struct VkPhysicalDeviceVideoEncodeQuantizationMapFeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 videoEncodeQuantizationMap;
} VkPhysicalDeviceVideoEncodeQuantizationMapFeaturesKHR;
#endif

#if !(defined(VK_KHR_video_encode_quantization_map) && defined(VK_KHR_video_encode_h264))
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_H264_QUANTIZATION_MAP_CAPABILITIES_KHR                      \
    ((VkStructureType)1000553003)
#define VK_VIDEO_ENCODE_H264_CAPABILITY_MB_QP_DIFF_WRAPAROUND_BIT_KHR 0x200u
typedef struct VkVideoEncodeH264QuantizationMapCapabilitiesKHR {
    VkStructureType sType;
    void *pNext;
    int32_t minQpDelta;
    int32_t maxQpDelta;
} VkVideoEncodeH264QuantizationMapCapabilitiesKHR;
#endif

#if !(defined(VK_KHR_video_encode_quantization_map) && defined(VK_KHR_video_encode_h265))
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_H265_QUANTIZATION_MAP_CAPABILITIES_KHR                      \
    ((VkStructureType)1000553004)
#define VK_STRUCTURE_TYPE_VIDEO_FORMAT_H265_QUANTIZATION_MAP_PROPERTIES_KHR                        \
    ((VkStructureType)1000553006)
#define VK_VIDEO_ENCODE_H265_CAPABILITY_CU_QP_DIFF_WRAPAROUND_BIT_KHR 0x400u
typedef struct VkVideoEncodeH265QuantizationMapCapabilitiesKHR {
    VkStructureType sType;
    void *pNext;
    int32_t minQpDelta;
    int32_t maxQpDelta;
} VkVideoEncodeH265QuantizationMapCapabilitiesKHR;
#endif

#ifndef VK_KHR_video_encode_h265
typedef VkFlags VkVideoEncodeH265CtbSizeFlagsKHR;
#endif

#if !(defined(VK_KHR_video_encode_quantization_map) && defined(VK_KHR_video_encode_h265))
typedef struct VkVideoFormatH265QuantizationMapPropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkVideoEncodeH265CtbSizeFlagsKHR compatibleCtbSizes;
} VkVideoFormatH265QuantizationMapPropertiesKHR;
#endif

#if !(defined(VK_KHR_video_encode_quantization_map) && defined(VK_KHR_video_encode_av1))
#define VK_STRUCTURE_TYPE_VIDEO_ENCODE_AV1_QUANTIZATION_MAP_CAPABILITIES_KHR                       \
    ((VkStructureType)1000553007)
#define VK_STRUCTURE_TYPE_VIDEO_FORMAT_AV1_QUANTIZATION_MAP_PROPERTIES_KHR                         \
    ((VkStructureType)1000553008)
typedef struct VkVideoEncodeAV1QuantizationMapCapabilitiesKHR {
    VkStructureType sType;
    void *pNext;
    int32_t minQIndexDelta;
    int32_t maxQIndexDelta;
} VkVideoEncodeAV1QuantizationMapCapabilitiesKHR;
#endif

#ifndef VK_KHR_video_encode_av1
typedef VkFlags VkVideoEncodeAV1SuperblockSizeFlagsKHR;
#endif

#if !(defined(VK_KHR_video_encode_quantization_map) && defined(VK_KHR_video_encode_av1))
typedef struct VkVideoFormatAV1QuantizationMapPropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkVideoEncodeAV1SuperblockSizeFlagsKHR compatibleSuperblockSizes;
} VkVideoFormatAV1QuantizationMapPropertiesKHR;
#endif

#ifndef VK_KHR_maintenance8
#define VK_KHR_MAINTENANCE_8_EXTENSION_NAME "VK_KHR_maintenance8"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_8_FEATURES_KHR ((VkStructureType)1000574000)
#define VK_PIPELINE_CACHE_CREATE_INTERNALLY_SYNCHRONIZED_MERGE_BIT_KHR 0x8u
#define VK_STRUCTURE_TYPE_MEMORY_BARRIER_ACCESS_FLAGS_3_KHR ((VkStructureType)1000574002)
#define VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR 0x20u
typedef VkFlags64 VkAccessFlags3KHR;
typedef struct VkMemoryBarrierAccessFlags3KHR {
    VkStructureType sType;
    const void *pNext;
    VkAccessFlags3KHR srcAccessMask3;
    VkAccessFlags3KHR dstAccessMask3;
} VkMemoryBarrierAccessFlags3KHR;
#define VK_ACCESS_3_NONE_KHR 0
typedef VkFlags64 VkAccessFlagBits3KHR;
typedef struct VkPhysicalDeviceMaintenance8FeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 maintenance8;
} VkPhysicalDeviceMaintenance8FeaturesKHR;
#endif

#ifndef VK_KHR_maintenance9
#define VK_KHR_MAINTENANCE_9_EXTENSION_NAME "VK_KHR_maintenance9"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR ((VkStructureType)1000584000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_PROPERTIES_KHR ((VkStructureType)1000584001)
#define VK_STRUCTURE_TYPE_QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR                           \
    ((VkStructureType)1000584002)
#define VK_DEPENDENCY_ASYMMETRIC_EVENT_BIT_KHR 0x40u
#define VK_QUERY_POOL_CREATE_RESET_BIT_KHR 0x1u
typedef struct VkPhysicalDeviceMaintenance9FeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 maintenance9;
} VkPhysicalDeviceMaintenance9FeaturesKHR;
#define VK_DEFAULT_VERTEX_ATTRIBUTE_VALUE_ZERO_ZERO_ZERO_ZERO_KHR 0
#define VK_DEFAULT_VERTEX_ATTRIBUTE_VALUE_ZERO_ZERO_ZERO_ONE_KHR 1
typedef int32_t VkDefaultVertexAttributeValueKHR;
typedef struct VkPhysicalDeviceMaintenance9PropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 image2DViewOf3DSparse;
    VkDefaultVertexAttributeValueKHR defaultVertexAttributeValue;
} VkPhysicalDeviceMaintenance9PropertiesKHR;
typedef struct VkQueueFamilyOwnershipTransferPropertiesKHR {
    VkStructureType sType;
    void *pNext;
    uint32_t optimalImageTransferToQueueFamilies;
} VkQueueFamilyOwnershipTransferPropertiesKHR;
#endif

#ifndef VK_EXT_zero_initialize_device_memory
#define VK_EXT_ZERO_INITIALIZE_DEVICE_MEMORY_EXTENSION_NAME "VK_EXT_zero_initialize_device_memory"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT               \
    ((VkStructureType)1000620000)
#define VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT 0x8u
#define VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT ((VkImageLayout)1000620000)
typedef struct VkPhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT {
    VkStructureType sType;
    void *pNext;
    VkBool32 zeroInitializeDeviceMemory;
} VkPhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT;
#endif

#ifndef VK_EXT_custom_resolve
#define VK_EXT_CUSTOM_RESOLVE_EXTENSION_NAME "VK_EXT_custom_resolve"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_RESOLVE_FEATURES_EXT ((VkStructureType)1000628000)
#define VK_SUBPASS_DESCRIPTION_FRAGMENT_REGION_BIT_EXT 0x4u
#define VK_SUBPASS_DESCRIPTION_CUSTOM_RESOLVE_BIT_EXT 0x8u
typedef struct VkPhysicalDeviceCustomResolveFeaturesEXT {
    VkStructureType sType;
    void *pNext;
    VkBool32 customResolve;
} VkPhysicalDeviceCustomResolveFeaturesEXT;
#define VK_RENDERING_FRAGMENT_REGION_BIT_EXT 0x40u
#define VK_RENDERING_CUSTOM_RESOLVE_BIT_EXT 0x80u
#define VK_RESOLVE_MODE_CUSTOM_BIT_EXT 0x20u
#define VK_STRUCTURE_TYPE_BEGIN_CUSTOM_RESOLVE_INFO_EXT ((VkStructureType)1000628001)
#define VK_STRUCTURE_TYPE_CUSTOM_RESOLVE_CREATE_INFO_EXT ((VkStructureType)1000628002)
typedef struct VkBeginCustomResolveInfoEXT {
    VkStructureType sType;
    void *pNext;
} VkBeginCustomResolveInfoEXT;
typedef struct VkCustomResolveCreateInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkBool32 customResolve;
    uint32_t colorAttachmentCount;
    const VkFormat *pColorAttachmentFormats;
    VkFormat depthAttachmentFormat;
    VkFormat stencilAttachmentFormat;
} VkCustomResolveCreateInfoEXT;
typedef void(VKAPI_PTR *PFN_vkCmdBeginCustomResolveEXT)(
    VkCommandBuffer commandBuffer, const VkBeginCustomResolveInfoEXT *pBeginCustomResolveInfo);
#endif

#ifndef VK_KHR_maintenance10
#define VK_KHR_MAINTENANCE_10_EXTENSION_NAME "VK_KHR_maintenance10"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_FEATURES_KHR ((VkStructureType)1000630000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_PROPERTIES_KHR                            \
    ((VkStructureType)1000630001)
#define VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_FLAGS_INFO_KHR ((VkStructureType)1000630002)
#define VK_STRUCTURE_TYPE_RENDERING_END_INFO_KHR ((VkStructureType)1000619003)
#define VK_STRUCTURE_TYPE_RESOLVE_IMAGE_MODE_INFO_KHR ((VkStructureType)1000630004)
typedef struct VkPhysicalDeviceMaintenance10FeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 maintenance10;
} VkPhysicalDeviceMaintenance10FeaturesKHR;
typedef struct VkPhysicalDeviceMaintenance10PropertiesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 rgba4OpaqueBlackSwizzled;
    VkBool32 resolveSrgbFormatAppliesTransferFunction;
    VkBool32 resolveSrgbFormatSupportsTransferFunctionControl;
} VkPhysicalDeviceMaintenance10PropertiesKHR;
typedef struct VkRenderingEndInfoKHR {
    VkStructureType sType;
    const void *pNext;
} VkRenderingEndInfoKHR;
typedef void(VKAPI_PTR *PFN_vkCmdEndRendering2KHR)(VkCommandBuffer commandBuffer,
                                                   const VkRenderingEndInfoKHR *pRenderingEndInfo);
typedef VkFlags VkRenderingAttachmentFlagsKHR;
typedef struct VkRenderingAttachmentFlagsInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkRenderingAttachmentFlagsKHR flags;
} VkRenderingAttachmentFlagsInfoKHR;
typedef VkFlags VkRenderingAttachmentFlagBitsKHR;
typedef VkFlags VkResolveImageFlagsKHR;
typedef struct VkResolveImageModeInfoKHR {
    VkStructureType sType;
    const void *pNext;
    VkResolveImageFlagsKHR flags;
    VkResolveModeFlagBits resolveMode;
    VkResolveModeFlagBits stencilResolveMode;
} VkResolveImageModeInfoKHR;
typedef VkFlags VkResolveImageFlagBitsKHR;
#define VK_ATTACHMENT_DESCRIPTION_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR 0x2u
#define VK_ATTACHMENT_DESCRIPTION_RESOLVE_ENABLE_TRANSFER_FUNCTION_BIT_KHR 0x4u
#define VK_RENDERING_LOCAL_READ_CONCURRENT_ACCESS_CONTROL_BIT_KHR 0x100u
#define VK_RENDERING_ATTACHMENT_INPUT_ATTACHMENT_FEEDBACK_BIT_KHR 0x1u
#define VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_COMPUTE_QUEUE_BIT_KHR 0x10000000000000ull
#define VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_TRANSFER_QUEUE_BIT_KHR 0x20000000000000ull
#define VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_COMPUTE_QUEUE_BIT_KHR 0x40000000000000ull
#define VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_TRANSFER_QUEUE_BIT_KHR 0x80000000000000ull
#define VK_RENDERING_ATTACHMENT_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR 0x2u
#define VK_RENDERING_ATTACHMENT_RESOLVE_ENABLE_TRANSFER_FUNCTION_BIT_KHR 0x4u
#define VK_RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR 0x1u
#define VK_RESOLVE_IMAGE_ENABLE_TRANSFER_FUNCTION_BIT_KHR 0x2u
#endif

#ifndef VK_KHR_extended_flags
#define VK_KHR_EXTENDED_FLAGS_EXTENSION_NAME "VK_KHR_extended_flags"
#define VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_4_KHR ((VkStructureType)1000668000)
#define VK_STRUCTURE_TYPE_IMAGE_CREATE_FLAGS_2_CREATE_INFO_KHR ((VkStructureType)1000668001)
#define VK_STRUCTURE_TYPE_IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR ((VkStructureType)1000668002)
#define VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_2_CREATE_INFO_KHR ((VkStructureType)1000668003)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_FLAGS_FEATURES_KHR ((VkStructureType)1000668004)
typedef VkFlags64 VkFormatFeatureFlags4KHR;
typedef VkFlags64 VkFormatFeatureFlagBits4KHR;
typedef struct VkFormatProperties4KHR {
    VkStructureType sType;
    void *pNext;
    VkFormatFeatureFlags4KHR linearTilingFeatures;
    VkFormatFeatureFlags4KHR optimalTilingFeatures;
    VkFormatFeatureFlags4KHR bufferFeatures;
} VkFormatProperties4KHR;
typedef VkFlags64 VkImageUsageFlags2KHR;
#define VK_IMAGE_USAGE_2_TRANSFER_SRC_BIT_KHR 0x1ull
#define VK_IMAGE_USAGE_2_TRANSFER_DST_BIT_KHR 0x2ull
#define VK_IMAGE_USAGE_2_SAMPLED_BIT_KHR 0x4ull
#define VK_IMAGE_USAGE_2_STORAGE_BIT_KHR 0x8ull
#define VK_IMAGE_USAGE_2_COLOR_ATTACHMENT_BIT_KHR 0x10ull
#define VK_IMAGE_USAGE_2_DEPTH_STENCIL_ATTACHMENT_BIT_KHR 0x20ull
#define VK_IMAGE_USAGE_2_TRANSIENT_ATTACHMENT_BIT_KHR 0x40ull
#define VK_IMAGE_USAGE_2_INPUT_ATTACHMENT_BIT_KHR 0x80ull
typedef VkFlags64 VkImageUsageFlagBits2KHR;
typedef struct VkImageUsageFlags2CreateInfoKHR {
    VkStructureType sType;
    void *pNext;
    VkImageUsageFlags2KHR usage;
} VkImageUsageFlags2CreateInfoKHR;
typedef VkFlags64 VkImageCreateFlags2KHR;
#define VK_IMAGE_CREATE_2_SPARSE_BINDING_BIT_KHR 0x1ull
#define VK_IMAGE_CREATE_2_SPARSE_RESIDENCY_BIT_KHR 0x2ull
#define VK_IMAGE_CREATE_2_SPARSE_ALIASED_BIT_KHR 0x4ull
#define VK_IMAGE_CREATE_2_MUTABLE_FORMAT_BIT_KHR 0x8ull
#define VK_IMAGE_CREATE_2_CUBE_COMPATIBLE_BIT_KHR 0x10ull
typedef VkFlags64 VkImageCreateFlagBits2KHR;
typedef struct VkImageCreateFlags2CreateInfoKHR {
    VkStructureType sType;
    void *pNext;
    VkImageCreateFlags2KHR flags;
} VkImageCreateFlags2CreateInfoKHR;
typedef struct VkImageViewUsage2CreateInfoKHR {
    VkStructureType sType;
    void *pNext;
    VkImageUsageFlags2KHR usage;
} VkImageViewUsage2CreateInfoKHR;
typedef struct VkPhysicalDeviceExtendedFlagsFeaturesKHR {
    VkStructureType sType;
    void *pNext;
    VkBool32 extendedFlags;
} VkPhysicalDeviceExtendedFlagsFeaturesKHR;
#define VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_2_CREATE_INFO_KHR ((VkStructureType)1000668005)
typedef struct VkImageStencilUsage2CreateInfoKHR {
    VkStructureType sType;
    void *pNext;
    VkImageUsageFlags2KHR stencilUsage;
} VkImageStencilUsage2CreateInfoKHR;
#define VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_2_KHR ((VkStructureType)1000668006)
typedef struct VkSharedPresentSurfaceCapabilities2KHR {
    VkStructureType sType;
    void *pNext;
    VkImageUsageFlags2KHR sharedPresentSupportedUsageFlags;
} VkSharedPresentSurfaceCapabilities2KHR;
#define VK_IMAGE_CREATE_2_2D_ARRAY_COMPATIBLE_BIT_KHR 0x20ull
#define VK_IMAGE_CREATE_2_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR 0x40ull
#define VK_IMAGE_CREATE_2_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT_KHR 0x80ull
#define VK_IMAGE_CREATE_2_EXTENDED_USAGE_BIT_KHR 0x100ull
#define VK_IMAGE_CREATE_2_DISJOINT_BIT_KHR 0x200ull
#define VK_IMAGE_CREATE_2_ALIAS_BIT_KHR 0x400ull
#define VK_IMAGE_CREATE_2_PROTECTED_BIT_KHR 0x800ull
#define VK_IMAGE_CREATE_2_SAMPLE_LOCATIONS_COMPATIBLE_DEPTH_BIT_EXT 0x1000ull
#define VK_IMAGE_CREATE_2_CORNER_SAMPLED_BIT_NV 0x2000ull
#define VK_IMAGE_CREATE_2_SUBSAMPLED_BIT_EXT 0x4000ull
#endif

#if !(defined(VK_KHR_extended_flags) && defined(VK_EXT_fragment_density_map_offset))
#define VK_IMAGE_CREATE_2_FRAGMENT_DENSITY_MAP_OFFSET_BIT_EXT 0x8000ull
#endif

#ifndef VK_KHR_extended_flags
#define VK_IMAGE_CREATE_2_DESCRIPTOR_BUFFER_CAPTURE_REPLAY_BIT_EXT 0x10000ull
#define VK_IMAGE_CREATE_2_2D_VIEW_COMPATIBLE_BIT_EXT 0x20000ull
#define VK_IMAGE_CREATE_2_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT 0x40000ull
#endif

#if !(defined(VK_KHR_extended_flags) && defined(VK_KHR_video_maintenance1))
#define VK_IMAGE_CREATE_2_VIDEO_PROFILE_INDEPENDENT_BIT_KHR 0x100000ull
#endif

#ifndef VK_KHR_extended_flags
#define VK_IMAGE_USAGE_2_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR 0x100ull
#define VK_IMAGE_USAGE_2_FRAGMENT_DENSITY_MAP_BIT_EXT 0x200ull
#define VK_IMAGE_USAGE_2_VIDEO_DECODE_DST_BIT_KHR 0x400ull
#define VK_IMAGE_USAGE_2_VIDEO_DECODE_SRC_BIT_KHR 0x800ull
#define VK_IMAGE_USAGE_2_VIDEO_DECODE_DPB_BIT_KHR 0x1000ull
#endif

#if !(defined(VK_KHR_extended_flags) && defined(VK_KHR_video_encode_queue))
#define VK_IMAGE_USAGE_2_VIDEO_ENCODE_DST_BIT_KHR 0x2000ull
#define VK_IMAGE_USAGE_2_VIDEO_ENCODE_SRC_BIT_KHR 0x4000ull
#define VK_IMAGE_USAGE_2_VIDEO_ENCODE_DPB_BIT_KHR 0x8000ull
#endif

#ifndef VK_KHR_extended_flags
#define VK_IMAGE_USAGE_2_INVOCATION_MASK_BIT_HUAWEI 0x40000ull
#define VK_IMAGE_USAGE_2_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT 0x80000ull
#define VK_IMAGE_USAGE_2_SAMPLE_WEIGHT_BIT_QCOM 0x100000ull
#define VK_IMAGE_USAGE_2_SAMPLE_BLOCK_MATCH_BIT_QCOM 0x200000ull
#define VK_IMAGE_USAGE_2_HOST_TRANSFER_BIT_KHR 0x400000ull
#endif

#if !(defined(VK_KHR_extended_flags) && defined(VK_ARM_tensors))
#define VK_IMAGE_USAGE_2_TENSOR_ALIASING_BIT_ARM 0x800000ull
#endif

#if !(defined(VK_KHR_extended_flags) && defined(VK_KHR_video_encode_quantization_map))
#define VK_IMAGE_USAGE_2_VIDEO_ENCODE_QUANTIZATION_DELTA_MAP_BIT_KHR 0x2000000ull
#define VK_IMAGE_USAGE_2_VIDEO_ENCODE_EMPHASIS_MAP_BIT_KHR 0x4000000ull
#endif

#if !(defined(VK_KHR_extended_flags) && defined(VK_QCOM_tile_memory_heap))
#define VK_IMAGE_USAGE_2_TILE_MEMORY_BIT_QCOM 0x8000000ull
#endif

#if !defined(VK_KHR_maintenance5) && !defined(VK_KHR_extended_flags)
#define VK_PIPELINE_CREATE_2_RAY_TRACING_OPACITY_MICROMAP_BIT_EXT 0x1000000ull
#define VK_BUFFER_USAGE_2_MICROMAP_BUILD_INPUT_READ_ONLY_BIT_EXT 0x800000ull
#define VK_BUFFER_USAGE_2_MICROMAP_STORAGE_BIT_EXT 0x1000000ull
#endif
