#include "order/clock.h"

bool clock_widen(struct clock *clock, size_t width)
{
    if (!array_reserve(&clock->ticks, width))
        return false;
    while (clock->ticks.count < width)
        clock->ticks.items[clock->ticks.count++] = 0;
    return true;
}

void clock_meet(struct clock *clock, const struct clock *other)
{
    clock->ticks.count = MIN(clock->ticks.count, other->ticks.count);
    for (size_t i = 0; i < clock->ticks.count; i++)
        clock->ticks.items[i] = MIN(clock->ticks.items[i], other->ticks.items[i]);
}

void clock_finish(struct clock *clock)
{
    array_finish(&clock->ticks);
}
