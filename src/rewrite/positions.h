/* The code that works out what a probe notes. */
#pragma once

#include "rewrite/assembler.h"
#include "rewrite/survey.h"

/* As ids. */
struct position {
    uint32_t low;
    uint32_t high; /* 16 more bits, at the top of a word; or no id */
};

struct position position_put(struct assembler *a, const struct edit *edit);
/* Tells a function which descriptor its parameter is. */
void position_pass_handle(struct assembler *a, const struct edit *edit);
