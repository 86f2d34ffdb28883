/* Arithmetic in bulk, under every engine: against a real machine's results, and against exact ones.
 */
#include "support/random.h"
#include "tests/b7700/cases.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    TABLE = 0x20000, /* of two operands and a result, in two words each */
    ROWS = 4096,
    SCALE = 110, /* octal places, in a Big */
    LIMBS = 44
};

#define MANTISSA  ((UINT64_C(1) << 39) - 1)
#define EXPONENT  (UINT64_C(63) << 39)
#define BELOW_ONE (UINT64_C(1) << 45)
#define SIGN      (UINT64_C(1) << 46)
#define DOUBLE    (UINT64_C(2) << 48)
#define FAULT     (UINT64_C(6) << 48) /* with the interrupt's P1 */

typedef struct {
    uint64_t a[2], b[2], result[2];
} Row;

/* The handler returns from the procedure that it interrupts. */
static void operate(const char *operator, Row * rows, size_t count)
{
    Guest *guest = guest_assemblef(
        &b7700_machine,
        " VAR at = %d, memory = 5:0x80FFFFF00000\n"
        " HANDLER fault, p1\n PUSH 61, 0\n SPRR\n VALC p1\n PUSH 6\n STAG\n PUSH 1, 3\n RPRR\n "
        "SPRR\n RETN\n ENDP\n"
        " PROC one_row\n VALC at\n LODT\n VALC at\n PUSH 2\n ADD\n LODT\n %s\n RETN\n ENDP\n"
        "again: MKST\n NAMC one_row\n ENTR\n PUSH 4\n VALC at\n ADD\n INDX memory\n OVRD\n"
        " VALC at\n PUSH 6\n ADD\n STON at\n PUSH %zu\n LESS\n BRTR again\n STOP\n",
        TABLE, operator, TABLE + 6 * count);
    for (size_t i = 0; i < 4 * count; i++)
        guest_set_word(guest, TABLE + i / 4 * 6 + i % 4,
                       (i % 4 < 2 ? rows[i / 4].a : rows[i / 4].b)[i % 2]);
    guest_run_to_halt(guest, 100 * count);
    size_t faults = 0;
    for (size_t i = 0; i < count; i++) {
        for (unsigned j = 0; j < 2; j++)
            rows[i].result[j] = guest_word(guest, TABLE + 6 * i + 4 + j);
        faults += rows[i].result[0] >= FAULT;
    }
    /* So it is translated code that has agreed, wherever there was no interrupt. */
    assert_in_range(guest_steps(guest) - guest_translated_steps(guest), 0, count / 2 + 4 * faults);
    guest_free(guest);
}

/* ---- Exact numbers, without signs ---- */

typedef struct {
    uint32_t limb[LIMBS];
} Big;

static Big big_sum(Big x, Big y, bool subtract)
{
    int64_t carry = 0;
    for (unsigned i = 0; i < LIMBS; i++, carry >>= 32)
        x.limb[i] = (uint32_t)(carry += x.limb[i] + (subtract ? -(int64_t)y.limb[i] : y.limb[i]));
    assert_int_equal(carry, 0);
    return x;
}

static Big big_product(Big x, Big y)
{
    Big z = {0};
    for (unsigned i = 0; i < LIMBS; i++) {
        uint64_t carry = 0;
        for (unsigned j = 0; x.limb[i] && i + j < LIMBS; j++, carry >>= 32)
            z.limb[i + j] = (uint32_t)(carry += z.limb[i + j] + (uint64_t)x.limb[i] * y.limb[j]);
    }
    return z;
}

static int big_order(Big x, Big y)
{
    for (unsigned i = LIMBS; i-- > 0;)
        if (x.limb[i] != y.limb[i])
            return x.limb[i] < y.limb[i] ? -1 : 1;
    return 0;
}

