/* The lifter's parts. */
#ifndef CORELIFT_FRONTEND_CDC_PP_LIFT_LIFT_H
#define CORELIFT_FRONTEND_CDC_PP_LIFT_LIFT_H

#include "frontend/cdc_pp/opcodes.h"
#include "runtime/lift.h"

#define GUARD IR_GUARD_CONSTANT
#include "frontend/cdc_pp/lift/guards.def"
#undef GUARD

/* An instruction's first word:
 *   11.....6   5.....0
 *  [ opcode ] [   d   ] */
enum {
    WORD_BITS = 12,
    A_BITS = 18,
    D_BITS = 6,
    D_MASK = 077,
    D_SIGN = 040
};

typedef struct {
    Lifter *lifter;
    Ir *ir;
    IrRegister a;
    uint64_t base; /* where this PP's memory starts */
} Lift;

/* Every word of a PP's memory has 12 bits, though the array's are wider. */
static inline Value as_word(Ir *ir, Value word)
{
    return ir_assume_bits(ir, word, WORD_BITS);
}

static inline Value fetch(const Lift *l, unsigned address)
{
    return as_word(l->ir, lift_fetch(l->lifter, l->base + (address & WORD_MASK)));
}

static inline Value load(const Lift *l, Value address)
{
    return as_word(l->ir, ir_load(l->ir, ir_addi(l->ir, address, l->base)));
}

static inline void store(const Lift *l, Value address, Value value)
{
    ir_store(l->ir, ir_addi(l->ir, address, l->base), ir_andi(l->ir, value, WORD_MASK));
}

/* shared.c: an instruction that touches what other PPs can see. `m` is its second word, if any. */
void cdc_pp_lift_shared(const Lift *l, Op op, unsigned p, Value d, Value m);

#endif
