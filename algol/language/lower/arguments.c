/* Actual parameters (Revised Report, section 4.7.3). lower.h says what each kind of formal holds.
 */
#include "algol/language/lower/algol60.h"

#include <string.h>

enum {
    CONSTANT_INDEX_BITS = 10, /* of the address of a constant: see CONSTANT_ROW_STRIDE */
    CONSTANT_ROW_BITS = 20
};

static Expression *lower_name_argument(Lowering *l, const Node *actual, Type type)
{
    OutsideThunk outside = thunk_begin(l);
    return thunk_end(l, outside, lower_typed(l, actual, type));
}

static Expression *lower_simple_argument(Lowering *l, const Symbol *formal, const Node *actual)
{
    if (formal->variable->kind == CELL_NAME)
        return lower_name_argument(l, actual, formal->type);
    Expression *value = lower_typed(l, actual, formal->type);
    return formal->type == TYPE_INTEGER && is_arithmetic(value->type) ? make_rounded(l, value)
                                                                      : value;
}

static Expression *lower_array_argument(Lowering *l, const Symbol *formal, const Node *actual)
{
    uint32_t dimensions;
    Expression *array = lower_array(l, actual, &dimensions);
    if (dimensions && formal->dimensions && dimensions != formal->dimensions)
        compile_error(l->compilation, actual->at,
                      "this has %u dimension%s, but the parameter %s has %u", dimensions,
                      dimensions == 1 ? "" : "s", formal->variable->name, formal->dimensions);
    return array;
}

/* The symbol that a bare name means, if it is of this kind. Anything else is reported. */
static Symbol *expect_named(Lowering *l, const Node *actual, NodeKind kind, const char *wanted)
{
    Symbol *symbol = actual->kind == NODE_NAME ? symbol_of(l, actual) : NULL;
    if (symbol && (symbol->kind == kind || (kind == NODE_PROCEDURE && symbol->standard)))
        return symbol;
    wrong_kind(l, actual, wanted);
    return NULL;
}

static Expression *lower_any_switch(Lowering *l, NodeKind kind, const Node *actual)
{
    Symbol *symbol = expect_named(l, actual, kind, "a switch of the parameter's kind");
    if (!symbol)
        return make_unknown(l);
    if (is_formal(symbol))
        return make_reference(l, make_variable(l, symbol->variable));
    if (kind == NODE_SWITCH)
        return lower_switch_argument(l, symbol);
    return kind == NODE_SWITCH_FILE ? lower_switch_file_argument(l, symbol)
                                    : lower_switch_format_or_list_argument(l, symbol);
}

static Expression *lower_procedure_argument(Lowering *l, const Node *actual)
{
    Symbol *symbol = expect_named(l, actual, NODE_PROCEDURE, "the name of a procedure");
    return symbol ? procedure_argument(l, symbol, actual->at) : make_unknown(l);
}

/* The kinds whose argument does not depend on anything else that the heading says. */
static Expression *lower_argument_of_kind(Lowering *l, NodeKind kind, const Node *actual)
{
    switch (kind) {
    case NODE_PROCEDURE:
        return lower_procedure_argument(l, actual);
    case NODE_FILE:
        return lower_file(l, actual);
    case NODE_FORMAT_NAME:
        return lower_format(l, actual);
    case NODE_LIST:
        return lower_list_argument(l, actual);
    default:
        return lower_any_switch(l, kind, actual);
    }
}

/* The kind of formal parameter that an actual one looks meant for. */
static NodeKind kind_of_actual(Lowering *l, const Node *actual)
{
    const Symbol *symbol = symbol_of(l, actual);
    if (is_array_designator(l, actual))
        return NODE_ARRAY;
    if (is_designational(l, actual))
        return NODE_LABEL;
    if (actual->kind == NODE_FORMAT)
        return NODE_FORMAT_NAME;
    if (!symbol || symbol->kind == NODE_ARRAY || symbol->kind == NODE_ERROR ||
        symbol->kind == NODE_UNSPECIFIED)
        return NODE_VARIABLE;
    if (actual->kind == NODE_NAME)
        return symbol->standard ? NODE_PROCEDURE : symbol->kind;
    return symbol->kind == NODE_SWITCH_FILE     ? NODE_FILE
           : symbol->kind == NODE_SWITCH_FORMAT ? NODE_FORMAT_NAME
           : symbol->kind == NODE_SWITCH_LIST   ? NODE_LIST
                                                : NODE_VARIABLE;
}

/* A procedure with no parameters is passed as a thunk, and any other as a procedure, so the one
 * cannot be called as the other. Any other wrong count is found when the call is made. */
