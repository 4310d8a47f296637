#include "report/log.h"

#include <stdio.h>
#include <string.h>

#include "settings/slice.h"

bool log_open(struct file *log, const char *name)
{
    bool to_stderr = slice_is(slice_trim(slice_of(name)), "stderr");
    *log = to_stderr ? file_stderr() : file_stdout();
    /* Appending, unlike the Khronos layer: other instances and processes may share the file. */
    return to_stderr || slice_is(slice_trim(slice_of(name)), "stdout") ||
           file_open_append(log, name);
}

void log_print(const struct file *log, const char *text)
{
    char small[2048];
    size_t size = strlen(text) + 2;
    char *whole = size < sizeof(small) ? small : mem_alloc(size + 1);
    if (!whole) {
        file_append(log, text, size - 2);
        file_append(log, "\n\n", 2);
        return;
    }
    snprintf(whole, size + 1, "%s\n\n", text);
    /* A full disk must not swallow a finding. */
    if (!file_append(log, whole, size) && log->owned) {
        struct file fallback = file_stderr();
        file_append(&fallback, whole, size);
    }
    if (whole != small)
        mem_free(whole);
}
