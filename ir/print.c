#include "ir/parts.h"

#include <inttypes.h>

static void print_number(FILE *out, const char *before, uint64_t number, unsigned radix)
{
    fprintf(out, radix == 8 ? "%s0o%" PRIo64 : "%s0x%" PRIx64, before, number);
}

void ir_print_value(FILE *out, const char *before, const IrInstruction *code, Value value,
                    const IrContext *context)
{
    const IrInstruction *instruction = &code[value.id];
    int64_t number = (int64_t)instruction->immediate;
    if (instruction->op != IR_CONST)
        fprintf(out, "%sv%u", before, value.id);
    else if (number > -256 && number < 256)
        fprintf(out, "%s%" PRId64, before, number);
    else
        print_number(out, before, instruction->immediate, context->word_radix);
}

static void print_address(FILE *out, const char *before, const IrInstruction *code, Value value,
                          const IrContext *context)
{
    if (code[value.id].op == IR_CONST && context->address_radix)
        print_number(out, before, code[value.id].immediate, context->address_radix);
    else
        ir_print_value(out, before, code, value, context);
}

void ir_print_key(FILE *out, const char *before, uint64_t key, const IrContext *context)
{
    fputs(before, out);
    if (context->print_key)
        context->print_key(context->keys, key, out);
    else
        fprintf(out, "0x%" PRIx64, key);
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
    bool has_address = instruction->op == IR_LOAD || instruction->op == IR_MARKS;
    if (has_address)
        print_address(out, " ", code, instruction->in[0], context);
    for (unsigned i = has_address; i < ir_op_inputs(instruction->op); i++)
        ir_print_value(out, i ? ", " : " ", code, instruction->in[i], context);
    if (instruction->op == IR_MARKS)
        fprintf(out, ", %" PRIu64, instruction->immediate);
    if (instruction->op == IR_GUARD)
        fprintf(out, "  ; %s", instruction->reason);
}

void ir_print_set(FILE *out, const IrInstruction *code, IrSet set, const IrContext *context)
{
    fprintf(out, "    set");
    print_register(out, set.reg, context);
    ir_print_value(out, ", ", code, set.value, context);
}

void ir_print_store(FILE *out, const IrInstruction *code, IrStore store, const IrContext *context)
{
    print_address(out, "    store ", code, store.address, context);
    ir_print_value(out, ", ", code, store.value, context);
}

void ir_print(FILE *out, const IrBlock *block, const IrContext *context)
{
    ir_print_with_operations(out, block, context, NULL, NULL);
}

void ir_print_with_operations(FILE *out, const IrBlock *block, const IrContext *context,
                              IrOperationPrinter *print, const void *operations)
{
    const IrInstruction *code = block->code;
    unsigned printed = print ? 0 : block->steps;
    for (unsigned i = 0; i < block->length; i++) {
        if (code[i].op == IR_CONST)
            continue;
        while (printed <= code[i].origin && printed < block->steps)
            print(operations, printed++, out);
        ir_print_instruction(out, code, (Value){(uint16_t)i}, context);
        if (code[i].op == IR_GUARD)
            fprintf(out, ", operation %u", code[i].origin + 1U);
        fputc('\n', out);
    }
    while (printed < block->steps)
        print(operations, printed++, out);
    ir_print_value(out, "    commit ", code, block->cycles, context);
    fprintf(out, " cycles, %u steps\n", block->steps);
    for (unsigned i = 0; i < block->set_count; i++) {
        ir_print_set(out, code, block->sets[i], context);
        fputc('\n', out);
    }
    for (unsigned i = 0; i < block->store_count; i++) {
        ir_print_store(out, code, block->stores[i], context);
        fputc('\n', out);
    }
    if (block->exit == IR_EXIT_GOTO)
        ir_print_key(out, "    goto ", block->target[0], context);
    else
        ir_print_value(out, block->exit == IR_EXIT_JUMP ? "    jump " : "    branch ", code,
                       block->selector, context);
    for (unsigned i = 0; block->exit == IR_EXIT_BRANCH && i < 2; i++)
        ir_print_key(out, ", ", block->target[i], context);
    fputc('\n', out);
}
