/* Lists, declared and in line, and SWITCH LIST. A declared list is a thunk that transfers its
 * elements, in whichever direction the transfer in progress goes. */
#include "algol/language/lower/formats.h"

#include <string.h>

enum {
    TEXT_ADDRESS_UNIT = 8192 /* a string is its address times this, plus its length */
};

/* How free field and the U phrase show a value: the same as in runtime/transfer.alg. */
enum {
    SHOWN_AS_TRUTH = 1,
    SHOWN_AS_ALPHA = 2
};

typedef struct {
    ListUse use;
    Label *exit;    /* the end of the whole list, made when it is first needed */
    Variable *mark; /* of the innermost FOR, if the transfer is suspended while that steps */
} ListContext;

static void lower_element(Lowering *l, const Node *node, ListContext *list);

/* ---- Transfers within transfers ---- */

static bool name_may_transfer(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, node);
    if (!symbol || symbol->standard)
        return false;
    if (symbol->kind == NODE_PROCEDURE)
        return !(symbol->declaration->flags & WRITTEN_STREAM);
    return symbol->monitors.count > 0 || (symbol->variable && symbol->variable->kind == CELL_NAME);
}

/* Whether evaluating it may run code of the program's that does a READ or WRITE of its own. */
static bool may_transfer(Lowering *l, const Node *node)
{
    /* A long sum is deep on its left, so that side is followed without recursion. */
    for (; node; node = node_item(node, 0)) {
        if (node->kind == NODE_NAME)
            return name_may_transfer(l, node);
        for (uint32_t i = 1; i < node->items.count; i++)
            if (may_transfer(l, node_item(node, i)))
                return true;
    }
    return false;
}

static Expression *suspension(Lowering *l)
{
    return system_call(l, "suspend_transfer", NULL);
}

static Expression *resumption(Lowering *l, Expression *mark, Expression *value)
{
    return make_retyped(l, system_call(l, "resume_transfer", mark, value, NULL), value->type);
}

/* `value`, which was lowered from `node`, evaluated so that the transfer in progress survives. */
static Expression *guarded(Lowering *l, const Node *node, Expression *value)
{
    return may_transfer(l, node) ? resumption(l, suspension(l), value) : value;
}

/* ---- Elements ---- */

Expression *lower_text(Lowering *l, const Node *node)
{
    if (node->kind != NODE_STRING)
        return lower_typed(l, node, TYPE_STRING);
    size_t length = strlen(node->text);
    if (length >= TEXT_ADDRESS_UNIT) {
        compile_error(l->compilation, node->at, "this string is too long");
        return make_unknown(l);
    }
    return make_word(l, (uint64_t)add_characters(l, node->text) * TEXT_ADDRESS_UNIT + length,
                     TYPE_STRING);
}

static void emit_put(Lowering *l, const Node *node, ListUse use)
{
    bool text = node->kind == NODE_STRING && !(node->flags & WRITTEN_OCTAL) &&
                (use == LIST_WRITTEN_FREELY || strlen(node->text) >= WORD_CHARACTERS);
    Expression *value = text ? lower_text(l, node) : guarded(l, node, lower_value(l, node));
    Expression *call;
    switch (value->type) {
    case TYPE_STRING:
        call = system_call(l, "put_text", value, NULL);
        break;
    case TYPE_BOOLEAN:
        call = system_call(l, "put_shown_as", value, make_integer(l, SHOWN_AS_TRUTH), NULL);
        break;
    case TYPE_ALPHA:
        call = system_call(l, "put_shown_as", value, make_integer(l, SHOWN_AS_ALPHA), NULL);
        break;
    case TYPE_POINTER:
        compile_error(l->compilation, node->at, "a pointer cannot be an element of a list");
        return;
    default:
        call = system_call(l, "put_value", value, NULL);
    }
    emit_evaluation(l, call);
}

static void emit_get(Lowering *l, const Node *node)
{
    Statement *outer = gather_begin(l);
    Expression *value = make_variable(l, system_variable(l, "value_read"));
    /* The subscripts are evaluated before the value, and may read another. */
    if (may_transfer(l, node))
        value = emit_kept(l, value);
    emit_evaluation(l, guarded(l, node, lower_store(l, node, make_retyped(l, value, TYPE_ANY))));
    Statement *store = gather_end(l, outer);
    emit_if(l, system_call(l, "get_value", NULL), store, NULL);
}

static void lower_variable_element(Lowering *l, const Node *node, ListUse use)
{
    if (use == LIST_READ) {
        emit_get(l, node);
        return;
    }
    Statement *outer = gather_begin(l);
    emit_put(l, node, use);
    Statement *put = gather_end(l, outer);
    outer = gather_begin(l);
    emit_get(l, node);
    Statement *get = gather_end(l, outer);
    emit_if(l, system_call(l, "value_is_wanted", NULL), put, get);
}

static void lower_row_element(Lowering *l, const Node *node)
{
    const Symbol *array = symbol_of(l, node);
    Expression *number = system_call(l, "row_number", lower_row(l, node), NULL);
    Expression *rounded = make_word(l, array && array->type == TYPE_INTEGER, TYPE_BOOLEAN);
    emit_evaluation(l, system_call(l, "transfer_row", guarded(l, node, number), rounded, NULL));
}

