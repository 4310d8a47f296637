#include "report/observation_text.h"

#include <inttypes.h>

void text_append_observed(struct text *text, uint64_t observed,
                          const uint64_t unobserved[UNOBSERVED_REASONS])
{
    static const char *const reasons[UNOBSERVED_REASONS] = {
        [UNOBSERVED_NO_ADDRESSES] = "on a driver without buffer device addresses",
        [UNOBSERVED_NO_CODE] = "whose shader came without SPIR-V",
        [UNOBSERVED_NO_ROOM] = "whose pipeline layout has no room to spare",
        [UNOBSERVED_NOT_UNDERSTOOD] = "whose shader was not understood",
        [UNOBSERVED_OVERFLOW] = "that touched too much to note",
        [UNOBSERVED_UNFINISHED] = "that had not been seen to finish in time",
    };
    uint64_t all = observed;
    for (size_t i = 0; i < UNOBSERVED_REASONS; i++)
        all += MIN(unobserved[i], UINT64_MAX - all);
    if (!all) {
        text_append(text, "There was no draw, dispatch or trace to observe.");
        return;
    }
    /* Rounded down, so that 100% means all. */
    unsigned share = (unsigned)(100.0 * (double)observed / (double)all);
    text_printf(text, "Observed %" PRIu64 " of %" PRIu64 " draws, dispatches and traces (%u%%).",
                observed, all, observed < all ? MIN(share, 99) : 100);
    const char *separator = " Not observed: ";
    for (size_t i = 0; i < UNOBSERVED_REASONS; i++) {
        if (unobserved[i]) {
            text_printf(text, "%s%" PRIu64 " %s", separator, unobserved[i], reasons[i]);
            separator = ", ";
        }
    }
    if (observed < all)
        text_append(text, ".");
}

void text_append_undecided(struct text *text, uint64_t count, const char *remedy)
{
    text_printf(text, "%" PRIu64 " shader %s stayed undecided", count,
                count == 1 ? "access" : "accesses");
    if (remedy)
        text_printf(text, "; %s decides %s", remedy, count == 1 ? "it" : "them");
    text_append(text, ".");
}
