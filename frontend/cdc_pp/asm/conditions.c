/* COMPASS's conditionals. They do not nest: a false one skips so many statements, or up to an ELSE
 * or ENDIF that has its name or none. */
#include "frontend/cdc_pp/asm/compass.h"

#include <string.h>
#include <strings.h>

static void skip(Assembler *as, int64_t count)
{
    const char *name = asm_take_label(as);
    for (Statement line; asm_next_statement(as, &line);) {
        bool closes = asm_is(line.operation, "ENDIF") || asm_is(line.operation, "ELSE");
        if (closes && (*line.label && *name ? asm_is(line.label, name) : count <= 0))
            return;
        if (count > 0 && *line.line != '*' && *line.line && --count == 0)
            return;
    }
    if (count <= 0)
        compass_error(as, 'F', NULL, "the text ended before the ENDIF");
}

static void conclude(Assembler *as, const char *text, bool holds)
{
    int64_t count = compass_comma(&text) ? compass_count(as, &text) : 0;
    if (!holds)
        skip(as, count);
}

static bool relation_holds(Assembler *as, const char *name, int64_t a, int64_t b)
{
    const struct {
        char name[3];
        bool holds;
    } relations[] = {{"EQ", a == b}, {"NE", a != b}, {"GT", a > b},  {"GE", a >= b},
                     {"LT", a < b},  {"LE", a <= b}, {"ZR", a == b}, {"NZ", a != b},
                     {"PL", a >= b}, {"NG", a < b},  {"MI", a < b}};
    for (unsigned i = 0; i < sizeof relations / sizeof *relations; i++)
        if (!strncasecmp(name, relations[i].name, 2))
            return relations[i].holds;
    compass_error(as, 'A', name, "expected EQ, NE, GT, GE, LT or LE");
    return false;
}

void compass_if(Assembler *as, const Statement *line)
{
    bool negated = *line->operands == '-', holds = false;
    const char *text = line->operands + negated;
    const char *attribute = asm_slice(as, text, strcspn(text, ", "));
    text += strlen(attribute);
    compass_comma(&text);
    const char *word = asm_slice(as, text, strcspn(text, ", ")), *rest = word;
    const char *name = compass_symbol(as, &rest);
    if (asm_is(attribute, "MIC") || asm_is(attribute, "MAC"))
        holds = compass_find(as, asm_is(attribute, "MIC") ? TABLE_MICROS : TABLE_MACROS, word);
    else if (asm_is(attribute, "DEF") || asm_is(attribute, "ABS"))
        holds = asm_defined(as, name) || (*word >= '0' && *word <= '9');
    else if (asm_is(attribute, "SET"))
        holds = asm_defined(as, name) && asm_find(as, name)->kind == SYMBOL_VARIABLE;
    else if (!asm_is(attribute, "REL") && !asm_is(attribute, "EXT") && !asm_is(attribute, "COM"))
        compass_error(as, 'A', attribute, "IF tests DEF, SET, MIC, MAC, ABS, REL, EXT or COM");
    conclude(as, text + strlen(word), holds != negated);
}

/* IFC EQ,$one$other$ */
void compass_if_characters(Assembler *as, const Statement *line)
{
    bool negated = *line->operands == '-';
    const char *relation = line->operands + negated, *text = relation + strcspn(relation, ", ");
    compass_comma(&text);
    const char *first = compass_delimited(as, &text);
    text -= text > relation;
    const char *second = compass_delimited(as, &text);
    conclude(as, text, relation_holds(as, relation, strcasecmp(first, second), 0) != negated);
}

/* IFEQ and its kin; IFPL and IFMI have one value. */
void compass_if_values(Assembler *as, const Statement *line)
{
    const char *text = line->operands, *relation = line->operation + 2;
    int64_t first = compass_value(as, &text, 12), second = 0;
    if (!asm_is(relation, "PL") && !asm_is(relation, "MI") && compass_comma(&text))
        second = compass_value(as, &text, 12);
    conclude(as, text, relation_holds(as, relation, first, second));
}

void compass_else(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    skip(as, compass_count(as, &text));
}

/* ERR, and ERRNG and its kin */
void compass_err(Assembler *as, const Statement *line)
{
    const char *text = line->operands, *relation = line->operation + 3;
    if (!*relation || relation_holds(as, relation, compass_value(as, &text, 12), 0))
        compass_error(as, 'E', NULL, "%s %s", line->operation, line->operands);
}
