/* lavapipe and SwiftShader run both sides of every branch, and every loop at least once. So a probe
 * costs what its code would if all of it ran, and takes longer to compile in the same measure. They
 * also go through memory one component at a time, so a 64-bit word costs half of two others. */
#include "rewrite/table_code.h"

enum {
    ATTEMPTS = 24,
    NEIGHBOURS = 4, /* notes that share a cache line */
};

/* The golden ratio, which spreads groups of neighbouring notes evenly. */
static const uint32_t golden = 0x9e3779b1;

enum note_word {
    UPPER,
    LOWER,
    SEEN
};

struct key {
    uint32_t upper, lower, home;
};

void table_code_init(struct table_code *t, struct assembler *a, bool wide)
{
    t->a = a;
    t->header_type = a->uvec4;
    if (wide) {
        t->wide = unique_type(a, SpvOpTypeInt, WORDS(64, 0));
        t->wide_pointer = physical_pointer(a, t->wide);
        t->wide_zero = put_value(a, &a->declarations, SpvOpConstantNull, t->wide, NULL, 0);
        t->header_type = unique_type(a, SpvOpTypeVector, WORDS(t->wide, 2));
    }
    uint32_t note = new_type(a, SpvOpTypeStruct, WORDS(a->uvec3, a->uint));
    decorate_offset(a, note, 0, offsetof(struct note, upper));
    decorate_offset(a, note, 1, offsetof(struct note, flags));
    uint32_t notes = new_type(a, SpvOpTypeRuntimeArray, WORDS(note));
    put_line(a, &a->decorations, SpvOpDecorate,
             WORDS(notes, SpvDecorationArrayStride, sizeof(struct note)));
    t->table_pointer = physical_pointer(a, block_of(a, notes, 0));
    t->header_pointer = physical_pointer(a, block_of(a, t->header_type, 0));
    t->words_pointer = physical_pointer(a, a->uvec3);
    t->word_pointer = physical_pointer(a, a->uint);
}

uint32_t sighting_pack(struct assembler *a, struct sighting sighting)
{
    return VALUE(a, CompositeConstruct, a->uvec3, sighting.low, sighting.tag, sighting.bits);
}

struct sighting sighting_load(struct assembler *a, uint32_t pointer)
{
    struct sighting sighting;
    uint32_t vector = VALUE(a, Load, a->uvec3, pointer);
    sighting.low = UINT(a, CompositeExtract, vector, 0);
    sighting.tag = UINT(a, CompositeExtract, vector, 1);
    sighting.bits = UINT(a, CompositeExtract, vector, 2);
    return sighting;
}

uint32_t table_code_header(struct table_code *t, uint32_t push, uint32_t first)
{
    struct assembler *a = t->a;
    uint32_t address = VALUE(a, VectorShuffle, a->uvec2, push, push, 0, 1);
    uint32_t block = VALUE(a, Bitcast, t->header_pointer, address);
    uint32_t pointer =
        VALUE(a, AccessChain, physical_pointer(a, t->header_type), block, number(a, 0));
    uint32_t header = VALUE(a, Load, t->header_type, pointer, SpvMemoryAccessAlignedMask, 16);
    if (t->wide)
        header = VALUE(a, Bitcast, a->uvec4, header);
    uint32_t base = UINT(a, CompositeExtract, header, 3), own = UINT(a, CompositeExtract, push, 2);
    base = plus(a, UINT(a, IAdd, base, own), first);
    return VALUE(a, CompositeInsert, a->uvec4, base, header, 3);
}

struct opened table_code_open(struct table_code *t, uint32_t header)
{
    struct assembler *a = t->a;
    struct opened opened;
    uint32_t address = VALUE(a, VectorShuffle, a->uvec2, header, header, 0, 1);
    opened.table = VALUE(a, Bitcast, t->table_pointer, address);
    opened.shift = UINT(a, CompositeExtract, header, 2);
    opened.mask = UINT(a, ShiftRightLogical, number(a, UINT32_MAX), opened.shift);
    opened.base = UINT(a, CompositeExtract, header, 3);
    return opened;
}

/* So no index or number can make a shader write outside the table. */
static uint32_t within_table(struct table_code *t, struct opened opened, uint32_t slot)
{
    return UINT(t->a, BitwiseAnd, slot, opened.mask);
}

