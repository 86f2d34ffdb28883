/* Index values and addresses. */
#include "frontend/ibm7030/lift/lift.h"

Value ibm7030_lift_value_number(Ir *ir, Value value)
{
    if (ir_guard_if_true(ir, ir_lti(ir, value, VALUE_SIGN), GUARD_NEGATIVE_INDEX))
        return value;
    return ir_negate_if(ir, ir_andi(ir, value, VALUE_SIGN), ir_andi(ir, value, ADDRESS_MASK));
}

Value ibm7030_lift_value_from(Ir *ir, Value number)
{
    if (ir_guard_if_true(ir, ir_lti(ir, number, VALUE_SIGN), GUARD_NEGATIVE_INDEX))
        return number;
    Value negative = ir_ltsi(ir, number, 0);
    Value magnitude = ir_andi(ir, ir_negate_if(ir, negative, number), ADDRESS_MASK);
    return ir_or(ir, magnitude,
                 ir_shli(ir, ir_and(ir, negative, ir_nei(ir, magnitude, 0)), VALUE_NEGATIVE.shift));
}

/* One comparison shows both that the operands are positive and that the sum does not overflow. */
Value ibm7030_lift_value_sum(Ir *ir, Value a, Value b)
{
    Value sum = ir_add(ir, a, b);
    if (ir_guard_if_true(ir, ir_lti(ir, sum, VALUE_SIGN), GUARD_NEGATIVE_INDEX))
        return sum;
    return ibm7030_lift_value_from(
        ir, ir_add(ir, ibm7030_lift_value_number(ir, a), ibm7030_lift_value_number(ir, b)));
}

Value ibm7030_lift_value_of(Ir *ir, Value word)
{
    Value magnitude = ir_field(ir, word, INDEX_MAGNITUDE);
    if (ir_guard_if_true(ir, ir_not(ir, ir_any(ir, word, INDEX_SIGN)), GUARD_NEGATIVE_INDEX))
        return magnitude;
    return ir_or(ir, magnitude, ir_shli(ir, ir_field(ir, word, INDEX_SIGN), VALUE_NEGATIVE.shift));
}

Value ibm7030_lift_value_word(Ir *ir, Value value)
{
    return ir_or(ir, ir_placed(ir, INDEX_MAGNITUDE, value),
                 ir_placed(ir, INDEX_SIGN, ir_shri(ir, value, VALUE_NEGATIVE.shift)));
}

/* The usual result is the index's word plus a constant, so that neighbours share their work. A
 * negative index would put that beyond storage. STRAP writes a negative address as its complement,
 * which overflows. */
Address ibm7030_lift_address(Lift *l, Value address, uint64_t i)
{
    Ir *ir = l->ir;
    Value index = i ? ir_get(ir, R_VALUE(i)) : ir_zero(ir);
    if (i && ir_is_const(ir, address)) {
        uint64_t bit = get(ir_sample(ir, address), ADDRESS_BIT);
        bool whole = !ir_maximum(ir, ir_field(ir, index, ADDRESS_BIT));
        uint64_t end = 64 * (uint64_t)l->words;
        /* Guarding the index itself shows too that advancing it a little cannot overflow. */
        if (ir_sample(ir, address) < end)
            ir_guard_if_true(ir, ir_lti(ir, index, end - ir_sample(ir, address)),
                             GUARD_ADDRESS_LIMITS);
        Value low = whole ? ir_const(ir, bit) : ir_addi(ir, index, bit);
        Value word = ir_addi(ir, ir_shri(ir, whole ? index : low, ADDRESS_WORD.shift),
                             ir_sample(ir, address) / 64);
        if (ir_sample(ir, word) >= MAX_WORDS &&
            ir_guard_if_true(ir, ir_lti(ir, index, VALUE_SIGN), GUARD_NEGATIVE_INDEX))
            word = ir_subi(ir, word, MAX_WORDS);
        if (ir_guard_if_true(ir, ir_lti(ir, word, l->words), GUARD_ADDRESS_LIMITS))
            return (Address){word, ir_field(ir, low, ADDRESS_BIT)};
    }
    if (i)
        address = ibm7030_lift_value_sum(ir, address, index);
    return (Address){ir_field(ir, address, ADDRESS_WORD), ir_field(ir, address, ADDRESS_BIT)};
}

Window ibm7030_lift_window(Lift *l, uint64_t address)
{
    uint64_t bounds = is_monitored(l) ? ir_pin(l->ir, ir_get(l->ir, R_BOUNDS), GUARD_BOUNDS) : 0;
    return window_at(bounds, l->words, address);
}

Value ibm7030_lift_guard_address(Lift *l, Value word)
{
    Ir *ir = l->ir;
    uint64_t sample = ir_sample(ir, word);
    if (sample >= FIRST_STORAGE) {
        Window window = ibm7030_lift_window(l, sample);
        ir_require(ir, ir_gei(ir, word, window.first), GUARD_ADDRESS_LIMITS);
        ir_require(ir, ir_lti(ir, word, window.end), GUARD_ADDRESS_LIMITS);
        return word;
    }
    if (is_monitored(l) && sample >= WORD_TIME && sample <= WORD_BOUNDS)
        ir_decline(ir);
    return ir_const(ir, ir_pin(ir, word, GUARD_REGISTER_ADDRESS));
}
