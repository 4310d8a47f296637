/* The bits, layouts and extending structures that the registry defines for barriers. They are
 * numbers, so that the layer knows the same ones whichever headers it is built on, and
 * tests/registry/test_vocabulary.py compares them with a vk.xml. */
#pragma once

#include "compat/layouts.h"
#include "rules/barrier.h"

#define VOCABULARY_HEADER_VERSION 359 /* the registry's VK_HEADER_VERSION */

#define KNOWN_STAGES UINT64_C(0x77ff7fffffff)
#define KNOWN_ACCESSES UINT64_C(0x799bfff0fffffff)
#define KNOWN_ASPECTS 0x7ffu
#define KNOWN_ADDRESS_FLAGS 0x3fu

struct extending_structure {
    VkStructureType type;
    const char *name;
    unsigned forms; /* a bit for each enum scope that it extends */
};

enum {
    EXTENDING_STRUCTURES = 3
};

extern const struct extending_structure extending_structures[EXTENDING_STRUCTURES];
