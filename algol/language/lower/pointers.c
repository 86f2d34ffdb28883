/* XALGOL's pointers, as calls on runtime/pointers.alg. */
#include "algol/language/parse/pointers.h"
#include "algol/language/lower/lower.h"

#include <string.h>

/* Which characters a condition passes. The run-time has the same names. */
enum {
    PASSES_LESS = 1,
    PASSES_EQUAL = 2,
    PASSES_GREATER = 4,
    PASSES_ANY_ORDER = PASSES_LESS | PASSES_EQUAL | PASSES_GREATER,
    PASSES_ALPHA = 8,
    PASSES_NOT_ALPHA = 16
};

enum {
    UNLIMITED = 1 << 23 /* more characters than any row has */
};

typedef struct {
    TokenKind token;
    ExpressionKind kind;
    int passes;
} Relation;

static const Relation relations[] = {
    {TOKEN_LESS, CORE_LESS, PASSES_LESS},
    {TOKEN_LESS_OR_EQUAL, CORE_LESS_OR_EQUAL, PASSES_LESS | PASSES_EQUAL},
    {TOKEN_EQUAL, CORE_EQUAL, PASSES_EQUAL},
    {TOKEN_NOT_EQUAL, CORE_NOT_EQUAL, PASSES_LESS | PASSES_GREATER},
    {TOKEN_GREATER_OR_EQUAL, CORE_GREATER_OR_EQUAL, PASSES_GREATER | PASSES_EQUAL},
    {TOKEN_GREATER, CORE_GREATER, PASSES_GREATER}};

static const Relation *relation_of(TokenKind token)
{
    for (size_t i = 0; i < sizeof relations / sizeof *relations; i++)
        if (relations[i].token == token)
            return &relations[i];
    return NULL;
}

static Expression *as_pointer(Lowering *l, const Expression *value)
{
    return make_retyped(l, value, TYPE_POINTER);
}

static Expression *run_time_value(Lowering *l, const char *name, Type type)
{
    return make_retyped(l, make_variable(l, system_variable(l, name)), type);
}

/* ---- Pointer expressions ---- */

static Expression *pointer_into(Lowering *l, Expression *row, Expression *word)
{
    return as_pointer(
        l, system_call(l, "pointer_at", system_call(l, "row_number", row, NULL), word, NULL));
}

static bool is_text(const Node *node)
{
    return node->kind == NODE_STRING && !(node->flags & WRITTEN_OCTAL);
}

static Expression *pointer_to_text(Lowering *l, const Node *text)
{
    return as_pointer(l, system_call(l, "pointer_to_constant",
                                     make_integer(l, add_characters(l, text->text)), NULL));
}

static Expression *length_of(Lowering *l, const Node *text)
{
    return make_integer(l, (int64_t)strlen(text->text));
}

static Expression *lower_pointer_call(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    if (!check_argument_count(l, use, 1, 1))
        return make_unknown(l);
    const Node *place = argument_of(use, 0);
    if (is_array_designator(l, place))
        return pointer_into(l, lower_row(l, place), make_integer(l, 0));
    Expression *element = lower_value(l, place);
    if (element->kind == CORE_ELEMENT)
        return pointer_into(l, element->left, make_unary(l, CORE_ROUND, element->right));
    if (element->type != TYPE_ANY)
        compile_error(l->compilation, place->at, "POINTER takes a row or an element of an array");
    return make_unknown(l);
}

static Expression *lower_delta(Lowering *l, const Standard *standard, const Node *use)
{
    if (!check_argument_count(l, use, 2, 2))
        return make_unknown(l);
    Expression *from = lower_typed(l, argument_of(use, 0), TYPE_POINTER);
    return system_call(l, standard->routine, from,
                       lower_typed(l, argument_of(use, 1), TYPE_POINTER), NULL);
}

static Expression *lower_toggle(Lowering *l, const Standard *standard, const Node *use)
{
    check_argument_count(l, use, 0, 0);
    return run_time_value(l, standard->routine, TYPE_BOOLEAN);
}

