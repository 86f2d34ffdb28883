/* Expressions, assignments and calls (Reference Manual, chapter III, sections 1 and 3). */
#include "algol/b7700/generator.h"

enum {
    TOP_BIT = 47,
    SIGN_BIT = 46,
    SEARCH_DEPTH = 4
};

static Frame *frame_of(Generator *g, const Variable *variable)
{
    return b7700_frame_of(g->part, variable->owner);
}

static void put_name(Generator *g, const Variable *variable)
{
    b7700_put_name(g, frame_of(g, variable), (uint32_t)variable->cell);
}

static void put_value(Generator *g, const Variable *variable)
{
    b7700_put_value(g, frame_of(g, variable), (uint32_t)variable->cell);
}

/* An operator that can fail belongs to its own line of a long statement. An expression that is
 * shared with a declaration would take the line backward, and does not count. */
static void advance_line(Generator *g, const Expression *e)
{
    if (e->at.file == g->at.file && e->at.line > g->at.line)
        g->at = e->at;
}

/* The operands of INDX, NXLN or NXLV, which take them in either order. */
static void push_array_and_index(Generator *g, const Expression *e)
{
    if (e->left->kind == CORE_VARIABLE) {
        b7700_compile_expression(g, e->right);
        put_name(g, e->left->variable);
    } else {
        b7700_compile_expression(g, e->left);
        b7700_compile_expression(g, e->right);
    }
    advance_line(g, e);
}

static void push_element_address(Generator *g, const Expression *element)
{
    push_array_and_index(g, element);
    b7700_put(g, OP_INDX, 0);
}

static bool is_parameter(const Variable *variable)
{
    return variable->owner &&
           (uint32_t)variable->cell < FIRST_CELL + variable->owner->parameters.count;
}

/* VALC takes an index for each descriptor that it meets. A formal array may have more dimensions
 * than its procedure expects, so it gets NXLV, which then faults. */
static void push_element(Generator *g, const Expression *e)
{
    const Variable *array = e->left->kind == CORE_VARIABLE ? e->left->variable : NULL;
    if (array && !is_parameter(array) &&
        b7700_can_reach(g, frame_of(g, array), (uint32_t)array->cell)) {
        b7700_compile_expression(g, e->right);
        advance_line(g, e);
        put_value(g, array);
    } else {
        push_array_and_index(g, e);
        b7700_put(g, OP_NXLV, 0);
    }
}

/* Whether evaluating it certainly changes no variable. It looks only so far down. */
static bool changes_nothing(const Expression *e, unsigned depth)
{
    if (!e || e->kind == CORE_CONSTANT)
        return true;
    if (e->kind == CORE_VARIABLE)
        return e->variable->kind != CELL_NAME;
    return depth && e->kind <= CORE_CONCATENATE && changes_nothing(e->left, depth - 1) &&
           changes_nothing(e->right, depth - 1);
}

/* The subscripts in an argument called by name come before the right side, so EVAL finds its
 * address first, unless the order cannot matter. */
static void assign(Generator *g, const Expression *e, Op store)
{
    const Expression *left = e->left;
    bool address_first = true;
    int64_t constant;
    if (left->kind == CORE_ELEMENT) {
        push_element_address(g, left);
    } else if (left->variable->kind == CELL_NAME && !changes_nothing(e->right, SEARCH_DEPTH)) {
        put_name(g, left->variable);
        b7700_put(g, OP_EVAL, 0);
    } else {
        address_first = false;
    }
    b7700_compile_expression(g, e->right);
    if (e->round && !core_is_integer(e->right, &constant))
        b7700_put(g, OP_NTGR, 0);
    if (!address_first)
        put_name(g, left->variable);
    b7700_put(g, store, 0);
}

static void put_entry_name(Generator *g, const Entry *entry)
{
    b7700_put_name(g, entry->holder, entry->cell);
}

static const Entry *entry_of(const Generator *g, const Procedure *procedure)
{
    return g->part->routines[procedure->number].entry;
}

