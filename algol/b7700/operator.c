/* The operators that system source writes in CODE: "ADD", "ISOL 19, 20" or "NAMC memory". A name is
 * one of cells.def, or a variable or procedure of the control program. */
#include "algol/b7700/generator.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static Op operator_named(const char *text, size_t length)
{
    for (Op op = OP_UNDEFINED + 1; op < OP_COUNT; op++)
        if (b7700_ops[op].set <= SET_VARIANT && strlen(b7700_op_names[op]) == length &&
            !strncasecmp(b7700_op_names[op], text, length))
            return op;
    return OP_UNDEFINED;
}

/* 0 if level 0 has no cell of that name. */
static uint32_t cell_named(Generator *g, const char *text)
{
    static const char *const names[BASE_CELL_COUNT] = {
#define CELL(constant, name) [BASE_##constant] = #name,
#include "algol/b7700/cells.def"
#undef CELL
    };
    char *name = compilation_printf(g->compilation, "%s", text + strspn(text, " "));
    for (char *letter = name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    for (uint32_t cell = 0; cell < BASE_CELL_COUNT; cell++)
        if (names[cell] && !strcmp(names[cell], name))
            return cell;
    const Variable *variable = module_find_variable(g->control.module, name);
    const Procedure *procedure = module_find_procedure(g->control.module, name);
    if (variable)
        return (uint32_t)variable->cell;
    return procedure ? g->control.routines[procedure->number].entry->cell : 0;
}

static bool put_with_cell(Generator *g, Op op, const char *name)
{
    uint32_t cell = cell_named(g, name);
    if (cell && op == OP_VALC)
        b7700_put_value(g, &g->control.statics, cell);
    else if (cell)
        b7700_put_name(g, &g->control.statics, cell);
    return cell != 0;
}

static bool put_with_syllables(Generator *g, Op op, const char *text)
{
    Word operand = 0;
    for (unsigned i = 0; i < operand_syllables(b7700_ops[op].form); i++) {
        char *end;
        text += strspn(text, " ,");
        unsigned long syllable = strtoul(text, &end, 10);
        if (end == text || syllable > UINT8_MAX)
            return false;
        operand = operand << 8 | syllable;
        text = end;
    }
    b7700_put(g, op, operand);
    return !*text;
}

void b7700_compile_operator(Generator *g, const Expression *item)
{
    const char *text = item->text;
    size_t length = strcspn(text, " ");
    Op op = operator_named(text, length);
    bool done = false;
    if (op == OP_VALC || op == OP_NAMC)
        done = put_with_cell(g, op, text + length);
    else if (op != OP_UNDEFINED && b7700_ops[op].form <= FORM_BYTES3)
        done = put_with_syllables(g, op, text + length);
    if (!done)
        compile_error(g->compilation, item->at, "CODE for the B7700 cannot have \"%s\"", text);
}
