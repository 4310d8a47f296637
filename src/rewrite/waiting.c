#include "rewrite/waiting.h"

/* A look costs about half of a search's turn, of which there is always one. */
enum {
    WORTH_SIFTING = 3
};

static uint32_t take_place(struct waiting *w)
{
    w->places[w->count] = new_variable(w->a, SpvStorageClassPrivate, w->a->uvec3);
    return w->places[w->count++];
}

/* The earlier ones move up by a place, which costs nothing once the calls are inlined. */
void waiting_put(struct waiting *w, uint32_t low, uint32_t tag, uint32_t places, bool sifted)
{
    struct assembler *a = w->a;
    uint32_t vector = sighting_pack(a, (struct sighting){low, tag, number(a, 1)});
    for (uint32_t i = 1; i <= places; i++) {
        w->sifted |= (uint32_t)sifted << w->count;
        uint32_t place = take_place(w), earlier = i < places ? VALUE(a, Load, a->uvec3, place) : 0;
        DO(a, Store, place, vector);
        vector = earlier;
    }
}

uint32_t waiting_hold(struct waiting *w)
{
    w->held |= 1u << w->count;
    return take_place(w);
}

void waiting_put_run(struct waiting *w, uint32_t low, uint32_t tag, bool tag_may_change)
{
    uint32_t function = w->growers[w->count] = new_id(w->a);
    w->runs |= 1u << w->count;
    w->tags_change |= (uint32_t)tag_may_change << w->count;
    waiting_hold(w);
    VALUE(w->a, FunctionCall, w->a->nothing, function, low, tag);
}

static void put_grower(struct waiting *w, uint32_t place, uint32_t flags)
{
    struct assembler *a = w->a;
    uint32_t given[2];
    begin_function(a, w->growers[place], given, COUNT_OF(given));
    struct sighting run = sighting_load(a, w->places[place]);
    uint32_t count = run.bits, empty = is_zero(a, count);
    run.low = UINT(a, Select, empty, given[0], run.low);
    run.tag = UINT(a, Select, empty, given[1], run.tag);
    run.bits = plus(a, count, 1);
    uint32_t distance = UINT(a, ISub, given[0], run.low), vector = sighting_pack(a, run);
    store_if(a, BOOL(a, IEqual, distance, count), w->places[place], vector);
    uint32_t strays = BOOL(a, UGreaterThan, distance, count);
    if (w->tags_change >> place & 1)
        strays = BOOL(a, LogicalOr, strays, BOOL(a, INotEqual, given[1], run.tag));
    table_code_overflow(a, flags, strays);
    end_function(a);
}

void waiting_put_functions(struct waiting *w, uint32_t flags)
{
    for (uint32_t i = 0; i < w->count; i++)
        if (w->growers[i])
            put_grower(w, i, flags);
}

void waiting_put_clearing(struct waiting *w)
{
    struct assembler *a = w->a;
    uint32_t nothing = put_value(a, &a->declarations, SpvOpConstantNull, a->uvec3, NULL, 0);
    for (uint32_t i = 0; i < w->count; i++)
        DO(a, Store, w->places[i], nothing);
}

/* Returns a bit for each place that has something to note. */
static uint32_t load_places(struct waiting *w, struct sighting sightings[WAITING_LIMIT])
{
    struct assembler *a = w->a;
    uint32_t present = 0;
    for (uint32_t i = 0; i < w->count; i++) {
        sightings[i] = sighting_load(a, w->places[i]);
        uint32_t bit = sightings[i].bits;
        bit = w->held >> i & 1 ? UINT(a, Select, is_zero(a, bit), number(a, 0), number(a, 1u << i))
                               : times(a, bit, 1u << i);
        present = present ? UINT(a, BitwiseOr, present, bit) : bit;
    }
    return present;
}

/* An array would be read lane by lane, or kept in memory. */
static struct sighting choose(struct waiting *w, const struct sighting *sightings, uint32_t bit)
{
    struct assembler *a = w->a;
    struct sighting chosen = {sightings[0].low, sightings[0].tag, number(a, 1)};
    for (uint32_t i = !(w->held & 1); i < w->count; i++) {
        uint32_t is = BOOL(a, IEqual, bit, number(a, 1u << i));
        if (i) {
            chosen.low = UINT(a, Select, is, sightings[i].low, chosen.low);
            chosen.tag = UINT(a, Select, is, sightings[i].tag, chosen.tag);
        }
        if (w->held >> i & 1)
            chosen.bits = UINT(a, Select, is, sightings[i].bits, chosen.bits);
    }
    return chosen;
}

