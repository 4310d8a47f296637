/* A search starts from the stack pointer, and compares a trace's slots from the innermost on. Equal
 * return addresses mean equal frames, so each slot that is read lies within this stack, and the
 * first that differs is a true return address. It leads to the next trace to try.
 *
 * A frame whose size varies (alloca) can put a slot elsewhere. The word found there then matches no
 * trace, and the stack is unwound. Only a stale return address at just that place could pass, and
 * would cost no more than wrong outer frames. */
#include "base/traces.h"

#include <string.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/os/module.h"

enum {
    WAY_BITS = 16,
    TRIES = 32,
    TRACE_LIMIT = 1 << 15,
    FINDER_FRAMES = 2 /* at most, below the base */
};

void traces_init(struct traces *traces)
{
    traces->ways = mem_alloc_array((size_t)1 << WAY_BITS, sizeof(*traces->ways));
}

void traces_finish(struct traces *traces)
{
    pool_finish(&traces->storage);
    table_finish(&traces->kept);
    mem_free(traces->ways);
    traces->ways = NULL;
}

/* False if a slot is unknown. */
static bool fill(struct trace *trace, const void *const *frames, const stack_slot *slots,
                 size_t count)
{
    bool known = count > 0;
    while (trace->own < MIN(count, OWN_FRAMES) && module_is_own(frames[trace->own]))
        trace->own++;
    trace->count = (uint16_t)MIN(count, (size_t)trace->own + STACK_DEPTH);
    for (size_t i = 0; i < trace->count; i++) {
        size_t offset = ((uintptr_t)slots[i] - (uintptr_t)trace->base) / sizeof(*slots[i]);
        known = known && (uintptr_t)slots[i] >= (uintptr_t)trace->base && offset <= UINT32_MAX;
        trace->frames[i] = frames[i];
        trace->offsets[i] = (uint32_t)offset;
    }
    return known;
}

static const struct trace *keep(struct traces *traces, const struct trace *trace)
{
    uint64_t key = hash_bytes(0, trace, sizeof(*trace)) | 1;
    mutex_lock(&traces->lock);
    struct trace *kept = table_find(&traces->kept, key);
    if (!kept && traces->kept.count < TRACE_LIMIT &&
        (kept = pool_take(&traces->storage, sizeof(*trace)))) {
        memcpy(kept, trace, sizeof(*trace));
        if (!table_put(&traces->kept, key, kept)) {
            pool_give(&traces->storage, kept, sizeof(*trace));
            kept = NULL;
        }
    }
    mutex_unlock(&traces->lock);
    return kept;
}

NOINLINE static const struct trace *unwind(struct traces *traces, stack_slot base,
                                           const void *first, uint64_t way, struct trace *spare)
{
    const void *frames[FINDER_FRAMES + COUNT_OF(spare->frames)];
    stack_slot slots[COUNT_OF(frames)];
    size_t count = stack_walk(frames, slots, COUNT_OF(frames)), skipped = 0;
    while (skipped < MIN(count, FINDER_FRAMES) && frames[skipped] != first)
        skipped++;
    memset(spare, 0, sizeof(*spare));
    spare->base = base;
    bool known = fill(spare, frames + skipped, slots + skipped, count - skipped);
    const struct trace *kept = known && traces->ways ? keep(traces, spare) : NULL;
    if (kept)
        atomic_store_explicit(&traces->ways[way], kept, memory_order_release);
    return kept ? kept : spare;
}

/* The index of the first frame that this stack does not have; the count if it has them all. */
READS_OTHER_FRAMES ALWAYS_INLINE size_t first_difference(const struct trace *trace, stack_slot base)
{
    size_t i = 0, count = trace->count;
#pragma GCC unroll 8
    for (; i < count; i++)
        if (base[trace->offsets[i]] != trace->frames[i])
            break;
    return i;
}

READS_OTHER_FRAMES NOINLINE const struct trace *
trace_here(struct traces *traces, uint32_t hint, const struct trace *likely, struct trace *spare)
{
    stack_slot base = __builtin_frame_address(0);
    if (likely && likely->base == base && first_difference(likely, base) == likely->count)
        return likely;
    uint64_t key = (uintptr_t)base ^ (uint64_t)hint << 48, way = 0;
    for (int tries = 0; traces->ways && tries < TRIES; tries++) {
        key = (key + 1) * HASH_FACTOR;
        way = key >> (64 - WAY_BITS);
        const struct trace *trace = atomic_load_explicit(&traces->ways[way], memory_order_acquire);
        if (!trace)
            break;
        if (trace->base != base)
            continue;
        size_t i = first_difference(trace, base);
        if (i == trace->count)
            return trace;
        key ^= (uintptr_t)base[trace->offsets[i]];
    }
    return unwind(traces, base, __builtin_return_address(0), way, spare);
}
