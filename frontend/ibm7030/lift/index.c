/* Index arithmetic, refills and short transmissions. */
#include "frontend/ibm7030/lift/lift.h"

enum {
    LONGEST_TRANSMISSION = 16
};

static void note_flags(Lift *l, Value flags)
{
    ibm7030_lift_note_maskable(l, GROUP(XF, XF), ir_shri(l->ir, flags, FLAG_XF.shift));
    ir_set(l->ir, R_LAST_FLAGS, flags);
}

static void note_index(Lift *l, unsigned j)
{
    Ir *ir = l->ir;
    ir_set(ir, R_LAST_VALUE, ir_get(ir, R_VALUE(j)));
    ir_set(ir, R_LAST_COUNT, ir_get(ir, R_COUNT(j)));
    note_flags(l, ir_get(ir, R_INDEX_FLAGS(j)));
}

static void compare(Lift *l, unsigned j, Value a, Value b)
{
    Ir *ir = l->ir;
    note_flags(l, ir_get(ir, R_INDEX_FLAGS(j)));
    ir_set(ir, R_INDEX_ORDER, ir_assume_bits(ir, ir_sub(ir, ir_addi(ir, a, INDEX_EQUAL), b), 26));
}

static void compare_value(Lift *l, unsigned j, Value other)
{
    Ir *ir = l->ir;
    Value own = ibm7030_lift_value_number(ir, ir_get(ir, R_VALUE(j)));
    compare(l, j, own, ibm7030_lift_value_number(ir, other));
}

static Value index_place(Ir *ir, unsigned j)
{
    return ir_const(ir, WORD_X0 + j);
}

static Value read_refill(Lift *l, Value address)
{
    Ir *ir = l->ir;
    ir_charge(ir, TIME_REFILL);
    ir_require(ir, ir_gei(ir, ir_subi(ir, address, 1), WORD_X0 - 1), GUARD_REFILL_ADDRESS);
    return ibm7030_lift_read(l, ibm7030_lift_guard_address(l, address));
}

void ibm7030_lift_advance(Lift *l, unsigned j, Value amount, unsigned mode)
{
    Ir *ir = l->ir;
    Value count = ir_get(ir, R_COUNT(j));
    bool refills = mode == MODE_REFILL && ir_expect(ir, ir_eqi(ir, count, 1), GUARD_REFILL);
    Value word = refills ? read_refill(l, ir_get(ir, R_REFILL(j))) : ir_zero(ir);
    ir_set(ir, R_VALUE(j), ibm7030_lift_value_sum(ir, ir_get(ir, R_VALUE(j)), amount));
    if (mode != MODE_ADVANCE)
        ir_set(ir, R_COUNT(j), ir_andi(ir, ir_subi(ir, count, 1), WORD_MASK));
    note_index(l, j);
    if (refills)
        ibm7030_lift_write(l, index_place(ir, j), word);
}

/* LVS adds up the values of the index registers that the leading 16 bits of its operand choose. */
static Value sum_of_values(Ir *ir, Value operand)
{
    uint64_t chosen = ir_pin(ir, operand, GUARD_PATCHED_FIELD);
    Value sum = ir_zero(ir);
    for (unsigned i = 0; i < 16; i++)
        if (chosen >> (23 - i) & 1)
            sum = ir_add(ir, sum, ibm7030_lift_value_number(ir, ir_get(ir, R_VALUE(i))));
    return ibm7030_lift_value_from(ir, sum);
}