static void call(Generator *g, const Expression *e)
{
    advance_line(g, e);
    Location at = g->at;
    b7700_put(g, OP_MKST, 0);
    if (e->kind == CORE_CALL)
        put_entry_name(g, entry_of(g, e->procedure));
    else
        put_name(g, e->variable);
    LIST_FOR_EACH (Expression, argument, e->arguments)
        b7700_compile_expression(g, argument);
    g->at = at;
    b7700_put(g, OP_ENTR, 0);
}

/* A thunk is a procedure for accidental entry. Its variables are all its maker's, so even a thunk
 * that another makes has its PCW in the procedure's frame. A function of no arguments needs none.
 */
static const Entry *compile_thunk(Generator *g, const Expression *value)
{
    if (value->kind == CORE_CALL && !value->arguments.count && value->procedure->result)
        return entry_of(g, value->procedure);
    Entry *entry = b7700_new_entry(g, b7700_frame_of(g->part, g->procedure));
    Segment *segment = g->segment;
    List *run = g->run;
    unsigned level = g->level;
    Location at = g->at;
    b7700_begin_run(g);
    List *own_run = g->run;
    g->level = entry->holder->level + 1;
    b7700_put_place(g, &entry->place);
    if (value->kind == CORE_ELEMENT)
        push_element_address(g, value);
    else
        b7700_compile_expression(g, value);
    b7700_put(g, OP_RETN, 0);
    g->segment = segment;
    g->run = own_run;
    b7700_add_step(g, (Step){.kind = STEP_THUNK_END, .place = &entry->place});
    g->run = run;
    g->level = level;
    g->at = at;
    return entry;
}

static void push_reference(Generator *g, const Expression *named)
{
    if (named->kind == CORE_ELEMENT) {
        push_element_address(g, named);
        return;
    }
    put_name(g, named->variable);
    b7700_put(g, named->variable->kind == CELL_VALUE ? OP_STFF : OP_LOAD, 0);
}

static void compile_code(Generator *g, const Expression *code)
{
    LIST_FOR_EACH (Expression, item, code->arguments) {
        if (item->kind == CORE_REFERENCE && item->left->kind == CORE_VARIABLE)
            put_name(g, item->left->variable);
        else
            b7700_compile_expression(g, item);
    }
}

static void push_conditional(Generator *g, const Expression *e)
{
    Place *otherwise = b7700_new_place(g), *end = b7700_new_place(g);
    b7700_compile_branch(g, e->condition, false, otherwise);
    b7700_compile_expression(g, e->left);
    b7700_put_branch(g, OP_BRUN, end);
    b7700_put_place(g, otherwise);
    b7700_compile_expression(g, e->right);
    b7700_put_place(g, end);
}

static Word syllables(unsigned first, unsigned second, unsigned third)
{
    return (Word)first << 16 | (Word)second << 8 | third;
}

/* The B5500's logical operators leave its flag bit clear, and programs count on that. */
static void operate(Generator *g, const Expression *e)
{
    static const Op operators[] = {[CORE_NEGATE] = OP_CHSN,    [CORE_ROUND] = OP_NTGR,
                                   [CORE_NOT] = OP_LNOT,       [CORE_ADD] = OP_ADD,
                                   [CORE_SUBTRACT] = OP_SUBT,  [CORE_MULTIPLY] = OP_MULT,
                                   [CORE_DIVIDE] = OP_DIVD,    [CORE_INTEGER_DIVIDE] = OP_IDIV,
                                   [CORE_REMAINDER] = OP_RDIV, [CORE_AND] = OP_LAND,
                                   [CORE_OR] = OP_LOR,         [CORE_EQUIVALENT] = OP_LEQV,
                                   [CORE_LESS] = OP_LESS,      [CORE_LESS_OR_EQUAL] = OP_LSEQ,
                                   [CORE_EQUAL] = OP_EQUL,     [CORE_GREATER_OR_EQUAL] = OP_GREQ,
                                   [CORE_NOT_EQUAL] = OP_NEQL, [CORE_GREATER] = OP_GRTR};
    b7700_compile_expression(g, e->left);
    if (e->kind >= CORE_ADD && e->kind != CORE_FIELD)
        b7700_compile_expression(g, e->right);
    advance_line(g, e);
    if (e->kind == CORE_ABSOLUTE)
        b7700_put(g, OP_BRST, SIGN_BIT);
    else if (e->kind == CORE_FIELD)
        b7700_put(g, OP_ISOL, syllables(0, e->from, e->width));
    else if (e->kind == CORE_CONCATENATE && e->from + 1 == e->width)
        b7700_put(g, OP_INSR, syllables(0, e->to, e->width));
    else if (e->kind == CORE_CONCATENATE)
        b7700_put(g, OP_FLTR, syllables(e->to, e->from, e->width));
    else
        b7700_put(g, operators[e->kind], 0);
    if (e->kind == CORE_NOT || e->kind == CORE_EQUIVALENT)
        b7700_put(g, OP_BRST, TOP_BIT);
}

