/* Foresees how a value changes from one turn of a loop to the next. The shader checks what is
 * foreseen, so a mistake here leaves a command unobserved but never misjudged. */
#pragma once

#include "rewrite/origins.h"

/* From the most regular to the least. */
enum trend {
    TREND_STEADY,
    TREND_COUNTS, /* one more each time */
    TREND_UNKNOWN,
};

/* A loop that lies in no other, with all that is nested in it. All zeroes is none. */
struct cycle {
    uint32_t begin, end; /* the words of its header's label and of its last branch back */
    uint32_t header_end; /* the word of the branch that ends its first block */
    bool orderly;        /* its blocks are laid out so that only loops branch back */
    bool calls, writes_buffers;
};

/* Marks each block of a function that a later one branches back to. Blocks need not be laid out in
 * the order in which they run. */
void cycles_find(struct source *source, struct line function);
/* The loop that starts at this label, or none. */
struct cycle cycle_at(struct source *source, struct line label);

/* Of the position that a probe with this unit notes, for an access in the block `label`. */
enum trend origin_trend(const struct source *source, const struct cycle *cycle, uint32_t label,
                        const struct origin *origin, uint32_t unit);
