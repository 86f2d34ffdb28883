/* One IR block as x86-64 instructions. */
#include "backend/x86_64/emit.h"

static const X86Operand nowhere = {.kind = X86_NUMBER};

static X86Operand input(const Emitter *emitter, Value value, unsigned number)
{
    return emitter->homes[instruction_of(emitter, value)->in[number].id];
}

static X86Register any_home(Emitter *emitter, Value value)
{
    return homes_choose(emitter, value, nowhere, nowhere);
}

/* Returns the register that holds a value: its own, or else RAX. */
static X86Register in_register(Emitter *emitter, X86Operand home)
{
    if (home.kind == X86_REGISTER)
        return home.base;
    x86_load(&emitter->code, RAX, home, 8);
    return RAX;
}

static X86Operand element(Emitter *emitter, size_t array, unsigned scale, Value address)
{
    const RegionPlan *plan = emitter->plan;
    X86Register base = RDI;
    if (plan->memory_pointer.size &&
        (array == plan->layout->memory || array == plan->layout->marks)) {
        base = pinned_home(emitter, scale ? plan->memory_pointer : plan->marks_pointer);
        array = 0;
    }
    int64_t offset;
    X86Operand index = emitter->homes[split_address(emitter, address, &offset).id];
    if (index.kind == X86_NUMBER)
        return x86_memory(base, array + ((size_t)(index.number + offset) << scale));
    return x86_indexed(base, in_register(emitter, index), scale,
                       (int64_t)(array + ((size_t)offset << scale)));
}

/* The place that an instruction reads, if bytes_read_by() says that it does. */
static X86Operand place_read_by(Emitter *emitter, const IrInstruction *instruction)
{
    const Layout *layout = emitter->plan->layout;
    switch (instruction->op) {
    case IR_GET:
        return state_at(emitter, instruction->reg);
    case IR_LOAD:
        return element(emitter, layout->memory, 3, instruction->in[0]);
    case IR_MARKS:
        return element(emitter, layout->marks, 0, instruction->in[0]);
    default:
        return element(emitter, layout->tables + table_start(instruction->immediate), 3,
                       instruction->in[0]);
    }
}

static bool flags_hold(const Emitter *emitter, Test test)
{
    const Test *held = &emitter->flags;
    return emitter->flags_are_known && held->is_bitwise == test.is_bitwise &&
           held->left.id == test.left.id && held->right.id == test.right.id;
}

X86Condition emit_test(Emitter *emitter, Value value)
{
    X86Code *code = &emitter->code;
    Test test = test_for(emitter, value);
    if (flags_hold(emitter, test))
        return test.condition;
    X86Operand left = emitter->homes[test.left.id], right = emitter->homes[test.right.id];
    if (left.kind == X86_NUMBER || !x86_is_immediate(right))
        left = x86_register(in_register(emitter, left));
    if (test.is_bitwise)
        x86_test(code, left, right);
    else
        x86_arithmetic(code, X86_CMP, left, right);
    emitter->flags = test;
    emitter->flags_are_known = true;
    return test.condition;
}

static X86Condition emit_test_in_place(Emitter *emitter, Value value)
{
    Test test = test_for(emitter, value);
    const IrInstruction *left = instruction_of(emitter, test.left);
    int64_t number = emitter->homes[test.right.id].number;
    /* Most guards test a bound, and those with one condition share a long jump. */
    if (test.condition == IF_EQUAL && !number) {
        test.condition = IF_BELOW;
        number = 1;
    }
    x86_compare_memory(&emitter->code, place_read_by(emitter, left), number, bytes_read_by(left));
    emitter->flags_are_known = false;
    return test.condition;
}

static void emit_guard(Emitter *emitter, unsigned at)
{
    Value truth = emitter->block->code[at].in[0];
    X86Condition holds = emitter->tests_in_place[at] ? emit_test_in_place(emitter, truth)
                                                     : emit_test(emitter, truth);
    emit_jump_on_failure(emitter, x86_opposite(holds));
}

static void emit_load(Emitter *emitter, Value value, X86Operand place, unsigned size)
{
    x86_load(&emitter->code, any_home(emitter, value), place, size);
}

static void emit_select(Emitter *emitter, Value value)
{
    X86Condition condition = emit_test(emitter, instruction_of(emitter, value)->in[0]);
    X86Operand if_true = input(emitter, value, 1), if_false = input(emitter, value, 2);
    bool reverses = homes_is_last_use(emitter, if_true, value.id) ||
                    (if_true.kind == X86_NUMBER && if_false.kind != X86_NUMBER &&
                     !homes_is_last_use(emitter, if_false, value.id));
    X86Operand first = reverses ? if_true : if_false, second = reverses ? if_false : if_true;
    X86Register to = homes_choose(emitter, value, first, second);
    x86_load(&emitter->code, to, first, 8);
    x86_op(&emitter->code, X86_CMOV + (reverses ? x86_opposite(condition) : condition), to, second);
}

