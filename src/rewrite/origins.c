#include "rewrite/origins.h"

static bool is_array_type(struct line type)
{
    return type.opcode == SpvOpTypeArray || type.opcode == SpvOpTypeRuntimeArray;
}

bool points_into_buffer(const struct source *source, uint32_t id)
{
    uint32_t storage = source_storage(source, id);
    return storage == SpvStorageClassUniform || storage == SpvStorageClassStorageBuffer ||
           storage == SpvStorageClassPhysicalStorageBuffer;
}

static struct line handle_type(const struct source *source, uint32_t id)
{
    struct line type = source_type(source, id);
    if (type.opcode == SpvOpTypePointer)
        type = source_line(source, operand(type, 3));
    if (is_array_type(type))
        type = source_line(source, operand(type, 2));
    return type.opcode == SpvOpTypeSampledImage ? source_line(source, operand(type, 2)) : type;
}

bool is_handle(const struct source *source, uint32_t id)
{
    uint32_t opcode = handle_type(source, id).opcode;
    return opcode == SpvOpTypeImage || opcode == SpvOpTypeAccelerationStructureKHR;
}

enum descriptor_kind handle_kind(const struct source *source, uint32_t id)
{
    struct line type = handle_type(source, id);
    if (type.opcode != SpvOpTypeImage)
        return DESCRIPTOR_ACCELERATION_STRUCTURE;
    bool storage = operand(type, 7) == 2;
    if (operand(type, 3) == SpvDimBuffer)
        return storage ? DESCRIPTOR_STORAGE_TEXELS : DESCRIPTOR_UNIFORM_TEXELS;
    if (operand(type, 3) > SpvDimBuffer)
        return DESCRIPTOR_NONE;
    return storage ? DESCRIPTOR_STORAGE_IMAGE : DESCRIPTOR_SAMPLED_IMAGE;
}

static bool is_integer(const struct source *source, uint32_t id)
{
    return source_type(source, id).opcode == SpvOpTypeInt;
}

static bool pick_element(struct source *source, struct origin *origin, uint32_t index)
{
    if (!source_constant(source, index, &origin->element)) {
        origin->element = 0;
        origin->element_id = index;
    }
    return is_integer(source, index) || source_fail(source);
}

static bool add_term(struct source *source, struct origin *origin, uint32_t index, uint32_t stride)
{
    uint32_t constant;
    if (source_constant(source, index, &constant) && constant <= INT32_MAX &&
        (uint64_t)constant * stride <= UINT32_MAX)
        origin->offset += (int64_t)constant * stride;
    else if (origin->term_count < TERM_LIMIT && is_integer(source, index))
        origin->terms[origin->term_count++] = (struct term){index, stride};
    else
        return source_fail(source);
    return true;
}

/* `arrayed` stays true until the element of a descriptor array has been picked. */
static bool follow(struct source *source, uint32_t pointer, struct origin *origin, bool *arrayed,
                   unsigned depth)
{
    struct line line = source_line(source, pointer);
    if (depth == DEPTH_LIMIT || !points_into_buffer(source, pointer))
        return source_fail(source);
    if (line.opcode == SpvOpCopyObject)
        return follow(source, operand(line, 3), origin, arrayed, depth + 1);
    if (!line_is_chain(line) && line.opcode != SpvOpPtrAccessChain) {
        *origin = (struct origin){.root = pointer,
                                  .physical = source_storage(source, pointer) ==
                                              SpvStorageClassPhysicalStorageBuffer,
                                  .target.type = operand(source_type(source, pointer), 3)};
        *arrayed = !origin->physical && is_array_type(source_line(source, origin->target.type));
        return origin->physical || line.opcode == SpvOpVariable || source_fail(source);
    }

    if (!follow(source, operand(line, 3), origin, arrayed, depth + 1))
        return false;
    uint32_t i = 4;
    if (line.opcode == SpvOpPtrAccessChain) {
        uint32_t stride = source_id(source, source_id(source, operand(line, 3))->type)->layout;
        if (!origin->physical || !stride || !add_term(source, origin, operand(line, i++), stride))
            return source_fail(source);
    }
    for (; i < line.length && source_step(source); i++) {
        struct line type = source_line(source, origin->target.type);
        uint32_t member;
        if (*arrayed) {
            *arrayed = false;
            origin->target.type = operand(type, 2);
            pick_element(source, origin, line.words[i]);
        } else if (type.opcode != SpvOpTypeStruct) {
            add_term(source, origin, line.words[i], layout_enter_items(source, &origin->target));
        } else if (source_constant(source, line.words[i], &member)) {
            origin->offset += layout_enter_member(source, &origin->target, member);
        } else {
            source_fail(source);
        }
    }
    return !source->failed;
}

