/* MONITOR and DUMP, which print variables as they are assigned to, or as a label is passed. The
 * lines are made by runtime/monitor.alg. */
#include "algol/language/lower/fault_labels.h"

#include <string.h>

enum {
    SHOWN_CHARACTERS = 6 /* of a name */
};

/* The items of a NODE_DUMP. A NODE_MONITOR has its file in the same place. */
enum {
    DUMP_FILE,
    DUMP_LABEL,
    DUMP_PERIOD,
    DUMP_FIRST_ITEM
};

/* How the run-time shows a value. It has the same names. */
typedef enum {
    SHOW_REAL,
    SHOW_INTEGER,
    SHOW_BOOLEAN,
    SHOW_ALPHA
} Style;

/* A row of Symbol.monitors. */
typedef struct {
    const Node *declaration;
    const Scope *scope; /* outside this it does nothing */
    Symbol *file;
    const Node *item;
    Variable *passes; /* how often a label has been passed; NULL for a variable */
    bool silent;      /* it only counts them, for a DUMP that names the label among its items */
} Watch;

static Watch *add_watch(Lowering *l, const Node *declaration, const Node *item)
{
    Symbol *symbol = symbol_of(l, item);
    if (!symbol || !symbol->declaration) {
        if (item->kind != NODE_ERROR)
            compile_error(l->compilation, item->at, "a declared variable or label must stand here");
        return NULL;
    }
    Watch *watch = COMPILATION_NEW(l->compilation, Watch);
    *watch = (Watch){.declaration = declaration,
                     .scope = l->scope,
                     .item = item,
                     .file = symbol_of(l, node_item(declaration, DUMP_FILE))};
    if (symbol->kind == NODE_LABEL) {
        watch->passes = new_local(l, CELL_VALUE, TYPE_INTEGER);
        emit_assignment(l, watch->passes, make_integer(l, 0));
    }
    list_add(l->compilation, &symbol->monitors, watch);
    return watch;
}

static bool is_label_of_block(Lowering *l, const Node *item)
{
    const Symbol *symbol = symbol_of(l, item);
    return symbol && symbol->kind == NODE_LABEL && symbol->scope == l->scope;
}

static void define_dump(Lowering *l, const Node *declaration)
{
    const Node *label = node_item(declaration, DUMP_LABEL);
    if (!label || !node_item(declaration, DUMP_PERIOD))
        return; /* the parser has reported it */
    for (uint32_t i = DUMP_FIRST_ITEM; i < declaration->items.count; i++)
        if (is_label_of_block(l, node_item(declaration, i)))
            add_watch(l, declaration, node_item(declaration, i))->silent = true;
    if (is_label_of_block(l, label))
        add_watch(l, declaration, label);
    else
        compile_error(l->compilation, label->at,
                      "the label of a DUMP must be one of its own block");
}

static bool can_be_monitored(Lowering *l, const Node *item)
{
    const Symbol *symbol = symbol_of(l, item);
    return !symbol || symbol->kind == NODE_VARIABLE || symbol->kind == NODE_ARRAY ||
           symbol->kind == NODE_UNSPECIFIED || is_label_of_block(l, item) ||
           (symbol->kind == NODE_PROCEDURE && symbol->type != TYPE_NONE);
}

void define_monitor(Lowering *l, const Node *declaration)
{
    const Node *file = node_item(declaration, DUMP_FILE);
    if (declaration->flags & WRITTEN_FAULTS) {
        define_fault_labels(l, declaration);
    } else if (!file || !symbol_of(l, file) || !is_file(l, file)) {
        compile_error(l->compilation, (file ? file : declaration)->at, "a file must stand here");
    } else if (declaration->kind == NODE_DUMP) {
        define_dump(l, declaration);
    } else {
        for (uint32_t i = 1; i < declaration->items.count; i++) {
            const Node *item = node_item(declaration, i);
            if (can_be_monitored(l, item))
                add_watch(l, declaration, item);
            else
                compile_error(l->compilation, item->at,
                              "MONITOR takes variables, arrays, functions and its block's labels");
        }
    }
}

/* ---- Lines ---- */

static const Name *name_at_base(const Node *item)
{
    return (item->kind == NODE_SUBSCRIPT ? node_item(item, 0) : item)->name;
}

