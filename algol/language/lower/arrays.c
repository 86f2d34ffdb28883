/* Declaring arrays, and taking them as parameters (Revised Report, sections 5.2 and 4.7.5.3). */
#include "algol/language/lower/algol60.h"

#include <inttypes.h>

enum {
    MOST_DIMENSIONS = 32,
    /* The options of the run-time's new_array. */
    ARRAY_SAVED = 1,
    ARRAY_LASTING = 2
};

/* An array's lower bounds and sizes, as its block is entered. It is the symbol's `detail`. */
typedef struct {
    List lowers, sizes; /* of Expression, each of which can be used many times */
} Shape;

bool constant_integer(const Node *node, int64_t *value)
{
    Literal literal;
    int64_t left = 0, right;
    if (node->kind == NODE_NUMBER)
        return literal_read(node->text, &literal) && literal.integer &&
               integer_of_word(literal.word, value);
    if ((node->kind != NODE_UNARY && node->kind != NODE_BINARY) ||
        (node->kind == NODE_BINARY && !constant_integer(node_item(node, 0), &left)) ||
        !constant_integer(node_item(node, node->kind == NODE_BINARY), &right))
        return false;
    *value = node->token == TOKEN_PLUS ? left + right : left - right;
    return (node->token == TOKEN_PLUS || node->token == TOKEN_MINUS) &&
           imaxabs(*value) <= (int64_t)NUMBER_LARGEST_INTEGER;
}

static bool is_own(const Symbol *symbol)
{
    return symbol->declaration->flags & WRITTEN_OWN;
}

static void limit_dimensions(Lowering *l, const Symbol *symbol)
{
    if (symbol->dimensions > MOST_DIMENSIONS)
        compile_fatal(l->compilation, symbol->declaration->at,
                      "an array may have at most %d dimensions", MOST_DIMENSIONS);
}

/* A lower bound that is no constant is kept in a variable beside the array. */
static void add_lower_bound(Lowering *l, const Symbol *symbol, const Node *written)
{
    int64_t value;
    Expression *bound;
    if (written && constant_integer(written, &value))
        bound = make_integer(l, value);
    else if (is_own(symbol))
        bound = make_variable(l, new_static(l, CELL_VALUE, TYPE_INTEGER));
    else
        bound = make_variable(l, new_local(l, CELL_VALUE, TYPE_INTEGER));
    list_add(l->compilation, &symbol->variable->lower_bounds, bound);
}

void declare_array(Lowering *l, Symbol *symbol)
{
    declare_cell(l, symbol, CELL_ARRAY);
    symbol->dimensions = symbol->declaration->items.count / 2;
    limit_dimensions(l, symbol);
    for (uint32_t i = 0; i < symbol->dimensions; i++)
        add_lower_bound(l, symbol, node_item(symbol->declaration, 2 * i));
}

static Shape *lower_shape(Lowering *l, const Symbol *symbol)
{
    const MachineTraits *traits = l->options->traits;
    Shape *shape = COMPILATION_NEW(l->compilation, Shape);
    l->in_bounds = true;
    for (uint32_t i = 0; i < symbol->dimensions; i++) {
        const Node *written = node_item(symbol->declaration, 2 * i + 1);
        Expression *lower = emit_kept(l, lower_integer(l, node_item(symbol->declaration, 2 * i)));
        Expression *upper = lower_integer(l, written);
        Expression *size = make_binary(l, CORE_SUBTRACT, upper,
                                       make_binary(l, CORE_SUBTRACT, lower, make_integer(l, 1)));
        int64_t words;
        if (core_is_integer(size, &words) && !l->compilation->error_count &&
            (words < 1 || words > traits->longest_row))
            compile_error(l->compilation, written->at,
                          "this dimension has %" PRId64 " elements; on the %s it may have 1 to %u",
                          words, traits->name, traits->longest_row);
        list_add(l->compilation, &shape->lowers, lower);
        list_add(l->compilation, &shape->sizes, emit_kept(l, size));
    }
    l->in_bounds = false;
    return shape;
}

