#include "rewrite/survey.h"

#include <spirv/unified1/NonSemanticShaderDebugInfo100.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "rewrite/values.h"

enum {
    /* How many of a block's latest sites a new one is compared with. */
    SHARING_WINDOW = 256,
    LARGEST_ADDRESS_UNIT = 256,
    /* Variables from here on do not fit beside an element in one word. */
    VARIABLE_LIMIT = 1 << (32 - NOTE_ELEMENT_BITS),
};

enum touch {
    READS = 1,
    WRITES = 2
};

struct found {
    struct site site;
    uint32_t edit;  /* of its probe */
    uint64_t place; /* the same for sites whose run-time part is */
    uint64_t index; /* the value that is all of its position, or zero */
    int64_t offset; /* from its place */
    uint32_t type;
};

struct walk {
    struct source *source;
    struct survey *survey;
    struct probes *probes;
    struct values values;
    ARRAY(struct found) found;
    size_t together; /* the first of the sites that run whenever the next one does */
    uint32_t function, label, file, line;
    const struct cycle *cycle; /* the function's latest; NULL if it is called in a loop */
    bool repeats;
    bool hashed; /* a probe other than a flag has been found */
    unsigned depth;
};

static void walk_function(struct walk *walk, uint32_t function, bool repeats);

static uint32_t add_name(struct walk *walk, const char *name)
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

static uint32_t variable_of(struct walk *walk, uint32_t id)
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
        .name = add_name(walk, name_of(source, *name_of(source, id) || !buffer ? id : type)),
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
        definition->made = add_name(walk, line_string(string, 2)) + 1;
    return definition->made - 1;
}

static bool add_edit(struct walk *walk, struct line line, struct edit edit)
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

/* `extents` is NULL for an image or a texel. */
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

