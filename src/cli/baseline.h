/* The findings that a team has accepted for now. All zeroes is an empty baseline. */
#pragma once

#include "cli/results.h"

struct baseline {
    ARRAY(struct fingerprint) entries;
};

/* Reads a baseline, or a saved report in its place. On failure `problem` says why. */
bool baseline_parse(struct baseline *baseline, const struct text *contents, struct text *problem);
/* Marks faults as known, one for each entry, and returns how many entries are left over. */
size_t baseline_apply(const struct baseline *baseline, struct results *results);
void baseline_print(struct text *out, const struct results *results);
void baseline_finish(struct baseline *baseline);
