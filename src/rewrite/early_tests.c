#include "rewrite/early_tests.h"

/* Those with which a shader can neither read its attachments nor tell which of its neighbours have
 * passed the tests. */
static bool is_harmless(uint32_t capability)
{
    static const struct {
        uint32_t first, last;
    } harmless[] = {
        {SpvCapabilityMatrix, SpvCapabilityInt8},
        {SpvCapabilitySparseResidency, SpvCapabilityMultiViewport},
        {SpvCapabilityShaderLayer, SpvCapabilityShaderViewportIndex},
        {SpvCapabilityStorageBuffer16BitAccess, SpvCapabilityVariablePointers},
        {SpvCapabilityStorageBuffer8BitAccess, SpvCapabilityStoragePushConstant8},
        {SpvCapabilityRayQueryKHR, SpvCapabilityRayQueryKHR},
        {SpvCapabilityShaderNonUniform, SpvCapabilityStorageTexelBufferArrayNonUniformIndexing},
        {SpvCapabilityVulkanMemoryModel, SpvCapabilityPhysicalStorageBufferAddresses},
    };
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        if (capability >= harmless[i].first && capability <= harmless[i].last)
            return true;
    return false;
}

static bool is_in_the_way(const struct source *source, struct line line)
{
    uint32_t builtin = operand(line, line.opcode == SpvOpDecorate ? 3 : 4);
    switch (line.opcode) {
    case SpvOpCapability:
        return !is_harmless(operand(line, 1));
    case SpvOpExecutionMode:
    case SpvOpExecutionModeId:
        return operand(line, 1) == operand(source->entry, 2) &&
               operand(line, 2) != SpvExecutionModeOriginUpperLeft;
    case SpvOpDecorate:
    case SpvOpMemberDecorate:
        return operand(line, line.opcode == SpvOpDecorate ? 2 : 3) == SpvDecorationBuiltIn &&
               (builtin == SpvBuiltInFragDepth || builtin == SpvBuiltInSampleMask ||
                builtin == SpvBuiltInHelperInvocation);
    default:
        return false;
    }
}

bool early_tests_are_harmless(const struct source *source, const struct survey *survey,
                              const struct probes *probes)
{
    for (size_t i = 0; i < probes->sites.count; i++)
        if (probes->sites.items[i].writes)
            return false;
    for (size_t i = 0; i < survey->edits.count; i++)
        if (survey->edits.items[i].kind == EDIT_END &&
            line_at(source, survey->edits.items[i].at).opcode != SpvOpReturn)
            return false;
    for (struct line line = line_at(source, SOURCE_HEADER_WORDS);
         line_place(source, line) < source->globals; line = line_after(source, line))
        if (is_in_the_way(source, line))
            return false;
    return true;
}
