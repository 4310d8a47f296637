#pragma once

#include <stddef.h>

/* Stores the calling thread's return addresses, starting with the one into the caller, and
 * returns how many. Needs no frame pointers and allocates nothing. */
size_t stack_walk(const void **frames, size_t capacity);
