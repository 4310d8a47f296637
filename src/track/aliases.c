#include "track/aliases.h"

#include "base/capped.h"
#include "track/device_memory.h"
#include "track/gather.h"

enum {
    FORGOTTEN_AT_ONCE = 8
};

struct alias_change {
    struct tracker *tracker;
    const struct use *use; /* or a transfer, as one of kind EVENT_ALIAS_MOVED */
    const struct binding *binding;
    uint64_t begin, end; /* in the memory */
    /* Become dormant once the walk is over. Any beyond these do at a later write. */
    struct resource **forgotten;
    size_t forgotten_count;
};

/* Images made alike in the same place have their subresources in the same places too. Otherwise
 * those places are the driver's secret. */
static bool is_twin(const struct alias_change *change, const struct binding *alias)
{
    const struct resource *a = change->use->resource, *b = alias->resource;
    return a->is_image && b->is_image && range_equal(a->whole, b->whole) &&
           a->origin.format == b->origin.format &&
           change->binding->span.begin == alias->span.begin &&
           change->binding->span.end == alias->span.end;
}

/* Whether the use surely writes memory that the release of the alias covers. */
static bool hits(const struct alias_change *change, const struct binding *alias,
                 struct range released)
{
    const struct use *use = change->use;
    if (use->access != ACCESS_WRITE && use->access != ACCESS_WRITE_SOME)
        return false;
    if (is_twin(change, alias))
        return reach_is_exact(use->reach);
    uint64_t begin = alias->span.begin, end = alias->span.end;
    if (!alias->resource->is_image) {
        end = capped_sum(begin, released.end);
        begin = capped_sum(begin, released.begin);
    }
    if (use->access == ACCESS_WRITE && !use->resource->is_image)
        return !alias->resource->is_image || (change->begin <= begin && end <= change->end);
    return !alias->resource->is_image && begin <= change->begin && change->end <= end;
}

static void write_alias(const struct alias_change *change, const struct binding *alias,
                        struct state *state)
{
    struct ownership *is = &state->is;
    if (!(is->flags & STATE_RELEASED)) {
        *state = state_fresh();
        return;
    }
    if (!state_in_transit(state) || change->use->access == ACCESS_COULD_WRITE)
        return;
    if (hits(change, alias, is->moved)) {
        is->flags &= ~(uint32_t)(STATE_MEDDLED | STATE_OWNERS_DEEDS | STATE_SUSPICION);
        is->flags |= STATE_OVERWRITTEN;
        is->owner = FAMILY_NONE;
        state_set_contents(state, CONTENTS_UNWRITTEN);
    } else {
        is->flags |= STATE_MEDDLED;
    }
    state_note(state, tracker_event(change->tracker, EVENT_ALIAS_WRITTEN, 0));
}

/* Just after a write through an alias. */
static bool is_forgotten(const struct resource *alias)
{
    return !alias->map.root && !alias->map.first.state.is.flags &&
           alias->map.first.state.is.owner == FAMILY_NONE &&
           alias->map.first.state.is.contents == CONTENTS_UNWRITTEN &&
           !alias->map.first.state.history[0].kind;
}

/* False if memory ran out. */
static bool change_range(const struct alias_change *change, const struct binding *binding,
                         struct range range)
{
    struct tracker *tracker = change->tracker;
    bool transferred = change->use->kind == EVENT_ALIAS_MOVED;
    if (!resource_gather(tracker, binding->resource, range))
        return false;
    for (size_t i = 0; i < tracker->gathered.count; i++) {
        struct segment *segment = tracker->gathered.items[i];
        struct state *state = &segment->state;
        if (transferred && state->is.contents == CONTENTS_INTACT && !state_in_transit(state)) {
            state->is.contents = CONTENTS_ALIASED;
            state_note(state, tracker_event(tracker, EVENT_ALIAS_MOVED, 0));
        } else if (!transferred &&
                   !((state->is.flags & STATE_RELEASED) && is_twin(change, binding) &&
                     !subresources_meet(state->is.moved, change->use->range))) {
            write_alias(change, binding, state);
        }
    }
    resource_tidy(tracker, binding->resource, true);
    return true;
}

/* Nearly always a write covers an alias that is in one piece, with no transfer under way. */
static bool forget_whole(const struct alias_change *change, const struct binding *binding)
{
    struct resource *alias = binding->resource;
    struct state *state = &alias->map.first.state;
    if (change->use->kind == EVENT_ALIAS_MOVED || alias->map.root ||
        (state->is.flags & STATE_RELEASED) ||
        (!alias->is_image &&
         (change->begin > binding->span.begin || change->end < binding->span.end)))
        return false;
    *state = state_fresh();
    resource_changed(alias, ALL_POSITIONS);
    alias->written_aside = true;
    return true;
}

/* True if nothing is left to forget. */
NOINLINE static bool change_part(const struct alias_change *change, const struct binding *binding)
{
    struct resource *alias = binding->resource;
    struct range range = alias->whole;
    if (!alias->is_image) {
        range.begin = MAX(change->begin, binding->span.begin) - binding->span.begin;
        range.end = MIN(change->end, binding->span.end) - binding->span.begin;
    }
    bool transferred = change->use->kind == EVENT_ALIAS_MOVED;
    if ((transferred && alias->concurrent) || !change_range(change, binding, range) || transferred)
        return false;
    alias->written_aside = true;
    return is_forgotten(alias);
}

static bool change_alias(struct interval *span, void *data)
{
    struct alias_change *change = data;
    const struct binding *binding = CONTAINER_OF(span, struct binding, in_awake);
    if (binding->resource != change->use->resource &&
        (forget_whole(change, binding) || change_part(change, binding)) &&
        change->forgotten_count < FORGOTTEN_AT_ONCE)
        change->forgotten[change->forgotten_count++] = binding->resource;
    return true;
}

void aliases_written(struct tracker *tracker, const struct use *use)
{
    for (const struct binding *at = use->resource->bindings; at; at = at->next) {
        struct resource *forgotten[FORGOTTEN_AT_ONCE];
        struct alias_change change = {tracker, use, at, at->span.begin, at->span.end, forgotten, 0};
        if (!use->resource->is_image) {
            change.begin = capped_sum(at->span.begin, use->range.begin);
            change.end = capped_sum(at->span.begin, use->range.end);
        }
        if (at->memory && change.begin < change.end)
            intervals_visit(&at->memory->awake, change.begin, change.end, change_alias, &change);
        for (size_t i = 0; i < change.forgotten_count; i++)
            memory_set_dormant(forgotten[i], true);
    }
}

void aliases_transferred(struct tracker *tracker, struct resource *resource, struct range range)
{
    aliases_written(tracker,
                    &(struct use){.resource = resource, .range = range, .kind = EVENT_ALIAS_MOVED});
}
