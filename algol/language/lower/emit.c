/* Making the core language's statements. */
#include "algol/language/lower/algol60.h"

Statement *make_statement(Lowering *l, StatementKind kind)
{
    Statement *statement = COMPILATION_NEW(l->compilation, Statement);
    *statement = (Statement){.kind = kind, .at = l->at};
    return statement;
}

Label *new_label(Lowering *l)
{
    Label *label = COMPILATION_NEW(l->compilation, Label);
    *label = (Label){.owner = l->procedure, .number = l->module->label_count++};
    return label;
}

void emit(Lowering *l, Statement *statement)
{
    list_add(l->compilation, &l->output->statements, statement);
}

static Statement *emit_new(Lowering *l, StatementKind kind, Expression *value)
{
    Statement *statement = make_statement(l, kind);
    statement->value = value;
    emit(l, statement);
    return statement;
}

void emit_evaluation(Lowering *l, Expression *value)
{
    for (; value->kind == CORE_SEQUENCE; value = value->left)
        emit(l, value->statement);
    if (value->kind == CORE_ASSIGN || value->kind == CORE_CALL || value->kind == CORE_CALL_FORMAL ||
        value->kind == CORE_CODE)
        emit_new(l, CORE_EVALUATE, value);
    else if (!is_plain(value))
        emit_new(l, CORE_EVALUATE, make_assignment(l, scratch_variable(l, 0), value));
}

void emit_assignment(Lowering *l, Variable *variable, Expression *value)
{
    emit_evaluation(l, make_assignment(l, make_variable(l, variable), value));
}

void emit_bind(Lowering *l, Variable *variable, Expression *value)
{
    emit_new(l, CORE_BIND, value)->variable = variable;
    variable->uses++;
}

/* A list of one statement is that statement, so that a generator can see IF ... THEN GO TO. */
static Statement *unwrapped(Statement *statement)
{
    while (statement && statement->kind == CORE_STATEMENTS && statement->statements.count == 1)
        statement = statement->statements.items[0];
    return statement;
}

void emit_if(Lowering *l, Expression *condition, Statement *then_part, Statement *else_part)
{
    Statement *statement = emit_new(l, CORE_IF, condition);
    statement->then_part = unwrapped(then_part);
    statement->else_part = unwrapped(else_part);
}

void emit_label(Lowering *l, Label *label)
{
    emit_new(l, CORE_LABEL, NULL)->label = label;
}

void emit_jump(Lowering *l, Label *label)
{
    emit_new(l, CORE_JUMP, NULL)->label = label;
}

void emit_jump_if(Lowering *l, Expression *condition, Label *label)
{
    Statement *jump = make_statement(l, CORE_JUMP);
    jump->label = label;
    emit_if(l, condition, jump, NULL);
}

void emit_select(Lowering *l, Expression *index, const List *labels)
{
    emit_new(l, CORE_SELECT, index)->labels = *labels;
}

Expression *emit_kept(Lowering *l, Expression *value)
{
    if (value->kind == CORE_CONSTANT)
        return value;
    Expression *temporary = make_variable(l, new_temporary(l, TYPE_ANY));
    emit_evaluation(l, make_assignment(l, temporary, value));
    return make_retyped(l, temporary, value->type);
}

Statement *gather_begin(Lowering *l)
{
    Statement *outer = l->output;
    l->output = make_statement(l, CORE_STATEMENTS);
    return outer;
}

Statement *gather_end(Lowering *l, Statement *outer)
{
    Statement *gathered = l->output;
    l->output = outer;
    return gathered;
}

/* A thunk may run in the middle of any statement of its procedure, so it shares no temporaries. */
OutsideThunk thunk_begin(Lowering *l)
{
    OutsideThunk outside = {gather_begin(l), l->temporaries, l->in_thunk};
    l->temporaries = (Temporaries){0};
    l->in_thunk = true;
    return outside;
}

Expression *thunk_end(Lowering *l, OutsideThunk outside, Expression *value)
{
    Expression *body =
        make_sequence(l, gather_end(l, outside.output), value ? value : make_integer(l, 0));
    l->temporaries = outside.temporaries;
    l->in_thunk = outside.in_thunk;
    return make_name_argument(l, body);
}

void emit_thunk_call(Lowering *l, Variable *variable)
{
    emit_evaluation(l, make_variable(l, variable));
}
