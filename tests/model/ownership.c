#include "model/ownership.h"

#include "base/macros.h"

/* One command's effect on one resource. */
struct turn {
    const struct ownership *all;
    const struct resource *resource;
    struct history *history;
    struct event event;
    const struct command *command;
    unsigned family;
    unsigned ids, optional_ids; /* bits */
};

/* From the least grave to the gravest, which is the one that a range with several reports. */
enum fault {
    FINE,
    MILD_RACE, /* one that breaks no rule of ownership */
    ONLY_HOST_DATA,
    THROWN_AWAY,
    NOT_OWNER,
    BEFORE_ACQUIRE,
    RACE,
    IN_TRANSIT,
};

enum pairing {
    PAIRED,
    STAGES_ARGUABLE,
    STAGES_WRONG,
    NO_RELEASE,
    NO_ORDER,
    WRITTEN_BETWEEN,
    LAYOUTS_DIFFER,
    FAMILIES_DIFFER,
    RANGES_DIFFER,
};

static enum order order_after(const struct turn *turn, struct event earlier)
{
    return graph_order(turn->all->graph, earlier.node, turn->event.node);
}

static bool same_families(const struct command *a, const struct command *b)
{
    return a && a->from == b->from && a->to == b->to;
}

static bool in_transit(const struct cell *cell)
{
    return cell->release.command && !cell->overwritten;
}

static bool is_pardoned(const struct cell *cell)
{
    return in_transit(cell) && (cell->misused || cell->excused);
}

static bool is_discarded(const struct cell *cell)
{
    return cell->contents == BLANK || cell->contents == THROWN;
}

/* Whether it holds data that was written for somebody who has not had it. */
static bool is_awaited(const struct cell *cell)
{
    return cell->contents == INTACT && cell->filled &&
           (in_transit(cell) ? cell->release.command->to < FAMILIES : !cell->consumed);
}

static bool can_take_from(const struct turn *turn, unsigned owner)
{
    return passes_intact(turn->all->program, turn->resource, owner, turn->family);
}

/* Whether the contents reach this family as they are, with no transfer. */
static bool can_take(const struct turn *turn, const struct cell *cell)
{
    bool can = can_take_from(turn, cell->owner);
    for (unsigned family = 0; family < FAMILIES; family++)
        can |= cell->sharers >> family & 1 && can_take_from(turn, family);
    return can;
}

static void take(const struct turn *turn, struct cell *cell)
{
    if (cell->owner != turn->family && !turn->resource->concurrent)
        cell->filled = cell->consumed = false;
    cell->owner = turn->family;
}

/* Races */

static enum fault race_with(const struct turn *turn, struct event earlier)
{
    if (order_after(turn, earlier))
        return FINE;
    if (!turn->resource->concurrent && family_of(earlier.queue) != turn->family)
        return RACE;
    return is_half(earlier.command) && is_half(turn->command) ? FINE : MILD_RACE;
}

static unsigned later_readers(const struct uses *uses, struct event read)
{
    unsigned count = 0;
    for (unsigned queue = 0; queue < QUEUES; queue++)
        count += uses->reads[queue].node > read.node;
    return count;
}

/* A race that the layer's limits let it miss leaves open what it says of the resource next. */
static enum fault race_of(const struct turn *turn, const struct cell *cell, bool writes)
{
    const struct uses *uses = &cell->uses;
    if (cell->orphan)
        return FINE;
    enum fault gravest = race_with(turn, uses->write);
    if (family_of(uses->acquire.queue) == turn->family && !order_after(turn, uses->acquire))
        gravest = MAX(gravest, BEFORE_ACQUIRE);
    enum fault remembered = gravest;
    for (unsigned queue = 0; writes && queue < QUEUES; queue++) {
        enum fault fault = race_with(turn, uses->reads[queue]);
        gravest = MAX(gravest, fault);
        if (later_readers(uses, uses->reads[queue]) < 2)
            remembered = MAX(remembered, fault);
    }
    turn->history->open |= gravest != remembered || (gravest && uses->blurred) ||
                           (gravest == BEFORE_ACQUIRE && uses->acquire_blurred);
    return gravest;
}

