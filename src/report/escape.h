/* Names and labels are the program's bytes, and may hold anything. */
#pragma once

#include "base/text.h"
#include "base/utf8.h"

/* Appends `string` as UTF-8 that stays on its line and cannot steer a terminal: control characters,
 * changes of writing direction and malformed bytes become \xNN or \uNNNN. Escaping the result again
 * changes nothing. */
void text_append_escaped(struct text *text, const char *string);
/* Appends a name or a label: in quotes, escaped, and shortened if it is very long. */
void text_append_name(struct text *text, const char *name);

/* The terminal columns that escaped text takes. */
size_t escaped_width(const char *string);
