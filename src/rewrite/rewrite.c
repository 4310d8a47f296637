#include "rewrite/rewrite.h"

#include <string.h>

#include "rewrite/early_tests.h"
#include "rewrite/noting.h"

enum {
    LINE_LIMIT = 0xffff, /* words */
    PROBE_LIMIT = 1 << 13,
};

static const char extension[32] = "SPV_KHR_physical_storage_buffer";

struct rewriter {
    struct source source;
    struct survey survey;
    struct assembler a;
    struct noting noting;
    struct words out;
    bool tests_early;
};

static bool has_attributes(const struct source *source)
{
    for (uint32_t i = entry_interface(source->entry); i < source->entry.length; i++)
        if (source_storage(source, source->entry.words[i]) == SpvStorageClassInput &&
            source_id(source, source->entry.words[i])->located)
            return true;
    return false;
}

static bool add_probe(struct probes *probes, enum probe_kind kind)
{
    struct probe *probe = array_push(&probes->hashed);
    if (probe)
        *probe = (struct probe){.kind = kind, .leader = (uint32_t)probes->hashed.count - 1};
    return probe;
}

/* Whether nothing but the variable is of its structure's type, so that the type can change. */
static bool has_own_type(const struct source *source, uint32_t variable)
{
    uint32_t block = operand(source_type(source, variable), 3);
    for (struct line line = line_at(source, source->globals); line.length;
         line = line_after(source, line)) {
        bool declares = line.opcode >= SpvOpTypeArray && line.opcode <= SpvOpTypeFunction;
        if (line.opcode == SpvOpTypePointer && operand(line, 2) == SpvStorageClassPushConstant)
            continue;
        for (uint32_t i = 2; declares && i < line.length; i++)
            if (line.words[i] == block)
                return false;
    }
    for (uint32_t id = 1; id < source->bound; id++)
        if (source->ids[id].type == block)
            return false;
    return true;
}

/* The notes' push constants join the shader's own block if they can. Otherwise they replace it, and
 * the shader reads a copy. */
static enum rewrite_result place_push_constants(struct rewriter *r,
                                                const struct rewrite_request *request, bool needed)
{
    uint32_t variable = r->survey.push_variable;
    if (!variable)
        return needed ? REWRITE_DONE : REWRITE_NEEDLESS;
    uint32_t block = operand(source_type(&r->source, variable), 3);
    struct line members = source_line(&r->source, block);
    struct extents used;
    extents_of(&r->source, (struct laid_out){.type = block}, &used);
    if (r->source.failed || members.opcode != SpvOpTypeStruct || members.length == LINE_LIMIT)
        return REWRITE_NOT_UNDERSTOOD;

    const struct extent *last = &used.at[MAX(used.count, 1) - 1];
    bool clear =
        !used.unknown && (!used.count || last->offset + last->size <= request->push_offset);
    if (clear && !needed)
        return REWRITE_NEEDLESS;
    if (clear && !r->survey.push_loaded_whole && has_own_type(&r->source, variable)) {
        r->noting.push_variable = variable;
        r->noting.push_member = members.length - 2;
        return REWRITE_DONE;
    }
    /* Narrow types have separate features for push constants and for buffers. */
    r->source.spills = request->may_spill && !r->survey.push_stuck && used.smallest >= 4;
    return r->source.spills ? REWRITE_DONE : REWRITE_NO_ROOM;
}

static uint32_t spilled_type(struct rewriter *r, uint32_t pointer)
{
    struct definition *type = source_id(&r->source, source_id(&r->source, pointer)->type);
    if (!type->made)
        type->made = physical_pointer(&r->a, operand(source_type(&r->source, pointer), 3));
    return type->made;
}

/* The size of the largest scalar in a type, to which any layout aligns it. */
static uint32_t alignment_of(struct source *source, uint32_t id, unsigned depth)
{
    struct line type = source_line(source, id);
    if (type.opcode == SpvOpTypeInt || type.opcode == SpvOpTypeFloat)
        return operand(type, 2) / 8;
    uint32_t largest = type.opcode == SpvOpTypePointer ? 8 : 4;
    uint32_t end = type.opcode == SpvOpTypeStruct ? type.length : largest == 4 ? 3 : 0;
    for (uint32_t i = 2; i < end && depth < DEPTH_LIMIT && source_step(source); i++) {
        uint32_t inner = alignment_of(source, operand(type, i), depth + 1);
        largest = MAX(largest, inner);
    }
    return largest;
}

