/* Labels, switches and GO TO (Revised Report, sections 3.5, 4.3 and 5.3).
 *
 * A jump that leaves blocks must give back their storage. Within a procedure the blocks are known,
 * so the jump does that itself. A far jump goes to the label's landing, which gives back all that
 * was taken since the label's own block was entered.
 *
 * A switch is a piece of code at the end of its block, which jumps on as `selector` says. */
#include "algol/language/lower/algol60.h"

void declare_placed_labels(Lowering *l, const Node *statement)
{
    switch (statement->kind) {
    case NODE_LABELLED: {
        const Symbol *known = statement->name->symbol;
        if (!known || known->scope != l->scope) {
            Symbol *symbol = symbol_new(l, statement);
            symbol->kind = NODE_LABEL;
            symbol->label = new_label(l);
            scope_add(l, symbol);
        }
        break;
    }
    case NODE_BLOCK:
        if (has_declarations(statement))
            return;
        break;
    case NODE_IF:
    case NODE_CASE:
    case NODE_FOR:
    case NODE_WHILE:
    case NODE_DO:
    case NODE_THRU:
        break;
    default:
        return;
    }
    LIST_FOR_EACH (const Node, item, statement->items)
        declare_placed_labels(l, item);
}

void place_label(Lowering *l, const Node *labelled)
{
    Symbol *symbol = labelled->name->symbol;
    if (!symbol || symbol->kind != NODE_LABEL || symbol->placed.line) {
        compile_error(l->compilation, labelled->at, "%s already has a meaning in this block",
                      labelled->name->spelling);
        return;
    }
    symbol->placed = labelled->at;
    emit_label(l, symbol->label);
    if (symbol->monitors.count)
        monitor_label(l, symbol);
}

/* The mark of the outermost block that a jump from here to this scope leaves, if any took storage.
 */
static Variable *mark_of_blocks_left(const Lowering *l, const Scope *target)
{
    Variable *mark = NULL;
    for (const Scope *scope = l->scope; scope != target; scope = scope->outer)
        mark = scope->entry_mark ? scope->entry_mark : mark;
    return mark;
}

static bool is_far(const Lowering *l, const Symbol *symbol)
{
    return l->in_thunk || symbol->scope->procedure != l->procedure;
}

static void note_use(const Lowering *l, Symbol *symbol)
{
    if (!symbol->first_use.line)
        symbol->first_use = l->at;
}

static void emit_go(Lowering *l, Symbol *symbol)
{
    note_use(l, symbol);
    if (!is_far(l, symbol)) {
        Variable *mark = mark_of_blocks_left(l, symbol->scope);
        if (mark)
            emit_evaluation(l, system_call(l, "leave_blocks", make_variable(l, mark), NULL));
        emit_jump(l, symbol->label);
        return;
    }
    if (!symbol->landing) {
        symbol->landing = new_label(l);
        symbol->landing->owner = symbol->scope->procedure;
        symbol->landing->far = true;
    }
    Statement *jump = make_statement(l, CORE_JUMP);
    jump->label = symbol->landing;
    jump->far = true;
    emit(l, jump);
}

/* If `selector` is out of range, control goes on, as the Report has it. */
static void emit_go_through_switch(Lowering *l, Symbol *symbol)
{
    Expression *index = selector(l), *count = make_integer(l, symbol->declaration->items.count);
    Expression *in_range =
        make_binary(l, CORE_AND, make_binary(l, CORE_GREATER, index, make_integer(l, 0)),
                    make_binary(l, CORE_LESS_OR_EQUAL, index, count));
    Statement *outer = gather_begin(l);
    emit_go(l, symbol);
    Statement *go = gather_end(l, outer);
    emit_if(l, in_range, go, NULL);
}

static Symbol *label_of(Lowering *l, const Node *node)
{
    Symbol *symbol = node->kind == NODE_NUMBER
                         ? symbol_find(l, label_of_number(l->compilation, node->text))
                     : node->kind == NODE_NAME ? symbol_find(l, node->name)
                                               : NULL;
    return symbol && symbol->kind == NODE_LABEL ? symbol : NULL;
}

static Symbol *switch_of(Lowering *l, const Node *node)
{
    bool is_subscripted = node->kind == NODE_SUBSCRIPT && node->items.count == 2 &&
                          node_item(node, 0)->kind == NODE_NAME;
    Symbol *symbol = is_subscripted ? symbol_of(l, node) : NULL;
    return symbol && symbol->kind == NODE_SWITCH ? symbol : NULL;
}

bool is_designational(Lowering *l, const Node *node)
{
    if (node->kind == NODE_IF)
        return is_designational(l, node_item(node, 1));
    return (node->kind == NODE_NAME && label_of(l, node)) || switch_of(l, node);
}

static Statement *gather_jump(Lowering *l, const Node *node)
{
    Statement *outer = gather_begin(l);
    lower_jump(l, node);
    return gather_end(l, outer);
}

void lower_jump(Lowering *l, const Node *node)
{
    Symbol *label = label_of(l, node), *chooser = switch_of(l, node);
    Location outer = l->at;
    l->at = node->at;
    if (chooser)
        emit_evaluation(
            l, make_assignment(l, selector(l), lower_typed(l, node_item(node, 1), TYPE_REAL)));
    Symbol *symbol = label ? label : chooser;
    if (symbol && is_formal(symbol)) {
        emit_thunk_call(l, symbol->variable);
    } else if (label) {
        emit_go(l, label);
    } else if (chooser) {
        emit_go_through_switch(l, chooser);
    } else if (node->kind == NODE_IF) {
        Expression *condition = lower_typed(l, node_item(node, 0), TYPE_BOOLEAN);
        Statement *then_part = gather_jump(l, node_item(node, 1));
        emit_if(l, condition, then_part, gather_jump(l, node_item(node, 2)));
    } else {
        wrong_kind(l, node,
                   node->kind == NODE_SUBSCRIPT ? "a switch with one subscript" : "a label");
    }
    l->at = outer;
}

