#include "algol/language/outer_variables.h"

enum {
    MOST_OUTER_VARIABLES = 100 /* of one procedure */
};

typedef struct {
    Variable *outer, *parameter;
    Location at; /* of a use */
} Capture;

/* What one procedure's body holds. */
typedef struct {
    List captures;  /* of Capture, in the order of its hidden parameters */
    List calls;     /* of Expression: its CORE_CALLs */
    bool is_passed; /* it is the procedure of a CORE_PROCEDURE */
} Survey;

typedef struct {
    Compilation *compilation;
    Survey *surveys; /* by the procedures' numbers */
    Procedure *procedure;
} Pass;

/* The variable by which the current procedure reaches this one. */
static Variable *reach(Pass *pass, Variable *variable, Location at)
{
    Procedure *procedure = pass->procedure;
    List *captures = &pass->surveys[procedure->number].captures;
    if (!variable->owner || variable->owner == procedure)
        return variable;
    LIST_FOR_EACH (const Capture, capture, *captures)
        if (capture->outer == variable)
            return capture->parameter;
    if (captures->count == MOST_OUTER_VARIABLES)
        compile_fatal(pass->compilation, at, "%s needs more than %d variables of outer procedures",
                      procedure->name, MOST_OUTER_VARIABLES);
    Variable *parameter = COMPILATION_NEW(pass->compilation, Variable);
    *parameter = (Variable){.name = variable->kind == CELL_ARRAY ? NULL : variable->name,
                            .at = variable->at,
                            .first_line = procedure->at.line,
                            .last_line = procedure->last_line,
                            .kind = variable->kind == CELL_VALUE ? CELL_NAME : variable->kind,
                            .type = variable->type,
                            .owner = procedure};
    list_add(pass->compilation, &procedure->parameters, parameter);
    Capture *capture = COMPILATION_NEW(pass->compilation, Capture);
    *capture = (Capture){variable, parameter, at};
    list_add(pass->compilation, captures, capture);
    return parameter;
}

static void survey_statement(Pass *pass, Statement *statement);

static void survey_expression(Pass *pass, Expression *expression)
{
    if (!expression)
        return;
    if (expression->variable)
        expression->variable = reach(pass, expression->variable, expression->at);
    if (expression->kind == CORE_CALL && expression->procedure->parent)
        list_add(pass->compilation, &pass->surveys[pass->procedure->number].calls, expression);
    if (expression->kind == CORE_PROCEDURE)
        pass->surveys[expression->procedure->number].is_passed = true;
    survey_expression(pass, expression->condition);
    survey_expression(pass, expression->left);
    survey_expression(pass, expression->right);
    survey_statement(pass, expression->statement);
    LIST_FOR_EACH (Expression, argument, expression->arguments)
        survey_expression(pass, argument);
}

static void survey_statement(Pass *pass, Statement *statement)
{
    if (!statement)
        return;
    survey_expression(pass, statement->value);
    survey_statement(pass, statement->then_part);
    survey_statement(pass, statement->else_part);
    LIST_FOR_EACH (Statement, inner, statement->statements)
        survey_statement(pass, inner);
}

static Expression *argument_for(Pass *pass, const Capture *capture)
{
    Expression *variable = COMPILATION_NEW(pass->compilation, Expression);
    *variable = (Expression){.kind = CORE_VARIABLE,
                             .type = capture->outer->type,
                             .variable = reach(pass, capture->outer, capture->at)};
    if (capture->parameter->kind != CELL_NAME)
        return variable;
    Expression *reference = COMPILATION_NEW(pass->compilation, Expression);
    *reference = (Expression){.kind = CORE_REFERENCE, .type = variable->type, .left = variable};
    return reference;
}

/* Gives a call the hidden arguments that it lacks, and returns whether there were any. The caller
 * may need hidden parameters of its own for them. */
static bool complete_call(Pass *pass, Expression *call)
{
    const List *captures = &pass->surveys[call->procedure->number].captures;
    uint32_t declared = call->procedure->parameters.count - captures->count;
    bool lacked = call->arguments.count < call->procedure->parameters.count;
    while (call->arguments.count < call->procedure->parameters.count) {
        Expression *argument =
            argument_for(pass, captures->items[call->arguments.count - declared]);
        argument->at = call->at;
        list_add(pass->compilation, &call->arguments, argument);
    }
    return lacked;
}

static void refuse(Compilation *compilation, const Capture *capture, const Procedure *procedure,
                   const MachineTraits *traits)
{
    compile_error(
        compilation, capture->at,
        "%s belongs to the outer procedure %s, and the %s has no display by which a "
        "procedure that is passed as a parameter, such as that of line %u, could reach it; "
        "make it OWN, or use -m b7700",
        capture->outer->name ? capture->outer->name : "this", capture->outer->owner->name,
        traits->name, procedure->at.line);
}

void pass_outer_variables(Compilation *compilation, Module *module, const MachineTraits *traits)
{
    Pass pass = {compilation,
                 compilation_allocate(compilation, module->procedures.count * sizeof(Survey)),
                 NULL};
    LIST_FOR_EACH (Procedure, procedure, module->procedures) {
        pass.procedure = procedure;
        survey_statement(&pass, procedure->body);
    }
    for (bool changed = true; changed;) {
        changed = false;
        LIST_FOR_EACH (Procedure, procedure, module->procedures) {
            pass.procedure = procedure;
            LIST_FOR_EACH (Expression, call, pass.surveys[procedure->number].calls)
                changed = complete_call(&pass, call) || changed;
        }
    }
    LIST_FOR_EACH (const Procedure, procedure, module->procedures) {
        const Survey *survey = &pass.surveys[procedure->number];
        if (survey->is_passed && survey->captures.count)
            refuse(compilation, survey->captures.items[0], procedure, traits);
    }
}
