/* Prints what the barrier rules accept, a line for each "<type> <value>", for
 * test_vocabulary.py. */
#include <inttypes.h>
#include <stdio.h>

#include "rules/vocabulary.h"

static void print_bits(const char *type, uint64_t mask)
{
    for (; mask; mask &= mask - 1)
        printf("%s %" PRIu64 "\n", type, mask & -mask);
}

static void print_layouts(uint32_t first, uint32_t end)
{
    for (uint32_t layout = first; layout < end; layout++)
        if (layout_name((VkImageLayout)layout))
            printf("VkImageLayout %u\n", layout);
}

#define PRINT_EXTENDERS(form) print_extenders(#form, SCOPE_##form)

static void print_extenders(const char *name, enum scope form)
{
    for (size_t i = 0; i < EXTENDING_STRUCTURES; i++)
        if (extending_structures[i].forms & 1u << form)
            printf("%s %s\n", name, extending_structures[i].name);
}

int main(void)
{
    printf("version %d\n", VOCABULARY_HEADER_VERSION);
    print_bits("VkPipelineStageFlagBits2", KNOWN_STAGES);
    print_bits("VkAccessFlagBits2", KNOWN_ACCESSES);
    print_bits("VkImageAspectFlagBits", KNOWN_ASPECTS);
    print_bits("VkAddressCommandFlagBitsKHR", KNOWN_ADDRESS_FLAGS);
    print_layouts(0, 1000);
    print_layouts(1000000000, 1002000000);
    PRINT_EXTENDERS(VkBufferMemoryBarrier);
    PRINT_EXTENDERS(VkBufferMemoryBarrier2);
    PRINT_EXTENDERS(VkImageMemoryBarrier);
    PRINT_EXTENDERS(VkImageMemoryBarrier2);
    PRINT_EXTENDERS(VkMemoryRangeBarrierKHR);
    return 0;
}
