/* The lifter's working state, its ways to memory, and the stack. Each function here does what its
 * namesake in exec.h does, with guards in place of faults. */
#ifndef CORELIFT_FRONTEND_B5000_LIFT_LIFT_H
#define CORELIFT_FRONTEND_B5000_LIFT_LIFT_H

#include "frontend/b5000/opcodes.h"
#include "frontend/burroughs/lift_number.h"
#include "runtime/lift.h"

#define GUARD IR_GUARD_CONSTANT
#include "frontend/b5000/lift/guards.def"
#undef GUARD

typedef struct {
    Lifter *lifter;
    Ir *ir;
    bool b5500;
    uint64_t memory_words;
    Cpu known;       /* Only the registers that a key holds are valid here. */
    bool patched;    /* the program word is not a constant, so no mark protects it */
    bool ended;      /* the operation has said where it goes */
    unsigned fault;  /* the cell of the interrupt that ends the operation, or 0 */
    Value absent_at; /* where it found an absent descriptor, for that interrupt */
} Lift;

typedef void Lifting(Lift *l, Op op, unsigned n);

/* clang-format off */
Lifting b5000_lift_literal, b5000_lift_unary, b5000_lift_binary, b5000_lift_stack, b5000_lift_dial,
    b5000_lift_isolate, b5000_lift_bits;                                     /* data.c */
Lifting b5000_lift_arith, b5000_lift_compare;                                /* arith.c */
Lifting b5000_lift_double;                                                   /* double.c */
Lifting b5000_lift_load, b5000_lift_store, b5000_lift_search, b5000_lift_branch,
    b5000_lift_test;                                                         /* address.c */
Lifting b5000_lift_control, b5000_lift_release;                              /* control.c */
Lifting b5000_lift_call, b5000_lift_construct, b5000_lift_mark, b5000_lift_return,
    b5000_lift_unwind, b5000_lift_frame, b5000_lift_inline, b5000_lift_leave; /* call.c */
Lifting b5000_lift_skip, b5000_lift_address, b5000_lift_indirect, b5000_lift_save,
    b5000_lift_tally;                                                        /* stream.c */
Lifting b5000_lift_jump, b5000_lift_loop, b5000_lift_resume;                 /* flow.c */
Lifting b5000_lift_move, b5000_lift_program, b5000_lift_blank, b5000_lift_probe,
    b5000_lift_collate, b5000_lift_fill;                                     /* string.c */
Lifting b5000_lift_words, b5000_lift_convert;                                /* words.c */
/* clang-format on */

enum {
    HELPER_ADD,
    HELPER_MULTIPLY,
    HELPER_DIVIDE,
    HELPER_INTEGER_DIVIDE,
    HELPER_REMAINDER,
    HELPER_INTEGER,
    HELPER_DOUBLE,
    HELPER_COLLATE,
    HELPER_TO_DECIMAL,
    HELPER_FROM_DECIMAL,
    HELPER_COUNT
};

/* HELPER_DOUBLE finds these above its first argument. */
#define DOUBLE_OP       ((Field){48, 8})
#define DOUBLE_LOW_WORD (UINT64_C(1) << 56)

extern const IrHelper b5000_helpers[HELPER_COUNT];

#define REG(l, member, bits)                                                                       \
    ((IrRegister){                                                                                 \
        (uint32_t)(offsetof(State, cpu) + (l)->lifter->cpu * sizeof(Cpu) + offsetof(Cpu, member)), \
        sizeof((Cpu *)0)->member, bits})
#define A    REG(l, a, 48)
#define B    REG(l, b, 48)
#define X    REG(l, x, 39)
#define S    REG(l, s, 15)
#define F    REG(l, f, 15)
#define M    REG(l, m, 15)
#define GHKV REG(l, pointers, 44)
/* These are in the state only in character mode. In word mode the key holds them. */
#define AROF  REG(l, arof, 1)
#define BROF  REG(l, brof, 1)
#define TFFF  REG(l, msff, 1)
#define TALLY REG(l, r, 9)

static inline Value value_of(Lift *l, IrRegister reg)
{
    return ir_get(l->ir, reg);
}

static inline Value number(Lift *l, uint64_t value)
{
    return ir_const(l->ir, value);
}

static inline void clear(Lift *l, IrRegister reg)
{
    ir_set(l->ir, reg, number(l, 0));
}

