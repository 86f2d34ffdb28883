/* One IR block as x86-64 instructions. A value stays in the home where it was first put. */
#include "backend/direct/emit.h"

#include <string.h>

static const IrInstruction *instruction_of(const Emitter *emitter, Value value)
{
    return &emitter->block->code[value.id];
}

static bool is_comparison(IrOp op)
{
    return op >= IR_EQ && op <= IR_LES;
}

/* An address as a value, which it returns, and a constant that can join the displacement. */
static Value split_address(const Emitter *emitter, Value address, int64_t *offset)
{
    const IrInstruction *sum = instruction_of(emitter, address);
    const IrInstruction *second = instruction_of(emitter, sum->in[1]);
    int64_t number = (int64_t)second->immediate;
    bool joins =
        sum->op == IR_ADD && second->op == IR_CONST && number > -(1 << 24) && number < 1 << 24;
    *offset = joins ? number : 0;
    return joins ? sum->in[0] : address;
}

static void use(Emitter *emitter, Value value, unsigned at)
{
    if (!emitter->last_use[value.id])
        emitter->last_use[value.id] = (uint16_t)at;
}

static void use_address(Emitter *emitter, Value address, unsigned at)
{
    int64_t offset;
    use(emitter, split_address(emitter, address, &offset), at);
}

/* A comparison is made where its truth is wanted. */
static void use_truth(Emitter *emitter, Value value, unsigned at)
{
    const IrInstruction *instruction = instruction_of(emitter, value);
    for (unsigned i = 0; i < 2; i++)
        use(emitter, is_comparison(instruction->op) ? instruction->in[i] : value, at);
}

static void find_last_uses(Emitter *emitter)
{
    const IrBlock *block = emitter->block;
    unsigned end = block->length;
    memset(emitter->last_use, 0, end * sizeof *emitter->last_use);
    use(emitter, block->cycles, end);
    (block->exit == IR_EXIT_JUMP ? use : use_truth)(emitter, block->selector, end);
    for (unsigned i = 0; i < block->set_count; i++)
        use(emitter, block->sets[i].value, end);
    for (unsigned i = 0; i < block->note_count; i++)
        use(emitter, block->notes[i], end);
    for (unsigned i = 0; i < block->store_count; i++) {
        use_address(emitter, block->stores[i].address, end);
        use(emitter, block->stores[i].value, end);
    }
    for (unsigned at = end; at-- > 0;) {
        IrOp op = block->code[at].op;
        if (op != IR_GUARD && !emitter->last_use[at])
            continue;
        for (unsigned i = 0; i < ir_op_inputs(op); i++) {
            if (op == IR_LOAD || op == IR_MARKS)
                use_address(emitter, block->code[at].in[i], at);
            else
                (!i && (op == IR_GUARD || op == IR_SELECT) ? use_truth : use)(
                    emitter, block->code[at].in[i], at);
        }
    }
}

static X86Operand spill_word(const Emitter *emitter, unsigned number)
{
    return x86_memory(RDI, emitter->plan->layout->spill + sizeof(uint64_t) * number);
}

/* R8 and R9 are kept for values that are soon done with. */
static X86Operand choose_home(Emitter *emitter, unsigned at)
{
    enum {
        SOON = 12
    };
    unsigned until = emitter->last_use[at];
    for (X86Register reg = until - at <= SOON ? R8 : R10; reg <= R11; reg++) {
        if (emitter->busy_until[reg] <= at) {
            emitter->busy_until[reg] = until;
            return x86_register(reg);
        }
    }
    return spill_word(emitter, IR_MAX_INPUTS + emitter->spills++);
}

/* The register that holds a value: its own, or else RAX. */
static X86Register in_register(Emitter *emitter, X86Operand home)
{
    if (home.kind == X86_REGISTER)
        return home.base;
    x86_load(&emitter->code, RAX, home, 8);
    return RAX;
}

