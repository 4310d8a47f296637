#include "model/findings.h"

#include <stdlib.h>

#include "base/macros.h"

#define ID_NAME(name, text) text,
const char *const id_names[IDS] = {MODEL_IDS(ID_NAME) "another id"};

void add_finding(struct findings *findings, struct finding finding)
{
    if (findings->count == COUNT_OF(findings->items))
        abort();
    findings->items[findings->count++] = finding;
}

static unsigned count_like(const struct findings *findings, const struct finding *like,
                           bool with_optional)
{
    unsigned count = 0;
    for (const struct finding *f = findings->items; f < findings->items + findings->count; f++)
        count += f->id == like->id && f->resource == like->resource && f->step == like->step &&
                 (with_optional || !f->optional);
    return count;
}

static bool agree_on(const struct expectation *expected, const struct findings *found,
                     const struct findings *subjects)
{
    for (const struct finding *f = subjects->items; f < subjects->items + subjects->count; f++) {
        if (f->id == OTHER_ID)
            return false;
        unsigned count = count_like(found, f, true);
        if (!expected->open[f->resource][f->step] &&
            (count < count_like(&expected->findings, f, false) ||
             count > count_like(&expected->findings, f, true)))
            return false;
    }
    return true;
}

bool findings_agree(const struct expectation *expected, const struct findings *found)
{
    return agree_on(expected, found, found) && agree_on(expected, found, &expected->findings);
}

void print_findings(FILE *file, const char *title, const struct findings *findings)
{
    fprintf(file, "%s:%s\n", title, findings->count ? "" : " nothing");
    for (const struct finding *f = findings->items; f < findings->items + findings->count; f++)
        fprintf(file, "  step %u, r%u: %s%s\n", f->step, f->resource, id_names[f->id],
                f->optional ? " (optional)" : "");
}
