/* The inside of the builder, for the files of ir/ alone. */
#ifndef CORELIFT_IR_BUILDER_H
#define CORELIFT_IR_BUILDER_H

#include "ir/build.h"
#include "ir/facts.h"

enum {
    IR_SHARED_SLOTS = 2 * IR_MAX_INSTRUCTIONS
};

struct Ir {
    const IrContext *context;
    bool declined;
    unsigned length, set_count, store_count, note_count, steps;
    Value variable_cycles;
    uint64_t fixed_cycles;
    Value own_variable_cycles;     /* of the latest operation */
    uint64_t earlier_fixed_cycles; /* of those before it */
    IrSet sets[IR_MAX_SETS];
    IrStore stores[IR_MAX_STORES];
    Value notes[IR_MAX_NOTES];
    IrInstruction code[IR_MAX_INSTRUCTIONS]; /* the first is the constant 0 */
    Facts facts[IR_MAX_INSTRUCTIONS];
    uint64_t samples[IR_MAX_INSTRUCTIONS];
    uint16_t shared[IR_SHARED_SLOTS]; /* hash table of instructions; 0 is empty */
};

static inline bool ir_same(Value a, Value b)
{
    return a.id == b.id;
}

/* Appends an instruction as it is, unless an equal one exists or the facts fix its result. */
Value ir_append(Ir *ir, IrInstruction instruction, Facts facts, uint64_t sample);
/* The same for an operation that depends on its inputs alone. */
Value ir_append_pure(Ir *ir, IrOp op, Value a, Value b, Value c);

/* The value, or a constant if guards have since fixed it. */
Value ir_resolve(Ir *ir, Value value);

/* Is `value` the operation `op` on something and a constant? If so, gives both. */
bool ir_match(const Ir *ir, Value value, IrOp op, Value *operand, uint64_t *number);

#endif
