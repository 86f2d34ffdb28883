/* The floating-point operations: their operands, results and indicators. */
#include "frontend/ibm7030/exec/exec.h"
#include "frontend/ibm7030/exec/real.h"

static Real accumulator(const State *s, bool single)
{
    uint64_t low = single ? 0 : (uint64_t)s->nibble << (64 - TAIL_BITS) | s->right >> TAIL_BITS;
    return (Real){(Wide)s->fraction << 48 | low, s->exponent ? s->exponent - EXPONENT_BIAS : 0,
                  s->negative};
}

static void set_accumulator(State *s, Real a, bool single)
{
    s->fraction = (uint64_t)(a.fraction >> 48);
    s->exponent = (uint16_t)(a.exponent + EXPONENT_BIAS);
    s->negative = a.negative;
    if (!single) {
        s->nibble = (uint8_t)(a.fraction >> (64 - TAIL_BITS) & 15);
        s->right = (uint64_t)a.fraction << TAIL_BITS | (s->right & ones(TAIL_BITS));
    }
}

static uint64_t range_indicators(const Working *w, int exponent)
{
    if (exponent >= EXPONENT_LIMIT)
        return w->propagated ? BIT(IND_XPFP) : BIT(IND_XPO);
    if (exponent >= EXPONENT_LOW)
        return exponent >= EXPONENT_HIGH ? BIT(IND_XPH) : BIT(IND_XPL);
    return exponent <= -EXPONENT_LIMIT && !w->propagated ? BIT(IND_XPU) : 0;
}

static void note_result(State *s, Op op, const Working *w, Real r)
{
    bool nonzero = w->single ? r.fraction >> 48 : r.fraction;
    bool multiplies = op == OP_F_MUL || op == OP_F_DMUL || op == OP_F_MULADD;
    s->indicators |= w->indicators | range_indicators(w, r.exponent);
    s->zero_multiply = multiplies && w->normalize && !nonzero && !is_flagged(r.exponent);
    set_result(s, r.negative, nonzero || (w->carried && !w->normalize));
}

/* At address 8, the sign byte stands for the last four bits. */
static void store(Cpu *cpu, uint32_t address, uint64_t word)
{
    State *s = cpu->s;
    if (address == WORD_LEFT) {
        s->negative = (uint8_t)get(word, REAL_SIGN);
        s->flags = (uint8_t)get(word, REAL_FLAGS);
        word = with(word, REAL_SIGN_BYTE, s->nibble);
    }
    write_word(cpu, address, word);
}

static bool modified(uint32_t half, bool negative)
{
    return (negative && !get(half, MODIFY_ABSOLUTE)) != get(half, MODIFY_NEGATE);
}

static void store_accumulator(Cpu *cpu, Op op, uint32_t half, Working *w, uint32_t address)
{
    State *s = cpu->s;
    Real a = accumulator(s, w->single);
    turn_on_if(cpu, IND_IR, op == OP_F_SRT && a.negative && !get(half, MODIFY_ABSOLUTE));
    a.negative = modified(half, a.negative && op != OP_F_SRT);
    a = op == OP_F_ST    ? ibm7030_move(w, a)
        : op == OP_F_SRD ? ibm7030_round(w, a)
        : op == OP_F_SLO ? ibm7030_low_order(w, a)
                         : ibm7030_root(w, a);
    note_result(s, op, w, a);
    s->to_memory = true;
    bool minus_zero = op == OP_F_ST && !w->normalize && !s->exponent;
    store(cpu, address, real_word(a) | placed(REAL_EXPONENT_SIGN, minus_zero) | s->flags);
}

/* A sum that may not change the sign of `kept` is forced to zero instead. */
static Real keep_sign(Working *w, Real sum, bool negative, Real kept)
{
    sum.negative = kept.negative;
    if (w->direction != (negative ? 1 : -1))
        return sum;
    *w = (Working){.single = w->single,
                   .propagated = is_flagged(kept.exponent),
                   .indicators = w->indicators & BIT(IND_PSH)};
    return (Real){0, kept.exponent, kept.negative};
}

static void add_to_memory(Cpu *cpu, Op op, uint32_t half, Working *w, uint32_t address,
                          uint64_t word)
{
    Real a = accumulator(cpu->s, true), m = real_of(word);
    a.negative = (a.negative && op == OP_F_MADD) != get(half, MODIFY_NEGATE);
    m.negative &= !get(half, MODIFY_ABSOLUTE);
    Real sum = ibm7030_add(w, a, m);
    if (op == OP_F_MADDMG)
        sum = keep_sign(w, sum, m.negative, real_of(word));
    note_result(cpu->s, op, w, sum);
    store(cpu, address, real_word(sum) | get(word, REAL_FLAGS));
}

static void compare(State *s, Op op, Working *w, Real a, Real m)
{
    a.negative &= op == OP_F_K || op == OP_F_KR;
    int order = ibm7030_compare(w, a, m);
    s->indicators |= w->indicators;
    if (op == OP_F_K || op == OP_F_KMG)
        set_order(s->order, order);
    else
        set_range(s->order, order);
}