static void note_write(const struct turn *turn, struct cell *cell)
{
    cell->uses = (struct uses){.write = turn->event,
                               .acquire = cell->uses.acquire,
                               .last = turn->event,
                               .acquire_blurred = cell->uses.acquire_blurred};
    cell->sharers = 0;
    take(turn, cell);
}

static bool same_batch(struct event a, struct event b)
{
    return a.command && b.command ? a.step == b.step : a.command == b.command;
}

static bool used_together(const struct uses *a, const struct uses *b)
{
    return a->last.command && same_batch(a->last, b->last) &&
           (a->last.command->kind == READ) == (b->last.command->kind == READ);
}

static bool same_uses(const struct uses *a, const struct uses *b)
{
    bool same =
        a->blurred == b->blurred && same_batch(a->write, b->write) &&
        (a->last.command->kind != READ || is_half(a->write.command) == is_half(b->write.command));
    for (unsigned queue = 0; queue < QUEUES; queue++)
        same &= same_batch(a->reads[queue], b->reads[queue]);
    return same;
}

static void blur_neighbours(struct cell *cells)
{
    for (unsigned first = 0, end; first < CELLS; first = end) {
        const struct uses *uses = &cells[first].uses;
        bool differ = false, acquires_differ = false;
        for (end = first + 1; end < CELLS && used_together(uses, &cells[end].uses); end++) {
            differ |= !same_uses(uses, &cells[end].uses);
            acquires_differ |= !same_batch(uses->acquire, cells[end].uses.acquire) ||
                               uses->acquire_blurred != cells[end].uses.acquire_blurred;
        }
        for (unsigned i = first; i < end; i++) {
            cells[i].uses.blurred |= differ;
            cells[i].uses.acquire_blurred |= acquires_differ;
        }
    }
}

/* Reads, writes and transitions */

static enum fault fault_of_contents(const struct turn *turn, const struct cell *cell)
{
    if (cell->contents >= LOST || !can_take(turn, cell))
        return cell->contents == UNWRITTEN ? ONLY_HOST_DATA : NOT_OWNER;
    return cell->contents == THROWN ? THROWN_AWAY : FINE;
}

static enum fault fault_of_use(const struct turn *turn, const struct cell *cell)
{
    bool reads = turn->command->kind == READ;
    bool needs_layout = turn->resource->kind != BUFFER && !discards(turn->command);
    if (is_pardoned(cell))
        return FINE;
    if (in_transit(cell) && (reads || needs_layout))
        return IN_TRANSIT;
    enum fault race = race_of(turn, cell, !reads);
    enum fault contents = reads ? fault_of_contents(turn, cell) : FINE;
    return MAX(race, contents);
}

/* To the state that the author meant. */
static void recover(const struct turn *turn, struct cell *cell, enum fault fault)
{
    bool reads = turn->command->kind == READ;
    bool was_released = in_transit(cell);
    if (fault != MILD_RACE && was_released) {
        unsigned to = cell->release.command->to;
        cell->misused = true;
        if (reads && to != turn->family && to < FAMILIES)
            return;
        cell->overwritten = true;
        take(turn, cell);
    }
    cell->uses = (struct uses){0};
    if (fault == MILD_RACE)
        return;
    if (reads && !can_take_from(turn, cell->owner) && !was_released)
        cell->sharers |= 1u << cell->owner;
    cell->contents = cell->contents == UNWRITTEN ? UNWRITTEN : INTACT;
    take(turn, cell);
}

static void read_cell(const struct turn *turn, struct cell *cell)
{
    cell->uses.last = turn->event;
    if (in_transit(cell))
        return;
    cell->uses.reads[turn->event.queue] = turn->event;
    if (!can_take_from(turn, cell->owner))
        cell->sharers |= 1u << cell->owner;
    take(turn, cell);
    cell->sharers &= ~(1u << turn->family);
    cell->consumed |= !turn->resource->concurrent || cell->contents == INTACT;
}

