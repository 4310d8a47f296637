/* The module that is being rewritten, indexed by id. Private to this folder. */
#pragma once

#include <spirv/unified1/spirv.h>

#include "base/macros.h"
#include "rewrite/rewrite.h"

enum {
    SOURCE_HEADER_WORDS = 5,
    /* Of types within types, pointers made from pointers, and calls. */
    DEPTH_LIMIT = 128,
    ANY_NUMBER = 17, /* of times, which stands for all that are larger too */
};

/* One instruction. */
struct line {
    const uint32_t *words;
    uint32_t length; /* zero for none */
    uint32_t opcode;
};

struct member {
    uint32_t offset, matrix_stride;
    bool row_major;
};

struct definition {
    uint32_t at;   /* the word where it is defined, or zero */
    uint32_t type; /* of a value */
    uint32_t name; /* the word where its OpName is, or zero */
    uint32_t set, binding;
    uint32_t layout;  /* an array's stride; a structure's first in `members` */
    uint32_t builtin; /* plus one */
    /* A descriptor variable's or a string's place in the probes, plus one. The id that the rewriter
     * has made to go with a parameter or a pointer type. */
    uint32_t made;
    uint32_t version; /* of a variable's contents */
    /* The vector that a pointer was cast from; for a variable, the pointer last stored in it. */
    uint32_t cast_from;
    uint32_t last_return; /* the word of the last branch back to a label, or zero */
    uint32_t stored_at;   /* the word of the last store to a variable in the last loop with any */
    bool stored_plainly;  /* that is the loop's only one, and is made in each turn */
    bool each_turn;       /* a block runs once in each turn of its loop */
    bool buffer_block, located;
    bool pushed;     /* a pointer into the push constants */
    bool individual; /* see values.h */
    uint8_t calls;   /* how often an invocation can call a function, up to ANY_NUMBER */
    uint64_t value;  /* see values.h */
};

struct source {
    const uint32_t *code;
    uint32_t length, bound;
    struct definition *ids; /* ids[0] stands for any id out of bounds */
    ARRAY(struct member) members;
    struct line entry;           /* the OpEntryPoint */
    uint32_t globals, functions; /* the words where those sections start */
    uint32_t debug_info;         /* the id of that extended instruction set, or zero */
    bool vulkan_memory_model, coherent;
    bool knows_pushes;
    bool spills;   /* its push constants are to be read from a copy */
    uint64_t fuel; /* steps left for walks whose length the module decides */
    bool failed;
};

/* False if the module is malformed or lacks the entry point. Finish it either way. */
bool source_init(struct source *source, const struct rewrite_request *request);
void source_finish(struct source *source);

/* None at the end, and where an instruction would run past it. */
static inline struct line line_at(const struct source *source, uint32_t at)
{
    if (!at || at >= source->length || source->code[at] >> 16 > source->length - at)
        return (struct line){.words = source->code};
    return (struct line){source->code + at, source->code[at] >> 16, source->code[at] & 0xffff};
}

static inline uint32_t line_place(const struct source *source, struct line line)
{
    return (uint32_t)(line.words - source->code);
}

static inline struct line line_after(const struct source *source, struct line line)
{
    return line_at(source, line_place(source, line) + line.length);
}

/* Zero past the instruction's end. */
static inline uint32_t operand(struct line line, uint32_t index)
{
    return index < line.length ? line.words[index] : 0;
}

static inline struct definition *source_id(const struct source *source, uint32_t id)
{
    return &source->ids[id < source->bound ? id : 0];
}

static inline struct line source_line(const struct source *source, uint32_t id)
{
    return line_at(source, source_id(source, id)->at);
}

static inline struct line source_type(const struct source *source, uint32_t value)
{
    return source_line(source, source_id(source, value)->type);
}

/* SpvStorageClassMax for what is not known to be a pointer. */
static inline uint32_t source_storage(const struct source *source, uint32_t pointer)
{
    struct line type = source_type(source, pointer);
    return type.opcode == SpvOpTypePointer ? operand(type, 2) : SpvStorageClassMax;
}

static inline bool line_is_chain(struct line line)
{
    return line.opcode == SpvOpAccessChain || line.opcode == SpvOpInBoundsAccessChain;
}

/* Gives up on the module. Returns false, for the caller to pass on. */
static inline bool source_fail(struct source *source)
{
    source->failed = true;
    return false;
}

/* Takes one step of a walk. False once the module has been given up. */
static inline bool source_step(struct source *source)
{
    return source->fuel && !source->failed ? source->fuel-- : source_fail(source);
}

/* Whether the id is an integer below 2^32 that no specialization changes. */
bool source_constant(const struct source *source, uint32_t id, uint32_t *value);
/* The string that starts at this operand; empty if it does not end within the instruction. */
const char *line_string(struct line line, uint32_t index);
/* The first operand of an OpEntryPoint's interface. */
uint32_t entry_interface(struct line entry);
/* Whether an OpExtInst is of a set that has no effect. */
bool source_is_remark(const struct source *source, struct line line);
/* Zero for an execution model that the layer does not know. */
VkShaderStageFlagBits stage_of_model(uint32_t model);
