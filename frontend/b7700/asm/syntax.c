/* The assembler's operators (docs/b7700.md). */
#include "frontend/b7700/asm/syntax.h"

#include "devices/charset.h"
#include "frontend/b7700/exec/arith.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static int character_code(uint32_t unicode)
{
    return charset_code(&charset_ebcdic, unicode);
}

static void syllable(Assembler *as, Word value)
{
    const Layout *layout = asm_context(as);
    asm_patch(as, asm_location(as) / 6, TAGGED(7),
              TAGGED(layout->in_table ? TAG_SINGLE : TAG_CONTROL));
    asm_emit(as, value & 0xFF, 1);
}

static void pad(Assembler *as, Op op)
{
    while (asm_location(as) % 6)
        asm_pad(as, b7700_ops[op].code, 1);
}

static void finish_word(Assembler *as)
{
    pad(as, OP_NOOP);
}

void b7700_emit(Assembler *as, Op op, Word n)
{
    const OpInfo *info = &b7700_ops[op];
    b7700_note_code(as);
    if (info->set == SET_VARIANT)
        syllable(as, VARI);
    syllable(as, info->form == FORM_COUPLE ? info->code | n >> 8 : info->code);
    bool counted = has_table_count(info->form) && ((Layout *)asm_context(as))->in_table;
    for (unsigned i = operand_syllables(info->form) + counted; i-- > 0;)
        syllable(as, n >> 8 * i);
    if (info->form == FORM_WORD || info->form == FORM_PCW) {
        pad(as, OP_NVLD);
        asm_emit_word(as, TAGGED(TAG_CONTROL) | (n & INFORMATION));
    }
    if (op == OP_VMOS || op == OP_VMOM)
        pad(as, OP_NOOP);
}

static Word in_range(Assembler *as, const char *at, const char *what, int64_t value, int64_t high)
{
    return asm_check_range(as, at, what, value, 0, high) ? (Word)value : 0;
}

Word b7700_constant(Assembler *as, const char *text)
{
    char *end;
    long double real = strtold(text, &end), size = real < 0 ? -real : real;
    if (!*end && strchr(text, '.') && isdigit((unsigned char)text[*text == '-'])) {
        int exponent = 0;
        for (; size >= 0x1p60L && exponent < 100; exponent++)
            size /= 8;
        for (; size > 0 && size < 0x1p57L; exponent--)
            size *= 8;
        Word word = exponent < 100
                        ? b7700_single((Number){(uint64_t)size, exponent, real < 0}, false, true)
                        : FAULT;
        if (word & FAULT)
            asm_error(as, text, "the number is too large or too small for a word");
        return word & INFORMATION;
    }
    int64_t value = asm_evaluate(as, text);
    return asm_check_range(as, text, "the number", value, 1 - (int64_t)INTEGER_LIMIT,
                           (int64_t)INFORMATION)
               ? signed_integer(value)
               : 0;
}

void b7700_push_constant(Assembler *as, Word word)
{
    b7700_emit(as,
               word == 0        ? OP_ZERO
               : word == 1      ? OP_ONE
               : word < 0x100   ? OP_LT8
               : word < 0x10000 ? OP_LT16
                                : OP_LT48,
               word);
}

/* A name, or (level, index). */
static Word couple(Assembler *as, const char *text)
{
    const char *rest = text, *name = asm_name(as, &rest);
    unsigned running = b7700_level(as), bits = index_bits(running);
    int64_t level = 0, index = 0;
    if (name) {
        const Symbol *symbol = asm_lookup(as, name);
        if (symbol->kind != SYMBOL_CELL)
            asm_error(as, text, "'%s' is not a variable or a procedure", name);
        level = symbol->extra[0];
        index = symbol->value + (asm_accept(as, &rest, "+") ? asm_expression(as, &rest) : 0);
    } else if (asm_expect(as, &rest, "(")) {
        level = asm_expression(as, &rest);
        asm_expect(as, &rest, ",");
        index = asm_expression(as, &rest);
        asm_expect(as, &rest, ")");
    }
    asm_expect_end(as, rest);
    Word word = in_range(as, text, "the index", index, (int64_t)ones(bits));
    level = (int64_t)in_range(as, text, "the level", level, running);
    for (unsigned bit = 0; bit < 14 - bits; bit++)
        word |= ((Word)level >> bit & 1) << (13 - bit);
    return word;
}

/* A label, or PIR:PSR. */
static uint64_t location_of(Assembler *as, const char *text)
{
    const Layout *layout = asm_context(as);
    const char *rest = text, *name = asm_name(as, &rest);
    uint64_t location = name ? asm_lookup(as, name)->location
                             : 6 * (layout->segment_start + (uint64_t)asm_expression(as, &rest));
    if (!name && asm_accept(as, &rest, ":"))
        location += in_range(as, rest, "the syllable", asm_expression(as, &rest), 5);
    asm_expect_end(as, rest);
    const Symbol *end =
        asm_find(as, asm_format(as, "%%segment %u", (unsigned)layout->segment_cell));
    if (location / 6 < layout->segment_start ||
        (name && end && location / 6 > (uint64_t)end->value))
        asm_error(as, text, "that lies in another segment");
    return location;
}

