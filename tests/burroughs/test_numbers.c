/* Translated arithmetic against the interpreter's, on operands weighted to the edges. A program
 * applies some operators to each row of a table, and `jit` must leave what the interpreter does.
 * Each round translates afresh, so that each case is sometimes the first that the lifter sees.
 *
 * `burroughs.numbers ROWS [SEED [TESTS]]` is a long run: it shares at least so many rows among the
 * formulas. */
#include "frontend/b5000/b5000.h"
#include "frontend/b7700/b7700.h"
#include "frontend/field.h"
#include "frontend/machines.h"
#include "runtime/jit/engine.h"
#include "support/random.h"
#include "tests/support/guest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    TABLE = 4096,
    TABLE_WORDS = 24000,
    POOL = 1 << 14, /* numbers from which tables are filled */
    ROUNDS = 2,
    LONG_ROUNDS = 4,
    TABLES_A_POOL = 64,
    TABLES_A_LONG_ROUND = 1500,
    TABLES_RECORDED = 2
};

#define SIGN          ((Field){46, 1})
#define EXPONENT_SIGN ((Field){45, 1})
#define EXPONENT      ((Field){39, 6})
#define MANTISSA      ((Field){0, 39})

/* Runs of one digit make the long carries, the ties and the mantissas of all sevens. */
static uint64_t any_mantissa(Random *random)
{
    static const uint8_t digits[] = {0, 0, 7, 7, 4, 3, 1};
    uint64_t mantissa = random_next(random);
    for (uint64_t runs = random_below(random, 4); runs; runs--) {
        uint64_t digit = digits[random_below(random, COUNT(digits))];
        for (uint64_t length = 1 + random_below(random, 13); length; length--)
            mantissa = mantissa << 3 | digit;
    }
    if (random_one_in(random, 8))
        mantissa = (UINT64_C(1) << 3 * random_below(random, 14)) + random_below(random, 3) - 1;
    mantissa = get(mantissa, MANTISSA);
    return random_one_in(random, 3) ? mantissa >> random_below(random, 44) : mantissa;
}

static uint64_t with_exponent(uint64_t word, int64_t exponent)
{
    return with(with(word, EXPONENT_SIGN, exponent < 0), EXPONENT, (uint64_t)llabs(exponent));
}

/* Bit 47 is no part of a number, and must be ignored. */
static uint64_t any_number(Random *random)
{
    uint64_t word = with(random_next(random) >> 16, MANTISSA, any_mantissa(random));
    if (!random_one_in(random, 16))
        word &= ones(47);
    if (random_one_in(random, 16))
        return random_one_in(random, 2) ? 0 : with(word, EXPONENT, 0);
    if (random_one_in(random, 8))
        return word;
    return with_exponent(word, random_one_in(random, 5) ? 0 : 3 - (int)random_below(random, 28));
}

/* Nearly the same size as another number, and perhaps written with another exponent. */
static uint64_t any_neighbour(Random *random, uint64_t word)
{
    int64_t exponent = (int64_t)get(word, EXPONENT) * (get(word, EXPONENT_SIGN) ? -1 : 1);
    int64_t digits = random_one_in(random, 2) ? 0 : (int64_t)random_below(random, 4);
    uint64_t noise = random_next(random) >> (63 - random_below(random, 39));
    uint64_t mantissa = (get(word, MANTISSA) >> 3 * digits) + noise * random_below(random, 2);
    word = with(with(word, MANTISSA, mantissa), SIGN, random_next(random));
    return with_exponent(word, exponent + digits);
}

/* A number as most loops meet them: normalised, of moderate size, and with the sign that is given.
 */
static uint64_t tamed(uint64_t word, bool is_negative)
{
    uint64_t mantissa = get(word, MANTISSA) ? get(word, MANTISSA) : 1;
    mantissa <<= (__builtin_clzll(mantissa) - 25) / 3 * 3;
    return with_exponent(placed(SIGN, is_negative) | mantissa,
                         -10 - (int64_t)get(word, EXPONENT) % 5);
}

/* ---- The programs ---- */

/* Some operators, which take so many words from the stack and leave so many. */
typedef struct {
    const char *text;
    unsigned operands, results;
} Formula;

