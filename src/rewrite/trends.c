#include "rewrite/trends.h"

#include "rewrite/values.h"

enum {
    EFFORT = 256 /* instructions looked at for one access */
};

static bool is_branch(struct line line)
{
    return line.opcode >= SpvOpBranch && line.opcode <= SpvOpSwitch;
}

void cycles_find(struct source *source, struct line function)
{
    for (struct line line = function;
         line.length && line.opcode != SpvOpFunctionEnd && source_step(source);
         line = line_after(source, line)) {
        /* A literal that is taken for a label can only make a cycle too many. */
        for (uint32_t i = 1; is_branch(line) && i < line.length; i++) {
            struct line target = source_line(source, line.words[i]);
            if (target.opcode == SpvOpLabel && target.words < line.words)
                source_id(source, line.words[i])->last_return = line_place(source, line);
        }
    }
}

static bool within(const struct cycle *cycle, uint32_t place)
{
    return place >= cycle->begin && place <= cycle->end;
}

/* Finds the cycle's end. Returns its continue target, and counts the branches to that. */
static uint32_t measure(struct source *source, struct cycle *cycle, uint32_t *branches)
{
    uint32_t again = 0;
    bool returned_to = false;
    for (struct line line = line_at(source, cycle->begin);
         line.length && line_place(source, line) <= cycle->end && source_step(source);
         line = line_after(source, line)) {
        if (line.opcode == SpvOpLabel) {
            uint32_t last_return = source_id(source, operand(line, 1))->last_return;
            cycle->end = MAX(cycle->end, last_return);
            returned_to = last_return;
        } else if (line.opcode == SpvOpLoopMerge) {
            again = cycle->header_end ? again : operand(line, 2);
            returned_to = false;
        } else if (is_branch(line)) {
            cycle->orderly &= !returned_to;
            cycle->header_end = cycle->header_end ? cycle->header_end : line_place(source, line);
            for (uint32_t i = 1; i < line.length; i++)
                *branches += line.words[i] == again;
        }
    }
    return again;
}

static void mark_store(struct source *source, struct cycle *cycle, struct line line,
                       uint32_t pointer, bool plain)
{
    struct definition *local = local_of(source, pointer);
    cycle->writes_buffers |= points_into_buffer(source, pointer);
    if (!local)
        return;
    local->stored_plainly = plain && !within(cycle, local->stored_at);
    local->stored_at = line_place(source, line);
}

static void mark_effects(struct source *source, struct cycle *cycle, struct line line,
                         bool each_turn)
{
    cycle->calls |= line.opcode == SpvOpFunctionCall;
    if (line.opcode == SpvOpStore) {
        mark_store(source, cycle, line, operand(line, 1), each_turn);
    } else if (line.opcode != SpvOpLoad && !line_is_chain(line) && !only_computes(source, line)) {
        for (uint32_t i = 1; i < line.length; i++)
            if (source_storage(source, line.words[i]) != SpvStorageClassMax)
                mark_store(source, cycle, line, line.words[i], false);
    }
}

struct cycle cycle_at(struct source *source, struct line label)
{
    struct cycle cycle = {line_place(source, label),
                          source_id(source, operand(label, 1))->last_return, .orderly = true};
    if (!cycle.end)
        return (struct cycle){0};
    uint32_t branches = 0, again = measure(source, &cycle, &branches);

    /* A block runs once in each turn that is finished, unless it lies in a construct of its own or
     * may come after a `continue`. */
    uint32_t awaited = 0;
    bool each_turn = true;
    for (struct line line = label;
         line.length && line_place(source, line) <= cycle.end && source_step(source);
         line = line_after(source, line)) {
        bool opens = line.opcode == SpvOpSelectionMerge ||
                     (line.opcode == SpvOpLoopMerge && operand(line, 2) != again);
        if (line.opcode == SpvOpLabel) {
            awaited = operand(line, 1) == awaited || operand(line, 1) == again ? 0 : awaited;
            struct definition *block = source_id(source, operand(line, 1));
            each_turn = !awaited && (!block->last_return || block->at == cycle.begin);
            block->each_turn = each_turn;
        } else if (opens && !awaited) {
            awaited = branches > 1 ? again : operand(line, 1);
        } else if (is_branch(line) && !awaited && branches > 1) {
            for (uint32_t i = 1; i < line.length; i++)
                awaited = line.words[i] == again ? again : awaited;
        }
        mark_effects(source, &cycle, line, each_turn);
    }
    return cycle;
}

struct query {
    const struct source *source;
    const struct cycle *cycle;
    unsigned effort;
};

static enum trend trend_of(struct query *query, uint32_t id);

static enum trend steady_if(bool steady)
{
    return steady ? TREND_STEADY : TREND_UNKNOWN;
}

static enum trend sum(enum trend a, enum trend b)
{
    return a == TREND_STEADY ? b : b == TREND_STEADY ? a : TREND_UNKNOWN;
}

