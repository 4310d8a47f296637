/* Follows a pointer, an image or an acceleration structure back to where it comes from. */
#pragma once

#include "rewrite/extents.h"

enum {
    TERM_LIMIT = 6
};

struct origin {
    /* A descriptor's variable, a function's parameter, or a physical pointer of any making. */
    uint32_t root;
    bool physical;
    /* One more than the root's offset in the push constants, if the host can work the address out
     * from that and at most one index. Otherwise zero. */
    uint32_t pushed;
    uint32_t element;       /* in a descriptor array, unless `element_id` gives it */
    uint32_t element_id;    /* or zero */
    struct laid_out target; /* what a pointer into a buffer points to */
    /* The bytes from the root to there: `offset`, and each term's index times its stride. */
    int64_t offset;
    uint32_t term_count;
    struct term {
        uint32_t index, stride;
    } terms[TERM_LIMIT];
};

/* Whether the id points into a buffer, through a descriptor or an address. */
bool points_into_buffer(const struct source *source, uint32_t id);
/* Whether the id is an image or an acceleration structure, or points to some. */
bool is_handle(const struct source *source, uint32_t id);
/* What such an id leads to. DESCRIPTOR_NONE for an attachment. */
enum descriptor_kind handle_kind(const struct source *source, uint32_t id);

/* Both give the module up, and return false, where the way back forks or is unknown. */
bool origin_of_pointer(struct source *source, uint32_t pointer, struct origin *origin);
bool origin_of_handle(struct source *source, uint32_t handle, struct origin *origin);