static X86Operand element(Emitter *emitter, size_t array, unsigned scale, Value address)
{
    int64_t offset;
    X86Operand index = emitter->homes[split_address(emitter, address, &offset).id];
    if (index.kind == X86_NUMBER)
        return x86_memory(RDI, array + ((size_t)(index.number + offset) << scale));
    X86Operand place = x86_memory(RDI, array + ((size_t)offset << scale));
    place.index = in_register(emitter, index);
    place.scale = scale;
    return place;
}

X86Condition emit_test(Emitter *emitter, Value value)
{
    static const X86Condition conditions[IR_OP_COUNT] = {
        [IR_EQ] = IF_EQUAL,   [IR_NE] = IF_UNEQUAL, [IR_LT] = IF_BELOW,
        [IR_LE] = IF_AT_MOST, [IR_LTS] = IF_LESS,   [IR_LES] = IF_NOT_GREATER};
    const IrInstruction *instruction = instruction_of(emitter, value);
    bool compares = is_comparison(instruction->op);
    X86Operand left = emitter->homes[compares ? instruction->in[0].id : value.id];
    X86Operand right = compares ? emitter->homes[instruction->in[1].id] : x86_number(0);
    if (left.kind == X86_NUMBER || right.kind != X86_NUMBER)
        left = x86_register(in_register(emitter, left));
    x86_arithmetic(&emitter->code, X86_CMP, left, right);
    return compares ? conditions[instruction->op] : IF_UNEQUAL;
}

static X86Register emit_division(X86Code *code, IrOp op, X86Operand a, X86Operand b)
{
    enum {
        JRCXZ = 0xE3
    };
    x86_load(code, RAX, a, 8);
    x86_load(code, RCX, b, 8);
    x86_load(code, RDX, x86_number(0), 8);
    x86_data(code, (op == IR_DIV ? 6U : 3U) << 8 | JRCXZ, 2); /* over one or two, of three bytes */
    x86_op(code, X86_UNARY, UNARY_DIV, x86_register(RCX));
    if (op == IR_DIV)
        x86_load(code, RDX, x86_register(RAX), 8);
    return RDX;
}

static void emit_shift(X86Code *code, IrOp op, X86Register to, X86Operand a, X86Operand count)
{
    unsigned kind = op == IR_SHL ? SHIFT_LEFT : op == IR_SHR ? SHIFT_RIGHT : SHIFT_SIGNED;
    bool fixed = count.kind == X86_NUMBER;
    if (!fixed)
        x86_load(code, RCX, count, 8);
    x86_load(code, to, a, 8);
    x86_op(code, fixed ? X86_SHIFT_BY_BYTE : X86_SHIFT_BY_CL, kind, x86_register(to));
    if (fixed)
        x86_data(code, (uint64_t)count.number & 63, 1);
}

static void emit_call(Emitter *emitter, const IrInstruction *instruction)
{
    enum {
        CALL = 0xE8
    };
    size_t slot = emitter->plan->layout->helpers + sizeof(void *) * instruction->immediate;
    for (unsigned i = 0; i < IR_MAX_INPUTS; i++)
        x86_store(&emitter->code, spill_word(emitter, i), emitter->homes[instruction->in[i].id], 8);
    x86_load(&emitter->code, RAX, x86_memory(RDI, slot), 8);
    x86_data(&emitter->code, CALL, 5);
    emit_reference(emitter, LABEL_HELPER);
}

/* Returns the register with the result, which is `to` if that is convenient. The second input is
 * not in `to`. */
