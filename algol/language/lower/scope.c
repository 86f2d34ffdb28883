/* What names mean: each Name points to its innermost Symbol, which points to the one that it hides.
 */
#include "algol/language/lower/algol60.h"

bool is_formal(const Symbol *symbol)
{
    return symbol->declaration && symbol->declaration->flags & WRITTEN_FORMAL;
}

bool is_by_value(const Symbol *symbol)
{
    return symbol->declaration->flags & WRITTEN_VALUE;
}

void scope_open(Lowering *l, Scope *scope, Location first, Location last)
{
    *scope = (Scope){.outer = l->scope,
                     .procedure = l->procedure,
                     .first_line = first.line,
                     .last_line = last.line};
    l->scope = scope;
}

void scope_takes_storage(Lowering *l)
{
    if (!l->scope || l->scope->entry_mark)
        return;
    l->scope->entry_mark = new_local(l, CELL_VALUE, TYPE_ANY);
    emit_assignment(l, l->scope->entry_mark, system_call(l, "block_mark", NULL));
}

void scope_close(Lowering *l, Scope *scope)
{
    finish_labels(l, scope);
    if (scope->entry_mark)
        emit_evaluation(l,
                        system_call(l, "leave_blocks", make_variable(l, scope->entry_mark), NULL));
    LIST_FOR_EACH (Symbol, symbol, scope->symbols)
        symbol->declaration->name->symbol = symbol->hidden;
    l->scope = scope->outer;
}

Symbol *symbol_new(Lowering *l, const Node *declaration)
{
    Symbol *symbol = COMPILATION_NEW(l->compilation, Symbol);
    *symbol =
        (Symbol){.declaration = declaration, .kind = declaration->kind, .type = declaration->type};
    return symbol;
}

bool scope_add(Lowering *l, Symbol *symbol)
{
    Name *name = symbol->declaration->name;
    if (name->symbol && name->symbol->scope == l->scope) {
        compile_error(l->compilation, symbol->declaration->at,
                      "%s is already declared in this block, on line %u", name->spelling,
                      name->symbol->declaration->at.line);
        return false;
    }
    symbol->scope = l->scope;
    symbol->hidden = name->symbol;
    list_add(l->compilation, &l->scope->symbols, name->symbol = symbol);
    return true;
}

/* In ALGOL 60 a declaration holds throughout its block. Burroughs' compiler read a program once, so
 * there an outer declaration holds until the inner one is met. A program on cards keeps to that. */
Symbol *symbol_find(Lowering *l, const Name *name)
{
    Symbol *symbol = name->symbol;
    bool in_order = l->in_bounds || (!l->in_system && !l->options->program->modern);
    while (in_order && symbol && symbol->pending && symbol->hidden)
        symbol = symbol->hidden;
    if (!l->in_system || !name->system || (symbol && symbol->scope))
        return symbol;
    system_reach(l, name->system);
    return name->system;
}

Symbol *symbol_of(Lowering *l, const Node *node)
{
    while (node->kind == NODE_SUBSCRIPT)
        node = node_item(node, 0);
    return node->kind == NODE_NAME ? symbol_find(l, node->name) : NULL;
}

Symbol *symbol_expect(Lowering *l, const Node *name)
{
    Symbol *symbol = symbol_find(l, name->name);
    if (symbol)
        return symbol->kind == NODE_ERROR ? NULL : symbol;
    compile_error(l->compilation, name->at, "%s is not declared", name->name->spelling);
    if (l->scope) {
        symbol = symbol_new(l, name);
        symbol->kind = NODE_ERROR;
        scope_add(l, symbol);
    }
    return NULL;
}

const char *declared_name(const Lowering *l, const Node *declaration)
{
    return l->in_system ? declaration->name->system_spelling : declaration->name->spelling;
}

void declare_cell(Lowering *l, Symbol *symbol, CellKind kind)
{
    const Node *node = symbol->declaration;
    symbol->variable = node->flags & WRITTEN_OWN ? new_static(l, kind, symbol->type)
                                                 : new_local(l, kind, symbol->type);
    symbol->variable->name = declared_name(l, node);
    symbol->variable->at = node->at;
}

static const char *describe(const Symbol *symbol)
{
    if (symbol->standard)
        return "a standard procedure";
    switch (symbol->kind) {
    case NODE_ARRAY:
        return "an array";
    case NODE_LABEL:
        return "a label";
    case NODE_SWITCH:
        return "a switch";
    case NODE_PROCEDURE:
        return symbol->type ? "a function" : "a procedure with no value";
    case NODE_FILE:
        return "a file";
    case NODE_FORMAT_NAME:
        return "a format";
    case NODE_LIST:
        return "a list";
    case NODE_SWITCH_FILE:
        return "a switch of files";
    case NODE_SWITCH_FORMAT:
        return "a switch of formats";
    case NODE_SWITCH_LIST:
        return "a switch of lists";
    default:
        return "a simple variable";
    }
}

Expression *wrong_kind(Lowering *l, const Node *node, const char *wanted)
{
    const Node *base = node;
    while (base->kind == NODE_SUBSCRIPT || base->kind == NODE_CALL || base->kind == NODE_ACTIONS)
        base = node_item(base, 0);
    const Symbol *symbol = base->kind == NODE_NAME ? symbol_expect(l, base) : NULL;
    if (symbol && symbol->kind != NODE_UNSPECIFIED)
        compile_error(l->compilation, base->at, "%s is %s, where %s is needed",
                      base->name->spelling, describe(symbol), wanted);
    else if (base->kind != NODE_NAME && base->kind != NODE_ERROR)
        compile_error(l->compilation, node->at, "%s is needed here", wanted);
    return make_unknown(l);
}
