/* Builds one IR block. The builder folds constants, shares equal instructions and tracks each
 * value's range and known bits, so a lifter can mask and check freely: what is implied costs
 * nothing.
 *
 * It also computes every value as it goes, from the machine's state at that moment. These samples
 * let a lifter specialise on what the program really does (ir_expect, ir_pin).
 *
 * Register writes and stores are held back until the block commits, and reads see them, so a
 * lifter may put a guard anywhere, even after a store. */
#ifndef CORELIFT_IR_BUILD_H
#define CORELIFT_IR_BUILD_H

#include "ir/ir.h"

typedef struct Ir Ir;

/* ---- For lifters ---- */

Value ir_const(Ir *ir, uint64_t number);
Value ir_binary(Ir *ir, IrOp op, Value a, Value b);
/* The same where the second input is a number, which need not then become an instruction. */
Value ir_binary_number(Ir *ir, IrOp op, Value a, uint64_t number);
Value ir_select(Ir *ir, Value condition, Value if_true, Value if_false);
/* The same, for a condition that at most places in a program is always alike, such as that a number
 * is not zero. The passes over a region guard it if they find that so. Its immediate is 1. */
Value ir_steady_select(Ir *ir, Value condition, Value if_true, Value if_false);
Value ir_clz(Ir *ir, Value a);
Value ir_popcount(Ir *ir, Value a);
/* An operation of ir/reals.h, whose result keeps the bits under the mask. A root ignores `b`. */
Value ir_real(Ir *ir, IrOp op, Value a, Value b, uint64_t mask);
Value ir_call(Ir *ir, unsigned helper, Value a, Value b, Value c, Value d);
/* The index is taken modulo IR_TABLE_ENTRIES. */
Value ir_lookup(Ir *ir, unsigned table, Value index);

/* ir_add(ir, a, b) takes two values, ir_addi(ir, a, 5) a value and a number, and so on. */
#define IR_BINARY(name, op)                                                                        \
    static inline Value ir_##name(Ir *ir, Value a, Value b)                                        \
    {                                                                                              \
        return ir_binary(ir, op, a, b);                                                            \
    }                                                                                              \
    static inline Value ir_##name##i(Ir *ir, Value a, uint64_t number)                             \
    {                                                                                              \
        return ir_binary_number(ir, op, a, number);                                                \
    }
/* These comparisons are others with their inputs exchanged. */
#define IR_MIRRORED(name, op)                                                                      \
    static inline Value ir_##name(Ir *ir, Value a, Value b)                                        \
    {                                                                                              \
        return ir_binary(ir, op, b, a);                                                            \
    }                                                                                              \
    static inline Value ir_##name##i(Ir *ir, Value a, uint64_t number)                             \
    {                                                                                              \
        return ir_binary(ir, op, ir_const(ir, number), a);                                         \
    }
IR_BINARY(add, IR_ADD)
IR_BINARY(sub, IR_SUB)
IR_BINARY(mul, IR_MUL)
IR_BINARY(mulhi, IR_MULHI)
IR_BINARY(div, IR_DIV)
IR_BINARY(rem, IR_REM)
IR_BINARY(and, IR_AND)
IR_BINARY(or, IR_OR)
IR_BINARY(xor, IR_XOR)
IR_BINARY(shl, IR_SHL)
IR_BINARY(shr, IR_SHR)
IR_BINARY(sar, IR_SAR)
IR_BINARY(eq, IR_EQ)
IR_BINARY(ne, IR_NE)
IR_BINARY(lt, IR_LT)
IR_BINARY(le, IR_LE)
IR_MIRRORED(gt, IR_LT)
IR_MIRRORED(ge, IR_LE)
IR_BINARY(lts, IR_LTS)
IR_BINARY(les, IR_LES)
IR_MIRRORED(gts, IR_LTS)
IR_MIRRORED(ges, IR_LES)
#undef IR_BINARY
#undef IR_MIRRORED

/* 1 if `a` is 0, else 0. */
Value ir_not(Ir *ir, Value a);

/* The `width` bits of `word` whose lowest is `shift` places from the right. */
Value ir_extract(Ir *ir, Value word, unsigned shift, unsigned width);
/* `word` with those bits replaced by the low bits of `field`. */
Value ir_insert(Ir *ir, Value word, unsigned shift, unsigned width, Value field);

/* Registers must not overlap, and a value set must fit the register's bits. */
Value ir_get(Ir *ir, IrRegister reg);
void ir_set(Ir *ir, IrRegister reg, Value value);

