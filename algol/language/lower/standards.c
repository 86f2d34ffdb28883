/* The standard functions of numbers (Revised Report, section 3.2.4), and the transfers of type. */
#include "algol/language/lower/algol60.h"

#include <string.h>

enum {
    MOST_OPERANDS = 100 /* of MAX and MIN */
};

/* Gives the value twice: *first evaluates it, and the result reads it again, with no call between.
 */
static Expression *twice(Lowering *l, Expression *value, Expression **first)
{
    *first = is_plain(value) ? value : make_assignment(l, scratch_variable(l, 0), value);
    return is_plain(value) ? value : scratch_variable(l, 0);
}

/* The machine rounds to the nearest integer, which is one too many if it lies above the number. */
static Expression *make_entier(Lowering *l, Expression *value)
{
    if (value->type == TYPE_INTEGER && value->kind != CORE_VARIABLE)
        return value;
    Expression *first, *again = twice(l, value, &first);
    Expression *nearest = make_retyped(l, scratch_variable(l, 1), TYPE_INTEGER);
    Expression *above = make_retyped(l, make_binary(l, CORE_GREATER, nearest, again), TYPE_INTEGER);
    return make_binary(l, CORE_SUBTRACT, make_assignment(l, nearest, first), above);
}

static Expression *make_sign(Lowering *l, Expression *value)
{
    Expression *first, *again = twice(l, value, &first), *zero = make_integer(l, 0);
    Expression *sign = make_binary(l, CORE_SUBTRACT, make_binary(l, CORE_GREATER, first, zero),
                                   make_binary(l, CORE_LESS, again, zero));
    return make_retyped(l, sign, TYPE_INTEGER);
}

static Expression *lower_function(Lowering *l, const Standard *standard, const Node *use)
{
    if (!check_argument_count(l, use, 1, 1))
        return make_unknown(l);
    return apply_function(l, standard, lower_typed(l, argument_of(use, 0), TYPE_REAL));
}

Expression *apply_function(Lowering *l, const Standard *standard, Expression *argument)
{
    if (standard->lower != lower_function)
        return NULL;
    if (standard->routine)
        return system_call(l, standard->routine, argument, NULL);
    if (!strcmp(standard->name, "ENTIER"))
        return make_entier(l, argument);
    if (!strcmp(standard->name, "SIGN"))
        return make_sign(l, argument);
    return make_unary(l, CORE_ABSOLUTE, argument);
}

static Expression *lower_extreme(Lowering *l, const Standard *standard, const Node *use)
{
    if (!check_argument_count(l, use, 1, MOST_OPERANDS))
        return make_unknown(l);
    ExpressionKind better = !strcmp(standard->name, "MAX") ? CORE_GREATER : CORE_LESS;
    Statement *outer = gather_begin(l);
    Expression *best = emit_kept(l, lower_typed(l, argument_of(use, 0), TYPE_REAL));
    for (uint32_t i = 1; i < argument_count(use); i++) {
        Expression *next = lower_typed(l, argument_of(use, i), TYPE_REAL);
        next = is_plain(next) ? next : emit_kept(l, next);
        best = make_conditional(l, make_binary(l, better, next, best), next, best);
        best = i + 1 < argument_count(use) ? emit_kept(l, best) : best;
    }
    return make_sequence(l, gather_end(l, outer), best);
}

/* REAL and BOOLEAN leave the word as it is. */
static Expression *lower_transfer(Lowering *l, const Standard *standard, const Node *use)
{
    Type type = !strcmp(standard->name, "REAL")      ? TYPE_REAL
                : !strcmp(standard->name, "INTEGER") ? TYPE_INTEGER
                                                     : TYPE_BOOLEAN;
    if (!check_argument_count(l, use, 1, 2))
        return make_unknown(l);
    Expression *value = lower_value(l, argument_of(use, 0));
    if (value->type == TYPE_POINTER && type != TYPE_BOOLEAN && argument_count(use) == 2)
        return lower_pointer_conversion(l, use, value, type);
    if (value->type != TYPE_ANY)
        check_argument_count(l, use, 1, 1);
    if (value->type != TYPE_BOOLEAN && !l->in_system)
        check_type(l, value, TYPE_REAL, argument_of(use, 0)->at);
    return type == TYPE_INTEGER ? make_unary(l, CORE_ROUND, value) : make_retyped(l, value, type);
}

const Standard algol_standards[] = {{"ABS", lower_function, true, NULL},
                                    {"SIGN", lower_function, true, NULL},
                                    {"ENTIER", lower_function, true, NULL},
                                    {"SQRT", lower_function, true, "sqrt"},
                                    {"SIN", lower_function, true, "sin"},
                                    {"COS", lower_function, true, "cos"},
                                    {"ARCTAN", lower_function, true, "arctan"},
                                    {"LN", lower_function, true, "ln"},
                                    {"EXP", lower_function, true, "exp"},
                                    {"MAX", lower_extreme, true, NULL},
                                    {"MIN", lower_extreme, true, NULL},
                                    {"REAL", lower_transfer, true, NULL},
                                    {"INTEGER", lower_transfer, true, NULL},
                                    {"BOOLEAN", lower_transfer, true, NULL},
                                    {0}};
