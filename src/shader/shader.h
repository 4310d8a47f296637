/* What the entry points of a SPIR-V module read and write. Knows nothing of Vulkan objects.
 * Any bytes are accepted, and the time taken is linear in their number. */
#pragma once

#include <stdint.h>

#include "base/memory.h"

/* A module past one of these is not understood. The last two are SPIR-V's universal limits. */
enum {
    SHADER_SIZE_LIMIT = 64 << 20, /* bytes */
    SHADER_ID_LIMIT = 0x3fffff,
    SHADER_NESTING_LIMIT = 1023, /* selections and loops within one function */
};

/* The descriptors through which contents can be reached. */
enum descriptor_kind {
    DESCRIPTOR_NONE, /* a sampler, an input attachment, an inline block, or nothing */
    DESCRIPTOR_SAMPLED_IMAGE,
    DESCRIPTOR_UNIFORM_BUFFER,
    DESCRIPTOR_UNIFORM_TEXELS,
    DESCRIPTOR_ACCELERATION_STRUCTURE,
    DESCRIPTOR_STORAGE_IMAGE,
    DESCRIPTOR_STORAGE_BUFFER,
    DESCRIPTOR_STORAGE_TEXELS,
};

static inline bool descriptor_is_writable(enum descriptor_kind kind)
{
    return kind >= DESCRIPTOR_STORAGE_IMAGE;
}

enum usage {
    USAGE_MAY_READ = 1 << 0,
    /* The read names this very descriptor, under any specialization. Implies USAGE_MAY_READ. */
    USAGE_READ = 1 << 1,
    USAGE_MAY_WRITE = 1 << 2,
};

struct shader_use {
    uint32_t set, binding;
    uint32_t element, count; /* the count is UINT32_MAX for an array of unknown length */
    uint8_t kind;            /* enum descriptor_kind */
    uint8_t usage;           /* enum usage */
    bool aliased;            /* its variable is declared to see writes made through others */
};

/* What a shader does besides using descriptors. */
struct shader_traits {
    uint64_t inputs_read, inputs_possible; /* a bit for each input location below 64 */
    uint32_t feedback_buffers;             /* a bit for each that the module declares */
    bool writes_addresses;                 /* through a physical storage buffer pointer */
};

struct shader_entry {
    ARRAY(struct shader_use) uses; /* in no order, and a descriptor may come more than once */
    struct shader_traits traits;
};

/* A summary that keeps nothing of `code`. NULL if the module is not understood, and when memory
 * runs out. */
struct shader *shader_parse(const uint32_t *code, size_t size);
void shader_destroy(struct shader *shader);

/* Fills in a zeroed `entry`, whose `uses` the caller finishes. `model` is an execution model, and
 * `name` may be NULL. False, with nothing to finish, for a NULL shader, an entry point that it
 * lacks, and when memory runs out. Any number of threads may ask at once. */
bool shader_find_entry(const struct shader *shader, uint32_t model, const char *name,
                       struct shader_entry *entry);
