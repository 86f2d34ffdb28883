/* What opcodes.def adds to reference.txt. */
#include "frontend/reference/reference.h"
#include "frontend/ibm7030/ibm7030.h"
#include "frontend/ibm7030/timing.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const unsigned char text[] = {
#include "ibm7030_reference.inc"
};

/* The bits that name an operation, in its only or second half-word. */
static uint64_t naming_bits(Op op)
{
    unsigned code = ibm7030_operations[op].code;
    const uint64_t bits[CLASSES] = {[CLASS_DIRECT] = MARK_DIRECT | placed(DIRECT_OP, code),
                                    [CLASS_IMMEDIATE] = MARK_IMMEDIATE | placed(IMMEDIATE_OP, code),
                                    [CLASS_BRANCH] = placed(BRANCH_OP, code),
                                    [CLASS_COUNT] = MARK_COUNT,
                                    [CLASS_INDICATOR] = MARK_INDICATOR,
                                    [CLASS_OTHER] = MARK_OTHER | placed(BRANCH_OP, code),
                                    [CLASS_FLOAT] = MARK_FLOAT | placed(FLOAT_OP, code),
                                    [CLASS_FIELD] = MARK_FIELD | placed(FIELD_OP, code),
                                    [CLASS_CONNECT] = MARK_CONNECT | placed(CONNECT_OP, code),
                                    [CLASS_TRANSMIT] = MARK_TRANSMIT | placed(TRANSMIT_OP, code),
                                    [CLASS_IO] = MARK_IO | placed(IO_OP, code),
                                    [CLASS_BIT] = MARK_BIT};
    return bits[class_of(op)];
}

static void describe_cycles(Op op, Buffer *cycles)
{
    unsigned time = ibm7030_operations[op].time;
    bool is_field = is_in(op, CLASS_SET(FIELD) | CLASS_SET(CONNECT));
    buffer_printf(cycles, "%u", time);
    if (class_of(op) == CLASS_FLOAT && float_time(op, 0) != time)
        buffer_printf(cycles, "; %u normalized", float_time(op, 0));
    else if (is_field && field_time(op, (Shape){.width = 8}) != time)
        buffer_printf(cycles, ", and %d a byte", TIME_BYTE);
    else if (class_of(op) == CLASS_TRANSMIT)
        buffer_printf(cycles, ", and %d a word", op == OP_T ? TIME_TRANSMIT : 2 * TIME_TRANSMIT);
    else if (op == OP_BI)
        buffer_printf(cycles, " on an index indicator, else %u", time + TIME_WAIT);
    buffer_add_text(cycles, is_conditional(op) ? "; more if taken" : "");
}

static void facts(const Machine *machine, unsigned opcode, Facts *facts)
{
    unsigned bits = (unsigned)naming_bits(opcode);
    (void)machine;
    if (opcode == OP_SIC)
        buffer_printf(&facts->encoding, "%08X hex and operands, then a branch", MARK_LONG);
    else if (class_of(opcode) >= CLASS_FIELD)
        buffer_printf(&facts->encoding, "%08X%08X hex, and operands", MARK_LONG, bits);
    else
        buffer_printf(&facts->encoding, "%08X hex, and operands", bits);
    describe_cycles(opcode, &facts->cycles);
}

static bool is_indicator_branch(const char *name)
{
    char spelt[16];
    for (unsigned form = 0; form < 4 * INDICATOR_COUNT; form++) {
        snprintf(spelt, sizeof spelt, "B%s%s%s", form & 1 ? "Z" : "",
                 ibm7030_indicator_names[form / 4], form & 2 ? "Z" : "");
        if (!strcasecmp(name, spelt))
            return true;
    }
    return false;
}

/* STRAP writes the modifiers into the mnemonic: M-1 is M+1, and LNI is L. */
static bool is_spelling(unsigned opcode, const char *name)
{
    bool is_float = class_of(opcode) == CLASS_FLOAT;
    const char *mnemonic = ibm7030_operations[opcode].mnemonic;
    if (opcode == OP_BI)
        return is_indicator_branch(name);
    if (is_connective(opcode) && !strncasecmp(name, mnemonic, strlen(mnemonic))) {
        name += strlen(mnemonic);
        name += *name == 'I' || *name == 'i';
        return strlen(name) == 4 && strspn(name, "01") == 4;
    }
    for (unsigned form = 0; form < 4 && (is_float || class_of(opcode) == CLASS_FIELD); form++) {
        char spelt[16];
        ibm7030_spell(spelt, sizeof spelt, opcode, form & 1, form < 2 ? "" : is_float ? "A" : "I");
        const char *rest = strncasecmp(name, spelt, strlen(spelt)) ? NULL : name + strlen(spelt);
        if (rest &&
            (!*rest || (is_float && (!strcasecmp(rest, "(N)") || !strcasecmp(rest, "(U)")))))
            return true;
    }
    return false;
}

const Reference ibm7030_reference = {.text = (const char *)text,
                                     .page = "ibm7030.md",
                                     .facts = facts,
                                     .is_spelling = is_spelling,
                                     .code_bits = 32};
