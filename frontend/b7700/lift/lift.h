/* The lifter's parts. Each follows its namesake in the interpreter, charge for charge, and declines
 * whatever would end in a fault. Tags are guarded, so they are known as each is looked at. */
#ifndef CORELIFT_FRONTEND_B7700_LIFT_LIFT_H
#define CORELIFT_FRONTEND_B7700_LIFT_LIFT_H

#include "frontend/b7700/exec/arith.h"
#include "frontend/burroughs/lift_number.h"
#include "runtime/lift.h"

#define GUARD IR_GUARD_CONSTANT
#include "frontend/b7700/lift/guards.def"
#undef GUARD

typedef struct {
    Lifter *lifter;
    Ir *ir;
    uint32_t start; /* the operator's own pc */
    uint32_t limit; /* the first address that the processor cannot use */
    uint64_t next;  /* the key to go on to, if `condition` is 0 */
    unsigned ll;    /* the lexicographic level */
    bool roomy;     /* as the operator's key says of */
    Value frame;    /* the frame in which it starts */
    Value condition;
    uint64_t taken; /* the key to go to otherwise */
    bool computed;  /* `condition` is itself the key */
} Lift;

/* An item of the stack, whose tag has been guarded. Only a double has a low word. */
typedef struct {
    Value high, low;
    Tag tag;
} Lifted;

/* Where a reference leads. `place` is the stack number and displacement of the frame. */
typedef struct {
    Value address, frame, place;
} LiftedTarget;

#define REGISTER(member, bits) LIFT_REGISTER(State, cpu[l->lifter->cpu].member, bits)
#define S                      REGISTER(s, 20)
#define F                      REGISTER(f, 20)
#define BOSR                   REGISTER(bosr, 20)
#define LOSR                   REGISTER(losr, 20)
#define SNR                    REGISTER(snr, 10)
#define STATUS                 REGISTER(status, 48)
#define FAULTS                 REGISTER(faults, CAUSE_COUNT)
#define INTERRUPT_MASK         REGISTER(mask, CAUSE_COUNT)
#define PAIR(i)                REGISTER(pair[i], PAIR_BITS)
#define DISPLAY(level)         REGISTER(d[level], 20)

enum {
    HELPER_ADD,
    HELPER_MULTIPLY,
    HELPER_DIVIDE,
    HELPER_OPERATE, /* the first word of any result; the operator goes above the first operand */
    HELPER_SECOND_WORD,
    HELPER_ORDER,
    HELPER_INTEGER,
    HELPER_SINGLE,
    HELPER_COUNT
};

/* The parts of a PCW or an RCW that say in what surroundings its code runs, and with them those
 * that say where that code is. */
#define CONTEXT_FIELDS (CONTROL_STATE | mask_of(LEVEL) | mask_of(SEGMENT))
#define ENTRY_FIELDS   (mask_of(PSR) | mask_of(PIR) | CONTEXT_FIELDS)

#define HELPER_OP FIELD(63, 8)

enum {
    OUTER_LEVEL = 2,
    DEEPEST_CHAIN = 4
};

extern const IrHelper b7700_helpers[HELPER_COUNT];

typedef void Family(Lift *l, Op op, Word n);

/* clang-format off */
Family b7700_lift_literal, b7700_lift_stack, b7700_lift_logic, b7700_lift_unary, b7700_lift_tag,
    b7700_lift_bit, b7700_lift_field, b7700_lift_flag;                        /* data.c */
Family b7700_lift_register, b7700_lift_control, b7700_lift_undefined;         /* control.c */
Family b7700_lift_arith, b7700_lift_compare, b7700_lift_convert,
    b7700_lift_scale;                                                         /* arith.c */
Family b7700_lift_value, b7700_lift_name, b7700_lift_stuff,
    b7700_lift_evaluate;                                                      /* reference.c */
Family b7700_lift_store, b7700_lift_overwrite, b7700_lift_load, b7700_lift_index,
    b7700_lift_step;                                                          /* store.c */
