#include "report/escape.h"

enum {
    NAME_LIMIT = 200 /* bytes */
};

struct characters {
    uint32_t first, last;
};

static const struct characters harmful[] = {
    {0x0000, 0x001f}, {0x007f, 0x009f}, {0x061c, 0x061c}, {0x200e, 0x200f},
    {0x2028, 0x202e}, {0x2066, 0x2069}, {0xfffe, 0xffff},
};

/* The large blocks only: a rare character costs no more than a column out of line. */
static const struct characters zero_width[] = {
    {0x0300, 0x036f}, {0x200b, 0x200d}, {0xfe00, 0xfe0f}};
static const struct characters double_width[] = {
    {0x1100, 0x115f}, {0x2e80, 0xa4cf},   {0xac00, 0xd7a3},   {0xf900, 0xfaff},
    {0xff01, 0xff60}, {0x1f300, 0x1faff}, {0x20000, 0x3fffd},
};

static bool is_among(uint32_t character, const struct characters *ranges, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (character >= ranges[i].first && character <= ranges[i].last)
            return true;
    return false;
}

/* Returns how many bytes of `string` it took. */
static size_t append_character(struct text *text, const char *string)
{
    uint32_t character;
    size_t size = utf8_decode(string, &character);
    if (size && !is_among(character, harmful, COUNT_OF(harmful)))
        text_append_bytes(text, string, size);
    else if (size > 1)
        text_printf(text, "\\u%04x", character);
    else
        text_printf(text, "\\x%02x", character);
    return MAX(size, 1);
}

void text_append_escaped(struct text *text, const char *string)
{
    while (*string)
        string += append_character(text, string);
}

void text_append_name(struct text *text, const char *name)
{
    text_append(text, "\"");
    size_t at = 0;
    while (name[at] && at < NAME_LIMIT) {
        if (name[at] == '"')
            text_append(text, "\\");
        at += append_character(text, name + at);
    }
    text_append(text, name[at] ? "...\"" : "\"");
}

size_t escaped_width(const char *string)
{
    size_t width = 0;
    while (*string) {
        uint32_t character;
        size_t size = utf8_decode(string, &character);
        string += MAX(size, 1);
        if (!is_among(character, zero_width, COUNT_OF(zero_width)))
            width += 1 + is_among(character, double_width, COUNT_OF(double_width));
    }
    return width;
}
