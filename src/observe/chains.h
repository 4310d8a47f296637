/* Edits to the chains of structures that create a device and a pipeline's stage. The program's own
 * may be read-only, so all that leads to an edited structure is copied. */
#pragma once

#include "emulate/deep_copy.h"

/* Makes *chain lead through a copy of its structure of that type, and returns the pointer to the
 * copy. NULL if there is none, memory has run out, or one of unknown size comes before it. */
void **chain_open(struct copies *copies, const void **chain, VkStructureType type);

/* The size of a chained structure that a pipeline's recipe can hold, or else zero. */
size_t size_for_recipe(VkStructureType type);

bool has_extension(const VkDeviceCreateInfo *info, const char *name);
