/* The code through which a shader writes to the table of notes. */
#pragma once

#include "rewrite/assembler.h"

/* What is to be noted, as ids. */
struct sighting {
    uint32_t low;  /* the position's low word */
    uint32_t tag;  /* its top 16 bits, then the probe's number within the shader */
    uint32_t bits; /* a bit for each value of its last five, which `low` need not have */
};

/* What the header says, as ids of the function that is being written. */
struct opened {
    uint32_t table, shift, mask;
    uint32_t base; /* the shader's first number */
};

struct table_code {
    struct assembler *a;
    uint32_t table_pointer, words_pointer, word_pointer, header_pointer; /* types */
    uint32_t header_type;
    /* Where 64-bit integers may be used: their type, a pointer to one, and their zero. */
    uint32_t wide, wide_pointer, wide_zero;
};

void table_code_init(struct table_code *table, struct assembler *a, bool wide);
/* Reads the header, given the vector of a struct notes_push and the shader's first number. Returns
 * a vector like a struct notes_header, whose base is that number's. */
uint32_t table_code_header(struct table_code *table, uint32_t push, uint32_t first);
struct opened table_code_open(struct table_code *table, uint32_t header);

/* Adds a word of flags. `own` is its number within the shader. */
void table_code_flag(struct table_code *table, struct opened opened, uint32_t own, uint32_t flags);
/* Sets FLAG_OVERFLOWED in a private word of flags, if the condition holds. */
void table_code_overflow(struct assembler *a, uint32_t flags, uint32_t condition);
/* Returns whether the sighting is in its first slot already. */
uint32_t table_code_has(struct table_code *table, struct opened opened, struct sighting sighting);
/* Tries the slot for this turn of a search. Returns whether the sighting has been noted. */
uint32_t table_code_try(struct table_code *table, struct opened opened, struct sighting sighting,
                        uint32_t turn);
/* Whether a search that has made this many turns may make another. */
uint32_t table_code_persists(struct table_code *table, uint32_t turns);

/* These two return whether the sighting was lost. The first tries slot after slot. */
uint32_t table_code_search(struct table_code *table, struct opened opened,
                           struct sighting sighting);
/* This has no loop. What finds its slot taken joins the sighting in the private vector `reserve` if
 * there is one and it can, and is appended to the table otherwise. */
uint32_t table_code_attempt(struct table_code *table, struct opened opened,
                            struct sighting sighting, uint32_t reserve);

/* A sighting as one vector. */
uint32_t sighting_pack(struct assembler *a, struct sighting sighting);
struct sighting sighting_load(struct assembler *a, uint32_t pointer);