static void divide(Cpu *cpu, Op op, Working *w, Real dividend, Real divisor)
{
    State *s = cpu->s;
    Real remainder;
    s->left_zeros = 0;
    if (!divisor.fraction) {
        turn_on(cpu, IND_ZD);
        return;
    }
    Real quotient = ibm7030_divide(w, dividend, divisor, op == OP_F_DDIV ? &remainder : NULL);
    if (op == OP_F_DDIV)
        s->held[0] = real_word(remainder);
    s->left_zeros = (uint8_t)w->left_zeros;
    note_result(s, op, w, quotient);
    set_accumulator(s, quotient, w->single);
}

static Real shift(Working *w, Real a, int count)
{
    w->propagated = is_flagged(a.exponent);
    if (count > 0 && significant_bits(a.fraction) + (unsigned)count > 96 && a.fraction)
        w->indicators |= BIT(IND_LC);
    a.fraction = count <= -96 || count >= 96 ? 0
                 : count < 0                 ? a.fraction >> -count
                                             : a.fraction << count & wide_ones(96);
    return a;
}

/* For SHF, E+ and E+I the modifiers apply to the exponent's sign. */
static int exponent_operand(Op op, uint32_t half, Real a, uint64_t word)
{
    int exponent = real_of(word).exponent;
    if (op != OP_F_SHF && (is_flagged(exponent) || is_flagged(a.exponent)))
        return exponent;
    exponent = (int)get(word, REAL_MAGNITUDE);
    return modified(half, get(word, REAL_EXPONENT_SIGN)) ? -exponent : exponent;
}

static void operate(Cpu *cpu, Op op, uint32_t half, Working *w, uint64_t word)
{
    State *s = cpu->s;
    Real a = accumulator(s, w->single), m = real_of(word), r;
    bool minus_zero = false;
    m.negative = modified(half, m.negative);
    switch (op) {
    case OP_F_K:
    case OP_F_KR:
    case OP_F_KMG:
    case OP_F_KMGR:
        compare(s, op, w, a, m);
        return;
    case OP_F_DIV:
    case OP_F_DDIV:
    case OP_F_RDIV:
        divide(cpu, op, w, op == OP_F_RDIV ? m : a, op == OP_F_RDIV ? a : m);
        return;
    case OP_F_FADD:
        m.exponent = a.exponent;
        r = ibm7030_add(w, a, m);
        break;
    case OP_F_ADD:
    case OP_F_DADD:
        r = ibm7030_add(w, a, m);
        break;
    case OP_F_ADDMG:
    case OP_F_DADDMG:
        r = ibm7030_add(w, (Real){a.fraction, a.exponent, false}, m);
        r = keep_sign(w, r, false, a);
        break;
    case OP_F_MUL:
    case OP_F_DMUL:
        r = ibm7030_multiply(w, a, m);
        break;
    case OP_F_MULADD:
        r = ibm7030_multiply_add(w, a, m, real_of(s->held[WORD_FACTOR - WORD_REMAINDER]));
        break;
    case OP_F_SHF:
        r = shift(w, a, exponent_operand(op, half, a, word));
        minus_zero = !s->exponent;
        break;
    case OP_F_EADD:
    case OP_F_EADDI:
        r = ibm7030_add_exponent(w, a, exponent_operand(op, half, a, word));
        break;
    default:
        r = ibm7030_move(w, m);
        minus_zero = !w->normalize && !exponent_code(word);
        if (op != OP_F_LFT)
            s->flags = op == OP_F_LWF || op == OP_F_DLWF ? s->data_flags : 0;
    }
    note_result(s, op, w, r);
    if (op == OP_F_LFT) {
        s->held[WORD_FACTOR - WORD_REMAINDER] =
            real_word(r) | placed(REAL_EXPONENT_SIGN, minus_zero);
        return;
    }
    set_accumulator(s, r, w->single);
    if (minus_zero)
        s->exponent = 0;
}

void ibm7030_float(Cpu *cpu, Op op, uint32_t half)
{
    State *s = cpu->s;
    *cpu->cycles += overlap_arithmetic(&s->lead, float_time(op, half));
    uint32_t address = effective(s, half, 18, HALF_I) / 64;
    Working w = {.normalize = !get(half, FLOAT_UNNORMAL), .single = is_single(op)};
    w.noisy = w.normalize && s->indicators & BIT(IND_NM);
    bool adds = op == OP_F_MADD || op == OP_F_MADDMG;
    uint64_t word = placed(WORD_ADDRESS, address);
    if (stores_real(op)) {
        if (may_store(cpu, address))
            store_accumulator(cpu, op, half, &w, address);
        return;
    }
    if (op != OP_F_SHF && op != OP_F_EADDI) {
        if (!read_word(cpu, address, adds ? IND_DS : IND_DF, &word))
            return;
        if (address == WORD_LEFT)
            word = with(with(word, REAL_SIGN, s->negative), REAL_FLAGS, s->flags);
        s->data_flags = (uint8_t)get(word, REAL_FLAGS);
    }
    s->to_memory = adds;
    if (adds)
        add_to_memory(cpu, op, half, &w, address, word);
    else
        operate(cpu, op, half, &w, word);
}