static void write_cell(const struct turn *turn, struct cell *cell)
{
    enum command_kind kind = turn->command->kind;
    if (discards(turn->command)) {
        bool anothers = !turn->resource->concurrent && cell->owner != turn->family;
        cell->contents =
            cell->contents == THROWN || (anothers && is_awaited(cell)) ? THROWN : BLANK;
    } else if (!can_take(turn, cell) && !is_discarded(cell)) {
        cell->contents = LOST;
    }
    if (is_half(turn->command))
        cell->contents = cell->contents == LOST ? HALF_LOST : INTACT;
    else if (kind == WRITE)
        cell->contents = INTACT;
    cell->overwritten = cell->release.command;
    note_write(turn, cell);
    cell->filled |= kind != BARRIER;
}

/* What a faulty acquire or use left of a release belongs to the same fault. */
static void pardon_rest(struct turn *turn, const struct command *missed, bool by_use)
{
    uint32_t cells = cells_of(turn->resource, missed->box);
    cells_each(index, cells) {
        struct cell *cell = &turn->history->cells[index];
        const struct command *release = cell->release.command;
        if (release && cells_of(turn->resource, release->box) == cells)
            *(by_use ? &cell->misused : &cell->excused) = true;
    }
}

static void use_region(struct turn *turn, struct box box)
{
    static const enum id ids[] = {[MILD_RACE] = QUEUE_RACE,
                                  [ONLY_HOST_DATA] = HOST_DATA,
                                  [THROWN_AWAY] = POSSIBLE_READ,
                                  [NOT_OWNER] = READ_NOT_OWNER,
                                  [BEFORE_ACQUIRE] = USE_AFTER_RELEASE,
                                  [RACE] = SIMULTANEOUS_USE,
                                  [IN_TRANSIT] = USE_AFTER_RELEASE};
    enum fault gravest = FINE;
    const struct command *missed = NULL;
    uint32_t cells = cells_of(turn->resource, box);
    cells_each(index, cells) {
        struct cell *cell = &turn->history->cells[index];
        enum fault fault = fault_of_use(turn, cell);
        gravest = MAX(gravest, fault);
        if (fault == IN_TRANSIT && !missed)
            missed = cell->release.command;
        if (fault)
            recover(turn, cell, fault);
        (turn->command->kind == READ ? read_cell : write_cell)(turn, cell);
    }
    if (gravest)
        turn->ids |= 1u << ids[gravest];
    if (missed && missed->to == turn->family)
        pardon_rest(turn, missed, true);
    blur_neighbours(turn->history->cells);
}

static void use(struct turn *turn)
{
    if (turn->resource->concurrent && !(turn->history->listed >> turn->family & 1))
        turn->ids |= 1u << NOT_LISTED;
    turn->history->listed |= 1u << turn->family;

    struct box box = turn->command->box;
    if (turn->command->kind == BARRIER || is_clear(turn->resource, turn->command, turn->family)) {
        use_region(turn, box);
        return;
    }
    for (unsigned aspect = box.aspect; aspect < box.aspect + box.aspects; aspect++)
        for (unsigned mip = box.mip; mip < box.mip + box.mips; mip++)
            use_region(turn, (struct box){aspect, 1, mip, 1, box.first, box.length});
}

/* The layer need not repeat an id for another transition in the same call. */
static void use_once_per_call(struct turn *turn)
{
    struct history *history = turn->history;
    use(turn);
    unsigned told = history->told_in == turn->event.call ? history->told : 0;
    history->told_in = turn->event.call;
    history->told = told | turn->ids;
    turn->optional_ids = turn->ids & told;
    turn->ids &= ~told;
}

/* Releases and acquires */

static enum fault fault_of_release(const struct turn *turn, const struct cell *cell)
{
    if (same_families(cell->orphan, turn->command))
        return FINE;
    if (in_transit(cell))
        return is_pardoned(cell) ? FINE : IN_TRANSIT;
    if (!can_take(turn, cell) && !discards(turn->command) && !is_discarded(cell))
        return NOT_OWNER;
    return race_of(turn, cell, true);
}

/* The other half of a transfer whose first barrier had its indices swapped. */
static bool answers_reversed(const struct turn *turn, const struct cell *cell, unsigned peer)
{
    return cell->reversed && cell->orphan->from == turn->family && cell->orphan->to == peer &&
           cell->owner == peer;
}

