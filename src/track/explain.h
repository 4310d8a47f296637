/* Turns the tracker's verdicts into findings. Nothing here runs for a valid program. */
#pragma once

#include "track/tracker.h"

struct use {
    struct resource *resource;
    struct range range;
    enum access access;
    uint32_t share;
    enum event_kind kind;
};

/* Where a range has several, the last is reported. */
enum fault {
    FAULT_NONE,
    FAULT_HOST_DATA,
    FAULT_IMPORTED,
    /* From here on, errors unless there is doubt. */
    FAULT_ALIAS_MOVED,
    FAULT_TAKEN,
    FAULT_OTHER_OWNER,
    FAULT_RACE,
    FAULT_IN_TRANSIT,
    FAULT_COUNT
};

struct verdict {
    enum fault fault;
    const struct state *state; /* of the segment that shows it best */
    struct range range;        /* the part affected */
    const char *doubt;         /* see certainty_doubt() */
    moment race;
    bool repeated; /* a possible read that has been reported */
};

/* How an acquire fails its release. Where a range has several, the last is reported. */
enum mismatch {
    MISMATCH_NONE,
    MISMATCH_STAGES,
    MISMATCH_NO_RELEASE,
    MISMATCH_UNORDERED,
    MISMATCH_WRITTEN,
    MISMATCH_LAYOUTS,
    MISMATCH_FAMILIES,
    MISMATCH_RANGE,
};

COLD void explain_use(struct tracker *tracker, const struct use *use,
                      const struct verdict *verdict);
COLD void explain_unlisted(struct tracker *tracker, const struct use *use, bool possible);
COLD void explain_release(struct tracker *tracker, const struct resource *resource,
                          const struct transfer *transfer, const struct verdict *verdict);
COLD void explain_acquire(struct tracker *tracker, const struct resource *resource,
                          const struct transfer *transfer, enum mismatch mismatch,
                          const struct state *state);
