/* Short sequences of operations that the lifters of several machines need. */
#ifndef CORELIFT_IR_IDIOMS_H
#define CORELIFT_IR_IDIOMS_H

#include "ir/build.h"

/* Each machine lists its guards in lift/guards.def, in rows GUARD(NAME, "reason"). With GUARD
 * defined as the first of these, the rows declare the constants GUARD_NAME for the lifter. With
 * the second, they fill Machine.guard_names. */
#define IR_GUARD_CONSTANT(name, reason) static const char *const GUARD_##name = reason;
#define IR_GUARD_LISTED(name, reason)   reason,

/* Leaves the operation to the interpreter unless a condition holds that is known while lifting. */
static inline void ir_decline_unless(Ir *ir, bool condition)
{
    if (!condition)
        ir_decline(ir);
}

/* Guards that the bits of `word` under the mask are `bits`. */
static inline void ir_require_bits(Ir *ir, Value word, uint64_t mask, uint64_t bits,
                                   const char *reason)
{
    ir_require(ir, ir_eqi(ir, ir_andi(ir, word, mask), bits), reason);
}

/* Guards that the word keeps having, or lacking, a bit under the mask, and returns which. */
static inline bool ir_expect_any(Ir *ir, Value word, uint64_t mask, const char *reason)
{
    return ir_expect(ir, ir_andi(ir, word, mask), reason);
}

static inline Value ir_zero(Ir *ir)
{
    return ir_const(ir, 0);
}

/* The two's complement. */
static inline Value ir_negate(Ir *ir, Value value)
{
    return ir_sub(ir, ir_zero(ir), value);
}

static inline Value ir_negate_if(Ir *ir, Value condition, Value value)
{
    return ir_select(ir, condition, ir_negate(ir, value), value);
}

/* Negates the value if `mask` is all ones, and leaves it if `mask` is zero. */
static inline Value ir_negate_by_mask(Ir *ir, Value value, Value mask)
{
    return ir_sub(ir, ir_xor(ir, value, mask), mask);
}

/* The ones' complement. */
static inline Value ir_invert(Ir *ir, Value value)
{
    return ir_xori(ir, value, UINT64_MAX);
}

/* The lesser of two unsigned values. */
static inline Value ir_min(Ir *ir, Value a, Value b)
{
    return ir_select(ir, ir_lt(ir, a, b), a, b);
}

/* A mask of the lowest `count` bits. The count must be below 64. */
static inline Value ir_low_mask(Ir *ir, Value count)
{
    return ir_subi(ir, ir_shl(ir, ir_const(ir, 1), count), 1);
}

/* A third, rounded down, of a value below 128. The multiplier 43/128 exceeds a third by 1/384, so
 * from 128 on the error can reach the next whole number. */
static inline Value ir_divide_by_3(Ir *ir, Value value)
{
    return ir_shri(ir, ir_muli(ir, value, 43), 7);
}

#endif
