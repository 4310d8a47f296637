/* Where the layer prints. Thread-safe. */
#pragma once

#include "base/os/file.h"

/* `name` is a value of log_filename. False, with errno set and `log` on stdout, if the file cannot
 * be opened. Close it with file_close(). */
bool log_open(struct file *log, const char *name);
/* Prints `text` and an empty line, in one piece unless memory has run out. */
void log_print(const struct file *log, const char *text);
