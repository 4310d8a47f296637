/* Vector clocks: for each queue, the last of its ticks that is known to have happened. */
#pragma once

#include <stdint.h>

#include "base/macros.h"
#include "base/memory.h"

/* All zeroes knows of nothing. It grows as queues come into use, and then keeps its storage. */
struct clock {
    ARRAY(uint64_t) ticks;
};

/* One tick of one queue, in 64 bits. Zero is no moment at all. */
typedef uint64_t moment;

enum {
    MOMENT_TICK_BITS = 56
};

static inline moment moment_of(unsigned queue, uint64_t tick)
{
    return (uint64_t)queue << MOMENT_TICK_BITS | tick;
}

static inline unsigned moment_queue(moment when)
{
    return (unsigned)(when >> MOMENT_TICK_BITS);
}

static inline uint64_t moment_tick(moment when)
{
    return when & (((uint64_t)1 << MOMENT_TICK_BITS) - 1);
}

static inline bool clock_includes(const struct clock *clock, moment when)
{
    unsigned queue = moment_queue(when);
    return (queue < clock->ticks.count ? clock->ticks.items[queue] : 0) >= moment_tick(when);
}

static inline void clock_clear(struct clock *clock)
{
    clock->ticks.count = 0;
}

/* To at least this many queues. False when memory runs out. */
bool clock_widen(struct clock *clock, size_t width);

/* A submit makes a dozen of these calls, on clocks of two or three ticks. */

static inline void clock_add(struct clock *clock, moment when)
{
    unsigned queue = moment_queue(when);
    if (LIKELY(queue < clock->ticks.count) || clock_widen(clock, queue + 1))
        clock->ticks.items[queue] = MAX(clock->ticks.items[queue], moment_tick(when));
}

ALWAYS_INLINE void clock_join(struct clock *clock, const struct clock *other)
{
    size_t count = other->ticks.count;
    if (UNLIKELY(count > clock->ticks.count) && !clock_widen(clock, count))
        return;
    uint64_t *ticks = clock->ticks.items;
    const uint64_t *others = other->ticks.items;
    for (size_t i = 0; i < count; i++)
        ticks[i] = MAX(ticks[i], others[i]);
}

static inline void clock_assign(struct clock *clock, const struct clock *other)
{
    size_t count = array_reserve(&clock->ticks, other->ticks.count) ? other->ticks.count : 0;
    for (size_t i = 0; i < count; i++)
        clock->ticks.items[i] = other->ticks.items[i];
    clock->ticks.count = count;
}

static inline bool clock_includes_all(const struct clock *clock, const struct clock *other)
{
    for (size_t i = other->ticks.count; i--;)
        if (other->ticks.items[i] > (i < clock->ticks.count ? clock->ticks.items[i] : 0))
            return false;
    return true;
}

/* Keeps only what both know. */
void clock_meet(struct clock *clock, const struct clock *other);
void clock_finish(struct clock *clock);
