/* An operation only records its result. An indicator is worked out where something tests it. */
#include "frontend/ibm7030/lift/lift.h"

/* Tells whether a number compared with zero has the outcome `which`. */
static Value sign_indicator(Ir *ir, unsigned which, Value negative, Value magnitude)
{
    Value nonzero = ir_nei(ir, magnitude, 0);
    if (which == ORDER_EQUAL)
        return ir_not(ir, nonzero);
    return ir_and(ir, nonzero, which == ORDER_HIGH ? ir_not(ir, negative) : negative);
}

static Value index_indicator(Ir *ir, unsigned number)
{
    Value value = ir_get(ir, R_LAST_VALUE);
    if (ir_expect(ir, ir_gei(ir, value, ODD_VALUE), GUARD_STORED_INDICATORS))
        return ir_extract(ir, value, IND_XVGZ - number, 1);
    return sign_indicator(ir, number - IND_XVLZ, ir_shri(ir, value, VALUE_NEGATIVE.shift),
                          ir_andi(ir, value, ADDRESS_MASK));
}

static Value order_indicator(Ir *ir, unsigned number)
{
    Value order = ir_get(ir, R_INDEX_ORDER);
    if (ir_expect(ir, ir_gei(ir, order, ODD_ORDER), GUARD_STORED_INDICATORS))
        return ir_extract(ir, order, IND_XH - number, 1);
    if (number == IND_XE)
        return ir_eqi(ir, order, INDEX_EQUAL);
    return number == IND_XL ? ir_lti(ir, order, INDEX_EQUAL) : ir_gti(ir, order, INDEX_EQUAL);
}

static Value result_indicator(Ir *ir, unsigned number)
{
    Value sign = ir_get(ir, R_RESULT_SIGN);
    if (number == IND_RN || ir_expect(ir, ir_gei(ir, sign, ODD_RESULT), GUARD_STORED_INDICATORS))
        return ir_extract(ir, sign, IND_RN - number, 1);
    return sign_indicator(ir, number - IND_RLZ, ir_andi(ir, sign, 1), ir_get(ir, R_RESULT));
}

/* Most indicators are simply a bit of some register. This gives the register and the bit's shift.
 */
static IrRegister home_of(unsigned number, unsigned *shift)
{
    *shift = 0;
    if (number >= IND_TF && number <= IND_VF) {
        *shift = IND_VF - number;
        return R_DATA_FLAGS;
    }
    if (number == IND_XF) {
        *shift = FLAG_XF.shift;
        return R_LAST_FLAGS;
    }

    if (number >= IND_AL && number <= IND_AH)
        return R_ORDER(number - IND_AL);
    if (number == IND_ZM || number == IND_MOP)
        return number == IND_ZM ? R_ZERO_MULTIPLY : R_TO_MEMORY;
    *shift = 63 - number;
    return R_INDICATORS;
}

Value ibm7030_lift_indicator(Lift *l, unsigned number)
{
    Ir *ir = l->ir;
    unsigned shift;
    if (number == IND_XCZ)
        return ir_not(ir, ir_get(ir, R_LAST_COUNT));
    if (number >= IND_XVLZ && number <= IND_XVGZ)
        return index_indicator(ir, number);
    if (number >= IND_XL && number <= IND_XH)
        return order_indicator(ir, number);
    if (number >= IND_RLZ && number <= IND_RN)
        return result_indicator(ir, number);
    Value home = ir_get(ir, home_of(number, &shift));
    return ir_extract(ir, home, shift, 1);
}

void ibm7030_lift_reset(Lift *l, unsigned number)
{
    Ir *ir = l->ir;
    unsigned shift;
    IrRegister home = home_of(number, &shift);
    if ((number >= IND_XCZ && number <= IND_XH) || (number >= IND_RLZ && number <= IND_RN))
        ir_require(ir, ir_not(ir, ibm7030_lift_indicator(l, number)), GUARD_RESULT_INDICATOR_RESET);
    else
        ir_set(ir, home, ir_andi(ir, ir_get(ir, home), ~(UINT64_C(1) << shift)));
}

Value ibm7030_lift_maskable(Ir *ir, uint64_t mask)
{
    Value permanent = ir_andi(ir, ir_get(ir, R_INDICATORS), mask);
    Value zero = ir_placed(ir, GROUP(ZM, ZM), ir_get(ir, R_ZERO_MULTIPLY));
    Value data = ir_placed(ir, GROUP(TF, VF), ir_get(ir, R_DATA_FLAGS));
    Value index = ir_placed(ir, GROUP(XF, XF), ir_field(ir, ir_get(ir, R_LAST_FLAGS), FLAG_XF));
    return ir_or(ir, ir_or(ir, permanent, ir_andi(ir, zero, mask)),
                 ir_or(ir, ir_andi(ir, data, mask), ir_andi(ir, index, mask)));
}

/* The three indicators for less than, equal to and greater than zero. */
static Value sign_bits(Ir *ir, Value negative, Value magnitude)
{
    return ir_select(ir, magnitude, ir_select(ir, negative, ir_const(ir, 4), ir_const(ir, 1)),
                     ir_const(ir, 2));
}

/* A group of indicators. From `odd` on, its register holds them as they were stored. */
static Value group_of(Ir *ir, Field group, Value held, uint64_t odd, Value worked_out)
{
    return ir_placed(ir, group, ir_select(ir, ir_gei(ir, held, odd), held, worked_out));
}

