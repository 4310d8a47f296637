/* The first pass: where each id is defined, with its type and decorations. */
#define SPV_ENABLE_UTILITY_CODE
#include "shader/module.h"

#include <string.h>

/* The header defines this inline, which leaves it to one file to emit it. */
extern void SpvHasResultAndType(SpvOp opcode, bool *hasResult, bool *hasResultType); // NOLINT

enum {
    ALL_LOCATIONS = 64
};

uint32_t module_constant(const struct module *module, uint32_t id)
{
    struct instruction in = definition_of(module, id);
    if (in.opcode == SpvOpConstantNull)
        return 0;
    return in.opcode == SpvOpConstant && !word(in, 4) ? word(in, 3) : UINT32_MAX;
}

uint32_t module_parameter(const struct module *module, uint32_t function, uint32_t index)
{
    size_t at = (size_t)id_of(module, function)->link + index;
    bool known = definition_of(module, function).opcode == SpvOpFunction;
    return known && at < module->parameters.count ? module->parameters.items[at] : 0;
}

bool ends_invocation(uint32_t opcode)
{
    return opcode == SpvOpKill || opcode == SpvOpTerminateInvocation ||
           opcode == SpvOpIgnoreIntersectionKHR || opcode == SpvOpTerminateRayKHR ||
           opcode == SpvOpEmitMeshTasksEXT;
}

static struct id *writable_id(struct module *module, uint32_t id)
{
    return id && id < module->bound ? &module->ids[id] : NULL;
}

static void declare_feedback_buffer(struct module *module, uint32_t buffer)
{
    if (buffer < 32)
        module->shader->functions.items[0].feedback_buffers |= 1u << buffer;
}

/* GLSL lets variables alias without saying so, and `coherent` is the sign that they are meant to.
 */
static bool means_aliased(uint32_t decoration)
{
    return decoration == SpvDecorationAliased || decoration == SpvDecorationCoherent ||
           decoration == SpvDecorationVolatile;
}

static bool decorate(struct module *module, struct instruction in)
{
    struct id *target = writable_id(module, word(in, 1));
    if (!target)
        return false;
    switch (word(in, 2)) {
    case SpvDecorationDescriptorSet:
        target->set = word(in, 3);
        break;
    case SpvDecorationBinding:
        target->binding = word(in, 3);
        target->flags |= ID_HAS_BINDING;
        break;
    case SpvDecorationLocation:
        target->number = word(in, 3);
        target->flags |= ID_HAS_LOCATION;
        break;
    case SpvDecorationBufferBlock:
        target->flags |= ID_BUFFER_BLOCK;
        break;
    case SpvDecorationNonReadable:
        target->flags |= ID_NON_READABLE;
        break;
    case SpvDecorationNonWritable:
        target->flags |= ID_NON_WRITABLE;
        break;
    case SpvDecorationXfbBuffer:
        declare_feedback_buffer(module, word(in, 3));
        break;
    default:
        if (means_aliased(word(in, 2)))
            target->flags |= ID_ALIASED;
        break;
    }
    /* Decorations come first, so nothing that was worked out for an id is overwritten here. */
    return !target->at || definition_of(module, word(in, 1)).opcode == SpvOpDecorationGroup;
}

static bool decorate_member(struct module *module, struct instruction in)
{
    struct id *target = writable_id(module, word(in, 1));
    if (!target)
        return false;
    if (word(in, 3) == SpvDecorationNonReadable)
        target->non_readable_members++;
    else if (word(in, 3) == SpvDecorationNonWritable)
        target->non_writable_members++;
    else if (word(in, 3) == SpvDecorationXfbBuffer)
        declare_feedback_buffer(module, word(in, 4));
    else if (means_aliased(word(in, 3)))
        target->flags |= ID_ALIASED;
    return true;
}

static bool decorate_from_group(struct module *module, struct instruction in)
{
    const struct id group = *id_of(module, word(in, 1));
    if (definition_of(module, word(in, 1)).opcode != SpvOpDecorationGroup)
        return false;
    for (uint32_t i = 2; i < in.length; i++) {
        struct id *target = writable_id(module, in.words[i]);
        if (!target || target->at)
            return false;
        target->set |= group.set;
        target->binding |= group.binding;
        target->number |= group.number;
        target->flags |= group.flags;
    }
    return true;
}

static bool add_entry_point(struct module *module, struct instruction in)
{
    struct id *function = writable_id(module, word(in, 2));
    if (!function || in.length < 4 || !memchr(in.words + 3, 0, (in.length - 3) * sizeof(uint32_t)))
        return false;
    struct entry_point *entry = array_push(&module->shader->entry_points);
    if (!entry)
        return false;
    function->flags |= ID_ENTRY_POINT;
    *entry = (struct entry_point){.model = word(in, 1),
                                  .function = word(in, 2),
                                  .name = mem_copy_string((const char *)(in.words + 3))};
    return entry->name;
}

static bool type_carries(const struct module *module, struct instruction in)
{
    switch (in.opcode) {
    case SpvOpTypeImage:
    case SpvOpTypeSampledImage:
    case SpvOpTypeAccelerationStructureKHR:
        return true;
    case SpvOpTypePointer:
        if (word(in, 2) == SpvStorageClassFunction || word(in, 2) == SpvStorageClassPrivate)
            return id_of(module, word(in, 3))->flags & ID_CARRIER;
        return word(in, 2) == SpvStorageClassUniformConstant ||
               word(in, 2) == SpvStorageClassUniform ||
               word(in, 2) == SpvStorageClassStorageBuffer || word(in, 2) == SpvStorageClassImage ||
               word(in, 2) == SpvStorageClassInput;
    case SpvOpTypeArray:
    case SpvOpTypeRuntimeArray:
        return id_of(module, word(in, 2))->flags & ID_CARRIER;
    case SpvOpTypeStruct:
        for (uint32_t i = 2; i < in.length; i++)
            if (id_of(module, in.words[i])->flags & ID_CARRIER)
                return true;
        return false;
    default:
        return false;
    }
}

