/* The parts of evaluating and printing a block that regions use too. */
#ifndef CORELIFT_IR_PARTS_H
#define CORELIFT_IR_PARTS_H

#include "ir/ir.h"

/* The result of an instruction, given those before it. That of a guard is 0. */
uint64_t ir_evaluate_one(const IrInstruction *instruction, const IrContext *context,
                         const uint64_t *values);

void ir_print_value(FILE *out, const char *before, const IrInstruction *code, Value value,
                    const IrContext *context);
void ir_print_key(FILE *out, const char *before, uint64_t key, const IrContext *context);
/* These three leave the line open. */
void ir_print_instruction(FILE *out, const IrInstruction *code, Value value,
                          const IrContext *context);
void ir_print_set(FILE *out, const IrInstruction *code, IrSet set, const IrContext *context);
void ir_print_store(FILE *out, const IrInstruction *code, IrStore store, const IrContext *context);

#endif
