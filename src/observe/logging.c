#include "observe/logging.h"

#include <string.h>

#include "record/command_buffer.h"

_Static_assert((int)PUSHED_LIMIT <= (int)PUSH_DATA_SIZE, "a command buffer keeps that many bytes");

static struct command_buffer *checked(VkCommandBuffer handle)
{
    return mem_exhausted() ? NULL : table_find(&command_buffers, POINTER_BITS(handle));
}

static const struct op *op_at(const struct command_buffer *cb, size_t at)
{
    return (const struct op *)(cb->log.items + at);
}

void logging_pass_over(struct observed_commands *commands, VkCommandBuffer handle)
{
    const struct command_buffer *cb = checked(handle);
    commands->logged = cb ? cb->log.count : 0;
}

/* Where the operations of the command being recorded start. */
static size_t command_start(const struct command_buffer *cb, size_t from)
{
    size_t start = MIN(from, cb->log.count);
    for (size_t at = start; at < cb->log.count; at += op_at(cb, at)->size)
        if (op_at(cb, at)->command != cb->command)
            start = at + op_at(cb, at)->size;
    return start;
}

static bool accesses(const struct op *op, struct span span)
{
    const struct op_access *access = (const struct op_access *)op;
    return op->kind == OP_ACCESS && access->serial == span.buffer.serial &&
           access->range.begin == span.begin && access->range.end == span.begin + span.size;
}

static bool is_replaced(const struct logged_stream *streams, size_t count, size_t at)
{
    for (size_t i = 0; i < count; i++)
        if (streams[i].replaces == at)
            return true;
    return false;
}

/* Lists the vertex streams that have an access among the command's operations. Those come after any
 * access to indices or parameters, which may look the same. */
static size_t find_streams(const struct command_buffer *cb, const struct launch *launch,
                           size_t start, struct logged_stream streams[VERTEX_LIMIT])
{
    const struct bindings *bindings = &cb->bindings;
    const struct pipeline *pipeline = ref_get(bindings->points[POINT_GRAPHICS].pipeline);
    if (launch->point != POINT_GRAPHICS ||
        (!pipeline && !(pipeline = ref_get(bindings->shaders[SLOT_VERTEX]))))
        return 0;
    const struct pipeline_state *state = &pipeline->state;
    const struct vertex_streams *all = state->dynamic_input ? &bindings->streams : &state->streams;
    size_t count = 0;
    for (size_t i = MIN(all->at.count, VERTEX_LIMIT); i--;) {
        struct vertex_stream stream = all->at.items[i];
        if (stream.binding >= bindings->vertex.at.count)
            continue;
        const struct bound_buffer *bound = &bindings->vertex.at.items[stream.binding];
        if (state->dynamic_input || state->dynamic_stride)
            stream.rate.stride = (uint32_t)MIN(bound->stride, UINT32_MAX);
        bool noted = stream.rate.per_instance
                         ? launch->all.notes_instances && stream.rate.divisor == 1
                         : launch->all.notes_vertices;
        streams[count] = (struct logged_stream){bound->span, stream, UINT32_MAX, noted};
        for (size_t at = start; at < cb->log.count; at += op_at(cb, at)->size)
            if (accesses(op_at(cb, at), bound->logged) && !is_replaced(streams, count, at - start))
                streams[count].replaces = (uint32_t)(at - start);
        count += streams[count].replaces != UINT32_MAX;
    }
    return count;
}

static struct logged_set describe_set(const struct bind_point *point, uint32_t number)
{
    struct logged_set set = {.number = number};
    if (point->bound >> number & 1) {
        const struct bound_set *bound = &point->sets.items[number];
        set.set = bound->set;
        set.layout_hash = bound->layout_hash;
        set.offset_count = (uint32_t)bound->offsets.count;
    } else if (point->pushed_set == number && point->pushed_hash) {
        set.layout_hash = point->pushed_hash;
        set.pushed_count = (uint32_t)point->pushed.count;
    }
    size_t size = sizeof(set) + set.offset_count * sizeof(uint32_t) +
                  set.pushed_count * sizeof(struct descriptor);
    set.size = (uint32_t)(size + 7) & ~7u;
    return set;
}

/* Returns their size, and writes them unless `to` is NULL. */
static size_t put_sets(const struct bind_point *point, uint64_t sets, unsigned char *to)
{
    size_t size = 0;
    for (; sets; sets &= sets - 1) {
        struct logged_set set = describe_set(point, (uint32_t)__builtin_ctzll(sets));
        if (to) {
            unsigned char *payload =
                (unsigned char *)memcpy(to + size, &set, sizeof(set)) + sizeof(set);
            if (set.offset_count)
                memcpy(payload, point->sets.items[set.number].offsets.items,
                       set.offset_count * sizeof(uint32_t));
            if (set.pushed_count)
                memcpy(payload, point->pushed.items, set.pushed_count * sizeof(struct descriptor));
        }
        size += set.size;
    }
    return size;
}

const struct logged_set *logged_set(const struct op_observed *op, uint32_t number)
{
    const char *at = (const char *)logged_pushes(op) + op->pushed_size;
    for (const struct logged_set *set; at < (const char *)op + op->op.size; at += set->size)
        if ((set = (const struct logged_set *)at)->number == number)
            return set;
    return NULL;
}

static void add_observed(struct command_buffer *cb, const struct observed_commands *commands,
                         const struct launch *launch)
{
    size_t start = command_start(cb, commands->logged), guarded = cb->log.count - start;
    struct logged_stream streams[VERTEX_LIMIT];
    size_t stream_count = find_streams(cb, launch, start, streams);
    const struct bind_point *point = &cb->bindings.points[launch->point];
    size_t programs_size = launch->program_count * sizeof(struct ref);
    size_t streams_size = stream_count * sizeof(*streams);
    size_t pushed_size = (launch->all.pushed_end + 7) & ~7u;
    size_t size = sizeof(struct op_observed) + programs_size + streams_size + pushed_size +
                  put_sets(point, launch->all.sets, NULL);
    struct op *last = record_op(cb, OP_OBSERVED, size);
    if (!last)
        return;

    struct op header = *last;
    struct op_observed *op = (struct op_observed *)((unsigned char *)last - guarded);
    memmove((unsigned char *)op + size, op, guarded);
    *op = (struct op_observed){header,
                               commands->recording,
                               launch->number,
                               launch->all.numbers,
                               (uint32_t)guarded,
                               (uint8_t)launch->kind,
                               (uint8_t)launch->program_count,
                               (uint8_t)stream_count,
                               (uint16_t)pushed_size};
    unsigned char *to =
        (unsigned char *)memcpy(op + 1, launch->programs, programs_size) + programs_size;
    memcpy(to, streams, streams_size);
    memcpy(to + streams_size, commands->pushed, pushed_size);
    put_sets(point, launch->all.sets, to + streams_size + pushed_size);
}

void logging_add(struct observed_commands *commands, VkCommandBuffer handle,
                 const struct launch *launch)
{
    struct command_buffer *cb = checked(handle);
    if (!cb)
        return;
    /* What is bound may have been bound in another command buffer. */
    enum unobserved reason = launch->all.unobserved ? launch->all.reason : UNOBSERVED_NO_CODE;
    if (commands && !launch->all.unobserved && !cb->bindings.inherited) {
        add_observed(cb, commands, launch);
    } else {
        struct op *op = record_op(cb, OP_OBSERVED, sizeof(*op));
        if (op)
            op->detail = (uint8_t)(reason + 1);
    }
    /* The next command needs its own static verdict, even if it is the same. */
    record_break_run(cb);
    if (commands)
        commands->logged = cb->log.count;
}
