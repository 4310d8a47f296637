/* Users' bytes as JSON, for the layer and the command alike. */
#pragma once

#include <cjson/cJSON.h>
#include <stdint.h>

#include "base/text.h"

/* Appends `string` as valid UTF-8. If it has more than `limit` bytes its middle is left out,
 * since a sentence around a long name says the most at its ends. */
void text_append_utf8(struct text *text, const char *string, size_t limit);

/* Each adds a member to an object under a static `key`, or an element to an array if `key` is
 * NULL. A failed allocation sets mem_has_failed, and `parent` may be the NULL that one gave. */
cJSON *json_add(cJSON *parent, const char *key, cJSON *item);
cJSON *json_add_object(cJSON *parent, const char *key);
cJSON *json_add_array(cJSON *parent, const char *key);
/* Adds nothing for a NULL string. */
void json_add_text(cJSON *parent, const char *key, const char *string);
/* With every digit, where a double would round. */
void json_add_integer(cJSON *parent, const char *key, uint64_t value);
/* As a string, "0x1f", which survives any JSON reader. */
void json_add_hex(cJSON *parent, const char *key, uint64_t value);

/* Appends `root` and a line break. False if memory has run out, now or while `root` was built. */
bool json_append_line(struct text *text, const cJSON *root);
