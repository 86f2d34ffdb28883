/* The assembler's syllables (docs/b5000.md). */
#include "frontend/b5000/asm/syntax.h"

#include "devices/charset.h"
#include "frontend/b5000/b5000.h"
#include "support/text.h"

#include <ctype.h>

static int character_code(uint32_t unicode)
{
    return charset_code(&charset_bcl_internal, unicode);
}

void b5000_emit(Assembler *as, Op op, uint64_t n)
{
    Layout *layout = asm_context(as);
    if (!layout->started && !layout->depth) {
        layout->started = true;
        asm_default_register(as, "C", asm_location(as) / 4);
        asm_default_register(as, "L", asm_location(as) % 4);
    }
    asm_emit(as, syllable_of(op, (unsigned)n), 1);
}

static uint64_t in_range(Assembler *as, const char *at, const char *what, int64_t value,
                         int64_t low, int64_t high)
{
    return (uint64_t)(asm_check_range(as, at, what, value, low, high) ? value : low);
}

/* The symbol, if the text is just its name. */
static const Symbol *sole_symbol(Assembler *as, const char *text)
{
    const char *name = asm_name(as, &text);
    return name && !*text ? asm_find(as, name) : NULL;
}

/* A cell: a variable, R+n, F+n, F-n, C+n or ten bits. XRT goes first if it is needed. */
static uint64_t relative(Assembler *as, const char *text)
{
    const Layout *layout = asm_context(as);
    const Symbol *symbol = sole_symbol(as, text);
    if (symbol && symbol->kind == SYMBOL_GLOBAL && symbol->value >= F_PLUS && layout->depth)
        b5000_emit(as, OP_XRT, 0);
    char base = (char)toupper((unsigned char)text[0]);
    bool based = (base == 'R' || base == 'F' || base == 'C') &&
                 (text[1] == '+' || text[1] == '-') && !asm_find(as, asm_slice(as, text, 1));
    int64_t value = asm_evaluate(as, text + (based ? 2 : 0));
    if (based && text[1] == '-' && base != 'F')
        asm_error(as, text, "only F can be counted down from");
    if (!based || base == 'R')
        return in_range(as, text, "the value", value, 0, RELATIVE_MASK);
    if (base == 'F' && text[1] == '+')
        return F_PLUS + in_range(as, text, "the offset", value, 0, 0377);
    return (base == 'C' ? C_PLUS : F_MINUS) + in_range(as, text, "the offset", value, 0, 0177);
}

/* Syllables from the end of a branch of so many to a label. */
static int64_t distance_to(Assembler *as, const char *text, unsigned length)
{
    const Symbol *symbol = sole_symbol(as, text);
    uint64_t target = symbol && symbol->kind == SYMBOL_LABEL ? symbol->location
                                                             : 4 * (uint64_t)asm_evaluate(as, text);
    return (int64_t)(target - asm_location(as) - length);
}

static void branch(Assembler *as, Op op, uint64_t n, const char *text, bool back)
{
    int64_t distance = distance_to(as, text, 2);
    if (b5000_ops[op].form != FORM_FIELD && branch_counts_words(op)) {
        distance += 1 + (int64_t)(asm_location(as) + 1) % 4;
        if (distance % 4)
            asm_error(as, text, "a word branch needs a label that starts a word; ALIGN it");
        distance /= 4;
    }
    b5000_emit(as, OP_LITC,
               in_range(as, text, back ? "the distance back" : "the distance forward",
                        back ? -distance : distance, 0, 01777));
    b5000_emit(as, op, n);
}

size_t b5000_string(Assembler *as, const char *text, uint8_t **codes)
{
    const char *rest = text, *string = asm_string(as, &rest);
    size_t count = 0;
    if (!string)
        asm_error(as, text, "expected a string in quotes");
    else
        asm_expect_end(as, rest);
    *codes = asm_allocate(as, (size_t)(rest - text) + 2);
    while (string && *string) {
        const char *start = string;
        int code = character_code(text_take_character(&string));
        if (code < 0)
            asm_error(as, text, "the machine has no character '%.*s'", (int)(string - start),
                      start);
        (*codes)[count++] = code & 077;
    }
    return count;
}

static void program_characters(Assembler *as, const char *text)
{
    uint8_t *codes;
    size_t count = in_range(as, text, "the length", (int64_t)b5000_string(as, text, &codes), 0, 63);
    b5000_emit(as, OP_TRP, count);
    for (size_t i = 1 - count % 2; i < count; i += 2)
        asm_emit(as, (i ? codes[i - 1] : 0u) << 6 | codes[i], 1);
}

