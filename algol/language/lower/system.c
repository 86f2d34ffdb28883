/* The way into system source, the rows of constants, and the standard names that only system source
 * has: see runtime/README.md. */
#include "algol/language/lower/algol60.h"

#include <string.h>

enum {
    /* Constants share a row up to this size, so that little is read in for one format. */
    SHARED_ROW_WORDS = 240
};

void system_reach(Lowering *l, Symbol *symbol)
{
    if (symbol->reached || !symbol->declaration)
        return;
    symbol->reached = true;
    Scope *scope = l->scope;
    Procedure *procedure = l->procedure;
    bool in_system = l->in_system;
    Location at = l->at;
    l->scope = NULL;
    l->procedure = l->module->main;
    l->in_system = true;
    l->at = symbol->declaration->at;
    declare_symbol(l, symbol);
    list_add(l->compilation, &l->reached, symbol);
    l->scope = scope;
    l->procedure = procedure;
    l->in_system = in_system;
    l->at = at;
}

static Symbol *system_symbol(Lowering *l, const char *name)
{
    Symbol *symbol = name_of(l->compilation, name)->system;
    if (!symbol)
        compile_fatal(l->compilation, l->at, "the run-time has nothing called %s", name);
    system_reach(l, symbol);
    return symbol;
}

Expression *system_call(Lowering *l, const char *name, ...)
{
    const Symbol *symbol = system_symbol(l, name);
    List values = {0};
    va_list arguments;
    va_start(arguments, name);
    for (Expression *value; (value = va_arg(arguments, Expression *));)
        list_add(l->compilation, &values, value);
    va_end(arguments);
    /* Each machine chooses whether to make a variable or a procedure of what has no arguments. */
    if (symbol->variable && !values.count)
        return make_variable(l, symbol->variable);
    if (!symbol->procedure || values.count != symbol->declaration->items.count - 1)
        compile_fatal(l->compilation, l->at, "the run-time's %s is no procedure of %u arguments",
                      name, values.count);
    return call_declared(l, symbol, &values);
}

Variable *system_variable(Lowering *l, const char *name)
{
    Variable *variable = system_symbol(l, name)->variable;
    if (!variable)
        compile_fatal(l->compilation, l->at, "the run-time's %s is no variable", name);
    return variable;
}

void emit_fault(Lowering *l, const char *fault, Expression *detail)
{
    const Symbol *cause = system_symbol(l, compilation_printf(l->compilation, "fault_%s", fault));
    emit_evaluation(
        l, system_call(l, "fault", cause->value, detail ? detail : make_integer(l, 0), NULL));
}

Expression *add_text(Lowering *l, const char *text)
{
    List *texts = &l->module->texts;
    uint32_t index = 0;
    while (index < texts->count && strcmp(texts->items[index], text) != 0)
        index++;
    if (index == texts->count)
        list_add(l->compilation, texts, compilation_printf(l->compilation, "%s", text));
    return make_integer(l, index);
}

uint32_t add_constants(Lowering *l, const uint64_t *words, uint32_t count)
{
    List *rows = &l->module->constant_rows;
    ConstantRow *row = rows->count ? rows->items[rows->count - 1] : NULL;
    if (!row || (row->count && row->count + count > SHARED_ROW_WORDS))
        list_add(l->compilation, rows, row = COMPILATION_NEW(l->compilation, ConstantRow));
    uint32_t address = (rows->count - 1) * CONSTANT_ROW_STRIDE + row->count;
    if (count)
        memcpy(row->words + row->count, words, count * sizeof *words);
    row->count += count ? count : 1;
    return address;
}

uint32_t add_characters(Lowering *l, const char *text)
{
    size_t length = strlen(text);
    uint32_t count = (uint32_t)((length + WORD_CHARACTERS - 1) / WORD_CHARACTERS);
    const char *padded = compilation_printf(l->compilation, "%s%*s", text, WORD_CHARACTERS, "");
    uint64_t *words = compilation_allocate(l->compilation, count * sizeof *words);
    for (uint32_t i = 0; i < count; i++)
        words[i] = word_of_characters(padded + i * WORD_CHARACTERS, WORD_CHARACTERS);
    return add_constants(l, words, count);
}

static Expression *lower_row_of_number(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 1, 1))
        return make_row(l, make_unknown(l));
    return make_row(l, lower_value(l, argument_of(use, 0)));
}

static Expression *lower_characters(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 1, 1))
        return make_unknown(l);
    const Node *text = argument_of(use, 0);
    return text->kind == NODE_STRING ? make_integer(l, add_characters(l, text->text))
                                     : wrong_kind(l, text, "a string");
}

static Expression *lower_table(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    uint64_t words[CONSTANT_ROW_LIMIT];
    if (!check_argument_count(l, use, 1, CONSTANT_ROW_LIMIT))
        return make_unknown(l);
    for (uint32_t i = 0; i < argument_count(use); i++) {
        const Expression *value = lower_value(l, argument_of(use, i));
        if (value->kind != CORE_CONSTANT)
            compile_error(l->compilation, argument_of(use, i)->at, "a table holds constants");
        words[i] = value->word;
    }
    return make_integer(l, add_constants(l, words, argument_count(use)));
}

static Expression *lower_reference(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 1, 1))
        return make_unknown(l);
    const Node *node = argument_of(use, 0);
    const Symbol *symbol = node->kind == NODE_NAME ? symbol_find(l, node->name) : NULL;
    Expression *variable =
        symbol && symbol->variable ? make_variable(l, symbol->variable) : lower_variable(l, node);
    return variable ? make_reference(l, variable) : wrong_kind(l, node, "a variable");
}

static Expression *lower_code_item(Lowering *l, const Node *item)
{
    uint32_t dimensions;
    if (is_array_designator(l, item))
        return lower_array(l, item, &dimensions);
    if (item->kind != NODE_STRING || item->flags)
        return lower_value(l, item);
    Expression *operation = make_expression(l, CORE_OPERATOR, TYPE_NONE);
    operation->text = item->text;
    operation->at = item->at;
    return operation;
}

static Expression *lower_code(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    Expression *code = make_expression(l, CORE_CODE, TYPE_ANY);
    for (uint32_t i = 0; i < argument_count(use); i++)
        list_add(l->compilation, &code->arguments, lower_code_item(l, argument_of(use, i)));
    return code;
}

const Standard system_standards[] = {
    {"ROW", lower_row_of_number, true, NULL}, {"CHARACTERS", lower_characters, true, NULL},
    {"TABLE", lower_table, true, NULL},       {"REFERENCE", lower_reference, true, NULL},
    {"CODE", lower_code, true, NULL},         {0}};
