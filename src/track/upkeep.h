/* Freeing what the tracker no longer needs. */
#pragma once

#include "track/tracker.h"

void resource_finish(struct tracker *tracker, struct resource *resource);
/* Whether that would have no finding and change nothing that is shared, so that it can be done in a
 * bay. Advice aside. */
bool resource_ends_alone(const struct tracker *tracker, const struct resource *resource);
/* The device or the program is ending: gives the verdicts that were waiting for that. */
void tracker_conclude(struct tracker *tracker);
/* After the device's objects have been destroyed. */
void tracker_finish(struct tracker *tracker);
/* Frees the places that nothing refers to, if there are enough to be worth it. */
void tracker_collect_places(struct tracker *tracker);
