/* Floating-point arithmetic in the IR, for exponents that are not flagged and outside noisy mode.
 */
#ifndef CORELIFT_FRONTEND_IBM7030_LIFT_REAL_H
#define CORELIFT_FRONTEND_IBM7030_LIFT_REAL_H

#include "frontend/ibm7030/exec/real.h"
#include "frontend/ibm7030/lift/lift.h"

enum {
    FRACTION_BITS = 48,
    DOUBLE_BITS = 2 * FRACTION_BITS,
    SPARE_BITS = 64 - FRACTION_BITS, /* of a value that holds a fraction */
    LOWEST_EXPONENT = EXPONENT_BIAS - EXPONENT_LIMIT + 1
};

/* The IR has 64-bit values, so a double fraction is held in two halves, each at the right of its
 * value. They come from these bits of the accumulator:
 *
 *    0......11   12......59   60....63   64..........107   108...127
 *   [ exponent ] [ fraction ] [             low            ] [  tail  ]
 *                             [ nibble ] [           right            ]
 *
 * The second row names members of the State. A single operation takes `low` as zero, and no
 * floating operation changes the tail. */
typedef struct {
    Value exponent;      /* with EXPONENT_BIAS added */
    Value fraction, low; /* 48 bits each */
    Value negative;
} Floating;

typedef struct {
    bool normalize, single;
} Precision;

/* Whether an exponent is not flagged, and is below a limit. */
static inline Value is_below(Ir *ir, Value exponent, unsigned limit)
{
    return ir_lti(ir, ir_subi(ir, exponent, LOWEST_EXPONENT),
                  EXPONENT_BIAS + limit - LOWEST_EXPONENT);
}

static inline void guard_unflagged(Ir *ir, Floating a)
{
    ir_require(ir, is_below(ir, a.exponent, EXPONENT_LIMIT), GUARD_FLAGGED_EXPONENT);
}

/* Guards that a number is either in the XFN range, which programs use for a true zero, or not
 * flagged at all. Returns true for the first. */
bool ibm7030_lift_is_negligible(Ir *ir, Floating a);
Floating ibm7030_lift_normalized(Ir *ir, Floating a);
Floating ibm7030_lift_add(const Lift *l, Precision how, Floating a, Floating b);
void ibm7030_lift_compare(const Lift *l, Comparing how, Floating a, Floating b);
Floating ibm7030_lift_multiply(Ir *ir, Precision how, Floating a, Floating b);
Floating ibm7030_lift_divide(const Lift *l, Precision how, Floating a, Floating b);
Floating ibm7030_lift_root(Ir *ir, Floating a);

#endif