/* Of a run of which `done` positions have been noted, takes those that share the next note. Returns
 * how many are then done, or zero if that is all. Leaves other sightings as they are. */
static uint32_t take_from_run(struct assembler *a, struct sighting *sighting, uint32_t is_run,
                              uint32_t done)
{
    uint32_t low = UINT(a, IAdd, sighting->low, done), zero = number(a, 0);
    uint32_t wrapped = BOOL(a, ULessThan, low, done);
    sighting->tag = UINT(a, Select, wrapped, plus(a, sighting->tag, 1 << 16), sighting->tag);
    sighting->low = low;
    uint32_t left = UINT(a, Select, is_run, UINT(a, ISub, sighting->bits, done), zero);
    uint32_t few = BOOL(a, ULessThan, left, number(a, 32));
    uint32_t beyond = UINT(a, ShiftLeftLogical, number(a, UINT32_MAX), masked(a, left, 31));
    uint32_t bits = UINT(a, Not, UINT(a, Select, few, beyond, zero));
    sighting->bits = UINT(a, Select, is_run, bits, sighting->bits);
    uint32_t room = UINT(a, ISub, number(a, 32), masked(a, low, 31));
    uint32_t more = BOOL(a, UGreaterThan, left, room);
    return UINT(a, Select, more, UINT(a, IAdd, done, room), zero);
}

/* Returns `present` without those of the sifted places that the table has already. No turn waits
 * for the loads of the one before. */
static uint32_t sift(struct waiting *w, struct table_code *table, struct opened opened,
                     const struct sighting *sightings, uint32_t present)
{
    struct assembler *a = w->a;
    uint32_t zero = number(a, 0);
    struct loop loop;
    begin_loop(a, &loop, WORDS(masked(a, present, w->sifted), present));
    uint32_t left = loop.values[0], rest = UINT(a, BitwiseAnd, left, plus(a, left, UINT32_MAX));
    uint32_t bit = UINT(a, BitwiseXor, left, rest);
    struct sighting sighting = choose(w, sightings, bit);
    sighting.bits = UINT(a, ShiftLeftLogical, number(a, 1), masked(a, sighting.low, 31));
    uint32_t known = UINT(a, Select, table_code_has(table, opened, sighting), bit, zero);
    uint32_t kept = UINT(a, BitwiseXor, loop.values[1], known);
    end_loop(a, &loop, BOOL(a, INotEqual, rest, zero), WORDS(rest, kept));
    return kept;
}

/* Each turn tries one slot, for the first place that is left. */
uint32_t waiting_put_noting(struct waiting *w, struct table_code *table, struct opened opened)
{
    struct assembler *a = w->a;
    struct sighting sightings[WAITING_LIMIT] = {{0}};
    uint32_t zero = number(a, 0), present = load_places(w, sightings);
    if (__builtin_popcount(w->sifted) >= WORTH_SIFTING)
        present = sift(w, table, opened, sightings, present);
    uint32_t from = a->block, begun = begin_if(a, BOOL(a, INotEqual, present, zero));
    struct loop loop;
    const uint32_t first[] = {present, zero, zero};
    begin_loop(a, &loop, first, w->runs ? 3 : 2);
    uint32_t left = loop.values[0], turn = loop.values[1], done = loop.values[2];

    uint32_t rest = UINT(a, BitwiseAnd, left, plus(a, left, UINT32_MAX));
    uint32_t bit = UINT(a, BitwiseXor, left, rest), then_done = zero;
    struct sighting sighting = choose(w, sightings, bit);
    if (w->runs) {
        uint32_t is_run = BOOL(a, INotEqual, masked(a, bit, w->runs), zero);
        then_done = take_from_run(a, &sighting, is_run, done);
        rest = UINT(a, Select, is_zero(a, then_done), rest, left);
    }
    sighting.bits = UINT(a, ShiftLeftLogical, sighting.bits, masked(a, sighting.low, 31));
    uint32_t found = table_code_try(table, opened, sighting, turn);

    left = UINT(a, Select, found, rest, left);
    turn = UINT(a, Select, found, zero, plus(a, turn, 1));
    done = w->runs ? UINT(a, Select, found, then_done, done) : zero;
    uint32_t more = BOOL(a, INotEqual, left, zero);
    end_loop(a, &loop, BOOL(a, LogicalAnd, more, table_code_persists(table, turn)),
             WORDS(left, turn, done));
    uint32_t through = a->block;
    end_if(a, begun);
    return BOOL(a, INotEqual, UINT(a, Phi, zero, from, left, through), zero);
}
