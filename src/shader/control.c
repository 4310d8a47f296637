/* The second pass: which blocks stay reachable however the module is specialized.
 *
 * A branch on a value that comes from a specialization constant may be gone once the pipeline is
 * compiled, so certainty does not pass through it. It passes over it instead, from the header of a
 * selection or loop to its merge block, when nothing in between leaves by another way. */
#include "shader/module.h"

/* The lowest and highest block that some code branches to. Leaving the function is UINT32_MAX. */
struct reach {
    uint32_t lowest, highest;
};

struct construct {
    uint32_t header, merge; /* blocks */
    struct reach reach;
};

struct walk {
    struct module *module;
    struct graph specialized;
    ARRAY(struct construct) open;
    uint32_t block;
};

static void widen(struct walk *walk, struct reach reach)
{
    if (!walk->open.count)
        return;
    struct reach *inner = &walk->open.items[walk->open.count - 1].reach;
    *inner = (struct reach){MIN(inner->lowest, reach.lowest), MAX(inner->highest, reach.highest)};
}

static void leave_function(struct walk *walk)
{
    widen(walk, (struct reach){UINT32_MAX, UINT32_MAX});
}

static bool branch(struct walk *walk, uint32_t label, bool certain)
{
    uint32_t target = id_of(walk->module, label)->number;
    widen(walk, (struct reach){target, target});
    if (certain)
        graph_connect(&walk->module->certain_blocks, walk->block, target, MARKED);
    return definition_of(walk->module, label).opcode == SpvOpLabel;
}

static bool branch_on_condition(struct walk *walk, struct instruction in)
{
    uint32_t condition = definition_of(walk->module, word(in, 1)).opcode;
    bool certain = !graph_bits(&walk->specialized, word(in, 1));
    return branch(walk, word(in, 2), certain && condition != SpvOpConstantFalse) &&
           branch(walk, word(in, 3), certain && condition != SpvOpConstantTrue);
}

static bool branch_on_selector(struct walk *walk, struct instruction in)
{
    const struct module *module = walk->module;
    uint32_t selector = word(in, 1);
    bool certain = !graph_bits(&walk->specialized, selector) &&
                   definition_of(module, selector).opcode != SpvOpConstant;
    for (uint32_t i = 2; i < in.length; i += switch_step(module, in))
        if (!branch(walk, in.words[i], certain))
            return false;
    return true;
}

static bool open_construct(struct walk *walk, uint32_t merge)
{
    if (walk->open.count == SHADER_NESTING_LIMIT)
        return false;
    struct construct *construct = array_push(&walk->open);
    if (construct)
        *construct = (struct construct){.header = walk->block,
                                        .merge = id_of(walk->module, merge)->number,
                                        .reach = {walk->block, walk->block}};
    return construct;
}

/* Compilers lay a construct's blocks out between its header and its merge block. One that is laid
 * out otherwise seems to have another way out, which only costs certainty. */
static void enter_block(struct walk *walk, uint32_t block)
{
    walk->block = block;
    while (walk->open.count && walk->open.items[walk->open.count - 1].merge <= block) {
        struct construct closed = walk->open.items[--walk->open.count];
        if (closed.reach.lowest >= closed.header && closed.reach.highest == closed.merge)
            graph_connect(&walk->module->certain_blocks, closed.header, closed.merge, MARKED);
        widen(walk, closed.reach);
    }
}

static bool follow(struct walk *walk, struct instruction in)
{
    switch (in.opcode) {
    case SpvOpSelectionMerge:
    case SpvOpLoopMerge:
        return open_construct(walk, word(in, 1));
    case SpvOpBranch:
        return branch(walk, word(in, 1), true);
    case SpvOpBranchConditional:
        return branch_on_condition(walk, in);
    case SpvOpSwitch:
        return branch_on_selector(walk, in);
    default:
        if (in.opcode == SpvOpReturn || in.opcode == SpvOpReturnValue ||
            ends_invocation(in.opcode) ||
            (in.opcode == SpvOpFunctionCall && walk->module->calls_may_exit))
            leave_function(walk);
        return true;
    }
}

static bool find_certain_blocks(struct walk *walk)
{
    struct module *module = walk->module;
    bool first_block = false;
    graph_init(&module->certain_blocks, module->block_count);
    for (struct instruction in = instruction_first(module); in.length;
         in = instruction_next(module, in)) {
        if (in.opcode == SpvOpFunction) {
            walk->open.count = 0;
            first_block = true;
        } else if (in.opcode == SpvOpLabel) {
            enter_block(walk, id_of(module, word(in, 1))->number);
            graph_mark(&module->certain_blocks, walk->block, first_block ? MARKED : 0);
            first_block = false;
        } else if (!follow(walk, in)) {
            return false;
        }
    }
    return graph_spread(&module->certain_blocks);
}

bool module_read_control(struct module *module)
{
    struct walk walk = {.module = module};
    bool read = (!module->specialized || module_find_specialized(module, &walk.specialized)) &&
                find_certain_blocks(&walk);
    graph_finish(&walk.specialized);
    array_finish(&walk.open);
    return read;
}