Family b7700_lift_mark, b7700_lift_enter, b7700_lift_exit, b7700_lift_move;   /* call.c */
Family b7700_lift_branch, b7700_lift_jump;                                    /* branch.c */
Family b7700_lift_vector, b7700_lift_repeat, b7700_lift_scalar,
    b7700_lift_element;                                                       /* vector.c */
Family b7700_lift_while, b7700_lift_transfer, b7700_lift_collate,
    b7700_lift_isolate, b7700_lift_words;                                     /* string.c */
/* clang-format on */

/* ---- frame.c ---- */

/* Whether the running stack is that of a program's outer block. That stays where it is, so the
 * next three then give constants for it and for its stack. */
bool b7700_is_at_home(Lift *l);
Value b7700_frame(Lift *l, unsigned level);
Value b7700_stack_base(Lift *l);
Value b7700_stack_number(Lift *l);
/* Begins an operator. It expresses S and F as the frame plus constants, if it can. */
void b7700_find_frame(Lift *l);
/* Each guards whatever decides a bit of the next key: KEY_AT_FRAME after F has changed, and
 * KEY_ROOMY too after the frame has. `returning` says that the frame is no higher than it was. */
void b7700_note_mark(Lift *l);
void b7700_note_frame(Lift *l, bool returning);
/* Guards the address of a frame that is no higher than the operator's own. */
Value b7700_guard_lower_frame(Lift *l, Value frame);
/* The same for the mark that a return goes back to, which must not be the lowest of its stack. */
Value b7700_guard_callers_frame(Lift *l, Value frame);

/* ---- control.c ---- */

/* Guards that none of these causes is both pending and unmasked. */
void b7700_require_no_interrupt(Lift *l, Word causes);
/* Goes to control state or normal state. The caller sets the bit in STATUS. */
void b7700_change_state(Lift *l, bool to_control_state);

/* ---- lift.c ---- */

/* Loads a word at no charge. If the address is a constant and holds a PCW or an original
 * descriptor, the word is taken to be a constant too. With `any_word`, whatever it holds is. */
Value b7700_load_as_constant(Lift *l, Value address, bool any_word);
/* Guards that an address and the next are within memory, and so need no wrapping round. */
Value b7700_guard_address(Lift *l, Value address);
/* A variable or element that holds a small whole number tends to go on doing so. Guarding that at
 * once saves a guard when it is used. */
void b7700_guard_if_natural(Lift *l, Value word);
/* Guards that the bits of a word under the mask stay as they are, and returns them. */
Word b7700_pin_bits(Lift *l, Value word, Word mask, const char *reason);
/* Guards that a word keeps its tag, and returns that. */
Tag b7700_pin_tag(Lift *l, Value word);
void b7700_push(Lift *l, Value word);
void b7700_push_item(Lift *l, Lifted item);
Lifted b7700_pop(Lift *l);

/* ---- arith.c ---- */

/* Rounds an operand to an integer, and guards that it is not negative. */
Value b7700_natural(Lift *l, Lifted item);
Value b7700_to_single(Lift *l, Lifted item, bool rounded);

/* ---- double.c ---- */

/* Lifts ADD, SUBT, MULT, MULX or DIVD. It returns false for the rare numbers left to a helper. */
bool b7700_operate_on_doubles(Lift *l, Op op, Lifted b, Lifted a, Lifted *result);

/* ---- reference.c ---- */

/* For the stack with that number, these give its descriptor, and the address at which it begins. */
Value b7700_lift_stack_descriptor(Lift *l, Value stack);
Value b7700_lift_base(Lift *l, Value stack);
LiftedTarget b7700_lift_target(Lift *l, Value reference);
/* As b7700_pin_tag(), for a word in a chain of references. One guard also covers what following it
 * will need to know. */
