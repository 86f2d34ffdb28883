/* The values and effects of a tree, as LLVM instructions. */
#include "backend/llvm/write.h"

#include <inttypes.h>
#include <stdarg.h>

static const char *const llvm_names[IR_OP_COUNT] = {
    [IR_ADD] = "add",  [IR_SUB] = "sub", [IR_MUL] = "mul", [IR_DIV] = "udiv", [IR_REM] = "urem",
    [IR_AND] = "and",  [IR_OR] = "or",   [IR_XOR] = "xor", [IR_SHL] = "shl",  [IR_SHR] = "lshr",
    [IR_SAR] = "ashr", [IR_EQ] = "eq",   [IR_NE] = "ne",   [IR_LT] = "ult",   [IR_LE] = "ule",
    [IR_LTS] = "slt",  [IR_LES] = "sle"};

static void finish_line(Writer *writer, const char *format, va_list arguments)
{
    vfprintf(writer->out, format, arguments);
    fputc('\n', writer->out);
}

void write_line(Writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("  ", writer->out);
    finish_line(writer, format, arguments);
    va_end(arguments);
}

Operand write_value(Writer *writer, const char *format, ...)
{
    Operand name;
    snprintf(name.text, sizeof name.text, "%%t%u", writer->names_used++);
    va_list arguments;
    va_start(arguments, format);
    fprintf(writer->out, "  %s = ", name.text);
    finish_line(writer, format, arguments);
    va_end(arguments);
    return name;
}

static const IrInstruction *instruction_of(const Writer *writer, Value value)
{
    return &writer->tree->code[value.id];
}

Operand write_name(Writer *writer, Value value)
{
    writer->names[value.id] = writer->names_used++;
    return operand_of(writer, value);
}

Operand operand_of(const Writer *writer, Value value)
{
    Operand operand;
    const IrInstruction *instruction = instruction_of(writer, value);
    if (instruction->op == IR_CONST)
        snprintf(operand.text, sizeof operand.text, "%" PRId64, (int64_t)instruction->immediate);
    else
        snprintf(operand.text, sizeof operand.text, "%%v%u", writer->names[value.id]);
    return operand;
}

Operand write_truth(Writer *writer, Value value)
{
    if (!ir_is_comparison(instruction_of(writer, value)->op))
        return write_value(writer, "icmp ne i64 %s, 0", operand_of(writer, value).text);
    Operand truth;
    snprintf(truth.text, sizeof truth.text, "%%c%u", writer->names[value.id]);
    return truth;
}

Operand write_place(Writer *writer, size_t offset)
{
    return write_value(writer, "getelementptr inbounds i8, ptr %%base, i64 %zu", offset);
}

/* A pointer to an element of an array. A constant part of the index joins the displacement. */
static Operand write_element(Writer *writer, size_t array, unsigned size, Value index)
{
    IrSum sum = ir_base_plus_constant(writer->tree->code, index);
    array += size * (uint64_t)sum.offset;
    if (!sum.base.id)
        return write_place(writer, array);
    Operand scaled = write_value(writer, "getelementptr i%u, ptr %%base, i64 %s", 8 * size,
                                 operand_of(writer, sum.base).text);
    return write_value(writer, "getelementptr i8, ptr %s, i64 %" PRId64, scaled.text,
                       (int64_t)array);
}

static void write_load(Writer *writer, const char *result, Operand place, uint64_t size)
{
    if (size == 8) {
        write_line(writer, "%s = load i64, ptr %s, align 1", result, place.text);
        return;
    }
    unsigned bits = 8 * (unsigned)size;
    Operand narrow = write_value(writer, "load i%u, ptr %s, align 1", bits, place.text);
    write_line(writer, "%s = zext i%u %s to i64", result, bits, narrow.text);
}

static void write_division(Writer *writer, const char *result, const IrInstruction *instruction)
{
    Operand a = operand_of(writer, instruction->in[0]), b = operand_of(writer, instruction->in[1]);
    const IrInstruction *divisor = instruction_of(writer, instruction->in[1]);
    const char *name = llvm_names[instruction->op];
    if (divisor->op == IR_CONST && divisor->immediate) {
        write_line(writer, "%s = %s i64 %s, %s", result, name, a.text, b.text);
        return;
    }
    Operand zero = write_value(writer, "icmp eq i64 %s, 0", b.text);
    Operand safe = write_value(writer, "select i1 %s, i64 1, i64 %s", zero.text, b.text);
    Operand answer = write_value(writer, "%s i64 %s, %s", name, a.text, safe.text);
    write_line(writer, "%s = select i1 %s, i64 0, i64 %s", result, zero.text, answer.text);
}

static void write_high_product(Writer *writer, const char *result, Operand a, Operand b)
{
    a = write_value(writer, "zext i64 %s to i128", a.text);
    b = write_value(writer, "zext i64 %s to i128", b.text);
    Operand product = write_value(writer, "mul i128 %s, %s", a.text, b.text);
    Operand high = write_value(writer, "lshr i128 %s, 64", product.text);
    write_line(writer, "%s = trunc i128 %s to i64", result, high.text);
}

