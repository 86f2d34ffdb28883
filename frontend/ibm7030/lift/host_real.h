/* Floating point in the host's doubles. The machine works out a single sum, product, quotient or
 * root exactly, and chops it to 48 bits. A double that is rounded toward zero and then masked is
 * the same number. So this serves for normalized numbers of moderate size, wherever no indicator
 * comes on. For the rest, zeros included, float.c works in integers.
 *
 * A result stays in State.host_real, from one block to the next. */
#ifndef CORELIFT_FRONTEND_IBM7030_LIFT_HOST_REAL_H
#define CORELIFT_FRONTEND_IBM7030_LIFT_HOST_REAL_H

#include "frontend/ibm7030/lift/real.h"

/* The bits of a double that the machine keeps. */
#define KEPT (UINT64_MAX << HOST_FRACTION.shift)

enum {
    /* Addends whose exponents lie within so many of each other, and of their sum's, turn on neither
     * PSH nor LS. It is the greatest power of two that will do. */
    NEAR = 32,
    /* Most numbers are modest, and then need no such test. A word's exponent is less than the first
     * of these in magnitude. A result's is one of MODEST_SPAN, from LEAST_MODEST up. The two cannot
     * then differ by more than 47, and nor can those of a sum and either addend that it cancels. */
    MODEST_WORD = 16,
    LEAST_MODEST = -31,
    MODEST_SPAN = 64,
    MOST_CONDITIONS = 6
};

/* An operation is built before it is known to suit. Its conditions are guarded only if it does. */
typedef struct {
    Ir *ir;
    unsigned count;
    Value conditions[MOST_CONDITIONS];
    const char *reasons[MOST_CONDITIONS];
    bool suits;
    bool expects_modest, has_modest_word;
    /* It may guard that a word is the one that translated code stored last. That fails once the
     * interpreter has done the store, and a large program cannot afford a second version. */
    bool recalls_stores;
} Attempt;

static inline void need(Attempt *attempt, Value condition, const char *reason)
{
    attempt->suits &= ir_sample(attempt->ir, condition) != 0;
    attempt->conditions[attempt->count] = condition;
    attempt->reasons[attempt->count++] = reason;
}

static inline bool guard_conditions(const Attempt *attempt)
{
    for (unsigned i = 0; attempt->suits && i < attempt->count; i++)
        ir_require(attempt->ir, attempt->conditions[i], attempt->reasons[i]);
    return attempt->suits;
}

/* Whether the bits of a double, but for its sign, come to less than an exponent of `end`. That must
 * be a power of two. */
static inline Value is_below(Ir *ir, Value real, unsigned end)
{
    return ir_not(ir, ir_andi(ir, real, placed(HOST_EXPONENT, ~(uint64_t)(end - 1))));
}

/* Whether its exponent is one of `span`, from `least` up. */
static inline Value is_within(Ir *ir, Value real, int least, unsigned span)
{
    return is_below(ir, ir_subi(ir, real, placed(HOST_EXPONENT, (unsigned)(HOST_BIAS + least))),
                    span);
}

static inline Value is_modest(Ir *ir, Value real)
{
    return is_within(ir, real, LEAST_MODEST, MODEST_SPAN);
}

/* ---- host_real.c ---- */

/* Guards whether the accumulator is in State.host_real, and returns which. */
bool ibm7030_lift_holds_host_real(Ir *ir);
/* These give a double, or else say that the attempt does not suit. */
Value ibm7030_lift_host_accumulator(Attempt *attempt);
Value ibm7030_lift_host_operand(Attempt *attempt, Value place, Value word);
/* This is for a word that has no place, or whose place is no longer known. */
Value ibm7030_lift_host_word(Attempt *attempt, Value word);
void ibm7030_lift_write_host_real(Lift *l, Value place, Value real, Value flags);

#endif
