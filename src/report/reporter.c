#include "report/reporter.h"

#include <errno.h>
#include <string.h>

#include "base/os/process.h"
#include "base/registry.h"
#include "compat/chain.h"
#include "report/filter.h"
#include "report/json_report.h"
#include "report/log.h"
#include "report/sinks.h"
#include "settings/values.h"

enum {
    UNKNOWN_IDS_SHOWN = 8
};

static const char exhaustion_reason[] = "the layer ran out of memory";
static const char exhaustion_text[] =
    "Warning [HANDOFF-unchecked]\n"
    "The layer ran out of memory and has stopped checking. The program goes on as without it.\n"
    "Fix: Give the process more memory and run again.";
static const struct finding exhaustion = {.message = MSG_UNCHECKED, .occurrence = 1};

static bool is_first_to_tell_of_exhaustion(void)
{
    static atomic_bool told;
    return !atomic_load(&told) && !atomic_exchange(&told, true);
}

static bool apply_filter(const struct settings *settings, bool muted[MESSAGE_COUNT],
                         struct text *unknown)
{
    size_t unknown_count = 0;
    struct slice list = slice_of(text_string(&settings->message_id_filter.items));
    for (struct slice item; slice_next_item(&list, &item);) {
        if (filter_apply(item, muted) || unknown_count++ > UNKNOWN_IDS_SHOWN)
            continue;
        text_append(unknown, unknown_count > 1 ? ", " : "");
        if (unknown_count > UNKNOWN_IDS_SHOWN)
            text_append(unknown, "...");
        else
            value_quote(unknown, item);
    }
    for (size_t i = 0; i < MESSAGE_COUNT; i++)
        muted[i] |= message_catalogue[i].severity == SEVERITY_ADVICE && !settings->advice;
    return !unknown_count;
}

/* For when there is no reporter to say it. `info` may be NULL. */
static void tell_of_exhaustion_alone(const struct settings *settings,
                                     const VkInstanceCreateInfo *info, bool aloud)
{
    if (settings->json_report.path[0])
        json_report_unchecked_at(settings->json_report.path, exhaustion_reason);
    if (!aloud)
        return;

    bool has_listeners = false;
    chain_each(walk, info ? info->pNext : NULL) {
        struct listener listener;
        if (listener_from_chain(walk.node, &listener)) {
            has_listeners = true;
            listener_call(&listener, &exhaustion, exhaustion_text);
        }
    }
    if (actions_for(settings, MSG_UNCHECKED, has_listeners) & ACTION_LOG) {
        struct file log;
        log_open(&log, settings->log_filename.path);
        log_print(&log, exhaustion_text);
        file_close(&log);
    }
}

static void tell_of_exhaustion(struct reporter *reporter, bool may_call)
{
    if (atomic_load(&reporter->recorded_exhaustion) ||
        atomic_exchange(&reporter->recorded_exhaustion, true))
        return;
    const char *path = reporter->settings->json_report.path;
    if (reporter->json)
        json_report_unchecked(reporter->json, exhaustion_reason);
    else if (path[0])
        json_report_unchecked_at(path, exhaustion_reason);

    if (reporter->muted[MSG_UNCHECKED] || !is_first_to_tell_of_exhaustion())
        return;
    bool has_listeners = may_call && reporter->listeners.any;
    if (actions_for(reporter->settings, MSG_UNCHECKED, has_listeners) & ACTION_LOG)
        log_print(&reporter->log, exhaustion_text);
    if (has_listeners)
        listeners_call(&reporter->listeners, &exhaustion, exhaustion_text);
}

void reporter_check_memory(struct reporter *reporter)
{
    if (!mem_exhausted())
        return;
    if (reporter) {
        tell_of_exhaustion(reporter, true);
    } else if (is_first_to_tell_of_exhaustion()) {
        struct settings settings;
        settings_load(&settings, NULL);
        tell_of_exhaustion_alone(&settings, NULL, true);
        settings_finish(&settings);
    }
}

/* Each problem is a fault of its own. */
static struct finding *begin_problem(struct findings *findings)
{
    return finding_begin(findings, MSG_SETTING, findings->last ? findings->last->key + 1 : 0);
}

static void add_settings_problems(struct findings *findings, const struct settings *settings)
{
    for (size_t i = 0; i < settings->problems.count; i++) {
        struct finding *finding = begin_problem(findings);
        if (finding) {
            text_append(&finding->summary, text_string(&settings->problems.items[i].summary));
            text_append(&finding->fix, text_string(&settings->problems.items[i].fix));
        }
    }
}

static void add_filter_problem(struct findings *findings, const struct id_list *filter,
                               const char *unknown)
{
    struct finding *finding = filter->source.shared ? NULL : begin_problem(findings);
    if (!finding)
        return;
    text_printf(&finding->summary, "%s: message_id_filter names no message with %s.",
                filter->source.name, unknown);
    text_append(&finding->fix, "Use a VUID, an id number, or one of");
    const char *separator = " ";
    for (size_t i = 0; i < MESSAGE_COUNT; i++) {
        if (strncmp(message_catalogue[i].id, "VUID-", strlen("VUID-")) != 0) {
            text_printf(&finding->fix, "%s%s", separator, message_catalogue[i].id);
            separator = ", ";
        }
    }
    text_append(&finding->fix, ".");
}