typedef struct {
    Guest *(*assemble)(const Formula *formula);
    /* Gets ready for a new table, and returns the most steps that stay within it. */
    uint64_t (*rewind)(Vm *vm, const Guest *guest, const Formula *formula);
    /* How many rows it has done since. */
    uint64_t (*rows_done)(const Vm *vm, const Guest *guest, const Formula *formula);
} Tester;

/* The table is the stack. The branch's two literals push the results to memory, where they stay
 * when they are deleted. In control state a fault only ends its operator. */
static Guest *b5500_program(const Formula *formula)
{
    return guest_assemblef(&b5500_machine,
                           " SETTING timer, 0\n VAR whole\n"
                           "again: %s\n LITC 0\n LITC 0\n DEL\n DEL\n DEL\n %s GOTO again\n",
                           formula->text, formula->results == 2 ? "DEL\n" : "");
}

static unsigned s_register(const Vm *vm)
{
    Error unused;
    return (unsigned)machine_find_register(vm->machine, "S", &unused);
}

static uint64_t b5500_rewind(Vm *vm, const Guest *guest, const Formula *formula)
{
    (void)guest;
    const uint64_t fewest_steps_a_row = 8;
    vm->machine->set_register(vm, 0, s_register(vm), TABLE + TABLE_WORDS - 1);
    return fewest_steps_a_row * (TABLE_WORDS / formula->operands - 1);
}

static uint64_t b5500_rows(const Vm *vm, const Guest *guest, const Formula *formula)
{
    (void)guest;
    uint64_t s = vm->machine->get_register(vm, 0, s_register(vm));
    return (TABLE + TABLE_WORDS - s) / formula->operands;
}

/* The result replaces the first operand of its row. The handler returns from the
 * procedure that it interrupts. */
static Guest *b7700_program(const Formula *formula)
{
    return guest_assemblef(
        &b7700_machine,
        " VAR at, count = %d, start, memory = 5:0x80FFFFF00000\n"
        " HANDLER fault, p1\n PUSH 61, 0\n SPRR\n VALC p1\n PUSH 1, 3\n RPRR\n SPRR\n RETN\n ENDP\n"
        " PROC one_row\n REPEAT %u, n\n VALC at\n PUSH n\n ADD\n LODT\n ENDR\n %s\n RETN\n ENDP\n"
        "again: VALC count\n VALC start\n SUBT\n STOD at\n"
        " MKST\n NAMC one_row\n ENTR\n VALC at\n INDX memory\n OVRD\n"
        " VALC count\n PUSH %u\n ADD\n STOD count\n BRUN again\n",
        TABLE, formula->operands, formula->text, formula->operands);
}

static uint64_t b7700_rewind(Vm *vm, const Guest *guest, const Formula *formula)
{
    uint64_t fewest_steps_a_row = 20 + 4 * formula->operands;
    vm_deposit(vm, guest_symbol(guest, "start"), vm->memory[guest_symbol(guest, "count")] - TABLE);
    return fewest_steps_a_row * (TABLE_WORDS / formula->operands - 2);
}

static uint64_t b7700_rows(const Vm *vm, const Guest *guest, const Formula *formula)
{
    return (vm->memory[guest_symbol(guest, "at")] - TABLE) / formula->operands;
}

/* ---- Running them ---- */

typedef struct {
    Random random;
    uint64_t rows_each;  /* of a long run, for each formula; otherwise 0 */
    uint64_t pool[POOL]; /* pairs of neighbours */
    uint64_t table[TABLE_WORDS];
    uint64_t rows, steps, translated_steps;
} Trial;

static void fill_pool(Trial *trial)
{
    for (size_t i = 0; i < POOL; i += 2) {
        trial->pool[i] = any_number(&trial->random);
        trial->pool[i + 1] = any_neighbour(&trial->random, trial->pool[i]);
    }
}

/* One operand in four is the neighbour of the one before, and one in sixteen is its equal. */
static void fill_table(Trial *trial, unsigned words_a_number)
{
    uint64_t chosen[2] = {0};
    for (size_t i = 0; i < TABLE_WORDS; i++) {
        uint64_t bits = random_next(&trial->random), *index = &chosen[i & (words_a_number - 1)];
        uint64_t kind = bits / POOL % 16;
        *index = kind < 4 ? *index ^ 1 : kind == 4 ? *index : bits % POOL;
        trial->table[i] = trial->pool[*index];
    }
}

