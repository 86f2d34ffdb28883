/* The mathematical functions against the host's long double, which has 25 more bits than a word.
 * Each must be within two units of the last place, on both machines. */
#include "algol/language/number.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <cmocka.h>

enum {
    CASES = 3000,   /* for each function, unless $CORELIFT_MATHEMATICS_CASES asks for more */
    DIGITS = 13,    /* of a mantissa, in octal */
    HALF_BITS = 24, /* a word goes to the program and back as two integers */
    LARGEST_EXPONENT = 63
};

static const long double PI = 3.14159265358979323846264338327950288L;

typedef struct {
    uint64_t x, y;
} Arguments;

typedef struct {
    const char *expression;              /* in X and Y */
    long double (*exact)(long double x); /* NULL for the power */
    Arguments (*choose)(uint64_t *seed, unsigned turn);
} Function;

/* ---- Words ---- */

static long double value_of(uint64_t word)
{
    int exponent = (int)(word >> 39 & 077) * (word >> 45 & 1 ? -1 : 1);
    long double size = ldexpl((long double)(word & NUMBER_LARGEST_INTEGER), 3 * exponent);
    return word & NUMBER_SIGN ? -size : size;
}

/* The power of 8 that is a unit in the last place of x, once it is normalised. */
static int last_place(long double x)
{
    return (int)floorl((long double)ilogbl(x) / 3) - (DIGITS - 1);
}

/* The word next to x on the side of zero. A tiny one is not normalised. */
static uint64_t word_of(long double x)
{
    if (x == 0)
        return 0;
    int exponent = last_place(x) < -LARGEST_EXPONENT ? -LARGEST_EXPONENT : last_place(x);
    return (x < 0 ? NUMBER_SIGN : 0) | (uint64_t)(exponent < 0) << 45 |
           (uint64_t)abs(exponent) << 39 | (uint64_t)ldexpl(fabsl(x), -3 * exponent);
}

/* ---- Arguments ---- */

static long double between(uint64_t *seed, long double low, long double high)
{
    *seed = *seed * UINT64_C(6364136223846793005) + 1442695040888963407;
    return low + (high - low) * ldexpl((long double)(*seed >> 8), -56);
}

static long double either_sign(uint64_t *seed, long double x)
{
    return between(seed, -1, 1) < 0 ? -x : x;
}

/* Of any size, middling, an integer, and close to 1, by turns. */
static uint64_t positive_word(uint64_t *seed, unsigned turn)
{
    switch (turn % 4) {
    case 0:
        return word_of(powl(8, between(seed, -62.9L, 75.99L)));
    case 1:
        return word_of(powl(8, between(seed, -2, 2)));
    case 2:
        return (uint64_t)powl(2, between(seed, 0, 38.9L));
    default:
        return word_of(1 +
                       either_sign(seed, powl(2, between(seed, -(turn % 8 == 3 ? 39 : 6), -1))));
    }
}

static Arguments positive(uint64_t *seed, unsigned turn)
{
    return (Arguments){positive_word(seed, turn), 0};
}

static Arguments any(uint64_t *seed, unsigned turn)
{
    return (Arguments){positive_word(seed, turn) | (turn % 3 ? 0 : NUMBER_SIGN), 0};
}

static Arguments exponent(uint64_t *seed, unsigned turn)
{
    long double small = either_sign(seed, powl(2, between(seed, -45, 2)));
    return (Arguments){word_of(turn % 2 ? between(seed, -106, 158.03L) : small), 0};
}

/* The hardest angles are those next to a multiple of a right angle. */
static Arguments angle(uint64_t *seed, unsigned turn)
{
    unsigned count = turn / 5, multiple = count / 2 + 1;
    if (turn % 5 == 0)
        return (Arguments){word_of(PI / 2 * multiple) + count % 2, 0};
    if (turn % 5 == 1)
        return (Arguments){word_of(between(seed, -450, 450)), 0};
    return any(seed, turn);
}

/* The result may be of any size that a normalised word has. */
static Arguments base_and_power(uint64_t *seed, unsigned turn)
{
    uint64_t x = positive_word(seed, turn);
    if (value_of(x) == 1)
        x = 3;
    long double y = between(seed, -105, 157) / logl(value_of(x));
    if (turn % 3 == 0)
        return (Arguments){x, word_of(y)};
    if (turn % 3 == 1)
        return (Arguments){x | NUMBER_SIGN, word_of(truncl(y))};
    return (Arguments){x, word_of(fmodl(y, 4))};
}

