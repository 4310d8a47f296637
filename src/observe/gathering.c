#include "observe/gathering.h"

#include <string.h>

#include "rewrite/extents.h"

enum {
    /* How many separate runs of one site are kept as they are, for each command. Later ones that
     * lie in one segment of the tracker's become some part of their hull. That loses no error,
     * since all of a segment gets one verdict, and keeps a scattered access from splitting a map
     * for ever. */
    EXACT_RUNS = 64,
    ALIASES = 8,
};

static const uint64_t address_bits = (UINT64_C(1) << 48) - 1;

/* Items of one shape, the first at `start` in the resource. */
struct items {
    uint64_t start, stride, count;
};

struct gatherer {
    struct gathering *out;
    struct context *context;
    const struct op_observed *op;
    bool incomplete;

    /* The site being followed. */
    struct touched model; /* with the range within which it can touch */
    const struct extent *extents;
    uint32_t extent_count;
    uint32_t runs;
    size_t latest;        /* in `touched`, plus one; zero if it is of another site or target */
    struct range segment; /* within which the latest may grow to a hull */
    /* If the latest is a hull, the items after the last that it could take in; and their size. */
    struct items following;
    uint64_t item_size;
};

static struct touched *add(struct gatherer *g, struct range range, enum certainty certainty)
{
    struct touched *touched = array_push(&g->out->touched);
    g->incomplete |= !touched;
    g->latest = 0;
    if (touched) {
        *touched = g->model;
        touched->range = range;
        touched->certainty = MAX(certainty, g->model.certainty);
    }
    return touched;
}

static bool joins_hull(struct gatherer *g, uint64_t begin, uint64_t end)
{
    if (!g->latest || begin < g->segment.begin || end > g->segment.end)
        return false;
    struct touched *hull = &g->out->touched.items[g->latest - 1];
    hull->range.begin = MIN(hull->range.begin, begin);
    hull->range.end = MAX(hull->range.end, end);
    hull->certainty = MAX(hull->certainty, TOUCHED_SOME);
    return true;
}

static void add_run(struct gatherer *g, uint64_t begin, uint64_t end)
{
    struct touched *latest = g->latest ? &g->out->touched.items[g->latest - 1] : NULL;
    if (latest && latest->certainty == g->model.certainty && begin >= latest->range.begin &&
        begin <= latest->range.end) {
        latest->range.end = MAX(latest->range.end, end);
        if (end > g->segment.end)
            g->segment = (struct range){0};
        return;
    }
    if (joins_hull(g, begin, end) ||
        !add(g, (struct range){.begin = begin, .end = end}, TOUCHED_ALL))
        return;
    g->latest = g->out->touched.count;
    g->segment = (struct range){0};
    if (++g->runs <= EXACT_RUNS)
        return;
    const struct segment *segment = range_map_find(&g->model.resource->map, begin);
    if (end <= segment->end)
        g->segment = (struct range){.begin = segment->begin, .end = segment->end};
}

/* How far the last extent ends after an item's start. */
static uint64_t item_end(const struct gatherer *g)
{
    const struct extent *last = &g->extents[MAX(g->extent_count, 1) - 1];
    return g->extent_count ? (uint64_t)last->offset + last->size : 1;
}

/* How many items of this size fit before the limit. */
static uint64_t fitting(struct items items, uint64_t size, uint64_t limit)
{
    if (items.start >= limit || size > limit - items.start)
        return 0;
    return items.stride ? MIN(items.count, (limit - items.start - size) / items.stride + 1)
                        : items.count;
}

