/* The product and the quotient of two double-precision mantissas. */
#include "frontend/burroughs/number_tables.h"

#define GUARD IR_GUARD_CONSTANT
#include "frontend/burroughs/guards.def"
#undef GUARD

static Value upper_limb(Ir *ir, Value x, Value y)
{
    return ir_mulhi(ir, ir_shli(ir, x, MANTISSA_SPARE), y);
}

static Value lower_limb(Ir *ir, Value x, Value y)
{
    return ir_field(ir, ir_mul(ir, x, y), MANTISSA);
}

/* Each product of two limbs has an upper and a lower limb. The columns are added from the right,
 * with carries.
 *
 *                          first    second   third
 *   x.first  * y.first   [ upper  | lower  ]
 *   x.first  * y.second           [ upper  | lower  ]
 *   x.second * y.first            [ upper  | lower  ]
 *   x.second * y.second                    [ upper  | dropped ] */
Limbs burroughs_double_product(Ir *ir, Limbs x, Limbs y)
{
    Value third =
        ir_add(ir, ir_add(ir, lower_limb(ir, x.first, y.second), lower_limb(ir, x.second, y.first)),
               upper_limb(ir, x.second, y.second));
    Value second =
        ir_add(ir, ir_add(ir, upper_limb(ir, x.first, y.second), upper_limb(ir, x.second, y.first)),
               ir_add(ir, lower_limb(ir, x.first, y.first), ir_shri(ir, third, MANTISSA.width)));
    Value first = ir_add(ir, upper_limb(ir, x.first, y.first), ir_shri(ir, second, MANTISSA.width));
    return (Limbs){first, ir_field(ir, second, MANTISSA), ir_field(ir, third, MANTISSA)};
}

/* The first so many of a mantissa's 78 bits. The count is from 39 to 64. */
static Value leading_bits(Ir *ir, Limbs x, unsigned count)
{
    return ir_or(ir, ir_shli(ir, x.first, count - MANTISSA.width),
                 ir_shri(ir, x.second, 2 * MANTISSA.width - count));
}

/* Gives 2^138 / y, too low by less than one part in 2^56. The host divides by the first 32 bits,
 * and one step of Newton's method, with the first 60, doubles the precision. Each divisor is
 * rounded up. */
static Value reciprocal_of(Ir *ir, Limbs y)
{
    Value rough = ir_div(ir, ir_const(ir, UINT64_MAX),
                         ir_addi(ir, ir_shri(ir, y.first, MANTISSA.width - 32), 1));
    /* This is 2^92 less the product, which is so near 2^92 that the difference fits a word. */
    Value error = ir_mul(ir, rough, ir_invert(ir, leading_bits(ir, y, 60)));
    return ir_add(ir, ir_shli(ir, rough, 60 - 32), ir_mulhi(ir, rough, error));
}

/* The dividend times the reciprocal gives a coarse quotient. Its remainder, which is small although
 * its terms wrap round, gives a fine one in the same way.
 *
 *   coarse  [ 3 bits . 60 bits ]
 *   fine                  [ 7  |  19 bits  |  37 spare bits ]
 *           \___ mantissa, and a bit to round by ___/
 *
 * With SLACK added, their sum is above the true quotient, by less than 2 x SLACK. So the bits that
 * count are right unless the spare ones are below that. Then they are right if the division is
 * exact. Its remainder is then too small to wrap round, so the product's last 64 bits show that. */
bool burroughs_double_quotient(Ir *ir, Limbs x, Limbs y, bool rounds, DoubleQuotient *result)
{
    enum {
        COARSE_BITS = 60,
        FINE_BITS = 56,
        SPARE_BITS = COARSE_BITS + FINE_BITS - 79,
        TAIL_BITS = 78 - 60, /* of the divisor, which are a fraction of the remainder's last bit */
        SLACK = 128
    };
    Value reciprocal = reciprocal_of(ir, y);
    Value coarse = ir_mulhi(ir, leading_bits(ir, x, 64), reciprocal);
    Value rest = ir_sub(ir, ir_shli(ir, x.second, COARSE_BITS - TAIL_BITS),
                        ir_mul(ir, coarse, leading_bits(ir, y, 60)));
    rest = ir_sub(ir, rest, ir_mulhi(ir, coarse, ir_shli(ir, y.second, 64 - TAIL_BITS)));
    Value fine = ir_addi(ir, ir_mulhi(ir, rest, reciprocal), SLACK);

    Value upper = ir_shli(ir, coarse, FINE_BITS - SPARE_BITS);
    Value product = ir_mul(ir, ir_add(ir, upper, ir_shri(ir, fine, SPARE_BITS)),
                           ir_or(ir, ir_shli(ir, y.first, MANTISSA.width), y.second));
    Value is_clear = ir_andi(ir, fine, ones(SPARE_BITS) & ~(uint64_t)(2 * SLACK - 1));
    if (ir_expect(ir, ir_select(ir, is_clear, ir_zero(ir), product), GUARD_RANGE_OF_REAL))
        return false;

    /* A quotient of 1 or more has one digit fewer after the point. It never rounds up to 8. */
    Value borrow = ir_sari(ir, ir_sub(ir, x.second, y.second), 63);
    Value shift = ir_select(ir, ir_lt(ir, ir_add(ir, x.first, borrow), y.first), ir_const(ir, 1),
                            ir_const(ir, 4));
    if (rounds)
        fine = ir_add(ir, fine, ir_shl(ir, ir_const(ir, UINT64_C(1) << (SPARE_BITS - 1)), shift));
    Value first = ir_shri(ir, ir_add(ir, coarse, ir_shri(ir, fine, FINE_BITS)),
                          COARSE_BITS - MANTISSA.width - 1);
    Value second = ir_add(ir, upper, ir_shri(ir, fine, SPARE_BITS));
    *result = (DoubleQuotient){ir_assume_bits(ir, ir_shr(ir, first, shift), MANTISSA.width),
                               ir_field(ir, ir_shr(ir, second, shift), MANTISSA),
                               ir_addi(ir, shift, INTEGER_POWER - MANTISSA.width - 1)};
    return true;
}
