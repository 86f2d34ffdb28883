#include "ir/ir.h"

#include <inttypes.h>

static void print_value(FILE *out, const char *before, const IrBlock *block, Value value)
{
    const IrInstruction *instruction = &block->code[value.id];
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

static void print_instruction(FILE *out, const IrBlock *block, unsigned index,
                              const IrContext *context)
{
    const IrInstruction *instruction = &block->code[index];
    if (instruction->op == IR_GUARD)
        fprintf(out, "    guard");
    else
        fprintf(out, "    v%u = %s", index, ir_op_text(instruction->op));
    if (instruction->op == IR_GET)
        print_register(out, instruction->reg, context);
    if (instruction->op == IR_CALL)
        fprintf(out, " %s", context->helpers[instruction->immediate].name);
    if (instruction->op == IR_LOOKUP)
        fprintf(out, " %s", context->tables[instruction->immediate].name);
    for (unsigned i = 0; i < ir_op_inputs(instruction->op); i++)
        print_value(out, i ? ", " : " ", block, instruction->in[i]);
    if (instruction->op == IR_MARKS)
        fprintf(out, ", %" PRIu64, instruction->immediate);
    if (instruction->op == IR_GUARD)
        fprintf(out, "  ; %s, operation %u", instruction->reason, instruction->origin + 1U);
    fputc('\n', out);
}

void ir_print(FILE *out, const IrBlock *block, const IrContext *context)
{
    for (unsigned i = 0; i < block->length; i++)
        if (block->code[i].op != IR_CONST)
            print_instruction(out, block, i, context);
    print_value(out, "    commit ", block, block->cycles);
    fprintf(out, " cycles, %u steps\n", block->steps);
    for (unsigned i = 0; i < block->set_count; i++) {
        fprintf(out, "    set");
        print_register(out, block->sets[i].reg, context);
        print_value(out, ", ", block, block->sets[i].value);
        fputc('\n', out);
    }
    for (unsigned i = 0; i < block->store_count; i++) {
        print_value(out, "    store ", block, block->stores[i].address);
        print_value(out, ", ", block, block->stores[i].value);
        fputc('\n', out);
    }
    if (block->exit == IR_EXIT_GOTO)
        fprintf(out, "    goto 0x%" PRIx64, block->target[0]);
    else
        print_value(out, block->exit == IR_EXIT_JUMP ? "    jump " : "    branch ", block,
                    block->selector);
    if (block->exit == IR_EXIT_BRANCH)
        fprintf(out, ", 0x%" PRIx64 ", 0x%" PRIx64, block->target[0], block->target[1]);
    fputc('\n', out);
}