/* Returns how many of the items lie within the model's range. */
static uint64_t add_items(struct gatherer *g, struct items items)
{
    uint64_t limit = g->model.range.end, size = item_end(g);
    uint64_t count = items.start < g->model.range.begin ? 0 : fitting(items, size, limit);
    g->following.count = 0;
    if (!count)
        return 0;
    uint64_t end = items.start + (count - 1) * items.stride + size;
    if (!g->extent_count) {
        add(g, (struct range){.begin = items.start, .end = limit}, TOUCHED_SOME);
    } else if (g->extent_count == 1 && g->extents[0].size >= items.stride) {
        add_run(g, items.start + g->extents[0].offset, end);
    } else {
        for (uint64_t i = 0, at = items.start; i < count; i++, at += items.stride) {
            if (count - i > 1 && joins_hull(g, at + g->extents[0].offset, end))
                break;
            for (uint32_t j = 0; j < g->extent_count; j++)
                add_run(g, at + g->extents[j].offset,
                        at + g->extents[j].offset + g->extents[j].size);
        }
    }
    if (g->latest && count == items.count &&
        g->out->touched.items[g->latest - 1].certainty > g->model.certainty) {
        g->following = (struct items){items.start + count * items.stride, items.stride, UINT32_MAX};
        g->following.count = fitting(g->following, size, MIN(limit, g->segment.end));
        g->item_size = size;
    }
    return count;
}

/* Takes the probe's positions from `next` on into the latest hull, as far as it can grow. */
static void add_following(struct gatherer *g, struct probe_notes *notes, uint64_t next)
{
    if (!g->latest || !g->following.count || g->model.resource->traits & TRAIT_ALIASED)
        return;
    uint64_t end = probe_notes_skip(notes, next + g->following.count);
    if (end > next)
        joins_hull(g, g->following.start,
                   g->following.start + (end - 1 - next) * g->following.stride + g->item_size);
}

static void aim(struct gatherer *g, struct resource *resource, struct range range)
{
    g->model.resource = resource;
    g->model.range = range;
    g->latest = 0;
}

/* Descriptors */

/* Aims at what an element holds, and returns its descriptor; or NULL if that is nothing. */
static const struct descriptor *aim_at_element(struct gatherer *g, uint32_t variable,
                                               uint64_t element)
{
    const struct observed_shader *shader = g->model.shader;
    if (variable >= shader->probes.variables.count)
        return NULL;
    const struct variable *named = &shader->probes.variables.items[variable];
    const struct variable_slots *slots = &shader->slots[variable];
    if (g->model.writes)
        g->out->unseen |= slots->unseen;
    if (g->model.reads && slots->hidden)
        g->out->unseen |= UNSEEN_READS_ANY;
    const struct logged_set *logged = element < slots->count ? logged_set(g->op, named->set) : NULL;
    if (!logged || logged->layout_hash != slots->layout_hash)
        return NULL;
    const struct descriptor_set *set = ref_get(logged->set);
    uint64_t slot = slots->first + element;
    if (slot >= (set ? set->slot_count : logged->pushed_count))
        return NULL;
    const struct descriptor *descriptor =
        (set ? set->slots : (const struct descriptor *)(logged + 1)) + slot;
    struct resource *resource = descriptor_resource(descriptor, named->kind);
    struct range range = descriptor->range;
    if (!resource)
        return NULL;
    if (slots->first_dynamic != NOT_DYNAMIC) {
        uint64_t index = slots->first_dynamic + element;
        if (index >= logged->offset_count || resource->is_image ||
            !buffer_range((const struct buffer *)resource,
                          range.begin + ((const uint32_t *)(logged + 1))[index],
                          range.end - range.begin, &range))
            return NULL;
    }
    if (g->model.resource != resource || g->model.element != element || g->model.variable != named)
        aim(g, resource, range);
    g->model.variable = named;
    g->model.element = (uint32_t)element;
    return descriptor;
}

