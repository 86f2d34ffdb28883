/* Conditions, branches, local labels, and IF with its clauses. */
#include "frontend/b1900/asm/mil.h"
#include "frontend/b1900/exec/box.h"

#include <string.h>

enum {
    NEAR = 15, /* words that a bit test can go */
    FAR = 4095
};

/* What a skip would test. */
typedef struct {
    Reg reg;
    uint32_t test, k;
    bool negated;
} Condition;

/* clang-format off */
#define RELATIONS(left, right, reg, less, equal, greater) \
    {{left, "LSS", right}, reg, less, false}, {{left, "GEQ", right}, reg, less, true}, \
    {{left, "EQL", right}, reg, equal, false}, {{left, "NEQ", right}, reg, equal, true}, \
    {{left, "GTR", right}, reg, greater, false}, {{left, "LEQ", right}, reg, greater, true}
#define ZERO(name, reg, bit) {{name, "NEQ", "0"}, reg, bit, false}, {{name, "EQL", "0"}, reg, bit, true}
static const struct {
    const char *words[4];
    Reg reg;
    uint32_t bit;
    bool negated;
} named[] = {
    RELATIONS("X", "Y", R_XYCN, XYCN_LESS, XYCN_EQUAL, XYCN_GREATER),
    RELATIONS("FL", "SFL", R_FLCN, FLCN_LESS, FLCN_EQUAL, FLCN_GREATER),
    ZERO("X", R_XYST, XYST_X), ZERO("Y", R_XYST, XYST_Y), ZERO("FL", R_FLCN, FLCN_NOT_ZERO),
    {{"MSBX"}, R_XYCN, XYCN_MSBX, false}, {{"LSUX"}, R_XYST, XYST_LSUX, false},
    {{"LSUY"}, R_BICN, BICN_LSUY, false}, {{"CYF"}, R_BICN, BICN_CYF, false},
    {{"CYD"}, R_BICN, BICN_CYD, false}, {{"CYL"}, R_BICN, BICN_CYL, false},
    {{"ANY-INTERRUPT"}, R_XYST, XYST_INT, false}, {{"HALT-INTERRUPT"}, R_CC, CC_CONSOLE, false},
    {{"NO-DEVICE"}, R_INCN, INCN_MISSING, false}, {{"HI-PRIORITY"}, R_INCN, INCN_HIGH, false},
    {{"INTERRUPT"}, R_INCN, INCN_INTERRUPT, false}, {{"LOCKOUT"}, R_INCN, INCN_LOCKOUT, false},
};
/* clang-format on */

static bool accept_named(Assembler *as, const char **text, Condition *condition)
{
    for (unsigned i = 0; i < LENGTH(named); i++) {
        const char *after = *text, *const *word = named[i].words;
        while (*word && asm_accept(as, &after, *word))
            word++;
        if (!*word) {
            *text = after;
            *condition = (Condition){named[i].reg, SKIP_ANY, named[i].bit, named[i].negated};
            return true;
        }
    }
    return false;
}

static Condition read_condition(Assembler *as, const char **text)
{
    static const char *const tests[] = {"ANY", "ALL", "EQL", "NEQ", NULL};
    Condition condition = {0};
    if (!accept_named(as, text, &condition))
        condition.reg = mil_nibble(as, text, &condition.k);
    if (!condition.k) {
        uint32_t test = mil_expect_one(as, text, tests);
        condition.negated = test > SKIP_EQUAL;
        condition.test = least(test, SKIP_EQUAL);
        condition.k = mil_number(as, text, "the literal", 0, 15);
        if (test == SKIP_ALL && asm_accept(as, text, "CLEAR"))
            condition.test = SKIP_ALL_CLEAR;
    }
    condition.negated ^=
        mil_accept_one(as, text, (const char *const[]){"TRUE", "FALSE", NULL}) == 1;
    return condition;
}

static void emit_skip(Assembler *as, Condition condition)
{
    mil_emit(as, mil_on_nibble(OP_SKIP, condition.reg) | condition.k |
                     placed(F_VARIANT, condition.test + (condition.negated ? SKIP_FALSE : 0)));
}

const char *mil_skip(Assembler *as, const char *text)
{
    asm_expect(as, &text, "WHEN");
    emit_skip(as, read_condition(as, &text));
    return text;
}

static int64_t here(Assembler *as)
{
    asm_align(as, WORD_BITS);
    return (int64_t)asm_location(as);
}

static void place(Assembler *as, const char *label)
{
    asm_define(as, label, (Symbol){.value = here(as)});
}

static const char *new_label(Assembler *as)
{
    return asm_format(as, "%%%u", asm_unique(as));
}

/* 0 in the first pass, if it lies ahead. */
static int64_t value_of(Assembler *as, const char *label)
{
    const Symbol *symbol = asm_find(as, label);
    return symbol ? symbol->value : 0;
}

void mil_place_local(Assembler *as, const char *name)
{
    Name *local = asm_table_find(as, TABLE_LOCALS, name, strlen(name));
    local = local ? local : mil_add(as, TABLE_LOCALS, name);
    place(as, asm_format(as, "%%%s:%u", name, ++local->count));
}

