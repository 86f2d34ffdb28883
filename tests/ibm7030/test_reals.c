/* Compiled floating point against the interpreter's, on operands that are weighted to the edges.
 *
 *     build/tests/ibm7030.reals [OPERATIONS [SEED]]
 *
 * Each trial is a loop of three random operations, over records of operands. Translations take
 * short cuts while signs and sizes stay the same, so a trial has a theme, which says what varies.
 * In some trials the accumulator and one operand go on from each record to the next.
 */
#include "frontend/ibm7030/state.h"
#include "runtime/jit/engine.h"
#include "support/random.h"
#include "tests/ibm7030/cases.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    OPERATIONS = 3,
    RECORDS = 128,
    /* A record holds the accumulator's three words, the factor and the operands. After them the
     * program leaves words 7 to 14, which are all that the operations can change. */
    LEFT = 0,
    RIGHT,
    SIGN,
    FACTOR,
    OPERANDS,
    RECORD_WORDS = 16,
    SHARED_OPERAND = 255, /* its address */
    STEPS_PER_RECORD = OPERATIONS + 8,
    TRIALS = 600, /* There are at least so many, and a longer test also runs each for longer. */
    MOST_PASSES = 400,
    /* Lifting an operation only to decline it is slow, so a trial with more of those ends. */
    LEAST_COMPILED = RECORDS * OPERATIONS - 8
};

static const char source[] = "      SLC,32.32\n"
                             "AGAIN LX,$1,ALL\n"
                             "NEXT  TI,3,0.0($1),$L\n"
                             "      TI,1,3.0($1),$FT\n"
                             "      Z,$IND\n"
                             "      NOP\n"
                             "TRIAL NOP; NOP; NOP; NOP\n"
                             "SAVE  TI,8,7.0,8.0($1)\n"
                             "      V+I,$1,16.0\n"
                             "      CB,$1,NEXT\n"
                             "      BEW,AGAIN\n"
                             /* A trial that goes on has this in place of NEXT and of SAVE. */
                             "      CNOP\n"
                             "QUIET TI,1,$IND,8.0($1)\n"
                             "ALL   XW,TABLE,128\n"
                             "      SLC,256.\n"
                             "TABLE DD(U),0\n";

typedef struct {
    Random random;
    unsigned oddities_apart;       /* One operand in so many is unnormalized or zero; 0 for none. */
    unsigned spread;               /* of the exponents */
    unsigned signs;                /* a bit for each number of a record */
    bool mixes_signs, reaches_far; /* The second allows exponents that turn on indicators. */
    unsigned words_read; /* a bit for each word of a record; the others need not be made up */
    bool has_flags, goes_on;
    unsigned kept_bits; /* A fraction has only zeros after about so many. */
    int offsets[OPERATIONS + 2];
} Theme;

static inline unsigned below(Theme *theme, unsigned bound)
{
    return (unsigned)((random_next(&theme->random) >> 32) * bound >> 32);
}

/* Its first bit is a one. `other` is the fraction that it is likely to meet. */
static uint64_t edge_fraction(Theme *theme, uint64_t other)
{
    uint64_t bits = random_next(&theme->random), few = bits >> 40 | 1U << 23;
    uint64_t nudge = (uint64_t)below(theme, 3) - 1, run = ones(below(theme, 49));
    /* clang-format off */
    switch (below(theme, 10)) {
    case 0:  bits = ~run + nudge; break;
    case 1:  bits = run + nudge; break;
    case 2:  bits = (bits & ~run) + nudge; break;
    case 3:  bits = other + nudge; break;
    case 4:  bits = other ^ (bits & run); break;
    case 5:  bits = (few * few << (few * few >> 47 == 0)) + nudge; break;
    case 6:  bits = (uint64_t)((Wide)other * few >> 24) + nudge; break;
    case 7:  bits = (uint64_t)(0x1p95 / (double)(other | UINT64_C(1) << 47)) + nudge; break;
    default: break;
    }
    /* clang-format on */
    if (theme->kept_bits < 48)
        bits &= ~ones(48 - theme->kept_bits - below(theme, 2));
    return (bits & ones(48)) | UINT64_C(1) << 47;
}

static int edge_exponent(Theme *theme, unsigned number)
{
    static const int distances[] = {0,  1,  2,  13, 14, 15, 16, 17, 31, 32,
                                    33, 46, 47, 48, 49, 50, 95, 96, 97};
    static const int limits[] = {63, 256, 511, 1023, 2040};
    int exponent = theme->offsets[number], sign = below(theme, 2) ? 1 : -1;
    if (theme->reaches_far && !below(theme, 6))
        return sign * (limits[below(theme, LENGTH(limits))] + (int)below(theme, 5) - 2);
    return exponent + sign * distances[below(theme, theme->spread)];
}

