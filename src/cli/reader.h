/* Parses a JSON Lines report, which may be cut short, damaged or not a report at all. */
#pragma once

#include "cli/results.h"

/* Limits for one record, well above what the layer writes. Past one, the report is refused. */
enum {
    RECORD_SIZE_LIMIT = 64 << 20,
    RECORD_DEPTH_LIMIT = 32,
    RECORD_VALUE_LIMIT = 100000
};

struct reader {
    struct results *results;
    struct sources *sources; /* or NULL, to look up no source lines */
    struct text *copy;       /* or NULL; gets each sound record, findings with what was added */
    /* What read_report() has to say: why it failed, or else a remark if not empty. */
    struct text message;
};

/* Adds the records in `contents`. Damage that may have cost a finding becomes one of the results'
 * gaps. False if this is no report that the command can read. */
bool read_report(struct reader *reader, const struct text *contents);