/* `offsets` are in the probe's units, and empty if it has none. */
static void add_element(struct gatherer *g, const struct probe *probe, uint32_t variable,
                        uint64_t element, struct position_run offsets)
{
    const struct descriptor *descriptor = aim_at_element(g, variable, element);
    if (!descriptor)
        return;
    enum descriptor_kind kind = g->model.variable->kind;
    struct extent texel = {0, descriptor->texel_size};
    uint64_t unit = probe->unit;
    if (kind != DESCRIPTOR_UNIFORM_BUFFER && kind != DESCRIPTOR_STORAGE_BUFFER) {
        if (!offsets.count || !texel.size) {
            add(g, g->model.range, TOUCHED_SOME);
            return;
        }
        g->extents = &texel;
        g->extent_count = 1;
        unit = texel.size;
    }

    /* Both factors are below 2^32, and a buffer is far smaller than what is left. */
    uint64_t start =
        g->model.range.begin + g->model.site->offset + MIN(offsets.first * unit, INT64_MAX);
    struct items items = {start, unit, MAX(offsets.count, 1)};
    bool clamped =
        probe->kind == PROBE_ELEMENT_OFFSET && offsets.first + offsets.count > NOTE_LAST_OFFSET;
    bool within = add_items(g, items) == items.count;
    g->incomplete |= clamped && within;
    /* Robust access may turn such a store to any part of the range. */
    if (!within && g->model.writes) {
        struct touched *anywhere = add(g, g->model.range, TOUCHED_MAYBE);
        if (anywhere)
            anywhere->reads = false;
    }
}

/* An element that shares its position with something else, and so may have been clamped. */
static void add_packed(struct gatherer *g, const struct probe *probe, uint32_t variable,
                       uint64_t element, struct position_run offsets)
{
    const struct observed_shader *shader = g->model.shader;
    g->incomplete |= element == NOTE_LAST_ELEMENT && variable < shader->probes.variables.count &&
                     shader->slots[variable].count > NOTE_LAST_ELEMENT + 1;
    add_element(g, probe, variable, element, offsets);
}

/* Addresses */

/* A note has 48 bits of an address, whose others may all be set. */
static size_t find_buffers(struct gatherer *g, uint64_t *address, struct buffer *found[ALIASES])
{
    size_t count = address_find(&g->context->addresses, *address, found, ALIASES);
    if (count)
        return count;
    *address |= ~address_bits;
    return address_find(&g->context->addresses, *address, found, ALIASES);
}

/* Returns how many of the items it has dealt with. */
static uint64_t add_to_buffer(struct gatherer *g, struct items items)
{
    const struct buffer *last = (const struct buffer *)g->model.resource;
    uint64_t address = items.start;
    if (last && !(last->resource.traits & TRAIT_ALIASED)) {
        items.start = (address - buffer_address(last)) & address_bits;
        uint64_t count = add_items(g, items);
        if (count)
            return count;
    }

    struct buffer *found[ALIASES];
    size_t count = find_buffers(g, &address, found);
    uint64_t done = items.count;
    g->model.certainty = count > 1 ? TOUCHED_MAYBE : TOUCHED_ALL;
    for (size_t i = 0; i < count; i++) {
        if (g->model.resource != &found[i]->resource)
            aim(g, &found[i]->resource, found[i]->resource.whole);
        items.start = address - buffer_address(found[i]);
        uint64_t within = add_items(g, items);
        done = MIN(done, within);
    }
    if (g->model.writes && (!count || !done || count == ALIASES))
        g->out->unseen |= UNSEEN_ADDRESSED;
    return count && done ? done : 1;
}

static void add_addresses(struct gatherer *g, const struct probe *probe,
                          struct position_run positions)
{
    const struct site *site = g->model.site;
    uint64_t pushed = 0;
    if (site->pushed)
        memcpy(&pushed, logged_pushes(g->op) + site->pushed - 1, sizeof(pushed));
    while (positions.count) {
        uint64_t address = site->pushed ? pushed + (int64_t)(int32_t)positions.first * probe->unit
                                        : probe_address(probe, positions.first);
        uint64_t done =
            add_to_buffer(g, (struct items){address + site->offset, probe->unit, positions.count});
        positions.first += done;
        positions.count -= done;
    }
}

/* Probes */