static uint64_t edge_real(Theme *theme, unsigned number, uint64_t other)
{
    uint64_t fraction = edge_fraction(theme, get(other, REAL_FRACTION));
    int exponent = edge_exponent(theme, number);
    if (theme->oddities_apart && !below(theme, theme->oddities_apart))
        fraction = below(theme, 2) ? 0 : fraction >> below(theme, 48);
    return exponent_bits((uint32_t)(EXPONENT_BIAS + exponent)) | placed(REAL_FRACTION, fraction) |
           placed(REAL_SIGN, theme->mixes_signs ? below(theme, 2) : theme->signs >> number) |
           placed(REAL_FLAGS, theme->has_flags ? below(theme, 8) : 0) |
           placed(REAL_EXPONENT_SIGN, !exponent && theme->oddities_apart && !below(theme, 8));
}

static void choose_theme(Theme *theme)
{
    static const unsigned oddities[] = {0, 0, 0, 1, 3, 20}, spreads[] = {1, 3, 3, 6, 8, 11, 14, 19};
    static const unsigned kept[] = {48, 48, 48, 48, 48, 4, 12, 24};
    static const int edges[] = {14, 15, 16, 30, 31, 32, 62, 63};
    theme->oddities_apart = oddities[below(theme, LENGTH(oddities))];
    theme->spread = spreads[below(theme, LENGTH(spreads))];
    theme->signs = below(theme, 2) ? 0 : below(theme, 32);
    theme->mixes_signs = !below(theme, 3);
    theme->reaches_far = !below(theme, 6);
    theme->words_read = 1 << OPERANDS;
    theme->has_flags = !below(theme, 6);
    theme->goes_on = !below(theme, 4);
    theme->kept_bits = kept[below(theme, LENGTH(kept))];
    for (unsigned i = 0; i < LENGTH(theme->offsets); i++) {
        int size = below(theme, 2) ? (int)below(theme, 25) : edges[below(theme, LENGTH(edges))];
        theme->offsets[i] = below(theme, 3) ? 0 : below(theme, 2) ? size : -size;
    }
}

static uint32_t any_operation(Theme *theme, unsigned number)
{
    static const Op usual[] = {OP_F_ADD, OP_F_ADD,  OP_F_MADD,   OP_F_MUL,    OP_F_DIV,  OP_F_SRT,
                               OP_F_ST,  OP_F_DADD, OP_F_MULADD, OP_F_MULADD, OP_F_DDIV, OP_F_K};
    Op op = !number && below(theme, 2) ? OP_F_L : usual[below(theme, LENGTH(usual))];
    if (!below(theme, 3))
        do
            op = below(theme, OP_COUNT);
        while (class_of(op) != CLASS_FLOAT);
    unsigned word = OPERANDS + below(theme, OPERATIONS);
    theme->words_read |= 1U << word | (op == OP_F_MULADD ? 1U << FACTOR : 0);
    uint64_t operand = placed(HALF(0, 18), word) | placed(HALF_I, 1);
    if (theme->goes_on && !below(theme, 3))
        operand = placed(HALF(0, 18), SHARED_OPERAND);
    if (op == OP_F_SHF || op == OP_F_EADDI)
        operand = placed(HALF(0, 12), below(theme, 200));
    return (uint32_t)(operand | placed(FLOAT_OP, ibm7030_operations[op].code) | MARK_FLOAT |
                      placed(FLOAT_UNNORMAL, !below(theme, 5)) |
                      placed(MODIFY_ABSOLUTE, !below(theme, 6)) |
                      placed(MODIFY_NEGATE, !below(theme, 3)));
}

static void fill_record(Theme *theme, uint64_t *record)
{
    record[LEFT] = edge_real(theme, 0, 0);
    record[RIGHT] =
        below(theme, theme->kept_bits < 48 ? 50 : 2) ? 0 : edge_fraction(theme, 0) << TAIL_BITS;
    record[SIGN] = placed(SIGN_NEGATIVE, get(record[LEFT], REAL_SIGN));
    record[LEFT] = with(record[LEFT], REAL_SIGN_BYTE, record[RIGHT] >> 32);
    record[RIGHT] |= record[LEFT] >> 8 & ones(TAIL_BITS);
    uint64_t last = record[LEFT];
    for (unsigned i = FACTOR; i < OPERANDS + OPERATIONS; i++)
        if (theme->words_read >> i & 1)
            last = record[i] =
                edge_real(theme, i - FACTOR + 1, below(theme, 2) ? record[LEFT] : last);
}

typedef struct {
    Vm *reference, *subject;
    uint64_t code, table, steps_per_pass;
    uint64_t next, save;                  /* the addresses of those two instructions */
    uint64_t next_word, save_word, quiet; /* they themselves, and QUIET */
} Bench;

static void set_word(const Bench *bench, uint64_t address, uint64_t word)
{
    bench->reference->memory[address] = bench->subject->memory[address] = word;
}