Value ibm7030_lift_indicators(Ir *ir)
{
    Value value = ir_get(ir, R_LAST_VALUE), order = ir_get(ir, R_INDEX_ORDER);
    Value sign = ir_get(ir, R_RESULT_SIGN);
    Value result = ir_or(ir, ir_shli(ir, sign_bits(ir, sign, ir_get(ir, R_RESULT)), 1), sign);
    const Value parts[] = {
        ir_placed(ir, GROUP(XCZ, XCZ), ir_not(ir, ir_get(ir, R_LAST_COUNT))),
        group_of(ir, GROUP(XVLZ, XVGZ), value, ODD_VALUE,
                 sign_bits(ir, ir_andi(ir, value, VALUE_SIGN), ir_andi(ir, value, ADDRESS_MASK))),
        group_of(ir, GROUP(XL, XH), order, ODD_ORDER,
                 sign_bits(ir, ir_lti(ir, order, INDEX_EQUAL), ir_nei(ir, order, INDEX_EQUAL))),
        ir_placed(ir, GROUP(MOP, MOP), ir_get(ir, R_TO_MEMORY)),
        group_of(ir, GROUP(RLZ, RN), sign, ODD_RESULT, result)};
    Value word = ibm7030_lift_maskable(ir, UINT64_MAX);
    for (unsigned i = 0; i < LENGTH(parts); i++)
        word = ir_or(ir, word, parts[i]);
    for (unsigned i = 0; i < ORDERS; i++)
        word = ir_or(ir, word, ir_placed(ir, BITS(IND_AL + i, 1), ir_get(ir, R_ORDER(i))));
    return word;
}

/* A program cannot change the first twenty. */
void ibm7030_lift_set_indicators(Ir *ir, Value word)
{
    uint64_t fixed = mask_of(GROUP(MK, DS));
    ir_set(ir, R_INDICATORS,
           ir_or(ir, ir_andi(ir, ir_get(ir, R_INDICATORS), fixed),
                 ir_andi(ir, word, PERMANENT_INDICATORS & ~fixed)));
    ir_set(ir, R_ZERO_MULTIPLY, ir_field(ir, word, GROUP(ZM, ZM)));
    ir_set(ir, R_DATA_FLAGS, ir_field(ir, word, GROUP(TF, VF)));
    ir_set(ir, R_LAST_FLAGS, ir_placed(ir, FLAG_XF, ir_field(ir, word, GROUP(XF, XF))));
    ir_set(ir, R_LAST_COUNT, ir_not(ir, ir_field(ir, word, GROUP(XCZ, XCZ))));
    ir_set(ir, R_LAST_VALUE, ir_ori(ir, ir_field(ir, word, GROUP(XVLZ, XVGZ)), ODD_VALUE));
    ir_set(ir, R_INDEX_ORDER, ir_ori(ir, ir_field(ir, word, GROUP(XL, XH)), ODD_ORDER));
    ir_set(ir, R_TO_MEMORY, ir_field(ir, word, GROUP(MOP, MOP)));
    ir_set(ir, R_RESULT_SIGN, ir_ori(ir, ir_field(ir, word, GROUP(RLZ, RN)), ODD_RESULT));
    for (unsigned i = 0; i < ORDERS; i++)
        ir_set(ir, R_ORDER(i), ir_field(ir, word, BITS(IND_AL + i, 1)));
}

void ibm7030_lift_turn_on(Lift *l, Indicator indicator, Value flag)
{
    Ir *ir = l->ir;
    ibm7030_lift_note_maskable(l, BITS(indicator, 1), flag);
    ir_set(ir, R_INDICATORS,
           ir_or(ir, ir_get(ir, R_INDICATORS), ir_placed(ir, BITS(indicator, 1), flag)));
}

void ibm7030_lift_raise(Lift *l, Indicator indicator, Value condition)
{
    if (ir_expect(l->ir, condition, GUARD_EXCEPTION))
        ibm7030_lift_turn_on(l, indicator, ir_const(l->ir, 1));
}

void ibm7030_lift_data_flags(Lift *l, Value flags)
{
    ibm7030_lift_note_maskable(l, GROUP(TF, VF), flags);
    ir_set(l->ir, R_DATA_FLAGS, flags);
}

void ibm7030_lift_result(Ir *ir, Value negative, Value magnitude)
{
    ir_set(ir, R_RESULT_SIGN, negative);
    Value nonzero = ir_nei(ir, magnitude, 0);
    ir_set(ir, R_RESULT, ir_is_const(ir, nonzero) ? nonzero : magnitude);
}

void ibm7030_lift_order(Ir *ir, Comparing how, Value low, Value equal, Value high)
{
    Value order[ORDERS] = {low, equal, high};
    if (how == COMPARE_RANGE) {
        Value within = ir_and(ir, ir_get(ir, R_ORDER(ORDER_HIGH)), low);
        ir_set(ir, R_ORDER(ORDER_EQUAL), ir_or(ir, ir_get(ir, R_ORDER(ORDER_EQUAL)), within));
        ir_set(ir, R_ORDER(ORDER_HIGH), ir_xor(ir, ir_get(ir, R_ORDER(ORDER_HIGH)), within));
        return;
    }
    Value acts = how == COMPARE_ALWAYS ? ir_const(ir, 1) : ir_get(ir, R_ORDER(ORDER_EQUAL));
    for (unsigned i = 0; i < ORDERS; i++)
        ir_set(ir, R_ORDER(i), ir_select(ir, acts, order[i], ir_get(ir, R_ORDER(i))));
}
