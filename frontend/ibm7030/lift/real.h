/* Floating-point arithmetic in the IR, outside noisy mode and for exponents that have not
 * overflowed. Numbers stay unpacked from one operation to the next. */
#ifndef CORELIFT_FRONTEND_IBM7030_LIFT_REAL_H
#define CORELIFT_FRONTEND_IBM7030_LIFT_REAL_H

#include "frontend/ibm7030/exec/real.h"
#include "frontend/ibm7030/lift/lift.h"

enum {
    FRACTION_BITS = 48,
    DOUBLE_BITS = 2 * FRACTION_BITS,
    SPARE_BITS = 64 - FRACTION_BITS, /* of a value that holds a fraction */
    LOWEST_EXPONENT = EXPONENT_BIAS - EXPONENT_LIMIT + 1,
    /* From here up to EXPONENT_LOW, an exponent turns on no indicator, and a table packs it. */
    LOWEST_ORDINARY = EXPONENT_BIAS - IR_TABLE_ENTRIES / 2
};

#define FRACTION_MASK ones(FRACTION_BITS)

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
    bool propagated; /* It is a result in the XFN range, whose flag came from an operand. */
} Floating;

typedef struct {
    bool normalize, single;
} Precision;

/* For a condition that is seldom false, such as that a number is not zero. A sample that meets it
 * makes it a constant. The other case then gets a version of its own, which serves for both. */
static inline Value usually(Ir *ir, Value condition, const char *reason)
{
    ir_guard_if_true(ir, condition, reason);
    return condition;
}

static inline Value is_normalized(Ir *ir, Value fraction)
{
    return ir_gei(ir, fraction, UINT64_C(1) << (FRACTION_BITS - 1));
}

/* Whether an exponent is at least `low` and is below `end`. Often one of those is already known. */
static inline Value is_between(Ir *ir, Value exponent, unsigned low, unsigned end)
{
    Value not_under = ir_gei(ir, exponent, low), not_over = ir_lti(ir, exponent, end);
    if (is_true(ir, not_under) || is_true(ir, not_over))
        return is_true(ir, not_under) ? not_over : not_under;
    return ir_lti(ir, ir_subi(ir, exponent, low), end - low);
}

static inline Value is_ordinary(Ir *ir, Value exponent)
{
    return is_between(ir, exponent, LOWEST_ORDINARY, EXPONENT_BIAS + EXPONENT_LOW);
}

static inline void guard_unflagged(Ir *ir, Floating a)
{
    ir_require(ir, is_between(ir, a.exponent, LOWEST_EXPONENT, EXPONENT_BIAS + EXPONENT_LIMIT),
               GUARD_FLAGGED_EXPONENT);
}

static inline Floating select_floating(Ir *ir, Value condition, Floating a, Floating b)
{
    return (Floating){.exponent = ir_select(ir, condition, a.exponent, b.exponent),
                      .fraction = ir_select(ir, condition, a.fraction, b.fraction),
                      .low = ir_select(ir, condition, a.low, b.low),
                      .negative = ir_select(ir, condition, a.negative, b.negative)};
}

/* ---- real.c ---- */

/* Guards that a number is either in the XFN range, which programs use for a true zero, or not
 * flagged at all. Returns true for the first. */
bool ibm7030_lift_is_negligible(Ir *ir, Floating a);
Floating ibm7030_lift_unpacked(Ir *ir, Value word);
Value ibm7030_lift_packed(Ir *ir, Floating a, Value flags);
Floating ibm7030_lift_normalized(Lift *l, Floating a);
/* Normalizes a fraction that lies at the left of a pair. If the high value is zero, so is the low.
 */
Floating ibm7030_lift_from_leading(Ir *ir, Floating a, Pair bits);
/* Shifts a fraction right by one place if it has 49 bits. */
Floating ibm7030_lift_shift_carry(Ir *ir, Floating a);
Floating ibm7030_lift_multiply(Lift *l, Precision how, Floating a, Floating b);

/* ---- host_real.c ---- */

Floating ibm7030_lift_from_host_real(Ir *ir, Value real);

/* ---- host_float.c ---- */

/* Lifts an operation in the host's floating point. `word` is what lies at the place, unless the
 * operation only stores. Returns false, having done nothing, if the sample does not suit. */
bool ibm7030_lift_on_host(Lift *l, Op op, uint32_t half, Value place, Value word);

/* ---- add.c ---- */

Floating ibm7030_lift_add(Lift *l, Precision how, Floating a, Floating b);
/* Adds a product to a running total in the accumulator, of which `a` has the first 48 bits. It sets
 * the rest itself, and gives those 48. Returns false if the sample is not such a sum. */
bool ibm7030_lift_add_to_total(Lift *l, Floating *a, Floating factor, Floating m);
void ibm7030_lift_compare(Lift *l, Comparing how, Floating a, Floating b);

/* ---- divide.c ---- */

Floating ibm7030_lift_divide(Lift *l, Precision how, Floating a, Floating b);
Floating ibm7030_lift_root(Ir *ir, Floating a);

#endif
