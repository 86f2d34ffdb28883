/* Compiled conversion, rounding and decimal addition against the interpreter's, on numbers that lie
 * near powers of ten and near the halves that rounding turns on.
 *
 *     build/tests/ibm7030.decimals [OPERATIONS [SEED]]
 *
 * Each trial runs one sequence, with fields of random sizes, over records of operands. */
#include "frontend/ibm7030/state.h"
#include "runtime/jit/engine.h"
#include "support/random.h"
#include "tests/ibm7030/cases.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    OPERATIONS = 9,
    RECORDS = 64,
    /* The words of a record. After them the program leaves words 7 to 14. */
    DECIMAL = 0,
    BINARY,
    ADDEND,
    RECORD_WORDS = 16,
    STEPS = RECORDS * (OPERATIONS + 4) + 2,
    TABLE = 256,
    TRIALS = 200, /* There are at least so many, and a longer test also runs each for longer. */
    MOST_PASSES = 2000
};

static const char source[] = "      SLC,32.32\n"
                             "AGAIN LX,$1,ALL\n"
                             "NEXT  Z,$IND\n"
                             "      LCV(DU,%u,%u),0.0($1)\n"
                             "      ST(BU,64),3.0($1)\n"
                             "      L(BU,%u),1.%u($1),20\n" /* That is where DCV looks. */
                             "      DCV(BU)\n"
                             "      SRD(DU,%u,4),4.0($1),%u\n"
                             "      L(DU,%u,4),4.0($1)\n"
                             "      %s(DU,%u,4),2.0($1)\n"
                             "      LTRCV(DU,%u,4),$R+.%u\n"
                             "      ST(DU,64,4),5.0($1)\n"
                             "      TI,9,7.0,7.0($1)\n"
                             "      V+I,$1,16.0\n"
                             "      CB,$1,NEXT\n"
                             "      BEW,AGAIN\n"
                             "ALL   XW,256.0,64\n";

typedef struct {
    Random random;
    unsigned size, digits;  /* of the bytes of the decimal operand, and how many it has */
    unsigned binary_digits; /* the most that the binary operand has */
    unsigned addend_digits;
    bool has_bad_digits;
} Theme;

static unsigned below(Theme *theme, unsigned bound)
{
    return (unsigned)((random_next(&theme->random) >> 32) * bound >> 32);
}

static uint64_t power_of_ten(unsigned exponent)
{
    uint64_t power = 1;
    while (exponent--)
        power *= 10;
    return power;
}

static uint64_t edge_number(Theme *theme, unsigned digits)
{
    uint64_t limit = power_of_ten(digits), unit = power_of_ten(below(theme, digits + 1));
    uint64_t any = random_next(&theme->random) % limit;
    const uint64_t choices[] = {any, any - any % unit, any - any % unit + unit / 2, unit,
                                limit - unit / 2};
    uint64_t number = choices[below(theme, LENGTH(choices))] + below(theme, 3);
    return number - (number != 0);
}

/* The digits lie at the left of the word. Their zones, and all that follows them, are random. */
static uint64_t decimal_field(Theme *theme, unsigned digits, unsigned size)
{
    uint64_t word = random_next(&theme->random), number = edge_number(theme, digits);
    for (unsigned i = digits; i > 0; i--, number /= 10)
        if (!theme->has_bad_digits || below(theme, 100))
            word = with(word, BITS(i * size - 4, 4), number % 10);
    return word;
}

/* Puts a new sequence into both machines. */
static void begin_trial(Theme *theme, Vm *const vms[2])
{
    static const char *const additions[] = {"+", "-", "+MG", "-MG"};
    theme->size = below(theme, 2) ? 4 : 5 + below(theme, 4);
    theme->digits = 1 + below(theme, 60 / theme->size);
    theme->binary_digits = 1 + below(theme, below(theme, 4) ? 9 : 16);
    theme->addend_digits = 1 + below(theme, 12);
    theme->has_bad_digits = !below(theme, 8);
    unsigned rounded = 4 * (1 + below(theme, 15)), dropped = 4 * below(theme, 5);
    unsigned last = below(theme, 2) ? 60 : 4 * (1 + below(theme, 15));
    unsigned bits = significant_bits(2 * power_of_ten(theme->binary_digits));
    const char *addition = additions[below(theme, LENGTH(additions))];
    Guest *trial = guest_assemblef(&ibm7030_machine, source, theme->digits * theme->size,
                                   theme->size, bits, 64 - bits, rounded, dropped, rounded,
                                   addition, 4 * theme->addend_digits, last, 64 - last);
    for (uint64_t at = FIRST_STORAGE; at <= guest_symbol(trial, "ALL"); at++)
        vms[0]->memory[at] = vms[1]->memory[at] = guest_word(trial, at);
    guest_free(trial);
    engine_forget(vms[1]->engine);
}

/* Returns how many of the operations are sure to have been done by compiled code. */
static uint64_t run_pass(Theme *theme, Vm *const vms[2])
{
    uint64_t records[RECORDS][RECORD_WORDS] = {{0}}, before = vms[1]->statistics.translated_steps;
    for (size_t i = 0; i < RECORDS; i++) {
        records[i][DECIMAL] = decimal_field(theme, theme->digits, theme->size);
        records[i][BINARY] = edge_number(theme, theme->binary_digits);
        records[i][ADDEND] = decimal_field(theme, theme->addend_digits, 4);
    }
    for (unsigned i = 0; i < 2; i++) {
        memcpy(vms[i]->memory + TABLE, records, sizeof records);
        vm_set_running(vms[i], 0, true);
        assert_int_equal(vm_run(vms[i], VM_UNLIMITED), STOP_HALT);
    }
    assert_memory_equal(vms[1]->memory + TABLE, vms[0]->memory + TABLE, sizeof records);
    uint64_t missed = STEPS - (vms[1]->statistics.translated_steps - before);
    return missed < RECORDS * OPERATIONS ? RECORDS * OPERATIONS - missed : 0;
}

static void compiled_decimals_are_the_interpreters(void **state)
{
    const uint64_t *arguments = *state, wanted = arguments[0];
    Theme theme = {.random = {arguments[1]}};
    Guest *guest = guest_assemblef(&ibm7030_machine, source, 4, 4, 4, 60, 4, 0, 4, "+", 4, 4, 60);
    Vm *const vms[] = {guest_vm(guest, ENGINE_INTERP), guest_vm(guest, ENGINE_EAGER)};
    uint64_t passes = wanted / (TRIALS * RECORDS * OPERATIONS) + 1, compiled = 0, all = 0;
    passes = passes < MOST_PASSES ? passes : MOST_PASSES;
    guest_run(guest, STEPS);
    while (compiled < wanted) {
        begin_trial(&theme, vms);
        /* Lifting an operation only to decline it is slow, so a trial with many of those ends. */
        for (uint64_t pass = 0, done = STEPS; pass < passes && done + 8 >= RECORDS * OPERATIONS;
             pass++) {
            done = run_pass(&theme, vms);
            compiled += done;
            all += RECORDS * OPERATIONS;
        }
        assert_true(all < 2 * compiled + 50 * RECORDS * OPERATIONS);
    }
    print_message("%" PRIu64 " of %" PRIu64 " operations ran in compiled code\n", compiled, all);
    guest_free(guest);
}

int main(int count, char **words)
{
    uint64_t arguments[] = {count > 1 ? strtoull(words[1], NULL, 10) : 100000,
                            count > 2 ? strtoull(words[2], NULL, 10) : 1};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(compiled_decimals_are_the_interpreters, arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
