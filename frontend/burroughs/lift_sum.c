/* The sum of two single-precision reals. The gap between their powers is closed first by moving the
 * large operand left, as far as it has room, and then by moving the small one right, into the guard
 * bits and beyond.
 *
 *              63..60  59.................21  20.........0
 *   large     [      ][ <-- left   mantissa ][  zeros     ]
 *   small     [ sign ][ right -->       mantissa ...      ] ... lost
 *   sum       [ carry][       mantissa      ][ guard bits ] */
#include "frontend/burroughs/number_tables.h"

NumberParts burroughs_either(Ir *ir, Value condition, NumberParts x, NumberParts y)
{
    return (NumberParts){ir_steady_select(ir, condition, x.sign, y.sign),
                         ir_steady_select(ir, condition, x.mantissa, y.mantissa),
                         ir_steady_select(ir, condition, x.power, y.power),
                         x.is_normalised && y.is_normalised};
}

/* Moves the large operand left and the small one right, and adds them. The sum is negative only if
 * nothing was shifted off, so its magnitude is rounded down. */
static RealSum sum_of(Ir *ir, NumberParts large, NumberParts small, Value left, Value unlike)
{
    Value power = ir_sub(ir, large.power, left);
    Value right = burroughs_within_word(ir, ir_sub(ir, ir_sub(ir, large.power, small.power), left));
    Value x = ir_shl(ir, ir_shli(ir, large.mantissa, SUM_GUARD_BITS), left);
    Value y = burroughs_negate_if(ir, unlike, ir_shli(ir, small.mantissa, SUM_GUARD_BITS));
    Value sum =
        ir_add(ir, ir_assume_bits(ir, x, SUM_GUARD_BITS + MANTISSA.width), ir_sar(ir, y, right));
    Value size = burroughs_negate_if(ir, ir_ltsi(ir, sum, 0), sum);
    return (RealSum){ir_xor(ir, large.sign, ir_sari(ir, sum, 63)),
                     ir_assume_bits(ir, size, SUM_GUARD_BITS + MANTISSA.width + 1), power};
}

static Value room_in(Ir *ir, NumberParts x)
{
    return x.is_normalised
               ? ir_steady_select(ir, x.mantissa, ir_zero(ir), ir_const(ir, ENDLESS_ROOM))
               : burroughs_room(ir, x.mantissa);
}

RealSum burroughs_aligned_sum(Ir *ir, Value b, Value a)
{
    NumberParts first = burroughs_unpack_by(ir, TABLE_ADDEND_POWER, b),
                second = burroughs_unpack_by(ir, TABLE_ADDEND_POWER, a);
    Value swap = ir_lt(ir, first.power, second.power);
    NumberParts large = burroughs_either(ir, swap, second, first),
                small = burroughs_either(ir, swap, first, second);
    Value gap = ir_sub(ir, large.power, small.power), left;
    if (large.is_normalised) {
        left = ir_steady_select(ir, large.mantissa, ir_zero(ir), gap);
    } else {
        /* Where one is a product, the other's room can be found before the product is ready. */
        Value room = first.is_normalised || second.is_normalised
                         ? ir_steady_select(ir, swap, room_in(ir, second), room_in(ir, first))
                         : room_in(ir, large);
        left = ir_steady_select(ir, small.mantissa, ir_select(ir, ir_le(ir, room, gap), room, gap),
                                ir_zero(ir));
    }
    return sum_of(ir, large, small, left, burroughs_are_unlike(ir, first.sign, second.sign));
}

Value burroughs_sum_shift(Ir *ir, Value size)
{
    enum {
        TOP = SUM_GUARD_BITS + 39,
        UNMOVED = SUM_GUARD_BITS - 1
    };
    Value first_guard = ir_andi(ir, size, UINT64_C(7) << (SUM_GUARD_BITS - 3));
    Value shift = ir_select(ir, first_guard, ir_const(ir, UNMOVED - 3), ir_const(ir, UNMOVED));
    shift = ir_steady_select(ir, ir_lti(ir, size, UINT64_C(1) << (TOP - 3)), shift,
                             ir_const(ir, UNMOVED));
    return ir_select(ir, ir_lti(ir, size, UINT64_C(1) << TOP), shift, ir_const(ir, UNMOVED + 3));
}

/* As the sum will be normalised, both operands can be, before it is known which is the large one.
 */
bool burroughs_normalised_sum(Ir *ir, Value b, Value a, Value is_integer, Value *result)
{
    Value room;
    NumberParts first = burroughs_normalised(ir, burroughs_unpack(ir, b), &room);
    NumberParts second = burroughs_normalised(ir, burroughs_unpack(ir, a), &room);
    Value swap = ir_lts(ir, first.power, second.power);
    NumberParts large = burroughs_either(ir, swap, second, first),
                small = burroughs_either(ir, swap, first, second);
    RealSum sum =
        sum_of(ir, large, small, ir_zero(ir), burroughs_are_unlike(ir, first.sign, second.sign));

    /* The first digit is brought to the place of the carry. */
    room = ir_lookup(ir, TABLE_SUM_ROOM, ir_clz(ir, sum.size));
    Value power = ir_sub(ir, ir_addi(ir, sum.power, 3), room),
          shift = ir_const(ir, SUM_GUARD_BITS + 2);
    bool is_real = !ir_maximum(ir, is_integer);
    if (!is_real) {
        Value fits = ir_and(ir, is_integer, ir_ltsi(ir, power, INTEGER_POWER));
        Value final = ir_select(ir, fits, ir_const(ir, INTEGER_POWER), power);
        shift = ir_add(ir, shift, ir_sub(ir, final, power));
        power = final;
    }
    Value halves = ir_shr(ir, ir_shl(ir, sum.size, room), shift);
    return burroughs_rounded(ir, (NumberParts){sum.sign, halves, power, is_real}, result);
}
