/* Variables, and assignments to them (Revised Report, sections 3.1 and 4.2). */
#include "algol/language/lower/algol60.h"

static bool is_simple_variable(const Symbol *symbol, const Node *node)
{
    return node->kind == NODE_NAME && symbol && symbol->kind == NODE_VARIABLE && symbol->variable;
}

/* Within a function its name, as a left part, stands for its result. */
static bool is_result(const Lowering *l, const Symbol *symbol, const Node *node)
{
    if (node->kind != NODE_NAME || !symbol || !symbol->procedure || !symbol->procedure->result)
        return false;
    const Procedure *procedure = l->procedure;
    while (procedure && procedure != symbol->procedure)
        procedure = procedure->parent;
    return procedure != NULL;
}

Expression *lower_variable(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, node);
    if (is_simple_variable(symbol, node))
        return make_variable(l, symbol->variable);
    return is_element(l, node) ? lower_element(l, node) : NULL;
}

static const Node *whole_word(const Node *node)
{
    return node->kind == NODE_FIELD ? node_item(node, 0) : node;
}

bool is_left_part(Lowering *l, const Node *node)
{
    node = whole_word(node);
    const Symbol *symbol = symbol_of(l, node);
    return !(node->flags & WRITTEN_IN_PARENTHESES) &&
           (is_simple_variable(symbol, node) || is_result(l, symbol, node) || is_element(l, node));
}

Type left_part_type(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, whole_word(node));
    return symbol && symbol->type ? symbol->type : TYPE_ANY;
}

static Expression *lower_target(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, node);
    if (!is_result(l, symbol, node))
        return lower_variable(l, node);
    return make_variable(l, symbol->procedure->result);
}

/* Emits the subscripts of an element, so that it can be both read and written. */
static Expression *keep_subscripts(Lowering *l, const Expression *element)
{
    Expression *kept = make_retyped(l, element, element->type);
    if (element->kind == CORE_ROW) {
        kept->left = emit_kept(l, element->left);
    } else if (element->kind == CORE_ELEMENT || element->kind == CORE_SUBARRAY) {
        kept->left = keep_subscripts(l, element->left);
        kept->right = emit_kept(l, element->right);
    }
    return kept;
}

static bool may_assign(const Expression *value)
{
    if (!value || is_plain(value))
        return false;
    if (value->kind == CORE_VARIABLE)
        return value->variable->kind != CELL_ARRAY;
    return value->kind == CORE_ASSIGN || value->kind == CORE_CALL ||
           value->kind == CORE_CALL_FORMAL || value->kind == CORE_SEQUENCE ||
           value->kind == CORE_CODE || may_assign(value->condition) || may_assign(value->left) ||
           may_assign(value->right);
}

/* A partial word is assigned by storing the whole word again, which must not be rounded. The word
 * is read after the value is found, since finding it may change the word. */
static Expression *store_field(Lowering *l, const Node *field, Expression *target,
                               Expression *value)
{
    Type type = target->type;
    if (may_assign(value))
        value = emit_kept(l, value);
    Expression *word = make_retyped(l, target, TYPE_ANY);
    Expression *assignment = make_assignment(l, word, lower_insertion(l, field, word, value));
    return make_retyped(l, assignment, type == TYPE_INTEGER ? TYPE_REAL : type);
}

Expression *lower_store(Lowering *l, const Node *left_part, Expression *value)
{
    if (left_part->kind == NODE_ATTRIBUTE)
        return lower_attribute(l, left_part, value);
    const Node *word = whole_word(left_part);
    if (!is_left_part(l, left_part))
        return wrong_kind(l, word, "a variable to assign to");
    Expression *target = lower_target(l, word), *assignment;
    if (target->kind == CORE_CONSTANT)
        return target; /* Its subscripts were wrong. */
    Statement *outer = gather_begin(l);
    if (left_part == word)
        assignment = make_assignment(l, target, value);
    else
        assignment = store_field(l, left_part, keep_subscripts(l, target), value);
    Symbol *symbol = symbol_of(l, word);
    if (symbol && symbol->monitors.count)
        assignment = monitor_assignment(l, symbol, assignment);
    return make_sequence(l, gather_end(l, outer), assignment);
}

static Expression *lower_right_part(Lowering *l, const Node *assignment);

/* In A := B.[BIT:WIDTH] := E, A is given E, and not all of B. */
static Expression *lower_inner_left_part(Lowering *l, const Node *assignment)
{
    Statement *outer = gather_begin(l);
    Expression *value = emit_kept(l, lower_right_part(l, assignment));
    emit_evaluation(l, lower_store(l, node_item(assignment, 0), value));
    return make_sequence(l, gather_end(l, outer), value);
}

static Expression *lower_right_part(Lowering *l, const Node *assignment)
{
    const Node *left_part = node_item(assignment, 0), *right = node_item(assignment, 1);
    Type type = is_left_part(l, left_part) ? left_part_type(l, left_part) : TYPE_ANY;
    if (right->kind == NODE_ASSIGN && !(right->flags & WRITTEN_IN_PARENTHESES) &&
        node_item(right, 0)->kind == NODE_FIELD)
        return check_type(l, lower_inner_left_part(l, right), type, right->at);
    return lower_typed(l, right, type);
}

Expression *lower_assignment(Lowering *l, const Node *node)
{
    return lower_store(l, node_item(node, 0), lower_right_part(l, node));
}
