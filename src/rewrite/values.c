#include "rewrite/values.h"

#include "base/hash.h"
#include "rewrite/origins.h"

uint64_t value_hash(const struct source *source, uint32_t id)
{
    uint64_t value = source_id(source, id)->value;
    return value ? value : hash_mix(hash_mix(1, id), 0);
}

void values_forget(struct values *values)
{
    values->everything = ++values->clock;
}

static bool is_local(uint32_t storage)
{
    return storage == SpvStorageClassFunction || storage == SpvStorageClassPrivate;
}

struct definition *local_of(const struct source *source, uint32_t pointer)
{
    if (!is_local(source_storage(source, pointer)))
        return NULL;
    for (unsigned depth = 0; depth < DEPTH_LIMIT; depth++) {
        struct line line = source_line(source, pointer);
        if (line.opcode == SpvOpVariable)
            return source_id(source, pointer);
        if (!line_is_chain(line))
            break;
        pointer = operand(line, 3);
    }
    return NULL;
}

static uint64_t loaded(const struct values *values, const struct source *source, struct line line)
{
    uint32_t pointer = operand(line, 3), storage = source_storage(source, pointer);
    uint64_t place = hash_mix(value_hash(source, pointer), SpvOpLoad);
    if (storage == SpvStorageClassPushConstant || storage == SpvStorageClassUniformConstant)
        return place;
    place = hash_mix(place, values->everything);
    if (storage == SpvStorageClassInput)
        return place;
    if (is_local(storage)) {
        const struct definition *local = local_of(source, pointer);
        return local ? hash_mix(place, local->version) : 0;
    }
    bool steady = !source->coherent && !(operand(line, 4) & ~SpvMemoryAccessAlignedMask) &&
                  (storage == SpvStorageClassUniform || storage == SpvStorageClassStorageBuffer ||
                   storage == SpvStorageClassPhysicalStorageBuffer);
    return steady ? hash_mix(place, values->buffers) : 0;
}

static void stored(struct values *values, struct source *source, uint32_t pointer)
{
    bool own = is_local(source_storage(source, pointer));
    struct definition *local = local_of(source, pointer);
    if (local)
        local->version = ++values->clock;
    else if (own)
        values_forget(values);
    else
        values->buffers = ++values->clock;
}

/* The operands from `literals` on are not ids. */
static uint64_t computed(const struct source *source, struct line line, uint32_t literals)
{
    uint64_t value = hash_mix(hash_mix(2, line.opcode), operand(line, 1));
    for (uint32_t i = 3; i < line.length; i++)
        value = hash_mix(value, i < literals ? value_hash(source, line.words[i]) : line.words[i]);
    return value;
}

bool only_computes(const struct source *source, struct line line)
{
    if (line.opcode == SpvOpExtInst) {
        for (uint32_t i = 5; i < line.length; i++)
            if (source_storage(source, line.words[i]) != SpvStorageClassMax)
                return source_is_remark(source, line);
        return true;
    }
    return line.opcode == SpvOpLine || line.opcode == SpvOpNoLine ||
           line.opcode == SpvOpCopyLogical ||
           (line.opcode >= SpvOpVectorExtractDynamic && line.opcode <= SpvOpFwidthCoarse &&
            line.opcode != SpvOpImageWrite);
}

uint32_t value_operands_end(struct line line)
{
    switch (line.opcode) {
    case SpvOpCompositeExtract:
        return 4;
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain:
    case SpvOpPtrAccessChain:
    case SpvOpConvertUToPtr:
    case SpvOpConvertPtrToU:
    case SpvOpBitcast:
    case SpvOpUConvert:
    case SpvOpSConvert:
    case SpvOpConvertFToS:
    case SpvOpConvertFToU:
    case SpvOpIAdd:
    case SpvOpISub:
    case SpvOpIMul:
    case SpvOpUDiv:
    case SpvOpUMod:
    case SpvOpBitwiseAnd:
    case SpvOpShiftLeftLogical:
    case SpvOpShiftRightLogical:
        return line.length;
    default:
        return 0;
    }
}

/* Follows a cast of two words to a pointer, also through a variable within one block. */
static void follow_cast(const struct values *values, struct source *source, struct line line)
{
    bool stores = line.opcode == SpvOpStore, loads = line.opcode == SpvOpLoad;
    uint32_t pointer = operand(line, stores ? 1 : 3);
    struct definition *value = source_id(source, operand(line, 2));
    struct definition *local = stores || loads ? local_of(source, pointer) : NULL;
    if (line.opcode == SpvOpBitcast && points_into_buffer(source, operand(line, 2)))
        value->cast_from = operand(line, 3);
    else if (stores && local)
        local->cast_from = local == source_id(source, pointer) ? value->cast_from : 0;
    else if (loads && local && local->version > values->everything)
        value->cast_from = local->cast_from;
}

static bool is_individual(const struct source *source, struct line line)
{
    if (line.opcode == SpvOpLoad) {
        uint32_t pointer = operand(line, 3);
        const struct definition *local = local_of(source, pointer);
        if (local || source_storage(source, pointer) != SpvStorageClassInput)
            return local && local->individual;
        struct line chain = source_line(source, pointer);
        return source_id(source, line_is_chain(chain) ? operand(chain, 3) : pointer)->builtin;
    }
    bool any = false;
    for (uint32_t i = 3; i < value_operands_end(line); i++)
        any |= source_id(source, operand(line, i))->individual;
    return any;
}

static void follow_individual(struct source *source, struct line line)
{
    struct definition *value = source_id(source, operand(line, 2));
    struct definition *local =
        line.opcode == SpvOpStore ? local_of(source, operand(line, 1)) : NULL;
    if (local)
        local->individual = value->individual;
    else if (line.opcode == SpvOpLoad || value_operands_end(line))
        value->individual = is_individual(source, line);
}

void values_follow(struct values *values, struct source *source, struct line line)
{
    struct definition *result = source_id(source, operand(line, 2));
    follow_cast(values, source, line);
    follow_individual(source, line);
    if (line.opcode == SpvOpLoad)
        result->value = loaded(values, source, line);
    else if (line.opcode == SpvOpStore)
        stored(values, source, operand(line, 1));
    else if (line.opcode == SpvOpCopyObject)
        result->value = value_hash(source, operand(line, 3));
    else if (value_operands_end(line))
        result->value = computed(source, line, value_operands_end(line));
    else if (!only_computes(source, line))
        values_forget(values);
}