static bool forks(const struct turn *turn, const struct cell *cell)
{
    const struct command *earlier = cell->release.command, *later = turn->command;
    return in_transit(cell) && earlier->from == later->from && earlier->to != later->to &&
           earlier->to < FAMILIES && later->to < FAMILIES;
}

static void release(struct turn *turn, uint32_t cells)
{
    static const enum id ids[] = {[MILD_RACE] = QUEUE_RACE,
                                  [NOT_OWNER] = RELEASE_NOT_OWNER,
                                  [BEFORE_ACQUIRE] = QUEUE_RACE,
                                  [RACE] = SIMULTANEOUS_USE,
                                  [IN_TRANSIT] = RELEASE_TWICE};
    enum fault gravest = FINE;
    unsigned blamed = 0, owner = IGNORED;
    cells_each(index, cells) {
        struct cell *cell = &turn->history->cells[index];
        enum fault fault = fault_of_release(turn, cell);
        blamed |= cell->owner == turn->family ? cell->sharers : 0;
        owner = fault > gravest ? cell->owner : owner;
        gravest = MAX(gravest, fault);
        if (answers_reversed(turn, cell, turn->command->to)) {
            *cell = (struct cell){.owner = turn->family,
                                  .contents = cell->contents == UNWRITTEN ? UNWRITTEN : INTACT,
                                  .sharers = 1u << cell->owner};
            continue;
        }
        if (discards(turn->command)) {
            cell->contents = !in_transit(cell) && is_awaited(cell) ? THROWN : BLANK;
            cell->filled = false;
        }
        *cell = (struct cell){.owner = turn->family,
                              .contents = cell->contents,
                              .filled = cell->filled,
                              .release = turn->event,
                              .earlier = forks(turn, cell) ? cell->release.command : NULL,
                              .excused = same_families(cell->orphan, turn->command)};
        note_write(turn, cell);
    }
    if (gravest && (gravest != NOT_OWNER || !(blamed >> owner & 1)))
        turn->ids |= 1u << ids[gravest];
}

static enum pairing difference(const struct resource *resource, const struct command *a,
                               const struct command *b)
{
    if (!same_families(a, b))
        return FAMILIES_DIFFER;
    if (cells_of(resource, a->box) != cells_of(resource, b->box))
        return RANGES_DIFFER;
    bool same_layouts = a->old_layout == b->old_layout && a->new_layout == b->new_layout;
    return same_layouts || (!has_transition(a) && !has_transition(b)) ? PAIRED : LAYOUTS_DIFFER;
}

static enum pairing pairing_of(const struct turn *turn, const struct cell *cell)
{
    static const enum pairing by_order[] = {[UNORDERED] = NO_ORDER,
                                            [LOOSE] = STAGES_WRONG,
                                            [ARGUABLE] = STAGES_ARGUABLE,
                                            [FIRM] = PAIRED};
    const struct command *release = cell->release.command;
    if (turn->command->from >= FAMILIES || (cell->excused && same_families(release, turn->command)))
        return PAIRED;
    if (!cell->overwritten &&
        same_families(release ? cell->earlier : cell->unanswered, turn->command))
        return PAIRED;
    if (!release)
        return answers_reversed(turn, cell, turn->command->from) ? PAIRED : NO_RELEASE;
    enum pairing pairing = difference(turn->resource, release, turn->command);
    if (cell->overwritten && !cell->misused)
        return pairing ? NO_RELEASE : WRITTEN_BETWEEN;
    return pairing ? pairing : by_order[order_after(turn, cell->release)];
}

/* Either acquire of a cell that was released to two families. */
static void acquire_forked(const struct turn *turn, struct cell *cell)
{
    const struct cell was = *cell;
    *cell = (struct cell){.contents = was.contents, .owner = turn->family};
    if (was.release.command) {
        cell->earlier = was.earlier;
        cell->unanswered = was.earlier->to == turn->family ? was.release.command : was.earlier;
        cell->uses.acquire = turn->event;
        note_write(turn, cell);
    } else if (was.owner == was.earlier->to || was.filled || was.consumed) {
        cell->owner = was.owner;
        cell->filled = was.filled;
        cell->consumed = was.consumed;
        cell->sharers = was.sharers;
    }
}

