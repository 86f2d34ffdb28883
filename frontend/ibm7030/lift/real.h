/* Floating-point arithmetic in the IR, for exponents that are not flagged and outside noisy mode.
 */
#ifndef CORELIFT_FRONTEND_IBM7030_LIFT_REAL_H
#define CORELIFT_FRONTEND_IBM7030_LIFT_REAL_H

#include "frontend/ibm7030/exec/real.h"
#include "frontend/ibm7030/lift/lift.h"

enum {
    LOWEST_EXPONENT = EXPONENT_BIAS - EXPONENT_LIMIT + 1
};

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

static inline void require_unflagged(Ir *ir, Floating a)
{
    ir_require(ir, is_below(ir, a.exponent, EXPONENT_LIMIT), "flagged exponent");
}

/* Whether it is in the XFN range, which programs use for a true zero. If not, it is unflagged. */
bool ibm7030_lift_is_negligible(Ir *ir, Floating a);
Floating ibm7030_lift_normalized(Ir *ir, Floating a);
Floating ibm7030_lift_add(const Lift *l, Precision how, Floating a, Floating b);
void ibm7030_lift_compare(const Lift *l, Comparing how, Floating a, Floating b);
Floating ibm7030_lift_multiply(Ir *ir, Precision how, Floating a, Floating b);
Floating ibm7030_lift_divide(const Lift *l, Precision how, Floating a, Floating b);
Floating ibm7030_lift_root(Ir *ir, Floating a);

#endif
