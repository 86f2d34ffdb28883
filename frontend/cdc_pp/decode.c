#include "frontend/cdc_pp/opcodes.h"

#include <stdio.h>

const char *const cdc_pp_op_names[OP_COUNT] = {
#define OP(name, code, form, kind, time) [code] = #name,
#include "frontend/cdc_pp/opcodes.def"
#undef OP
};

static Flow flow_of(Op op)
{
    if (op == OP_RJM || op == OP_LJM)
        return op == OP_RJM ? FLOW_CALL : FLOW_JUMP;
    bool jumps = kind_of(op) == KIND_JUMP || kind_of(op) == KIND_CHANNEL_TEST;
    return jumps ? FLOW_BRANCH : FLOW_NEXT;
}

static void write_text(char *text, size_t size, Op op, unsigned d, unsigned m)
{
    const char *name = cdc_pp_op_names[op];
    Form form = form_of(op);
    if (form == FORM_RELATIVE || form == FORM_SHIFT)
        snprintf(text, size, "%s %s%s%oB", name, form == FORM_RELATIVE ? "*" : "",
                 d & 040                 ? "-"
                 : form == FORM_RELATIVE ? "+"
                                         : "",
                 d & 040 ? 077 - d : d);
    else if (form == FORM_CONSTANT)
        snprintf(text, size, "%s %oB", name, d << 12 | m);
    else if (form == FORM_PAIR || (form == FORM_INDEXED && d))
        snprintf(text, size, "%s %oB,%oB", name, m, d);
    else if (form == FORM_NONE && !d)
        snprintf(text, size, "%s", name);
    else
        snprintf(text, size, "%s %oB", name, form == FORM_INDEXED ? m : d);
}

void cdc_pp_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction)
{
    const Pp *pp = &((const State *)vm->state)->pp[cpu];
    const uint64_t *memory = vm->memory + pp_base(cpu);
    unsigned p = key & WORD_MASK, m = (unsigned)memory[(p + 1) & WORD_MASK];
    unsigned word = key & KEY_BUSY && p == pp->p ? pp->word : (unsigned)memory[p];
    Op op = word >> 6;
    *instruction = (Instruction){.space = cpu,
                                 .address = p,
                                 .words = length_of(op),
                                 .opcode = op,
                                 .flow = flow_of(op),
                                 .next = (p + length_of(op)) & WORD_MASK};
    snprintf(instruction->code, sizeof instruction->code, length_of(op) == 2 ? "%04o %04o" : "%04o",
             word, m);
    write_text(instruction->text, sizeof instruction->text, op, word & 077, m);
}