void b7700_compile_expression(Generator *g, const Expression *e)
{
    switch (e->kind) {
    case CORE_CONSTANT:
        b7700_put_constant(g, e->word);
        break;
    case CORE_VARIABLE:
        if (e->variable->kind == CELL_VALUE || e->variable->kind == CELL_NAME) {
            put_value(g, e->variable);
        } else {
            put_name(g, e->variable);
            b7700_put(g, OP_LOAD, 0);
        }
        break;
    case CORE_ELEMENT:
        push_element(g, e);
        break;
    case CORE_CONDITIONAL:
        push_conditional(g, e);
        break;
    case CORE_ASSIGN:
        assign(g, e, OP_STON);
        break;
    case CORE_CALL:
    case CORE_CALL_FORMAL:
        call(g, e);
        break;
    case CORE_SEQUENCE:
        b7700_compile_statement(g, e->statement);
        b7700_compile_expression(g, e->left);
        break;
    case CORE_CODE:
        compile_code(g, e);
        break;
    case CORE_OPERATOR:
        b7700_compile_operator(g, e);
        break;
    case CORE_SUBARRAY:
        push_array_and_index(g, e);
        b7700_put(g, OP_NXLN, 0);
        break;
    case CORE_ROW: /* An array's number is the address of its original descriptor. */
        b7700_compile_expression(g, e->left);
        b7700_put_name(g, &g->control.statics, BASE_MEMORY);
        b7700_put(g, OP_NXLN, 0);
        break;
    case CORE_REFERENCE:
        push_reference(g, e->left);
        break;
    case CORE_THUNK:
    case CORE_PROCEDURE:
        put_entry_name(g, e->kind == CORE_THUNK ? compile_thunk(g, e->left)
                                                : entry_of(g, e->procedure));
        b7700_put(g, OP_STFF, 0);
        break;
    default:
        operate(g, e);
    }
}

void b7700_compile_effect(Generator *g, const Expression *e)
{
    if (e->kind == CORE_ASSIGN) {
        assign(g, e, OP_STOD);
    } else if (e->kind == CORE_SEQUENCE) {
        b7700_compile_statement(g, e->statement);
        b7700_compile_effect(g, e->left);
    } else if (e->kind != CORE_CONSTANT) {
        b7700_compile_expression(g, e);
        if (e->kind != CORE_CODE && (e->kind != CORE_CALL || e->procedure->result))
            b7700_put(g, OP_DLET, 0);
    }
}

void b7700_compile_branch(Generator *g, const Expression *condition, bool when, Place *place)
{
    if (condition->kind == CORE_NOT) {
        b7700_compile_branch(g, condition->left, !when, place);
    } else if (condition->kind != CORE_CONSTANT) {
        b7700_compile_expression(g, condition);
        b7700_put_branch(g, when ? OP_BRTR : OP_BRFL, place);
    } else if ((condition->word & 1) == when) {
        b7700_put_branch(g, OP_BRUN, place);
    }
}
