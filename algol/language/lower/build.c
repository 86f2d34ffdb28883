/* Making the core language's expressions and variables. */
#include "algol/language/lower/algol60.h"

Expression *make_expression(Lowering *l, ExpressionKind kind, Type type)
{
    Expression *expression = COMPILATION_NEW(l->compilation, Expression);
    *expression = (Expression){.kind = kind, .type = type, .at = l->at};
    return expression;
}

static Expression *make_node(Lowering *l, ExpressionKind kind, Type type, Expression *left,
                             Expression *right)
{
    Expression *expression = make_expression(l, kind, type);
    expression->left = left;
    expression->right = right;
    return expression;
}

Expression *make_word(Lowering *l, uint64_t word, Type type)
{
    Expression *constant = make_expression(l, CORE_CONSTANT, type);
    constant->word = word;
    return constant;
}

Expression *make_integer(Lowering *l, int64_t value)
{
    return make_word(l, word_of_integer(value), TYPE_INTEGER);
}

Expression *make_unknown(Lowering *l)
{
    return make_word(l, 0, TYPE_ANY);
}

Expression *make_variable(Lowering *l, Variable *variable)
{
    Expression *expression = make_expression(l, CORE_VARIABLE, variable->type);
    expression->variable = variable;
    variable->uses++;
    return expression;
}

bool is_plain(const Expression *value)
{
    return value->kind == CORE_CONSTANT ||
           (value->kind == CORE_VARIABLE && value->variable->kind == CELL_VALUE);
}

/* A sum of integers may overflow into a real, and an integer variable may have been given any bits
 * through a partial word, so the type does not settle this. */
static bool is_surely_integer(const Expression *value)
{
    int64_t constant;
    return core_is_integer(value, &constant) || value->kind == CORE_ROUND ||
           (value->kind == CORE_FIELD && value->type == TYPE_INTEGER) ||
           (value->kind == CORE_ASSIGN && value->round);
}

Expression *make_unary(Lowering *l, ExpressionKind kind, Expression *operand)
{
    Type type = kind == CORE_NOT ? TYPE_BOOLEAN : kind == CORE_ROUND ? TYPE_INTEGER : operand->type;
    if (kind == CORE_ROUND && is_surely_integer(operand))
        return make_retyped(l, operand, type);
    if (kind == CORE_NEGATE && operand->kind == CORE_CONSTANT)
        return make_word(l, operand->word ^ NUMBER_SIGN, type);
    return make_node(l, kind, type, operand, NULL);
}

Expression *make_rounded(Lowering *l, Expression *value)
{
    return value->type == TYPE_INTEGER ? value : make_unary(l, CORE_ROUND, value);
}

/* False unless the result is an integer that the machine too would give. */
static bool fold(ExpressionKind kind, int64_t left, int64_t right, int64_t *result)
{
    if (kind == CORE_ADD)
        *result = left + right;
    else if (kind == CORE_SUBTRACT)
        *result = left - right;
    else if (kind == CORE_INTEGER_DIVIDE && right)
        *result = left / right;
    else if (kind != CORE_MULTIPLY || __builtin_mul_overflow(left, right, result))
        return false;
    return *result <= (int64_t)NUMBER_LARGEST_INTEGER &&
           *result >= -(int64_t)NUMBER_LARGEST_INTEGER;
}

static Type binary_type(ExpressionKind kind, Type left, Type right)
{
    if (kind >= CORE_AND && kind <= CORE_GREATER)
        return TYPE_BOOLEAN;
    if (kind == CORE_INTEGER_DIVIDE)
        return TYPE_INTEGER;
    return kind != CORE_DIVIDE && left == TYPE_INTEGER && right == TYPE_INTEGER ? TYPE_INTEGER
                                                                                : TYPE_REAL;
}

Expression *make_binary(Lowering *l, ExpressionKind kind, Expression *left, Expression *right)
{
    Type type = binary_type(kind, left->type, right->type);
    int64_t a, b, result;
    if (core_is_integer(left, &a) && core_is_integer(right, &b) && fold(kind, a, b, &result))
        return make_word(l, word_of_integer(result), type);
    return make_node(l, kind, type, left, right);
}

Expression *make_conditional(Lowering *l, Expression *condition, Expression *then_value,
                             Expression *else_value)
{
    Type type = then_value->type == TYPE_ANY ? else_value->type : then_value->type;
    if (type != else_value->type && is_arithmetic(type))
        type = TYPE_REAL;
    Expression *conditional = make_node(l, CORE_CONDITIONAL, type, then_value, else_value);
    conditional->condition = condition;
    return conditional;
}

