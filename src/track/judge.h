/* What is wrong with a use, before anything is changed. */
#pragma once

#include "track/tracker.h"

/* How much of its range an access touches. */
ALWAYS_INLINE enum reach reach_of(const struct resource *resource, struct range range,
                                  enum access access, uint32_t share)
{
    if (access == ACCESS_READ_SOME || access == ACCESS_WRITE_SOME)
        return resource->is_image && range_is_one_subresource(range) ? REACH_TEXELS : REACH_WITHIN;
    if (access_is_possible(access))
        return access == ACCESS_MAY_WRITE ? REACH_LIKELY : REACH_NEAR;
    return share < SHARE_ALL ? REACH_BOX : REACH_ALL;
}

static inline uint16_t tiles_of(uint32_t share)
{
    return (uint16_t)(((uint64_t)share * TILES_ALL + SHARE_ALL - 1) / SHARE_ALL);
}

/* As far as one segment goes. */
struct verdict judge_use(const struct tracker *tracker, const struct use *use,
                         const struct state *state);
/* Finds the worst verdict on the gathered segments. Returns whether it is firm, and so to be
 * reported at once: it is unless the use may well touch only segments that have no fault, or none
 * at all. */
bool judge_gathered(const struct tracker *tracker, const struct use *use, struct verdict *worst);
