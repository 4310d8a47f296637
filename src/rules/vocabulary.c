#include "rules/vocabulary.h"

#define FORM(name) (1u << SCOPE_Vk##name)

const struct extending_structure extending_structures[EXTENDING_STRUCTURES] = {
    {VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_ACQUIRE_UNMODIFIED_EXT,
     "VkExternalMemoryAcquireUnmodifiedEXT",
     FORM(BufferMemoryBarrier) | FORM(BufferMemoryBarrier2) | FORM(ImageMemoryBarrier) |
         FORM(ImageMemoryBarrier2)},
    {VK_STRUCTURE_TYPE_MEMORY_BARRIER_ACCESS_FLAGS_3_KHR, "VkMemoryBarrierAccessFlags3KHR",
     FORM(BufferMemoryBarrier2) | FORM(ImageMemoryBarrier2)},
    {VK_STRUCTURE_TYPE_SAMPLE_LOCATIONS_INFO_EXT, "VkSampleLocationsInfoEXT",
     FORM(ImageMemoryBarrier) | FORM(ImageMemoryBarrier2)},
};
