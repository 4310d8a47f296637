#include "rewrite/assembler.h"

#include <string.h>

enum {
    PARAMETER_LIMIT = 2
};

void put_words(struct assembler *a, struct words *to, const uint32_t *words, size_t count)
{
    if (!array_reserve(&to->at, to->at.count + count)) {
        source_fail(a->source);
    } else if (count) {
        memcpy(to->at.items + to->at.count, words, count * sizeof(*words));
        to->at.count += count;
    }
}

void put_line(struct assembler *a, struct words *to, SpvOp opcode, const uint32_t *operands,
              size_t count)
{
    put_words(a, to, WORDS((uint32_t)(count + 1) << 16 | opcode));
    put_words(a, to, operands, count);
}

uint32_t put_value(struct assembler *a, struct words *to, SpvOp opcode, uint32_t type,
                   const uint32_t *operands, size_t count)
{
    uint32_t id = new_id(a);
    put_words(a, to, WORDS((uint32_t)(count + 3) << 16 | opcode, type, id));
    put_words(a, to, operands, count);
    return id;
}

uint32_t new_type(struct assembler *a, SpvOp opcode, const uint32_t *operands, size_t count)
{
    uint32_t id = new_id(a);
    put_words(a, &a->declarations, WORDS((uint32_t)(count + 2) << 16 | opcode, id));
    put_words(a, &a->declarations, operands, count);
    return id;
}

static uint32_t find_type(const uint32_t *words, size_t length, SpvOp opcode,
                          const uint32_t *operands, size_t count)
{
    for (size_t at = 0; at < length; at += words[at] >> 16)
        if (words[at] == ((count + 2) << 16 | opcode) &&
            (!count || memcmp(words + at + 2, operands, count * sizeof(*operands)) == 0))
            return words[at + 1];
    return 0;
}

uint32_t unique_type(struct assembler *a, SpvOp opcode, const uint32_t *operands, size_t count)
{
    const struct source *source = a->source;
    uint32_t id = find_type(source->code + source->globals, source->functions - source->globals,
                            opcode, operands, count);
    if (!id && !source->failed)
        id = find_type(a->declarations.at.items, a->declarations.at.count, opcode, operands, count);
    return id ? id : new_type(a, opcode, operands, count);
}

uint32_t number(struct assembler *a, uint32_t value)
{
    uint64_t key = (uint64_t)value + 1;
    uint32_t id = (uint32_t)(uintptr_t)table_find(&a->constants, key);
    if (!id) {
        id = put_value(a, &a->declarations, SpvOpConstant, a->uint, WORDS(value));
        if (!table_put(&a->constants, key, (void *)(uintptr_t)id))
            source_fail(a->source);
    }
    return id;
}

uint32_t new_variable(struct assembler *a, SpvStorageClass storage, uint32_t type)
{
    uint32_t pointer = new_type(a, SpvOpTypePointer, WORDS(storage, type));
    uint32_t id = put_value(a, &a->declarations, SpvOpVariable, pointer, WORDS(storage));
    /* Before SPIR-V 1.4 an interface lists only inputs and outputs. */
    if (storage == SpvStorageClassInput || a->source->code[1] >= 0x10400)
        put_words(a, &a->interface, WORDS(id));
    return id;
}

void decorate_offset(struct assembler *a, uint32_t type, uint32_t member, uint32_t offset)
{
    put_line(a, &a->decorations, SpvOpMemberDecorate,
             WORDS(type, member, SpvDecorationOffset, offset));
}

uint32_t physical_pointer(struct assembler *a, uint32_t type)
{
    return new_type(a, SpvOpTypePointer, WORDS(SpvStorageClassPhysicalStorageBuffer, type));
}

uint32_t block_of(struct assembler *a, uint32_t member, uint32_t offset)
{
    uint32_t block = new_type(a, SpvOpTypeStruct, WORDS(member));
    put_line(a, &a->decorations, SpvOpDecorate, WORDS(block, SpvDecorationBlock));
    decorate_offset(a, block, 0, offset);
    return block;
}

uint32_t masked(struct assembler *a, uint32_t value, uint32_t mask)
{
    return UINT(a, BitwiseAnd, value, number(a, mask));
}

uint32_t times(struct assembler *a, uint32_t value, uint32_t factor)
{
    return factor == 1 ? value : UINT(a, IMul, value, number(a, factor));
}

uint32_t plus(struct assembler *a, uint32_t value, uint32_t more)
{
    return more ? UINT(a, IAdd, value, number(a, more)) : value;
}

uint32_t shifted(struct assembler *a, uint32_t value, uint32_t bits)
{
    return bits ? UINT(a, ShiftRightLogical, value, number(a, bits)) : value;
}

