/* Addresses, and words of storage or of the registers. */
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
Address ibm7030_lift_address(const Lift *l, Value address, uint64_t i)
{
    Ir *ir = l->ir;
    Value index = i ? ir_get(ir, R_VALUE(i)) : ir_zero(ir);
    if (i && ir_is_const(ir, address)) {
        uint64_t bit = get(ir_sample(ir, address), ADDRESS_BIT);
        bool whole = !ir_maximum(ir, ir_field(ir, index, ADDRESS_BIT));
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

Window ibm7030_lift_window(const Lift *l, uint64_t address)
{
    uint64_t bounds =
        l->enabled ? ir_pin(l->ir, ir_get(l->ir, REGISTER(bounds, 64)), GUARD_BOUNDS) : 0;
    return window_at(bounds, l->words, address);
}

Value ibm7030_lift_guard_address(const Lift *l, Value word)
{
    Ir *ir = l->ir;
    uint64_t sample = ir_sample(ir, word);
    if (sample >= FIRST_STORAGE) {
        Window window = ibm7030_lift_window(l, sample);
        ir_require(ir, ir_gei(ir, word, window.first), GUARD_ADDRESS_LIMITS);
        ir_require(ir, ir_lti(ir, word, window.end), GUARD_ADDRESS_LIMITS);
        return word;
    }
    if (sample == WORD_TIME || (l->enabled && (sample == WORD_TABLE || sample == WORD_BOUNDS)))
        ir_decline(ir);
    return ir_const(ir, ir_pin(ir, word, GUARD_REGISTER_ADDRESS));
}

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
    return ir_or(
        ir, ibm7030_lift_exponent_bits(ir, ir_get(ir, R_EXPONENT)),
        ir_or(ir, ir_placed(ir, REAL_FRACTION, ir_get(ir, R_FRACTION)), ir_get(ir, R_NIBBLE)));
}

void ibm7030_lift_set_left(Ir *ir, Value word)
{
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
        pieces[count++] = (Piece){REGISTER(table, 18), WORD_ADDRESS};
    }
    return count;
}

Value ibm7030_lift_read(const Lift *l, Value place)
{
    Ir *ir = l->ir;
    unsigned address = register_at(ir, place);
    Value word = ir_zero(ir);
    Piece pieces[3];
    switch (address) {
    case FIRST_STORAGE:
        return ir_load(ir, place);
    case WORD_BOUNDS:
        return ir_get(ir, REGISTER(bounds, 64));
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
        word = ir_get(ir, R_INDICATORS);
        for (unsigned i = IND_ZM; i < IND_NM; i++)
            if (i <= IND_XF || i >= IND_XCZ)
                word = ir_or(ir, word, ir_shli(ir, ibm7030_lift_indicator(l, i), 63 - i));
        return word;
    case WORD_INTERRUPT_MASK:
        return ir_get(ir, REGISTER(mask, 64));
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

void ibm7030_lift_write(const Lift *l, Value place, Value word)
{
    Ir *ir = l->ir;
    unsigned address = register_at(ir, place);
    Piece pieces[3];
    switch (address) {
    case FIRST_STORAGE:
        ir_store(ir, place, word);
        break;
    case WORD_BOUNDS:
    case WORD_INDICATORS:
    case WORD_INTERRUPT_MASK:
        ir_decline(ir);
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
