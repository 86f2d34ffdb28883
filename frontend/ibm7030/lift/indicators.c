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

Value ibm7030_lift_indicator(const Lift *l, unsigned number)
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

void ibm7030_lift_reset(const Lift *l, unsigned number)
{
    Ir *ir = l->ir;
    unsigned shift;
    IrRegister home = home_of(number, &shift);
    if ((number >= IND_XCZ && number <= IND_XH) || (number >= IND_RLZ && number <= IND_RN))
        ir_require(ir, ir_not(ir, ibm7030_lift_indicator(l, number)), GUARD_RESULT_INDICATOR_RESET);
    else
        ir_set(ir, home, ir_andi(ir, ir_get(ir, home), ~(UINT64_C(1) << shift)));
}

void ibm7030_lift_guard_no_interrupt(const Lift *l, Field group, Value bits)
{
    Ir *ir = l->ir;
    if (!l->enabled || !ir_maximum(ir, bits))
        return;
    uint64_t mask = ir_pin(ir, ir_get(ir, REGISTER(mask, 64)), GUARD_MASK);
    ir_require(ir, ir_not(ir, ir_andi(ir, bits, get(mask, group))), GUARD_INTERRUPT);
}

void ibm7030_lift_raise(const Lift *l, Indicator indicator, Value condition)
{
    Ir *ir = l->ir;
    if (!ir_expect(ir, condition, GUARD_EXCEPTION))
        return;
    ibm7030_lift_guard_no_interrupt(l, BITS(indicator, 1), ir_const(ir, 1));
    ir_set(ir, R_INDICATORS, ir_ori(ir, ir_get(ir, R_INDICATORS), BIT(indicator)));
}

void ibm7030_lift_data_flags(const Lift *l, Value flags)
{
    ibm7030_lift_guard_no_interrupt(l, GROUP(TF, VF), flags);
    ir_set(l->ir, R_DATA_FLAGS, flags);
}

void ibm7030_lift_result(Ir *ir, Value negative, Value magnitude)
{
    ir_set(ir, R_RESULT_SIGN, negative);
    ir_set(ir, R_RESULT, magnitude);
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