/* mantissa * 8^exponent */
static Big big(uint64_t mantissa, int exponent)
{
    Big x = {0};
    for (int bit = 3 * (exponent + SCALE); mantissa; mantissa >>= 1, bit++) {
        assert_in_range(bit, 0, 32 * LIMBS - 1);
        x.limb[bit / 32] |= (uint32_t)(mantissa & 1) << bit % 32;
    }
    return x;
}

static int exponent_of(const uint64_t words[2])
{
    int size = (int)((words[0] & EXPONENT) >> 39 | (words[1] >> 39 & 0x1FF) << 6);
    return words[0] & BELOW_ONE ? -size : size;
}

static Big size_of(const uint64_t words[2])
{
    return big_sum(big(words[0] & MANTISSA, exponent_of(words)),
                   big(words[1] & MANTISSA, exponent_of(words) - 13), false);
}

/* Whether a result is numerator / denominator to the nearest last digit, with ties away from 0. */
static bool is_rounded(const uint64_t result[2], Big numerator, Big denominator)
{
    Big size = size_of(result);
    int top = -SCALE + 27, digits = result[0] & DOUBLE ? 26 : 13;
    while (big_order(big(1, top), size) <= 0)
        top++;
    if (!big_order(size, (Big){0}))
        return !big_order(numerator, size);
    bool is_power = !big_order(size, big(1, top - 1));
    Big low = big_sum(size, big(4, top - digits - 1 - is_power), true),
        high = big_sum(size, big(4, top - digits - 1), false);
    return big_order(big_product(low, denominator), numerator) <= 0 &&
           big_order(numerator, big_product(high, denominator)) < 0;
}

static bool is_exact(const char *operator, const Row * row)
{
    Big x = size_of(row->a), y = size_of(row->b), one = big(1, 0);
    bool adds = !strcmp(operator, "ADD"), multiplies = !strncmp(operator, "MUL", 3),
         divides = !strcmp(operator, "DIVD");
    bool negative = row->a[0] & SIGN, unlike = (row->a[0] ^ row->b[0]) & SIGN;
    if (divides && !big_order(y, (Big){0}))
        return row->result[0] == (FAULT | 0x1000004);
    Big numerator = big_product(x, multiplies ? y : one);
    if (multiplies || divides) {
        negative = unlike;
    } else {
        bool subtracts = unlike == adds, swaps = subtracts && big_order(x, y) < 0;
        numerator = big_product(big_sum(swaps ? y : x, swaps ? x : y, subtracts), one);
        negative ^= swaps;
    }
    negative &= big_order(numerator, (Big){0}) != 0;
    if (!strcmp(operator, "LESS"))
        return row->result[0] == negative;
    bool wide = (row->a[0] | row->b[0]) & DOUBLE || !strcmp(operator, "MULX");
    return row->result[0] >> 48 == (wide ? 2 : 0) && !(row->result[0] & SIGN) == !negative &&
           is_rounded(row->result, numerator, divides ? y : one);
}

/* Runs of ones and zeros give carries and ties. */
static uint64_t any_mantissa(Random *random)
{
    uint64_t bits = random_next(random) & MANTISSA, run = MANTISSA >> random_below(random, 40);
    const uint64_t kinds[] = {bits,       bits, bits | run,          bits & ~run,
                              bits & run, run,  (run + 1) & MANTISSA};
    return kinds[random_below(random, COUNT(kinds))];
}

static void any_operand(Random *random, bool wide, uint64_t words[2])
{
    uint64_t exponent = random_one_in(random, 2)
                            ? 11 + random_below(random, 3)
                            : random_below(random, 2) * random_below(random, 20);
    words[0] = (wide ? DOUBLE : 0) | (random_next(random) & SIGN) |
               (random_one_in(random, 4) ? 0 : BELOW_ONE) | exponent << 39 | any_mantissa(random);
    words[1] = wide ? DOUBLE | any_mantissa(random) : 0;
}

