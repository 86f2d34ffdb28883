/* Expressions and assignments, as operands and operators on the stack. */
#include "algol/b5500/generator.h"

/* -4 x 8^-1 */
#define MINUS_ONE_HALF (SIGN | EXPONENT_SIGN | placed(EXPONENT, 1) | 4)

static const Op operators[] = {[CORE_NEGATE] = OP_CHS,
                               [CORE_ABSOLUTE] = OP_SSP,
                               [CORE_NOT] = OP_LNG,
                               [CORE_ADD] = OP_ADD,
                               [CORE_SUBTRACT] = OP_SUB,
                               [CORE_MULTIPLY] = OP_MUL,
                               [CORE_DIVIDE] = OP_DIV,
                               [CORE_INTEGER_DIVIDE] = OP_IDV,
                               [CORE_REMAINDER] = OP_RDV,
                               [CORE_AND] = OP_LND,
                               [CORE_OR] = OP_LOR,
                               [CORE_EQUIVALENT] = OP_LQV,
                               [CORE_LESS] = OP_LSS,
                               [CORE_LESS_OR_EQUAL] = OP_LEQ,
                               [CORE_EQUAL] = OP_EQL,
                               [CORE_NOT_EQUAL] = OP_NEQ,
                               [CORE_GREATER_OR_EQUAL] = OP_GEQ,
                               [CORE_GREATER] = OP_GTR};

static const Op opposite_relations[] = {
    [CORE_LESS] = OP_GEQ,      [CORE_LESS_OR_EQUAL] = OP_GTR,    [CORE_EQUAL] = OP_NEQ,
    [CORE_NOT_EQUAL] = OP_EQL, [CORE_GREATER_OR_EQUAL] = OP_LSS, [CORE_GREATER] = OP_LEQ};

/* A statement of several lines has its code counted to each in turn, and never to an earlier one.
 */
static void advance_to(Generator *g, const Expression *expression)
{
    if (expression->at.file == g->code.at.file && expression->at.line > g->code.at.line)
        g->code.at = expression->at;
}

/* Applies OPDC or DESC to an element. A row that has a cell is indexed by the call of that cell. */
static void call_element(Generator *g, const Expression *element, Op call)
{
    const Expression *row = element->left;
    if (row->kind != CORE_VARIABLE)
        push_expression(g, row);
    push_expression(g, element->right);
    advance_to(g, element);
    if (row->kind == CORE_VARIABLE)
        code_cell(&g->code, call, cell_of(row->variable));
    else
        code_op(&g->code, call == OP_OPDC ? OP_COC : OP_CDC);
}

typedef void Pusher(Generator *g, const Expression *expression);

static void push_conditional(Generator *g, const Expression *conditional, Pusher *push)
{
    Code *code = &g->code;
    CodeLabel *otherwise = code_new_label(code), *end = code_new_label(code);
    push_expression(g, conditional->condition);
    code_jump_unless(code, otherwise);
    push(g, conditional->left);
    code_jump(code, end);
    code_place(code, otherwise, false);
    push(g, conditional->right);
    code_place(code, end, false);
}

static void push_sequence(Generator *g, const Expression *sequence, Pusher *push)
{
    Location at = g->code.at;
    generate_statement(g, sequence->statement);
    g->code.at = at;
    push(g, sequence->left);
}

void push_address(Generator *g, const Expression *place)
{
    switch (place->kind) {
    case CORE_ELEMENT:
        call_element(g, place, OP_DESC);
        break;
    case CORE_VARIABLE:
        if (place->variable->kind == CELL_VALUE)
            code_cell_address(&g->code, cell_of(place->variable));
        else
            code_cell(&g->code, OP_DESC, cell_of(place->variable));
        break;
    case CORE_CONDITIONAL:
        push_conditional(g, place, push_address);
        break;
    case CORE_SEQUENCE:
        push_sequence(g, place, push_address);
        break;
    default:
        compile_error(g->code.compilation, place->at, "this must be a variable");
    }
}

void round_as_stored(Generator *g)
{
    code_cell(&g->code, OP_ISN, prt_cell_at(PRT_SCRATCH));
}

/* A store looks only at the first octal digit that it drops, and so takes -0.55 to 0. One is
 * subtracted where it has gone up by more than a half. */
static void push_rounded(Generator *g, const Expression *operand)
{
    Code *code = &g->code;
    push_expression(g, operand);
    if (operand->type == TYPE_INTEGER || operand->kind == CORE_ABSOLUTE) {
        round_as_stored(g);
        return;
    }
    code_op(code, OP_DUP);
    round_as_stored(g);
    code_op(code, OP_SUB);
    code_constant(code, MINUS_ONE_HALF);
    code_op(code, OP_LSS);
    code_cell(code, OP_OPDC, prt_cell_at(PRT_SCRATCH));
    code_op(code, OP_XCH);
    code_op(code, OP_SUB);
}

static void push_operation(Generator *g, const Expression *expression, Op op)
{
    push_expression(g, expression->left);
    if (expression->right)
        push_expression(g, expression->right);
    advance_to(g, expression);
    code_op(&g->code, op);
    /* The machine normalises a remainder, even of integers. */
    if (op == OP_RDV && expression->type == TYPE_INTEGER)
        round_as_stored(g);
}

