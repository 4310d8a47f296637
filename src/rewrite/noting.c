#include "rewrite/noting.h"

#include "rewrite/positions.h"

/* Whether only flags can have been noted by then. Vertices and instances are noted at the start. */
static bool ends_early(const struct noting *n, const struct edit *edit)
{
    size_t count = n->probes->hashed.count;
    return edit->early && (!count || n->probes->hashed.items[count - 1].kind < PROBE_VERTEX);
}

/* How many places a probe needs to wait for the end. Zero if it cannot. */
static uint32_t places_for(const struct edit *edit)
{
    return edit->regular ? 1 : edit->times % ANY_NUMBER;
}

/* Probes wait for the end, unless the invocation has more ways to end than they need places. */
static void plan_waiting(struct noting *n, const struct survey *survey)
{
    uint32_t wanted = (uint32_t)n->probes->hashed.count, ends = 0;
    bool loops = false, looped_end = false, all_can = true;
    for (size_t i = 0; i < survey->edits.count; i++) {
        const struct edit *edit = &survey->edits.items[i];
        bool looped = edit->times == ANY_NUMBER;
        if (edit->kind == EDIT_END && !ends_early(n, edit)) {
            ends += looped ? 1 : edit->times;
            looped_end |= looped && n->request->few_turns;
        } else if (edit->follows) {
            wanted--;
        } else if (edit->kind == EDIT_PROBE && edit->probe.kind != PROBE_FLAG) {
            wanted += places_for(edit) - 1;
            all_can &= places_for(edit) > 0;
            loops |= looped;
        }
    }
    /* Where turns are few, an end within a loop must not search. */
    n->may_wait = !looped_end && (loops || wanted >= ends);
    if (!n->probes->hashed.count || (n->may_wait && all_can && wanted <= WAITING_LIMIT))
        return;
    n->header = new_variable(n->a, SpvStorageClassPrivate, n->a->uvec4);
    if (n->may_wait && loops && n->request->few_turns)
        n->reserve = waiting_hold(&n->waiting);
}

void noting_init(struct noting *n, const struct survey *survey)
{
    struct assembler *a = n->a;
    n->begin = new_id(a);
    table_code_init(&n->table, a, n->request->wide);
    if (n->probes->spills)
        n->spill = new_variable(a, SpvStorageClassPrivate, a->uvec2);
    for (uint32_t i = 0; i < probes_flag_words(n->probes); i++) {
        uint32_t flags = new_variable(a, SpvStorageClassPrivate, a->uint);
        put_words(a, &n->flags, &flags, 1);
    }
    n->waiting.a = a;
    plan_waiting(n, survey);

    if (n->push_variable)
        decorate_offset(a, operand(source_type(a->source, n->push_variable), 3), n->push_member,
                        n->request->push_offset);
    else
        n->push_variable = new_variable(a, SpvStorageClassPushConstant,
                                        block_of(a, a->uvec4, n->request->push_offset));
}

void noting_finish(struct noting *n)
{
    array_finish(&n->flags.at);
}

/* Probes */

static void call(struct assembler *a, uint32_t *function, const uint32_t *arguments, size_t count)
{
    if (!*function)
        *function = new_id(a);
    uint32_t operands[3] = {*function};
    for (size_t i = 0; i < count; i++)
        operands[1 + i] = arguments[i];
    put_value(a, &a->code, SpvOpFunctionCall, a->nothing, operands, 1 + count);
}

/* Such as the index into a palette or a table of materials. */
static bool is_likely_known(const struct source *source, const struct edit *edit)
{
    const struct origin *origin = &edit->origin;
    bool individual = !origin->root || source_id(source, origin->root)->individual ||
                      source_id(source, origin->element_id)->individual;
    for (uint32_t i = 0; i < origin->term_count; i++)
        individual |= source_id(source, origin->terms[i].index)->individual;
    return !individual;
}

static void put_sighting(struct noting *n, const struct edit *edit, struct position position)
{
    struct assembler *a = n->a;
    uint32_t own = edit->index * n->request->step, low = position.low;
    uint32_t tag = position.high ? plus(a, position.high, own) : number(a, own);
    uint32_t places = n->may_wait ? places_for(edit) : 0;
    bool few_turns = edit->times == ANY_NUMBER && n->request->few_turns;
    if (!places || n->waiting.count + places > WAITING_LIMIT)
        call(a, few_turns ? &n->attempt : &n->search, WORDS(low, tag));
    else if (edit->regular)
        waiting_put_run(&n->waiting, low, tag, edit->probe.kind == PROBE_ELEMENT_OFFSET);
    else
        waiting_put(&n->waiting, low, tag, places,
                    n->request->few_turns && is_likely_known(a->source, edit));
}

void noting_put_edit(struct noting *n, const struct edit *edit)
{
    struct assembler *a = n->a;
    if (edit->kind == EDIT_PROBE && edit->probe.kind == PROBE_FLAG) {
        uint32_t flag = FIRST_FREE_FLAG + edit->index;
        add_bits(a, n->flags.at.items[flag / 32], number(a, 1u << flag % 32));
    } else if (edit->kind == EDIT_PROBE) {
        if (!edit->follows)
            put_sighting(n, edit, position_put(a, edit));
    } else if (edit->kind == EDIT_PASS) {
        position_pass_handle(a, edit);
    } else if (edit->kind == EDIT_BEGIN) {
        call(a, &n->begin, NULL, 0);
    } else {
        call(a, ends_early(n, edit) ? &n->early_end : &n->end, NULL, 0);
    }
}

