/* Instructions as STRAP text, with addresses in octal; and their bits as its listings show them. */
#include "frontend/ibm7030/state.h"

static void add_address(Buffer *text, uint32_t address, uint64_t index)
{
    buffer_printf(text, ",(8)%o.%02o", address / 64, address % 64);
    if (index)
        buffer_printf(text, "($X%u)", (unsigned)index);
}

static void add_operand(Buffer *text, uint32_t half, unsigned bits, Field index)
{
    add_address(text, address_of(half, bits), get(half, index));
}

static void add_name(Buffer *text, Op op, uint32_t half, const char *modifier)
{
    char name[16];
    ibm7030_spell(name, sizeof name, op, get(half, MODIFY_NEGATE), modifier);
    buffer_add_text(text, name);
}

static void write_short(Buffer *text, Op op, uint32_t half)
{
    static const char *const advances[] = {"", "H", "+", "-"};
    const char *name = ibm7030_operations[op].mnemonic;
    bool on = get(half, BRANCH_IF), resets = get(half, BRANCH_RESET);
    Class class = class_of(op);
    if (class == CLASS_FLOAT) {
        add_name(text, op, half, get(half, MODIFY_ABSOLUTE) ? "A" : "");
        buffer_add_text(text, get(half, FLOAT_UNNORMAL) ? "(U)" : "(N)");
        add_operand(text, half, 18, HALF_I);
        return;
    }
    if (op == OP_BI)
        buffer_printf(text, "B%s%s%s", on ? "" : "Z",
                      ibm7030_indicator_names[get(half, BRANCH_INDICATOR)], resets ? "Z" : "");
    else if (op == OP_CB)
        buffer_printf(text, "CB%s%s%s", resets ? "R" : "", on ? "Z" : "",
                      advances[get(half, BRANCH_ADVANCE)]);
    else
        buffer_add_text(text, name);
    if (class == CLASS_DIRECT || class == CLASS_IMMEDIATE || op == OP_CB)
        buffer_printf(text, ",$X%u", get32(half, HALF_J));
    if (op == OP_LVS) {
        for (unsigned i = 0; i < 16; i++)
            if (get(half, HALF(i, 1)))
                buffer_printf(text, ",$%u", i);
    } else if (class == CLASS_IMMEDIATE) {
        add_address(text, address_of(half, 19), 0);
    } else {
        add_operand(text, half, 19, branch_index(op));
    }
}

static void write_field(Buffer *text, Op op, uint32_t first, uint32_t second)
{
    static const char *const modes[] = {"", "(V+I)", "(V+IC)", "(V+ICR)",
                                        "", "(V-I)", "(V-IC)", "(V-ICR)"};
    unsigned mode = get32(second, FIELD_MODE), function = get32(second, CONNECT_FUNCTION);
    const char *immediate = mode == MODE_IMMEDIATE ? "I" : "";
    Shape shape = shape_of(op, second);
    if (is_connective(op))
        buffer_printf(text, "%s%s%u%u%u%u", ibm7030_operations[op].mnemonic, immediate,
                      function >> 3, function >> 2 & 1, function >> 1 & 1, function & 1);
    else
        add_name(text, op, second, immediate);
    buffer_printf(text, "%s(%c%s,%u,%u)", modes[mode], shape.decimal ? 'D' : 'B',
                  shape.sign_bits ? "" : "U", shape.length, shape.byte);
    add_operand(text, first, 24, HALF_I);
    if (get(second, FIELD_OFFSET) || get(second, HALF_I))
        buffer_printf(text, ",%u", get32(second, FIELD_OFFSET));
    if (get(second, HALF_I))
        buffer_printf(text, "($X%u)", get32(second, HALF_I));
}

static void write_long(Buffer *text, Op op, uint32_t first, uint32_t second)
{
    static const char *const changes[] = {"", "Z", "N", "1"};
    const char *name = ibm7030_operations[op].mnemonic;
    Class class = class_of(op);
    bool counted = get(second, TRANSMIT_COUNTED);
    if (class == CLASS_FIELD || class == CLASS_CONNECT) {
        write_field(text, op, first, second);
        return;
    }
    if (class == CLASS_TRANSMIT)
        buffer_printf(text, "%s%s%s%u", name, get(second, TRANSMIT_BACKWARD) ? "B" : "",
                      counted ? "I," : ",$X", get32(second, HALF_J));
    else if (class == CLASS_BIT)
        buffer_printf(text, "B%sB%s", get(second, BRANCH_IF) ? "" : "Z",
                      changes[2 * get(second, BRANCH_INVERT) + get(second, BRANCH_RESET)]);
    else
        buffer_printf(text, "%s%s", name,
                      class == CLASS_IO && get(second, IO_QUIET) ? "(SEOP)" : "");
    add_operand(text, first, 24, HALF_I);
    if (op == OP_SIC) {
        buffer_add_text(text, "; ");
        write_short(text, short_op(second), second);
    } else {
        add_operand(text, second, 19, branch_index(op));
    }
}

/* A subroutine returns by a branch whose address SIC has set, and an interrupt routine by BE. An
 * inserted instruction that does not branch is the whole of its routine. */
static Flow flow_of(Op op, bool inserted)
{
    bool branches = (is_short_branch(op) && op != OP_NOP) || op == OP_BB || op == OP_SIC;
    if (inserted)
        return branches ? FLOW_BRANCH : FLOW_RETURN;
    return op == OP_SIC                  ? FLOW_CALL
           : op == OP_BE || op == OP_BEW ? FLOW_RETURN
           : op == OP_B || op == OP_BD   ? FLOW_JUMP
           : branches                    ? FLOW_BRANCH
                                         : FLOW_NEXT;
}

void ibm7030_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction)
{
    uint32_t at = get32(key, KEY_PLACE), after = (at + 1) & HALF_MASK;
    uint32_t first = half_of(vm->memory[at / 2], at),
             second = half_of(vm->memory[after / 2], after);
    Op op = op_of(first, second);
    bool full = is_long(first);
    Buffer text = {0};
    (void)cpu;
    *instruction = (Instruction){.address = at / 2,
                                 .position = at % 2,
                                 .words = full && at % 2 ? 2 : 1,
                                 .opcode = op,
                                 .flow = flow_of(op, get(key, KEY_INSERTED)),
                                 .next = with(with(key, KEY_INSERTED, 0), KEY_PLACE, after + full)};
    snprintf(instruction->code, sizeof instruction->code,
             full ? "%06o.%02o %02X %06o.%02o %02X" : "%06o.%02o %02X", first >> 14,
             first >> 8 & 63, first & 0xFF, second >> 14, second >> 8 & 63, second & 0xFF);
    if (op == OP_INVALID && full)
        buffer_printf(&text, "DD(BU,32),(16)%08X,(16)%08X", first, second);
    else if (op == OP_INVALID)
        buffer_printf(&text, "DD(BU,32),(16)%08X", first);
    else if (full)
        write_long(&text, op, first, second);
    else
        write_short(&text, op, first);
    snprintf(instruction->text, sizeof instruction->text, "%s", buffer_text(&text));
    buffer_free(&text);
}