/* An expression; or -NAME, the last .NAME above; or +NAME, the next below. */
static int64_t read_target(Assembler *as, const char **text)
{
    const char *at = *text + strspn(*text, " "), *after = at + 1, *name;
    if ((*at != '+' && *at != '-') || !(name = asm_name(as, &after)))
        return asm_expression(as, text);
    const Name *local = asm_table_find(as, TABLE_LOCALS, name, strlen(name));
    const char *label = asm_format(as, "%%%s:%u", name, (local ? local->count : 0) + (*at == '+'));
    if (!asm_find(as, label))
        asm_error(as, at, "there is no label .%s %s", name, *at == '+' ? "below" : "above");
    *text = after;
    return value_of(as, label);
}

static int64_t distance_to(int64_t target, int64_t from)
{
    return target / WORD_BITS - from / WORD_BITS - 1;
}

static void emit_branch(Assembler *as, Op op, const char *at, int64_t target)
{
    int64_t distance = distance_to(target, here(as));
    if (target % WORD_BITS)
        asm_error(as, at, "the target is not on a word boundary");
    asm_check_range(as, at, "the distance in words", distance, -FAR, FAR);
    mil_emit(as, code_of(op) | placed(F_BACK, distance < 0) |
                     placed(F_DISTANCE, (uint64_t)(distance < 0 ? -distance : distance)));
}

/* One bit test if that will reach; otherwise a skip and a branch. A target ahead has its address of
 * the pass before, so the choice goes by where this statement was then. */
static void emit_conditional(Assembler *as, Condition condition, const char *at, int64_t target)
{
    const char *self = new_label(as);
    int64_t distance = distance_to(target, here(as));
    int64_t reach = distance < 0 ? -distance : distance_to(target, value_of(as, self));
    place(as, self);
    if (condition.test != SKIP_ANY || __builtin_popcount(condition.k) != 1 || reach > NEAR ||
        target % WORD_BITS) {
        condition.negated ^= true;
        emit_skip(as, condition);
        emit_branch(as, OP_BRANCH, at, target);
        return;
    }
    mil_emit(as, mil_on_nibble(condition.negated ? OP_IF_CLEAR : OP_IF_SET, condition.reg) |
                     placed(F_BIT, (unsigned)__builtin_ctz(condition.k)) |
                     placed(F_MINUS, distance < 0) | placed(F_NIBBLE, (uint64_t)reach));
}

const char *mil_go(Assembler *as, const char *text)
{
    asm_expect(as, &text, "TO");
    const char *at = text + strspn(text, " ");
    emit_branch(as, OP_BRANCH, at, read_target(as, &text));
    return text;
}

const char *mil_call(Assembler *as, const char *text)
{
    const char *at = text;
    emit_branch(as, OP_CALL, at, read_target(as, &text));
    return text;
}

static Clause *open_clause(Assembler *as, const char *end, bool takes_else)
{
    Mil *mil = asm_context(as);
    Clause *clause = asm_allocate(as, sizeof *clause);
    *clause = (Clause){CLAUSE_AWAITED, end, takes_else, mil->clause};
    return mil->clause = clause;
}

void mil_complete(Assembler *as)
{
    Mil *mil = asm_context(as);
    if (mil->clause && mil->clause->stage == CLAUSE_AWAITED)
        mil->clause->stage = CLAUSE_DONE;
}

static void close_clauses(Assembler *as, bool for_else)
{
    Mil *mil = asm_context(as);
    while (mil->clause && mil->clause->stage == CLAUSE_DONE &&
           !(for_else && mil->clause->takes_else)) {
        if (mil->clause->end)
            place(as, mil->clause->end);
        mil->clause = mil->clause->outer;
        mil_complete(as);
    }
}

void mil_close_clauses(Assembler *as)
{
    close_clauses(as, false);
}

const char *mil_if(Assembler *as, const char *text)
{
    Condition condition = read_condition(as, &text);
    bool then = asm_accept(as, &text, "THEN");
    if (then && !*text) {
        condition.negated ^= true;
        emit_conditional(as, condition, NULL,
                         value_of(as, open_clause(as, new_label(as), true)->end));
        return text;
    }
    mil_expect_one(as, &text, (const char *const[]){"GO", then ? NULL : "THEN", NULL});
    asm_expect(as, &text, "TO");
    const char *at = text + strspn(text, " ");
    emit_conditional(as, condition, at, read_target(as, &text));
    mil_complete(as);
    return text;
}

const char *mil_else(Assembler *as, const char *text)
{
    close_clauses(as, true);
    Clause *clause = ((Mil *)asm_context(as))->clause;
    if (!clause || clause->stage != CLAUSE_DONE) {
        asm_error(as, NULL, "ELSE does not follow the clause of an IF");
        return text;
    }
    const char *end = new_label(as);
    emit_branch(as, OP_BRANCH, NULL, value_of(as, end));
    place(as, clause->end);
    *clause = (Clause){CLAUSE_AWAITED, end, false, clause->outer};
    return text;
}

const char *mil_begin(Assembler *as, const char *text)
{
    Clause *clause = ((Mil *)asm_context(as))->clause;
    clause = clause && clause->stage == CLAUSE_AWAITED ? clause : open_clause(as, NULL, false);
    clause->stage = CLAUSE_BLOCK;
    return text;
}

const char *mil_end(Assembler *as, const char *text)
{
    Mil *mil = asm_context(as);
    if (!mil->clause)
        mil->ended = true;
    else if (mil->clause->stage == CLAUSE_BLOCK)
        mil->clause->stage = CLAUSE_DONE;
    else
        asm_error(as, NULL, "THEN or ELSE has no statement before this END");
    return text;
}