static void emit_resume(Lowering *l, Variable *mark)
{
    emit_evaluation(l, resumption(l, make_variable(l, mark), make_integer(l, 0)));
}

/* A READ that has ended early leaves the controlled variable at the element that it reached. */
static void lower_loop_body(Lowering *l, const Node *body, void *context)
{
    ListContext *list = context;
    Variable *mark = list->mark;
    if (mark)
        emit_resume(l, mark);
    lower_element(l, body, list);
    if (list->use == LIST_READ || list->use == LIST_EITHER) {
        if (!list->exit)
            list->exit = new_label(l);
        emit_jump_if(l, system_call(l, "transfer_has_stopped", NULL), list->exit);
    }
    if (mark)
        emit_assignment(l, mark, suspension(l));
}

static void lower_loop(Lowering *l, const Node *node, ListContext *list)
{
    bool suspends = may_transfer(l, node_item(node, 0));
    for (uint32_t i = 2; i < node->items.count; i++)
        suspends = suspends || may_transfer(l, node_item(node, i));
    Variable *mark = suspends ? new_temporary(l, TYPE_INTEGER) : NULL;
    if (mark)
        emit_assignment(l, mark, suspension(l));
    list->mark = mark;
    lower_for(l, node, lower_loop_body, list);
    if (mark)
        emit_resume(l, mark);
}

static bool is_list(const Symbol *symbol)
{
    return symbol && (symbol->kind == NODE_LIST || symbol->kind == NODE_SWITCH_LIST);
}

/* The name of a list, or an element of a switch list. */
static void lower_list_call(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, node);
    if (!is_list(symbol) || (symbol->kind == NODE_LIST && node->kind != NODE_NAME)) {
        if (node->kind != NODE_ERROR)
            compile_error(l->compilation, node->at, "expected a list");
        return;
    }
    if (symbol->kind == NODE_SWITCH_LIST)
        emit_assignment(l, system_variable(l, "selector"),
                        guarded(l, node_item(node, 1), lower_switch_index(l, node)));
    emit_thunk_call(l, symbol->variable);
}

static void lower_element(Lowering *l, const Node *node, ListContext *list)
{
    l->at = node->at;
    if (node->kind == NODE_GROUP) {
        for (uint32_t i = 0; i < node->items.count; i++)
            lower_element(l, node_item(node, i), list);
    } else if (node->kind == NODE_FOR) {
        lower_loop(l, node, list);
    } else if (is_list(symbol_of(l, node))) {
        lower_list_call(l, node);
    } else if (is_array_designator(l, node)) {
        lower_row_element(l, node);
    } else if ((list->use == LIST_READ || list->use == LIST_EITHER) && is_left_part(l, node)) {
        lower_variable_element(l, node, list->use);
    } else {
        emit_put(l, node, list->use);
    }
}

void lower_list_elements(Lowering *l, const Node *node, uint32_t first, ListUse use)
{
    Location at = l->at;
    ListContext list = {.use = use};
    for (uint32_t i = first; i < node->items.count; i++)
        lower_element(l, node_item(node, i), &list);
    l->at = at;
    if (list.exit)
        emit_label(l, list.exit);
}

/* ---- Declarations and arguments ---- */

static void lower_switch_list(Lowering *l, const Node *declaration)
{
    List labels = {0};
    for (uint32_t i = 0; i < declaration->items.count; i++)
        list_add(l->compilation, &labels, new_label(l));
    Label *end = new_label(l);
    emit_select(l, make_variable(l, system_variable(l, "selector")), &labels);
    emit_fault(l, "switch_index", make_integer(l, 0));
    for (uint32_t i = 0; i < labels.count; i++) {
        emit_label(l, labels.items[i]);
        lower_list_call(l, node_item(declaration, i));
        emit_jump(l, end);
    }
    emit_label(l, end);
}

void declare_format_or_list(Lowering *l, Symbol *symbol)
{
    if (is_list(symbol))
        symbol->variable = new_local(l, CELL_NAME, TYPE_ANY);
    else
        declare_format(l, symbol);
}

void define_format_or_list(Lowering *l, Symbol *symbol)
{
    if (!is_list(symbol)) {
        define_format(l, symbol);
        return;
    }
    OutsideThunk outside = thunk_begin(l);
    if (symbol->kind == NODE_LIST)
        lower_list_elements(l, symbol->declaration, 0, LIST_EITHER);
    else
        lower_switch_list(l, symbol->declaration);
    emit_bind(l, symbol->variable, thunk_end(l, outside, NULL));
}

/* A thunk in a variable is passed on as it is, which costs the B5500 no cell of its PRT. */
static Expression *passed_on(Lowering *l, const Symbol *symbol)
{
    Expression *reference = make_expression(l, CORE_REFERENCE, TYPE_ANY);
    reference->left = make_variable(l, symbol->variable);
    return reference;
}

Expression *lower_list_argument(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, node);
    if (symbol && symbol->kind == NODE_LIST && node->kind == NODE_NAME)
        return passed_on(l, symbol);
    OutsideThunk outside = thunk_begin(l);
    lower_list_call(l, node);
    return thunk_end(l, outside, NULL);
}

Expression *lower_switch_format_or_list_argument(Lowering *l, Symbol *symbol)
{
    return symbol->variable ? passed_on(l, symbol) : lower_switch_format_argument(l, symbol);
}
