/* Random programs. */
#pragma once

#include "model/program.h"
#include "model/random.h"

/* A program that keeps the ownership rules by construction. */
void generate_valid(struct random *random, struct program *program);
/* Makes one random change, which is likely to be a fault, and keeps every other rule. */
void mutate(struct random *random, struct program *program);

struct box any_box(struct random *random, const struct resource *resource);
/* Not UNDEFINED, unless the resource is a buffer. */
VkImageLayout any_layout(struct random *random, const struct resource *resource);
