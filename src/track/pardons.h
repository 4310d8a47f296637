/* What a faulty transfer leaves behind, so that the rest of the same mistake draws no finding.
 * docs/architecture.md has the rules, under "After a finding". */
#pragma once

#include "track/tracker.h"

/* Sets a flag on all that is left of the release of `moved`. */
void pardon_rest(struct tracker *tracker, struct resource *resource, struct range moved,
                 enum state_flag flag);
/* Whether this family's read has been reported for taking a gathered segment from `owner`. */
bool part_was_blamed(const struct tracker *tracker, uint8_t owner);

/* Whether the barrier is the other half of an acquire that had no release. */
bool answers_orphan(const struct tracker *tracker, const struct state *state,
                    const struct transfer *transfer);
/* The same, where that acquire was the owner's, and so may be a release with its indices swapped.
 */
bool answers_reversed(const struct tracker *tracker, const struct state *state,
                      const struct transfer *transfer);
/* Takes a release that answers such an acquire for the acquire that was meant. */
void release_reversed(const struct tracker *tracker, struct state *state,
                      const struct transfer *transfer);

/* The flags to add after a release that follows one of this family's to another; else zero. */
uint32_t fork_flags(const struct tracker *tracker, const struct state *state,
                    const struct transfer *transfer);
/* Whether the acquire has its release in the one of those two that the state does not describe. */
bool answers_fork(const struct tracker *tracker, const struct state *state,
                  const struct transfer *transfer);
/* After either acquire. `was` is from before it. */
void fork_settle(const struct tracker *tracker, struct state *state, const struct ownership *was);
