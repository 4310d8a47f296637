#include "report/json_text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "report/escape.h"

#define UTF8_REPLACEMENT "\xef\xbf\xbd"

enum {
    TEXT_LIMIT = 256 * 1024
};

static bool continues(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

static void append_repaired(struct text *text, const char *from, const char *end)
{
    while (from < end) {
        uint32_t character;
        size_t size = utf8_decode(from, &character);
        if (size)
            text_append_bytes(text, from, size);
        else
            text_append(text, UTF8_REPLACEMENT);
        from += MAX(size, 1);
    }
}

void text_append_utf8(struct text *text, const char *string, size_t limit)
{
    const char *end = string + strlen(string);
    if ((size_t)(end - string) > limit) {
        const char *tail = end - limit / 2;
        for (int i = 0; i < 3 && continues(*tail); i++)
            tail++;
        append_repaired(text, string, string + limit / 2);
        text_append(text, "[...]");
        string = tail;
    }
    append_repaired(text, string, end);
}

/* cJSON's allocation hooks are global and may be the application's, so each result is checked. */
cJSON *json_add(cJSON *parent, const char *key, cJSON *item)
{
    if (parent && item &&
        (key ? cJSON_AddItemToObjectCS(parent, key, item) : cJSON_AddItemToArray(parent, item)))
        return item;
    cJSON_Delete(item);
    atomic_store(&mem_has_failed, true);
    return NULL;
}

cJSON *json_add_object(cJSON *parent, const char *key)
{
    return json_add(parent, key, cJSON_CreateObject());
}

cJSON *json_add_array(cJSON *parent, const char *key)
{
    return json_add(parent, key, cJSON_CreateArray());
}

void json_add_text(cJSON *parent, const char *key, const char *string)
{
    if (!string)
        return;
    struct text valid = {0};
    text_append_utf8(&valid, string, TEXT_LIMIT);
    json_add(parent, key, cJSON_CreateString(text_string(&valid)));
    text_finish(&valid);
}

void json_add_integer(cJSON *parent, const char *key, uint64_t value)
{
    char digits[24];
    snprintf(digits, sizeof(digits), "%" PRIu64, value);
    json_add(parent, key, cJSON_CreateRaw(digits));
}

void json_add_hex(cJSON *parent, const char *key, uint64_t value)
{
    char digits[24];
    snprintf(digits, sizeof(digits), "0x%" PRIx64, value);
    json_add(parent, key, cJSON_CreateString(digits));
}

bool json_append_line(struct text *text, const cJSON *root)
{
    char *printed = root ? cJSON_PrintUnformatted(root) : NULL;
    if (printed)
        text_printf(text, "%s\n", printed);
    else
        atomic_store(&mem_has_failed, true);
    cJSON_free(printed);
    return !mem_exhausted();
}
