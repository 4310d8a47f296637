/* The inside of a reporter, for finding.c and reporter.c. */
#pragma once

#include "base/os/file.h"
#include "report/listeners.h"
#include "report/summary.h"
#include "report/tally.h"

struct reporter {
    /* Fixed after creation. */
    const struct settings *settings;
    uint32_t process;
    bool muted[MESSAGE_COUNT];
    struct file log;
    struct json_report *json; /* or NULL */

    struct listeners listeners;
    struct tally tally;
    struct summary summary;

    /* Things that happen once. */
    atomic_bool recorded_unchecked, recorded_exhaustion, concluded;
};

/* The bits of enum debug_action that apply to a message. */
uint32_t actions_for(const struct settings *settings, enum message message, bool has_listeners);
