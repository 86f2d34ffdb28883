/* The operators that work on the top of the stack alone. */
#include "frontend/b7700/exec/exec.h"

void b7700_exec_literal(Exec *e, Op op, Word n)
{
    if (op == OP_ZERO || op == OP_ONE)
        push(e, op == OP_ONE);
    else
        push(e, op == OP_MPCW ? TAGGED(TAG_PROGRAM) | with(n, STACK, e->cpu->snr) : n);
}

void b7700_exec_stack(Exec *e, Op op, Word n)
{
    (void)n;
    if (op == OP_NOOP || op == OP_PUSH)
        return;
    Item a = pop(e);
    if (op == OP_DLET)
        return;
    Item b = op == OP_DUPL ? a : pop(e);
    if (op == OP_DUPL || op == OP_EXCH) {
        push_item(e, a);
        push_item(e, b);
        return;
    }
    Item c = pop(e);
    push_item(e, op == OP_RSDN ? a : b);
    push_item(e, op == OP_RSDN ? c : a);
    push_item(e, op == OP_RSDN ? b : c);
}

void b7700_exec_arith(Exec *e, Op op, Word n)
{
    (void)n;
    Item a = pop_operand(e), b = pop_operand(e);
    if (op == OP_ADD && b.high + a.high < INTEGER_LIMIT) {
        push(e, b.high + a.high);
        return;
    }
    if (is_double(a.high) || is_double(b.high))
        e->cycles += (DOUBLE_FACTOR - 1u) * b7700_ops[op].clocks;
    Item result = b7700_operate(op, b, a);
    if (result.high == (FAULT | EXPONENT_UNDERFLOW) && e->cpu->mode) {
        result =
            (Item){op == OP_MULX ? TAGGED(TAG_DOUBLE) : (a.high | b.high) & TAGGED(TAG_DOUBLE), 0};
        set_flag(e, TRUE_FALSE, true);
    }
    unless_fault(e, result.high);
    push_item(e, result);
}

void b7700_exec_compare(Exec *e, Op op, Word n)
{
    (void)n;
    Item a = pop_operand(e), b = pop_operand(e);
    push(e, (a.high | b.high) < INTEGER_LIMIT ? relation_holds(relation_of(op), b.high, a.high)
                                              : relation_of(op) >> b7700_order(b, a) & 1);
}

void b7700_exec_convert(Exec *e, Op op, Word n)
{
    (void)n;
    Item a = pop_operand(e);
    Number number = b7700_number(a);
    if (op == OP_NTIA || op == OP_NTGR) {
        push(e, a.high < INTEGER_LIMIT ? a.high : unless_fault(e, b7700_integer(a, op == OP_NTGR)));
    } else if (op == OP_NTGD) {
        if (!b7700_whole(&number, true))
            fault(e, INTEGER_OVERFLOW);
        push_item(e, b7700_double(number, true));
    } else if (op == OP_SNGT || op == OP_SNGL) {
        push(e, is_double(a.high) ? unless_fault(e, b7700_single(number, false, op == OP_SNGL))
                                  : a.high);
    } else if (op == OP_XTND) {
        push_item(e, (Item){TAGGED(TAG_DOUBLE) | a.high, a.low});
    } else if (op == OP_JOIN) {
        push_item(e, (Item){TAGGED(TAG_DOUBLE) | pop_operand(e).high, a.high});
    } else {
        push(e, a.high & INFORMATION);
        push(e, a.low & INFORMATION);
    }
}

static Word combine(Op op, Word b, Word a)
{
    return (op == OP_LAND ? b & a : op == OP_LOR ? b | a : ~(b ^ a)) & INFORMATION;
}

void b7700_exec_logic(Exec *e, Op op, Word n)
{
    (void)n;
    Item a = pop(e), b = pop(e);
    Word tag = (is_double(a.high) ? a.high : b.high) & ~INFORMATION;
    if (op == OP_SAME)
        push(e, a.high == b.high && a.low == b.low);
    else
        push_item(e, (Item){tag | combine(op, b.high, a.high), combine(op, b.low, a.low)});
}

void b7700_exec_unary(Exec *e, Op op, Word n)
{
    (void)n;
    Item a = op == OP_CHSN ? pop_operand(e) : pop(e);
    Word bits = a.high & INFORMATION;
    if (op == OP_LNOT)
        push_item(e, (Item){a.high ^ INFORMATION, ~a.low});
    else if (op == OP_CHSN)
        push_item(e, (Item){a.high ^ SIGN, a.low});
    else if (op == OP_CBON)
        push(e, (Word)__builtin_popcountll(bits) + (Word)__builtin_popcountll(a.low & INFORMATION));
    else
        push(e, bits ? 64 - (Word)__builtin_clzll(bits) : 0);
}