static void report_difference(const Bench *bench, const uint64_t *operands, size_t word)
{
    for (unsigned i = 0; i < OPERATIONS; i++) {
        Instruction instruction;
        ibm7030_machine.decode(bench->reference, 0, 2 * bench->code + i, &instruction);
        print_error("%s\n", instruction.text);
    }
    for (unsigned i = 0; i < OPERANDS + OPERATIONS; i++)
        print_error("word %u was %016" PRIX64 "\n", i, operands[word - word % RECORD_WORDS + i]);
    fail_msg("word %zu is %016" PRIX64 ", not %016" PRIX64, word % RECORD_WORDS,
             bench->subject->memory[bench->table + word],
             bench->reference->memory[bench->table + word]);
}

/* Returns how many of the operations are sure to have been done by compiled code. */
static uint64_t run_pass(const Bench *bench, Theme *theme)
{
    uint64_t operands[RECORDS * RECORD_WORDS] = {0};
    uint64_t before = bench->subject->statistics.translated_steps;
    Vm *const vms[] = {bench->reference, bench->subject};
    for (size_t i = 0; i < RECORDS; i++)
        fill_record(theme, operands + i * RECORD_WORDS);
    set_word(bench, SHARED_OPERAND, operands[OPERANDS]);
    set_word(bench, WORD_LEFT, operands[LEFT]);
    for (unsigned i = 0; i < LENGTH(vms); i++) {
        memcpy(vms[i]->memory + bench->table, operands, sizeof operands);
        vm_set_running(vms[i], 0, true);
        assert_int_equal(vm_run(vms[i], VM_UNLIMITED), STOP_HALT);
    }
    const uint64_t *found = bench->subject->memory, *wanted = bench->reference->memory;
    if (memcmp(found, wanted, bench->table * sizeof *found + sizeof operands) != 0) {
        for (size_t i = 0; i < LENGTH(operands); i++)
            if (found[bench->table + i] != wanted[bench->table + i])
                report_difference(bench, operands, i);
        assert_memory_equal(found, wanted, bench->table * sizeof *found);
    }
    uint64_t missed =
        bench->steps_per_pass - (bench->subject->statistics.translated_steps - before);
    return missed < RECORDS * OPERATIONS ? RECORDS * OPERATIONS - missed : 0;
}

static void begin_trial(const Bench *bench, Theme *theme)
{
    choose_theme(theme);
    engine_forget(bench->subject->engine);
    for (unsigned i = 0; i < OPERATIONS; i++) {
        uint64_t place = bench->code + i / 2;
        uint64_t word =
            with(bench->reference->memory[place], BITS(i % 2 * 32, 32), any_operation(theme, i));
        set_word(bench, place, word);
    }
    set_word(bench, bench->next, theme->goes_on ? bench->quiet : bench->next_word);
    set_word(bench, bench->save, theme->goes_on ? bench->quiet : bench->save_word);
}

static void compiled_arithmetic_is_the_interpreters(void **state)
{
    const uint64_t *arguments = *state, wanted = arguments[0];
    Theme theme = {.random = {arguments[1]}};
    Guest *guest = guest_assemble(&ibm7030_machine, source);
    Bench bench = {.reference = guest_vm(guest, ENGINE_INTERP),
                   .subject = guest_vm(guest, ENGINE_EAGER),
                   .code = guest_symbol(guest, "TRIAL"),
                   .table = guest_symbol(guest, "TABLE"),
                   .steps_per_pass = RECORDS * STEPS_PER_RECORD + 2,
                   .next = guest_symbol(guest, "NEXT"),
                   .save = guest_symbol(guest, "SAVE"),
                   .next_word = guest_word(guest, guest_symbol(guest, "NEXT")),
                   .save_word = guest_word(guest, guest_symbol(guest, "SAVE")),
                   .quiet = guest_word(guest, guest_symbol(guest, "QUIET"))};
    uint64_t passes = wanted / (TRIALS * RECORDS * OPERATIONS) + 1, compiled = 0, all = 0;
    passes = passes < MOST_PASSES ? passes : MOST_PASSES;
    guest_run(guest, bench.steps_per_pass);
    assert_int_equal(guest_register(guest, "IC"), 2 * guest_symbol(guest, "AGAIN") + 1);
    while (compiled < wanted) {
        begin_trial(&bench, &theme);
        for (uint64_t pass = 0, done = LEAST_COMPILED; pass < passes && done >= LEAST_COMPILED;
             pass++) {
            done = run_pass(&bench, &theme);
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
    uint64_t arguments[] = {count > 1 ? strtoull(words[1], NULL, 10) : 150000,
                            count > 2 ? strtoull(words[2], NULL, 10) : 1};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(compiled_arithmetic_is_the_interpreters, arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
