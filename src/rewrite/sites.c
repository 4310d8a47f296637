#include "rewrite/sites.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

enum {
    /* How many of a block's latest sites a new one is compared with. */
    SHARING_WINDOW = 256,
    LARGEST_ADDRESS_UNIT = 256,
    /* Variables from here on do not fit beside an element in one word. */
    VARIABLE_LIMIT = 1 << (32 - NOTE_ELEMENT_BITS),
};

struct found {
    struct site site;
    uint32_t edit;  /* of its probe */
    uint64_t place; /* the same for sites whose run-time part is */
    uint64_t index; /* the value that is all of its position, or zero */
    int64_t offset; /* from its place */
    uint32_t type;
};

uint32_t walk_add_name(struct walk *walk, const char *name)
{
    size_t size = strlen(name) + 1, at = walk->probes->names.count;
    if (at > SHADER_SIZE_LIMIT || !array_reserve(&walk->probes->names, at + size))
        return source_fail(walk->source);
    memcpy(walk->probes->names.items + at, name, size);
    walk->probes->names.count += size;
    return (uint32_t)at;
}

static const char *name_of(const struct source *source, uint32_t id)
{
    return line_string(line_at(source, source_id(source, id)->name), 2);
}

uint32_t walk_variable(struct walk *walk, uint32_t id)
{
    struct source *source = walk->source;
    struct definition *definition = source_id(source, id);
    if (definition->made)
        return definition->made - 1;
    uint32_t type = operand(source_type(source, id), 3);
    struct line array = source_line(source, type);
    bool arrayed = array.opcode == SpvOpTypeArray || array.opcode == SpvOpTypeRuntimeArray;
    type = arrayed ? operand(array, 2) : type;
    bool storage = source_storage(source, id) == SpvStorageClassStorageBuffer ||
                   source_id(source, type)->buffer_block;
    bool buffer = points_into_buffer(source, id);

    uint32_t index = (uint32_t)walk->probes->variables.count;
    struct variable *variable =
        index < VARIABLE_LIMIT ? array_push(&walk->probes->variables) : NULL;
    if (!variable)
        return source_fail(source);
    *variable = (struct variable){
        .set = definition->set,
        .binding = definition->binding,
        .name = walk_add_name(walk, name_of(source, *name_of(source, id) || !buffer ? id : type)),
        .kind = !buffer   ? handle_kind(source, id)
                : storage ? DESCRIPTOR_STORAGE_BUFFER
                          : DESCRIPTOR_UNIFORM_BUFFER,
        .arrayed = arrayed,
    };
    definition->made = index + 1;
    return index;
}

static uint32_t file_of(struct walk *walk)
{
    struct line string = source_line(walk->source, walk->file);
    if (string.opcode != SpvOpString)
        return 0;
    struct definition *definition = source_id(walk->source, walk->file);
    if (!definition->made)
        definition->made = walk_add_name(walk, line_string(string, 2)) + 1;
    return definition->made - 1;
}