void ibm7030_lift_immediate(Lift *l, Op op, Half half)
{
    Ir *ir = l->ir;
    unsigned j = get32(half.bits, HALF_J);
    bool minus = has_flag(op, NEGATES_VALUE);
    Value value = ir_ori(ir, half.address, minus ? VALUE_SIGN : 0),
          count = ir_shri(ir, half.address, ADDRESS_WORD.shift);
    switch (op) {
    case OP_LVI:
    case OP_LVNI:
        ir_set(ir, R_VALUE(j), value);
        break;
    case OP_LVS:
        ir_set(ir, R_VALUE(j), sum_of_values(ir, value));
        break;
    case OP_LCI:
        ir_set(ir, R_COUNT(j), count);
        break;
    case OP_LRI:
        ir_set(ir, R_REFILL(j), count);
        break;
    case OP_CADDI:
    case OP_CSUBI:
        count = ir_binary(ir, op == OP_CADDI ? IR_ADD : IR_SUB, ir_get(ir, R_COUNT(j)), count);
        ir_set(ir, R_COUNT(j), ir_andi(ir, count, WORD_MASK));
        break;
    case OP_KVI:
    case OP_KVNI:
        compare_value(l, j, value);
        return;
    case OP_KCI:
        compare(l, j, ir_get(ir, R_COUNT(j)), count);
        return;
    default:
        ibm7030_lift_advance(l, j, value, advance_mode(op));
        return;
    }
    note_index(l, j);
}

static bool is_right_half(Ir *ir, Address at)
{
    return ir_expect(ir, ir_andi(ir, at.bit, 1U << ADDRESS_HALF_WORD.shift), GUARD_HALF_OF_WORD);
}

Value ibm7030_lift_with_leading(Lift *l, Address at, unsigned bits, Value source)
{
    Ir *ir = l->ir;
    unsigned first = is_right_half(ir, at) ? 32 : 0;
    Value word = ibm7030_lift_read(l, at.word);
    if (!bits)
        bits = address_bits(
            (uint32_t)ir_pin(ir, ir_field(ir, word, BITS(first + 24, 4)), GUARD_LENGTH_OF_ADDRESS)
            << 4);
    return ir_with(ir, word, BITS(first, bits), ir_shri(ir, source, 64 - bits));
}

static void store_part(Lift *l, Op op, unsigned j, Address at)
{
    Ir *ir = l->ir;
    Value source = op == OP_SC   ? ir_placed(ir, WORD_ADDRESS, ir_get(ir, R_COUNT(j)))
                   : op == OP_SR ? ir_placed(ir, WORD_ADDRESS, ir_get(ir, R_REFILL(j)))
                                 : ibm7030_lift_value_word(ir, ir_get(ir, R_VALUE(j)));
    at.word = ibm7030_lift_guard_address(l, at.word);
    Value word = ibm7030_lift_with_leading(l, at, op == OP_SVA ? 0 : 25, source);
    note_index(l, j);
    ibm7030_lift_write(l, at.word, word);
}

static void rename_index(Lift *l, unsigned j, Value name)
{
    Ir *ir = l->ir;
    Value old = ir_get(ir, R_REFILL(0));
    ir_require(ir, ir_and(ir, ir_gei(ir, old, FIRST_STORAGE), ir_gei(ir, name, FIRST_STORAGE)),
               GUARD_INDEX_NAME);
    ibm7030_lift_write(l, ibm7030_lift_guard_address(l, old),
                       ibm7030_lift_read(l, index_place(ir, j)));
    ibm7030_lift_write(l, index_place(ir, j),
                       ibm7030_lift_read(l, ibm7030_lift_guard_address(l, name)));
    if (j)
        ir_set(ir, R_REFILL(0), name);
    else
        ir_decline(ir);
}

