/* The timing model (docs/ibm7030.md), which both engines charge from.
 *
 * The instruction unit works ahead of the arithmetic unit. Its lead is the arithmetic that has been
 * charged for but that the look-ahead still holds, and index operations and branches hide behind
 * it. A branch that is taken leaves a negative lead, which the next instruction must make up. The
 * lead depends only on the instructions run, so it is part of a key and costs translated code
 * nothing. */
#ifndef CORELIFT_FRONTEND_IBM7030_TIMING_H
#define CORELIFT_FRONTEND_IBM7030_TIMING_H

#include "frontend/ibm7030/opcodes.h"

enum {
    CYCLES_PER_SECOND = 3333333,
    CYCLES_PER_MILLISECOND = CYCLES_PER_SECOND / 1000,
    TICKS_PER_SECOND = 1024, /* of the two clocks */

    NO_LEAD = 64, /* a lead is held with this added */
    LONGEST_LEAD = 32,
    TIME_DECODE = 2,

    TIME_NORMALIZE = 3, /* more for a normalized addition */
    TIME_BYTE = 2,
    TIME_CROSSING = 4, /* a field that lies in two words */
    TIME_REFILL = 14,
    TIME_TRANSMIT = 10, /* a word; twice that for SWAP */
    TIME_WAIT = 16,     /* more for a branch on an indicator that the arithmetic unit sets */

    LAG_COUNT = 1,
    LAG_INDEX = 7,
    LAG_RECOVERY = 42 /* the look-ahead had gone on the wrong way */
};

/* Each gives the cycles to charge for an operation that takes `time` alone, and moves the lead. */
static inline unsigned overlap_index(uint8_t *lead, unsigned time)
{
    unsigned cost = time + NO_LEAD > *lead ? time + NO_LEAD - *lead : 1;
    *lead = (uint8_t)(*lead + cost - time);
    return cost;
}

static inline unsigned overlap_arithmetic(uint8_t *lead, unsigned time)
{
    unsigned lag = *lead < NO_LEAD ? NO_LEAD - *lead : 0, next = *lead + lag + time - TIME_DECODE;
    *lead = (uint8_t)(next < NO_LEAD + LONGEST_LEAD ? next : NO_LEAD + LONGEST_LEAD);
    return time + lag;
}

/* For an operation that waits for the look-ahead to empty. */
static inline unsigned overlap_none(uint8_t *lead, unsigned time)
{
    unsigned cost = overlap_arithmetic(lead, time);
    *lead = NO_LEAD;
    return cost;
}

static inline bool is_index_indicator(unsigned number)
{
    return number == IND_XF || (number >= IND_XCZ && number <= IND_XH);
}

/* A branch, taken or not, uses up the lead. If taken, it then leaves NO_LEAD - *lag. */
static inline unsigned overlap_branch(uint8_t *lead, Op op, uint32_t half, unsigned *lag)
{
    bool waits = op == OP_BI && !is_index_indicator(get32(half, BRANCH_INDICATOR));
    unsigned time = ibm7030_operations[op].time + (waits ? TIME_WAIT : 0U);
    waits |= op == OP_BB;
    unsigned cost = waits ? overlap_none(lead, time) : overlap_index(lead, time);
    *lag = waits ? LAG_RECOVERY : op == OP_BI ? LAG_INDEX : op == OP_CB ? LAG_COUNT : 0;
    *lead = NO_LEAD;
    return cost;
}

static inline unsigned float_time(Op op, uint32_t half)
{
    bool adds = op == OP_F_ADD || op == OP_F_ADDMG || op == OP_F_MADD || op == OP_F_MADDMG ||
                op == OP_F_DADD || op == OP_F_DADDMG || op == OP_F_FADD;
    return ibm7030_operations[op].time + (adds && !get(half, FLOAT_UNNORMAL) ? TIME_NORMALIZE : 0U);
}

static inline unsigned field_time(Op op, Shape shape)
{
    unsigned time = ibm7030_operations[op].time;
    if (op == OP_MUL || op == OP_MULADD || op == OP_DIV || op == OP_CV || op == OP_DCV)
        return time;
    unsigned bytes = shape.decimal ? shape.width / 4 : (shape.width + 7) / 8;
    return time + TIME_BYTE * (bytes + (shape.sign_bits != 0));
}

#endif