static void add_positions(struct gatherer *g, const struct probe *probe,
                          struct position_run positions)
{
    const struct site *site = g->model.site;
    const struct position_run none = {0};
    /* An index that counts up from below zero carries into the next word. */
    if (probe->kind != PROBE_ADDRESS && probe->kind != PROBE_ELEMENT_OFFSET)
        positions.first = (uint32_t)positions.first;
    uint64_t at = positions.first, end = at + positions.count;
    switch (site->pushed ? PROBE_ADDRESS : probe->kind) {
    case PROBE_ADDRESS:
        add_addresses(g, probe, positions);
        break;
    case PROBE_OFFSET:
        add_element(g, probe, site->variable, site->element, positions);
        break;
    case PROBE_ELEMENT:
        for (; at < end; at++)
            add_element(g, probe, site->variable, at, none);
        break;
    case PROBE_HANDLE:
        for (; at < end; at++)
            add_packed(g, probe, (uint32_t)(at >> NOTE_ELEMENT_BITS), at & NOTE_LAST_ELEMENT, none);
        break;
    default:
        for (uint64_t stop; at < end; at = stop) {
            stop = MIN(end, (at | NOTE_LAST_OFFSET) + 1);
            add_packed(g, probe, site->variable, position_element(at),
                       (struct position_run){at & NOTE_LAST_OFFSET, stop - at});
        }
    }
}

static void follow(struct gatherer *g, const struct observed_shader *shader,
                   const struct site *site)
{
    g->model = (struct touched){
        .shader = shader, .site = site, .reads = site->reads, .writes = site->writes};
    g->extents = site->extent_count ? shader->probes.extents.items + site->first_extent : NULL;
    g->extent_count = site->extent_count;
    g->runs = 0;
    g->latest = 0;
}

/* A shader that fills an array member by member writes all of it, which no site does alone. Sets
 * `joint` to the bytes of all the probe's stores, and returns the lowest; or NULL if they differ in
 * more than their place. */
static const struct site *join_stores(const struct probes *probes, const struct probe *probe,
                                      struct extents *joint)
{
    const struct site *sites = probes->sites.items + probe->first_site, *first = NULL;
    for (const struct site *site = sites; site < sites + probe->site_count; site++) {
        if (!site->writes)
            continue;
        if (site->reads || !site->extent_count ||
            (first && (site->updates != first->updates || site->offset < first->offset)))
            return NULL;
        first = first ? first : site;
        for (uint32_t i = 0; i < site->extent_count; i++) {
            struct extent extent = probes->extents.items[site->first_extent + i];
            extents_add(joint, (uint64_t)(site->offset - first->offset) + extent.offset,
                        extent.size);
        }
    }
    return joint->unknown ? NULL : first;
}

static void add_probe(struct gatherer *g, const struct observed_shader *shader,
                      const struct probe *probe, struct probe_notes notes)
{
    struct extents joint;
    joint.count = 0;
    joint.unknown = false;
    bool many = notes.end - notes.next > 1 && probe->site_count > 1;
    const struct site *stores = many ? join_stores(&shader->probes, probe, &joint) : NULL;
    for (uint32_t i = 0; i < probe->site_count; i++) {
        const struct site *site = &shader->probes.sites.items[probe->first_site + i];
        if (stores && site->writes && site != stores)
            continue;
        follow(g, shader, site);
        if (site == stores) {
            g->extents = joint.at;
            g->extent_count = joint.count;
        }
        struct position_run positions;
        for (struct probe_notes left = notes; probe_notes_next(&left, &positions);) {
            g->following.count = 0;
            add_positions(g, probe, positions);
            if (probe->kind == PROBE_ADDRESS || probe->kind == PROBE_OFFSET)
                add_following(g, &left, positions.first + positions.count);
        }
    }
}

