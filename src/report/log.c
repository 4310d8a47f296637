#include "report/log.h"

#include <stdio.h>
#include <string.h>

#include "settings/slice.h"

bool log_open(struct log *log, const char *name)
{
    struct slice word = slice_trim(slice_of(name));
    bool is_stream = slice_is(word, "stdout") || slice_is(word, "stderr");
    /* Appending, unlike the Khronos layer: other instances and processes may share the file. */
    log->to_file = !is_stream && journal_open(&log->file, name);
    log->stream = log->to_file || slice_is(word, "stderr") ? file_stderr() : file_stdout();
    return is_stream || log->to_file;
}

/* A full disk must not swallow a finding. */
static void append(const struct log *log, const char *bytes)
{
    if (!log->to_file || !journal_append(&log->file, bytes, strlen(bytes)))
        file_append(&log->stream, bytes, strlen(bytes));
}

void log_print(const struct log *log, const char *text)
{
    char small[2048];
    size_t size = strlen(text) + sizeof("\n\n");
    char *whole = size <= sizeof(small) ? small : mem_alloc(size);
    if (!whole) {
        append(log, text);
        append(log, "\n\n");
        return;
    }
    snprintf(whole, size, "%s\n\n", text);
    append(log, whole);
    if (whole != small)
        mem_free(whole);
}

void log_close(struct log *log)
{
    if (log->to_file)
        journal_close(&log->file);
}
