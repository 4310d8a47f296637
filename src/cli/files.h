/* Whole files and their names. The path "-" stands for stdin or stdout. A function that returns
 * false has said why on stderr. */
#pragma once

#include "base/text.h"

#define INPUT_SIZE_LIMIT ((size_t)1 << 30)

/* Replaces `contents` with the file's text in UTF-8. */
bool load_text(const char *path, struct text *contents);
/* Drops a byte-order mark and converts UTF-16, which is what PowerShell's `>` writes. */
void decode_text(struct text *contents);
/* `mode` is "w" or "a". */
bool save_text(const char *path, const char *mode, const struct text *contents);

bool is_regular_file(const char *path);
/* False if either is NULL or no regular file. */
bool is_same_file(const char *path, const char *other);
const char *base_name(const char *path);
/* Removes the last component; false if there is no folder left to go up to. */
bool cut_to_parent(struct text *path);
/* Resolves "." and ".." without asking the file system, which may not have the file. */
void append_normal_path(struct text *out, const char *path);
