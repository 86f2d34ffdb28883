/* Statements and blocks (Revised Report, sections 4 and 5). */
#include "algol/language/lower/algol60.h"

static Statement *gather_statement(Lowering *l, const Node *node)
{
    if (!node)
        return NULL;
    Statement *outer = gather_begin(l);
    lower_statement(l, node);
    return gather_end(l, outer);
}

static void lower_if(Lowering *l, const Node *node)
{
    Expression *condition = lower_typed(l, node_item(node, 0), TYPE_BOOLEAN);
    Statement *then_part = gather_statement(l, node_item(node, 1));
    Statement *else_part = gather_statement(l, node_item(node, 2));
    l->at = node->at;
    emit_if(l, condition, then_part, else_part);
}

static void lower_case(Lowering *l, const Node *node)
{
    List labels = {0};
    Label *done = new_label(l);
    for (uint32_t i = 1; i < node->items.count; i++)
        list_add(l->compilation, &labels, new_label(l));
    emit_select(l, lower_integer(l, node_item(node, 0)), &labels);
    emit_fault(l, "case_index", NULL);
    for (uint32_t i = 1; i < node->items.count; i++) {
        l->at = node_item(node, i)->at;
        emit_label(l, labels.items[i - 1]);
        lower_statement(l, node_item(node, i));
        emit_jump(l, done);
    }
    emit_label(l, done);
}

bool has_declarations(const Node *node)
{
    LIST_FOR_EACH (const Node, item, node->items)
        if (node_is_declaration(item))
            return true;
    return false;
}

static void lower_statements(Lowering *l, const Node *block)
{
    LIST_FOR_EACH (const Node, item, block->items)
        if (!node_is_declaration(item))
            lower_statement(l, item);
}

static void lower_inner_block(Lowering *l, const Node *node)
{
    Statement *outer = gather_begin(l);
    l->output->kind = CORE_BLOCK;
    lower_block(l, node);
    Statement *block = gather_end(l, outer);
    emit(l, block);
}

static void lower_by_kind(Lowering *l, const Node *node)
{
    Expression *call;
    switch (node->kind) {
    case NODE_EMPTY:
    case NODE_ERROR:
        break;
    case NODE_BLOCK:
        if (has_declarations(node))
            lower_inner_block(l, node);
        else
            lower_statements(l, node);
        break;
    case NODE_LABELLED:
        place_label(l, node);
        lower_statement(l, node_item(node, 0));
        break;
    case NODE_ASSIGN:
        if (!lower_fault_assignment(l, node))
            emit_evaluation(l, lower_value(l, node));
        break;
    case NODE_GO:
        lower_jump(l, node_item(node, 0));
        break;
    case NODE_IF:
        lower_if(l, node);
        break;
    case NODE_CASE:
        lower_case(l, node);
        break;
    case NODE_FOR:
    case NODE_WHILE:
    case NODE_DO:
    case NODE_THRU:
        lower_loop(l, node);
        break;
    case NODE_FILL:
        lower_fill(l, node);
        break;
    case NODE_ZIP:
        lower_zip(l, node);
        break;
    case NODE_REPLACE:
        lower_replace(l, node);
        break;
    case NODE_SCAN:
        lower_scan(l, node);
        break;
    default:
        if ((call = lower_call(l, node, false)))
            emit_evaluation(l, call);
    }
}

void lower_statement(Lowering *l, const Node *node)
{
    uint32_t in_use = l->temporaries.in_use;
    l->at = node->at;
    lower_by_kind(l, node);
    l->temporaries.in_use = in_use;
}

void declare_symbol(Lowering *l, Symbol *symbol)
{
    switch (symbol->kind) {
    case NODE_VARIABLE:
        declare_cell(l, symbol, CELL_VALUE);
        break;
    case NODE_ARRAY:
        declare_array(l, symbol);
        break;
    case NODE_LABEL:
    case NODE_SWITCH:
        symbol->label = new_label(l);
        break;
    case NODE_PROCEDURE:
        declare_procedure(l, symbol);
        break;
    case NODE_FILE:
    case NODE_SWITCH_FILE:
        declare_file(l, symbol);
        break;
    case NODE_UNSPECIFIED: /* Its declaration was wrong. */
        break;
    default:
        declare_format_or_list(l, symbol);
    }
}