Tag b7700_pin_link(Lift *l, Value word);
/* Whether code may be made for the running stack alone, as the sample of `stack` is its number. */
bool b7700_expects_own_stack(Lift *l, Word stack);
/* Declines if `word` may not follow `last` in a chain of references. */
void b7700_check_link(Lift *l, Value last, Value word);
/* Goes on with a value call that has reached `word`, at `address`, by way of `last`. */
void b7700_value_call(Lift *l, Value last, Value word, Value address);
Value b7700_element_address(Lift *l, Value descriptor);

/* ---- branch.c ---- */

/* Each goes to the place that a word names. `known` has the RCW's segment, which is guarded. */
void b7700_go_to_pcw(Lift *l, Word pcw);
void b7700_go_to_rcw(Lift *l, Value rcw, Word known);

/* ---- call.c ---- */

/* Gives the word at the end of a chain of references, and where it lies. */
Value b7700_lift_follow(Lift *l, Value reference, LiftedTarget *target);
/* Lifts an accidental entry: the call of a PCW that a chain of references has led to. */
void b7700_lift_call(Lift *l, Value pcw, Value reference, Word value_bit);
/* Enters the interrupt handler, with its two parameters. */
void b7700_lift_handler_entry(Lift *l, Word p1, Word p2);

/* ---- vector.c ---- */

/* Counts a pass of a one-word vector loop, and branches back if there are more. */
void b7700_lift_end_of_word(Lift *l);

static inline Value number(const Lift *l, uint64_t value)
{
    return ir_const(l->ir, value);
}

static inline Value peek_word(Lift *l, Value address)
{
    return ir_load(l->ir, b7700_guard_address(l, address));
}

static inline Value load_word(Lift *l, Value address)
{
    ir_charge(l->ir, REFERENCE_CLOCKS);
    return peek_word(l, address);
}

static inline Value load_cell(Lift *l, Value address)
{
    ir_charge(l->ir, REFERENCE_CLOCKS);
    return b7700_load_as_constant(l, address, false);
}

static inline void store_word(Lift *l, Value address, Value word)
{
    ir_charge(l->ir, REFERENCE_CLOCKS);
    ir_store(l->ir, b7700_guard_address(l, address), word);
}

static inline Value retagged(const Lift *l, Value word, Tag tag)
{
    return ir_ori(l->ir, ir_andi(l->ir, word, INFORMATION), TAGGED(tag));
}

static inline bool is_number(Lifted item)
{
    return item.tag == TAG_SINGLE || item.tag == TAG_DOUBLE;
}

static inline Lifted pop_number(Lift *l)
{
    Lifted item = b7700_pop(l);
    ir_decline_unless(l->ir, is_number(item));
    return item;
}

static inline Value couple_value(Lift *l, unsigned couple)
{
    return ir_addi(l->ir, b7700_frame(l, couple_level(couple, l->ll)), couple_index(couple, l->ll));
}

static inline uint64_t branch_key(const Lift *l, Word target)
{
    return with(
        l->next, KEY_PC,
        pc_at(get32(l->next, KEY_PBR), get32(target, BRANCH_WORD), get32(target, BRANCH_SYLLABLE)));
}

static inline void set_status_bit(const Lift *l, Word flag, Value truth)
{
    ir_set(l->ir, STATUS,
           ir_or(l->ir, ir_andi(l->ir, ir_get(l->ir, STATUS), ~flag), ir_muli(l->ir, truth, flag)));
}

/* Whether `first` stands in a relation to `second`, both being unsigned. */
static inline Value relation_value(Ir *ir, unsigned relation, Value first, Value second)
{
    switch (relation) {
    case LESS:
        return ir_lt(ir, first, second);
    case EQUAL:
        return ir_eq(ir, first, second);
    case LESS | EQUAL:
        return ir_le(ir, first, second);
    case GREATER:
        return ir_gt(ir, first, second);
    case LESS | GREATER:
        return ir_ne(ir, first, second);
    default:
        return ir_ge(ir, first, second);
    }
}

#endif
