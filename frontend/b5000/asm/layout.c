/* The assembler's declarations, which lay a program out as the ALGOL compiler does: globals,
 * constants and descriptors in the program reference table, locals and parameters around F, and
 * arrays after the code. */
#include "frontend/b5000/asm/syntax.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/exec/arith.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static Word real_word(Assembler *as, const char *at, long double value)
{
    Word sign = value < 0 ? SIGN : 0;
    int exponent = 0;
    value = value < 0 ? -value : value;
    for (; value + 0.5L >= INTEGER_LIMIT && exponent <= 63; exponent++)
        value /= 8;
    for (; value > 0 && 8 * value + 0.5L < INTEGER_LIMIT && exponent > -63; exponent--)
        value *= 8;
    if (exponent > 63) {
        asm_error(as, at, "the number is too large for a word");
        return 0;
    }
    return pack_number(sign, exponent, (uint64_t)(value + 0.5L));
}

/* A real such as -1.5e3, a negative integer, or any 48 bits. */
static Word number_word(Assembler *as, const char *text)
{
    char *end;
    long double real = strtold(text, &end);
    if (!*end && strchr(text, '.') && isdigit((unsigned char)text[*text == '-']))
        return real_word(as, text, real);
    int64_t value = asm_evaluate(as, text);
    if (!asm_check_range(as, text, "the number", value, 1 - (int64_t)INTEGER_LIMIT,
                         (int64_t)WORD_MASK))
        return 0;
    return value < 0 ? SIGN | (Word)-value : (Word)value;
}

static uint64_t new_cell(Assembler *as, const char *name, Word contents)
{
    Layout *layout = asm_context(as);
    if (layout->next_cell == PRT_CELLS) {
        asm_error(as, NULL, "the program reference table is full");
        return 0;
    }
    uint64_t cell = layout->next_cell++;
    asm_patch(as, layout->prt + cell, WORD_MASK, contents);
    if (name)
        asm_define(as, name, (Symbol){.value = (int64_t)cell, .kind = SYMBOL_GLOBAL});
    return cell;
}

static void push_constant(Assembler *as, Word word)
{
    Layout *layout = asm_context(as);
    uint64_t cell = FIRST_CELL;
    if (word <= 01777) {
        b5000_emit(as, OP_LITC, word);
        return;
    }
    while (cell < layout->next_cell && layout->constants[cell] != word)
        cell++;
    if (cell == layout->next_cell)
        layout->constants[cell = new_cell(as, NULL, word)] = word;
    if (cell >= F_PLUS && layout->depth)
        b5000_emit(as, OP_XRT, 0);
    b5000_emit(as, is_operand(word) ? OP_OPDC : OP_LITC, cell);
    if (!is_operand(word))
        b5000_emit(as, OP_LOD, 0);
}

static const char *required_name(Assembler *as, const char **text)
{
    const char *name = asm_name(as, text);
    if (!name)
        asm_error(as, *text, "expected a name");
    return name ? name : "%unnamed";
}

/* A local is made by pushing its first value. */
static void variable(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text);
    Word word = 0;
    if (asm_accept(as, &text, "="))
        word = number_word(as, text + strspn(text, " "));
    else
        asm_expect_end(as, text);
    if (!layout->depth) {
        asm_export(as, name, layout->prt + new_cell(as, name, word));
        return;
    }
    unsigned offset = ++layout->open[layout->depth - 1].locals;
    if (b5000_in_stream(as))
        asm_error(as, NULL, "a stream procedure has only parameters; pass it a 0 for each local");
    asm_check_range(as, NULL, "the number of locals", offset, 1, 0377);
    asm_define(as, name, (Symbol){.value = F_PLUS + offset, .kind = SYMBOL_LOCAL});
    push_constant(as, word);
}

static Word new_row(Assembler *as, uint64_t size)
{
    Layout *layout = asm_context(as);
    Word descriptor = DATA_DESCRIPTOR | placed(SIZE, size) | placed(C_FIELD, layout->data);
    layout->data += size;
    return descriptor;
}

static uint64_t dimension(Assembler *as, const char **text)
{
    const char *at = *text;
    int64_t size = asm_expression(as, text);
    asm_expect(as, text, "]");
    return asm_check_range(as, at, "the size", size, 1, 01777) ? (uint64_t)size : 1;
}

/* NAME[size], or NAME[rows][size], whose elements are the descriptors of its rows. */
static void array(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text);
    uint64_t first = layout->data;
    if (!asm_expect(as, &text, "["))
        return;
    uint64_t rows = dimension(as, &text),
             size = asm_accept(as, &text, "[") ? dimension(as, &text) : 0;
    asm_expect_end(as, text);
    new_cell(as, name, new_row(as, rows));
    if (layout->data + rows * size > MEMORY_WORDS) {
        asm_error(as, NULL, "the array '%s' does not fit in memory", name);
        return;
    }
    asm_export(as, name, first);
    for (uint64_t row = 0; size && row < rows; row++)
        asm_patch(as, first + row, WORD_MASK, new_row(as, size));
}

