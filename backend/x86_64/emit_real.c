/* The operations of ir/reals.h, as SSE2 instructions. Each result has a home like any other value,
 * since a guard nearly always looks at it. A copy stays in an XMM register for the next of them. */
#include "backend/x86_64/emit.h"

enum {
    FIRST_LOOPED = X86_REGISTER_COUNT - MOST_LOOPED_REALS
};

/* Takes the register that was filled longest ago, but none in the set `needed`. XMM0 is left to
 * x86_store(). */
static unsigned take_xmm(Emitter *emitter, Value value, unsigned needed)
{
    RealCopies *copies = &emitter->reals;
    do
        copies->latest = copies->latest % (FIRST_LOOPED - 1) + 1;
    while (needed >> copies->latest & 1);
    copies->values[copies->latest] = value;
    copies->filled |= 1U << copies->latest;
    return copies->latest;
}

/* Gives a register's place among the looped reals, or else their count. */
static unsigned find_looped(const LoopedReals *looped, IrRegister reg)
{
    unsigned i = 0;
    while (i < looped->count && looped->registers[i].offset != reg.offset)
        i++;
    return i;
}

static unsigned xmm_with(Emitter *emitter, Value value, unsigned needed)
{
    for (unsigned xmm = 0; xmm < X86_REGISTER_COUNT; xmm++)
        if (emitter->reals.filled >> xmm & 1 && emitter->reals.values[xmm].id == value.id)
            return xmm;
    unsigned xmm = take_xmm(emitter, value, needed);
    const IrInstruction *instruction = instruction_of(emitter, value);
    const LoopedReals *looped = &emitter->looped_reals;
    unsigned place =
        instruction->op == IR_GET ? find_looped(looped, instruction->reg) : looped->count;
    if (place < looped->count)
        x86_op(&emitter->code, X86_MOVAPS, xmm, x86_register(FIRST_LOOPED + place));
    else
        x86_op(&emitter->code, X86_TO_XMM, xmm, emitter->homes[value.id]);
    return xmm;
}

void emit_real(Emitter *emitter, Value value)
{
    static const unsigned opcodes[IR_OP_COUNT] = {[IR_REAL_ADD] = X86_ADDSD,
                                                  [IR_REAL_MUL] = X86_MULSD,
                                                  [IR_REAL_DIV] = X86_DIVSD,
                                                  [IR_REAL_ROOT] = X86_SQRTSD};
    const X86Operand nowhere = x86_number(0);
    const IrInstruction *instruction = instruction_of(emitter, value);
    X86Code *code = &emitter->code;
    unsigned mask = ir_op_inputs(instruction->op) - 1, in[IR_MAX_INPUTS], needed = 0;
    for (unsigned i = 0; i <= mask; i++) {
        in[i] = xmm_with(emitter, instruction->in[i], needed);
        needed |= 1U << in[i];
    }
    unsigned result = take_xmm(emitter, value, needed);
    x86_op(code, X86_MOVAPS, result, x86_register(in[0]));
    x86_op(code, opcodes[instruction->op], result, x86_register(in[mask - 1]));
    x86_op(code, X86_ANDPD, result, x86_register(in[mask]));
    x86_op(code, X86_FROM_XMM, result,
           x86_register(homes_choose(emitter, value, nowhere, nowhere)));
}

/* ---- Loops ---- */

static void add_if_looped(Emitter *emitter, const IrInstruction *input)
{
    LoopedReals *looped = &emitter->looped_reals;
    if (input->op == IR_GET && input->reg.size == sizeof(double) &&
        !pinned_overlaps(emitter, input->reg) && looped->count < MOST_LOOPED_REALS &&
        find_looped(looped, input->reg) == looped->count)
        looped->registers[looped->count++] = input->reg;
}

void emit_first_reals(Emitter *emitter)
{
    const IrBlock *whole = &emitter->parts[emitter->part_count - 1];
    LoopedReals *looped = &emitter->looped_reals;
    for (const IrInstruction *at = whole->code; at < whole->code + whole->length; at++)
        if (at->op == IR_CALL) /* A helper may change any XMM register. */
            return;
    for (const IrInstruction *at = whole->code; at < whole->code + whole->length; at++)
        for (unsigned i = 0; ir_op_flags(at->op) & IR_REAL && i < ir_op_inputs(at->op); i++)
            add_if_looped(emitter, &whole->code[at->in[i].id]);
    for (unsigned i = 0; i < looped->count; i++)
        x86_op(&emitter->code, X86_TO_XMM, FIRST_LOOPED + i,
               state_at(emitter, looped->registers[i]));
}

/* One may take what another held, so all the values are found before any is replaced. */
void emit_next_reals(Emitter *emitter)
{
    const IrBlock *block = emitter->block;
    const LoopedReals *looped = &emitter->looped_reals;
    unsigned next[MOST_LOOPED_REALS] = {0}, needed = 0;
    for (const IrSet *set = block->sets; set < block->sets + block->set_count; set++) {
        unsigned place = find_looped(looped, set->reg);
        if (place < looped->count) {
            next[place] = xmm_with(emitter, set->value, needed);
            needed |= 1U << next[place];
        }
    }
    for (unsigned i = 0; i < looped->count; i++)
        if (next[i])
            x86_op(&emitter->code, X86_MOVAPS, FIRST_LOOPED + i, x86_register(next[i]));
}
