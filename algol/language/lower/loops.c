/* FOR (Revised Report, section 4.6), and Burroughs' WHILE, DO and THRU. Each loop has its test at
 * the bottom, so that a pass takes one branch. */
#include "algol/language/lower/algol60.h"

typedef struct {
    const Node *variable;
    const Node *first, *step, *limit, *condition;
    Expression *kept_step; /* a constant, or the temporary that has the step's latest value */
} Element;

static Element element_of(const Node *loop, uint32_t index)
{
    const Node *node = node_item(loop, 2 + index);
    return (Element){node_item(loop, 0), node_item(node, 0), node_item(node, 1),
                     node_item(node, 2), node_item(node, 3), NULL};
}

static void emit_store(Lowering *l, const Element *element, Expression *value)
{
    emit_evaluation(l, lower_store(l, element->variable, value));
}

static Expression *lower_first(Lowering *l, const Element *element)
{
    Type type = left_part_type(l, element->variable);
    return lower_typed(l, element->first, element->step ? TYPE_REAL : type);
}

/* The step is evaluated once a pass, as the Modified Report has it. */
static void emit_start(Lowering *l, Element *element)
{
    emit_store(l, element, lower_first(l, element));
    if (element->limit)
        element->kept_step = emit_kept(l, lower_typed(l, element->step, TYPE_REAL));
}

static void emit_advance(Lowering *l, const Element *element)
{
    if (!element->step) {
        emit_store(l, element, lower_first(l, element));
        return;
    }
    Expression *step = lower_typed(l, element->step, TYPE_REAL);
    if (element->kept_step && element->kept_step->variable) {
        emit_evaluation(l, make_assignment(l, make_retyped(l, element->kept_step, TYPE_ANY), step));
        step = element->kept_step;
    }
    emit_store(l, element,
               make_binary(l, CORE_ADD, lower_typed(l, element->variable, TYPE_REAL), step));
}

static Expression *lower_within_limit(Lowering *l, const Element *element)
{
    Expression *value = lower_typed(l, element->variable, TYPE_REAL);
    Expression *limit = lower_typed(l, element->limit, TYPE_REAL);
    Expression *step = element->kept_step, *zero = make_integer(l, 0);
    if (step->kind == CORE_CONSTANT && step->word & NUMBER_LARGEST_INTEGER)
        return make_binary(l, step->word & NUMBER_SIGN ? CORE_GREATER_OR_EQUAL : CORE_LESS_OR_EQUAL,
                           value, limit);
    if (!is_plain(value) || !is_plain(limit)) {
        value = emit_kept(l, value);
        limit = emit_kept(l, limit);
    }
    Expression *downwards =
        make_binary(l, CORE_OR, make_binary(l, CORE_GREATER_OR_EQUAL, value, limit),
                    make_binary(l, CORE_EQUAL, step, zero));
    return make_conditional(l, make_binary(l, CORE_GREATER, step, zero),
                            make_binary(l, CORE_LESS_OR_EQUAL, value, limit), downwards);
}

static void emit_test(Lowering *l, const Element *element, Label *body)
{
    emit_jump_if(l,
                 element->limit ? lower_within_limit(l, element)
                                : lower_typed(l, element->condition, TYPE_BOOLEAN),
                 body);
}

static bool repeats(const Element *element)
{
    return element->limit || element->condition;
}

static void lower_single_for(Lowering *l, const Node *node, LoopBody *body, void *context)
{
    Element element = element_of(node, 0);
    Label *top = new_label(l), *test = new_label(l);
    emit_start(l, &element);
    if (repeats(&element))
        emit_jump(l, test);
    emit_label(l, top);
    body(l, node_item(node, 1), context);
    l->at = node->at;
    if (!repeats(&element))
        return;
    emit_advance(l, &element);
    emit_label(l, test);
    emit_test(l, &element, top);
}

/* The body is there once, and `current` says which element to go back to. That is no temporary,
 * since programs jump out of a loop and back in. */
static void lower_multiple_for(Lowering *l, const Node *node, LoopBody *body, void *context)
{
    Variable *current = new_local(l, CELL_VALUE, TYPE_INTEGER);
    Label *top = new_label(l), *done = new_label(l);
    List resumptions = {0};
    uint32_t in_use = l->temporaries.in_use;
    for (uint32_t i = 0; i + 2 < node->items.count; i++) {
        Element element = element_of(node, i);
        Label *resume = new_label(l), *test = new_label(l);
        list_add(l->compilation, &resumptions, resume);
        emit_assignment(l, current, make_integer(l, i));
        emit_start(l, &element);
        emit_jump(l, repeats(&element) ? test : top);
        emit_label(l, resume);
        if (repeats(&element)) {
            emit_advance(l, &element);
            emit_label(l, test);
            emit_test(l, &element, top);
        }
        l->temporaries.in_use = in_use;
    }
    emit_jump(l, done);
    emit_label(l, top);
    body(l, node_item(node, 1), context);
    l->at = node->at;
    emit_select(l, make_variable(l, current), &resumptions);
    emit_label(l, done);
}

void lower_for(Lowering *l, const Node *node, LoopBody *body, void *context)
{
    l->at = node->at;
    if (node->items.count == 3)
        lower_single_for(l, node, body, context);
    else
        lower_multiple_for(l, node, body, context);
}

static void lower_body(Lowering *l, const Node *body, void *context)
{
    (void)context;
    lower_statement(l, body);
}

/* Counts down the passes that are left. */
static Expression *lower_countdown(Lowering *l, const Node *count)
{
    Expression *left = make_variable(l, new_temporary(l, TYPE_INTEGER));
    emit_assignment(l, left->variable, lower_typed(l, count, TYPE_REAL));
    Expression *fewer = make_binary(l, CORE_SUBTRACT, left, make_integer(l, 1));
    return make_binary(l, CORE_GREATER_OR_EQUAL, make_assignment(l, left, fewer),
                       make_integer(l, 0));
}

void lower_loop(Lowering *l, const Node *node)
{
    if (node->kind == NODE_FOR) {
        lower_for(l, node, lower_body, NULL);
        return;
    }
    bool tests_first = node->kind != NODE_DO;
    const Node *control = node_item(node, tests_first ? 0 : 1);
    Expression *again = node->kind == NODE_THRU ? lower_countdown(l, control)
                                                : lower_typed(l, control, TYPE_BOOLEAN);
    Label *top = new_label(l), *test = new_label(l);
    if (tests_first)
        emit_jump(l, test);
    emit_label(l, top);
    lower_statement(l, node_item(node, tests_first ? 1 : 0));
    l->at = control->at;
    emit_label(l, test);
    emit_jump_if(l, tests_first ? again : make_unary(l, CORE_NOT, again), top);
}
