/* The objects that a pipeline is made from. A program may destroy them as soon as it has the
 * pipeline, so while a recipe holds one, the driver is not told. */
#pragma once

#include "observe/device.h"

enum ingredient_kind {
    INGREDIENT_SAMPLER,
    INGREDIENT_SET_LAYOUT,
    INGREDIENT_LAYOUT,
    INGREDIENT_PASS,
    INGREDIENT_MODULE,
};

struct ingredient {
    struct object object;
    enum ingredient_kind kind;
    /* Nobody can tell when it is destroyed. The program's allocator could, for one. */
    bool can_wait;
    ARRAY(struct ref) parts; /* ingredients that a driver may reach through it */
    bool full;               /* a layout whose own push constants reach the observer's */
    uint32_t *code;          /* a module's, or NULL */
    size_t size;

    /* Under the lock of the ingredients. */
    size_t holders;
    uint32_t postponed; /* calls that destroy it */
};

/* Good while the program has the object, or something holds it. Needs no lock. */
static inline struct ingredient *ingredient_find(const struct observer *observer,
                                                 enum ingredient_kind kind, uint64_t handle)
{
    return object_find(&observer->ingredients, kind, handle);
}

/* False when memory runs out. */
bool ingredient_add_layout(struct observer *observer, VkPipelineLayout handle,
                           const VkPipelineLayoutCreateInfo *info,
                           const VkAllocationCallbacks *allocator, bool full);

/* NULL if it is unknown or cannot wait. */
struct ingredient *ingredient_hold(struct observer *observer, enum ingredient_kind kind,
                                   uint64_t handle);
void ingredient_drop(struct observer *observer, struct ingredient *ingredient);
