/* Walks the functions that the entry point can reach, finds their sites, and plans the probes. */
#pragma once

#include "rewrite/trends.h"

enum edit_kind {
    /* Before the instruction. */
    EDIT_END,  /* the invocation can note nothing after it */
    EDIT_PASS, /* tell the callee which descriptor its parameter `subject` is */
    /* After it. */
    EDIT_BEGIN,
    EDIT_PROBE, /* `subject` is the pointer that it accesses */
};

struct edit {
    uint32_t at; /* the word where the instruction starts */
    uint32_t function;
    enum edit_kind kind;
    uint32_t subject;
    struct probe probe;
    uint32_t index;   /* of the probe, among the flags or the hashed */
    uint32_t follows; /* one more than the edit of its leader, until they are sorted; or zero */
    uint32_t variable;
    struct origin origin;
    uint32_t times; /* how often an invocation can come here, up to ANY_NUMBER */
    bool regular;   /* it is in a loop, and a probe's position stays or grows by one each time */
    bool early;     /* no probe but flags can have run before */
};

struct survey {
    ARRAY(struct edit) edits; /* in the order of the module */
    uint32_t push_variable;   /* or zero */
    bool push_loaded_whole;   /* so that its structure cannot be given another member */
    bool push_stuck;          /* it is used in a way that a copy in a buffer cannot be */
};

/* False if the module is not understood. The caller finishes the edits and `probes` either way. */
bool survey_module(struct source *source, struct survey *survey, struct probes *probes);
