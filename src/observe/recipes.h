/* All that it takes to create a graphics or compute pipeline, or shader objects, again after the
 * program's call has returned. */
#pragma once

#include "objects/layouts.h"
#include "observe/ingredients.h"
#include "observe/outlines.h"

struct recipe {
    VkStructureType type;
    union create_info info;         /* without what concerns only the program's own call */
    VkShaderCreateInfoEXT *shaders; /* in place of that */
    struct set_layouts *layouts;    /* the pipeline's, or each shader's */
    ARRAY(struct ref) libraries;
    struct copies copies;
    ARRAY(struct ingredient *) held;
};

static inline struct set_layouts layouts_of_shader(const struct observer *observer,
                                                   const VkShaderCreateInfoEXT *info)
{
    return (struct set_layouts){observer->context, info->setLayoutCount,
                                .handles = info->pSetLayouts};
}

/* NULL if the pipeline is of another kind, or anything that it needs cannot be kept. */
struct recipe *recipe_of_pipeline(struct observer *observer, const union create_info *info,
                                  const struct outline *outline);
struct recipe *recipe_of_shaders(struct observer *observer, uint32_t count,
                                 const VkShaderCreateInfoEXT *infos);
/* False if the program has destroyed one of its libraries, which it must not do. */
bool recipe_is_whole(const struct recipe *recipe);
/* `recipe` may be NULL. Calls down, so not under the device's lock. */
void recipe_destroy(struct observer *observer, struct recipe *recipe);
