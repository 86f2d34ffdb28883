/* The floating-point operations that are done in the host's doubles. */
#include "frontend/ibm7030/lift/host_real.h"
#include "ir/reals.h"

enum {
    /* Whole numbers and simple fractions are mostly short: they have only zeros after so many bits.
     * The product of two fits a single fraction, and so does their sum if they are near enough. */
    SHORT_BITS = FRACTION_BITS / 2,
    SHORT_NEAR = 16
};

/* ---- Arithmetic ---- */

static Value magnitude_if(Ir *ir, bool wanted, Value real)
{
    return wanted ? ir_andi(ir, real, ~mask_of(HOST_SIGN)) : real;
}

static Value negated_if(Ir *ir, bool wanted, Value real)
{
    return wanted ? ir_xori(ir, real, mask_of(HOST_SIGN)) : real;
}

static Value modified(Ir *ir, uint32_t half, Value real)
{
    return negated_if(ir, get(half, MODIFY_NEGATE),
                      magnitude_if(ir, get(half, MODIFY_ABSOLUTE), real));
}

/* Adding this to a double that is near `real` gives one that is below 2 * `near`. */
static Value nearness_to(Ir *ir, Value real, unsigned near)
{
    return ir_sub(ir, ir_const(ir, placed(HOST_EXPONENT, near)), real);
}

static Value in_range(Attempt *attempt, Value real)
{
    Ir *ir = attempt->ir;
    if (attempt->expects_modest && ir_sample(ir, is_modest(ir, real)))
        need(attempt, is_modest(ir, real), GUARD_HOST_SIZE);
    else
        need(attempt, is_within(ir, real, -EXPONENT_LOW, 2 * EXPONENT_LOW), GUARD_HOST_RESULT);
    return real;
}

/* `b` comes from the word. */
static Value add(Attempt *attempt, Value a, Value b)
{
    Ir *ir = attempt->ir;
    Value sum = ir_real(ir, IR_REAL_ADD, a, b, KEPT);
    if (attempt->has_modest_word && ir_sample(ir, is_modest(ir, a)) &&
        ir_sample(ir, is_modest(ir, sum))) {
        need(attempt, is_modest(ir, a), GUARD_HOST_SIZE);
    } else {
        Value base = nearness_to(ir, b, NEAR);
        need(attempt, is_below(ir, ir_or(ir, ir_add(ir, a, base), ir_add(ir, sum, base)), 2 * NEAR),
             GUARD_HOST_RESULT);
    }
    return in_range(attempt, sum);
}

static void note_sign(Lift *l, Value negative, bool to_memory)
{
    Ir *ir = l->ir;
    ir_set(ir, R_TO_MEMORY, ir_const(ir, to_memory));
    ir_set(ir, R_ZERO_MULTIPLY, ir_zero(ir));
    ibm7030_lift_result(ir, negative, ir_const(ir, 1));
}

static void set_result(Lift *l, Value real)
{
    ir_assume(l->ir, real);
    ir_set(l->ir, R_HOST_REAL, real);
    note_sign(l, ir_field(l->ir, real, HOST_SIGN), false);
}

static void write_result(Lift *l, Value place, Value real, Value flags)
{
    note_sign(l, ir_field(l->ir, real, HOST_SIGN), true);
    ibm7030_lift_write_host_real(l, place, real, flags);
}

/* ---- The operations ---- */

static bool store(Lift *l, Attempt *attempt, Op op, uint32_t half, Value place)
{
    Ir *ir = l->ir;
    if (op == OP_F_ST && !ibm7030_lift_holds_host_real(ir))
        return false;
    Value real =
        magnitude_if(ir, get(half, MODIFY_ABSOLUTE), ibm7030_lift_host_accumulator(attempt));
    if (op == OP_F_SRT) {
        need(attempt, ir_gesi(ir, real, 0), GUARD_HOST_OPERAND);
        real = ir_real(ir, IR_REAL_ROOT, real, real, KEPT);
    }
    if (!guard_conditions(attempt))
        return false;
    real = negated_if(ir, get(half, MODIFY_NEGATE), real);
    write_result(l, place, real, ir_get(ir, R_FLAGS));
    return true;
}

