/* What opcodes.def adds to reference.txt. */
#include "frontend/reference/reference.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "frontend/cdc_pp/opcodes.h"

static const unsigned char text[] = {
#include "cdc_pp_reference.inc"
};

static void facts(const Machine *machine, unsigned opcode, Facts *facts)
{
    (void)machine;
    buffer_printf(&facts->encoding, "%02odd%s octal", opcode,
                  length_of(opcode) == 2 ? " mmmm" : "");
    buffer_printf(&facts->cycles, "%u", time_of(opcode, 0));
    if (time_of(opcode, 1) != time_of(opcode, 0))
        buffer_printf(&facts->cycles, "; %u if d is not 0", time_of(opcode, 1));
    if (opcode == OP_CRM || opcode == OP_CWM)
        buffer_printf(&facts->cycles, ", and %d a central word", BYTES);
    if (opcode == OP_IAM || opcode == OP_OAM)
        buffer_add_text(&facts->cycles, ", and 1 a word");
}

const Reference cdc_pp_reference = {
    .text = (const char *)text, .page = "cdc-pp.md", .facts = facts, .code_bits = 12};
