/* Takes down the sites that the survey comes upon, and decides which of them share a probe. */
#pragma once

#include "rewrite/survey.h"
#include "rewrite/values.h"

enum touch {
    READS = 1,
    WRITES = 2
};

/* Where the survey is, and what it has found. */
struct walk {
    struct source *source;
    struct survey *survey;
    struct probes *probes;
    struct values values;
    ARRAY(struct found) found;
    size_t together; /* the first of the sites that run whenever the next one does */
    uint32_t function, label, file, line;
    const struct cycle *cycle; /* the function's latest; NULL if it is called in a loop */
    bool repeats;
    bool hashed; /* a probe other than a flag has been found */
    unsigned depth;
};

/* These two return its place in the probes. */
uint32_t walk_add_name(struct walk *walk, const char *name);
uint32_t walk_variable(struct walk *walk, uint32_t id);

bool walk_add_edit(struct walk *walk, struct line line, struct edit edit);
/* `extents` is NULL for an image or a texel. */
void walk_add_site(struct walk *walk, struct line line, uint32_t subject,
                   const struct origin *origin, const struct extents *extents, enum touch touch);
/* Lists the probes, each with its sites. False when memory runs out. */
bool walk_publish(struct walk *walk);
