/* Work on all the bytes of a word at once. */
#include "frontend/ibm7030/lift/lift.h"

uint64_t ibm7030_pattern(unsigned first, unsigned width, unsigned period)
{
    uint64_t mask = 0;
    for (; first < 64; first += period)
        mask |= low_ones(width) << first;
    return mask;
}

/* Each round closes the gap within every pair of groups, which makes one group of them. */
Value ibm7030_lift_gather(Ir *ir, Value bytes, unsigned stride, unsigned width, unsigned count)
{
    bytes = ir_andi(ir, bytes, ibm7030_pattern(0, width, stride) & low_ones(count * stride));
    for (unsigned n = 1; n < count && stride > width; n *= 2) {
        if (stride >= 2 * width) { /* Then no group that is moved lands on another. */
            bytes = ir_or(ir, bytes, ir_shri(ir, bytes, n * (stride - width)));
            bytes = ir_andi(ir, bytes, ibm7030_pattern(0, 2 * n * width, 2 * n * stride));
            continue;
        }
        Value odd = ir_andi(ir, bytes, ibm7030_pattern(n * stride, n * width, 2 * n * stride));
        bytes = ir_or(ir, ir_andi(ir, bytes, ibm7030_pattern(0, n * width, 2 * n * stride)),
                      ir_shri(ir, odd, n * (stride - width)));
    }
    return bytes;
}

Value ibm7030_lift_spread(Ir *ir, Value packed, unsigned stride, unsigned width, unsigned count)
{
    packed = ir_andi(ir, packed, low_ones(count * width));
    for (unsigned n = 32; n && stride > width; n /= 2) {
        if (n >= count)
            continue;
        Value moved = ir_shli(ir, packed, n * (stride - width));
        packed = ir_or(ir, ir_andi(ir, packed, ibm7030_pattern(0, n * width, 2 * n * stride)),
                       ir_andi(ir, moved, ibm7030_pattern(n * stride, n * width, 2 * n * stride)));
    }
    return packed;
}
