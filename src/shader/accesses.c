/* The third pass: how each value is used, carried back to the variable that it came from.
 *
 * Usage flows against the data, from a result to its operands and from a parameter to every
 * argument. So a function that is called with two images charges each to its own caller. */
#include "shader/module.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <string.h>

/* Nodes are ids, a function's standing for what it returns. Two more follow them. */
enum {
    NODE_STORED, /* every image and pointer that the shader keeps in a variable of its own */
    NODE_ACCESS, /* has every usage, so that an edge from it is an access */
    EXTRA_NODES
};

/* Newer than the oldest headers that the project builds with. */
enum {
    OP_COOPERATIVE_MATRIX_LOAD_KHR = 4457,
    OP_COOPERATIVE_MATRIX_STORE_KHR = 4458
};

struct scan {
    struct module *module;
    struct graph usage;
    ARRAY(struct reference) references;
    uint32_t function_id;
    bool certain; /* of the current block */
    bool failed;
};

static uint32_t current_function(const struct scan *scan)
{
    return id_of(scan->module, scan->function_id)->number;
}

static bool carries(const struct module *module, uint32_t value)
{
    return id_of(module, id_of(module, value)->type)->flags & ID_CARRIER;
}

/* `value` is used as `node` is. Returns the reference if the value is a root. */
static struct reference *flow(struct scan *scan, uint32_t node, uint32_t value, unsigned mask)
{
    mask &= scan->certain ? EXACT : POSSIBLE;
    if (!carries(scan->module, value))
        return NULL;
    if (!(id_of(scan->module, value)->flags & ID_ROOT)) {
        graph_connect(&scan->usage, node, value, mask);
        return NULL;
    }
    struct reference *reference = array_push(&scan->references);
    scan->failed |= !reference;
    if (reference)
        *reference = (struct reference){.root = value,
                                        .function = current_function(scan),
                                        .element = UINT32_MAX,
                                        .node = node,
                                        .mask = (uint8_t)mask};
    return reference;
}

static void flow_to_words(struct scan *scan, struct instruction in, uint32_t first, uint32_t end,
                          unsigned mask)
{
    for (uint32_t i = first; i < MIN(end, in.length); i++)
        flow(scan, word(in, 2), in.words[i], mask);
}

static void touch(struct scan *scan, uint32_t value, unsigned usage)
{
    flow(scan, scan->module->bound + NODE_ACCESS, value, usage);
    if (usage & USAGE_MAY_WRITE &&
        storage_class(scan->module, value) == SpvStorageClassPhysicalStorageBuffer)
        scan->module->shader->functions.items[current_function(scan)].writes_addresses = true;
}

/* A write through a pointer of a kind that is not known could go anywhere. */
static void touch_pointer(struct scan *scan, uint32_t pointer, unsigned usage)
{
    scan->failed |= usage & USAGE_MAY_WRITE &&
                    storage_class(scan->module, pointer) == (uint32_t)SpvStorageClassMax;
    touch(scan, pointer, usage);
}

static bool is_own_variable(const struct module *module, uint32_t pointer)
{
    uint32_t class = storage_class(module, pointer);
    return class == SpvStorageClassFunction || class == SpvStorageClassPrivate;
}

/* Loading a handle reads no contents. What is then done with the handle may. */
static void load(struct scan *scan, uint32_t node, uint32_t pointer, unsigned mask)
{
    const struct module *module = scan->module;
    if (storage_class(module, pointer) == SpvStorageClassUniformConstant)
        flow(scan, node, pointer, mask);
    else if (is_own_variable(module, pointer) && carries(module, pointer))
        graph_connect(&scan->usage, node, module->bound + NODE_STORED, POSSIBLE);
    else if (carries(module, node))
        scan->failed = true; /* a handle out of a heap or a buffer, which no binding names */
    else
        touch(scan, pointer, READS);
}

static void keep(struct scan *scan, uint32_t value)
{
    flow(scan, scan->module->bound + NODE_STORED, value, POSSIBLE);
}

