/* The inside of the builder, for the files of ir/ alone. */
#ifndef CORELIFT_IR_BUILDER_H
#define CORELIFT_IR_BUILDER_H

#include "ir/build.h"
#include "ir/facts.h"

enum {
    IR_SHARED_SLOTS = 2 * IR_MAX_INSTRUCTIONS,
    IR_SMALL_NUMBERS = 128,
    IR_REMEMBERED_GETS = 16,
    IR_REMEMBERED_WORDS = 16
};

struct Ir {
    const IrContext *context;
    bool declined;
    unsigned length, get_count, set_count, store_count, note_count, steps;
    Value variable_cycles;
    uint64_t fixed_cycles;
    Value own_variable_cycles;           /* of the latest operation */
    uint64_t earlier_fixed_cycles;       /* of those before it */
    Value gets[IR_REMEMBERED_GETS];      /* the first registers read, which are found quicker so */
    Value stand_ins[IR_REMEMBERED_GETS]; /* each itself, or what ir_assume_register() has said */
    unsigned word_count;                 /* all that ir_remember_parts() has been given */
    Value words[IR_REMEMBERED_WORDS];
    IrParts parts[IR_REMEMBERED_WORDS];
    IrSet sets[IR_MAX_SETS];
    IrStore stores[IR_MAX_STORES];
    Value notes[IR_MAX_NOTES];
    IrInstruction code[IR_MAX_INSTRUCTIONS]; /* the first is the constant 0 */
    Facts facts[IR_MAX_INSTRUCTIONS];
    uint64_t samples[IR_MAX_INSTRUCTIONS];
    uint16_t shared[IR_SHARED_SLOTS];      /* hash table of instructions; 0 is empty */
    Value small_numbers[IR_SMALL_NUMBERS]; /* the commonest constants, which are not in it */
    uint16_t slots[IR_MAX_INSTRUCTIONS];   /* where each instruction is in it */
};

static inline bool ir_same(Value a, Value b)
{
    return a.id == b.id;
}

/* Whether the facts fix a value, and its sample bears them out. Guarding it is then needless. */
static inline bool ir_is_fixed(const Ir *ir, Value value)
{
    const Facts *facts = &ir->facts[value.id];
    return facts->low == facts->high && facts->low == ir->samples[value.id];
}

/* Appends an instruction as it is, unless an equal one exists or the facts fix its result. */
Value ir_append(Ir *ir, IrInstruction instruction, Facts facts, uint64_t sample);
/* The same for an operation that depends on its inputs alone. */
Value ir_append_pure(Ir *ir, IrOp op, Value a, Value b, Value c);

/* The value, or a constant if guards have since fixed it. */
static inline Value ir_resolve(Ir *ir, Value value)
{
    const Facts *facts = &ir->facts[value.id];
    if (facts->low == facts->high && ir->code[value.id].op != IR_CONST)
        return ir_const(ir, facts->low);
    return value;
}

/* The lowest bits of a value. Most are known to fit already, which is quickly seen. */
static inline Value ir_narrowed(Ir *ir, Value value, unsigned bits)
{
    uint64_t mask = ir_low_bits(bits);
    return ir->facts[value.id].may & ~mask ? ir_andi(ir, value, mask) : ir_resolve(ir, value);
}

/* Returns whether `value` is the operation `op` on something and a constant, and if so gives both.
 */
static inline bool ir_match(const Ir *ir, Value value, IrOp op, Value *operand, uint64_t *number)
{
    const IrInstruction *instruction = &ir->code[value.id];
    const Facts *second = &ir->facts[instruction->in[1].id];
    if (instruction->op != op || second->low != second->high)
        return false;
    *operand = instruction->in[0];
    *number = second->low;
    return true;
}

/* Learns what follows if a condition holds, whatever the sample says. */
void ir_learn(Ir *ir, Value condition);

/* Whether a later guard asks for more of the same value, so that this one can be left out. */
bool ir_guard_is_superseded(const Ir *ir, unsigned guard);

#endif