static uint32_t flags_at(struct table_code *t, struct opened opened, uint32_t slot)
{
    uint32_t zero = number(t->a, 0);
    return VALUE(t->a, AccessChain, t->word_pointer, opened.table, zero, slot, number(t->a, 1));
}

static uint32_t words_at(struct table_code *t, struct opened opened, uint32_t slot)
{
    uint32_t zero = number(t->a, 0);
    return VALUE(t->a, AccessChain, t->words_pointer, opened.table, zero, slot, zero);
}

static uint32_t word_of(struct table_code *t, uint32_t words, enum note_word word)
{
    return VALUE(t->a, AccessChain, t->word_pointer, words, number(t->a, word));
}

/* The Vulkan memory model has a feature of its own for the device's scope. */
static uint32_t scope(struct assembler *a)
{
    return number(a, a->source->vulkan_memory_model ? SpvScopeQueueFamily : SpvScopeDevice);
}

/* A word only ever gains bits, so a stale `there` costs no more than an atomic operation. */
static void set_bits(struct assembler *a, uint32_t pointer, uint32_t there, uint32_t bits)
{
    uint32_t common = UINT(a, BitwiseAnd, there, bits);
    uint32_t begun = begin_if(a, BOOL(a, INotEqual, common, bits));
    uint32_t relaxed = number(a, 0);
    UINT(a, AtomicOr, pointer, scope(a), relaxed, bits);
    end_if(a, begun);
}

void table_code_flag(struct table_code *t, struct opened opened, uint32_t own, uint32_t flags)
{
    struct assembler *a = t->a;
    uint32_t pointer = flags_at(t, opened, within_table(t, opened, plus(a, opened.base, own)));
    set_bits(a, pointer, UINT(a, Load, pointer, SpvMemoryAccessAlignedMask, 4), flags);
}

void table_code_overflow(struct assembler *a, uint32_t flags, uint32_t condition)
{
    uint32_t before = UINT(a, Load, flags);
    store_if(a, condition, flags, UINT(a, BitwiseOr, before, number(a, 1 << FLAG_OVERFLOWED)));
}

/* The inverse of note_number() and note_position(). */
static struct key put_key(struct table_code *t, struct opened opened, struct sighting sighting)
{
    struct assembler *a = t->a;
    struct key key;
    uint32_t whole = UINT(a, IAdd, opened.base, masked(a, sighting.tag, 0xffff));
    uint32_t high = masked(a, sighting.tag, 0xffff0000), page = masked(a, sighting.low, ~31u);
    key.upper = UINT(a, BitwiseOr, high, shifted(a, whole, 4));
    uint32_t rest = masked(a, whole, 15), marked = UINT(a, BitwiseOr, rest, number(a, 16));
    key.lower = UINT(a, BitwiseOr, page, marked);

    /* If this were linear, two probes that meet once would meet all along their arrays. */
    uint32_t owner = UINT(a, IAdd, whole, high), odd = plus(a, times(a, owner, 2), 1);
    uint32_t start = UINT(a, IMul, times(a, owner, golden), odd);
    uint32_t group = masked(a, sighting.low, -32u * NEIGHBOURS);
    uint32_t sum = UINT(a, IAdd, start, times(a, group, golden / (32 * NEIGHBOURS) | 1));
    uint32_t first = UINT(a, ShiftRightLogical, sum, opened.shift);
    key.home = UINT(a, BitwiseXor, first, masked(a, shifted(a, sighting.low, 5), NEIGHBOURS - 1));
    return key;
}

/* A word that is zero if `first` equals `firsts_twin` and `second` equals `seconds_twin`. */
static uint32_t differences(struct assembler *a, uint32_t first, uint32_t firsts_twin,
                            uint32_t second, uint32_t seconds_twin)
{
    uint32_t one = UINT(a, BitwiseXor, first, firsts_twin);
    uint32_t other = UINT(a, BitwiseXor, second, seconds_twin);
    return UINT(a, BitwiseOr, one, other);
}

/* Gives the word `key` if it is empty. Returns what it holds then. */
static uint32_t claim_word(struct assembler *a, uint32_t pointer, uint32_t key)
{
    uint32_t zero = number(a, 0);
    uint32_t before = UINT(a, AtomicCompareExchange, pointer, scope(a), zero, zero, key, zero);
    return UINT(a, Select, is_zero(a, before), key, before);
}