static bool are_steady(struct query *query, struct line line, uint32_t end)
{
    for (uint32_t i = 3; i < end; i++)
        if (trend_of(query, operand(line, i)) != TREND_STEADY)
            return false;
    return true;
}

/* What the value adds one to, or zero. */
static uint32_t incremented(const struct source *source, uint32_t id)
{
    struct line line = source_line(source, id);
    uint32_t step;
    for (uint32_t i = 3; line.opcode == SpvOpIAdd && i <= 4; i++)
        if (source_constant(source, operand(line, i), &step) && step == 1)
            return operand(line, 7 - i);
    return 0;
}

static enum trend trend_of_phi(const struct query *query, struct line line)
{
    uint32_t back = within(query->cycle, source_id(query->source, operand(line, 4))->at) ? 3 : 5;
    bool counts = line_place(query->source, line) < query->cycle->header_end && line.length == 7 &&
                  incremented(query->source, operand(line, back)) == operand(line, 2);
    return counts ? TREND_COUNTS : TREND_UNKNOWN;
}

/* Of a variable that the loop stores to. */
static enum trend trend_of_local(struct query *query, struct line load,
                                 const struct definition *local)
{
    const struct source *source = query->source;
    struct line store = line_at(source, local->stored_at);
    uint32_t pointer = operand(load, 3);
    if (!local->stored_plainly || source_id(source, operand(store, 1)) != local)
        return TREND_UNKNOWN;
    struct line before = source_line(source, incremented(source, operand(store, 2)));
    if (before.opcode == SpvOpLoad && operand(before, 3) == pointer &&
        within(query->cycle, line_place(source, before)) && before.words < store.words)
        return TREND_COUNTS;
    enum trend stored =
        store.words < load.words ? trend_of(query, operand(store, 2)) : TREND_UNKNOWN;
    return sum(stored, trend_of(query, pointer));
}

static enum trend trend_of_load(struct query *query, struct line line)
{
    const struct cycle *cycle = query->cycle;
    uint32_t pointer = operand(line, 3), storage = source_storage(query->source, pointer);
    const struct definition *local = local_of(query->source, pointer);
    bool unchanged = storage == SpvStorageClassPushConstant || storage == SpvStorageClassInput ||
                     storage == SpvStorageClassUniformConstant;
    if (points_into_buffer(query->source, pointer)) {
        unchanged = !cycle->calls && !cycle->writes_buffers && !query->source->coherent &&
                    !(operand(line, 4) & ~SpvMemoryAccessAlignedMask);
    } else if (local && (storage == SpvStorageClassFunction || !cycle->calls)) {
        if (within(cycle, local->stored_at))
            return trend_of_local(query, line, local);
        unchanged = true;
    }
    return steady_if(unchanged && trend_of(query, pointer) == TREND_STEADY);
}

static enum trend trend_of(struct query *query, uint32_t id)
{
    struct line line = source_line(query->source, id);
    if (!line.length || !query->effort)
        return TREND_UNKNOWN;
    query->effort--;
    if (!within(query->cycle, line_place(query->source, line)))
        return TREND_STEADY;
    switch (line.opcode) {
    case SpvOpPhi:
        return trend_of_phi(query, line);
    case SpvOpLoad:
        return trend_of_load(query, line);
    case SpvOpCopyObject:
    case SpvOpBitcast:
    case SpvOpUConvert:
    case SpvOpSConvert: {
        enum trend trend = trend_of(query, operand(line, 3));
        bool integer = source_type(query->source, id).opcode == SpvOpTypeInt;
        return integer ? trend : steady_if(trend == TREND_STEADY);
    }
    case SpvOpIAdd:
    case SpvOpISub: {
        enum trend first = trend_of(query, operand(line, 3));
        enum trend second = trend_of(query, operand(line, 4));
        return sum(first, line.opcode == SpvOpIAdd ? second : steady_if(second == TREND_STEADY));
    }
    default: {
        uint32_t end = value_operands_end(line);
        return steady_if(end && are_steady(query, line, end));
    }
    }
}

enum trend origin_trend(const struct source *source, const struct cycle *cycle, uint32_t label,
                        const struct origin *origin, uint32_t unit)
{
    struct query query = {source, cycle, EFFORT};
    enum trend trend = steady_if(cycle->orderly && trend_of(&query, origin->root) == TREND_STEADY);
    if (origin->element_id) {
        enum trend element = trend_of(&query, origin->element_id);
        trend = sum(trend, origin->term_count ? steady_if(element == TREND_STEADY) : element);
    }
    for (uint32_t i = 0; i < origin->term_count; i++) {
        enum trend index = trend_of(&query, origin->terms[i].index);
        trend =
            sum(trend, origin->terms[i].stride == unit ? index : steady_if(index == TREND_STEADY));
    }
    return trend == TREND_COUNTS && !source_id(source, label)->each_turn ? TREND_UNKNOWN : trend;
}
