/* Writes SPIR-V: the instructions of functions, and the declarations that they need. */
#pragma once

#include "base/table.h"
#include "rewrite/source.h"

struct words {
    ARRAY(uint32_t) at;
};

struct assembler {
    struct source *source; /* which is given up when memory runs out */
    uint32_t bound;
    struct words decorations, declarations, code;
    struct table constants;
    struct words interface; /* the variables that the entry point has to list */
    uint32_t boolean, uint, uvec2, uvec3, uvec4, nothing;
    uint32_t word_pair; /* a structure, once it is needed */
    uint32_t block;     /* the label being written */
};

/* A list of words as two arguments. */
#define WORDS(...)                                                                                 \
    (const uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)

void assembler_init(struct assembler *a, struct source *source);
void assembler_finish(struct assembler *a);

static inline uint32_t new_id(struct assembler *a)
{
    return a->bound++;
}

void put_words(struct assembler *a, struct words *to, const uint32_t *words, size_t count);
void put_line(struct assembler *a, struct words *to, SpvOp opcode, const uint32_t *operands,
              size_t count);
/* Appends an instruction with a type and a new result, which it returns. */
uint32_t put_value(struct assembler *a, struct words *to, SpvOp opcode, uint32_t type,
                   const uint32_t *operands, size_t count);
/* A type of the rewriter's own, which may have a twin in the module. */
uint32_t new_type(struct assembler *a, SpvOp opcode, const uint32_t *operands, size_t count);
/* One of those that SPIR-V lets a module declare only once. Takes a walk through the module. */
uint32_t unique_type(struct assembler *a, SpvOp opcode, const uint32_t *operands, size_t count);
uint32_t number(struct assembler *a, uint32_t value);
uint32_t new_variable(struct assembler *a, SpvStorageClass storage, uint32_t type);
uint32_t physical_pointer(struct assembler *a, uint32_t type);
void decorate_offset(struct assembler *a, uint32_t type, uint32_t member, uint32_t offset);
/* A new block with one member. */
uint32_t block_of(struct assembler *a, uint32_t member, uint32_t offset);

/* In a function. */
#define DO(a, name, ...) put_line(a, &(a)->code, SpvOp##name, WORDS(__VA_ARGS__))
#define VALUE(a, name, type, ...) put_value(a, &(a)->code, SpvOp##name, type, WORDS(__VA_ARGS__))
#define UINT(a, name, ...) VALUE(a, name, (a)->uint, __VA_ARGS__)
#define BOOL(a, name, ...) VALUE(a, name, (a)->boolean, __VA_ARGS__)

uint32_t masked(struct assembler *a, uint32_t value, uint32_t mask);
uint32_t times(struct assembler *a, uint32_t value, uint32_t factor);
uint32_t plus(struct assembler *a, uint32_t value, uint32_t more);
/* To the right. */
uint32_t shifted(struct assembler *a, uint32_t value, uint32_t bits);
uint32_t is_zero(struct assembler *a, uint32_t value);
/* To a private word. */
void add_bits(struct assembler *a, uint32_t variable, uint32_t bits);

void put_label(struct assembler *a, uint32_t label);
/* What is written between these two runs only if the condition holds. */
uint32_t begin_if(struct assembler *a, uint32_t condition);
void end_if(struct assembler *a, uint32_t begun);
/* For what is kept from one turn of the program's loops to the next. lavapipe of Mesa 22 goes on
 * computing for an invocation that has left a loop, and spoils any value that no branch guards. */
void store_if(struct assembler *a, uint32_t condition, uint32_t variable, uint32_t value);

enum {
    LOOP_VALUES = 3
};

struct loop {
    uint32_t values[LOOP_VALUES]; /* words that one turn hands to the next */
    size_t count;
    size_t phis; /* the word of the code where they are */
    uint32_t head, again, done;
};

/* What is written between these two runs once, and again while the condition holds. `first` and
 * `next` are the values of the first turn and of each later one. */
void begin_loop(struct assembler *a, struct loop *loop, const uint32_t *first, size_t count);
void end_loop(struct assembler *a, const struct loop *loop, uint32_t again, const uint32_t *next,
              size_t count);

/* A function that returns nothing and takes `count` words, whose ids it stores. */
void begin_function(struct assembler *a, uint32_t id, uint32_t *parameters, uint32_t count);
void end_function(struct assembler *a);
