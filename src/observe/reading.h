/* The notes of a batch that has finished, in order. */
#pragma once

#include "base/sort.h"
#include "observe/tickets.h"

/* All zeroes is an empty one. It keeps its storage from one batch to the next. */
struct reading {
    ARRAY(uint32_t) flags; /* by number */
    ARRAY(struct keyed) storage;
    const struct keyed *notes; /* by number and position */
    size_t count;
    uint32_t appended; /* to the table, for want of a slot */
};

/* Those of one probe. */
struct probe_notes {
    const struct keyed *next, *end;
    uint32_t taken; /* the bits of the next that have been handed out */
};

/* Positions in a row. */
struct position_run {
    uint64_t first, count;
};

/* Leaves the ticket's table empty. False when memory runs out. */
bool reading_take(struct reading *reading, struct ticket *ticket);
void reading_finish(struct reading *reading);

struct probe_notes reading_find(const struct reading *reading, uint32_t number);
/* Hands out the probe's positions in rising order, in runs that cross no multiple of 2^32. False at
 * the end. */
bool probe_notes_next(struct probe_notes *notes, struct position_run *positions);
/* Passes over the positions below the limit. Returns the one after the last of them, or zero. */
uint64_t probe_notes_skip(struct probe_notes *notes, uint64_t limit);