/* Where a pointer of constant indices leads in the push constants. False if it is no such thing. */
static bool find_push_place(struct source *source, uint32_t pointer, struct laid_out *type,
                            uint64_t *place, unsigned depth)
{
    struct line line = source_line(source, pointer);
    if (depth == DEPTH_LIMIT || source_storage(source, pointer) != SpvStorageClassPushConstant)
        return false;
    if (line.opcode == SpvOpVariable) {
        *type = (struct laid_out){.type = operand(source_type(source, pointer), 3)};
        return true;
    }
    if (!line_is_chain(line) || !find_push_place(source, operand(line, 3), type, place, depth + 1))
        return false;
    for (uint32_t i = 4, index; i < line.length; i++) {
        if (!source_step(source) || !source_constant(source, line.words[i], &index) ||
            *place > PUSHED_LIMIT)
            return false;
        *place += source_line(source, type->type).opcode == SpvOpTypeStruct
                      ? layout_enter_member(source, type, index)
                      : (uint64_t)layout_enter_items(source, type) * index;
    }
    return !source->failed;
}

/* See struct origin. */
static uint32_t pushed_root(struct source *source, const struct origin *origin)
{
    const struct term *term = origin->terms;
    if (!source->knows_pushes || origin->term_count > 1 ||
        (origin->term_count && operand(source_type(source, term->index), 2) != 32))
        return 0;
    struct line line = source_line(source, origin->root);
    while ((line.opcode == SpvOpBitcast || line.opcode == SpvOpConvertUToPtr ||
            line.opcode == SpvOpCopyObject) &&
           source_step(source))
        line = source_line(source, operand(line, 3));
    struct laid_out type;
    struct extents bytes;
    uint64_t place = 0;
    if (line.opcode != SpvOpLoad || !find_push_place(source, operand(line, 3), &type, &place, 0))
        return 0;
    extents_of(source, type, &bytes);
    bool whole = !bytes.unknown && bytes.count == 1 && bytes.at[0].size == sizeof(uint64_t);
    return whole && place + sizeof(uint64_t) <= PUSHED_LIMIT ? (uint32_t)place + 1 : 0;
}

bool origin_of_pointer(struct source *source, uint32_t pointer, struct origin *origin)
{
    bool arrayed = false;
    if (!follow(source, pointer, origin, &arrayed, 0) || arrayed)
        return source_fail(source);
    origin->pushed = origin->physical ? pushed_root(source, origin) : 0;
    return !source->failed;
}

bool origin_of_handle(struct source *source, uint32_t handle, struct origin *origin)
{
    *origin = (struct origin){0};
    bool picked = false;
    while (source_step(source)) {
        struct line line = source_line(source, handle);
        switch (line.opcode) {
        case SpvOpVariable:
            origin->root = handle;
            return operand(line, 3) == SpvStorageClassUniformConstant || source_fail(source);
        case SpvOpFunctionParameter:
            origin->root = handle;
            return source_storage(source, handle) != SpvStorageClassFunction || source_fail(source);
        case SpvOpAccessChain:
        case SpvOpInBoundsAccessChain:
            if (line.length > 5 || (line.length == 5 && picked))
                return source_fail(source);
            if (line.length == 5)
                picked = pick_element(source, origin, line.words[4]);
            break;
        case SpvOpLoad:
        case SpvOpCopyObject:
        case SpvOpSampledImage:
        case SpvOpImage:
            break;
        default:
            return source_fail(source);
        }
        handle = operand(line, 3);
    }
    return false;
}