const Standard pointer_standards[] = {{"POINTER", lower_pointer_call, true, NULL},
                                      {"DELTA", lower_delta, true, "pointer_delta"},
                                      {"TOGGLE", lower_toggle, true, "count_ran_out"},
                                      {NULL, NULL, false, NULL}};

static void check_alpha(Lowering *l, const Node *set)
{
    if (set->kind != NODE_ERROR &&
        (set->kind != NODE_NAME || strcmp(set->name->text, "ALPHA") != 0))
        compile_error(l->compilation, set->at, "only ALPHA can follow IN");
}

static Expression *lower_membership(Lowering *l, const Node *node)
{
    Expression *value = lower_value(l, node_item(node, 0));
    check_alpha(l, node_item(node, 1));
    if (value->type == TYPE_POINTER)
        value = system_call(l, "characters_as_word", value, make_integer(l, 1), NULL);
    return system_call(l, "is_in_alpha", value, NULL);
}

/* With a count or a string it compares characters, and otherwise places. */
static Expression *lower_relation(Lowering *l, const Node *node, Expression *left,
                                  const Relation *relation)
{
    const Node *other = node_item(node, 1), *count = node_item(node, 2);
    Expression *right =
        is_text(other) ? pointer_to_text(l, other) : lower_typed(l, other, TYPE_POINTER);
    Expression *zero = make_integer(l, 0);
    if (!count && !is_text(other))
        return make_binary(l, relation->kind, zero,
                           system_call(l, "pointer_delta", left, right, NULL));
    Expression *period = is_text(other) ? length_of(l, other) : make_integer(l, UNLIMITED);
    Expression *order = system_call(l, "compare_characters", left, right, period,
                                    count ? lower_integer(l, count) : period, NULL);
    return make_binary(l, relation->kind, order, zero);
}

Expression *lower_pointer_operation(Lowering *l, const Node *node, Expression *left)
{
    if (node->kind == NODE_IN)
        return lower_membership(l, node);
    const Relation *relation = relation_of(node->token);
    if (relation)
        return lower_relation(l, node, left, relation);
    if (node->token != TOKEN_PLUS && node->token != TOKEN_MINUS) {
        compile_error(l->compilation, node->at,
                      "a pointer can only be compared, or moved with + or -");
        return make_unknown(l);
    }
    Expression *step = lower_integer(l, node_item(node, 1));
    if (node->token == TOKEN_MINUS)
        step = make_unary(l, CORE_NEGATE, step);
    return as_pointer(l, system_call(l, "pointer_plus", left, step, NULL));
}

Expression *lower_pointer_conversion(Lowering *l, const Node *use, Expression *pointer, Type type)
{
    if (!check_argument_count(l, use, 2, 2))
        return make_unknown(l);
    return system_call(l, type == TYPE_INTEGER ? "digits_as_integer" : "characters_as_word",
                       pointer, lower_integer(l, argument_of(use, 1)), NULL);
}

/* ---- REPLACE and SCAN ---- */

static bool part_has(const Node *part, const char *word)
{
    return part->name && strcmp(part->name->text, word) == 0;
}

static void emit_update(Lowering *l, const Node *part, PartItem item, Expression *value)
{
    const Node *variable = node_item(part, item);
    if (variable)
        emit_evaluation(l, lower_store(l, variable, value));
}

static void emit_source_updates(Lowering *l, const Node *part)
{
    if (node_item(part, PART_UPDATE))
        emit_update(l, part, PART_UPDATE, run_time_value(l, "source_after", TYPE_POINTER));
    if (node_item(part, PART_COUNT_UPDATE))
        emit_update(l, part, PART_COUNT_UPDATE, run_time_value(l, "count_left", TYPE_INTEGER));
}

static Expression *lower_count(Lowering *l, const Node *part, Expression *otherwise)
{
    const Node *count = node_item(part, PART_COUNT);
    return count ? lower_integer(l, count) : otherwise;
}

