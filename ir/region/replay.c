/* Builds a block again, after the blocks before it on a path. It reads what they have held back, so
 * a control word that a call has stored is the one that the return takes apart. */
#include "ir/region/draft.h"

typedef struct {
    Draft *draft;
    Path *path;
    int tree;
    Value values[TREE_MAX_VALUES];  /* what each value of the plain tree has become */
    uint8_t clear[TREE_MAX_VALUES]; /* for a test of marks: MarksTest.clear */
} Replay;

/* ---- Reads ---- */

/* Where a plain tree's reads have the one with this hash, or -1. */
static int find_read(const Draft *draft, int tree, uint64_t hash)
{
    const IrTree *plain = draft->region->trees[tree];
    int place = 0;
    for (unsigned i = 0; i < plain->length; i++) {
        if (draft->hashes[tree][i] == hash)
            return place;
        place += ir_is_read(plain->code[i].op);
    }
    return -1;
}

/* Gives what each lane read for a value of the plain tree. A lane may have run another version. */
static Lanes recall(const Replay *replay, unsigned read, uint64_t *numbers)
{
    const Draft *draft = replay->draft;
    int tree = RUN_OUTSIDE, place = -1;
    Lanes found = 0;
    FOR_EACH_LANE(lane, replay->path->lanes)
    {
        const IrRun *run = draft_run(draft, lane, replay->path->depth);
        if (run->tree != tree)
            place = find_read(draft, tree = run->tree, draft->hashes[replay->tree][read]);
        if (place >= 0) {
            numbers[lane] = run->reads[place];
            found |= lane_bit(lane);
        }
    }
    return found;
}

static Value append_read(Replay *replay, unsigned read, IrInstruction instruction)
{
    Draft *draft = replay->draft;
    Facts facts = draft_derived_facts(draft->ir, &instruction);
    Value value = ir_append(draft->ir, instruction, facts, 0);
    if (!ir_is_read(draft->ir->code[value.id].op))
        return value;
    uint64_t numbers[LANE_COUNT], seen = 0;
    uint64_t mask =
        instruction.op == IR_MARKS ? ir_low_bits(8 * (unsigned)instruction.immediate) : facts.may;
    FOR_EACH_LANE(lane, recall(replay, read, numbers))
    {
        if (!(draft->known[value.id] & lane_bit(lane)))
            draft->numbers[value.id][lane] = numbers[lane] & mask;
        draft->known[value.id] |= lane_bit(lane);
        seen |= numbers[lane];
    }
    replay->clear[read] = (uint8_t)(seen ? __builtin_ctzll(seen) / 8 : 8);
    return value;
}

static unsigned find_set(const IrCommit *held, IrRegister reg)
{
    unsigned i = 0;
    while (i < held->set_count && held->sets[i].reg.offset != reg.offset)
        i++;
    return i;
}

typedef enum {
    MEETS_NEVER,
    MEETS_ALWAYS,
    MEETS_SOMETIMES
} Meeting;

static bool is_alone(const Ir *ir, const IrCommit *held, Value base)
{
    unsigned count = 0;
    for (unsigned i = 0; i < held->store_count; i++)
        count += ir_same(ir_split(ir, held->stores[i].address).base, base);
    return count == 1;
}

