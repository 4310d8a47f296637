/* Stands in for libFuzzer: gives a fuzz target each file of a folder, once. */
#include <dirent.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fuzz/fuzz.h"

static bool replay(int descriptor)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return false;
    /* No byte to spare, so that a sanitizer sees any read past the end. */
    size_t size = (size_t)status.st_size;
    uint8_t *data = malloc(size ? size : 1);
    bool whole = data && read(descriptor, data, size) == status.st_size;
    if (whole)
        LLVMFuzzerTestOneInput(data, size);
    free(data);
    return whole;
}

int main(int argc, char **argv)
{
    DIR *folder = argc == 2 ? opendir(argv[1]) : NULL;
    if (!folder) {
        fprintf(stderr, "usage: %s FOLDER\n", argv[0]);
        return 2;
    }
    unsigned replayed = 0, unreadable = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (entry->d_name[0] == '.')
            continue;
        fprintf(stderr, "%s\n", entry->d_name);
        int descriptor = openat(dirfd(folder), entry->d_name, O_RDONLY);
        if (descriptor >= 0 && replay(descriptor))
            replayed++;
        else
            unreadable++;
        if (descriptor >= 0)
            close(descriptor);
    }
    closedir(folder);
    fprintf(stderr, "%u seeds replayed, %u unreadable\n", replayed, unreadable);
    return replayed && !unreadable ? 0 : 1;
}
