/* Which mutant a run is.
 *
 * A site is a kind of operation, such as "release buffer 2>1" or "wait submit 0". A mutant is
 * named "SITE #N OPERATOR" for the Nth occurrence of the site, or "SITE OPERATOR" for every one.
 * MUTANT holds the name of the one to be. Every mutant that could have been is appended to the
 * file that MUTANT_LIST names. */
#pragma once

#include <stdbool.h>

#include "base/macros.h"

struct occurrence {
    const char *site;
    unsigned number;
};

/* Counts one more occurrence of a site. Not thread-safe. */
struct occurrence occur(const char *format, ...) PRINTF_LIKE(1, 2);
/* Offers an operator, and tells whether to apply it. */
bool mutates(struct occurrence occurrence, const char *operation);