/* Says whether a load reads a held store. Unless that is only sometimes, it guards the answer. */
static Meeting meeting(Draft *draft, Path *path, Value load, Value store)
{
    const Ir *ir = draft->ir;
    IrSum from = ir_split(ir, load), to = ir_split(ir, store);
    if (ir_same(from.base, to.base))
        return from.offset == to.offset ? MEETS_ALWAYS : MEETS_NEVER;
    if (ir->facts[load.id].high < ir->facts[store.id].low ||
        ir->facts[store.id].high < ir->facts[load.id].low)
        return MEETS_NEVER;
    int64_t least = INT64_MAX, most = INT64_MIN; /* of the distance from the store to the load */
    bool equal = false;
    FOR_EACH_LANE(lane, draft_know(draft, load, draft_know(draft, store, path->lanes)))
    {
        int64_t distance =
            (int32_t)(draft->numbers[load.id][lane] - draft->numbers[store.id][lane]);
        least = distance < least ? distance : least;
        most = distance > most ? distance : most;
        equal |= !distance;
    }
    bool below = least<0, above = most> 0;
    if (equal && (below || above))
        return MEETS_SOMETIMES;
    /* To stay on one side of the store is a stricter guard, but it serves for a whole frame. An
     * element of an array that wanders close by may well cross over. */
    if (below != above && most - least > (below ? -most : least) &&
        is_alone(ir, &path->held, to.base))
        below = above = true;
    uint64_t same = (uint64_t)to.offset - (uint64_t)from.offset;
    /* No two addresses are as far apart as either. The greater is cheaper to test, if it can be. */
    uint64_t far =
        (ir_maximum(ir, from.base) | ir_maximum(ir, to.base)) >> 32 ? INT32_MAX / 2 : INT64_MAX / 2;
    Range range = {from.base, to.base, same + 1, below ? UINT64_MAX - 1 : far};
    if (equal)
        range = (Range){from.base, to.base, same, 0};
    else if (!above)
        range = (Range){from.base, to.base, same - 1 - far, far};
    draft_guard_range(draft, path, range, "aliasing");
    return equal ? MEETS_ALWAYS : MEETS_NEVER;
}

/* Gives a word as it is after the first `stores` of those held. */
static Value load(Replay *replay, unsigned read, Value address, unsigned stores)
{
    Ir *ir = replay->draft->ir;
    while (stores-- > 0 && !ir->declined) {
        IrStore store = replay->path->held.stores[stores];
        address = path_rebase(ir, replay->path, address);
        Meeting meets = meeting(replay->draft, replay->path, address, store.address);
        if (meets == MEETS_ALWAYS)
            return store.value;
        if (meets == MEETS_SOMETIMES) {
            replay->draft->has_doubtful_load = true;
            Value earlier = load(replay, read, address, stores);
            return ir_select(ir, ir_eq(ir, address, store.address), store.value, earlier);
        }
    }
    return append_read(replay, read, (IrInstruction){.op = IR_LOAD, .in = {address}});
}

/* ---- Instructions ---- */

static Value replayed(Replay *replay, Value value)
{
    return path_rebase(replay->draft->ir, replay->path, replay->values[value.id]);
}

static void replay_guard(Replay *replay, const IrInstruction *guard)
{
    Draft *draft = replay->draft;
    const IrInstruction *code = draft->region->trees[replay->tree]->code;
    const IrInstruction *test = &code[guard->in[0].id], *marks = &code[test->in[0].id];
    if ((draft->passes & PASS_MARKS) && test->op == IR_EQ && !test->in[1].id &&
        marks->op == IR_MARKS)
        marks_defer(draft, replay->path,
                    (MarksTest){replayed(replay, marks->in[0]), (unsigned)marks->immediate,
                                replay->clear[test->in[0].id]});
    else
        draft_guard(draft, replay->path, replayed(replay, guard->in[0]), guard->reason);
}

static Value replay_value(Replay *replay, unsigned number, IrInstruction instruction)
{
    Ir *ir = replay->draft->ir;
    const IrCommit *held = &replay->path->held;
    Value *in = instruction.in;
    for (unsigned i = 0; i < ir_op_inputs(instruction.op); i++)
        in[i] = replayed(replay, in[i]);
    switch (instruction.op) {
    case IR_CONST:
        return ir_const(ir, instruction.immediate);
    case IR_GET: {
        unsigned set = find_set(held, instruction.reg);
        return set < held->set_count ? held->sets[set].value
                                     : append_read(replay, number, instruction);
    }
    case IR_LOAD:
        return load(replay, number, in[0], held->store_count);
    case IR_MARKS:
        replay->clear[number] = 0;
        return append_read(replay, number, instruction);
    case IR_ADD:
    case IR_SUB:
        return linear_combine(ir, instruction.op, in[0], in[1]);
    case IR_AND:
        if (ir_is_const(ir, in[1]))
            draft_guard_that_it_fits(replay->draft, replay->path, in[0], ir_maximum(ir, in[1]));
        return ir_and(ir, in[0], in[1]);
    case IR_METER: /* If this wraps round, the path will be too late to commit. */
        return ir_andi(ir, ir_sub(ir, ir_meter(ir), held->cycles), INT64_MAX);
    case IR_SELECT:
        return instruction.immediate
                   ? draft_steady_select(replay->draft, replay->path, in[0], in[1], in[2])
                   : ir_select(ir, in[0], in[1], in[2]);
    case IR_LOOKUP:
        return draft_steady_lookup(replay->draft, replay->path, (unsigned)instruction.immediate,
                                   in[0]);
    case IR_CALL:
        return ir_call(ir, (unsigned)instruction.immediate, in[0], in[1], in[2], in[3]);
    default:
        return ir_op_inputs(instruction.op) == 2
                   ? ir_binary(ir, instruction.op, in[0], in[1])
                   : ir_append_pure(ir, instruction.op, in[0], in[1], in[2]);
    }
}