static void take_result_from_rdx(Emitter *emitter, Value value)
{
    X86Operand rdx = x86_register(RDX);
    x86_load(&emitter->code, homes_choose(emitter, value, rdx, nowhere), rdx, 8);
}

/* Division by zero gives zero, which RDX holds from the start. */
static void emit_division(Emitter *emitter, Value value, IrOp op)
{
    X86Code *code = &emitter->code;
    homes_vacate(emitter, RDX, value.id);
    X86Operand divisor = input(emitter, value, 1);
    if (divisor.kind == X86_NUMBER || x86_is(divisor, RDX)) {
        X86Operand idle_word = x86_memory(RSP, FRAME_METER);
        x86_store(code, idle_word, divisor, 8);
        divisor = idle_word;
    }
    x86_load(code, RAX, input(emitter, value, 0), 8);
    x86_clear(code, RDX);
    x86_arithmetic(code, X86_CMP, divisor, x86_number(0));
    X86Distance by_zero = x86_jump(code, IF_EQUAL);
    x86_op(code, X86_UNARY, UNARY_DIV, divisor);
    if (op == IR_DIV)
        x86_load(code, RDX, x86_register(RAX), 8);
    x86_bind(code, by_zero);
    take_result_from_rdx(emitter, value);
}

static void emit_shift(Emitter *emitter, Value value, IrOp op)
{
    X86Code *code = &emitter->code;
    X86Operand from = input(emitter, value, 0), count = input(emitter, value, 1);
    unsigned kind = op == IR_SHL ? SHIFT_LEFT : op == IR_SHR ? SHIFT_RIGHT : SHIFT_SIGNED;
    X86Register to = homes_choose(emitter, value, from, nowhere);
    if (count.kind != X86_NUMBER) {
        x86_shift(code, kind, to, from, in_register(emitter, count));
        return;
    }
    x86_load(code, to, from, 8);
    x86_shift_by(code, kind, to, (uint64_t)count.number);
}

/* Loads RDX and RCX, either of which may be the home of what the other needs. */
static void load_last_arguments(X86Code *code, X86Operand third, X86Operand fourth)
{
    if (x86_is(fourth, RDX) && x86_is(third, RCX)) {
        x86_op(code, X86_EXCHANGE, RDX, third);
    } else if (x86_is(fourth, RDX)) {
        x86_load(code, RCX, fourth, 8);
        x86_load(code, RDX, third, 8);
    } else {
        x86_load(code, RDX, third, 8);
        x86_load(code, RCX, fourth, 8);
    }
}

/* The first argument replaces the base last, since the others may be found through that. */
static void emit_call(Emitter *emitter, Value value)
{
    static const X86Register destroyed[] = {RCX, RDX, R8, R9, R10, R11};
    X86Code *code = &emitter->code;
    size_t helper = instruction_of(emitter, value)->immediate;
    for (size_t i = 0; i < sizeof destroyed / sizeof *destroyed; i++)
        homes_vacate(emitter, destroyed[i], value.id);
    x86_store(code, x86_memory(RSP, FRAME_METER), x86_register(RSI), 8);
    x86_load(code, RAX, input(emitter, value, 0), 8);
    x86_load(code, RSI, input(emitter, value, 1), 8);
    load_last_arguments(code, input(emitter, value, 2), input(emitter, value, 3));
    x86_op(code, X86_EXCHANGE, RDI, x86_register(RAX));
    x86_op(code, X86_TRANSFER, TRANSFER_CALL,
           x86_memory(RAX, emitter->plan->layout->helpers + sizeof(void *) * helper));
    x86_load(code, RDI, x86_memory(RSP, FRAME_BASE), 8);
    x86_load(code, RSI, x86_memory(RSP, FRAME_METER), 8);
    emit_load(emitter, value, x86_register(RAX), 8);
}

/* The bytes that a mask keeps, if a load can do its work; else 0. */
static unsigned bytes_kept_by(X86Operand mask)
{
    if (mask.kind != X86_NUMBER)
        return 0;
    return mask.number == UINT8_MAX    ? 1
           : mask.number == UINT16_MAX ? 2
           : mask.number == UINT32_MAX ? 4
                                       : 0;
}

