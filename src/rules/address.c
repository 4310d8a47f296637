#include "rules/address.h"

#include "base/capped.h"
#include "rules/check.h"

/* A usage that addressFlags has to declare. */
struct declaration {
    uint64_t usage;
    VkAddressCommandFlagsKHR all_have, unknown;
    faults both, undeclared, untrue;
};

static const struct declaration storage = {
    VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
    VK_ADDRESS_COMMAND_STORAGE_BUFFER_USAGE_BIT_KHR,
    VK_ADDRESS_COMMAND_UNKNOWN_STORAGE_BUFFER_USAGE_BIT_KHR,
    FAULT(STORAGE_FLAGS),
    FAULT(STORAGE),
    FAULT(NOT_STORAGE),
};

static const struct declaration feedback = {
    VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT,
    VK_ADDRESS_COMMAND_TRANSFORM_FEEDBACK_BUFFER_USAGE_BIT_KHR,
    VK_ADDRESS_COMMAND_UNKNOWN_TRANSFORM_FEEDBACK_BUFFER_USAGE_BIT_KHR,
    FAULT(FEEDBACK_FLAGS),
    FAULT(FEEDBACK),
    FAULT(NOT_FEEDBACK),
};

/* What the buffers that overlap a range add up to. */
struct survey {
    const struct site *site;
    const struct barrier *barrier;
    struct address_sink sink;
    struct suspects *suspects;
    uint64_t end;
    /* How far buffers reach from the range's start with no gap; the same for those with memory. */
    uint64_t covered, backed;
    uint32_t holders; /* buffers with memory that hold the whole range */
    faults of_any;
    /* Those that every candidate has: the holders, or failing that the buffers at the start. */
    faults of_holders, of_starters;
};

static faults flag_faults(const struct declaration *d, VkAddressCommandFlagsKHR flags)
{
    return flags & d->all_have && flags & d->unknown ? d->both : 0;
}

static faults usage_faults(const struct declaration *d, VkAddressCommandFlagsKHR flags,
                           const struct buffer *buffer, struct ref *suspect)
{
    bool has = buffer->usage & d->usage, declared = flags & d->all_have;
    if (flags & d->unknown || has == declared)
        return 0;
    *suspect = ref_to(buffer);
    return has ? d->undeclared : d->untrue;
}

/* The faults if `buffer` is the one that the address came from. */
static faults candidate_faults(const struct survey *survey, const struct buffer *buffer)
{
    faults found = family_faults(survey->site, survey->barrier, buffer->resource.concurrent);
    bool is = buffer->flags & VK_BUFFER_CREATE_PROTECTED_BIT;
    bool declared = survey->barrier->address_flags & VK_ADDRESS_COMMAND_PROTECTED_BIT_KHR;
    if (is != declared && !survey->site->rules->protected_no_fault)
        found |= is ? FAULT(PROTECTED) : FAULT(UNPROTECTED);
    return found;
}

/* Its memory has been freed, so another allocation may have its addresses by now. Only a buffer
 * for capture and replay can have an address before it has memory. */
static bool is_stale(const struct buffer *buffer)
{
    return !resource_has_memory(&buffer->resource) &&
           !(buffer->flags & VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT);
}

static bool holds(const struct survey *survey, const struct interval *span)
{
    return span->begin <= survey->barrier->offset && span->end >= survey->end;
}

static bool examine(struct interval *span, void *data)
{
    struct survey *survey = data;
    struct suspects *suspects = survey->suspects;
    const struct buffer *buffer = CONTAINER_OF(span, struct address_entry, span)->buffer;
    bool starts = span->begin <= survey->barrier->offset;
    if (span->begin <= survey->covered)
        survey->covered = MAX(survey->covered, span->end);
    if (is_stale(buffer)) {
        if (starts && !suspects->resource.object)
            suspects->resource = ref_to(buffer);
        return true;
    }
    if (span->begin <= survey->backed)
        survey->backed = MAX(survey->backed, span->end);

    VkAddressCommandFlagsKHR flags = survey->barrier->address_flags;
    survey->of_any |= usage_faults(&storage, flags, buffer, &suspects->storage) |
                      usage_faults(&feedback, flags, buffer, &suspects->feedback);
    if (!starts)
        return true;
    faults found = candidate_faults(survey, buffer);
    survey->of_starters &= found;
    if (!survey->holders)
        suspects->resource = ref_to(buffer);
    if (holds(survey, span)) {
        survey->holders++;
        survey->of_holders &= found;
    }
    return true;
}

static bool hand_over(struct interval *span, void *data)
{
    const struct survey *survey = data;
    struct buffer *buffer = CONTAINER_OF(span, struct address_entry, span)->buffer;
    /* A range that overruns means the buffer where it starts; one that spans several, all. */
    bool overruns = survey->covered < survey->end;
    bool meant =
        survey->holders ? holds(survey, span) : !overruns || span->begin <= survey->barrier->offset;
    if (!meant || is_stale(buffer))
        return true;
    struct barrier part = *survey->barrier;
    uint64_t begin = MAX(part.offset, span->begin);
    part.offset = begin - span->begin;
    part.size = MIN(survey->end, span->end) - begin;
    survey->sink.take(survey->sink.data, &part, &buffer->resource, candidate_faults(survey, buffer),
                      survey->holders != 1);
    return true;
}

static faults placed_faults(struct survey *survey, struct address_book *book)
{
    const struct barrier *b = survey->barrier;
    mutex_lock(&book->lock);
    intervals_visit(&book->buffers, b->offset, survey->end, examine, survey);
    intervals_visit(&book->buffers, b->offset, survey->end, hand_over, survey);
    mutex_unlock(&book->lock);

    faults found = survey->holders ? survey->of_holders : survey->of_starters;
    if (survey->backed == b->offset)
        found = family_faults(survey->site, b, true);
    if (survey->covered < survey->end || b->size > UINT64_MAX - b->offset)
        return found | FAULT(ADDRESS);
    bool says_bound = b->address_flags & VK_ADDRESS_COMMAND_FULLY_BOUND_BIT_KHR;
    return found | survey->of_any |
           FAULT_IF(says_bound && survey->backed < survey->end, NOT_FULLY_BOUND);
}

faults address_faults(const struct site *site, const struct barrier *barrier,
                      struct address_book *book, struct address_sink sink,
                      struct suspects *suspects)
{
    VkAddressCommandFlagsKHR flags = barrier->address_flags;
    faults found =
        structure_faults(site->rules, barrier) | flag_faults(&storage, flags) |
        flag_faults(&feedback, flags) |
        FAULT_IF(flags & ~KNOWN_ADDRESS_FLAGS && !site->rules->open_ended, ADDRESS_FLAGS);
    /* With no buffer, only the rules that hold for either sharing mode can be certain, and those
     * are the ones for a concurrent buffer. */
    if (!barrier->size || !barrier->offset)
        return found | FAULT_IF(barrier->size, NULL_ADDRESS) | family_faults(site, barrier, true);

    struct survey survey = {
        .site = site,
        .barrier = barrier,
        .sink = sink,
        .suspects = suspects,
        .end = capped_sum(barrier->offset, barrier->size),
        .covered = barrier->offset,
        .backed = barrier->offset,
        .of_holders = ~(faults)0,
        .of_starters = ~(faults)0,
    };
    return found | placed_faults(&survey, book);
}
