#include "mutation/mutants.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    char name[64];
    unsigned occurrences;
} sites[64];

struct occurrence occur(const char *format, ...)
{
    char name[sizeof(sites[0].name)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof(name), format, arguments);
    va_end(arguments);

    for (size_t i = 0; i < COUNT_OF(sites); i++) {
        if (!sites[i].occurrences)
            memcpy(sites[i].name, name, sizeof(name));
        if (strcmp(sites[i].name, name) == 0)
            return (struct occurrence){sites[i].name, ++sites[i].occurrences};
    }
    abort();
}

bool mutates(struct occurrence occurrence, const char *operation)
{
    char once[128], always[128];
    snprintf(once, sizeof(once), "%s #%u %s", occurrence.site, occurrence.number, operation);
    snprintf(always, sizeof(always), "%s %s", occurrence.site, operation);

    const char *path = getenv("MUTANT_LIST"), *chosen = getenv("MUTANT");
    FILE *list = path ? fopen(path, "a") : NULL;
    if (list) {
        fprintf(list, "%s\n", once);
        fclose(list);
    }
    return chosen && (strcmp(chosen, once) == 0 || strcmp(chosen, always) == 0);
}
