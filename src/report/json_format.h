/* What the writer and the reader of the JSON Lines report agree on. See docs/report-formats.md. */
#pragma once

#include "report/finding.h"
#include "report/totals.h"

#define REPORT_VERSION 1
/* Every record starts like this. Quotes inside strings are escaped, so nothing else does. */
#define REPORT_RECORD_START "{\"version\":1,\"type\":\""
/* A whole record, for printf and a reason that needs no escaping. */
#define REPORT_UNCHECKED_FORMAT REPORT_RECORD_START "unchecked\",\"reason\":\"%s\"}\n"
/* An empty file with the report's name and this ending says that a record could not be written. */
#define REPORT_INCOMPLETE_SUFFIX ".incomplete"

static inline const char *report_severity_name(enum severity severity)
{
    static const char *const names[] = {
        [SEVERITY_ERROR] = "error",
        [SEVERITY_WARNING] = "warning",
        [SEVERITY_ADVICE] = "advice",
        [SEVERITY_INFO] = "info",
    };
    return names[severity];
}

static inline const char *report_role_name(enum step_role role)
{
    static const char *const names[] = {
        [STEP_USE] = "use",
        [STEP_SYNC] = "sync",
        [STEP_CREATION] = "creation",
    };
    return names[role];
}

static inline const char *report_unobserved_name(enum unobserved reason)
{
    static const char *const names[UNOBSERVED_REASONS] = {
        [UNOBSERVED_NO_ADDRESSES] = "no_addresses", [UNOBSERVED_NO_CODE] = "no_code",
        [UNOBSERVED_NO_ROOM] = "no_room",           [UNOBSERVED_NOT_UNDERSTOOD] = "not_understood",
        [UNOBSERVED_OVERFLOW] = "overflow",         [UNOBSERVED_UNFINISHED] = "unfinished",
    };
    return names[reason];
}

static inline const char *report_link_name(enum link_state state)
{
    static const char *const names[] = {
        [LINK_PRESENT] = "present",
        [LINK_WEAK] = "weak",
        [LINK_MISSING] = "missing",
    };
    return names[state];
}
