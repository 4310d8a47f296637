/* Sightings that an invocation keeps until it ends. Drivers inline every call, and take as long to
 * compile one search of the table as a small shader, so these all share one. */
#pragma once

#include "rewrite/table_code.h"

/* More would take too many registers. */
enum {
    WAITING_LIMIT = 32
};

/* All zeroes but for the assembler is an empty one. */
struct waiting {
    struct assembler *a;
    uint32_t count;
    uint32_t places[WAITING_LIMIT];  /* private vectors; a sighting with no bits is none */
    uint32_t sifted;                 /* a bit for each that is to be looked up first */
    uint32_t held;                   /* a bit for each that can stand for several positions */
    uint32_t runs;                   /* those of them whose `bits` counts positions instead */
    uint32_t tags_change;            /* those runs whose tag has to be compared too */
    uint32_t growers[WAITING_LIMIT]; /* for a run, the function that adds to it */
};

/* For a probe that runs at most once for each of the places that it takes. If it is
 * `sifted`, its sightings may be looked up before the search, by code that has no atomics. */
void waiting_put(struct waiting *waiting, uint32_t low, uint32_t tag, uint32_t places, bool sifted);
/* For one whose position stays or grows by one each time. Anything else is an overflow. */
void waiting_put_run(struct waiting *waiting, uint32_t low, uint32_t tag, bool tag_may_change);
/* Takes a place for the caller to fill, and returns it. */
uint32_t waiting_hold(struct waiting *waiting);

/* After the module's own functions. `flags` is the private word that has FLAG_OVERFLOWED. */
void waiting_put_functions(struct waiting *waiting, uint32_t flags);
/* Empties the places that have been taken so far. */
void waiting_put_clearing(struct waiting *waiting);
/* For the end of an invocation. Returns whether something was lost. */
uint32_t waiting_put_noting(struct waiting *waiting, struct table_code *table,
                            struct opened opened);
