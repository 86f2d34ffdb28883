/* The function box. An output is computed only where a micro reads it, and of the four-bit ones
 * only the bits that the micro tests. */
#include "frontend/b1900/lift/lift.h"

enum {
    SIXES = 0x666666,
    DIGIT_CARRIES = 0x1111110
};

/* Nearly all work is on whole bytes, and a guard makes such a CP a constant. Other lengths vary too
 * much for a version each, so they stay values. Where they occur, as in the last step of a field,
 * lengths of 8 and 16 share their version. */
static Value mode_of(Lift *l)
{
    Ir *ir = l->ir;
    Value mode = ir_get(ir, MODE), whole = ir_not(ir, ir_andi(ir, mode, BYTE_BITS - 1));
    Value is_short = ir_lti(ir, ir_subi(ir, ir_field(ir, mode, CP_CPL), 1), WIDTH - 1);
    if (ir_guard_if_true(ir, is_short, GUARD_CPL_WITHIN_WIDTH)) {
        whole = lift_guess(l->lifter, whole, GUARD_SHORT_CP_IN_BYTES);
        if (!ir_is_const(ir, whole))
            return mode;
    }
    if (ir_sample(ir, whole))
        return ir_const(ir, ir_pin(ir, mode, GUARD_CP_IN_WHOLE_BYTES));
    ir_require(ir, ir_not(ir, whole), GUARD_CP_IN_ODD_BITS);
    return mode;
}

Value b1900_lift_length(Lift *l)
{
    Value length = ir_field(l->ir, mode_of(l), CP_CPL);
    if (ir_sample(l->ir, length) > WIDTH)
        return ir_min(l->ir, length, ir_const(l->ir, WIDTH));
    ir_require(l->ir, ir_lei(l->ir, length, WIDTH), GUARD_CPL_WITHIN_WIDTH);
    return length;
}

bool b1900_lift_is_decimal(Lift *l)
{
    return ir_expect(l->ir, ir_any(l->ir, mode_of(l), CP_DECIMAL), GUARD_BINARY_OR_DECIMAL);
}

/* In decimal the adder takes whole digits only. */
static Value added_length(Lift *l)
{
    Value length = b1900_lift_length(l);
    return b1900_lift_is_decimal(l) ? ir_andi(l->ir, length, ~UINT64_C(3)) : length;
}

static Value general(Lift *l, unsigned index)
{
    return ir_get(l->ir, general_register(l, index));
}

/* Adding 6 to each digit carries out of one only if some digit is over 9. */
static bool are_digits(Ir *ir, Value x, Value y)
{
    Value over =
        ir_or(ir, ir_xor(ir, ir_addi(ir, x, SIXES), x), ir_xor(ir, ir_addi(ir, y, SIXES), y));
    return ir_expect(ir, ir_not(ir, ir_andi(ir, over, DIGIT_CARRIES)), GUARD_DECIMAL_DIGITS);
}

/* Takes 6 from each digit that has a one just above it in `carries`. */
static Value less_sixes(Ir *ir, Value value, Value carries)
{
    return ir_sub(ir, value, ir_muli(ir, ir_shri(ir, ir_andi(ir, carries, DIGIT_CARRIES), 3), 3));
}

/* Gives SUM or DIFF. Above the adder's length, the sum has its carry and the difference has bits
 * that mean nothing. A decimal sum is done in binary with 6 added to each digit, so that a digit
 * carries at 10; the 6 is then taken back from the digits that did not carry. */
static Value add(Lift *l, bool subtract)
{
    Ir *ir = l->ir;
    Value length = added_length(l), mask = ir_low_mask(ir, length), carry = ir_get(ir, CARRY);
    Value x = ir_and(ir, general(l, X), mask), y = ir_and(ir, general(l, Y), mask);
    Value difference = ir_sub(ir, ir_sub(ir, x, y), carry);
    if (!b1900_lift_is_decimal(l))
        return subtract ? difference : ir_add(ir, ir_add(ir, x, y), carry);
    if (!are_digits(ir, x, y))
        return ir_call(ir, subtract ? HELPER_DECIMAL_DIFFERENCE : HELPER_DECIMAL_SUM, x, y, carry,
                       length);
    if (subtract)
        return less_sixes(ir, difference, ir_xor(ir, difference, ir_xor(ir, x, y)));
    x = ir_addi(ir, x, SIXES);
    Value sum = ir_add(ir, ir_add(ir, x, y), carry);
    return less_sixes(ir, sum, ir_xori(ir, ir_xor(ir, sum, ir_xor(ir, x, y)), DIGIT_CARRIES));
}

/* Tells whether the least significant unit, a bit or a digit, is as great as it can be. */
static Value lsu(Lift *l, unsigned index)
{
    if (b1900_lift_is_decimal(l))
        return ir_eqi(l->ir, ir_andi(l->ir, general(l, index), NIBBLE_MASK), 9);
    return ir_andi(l->ir, general(l, index), 1);
}

static Value any_interrupt(Lift *l)
{
    Ir *ir = l->ir;
    Value cc = ir_andi(ir, ir_get(ir, STATE(cc, 4)), CC_INTERRUPTS);
    Value cd = ir_andi(ir, ir_get(ir, STATE(cd, 4)), CD_INTERRUPTS);
    Value incn = ir_andi(ir, ir_get(ir, INCN), INCN_INTERRUPTS);
    return ir_nei(ir, ir_or(ir, ir_or(ir, cc, cd), incn), 0);
}

