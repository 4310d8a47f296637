/* Rewrites one entry point of a SPIR-V module so that it notes what it touches. Knows nothing of
 * Vulkan objects. Any bytes are accepted, and the work is bounded by their number. */
#pragma once

#include "compat/vulkan.h"
#include "rewrite/probes.h"

struct rewrite_request {
    const uint32_t *code;
    size_t size; /* in bytes */
    VkShaderStageFlagBits stage;
    const char *entry;
    uint32_t push_offset; /* of the struct notes_push; a multiple of 16 */
    /* The shader's own numbers become first, first + step... after its command's. */
    uint32_t first, step;
    bool vertices, instances; /* note these indices, if it is a vertex shader with attributes */
    bool may_spill;
    bool knows_pushes;   /* the host knows the push constants that each command gets */
    bool may_test_early; /* no state of the pipeline makes early fragment tests show */
    /* The driver limits the turns of all loops together, so none may be added within one. */
    bool few_turns;
    bool wide; /* it may use 64-bit integers, also in atomics */
};

enum rewrite_result {
    REWRITE_DONE,
    REWRITE_NEEDLESS,       /* it has nothing to note, and can run as it is */
    REWRITE_NO_ROOM,        /* its own push constants are in the way */
    REWRITE_NOT_UNDERSTOOD, /* or malformed, past a limit, or memory ran out */
};

struct rewritten {
    ARRAY(uint32_t) code;
    struct probes probes;
};

/* Fills in a zeroed `out`, which the caller finishes whatever the result. */
enum rewrite_result shader_rewrite(const struct rewrite_request *request, struct rewritten *out);
void rewritten_finish(struct rewritten *rewritten);
