/* The floating-point operations: their operands, results and indicators. */
#include "frontend/ibm7030/lift/real.h"
#include "runtime/observer.h"

static Floating accumulator(Lift *l, bool single)
{
    Ir *ir = l->ir;
    ibm7030_lift_leave_host_real(ir);
    Pair rest = {ir_get(ir, R_NIBBLE), ir_get(ir, R_RIGHT)};
    ir_guard_if_true(ir, is_ordinary(ir, ir_get(ir, R_EXPONENT)), GUARD_LARGE_EXPONENT);
    return (Floating){.exponent = ir_get(ir, R_EXPONENT),
                      .fraction = ir_get(ir, R_FRACTION),
                      .low = single ? ir_zero(ir) : pair_right(ir, rest, TAIL_BITS).low,
                      .negative =
                          lift_guess(l->lifter, ir_get(ir, R_NEGATIVE), GUARD_SIGN_OF_ACCUMULATOR)};
}

static void set_accumulator(Ir *ir, Floating a, bool single)
{
    ir_set(ir, R_HOST_REAL, ir_zero(ir));
    ir_set(ir, R_EXPONENT, a.exponent);
    ir_set(ir, R_FRACTION, a.fraction);
    ir_set(ir, R_NEGATIVE, a.negative);
    if (single)
        return;
    Pair rest = pair_left(ir, pair_of(ir, a.low), TAIL_BITS);
    ir_set(ir, R_NIBBLE, ir_andi(ir, rest.high, ones(REAL_SIGN_BYTE.width)));
    ir_set(ir, R_RIGHT, ir_or(ir, rest.low, ir_andi(ir, ir_get(ir, R_RIGHT), ones(TAIL_BITS))));
}

static Floating operand(Lift *l, Value word)
{
    Floating m = ibm7030_lift_unpacked(l->ir, word);
    m.negative = lift_guess(l->lifter, m.negative, GUARD_SIGN_OF_OPERAND);
    return m;
}

static Floating factor(Lift *l)
{
    return ibm7030_lift_unpacked(l->ir, ir_get(l->ir, R_HELD(WORD_FACTOR)));
}

static Value modified_sign(Ir *ir, uint32_t half, Value negative)
{
    return ir_xori(ir, get(half, MODIFY_ABSOLUTE) ? ir_zero(ir) : negative,
                   get(half, MODIFY_NEGATE));
}

static void note_range(Lift *l, Floating r)
{
    Ir *ir = l->ir;
    if (r.propagated || ir_guard_if_true(ir, is_ordinary(ir, r.exponent), GUARD_LARGE_EXPONENT))
        return;
    guard_unflagged(ir, r);
    ibm7030_lift_turn_on(l, IND_XPH, ir_gei(ir, r.exponent, EXPONENT_BIAS + EXPONENT_HIGH));
    ibm7030_lift_turn_on(
        l, IND_XPL,
        is_between(ir, r.exponent, EXPONENT_BIAS + EXPONENT_LOW, EXPONENT_BIAS + EXPONENT_HIGH));
}

static void note_result(Lift *l, Op op, Precision how, Floating r)
{
    Ir *ir = l->ir;
    bool multiplies = op == OP_F_MUL || op == OP_F_DMUL || op == OP_F_MULADD;
    Value zero =
        multiplies && how.normalize && !r.propagated ? ir_not(ir, r.fraction) : ir_zero(ir);
    ibm7030_lift_note_maskable(l, GROUP(ZM, ZM), zero);
    ir_set(ir, R_ZERO_MULTIPLY, zero);
    ibm7030_lift_result(
        ir, r.negative,
        how.single || (how.normalize && !r.propagated) ? r.fraction : ir_or(ir, r.fraction, r.low));
}

/* Does what loads and stores have in common: normalizes if asked, and checks the range. */
static Floating load_or_store(Lift *l, Precision how, Floating a)
{
    Ir *ir = l->ir;
    if (ibm7030_lift_is_negligible(ir, a))
        return a;
    a = how.normalize ? ibm7030_lift_normalized(l, a) : a;
    note_range(l, a);
    return a;
}

static void store(Lift *l, Value place, Floating a, Value flags)
{
    Ir *ir = l->ir;
    ir_set(ir, R_TO_MEMORY, ir_const(ir, 1));
    if (register_at(ir, place) == WORD_LEFT)
        set_accumulator(ir, a, true);
    else
        ibm7030_lift_write(l, place, ibm7030_lift_packed(ir, a, flags));
}