static void emit_arithmetic(Emitter *emitter, Value value, IrOp op)
{
    static const unsigned opcodes[IR_OP_COUNT] = {
        [IR_ADD] = X86_ADD, [IR_SUB] = X86_SUB, [IR_MUL] = X86_IMUL,
        [IR_AND] = X86_AND, [IR_OR] = X86_OR,   [IR_XOR] = X86_XOR};
    X86Code *code = &emitter->code;
    bool commutes = op != IR_SUB && homes_is_last_use(emitter, input(emitter, value, 1), value.id);
    X86Operand a = input(emitter, value, commutes), b = input(emitter, value, !commutes);
    X86Register to = homes_choose(emitter, value, a, b);
    if (op == IR_ADD && a.kind == X86_REGISTER && a.base != to &&
        (b.kind == X86_REGISTER || x86_is_immediate(b))) {
        X86Register index = b.kind == X86_REGISTER ? b.base : RSP;
        x86_op(code, X86_LEA, to, x86_indexed(a.base, index, 0, b.number));
    } else if (op == IR_AND && a.kind != X86_NUMBER && bytes_kept_by(b)) {
        x86_load(code, to, a, bytes_kept_by(b));
    } else if (op == IR_MUL && a.kind != X86_NUMBER && x86_is_immediate(b)) {
        x86_multiply_by(code, to, a, b);
    } else if (op == IR_MUL) {
        x86_load(code, to, a, 8);
        x86_op(code, X86_IMUL, to, b);
    } else {
        x86_load(code, to, a, 8);
        x86_arithmetic(code, opcodes[op], x86_register(to), b);
    }
}

/* Every operation that comes here may change the flags. */
static void emit_computation(Emitter *emitter, Value value, IrOp op)
{
    X86Operand a = input(emitter, value, 0);
    emitter->flags_are_known = false;
    switch (op) {
    case IR_MULHI:
        homes_vacate(emitter, RDX, value.id);
        x86_load(&emitter->code, RAX, a, 8);
        x86_op(&emitter->code, X86_UNARY, UNARY_MUL, input(emitter, value, 1));
        take_result_from_rdx(emitter, value);
        break;
    case IR_DIV:
    case IR_REM:
        emit_division(emitter, value, op);
        break;
    case IR_SHL:
    case IR_SHR:
    case IR_SAR:
        emit_shift(emitter, value, op);
        break;
    case IR_CLZ:
    case IR_POPCOUNT:
        x86_op(&emitter->code, op == IR_CLZ ? X86_LZCNT : X86_POPCNT,
               homes_choose(emitter, value, a, nowhere), a);
        break;
    case IR_METER:
        x86_load(&emitter->code, RAX, x86_register(RSI), 8);
        x86_shift_by(&emitter->code, SHIFT_RIGHT, RAX, METER_STEP_BITS);
        emit_load(emitter, value, x86_register(RAX), 8);
        break;
    case IR_CALL:
        emit_call(emitter, value);
        emitter->reals.filled = 0;
        break;
    default:
        emit_arithmetic(emitter, value, op);
    }
}

static void emit_get_of_pinned(Emitter *emitter, Value value, IrRegister reg)
{
    X86Register home = pinned_home(emitter, reg);
    if (home == NOT_PINNED) { /* It is only a part of a pinned register, or more than one. */
        pinned_store_all(emitter);
        emit_load(emitter, value, state_at(emitter, reg), reg.size);
    } else if (pinned_needs_copy(emitter, value)) {
        emit_load(emitter, value, x86_register(home), 8);
    } else {
        emitter->homes[value.id] = x86_register(home);
    }
}

static void emit_value(Emitter *emitter, Value value)
{
    const IrInstruction *instruction = instruction_of(emitter, value);
    IrOp op = instruction->op;
    unsigned bytes = bytes_read_by(instruction);
    if (op == IR_GET && pinned_overlaps(emitter, instruction->reg)) {
        emit_get_of_pinned(emitter, value, instruction->reg);
    } else if (bytes) {
        emit_load(emitter, value, place_read_by(emitter, instruction), bytes);
    } else if (ir_op_flags(op) & IR_REAL) {
        emit_real(emitter, value);
    } else if (op == IR_SELECT) {
        emit_select(emitter, value);
    } else if (ir_is_comparison(op)) {
        x86_op(&emitter->code, X86_SET + emit_test(emitter, value), 0, x86_register(RAX));
        emit_load(emitter, value, x86_register(RAX), 1);
    } else {
        emit_computation(emitter, value, op);
    }
}

void emit_instructions(Emitter *emitter, unsigned first)
{
    emitter->flags_are_known = false;
    for (uint16_t at = (uint16_t)first; at < emitter->block->length; at++) {
        const IrInstruction *instruction = &emitter->block->code[at];
        emitter->homes[at] = x86_number(instruction->immediate);
        if (instruction->op == IR_GUARD)
            emit_guard(emitter, at);
        else if (instruction->op != IR_CONST && emitter->first_use[at])
            emit_value(emitter, (Value){at});
    }
    emitter->flags_are_known = false; /* the meter comes next */
}

void emit_effects(Emitter *emitter)
{
    const IrBlock *block = emitter->block;
    const Layout *layout = emitter->plan->layout;
    for (const IrStore *store = block->stores; store < block->stores + block->store_count; store++)
        x86_store(&emitter->code, element(emitter, layout->memory, 3, store->address),
                  emitter->homes[store->value.id], 8);
    for (const IrSet *set = block->sets; set < block->sets + block->set_count; set++)
        if (!pinned_overlaps(emitter, set->reg))
            x86_store(&emitter->code, state_at(emitter, set->reg), emitter->homes[set->value.id],
                      set->reg.size);
}