/* A load from the push constants, or a pointer into them, becomes one for their copy. */
static void put_spilled(struct rewriter *r, struct line line)
{
    struct assembler *a = &r->a;
    uint32_t from = line.words[3];
    if (from == r->survey.push_variable)
        from = noting_put_spill(&r->noting, spilled_type(r, from));
    if (line.opcode == SpvOpLoad) {
        DO(a, Load, line.words[1], line.words[2], from, SpvMemoryAccessAlignedMask,
           alignment_of(&r->source, line.words[1], 0));
        return;
    }
    put_words(a, &a->code,
              WORDS(line.words[0], spilled_type(r, line.words[2]), line.words[2], from));
    put_words(a, &a->code, line.words + 4, line.length - 4);
}

static void put_functions(struct rewriter *r)
{
    struct source *source = &r->source;
    const struct edit *edit = r->survey.edits.items, *end = edit + r->survey.edits.count;
    bool reached = false;
    for (struct line line = line_at(source, source->functions); line.length && !source->failed;
         line = line_after(source, line)) {
        uint32_t at = line_place(source, line);
        if (line.opcode == SpvOpFunction)
            reached = source_id(source, operand(line, 2))->calls;
        for (; edit < end && edit->at == at && edit->kind < EDIT_BEGIN; edit++)
            noting_put_edit(&r->noting, edit);
        bool follows =
            line_is_chain(line) || line.opcode == SpvOpLoad || line.opcode == SpvOpCopyObject;
        if (r->source.spills && reached && follows && line.length > 3 &&
            source_id(source, line.words[3])->pushed)
            put_spilled(r, line);
        else
            put_words(&r->a, &r->a.code, line.words, line.length);
        for (; edit < end && edit->at == at; edit++)
            noting_put_edit(&r->noting, edit);
    }
    if (!source->failed)
        noting_put_functions(&r->noting);
}

static void put_all(struct rewriter *r, const struct words *words)
{
    put_words(&r->a, &r->out, words->at.items, words->at.count);
}

static void put_entry_point(struct rewriter *r)
{
    struct line entry = r->source.entry;
    size_t start = r->out.at.count;
    for (uint32_t i = 0, first = entry_interface(entry); i < entry.length; i++) {
        /* The entry point gets a new block of push constants, and may list only one. */
        bool replaced = i >= first && r->noting.push_variable != entry.words[i] &&
                        source_storage(&r->source, entry.words[i]) == SpvStorageClassPushConstant;
        if (!replaced)
            put_words(&r->a, &r->out, entry.words + i, 1);
    }
    put_all(r, &r->a.interface);
    size_t length = r->out.at.count - start;
    if (length > LINE_LIMIT)
        source_fail(&r->source);
    if (!r->source.failed)
        r->out.at.items[start] = (uint32_t)length << 16 | SpvOpEntryPoint;
}

static void put_preamble(struct rewriter *r, bool wide)
{
    struct source *source = &r->source;
    struct assembler *a = &r->a;
    put_words(a, &r->out, WORDS(SpvMagicNumber, source->code[1], source->code[2], a->bound, 0));
    put_line(a, &r->out, SpvOpCapability, WORDS(SpvCapabilityPhysicalStorageBufferAddresses));
    if (wide) {
        put_line(a, &r->out, SpvOpCapability, WORDS(SpvCapabilityInt64));
        put_line(a, &r->out, SpvOpCapability, WORDS(SpvCapabilityInt64Atomics));
    }
    bool extended = source->code[1] >= 0x10500;
    for (struct line line = line_at(source, SOURCE_HEADER_WORDS);
         line_place(source, line) < source->globals; line = line_after(source, line)) {
        if (!extended && line.opcode != SpvOpCapability) {
            uint32_t name[sizeof(extension) / 4];
            memcpy(name, extension, sizeof(name));
            put_line(a, &r->out, SpvOpExtension, name, COUNT_OF(name));
            extended = true;
        }
        bool mode = line.opcode == SpvOpExecutionMode || line.opcode == SpvOpExecutionModeId;
        if (line.opcode == SpvOpMemoryModel)
            put_line(a, &r->out, SpvOpMemoryModel,
                     WORDS(SpvAddressingModelPhysicalStorageBuffer64, operand(line, 2)));
        else if (line.words == source->entry.words)
            put_entry_point(r);
        else if (mode ? operand(line, 1) == source->entry.words[2] : line.opcode != SpvOpEntryPoint)
            put_words(a, &r->out, line.words, line.length);
        if (mode && r->tests_early) {
            put_line(a, &r->out, SpvOpExecutionMode,
                     WORDS(source->entry.words[2], SpvExecutionModeEarlyFragmentTests));
            r->tests_early = false;
        }
    }
    put_all(r, &a->decorations);
}