void push_negation(Generator *g, const Expression *condition)
{
    if (condition->kind == CORE_NOT) {
        push_expression(g, condition->left);
    } else if (condition->kind >= CORE_LESS && condition->kind <= CORE_GREATER) {
        push_operation(g, condition, opposite_relations[condition->kind]);
    } else {
        push_expression(g, condition);
        code_op(&g->code, OP_LNG);
    }
}

static void push_variable(Generator *g, const Variable *variable)
{
    bool has_value = variable->kind == CELL_VALUE || variable->kind == CELL_NAME;
    code_cell(&g->code, has_value ? OP_OPDC : OP_LOD, cell_of(variable));
}

static void push_reference(Generator *g, const Expression *place)
{
    if (place->kind == CORE_VARIABLE && place->variable->kind != CELL_VALUE)
        code_cell(&g->code, OP_LOD, cell_of(place->variable));
    else
        push_address(g, place);
}

/* An array's number is the address of its mother descriptor. */
static void push_numbered_row(Generator *g, const Expression *number)
{
    push_expression(g, number);
    code_cell(&g->code, OP_DESC, prt_cell_at(PRT_MEMORY));
    code_op(&g->code, OP_INX);
    code_op(&g->code, OP_LOD);
}

void push_expression(Generator *g, const Expression *expression)
{
    Code *code = &g->code;
    code_breathe(code, false);
    switch (expression->kind) {
    case CORE_CONSTANT:
        code_constant(code, expression->word);
        break;
    case CORE_VARIABLE:
        push_variable(g, expression->variable);
        break;
    case CORE_ELEMENT:
        call_element(g, expression, OP_OPDC);
        break;
    case CORE_ROUND:
        push_rounded(g, expression->left);
        break;
    case CORE_FIELD:
        push_field(g, expression);
        break;
    case CORE_CONCATENATE:
        push_concatenation(g, expression);
        break;
    case CORE_CONDITIONAL:
        push_conditional(g, expression, push_expression);
        break;
    case CORE_ASSIGN:
        generate_assignment(g, expression, true);
        break;
    case CORE_CALL:
        advance_to(g, expression);
        if (!generate_call(g, expression))
            code_constant(code, 0);
        break;
    case CORE_CALL_FORMAL:
        advance_to(g, expression);
        generate_formal_call(g, expression);
        break;
    case CORE_SEQUENCE:
        push_sequence(g, expression, push_expression);
        break;
    case CORE_CODE:
    case CORE_OPERATOR:
        generate_code(g, expression);
        break;
    case CORE_SUBARRAY:
        call_element(g, expression, OP_DESC);
        code_op(code, OP_LOD);
        break;
    case CORE_ROW:
        push_numbered_row(g, expression->left);
        break;
    case CORE_REFERENCE:
        push_reference(g, expression->left);
        break;
    case CORE_THUNK:
        push_thunk(g, expression);
        break;
    case CORE_PROCEDURE:
        code_word_descriptor(code, g->plans[expression->procedure->number].segment, 0);
        break;
    default:
        push_operation(g, expression, operators[expression->kind]);
    }
    code_breathe(code, false);
}

/* Whether evaluating it may run a procedure or a thunk, or assign to something. */
static bool may_have_effects(const Expression *expression)
{
    for (; expression; expression = expression->left) {
        ExpressionKind kind = expression->kind;
        if (kind == CORE_ASSIGN || kind == CORE_CALL || kind == CORE_CALL_FORMAL ||
            kind == CORE_SEQUENCE || kind == CORE_CODE ||
            (kind == CORE_VARIABLE && expression->variable->kind == CELL_NAME) ||
            may_have_effects(expression->condition) || may_have_effects(expression->right))
            return true;
    }
    return false;
}

/* Leaves the value, and above it the element's address. A row cannot be overlaid while the stack
 * holds an address within it, so that is made last if the value may take long. */
static void push_for_element_store(Generator *g, const Expression *element, const Expression *value)
{
    Code *code = &g->code;
    const Expression *row = element->left;
    bool has_effects = may_have_effects(value);
    if (!has_effects && !may_have_effects(element)) {
        push_expression(g, value);
        push_address(g, element);
    } else if (row->kind == CORE_VARIABLE) {
        push_expression(g, element->right);
        push_expression(g, value);
        code_op(code, OP_XCH);
        code_cell(code, OP_DESC, cell_of(row->variable));
    } else {
        push_expression(g, row);
        push_expression(g, element->right);
        push_expression(g, value);
        code_cell(code, OP_STD, prt_cell_at(PRT_SCRATCH));
        code_op(code, OP_CDC);
        code_cell(code, OP_OPDC, prt_cell_at(PRT_SCRATCH));
        code_op(code, OP_XCH);
    }
}

void generate_assignment(Generator *g, const Expression *assignment, bool keep_value)
{
    /* By whether it rounds, and whether it keeps the value. */
    static const Op stores[2][2] = {{OP_STD, OP_SND}, {OP_ISD, OP_ISN}};
    const Expression *target = assignment->left;
    Op store = stores[assignment->round][keep_value];
    if (target->kind == CORE_VARIABLE && target->variable->kind == CELL_VALUE) {
        push_expression(g, assignment->right);
        code_cell(&g->code, store, cell_of(target->variable));
        return;
    }
    if (target->kind == CORE_ELEMENT) {
        push_for_element_store(g, target, assignment->right);
    } else {
        push_address(g, target);
        push_expression(g, assignment->right);
        code_op(&g->code, OP_XCH);
    }
    code_op(&g->code, store);
}
