/* Word-mode operators on the top of the stack: arithmetic, relational, logical and bit operators
 * (manual, section 5). */
#include "frontend/b5000/exec/arith.h"
#include "frontend/b5000/exec/exec.h"

void b5000_exec_literal(Exec *e, Op op, unsigned n)
{
    (void)op;
    push(e, n);
}

static Word accept(Exec *e, Outcome outcome)
{
    if (UNLIKELY(get(outcome, OUTCOME_FAULT)))
        b5000_fault(e, get32(outcome, OUTCOME_FAULT));
    return outcome & WORD_MASK;
}

static Outcome calculate(Op op, Word b, Word a)
{
    switch (op) {
    case OP_ADD:
        return a + b < INTEGER_LIMIT ? a + b : b5000_add(b, a);
    case OP_SUB:
        return b < INTEGER_LIMIT && a <= b ? b - a : b5000_add(b, a ^ SIGN);
    case OP_MUL:
        return b5000_multiply(b, a);
    case OP_DIV:
        return b5000_divide(b, a);
    case OP_IDV:
        return b5000_integer_divide(b, a);
    default:
        return b5000_remainder(b, a);
    }
}

void b5000_exec_arith(Exec *e, Op op, unsigned n)
{
    (void)n;
    fill_both(e);
    e->cpu.b = accept(e, calculate(op, e->cpu.b, pop(e)));
}

/* Each operand has its high word on top, and so has the result. */
void b5000_exec_double(Exec *e, Op op, unsigned n)
{
    (void)n;
    fill_both(e);
    Word high = pop_word(e), low = pop_word(e);
    Double result = b5000_double(op, (Double){high, low}, (Double){e->cpu.a, e->cpu.b});
    e->cpu.a = accept(e, result.high);
    e->cpu.b = result.low;
}

void b5000_exec_compare(Exec *e, Op op, unsigned n)
{
    (void)n;
    fill_both(e);
    Word a = pop(e), b = e->cpu.b;
    e->cpu.b =
        relation_holds(op, (a | b) < INTEGER_LIMIT ? (b > a) - (b < a) : b5000_compare(b, a));
}

void b5000_exec_unary(Exec *e, Op op, unsigned n)
{
    (void)n;
    fill_a(e);
    Word bits = op == OP_LNG ? FLAG - 1 : op == OP_MOP || op == OP_MDS ? FLAG : SIGN;
    if (op == OP_LNG || op == OP_CHS)
        e->cpu.a ^= bits;
    else if (op == OP_MDS || op == OP_SSN)
        e->cpu.a |= bits;
    else
        e->cpu.a &= ~bits;
}

/* The logical operators keep the flag bit of B. */
void b5000_exec_binary(Exec *e, Op op, unsigned n)
{
    (void)n;
    fill_both(e);
    Cpu *cpu = &e->cpu;
    Word a = cpu->a, b = cpu->b;
    if (op == OP_LOR || op == OP_LND || op == OP_INX) {
        cpu->a = op == OP_LOR   ? b | (a & ~FLAG)
                 : op == OP_LND ? b & (a | FLAG)
                                : with(a, C_FIELD, a + b);
        cpu->brof = false;
        return;
    }
    Field from = op == OP_FTC || op == OP_FTF ? F_FIELD : C_FIELD;
    Field to = op == OP_CTF || op == OP_FTF ? F_FIELD : C_FIELD;
    cpu->b = op == OP_LQV ? b ^ (~a & (FLAG - 1)) : with(b, to, get(a, from));
    cpu->arof = false;
}

void b5000_exec_stack(Exec *e, Op op, unsigned n)
{
    (void)n;
    Cpu *cpu = &e->cpu;
    if (op == OP_XCH) {
        exchange(e);
    } else if (op != OP_DEL) {
        empty_a(e);
        fill_b(e);
        push(e, op == OP_DUP ? cpu->b : is_operand(cpu->b));
    } else if (cpu->arof || cpu->brof) {
        pop(e);
    } else {
        cpu->s = (cpu->s - 1) & ADDRESS_MASK;
    }
}

void b5000_exec_dial(Exec *e, Op op, unsigned n)
{
    Cpu *cpu = &e->cpu;
    if (op == OP_DIA) {
        cpu->pointers = with(with(cpu->pointers, G_FIELD, n >> 3), H_FIELD, n);
    } else if (op == OP_DIB) {
        cpu->pointers = with(with(cpu->pointers, K_FIELD, n >> 3), V_FIELD, n);
    } else if (op == OP_XRT && e->state->b5500) {
        cpu->varf = cpu->salf;
        cpu->salf = false;
    }
}

/* The field spans n / 8 characters, less H bits at its left and n % 8 at its right, and wraps. */
void b5000_exec_isolate(Exec *e, Op op, unsigned n)
{
    (void)op;
    Cpu *cpu = &e->cpu;
    fill_a(e);
    if (n < 8)
        return;
    unsigned start = source_bit(cpu->pointers) % 48;
    unsigned spanned = 6 * (n >> 3), dropped = (n & 7) + get32(cpu->pointers, H_FIELD);
    Word rotated = cpu->a << start | cpu->a >> (48 - start);
    cpu->a = get(rotated, field_within_word(0, spanned > dropped ? spanned - dropped : 0));
    uint64_t last = get(cpu->pointers, G_FIELD) + (n >> 3) - 1;
    cpu->pointers = with(with(cpu->pointers, G_FIELD, last), H_FIELD, 0);
}

/* Transfer bits, and compare field low or equal. Each stops at the end of either register. */
void b5000_exec_bits(Exec *e, Op op, unsigned n)
{
    Cpu *cpu = &e->cpu;
    fill_both(e);
    unsigned start = source_bit(cpu->pointers);
    Field to = field_within_word(destination_bit(cpu->pointers), field_within_word(start, n).width);
    uint64_t bits = get(cpu->a, field_within_word(start, to.width));
    if (op == OP_TRB) {
        cpu->b = with(cpu->b, to, bits);
        cpu->arof = false;
    } else {
        cpu->a = op == OP_FCE ? get(cpu->b, to) == bits : !to.width || get(cpu->b, to) < bits;
    }
}
