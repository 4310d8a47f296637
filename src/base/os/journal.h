/* A file that many processes append to, inside programs that may change directory or close
 * descriptors that are not theirs. Nothing here allocates. */
#pragma once

#include <stdint.h>

#include "base/os/file.h"

struct journal {
    char path[PATH_LIMIT]; /* absolute */
    struct file file;
    uint64_t device, inode; /* what `file` has to refer to */
};

/* Creates the file if need be. Even after a failure, which sets errno, `journal` can be used. */
bool journal_open(struct journal *journal, const char *path);
/* Thread-safe. */
bool journal_append(const struct journal *journal, const char *bytes, size_t size);
/* Creates an empty file named like the journal plus `suffix`. That takes no descriptor and no
 * data block, so it tends to work when appending does not. */
void journal_mark(const struct journal *journal, const char *suffix);
void journal_close(struct journal *journal);

/* Tells this process from others that have or had its id, and outlasts unloading this library. */
uint64_t process_identity(void);
/* The running program's file, or empty if that is unknown. */
void process_program(char path[PATH_LIMIT]);
