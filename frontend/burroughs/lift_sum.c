/* The sum of two single-precision reals. */
#include "frontend/burroughs/number_tables.h"

static NumberParts either(Ir *ir, Value condition, NumberParts x, NumberParts y)
{
    return (NumberParts){ir_select(ir, condition, x.sign, y.sign),
                         ir_select(ir, condition, x.mantissa, y.mantissa),
                         ir_select(ir, condition, x.power, y.power)};
}

/* The gap between the powers is closed first by moving the large operand left, as far as it has
 * room, and then by moving the small one right, into the guard bits and beyond.
 *
 *              63..60  59.................21  20.........0
 *   large     [      ][ <-- left   mantissa ][  zeros     ]
 *   small     [ sign ][ right -->       mantissa ...      ] ... lost
 *   sum       [ carry][       mantissa      ][ guard bits ]
 *
 * Each machine rounds the sum in its own way. */
RealSum burroughs_aligned_sum(Ir *ir, Value b, Value a)
{
    NumberParts first = burroughs_unpack_by(ir, TABLE_ADDEND_POWER, b),
                second = burroughs_unpack_by(ir, TABLE_ADDEND_POWER, a);
    Value unlike = sign_mask(ir, ir_xor(ir, first.sign, second.sign));
    Value swap = ir_lt(ir, first.power, second.power);
    NumberParts large = either(ir, swap, second, first), small = either(ir, swap, first, second);

    Value x = large.mantissa, y = ir_shli(ir, small.mantissa, SUM_GUARD_BITS);
    Value gap = ir_select(ir, y, ir_sub(ir, large.power, small.power), ir_zero(ir));
    Value left = ir_min(ir, burroughs_room(ir, x), gap);
    Value right = ir_min(ir, ir_sub(ir, gap, left), ir_const(ir, LONGEST_SHIFT));
    /* The sum is negative only if nothing was shifted off, so its magnitude is rounded down. */
    Value raised = ir_shl(ir, ir_shli(ir, x, SUM_GUARD_BITS), left);
    Value sum = ir_add(ir, ir_assume_bits(ir, raised, SUM_GUARD_BITS + MANTISSA.width),
                       ir_sar(ir, ir_negate_by_mask(ir, y, unlike), right));
    Value negative = ir_sari(ir, sum, 63);
    Value size = ir_negate_by_mask(ir, sum, negative);
    return (RealSum){ir_xor(ir, large.sign, negative),
                     ir_assume_bits(ir, size, SUM_GUARD_BITS + MANTISSA.width + 1),
                     ir_sub(ir, large.power, left)};
}

Value burroughs_sum_shift(Ir *ir, Value size)
{
    Value first_two = ir_shri(ir, size, SUM_GUARD_BITS + MANTISSA.width - 3);
    Value first_guard = ir_extract(ir, size, SUM_GUARD_BITS - 3, 3);
    return ir_lookup(ir, TABLE_SUM_SHIFT, ir_add(ir, ir_shli(ir, first_two, 3), first_guard));
}
