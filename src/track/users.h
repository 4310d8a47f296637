/* Which families use a resource, and whether a concurrent one lists them.
 *
 * A family that is not listed is reported once: the list cannot change, so later uses have the same
 * cause. In a table, though, the resource may be there for the others. Such a use is a stray, which
 * any read by a listed family explains. It becomes a warning when a suspicion would. */
#pragma once

#include "track/tracker.h"

void users_note(struct tracker *tracker, const struct use *use);

/* Whether users_note() would find nothing new. */
static inline bool users_include(const struct resource *resource, uint8_t family,
                                 enum access access)
{
    uint32_t known = access_is_possible(access) ? resource->near_users
                     : access_reads(access)     ? resource->users & resource->near_users
                                                : resource->users;
    return known >> family & 1;
}

bool stray_exists(const struct tracker *tracker, const struct resource *resource);
/* Warns of the strays that were there at the last review too. */
void strays_review(struct tracker *tracker);
/* The resource is being destroyed; the device or the program is ending. */
void stray_end(struct tracker *tracker, const struct resource *resource);
void strays_conclude(struct tracker *tracker);
void strays_mark_places(struct tracker *tracker);
