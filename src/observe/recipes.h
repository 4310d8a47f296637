/* All that it takes to create a graphics or compute pipeline again, after the program's call has
 * returned. */
#pragma once

#include "objects/layouts.h"
#include "observe/ingredients.h"
#include "observe/outlines.h"

struct recipe {
    VkStructureType type;
    union create_info info; /* without what concerns only the program's own call */
    struct set_layouts layouts;
    struct copies copies;
    ARRAY(struct ingredient *) held;
};

/* NULL if the pipeline is of another kind, or anything that it needs cannot be kept. */
struct recipe *recipe_create(struct observer *observer, const union create_info *info,
                             const struct outline *outline);
/* `recipe` may be NULL. Calls down, so not under the device's lock. */
void recipe_destroy(struct observer *observer, struct recipe *recipe);
