/* The product of two double-precision mantissas. */
#include "frontend/burroughs/number_tables.h"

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
