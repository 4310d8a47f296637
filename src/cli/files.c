#include "cli/files.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/escape.h"

static void append_character(struct text *text, uint32_t character)
{
    static const unsigned char leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t size = 1u + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    char bytes[4];
    for (size_t i = size - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3f));
    bytes[0] = (char)(leads[size] | character);
    text_append_bytes(text, bytes, size);
}

static uint32_t utf16_unit(const unsigned char *at, bool big_endian)
{
    return (uint32_t)at[!big_endian] << 8 | at[big_endian];
}

static void convert_utf16(struct text *contents, bool big_endian)
{
    const unsigned char *bytes = (const unsigned char *)contents->bytes.items;
    size_t size = contents->bytes.count;
    struct text converted = {0};
    for (size_t i = 0; i + 2 <= size; i += 2) {
        uint32_t character = utf16_unit(bytes + i, big_endian);
        uint32_t next = i + 4 <= size ? utf16_unit(bytes + i + 2, big_endian) : 0;
        if ((character & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            character = 0x10000 + ((character & 0x3ff) << 10 | (next & 0x3ff));
            i += 2;
        }
        append_character(&converted, character);
    }
    text_finish(contents);
    *contents = converted;
}

void decode_text(struct text *contents)
{
    /* Both of our formats start with ASCII, so UTF-16 shows even without its mark. */
    const char *start = text_string(contents);
    if (contents->bytes.count >= 2) {
        if (!memcmp(start, "\xff\xfe", 2) || (start[0] && !start[1]))
            convert_utf16(contents, false);
        else if (!memcmp(start, "\xfe\xff", 2) || (!start[0] && start[1]))
            convert_utf16(contents, true);
    }
    if (!strncmp(text_string(contents), "\xef\xbb\xbf", 3)) {
        contents->bytes.count -= 3;
        memmove(contents->bytes.items, contents->bytes.items + 3, contents->bytes.count + 1);
    }
}

/* Zero, or an errno value. */
static int read_all(FILE *file, struct text *contents)
{
    struct stat status;
    if (fstat(fileno(file), &status) == 0 && status.st_size > (off_t)INPUT_SIZE_LIMIT)
        return EFBIG;
    char block[65536];
    for (size_t size; (size = fread(block, 1, sizeof(block), file));) {
        if (size > INPUT_SIZE_LIMIT - contents->bytes.count)
            return EFBIG;
        text_append_bytes(contents, block, size);
    }
    return ferror(file) ? errno : mem_exhausted() ? ENOMEM : 0;
}

bool load_text(const char *path, struct text *contents)
{
    text_finish(contents);
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
    int error = file ? read_all(file, contents) : errno;
    if (file && file != stdin)
        fclose(file);
    if (error == EFBIG)
        return complain("cannot read %s: it is over the limit of %zu GiB", path,
                        INPUT_SIZE_LIMIT >> 30);
    if (error)
        return complain("cannot read %s: %s", path, strerror(error));
    decode_text(contents);
    return true;
}

bool save_text(const char *path, const char *mode, const struct text *contents)
{
    if (mem_exhausted())
        return complain("out of memory");
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, mode);
    if (!file)
        return complain("cannot write %s: %s", path, strerror(errno));
    /* One write, so that appending cannot cut into another process's record. */
    if (file != stdout)
        setvbuf(file, NULL, _IONBF, 0);
    size_t size = contents->bytes.count;
    int error = fwrite(text_string(contents), 1, size, file) == size ? 0 : errno;
    if ((file == stdout ? fflush(file) : fclose(file)) != 0)
        error = errno;
    return !error || complain("cannot write %s: %s", path, strerror(error));
}

bool is_regular_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_same_file(const char *path, const char *other)
{
    struct stat first, second;
    return path && other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool cut_to_parent(struct text *path)
{
    char *slash = path->bytes.count ? strrchr(path->bytes.items, '/') : NULL;
    if (!slash)
        return false;
    *slash = '\0';
    path->bytes.count = (size_t)(slash - path->bytes.items);
    return true;
}

void append_normal_path(struct text *out, const char *path)
{
    struct text normal = {0}; /* each component has a slash before it */
    bool absolute = *path == '/';
    while (*(path += strspn(path, "/"))) {
        size_t size = strcspn(path, "/");
        bool goes_up = size == 2 && !strncmp(path, "..", 2) &&
                       strcmp(base_name(text_string(&normal)), "..") != 0 && cut_to_parent(&normal);
        if (!goes_up && !(size == 1 && *path == '.')) {
            text_append(&normal, "/");
            text_append_bytes(&normal, path, size);
        }
        path += size;
    }
    text_append(out, text_string(&normal) + (!absolute && normal.bytes.count));
    text_finish(&normal);
}