static void add_streams(struct gatherer *g, const struct observed_shader *shader, bool instances,
                        struct probe_notes notes)
{
    for (uint32_t i = 0; i < g->op->stream_count; i++) {
        const struct logged_stream *logged = &logged_streams(g->op)[i];
        const struct vertex_stream *stream = &logged->stream;
        struct resource *buffer = ref_get(logged->span.buffer);
        if (!logged->noted || stream->rate.per_instance != instances || !buffer)
            continue;
        struct extent attributes = {0, (uint32_t)(stream->end - stream->begin)};
        uint64_t begin = logged->span.begin, stride = stream->rate.stride;
        g->model = (struct touched){.shader = shader, .element = stream->binding, .reads = true};
        g->model.certainty = !stream->certain ? TOUCHED_MAYBE
                             : stream->solid  ? TOUCHED_ALL
                                              : TOUCHED_SOME;
        aim(g, buffer, (struct range){.begin = begin, .end = begin + logged->span.size});
        g->extents = &attributes;
        g->extent_count = 1;
        g->runs = 0;
        struct position_run run;
        for (struct probe_notes left = notes; probe_notes_next(&left, &run);) {
            add_items(g, (struct items){begin + stream->begin + MIN(run.first * stride, INT64_MAX),
                                        stride, run.count});
            add_following(g, &left, run.first + run.count);
        }
        g->extents = NULL;
    }
}

static void note_appetite(struct observed_shader *shader, uint64_t notes, bool overflowed)
{
    enum {
        MEMORY = 4096, /* commands */
        GROWTH = 4,
        PLENTY = 1 << 24
    };
    if (shader->commands == MEMORY) {
        shader->notes /= 2;
        shader->commands /= 2;
    }
    notes = MIN(overflowed ? notes * GROWTH : notes, PLENTY);
    shader->notes += notes;
    shader->usual = (uint32_t)(shader->notes / ++shader->commands + 1);
    shader->peak = (uint32_t)MAX(shader->peak, notes);
    shader->measured = true;
}

static void add_shader(struct gatherer *g, const struct reading *reading,
                       struct observed_shader *shader, uint32_t base)
{
    const struct probes *probes = &shader->probes;
    const uint32_t *flags = reading->flags.items + base + shader->first;
    if (!(flags[0] >> FLAG_RAN & 1))
        return;
    g->out->ran = true;
    bool overflowed = flags[0] >> FLAG_OVERFLOWED & 1;
    g->incomplete |= overflowed;

    for (size_t i = 0; i < probes->flags.count; i++) {
        const struct probe *probe = &probes->flags.items[i];
        size_t flag = FIRST_FREE_FLAG + i;
        for (uint32_t j = 0;
             flags[flag / 32 * shader->step] >> flag % 32 & 1 && j < probe->site_count; j++) {
            const struct site *site = &probes->sites.items[probe->first_site + j];
            follow(g, shader, site);
            if (site->pushed)
                add_addresses(g, probe, (struct position_run){.count = 1});
            else
                add_element(g, probe, site->variable, site->element, (struct position_run){0});
        }
    }
    uint64_t total = 0;
    for (uint32_t i = 0; i < probes->hashed.count; i++) {
        const struct probe *probe = &probes->hashed.items[i];
        struct probe_notes notes =
            reading_find(reading, base + shader->first + probe->leader * shader->step);
        total += probe->leader == i ? (uint64_t)(notes.end - notes.next) : 0;
        if (g->incomplete || notes.next == notes.end)
            continue;
        if (probe->kind == PROBE_VERTEX || probe->kind == PROBE_INSTANCE)
            add_streams(g, shader, probe->kind == PROBE_INSTANCE, notes);
        else
            add_probe(g, shader, probe, notes);
    }
    if (probes->hashed.count)
        note_appetite(shader, total, overflowed);
}

bool gather_command(struct gathering *gathering, struct context *context,
                    const struct reading *reading, const struct op_observed *op, uint32_t base)
{
    gathering->touched.count = gathering->unseen = 0;
    gathering->ran = false;
    if ((uint64_t)base + op->numbers > reading->flags.count)
        return false;
    struct gatherer g = {gathering, context, .op = op};
    for (uint32_t i = 0; i < op->program_count; i++) {
        const struct observed_program *program = ref_get(logged_programs(op)[i]);
        g.incomplete |= !program;
        for (size_t j = 0; program && j < program->shading.shaders.count; j++)
            add_shader(&g, reading, program->shading.shaders.items[j], base);
    }
    return !g.incomplete;
}
