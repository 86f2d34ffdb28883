/* Translated arithmetic against the interpreter's, on operands weighted to the edges. A program
 * applies one operator to a table of pairs, and the Guest checks that every engine leaves the same
 * results. Each round translates afresh, so that each case is sometimes the first that the lifter
 * sees. $CORELIFT_ROUNDS asks for a longer run. */
#include "frontend/b5000/b5000.h"
#include "frontend/b7700/b7700.h"
#include "frontend/field.h"
#include "support/random.h"
#include "tests/support/guest.h"

#include <stdlib.h>

enum {
    TABLE = 4096, /* of two operands and their result */
    ROWS = 8000,
    ROUNDS = 3,
    MOST_STEPS_A_ROW = 100,
    MOST_STEPS_A_FAULT = 4 /* that are interpreted */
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

static void run_table(Guest *guest, Random *random)
{
    for (uint64_t row = TABLE; row < TABLE + 3 * ROWS; row += 3) {
        uint64_t first = any_number(random), swap = random_below(random, 2);
        guest_set_word(guest, row + swap, first);
        guest_set_word(guest, row + !swap,
                       random_one_in(random, 4) ? any_neighbour(random, first)
                                                : any_number(random));
    }
    guest_run_to_halt(guest, (uint64_t)MOST_STEPS_A_ROW * ROWS);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "at")), TABLE + 3 * ROWS);
    /* It is translated code that has agreed, in all but the few rows that fault. */
    assert_in_range(guest_steps(guest) - guest_translated_steps(guest), 0,
                    ROWS / 4 * MOST_STEPS_A_FAULT);
    guest_free(guest);
}

/* In control state a fault only ends its operator, perhaps with words left on the stack. */
static Guest *b5500_program(const char *operation)
{
    Guest *guest = guest_assemblef(
        &b5500_machine,
        " INCLUDE \"algol.inc\"\n VAR at, memory, top, whole\n"
        "main: PUSH 0, 1\n SSF\n STD top\n"
        "again: OPDC at\n LOD memory\n INX\n LOD\n"
        " OPDC at\n PUSH 1\n ADD\n LOD memory\n INX\n LOD\n %s\n"
        " OPDC at\n PUSH 2\n ADD\n LOD memory\n INX\n STD\n OPDC top\n PUSH 3\n SSF\n"
        " OPDC at\n PUSH 3\n ADD\n SND at\n PUSH %d\n GEQ\n UNLESS again\n HALT\n",
        operation, TABLE + 3 * ROWS);
    guest_set_word(guest, guest_symbol(guest, "at"), TABLE);
    guest_set_word(guest, guest_symbol(guest, "memory"), UINT64_C(05) << 45);
    return guest;
}

/* The handler returns from the procedure that it interrupts. */
static Guest *b7700_program(const char *operation)
{
    return guest_assemblef(
        &b7700_machine,
        " VAR at = %d, memory = 5:0x80FFFFF00000\n"
        " HANDLER fault, p1\n PUSH 61, 0\n SPRR\n VALC p1\n PUSH 1, 3\n RPRR\n SPRR\n RETN\n ENDP\n"
        " PROC one_row\n VALC at\n LODT\n VALC at\n PUSH 1\n ADD\n LODT\n %s\n RETN\n ENDP\n"
        "again: MKST\n NAMC one_row\n ENTR\n PUSH 2\n VALC at\n ADD\n INDX memory\n OVRD\n"
        " VALC at\n PUSH 3\n ADD\n STON at\n PUSH %d\n LESS\n BRTR again\n STOP\n",
        TABLE, operation, TABLE + 3 * ROWS);
}

static void try_operations(Guest *(*program)(const char *), const char *const *operations,
                           size_t count)
{
    const char *asked = getenv("CORELIFT_ROUNDS");
    uint64_t rounds = asked ? strtoull(asked, NULL, 10) : ROUNDS;
    Random random = {rounds};
    for (uint64_t round = 0; round < rounds; round++)
        for (size_t i = 0; i < count; i++)
            run_table(program(operations[i]), &random);
}

TEST(translated_b5500_arithmetic_is_the_interpreters)
{
    static const char *const operations[] = {"ADD", "SUB", "MUL", "DIV", "IDV",
                                             "RDV", "LSS", "EQL", "GTR", "ISN whole"};
    try_operations(b5500_program, operations, COUNT(operations));
}

/* Each operand is the high word of one double, and the low word of the other. */
#define TWO_DOUBLES "SND whole\n XCH\n DUP\n LOD whole\n "

TEST(translated_b5500_double_products_are_the_interpreters)
{
    static const char *const operations[] = {TWO_DOUBLES "DLM", TWO_DOUBLES "DLM\n DEL"};
    try_operations(b5500_program, operations, COUNT(operations));
}

TEST(translated_b7700_arithmetic_is_the_interpreters)
{
    static const char *const operations[] = {"ADD",  "SUBT", "MULT", "DIVD", "LESS",
                                             "EQUL", "GRTR", "NTIA", "NTGR"};
    try_operations(b7700_program, operations, COUNT(operations));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(translated_b5500_arithmetic_is_the_interpreters),
        cmocka_unit_test(translated_b5500_double_products_are_the_interpreters),
        cmocka_unit_test(translated_b7700_arithmetic_is_the_interpreters)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