/* A name that no program can write, for a temporary that holds this value. */
static Node *node_of_kept(Lowering *l, Expression *value)
{
    Node *node = COMPILATION_NEW(l->compilation, Node);
    *node = (Node){.kind = NODE_NAME, .at = l->at, .name = COMPILATION_NEW(l->compilation, Name)};
    node->name->symbol = symbol_new(l, node);
    node->name->symbol->kind = NODE_VARIABLE;
    node->name->symbol->value = emit_kept(l, value);
    return node;
}

/* Emits the evaluation of a designational expression's conditions and subscripts, and gives the
 * expression with their values in their places. */
static Node *with_values_kept(Lowering *l, const Node *node)
{
    Node *kept = COMPILATION_NEW(l->compilation, Node);
    *kept = *node;
    if (node->kind != NODE_IF && !switch_of(l, node))
        return kept;
    kept->items = (List){0};
    if (node->kind == NODE_SUBSCRIPT) {
        list_add(l->compilation, &kept->items, node_item(node, 0));
        list_add(l->compilation, &kept->items,
                 node_of_kept(l, lower_integer(l, node_item(node, 1))));
        return kept;
    }
    Node *condition = node_of_kept(l, lower_typed(l, node_item(node, 0), TYPE_BOOLEAN));
    list_add(l->compilation, &kept->items, condition);
    Statement *parts[2];
    for (uint32_t i = 0; i < 2; i++) {
        Statement *outer = gather_begin(l);
        list_add(l->compilation, &kept->items, with_values_kept(l, node_item(node, i + 1)));
        parts[i] = gather_end(l, outer);
    }
    emit_if(l, condition->name->symbol->value, parts[0], parts[1]);
    return kept;
}

Expression *lower_label_argument(Lowering *l, const Node *node, bool by_value)
{
    const Symbol *label = label_of(l, node);
    if (label && is_formal(label))
        return make_reference(l, make_variable(l, label->variable));
    if (by_value)
        node = with_values_kept(l, node);
    OutsideThunk outside = thunk_begin(l);
    lower_jump(l, node);
    return thunk_end(l, outside, NULL);
}

Expression *lower_switch_argument(Lowering *l, Symbol *symbol)
{
    OutsideThunk outside = thunk_begin(l);
    emit_go_through_switch(l, symbol);
    return thunk_end(l, outside, NULL);
}

/* An element that needs no more than a plain jump is its own target. */
static void emit_switch(Lowering *l, const Symbol *symbol)
{
    List targets = {0};
    Statement *outer = gather_begin(l);
    LIST_FOR_EACH (const Node, element, symbol->declaration->items) {
        Symbol *label = label_of(l, element);
        l->at = element->at;
        if (label && !is_formal(label) && !is_far(l, label) &&
            !mark_of_blocks_left(l, label->scope)) {
            note_use(l, label);
            list_add(l->compilation, &targets, label->label);
            continue;
        }
        Label *target = new_label(l);
        list_add(l->compilation, &targets, target);
        emit_label(l, target);
        lower_jump(l, element);
        if (!label)
            emit_fault(l, "switch_index", NULL);
    }
    Statement *elements = gather_end(l, outer);
    l->at = symbol->declaration->at;
    emit_label(l, symbol->label);
    emit_select(l, make_binary(l, CORE_SUBTRACT, selector(l), make_integer(l, 1)), &targets);
    emit(l, elements);
}

static void emit_landings(Lowering *l, Scope *scope)
{
    Variable *mark = NULL;
    LIST_FOR_EACH (const Symbol, symbol, scope->symbols) {
        if (!symbol->landing)
            continue;
        if (!mark) {
            Statement *output = l->output;
            l->output = scope->after_declarations;
            l->at = l->output->at;
            emit_assignment(l, mark = new_local(l, CELL_VALUE, TYPE_ANY),
                            system_call(l, "block_mark", NULL));
            l->output = output;
        }
        l->at = symbol->placed.line ? symbol->placed : symbol->declaration->at;
        emit_label(l, symbol->landing);
        emit_evaluation(l, system_call(l, "leave_blocks", make_variable(l, mark), NULL));
        emit_jump(l, symbol->label);
    }
}

void finish_labels(Lowering *l, Scope *scope)
{
    Location end = l->at;
    Statement *outer = gather_begin(l);
    LIST_FOR_EACH (const Symbol, symbol, scope->symbols)
        if (symbol->kind == NODE_SWITCH && symbol->label)
            emit_switch(l, symbol);
    emit_landings(l, scope);
    Statement *aside = gather_end(l, outer);
    l->at = end;
    if (aside->statements.count) {
        Label *past = new_label(l);
        emit_jump(l, past);
        emit(l, aside);
        emit_label(l, past);
    }
    LIST_FOR_EACH (const Symbol, symbol, scope->symbols)
        if (symbol->kind == NODE_LABEL && symbol->first_use.line && !symbol->placed.line)
            compile_error(l->compilation, symbol->first_use,
                          "the label %s is declared, but labels no statement of its block",
                          symbol->declaration->name->spelling);
}
