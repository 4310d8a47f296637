/* Sightings that an invocation keeps until it ends. Drivers inline every call, and take as long to
 * compile one search of the table as a small shader, so these all share one. */
#pragma once

#include "rewrite/table_code.h"

/* More would take too many registers. */
enum {
    WAITING_LIMIT = 32
};

struct waiting {
    struct assembler *a;
    uint32_t count;
    uint32_t places[WAITING_LIMIT]; /* private vectors */
    uint32_t made; /* a private word: the places of probes that have run their once */
    uint32_t held; /* a bit for each other place, which is empty while it has no bits */
    uint32_t runs; /* those of them whose `bits` counts positions instead */
};

void waiting_init(struct waiting *waiting, struct assembler *a);

/* Each of these three takes one place. The first is for a probe that runs at most once. */
void waiting_put_once(struct waiting *waiting, uint32_t low, uint32_t tag);
/* For one whose position stays or grows by one each time. Returns whether it did neither. */
uint32_t waiting_put_run(struct waiting *waiting, uint32_t low, uint32_t tag, bool tag_may_change);
/* Returns a private vector for a sighting, which is none while it has no bits. */
uint32_t waiting_hold(struct waiting *waiting);

/* For the start of an invocation and for its end, once all places have been taken. The second
 * returns whether something was lost. */
void waiting_put_clearing(struct waiting *waiting);
uint32_t waiting_put_noting(struct waiting *waiting, struct table_code *table,
                            struct opened opened);
