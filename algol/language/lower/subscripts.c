/* Elements and rows of arrays. Descriptors count from 0, so each subscript loses its lower bound.
 */
#include "algol/language/lower/algol60.h"

#include <string.h>

/* System source's ROW(NUMBER) and CODE(...), which may stand for a row. */
static bool is_system_call(Lowering *l, const Node *node, const char *name)
{
    const Symbol *symbol = node->kind == NODE_CALL ? symbol_of(l, node_item(node, 0)) : NULL;
    return l->in_system && symbol && symbol->standard && !strcmp(symbol->standard->name, name);
}

static const Node *base_of(const Node *node)
{
    return node->kind == NODE_SUBSCRIPT ? node_item(node, 0) : node;
}

static Symbol *array_of(Lowering *l, const Node *node)
{
    Symbol *symbol = base_of(node)->kind == NODE_NAME ? symbol_of(l, node) : NULL;
    return symbol && symbol->kind == NODE_ARRAY ? symbol : NULL;
}

static bool names_array(Lowering *l, const Node *node)
{
    return array_of(l, node) || is_system_call(l, base_of(node), "ROW");
}

/* How many subscripts come before the first `*`. */
static uint32_t subscripts_given(const Node *node)
{
    uint32_t count = 0;
    while (node->kind == NODE_SUBSCRIPT && node_item(node, count + 1) &&
           !node_is_operator(node_item(node, count + 1), TOKEN_STAR))
        count++;
    return count;
}

bool is_element(Lowering *l, const Node *node)
{
    return node->kind == NODE_SUBSCRIPT && names_array(l, node) &&
           subscripts_given(node) == node->items.count - 1;
}

bool is_array_designator(Lowering *l, const Node *node)
{
    return names_array(l, node) && !is_element(l, node);
}

/* Small constants in a subscript such as I + 1 are taken together with the bound. */
static Expression *make_index(Lowering *l, Expression *subscript, Expression *lower)
{
    int64_t bound, offset;
    if (!core_is_integer(lower, &bound))
        return make_binary(l, CORE_SUBTRACT, subscript, lower);
    if (bound && (subscript->kind == CORE_ADD || subscript->kind == CORE_SUBTRACT) &&
        subscript->type == TYPE_INTEGER && core_is_integer(subscript->right, &offset) &&
        offset <= INT32_MAX && offset >= INT32_MIN && bound <= INT32_MAX && bound >= INT32_MIN) {
        bound += subscript->kind == CORE_ADD ? -offset : offset;
        subscript = subscript->left;
    }
    if (!bound)
        return subscript;
    return make_binary(l, bound < 0 ? CORE_ADD : CORE_SUBTRACT, subscript,
                       make_integer(l, bound < 0 ? -bound : bound));
}

static Expression *lower_bound_of(Lowering *l, const Symbol *array, uint32_t dimension)
{
    if (!array)
        return make_integer(l, 0);
    Expression *bound = array->variable->lower_bounds.items[dimension];
    return bound->variable ? make_variable(l, bound->variable)
                           : make_word(l, bound->word, TYPE_INTEGER);
}

/* Applies the subscripts that come before any `*`. NULL after an error. */
static Expression *apply_subscripts(Lowering *l, const Node *node, uint32_t *dimensions)
{
    const Symbol *symbol = array_of(l, node);
    Expression *array = symbol ? make_variable(l, symbol->variable) : lower_value(l, base_of(node));
    *dimensions = symbol ? symbol->dimensions : 1;
    if (node->kind != NODE_SUBSCRIPT)
        return array;
    if (node->items.count - 1 != *dimensions) {
        if (*dimensions)
            compile_error(l->compilation, node->at, "this array takes %u subscript%s, not %u",
                          *dimensions, *dimensions == 1 ? "" : "s", node->items.count - 1);
        return NULL;
    }
    uint32_t given = subscripts_given(node);
    for (uint32_t i = 0; i < given; i++) {
        Expression *subscript = lower_typed(l, node_item(node, i + 1), TYPE_REAL);
        Expression *index = make_index(l, subscript, lower_bound_of(l, symbol, i));
        array = --*dimensions ? make_subarray(l, array, index) : make_element(l, array, index);
    }
    for (uint32_t i = given + 1; i < node->items.count; i++)
        if (!node_is_operator(node_item(node, i), TOKEN_STAR))
            compile_error(l->compilation, node_item(node, i)->at, "only '*' may follow a '*'");
    return array;
}

Expression *lower_element(Lowering *l, const Node *node)
{
    uint32_t dimensions;
    Expression *element = apply_subscripts(l, node, &dimensions);
    return element ? element : make_unknown(l);
}

Expression *lower_array(Lowering *l, const Node *node, uint32_t *dimensions)
{
    *dimensions = 0;
    if (is_system_call(l, node, "CODE"))
        return lower_value(l, node);
    if (is_element(l, node))
        compile_error(l->compilation, node->at,
                      "this is one element, where an array or row is needed");
    else if (!is_array_designator(l, node))
        wrong_kind(l, node, "an array");
    Expression *array = is_array_designator(l, node) ? apply_subscripts(l, node, dimensions) : NULL;
    if (!array)
        *dimensions = 0;
    return array ? array : make_row(l, make_unknown(l));
}

Expression *lower_row(Lowering *l, const Node *node)
{
    uint32_t dimensions;
    Expression *row = lower_array(l, node, &dimensions);
    if (dimensions > 1)
        compile_error(l->compilation, node->at,
                      "one row is needed here: give every subscript but the last, which is '*'");
    return row;
}

Expression *lower_bounds_argument(Lowering *l, const Node *node)
{
    const Symbol *symbol = array_of(l, node);
    if (symbol && !symbol->dimensions && symbol->bounds)
        return make_reference(l, make_variable(l, symbol->bounds));
    uint32_t first = subscripts_given(node);
    if (!symbol || first >= symbol->dimensions)
        return make_integer(l, 0);
    OutsideThunk outside = thunk_begin(l);
    Expression *bounds = lower_bound_of(l, symbol, symbol->dimensions - 1);
    for (uint32_t i = symbol->dimensions - 1; i-- > first;) {
        Expression *bound = lower_bound_of(l, symbol, i);
        if (bound->kind != CORE_CONSTANT || bounds->kind != CORE_CONSTANT ||
            bound->word != bounds->word)
            bounds = make_conditional(
                l, make_binary(l, CORE_EQUAL, selector(l), make_integer(l, i - first)), bound,
                bounds);
    }
    return thunk_end(l, outside, bounds);
}