bool walk_add_edit(struct walk *walk, struct line line, struct edit edit)
{
    struct edit *added = array_push(&walk->survey->edits);
    if (!added)
        return source_fail(walk->source);
    *added = edit;
    added->at = line_place(walk->source, line);
    added->function = walk->function;
    added->times = walk->repeats ? ANY_NUMBER : 1;
    added->early = !walk->hashed;
    if (edit.kind == EDIT_PROBE && edit.probe.kind != PROBE_FLAG) {
        walk->hashed = true;
        added->regular = walk->repeats && walk->cycle && edit.probe.kind != PROBE_HANDLE &&
                         origin_trend(walk->source, walk->cycle, walk->label, &edit.origin,
                                      edit.probe.unit) != TREND_UNKNOWN;
    }
    return true;
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

static struct probe probe_for(const struct source *source, const struct origin *origin,
                              const struct extents *extents)
{
    struct probe probe = {.kind = PROBE_FLAG};
    for (uint32_t i = 0; i < origin->term_count; i++)
        probe.unit = common_divisor(origin->terms[i].stride, probe.unit);
    if (origin->physical && !origin->pushed && extents) {
        probe.kind = PROBE_ADDRESS;
        probe.unit = MIN(probe.unit ? probe.unit & -probe.unit : 16, LARGEST_ADDRESS_UNIT);
    } else if (source_line(source, origin->root).opcode == SpvOpFunctionParameter) {
        probe.kind = PROBE_HANDLE;
    } else if (origin->element_id) {
        probe.kind = origin->term_count ? PROBE_ELEMENT_OFFSET : PROBE_ELEMENT;
    } else if (origin->term_count) {
        probe.kind = PROBE_OFFSET;
    }
    return probe;
}

static uint64_t place_of(const struct source *source, const struct origin *origin,
                         struct probe probe)
{
    uint64_t place = hash_mix(value_hash(source, origin->root), probe.kind);
    place = hash_mix(place,
                     origin->element_id ? value_hash(source, origin->element_id) : origin->element);
    for (uint32_t i = 0; i < origin->term_count; i++)
        place = hash_mix(hash_mix(place, value_hash(source, origin->terms[i].index)),
                         origin->terms[i].stride);
    return place;
}

static uint64_t index_of(const struct source *source, const struct origin *origin,
                         struct probe probe)
{
    if (probe.kind == PROBE_ELEMENT)
        return value_hash(source, origin->element_id);
    bool plain = probe.kind == PROBE_OFFSET && origin->term_count == 1;
    return plain ? value_hash(source, origin->terms[0].index) : 0;
}

static size_t first_to_share(const struct walk *walk)
{
    return MAX(walk->together, walk->found.count - MIN(walk->found.count, SHARING_WINDOW));
}

/* See struct edit. */
static uint32_t leader_for(const struct walk *walk, uint64_t index)
{
    for (size_t i = first_to_share(walk); index && i < walk->found.count; i++) {
        const struct found *other = &walk->found.items[i];
        uint32_t follows = walk->survey->edits.items[other->edit].follows;
        if (other->index == index)
            return follows ? follows : other->edit + 1;
    }
    return 0;
}

/* Gives the site the probe of an earlier one, if one will do. */
static bool share_probe(const struct walk *walk, struct found *found, enum probe_kind kind)
{
    bool shared = false;
    for (size_t i = first_to_share(walk); i < walk->found.count; i++) {
        const struct found *other = &walk->found.items[i];
        bool same_place = other->place == found->place;
        if (walk->survey->edits.items[other->edit].probe.kind != kind ||
            (!same_place && kind != PROBE_FLAG))
            continue;
        shared = true;
        found->edit = other->edit;
        found->site.updates |= same_place && other->site.reads && found->type &&
                               other->type == found->type && other->offset == found->offset;
    }
    return shared;
}

void walk_add_site(struct walk *walk, struct line line, uint32_t subject,
                   const struct origin *origin, const struct extents *extents, enum touch touch)
{
    struct source *source = walk->source;
    struct probes *probes = walk->probes;
    struct probe probe = probe_for(source, origin, extents);
    bool named = !origin->physical && probe.kind != PROBE_HANDLE;
    struct found found = {
        .site = {.variable = named ? walk_variable(walk, origin->root) : 0,
                 .element = origin->element,
                 .pushed = origin->pushed,
                 .offset = origin->offset,
                 .first_extent = (uint32_t)probes->extents.count,
                 .extent_count = extents && !extents->unknown ? extents->count : 0,
                 .order = (uint32_t)walk->found.count,
                 .file = file_of(walk),
                 .line = walk->line,
                 .reads = touch & READS,
                 .writes = touch & WRITES,
                 .updates = touch == (READS | WRITES)},
        .edit = (uint32_t)walk->survey->edits.count,
        .place = place_of(source, origin, probe),
        .index = index_of(source, origin, probe),
        .offset = origin->offset,
        .type = origin->target.type,
    };
    if (!share_probe(walk, &found, probe.kind) &&
        !walk_add_edit(walk, line,
                       (struct edit){.kind = EDIT_PROBE,
                                     .subject = subject,
                                     .probe = probe,
                                     .follows = leader_for(walk, found.index),
                                     .origin = *origin}))
        return;
    if (origin->pushed)
        probes->pushed_end =
            MAX(probes->pushed_end, origin->pushed - 1 + (uint32_t)sizeof(uint64_t));
    /* An address is noted as the probe's first site has it. */
    if (probe.kind == PROBE_ADDRESS)
        found.site.offset -= walk->survey->edits.items[found.edit].origin.offset;

    if (!array_reserve(&probes->extents, probes->extents.count + found.site.extent_count) ||
        !array_reserve(&walk->found, walk->found.count + 1)) {
        source_fail(source);
        return;
    }
    for (uint32_t i = 0; i < found.site.extent_count; i++)
        probes->extents.items[probes->extents.count++] = extents->at[i];
    walk->found.items[walk->found.count++] = found;
}

static int compare_found(const void *left, const void *right)
{
    const struct found *a = left, *b = right;
    if (a->edit != b->edit)
        return a->edit < b->edit ? -1 : 1;
    return (a->site.order > b->site.order) - (a->site.order < b->site.order);
}

bool walk_publish(struct walk *walk)
{
    struct probes *probes = walk->probes;
    if (!walk->found.count)
        return true;
    qsort(walk->found.items, walk->found.count, sizeof(struct found), compare_found);
    if (!array_reserve(&probes->sites, walk->found.count))
        return false;
    struct probe *probe = NULL;
    for (size_t i = 0; i < walk->found.count; i++) {
        const struct found *found = &walk->found.items[i];
        struct edit *edit = &walk->survey->edits.items[found->edit];
        if (!probe || found[-1].edit != found->edit) {
            bool flag = edit->probe.kind == PROBE_FLAG;
            edit->index = (uint32_t)(flag ? probes->flags.count : probes->hashed.count);
            if (!(probe = flag ? array_push(&probes->flags) : array_push(&probes->hashed)))
                return false;
            *probe = edit->probe;
            probe->first_site = (uint32_t)i;
            probe->leader =
                edit->follows ? walk->survey->edits.items[edit->follows - 1].index : edit->index;
        }
        probe->site_count++;
        probes->sites.items[probes->sites.count] = found->site;
        probes->sites.items[probes->sites.count++].repeats = edit->times > 1;
    }
    return true;
}