static uint64_t six_bits(Assembler *as, Form form, const char *text)
{
    const Symbol *symbol = sole_symbol(as, text);
    bool jumps =
        (form == FORM_JUMP || form == FORM_JUMP_BACK) && symbol && symbol->kind == SYMBOL_LABEL;
    if (jumps)
        return in_range(as, text, "the distance",
                        distance_to(as, text, 1) * (form == FORM_JUMP ? 1 : -1), 0, 63);
    if (form == FORM_CELL && symbol && symbol->kind == SYMBOL_PARAMETER)
        return in_range(as, text, "the parameter", symbol->value - F_MINUS, 0, 63);
    if (form == FORM_CHARACTER && text[0] == '"') {
        uint8_t *codes;
        in_range(as, text, "the length", (int64_t)b5000_string(as, text, &codes), 1, 1);
        return codes[0];
    }
    return *text ? in_range(as, text, "the count", asm_evaluate(as, text), 0, 63) : 0;
}

/* A character and a bit, or the number of a bit in the word. */
static uint64_t dial_setting(Assembler *as, const char *text)
{
    const char *rest = text;
    int64_t first = asm_expression(as, &rest);
    if (asm_accept(as, &rest, ","))
        return in_range(as, text, "the character", first, 0, 7) << 3 |
               in_range(as, rest, "the bit", asm_evaluate(as, rest), 0, 7);
    asm_expect_end(as, rest);
    uint64_t bit = in_range(as, text, "the bit", first, 0, 47);
    return bit / 6 << 3 | bit % 6;
}

static void field_branch(Assembler *as, Op op, const char *text)
{
    uint64_t length = in_range(as, text, "the length", asm_expression(as, &text), 1, 15);
    if (asm_accept(as, &text, ",")) {
        const char *label = asm_argument(as, &text);
        branch(as, op, 0, label ? label : "", op == OP_CBN || op == OP_CBD);
        asm_set_location(as, asm_location(as) - 1);
    }
    asm_expect_end(as, text);
    asm_emit(as, b5000_ops[op].code + ((length - 1) << 8), 1);
}

static void syllable(Assembler *as, Op op, const char *text)
{
    Form form = b5000_ops[op].form;
    if (form == FORM_LITERAL || form == FORM_CALL) {
        b5000_emit(as, op, relative(as, text));
    } else if (form == FORM_STRING) {
        program_characters(as, text);
    } else if (form >= FORM_COUNT) {
        b5000_emit(as, op, six_bits(as, form, text));
    } else if (form == FORM_DIAL) {
        b5000_emit(as, op, dial_setting(as, text));
    } else if (form == FORM_FIELD) {
        field_branch(as, op, text);
    } else if (*text && (form == FORM_FORWARD || form == FORM_BACK)) {
        branch(as, op, 0, text, form == FORM_BACK);
    } else {
        if (*text && form == FORM_ADDRESS)
            b5000_emit(as, OP_LITC, relative(as, text));
        else
            asm_expect_end(as, text);
        b5000_emit(as, op, 0);
    }
}

static unsigned find_op(const char *name)
{
    for (Op op = OP_UNDEFINED + 1; op < OP_COUNT; op++)
        if (asm_is(name, b5000_op_names[op]) ||
            (b5000_ops[op].manual && asm_is(name, b5000_ops[op].manual)))
            return op;
    return OP_UNDEFINED;
}

static bool statement(Assembler *as, const Statement *line)
{
    const char *name = line->operation, *text = line->operands;
    Op op = asm_search(as, find_op, name);
    if (op == OP_SEC && *line->label && asm_is(name, "SET") && !b5000_in_stream(as))
        return false; /* the directive */
    if (op != OP_UNDEFINED) {
        if (!b5000_ops[op].manual && asm_machine(as) == &b5000_machine)
            asm_error(as, NULL, "the B5000 has no %s; try MACHINE b5500", b5000_op_names[op]);
        syllable(as, op, text);
    } else if (asm_is(name, "GOTO") || asm_is(name, "UNLESS")) {
        bool back = distance_to(as, text, 2) < 0, always = asm_is(name, "GOTO");
        branch(as, always ? (back ? OP_BBW : OP_BFW) : (back ? OP_BBC : OP_BFC), 0, text, back);
    } else if (asm_is(name, "SYL")) {
        b5000_emit(as, OP_LITC, 0);
        asm_set_location(as, asm_location(as) - 1);
        asm_emit(as, in_range(as, text, "the syllable", asm_evaluate(as, text), 0, 07777), 1);
    } else {
        return b5000_declaration(as, line);
    }
    return true;
}

/* NOP in word mode; in character mode, a conditional jump of no distance. */
static void finish_word(Assembler *as)
{
    while (asm_location(as) % 4)
        asm_pad(as, b5000_ops[OP_NOP].code, 1);
}

static const char *const operations[] = {"GOTO", "UNLESS", "SYL",   "PUSH", "VAR", "ARRAY",
                                         "PROC", "STREAM", "THUNK", "ENDP", "PRT", "NUMBER",
                                         "TEXT", "START",  "HALT",  NULL};

const Syntax b5000_syntax = {.units_per_word = 4,
                             .unit_bits = 12,
                             .word_addresses = true,
                             .origin = 4 * DEFAULT_CODE,
                             .operations = operations,
                             .context_size = sizeof(Layout),
                             .statement = statement,
                             .begin = b5000_begin_layout,
                             .end = b5000_end_layout,
                             .character = character_code,
                             .character_bits = 6,
                             .finish_word = finish_word};