/* Memory, by index into the machine's one array of words. Both guard the bounds, and a store
 * guards against changing translated code. A value stored must fit the machine's word. */
Value ir_load(Ir *ir, Value address);
void ir_store(Ir *ir, Value address, Value value);
/* ir_load() guards that it meets the block's earlier stores as it does in the sample. This selects
 * among them instead, for an address that meets them only now and then. */
Value ir_load_exactly(Ir *ir, Value address);

/* Guards. `reason` is a string constant that names the check in profiles and coverage reports.
 *
 * ir_require: the translation is right only if `condition` is not 0; faults and rare cases. If the
 *   sample fails it, the operation is declined.
 * ir_expect: guards that `condition` stays as it is in the sample, and returns that. Write
 *   `if (ir_expect(...)) this; else that;`: each outcome that occurs gets a block of its own. It
 *   returns false once the operation is declined, so a loop on it ends.
 * ir_guard_if_true: guards `condition` if the sample meets it, and returns whether it did. This is
 *   for a short cut, where the long way is right in every case.
 * ir_pin: guards that `value` stays as it is in the sample, and returns that number. */
void ir_require(Ir *ir, Value condition, const char *reason);
bool ir_expect(Ir *ir, Value condition, const char *reason);
bool ir_guard_if_true(Ir *ir, Value condition, const char *reason);
uint64_t ir_pin(Ir *ir, Value value, const char *reason);

/* The lifter's promise, unguarded, that a value always fits: a word of a narrow space, say. */
Value ir_assume_bits(Ir *ir, Value value, unsigned bits);
/* Two more promises, which the key or an earlier guard must make good. The first is that a
 * condition holds. The second is that a register holds a value, which reading it then gives. */
void ir_assume(Ir *ir, Value condition);
void ir_assume_register(Ir *ir, IrRegister reg, Value value);

/* The values from which a word was put together, such as the fields of a real. A later operation of
 * the block that recalls them need not take the word apart, and perhaps nothing needs the word.
 * Only the latest few are remembered: ir_recall_parts() returns false for the others. */
typedef struct {
    Value part[4];
} IrParts;

void ir_remember_parts(Ir *ir, Value word, IrParts parts);
bool ir_recall_parts(const Ir *ir, Value word, IrParts *parts);

/* Leaves the operation being lifted to the interpreter. Building may go on harmlessly. */
void ir_decline(Ir *ir);
bool ir_declined(const Ir *ir);

/* Adds to the block's cycles. Every operation costs at least 1, and less than 2^24. */
void ir_charge(Ir *ir, uint64_t cycles);
void ir_charge_value(Ir *ir, Value cycles);

/* The cycles that were left on entry to the block. Lifters use lift_now(). */
Value ir_meter(Ir *ir);

/* What the value is this time. Unguarded: use it only to choose between correct translations. */
uint64_t ir_sample(const Ir *ir, Value value);
bool ir_is_const(const Ir *ir, Value value);
/* This is ir_base_plus_constant() for a block being built, where a value that guards have fixed
 * counts as a constant too. One guard on the base can serve for a whole frame. */
IrSum ir_split(const Ir *ir, Value value);
/* A bound that the value never exceeds, given the guards so far. */
uint64_t ir_maximum(const Ir *ir, Value value);
/* Whether the guards so far show that it is from `low` to `high`. Asking builds nothing. */
bool ir_is_within(const Ir *ir, Value value, uint64_t low, uint64_t high);

/* ---- For the runtime ---- */

/* Returns NULL if memory runs out. The context must outlive the builder. */
Ir *ir_create(const IrContext *context);
void ir_destroy(Ir *ir);

void ir_begin_block(Ir *ir);
/* Starts the next guest operation, which counts as one step. */
void ir_begin_operation(Ir *ir);
/* True when the block has so much held back that it should end. */
bool ir_is_crowded(const Ir *ir);
/* True if a store held back goes to this address in the sample. */
bool ir_has_stored(const Ir *ir, uint64_t address);
/* Returns the fixed cycles of the latest operation. If it also charged cycles that vary, this adds
 * them to the block's notes, for profiles, and sets `noted`. */
uint64_t ir_note_cycles(Ir *ir, bool *noted);
/* The cycles charged so far. */
Value ir_cycles(Ir *ir);
uint64_t ir_sample_cycles(const Ir *ir);

/* Returns the block without its dead instructions, or NULL if declined or out of memory. */
IrBlock *ir_finish(Ir *ir, IrExit exit, Value selector, uint64_t first, uint64_t second);

#endif
