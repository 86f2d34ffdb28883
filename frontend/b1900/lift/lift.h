/* What the files of the lifter share. It follows exec.c, micro for micro. */
#ifndef CORELIFT_FRONTEND_B1900_LIFT_LIFT_H
#define CORELIFT_FRONTEND_B1900_LIFT_LIFT_H

#include "frontend/b1900/exec/box.h"
#include "runtime/lift.h"

/* The micro being lifted. */
typedef struct {
    Lifter *lifter;
    Ir *ir;
    uint32_t source, micro;
    uint32_t a;    /* of the next word */
    bool pad_busy; /* a read of the scratchpad must wait */
    bool writes_pad, open;
    Value next, pending; /* the next micro's address, and what is ORed into it */
    Value taken;         /* not 0 if it goes `distance` further */
    uint32_t distance;
} Lift;

#define STATE(member, bits) LIFT_REGISTER(State, member, bits)
#define FA                  STATE(fa, WIDTH)
#define FB                  STATE(fb, WIDTH)
#define MODE                STATE(mode, 7)
#define CARRY               STATE(carry, 1)

static inline IrRegister general_register(uint64_t index)
{
    return (IrRegister){(uint32_t)(offsetof(State, general) + 4 * index), 4, WIDTH};
}

static inline IrRegister pad_register(uint64_t index)
{
    return (IrRegister){(uint32_t)(offsetof(State, pad) + 4 * index), 4, WIDTH};
}

static inline Value lift_least(Ir *ir, Value a, Value b)
{
    return ir_select(ir, ir_lt(ir, a, b), a, b);
}

static inline Value lift_mask(Ir *ir, Value length)
{
    return ir_subi(ir, ir_shl(ir, ir_const(ir, 1), length), 1);
}

static inline void lift_set_field(Ir *ir, IrRegister reg, Field field, Value value)
{
    ir_set(ir, reg, ir_with(ir, ir_get(ir, reg), field, value));
}

void b1900_lift(Lifter *lifter, uint64_t key);

/* ---- lift_fetch.c ---- */

/* The word at l->a, which it advances. */
Value b1900_lift_fetch(Lift *l);

/* ---- lift_registers.c ---- */

/* Bits that are not `wanted` may be left out. */
Value b1900_lift_read(Lift *l, Reg reg, uint32_t wanted);
void b1900_lift_write(Lift *l, Reg reg, Value value);

/* ---- lift_box.c ---- */

Value b1900_lift_length(Lift *l);
bool b1900_lift_is_decimal(Lift *l);
/* Any of the function box's registers. */
Value b1900_lift_box(Lift *l, Reg reg, uint32_t wanted);
void b1900_lift_bias(Lift *l);
void b1900_lift_normalize(Lift *l);

/* ---- lift_memory.c ---- */

/* The micro's count, or CPL. */
Value b1900_lift_count_of(Lift *l);
void b1900_lift_count(Lift *l, uint32_t variant, Value by);
/* 7C and 2D. */
void b1900_lift_memory(Lift *l, Op op);
/* Follows a change to BR or LR. */
void b1900_lift_span(Lift *l);

#endif