static void procedure(Assembler *as, const char *text, Word kind)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text), *parameters[0177];
    unsigned count = 0;
    while (count < LENGTH(parameters) && kind & ARGUMENTS && asm_accept(as, &text, ","))
        parameters[count++] = required_name(as, &text);
    asm_expect_end(as, text);
    if (layout->depth == DEEPEST_PROCEDURE) {
        asm_error(as, NULL, "procedures are nested too deeply");
        return;
    }
    asm_directive(as, "ALIGN", &(Statement){"", "ALIGN", "", ""});
    new_cell(as, name, PROGRAM_DESCRIPTOR | kind | placed(C_FIELD, asm_location(as) / 4));
    asm_export(as, name, asm_location(as) / 4);
    asm_enter_scope(as, name);
    layout->open[layout->depth++] = (Procedure){.stream = kind & CHARACTER_MODE};
    for (unsigned i = 0; i < count; i++)
        asm_define(as, parameters[i],
                   (Symbol){.value = F_MINUS + count - i, .kind = SYMBOL_PARAMETER});
}

static void end_procedure(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    asm_expect_end(as, text);
    if (!layout->depth) {
        asm_error(as, NULL, "ENDP has no PROC, STREAM or THUNK before it");
        return;
    }
    layout->depth--;
    asm_leave_scope(as);
}

static void table_address(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    int64_t address = asm_evaluate(as, text);
    if (address % 0100)
        asm_error(as, text, "the table must start at a multiple of 0o100");
    if (asm_check_range(as, text, "the address", address, 0, MEMORY_WORDS - PRT_CELLS))
        layout->prt = (uint64_t)address;
    if (layout->next_cell != FIRST_CELL)
        asm_error(as, NULL, "PRT must come before the first declaration");
}

static void characters(Assembler *as, const char *text)
{
    uint8_t *codes;
    size_t count = b5000_string(as, text, &codes);
    for (size_t at = 0; at < count;) {
        Word word = 0;
        for (unsigned i = 0; i < 8; i++, at++)
            word = word << 6 | (at < count ? codes[at] : (unsigned)BLANK);
        asm_emit_word(as, word);
    }
}

static void number(Assembler *as, const char *text)
{
    asm_emit_word(as, number_word(as, text));
}

static void push_number(Assembler *as, const char *text)
{
    push_constant(as, number_word(as, text));
}

static void start(Assembler *as, const char *text)
{
    asm_expect_end(as, text);
    asm_set_register(as, "C", asm_location(as) / 4);
    asm_set_register(as, "L", asm_location(as) % 4);
}

/* The B 5000 has no ZP1, so there it is a branch to itself. */
static void halt(Assembler *as, const char *text)
{
    asm_expect_end(as, text);
    if (asm_machine(as) == &b5000_machine) {
        b5000_emit(as, OP_LITC, 2);
        b5000_emit(as, OP_BBW, 0);
        return;
    }
    asm_directive(as, "SETTING", &(Statement){"", "SETTING", "stop_operator, 1", ""});
    asm_assemble_line(as, " ZP1");
}

static void word_procedure(Assembler *as, const char *text)
{
    procedure(as, text, ARGUMENTS);
}

static void stream_procedure(Assembler *as, const char *text)
{
    procedure(as, text, ARGUMENTS | CHARACTER_MODE);
}

static void thunk(Assembler *as, const char *text)
{
    procedure(as, text, 0);
}

static void note_extent(Assembler *as)
{
    Layout *layout = asm_context(as);
    if (asm_location(as) > layout->code_end)
        layout->code_end = asm_location(as);
}

bool b5000_declaration(Assembler *as, const Statement *line)
{
    static const DeclarationRow declarations[] = {
        {"VAR", variable, true},         {"ARRAY", array, true},
        {"NUMBER", number, true},        {"PUSH", push_number, true},
        {"PROC", word_procedure, false}, {"STREAM", stream_procedure, false},
        {"THUNK", thunk, false},         {"ENDP", end_procedure, false},
        {"PRT", table_address, false},   {"TEXT", characters, false},
        {"START", start, false},         {"HALT", halt, false}};
    note_extent(as);
    return asm_declare(as, line, declarations, LENGTH(declarations));
}

bool b5000_in_stream(Assembler *as)
{
    const Layout *layout = asm_context(as);
    return layout->depth && layout->open[layout->depth - 1].stream;
}

void b5000_begin_layout(Assembler *as)
{
    Layout *layout = asm_context(as);
    const Symbol *data = asm_find(as, "%data");
    layout->prt = DEFAULT_PRT;
    layout->next_cell = FIRST_CELL;
    layout->data = data ? (uint64_t)data->value : 0;
}

void b5000_end_layout(Assembler *as)
{
    Layout *layout = asm_context(as);
    if (layout->depth)
        asm_error(as, NULL, "a procedure has no ENDP");
    note_extent(as);
    uint64_t code_end = (layout->code_end + 3) / 4, table_end = layout->prt + layout->next_cell;
    asm_define(as, "%data",
               (Symbol){.value = (int64_t)(code_end > table_end ? code_end : table_end)});
    asm_default_register(as, "R", layout->prt);
    asm_default_register(as, "S", DEFAULT_STACK);
}