/* Gives the number of characters from `source` that pass the part's condition. */
static Expression *lower_passing(Lowering *l, const Node *part, Expression *source)
{
    const Relation *relation = relation_of(part->token);
    const Node *operand = node_item(part, PART_OPERAND);
    bool until = part_has(part, "UNTIL");
    Expression *count = lower_count(l, part, make_integer(l, UNLIMITED));
    Expression *character = relation ? lower_typed(l, operand, TYPE_REAL) : make_integer(l, 0);
    int passes = until ? PASSES_NOT_ALPHA : PASSES_ALPHA;
    if (relation)
        passes = until ? PASSES_ANY_ORDER & ~relation->passes : relation->passes;
    else
        check_alpha(l, operand);
    return system_call(l, "scan_characters", source, count, make_integer(l, passes), character,
                       NULL);
}

void lower_scan(Lowering *l, const Node *node)
{
    const Node *part = node_item(node, 0);
    emit_evaluation(
        l, lower_passing(l, part, lower_typed(l, node_item(part, PART_VALUE), TYPE_POINTER)));
    emit_source_updates(l, part);
}

/* These give the destination as it is after the transfer. */

static Expression *transfer_from_pointer(Lowering *l, const Node *part, Expression *to,
                                         Expression *from)
{
    Expression *count;
    if (node_item(part, PART_OPERAND)) {
        from = emit_kept(l, from);
        count = lower_passing(l, part, from);
    } else if (!node_item(part, PART_COUNT) || part_has(part, "DIGITS")) {
        compile_error(l->compilation, part->at,
                      "a pointer as a source needs a count of characters or WORDS, or a condition");
        return to;
    } else {
        count = lower_count(l, part, NULL);
    }
    return system_call(l, part_has(part, "WORDS") ? "replace_words" : "replace_characters", to,
                       from, count, NULL);
}

/* A string, or the eight characters of a number, is repeated to make up the count. */
static Expression *transfer_from_value(Lowering *l, const Node *part, Expression *to,
                                       Expression *number)
{
    const Node *source = node_item(part, PART_VALUE);
    if (node_item(part, PART_UPDATE) || node_item(part, PART_OPERAND))
        compile_error(l->compilation, part->at,
                      "only a pointer can be updated, or be copied under a condition");
    Expression *length = number ? make_integer(l, WORD_CHARACTERS) : length_of(l, source);
    Expression *count = lower_count(l, part, length);
    if (part_has(part, "DIGITS"))
        return system_call(l, "replace_digits", to, make_unary(l, CORE_ROUND, number), count, NULL);
    if (part_has(part, "WORDS")) {
        to = system_call(l, "pointer_at_word", to, NULL);
        count = make_binary(l, CORE_MULTIPLY, count, make_integer(l, WORD_CHARACTERS));
    }
    if (number)
        return system_call(l, "replace_by_word", to, number, count, NULL);
    return system_call(l, "replace_repeating", to, pointer_to_text(l, source), length, count, NULL);
}

static Expression *lower_transfer(Lowering *l, const Node *part, Expression *to)
{
    const Node *source = node_item(part, PART_VALUE);
    if (node_item(part, PART_COUNT_UPDATE) && !node_item(part, PART_OPERAND))
        compile_error(l->compilation, part->at, "a count can be updated only with WHILE or UNTIL");
    if (is_text(source) && !part_has(part, "DIGITS"))
        return transfer_from_value(l, part, to, NULL);
    Expression *value = lower_value(l, source);
    if (value->type == TYPE_POINTER)
        return transfer_from_pointer(l, part, to, value);
    if (value->type == TYPE_ANY && (node_item(part, PART_UPDATE) || node_item(part, PART_OPERAND)))
        return to; /* it is in error */
    return transfer_from_value(l, part, to, value);
}

void lower_replace(Lowering *l, const Node *node)
{
    const Node *destination = node_item(node, 0);
    Variable *to = new_temporary(l, TYPE_POINTER);
    emit_assignment(l, to, lower_typed(l, node_item(destination, PART_VALUE), TYPE_POINTER));
    for (uint32_t i = 1; i < node->items.count; i++) {
        const Node *part = node_item(node, i);
        emit_assignment(l, to, lower_transfer(l, part, make_variable(l, to)));
        emit_source_updates(l, part);
    }
    emit_update(l, destination, PART_UPDATE, make_variable(l, to));
}
