#include "ir/parts.h"

#include <inttypes.h>

void ir_print_value(FILE *out, const char *before, const IrInstruction *code, Value value)
{
    const IrInstruction *instruction = &code[value.id];
    int64_t number = (int64_t)instruction->immediate;
    if (instruction->op != IR_CONST)
        fprintf(out, "%sv%u", before, value.id);
    else if (number > -256 && number < 256)
        fprintf(out, "%s%" PRId64, before, number);
    else
        fprintf(out, "%s0x%" PRIx64, before, instruction->immediate);
}

static void print_register(FILE *out, IrRegister reg, const IrContext *context)
{
    char name[96];
    if (context->name_register && context->name_register(context->owner, reg, name, sizeof name))
        fprintf(out, " %s", name);
    else
        fprintf(out, " state+%" PRIu32, reg.offset);
}

void ir_print_instruction(FILE *out, const IrInstruction *code, Value value,
                          const IrContext *context)
{
    const IrInstruction *instruction = &code[value.id];
    if (instruction->op == IR_GUARD)
        fprintf(out, "    guard");
    else
        fprintf(out, "    v%u = %s", value.id, ir_op_text(instruction->op));
    if (instruction->op == IR_GET)
        print_register(out, instruction->reg, context);
    if (instruction->op == IR_CALL)
        fprintf(out, " %s", context->helpers[instruction->immediate].name);
    if (instruction->op == IR_LOOKUP)
        fprintf(out, " %s", context->tables[instruction->immediate].name);
    for (unsigned i = 0; i < ir_op_inputs(instruction->op); i++)
        ir_print_value(out, i ? ", " : " ", code, instruction->in[i]);
    if (instruction->op == IR_MARKS)
        fprintf(out, ", %" PRIu64, instruction->immediate);
    if (instruction->op == IR_GUARD)
        fprintf(out, "  ; %s", instruction->reason);
}

void ir_print_set(FILE *out, const IrInstruction *code, IrSet set, const IrContext *context)
{
    fprintf(out, "    set");
    print_register(out, set.reg, context);
    ir_print_value(out, ", ", code, set.value);
}

void ir_print_store(FILE *out, const IrInstruction *code, IrStore store)
{
    ir_print_value(out, "    store ", code, store.address);
    ir_print_value(out, ", ", code, store.value);
}

void ir_print(FILE *out, const IrBlock *block, const IrContext *context)
{
    const IrInstruction *code = block->code;
    for (unsigned i = 0; i < block->length; i++) {
        if (code[i].op == IR_CONST)
            continue;
        ir_print_instruction(out, code, (Value){(uint16_t)i}, context);
        if (code[i].op == IR_GUARD)
            fprintf(out, ", operation %u", code[i].origin + 1U);
        fputc('\n', out);
    }
    ir_print_value(out, "    commit ", code, block->cycles);
    fprintf(out, " cycles, %u steps\n", block->steps);
    for (unsigned i = 0; i < block->set_count; i++) {
        ir_print_set(out, code, block->sets[i], context);
        fputc('\n', out);
    }
    for (unsigned i = 0; i < block->store_count; i++) {
        ir_print_store(out, code, block->stores[i]);
        fputc('\n', out);
    }
    if (block->exit == IR_EXIT_GOTO)
        fprintf(out, "    goto 0x%" PRIx64, block->target[0]);
    else
        ir_print_value(out, block->exit == IR_EXIT_JUMP ? "    jump " : "    branch ", code,
                       block->selector);
    if (block->exit == IR_EXIT_BRANCH)
        fprintf(out, ", 0x%" PRIx64 ", 0x%" PRIx64, block->target[0], block->target[1]);
    fputc('\n', out);
}