/* The file is the one that the declaration saw, even if its name is hidden here. */
static Expression *file_of(Lowering *l, const Watch *watch)
{
    const Node *file = node_item(watch->declaration, DUMP_FILE);
    Name *name = (file->kind == NODE_SUBSCRIPT ? node_item(file, 0) : file)->name;
    Symbol *visible = name->symbol;
    name->symbol = watch->file;
    Expression *value = lower_file(l, file);
    name->symbol = visible;
    return value;
}

static void emit_name(Lowering *l, const Watch *watch, const Name *name)
{
    const char *text = compilation_printf(l->compilation, "%-*.*s", SHOWN_CHARACTERS,
                                          SHOWN_CHARACTERS, name->text);
    Expression *word = make_word(l, word_of_characters(text, SHOWN_CHARACTERS), TYPE_ALPHA);
    emit_evaluation(l, system_call(l, "monitor_name", file_of(l, watch), word, NULL));
}

static Expression *style_of(Lowering *l, Type type)
{
    return make_integer(l, type == TYPE_INTEGER   ? SHOW_INTEGER
                           : type == TYPE_BOOLEAN ? SHOW_BOOLEAN
                           : type == TYPE_ALPHA   ? SHOW_ALPHA
                                                  : SHOW_REAL);
}

static void emit_value(Lowering *l, Expression *value, Type type)
{
    emit_evaluation(l, system_call(l, "monitor_value", make_retyped(l, value, TYPE_REAL),
                                   style_of(l, type), NULL));
}

static void emit_subscripts(Lowering *l, const List *subscripts)
{
    LIST_FOR_EACH (Expression, subscript, *subscripts)
        emit_evaluation(l, system_call(l, "monitor_subscript", subscript, NULL));
}

/* ---- Assignments ---- */

static bool applies_here(const Lowering *l, const Watch *watch)
{
    const Scope *scope = l->scope;
    while (scope && scope != watch->scope)
        scope = scope->outer;
    return scope != NULL;
}

/* Gives the same element or row, with its indexes evaluated once and kept. Each is added to
 * `subscripts` as the program counts it, or from 0 if the array's bounds are not known here. */
static Expression *keep_indexes(Lowering *l, const Symbol *symbol, Expression *part,
                                List *subscripts)
{
    if (part->kind != CORE_ELEMENT && part->kind != CORE_SUBARRAY)
        return part;
    Expression *kept = make_expression(l, part->kind, part->type);
    kept->left = keep_indexes(l, symbol, part->left, subscripts);
    Expression *subscript = kept->right = emit_kept(l, make_unary(l, CORE_ROUND, part->right));
    const List *bounds = &symbol->variable->lower_bounds;
    if (subscripts->count < bounds->count && bounds->items[subscripts->count])
        subscript = make_binary(l, CORE_ADD, subscript, bounds->items[subscripts->count]);
    list_add(l->compilation, subscripts, subscript);
    return kept;
}

/* MONITOR F(A[I, 1]) watches only the element that those subscripts choose at the time. */
static Expression *is_watched_element(Lowering *l, const Watch *watch, const List *subscripts)
{
    Expression *all = make_word(l, 1, TYPE_BOOLEAN);
    for (uint32_t i = 0; i < subscripts->count && node_item(watch->item, i + 1); i++) {
        Expression *wanted = lower_integer(l, node_item(watch->item, i + 1));
        all =
            make_binary(l, CORE_AND, all, make_binary(l, CORE_EQUAL, subscripts->items[i], wanted));
    }
    return all;
}

Expression *monitor_assignment(Lowering *l, Symbol *symbol, Expression *assignment)
{
    List watches = {0}, subscripts = {0};
    LIST_FOR_EACH (Watch, watch, symbol->monitors)
        if (applies_here(l, watch))
            list_add(l->compilation, &watches, watch);
    if (!watches.count || assignment->kind != CORE_ASSIGN)
        return assignment;

    Statement *outside = gather_begin(l);
    assignment->left = keep_indexes(l, symbol, assignment->left, &subscripts);
    Expression *value = emit_kept(l, assignment);
    /* The subscripts of a watched element may themselves assign to the array. */
    List monitors = symbol->monitors;
    symbol->monitors = (List){0};
    LIST_FOR_EACH (const Watch, watch, watches) {
        Statement *outer = gather_begin(l);
        emit_name(l, watch, name_at_base(watch->item));
        emit_subscripts(l, &subscripts);
        emit_value(l, value, symbol->type);
        Statement *line = gather_end(l, outer);
        if (watch->item->kind == NODE_SUBSCRIPT)
            emit_if(l, is_watched_element(l, watch, &subscripts), line, NULL);
        else
            emit(l, line);
    }
    symbol->monitors = monitors;
    return make_sequence(l, gather_end(l, outside), value);
}

