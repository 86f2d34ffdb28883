/* Procedure declarations (Revised Report, section 5.4), and procedures as parameters. */
#include "algol/language/lower/algol60.h"

#include "algol/language/stream.h"

/* What the lowering was doing, outside the procedure that it has turned to. */
typedef struct {
    Procedure *procedure;
    Statement *output;
    Temporaries temporaries;
    bool in_thunk;
} Outside;

static Outside enter(Lowering *l, Procedure *procedure)
{
    Outside outside = {l->procedure, l->output, l->temporaries, l->in_thunk};
    l->procedure = procedure;
    l->output = procedure->body;
    l->temporaries = (Temporaries){0};
    l->in_thunk = false;
    return outside;
}

static void leave(Lowering *l, Outside outside)
{
    l->procedure = outside.procedure;
    l->output = outside.output;
    l->temporaries = outside.temporaries;
    l->in_thunk = outside.in_thunk;
}

static Procedure *new_procedure(Lowering *l, const char *name, Procedure *parent, Type type)
{
    Procedure *procedure = COMPILATION_NEW(l->compilation, Procedure);
    *procedure = (Procedure){.name = name,
                             .at = l->at,
                             .last_line = l->at.line,
                             .parent = parent == l->module->main ? NULL : parent,
                             .body = make_statement(l, CORE_STATEMENTS),
                             .system = l->in_system,
                             .number = l->module->procedures.count};
    list_add(l->compilation, &l->module->procedures, procedure);
    Outside outside = enter(l, procedure);
    procedure->result = type ? new_local(l, CELL_VALUE, type) : NULL;
    leave(l, outside);
    return procedure;
}

static Variable *add_parameter(Lowering *l, CellKind kind, Type type)
{
    Variable *parameter = new_variable(l, kind, type);
    parameter->owner = l->procedure;
    list_add(l->compilation, &l->procedure->parameters, parameter);
    return parameter;
}

static CellKind cell_of_formal(const Symbol *formal)
{
    switch (formal->kind) {
    case NODE_VARIABLE:
        return is_by_value(formal) || formal->type == TYPE_STRING ? CELL_VALUE : CELL_NAME;
    case NODE_FILE:
    case NODE_FORMAT_NAME:
        return CELL_VALUE;
    case NODE_ARRAY:
        return CELL_ARRAY;
    case NODE_PROCEDURE:
        return CELL_PROCEDURE;
    default:
        return CELL_NAME;
    }
}

static Type type_of_formal(const Symbol *formal)
{
    if (formal->kind == NODE_FILE || formal->kind == NODE_SWITCH_FILE)
        return TYPE_FILE;
    if (formal->kind == NODE_FORMAT_NAME || formal->kind == NODE_SWITCH_FORMAT)
        return TYPE_FORMAT;
    return formal->type;
}

static Symbol *declare_formal(Lowering *l, const Node *heading, const Node *node)
{
    Symbol *formal = symbol_new(l, node);
    infer_formal(formal, node_item(heading, 0));
    formal->type = type_of_formal(formal);
    formal->variable = add_parameter(l, cell_of_formal(formal), formal->type);
    formal->variable->name = declared_name(l, node);
    formal->variable->at = node->at;
    if (formal->kind == NODE_ARRAY)
        declare_formal_array(l, formal, l->procedure);
    return formal;
}

static void set_extent(Procedure *procedure, const List *variables)
{
    LIST_FOR_EACH (Variable, variable, *variables) {
        variable->first_line = procedure->at.line;
        variable->last_line = procedure->last_line;
    }
}

void declare_procedure(Lowering *l, Symbol *symbol)
{
    const Node *node = symbol->declaration;
    Procedure *procedure = new_procedure(l, declared_name(l, node), l->procedure, node->type);
    Heading *heading = symbol->detail = COMPILATION_NEW(l->compilation, Heading);
    symbol->procedure = procedure;
    procedure->last_line = node->last.line;
    procedure->resident = l->in_system && node->flags & WRITTEN_SAVE;
    procedure->stream = node->stream;
    if (procedure->result)
        procedure->result->name = procedure->name;
    Outside outside = enter(l, procedure);
    for (uint32_t i = 1; i < node->items.count; i++)
        list_add(l->compilation, &heading->formals, declare_formal(l, node, node_item(node, i)));
    leave(l, outside);
    set_extent(procedure, &procedure->parameters);
    set_extent(procedure, &procedure->locals);
}