uint32_t is_zero(struct assembler *a, uint32_t value)
{
    return BOOL(a, IEqual, value, number(a, 0));
}

void add_bits(struct assembler *a, uint32_t variable, uint32_t bits)
{
    uint32_t before = UINT(a, Load, variable), after = UINT(a, BitwiseOr, before, bits);
    DO(a, Store, variable, after);
}

void put_label(struct assembler *a, uint32_t label)
{
    DO(a, Label, label);
    a->block = label;
}

static uint32_t begin_selection(struct assembler *a, uint32_t condition, uint32_t control)
{
    uint32_t then = new_id(a), merge = new_id(a);
    DO(a, SelectionMerge, merge, control);
    DO(a, BranchConditional, condition, then, merge);
    put_label(a, then);
    return merge;
}

uint32_t begin_if(struct assembler *a, uint32_t condition)
{
    return begin_selection(a, condition, SpvSelectionControlMaskNone);
}

void store_if(struct assembler *a, uint32_t condition, uint32_t variable, uint32_t value)
{
    uint32_t begun = begin_selection(a, condition, SpvSelectionControlDontFlattenMask);
    DO(a, Store, variable, value);
    end_if(a, begun);
}

void end_if(struct assembler *a, uint32_t begun)
{
    DO(a, Branch, begun);
    put_label(a, begun);
}

void begin_loop(struct assembler *a, struct loop *loop, const uint32_t *first, size_t count)
{
    *loop = (struct loop){.count = count, .head = new_id(a)};
    loop->again = new_id(a);
    loop->done = new_id(a);
    uint32_t entry = a->block, body = new_id(a);
    DO(a, Branch, loop->head);
    put_label(a, loop->head);
    loop->phis = a->code.at.count;
    for (size_t i = 0; i < count; i++)
        loop->values[i] = UINT(a, Phi, first[i], entry, 0, loop->again);
    DO(a, LoopMerge, loop->done, loop->again, SpvLoopControlDontUnrollMask);
    DO(a, Branch, body);
    put_label(a, body);
}

void end_loop(struct assembler *a, const struct loop *loop, uint32_t again, const uint32_t *next,
              size_t count)
{
    enum {
        PHI_WORDS = 7,
        SECOND_VALUE = 5
    };
    for (size_t i = 0; i < MIN(count, loop->count) && !a->source->failed; i++)
        a->code.at.items[loop->phis + i * PHI_WORDS + SECOND_VALUE] = next[i];
    DO(a, BranchConditional, again, loop->again, loop->done);
    put_label(a, loop->again);
    DO(a, Branch, loop->head);
    put_label(a, loop->done);
}

void begin_function(struct assembler *a, uint32_t id, uint32_t *parameters, uint32_t count)
{
    uint32_t signature[1 + PARAMETER_LIMIT] = {a->nothing, a->uint, a->uint};
    uint32_t type = unique_type(a, SpvOpTypeFunction, signature, 1 + count);
    DO(a, Function, a->nothing, id, SpvFunctionControlMaskNone, type);
    for (uint32_t i = 0; i < count; i++)
        parameters[i] = put_value(a, &a->code, SpvOpFunctionParameter, a->uint, NULL, 0);
    put_label(a, new_id(a));
}

void end_function(struct assembler *a)
{
    put_line(a, &a->code, SpvOpReturn, NULL, 0);
    put_line(a, &a->code, SpvOpFunctionEnd, NULL, 0);
}

/* These two are written ahead of all other types, in place of the module's own declarations, since
 * a structure of the module's may be given a member of the second. */
static uint32_t leading_type(struct assembler *a, SpvOp opcode, uint32_t first, uint32_t second)
{
    const struct source *source = a->source;
    uint32_t id = find_type(source->code + source->globals, source->functions - source->globals,
                            opcode, WORDS(first, second));
    return id ? id : new_id(a);
}

void assembler_init(struct assembler *a, struct source *source)
{
    *a = (struct assembler){.source = source, .bound = source->bound};
    a->uint = leading_type(a, SpvOpTypeInt, 32, 0);
    a->uvec4 = leading_type(a, SpvOpTypeVector, a->uint, 4);
    a->uvec2 = unique_type(a, SpvOpTypeVector, WORDS(a->uint, 2));
    a->uvec3 = unique_type(a, SpvOpTypeVector, WORDS(a->uint, 3));
    a->boolean = unique_type(a, SpvOpTypeBool, NULL, 0);
    a->nothing = unique_type(a, SpvOpTypeVoid, NULL, 0);
}

void assembler_finish(struct assembler *a)
{
    array_finish(&a->decorations.at);
    array_finish(&a->declarations.at);
    array_finish(&a->code.at);
    array_finish(&a->interface.at);
    table_finish(&a->constants);
}