static inline Value helper(Lift *l, unsigned index, Value first, Value second)
{
    return ir_call(l->ir, index, first, second, number(l, 0), number(l, 0));
}

/* A helper reports a fault in the bits above its word. */
static inline Value guard_no_fault(Lift *l, Value outcome)
{
    ir_require(l->ir, ir_lei(l->ir, outcome, WORD_MASK), GUARD_ARITHMETIC_FAULT);
    return outcome;
}

static inline Value is_unflagged(Lift *l, Value word)
{
    return ir_lti(l->ir, word, FLAG);
}

static inline void require_present(Lift *l, Value descriptor)
{
    ir_require(l->ir, ir_andi(l->ir, descriptor, PRESENT), GUARD_PRESENCE_BIT);
}

/* The key of a place, with the flags as they now stand. */
static inline uint64_t key_for(const Lift *l, uint32_t pc)
{
    return (b5000_key_of(&l->known) & ~(uint64_t)PC_MASK) | (pc & PC_MASK);
}

/* R/100. It is a constant, except in code that several jobs share. */
static inline Value value_of_r(Lift *l)
{
    return lift_job(l->lifter, l->known.r);
}

static inline Value prt_address(Lift *l, unsigned cell)
{
    return ir_addi(l->ir, ir_shli(l->ir, value_of_r(l), 6), cell);
}

/* Puts that into a key or a control word, in place of the constant. */
static inline Value with_r(Lift *l, Word word)
{
    return ir_ori(l->ir, ir_placed(l->ir, R_FIELD, value_of_r(l)), word & ~KEY_R);
}

static inline uint32_t lifted_word(const Lift *l)
{
    return ((l->known.pc - 1) & PC_MASK) >> 2;
}

/* ---- lift.c ---- */

/* Guards that an address, which may have run past either end, is one that the processor may use. */
Value b5000_guard_address(Lift *l, Value address);
/* Gives `base` + `offset`, where the base is S or F. One guard serves for all the nearby words. */
Value b5000_guard_in_stack(Lift *l, Value base, int offset);
/* Peeking and poking are reading and writing that cost no memory cycle. */
Value b5000_peek(Lift *l, Value address);
void b5000_poke(Lift *l, Value address, Value word);
Value b5000_read(Lift *l, Value address);
void b5000_write(Lift *l, Value address, Value word);
unsigned b5000_next_syllable(Lift *l);
Value b5000_relative(Lift *l, unsigned n, bool may_use_c);
Value b5000_pc_of(Lift *l, Value word);
/* The ways to end an operation other than going on to known.pc. */
void b5000_go_to(Lift *l, Value pc);
void b5000_go_to_key(Lift *l, Value key);
/* Goes to `pc` with the R, MSFF and SALF of a mark stack or interrupt word. */
void b5000_go_to_level(Lift *l, Value pc, Value mark);
void b5000_go_if(Lift *l, Value condition, uint32_t pc);

void b5000_push_word(Lift *l, Value word);
Value b5000_pop_word(Lift *l);
void b5000_empty_a(Lift *l);
void b5000_empty_b(Lift *l);
void b5000_push(Lift *l, Value word);
/* These give the register's contents. */
Value b5000_fill_a(Lift *l);
Value b5000_fill_b(Lift *l);
void b5000_exchange(Lift *l);

/* ---- data.c ---- */

/* Pins those of G, H, K and V that the mask covers, and returns them. */
Word b5000_pin_dials(Lift *l, Word mask);

/* ---- address.c ---- */

/* The address that an operand or a descriptor in A gives. */
Value b5000_address_in(Lift *l, Value a, bool may_use_c);

/* ---- control.c ---- */

/* Records an interrupt, in normal state. The operation must go on to known.pc, in word mode. */
void b5000_lift_fault(Lift *l, unsigned cell);
void b5000_take_fault(Lift *l);

/* ---- call.c ---- */

Value b5000_return_word(Lift *l, Word flags);
/* Does as b5000_read() does, but takes a descriptor at a fixed address to be a constant. */
Value b5000_read_as_constant(Lift *l, Value address);

/* ---- stream.c ---- */

/* Lifts an operator whose count CRF supplies, if that count need not be a constant. */
bool b5000_lift_counted(Lift *l, Op op, Value count);

/* ---- arith.c ---- */

Value b5000_lift_integer(Lift *l, Value word, bool for_store);
/* Does as relation_holds() does, for two unsigned values. */
Value b5000_relation(Lift *l, Op op, Value first, Value second);

#endif
