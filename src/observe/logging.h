/* OP_OBSERVED: a command that runs shaders. It goes into the checker's log ahead of the operations
 * that the checker logged for the command, which are its static verdict. */
#pragma once

#include "objects/vertex_input.h"
#include "observe/commands.h"

enum launch_kind {
    DISPATCH,
    TRACE,
    SHADE_SUBPASS,
    DRAW,
    DRAW_INDEXED, /* of indices that the call names */
    DRAW_MANY,
};

struct launch {
    enum launch_kind kind;
    enum point point;
    uint32_t number;
    uint32_t program_count;
    struct ref programs[SHADER_SLOTS];
    struct shading all; /* what they add up to, with no shaders */
};

struct logged_stream {
    struct span span;
    struct vertex_stream stream; /* with the stride in force */
    uint32_t replaces;           /* where its static access is among the guarded operations */
    bool noted;
};

/* Its dynamic offsets, or the descriptors that were pushed, follow. */
struct logged_set {
    struct ref set;
    uint64_t layout_hash;
    uint32_t number, size; /* the size counts what follows */
    uint32_t offset_count, pushed_count;
};

/* Followed by its programs, its streams, its first push constants, and its sets up to its end. */
struct op_observed {
    struct op op; /* the detail is an enum unobserved, plus one; or zero */
    uint64_t recording;
    uint32_t number, numbers;
    uint32_t guarded; /* the size of the static operations */
    uint8_t kind, program_count, stream_count;
    uint16_t pushed_size; /* a multiple of 8 */
};

static inline const struct ref *logged_programs(const struct op_observed *op)
{
    return (const struct ref *)(op + 1);
}

static inline const struct logged_stream *logged_streams(const struct op_observed *op)
{
    return (const struct logged_stream *)(logged_programs(op) + op->program_count);
}

static inline const unsigned char *logged_pushes(const struct op_observed *op)
{
    return (const unsigned char *)(logged_streams(op) + op->stream_count);
}

/* NULL if the set was not bound. */
const struct logged_set *logged_set(const struct op_observed *op, uint32_t number);

/* The checker has just logged the command. `commands` is NULL on a device that is not observed. */
void logging_add(struct observed_commands *commands, VkCommandBuffer handle,
                 const struct launch *launch);
/* What the checker has logged so far belongs to no later command. */
void logging_pass_over(struct observed_commands *commands, VkCommandBuffer handle);