void define_procedure(Lowering *l, Symbol *symbol)
{
    const Node *node = symbol->declaration, *body = node_item(node, 0);
    const Heading *heading = symbol->detail;
    if (node->flags & WRITTEN_STREAM && !l->options->traits->streams)
        compile_error(l->compilation, node->at,
                      "%s is a STREAM PROCEDURE, which the %s cannot run: it has no character mode",
                      node->name->spelling, l->options->traits->name);
    if (!body)
        return;
    Outside outside = enter(l, symbol->procedure);
    Scope *scope = COMPILATION_NEW(l->compilation, Scope);
    scope_open(l, scope, node->at, node->last);
    LIST_FOR_EACH (Symbol, formal, heading->formals)
        if (scope_add(l, formal) && formal->kind == NODE_ARRAY)
            define_formal_array(l, formal);
    /* The body is a block, for its labels, even if it declares nothing. */
    Node alone = {.kind = NODE_BLOCK, .at = body->at, .last = node->last};
    list_add(l->compilation, &alone.items, (Node *)body);
    lower_block(l, body->kind == NODE_BLOCK ? body : &alone);
    scope_close(l, scope);
    leave(l, outside);
}

/* The caller of a formal procedure does not know its heading, so it passes every simple argument by
 * name and every array with its bounds. The wrapper takes them so, and calls the procedure itself.
 */
static void add_wrapped_argument(Lowering *l, const Symbol *formal, List *arguments)
{
    const Variable *wanted = formal->variable;
    bool by_name = formal->kind == NODE_VARIABLE;
    Expression *passed = make_variable(l, add_parameter(l, by_name ? CELL_NAME : wanted->kind,
                                                        by_name ? TYPE_REAL : wanted->type));
    if (wanted->kind == CELL_NAME)
        passed = make_reference(l, passed);
    else if (by_name && wanted->type == TYPE_INTEGER)
        passed = make_rounded(l, passed);
    list_add(l->compilation, arguments, passed);
    if (formal->kind != NODE_ARRAY)
        return;
    Variable *bounds = add_parameter(l, CELL_NAME, TYPE_INTEGER);
    if (formal->bounds)
        list_add(l->compilation, arguments, make_reference(l, make_variable(l, bounds)));
}

static void emit_count_check(Lowering *l, uint32_t count)
{
    Expression *passed = make_variable(l, system_variable(l, "arguments_passed"));
    Statement *outer = gather_begin(l);
    emit_fault(l, "argument_count", passed);
    Statement *fault = gather_end(l, outer);
    emit_if(l, make_binary(l, CORE_NOT_EQUAL, passed, make_integer(l, count)), fault, NULL);
}

static Expression *call_wrapped(Lowering *l, const Symbol *symbol)
{
    const Heading *heading = symbol->detail;
    List arguments = {0};
    emit_count_check(l, symbol->standard ? 1 : heading->formals.count);
    if (symbol->standard)
        return apply_function(l, symbol->standard,
                              make_variable(l, add_parameter(l, CELL_NAME, TYPE_REAL)));
    LIST_FOR_EACH (const Symbol, formal, heading->formals)
        add_wrapped_argument(l, formal, &arguments);
    return make_call(l, symbol->procedure, &arguments);
}

static Procedure *make_wrapper(Lowering *l, const Symbol *symbol, Location at)
{
    const char *name = symbol->standard ? symbol->standard->name : symbol->procedure->name;
    l->at = symbol->standard ? at : symbol->procedure->at;
    Procedure *wrapper =
        new_procedure(l, compilation_printf(l->compilation, "%s.formal", name),
                      symbol->standard ? NULL : symbol->procedure->parent, TYPE_ANY);
    Outside outside = enter(l, wrapper);
    Expression *call = call_wrapped(l, symbol);
    if (!call)
        compile_error(l->compilation, at, "%s cannot be passed as a parameter", name);
    else if (call->type)
        emit_assignment(l, wrapper->result, call);
    else
        emit_evaluation(l, call);
    leave(l, outside);
    l->at = at;
    return wrapper;
}

Expression *procedure_argument(Lowering *l, Symbol *symbol, Location at)
{
    if (is_formal(symbol))
        return make_variable(l, symbol->variable);
    if (!symbol->detail)
        symbol->detail = COMPILATION_NEW(l->compilation, Heading);
    Heading *heading = symbol->detail;
    if (symbol->procedure && symbol->procedure->stream)
        compile_error(l->compilation, at, "a stream procedure cannot be passed as a parameter");
    if (symbol->procedure && !heading->formals.count) {
        OutsideThunk outside = thunk_begin(l);
        Expression *call = make_call(l, symbol->procedure, &(List){0});
        if (!call->type)
            emit_evaluation(l, call);
        return thunk_end(l, outside, call->type ? call : NULL);
    }
    if (!heading->wrapper)
        heading->wrapper = make_wrapper(l, symbol, at);
    Expression *argument = make_expression(l, CORE_PROCEDURE, TYPE_ANY);
    argument->procedure = heading->wrapper;
    return argument;
}
