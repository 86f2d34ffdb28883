/* Reads and writes a word, of storage or of the registers. */
#include "frontend/ibm7030/lift/lift.h"

Value ibm7030_lift_exponent(Ir *ir, Value word)
{
    Value bias = ir_const(ir, EXPONENT_BIAS), magnitude = ir_field(ir, word, REAL_MAGNITUDE);
    return ir_select(ir, ir_any(ir, word, REAL_EXPONENT_SIGN), ir_sub(ir, bias, magnitude),
                     ir_add(ir, bias, magnitude));
}

Value ibm7030_lift_exponent_bits(Ir *ir, Value exponent)
{
    Value plus = ir_shli(ir, ir_subi(ir, exponent, EXPONENT_BIAS), REAL_MAGNITUDE.shift);
    return ir_select(ir, ir_lti(ir, exponent, EXPONENT_BIAS),
                     ir_sub(ir, ir_const(ir, mask_of(REAL_EXPONENT_SIGN)), plus), plus);
}

Value ibm7030_lift_left(Ir *ir)
{
    ibm7030_lift_leave_host_real(ir);
    return ir_or(
        ir, ibm7030_lift_exponent_bits(ir, ir_get(ir, R_EXPONENT)),
        ir_or(ir, ir_placed(ir, REAL_FRACTION, ir_get(ir, R_FRACTION)), ir_get(ir, R_NIBBLE)));
}

void ibm7030_lift_set_left(Ir *ir, Value word)
{
    ibm7030_lift_leave_host_real(ir);
    ir_set(ir, R_EXPONENT,
           ir_select(ir, ir_eqi(ir, ir_field(ir, word, REAL_EXPONENT), 1), ir_zero(ir),
                     ibm7030_lift_exponent(ir, word)));
    ir_set(ir, R_FRACTION, ir_field(ir, word, REAL_FRACTION));
    ir_set(ir, R_NIBBLE, ir_field(ir, word, REAL_SIGN_BYTE));
}

/* A register's word is put together from members of the state, each in a field of it. */
typedef struct {
    IrRegister reg;
    Field field;
} Piece;

static unsigned pieces_of(unsigned address, Piece pieces[3])
{
    unsigned j = address % 16, count = 0;
    if (address >= WORD_X0) {
        pieces[count++] = (Piece){R_INDEX_FLAGS(j), INDEX_FLAGS};
        pieces[count++] = (Piece){R_COUNT(j), INDEX_COUNT};
        pieces[count++] = (Piece){R_REFILL(j), INDEX_REFILL};
    } else if (address == WORD_SIGN) {
        pieces[count++] = (Piece){R_ZONES, SIGN_ZONES};
        pieces[count++] = (Piece){R_NEGATIVE, SIGN_NEGATIVE};
        pieces[count++] = (Piece){R_FLAGS, SIGN_FLAGS};
    } else if (address == WORD_COUNTS) {
        pieces[count++] = (Piece){R_LEFT_ZEROS, COUNT_LEFT_ZEROS};
        pieces[count++] = (Piece){R_ALL_ONES, COUNT_ONES};
    } else if (address == WORD_TABLE) {
        pieces[count++] = (Piece){R_TABLE, WORD_ADDRESS};
    }
    return count;
}

/* The clocks have counted whole seconds, and ticks within the last. */
static Value time_word(Lift *l)
{
    Ir *ir = l->ir;
    Value now = lift_now(l->lifter), seconds = ir_divi(ir, now, CYCLES_PER_SECOND);
    Value rest = ir_sub(ir, now, ir_muli(ir, seconds, CYCLES_PER_SECOND));
    Value ticks = ir_add(ir, ir_muli(ir, seconds, TICKS_PER_SECOND),
                         ir_divi(ir, ir_muli(ir, rest, TICKS_PER_SECOND), CYCLES_PER_SECOND));
    Value interval = ir_sub(ir, ir_get(ir, REGISTER(interval, 19)), ticks);
    Value clock = ir_add(ir, ir_get(ir, REGISTER(clock, 36)), ticks);
    return ir_or(ir, ir_placed(ir, TIME_INTERVAL, interval), ir_placed(ir, TIME_CLOCK, clock));
}

Value ibm7030_lift_read(Lift *l, Value place)
{
    Ir *ir = l->ir;
    unsigned address = register_at(ir, place);
    Value word = ir_zero(ir);
    Piece pieces[3];
    if (address == WORD_SIGN)
        ibm7030_lift_leave_host_real(ir);
    switch (address) {
    case FIRST_STORAGE:
        return ir_load(ir, place);
    case WORD_TIME:
        return time_word(l);
    case WORD_BOUNDS:
        return ir_get(ir, R_BOUNDS);
    case WORD_SWITCHES:
        return ir_const(ir, lift_setup(l->lifter, REGISTER(maintenance, 1)) *
                                lift_setup(l->lifter, REGISTER(switches, 64)));
    case WORD_CHANNEL:
        return ir_placed(ir, CHANNEL_ADDRESS, ir_get(ir, REGISTER(channel_address, 7)));
    case WORD_LEFT:
        return ibm7030_lift_left(ir);
    case WORD_RIGHT:
        return ir_get(ir, R_RIGHT);
    case WORD_INDICATORS:
        return ibm7030_lift_indicators(ir);
    case WORD_INTERRUPT_MASK:
        return ir_get(ir, R_MASK);
    case WORD_REMAINDER:
    case WORD_FACTOR:
    case WORD_TRANSIT:
        return ir_get(ir, R_HELD(address));
    default:
        if (address >= WORD_X0)
            word = ibm7030_lift_value_word(ir, ir_get(ir, R_VALUE(address - WORD_X0)));
        for (unsigned i = pieces_of(address, pieces); i-- > 0;)
            word = ir_or(ir, word, ir_placed(ir, pieces[i].field, ir_get(ir, pieces[i].reg)));
        return word;
    }
}

void ibm7030_lift_write(Lift *l, Value place, Value word)
{
    Ir *ir = l->ir;
    unsigned address = register_at(ir, place);
    Piece pieces[3];
    if (address == WORD_SIGN)
        ibm7030_lift_leave_host_real(ir);
    switch (address) {
    case FIRST_STORAGE:
        ir_store(ir, place, word);
        break;
    case WORD_TIME:
        ir_decline(ir);
        break;
    case WORD_BOUNDS:
        ir_decline_unless(ir, !lift_setup(l->lifter, REGISTER(maintenance, 1)));
        ir_set(ir, R_BOUNDS, ir_andi(ir, word, BOUND_BITS));
        break;
    case WORD_INDICATORS:
        ibm7030_lift_set_indicators(ir, word);
        l->may_interrupt = true;
        break;
    case WORD_INTERRUPT_MASK:
        word = ir_andi(ir, word, mask_of(GROUP(DF, PG6)));
        ir_set(ir, R_MASK, ir_ori(ir, word, mask_of(GROUP(MK, DS))));
        l->may_interrupt = true;
        break;
    case WORD_LEFT:
        ibm7030_lift_set_left(ir, word);
        break;
    case WORD_RIGHT:
        ir_set(ir, R_RIGHT, word);
        break;
    case WORD_REMAINDER:
    case WORD_FACTOR:
    case WORD_TRANSIT:
        ir_set(ir, R_HELD(address), word);
        break;
    default:
        if (address >= WORD_X0)
            ir_set(ir, R_VALUE(address - WORD_X0), ibm7030_lift_value_of(ir, word));
        for (unsigned i = pieces_of(address, pieces); i-- > 0;)
            ir_set(ir, pieces[i].reg, ir_field(ir, word, pieces[i].field));
    }
}
