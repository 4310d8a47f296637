/* What a rewritten shader and the layer share in memory. docs/observation.md gives the reasons. */
#pragma once

#include <stdint.h>

/* The last push constants of every command. */
struct notes_push {
    uint32_t header[2]; /* the address of a struct notes_header */
    uint32_t number;    /* the command's first, within its command buffer */
    uint32_t spill;     /* how far after the header the program's own push constants are copied */
};

/* Where the submission that is running keeps its notes. */
struct notes_header {
    uint32_t table[2]; /* its address */
    uint32_t shift;    /* it has 2^32 notes, shifted right by this */
    uint32_t base;     /* added to a command's number; at least FIRST_NUMBER */
};

/* Two tables in one. The first three words are a hash table of the positions that probes have
 * seen; the last is an array of flags, indexed by number. All zeroes is an empty one.
 *
 * For shaders with few turns, as many notes again follow the table, of which the last is never
 * read. They are in no order, and the flags of number zero count them. */
struct note {
    uint32_t upper; /* the position's top 16 bits, then 16 of the probe's number */
    uint32_t lower; /* the position's next 27, a set bit, and the number's last four */
    uint32_t seen;  /* a bit for each value of the position's last five */
    uint32_t flags;
};

enum {
    FIRST_NUMBER = 16, /* so that no key has an empty word */
    NOTE_NUMBER_LIMIT = 1 << 20,
    /* Where an element shares a position with something else. Larger values are noted as these. */
    NOTE_ELEMENT_BITS = 20,
    NOTE_LAST_ELEMENT = (1 << NOTE_ELEMENT_BITS) - 1,
    NOTE_OFFSET_BITS = 28,
    NOTE_LAST_OFFSET = (1 << NOTE_OFFSET_BITS) - 1,
};

/* The first of a shader's flags. */
enum {
    FLAG_RAN,
    FLAG_OVERFLOWED,
    FIRST_FREE_FLAG
};

static inline uint32_t note_number(struct note note)
{
    return (note.upper & 0xffff) << 4 | (note.lower & 15);
}

/* The first of the 32 positions that a note stands for. */
static inline uint64_t note_position(struct note note)
{
    return (uint64_t)(note.upper >> 16) << 32 | (note.lower & ~31u);
}

/* Of a position that has an offset in its last NOTE_OFFSET_BITS. */
static inline uint32_t position_element(uint64_t position)
{
    return (uint32_t)position >> NOTE_OFFSET_BITS << 16 | (uint32_t)(position >> 32);
}