static uint32_t wide_key(struct table_code *t, struct key key)
{
    uint32_t pair = VALUE(t->a, CompositeConstruct, t->a->uvec2, key.upper, key.lower);
    return VALUE(t->a, Bitcast, t->wide, pair);
}

/* Gives the note the key if it has none. Returns a word that is zero if it has that one then. With
 * no wide integers each word is claimed on its own, so no invocation ever waits for another. */
static uint32_t claim_key(struct table_code *t, uint32_t words, struct key key)
{
    struct assembler *a = t->a;
    uint32_t zero = number(a, 0);
    if (!t->wide) {
        uint32_t upper = claim_word(a, word_of(t, words, UPPER), key.upper);
        uint32_t offered = UINT(a, Select, BOOL(a, IEqual, upper, key.upper), key.lower, zero);
        uint32_t lower = claim_word(a, word_of(t, words, LOWER), offered);
        return differences(a, upper, key.upper, lower, key.lower);
    }
    uint32_t pointer = VALUE(a, Bitcast, t->wide_pointer, words), both = wide_key(t, key);
    uint32_t before =
        VALUE(a, AtomicCompareExchange, t->wide, pointer, scope(a), zero, zero, both, t->wide_zero);
    uint32_t pair = VALUE(a, Bitcast, a->uvec2, before);
    uint32_t upper = UINT(a, CompositeExtract, pair, UPPER);
    uint32_t lower = UINT(a, CompositeExtract, pair, LOWER);
    uint32_t apart = differences(a, upper, key.upper, lower, key.lower);
    return UINT(a, Select, is_zero(a, lower), zero, apart);
}

static uint32_t load_words(struct table_code *t, uint32_t words)
{
    struct assembler *a = t->a;
    if (!t->wide)
        return VALUE(a, Load, a->uvec3, words, SpvMemoryAccessAlignedMask, 16);
    uint32_t pointer = VALUE(a, Bitcast, t->wide_pointer, words);
    uint32_t both = VALUE(a, Load, t->wide, pointer, SpvMemoryAccessAlignedMask, 16);
    uint32_t seen = UINT(a, Load, word_of(t, words, SEEN), SpvMemoryAccessAlignedMask, 4);
    uint32_t pair = VALUE(a, Bitcast, a->uvec2, both);
    return VALUE(a, CompositeConstruct, a->uvec3, pair, seen);
}

static void store_key(struct table_code *t, uint32_t words, struct key key)
{
    struct assembler *a = t->a;
    if (t->wide) {
        uint32_t pointer = VALUE(a, Bitcast, t->wide_pointer, words);
        DO(a, Store, pointer, wide_key(t, key), SpvMemoryAccessAlignedMask, 16);
    } else {
        DO(a, Store, word_of(t, words, UPPER), key.upper, SpvMemoryAccessAlignedMask, 4);
        DO(a, Store, word_of(t, words, LOWER), key.lower, SpvMemoryAccessAlignedMask, 4);
    }
}

struct reading {
    uint32_t lower, seen;
    uint32_t apart; /* zero if the note has the key */
};

static struct reading read_note(struct table_code *t, uint32_t words, struct key key)
{
    struct assembler *a = t->a;
    struct reading reading;
    uint32_t there = load_words(t, words);
    uint32_t upper = UINT(a, CompositeExtract, there, UPPER);
    reading.lower = UINT(a, CompositeExtract, there, LOWER);
    reading.seen = UINT(a, CompositeExtract, there, SEEN);
    reading.apart = differences(a, upper, key.upper, reading.lower, key.lower);
    return reading;
}

/* Whether the note has the key, which it is given if it has none. Sets *seen to what it had. */
static uint32_t claim(struct table_code *t, uint32_t words, struct key key, uint32_t *seen)
{
    struct assembler *a = t->a;
    struct reading before = read_note(t, words, key);
    *seen = before.seen;

    uint32_t from = a->block, begun = begin_if(a, is_zero(a, before.lower));
    uint32_t after = claim_key(t, words, key), through = a->block;
    end_if(a, begun);
    return is_zero(a, UINT(a, Phi, before.apart, from, after, through));
}

