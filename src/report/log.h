/* Where the layer prints. Thread-safe. */
#pragma once

#include "base/os/journal.h"

struct log {
    bool to_file;
    struct journal file;
    struct file stream; /* takes whatever the file does not */
};

/* `name` is a value of log_filename. False, with errno set and `log` on stdout, if the file cannot
 * be opened. */
bool log_open(struct log *log, const char *name);
/* Prints `text` and an empty line, in one piece unless memory has run out. */
void log_print(const struct log *log, const char *text);
void log_close(struct log *log);
