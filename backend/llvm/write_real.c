/* The operations of ir/reals.h, as LLVM instructions. */
#include "backend/llvm/write.h"

/* LLVM would fold its plain instructions by rounding to the nearest. */
#define CONSTRAINED "@llvm.experimental.constrained."

static const char *const names[IR_OP_COUNT] = {[IR_REAL_ADD] = "fadd",
                                               [IR_REAL_MUL] = "fmul",
                                               [IR_REAL_DIV] = "fdiv",
                                               [IR_REAL_ROOT] = "sqrt"};

Operand write_double(Writer *writer, Operand bits)
{
    return write_value(writer, "bitcast i64 %s to double", bits.text);
}

void write_real(Writer *writer, const char *result, const IrInstruction *instruction)
{
    unsigned operands = ir_op_inputs(instruction->op) - 1;
    char arguments[80] = "";
    for (unsigned i = 0, used = 0; i < operands; i++)
        used +=
            (unsigned)snprintf(arguments + used, sizeof arguments - used, "double %s, ",
                               write_double(writer, operand_of(writer, instruction->in[i])).text);
    Operand real =
        write_value(writer,
                    "call double " CONSTRAINED "%s.f64(%smetadata !\"round.towardzero\", "
                    "metadata !\"fpexcept.ignore\") strictfp",
                    names[instruction->op], arguments);
    Operand bits = write_value(writer, "bitcast double %s to i64", real.text);
    bits = write_value(writer, "and i64 %s, %s", bits.text,
                       operand_of(writer, instruction->in[operands]).text);
    /* The fence keeps the masking in a floating-point register, ready for the next operation. */
    real = write_value(writer, "call double @llvm.arithmetic.fence.f64(double %s)",
                       write_double(writer, bits).text);
    write_line(writer, "%s = bitcast double %s to i64", result, real.text);
}

void write_real_declarations(Writer *writer)
{
    for (IrOp op = 0; op < IR_OP_COUNT; op++)
        if (ir_op_flags(op) & IR_REAL)
            fprintf(writer->out, "declare double " CONSTRAINED "%s.f64(%s, metadata, metadata)\n",
                    names[op], op == IR_REAL_ROOT ? "double" : "double, double");
    fputs("declare double @llvm.arithmetic.fence.f64(double)\n", writer->out);
}