static bool add_to_memory(Lift *l, Attempt *attempt, uint32_t half, Value place, Value word)
{
    Ir *ir = l->ir;
    Value a = negated_if(ir, get(half, MODIFY_NEGATE), ibm7030_lift_host_accumulator(attempt));
    Value sum = add(attempt, a,
                    magnitude_if(ir, get(half, MODIFY_ABSOLUTE),
                                 ibm7030_lift_host_operand(attempt, place, word)));
    if (!guard_conditions(attempt))
        return false;
    Value flags = ir_field(ir, word, REAL_FLAGS);
    ibm7030_lift_data_flags(l, flags);
    write_result(l, place, sum, flags);
    return true;
}

/* Truncation gives a difference its true sign, and a zero is plus. */
static bool compare(Lift *l, Attempt *attempt, Op op, Value m)
{
    Ir *ir = l->ir;
    Value a =
        magnitude_if(ir, op == OP_F_KMG || op == OP_F_KMGR, ibm7030_lift_host_accumulator(attempt));
    need(attempt, is_below(ir, ir_add(ir, a, nearness_to(ir, m, NEAR)), 2 * NEAR),
         GUARD_HOST_RESULT);
    if (!guard_conditions(attempt))
        return false;
    Value difference = ir_real(ir, IR_REAL_ADD, a, negated_if(ir, true, m), KEPT);
    ir_set(ir, R_TO_MEMORY, ir_zero(ir));
    ibm7030_lift_order(ir, op == OP_F_K || op == OP_F_KMG ? COMPARE_ALWAYS : COMPARE_RANGE,
                       ir_ltsi(ir, difference, 0), ir_not(ir, difference),
                       ir_gtsi(ir, difference, 0));
    return true;
}

static bool calculate(Lift *l, Attempt *attempt, Op op, Value m)
{
    Ir *ir = l->ir;
    Value a = op == OP_F_L ? m : ibm7030_lift_host_accumulator(attempt), result = m;
    Value first = op == OP_F_RDIV ? m : a, second = op == OP_F_RDIV ? a : m;
    bool divides = op == OP_F_DIV || op == OP_F_RDIV;
    if (op == OP_F_ADD)
        result = add(attempt, a, m);
    else if (op != OP_F_L)
        result = in_range(attempt,
                          ir_real(ir, divides ? IR_REAL_DIV : IR_REAL_MUL, first, second, KEPT));
    if (!guard_conditions(attempt))
        return false;
    if (divides) /* The left zeros count is 1 if the quotient of the fractions overflows. */
        ir_set(ir, R_LEFT_ZEROS,
               ir_ge(ir, ir_andi(ir, first, mask_of(HOST_FRACTION)),
                     ir_andi(ir, second, mask_of(HOST_FRACTION))));
    if (op == OP_F_L)
        ir_set(ir, R_FLAGS, ir_zero(ir));
    if (op == OP_F_L && attempt->has_modest_word)
        ir_assume(ir, is_modest(ir, result));
    set_result(l, result);
    return true;
}

static Value is_short(Ir *ir, Value real)
{
    return ir_not(ir, ir_andi(ir, real, ones(HOST_FRACTION.shift + FRACTION_BITS - SHORT_BITS)));
}