/* The programs start at one end of the table or the other. If those rows are all of one kind, the
 * passes guard that, and leave out the other cases. The rows in the middle then test their guards.
 */
static void tame_ends(Trial *trial, const Formula *formula, uint64_t signs)
{
    for (size_t row = 0; row < TABLE_WORDS; row += formula->operands)
        for (size_t i = 0;
             i < formula->operands && (row < TABLE_WORDS / 4 || row >= 3 * TABLE_WORDS / 4); i++)
            trial->table[row + i] = tamed(trial->table[row + i], signs >> i & 1);
}

static uint64_t load_table(const Trial *trial, const Tester *tester, const Formula *formula,
                           const Guest *guest, Vm *vm)
{
    memcpy(vm->memory + TABLE, trial->table, sizeof trial->table);
    vm_disturb(vm);
    return tester->rewind(vm, guest, formula);
}

/* Every case has been seen by now. Each row that faults would be lifted again, in vain. */
static void stop_translating(Vm *jit)
{
    EngineOptions *options = engine_options(jit->engine);
    options->warm_up = UINT32_MAX;
    options->optimise_at_once = false;
}

static void run_round(Trial *trial, const Tester *tester, const Formula *formula, uint64_t round)
{
    bool optimised = round % 2, is_tame = round % 4 == 1;
    uint64_t signs = random_next(&trial->random);
    Guest *guest = tester->assemble(formula);
    Vm *interpreter = guest_vm(guest, ENGINE_INTERP), *jit = guest_vm(guest, ENGINE_JIT);
    engine_options(jit->engine)->optimise_at_once = optimised;
    engine_options(jit->engine)->light_llvm = !trial->rows_each;
    guest_run(guest, 0);
    uint64_t goal = trial->rows + trial->rows_each / LONG_ROUNDS;
    for (unsigned i = 0; !i || (i < TABLES_A_LONG_ROUND && trial->rows < goal); i++) {
        if (i == TABLES_RECORDED)
            stop_translating(jit);
        if (i % TABLES_A_POOL == 0)
            fill_pool(trial);
        fill_table(trial, formula->results);
        if (is_tame)
            tame_ends(trial, formula, signs);
        load_table(trial, tester, formula, guest, jit);
        uint64_t steps = load_table(trial, tester, formula, guest, interpreter);
        Limits limits = {.steps = interpreter->core.steps + steps, .cycles = VM_NEVER};
        assert_int_equal(vm_run(interpreter, limits), STOP_MAX_STEPS);
        assert_int_equal(vm_run(jit, limits), STOP_MAX_STEPS);
        for (size_t at = TABLE; at < TABLE + TABLE_WORDS; at++)
            if (jit->memory[at] != interpreter->memory[at])
                fail_msg("%s\nnear %016" PRIo64 " %016" PRIo64 " gives %016" PRIo64
                         ", not %016" PRIo64,
                         formula->text, trial->table[at - TABLE],
                         trial->table[(at + 1 - TABLE) % TABLE_WORDS], jit->memory[at],
                         interpreter->memory[at]);
        uint64_t rows = tester->rows_done(interpreter, guest, formula);
        assert_in_range(rows, TABLE_WORDS / formula->operands / 4, TABLE_WORDS / formula->operands);
        trial->rows += rows;
    }
    /* It is translated code that has agreed, in all but the rows that fault or come first. */
    assert_in_range(jit->statistics.translated_steps, jit->core.steps / 2, jit->core.steps);
    trial->steps += jit->core.steps;
    trial->translated_steps += jit->statistics.translated_steps;
    guest_free(guest);
}

/* The rounds use quick code and optimised code by turns. */
static void try_formulas(Trial *trial, const Tester *tester, const Formula *formulas, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t goal = trial->rows + trial->rows_each;
        for (uint64_t round = 0; round < ROUNDS || trial->rows < goal; round++)
            run_round(trial, tester, &formulas[i], round);
    }
}

/* A fault leaves the descriptor on the stack, and it must be deleted. */
#define ROUND "MOP\n DESC whole\n ISN\n TOP\n LNG\n UNLESS stored\n DEL\nstored: NOP"

/* These join a B7700's operands in pairs. A second word has no part of the exponent. */
#define JOINED       "ISOL 38, 39\n JOIN\n "
#define FIRST_DOUBLE "RSDN\n " JOINED "EXCH\n "
#define BOTH_DOUBLE  JOINED FIRST_DOUBLE