static void load_part(Lift *l, Op op, unsigned j, Address at)
{
    Ir *ir = l->ir;
    bool right = is_right_half(ir, at);
    Value place = ibm7030_lift_guard_address(l, at.word);
    Value operand = ir_shli(ir, ibm7030_lift_read(l, place), right ? 32 : 0);
    Value count = ir_field(ir, operand, WORD_ADDRESS);
    unsigned source = register_at(ir, place) - WORD_X0;
    if (op == OP_KC) {
        compare(l, j, ir_get(ir, R_COUNT(j)), count);
    } else if (op == OP_LC || op == OP_LR) {
        ir_set(ir, op == OP_LC ? R_COUNT(j) : R_REFILL(j), count);
        note_index(l, j);
    } else {
        Value value = source < 16 && !right ? ir_get(ir, R_VALUE(source))
                                            : ibm7030_lift_value_of(ir, operand);
        if (op == OP_KV) {
            compare_value(l, j, value);
        } else if (op == OP_LV) {
            ir_set(ir, R_VALUE(j), value);
            note_index(l, j);
        } else {
            ibm7030_lift_advance(l, j, value, advance_mode(op));
        }
    }
}

void ibm7030_lift_direct(Lift *l, Op op, Half half)
{
    unsigned j = get32(half.bits, HALF_J);
    Address at = address_of_half(l, half, HALF_I);
    Value own = index_place(l->ir, j);
    if (op == OP_SX) {
        note_index(l, j);
        ibm7030_lift_write(l, ibm7030_lift_guard_address(l, at.word), ibm7030_lift_read(l, own));
    } else if (op == OP_LX) {
        ibm7030_lift_write(l, own, ibm7030_lift_read(l, ibm7030_lift_guard_address(l, at.word)));
        note_index(l, j);
    } else if (op == OP_RNX) {
        rename_index(l, j, at.word);
        note_index(l, j);
    } else if (op == OP_SV || op == OP_SC || op == OP_SR || op == OP_SVA) {
        store_part(l, op, j, at);
    } else {
        load_part(l, op, j, at);
    }
}

void ibm7030_lift_refill(Lift *l, Op op, Half half)
{
    Ir *ir = l->ir;
    Value place = ibm7030_lift_guard_address(l, address_of_half(l, half, HALF_I).word);
    if (op == OP_Z) {
        ibm7030_lift_write(l, place, ir_zero(ir));
        return;
    }
    Value old = ibm7030_lift_read(l, place), count = ir_field(ir, old, INDEX_COUNT);
    bool refills = op == OP_R || !ir_expect(ir, count, GUARD_REFILL);
    Value word = refills ? read_refill(l, ir_field(ir, old, INDEX_REFILL)) : old;
    ir_set(ir, R_LAST_VALUE, ibm7030_lift_value_of(ir, old));
    ir_set(ir, R_LAST_COUNT, count);
    note_flags(l, ir_field(ir, old, INDEX_FLAGS));
    if (refills)
        ibm7030_lift_write(l, place, word);
}

/* Only short transmissions are lifted. A long one spends its time moving words, which the
 * interpreter does as fast. */
void ibm7030_lift_transmit(Lift *l, Op op, Half first, Half second)
{
    Ir *ir = l->ir;
    Value from = address_of_half(l, first, HALF_I).word,
          to = address_of_half(l, second, HALF_I).word;
    uint64_t count = get(second.bits, HALF_J),
             step = get(second.bits, TRANSMIT_BACKWARD) ? UINT64_MAX : 1;
    if (get(second.bits, TRANSMIT_COUNTED))
        count = count ? count : 16;
    else
        count = ir_pin(ir, ir_get(ir, R_COUNT(count)), GUARD_LENGTH_OF_TRANSMISSION);
    if (!count || count > LONGEST_TRANSMISSION) {
        ir_decline(ir);
        return;
    }
    for (uint64_t i = 0; i < count; i++) {
        Value source = ibm7030_lift_guard_address(l, ir_addi(ir, from, i * step));
        Value target = ibm7030_lift_guard_address(l, ir_addi(ir, to, i * step));
        Value word = ibm7030_lift_read(l, source);
        if (op == OP_SWAP)
            ibm7030_lift_write(l, source, ibm7030_lift_read(l, target));
        ibm7030_lift_write(l, target, word);
        ir_charge(ir, op == OP_T ? TIME_TRANSMIT : 2 * TIME_TRANSMIT);
    }
}
