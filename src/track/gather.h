/* The segments of a range, listed so that they can be judged and changed. */
#pragma once

#include "track/sweeps.h"
#include "track/watch.h"

/* Splits segments at the edges of `range` and lists those inside in tracker->gathered, lowest
 * first. False if memory ran out. */
bool resource_gather(struct tracker *tracker, struct resource *resource, struct range range);
/* The same, but only about where the sweep is due. There may be none. */
bool resource_gather_due(struct tracker *tracker, struct resource *resource, struct range range,
                         const struct sweep *sweep);
/* Merges what has become equal among and beside the gathered segments, which ends their use.
 * `changed` if the owner, contents or flags of any have. */
void resource_tidy(struct tracker *tracker, struct resource *resource, bool changed);

/* For such a change to segments that were not gathered. */
static inline void resource_changed(struct resource *resource, struct positions changed)
{
    if (resource->watchers.first)
        watch_notify(resource, changed);
    if (resource->sweeps)
        sweeps_notify(resource->sweeps, changed.begin, changed.end);
}