Expression *make_choice(Lowering *l, Expression *index, const List *alternatives, const char *fault)
{
    Expression *chosen = scratch_variable(l, 0);
    List labels = {0};
    Label *done = new_label(l);
    Type type = TYPE_NONE;
    for (uint32_t i = 0; i < alternatives->count; i++)
        list_add(l->compilation, &labels, new_label(l));
    Statement *outer = gather_begin(l);
    emit_select(l, index, &labels);
    emit_fault(l, fault, make_integer(l, 0));
    for (uint32_t i = 0; i < alternatives->count; i++) {
        Expression *value = alternatives->items[i];
        type =
            !type || type == value->type || !is_arithmetic(value->type) ? value->type : TYPE_REAL;
        emit_label(l, labels.items[i]);
        emit_assignment(l, chosen->variable, value);
        emit_jump(l, done);
    }
    emit_label(l, done);
    return make_sequence(l, gather_end(l, outer), make_retyped(l, chosen, type ? type : TYPE_ANY));
}

Expression *make_element(Lowering *l, Expression *row, Expression *index)
{
    return make_node(l, CORE_ELEMENT, row->type, row, index);
}

Expression *make_subarray(Lowering *l, Expression *array, Expression *index)
{
    return make_node(l, CORE_SUBARRAY, array->type, array, index);
}

Expression *make_row(Lowering *l, Expression *number)
{
    return make_node(l, CORE_ROW, TYPE_ANY, number, NULL);
}

Expression *make_assignment(Lowering *l, Expression *target, Expression *value)
{
    Expression *assignment = make_node(l, CORE_ASSIGN, target->type, target, value);
    assignment->round = target->type == TYPE_INTEGER && !is_surely_integer(value);
    if (target->type == TYPE_INTEGER && value->kind == CORE_ROUND) {
        assignment->right = value->left;
        assignment->round = true;
    }
    return assignment;
}

Expression *make_retyped(Lowering *l, const Expression *value, Type type)
{
    Expression *copy = make_expression(l, value->kind, type);
    *copy = *value;
    copy->type = type;
    return copy;
}

Expression *make_sequence(Lowering *l, Statement *statement, Expression *value)
{
    if (statement->kind == CORE_STATEMENTS && !statement->statements.count)
        return value;
    Expression *sequence = make_node(l, CORE_SEQUENCE, value->type, value, NULL);
    sequence->statement = statement;
    return sequence;
}

Expression *make_call(Lowering *l, Procedure *procedure, const List *arguments)
{
    Expression *call =
        make_expression(l, CORE_CALL, procedure->result ? procedure->result->type : TYPE_NONE);
    call->procedure = procedure;
    call->arguments = *arguments;
    return call;
}

Expression *make_reference(Lowering *l, Expression *variable_or_element)
{
    return make_node(l, CORE_REFERENCE, variable_or_element->type, variable_or_element, NULL);
}

Expression *make_name_argument(Lowering *l, Expression *value)
{
    if (value->kind == CORE_CONSTANT || value->kind == CORE_THUNK || value->kind == CORE_REFERENCE)
        return value;
    if (value->kind == CORE_VARIABLE)
        return make_reference(l, value);
    return make_node(l, CORE_THUNK, value->type, value, NULL);
}

Expression *selector(Lowering *l)
{
    return make_variable(l, system_variable(l, "selector"));
}

Expression *make_selection(Lowering *l, Variable *name, Expression *index)
{
    Statement *outer = gather_begin(l);
    emit_evaluation(l, make_assignment(l, selector(l), index));
    return make_sequence(l, gather_end(l, outer), make_variable(l, name));
}

Variable *new_variable(Lowering *l, CellKind kind, Type type)
{
    Variable *variable = COMPILATION_NEW(l->compilation, Variable);
    *variable = (Variable){.at = l->at, .kind = kind, .type = type, .system = l->in_system};
    if (l->scope) {
        variable->first_line = l->scope->first_line;
        variable->last_line = l->scope->last_line;
    }
    return variable;
}

Variable *new_static(Lowering *l, CellKind kind, Type type)
{
    Variable *variable = new_variable(l, kind, type);
    list_add(l->compilation, &l->module->statics, variable);
    return variable;
}

Variable *new_local(Lowering *l, CellKind kind, Type type)
{
    if (l->procedure == l->module->main)
        return new_static(l, kind, type);
    Variable *variable = new_variable(l, kind, type);
    variable->owner = l->procedure;
    list_add(l->compilation, &l->procedure->locals, variable);
    return variable;
}

Variable *new_temporary(Lowering *l, Type type)
{
    Temporaries *pool = &l->temporaries;
    if (pool->in_use == pool->variables.count)
        list_add(l->compilation, &pool->variables, new_local(l, CELL_VALUE, type));
    Variable *variable = pool->variables.items[pool->in_use++];
    variable->type = type;
    return variable;
}

Expression *scratch_variable(Lowering *l, unsigned index)
{
    if (!l->scratch[index]) {
        l->scratch[index] = new_static(l, CELL_VALUE, TYPE_ANY);
        l->scratch[index]->system = true;
    }
    return make_variable(l, l->scratch[index]);
}
