#pragma once

#include <stdint.h>

/* The loader's dispatch pointer, which an object shares with all its children. */
static inline uint64_t dispatch_key(const void *dispatchable)
{
    return (uintptr_t)(*(const void *const *)dispatchable);
}
