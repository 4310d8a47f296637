#include "rewrite/survey.h"

#include <spirv/unified1/NonSemanticShaderDebugInfo100.h>
#include <stdlib.h>

#include "rewrite/sites.h"

static void walk_function(struct walk *walk, uint32_t function, bool repeats);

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
    walk_add_site(walk, line, handle, &origin, NULL, touch);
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
        walk_add_site(walk, line, pointer, &origin, &extents, touch);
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
            edit.variable = walk_variable(walk, edit.origin.root);
        walk_add_edit(walk, line, edit);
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
        return walk_add_edit(walk, line, (struct edit){.kind = EDIT_END});
    case SpvOpReturn:
        return walk->depth == 1 && walk_add_edit(walk, line, (struct edit){.kind = EDIT_END});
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
        walk_add_edit(walk, last, (struct edit){.kind = EDIT_BEGIN});
    else
        source_fail(source);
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

bool survey_module(struct source *source, struct survey *survey, struct probes *probes)
{
    struct walk walk = {.source = source, .survey = survey, .probes = probes};
    probes->communicates = source->coherent;
    walk_add_name(&walk, "");
    add_beginning(&walk, operand(source->entry, 2));
    walk_function(&walk, operand(source->entry, 2), false);
    mark_repeats(source, survey);
    bool understood = !source->failed && walk_publish(&walk);
    if (understood)
        qsort(survey->edits.items, survey->edits.count, sizeof(struct edit), compare_edits);
    array_finish(&walk.found);
    return understood;
}