static X86Register emit_value(Emitter *emitter, Value value, X86Register to)
{
    static const unsigned opcodes[IR_OP_COUNT] = {
        [IR_ADD] = X86_ADD, [IR_SUB] = X86_SUB, [IR_MUL] = X86_IMUL,
        [IR_AND] = X86_AND, [IR_OR] = X86_OR,   [IR_XOR] = X86_XOR};
    X86Code *code = &emitter->code;
    const Layout *layout = emitter->plan->layout;
    const IrInstruction *instruction = instruction_of(emitter, value);
    const Value *in = instruction->in;
    X86Operand a = emitter->homes[in[0].id], b = emitter->homes[in[1].id];
    IrOp op = instruction->op;
    switch (op) {
    case IR_GET:
        x86_load(code, to, x86_memory(RDI, layout->state + instruction->reg.offset),
                 instruction->reg.size);
        return to;
    case IR_LOAD:
        x86_load(code, to, element(emitter, layout->memory, 3, in[0]), 8);
        return to;
    case IR_MARKS:
        x86_load(code, to, element(emitter, layout->marks, 0, in[0]),
                 (unsigned)instruction->immediate);
        return to;
    case IR_MULHI:
        x86_load(code, RAX, a, 8);
        x86_op(code, X86_UNARY, UNARY_MUL, b);
        return RDX;
    case IR_DIV:
    case IR_REM:
        return emit_division(code, op, a, b);
    case IR_SHL:
    case IR_SHR:
    case IR_SAR:
        emit_shift(code, op, to, a, b);
        return to;
    case IR_SELECT:
        x86_load(code, RDX, emitter->homes[in[2].id], 8);
        x86_op(code, X86_CMOV + emit_test(emitter, in[0]), RDX, b);
        return RDX;
    case IR_CLZ: /* 63 less the number of the highest bit, or 64 */
        x86_op(code, X86_BSR, to, a);
        x86_op(code, X86_CMOV + IF_EQUAL, to, x86_number(64 ^ 63));
        x86_arithmetic(code, X86_XOR, x86_register(to), x86_number(63));
        return to;
    case IR_POPCOUNT:
        x86_op(code, X86_POPCNT, to, a);
        return to;
    case IR_CALL:
        emit_call(emitter, instruction);
        return RAX;
    default:
        break;
    }
    if (is_comparison(op)) {
        x86_op(code, X86_SET + emit_test(emitter, value), 0, x86_register(RAX));
        x86_load(code, to, x86_register(RAX), 1);
        return to;
    }
    x86_load(code, to, a, 8);
    if (op == IR_MUL)
        x86_op(code, X86_IMUL, to, b);
    else
        x86_arithmetic(code, opcodes[op], x86_register(to), b);
    return to;
}

void emit_instructions(Emitter *emitter)
{
    find_last_uses(emitter);
    memset(emitter->busy_until, 0, sizeof emitter->busy_until);
    emitter->spills = 0;
    emitter->homes[0] = x86_number(0);
    for (unsigned at = 0; at < emitter->block->length; at++) {
        const IrInstruction *instruction = &emitter->block->code[at];
        emitter->homes[at] = x86_number(instruction->immediate);
        if (instruction->op == IR_GUARD) {
            emit_jump(emitter, emit_test(emitter, instruction->in[0]) ^ 1, emitter->failure);
        } else if (instruction->op != IR_CONST && emitter->last_use[at]) {
            X86Operand home = choose_home(emitter, at);
            bool in_place = home.kind == X86_REGISTER &&
                            !x86_is(emitter->homes[instruction->in[1].id], home.base);
            X86Register result =
                emit_value(emitter, (Value){(uint16_t)at}, in_place ? home.base : RAX);
            if (!x86_is(home, result))
                x86_store(&emitter->code, home, x86_register(result), 8);
            emitter->homes[at] = home;
        }
    }
}

void emit_effects(Emitter *emitter)
{
    const IrBlock *block = emitter->block;
    const Layout *layout = emitter->plan->layout;
    for (const IrStore *store = block->stores; store < block->stores + block->store_count; store++)
        x86_store(&emitter->code, element(emitter, layout->memory, 3, store->address),
                  emitter->homes[store->value.id], 8);
    for (const IrSet *set = block->sets; set < block->sets + block->set_count; set++)
        x86_store(&emitter->code, x86_memory(RDI, layout->state + set->reg.offset),
                  emitter->homes[set->value.id], set->reg.size);
}
