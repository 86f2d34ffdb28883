/* Procedure statements and function designators (Revised Report, sections 3.2 and 4.7). */
#include "algol/language/lower/algol60.h"

#include "algol/language/stream.h"

static const Node *call_within(const Node *use)
{
    return use->kind == NODE_ACTIONS ? node_item(use, 0) : use;
}

static const Node *callee_of(const Node *use)
{
    use = call_within(use);
    return use->kind == NODE_CALL ? node_item(use, 0) : use;
}

uint32_t argument_count(const Node *use)
{
    return call_within(use)->kind == NODE_CALL ? call_within(use)->items.count - 1 : 0;
}

Node *argument_of(const Node *use, uint32_t index)
{
    return index < argument_count(use) ? node_item(call_within(use), index + 1) : NULL;
}

bool check_argument_count(Lowering *l, const Node *use, uint32_t least, uint32_t most)
{
    uint32_t count = argument_count(use), limit = count < least ? least : most;
    if (count >= least && count <= most)
        return true;
    compile_error(l->compilation, use->at, "%s takes %s%u argument%s, not %u",
                  callee_of(use)->name->spelling,
                  least == most   ? ""
                  : count < least ? "at least "
                                  : "at most ",
                  limit, limit == 1 ? "" : "s", count);
    return false;
}

static Expression *make_formal_call(Lowering *l, const Symbol *symbol, const List *arguments,
                                    uint32_t count)
{
    Variable *variable = symbol->variable;
    Expression *call = make_retyped(l, make_variable(l, variable), symbol->type);
    if (count) {
        call->kind = CORE_CALL_FORMAL;
        call->arguments = *arguments;
    } else {
        /* What is called with no arguments is a thunk, which is run as a name is. */
        Variable *name = new_local(l, CELL_NAME, TYPE_ANY);
        emit_bind(l, name, call);
        call = make_retyped(l, make_variable(l, name), symbol->type);
    }
    emit_assignment(l, system_variable(l, "arguments_passed"), make_integer(l, count));
    return call;
}

static Expression *lower_formal_call(Lowering *l, const Symbol *symbol, const Node *use)
{
    List arguments = {0};
    for (uint32_t i = 0; i < argument_count(use); i++)
        add_unspecified_argument(l, argument_of(use, i), &arguments);
    return make_formal_call(l, symbol, &arguments, argument_count(use));
}

static Expression *lower_declared_call(Lowering *l, const Symbol *symbol, const Node *use)
{
    const List *formals = &((const Heading *)symbol->detail)->formals;
    const Stream *stream = symbol->procedure->stream;
    List arguments = {0};
    if (!check_argument_count(l, use, formals->count, formals->count))
        return make_unknown(l);
    for (uint32_t i = 0; i < formals->count; i++) {
        if (symbol->declaration->flags & WRITTEN_STREAM)
            add_stream_argument(l, formals->items[i], argument_of(use, i), &arguments);
        else
            add_argument(l, formals->items[i], argument_of(use, i), &arguments);
    }
    if (stream && stream->releases)
        emit_fault(l, "needs_mcp", add_text(l, "RELEASE in a stream procedure"));
    return make_call(l, symbol->procedure, &arguments);
}

Expression *lower_call(Lowering *l, const Node *use, bool needs_value)
{
    const Node *callee = callee_of(use);
    const Symbol *symbol = callee->kind == NODE_NAME ? symbol_find(l, callee->name) : NULL;
    bool has_value =
        symbol && (symbol->standard ? symbol->standard->has_value : symbol->type != TYPE_NONE);
    if (!symbol || (!symbol->standard && symbol->kind != NODE_PROCEDURE) ||
        (needs_value && !has_value))
        return wrong_kind(l, use,
                          !needs_value    ? "a procedure"
                          : use == callee ? "a value"
                                          : "a function");
    if (symbol->standard)
        return symbol->standard->lower(l, symbol->standard, use);
    if (use->kind == NODE_ACTIONS)
        compile_error(l->compilation, use->at, "only input and output can have action labels");
    Statement *outer = gather_begin(l);
    Expression *call =
        is_formal(symbol) ? lower_formal_call(l, symbol, use) : lower_declared_call(l, symbol, use);
    return make_sequence(l, gather_end(l, outer), call);
}

Expression *call_declared(Lowering *l, const Symbol *symbol, const List *values)
{
    const List *formals = &((const Heading *)symbol->detail)->formals;
    List arguments = {0};
    for (uint32_t i = 0; i < formals->count; i++) {
        const Symbol *formal = formals->items[i];
        Expression *value = values->items[i];
        if (formal->variable->kind == CELL_NAME)
            value = make_name_argument(l, value);
        else if (formal->kind == NODE_VARIABLE && formal->type == TYPE_INTEGER &&
                 is_arithmetic(value->type))
            value = make_rounded(l, value);
        list_add(l->compilation, &arguments, value);
        if (formal->bounds)
            list_add(l->compilation, &arguments, make_integer(l, 0));
    }
    return make_call(l, symbol->procedure, &arguments);
}

static bool suits(const Symbol *symbol, const List *values)
{
    const List *formals = &((const Heading *)symbol->detail)->formals;
    bool suitable =
        formals->count == values->count && !(symbol->declaration->flags & WRITTEN_STREAM);
    for (uint32_t i = 0; suitable && i < values->count; i++) {
        const Symbol *formal = formals->items[i];
        suitable = core_is_array(values->items[i])
                       ? formal->kind == NODE_ARRAY && formal->dimensions <= 1
                       : formal->kind == NODE_VARIABLE;
    }
    return suitable;
}

Expression *call_with_values(Lowering *l, const Node *procedure, const List *values)
{
    const Symbol *symbol = procedure->kind == NODE_NAME ? symbol_of(l, procedure) : NULL;
    if (!symbol || symbol->kind != NODE_PROCEDURE) {
        wrong_kind(l, procedure, "a procedure");
        return NULL;
    }
    if (!is_formal(symbol) && !suits(symbol, values)) {
        compile_error(l->compilation, procedure->at,
                      "%s does not have the parameters that it is called with here",
                      procedure->name->spelling);
        return NULL;
    }
    if (!is_formal(symbol))
        return call_declared(l, symbol, values);
    List arguments = {0};
    LIST_FOR_EACH (Expression, value, *values) {
        list_add(l->compilation, &arguments,
                 core_is_array(value) ? value : make_name_argument(l, value));
        if (core_is_array(value))
            list_add(l->compilation, &arguments, make_integer(l, 0));
    }
    Statement *outer = gather_begin(l);
    Expression *call = make_formal_call(l, symbol, &arguments, values->count);
    return make_sequence(l, gather_end(l, outer), call);
}