static void store_accumulator(Lift *l, Op op, uint32_t half, Precision how, Value place)
{
    Ir *ir = l->ir;
    Floating a = accumulator(l, how.single);
    if (op != OP_F_ST)
        guard_unflagged(ir, a);
    if (op == OP_F_SRT) {
        ibm7030_lift_raise(l, IND_IR, get(half, MODIFY_ABSOLUTE) ? ir_zero(ir) : a.negative);
        a.negative = ir_zero(ir);
        a = ibm7030_lift_root(ir, a);
    } else if (op == OP_F_SRD) {
        a.fraction = ir_add(ir, a.fraction, ir_shri(ir, a.low, FRACTION_BITS - 1));
        ir_require(ir, ir_lei(ir, a.fraction, ones(FRACTION_BITS)), GUARD_LOST_CARRY);
    } else if (op == OP_F_SLO) {
        a.exponent = ir_subi(ir, a.exponent, FRACTION_BITS);
        a.fraction = a.low;
        guard_unflagged(ir, a);
    }
    a.low = ir_zero(ir);
    a.negative = modified_sign(ir, half, a.negative);
    a = load_or_store(l, how, a);
    note_result(l, op, (Precision){.single = true}, a);
    store(l, place, a, ir_get(ir, R_FLAGS));
}

/* The forms that add to a magnitude are lifted only where they force no zero. */
static Floating keep_sign(Ir *ir, Floating sum, Value expected, Value kept)
{
    ir_require(ir, ir_and(ir, ir_nei(ir, sum.fraction, 0), ir_eq(ir, sum.negative, expected)),
               GUARD_FORCED_ZERO);
    sum.negative = kept;
    return sum;
}

static void add_to_memory(Lift *l, Op op, uint32_t half, Precision how, Value place, Value word)
{
    Ir *ir = l->ir;
    Floating a = accumulator(l, true), m = operand(l, word);
    Value original = m.negative;
    a.negative = ir_xori(ir, op == OP_F_MADD ? a.negative : ir_zero(ir), get(half, MODIFY_NEGATE));
    m.negative = get(half, MODIFY_ABSOLUTE) ? ir_zero(ir) : original;
    Floating sum = ibm7030_lift_add(l, how, a, m);
    if (op == OP_F_MADDMG)
        sum = keep_sign(ir, sum, m.negative, original);
    note_range(l, sum);
    note_result(l, op, how, sum);
    store(l, place, sum, ir_field(ir, word, REAL_FLAGS));
}

static Floating shift(Lift *l, Floating a, int64_t count)
{
    Ir *ir = l->ir;
    unsigned size = count <= -DOUBLE_BITS || count >= DOUBLE_BITS
                        ? DOUBLE_BITS
                        : (unsigned)(count < 0 ? -count : count);
    Pair bits = {ir_shri(ir, a.fraction, SPARE_BITS),
                 ir_or(ir, ir_shli(ir, a.fraction, FRACTION_BITS), a.low)};
    if (count > 0)
        ibm7030_lift_raise(l, IND_LC, pair_any(ir, pair_right(ir, bits, DOUBLE_BITS - size)));
    bits = count < 0 ? pair_right(ir, bits, size) : pair_left(ir, bits, size);
    a.fraction = ir_andi(ir, pair_right(ir, bits, FRACTION_BITS).low, ones(FRACTION_BITS));
    a.low = ir_andi(ir, bits.low, ones(FRACTION_BITS));
    return a;
}

static Floating scale(Lift *l, Op op, uint32_t half, Precision how, Floating a, Value word)
{
    Ir *ir = l->ir;
    Value amount = ir_negate_if(ir, modified_sign(ir, half, ir_field(ir, word, REAL_EXPONENT_SIGN)),
                                ir_field(ir, word, REAL_MAGNITUDE));
    guard_unflagged(ir, a);
    if (op == OP_F_SHF)
        return shift(l, a, (int64_t)ir_pin(ir, amount, GUARD_SHIFT_COUNT));
    ir_require(ir, ir_gesi(ir, word, 0), GUARD_FLAGGED_EXPONENT);
    a.exponent = ir_add(ir, a.exponent, amount);
    return how.normalize ? ibm7030_lift_normalized(l, a) : a;
}

static Floating calculate(Lift *l, Op op, Precision how, Floating a, Floating m)
{
    Ir *ir = l->ir;
    Value kept = a.negative;
    switch (op) {
    case OP_F_MUL:
    case OP_F_DMUL:
        return ibm7030_lift_multiply(l, how, a, m);
    case OP_F_MULADD:
        m = ibm7030_lift_multiply(l, (Precision){0}, m, factor(l));
        if (!m.propagated)
            guard_unflagged(ir, m);
        return ibm7030_lift_add(l, how, a, m);
    case OP_F_ADDMG:
    case OP_F_DADDMG:
        a.negative = ir_zero(ir);
        return keep_sign(ir, ibm7030_lift_add(l, how, a, m), a.negative, kept);
    default:
        m.exponent = op == OP_F_FADD ? a.exponent : m.exponent;
        return ibm7030_lift_add(l, how, a, m);
    }
}