TEST(results_are_the_exact_ones_rounded)
{
    static const char *const operators[] = {"ADD", "SUBT", "MULT", "MULX", "DIVD", "LESS"};
    Row *rows = calloc(ROWS, sizeof *rows);
    Random random = {1};
    for (unsigned i = 0; i < 4 * COUNT(operators); i++) {
        size_t count = ROWS / 4;
        for (Row *row = rows; row < rows + count; row++) {
            any_operand(&random, i & 1, row->a);
            any_operand(&random, i & 2, row->b);
            if (random_one_in(&random, 8)) /* they nearly cancel */
                row->b[0] = (row->b[0] & (DOUBLE | SIGN | 7)) | (row->a[0] & ~(DOUBLE | SIGN | 7));
        }
        operate(operators[i / 4], rows, count);
        for (const Row *row = rows; row < rows + count; row++)
            if (!is_exact(operators[i / 4], row))
                fail_msg("%013" PRIX64 " %013" PRIX64 " %s %013" PRIX64 " %013" PRIX64
                         " is not %013" PRIX64 " %013" PRIX64,
                         row->a[0], row->a[1], operators[i / 4], row->b[0], row->b[1],
                         row->result[0], row->result[1]);
    }
    free(rows);
}

/* ---- A Unisys ClearPath's results, from Paul Kimpel's program B55MATH-EMODEK2 ---- */

static size_t read_rows(const char *name, Row *rows, uint64_t *expected)
{
    FILE *file = fopen(test_data_path("b7700/clearpath-arithmetic.tsv"), "r");
    size_t count = 0, length = strlen(name);
    assert_non_null(file);
    for (char line[80], *at; fgets(line, sizeof line, file);) {
        if (strncmp(line, name, length) != 0 || line[length] != '\t')
            continue;
        assert_true(count < ROWS);
        rows[count] = (Row){{strtoull(line + length, &at, 16)}, {0}, {0}};
        rows[count].b[0] = strtoull(at, &at, 16);
        expected[count++] = strstr(at, "fault") ? FAULT : strtoull(at, NULL, 16);
    }
    fclose(file);
    return count;
}

/* The words are the same, but for two kinds whose values are. RDIV leaves a whole remainder as an
 * integer, as the manual requires; and a product too small to normalise has the lowest exponent. */
TEST(results_are_those_of_a_real_machine)
{
    static const struct {
        const char *name, *operator;
        uint64_t fault;
        unsigned other_forms;
    } operations[] = {{"add", "ADD", 0, 0},           {"sub", "SUBT", 0, 0},
                      {"mul", "MULT", 0, 64},         {"div", "DIVD", 0x1000010, 0},
                      {"idiv", "IDIV", 0x1000040, 0}, {"mod", "RDIV", 0x1000040, 748}};
    static Row rows[ROWS];
    static uint64_t expected[ROWS];
    for (size_t i = 0; i < COUNT(operations); i++) {
        unsigned other_forms = 0;
        assert_int_equal(read_rows(operations[i].name, rows, expected), ROWS);
        operate(operations[i].operator, rows, ROWS);
        for (size_t j = 0; j < ROWS; j++) {
            uint64_t ours = rows[j].result[0], theirs = expected[j];
            if (ours == (theirs == FAULT ? FAULT | operations[i].fault : theirs))
                continue;
            if (ours >= FAULT || theirs == FAULT ||
                big_order(size_of(rows[j].result), size_of((uint64_t[]){theirs, 0})) != 0)
                fail_msg("%012" PRIX64 " %s %012" PRIX64 " is %013" PRIX64 ", not %013" PRIX64,
                         rows[j].a[0], operations[i].operator, rows[j].b[0], ours, theirs);
            assert_int_equal(ours & ~MANTISSA, i == 2 ? BELOW_ONE | EXPONENT : 0);
            other_forms++;
        }
        assert_int_equal(other_forms, operations[i].other_forms);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(results_are_the_exact_ones_rounded),
                                       cmocka_unit_test(results_are_those_of_a_real_machine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