/* Gives the number of a new array. */
static Expression *emit_new_array(Lowering *l, const List *sizes, unsigned options)
{
    Expression *number =
        system_call(l, "new_array", sizes->items[0], make_integer(l, options), NULL);
    if (sizes->count > 1)
        number = emit_kept(l, number);
    for (uint32_t i = 1; i < sizes->count; i++)
        emit_evaluation(l, system_call(l, "add_dimension", number, sizes->items[i], NULL));
    return number;
}

static Expression *size_of(Lowering *l, Expression *array)
{
    return system_call(l, "row_size", array, NULL);
}

/* Copies what two arrays have in common: to[i] is from[i + shift], for each of the `shifts`. */
static void emit_copy(Lowering *l, Expression *from, Expression *to, const List *shifts,
                      uint32_t dimension)
{
    Expression *shift = shifts->items[dimension], *zero = make_integer(l, 0);
    if (dimension + 1 == shifts->count) {
        emit_evaluation(l, system_call(l, "copy_common_words", from, to, shift, NULL));
        return;
    }
    Expression *index = make_variable(l, new_temporary(l, TYPE_INTEGER));
    Expression *source = make_binary(l, CORE_ADD, index, shift);
    Label *again = new_label(l), *done = new_label(l);
    emit_assignment(l, index->variable, size_of(l, to));
    emit_label(l, again);
    emit_assignment(l, index->variable, make_binary(l, CORE_SUBTRACT, index, make_integer(l, 1)));
    emit_jump_if(l, make_binary(l, CORE_LESS, index, zero), done);
    emit_jump_if(l, make_binary(l, CORE_LESS, source, zero), done);
    emit_jump_if(l, make_binary(l, CORE_GREATER_OR_EQUAL, source, size_of(l, from)), again);
    emit_copy(l, make_subarray(l, from, source), make_subarray(l, to, index), shifts,
              dimension + 1);
    emit_jump(l, again);
    emit_label(l, done);
}

static void emit_lower_bounds(Lowering *l, const Symbol *symbol, const Shape *shape)
{
    for (uint32_t i = 0; i < symbol->dimensions; i++) {
        const Expression *bound = symbol->variable->lower_bounds.items[i];
        if (bound->variable)
            emit_assignment(l, bound->variable, shape->lowers.items[i]);
    }
}

/* Whether the shape differs from the one that the array was last given. What it emits, which notes
 * the new sizes, belongs where the array is made again. */
static Expression *shape_has_changed(Lowering *l, const Symbol *symbol, const Shape *shape)
{
    Expression *changed = NULL;
    for (uint32_t i = 0; i < 2 * symbol->dimensions; i++) {
        Expression *now = (i % 2 ? shape->sizes : shape->lowers).items[i / 2];
        Expression *was = symbol->variable->lower_bounds.items[i / 2];
        if (now->kind == CORE_CONSTANT)
            continue;
        if (i % 2) {
            was = make_variable(l, new_static(l, CELL_VALUE, TYPE_INTEGER));
            emit_assignment(l, was->variable, now);
        }
        Expression *differs = make_binary(l, CORE_NOT_EQUAL, now, was);
        changed = changed ? make_binary(l, CORE_OR, changed, differs) : differs;
    }
    return changed;
}

/* An OWN array is made when its block is first entered. If its bounds are then different at a later
 * entry, it is made again, and keeps the elements that are within both. */
static void define_own_array(Lowering *l, const Symbol *symbol, const Shape *shape,
                             unsigned options)
{
    Expression *number = make_variable(l, new_static(l, CELL_VALUE, TYPE_INTEGER));
    Expression *exists = make_binary(l, CORE_NOT_EQUAL, number, make_integer(l, 0));
    Expression *needed = make_binary(l, CORE_EQUAL, number, make_integer(l, 0));
    Statement *outer = gather_begin(l);
    Expression *changed = shape_has_changed(l, symbol, shape);
    Expression *fresh = emit_kept(l, emit_new_array(l, &shape->sizes, options));
    if (changed) {
        List shifts = {0};
        for (uint32_t i = 0; i < symbol->dimensions; i++)
            list_add(l->compilation, &shifts,
                     make_binary(l, CORE_SUBTRACT, shape->lowers.items[i],
                                 symbol->variable->lower_bounds.items[i]));
        Statement *around = gather_begin(l);
        emit_copy(l, make_variable(l, symbol->variable), make_row(l, fresh), &shifts, 0);
        emit_evaluation(l, system_call(l, "free_array", number, NULL));
        Statement *keep_elements = gather_end(l, around);
        emit_if(l, exists, keep_elements, NULL);
        needed = make_binary(l, CORE_OR, needed, changed);
    }
    emit_assignment(l, number->variable, fresh);
    emit_bind(l, symbol->variable, make_row(l, fresh));
    emit_lower_bounds(l, symbol, shape);
    Statement *make_array = gather_end(l, outer);
    emit_if(l, needed, make_array, NULL);
}

