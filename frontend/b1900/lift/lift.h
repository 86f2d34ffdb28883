/* What the files of the lifter share. It follows exec/exec.c, micro for micro. */
#ifndef CORELIFT_FRONTEND_B1900_LIFT_LIFT_H
#define CORELIFT_FRONTEND_B1900_LIFT_LIFT_H

#include "frontend/b1900/exec/box.h"
#include "ir/idioms.h"
#include "runtime/lift.h"

#define GUARD IR_GUARD_CONSTANT
#include "frontend/b1900/lift/guards.def"
#undef GUARD

/* The micro being lifted. */
typedef struct {
    Lifter *lifter;
    Ir *ir;
    uint32_t source, micro;
    uint32_t a;    /* the address of the next word */
    bool pad_busy; /* A read of the scratchpad must wait. */
    bool writes_pad;
    bool open;           /* All memory is in bounds: see open_end(). */
    Value next, pending; /* the next micro's address, and what is ORed into it */
    Value taken;         /* not 0 if it goes `distance` further */
    uint32_t distance;
} Lift;

/* What the master holds for both processors, and what belongs to the one that `l` is lifting. */
#define SHARED(member, bits) LIFT_REGISTER(State, member, bits)
#define STATE(member, bits)  own_register(l, SHARED(member, bits))
#define FA                   STATE(fa, WIDTH)
#define FB                   STATE(fb, WIDTH)
#define MODE                 STATE(mode, 7)
#define CARRY                STATE(carry, 1)
#define WORDS                SHARED(words, 21)
#define INCN                 STATE(incn, 4)
#define TIME_ZERO            STATE(time_zero, 64)
#define DAMAGED              SHARED(damaged, 21)

enum {
    NIBBLE_MASK = 0xF,
    BYTE_BITS = 8,
    WORD_SHIFT = 4 /* turns a bit address into a word address */
};

/* Selects 0 and 1 of the register matrix are four bits wide. */
static inline bool is_four_bit_register(Reg reg)
{
    return reg % 4 < 2;
}

static inline IrRegister own_register(const Lift *l, IrRegister reg)
{
    reg.offset += l->lifter->cpu == SLAVE ? (uint32_t)offsetof(System, slave) : 0;
    return reg;
}

static inline IrRegister general_register(const Lift *l, uint64_t index)
{
    return own_register(l,
                        (IrRegister){(uint32_t)(offsetof(State, general) + 4 * index), 4, WIDTH});
}

static inline IrRegister pad_register(const Lift *l, uint64_t index)
{
    return own_register(l, (IrRegister){(uint32_t)(offsetof(State, pad) + 4 * index), 4, WIDTH});
}

static inline void lift_set_field(Ir *ir, IrRegister reg, Field field, Value value)
{
    ir_set(ir, reg, ir_with(ir, ir_get(ir, reg), field, value));
}

void b1900_lift(Lifter *lifter, uint64_t key);

/* ---- fetch.c ---- */

/* The address of a micro of the code that is being lifted, wherever that comes to lie. */
Value b1900_lift_own_address(Lift *l, uint32_t a);
/* Fetches the word at l->a, and advances l->a. */
Value b1900_lift_fetch(Lift *l);

/* ---- registers.c ---- */

/* Reads a register. Bits that are not `wanted` may be left out. */
Value b1900_lift_read(Lift *l, Reg reg, uint32_t wanted);
void b1900_lift_write(Lift *l, Reg reg, Value value);

/* ---- box.c ---- */

/* Gives CPL, or the width of the box if CPL is greater. */
Value b1900_lift_length(Lift *l);
bool b1900_lift_is_decimal(Lift *l);
/* Reads any of the function box's registers, as b1900_lift_read() does. */
Value b1900_lift_box(Lift *l, Reg reg, uint32_t wanted);
void b1900_lift_bias(Lift *l);
void b1900_lift_normalize(Lift *l);

/* ---- memory.c ---- */

/* Gives the micro's count, or CPL if that count is 0. */
Value b1900_lift_count_of(Lift *l);
void b1900_lift_move_fa(Lift *l, bool up, Value by);
void b1900_lift_count(Lift *l, uint32_t variant, Value by);
/* Lifts 7C, which reads or writes a field, and 2D, which swaps one. */
void b1900_lift_memory(Lift *l, Op op);
/* Works out State.span again, after a change to BR or LR. */
void b1900_lift_span(Lift *l);
/* A port's message is the first 24 bits of memory. */
Value b1900_lift_read_message(Ir *ir);
void b1900_lift_write_message(Ir *ir, Value message);

/* ---- bus.c ---- */

/* Gives a bit for each channel whose control wants service. */
Value b1900_lift_requests(Lift *l);
void b1900_lift_bus_command(Lift *l, Value command);
Value b1900_lift_bus_read(Lift *l);
void b1900_lift_bus_write(Lift *l, Value value);

/* ---- panel.c ---- */

/* Guards that writing a value to CC does no more than change it. */
void b1900_lift_guard_cc(Lift *l, Value value);
void b1900_lift_dispatch(Lift *l);

#endif