uint32_t table_code_try(struct table_code *t, struct opened opened, struct sighting sighting,
                        uint32_t turn)
{
    struct assembler *a = t->a;
    struct key key = put_key(t, opened, sighting);
    /* Squares part the keys that have met. */
    uint32_t step = times(a, UINT(a, IMul, turn, turn), NEIGHBOURS + 1);
    uint32_t words = words_at(t, opened, within_table(t, opened, UINT(a, IAdd, key.home, step)));
    uint32_t seen, found = claim(t, words, key, &seen);
    uint32_t bits = UINT(a, Select, found, sighting.bits, number(a, 0));
    set_bits(a, word_of(t, words, SEEN), seen, bits);
    return found;
}

uint32_t table_code_has(struct table_code *t, struct opened opened, struct sighting sighting)
{
    struct assembler *a = t->a;
    struct key key = put_key(t, opened, sighting);
    struct reading there = read_note(t, words_at(t, opened, key.home), key);
    uint32_t missing = UINT(a, BitwiseAnd, sighting.bits, UINT(a, Not, there.seen));
    return is_zero(a, UINT(a, BitwiseOr, there.apart, missing));
}

uint32_t table_code_persists(struct table_code *t, uint32_t turns)
{
    return BOOL(t->a, ULessThan, turns, number(t->a, ATTEMPTS));
}

uint32_t table_code_search(struct table_code *t, struct opened opened, struct sighting sighting)
{
    struct assembler *a = t->a;
    struct loop loop;
    begin_loop(a, &loop, WORDS(number(a, 0)));
    uint32_t lost = BOOL(a, LogicalNot, table_code_try(t, opened, sighting, loop.values[0]));
    uint32_t turns = plus(a, loop.values[0], 1);
    end_loop(a, &loop, BOOL(a, LogicalAnd, lost, table_code_persists(t, turns)), WORDS(turns));
    return lost;
}

/* Returns whether `lost` holds and the reserve is taken by something else. */
static uint32_t keep_in_reserve(struct assembler *a, uint32_t reserve, struct sighting sighting,
                                uint32_t lost)
{
    struct sighting held = sighting_load(a, reserve);
    sighting.low = masked(a, sighting.low, ~31u);
    uint32_t same = is_zero(a, differences(a, held.low, sighting.low, held.tag, sighting.tag));
    uint32_t empty = is_zero(a, held.bits);
    uint32_t kept = BOOL(a, LogicalAnd, lost, BOOL(a, LogicalOr, same, empty));
    sighting.bits = UINT(a, BitwiseOr, held.bits, sighting.bits);
    store_if(a, kept, reserve, sighting_pack(a, sighting));
    return BOOL(a, LogicalNotEqual, lost, kept);
}

uint32_t table_code_attempt(struct table_code *t, struct opened opened, struct sighting sighting,
                            uint32_t reserve)
{
    struct assembler *a = t->a;
    struct key key = put_key(t, opened, sighting);
    uint32_t zero = number(a, 0);
    uint32_t seen, found = claim(t, words_at(t, opened, key.home), key, &seen);
    uint32_t left = BOOL(a, LogicalNot, found);
    if (reserve)
        left = keep_in_reserve(a, reserve, sighting, left);
    uint32_t missing = UINT(a, BitwiseAnd, sighting.bits, UINT(a, Not, seen));
    uint32_t bits = UINT(a, Select, found, missing, zero);

    uint32_t from = a->block, begun = begin_if(a, left);
    uint32_t counter = flags_at(t, opened, zero), one = number(a, 1);
    uint32_t count = UINT(a, AtomicIAdd, counter, scope(a), zero, one);
    uint32_t full = BOOL(a, UGreaterThanEqual, count, opened.mask);
    uint32_t index = UINT(a, Select, full, opened.mask, count);
    uint32_t appended = UINT(a, IAdd, UINT(a, IAdd, opened.mask, one), index);
    uint32_t through = a->block;
    store_key(t, words_at(t, opened, appended), key);
    end_if(a, begun);

    uint32_t slot = UINT(a, Phi, key.home, from, appended, through);
    bits = UINT(a, Phi, bits, from, sighting.bits, through);
    set_bits(a, word_of(t, words_at(t, opened, slot), SEEN), zero, bits);
    uint32_t last = plus(a, times(a, opened.mask, 2), 1);
    return BOOL(a, IEqual, slot, last);
}