/* ---- The comparison ---- */

static void write_program(FILE *file, const Function *function, unsigned count)
{
    fprintf(file,
            "begin\n"
            "  file in cards (2, 10); file out printer 1 (2, 15);\n"
            "  format halves (4I10);\n"
            "  integer a, b, c, d; real x, y, z;\n"
            "  thru %u do\n"
            "  begin\n"
            "    read(cards, halves, a, b, c, d);\n"
            "    x := b & a[46:22:23]; y := d & c[46:22:23];\n"
            "    z := %s;\n"
            "    write(printer, halves, z.[46:23], z.[23:24])\n"
            "  end\n"
            "end.\n",
            count, function->expression);
}

static void write_halves(FILE *file, uint64_t word)
{
    fprintf(file, "%10u%10u", (unsigned)(word >> HALF_BITS), (unsigned)(word & 077777777));
}

/* Gives the worst error in units of the last place, or infinity if the run failed. */
static long double measure(const Function *function, const char *machine, const char *folder,
                           const Arguments *cases, unsigned count)
{
    char command[1024], line[200];
    snprintf(command, sizeof command, "CORELIFT_CACHE=off '%s' run %s/f.xal -m %s <%s/cards",
             CORELIFT_PROGRAM, folder, machine, folder);
    FILE *output = popen(command, "r"); /* NOLINT(cert-env33-c): the command is the test's own */
    assert_non_null(output);
    long double worst = 0;
    unsigned done = 0, worst_case = 0;
    for (; done < count && fgets(line, sizeof line, output); done++) {
        char *rest;
        uint64_t high = strtoull(line, &rest, 10),
                 word = high << HALF_BITS | strtoull(rest, NULL, 10);
        long double x = value_of(cases[done].x);
        long double exact = function->exact ? function->exact(x) : powl(x, value_of(cases[done].y));
        long double error = fabsl(value_of(word) - exact);
        error = exact == 0 ? (error == 0 ? 0 : INFINITY) : ldexpl(error, -3 * last_place(exact));
        if (error > worst) {
            worst = error;
            worst_case = done;
        }
    }
    if (pclose(output) != 0 || done != count)
        return INFINITY;
    print_message("%s on the %s: at worst %.2Lf units, for x = %.14Lg and y = %.14Lg\n",
                  function->expression, machine, worst, value_of(cases[worst_case].x),
                  value_of(cases[worst_case].y));
    return worst;
}

static void is_within_two_units(void **state)
{
    const Function *function = *state;
    const char *asked = getenv("CORELIFT_MATHEMATICS_CASES");
    unsigned count = asked ? (unsigned)strtoul(asked, NULL, 10) : CASES;
    char folder[] = "/tmp/corelift-mathematics-XXXXXX", program[64], cards[64];
    assert_non_null(mkdtemp(folder));
    snprintf(program, sizeof program, "%s/f.xal", folder);
    snprintf(cards, sizeof cards, "%s/cards", folder);

    Arguments *cases = test_calloc(count, sizeof *cases);
    uint64_t seed = 1;
    FILE *file = fopen(cards, "w");
    assert_non_null(file);
    for (unsigned i = 0; i < count; i++) {
        cases[i] = function->choose(&seed, i);
        write_halves(file, cases[i].x);
        write_halves(file, cases[i].y);
        fputc('\n', file);
    }
    fclose(file);
    file = fopen(program, "w");
    assert_non_null(file);
    write_program(file, function, count);
    fclose(file);

    long double b5500 = measure(function, "b5500", folder, cases, count);
    long double b7700 = measure(function, "b7700", folder, cases, count);
    test_free(cases);
    unlink(program);
    unlink(cards);
    rmdir(folder);
    assert_true(b5500 <= 2);
    assert_true(b7700 <= 2);
}

int main(void)
{
    Function functions[] = {{"sqrt(x)", sqrtl, positive},    {"ln(x)", logl, positive},
                            {"exp(x)", expl, exponent},      {"sin(x)", sinl, angle},
                            {"cos(x)", cosl, angle},         {"arctan(x)", atanl, any},
                            {"x ** y", NULL, base_and_power}};
    struct CMUnitTest tests[sizeof functions / sizeof *functions];
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        tests[i] = (struct CMUnitTest){.name = functions[i].expression,
                                       .test_func = is_within_two_units,
                                       .initial_state = &functions[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