/* ---- Labels and dumps ---- */

static void emit_increment(Lowering *l, Variable *counter)
{
    emit_assignment(l, counter,
                    make_binary(l, CORE_ADD, make_variable(l, counter), make_integer(l, 1)));
}

static void emit_rows(Lowering *l, Expression *array, uint32_t dimensions, Type type)
{
    if (dimensions <= 1) {
        emit_evaluation(l, system_call(l, "monitor_row", array, style_of(l, type), NULL));
        return;
    }
    Variable *index = new_temporary(l, TYPE_INTEGER);
    Label *again = new_label(l);
    Expression *part = make_expression(l, CORE_SUBARRAY, type);
    part->left = array;
    part->right = make_variable(l, index);
    emit_assignment(l, index, make_integer(l, 0));
    emit_label(l, again);
    emit_rows(l, part, dimensions - 1, type);
    emit_increment(l, index);
    emit_jump_if(l, make_binary(l, CORE_LESS, part->right, system_call(l, "row_size", array, NULL)),
                 again);
}

static Variable *passes_of(const Symbol *label, const Node *dump)
{
    LIST_FOR_EACH (const Watch, watch, label->monitors)
        if (watch->declaration == dump && watch->passes)
            return watch->passes;
    return NULL;
}

static void emit_dumped(Lowering *l, const Watch *dump, const Node *item)
{
    const Symbol *symbol = symbol_of(l, item);
    if (!symbol) {
        if (item->kind != NODE_ERROR)
            compile_error(l->compilation, item->at,
                          "DUMP takes declared variables, arrays and labels");
        return;
    }
    Variable *passes = passes_of(symbol, dump->declaration);
    if (!passes && is_array_designator(l, item)) {
        uint32_t dimensions;
        Expression *array = lower_array(l, item, &dimensions);
        emit_name(l, dump, name_at_base(item));
        emit_evaluation(l, system_call(l, "monitor_heading", NULL));
        emit_rows(l, array, dimensions, symbol->type);
        return;
    }
    List subscripts = {0};
    Expression *value = passes ? make_variable(l, passes) : lower_value(l, item);
    if (symbol->kind == NODE_ARRAY)
        value = keep_indexes(l, symbol, value, &subscripts);
    value = emit_kept(l, value);
    emit_name(l, dump, name_at_base(item));
    emit_subscripts(l, &subscripts);
    emit_value(l, value, value->type);
}

/* A dump is made each time that its label has been passed so many more times. */
static void emit_dump(Lowering *l, const Watch *dump)
{
    Expression *period = lower_integer(l, node_item(dump->declaration, DUMP_PERIOD));
    Expression *remainder = make_binary(l, CORE_REMAINDER, make_variable(l, dump->passes), period);
    Statement *outer = gather_begin(l);
    for (uint32_t i = DUMP_FIRST_ITEM; i < dump->declaration->items.count; i++)
        emit_dumped(l, dump, node_item(dump->declaration, i));
    Statement *lines = gather_end(l, outer);
    emit_if(l, make_binary(l, CORE_EQUAL, remainder, make_integer(l, 0)), lines, NULL);
}

void monitor_label(Lowering *l, Symbol *symbol)
{
    LIST_FOR_EACH (const Watch, watch, symbol->monitors) {
        emit_increment(l, watch->passes);
        if (watch->declaration->kind == NODE_MONITOR) {
            emit_name(l, watch, name_at_base(watch->item));
            emit_value(l, make_variable(l, watch->passes), TYPE_INTEGER);
        } else if (!watch->silent) {
            emit_dump(l, watch);
        }
    }
}
