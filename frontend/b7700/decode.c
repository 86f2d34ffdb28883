#include "frontend/b7700/opcodes.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

const OpInfo b7700_ops[OP_COUNT] = {
    {.family = FAMILY_none, .clocks = 1},
#define OP(name, set, code, form, family, clocks, operands, flags)                                 \
    {SET_##set, code, FORM_##form, FAMILY_##family, clocks, flags},
#include "frontend/b7700/opcodes.def"
#undef OP
};

const char *const b7700_op_names[OP_COUNT] = {
    "undefined",
#define OP(name, set, code, form, family, ...) #name,
#include "frontend/b7700/opcodes.def"
#undef OP
};

const uint8_t b7700_op_by_code[SET_COUNT][256] = {
#define OP(name, set, code, form, family, ...) [SET_##set][code] = OP_##name,
#include "frontend/b7700/opcodes.def"
#undef OP
};

static Word read_code(void *memory, uint32_t address)
{
    return ((const Word *)memory)[address];
}

/* What is not marked as going elsewhere, and does, is taken for an accidental entry. */
static Flow flow_of(Op op, unsigned mode, bool ends_word)
{
    if (op == OP_ENTR)
        return FLOW_CALL;
    if (op == OP_EXIT || op == OP_RETN)
        return FLOW_RETURN;
    bool jumps = has_flag(op, MAY_JUMP) || (mode & MODE_ONE_WORD && ends_word) ||
                 (b7700_ops[op].family == FAMILY_element && !(mode & MODE_COUNTED));
    return jumps ? FLOW_BRANCH : FLOW_NEXT;
}

static void write_operands(char *text, size_t size, Form form, Word n, unsigned level)
{
    unsigned value = (unsigned)n;
    if (form == FORM_COUPLE)
        snprintf(text, size, " (%u,%u)", couple_level(value, level), couple_index(value, level));
    else if (form == FORM_BRANCH)
        snprintf(text, size, " 0x%X:%u", get32(n, BRANCH_WORD), get32(n, BRANCH_SYLLABLE));
    else if (form == FORM_WORD || form == FORM_PCW)
        snprintf(text, size, " 0x%012" PRIX64, n);
    else if (form == FORM_HALF)
        snprintf(text, size, " %u", value);
    else
        for (unsigned i = operand_syllables(form), used = 0; i-- > 0;)
            used += (unsigned)snprintf(text + used, size - used, "%s %u", used ? "," : "",
                                       value >> 8 * i & 0xFF);
}

void b7700_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction)
{
    uint32_t pc = get32(key, KEY_PC);
    (void)cpu;
    pc = pc_at(pc >> 3, 0, pc & 7);
    Fetched fetched = fetch_operator(read_code, vm->memory, pc, get32(key, KEY_MODE)),
            shown = fetched;
    Op op = fetched.op;
    *instruction = (Instruction){.address = pc >> 3,
                                 .position = pc & 7,
                                 .opcode = op,
                                 .flow = flow_of(op, get32(key, KEY_MODE), !(fetched.next & 7))};
    char *text = instruction->text;
    text += snprintf(text, 16, "%s", b7700_op_names[op]);
    if (b7700_ops[op].form == FORM_MICRO) {
        shown.op = b7700_op_by_code[SET_EDIT][take_syllable(read_code, vm->memory, &fetched)];
        for (unsigned i = operand_syllables(b7700_ops[shown.op].form); i > 0; i--)
            shown.n = shown.n << 8 | take_syllable(read_code, vm->memory, &fetched);
        text += snprintf(text, 16, " %s", b7700_op_names[shown.op]);
    }
    write_operands(text, 40, b7700_ops[shown.op].form, shown.n, get32(key, KEY_LEVEL));
    Fetched each = {.next = pc};
    for (char *code = instruction->code; each.next != fetched.next && code < instruction->code + 26;
         code += 2)
        snprintf(code, 3, "%02X", take_syllable(read_code, vm->memory, &each));
    bool is_short_element = b7700_ops[op].family == FAMILY_element && fetched.n < 0x80;
    if (op == OP_UNDEFINED || is_short_element) /* The assembler has no name for it. */
        snprintf(instruction->text, sizeof instruction->text, "SYL 0x%.2s%s%.2s", instruction->code,
                 instruction->code[2] ? ", 0x" : "", instruction->code + 2);
    instruction->words = ((whole_word(fetched.next) >> 3) - (pc >> 3)) & ADDRESS_MASK;
    instruction->next = with(key, KEY_PC, fetched.next);
}
