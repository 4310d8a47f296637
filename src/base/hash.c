#include "base/hash.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size)
{
    return XXH64(bytes ? bytes : "", bytes ? size : 0, seed);
}

uint64_t hash_string(uint64_t seed, const char *string)
{
    return hash_bytes(seed, string, string ? strlen(string) : 0);
}

int32_t hash_message_id(const char *id)
{
    return (int32_t)XXH32(id, strlen(id), 8);
}