bool shares_bounds(const Symbol *symbol, const Symbol *previous)
{
    return previous && previous->kind == NODE_ARRAY && symbol->kind == NODE_ARRAY &&
           previous->detail &&
           previous->declaration->items.items == symbol->declaration->items.items;
}

void define_array(Lowering *l, Symbol *symbol, const Symbol *previous)
{
    const Node *node = symbol->declaration;
    if (!symbol->dimensions)
        return;
    const Shape *shape = symbol->detail =
        shares_bounds(symbol, previous) ? previous->detail : lower_shape(l, symbol);
    uint32_t in_use = l->temporaries.in_use;
    unsigned options = node->flags & WRITTEN_SAVE ? ARRAY_SAVED : 0;
    if (is_own(symbol)) {
        define_own_array(l, symbol, shape, options | ARRAY_LASTING);
    } else {
        scope_takes_storage(l);
        emit_bind(l, symbol->variable, make_row(l, emit_new_array(l, &shape->sizes, options)));
        emit_lower_bounds(l, symbol, shape);
    }
    l->temporaries.in_use = in_use;
}

/* Unless the heading gives every lower bound, the caller passes them after the array. */
void declare_formal_array(Lowering *l, Symbol *symbol, Procedure *procedure)
{
    const Node *node = symbol->declaration;
    if (node->items.count)
        symbol->dimensions = node->items.count;
    limit_dimensions(l, symbol);
    bool passed = !node->items.count;
    for (uint32_t i = 0; i < symbol->dimensions; i++) {
        const Node *written = node_item(node, i);
        int64_t value;
        if (written && written->kind != NODE_OPERATOR && !constant_integer(written, &value))
            wrong_kind(l, written, "an integer or '*', as a parameter's lower bound,");
        add_lower_bound(l, symbol, written);
        passed = passed || node_is_operator(written, TOKEN_STAR);
    }
    if (!passed)
        return;
    symbol->bounds = new_variable(l, CELL_NAME, TYPE_INTEGER);
    symbol->bounds->owner = procedure;
    list_add(l->compilation, &procedure->parameters, symbol->bounds);
}

static void emit_copy_of_value_array(Lowering *l, const Symbol *symbol)
{
    Expression *actual = make_variable(l, symbol->variable), *inner = actual;
    List sizes = {0}, shifts = {0};
    do {
        list_add(l->compilation, &sizes, size_of(l, inner));
        list_add(l->compilation, &shifts, make_integer(l, 0));
        inner = make_subarray(l, inner, make_integer(l, 0));
    } while (sizes.count < symbol->dimensions);
    scope_takes_storage(l);
    Expression *copy = make_row(l, emit_kept(l, emit_new_array(l, &sizes, 0)));
    emit_copy(l, actual, copy, &shifts, 0);
    emit_bind(l, symbol->variable, copy);
}

void define_formal_array(Lowering *l, Symbol *symbol)
{
    for (uint32_t i = 0; i < symbol->dimensions; i++) {
        const Expression *bound = symbol->variable->lower_bounds.items[i];
        if (!bound->variable || !symbol->bounds)
            continue;
        /* One bound alone is passed as it is, and needs no choosing. */
        emit_assignment(l, bound->variable,
                        symbol->dimensions == 1
                            ? make_variable(l, symbol->bounds)
                            : make_selection(l, symbol->bounds, make_integer(l, i)));
    }
    if (is_by_value(symbol))
        emit_copy_of_value_array(l, symbol);
}