static void write_call(Writer *writer, const char *result, const IrInstruction *instruction)
{
    const Value *in = instruction->in;
    size_t slot = writer->layout->helpers + sizeof(void *) * instruction->immediate;
    Operand helper = write_value(writer, "load ptr, ptr %s", write_place(writer, slot).text);
    write_line(writer, "%s = call i64 %s(i64 %s, i64 %s, i64 %s, i64 %s) nounwind memory(none)",
               result, helper.text, operand_of(writer, in[0]).text, operand_of(writer, in[1]).text,
               operand_of(writer, in[2]).text, operand_of(writer, in[3]).text);
}

void write_instruction(Writer *writer, Value value, const char *failed)
{
    const Layout *layout = writer->layout;
    const IrInstruction *instruction = instruction_of(writer, value);
    const Value *in = instruction->in;
    Operand name = write_name(writer, value);
    Operand a = operand_of(writer, in[0]), b = operand_of(writer, in[1]);
    const char *result = name.text, *llvm_name = llvm_names[instruction->op];
    unsigned number = writer->names[value.id];
    switch (instruction->op) {
    case IR_GET:
        write_load(writer, result, write_place(writer, layout->state + instruction->reg.offset),
                   instruction->reg.size);
        break;
    case IR_METER:
        write_line(writer, "%s = lshr i64 %s, %d", result,
                   write_value(writer, "load i64, ptr %%meter").text, METER_STEP_BITS);
        break;
    case IR_LOAD:
        write_load(writer, result, write_element(writer, layout->memory, 8, in[0]), 8);
        break;
    case IR_MARKS:
        write_load(writer, result, write_element(writer, layout->marks, 1, in[0]),
                   instruction->immediate);
        break;
    case IR_LOOKUP:
        write_load(
            writer, result,
            write_element(writer, layout->tables + table_start(instruction->immediate), 8, in[0]),
            8);
        break;
    case IR_MULHI:
        write_high_product(writer, result, a, b);
        break;
    case IR_DIV:
    case IR_REM:
        write_division(writer, result, instruction);
        break;
    case IR_SHL:
    case IR_SHR:
    case IR_SAR:
        if (instruction_of(writer, in[1])->op != IR_CONST ||
            instruction_of(writer, in[1])->immediate > 63)
            b = write_value(writer, "and i64 %s, 63", b.text);
        write_line(writer, "%s = %s i64 %s, %s", result, llvm_name, a.text, b.text);
        break;
    case IR_SELECT:
        write_line(writer, "%s = select i1 %s, i64 %s, i64 %s", result,
                   write_truth(writer, in[0]).text, b.text, operand_of(writer, in[2]).text);
        break;
    case IR_CLZ:
        write_line(writer, "%s = call i64 @llvm.ctlz.i64(i64 %s, i1 false)", result, a.text);
        break;
    case IR_POPCOUNT:
        write_line(writer, "%s = call i64 @llvm.ctpop.i64(i64 %s)", result, a.text);
        break;
    case IR_CALL:
        write_call(writer, result, instruction);
        break;
    case IR_REAL_ADD:
    case IR_REAL_MUL:
    case IR_REAL_DIV:
    case IR_REAL_ROOT:
        write_real(writer, result, instruction);
        break;
    case IR_GUARD:
        write_line(writer, "br i1 %s, label %%g%u, label %%%s, !prof " NEARLY_ALWAYS " ; %s\ng%u:",
                   write_truth(writer, in[0]).text, number, failed, instruction->reason, number);
        break;
    default:
        if (ir_is_comparison(instruction->op)) {
            write_line(writer, "%%c%u = icmp %s i64 %s, %s", number, llvm_name, a.text, b.text);
            if (writer->is_number[value.id])
                write_line(writer, "%s = zext i1 %%c%u to i64", result, number);
        } else {
            write_line(writer, "%s = %s i64 %s, %s", result, llvm_name, a.text, b.text);
        }
    }
}

void write_count(Writer *writer, size_t counter, const char *amount)
{
    Operand place = write_place(writer, writer->layout->counters + 8 * counter);
    Operand count = write_value(writer, "load i64, ptr %s", place.text);
    count = write_value(writer, "add i64 %s, %s", count.text, amount);
    write_line(writer, "store i64 %s, ptr %s", count.text, place.text);
}

void write_store(Writer *writer, IrStore store)
{
    write_line(writer, "store i64 %s, ptr %s", operand_of(writer, store.value).text,
               write_element(writer, writer->layout->memory, 8, store.address).text);
}

void write_set(Writer *writer, IrSet set)
{
    unsigned bits = 8U * set.reg.size;
    Operand value = operand_of(writer, set.value);
    if (bits < 64 && instruction_of(writer, set.value)->op != IR_CONST)
        value = write_value(writer, "trunc i64 %s to i%u", value.text, bits);
    write_line(writer, "store i%u %s, ptr %s", bits, value.text,
               write_place(writer, writer->layout->state + set.reg.offset).text);
}
