/* Where a block's values live. Each is computed into a register. When none is free, the value whose
 * next use is furthest off moves to a spill word for the rest of the block. A guard that fails
 * needs no value, so this is one walk down a straight line. */
#include "backend/x86_64/emit.h"

#include <string.h>

enum {
    NEVER = UINT16_MAX,    /* when a pinned register is free */
    OFFSET_LIMIT = 1 << 24 /* scaled and added to an array's place, it still fits a displacement */
};

/* Those that need no prefix, or that a helper preserves, come first. RDX comes last, since
 * multiplying and dividing need it. */
static const X86Register registers[] = {RBX, RBP, RCX, R12, R13, R14, R15, R8, R9, R10, R11, RDX};

Value split_address(const Emitter *emitter, Value address, int64_t *offset)
{
    IrSum sum = ir_base_plus_constant(emitter->block->code, address);
    bool joins = sum.base.id && sum.offset > -OFFSET_LIMIT && sum.offset < OFFSET_LIMIT;
    *offset = joins ? sum.offset : 0;
    return joins ? sum.base : address;
}

/* The condition that gives the same answer when the two operands change places. */
static X86Condition mirrored(X86Condition condition)
{
    switch (condition) {
    case IF_BELOW:
        return x86_opposite(IF_AT_MOST);
    case IF_AT_MOST:
        return x86_opposite(IF_BELOW);
    case IF_LESS:
        return x86_opposite(IF_NOT_GREATER);
    case IF_NOT_GREATER:
        return x86_opposite(IF_LESS);
    default:
        return condition;
    }
}

Test test_for(const Emitter *emitter, Value value)
{
    static const X86Condition conditions[IR_OP_COUNT] = {
        [IR_EQ] = IF_EQUAL,   [IR_NE] = IF_UNEQUAL, [IR_LT] = IF_BELOW,
        [IR_LE] = IF_AT_MOST, [IR_LTS] = IF_LESS,   [IR_LES] = IF_NOT_GREATER};
    const IrInstruction *instruction = instruction_of(emitter, value);
    Test test = {.left = value, .condition = IF_UNEQUAL};
    if (ir_is_comparison(instruction->op))
        test = (Test){false, instruction->in[0], instruction->in[1], conditions[instruction->op]};
    const IrInstruction *left = instruction_of(emitter, test.left);
    /* Only the second operand of CMP can be a number. */
    if (left->op == IR_CONST && test.right.id)
        return (Test){false, test.right, test.left, mirrored(test.condition)};
    bool asks_if_zero =
        !test.right.id && (test.condition == IF_EQUAL || test.condition == IF_UNEQUAL);
    if (asks_if_zero && left->op == IR_AND)
        return (Test){true, left->in[0], left->in[1], test.condition};
    return test;
}

/* Uses are noted from the last to the first. */
static inline void use(Emitter *emitter, Value value, unsigned at)
{
    if (!emitter->first_use[value.id])
        emitter->last_use[value.id] = (uint16_t)at;
    emitter->uses[emitter->use_count] = (Use){(uint16_t)at, emitter->first_use[value.id]};
    emitter->first_use[value.id] = (uint16_t)emitter->use_count++;
}

static void use_address(Emitter *emitter, Value address, unsigned at)
{
    int64_t offset;
    use(emitter, split_address(emitter, address, &offset), at);
}

/* A comparison is made where its truth is wanted. */
static void use_truth(Emitter *emitter, Value value, unsigned at)
{
    Test test = test_for(emitter, value);
    use(emitter, test.left, at);
    use(emitter, test.right, at);
}

static void use_inputs(Emitter *emitter, unsigned at)
{
    const IrInstruction *instruction = &emitter->block->code[at];
    IrOp op = instruction->op;
    if (ir_is_comparison(op)) {
        use_truth(emitter, (Value){(uint16_t)at}, at);
        return;
    }
    for (unsigned i = 0; i < ir_op_inputs(op); i++) {
        if (op == IR_LOAD || op == IR_MARKS || op == IR_LOOKUP)
            use_address(emitter, instruction->in[i], at);
        else if (!i && op == IR_SELECT)
            use_truth(emitter, instruction->in[i], at);
        else
            use(emitter, instruction->in[i], at);
    }
}

/* Nothing is written before the commit, so a guard can read for itself what nothing later needs. */
static bool can_test_in_place(const Emitter *emitter, Test test)
{
    const IrInstruction *left = instruction_of(emitter, test.left);
    const IrInstruction *right = instruction_of(emitter, test.right);
    unsigned bytes = bytes_read_by(left);
    if (!bytes || test.is_bitwise || emitter->first_use[test.left.id] || right->op != IR_CONST)
        return false;
    /* An immediate of two bytes is slow to decode. */
    return right->immediate <= (bytes < 4 ? INT8_MAX : INT32_MAX) &&
           (bytes == 8 || test.condition < IF_NEGATIVE) &&
           (left->op != IR_GET || !pinned_overlaps(emitter, left->reg));
}

static void use_guard(Emitter *emitter, unsigned at)
{
    Test test = test_for(emitter, emitter->block->code[at].in[0]);
    const IrInstruction *left = instruction_of(emitter, test.left);
    emitter->tests_in_place[at] = can_test_in_place(emitter, test);
    if (!emitter->tests_in_place[at]) {
        use(emitter, test.left, at);
        use(emitter, test.right, at);
    } else if (left->op != IR_GET) {
        use_address(emitter, left->in[0], at);
    }
}

