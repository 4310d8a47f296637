/* What the observer keeps of a pipeline or a shader object. */
#pragma once

#include "objects/layouts.h"
#include "observe/device.h"
#include "rewrite/rewrite.h"

/* Where a shader's variable is in its set. */
struct variable_slots {
    uint64_t layout_hash;
    uint32_t first, count;  /* no slots: it leads to nothing that is followed */
    uint32_t first_dynamic; /* or NOT_DYNAMIC */
    bool hidden;
    enum unseen unseen; /* what a write could reach, if its set is not followed */
};

/* Shared by a library and the pipelines that are linked from it. */
struct observed_shader {
    _Atomic size_t holders;
    struct probes probes;
    struct variable_slots *slots; /* one for each variable */
    VkShaderStageFlagBits stage;
    uint32_t first, step; /* see struct rewrite_request */
    /* Under the device's lock: the notes that its commands have lately left, and how many of those
     * there were. Submits read the two estimates for one command. */
    uint64_t notes, commands;
    _Atomic uint32_t usual, peak;
    _Atomic bool measured;
};

/* All zeroes is an empty one. */
struct shading {
    ARRAY(struct observed_shader *) shaders; /* those that were rewritten */
    uint32_t numbers;                        /* that one command takes */
    uint32_t pushed_end;                     /* see struct probes */
    uint64_t sets;                           /* a bit for each that its variables are in */
    bool notes_vertices, notes_instances;
    bool spills;
    bool keeps_tail; /* its shaders may read the program's own last push constants */
    bool uses_heaps; /* and so takes push data in place of push constants */
    bool unobserved;
    enum unobserved reason;
};

/* A shader object has at most one of these. */
struct shader_twin {
    VkShaderEXT rewritten, plain;
};

struct observed_program {
    struct object object;
    struct shading shading;
    /* See observe/shader_objects.h. While there is a group, `shading` and `shader_twin` are yet to
     * be set. */
    struct shader_group *_Atomic group;
    uint32_t member;
    struct shader_twin shader_twin;
    /* See observe/twins.h. While there is a recipe, `shading` and `twin` are yet to be set. */
    struct recipe *_Atomic recipe;
    struct mutex making;
    VkPipeline twin; /* or none, if the pipeline itself is to be bound */
};

struct program_draft {
    struct shading shading;
    struct shader_group *group;
    uint32_t member;
    struct shader_twin shader_twin;
    struct recipe *recipe;
};

/* Graphics stages that are compiled apart share a command's numbers by taking turns. */
enum {
    STAGE_TURNS = 5
};

static inline uint32_t stage_turn(VkShaderStageFlagBits stage)
{
    if (stage == VK_SHADER_STAGE_MESH_BIT_EXT)
        return 1;
    return stage & VK_SHADER_STAGE_ALL_GRAPHICS ? (uint32_t)__builtin_ctz(stage) : 0;
}

static inline void shading_refuse(struct shading *shading, enum unobserved reason)
{
    if (!shading->unobserved)
        shading->reason = reason;
    shading->unobserved = true;
}

/* Rewrites a shader and adds it. Returns the code, which the caller frees, and sets its size; or
 * NULL if the shader is to stay as it is. The caller has not set the request's push_offset. */
uint32_t *shading_rewrite(struct shading *shading, const struct observer *observer,
                          struct rewrite_request request, const struct set_layouts *layouts,
                          size_t *size);
/* `library` may be NULL. False when memory runs out. */
bool shading_link(struct shading *shading, const struct observed_program *library);
void shading_finish(struct shading *shading);

/* Takes the device's lock, and leaves the draft empty if it keeps it. False when memory runs out.
 */
bool program_publish(struct observer *observer, enum observed_kind kind, uint64_t handle,
                     struct program_draft *draft);

/* What only a call to the driver can let go of. */
struct program_holdings {
    struct recipe *recipe;
    VkPipeline twin;
    struct shader_group *group;
    struct shader_twin shader_twin;
};

/* Takes the device's lock. Gives nothing if the handle is unknown, or the driver gave it twice and
 * it lives on. */
struct program_holdings program_withdraw(struct observer *observer, enum observed_kind kind,
                                         uint64_t handle);

/* So that the layers and debuggers below know a new twin by the program's name. Needs `making`. */
void program_name_twin(const struct observer *observer, const struct observed_program *program);

/* Whether a stage's chain maps descriptors to push data that may reach the observer's. */
bool mappings_are_full(const void *chain);
/* Whether the ranges reach the observer's push constants. */
bool ranges_are_full(const struct observer *observer, uint32_t count,
                     const VkPushConstantRange *ranges);