/* Gives one bit of a condition register, as 0 or 1. */
static Value condition(Lift *l, Reg reg, uint32_t bit)
{
    Ir *ir = l->ir;
    Value x = general(l, X), y = general(l, Y), carry = ir_get(ir, CARRY);
    Value fl = ir_field(ir, ir_get(ir, FB), FB_FL);
    Value sfl = ir_field(ir, ir_get(ir, pad_register(l, PAD_B)), FB_FL), value;
    /* clang-format off */
    switch (reg << 4 | bit) {
    case R_BICN << 4 | BICN_CYL:      value = add(l, false);
                                      return ir_andi(ir, ir_shr(ir, value, added_length(l)), 1);
    case R_BICN << 4 | BICN_CYD:      return ir_lt(ir, x, ir_add(ir, y, carry));
    case R_BICN << 4 | BICN_CYF:      return carry;
    case R_BICN << 4 | BICN_LSUY:     return lsu(l, Y);
    case R_XYCN << 4 | XYCN_GREATER:  return ir_gt(ir, x, y);
    case R_XYCN << 4 | XYCN_LESS:     return ir_lt(ir, x, y);
    case R_XYCN << 4 | XYCN_EQUAL:    return ir_eq(ir, x, y);
    case R_XYCN << 4 | XYCN_MSBX:     value = b1900_lift_length(l);
                                      return ir_andi(ir, ir_shr(ir, ir_shli(ir, x, 1), value), 1);
    case R_XYST << 4 | XYST_X:        return ir_nei(ir, x, 0);
    case R_XYST << 4 | XYST_Y:        return ir_nei(ir, y, 0);
    case R_XYST << 4 | XYST_INT:      return any_interrupt(l);
    case R_XYST << 4 | XYST_LSUX:     return lsu(l, X);
    case R_FLCN << 4 | FLCN_NOT_ZERO: return ir_nei(ir, fl, 0);
    case R_FLCN << 4 | FLCN_LESS:     return ir_lt(ir, fl, sfl);
    case R_FLCN << 4 | FLCN_GREATER:  return ir_gt(ir, fl, sfl);
    default:                          return ir_eq(ir, fl, sfl);
    }
    /* clang-format on */
}

Value b1900_lift_box(Lift *l, Reg reg, uint32_t wanted)
{
    Ir *ir = l->ir;
    Value x = general(l, X), y = general(l, Y), value = ir_const(ir, 0);
    if (is_four_bit_register(reg)) {
        for (unsigned i = 0; i < 4; i++)
            if (wanted >> i & 1)
                value = ir_or(ir, value, ir_shli(ir, condition(l, reg, 1u << i), i));
        return value;
    }
    if (reg == R_SUM || reg == R_DIFF) {
        value = add(l, reg == R_DIFF);
        return ir_and(ir, value, ir_low_mask(ir, added_length(l)));
    }
    Value mask = ir_low_mask(ir, b1900_lift_length(l));
    /* An operand that fits is often the one that has just been read, and so comes later. */
    if (ir_is_const(ir, mask) &&
        (ir_maximum(ir, x) <= ir_sample(ir, mask) || ir_maximum(ir, y) <= ir_sample(ir, mask))) {
        x = ir_and(ir, x, mask);
        y = ir_and(ir, y, mask);
    }
    value = reg == R_XANY   ? ir_and(ir, x, y)
            : reg == R_XEOY ? ir_xor(ir, x, y)
            : reg == R_XORY ? ir_or(ir, x, y)
            : reg == R_CMPX ? ir_xori(ir, x, ALL)
            : reg == R_CMPY ? ir_xori(ir, y, ALL)
            : reg == R_MSKX ? x
                            : y;
    return ir_and(ir, value, mask);
}

/* A field has many full steps before its last, so those get a version with a constant length. */
static Value step_of(Ir *ir, Value fb)
{
    Value length = ir_field(ir, fb, FB_FL);
    bool full = ir_expect(ir, ir_gei(ir, length, WIDTH), GUARD_FULL_STEP);
    return full ? ir_const(ir, WIDTH) : length;
}

void b1900_lift_bias(Lift *l)
{
    Ir *ir = l->ir;
    uint32_t variant = get32(l->micro, F_BIAS);
    Value fb = ir_get(ir, FB), sb = ir_get(ir, pad_register(l, PAD_B));
    Value length = ir_field(ir, ir_get(ir, MODE), CP_CPL);
    if (variant == BIAS_UNIT)
        length = ir_field(ir, fb, FB_FU);
    else if (variant == BIAS_S || variant == BIAS_FS)
        length = step_of(ir, sb);
    if (variant == BIAS_F)
        length = step_of(ir, fb);
    else if (variant == BIAS_FS || variant == BIAS_FCP)
        length = ir_min(ir, length, step_of(ir, fb));
    Value unit = ir_field(ir, variant == BIAS_S ? sb : fb, FB_FU);
    bool decimal = ir_expect(ir, ir_eqi(ir, unit, 4), GUARD_FIELD_UNIT);
    ir_set(ir, MODE, ir_ori(ir, length, placed(CP_DECIMAL, decimal)));
    l->taken = get(l->micro, F_TEST) ? ir_nei(ir, length, 0) : l->taken;
}

void b1900_lift_normalize(Lift *l)
{
    Ir *ir = l->ir;
    Value length = b1900_lift_length(l), x = general(l, X), fb = ir_get(ir, FB);
    Value field = ir_and(ir, x, ir_low_mask(ir, length)), fl = ir_field(ir, fb, FB_FL);
    Value zeros = ir_subi(ir, ir_add(ir, ir_clz(ir, field), length), 64);
    Value shifts = ir_andi(ir, ir_select(ir, field, ir_min(ir, zeros, fl), fl), WORD_MASK);
    ir_set(ir, general_register(l, X), ir_shl(ir, x, ir_min(ir, shifts, ir_const(ir, WIDTH))));
    ir_set(ir, FB, ir_sub(ir, fb, shifts));
    ir_charge_value(ir, shifts);
}
