/* For SpvHasResultAndType(), whose external definition is in src/shader. */
#define SPV_ENABLE_UTILITY_CODE
#include "rewrite/source.h"

#include <string.h>

const char *line_string(struct line line, uint32_t index)
{
    if (index >= line.length)
        return "";
    const char *string = (const char *)(line.words + index);
    return memchr(string, 0, (size_t)(line.length - index) * 4) ? string : "";
}

uint32_t entry_interface(struct line entry)
{
    return 4 + (uint32_t)strlen(line_string(entry, 3)) / 4;
}

bool source_constant(const struct source *source, uint32_t id, uint32_t *value)
{
    struct line line = source_line(source, id);
    *value = operand(line, 3);
    return (line.opcode == SpvOpConstant || line.opcode == SpvOpConstantNull) &&
           source_type(source, id).opcode == SpvOpTypeInt && !operand(line, 4);
}

bool source_is_remark(const struct source *source, struct line line)
{
    const char *set = line_string(source_line(source, operand(line, 3)), 2);
    return strncmp(set, "NonSemantic.", strlen("NonSemantic.")) == 0;
}

VkShaderStageFlagBits stage_of_model(uint32_t model)
{
    switch (model) {
    case SpvExecutionModelVertex:
        return VK_SHADER_STAGE_VERTEX_BIT;
    case SpvExecutionModelTessellationControl:
        return VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT;
    case SpvExecutionModelTessellationEvaluation:
        return VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
    case SpvExecutionModelGeometry:
        return VK_SHADER_STAGE_GEOMETRY_BIT;
    case SpvExecutionModelFragment:
        return VK_SHADER_STAGE_FRAGMENT_BIT;
    case SpvExecutionModelGLCompute:
        return VK_SHADER_STAGE_COMPUTE_BIT;
    case SpvExecutionModelTaskEXT:
    case SpvExecutionModelTaskNV:
        return VK_SHADER_STAGE_TASK_BIT_EXT;
    case SpvExecutionModelMeshEXT:
    case SpvExecutionModelMeshNV:
        return VK_SHADER_STAGE_MESH_BIT_EXT;
    case SpvExecutionModelRayGenerationKHR:
        return VK_SHADER_STAGE_RAYGEN_BIT_KHR;
    case SpvExecutionModelAnyHitKHR:
        return VK_SHADER_STAGE_ANY_HIT_BIT_KHR;
    case SpvExecutionModelClosestHitKHR:
        return VK_SHADER_STAGE_CLOSEST_HIT_BIT_KHR;
    case SpvExecutionModelMissKHR:
        return VK_SHADER_STAGE_MISS_BIT_KHR;
    case SpvExecutionModelIntersectionKHR:
        return VK_SHADER_STAGE_INTERSECTION_BIT_KHR;
    case SpvExecutionModelCallableKHR:
        return VK_SHADER_STAGE_CALLABLE_BIT_KHR;
    default:
        return 0;
    }
}

/* Whether it belongs to the sections that come before the types. */
static bool is_preamble(uint32_t opcode)
{
    switch (opcode) {
    case SpvOpCapability:
    case SpvOpExtension:
    case SpvOpExtInstImport:
    case SpvOpMemoryModel:
    case SpvOpEntryPoint:
    case SpvOpExecutionMode:
    case SpvOpExecutionModeId:
    case SpvOpString:
    case SpvOpSource:
    case SpvOpSourceContinued:
    case SpvOpSourceExtension:
    case SpvOpName:
    case SpvOpMemberName:
    case SpvOpModuleProcessed:
    case SpvOpDecorate:
    case SpvOpDecorateId:
    case SpvOpDecorateString:
    case SpvOpMemberDecorate:
    case SpvOpMemberDecorateString:
        return true;
    default:
        return false;
    }
}

static bool define(struct source *source, struct line line)
{
    bool has_result, has_type;
    SpvHasResultAndType((SpvOp)line.opcode, &has_result, &has_type);
    if (!has_result)
        return true;
    uint32_t id = operand(line, has_type ? 2 : 1);
    struct definition *definition = source_id(source, id);
    if (definition == source->ids || definition->at || line.opcode == SpvOpDecorationGroup)
        return false;
    definition->at = line_place(source, line);
    definition->type = has_type ? operand(line, 1) : 0;
    if (line.opcode != SpvOpTypeStruct)
        return true;

    definition->layout = (uint32_t)source->members.count;
    for (uint32_t i = 2; i < line.length; i++) {
        struct member *member = array_push(&source->members);
        if (!member)
            return false;
        *member = (struct member){0};
    }
    return true;
}

