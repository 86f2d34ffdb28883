/* What opcodes.def adds to reference.txt. */
#include "frontend/reference/reference.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/opcodes.h"

#include <string.h>
#include <strings.h>

static const unsigned char text[] = {
#include "b5000_reference.inc"
};

static void describe_encoding(Op op, Buffer *encoding)
{
    const OpInfo *info = &b5000_ops[op];
    buffer_printf(encoding, "%04o", info->code);
    if (info->form == FORM_LITERAL || info->form == FORM_CALL)
        buffer_add_text(encoding, " + 4 x n");
    else if (info->form == FORM_FIELD)
        buffer_add_text(encoding, " + 400 x (n - 1)");
    else if (info->form == FORM_DIAL)
        buffer_add_text(encoding, " + 1000 x c + 100 x b");
    else if (info->form >= FORM_COUNT)
        buffer_add_text(encoding, " + 100 x n");
    buffer_add_text(encoding, has_flag(op, IN_STREAM) ? " octal, in character mode" : " octal");
}

static void facts(const Machine *machine, unsigned opcode, Facts *facts)
{
    const OpInfo *info = &b5000_ops[opcode];
    describe_encoding(opcode, &facts->encoding);
    buffer_printf(&facts->cycles, "%u", info->cycles);
    if (info->cycles_each)
        buffer_printf(&facts->cycles, " + %u x n", info->cycles_each);
    if (!has_flag(opcode, IN_STREAM))
        buffer_printf(&facts->cycles, ", and %d a memory access", MEMORY_CYCLE);
    if (!info->manual)
        buffer_add_text(&facts->manual, "none, as only the B5500 has it");
    else if (strcmp(info->manual, b5000_op_names[opcode]) != 0)
        buffer_printf(&facts->manual, "section 5, Syllables, where it is %s", info->manual);
    facts->absent = !info->manual && machine == &b5000_machine;
}

static bool is_spelling(unsigned opcode, const char *name)
{
    return b5000_ops[opcode].manual && !strcasecmp(name, b5000_ops[opcode].manual);
}

const Reference b5000_reference = {
    .text = (const char *)text,
    .page = "b5000.md",
    .facts = facts,
    .is_spelling = is_spelling,
    .code_bits = 12,
    .readings = {{"in word mode", SALF_BIT}, {"in character mode", KEY_CWMF}}};