/* clang-format off */
static const Formula b5500_formulas[] = {
    {"ADD", 2, 1}, {"SUB", 2, 1}, {"MUL", 2, 1}, {"DIV", 2, 1}, {"IDV", 2, 1}, {"RDV", 2, 1},
    {"LSS", 2, 1}, {"EQL", 2, 1}, {"GTR", 2, 1}, {ROUND, 1, 1},
    {"DUP\n ADD", 1, 1}, {"DUP\n MUL", 1, 1}, {"LITC 0\n LEQ", 1, 1},
    /* The result of one operator goes to the next without being packed. */
    {"MUL\n ADD", 3, 1}, {"SUB\n SUB", 3, 1}, {"ADD\n MUL", 3, 1}, {"MUL\n XCH\n DIV", 3, 1},
    {"DIV\n CHS\n GEQ", 3, 1}, {"SUB\n XCH\n RDV", 3, 1}, {"ADD\n IDV", 3, 1},
    {"SUB\n " ROUND, 2, 1}, {"SUB\n LITC 0\n NEQ", 2, 1},
    /* Products and quotients are known to be normalised. */
    {"MUL\n MUL", 3, 1}, {"MUL\n DUP\n DUP\n MUL\n SUB", 2, 1}, {"DIV\n XCH\n RDV", 3, 1},
    {"DLA", 4, 2}, {"DLS", 4, 2}, {"DLM", 4, 2}, {"DLD", 4, 2}, {"DLM\n DLS", 6, 2},
    {"DLS\n DLD", 6, 2}, {"DLD\n DLM", 6, 2}, {"MUL\n DLA", 5, 2}};

static const Formula b7700_formulas[] = {
    {"ADD", 2, 1}, {"SUBT", 2, 1}, {"MULT", 2, 1}, {"DIVD", 2, 1}, {"LESS", 2, 1}, {"EQUL", 2, 1},
    {"GRTR", 2, 1}, {"NTIA", 1, 1}, {"NTGR", 1, 1}, {"MULT\n SUBT", 3, 1}, {"SUBT\n ADD", 3, 1},
    {"ADD\n MULT", 3, 1}, {"SUBT\n NTGR", 2, 1}, {"SCRF 12", 1, 1},
    {"DIVD\n DUPL\n DUPL\n MULT\n SUBT", 2, 1},
    {BOTH_DOUBLE "ADD", 4, 2}, {BOTH_DOUBLE "MULT", 4, 2}, {BOTH_DOUBLE "DIVD", 4, 2},
    {FIRST_DOUBLE "SUBT", 3, 2}, {FIRST_DOUBLE "DIVD", 3, 2},
    /* A result is normalised, and so goes on by a shorter way. */
    {"MULX\n RSDN\n MULX\n DIVD", 4, 2}, {"MULX\n RSDN\n MULX\n SUBT", 4, 2},
    {"MULT\n MULX\n DIVD", 4, 2}};
/* clang-format on */

static void translated_b5500_arithmetic_is_the_interpreters(void **trial)
{
    const Tester tester = {b5500_program, b5500_rewind, b5500_rows};
    try_formulas(*trial, &tester, b5500_formulas, COUNT(b5500_formulas));
}

static void translated_b7700_arithmetic_is_the_interpreters(void **trial)
{
    const Tester tester = {b7700_program, b7700_rewind, b7700_rows};
    try_formulas(*trial, &tester, b7700_formulas, COUNT(b7700_formulas));
}

int main(int count, char **arguments)
{
    static Trial trial;
    if (count > 1)
        trial.rows_each =
            strtoull(arguments[1], NULL, 10) / (COUNT(b5500_formulas) + COUNT(b7700_formulas)) + 1;
    trial.random.state = count > 2 ? strtoull(arguments[2], NULL, 10) : 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(translated_b5500_arithmetic_is_the_interpreters, &trial),
        cmocka_unit_test_prestate(translated_b7700_arithmetic_is_the_interpreters, &trial)};
    if (count > 3)
        cmocka_set_test_filter(arguments[3]);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    printf("%" PRIu64 " rows; %" PRIu64 " of their %" PRIu64 " steps were translated\n", trial.rows,
           trial.translated_steps, trial.steps);
    return failures;
}
