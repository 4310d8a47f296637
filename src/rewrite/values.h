/* Tells when two ids of one block surely hold the same value, which compilers that keep every
 * local in a variable leave unsaid. Equal values get equal hashes.
 *
 * It also guesses which are `individual`: worked out from a built-in input, and so unlikely to be
 * those of an earlier invocation. Only speed depends on that. */
#pragma once

#include "rewrite/source.h"

/* What memory may hold. Each is a version that changes whenever the contents may have. */
struct values {
    uint32_t clock;
    uint32_t everything, buffers;
};

uint64_t value_hash(const struct source *source, uint32_t id);
/* To be called with every instruction of a function, in order. */
void values_follow(struct values *values, struct source *source, struct line line);
/* Other code may have run. */
void values_forget(struct values *values);

/* The variable of an invocation's own that a pointer leads into, or NULL. */
struct definition *local_of(const struct source *source, uint32_t pointer);
/* Whether the instruction surely leaves variables and buffers as they are. */
bool only_computes(const struct source *source, struct line line);
/* Where the ids end, from operand 3 on, that alone decide an address or an index. Zero for any
 * other instruction. */
uint32_t value_operands_end(struct line line);