static Word bytes(Assembler *as, const char *text, unsigned count)
{
    Word n = 0;
    for (unsigned i = 0; i < count; i++) {
        if (i)
            asm_expect(as, &text, ",");
        const char *at = text;
        n = n << 8 | in_range(as, at, "the syllable", asm_expression(as, &text), 0xFF);
    }
    asm_expect_end(as, text);
    return n;
}

static unsigned find_op(const char *name)
{
    for (Op op = OP_UNDEFINED + 1; op < OP_COUNT; op++)
        if (asm_is(name, b7700_op_names[op]))
            return op;
    return OP_UNDEFINED;
}

static void operator_with(Assembler *as, Op op, const char *text)
{
    const Layout *layout = asm_context(as);
    Form form = b7700_ops[op].form;
    if (form == FORM_COUPLE) {
        b7700_emit(as, op, couple(as, text));
    } else if (form == FORM_BRANCH || form == FORM_PCW) {
        Word pcw = b7700_pcw(as, location_of(as, text), b7700_level(as));
        b7700_emit(as, op, form == FORM_PCW ? pcw : get(pcw, FIELD(35, 16)));
    } else if (form == FORM_HALF || form == FORM_WORD) {
        b7700_emit(as, op,
                   form == FORM_WORD
                       ? b7700_constant(as, text)
                       : in_range(as, text, "the value", asm_evaluate(as, text), 0xFFFF));
    } else if (form == FORM_MICRO) {
        const char *name = asm_name(as, &text);
        Op micro = name ? asm_search(as, find_op, name) : OP_UNDEFINED;
        if (b7700_ops[micro].set != SET_EDIT)
            asm_error(as, text, "expected an edit operator");
        b7700_emit(as, op, 0);
        b7700_emit(as, micro, bytes(as, text, operand_syllables(b7700_ops[micro].form)));
    } else if (*text && has_flag(op, TAKES_NAME)) {
        b7700_emit(as, OP_NAMC, couple(as, text));
        b7700_emit(as, op, 0);
    } else {
        b7700_emit(
            as, op,
            bytes(as, text, operand_syllables(form) + (has_table_count(form) && layout->in_table)));
    }
}

static bool declaration(Assembler *as, const Statement *line)
{
    static const DeclarationRow declarations[] = {
        {"VAR", b7700_declare_variable, true},    {"DOUBLE", b7700_declare_double, true},
        {"ARRAY", b7700_declare_array, true},     {"STRING", b7700_declare_string, true},
        {"STACK", b7700_declare_stack, true},     {"PICTURE", b7700_declare_picture, false},
        {"PROC", b7700_declare_procedure, false}, {"HANDLER", b7700_declare_handler, false},
        {"ENDP", b7700_end_procedure, false},     {"LEVEL", b7700_set_level, false},
        {"SEGMENT", b7700_start_segment, false},  {"START", b7700_set_start, false}};
    return asm_declare(as, line, declarations, LENGTH(declarations));
}

static bool statement(Assembler *as, const Statement *line)
{
    const char *name = line->operation, *text = line->operands;
    b7700_note_location(as, false);
    Op op = asm_search(as, find_op, name);
    if (b7700_ops[op].set == SET_EDIT && !((Layout *)asm_context(as))->in_table) {
        asm_error(as, NULL, "an edit operator belongs in a PICTURE, or after EXSD");
    } else if (op == OP_PUSH && *text) {
        for (const char *item; (item = asm_argument(as, &text));)
            if (!b7700_push_string(as, item))
                b7700_push_constant(as, b7700_constant(as, item));
    } else if (op != OP_UNDEFINED) {
        operator_with(as, op, text);
    } else if (asm_is(name, "SYL")) {
        b7700_note_code(as);
        for (const char *item; (item = asm_argument(as, &text));)
            syllable(as, bytes(as, item, 1));
    } else {
        return declaration(as, line);
    }
    b7700_note_location(as, true);
    return true;
}

/* @name is the address of a cell that has a fixed one. */
static bool term(Assembler *as, const char **text, int64_t *value)
{
    if (!asm_accept(as, text, "@"))
        return false;
    const char *name = asm_name(as, text);
    const Symbol *symbol = asm_lookup(as, name ? name : "");
    if (!symbol->extra[1])
        asm_error(as, name, "that has no fixed address");
    *value = symbol->extra[1];
    return true;
}

static const char *const operations[] = {"VAR",   "DOUBLE",  "ARRAY", "STRING", "PICTURE",
                                         "PROC",  "HANDLER", "ENDP",  "LEVEL",  "SEGMENT",
                                         "STACK", "START",   "SYL",   NULL};

const Syntax b7700_syntax = {.units_per_word = 6,
                             .unit_bits = 8,
                             .word_addresses = true,
                             .origin = 6 * CODE,
                             .operations = operations,
                             .context_size = sizeof(Layout),
                             .statement = statement,
                             .begin = b7700_begin_layout,
                             .end = b7700_end_layout,
                             .term = term,
                             .character = character_code,
                             .character_bits = 8,
                             .finish_word = finish_word};