static void replay_values(Replay *replay, unsigned guards)
{
    const IrTree *plain = replay->draft->region->trees[replay->tree];
    for (unsigned i = 0; i < plain->length && guards && !replay->draft->ir->declined; i++) {
        if (plain->code[i].op == IR_GUARD) {
            replay_guard(replay, &plain->code[i]);
            guards--;
        } else {
            replay->values[i] = replay_value(replay, i, plain->code[i]);
        }
    }
}

/* ---- Effects ---- */

static void hold_set(Ir *ir, IrCommit *held, IrRegister reg, Value value)
{
    unsigned i = find_set(held, reg);
    if (i == IR_MAX_SETS) {
        ir_decline(ir);
        return;
    }
    held->sets[i] = (IrSet){reg, ir_assume_bits(ir, value, reg.bits)};
    held->set_count += i == held->set_count;
}

static void hold_store(Ir *ir, IrCommit *held, Value address, Value value)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < held->store_count; i++)
        if (!ir_same_place(ir, held->stores[i].address, address))
            held->stores[kept++] = held->stores[i];
    held->stores[kept] =
        (IrStore){.address = address, .value = ir_assume_bits(ir, value, ir->context->word_bits)};
    held->store_count = kept + 1;
}

/* grow.c has seen that there is room for all but the sets. */
static void hold_effects(Replay *replay, const IrCommit *commit)
{
    Ir *ir = replay->draft->ir;
    IrCommit *held = &replay->path->held;
    for (const IrSet *set = commit->sets; set < commit->sets + commit->set_count; set++)
        hold_set(ir, held, set->reg, replayed(replay, set->value));
    for (unsigned i = 0; i < commit->store_count; i++)
        hold_store(ir, held, replayed(replay, commit->stores[i].address),
                   replayed(replay, commit->stores[i].value));
    IrSum before = ir_split(ir, held->cycles), own = ir_split(ir, replayed(replay, commit->cycles));
    held->cycles = ir_addi(ir, ir_add(ir, before.base, own.base),
                           (uint64_t)before.offset + (uint64_t)own.offset);
    held->steps += commit->steps;
    for (unsigned i = 0; i < commit->count_count; i++)
        held->counts[held->count_count++] =
            (IrCount){commit->counts[i].counter, replayed(replay, commit->counts[i].amount)};
    for (const IrLog *log = commit->logs; log < commit->logs + commit->log_count; log++)
        held->logs[held->log_count++] = (IrLog){log->counter, replayed(replay, log->key),
                                                held->cycles, held->steps, log->only_elsewhere};
}

Value replay_block(Draft *draft, Path *path, int tree)
{
    Replay replay = {.draft = draft, .path = path, .tree = tree};
    const IrNode *node = draft->region->trees[tree]->nodes[0];
    replay_values(&replay, UINT32_MAX);
    if (!draft->ir->declined)
        hold_effects(&replay, &node->commit);
    return replayed(&replay, node->selector);
}

void replay_guards(Draft *draft, Path *path, int tree, unsigned count)
{
    Replay replay = {.draft = draft, .path = path, .tree = tree};
    replay_values(&replay, count);
}