/* The cumulative multiply has 96 bits. With short numbers, the last 48 of them stay zero. */
static bool add_short_product(Lift *l, Attempt *attempt, Value m)
{
    Ir *ir = l->ir;
    Value low = ir_or(ir, ir_get(ir, R_NIBBLE), ir_shri(ir, ir_get(ir, R_RIGHT), TAIL_BITS));
    if (ir_sample(ir, low) || !ir_sample(ir, is_short(ir, m)) ||
        lift_has_failed(l->lifter, GUARD_SHORT_FRACTIONS))
        return false;
    Value a = ibm7030_lift_host_accumulator(attempt);
    Value factor = ibm7030_lift_host_word(attempt, ir_get(ir, R_HELD(WORD_FACTOR)));
    Value product = ir_real(ir, IR_REAL_MUL, factor, m, KEPT);
    need(attempt, ir_not(ir, low), GUARD_SHORT_FRACTIONS);
    need(attempt, is_short(ir, ir_or(ir, ir_or(ir, factor, m), ir_or(ir, a, product))),
         GUARD_SHORT_FRACTIONS);
    need(attempt, is_below(ir, ir_add(ir, a, nearness_to(ir, product, SHORT_NEAR)), 2 * SHORT_NEAR),
         GUARD_HOST_RESULT);
    Value sum = in_range(attempt, ir_real(ir, IR_REAL_ADD, a, product, KEPT));
    if (!guard_conditions(attempt))
        return false;
    set_result(l, sum);
    return true;
}

/* The factor is kept as a word. Normalizing would change an exponent of minus zero. */
static bool load_factor(Lift *l, Attempt *attempt, uint32_t half, Value word)
{
    Ir *ir = l->ir;
    if (get(half, MODIFY_ABSOLUTE) || get(half, MODIFY_NEGATE))
        return false;
    ibm7030_lift_host_word(attempt, word);
    need(attempt, ir_not(ir, ir_field(ir, word, REAL_FLAGS)), GUARD_HOST_OPERAND);
    if (!get(half, FLOAT_UNNORMAL))
        need(attempt, ir_nei(ir, ir_field(ir, word, REAL_EXPONENT), 1),
             GUARD_EXPONENT_OF_MINUS_ZERO);
    if (!guard_conditions(attempt))
        return false;
    ibm7030_lift_data_flags(l, ir_zero(ir));
    ir_set(ir, R_HELD(WORD_FACTOR), word);
    note_sign(l, ir_field(ir, word, REAL_SIGN), false);
    return true;
}

static bool compares(Op op)
{
    return op == OP_F_K || op == OP_F_KR || op == OP_F_KMG || op == OP_F_KMGR;
}

static bool is_for_host(Op op, bool normalizes)
{
    if (op == OP_F_ST || op == OP_F_LFT || compares(op))
        return true;
    return normalizes && (op == OP_F_L || op == OP_F_ADD || op == OP_F_MADD || op == OP_F_MUL ||
                          op == OP_F_DIV || op == OP_F_RDIV || op == OP_F_SRT || op == OP_F_MULADD);
}

bool ibm7030_lift_on_host(Lift *l, Op op, uint32_t half, Value place, Value word)
{
    Ir *ir = l->ir;
    Attempt attempt = {.ir = ir,
                       .suits = true,
                       .recalls_stores = !lift_is_in_large_program(l->lifter),
                       .expects_modest = !lift_has_failed(l->lifter, GUARD_HOST_SIZE)};
    if (!is_for_host(op, !get(half, FLOAT_UNNORMAL)) || register_at(ir, place) == WORD_LEFT ||
        !ir_host_truncates())
        return false;
    if (stores_real(op))
        return store(l, &attempt, op, half, place);
    if (op == OP_F_LFT)
        return load_factor(l, &attempt, half, word);
    if (op == OP_F_MADD)
        return add_to_memory(l, &attempt, half, place, word);
    Value m = modified(ir, half, ibm7030_lift_host_operand(&attempt, place, word));
    if (!attempt.suits)
        return false;
    bool lifted = compares(op)        ? compare(l, &attempt, op, m)
                  : op == OP_F_MULADD ? add_short_product(l, &attempt, m)
                                      : calculate(l, &attempt, op, m);
    if (lifted)
        ibm7030_lift_data_flags(l, ir_field(ir, word, REAL_FLAGS));
    return lifted;
}