static void access_chain(struct scan *scan, struct instruction in)
{
    struct reference *reference = flow(scan, word(in, 2), word(in, 3), EXACT);
    if (reference && in.length > 4)
        reference->element = module_constant(scan->module, word(in, 4));
}

static void call(struct scan *scan, struct instruction in)
{
    const struct module *module = scan->module;
    uint32_t callee = word(in, 3);
    struct call *call = NULL;
    if (definition_of(module, callee).opcode == SpvOpFunction)
        call = array_push(&module->shader->calls);
    if (!call) {
        scan->failed = true;
        return;
    }
    *call = (struct call){current_function(scan), id_of(module, callee)->number, scan->certain};
    for (uint32_t i = 4; i < in.length; i++)
        flow(scan, module_parameter(module, callee, i - 4), in.words[i], EXACT);
    if (carries(module, word(in, 2)))
        graph_connect(&scan->usage, word(in, 2), callee, POSSIBLE);
}

/* Any word may be an id, and whatever it leads to may be read and written. */
static void unknown_operands(struct scan *scan, struct instruction in, uint32_t first)
{
    /* A result that is a handle or a pointer could have come from anywhere. */
    scan->failed |= (id_of(scan->module, word(in, 1))->flags & ID_CARRIER) != 0;
    for (uint32_t i = first; i < in.length; i++) {
        touch(scan, in.words[i], POSSIBLE);
        if (is_own_variable(scan->module, in.words[i]) && carries(scan->module, in.words[i]))
            graph_mark(&scan->usage, scan->module->bound + NODE_STORED, POSSIBLE);
    }
}

static bool set_name_starts(struct instruction set, const char *prefix)
{
    size_t size = strlen(prefix);
    return set.length > 2 && (set.length - 2) * sizeof(uint32_t) >= size &&
           !memcmp(set.words + 2, prefix, size);
}

static void extended(struct scan *scan, struct instruction in)
{
    struct instruction set = definition_of(scan->module, word(in, 3));
    if (set_name_starts(set, "GLSL.std.450") &&
        (word(in, 4) == GLSLstd450Modf || word(in, 4) == GLSLstd450Frexp))
        touch_pointer(scan, word(in, 6), USAGE_MAY_WRITE);
    else if (!set_name_starts(set, "NonSemantic."))
        unknown_operands(scan, in, 5);
}

/* Whether word 3 is an image or a pointer whose contents the instruction reads, and no more. */
static bool only_reads(uint32_t opcode)
{
    return (opcode >= SpvOpImageSampleImplicitLod && opcode <= SpvOpImageRead) ||
           (opcode >= SpvOpImageSparseSampleImplicitLod && opcode <= SpvOpImageSparseDrefGather) ||
           opcode == SpvOpImageSparseRead || opcode == SpvOpFragmentFetchAMD ||
           opcode == SpvOpFragmentMaskFetchAMD || opcode == SpvOpAtomicLoad ||
           opcode == SpvOpCooperativeMatrixLoadNV || opcode == OP_COOPERATIVE_MATRIX_LOAD_KHR;
}

static bool reads_and_writes(uint32_t opcode)
{
    return (opcode >= SpvOpAtomicExchange && opcode <= SpvOpAtomicXor) ||
           opcode == SpvOpAtomicFlagTestAndSet || opcode == SpvOpAtomicFAddEXT ||
           opcode == SpvOpAtomicFMinEXT || opcode == SpvOpAtomicFMaxEXT;
}

/* False for an instruction that does not pass an image or a pointer on. */
static bool scan_forwarding(struct scan *scan, struct instruction in)
{
    switch (in.opcode) {
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain:
        access_chain(scan, in);
        return true;
    case SpvOpPtrAccessChain:
    case SpvOpInBoundsPtrAccessChain:
    case SpvOpImageTexelPointer:
    case SpvOpSampledImage:
    case SpvOpImage:
    case SpvOpCopyObject:
    case SpvOpCopyLogical:
    case SpvOpBitcast:
        flow_to_words(scan, in, 3, 4, EXACT);
        return true;
    case SpvOpCompositeExtract:
        flow_to_words(scan, in, 3, 4, POSSIBLE);
        return true;
    case SpvOpCompositeInsert:
        flow_to_words(scan, in, 3, 5, POSSIBLE);
        return true;
    case SpvOpCompositeConstruct:
    case SpvOpSelect:
    case SpvOpPhi:
        flow_to_words(scan, in, 3, in.length, POSSIBLE);
        return true;
    case SpvOpReturnValue:
        flow(scan, scan->function_id, word(in, 1), POSSIBLE);
        return true;
    case SpvOpVariable:
        keep(scan, word(in, 4));
        return true;
    case SpvOpFunctionCall:
        call(scan, in);
        return true;
    default:
        return false;
    }
}

