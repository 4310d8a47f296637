/* Which values may depend on a specialization constant.
 *
 * The graph has a node for each id. A function's stands for what it returns, a pointer's for what
 * it points to, and a label's for whether its block runs, which decides what a phi picks and what
 * is stored or returned. After those comes a node for whether each function is called. */
#include "shader/module.h"

static void depend_on_words(struct graph *graph, struct instruction in, uint32_t first,
                            uint32_t end)
{
    for (uint32_t i = first; i < MIN(end, in.length); i++)
        graph_connect(graph, in.words[i], word(in, 2), MARKED);
}

static void connect_values(const struct module *module, struct graph *graph, struct instruction in,
                           uint32_t function)
{
    switch (in.opcode) {
    case SpvOpSpecConstantTrue:
    case SpvOpSpecConstantFalse:
    case SpvOpSpecConstant:
    case SpvOpSpecConstantComposite:
    case SpvOpSpecConstantOp:
        graph_mark(graph, word(in, 2), MARKED);
        break;
    case SpvOpVariable:
        depend_on_words(graph, in, 4, 5);
        break;
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain:
        graph_connect(graph, word(in, 2), word(in, 3), MARKED);
        depend_on_words(graph, in, 3, 4);
        break;
    case SpvOpLoad:
    case SpvOpCopyObject:
    case SpvOpCopyLogical:
    case SpvOpCompositeExtract:
        depend_on_words(graph, in, 3, 4);
        break;
    case SpvOpVectorExtractDynamic:
    case SpvOpVectorInsertDynamic:
    case SpvOpVectorShuffle:
    case SpvOpCompositeInsert:
        depend_on_words(graph, in, 3, 5);
        break;
    case SpvOpStore:
    case SpvOpCopyMemory:
        graph_connect(graph, word(in, 2), word(in, 1), MARKED);
        break;
    case SpvOpReturnValue:
        graph_connect(graph, word(in, 1), function, MARKED);
        break;
    case SpvOpFunctionCall:
        depend_on_words(graph, in, 3, 4);
        for (uint32_t i = 4; i < in.length; i++) {
            uint32_t parameter = module_parameter(module, word(in, 3), i - 4);
            graph_connect(graph, in.words[i], parameter, MARKED);
            if (definition_of(module, id_of(module, parameter)->type).opcode == SpvOpTypePointer)
                graph_connect(graph, parameter, in.words[i], MARKED);
        }
        break;
    case SpvOpExtInst:
        depend_on_words(graph, in, 5, in.length);
        break;
    default:
        /* The range holds the conversions and the arithmetic, logical and bit operations. */
        if (in.opcode == SpvOpPhi || in.opcode == SpvOpCompositeConstruct ||
            (in.opcode >= SpvOpConvertFToU && in.opcode <= SpvOpBitCount))
            depend_on_words(graph, in, 3, in.length);
        break;
    }
}

/* A merge block runs when its header does, whichever way was taken in between, and the way back to
 * the top of a loop does not decide whether the loop is entered. */
static void connect_successor(const struct module *module, struct graph *graph, uint32_t label,
                              uint32_t condition, uint32_t target)
{
    const struct id *successor = id_of(module, target);
    if (successor->flags & ID_MERGE_BLOCK || successor->number <= id_of(module, label)->number)
        return;
    graph_connect(graph, label, target, MARKED);
    graph_connect(graph, condition, target, MARKED);
}

static void connect_control(const struct module *module, struct graph *graph, struct instruction in,
                            uint32_t function, uint32_t label)
{
    switch (in.opcode) {
    case SpvOpSelectionMerge:
    case SpvOpLoopMerge:
    case SpvOpStore:
    case SpvOpCopyMemory:
        graph_connect(graph, label, word(in, 1), MARKED);
        break;
    case SpvOpReturnValue:
        graph_connect(graph, label, function, MARKED);
        break;
    case SpvOpFunctionCall:
        graph_connect(graph, label, module->bound + id_of(module, word(in, 3))->number, MARKED);
        break;
    case SpvOpBranch:
        connect_successor(module, graph, label, label, word(in, 1));
        break;
    case SpvOpBranchConditional:
        connect_successor(module, graph, label, word(in, 1), word(in, 2));
        connect_successor(module, graph, label, word(in, 1), word(in, 3));
        break;
    case SpvOpSwitch:
        for (uint32_t i = 2; i < in.length; i += switch_step(module, in))
            connect_successor(module, graph, label, word(in, 1), in.words[i]);
        break;
    default:
        break;
    }
}

bool module_find_specialized(const struct module *module, struct graph *graph)
{
    uint32_t function = 0, label = 0;
    graph_init(graph, module->bound + module->shader->functions.count);
    for (struct instruction in = instruction_first(module); in.length;
         in = instruction_next(module, in)) {
        if (in.opcode == SpvOpFunction) {
            function = word(in, 2);
        } else if (in.opcode == SpvOpLabel) {
            label = word(in, 1);
            graph_connect(graph, module->bound + id_of(module, function)->number, label, MARKED);
        } else {
            connect_values(module, graph, in, function);
            connect_control(module, graph, in, function, label);
        }
    }
    return graph_spread(graph);
}