void b7700_exec_tag(Exec *e, Op op, Word n)
{
    (void)n;
    Item a = pop(e), b = op == OP_STAG ? pop(e) : a;
    if (op == OP_STAG)
        push_item(e, (Item){TAGGED(a.high & 7) | (b.high & INFORMATION), b.low});
    else
        push(e, tag_of(a.high));
}

void b7700_exec_bit(Exec *e, Op op, Word n)
{
    Word bit = has_flag(op, DYNAMIC) ? pop_up_to(e, 47) : n;
    require(e, bit <= 47);
    Item a = pop(e);
    a.high = op == OP_BSET || op == OP_DBST ? a.high | BIT(bit) : a.high & ~BIT(bit);
    push_item(e, a);
}

static Word rotated_right(Word word, unsigned places)
{
    word &= INFORMATION;
    return (word >> places | word << (48 - places)) & INFORMATION;
}

/* A field that runs off the right of a word goes on from its left. */
static unsigned lowest_bit(Exec *e, unsigned high, unsigned width)
{
    require(e, high <= 47 && width <= 48);
    return (high + 49 - width) % 48;
}

static Word isolated(Exec *e, Word word, unsigned high, unsigned width)
{
    Word bits = rotated_right(word, lowest_bit(e, high, width));
    return bits & ones(width);
}

void b7700_exec_field(Exec *e, Op op, Word n)
{
    bool dynamic = has_flag(op, DYNAMIC), transfers = op == OP_FLTR || op == OP_DFTR;
    Word field = op == OP_INSR || op == OP_DINS ? pop(e).high : 0;
    unsigned width = dynamic ? pop_up_to(e, 48) : n & 0xFF;
    unsigned high = dynamic ? pop_up_to(e, 47) : n >> 8 & 0xFF;
    if (transfers) {
        unsigned to = dynamic ? pop_up_to(e, 47) : n >> 16 & 0xFF;
        field = isolated(e, pop(e).high, high, width);
        high = to;
    }
    Item b = pop(e);
    unsigned left = 48 - lowest_bit(e, high, width);
    if (op == OP_ISOL || op == OP_DISO)
        b = (Item){(b.high & ~INFORMATION) | isolated(e, b.high, high, width), 0};
    else
        b.high =
            (b.high & ~rotated_right(ones(width), left)) | rotated_right(field & ones(width), left);
    push_item(e, b);
}

void b7700_exec_flag(Exec *e, Op op, Word n)
{
    (void)n;
    if (op == OP_SXSN) {
        Item a = pop(e);
        set_flag(e, EXTERNAL_SIGN, a.high & SIGN);
        push_item(e, a);
        return;
    }
    push(e, (e->cpu->status & (op == OP_ROFF ? OVERFLOW : TRUE_FALSE)) != 0);
    if (op == OP_ROFF)
        set_flag(e, OVERFLOW, false);
}

static Item whole_item(Number number, bool wide)
{
    return wide || number.mantissa >= INTEGER_LIMIT ? b7700_double(number, true)
                                                    : (Item){b7700_single(number, true, true), 0};
}

void b7700_exec_scale(Exec *e, Op op, Word n)
{
    Word places = has_flag(op, DYNAMIC) ? pop_up_to(e, 12) : n, power = 1, digits = 0;
    Item a = pop_operand(e);
    Number number = b7700_number(a);
    require(e, places <= 12);
    if (!b7700_whole(&number, true))
        fault(e, INTEGER_OVERFLOW);
    for (Word i = 0; i < places; i++)
        power *= 10;
    if (op == OP_SCLF || op == OP_DSLF) {
        number.mantissa *= power;
        e->cpu->status |= number.mantissa >> 78 ? OVERFLOW : 0;
        push_item(e, whole_item(number, is_double(a.high)));
        return;
    }
    Word rest = (Word)(number.mantissa % power);
    bool rounds = op == OP_SCRR || op == OP_DSRR, is_final = op == OP_SCRF || op == OP_DSRF;
    number.mantissa = number.mantissa / power + (rounds && 2 * rest >= power);
    for (Word i = 0; i < places; i++, rest /= 10)
        digits = digits >> 4 | rest % 10 << 44;
    if (op == OP_SCRS || op == OP_DSRS || is_final)
        push(e, digits);
    if (is_final) {
        set_flag(e, EXTERNAL_SIGN, number.negative);
        e->cpu->status |= number.mantissa ? OVERFLOW : 0;
    } else {
        push_item(e, whole_item(number, false));
    }
}