static void acquire(struct turn *turn, uint32_t cells)
{
    enum pairing gravest = PAIRED;
    const struct command *partner = NULL;
    cells_each(index, cells) {
        enum pairing pairing = pairing_of(turn, &turn->history->cells[index]);
        if (pairing > gravest) {
            gravest = pairing;
            partner = turn->history->cells[index].release.command;
        }
    }
    bool old = is_old_submit(&turn->all->program->steps[turn->event.step]);
    if (gravest == STAGES_ARGUABLE)
        turn->optional_ids |= 1u << SEMAPHORE_STAGE;
    else if (gravest == STAGES_WRONG)
        turn->ids |= 1u << SEMAPHORE_STAGE;
    else if (gravest == WRITTEN_BETWEEN)
        turn->ids |= 1u << (old ? MODIFIED : MODIFIED_2);
    else if (gravest)
        turn->ids |= 1u << (old ? UNMATCHED : UNMATCHED_2);

    cells_each(index, cells) {
        struct cell *cell = &turn->history->cells[index];
        if (cell->earlier && gravest <= STAGES_WRONG && turn->command->from < FAMILIES) {
            acquire_forked(turn, cell);
            continue;
        }
        unsigned owner = cell->owner;
        *cell = (struct cell){.contents = cell->contents,
                              .orphan = gravest == NO_RELEASE ? turn->command : NULL,
                              .reversed = gravest == NO_RELEASE && owner == turn->family};
        if (turn->command->from >= FAMILIES ||
            (gravest > STAGES_WRONG && cell->contents != UNWRITTEN))
            cell->contents = INTACT;
        if (turn->command->from < FAMILIES && gravest <= STAGES_WRONG)
            cell->uses.acquire = turn->event;
        note_write(turn, cell);
        if (gravest == WRITTEN_BETWEEN && owner == turn->command->from)
            cell->sharers = 1u << owner;
    }
    if (gravest == RANGES_DIFFER && partner)
        pardon_rest(turn, partner, false);
}

void ownership_apply(struct ownership *ownership, struct event event)
{
    const struct command *command = event.command;
    struct turn turn = {
        .all = ownership,
        .resource = &ownership->program->resources[command->resource],
        .history = &ownership->histories[command->resource],
        .event = event,
        .command = command,
        .family = family_of(event.queue),
    };
    turn.history->last_node[event.queue] = event.node;
    if (is_transfer(ownership->program, command))
        (command->from == turn.family ? release : acquire)(&turn,
                                                           cells_of(turn.resource, command->box));
    else if (command->kind != BARRIER || has_transition(command))
        use_once_per_call(&turn);

    ownership->expected->open[command->resource][event.step] |= turn.history->open;
    for (enum id id = 0; id < IDS; id++)
        if ((turn.ids | turn.optional_ids) >> id & 1)
            add_finding(&ownership->expected->findings,
                        (struct finding){id, command->resource, event.step, !(turn.ids >> id & 1)});
}

static void start_history(struct ownership *ownership, unsigned resource)
{
    struct history *history = &ownership->histories[resource];
    *history = (struct history){.listed = ownership->program->resources[resource].concurrent};
    for (unsigned i = 0; i < CELLS; i++)
        history->cells[i].owner = IGNORED;
}

bool ownership_recreate(struct ownership *ownership, unsigned resource, unsigned node)
{
    for (unsigned queue = 0; queue < QUEUES; queue++)
        if (!graph_order(ownership->graph, ownership->histories[resource].last_node[queue], node))
            return false;
    start_history(ownership, resource);
    return true;
}

void ownership_init(struct ownership *ownership, const struct program *program,
                    const struct graph *graph, struct expectation *expected)
{
    ownership->program = program;
    ownership->graph = graph;
    ownership->expected = expected;
    for (unsigned i = 0; i < program->resource_count; i++)
        start_history(ownership, i);
}
