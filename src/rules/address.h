/* The checks of an address-range barrier. Where buffers alias, the barrier is valid if it is so
 * for any one that holds its range. */
#pragma once

#include "objects/resources.h"
#include "rules/rules.h"

/* The resources that a barrier's faults are about. Any may be missing. */
struct suspects {
    struct ref resource;
    struct ref storage, feedback; /* one whose usage contradicts addressFlags */
};

/* Called for each buffer that the barrier may mean, with the part of it that is named. */
struct address_sink {
    void (*take)(void *data, const struct barrier *part, struct resource *buffer, faults broken,
                 bool ambiguous);
    void *data;
};

/* Holds the address book's lock throughout, so no alias is destroyed meanwhile. */
faults address_faults(const struct site *site, const struct barrier *barrier,
                      struct address_book *book, struct address_sink sink,
                      struct suspects *suspects);
