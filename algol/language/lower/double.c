/* The DOUBLE statement: arithmetic on pairs of words, written in Polish notation.
 *
 *     DOUBLE(AH, AL, , 3.14159265358979323846, ×, ←, BH, BL)
 *
 * The stack exists only while the statement is compiled. Each place in it has two temporaries. */
#include "algol/language/lower/lower.h"

enum {
    DEEPEST_STACK = 32
};

typedef struct {
    Variable *high, *low;
} Pair;

typedef struct {
    Lowering *l;
    const Node *use;
    uint32_t next; /* argument */
    Pair stack[DEEPEST_STACK];
    uint32_t depth;
} Polish;

static bool refuse(Polish *p, const Node *node, const char *message)
{
    compile_error(p->l->compilation, (node ? node : p->use)->at, "%s", message);
    return false;
}

/* The next argument, or NULL unless it is an expression. */
static const Node *take_operand(Polish *p)
{
    const Node *node = p->next < argument_count(p->use) ? argument_of(p->use, p->next++) : NULL;
    return node && node->kind != NODE_OPERATOR && node->kind != NODE_EMPTY ? node : NULL;
}

static void set_top(Polish *p, Expression *high, Expression *low)
{
    Pair *top = &p->stack[p->depth - 1];
    if (!top->high)
        *top = (Pair){new_temporary(p->l, TYPE_REAL), new_temporary(p->l, TYPE_REAL)};
    emit_assignment(p->l, top->high, high);
    emit_assignment(p->l, top->low, low);
}

static bool push(Polish *p, const Node *node, Expression *high, Expression *low)
{
    if (p->depth == DEEPEST_STACK)
        return refuse(p, node, "too many operands of DOUBLE wait for an operator");
    p->depth++;
    set_top(p, high, low);
    return true;
}

/* An argument that is left out says that the next is a number of double length. */
static bool push_constant(Polish *p, const Node *gap)
{
    const Node *number = take_operand(p);
    uint64_t sign = 0;
    if (number && number->kind == NODE_UNARY && number->token != TOKEN_NOT) {
        sign = number->token == TOKEN_MINUS ? NUMBER_SIGN : 0;
        number = node_item(number, 0);
    }
    Literal literal;
    if (!number || number->kind != NODE_NUMBER)
        return refuse(p, gap, "in DOUBLE, a number must follow an argument that is left out");
    if (!literal_read(number->text, &literal))
        return refuse(p, number, "this number is too large or too small for a word");
    return push(p, number, make_word(p->l, sign | literal.high, TYPE_REAL),
                make_word(p->l, literal.low, TYPE_REAL));
}

static bool push_pair(Polish *p, const Node *first)
{
    const Node *second = take_operand(p);
    if (!second)
        return refuse(p, first, "an operand of DOUBLE is two expressions: its high and low words");
    Expression *high = lower_typed(p->l, first, TYPE_REAL);
    return push(p, first, high, lower_typed(p->l, second, TYPE_REAL));
}

static bool store(Polish *p, const Node *arrow)
{
    const Node *high = take_operand(p), *low = take_operand(p);
    if (!high || !low || p->depth == 0)
        return refuse(p, arrow,
                      "an assignment in DOUBLE follows an operand, and has two variables after it");
    const Pair *top = &p->stack[--p->depth];
    emit_evaluation(p->l, lower_store(p->l, high, make_variable(p->l, top->high)));
    emit_evaluation(p->l, lower_store(p->l, low, make_variable(p->l, top->low)));
    return true;
}

/* As the run-time's double_operation numbers them. */
static int operation_of(TokenKind token)
{
    switch (token) {
    case TOKEN_PLUS:
        return 0;
    case TOKEN_MINUS:
        return 1;
    case TOKEN_TIMES:
    case TOKEN_STAR:
        return 2;
    case TOKEN_SLASH:
        return 3;
    default:
        return -1;
    }
}

static bool operate(Polish *p, const Node *sign)
{
    Lowering *l = p->l;
    int operation = operation_of(sign->token);
    if (operation < 0)
        return refuse(p, sign, "DOUBLE can only add, subtract, multiply, divide and assign");
    if (p->depth < 2)
        return refuse(p, sign, "this operator needs two operands before it");
    const Pair *b = &p->stack[--p->depth], *a = b - 1;
    emit_evaluation(l, system_call(l, "double_operation", make_integer(l, operation),
                                   make_variable(l, a->high), make_variable(l, a->low),
                                   make_variable(l, b->high), make_variable(l, b->low), NULL));
    set_top(p, make_variable(l, system_variable(l, "double_high")),
            make_variable(l, system_variable(l, "double_low")));
    return true;
}

static bool take_item(Polish *p)
{
    const Node *node = argument_of(p->use, p->next++);
    if (node->kind == NODE_EMPTY)
        return push_constant(p, node);
    if (node->kind != NODE_OPERATOR)
        return push_pair(p, node);
    return node->token == TOKEN_ASSIGN ? store(p, node) : operate(p, node);
}

static Expression *lower_double(Lowering *l, const Standard *standard, const Node *use)
{
    (void)standard;
    Polish p = {.l = l, .use = use};
    while (p.next < argument_count(use))
        if (!take_item(&p))
            return NULL;
    if (p.depth || !p.next)
        refuse(&p, NULL, "DOUBLE must end by assigning its result");
    return NULL;
}

const Standard double_standards[] = {{"DOUBLE", lower_double, false, NULL},
                                     {NULL, NULL, false, NULL}};
