#pragma once

#include <stddef.h>
#include <stdint.h>

/* 2^64 over the golden ratio, whose multiples spread evenly. */
#define HASH_FACTOR UINT64_C(0x9e3779b97f4a7c15)

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size);
/* NULL hashes like the empty string. */
uint64_t hash_string(uint64_t seed, const char *string);
/* messageIdNumber as the Khronos layer computes it. */
int32_t hash_message_id(const char *id);

static inline uint64_t hash_mix(uint64_t seed, uint64_t value)
{
    uint64_t mixed = (seed ^ value) * HASH_FACTOR + 1;
    return mixed ^ (mixed >> 29);
}