static void add_site(struct walk *walk, struct line line, uint32_t subject,
                     const struct origin *origin, const struct extents *extents, enum touch touch)
{
    struct source *source = walk->source;
    struct probes *probes = walk->probes;
    struct probe probe = probe_for(source, origin, extents);
    bool named = !origin->physical && probe.kind != PROBE_HANDLE;
    struct found found = {
        .site = {.variable = named ? variable_of(walk, origin->root) : 0,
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
        !add_edit(walk, line,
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

static void touch_handle(struct walk *walk, struct line line, uint32_t handle, uint32_t coordinate,
                         enum touch touch)
{
    struct source *source = walk->source;
    enum descriptor_kind kind = handle_kind(source, handle);
    struct origin origin;
    if (!kind || !origin_of_handle(source, handle, &origin))
        return;
    if ((kind == DESCRIPTOR_UNIFORM_TEXELS || kind == DESCRIPTOR_STORAGE_TEXELS) &&
        source_type(source, coordinate).opcode == SpvOpTypeInt)
        origin.terms[origin.term_count++] = (struct term){coordinate, 1};
    add_site(walk, line, handle, &origin, NULL, touch);
}

static void touch_pointer(struct walk *walk, struct line line, uint32_t pointer, enum touch touch)
{
    struct source *source = walk->source;
    struct line made = source_line(source, pointer);
    struct origin origin;
    if (made.opcode == SpvOpImageTexelPointer) {
        touch_handle(walk, line, operand(made, 3), operand(made, 4), touch);
    } else if (points_into_buffer(source, pointer)) {
        struct extents extents;
        if (!origin_of_pointer(source, pointer, &origin))
            return;
        extents_of(source, origin.target, &extents);
        add_site(walk, line, pointer, &origin, &extents, touch);
    } else if (source_storage(source, pointer) == SpvStorageClassMax ||
               source_storage(source, pointer) == SpvStorageClassImage) {
        source_fail(source);
    }
}

/* An image operand that moves a texel's coordinate leaves only the view known. */
static void touch_texel(struct walk *walk, struct line line, uint32_t image, enum touch touch)
{
    uint32_t moving = SpvImageOperandsConstOffsetMask | SpvImageOperandsOffsetMask;
    uint32_t operands = operand(line, line.opcode == SpvOpImageWrite ? 4 : 5);
    if (!is_handle(walk->source, operand(line, image)))
        source_fail(walk->source);
    else
        touch_handle(walk, line, operand(line, image),
                     operands & moving ? 0 : operand(line, image + 1), touch);
}

static void follow_push_constants(struct walk *walk, struct line line)
{
    struct source *source = walk->source;
    bool derives = line_is_chain(line) || line.opcode == SpvOpCopyObject;
    bool plain = derives || line.opcode == SpvOpLoad;
    uint32_t first = plain || line.opcode == SpvOpFunctionCall ? 3 : 1;
    uint32_t end = plain                              ? MIN(4, line.length)
                   : line.opcode == SpvOpCopyMemory   ? MIN(3, line.length)
                   : line.opcode == SpvOpFunctionCall ? line.length
                                                      : 0;
    for (uint32_t i = first; i < end; i++) {
        if (source_storage(source, line.words[i]) != SpvStorageClassPushConstant)
            continue;
        walk->survey->push_stuck |= !plain;
        if (derives)
            source_id(source, operand(line, 2))->pushed = true;
        if (source_line(source, line.words[i]).opcode != SpvOpVariable)
            continue;
        walk->survey->push_variable = line.words[i];
        walk->survey->push_loaded_whole |= !line_is_chain(line) || line.length < 5;
        source_id(source, line.words[i])->pushed = true;
    }
}

static void call(struct walk *walk, struct line line)
{
    struct source *source = walk->source;
    struct line parameter = source_line(source, operand(line, 3));
    for (uint32_t i = 4; i < line.length && !source->failed; i++) {
        do
            parameter = line_after(source, parameter);
        while (parameter.length && parameter.opcode != SpvOpFunctionParameter &&
               source_step(source));
        struct edit edit = {.kind = EDIT_PASS, .subject = operand(parameter, 2)};
        if (!is_handle(source, line.words[i]) ||
            !origin_of_handle(source, line.words[i], &edit.origin))
            continue;
        if (source_line(source, edit.origin.root).opcode == SpvOpVariable)
            edit.variable = variable_of(walk, edit.origin.root);
        add_edit(walk, line, edit);
    }
    uint32_t file = walk->file, number = walk->line;
    walk_function(walk, operand(line, 3), walk->repeats);
    walk->file = file;
    walk->line = number;
}

static void remark(struct walk *walk, struct line line)
{
    struct source *source = walk->source;
    if (operand(line, 3) != source->debug_info)
        return;
    if (operand(line, 4) == NonSemanticShaderDebugInfo100DebugLine) {
        walk->file = operand(source_line(source, operand(line, 5)), 5);
        source_constant(source, operand(line, 6), &walk->line);
    } else if (operand(line, 4) == NonSemanticShaderDebugInfo100DebugNoLine) {
        walk->file = walk->line = 0;
    }
}

/* An instruction that the layer has no rule for must not be able to reach a resource. */
static void refuse_resources(struct walk *walk, struct line line, uint32_t first)
{
    struct source *source = walk->source;
    for (uint32_t i = first; i < line.length; i++) {
        uint32_t id = line.words[i];
        if (points_into_buffer(source, id) || is_handle(source, id) ||
            source_storage(source, id) == SpvStorageClassImage ||
            source_storage(source, id) == SpvStorageClassPushConstant)
            source_fail(source);
    }
}

static void trace(struct walk *walk, struct line line, uint32_t structure)
{
    /* One that was made from an address is not followed, as its geometry is not. */
    if (source_line(walk->source, structure).opcode != SpvOpConvertUToAccelerationStructureKHR)
        touch_handle(walk, line, structure, 0, READS);
}

static bool reads_image(uint32_t opcode)
{
    return (opcode >= SpvOpImageSampleImplicitLod && opcode <= SpvOpImageRead) ||
           (opcode >= SpvOpImageSparseSampleImplicitLod && opcode <= SpvOpImageSparseDrefGather) ||
           opcode == SpvOpImageSparseRead || opcode == SpvOpFragmentFetchAMD ||
           opcode == SpvOpFragmentMaskFetchAMD;
}

static bool updates_atomically(uint32_t opcode)
{
    return (opcode >= SpvOpAtomicExchange && opcode <= SpvOpAtomicXor) ||
           opcode == SpvOpAtomicFAddEXT || opcode == SpvOpAtomicFMinEXT ||
           opcode == SpvOpAtomicFMaxEXT;
}

static void touch_atomically(struct walk *walk, struct line line, uint32_t pointer,
                             enum touch touch)
{
    walk->probes->communicates |= source_storage(walk->source, pointer) != SpvStorageClassWorkgroup;
    touch_pointer(walk, line, pointer, touch);
}

/* Returns whether the instructions that follow it may not run. */
static bool visit(struct walk *walk, struct line line)
{
    switch (line.opcode) {
    case SpvOpLine:
    case SpvOpNoLine:
        walk->file = operand(line, 1);
        walk->line = operand(line, 2);
        return false;
    case SpvOpLabel:
        return true;
    case SpvOpExtInst:
        if (source_is_remark(walk->source, line))
            remark(walk, line);
        else
            refuse_resources(walk, line, 5);
        return false;
    case SpvOpLoad:
        touch_pointer(walk, line, operand(line, 3), READS);
        return false;
    case SpvOpStore:
        touch_pointer(walk, line, operand(line, 1), WRITES);
        return false;
    case SpvOpCopyMemory:
        touch_pointer(walk, line, operand(line, 2), READS);
        touch_pointer(walk, line, operand(line, 1), WRITES);
        return false;
    case SpvOpCopyMemorySized:
        return source_fail(walk->source);
    case SpvOpAtomicLoad:
        touch_atomically(walk, line, operand(line, 3), READS);
        return false;
    case SpvOpAtomicStore:
        touch_atomically(walk, line, operand(line, 1), WRITES);
        return false;
    case SpvOpImageWrite:
        touch_texel(walk, line, 1, WRITES);
        return false;
    case SpvOpTraceRayKHR:
    case SpvOpTraceNV:
    case SpvOpTraceRayMotionNV:
        trace(walk, line, operand(line, 1));
        return true;
    case SpvOpRayQueryInitializeKHR:
        trace(walk, line, operand(line, 2));
        return false;
    case SpvOpFunctionCall:
        call(walk, line);
        return true;
    case SpvOpBeginInvocationInterlockEXT:
        walk->probes->communicates = true;
        return false;
    case SpvOpKill:
    case SpvOpTerminateInvocation:
    case SpvOpDemoteToHelperInvocation:
    case SpvOpIgnoreIntersectionKHR:
    case SpvOpIgnoreIntersectionNV:
    case SpvOpTerminateRayKHR:
    case SpvOpTerminateRayNV:
    case SpvOpEmitMeshTasksEXT:
    case SpvOpReportIntersectionKHR:
        return add_edit(walk, line, (struct edit){.kind = EDIT_END});
    case SpvOpReturn:
        return walk->depth == 1 && add_edit(walk, line, (struct edit){.kind = EDIT_END});
    case SpvOpConvertUToAccelerationStructureKHR:
        return false;
    default:
        if (reads_image(line.opcode))
            touch_texel(walk, line, 3, READS);
        else if (updates_atomically(line.opcode))
            touch_atomically(walk, line, operand(line, 3), READS | WRITES);
        else if (line.opcode > SpvOpPtrDiff)
            refuse_resources(walk, line, 1);
        return false;
    }
}

/* A function that has been walked is called again. */
static void count_call(struct walk *walk, uint32_t function, bool repeats, unsigned depth)
{
    struct source *source = walk->source;
    struct definition *definition = source_id(source, function);
    if (definition->calls == ANY_NUMBER || (depth == DEPTH_LIMIT && !source_fail(source)))
        return;
    definition->calls = repeats ? ANY_NUMBER : definition->calls + 1;
    for (struct line line = source_line(source, function);
         line.length && line.opcode != SpvOpFunctionEnd && source_step(source);
         line = line_after(source, line))
        if (line.opcode == SpvOpFunctionCall)
            count_call(walk, operand(line, 3), repeats, depth + 1);
}

static void walk_function(struct walk *walk, uint32_t function, bool repeats)
{
    struct source *source = walk->source;
    struct definition *definition = source_id(source, function);
    struct line line = source_line(source, function);
    if (line.opcode != SpvOpFunction || walk->depth == DEPTH_LIMIT) {
        source_fail(source);
        return;
    }
    if (definition->calls) {
        count_call(walk, function, repeats, 0);
        return;
    }
    definition->calls = repeats ? ANY_NUMBER : 1;
    cycles_find(source, line);

    walk->depth++;
    struct cycle cycle = {0};
    uint32_t label = 0;
    for (; line.length && line.opcode != SpvOpFunctionEnd && source_step(source);
         line = line_after(source, line)) {
        if (line.opcode == SpvOpLabel) {
            label = operand(line, 1);
            if (line_place(source, line) > cycle.end)
                cycle = cycle_at(source, line);
        }
        walk->cycle = repeats ? NULL : &cycle;
        walk->label = label;
        walk->function = function;
        walk->repeats = repeats || line_place(source, line) < cycle.end;
        follow_push_constants(walk, line);
        if (visit(walk, line))
            walk->together = walk->found.count;
        values_follow(&walk->values, source, line);
    }
    walk->depth--;
}

/* After the variables of the entry point's first block. */
static void add_beginning(struct walk *walk, uint32_t function)
{
    struct source *source = walk->source;
    struct line last = {0};
    for (struct line line = source_line(source, function);
         line.length && line.opcode != SpvOpFunctionEnd; line = line_after(source, line)) {
        if (line.opcode == SpvOpLabel && last.length)
            break;
        if (line.opcode == SpvOpLabel || line.opcode == SpvOpVariable)
            last = line;
    }
    if (last.length)
        add_edit(walk, last, (struct edit){.kind = EDIT_BEGIN});
    else
        source_fail(source);
}

static int compare_found(const void *left, const void *right)
{
    const struct found *a = left, *b = right;
    if (a->edit != b->edit)
        return a->edit < b->edit ? -1 : 1;
    return (a->site.order > b->site.order) - (a->site.order < b->site.order);
}

static int compare_edits(const void *left, const void *right)
{
    const struct edit *a = left, *b = right;
    if (a->at != b->at)
        return a->at < b->at ? -1 : 1;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return (a->subject > b->subject) - (a->subject < b->subject);
}

/* Only now is it known which functions are called more than once. */
static void mark_repeats(const struct source *source, struct survey *survey)
{
    for (size_t i = 0; i < survey->edits.count; i++) {
        struct edit *edit = &survey->edits.items[i];
        uint32_t calls = source_id(source, edit->function)->calls;
        edit->times = MAX(edit->times, calls);
        edit->regular &= calls == 1;
        edit->early &= edit->times == 1;
    }
}

/* Lists the probes, each with its sites. */
static bool publish(struct walk *walk)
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

bool survey_module(struct source *source, struct survey *survey, struct probes *probes)
{
    struct walk walk = {.source = source, .survey = survey, .probes = probes};
    probes->communicates = source->coherent;
    add_name(&walk, "");
    add_beginning(&walk, operand(source->entry, 2));
    walk_function(&walk, operand(source->entry, 2), false);
    mark_repeats(source, survey);
    bool understood = !source->failed && publish(&walk);
    if (understood)
        qsort(survey->edits.items, survey->edits.count, sizeof(struct edit), compare_edits);
    array_finish(&walk.found);
    return understood;
}
