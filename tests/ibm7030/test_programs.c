/* The workloads, and the timing model against IBM's 7030 Performance Characteristics. */
#include "runtime/jit/engine.h"
#include "tests/ibm7030/cases.h"

#include <math.h>

/* A single round of `report` is short beside its input and output, which are left to the
 * interpreter, and one of `trace` beside the first searches for an idle loop. */
TEST(each_workload_gives_its_answer_in_translated_code)
{
    static const struct {
        const char *name;
        double least_share;
    } workloads[] = {{"matrix", 0.95},    {"payroll", 0.95}, {"polynomial", 0.95}, {"sieve", 0.95},
                     {"stencil", 0.95},   {"nbody", 0.95},   {"report", 0.85},     {"calls", 0.95},
                     {"interrupts", 0.9}, {"trace", 0.7},    {"polling", 0.9},     {"switch", 0.9},
                     {"overlays", 0.9}};
    for (size_t i = 0; i < COUNT(workloads); i++) {
        char path[80];
        snprintf(path, sizeof path, "bench/workloads/ibm7030/%s.asm", workloads[i].name);
        double share = assert_workload(&ibm7030_machine, path);
        if (share <= workloads[i].least_share)
            fail_msg("only %.3f of %s ran in translated code", share, workloads[i].name);
    }
}

static void note_length(void *shortest, const IrBlock *block)
{
    if (block->steps < *(unsigned *)shortest)
        *(unsigned *)shortest = block->steps;
}

TEST(a_sign_that_varies_does_not_split_its_block)
{
    Guest *guest = guest_assemble(&ibm7030_machine, "      LX,$1,ALL\n"
                                                    "NEXT  L(N),SUM; +(N),TERMS($1); ST(N),SUM\n"
                                                    "      CB+,$1,NEXT; BEW,$\n"
                                                    "ALL   XW,0,6\n"
                                                    "SUM   DD(N),100\n"
                                                    "TERMS DD(N),1,2,-4,8,-16,32\n"
                                                    "TOTAL DD(N),123\n");
    unsigned shortest = UINT32_MAX;
    EngineOptions *options = engine_options(guest_vm(guest, ENGINE_EAGER)->engine);
    options->inspect_block = note_length;
    options->context = &shortest;
    guest_run_to_halt(guest, 1000);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "SUM")),
                     guest_word(guest, guest_symbol(guest, "TOTAL")));
    assert_int_equal(shortest, 4);
    guest_free(guest);
}

/* Microseconds for each of a run of the same statements. */
static double time_of(const char *statements, unsigned steps)
{
    enum {
        TIMES = 20
    };
    Guest *guest = guest_assemblef(&ibm7030_machine,
                                   "  REPEAT %d\n  %s\n  ENDR\nA DD(N),1\nB DR(U),20\n"
                                   "  SLC,$L; DD(N),1\n  SLC,$1; XW,0,999\n  SLC,$2; XW,0,1,$2\n"
                                   "  SLC,$XL; DD(BU,1),1\n  SLC,$AL; DD(BU,1),1\n",
                                   2 * TIMES, statements);
    guest_run(guest, TIMES * steps);
    uint64_t start = guest_cycles(guest);
    guest_run(guest, TIMES * steps);
    double cycles = (double)(guest_cycles(guest) - start);
    guest_free(guest);
    return cycles * 0.3 / (double)TIMES;
}

/* The model's figures were rounded from these, so this checks the rounding and the overlap rules.
 * It prints the table that the machine's page has. */
TEST(repeated_instructions_take_their_measured_times)
{
    /* clang-format off */
    static const struct {
        const char *statement;
        double measured;
    } rows[] = {
        {"+(U),B", 1.50}, {"+(N),B", 2.27}, {"L(N),A", 1.34}, {"ST(N),B", 4.80}, {"*(N),A", 2.70},
        {"/(N),A", 7.50}, {"SRT(N),B", 36.01}, {"L(BU,8),A", 4.2}, {"L(BU,64),A", 8.4},
        {"L(BU,8),A+.60", 5.4}, {"LX,$3,A", 5.73}, {"SX,$3,B", 3.46}, {"LV,$3,A", 5.27},
        {"V+,$3,B", 5.42}, {"SV,$3,B", 7.81}, {"V+I,$3,1.", 3.31}, {"V+IC,$1,1.", 3.92},
        {"V+ICR,$2,0", 8.13}, {"CB,$1,$+.32", 4.82}, {"CBZ,$1,$+.32", 4.52}, {"BXL,$+.32", 4.52},
        {"BXH,$+.32", 2.26}, {"BAL,$+.32", 19.78}, {"BAH,$+.32", 7.20}, {"TI,1,B,B+9.", 14.5},
        {"TI,8,B,B+9.", 35.5}};
    /* clang-format on */
    double total = 0;
    for (size_t i = 0; i < COUNT(rows); i++) {
        double time = time_of(rows[i].statement, 1), error = 100 * (time / rows[i].measured - 1);
        print_message("%-16s %6.2f %6.2f %+5.1f%%\n", rows[i].statement, rows[i].measured, time,
                      error);
        assert_true(fabs(time - rows[i].measured) <= 0.15);
        total += fabs(error);
    }
    size_t count = COUNT(rows);
    print_message("mean error %.1f%%\n", total / (double)count);
}

TEST(index_arithmetic_hides_behind_floating_point)
{
    assert_true(fabs(time_of("/(N),A; V+I,$3,1.", 2) - (7.5 + 0.3)) < 0.01);
    assert_true(fabs(time_of("L(N),A; V+I,$3,1.", 2) - (1.2 + 3.3 - 0.6)) < 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_workload_gives_its_answer_in_translated_code),
        cmocka_unit_test(a_sign_that_varies_does_not_split_its_block),
        cmocka_unit_test(repeated_instructions_take_their_measured_times),
        cmocka_unit_test(index_arithmetic_hides_behind_floating_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