static void put_globals(struct rewriter *r)
{
    struct source *source = &r->source;
    struct assembler *a = &r->a;
    put_line(a, &r->out, SpvOpTypeInt, WORDS(a->uint, 32, 0));
    put_line(a, &r->out, SpvOpTypeVector, WORDS(a->uvec4, a->uint, 4));
    uint32_t block = operand(source_type(source, r->noting.push_variable), 3);
    for (struct line line = line_at(source, source->globals);
         line_place(source, line) < source->functions; line = line_after(source, line)) {
        uint32_t id = operand(line, 1);
        if (line.opcode == SpvOpTypeStruct && id == block) {
            put_words(a, &r->out, WORDS(line.words[0] + (1 << 16)));
            put_words(a, &r->out, line.words + 1, line.length - 1);
            put_words(a, &r->out, &a->uvec4, 1);
        } else if (!(line.opcode == SpvOpTypeInt && id == a->uint) &&
                   !(line.opcode == SpvOpTypeVector && id == a->uvec4)) {
            put_words(a, &r->out, line.words, line.length);
        }
    }
    put_all(r, &a->declarations);
}

static enum rewrite_result rewrite(struct rewriter *r, const struct rewrite_request *request,
                                   struct probes *probes)
{
    if (!source_init(&r->source, request) || !survey_module(&r->source, &r->survey, probes))
        return REWRITE_NOT_UNDERSTOOD;
    bool fetches = request->stage == VK_SHADER_STAGE_VERTEX_BIT && has_attributes(&r->source);
    if ((fetches && request->vertices && !add_probe(probes, PROBE_VERTEX)) ||
        (fetches && request->instances && !add_probe(probes, PROBE_INSTANCE)) ||
        probes_numbers(probes) > PROBE_LIMIT)
        return REWRITE_NOT_UNDERSTOOD;

    /* A command's first stage tells whether it ran at all. */
    VkShaderStageFlags first = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_COMPUTE_BIT |
                               VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT |
                               VK_SHADER_STAGE_RAYGEN_BIT_KHR;
    enum rewrite_result result =
        place_push_constants(r, request, probes->sites.count || request->stage & first);
    if (result != REWRITE_DONE)
        return result;
    probes->spills = r->source.spills;

    r->tests_early = request->stage == VK_SHADER_STAGE_FRAGMENT_BIT && request->may_test_early &&
                     early_tests_are_harmless(&r->source, &r->survey, probes);
    assembler_init(&r->a, &r->source);
    r->noting.a = &r->a;
    r->noting.request = request;
    r->noting.probes = probes;
    noting_init(&r->noting, &r->survey);
    put_functions(r);
    put_preamble(r, request->wide);
    put_globals(r);
    put_all(r, &r->a.code);
    return r->source.failed || r->a.bound > SHADER_ID_LIMIT ? REWRITE_NOT_UNDERSTOOD : REWRITE_DONE;
}

enum rewrite_result shader_rewrite(const struct rewrite_request *request, struct rewritten *out)
{
    struct rewriter r = {0};
    enum rewrite_result result = rewrite(&r, request, &out->probes);
    out->code.items = r.out.at.items;
    out->code.count = r.out.at.count;
    out->code.capacity = r.out.at.capacity;
    noting_finish(&r.noting);
    assembler_finish(&r.a);
    array_finish(&r.survey.edits);
    source_finish(&r.source);
    return result;
}

void rewritten_finish(struct rewritten *rewritten)
{
    array_finish(&rewritten->code);
    probes_finish(&rewritten->probes);
}