static void check_use_of_procedure(Lowering *l, const Symbol *formal, const Node *actual)
{
    const Symbol *symbol = actual->kind == NODE_NAME ? symbol_of(l, actual) : NULL;
    if (!symbol || (!symbol->procedure && !symbol->standard))
        return;
    bool has_parameters = symbol->standard || symbol->procedure->parameters.count;
    if (has_parameters ? formal->called_alone : formal->called_with_arguments)
        compile_error(l->compilation, actual->at,
                      "%s has %sparameters, but as %s it is called with%s", actual->name->spelling,
                      has_parameters ? "" : "no ", formal->variable->name,
                      has_parameters ? " none" : " some");
}

void add_argument(Lowering *l, const Symbol *formal, const Node *actual, List *arguments)
{
    Expression *argument;
    check_use_of_procedure(l, formal, actual);
    if (formal->kind == NODE_LABEL || (formal->type == TYPE_ANY && is_designational(l, actual)))
        argument = lower_label_argument(l, actual, is_by_value(formal));
    else if (formal->kind == NODE_VARIABLE)
        argument = lower_simple_argument(l, formal, actual);
    else if (formal->kind == NODE_ARRAY)
        argument = lower_array_argument(l, formal, actual);
    else
        argument = lower_argument_of_kind(l, formal->kind, actual);
    list_add(l->compilation, arguments, argument);
    if (formal->bounds)
        list_add(l->compilation, arguments, lower_bounds_argument(l, actual));
}

void add_unspecified_argument(Lowering *l, const Node *actual, List *arguments)
{
    NodeKind kind = kind_of_actual(l, actual);
    uint32_t dimensions;
    Expression *argument;
    if (kind == NODE_VARIABLE) {
        /* On cards a short string is an ALPHA value. In ALGOL 60 it can only be a string. */
        bool is_string = actual->kind == NODE_STRING && !l->in_system &&
                         (l->options->program->modern || strlen(actual->text) > WORD_CHARACTERS);
        argument = lower_name_argument(l, actual, is_string ? TYPE_STRING : TYPE_ANY);
    } else if (kind == NODE_ARRAY) {
        list_add(l->compilation, arguments, lower_array(l, actual, &dimensions));
        argument = lower_bounds_argument(l, actual);
    } else if (kind == NODE_LABEL) {
        argument = lower_label_argument(l, actual, false);
    } else {
        argument = lower_argument_of_kind(l, kind, actual);
    }
    list_add(l->compilation, arguments, argument);
}

static Expression *make_bits(Lowering *l, Expression *word, unsigned from, unsigned width)
{
    Expression *field = make_expression(l, CORE_FIELD, TYPE_INTEGER);
    field->left = word;
    field->from = (uint8_t)from;
    field->width = (uint8_t)width;
    return field;
}

static Expression *first_word_of_format(Lowering *l, const Node *actual)
{
    Expression *address = emit_kept(l, lower_format(l, actual));
    Expression *row =
        make_bits(l, address, CONSTANT_INDEX_BITS + CONSTANT_ROW_BITS - 1, CONSTANT_ROW_BITS);
    row = make_binary(l, CORE_ADD, system_call(l, "first_constant_row", NULL), row);
    return make_element(l, make_row(l, row),
                        make_bits(l, address, CONSTANT_INDEX_BITS - 1, CONSTANT_INDEX_BITS));
}

/* A stream procedure is given the address of whatever has one, unless the parameter is a value. */
void add_stream_argument(Lowering *l, const Symbol *formal, const Node *actual, List *arguments)
{
    const Node *file = actual->kind == NODE_CALL ? node_item(actual, 0) : actual;
    NodeKind kind = kind_of_actual(l, actual);
    uint32_t dimensions;
    Expression *argument;
    if (is_file(l, file) && argument_count(actual) == 1)
        argument = make_reference(l, make_element(l, lower_file_buffer(l, file),
                                                  lower_integer(l, argument_of(actual, 0))));
    else if (is_file(l, actual))
        argument = lower_file_buffer(l, actual);
    else if (kind == NODE_ARRAY)
        argument = lower_array(l, actual, &dimensions);
    else if (kind == NODE_FORMAT_NAME)
        argument = make_reference(l, first_word_of_format(l, actual));
    else if (!is_by_value(formal) && (argument = lower_variable(l, actual)))
        argument = argument->kind == CORE_CONSTANT ? argument : make_reference(l, argument);
    else
        argument = lower_value(l, actual);
    list_add(l->compilation, arguments, argument);
}
