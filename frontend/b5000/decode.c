/* The disassembler. */
#include "devices/charset.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/opcodes.h"

static unsigned syllable_at(const Vm *vm, uint32_t pc)
{
    return get32(vm->memory[(pc & PC_MASK) >> 2], syllable_field(pc & 3));
}

static Flow flow_of(Op op)
{
    Form form = b5000_ops[op].form;
    if (op == OP_RTN || op == OP_RTS || op == OP_XIT || op == OP_EXC || op == OP_IP1)
        return FLOW_RETURN;
    bool branches = form == FORM_FORWARD || form == FORM_BACK || form == FORM_FIELD ||
                    form == FORM_JUMP || form == FORM_JUMP_BACK || op == OP_BRT || op == OP_ITI ||
                    op == OP_BNS || op == OP_CRF || op == OP_ENS || op == OP_RCA;
    return branches ? FLOW_BRANCH : FLOW_NEXT;
}

/* Characters of the program from the `first` half syllable, as a string. */
static void quote(const Vm *vm, uint32_t first, unsigned count, char *out)
{
    *out++ = '"';
    for (uint32_t at = first; at < first + count; at++) {
        *out =
            charset_glyph(&charset_bcl_internal, syllable_at(vm, at / 2) >> (at % 2 ? 0 : 6) & 077);
        if (*out++ == '"')
            *out++ = '"';
    }
    *out++ = '"';
    *out = '\0';
}

static void write_relative(unsigned address, bool in_subroutine, char *out, size_t size)
{
    RelativeMode mode = relative_mode(address, in_subroutine);
    const char *base = mode == R_PLUS ? "R+" : mode == F_PLUS ? "F+" : mode == C_PLUS ? "C+" : "F-";
    snprintf(out, size, "%s%u", base, address - mode);
}

/* Writes the operand, and returns how many more syllables it takes up. */
static unsigned write_operand(const Vm *vm, uint64_t key, Op op, unsigned n, char *out, size_t size)
{
    uint32_t pc = key & PC_MASK;
    switch (b5000_ops[op].form) {
    case FORM_CALL:
        write_relative(n, key & SALF_BIT, out, size);
        return 0;
    case FORM_FIELD:
        snprintf(out, size, "%u", n >> 2);
        return 0;
    case FORM_DIAL:
        snprintf(out, size, "%u, %u", n >> 3, n & 7);
        return 0;
    case FORM_CHARACTER:
        quote(vm, 2 * pc, 1, out);
        return 0;
    case FORM_STRING:
        quote(vm, 2 * (pc + 1) + n % 2, n, out);
        return (n + 1) / 2;
    default:
        if (b5000_ops[op].form == FORM_LITERAL || b5000_ops[op].form >= FORM_COUNT)
            snprintf(out, size, "%u", n);
        return 0;
    }
}

void b5000_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction)
{
    (void)cpu;
    uint32_t pc = key & PC_MASK;
    unsigned syllable = syllable_at(vm, pc);
    Op op = key & KEY_CWMF ? character_op(syllable) : word_op(syllable);
    char operand[132] = "";
    unsigned more = write_operand(vm, key, op, argument_of(op, syllable), operand, sizeof operand);
    uint64_t mode = op == OP_CMN || op == OP_CMX || op == OP_EXC ? KEY_CWMF : 0;
    *instruction =
        (Instruction){.address = pc >> 2,
                      .position = pc & 3,
                      .words = ((pc & 3) + more) / 4 + 1,
                      .opcode = op,
                      .flow = flow_of(op),
                      .next = ((key ^ mode) & ~(uint64_t)PC_MASK) | ((pc + 1 + more) & PC_MASK)};
    snprintf(instruction->code, sizeof instruction->code, "%04o", syllable);
    if (op == OP_UNDEFINED)
        snprintf(instruction->text, sizeof instruction->text, "SYL 0o%04o", syllable);
    else
        snprintf(instruction->text, sizeof instruction->text, "%.4s%s%.90s", b5000_op_names[op],
                 *operand ? " " : "", operand);
}