static void scan_access(struct scan *scan, struct instruction in)
{
    switch (in.opcode) {
    case SpvOpLoad:
        load(scan, word(in, 2), word(in, 3), EXACT);
        break;
    case SpvOpStore:
    case SpvOpCopyMemory:
    case SpvOpCopyMemorySized:
        if (!is_own_variable(scan->module, word(in, 1)))
            touch_pointer(scan, word(in, 1), USAGE_MAY_WRITE);
        if (in.opcode == SpvOpStore)
            keep(scan, word(in, 2));
        else
            load(scan, scan->module->bound + NODE_STORED, word(in, 2), POSSIBLE);
        break;
    case SpvOpAtomicStore:
    case SpvOpAtomicFlagClear:
    case SpvOpCooperativeMatrixStoreNV:
    case OP_COOPERATIVE_MATRIX_STORE_KHR:
        touch_pointer(scan, word(in, 1), USAGE_MAY_WRITE);
        break;
    case SpvOpImageWrite:
        touch(scan, word(in, 1), USAGE_MAY_WRITE);
        break;
    case SpvOpTraceRayKHR:
    case SpvOpTraceNV:
    case SpvOpTraceMotionNV:
    case SpvOpTraceRayMotionNV:
        touch(scan, word(in, 1), READS);
        break;
    case SpvOpRayQueryInitializeKHR:
        touch(scan, word(in, 2), READS);
        break;
    case SpvOpImageSampleFootprintNV:
    case SpvOpConvertUToAccelerationStructureKHR:
        break;
    case SpvOpExtInst:
        extended(scan, in);
        break;
    default:
        /* The other core instructions, the queries and OpArrayLength among them, touch nothing. */
        if (only_reads(in.opcode))
            touch(scan, word(in, 3), READS);
        else if (reads_and_writes(in.opcode))
            touch_pointer(scan, word(in, 3), EXACT);
        else if (in.opcode > SpvOpPtrDiff && scan->function_id)
            unknown_operands(scan, in, 1);
        break;
    }
}

static bool summarize(struct scan *scan)
{
    for (size_t i = 0; i < scan->references.count; i++) {
        const struct reference *reference = &scan->references.items[i];
        unsigned usage = graph_bits(&scan->usage, reference->node) & reference->mask;
        bool direct = reference->node == scan->module->bound + NODE_ACCESS;
        if (!module_summarize(scan->module, reference, usage, direct))
            return false;
    }
    return true;
}

bool module_read_accesses(struct module *module)
{
    struct scan scan = {.module = module};
    graph_init(&scan.usage, (size_t)module->bound + EXTRA_NODES);
    graph_mark(&scan.usage, module->bound + NODE_ACCESS, EXACT);
    for (struct instruction in = instruction_first(module); in.length && !scan.failed;
         in = instruction_next(module, in)) {
        if (in.opcode == SpvOpFunction || in.opcode == SpvOpFunctionEnd)
            scan.function_id = in.opcode == SpvOpFunction ? word(in, 2) : 0;
        else if (in.opcode == SpvOpLabel)
            scan.certain = graph_bits(&module->certain_blocks, id_of(module, word(in, 1))->number);
        else if (!scan_forwarding(&scan, in))
            scan_access(&scan, in);
    }
    bool read = !scan.failed && graph_spread(&scan.usage) && summarize(&scan);
    graph_finish(&scan.usage);
    array_finish(&scan.references);
    return read;
}