static uint32_t type_locations(const struct module *module, struct instruction in)
{
    uint64_t each = id_of(module, word(in, 2))->number;
    switch (in.opcode) {
    case SpvOpTypeVector:
        return word(in, 3) > 2 && word(definition_of(module, word(in, 2)), 2) == 64 ? 2 : 1;
    case SpvOpTypeMatrix:
        return (uint32_t)MIN(each * word(in, 3), ALL_LOCATIONS);
    case SpvOpTypeArray:
        return (uint32_t)MIN(each * module_constant(module, word(in, 3)), ALL_LOCATIONS);
    case SpvOpTypeStruct:
        return ALL_LOCATIONS;
    default:
        return 1;
    }
}

static void define_type(const struct module *module, struct instruction in, struct id *type)
{
    type->number = type_locations(module, in);
    if (type_carries(module, in))
        type->flags |= ID_CARRIER;
    if (in.opcode == SpvOpTypeStruct && type->non_readable_members == in.length - 2)
        type->flags |= ID_NON_READABLE;
    if (in.opcode == SpvOpTypeStruct && type->non_writable_members == in.length - 2)
        type->flags |= ID_NON_WRITABLE;
}

static bool add_parameter(struct module *module, uint32_t id)
{
    uint32_t *parameter = array_push(&module->parameters);
    if (parameter)
        *parameter = id;
    return parameter;
}

static bool add_function(struct module *module)
{
    struct shader_traits *traits = array_push(&module->shader->functions);
    if (traits)
        *traits = (struct shader_traits){0};
    return traits;
}

static bool define(struct module *module, struct instruction in)
{
    bool has_result, has_type;
    SpvHasResultAndType((SpvOp)in.opcode, &has_result, &has_type);
    if (!has_result)
        return true;
    struct id *id = writable_id(module, word(in, has_type ? 2 : 1));
    if (!id || id->at)
        return false;
    id->at = (uint32_t)(in.words - module->code);
    id->type = has_type ? word(in, 1) : 0;

    switch (in.opcode) {
    case SpvOpVariable:
        if (id->flags & (word(in, 3) == SpvStorageClassInput ? ID_HAS_LOCATION : ID_HAS_BINDING))
            id->flags |= ID_ROOT;
        return true;
    case SpvOpFunction:
        id->number = (uint32_t)module->shader->functions.count;
        id->link = (uint32_t)module->parameters.count;
        return add_function(module);
    case SpvOpFunctionParameter:
        return add_parameter(module, word(in, 2));
    case SpvOpLabel:
        id->number = module->block_count++;
        return true;
    case SpvOpDecorationGroup:
        return true;
    default:
        if (!has_type)
            define_type(module, in, id);
        return true;
    }
}

static bool flag_merge_block(struct module *module, uint32_t label)
{
    struct id *block = writable_id(module, label);
    if (block)
        block->flags |= ID_MERGE_BLOCK;
    return block;
}

static bool read_instruction(struct module *module, struct instruction in)
{
    switch (in.opcode) {
    case SpvOpEntryPoint:
        return add_entry_point(module, in);
    case SpvOpDecorate:
        return decorate(module, in);
    case SpvOpMemberDecorate:
        return decorate_member(module, in);
    case SpvOpGroupDecorate:
        return decorate_from_group(module, in);
    case SpvOpSelectionMerge:
    case SpvOpLoopMerge:
        return flag_merge_block(module, word(in, 1));
    case SpvOpFunctionEnd:
        return add_parameter(module, 0);
    default:
        module->specialized |= in.opcode >= SpvOpSpecConstantTrue && in.opcode <= SpvOpSpecConstant;
        return define(module, in);
    }
}

/* Turns the ids of entry points into the numbers of functions. */
static bool number_entry_points(struct module *module)
{
    for (size_t i = 0; i < module->shader->entry_points.count; i++) {
        struct entry_point *entry = &module->shader->entry_points.items[i];
        if (definition_of(module, entry->function).opcode != SpvOpFunction)
            return false;
        entry->function = id_of(module, entry->function)->number;
    }
    return true;
}

/* A binding on anything else belongs to a kind of variable that is newer than this code. */
static bool bindings_are_on_variables(const struct module *module)
{
    for (struct instruction in = instruction_first(module); in.length;
         in = instruction_next(module, in)) {
        if (in.opcode != SpvOpDecorate || word(in, 2) != SpvDecorationBinding)
            continue;
        uint32_t opcode = definition_of(module, word(in, 1)).opcode;
        if (opcode != SpvOpVariable && opcode != SpvOpDecorationGroup)
            return false;
    }
    return true;
}

bool module_read_declarations(struct module *module)
{
    if (!add_function(module))
        return false;
    uint32_t function = 0, end = HEADER_WORDS;
    for (struct instruction in = instruction_first(module); in.length;
         in = instruction_next(module, in)) {
        if (!read_instruction(module, in))
            return false;
        if (in.opcode == SpvOpFunction || in.opcode == SpvOpFunctionEnd) {
            if ((in.opcode == SpvOpFunction) == (function != 0))
                return false;
            function = function ? 0 : word(in, 2);
        }
        if (ends_invocation(in.opcode) && !(id_of(module, function)->flags & ID_ENTRY_POINT))
            module->calls_may_exit = true;
        end += in.length;
    }
    return end == module->length && !function && number_entry_points(module) &&
           bindings_are_on_variables(module);
}
