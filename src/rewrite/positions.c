#include "rewrite/positions.h"

static uint32_t at_most(struct assembler *a, uint32_t value, uint32_t limit)
{
    uint32_t below = BOOL(a, ULessThan, value, number(a, limit));
    return UINT(a, Select, below, value, number(a, limit));
}

/* An integer of the module's, of any width and sign. */
static uint32_t as_word(struct assembler *a, uint32_t id)
{
    if (source_id(a->source, id)->type == a->uint)
        return id;
    return operand(source_type(a->source, id), 2) == 32 ? UINT(a, Bitcast, id)
                                                        : UINT(a, UConvert, id);
}

/* The private variable that says which descriptor a parameter is. */
static uint32_t shadow_of(struct assembler *a, uint32_t parameter)
{
    struct definition *definition = source_id(a->source, parameter);
    if (!definition->made)
        definition->made = new_variable(a, SpvStorageClassPrivate, a->uint);
    return definition->made;
}

static uint32_t put_handle(struct assembler *a, const struct edit *edit)
{
    const struct origin *origin = &edit->origin;
    uint32_t array = source_line(a->source, origin->root).opcode == SpvOpVariable
                         ? number(a, edit->variable << NOTE_ELEMENT_BITS)
                         : UINT(a, Load, shadow_of(a, origin->root));
    uint32_t element = origin->element_id
                           ? at_most(a, as_word(a, origin->element_id), NOTE_LAST_ELEMENT)
                           : number(a, MIN(origin->element, NOTE_LAST_ELEMENT));
    return UINT(a, BitwiseOr, array, element);
}

static uint32_t put_offset(struct assembler *a, const struct edit *edit)
{
    uint32_t sum = 0;
    for (uint32_t i = 0; i < edit->origin.term_count; i++) {
        struct term term = edit->origin.terms[i];
        uint32_t units = as_word(a, term.index);
        units = times(a, units, term.stride / edit->probe.unit);
        sum = sum ? UINT(a, IAdd, sum, units) : units;
    }
    return sum;
}

struct address {
    uint32_t low, high;
};

static struct address split(struct assembler *a, uint32_t pair)
{
    uint32_t low = UINT(a, CompositeExtract, pair, 0);
    return (struct address){low, UINT(a, CompositeExtract, pair, 1)};
}

/* Adds a signed word times a stride. */
static struct address advance(struct assembler *a, struct address from, uint32_t index,
                              uint32_t stride)
{
    if (!a->word_pair)
        a->word_pair = new_type(a, SpvOpTypeStruct, WORDS(a->uint, a->uint));
    struct address by = split(a, VALUE(a, SMulExtended, a->word_pair, index, number(a, stride)));
    struct address sum = split(a, VALUE(a, IAddCarry, a->word_pair, from.low, by.low));
    uint32_t high = UINT(a, IAdd, from.high, by.high);
    return (struct address){sum.low, UINT(a, IAdd, high, sum.high)};
}

/* The two words that a pointer was cast from, or zero. */
static uint32_t words_of_root(const struct assembler *a, uint32_t root)
{
    uint32_t words = source_id(a->source, root)->cast_from;
    return source_id(a->source, words)->type == a->uvec2 ? words : 0;
}

/* A cast from a pointer takes SwiftShader as long as five loads, so in loops it is avoided. */
static struct address address_of(struct assembler *a, const struct edit *edit)
{
    const struct origin *origin = &edit->origin;
    bool adds = edit->times == ANY_NUMBER && origin->offset <= INT32_MAX;
    for (uint32_t i = 0; i < origin->term_count; i++)
        adds &= operand(source_type(a->source, origin->terms[i].index), 2) == 32 &&
                origin->terms[i].stride <= INT32_MAX;
    uint32_t root = adds ? words_of_root(a, origin->root) : 0;
    struct address address = split(a, root ? root : VALUE(a, Bitcast, a->uvec2, edit->subject));
    for (uint32_t i = 0; root && i < origin->term_count; i++)
        address = advance(a, address, as_word(a, origin->terms[i].index), origin->terms[i].stride);
    return root && origin->offset ? advance(a, address, number(a, 1), (uint32_t)origin->offset)
                                  : address;
}

/* The inverse of probe_address(). */
static struct position put_address(struct assembler *a, const struct edit *edit)
{
    uint32_t bits = (uint32_t)__builtin_ctz(edit->probe.unit);
    struct address address = address_of(a, edit);
    uint32_t low = address.low, high = address.high, top = times(a, high, 1 << 16);
    if (bits) {
        uint32_t lowest = times(a, low, 1u << (32 - bits));
        top = UINT(a, BitwiseOr, masked(a, shifted(a, top, bits), 0xffff0000), lowest);
        high = times(a, high, 1u << (32 - bits));
        low = UINT(a, BitwiseOr, shifted(a, low, bits), high);
    }
    return (struct position){low, top};
}

/* The inverse of position_element(). */
static struct position put_element_and_offset(struct assembler *a, const struct edit *edit)
{
    uint32_t element = at_most(a, as_word(a, edit->origin.element_id), NOTE_LAST_ELEMENT);
    uint32_t offset = at_most(a, put_offset(a, edit), NOTE_LAST_OFFSET);
    uint32_t top = times(a, masked(a, element, ~0xffffu), 1 << (NOTE_OFFSET_BITS - 16));
    uint32_t low = UINT(a, BitwiseOr, top, offset);
    return (struct position){low, times(a, element, 1 << 16)};
}

struct position position_put(struct assembler *a, const struct edit *edit)
{
    switch (edit->probe.kind) {
    case PROBE_ELEMENT:
        return (struct position){.low = as_word(a, edit->origin.element_id)};
    case PROBE_OFFSET:
        return (struct position){.low = put_offset(a, edit)};
    case PROBE_HANDLE:
        return (struct position){.low = put_handle(a, edit)};
    case PROBE_ELEMENT_OFFSET:
        return put_element_and_offset(a, edit);
    default:
        return put_address(a, edit);
    }
}

void position_pass_handle(struct assembler *a, const struct edit *edit)
{
    uint32_t handle = put_handle(a, edit);
    DO(a, Store, shadow_of(a, edit->subject), handle);
}