uint32_t noting_put_spill(struct noting *n, uint32_t type)
{
    uint32_t address = VALUE(n->a, Load, n->a->uvec2, n->spill);
    return VALUE(n->a, Bitcast, type, address);
}

/* Functions */

static uint32_t put_builtin(struct assembler *a, SpvBuiltIn builtin)
{
    const struct source *source = a->source;
    for (uint32_t i = entry_interface(source->entry); i < source->entry.length; i++) {
        uint32_t id = source->entry.words[i];
        if (source_id(source, id)->builtin != builtin + 1)
            continue;
        uint32_t type = operand(source_type(source, id), 3), value = VALUE(a, Load, type, id);
        return type == a->uint ? value : UINT(a, Bitcast, value);
    }
    uint32_t variable = new_variable(a, SpvStorageClassInput, a->uint);
    put_line(a, &a->decorations, SpvOpDecorate, WORDS(variable, SpvDecorationBuiltIn, builtin));
    return UINT(a, Load, variable);
}

static uint32_t put_push(struct noting *n)
{
    struct assembler *a = n->a;
    uint32_t pushed = new_type(a, SpvOpTypePointer, WORDS(SpvStorageClassPushConstant, a->uvec4));
    uint32_t member = VALUE(a, AccessChain, pushed, n->push_variable, number(a, n->push_member));
    return VALUE(a, Load, a->uvec4, member);
}

/* The header is read at the end, unless probes need it before. */
static struct opened open_table(struct noting *n)
{
    uint32_t header = n->header ? VALUE(n->a, Load, n->a->uvec4, n->header)
                                : table_code_header(&n->table, put_push(n), n->request->first);
    return table_code_open(&n->table, header);
}

static void put_begin(struct noting *n)
{
    struct assembler *a = n->a;
    begin_function(a, n->begin, NULL, 0);
    for (uint32_t i = 0; i < n->flags.at.count; i++)
        DO(a, Store, n->flags.at.items[i], number(a, i ? 0 : 1 << FLAG_RAN));
    uint32_t push = n->header || n->spill ? put_push(n) : 0;
    if (n->header)
        DO(a, Store, n->header, table_code_header(&n->table, push, n->request->first));

    if (n->spill) {
        uint32_t start = UINT(a, CompositeExtract, push, 0);
        uint32_t distance = UINT(a, CompositeExtract, push, 3),
                 low = UINT(a, IAdd, start, distance);
        uint32_t wrapped = BOOL(a, ULessThan, low, start);
        uint32_t carry = UINT(a, Select, wrapped, number(a, 1), number(a, 0));
        uint32_t above = UINT(a, CompositeExtract, push, 1), high = UINT(a, IAdd, above, carry);
        uint32_t spill = VALUE(a, CompositeConstruct, a->uvec2, low, high);
        DO(a, Store, n->spill, spill);
    }
    waiting_put_clearing(&n->waiting);
    for (uint32_t i = 0; i < n->probes->hashed.count; i++) {
        enum probe_kind kind = n->probes->hashed.items[i].kind;
        if (kind != PROBE_VERTEX && kind != PROBE_INSTANCE)
            continue;
        uint32_t index =
            put_builtin(a, kind == PROBE_VERTEX ? SpvBuiltInVertexIndex : SpvBuiltInInstanceIndex);
        put_sighting(n, &(struct edit){.index = i, .times = 1}, (struct position){.low = index});
    }
    end_function(a);
}

static void put_end(struct noting *n, uint32_t function, bool early)
{
    struct assembler *a = n->a;
    begin_function(a, function, NULL, 0);
    struct opened opened = open_table(n);
    if (n->waiting.count && !early)
        table_code_overflow(a, n->flags.at.items[0],
                            waiting_put_noting(&n->waiting, &n->table, opened));
    for (uint32_t i = 0; i < n->flags.at.count; i++)
        table_code_flag(&n->table, opened, i * n->request->step,
                        UINT(a, Load, n->flags.at.items[i]));
    end_function(a);
}

/* A function of a sighting's first two words. */
static void put_noting_at_once(struct noting *n, uint32_t function)
{
    struct assembler *a = n->a;
    uint32_t words[2];
    begin_function(a, function, words, COUNT_OF(words));
    struct opened opened = open_table(n);
    uint32_t bit = masked(a, words[0], 31);
    struct sighting sighting = {words[0], words[1], UINT(a, ShiftLeftLogical, number(a, 1), bit)};
    table_code_overflow(a, n->flags.at.items[0],
                        function == n->attempt
                            ? table_code_attempt(&n->table, opened, sighting, n->reserve)
                            : table_code_search(&n->table, opened, sighting));
    end_function(a);
}

void noting_put_functions(struct noting *n)
{
    put_begin(n);
    waiting_put_functions(&n->waiting, n->flags.at.items[0]);
    if (n->end)
        put_end(n, n->end, false);
    if (n->early_end)
        put_end(n, n->early_end, true);
    if (n->search)
        put_noting_at_once(n, n->search);
    if (n->attempt)
        put_noting_at_once(n, n->attempt);
}