static void add_path_problem(struct findings *findings, const struct path_setting *setting,
                             int error, const char *consequence)
{
    struct finding *finding = begin_problem(findings);
    if (!finding)
        return;
    text_printf(&finding->summary, "%s: \"%s\" cannot be opened for writing (%s), so %s.",
                setting->source.name, setting->path, strerror(error), consequence);
    text_append(&finding->fix, "Name a file in a folder that exists and may be written to.");
}

/* Returns zero or the error. */
static int open_report(struct reporter *reporter)
{
    const struct settings *settings = reporter->settings;
    if (!settings->json_report.path[0])
        return 0;
    reporter->json = json_report_open(settings->json_report.path, settings->emulation_name);
    reporter->tally.json = reporter->json;
    if (reporter->json)
        return 0;
    int error = errno;
    if (!mem_exhausted())
        json_report_unchecked_at(settings->json_report.path, "the report could not be opened");
    return error;
}

/* Every output is set up before the first problem is begun, so that each hears of all of them. */
static void open_outputs(struct reporter *reporter)
{
    const struct settings *settings = reporter->settings;
    struct text unknown_ids = {0};
    bool ids_known = apply_filter(settings, reporter->muted, &unknown_ids);
    int log_error = log_open(&reporter->log, settings->log_filename.path) ? 0 : errno;
    int report_error = open_report(reporter);

    struct findings findings = {.reporter = reporter, .command = "vkCreateInstance"};
    add_settings_problems(&findings, settings);
    if (!ids_known)
        add_filter_problem(&findings, &settings->message_id_filter, text_string(&unknown_ids));
    if (log_error)
        add_path_problem(&findings, &settings->log_filename, log_error, "the log goes to stdout");
    if (report_error)
        add_path_problem(&findings, &settings->json_report, report_error, "no report is written");
    text_finish(&unknown_ids);
    findings_deliver(&findings);
}

struct reporter *reporter_create(const struct settings *settings, const VkInstanceCreateInfo *info)
{
    struct reporter *reporter = mem_alloc(sizeof(*reporter));
    if (!reporter) {
        tell_of_exhaustion_alone(settings, info, is_first_to_tell_of_exhaustion());
        return NULL;
    }
    reporter->settings = settings;
    reporter->process = process_id();
    reporter->tally.limit = settings->enable_message_limit ? settings->duplicate_message_limit : 0;
    chain_each(walk, info ? info->pNext : NULL) {
        struct listener listener;
        if (listener_from_chain(walk.node, &listener))
            listeners_add(&reporter->listeners, listener);
    }
    open_outputs(reporter);
    return reporter;
}

void reporter_instance_created(struct reporter *reporter)
{
    if (reporter)
        listeners_wake_chained(&reporter->listeners, false);
}

void reporter_instance_destroying(struct reporter *reporter)
{
    if (reporter)
        listeners_wake_chained(&reporter->listeners, true);
}

void reporter_conclude(struct reporter *reporter)
{
    /* A forked child that exits has a copy of its parent's counts, and perhaps of a held lock. */
    if (!reporter || reporter->process != process_id())
        return;
    tally_flush(&reporter->tally);
    if (reporter->settings->summary && !atomic_exchange(&reporter->concluded, true)) {
        struct text text = {0};
        summary_word(&reporter->summary, &reporter->tally, &text);
        if (!mem_exhausted())
            log_print(&reporter->log, text_string(&text));
        text_finish(&text);
    }
    if (mem_exhausted())
        tell_of_exhaustion(reporter, false);
}

void reporter_destroy(struct reporter *reporter)
{
    if (!reporter)
        return;
    reporter_conclude(reporter);
    json_report_close(reporter->json);
    file_close(&reporter->log);
    listeners_finish(&reporter->listeners);
    tally_finish(&reporter->tally);
    summary_finish(&reporter->summary);
    mem_free(reporter);
}

void reporter_add_messenger(struct reporter *reporter, VkDebugUtilsMessengerEXT handle,
                            const VkDebugUtilsMessengerCreateInfoEXT *info)
{
    if (reporter && info)
        listeners_add(&reporter->listeners, listener_for_messenger(HANDLE_BITS(handle), info));
}

void reporter_remove_messenger(struct reporter *reporter, VkDebugUtilsMessengerEXT handle)
{
    if (reporter)
        listeners_remove(&reporter->listeners, HANDLE_BITS(handle), true);
}

void reporter_add_callback(struct reporter *reporter, VkDebugReportCallbackEXT handle,
                           const VkDebugReportCallbackCreateInfoEXT *info)
{
    if (reporter && info)
        listeners_add(&reporter->listeners, listener_for_callback(HANDLE_BITS(handle), info));
}

void reporter_remove_callback(struct reporter *reporter, VkDebugReportCallbackEXT handle)
{
    if (reporter)
        listeners_remove(&reporter->listeners, HANDLE_BITS(handle), false);
}

void reporter_note_totals(struct reporter *reporter, const struct device_totals *totals)
{
    if (!reporter)
        return;
    json_report_totals(reporter->json, totals);
    if (reporter->settings->summary)
        summary_note(&reporter->summary, totals);
}