static void load(Lift *l, Op op, Precision how, Floating m, Value word)
{
    Ir *ir = l->ir;
    Value fraction = m.fraction;
    if (!how.normalize || op == OP_F_LFT)
        ir_require(ir, ir_nei(ir, ir_field(ir, word, REAL_EXPONENT), 1),
                   GUARD_EXPONENT_OF_MINUS_ZERO);
    m = load_or_store(l, how, m);
    note_result(l, op, how, m);
    if (op == OP_F_LFT) {
        /* If the word is kept as it is, the multiplication that follows shares its unpacking. */
        word = ir_with(ir, word, REAL_SIGN_BYTE, ir_placed(ir, REAL_SIGN, m.negative));
        ir_set(ir, R_HELD(WORD_FACTOR),
               m.fraction.id == fraction.id ? word : ibm7030_lift_packed(ir, m, ir_zero(ir)));
        return;
    }
    set_accumulator(ir, m, how.single);
    ir_set(ir, R_FLAGS, op == OP_F_LWF || op == OP_F_DLWF ? ir_get(ir, R_DATA_FLAGS) : ir_zero(ir));
}

static void set_result(Lift *l, Op op, Precision how, Floating r)
{
    note_range(l, r);
    note_result(l, op, how, r);
    set_accumulator(l->ir, r, how.single);
}

static void divide(Lift *l, Op op, Precision how, Floating dividend, Floating divisor)
{
    Ir *ir = l->ir;
    if (ir_sample(ir, divisor.fraction)) {
        set_result(l, op, how, ibm7030_lift_divide(l, how, dividend, divisor));
        return;
    }
    ir_require(ir, ir_not(ir, divisor.fraction), GUARD_ZERO_DIVISOR);
    ir_set(ir, R_LEFT_ZEROS, ir_zero(ir));
    lift_leave_first_mistake(l->lifter, IND_ZD);
    ibm7030_lift_turn_on(l, IND_ZD, ir_const(ir, 1));
}

static void operate(Lift *l, Op op, uint32_t half, Precision how, Value word)
{
    Ir *ir = l->ir;
    ir_set(ir, R_TO_MEMORY, ir_zero(ir));
    if (op == OP_F_SHF || op == OP_F_EADD || op == OP_F_EADDI) {
        how.normalize &= op != OP_F_SHF;
        set_result(l, op, how, scale(l, op, half, how, accumulator(l, how.single), word));
        return;
    }
    Floating m = operand(l, word);
    m.negative = modified_sign(ir, half, m.negative);
    if (op == OP_F_L || op == OP_F_LWF || op == OP_F_DL || op == OP_F_DLWF || op == OP_F_LFT) {
        load(l, op, how, m, word);
        return;
    }
    Floating a = accumulator(l, how.single);
    if (op == OP_F_K || op == OP_F_KR || op == OP_F_KMG || op == OP_F_KMGR) {
        a.negative = op == OP_F_K || op == OP_F_KR ? a.negative : ir_zero(ir);
        ibm7030_lift_compare(l, op == OP_F_K || op == OP_F_KMG ? COMPARE_ALWAYS : COMPARE_RANGE, a,
                             m);
    } else if (op == OP_F_DIV || op == OP_F_DDIV || op == OP_F_RDIV) {
        divide(l, op, how, op == OP_F_RDIV ? m : a, op == OP_F_RDIV ? a : m);
    } else if (op == OP_F_MULADD && how.normalize &&
               ibm7030_lift_add_to_total(l, &a, factor(l), m)) {
        set_result(l, op, (Precision){.normalize = true, .single = true}, a);
    } else {
        set_result(l, op, how, calculate(l, op, how, a, m));
    }
}

void ibm7030_lift_float(Lift *l, Op op, Half half)
{
    Ir *ir = l->ir;
    Precision how = {!get(half.bits, FLOAT_UNNORMAL), is_single(op)};
    Value place = address_of_half(l, half, HALF_I).word;
    if (how.normalize)
        ir_require(ir, ir_not(ir, ibm7030_lift_indicator(l, IND_NM)), GUARD_NOISY_MODE);
    if (op == OP_F_SHF || op == OP_F_EADDI) {
        operate(l, op, half.bits, how, ir_placed(ir, WORD_ADDRESS, place));
        return;
    }
    place = ibm7030_lift_guard_address(l, place);
    if (stores_real(op)) {
        if (!ibm7030_lift_on_host(l, op, half.bits, place, ir_zero(ir)))
            store_accumulator(l, op, half.bits, how, place);
        return;
    }
    Value word = register_at(ir, place) == WORD_LEFT
                     ? ibm7030_lift_packed(ir, accumulator(l, true), ir_get(ir, R_FLAGS))
                     : ibm7030_lift_read(l, place);
    if (ibm7030_lift_on_host(l, op, half.bits, place, word))
        return;
    ibm7030_lift_data_flags(l, ir_field(ir, word, REAL_FLAGS));
    if (op == OP_F_MADD || op == OP_F_MADDMG)
        add_to_memory(l, op, half.bits, how, place, word);
    else
        operate(l, op, half.bits, how, word);
}
