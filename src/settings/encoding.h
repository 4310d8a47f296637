#pragma once

#include "base/text.h"
#include "settings/slice.h"

/* A text file's contents as UTF-8. UTF-16 and UTF-32 of either byte order are converted into
 * `storage`; anything else is returned as it is. A byte-order mark stays, as U+FEFF. */
struct slice text_from_file(struct slice contents, struct text *storage);