static void decorate(struct source *source, struct line line)
{
    struct definition *target = source_id(source, operand(line, 1));
    uint32_t value = operand(line, 3);
    switch (operand(line, 2)) {
    case SpvDecorationDescriptorSet:
        target->set = value;
        break;
    case SpvDecorationBinding:
        target->binding = value;
        break;
    case SpvDecorationArrayStride:
        if (line_at(source, target->at).opcode != SpvOpTypeStruct)
            target->layout = value;
        break;
    case SpvDecorationBuiltIn:
        target->builtin = value + 1;
        break;
    case SpvDecorationBufferBlock:
        target->buffer_block = true;
        break;
    case SpvDecorationLocation:
        target->located = true;
        break;
    default:
        break;
    }
}

static void decorate_member(struct source *source, struct line line)
{
    struct line type = source_line(source, operand(line, 1));
    if (type.opcode != SpvOpTypeStruct || operand(line, 2) >= type.length - 2)
        return;
    struct member *member =
        &source->members.items[source_id(source, operand(line, 1))->layout + operand(line, 2)];
    if (operand(line, 3) == SpvDecorationOffset)
        member->offset = operand(line, 4);
    else if (operand(line, 3) == SpvDecorationMatrixStride)
        member->matrix_stride = operand(line, 4);
    else if (operand(line, 3) == SpvDecorationRowMajor)
        member->row_major = true;
}

static void read_preamble(struct source *source, struct line line,
                          const struct rewrite_request *request)
{
    uint32_t decoration = line.opcode == SpvOpDecorate         ? operand(line, 2)
                          : line.opcode == SpvOpMemberDecorate ? operand(line, 3)
                                                               : SpvDecorationMax;
    source->coherent |= decoration == SpvDecorationCoherent || decoration == SpvDecorationVolatile;
    switch (line.opcode) {
    case SpvOpExtInstImport:
        if (strcmp(line_string(line, 2), "NonSemantic.Shader.DebugInfo.100") == 0)
            source->debug_info = operand(line, 1);
        break;
    case SpvOpMemoryModel:
        source->vulkan_memory_model = operand(line, 2) == SpvMemoryModelVulkan;
        break;
    case SpvOpEntryPoint:
        if (stage_of_model(operand(line, 1)) == request->stage &&
            strcmp(line_string(line, 3), request->entry) == 0)
            source->entry = line;
        break;
    case SpvOpName:
        source_id(source, operand(line, 1))->name = line_place(source, line);
        break;
    case SpvOpDecorate:
        decorate(source, line);
        break;
    case SpvOpMemberDecorate:
        decorate_member(source, line);
        break;
    default:
        break;
    }
}

bool source_init(struct source *source, const struct rewrite_request *request)
{
    const uint32_t *code = request->code;
    if (!code || !request->entry || request->size % 4 || request->size > SHADER_SIZE_LIMIT ||
        request->size / 4 <= SOURCE_HEADER_WORDS || code[0] != SpvMagicNumber || !code[3] ||
        code[3] > SHADER_ID_LIMIT)
        return false;
    *source = (struct source){.code = code,
                              .length = (uint32_t)(request->size / 4),
                              .bound = code[3],
                              .knows_pushes = request->knows_pushes,
                              .ids = mem_alloc_array(code[3], sizeof(*source->ids)),
                              .fuel = 16 * (uint64_t)request->size + (1 << 16)};
    if (!source->ids)
        return false;

    for (uint32_t at = SOURCE_HEADER_WORDS; at < source->length;) {
        struct line line = line_at(source, at);
        if (!line.length || !define(source, line))
            return false;
        if (!source->globals && !is_preamble(line.opcode))
            source->globals = at;
        if (!source->functions && line.opcode == SpvOpFunction)
            source->functions = at;
        at += line.length;
        if (at == source->length && line.opcode != SpvOpFunctionEnd &&
            line.opcode != SpvOpExtInst && line.opcode != SpvOpLine && line.opcode != SpvOpNoLine)
            return false;
    }
    for (struct line line = line_at(source, SOURCE_HEADER_WORDS);
         line.length && line_place(source, line) < source->globals; line = line_after(source, line))
        read_preamble(source, line, request);
    source->ids[0] = (struct definition){0};
    return source->functions && source->entry.length >= entry_interface(source->entry);
}

void source_finish(struct source *source)
{
    mem_free(source->ids);
    array_finish(&source->members);
}