static void use_in_part(Emitter *emitter, const IrBlock *block, unsigned first)
{
    unsigned end = block->length;
    use(emitter, block->cycles, end);
    if (block->exit == IR_EXIT_JUMP)
        use(emitter, block->selector, end);
    else
        use_truth(emitter, block->selector, end);
    for (unsigned i = 0; i < block->set_count; i++)
        use(emitter, block->sets[i].value, end);
    for (unsigned i = 0; i < block->note_count; i++)
        use(emitter, block->notes[i], end);
    for (unsigned i = 0; i < block->store_count; i++) {
        use_address(emitter, block->stores[i].address, end);
        use(emitter, block->stores[i].value, end);
    }
    for (unsigned at = end; at-- > first;) {
        if (block->code[at].op == IR_GUARD)
            use_guard(emitter, at);
        else if (emitter->first_use[at])
            use_inputs(emitter, at);
    }
}

void homes_begin(Emitter *emitter, const IrBlock *parts, unsigned count)
{
    emitter->parts = parts;
    emitter->part_count = count;
    memset(emitter->first_use, 0, parts[count - 1].length * sizeof *emitter->first_use);
    for (unsigned reg = 0; reg < X86_REGISTER_COUNT; reg++)
        emitter->free_after[reg] = reg + emitter->pinned_count > R15 ? NEVER : 0;
    emitter->reals.filled = emitter->reals.latest = emitter->looped_reals.count = 0;
    emitter->use_count = 1;
    emitter->spills = 0;
    for (unsigned i = count; i-- > 0;)
        use_in_part(emitter, &parts[i], i ? parts[i - 1].length + 1 : 0);
}

/* The first instruction after `at` that needs what a register holds. There must be one. */
static unsigned next_use(Emitter *emitter, X86Register reg, unsigned at)
{
    uint16_t *first = &emitter->first_use[emitter->occupants[reg].id];
    while (emitter->uses[*first].at <= at)
        *first = emitter->uses[*first].next;
    return emitter->uses[*first].at;
}

static X86Operand next_spill_word(Emitter *emitter)
{
    size_t number = emitter->spills++;
    if (number < FRAME_SPILL_COUNT)
        return x86_memory(RSP, FRAME_SPILLS + sizeof(uint64_t) * number);
    return x86_memory(RDI, emitter->plan->layout->spill + sizeof(uint64_t) * number);
}

void homes_vacate(Emitter *emitter, X86Register reg, unsigned at)
{
    if (emitter->free_after[reg] > at) {
        X86Operand word = next_spill_word(emitter);
        x86_store(&emitter->code, word, x86_register(reg), 8);
        emitter->homes[emitter->occupants[reg].id] = word;
    }
    emitter->free_after[reg] = 0;
}

void homes_save(const Emitter *emitter, Homes *saved)
{
    for (unsigned reg = 0; reg < X86_REGISTER_COUNT; reg++) {
        unsigned last = emitter->free_after[reg];
        bool is_needed = last > emitter->block->length && last != NEVER;
        saved->occupants[reg] = is_needed ? emitter->occupants[reg] : (Value){0};
        saved->homes[reg] = x86_register(reg);
    }
    saved->spills = emitter->spills;
}

void homes_save_in_spills(Emitter *emitter, unsigned from, Homes *saved)
{
    homes_save(emitter, saved);
    for (unsigned reg = 0; reg < X86_REGISTER_COUNT; reg++) {
        if (saved->occupants[reg].id && emitter->free_after[reg] >= from) {
            saved->homes[reg] = next_spill_word(emitter);
            x86_store(&emitter->code, saved->homes[reg], x86_register(reg), 8);
        }
    }
    saved->spills = emitter->spills;
}

static uint16_t last_use_between(const Emitter *emitter, Value value, unsigned from,
                                 unsigned horizon)
{
    uint16_t last = 0;
    for (unsigned use = emitter->first_use[value.id]; use && emitter->uses[use].at < horizon;
         use = emitter->uses[use].next)
        last = emitter->uses[use].at;
    return last >= from ? last : 0;
}

void homes_restore(Emitter *emitter, const Homes *saved, unsigned from, unsigned horizon)
{
    for (unsigned reg = 0; reg + emitter->pinned_count <= R15; reg++) {
        Value value = emitter->occupants[reg] = saved->occupants[reg];
        bool is_held = value.id && x86_is(saved->homes[reg], reg);
        emitter->free_after[reg] = is_held ? last_use_between(emitter, value, from, horizon) : 0;
        if (value.id)
            emitter->homes[value.id] = saved->homes[reg];
    }
    emitter->spills = saved->spills;
}

static X86Register least_needed(Emitter *emitter, unsigned at, X86Operand avoided)
{
    const X86Register *end = registers + sizeof registers / sizeof *registers;
    for (const X86Register *reg = registers; reg < end; reg++)
        if (emitter->free_after[*reg] <= at && !x86_is(avoided, *reg))
            return *reg;
    X86Register best = RAX;
    unsigned furthest = 0;
    for (const X86Register *reg = registers; reg < end; reg++) {
        bool may_go = emitter->free_after[*reg] != NEVER && !x86_is(avoided, *reg);
        unsigned next = may_go ? next_use(emitter, *reg, at) : 0;
        if (next > furthest) {
            best = *reg;
            furthest = next;
        }
    }
    return best;
}

X86Register homes_choose(Emitter *emitter, Value result, X86Operand wanted, X86Operand avoided)
{
    bool granted = homes_is_last_use(emitter, wanted, result.id) && !x86_is(avoided, wanted.base);
    X86Register reg = granted ? wanted.base : least_needed(emitter, result.id, avoided);
    homes_vacate(emitter, reg, result.id);
    emitter->occupants[reg] = result;
    emitter->free_after[reg] = emitter->last_use[result.id];
    emitter->homes[result.id] = x86_register(reg);
    return reg;
}
