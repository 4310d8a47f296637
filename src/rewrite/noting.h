/* The code that is added to a shader: its probes, and what starts and ends an invocation. */
#pragma once

#include "rewrite/survey.h"
#include "rewrite/waiting.h"

struct noting {
    struct assembler *a;
    const struct rewrite_request *request;
    const struct probes *probes;
    uint32_t push_variable, push_member; /* where the struct notes_push is */

    struct table_code table;
    struct waiting waiting;
    bool may_wait;
    /* Functions, of which all but the first are written only if they are called. */
    uint32_t begin, end, early_end, search, attempt;
    /* Private variables. */
    uint32_t header, spill, reserve;
    struct words flags;
};

/* `probes` is complete, and the caller has set the fields above the table. */
void noting_init(struct noting *noting, const struct survey *survey);
void noting_finish(struct noting *noting);

void noting_put_edit(struct noting *noting, const struct edit *edit);
/* Returns a pointer of this type to the copy of the program's push constants. */
uint32_t noting_put_spill(struct noting *noting, uint32_t type);
/* After the module's own functions. */
void noting_put_functions(struct noting *noting);