void define_symbol(Lowering *l, Symbol *symbol, const Symbol *previous)
{
    l->at = symbol->declaration->at;
    switch (symbol->kind) {
    case NODE_ARRAY:
        define_array(l, symbol, previous);
        break;
    case NODE_PROCEDURE:
        define_procedure(l, symbol);
        break;
    case NODE_FILE:
    case NODE_SWITCH_FILE:
        define_file(l, symbol);
        break;
    case NODE_FORMAT_NAME:
    case NODE_LIST:
    case NODE_SWITCH_FORMAT:
    case NODE_SWITCH_LIST:
        define_format_or_list(l, symbol);
        break;
    default:
        break;
    }
}

static bool declares_name(const Node *item)
{
    return node_is_declaration(item) && item->name;
}

/* The symbol of this block that has a declaration's name, or NULL. */
static Symbol *symbol_declared(const Lowering *l, const Node *item)
{
    Symbol *symbol = declares_name(item) ? item->name->symbol : NULL;
    return symbol && symbol->scope == l->scope ? symbol : NULL;
}

static void declare_all(Lowering *l, const Node *block)
{
    LIST_FOR_EACH (const Node, item, block->items) {
        if (!declares_name(item) || item->flags & WRITTEN_FORWARD)
            continue;
        Symbol *symbol = symbol_new(l, item);
        l->at = item->at;
        symbol->pending = true;
        if (scope_add(l, symbol))
            declare_symbol(l, symbol);
    }
    LIST_FOR_EACH (const Node, item, block->items) {
        declare_placed_labels(l, item);
        if (!declares_name(item) || symbol_declared(l, item))
            continue;
        compile_error(l->compilation, item->at, "%s is FORWARD, but this block never declares it",
                      item->name->spelling);
        Symbol *symbol = symbol_new(l, item);
        symbol->kind = NODE_ERROR;
        scope_add(l, symbol);
    }
}

static void define_all(Lowering *l, const Node *block)
{
    const Symbol *previous = NULL;
    uint32_t in_use = l->temporaries.in_use;
    LIST_FOR_EACH (const Node, item, block->items) {
        Symbol *symbol = symbol_declared(l, item);
        l->at = item->at;
        if (item->kind == NODE_MONITOR || item->kind == NODE_DUMP)
            define_monitor(l, item);
        if (!symbol)
            continue;
        /* An array's own name does not yet hide an outer one in its bounds. */
        symbol->pending = symbol->kind == NODE_ARRAY;
        if (symbol->declaration == item) {
            if (!shares_bounds(symbol, previous))
                l->temporaries.in_use = in_use;
            define_symbol(l, symbol, previous);
        }
        symbol->pending = false;
        previous = symbol;
    }
    l->temporaries.in_use = in_use;
}

/* ?COMMON gives its value to the first variable that the program declares. */
static void emit_common(Lowering *l)
{
    LIST_FOR_EACH (const Symbol, symbol, l->scope->symbols) {
        if (symbol->kind == NODE_VARIABLE) {
            emit_assignment(l, symbol->variable, make_integer(l, l->options->common));
            return;
        }
    }
}

void lower_block(Lowering *l, const Node *block)
{
    Scope *scope = COMPILATION_NEW(l->compilation, Scope);
    scope_open(l, scope, block->at, block->last);
    declare_all(l, block);
    if (!scope->outer && l->options->common_given)
        emit_common(l);
    define_all(l, block);
    l->at = block->at;
    emit(l, scope->after_declarations = make_statement(l, CORE_STATEMENTS));
    lower_statements(l, block);
    l->at = block->last;
    scope_close(l, scope);
}
