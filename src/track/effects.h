/* What a use does to the state of one segment. */
#pragma once

#include "track/tracker.h"

/* How a vague write stands to the gathered segments as a whole. */
struct aim {
    /* Some of them are the writer's own, or nobody's, which explains the write. The others are
     * then only in its way. */
    bool has_room : 1;
    bool in_transit : 1, one_release : 1; /* all are; and under the same release */
};

/* Whether a write can go there without costing another family anything. */
bool is_room(const struct tracker *tracker, const struct use *use, const struct state *state);
struct aim aim_of(const struct tracker *tracker, const struct use *use);

/* After a report, the state becomes what the author meant, so that one cause gives one message. */
void effect_recover(const struct tracker *tracker, const struct use *use, enum fault fault,
                    struct state *state);
/* `fault` is what is still wrong with the use here. */
void effect_apply(struct tracker *tracker, const struct use *use, struct aim aim, enum fault fault,
                  struct state *state);
/* After the gathered segments have been merged: a vague use that lies in one is known to have
 * touched that one. */
void effect_narrow(const struct tracker *tracker, const struct use *use);
