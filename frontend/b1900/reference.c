/* What opcodes.def adds to reference.txt. */
#include "frontend/reference/reference.h"
#include "frontend/b1900/b1900.h"
#include "frontend/b1900/opcodes.h"

#include <string.h>
#include <strings.h>

static const unsigned char text[] = {
#include "b1900_reference.inc"
};

static void facts(const Machine *machine, unsigned opcode, Facts *facts)
{
    Op op = opcode + 1; /* The names leave out the undefined micro. */
    (void)machine;
    buffer_printf(&facts->encoding, "%04X hex%s", code_of(op),
                  code_of(op) > 0xF ? ", and its fields" : "");
    buffer_printf(&facts->cycles, "at least %u", clocks_of(op));
}

/* 7C-MEMORY is also 7C, and MEMORY. */
static bool is_spelling(unsigned opcode, const char *name)
{
    const char *whole = b1900_op_names[opcode];
    size_t label = strcspn(whole, "-");
    return (strlen(name) == label && !strncasecmp(name, whole, label)) ||
           !strcasecmp(name, whole + label + 1);
}

const Reference b1900_reference = {.text = (const char *)text,
                                   .page = "b1900.md",
                                   .facts = facts,
                                   .is_spelling = is_spelling,
                                   .code_bits = 16};
