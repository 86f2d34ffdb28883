/* Whole programs, under all three engines. */
#include "frontend/b5000/b5000.h"
#include "tests/support/guest.h"

#include <string.h>

static void check_program(const char *path)
{
    Guest *guest = guest_load(&b5500_machine, path, NULL);
    guest_attach_data(guest, "MTA", "", 0);
    guest_run_to_halt(guest, 10000000);
    assert_as_said(guest, path);
    guest_free(guest);
}

TEST(syllable_interrupts)
{
    check_program("tests/b5000/programs/faults.asm");
}

TEST(interrupts_in_character_mode)
{
    check_program("tests/b5000/programs/stream.asm");
}

TEST(second_processor)
{
    check_program("tests/b5000/programs/second.asm");
}

TEST(tape)
{
    check_program("tests/b5000/programs/tape.asm");
}

/* One syllable raises stack overflow and presence, of which the second stays pending. The other
 * processor then communicates. Figure 2-21 puts that, at cell 44, before presence, at cell 67. */
TEST(the_b5000_serves_its_second_processor_first)
{
    static const char source[] =
        "SETTING timer, 0\nSETTING processors, 2\n"
        "ORG 0o44\nother: GOTO other\nORG 0o62\nGOTO over\nORG 0o67\nown: GOTO own\n"
        "ORG 0o200\nover: OPDC initiate\nIP2\n"
        "LITC 999\nspin: LITC 1\nSUB\nDUP\nLITC 0\nEQL\nUNLESS spin\nITI\n"
        "none: GOTO none\nALIGN\ninitiate: WORD 0o4002\n"
        "ORG 0o1000\nsecond: LITC 5\nCOM\nALIGN\n"
        "START\nREG NCSF, 1\nREG R, 0o3000\nREG S, 0o3000\nREG AROF, 1\nREG BROF, 1\n"
        "SYL 0o100 << 2 | 2\nORG 0o3100\nWORD 4 << 45 | 0o6000\n"
        "ORG 0o4001\nWORD 3 << 46 | 0o50 << 33, 3 << 46 | second\n";
    for (unsigned later = 0; later < 2; later++) {
        Guest *guest = guest_assemble(later ? &b5500_machine : &b5000_machine, source);
        guest_run(guest, 30000);
        assert_int_equal(guest_register(guest, "C"), later ? 067 : 044);
        guest_free(guest);
    }
}

TEST(computing_workloads)
{
    static const char *const names[] = {"sieve",  "fibonacci", "matrix",     "quicksort",
                                        "jensen", "edit",      "mandelbrot", "double"};
    for (size_t i = 0; i < COUNT(names); i++) {
        char path[100];
        snprintf(path, sizeof path, "bench/workloads/b5500/%s.asm", names[i]);
        assert_true(assert_workload(&b5500_machine, path) > 0.95);
    }
}

/* Their interrupts, and their questions to the channels, are translated too. */
TEST(system_workloads)
{
    static const char *const names[] = {"requests", "faults", "polling", "switch"};
    for (size_t i = 0; i < COUNT(names); i++) {
        char path[100];
        snprintf(path, sizeof path, "bench/workloads/b5500/%s.asm", names[i]);
        assert_true(assert_workload(&b5500_machine, path) > 0.98);
    }
}

static Guest *run_translated(const char *source)
{
    Guest *guest = guest_assemblef(&b5500_machine, " INCLUDE \"algol.inc\"\n%s", source);
    guest_attach_text(guest, "CRA", "ONE CARD\n");
    guest_run_to_halt(guest, 3000000);
    assert_true(guest_translated_steps(guest) > guest_steps(guest) / 100 * 98);
    return guest;
}

static uint64_t variable(const Guest *guest, const char *name)
{
    return guest_word(guest, guest_symbol(guest, name));
}

/* The workload's header works out its interrupts. */
TEST(translated_interrupts_are_counted_by_cause)
{
    Guest *guest = guest_load(&b5500_machine, "bench/workloads/b5500/faults.asm", "ROUNDS=1");
    guest_run_to_halt(guest, 100000);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++) {
        const uint64_t *taken = guest_vm(guest, engine)->statistics.interrupts;
        assert_int_equal(taken[065], 1000);
        assert_int_equal(taken[067], 1000);
        assert_int_equal(taken[071], 400);
    }
    guest_free(guest);
}

/* The timer ticks 60 times a second. */
TEST(a_translated_loop_sees_the_timer_on_time)
{
    Guest *guest = run_translated("again: RTR\n LITC 30\n GEQ\n UNLESS again\n HALT\n");
    assert_in_range(guest_cycles(guest), 500000, 500000 + 30);
    guest_free(guest);
}

/* The reader's bit goes off when its only card has been read, 42,857 cycles after it starts. */
TEST(a_translated_loop_sees_a_unit_stop_being_ready)
{
    Guest *guest = run_translated(" ORG 0o100\nread: WORD 5 << 45 | 10 << 40 | 1 << 23 | 0o6000\n"
                                  " LITC read\n IIO\n"
                                  " VAR passes\nagain: STEP passes\n TUS\n PUSH 1 << 23\n LND\n "
                                  "LITC 0\n EQL\n UNLESS again\n HALT\n");
    assert_in_range(guest_cycles(guest), 42857, 42857 + 120);
    guest_free(guest);
}

/* Word n of the list has the mantissa n << 15 and leads to the next, and the 65th word is flagged.
 */
TEST(searches_of_every_length_are_translated)
{
    Guest *guest = run_translated(
        " VAR round, k, links, flags\n FOR round, 0, 20, again\n"
        " FOR k, 0, 64, each\n"
        " PUSH list\n OPDC k\n PUSH 1 << 15\n MUL\n LLL\n MOP\n PUSH 0o77777\n LND\n"
        " OPDC links\n ADD\n STD links\n DEL\n"
        " PUSH list + 1\n OPDC k\n ADD\n FBS\n MOP\n PUSH 0o77777\n LND\n"
        " OPDC flags\n ADD\n STD flags\n NEXT k, each\n NEXT round, again\n HALT\n ALIGN\n"
        "list: REPEAT 64, n\n WORD n << 15 | * + 1\n ENDR\n WORD 1 << 47\n");
    uint64_t list = guest_symbol(guest, "list");
    assert_int_equal(variable(guest, "links"), 20 * (64 * list + 63 * 64 / 2));
    assert_int_equal(variable(guest, "flags"), 20 * (64 * (list + 64)));
    guest_free(guest);
}

/* A destination eight characters ahead of the source repeats those eight, from any alignment. */
TEST(a_string_moved_along_itself_is_translated)
{
    for (unsigned start = 0; start < 8; start++) {
        char source[400];
        snprintf(
            source, sizeof source,
            " VAR k\n FOR k, 0, 1000, each\n MKS\n PUSH line\n OPDC fill\n NEXT k, each\n HALT\n"
            " STREAM fill, at\n RDA at\n SFD %u\n TRP \"01234567\"\n RDA at\n SFD %u\n RSA at\n"
            " SFS %u\n TRS 3\n TRS 29\n EXC\n ENDP\n ALIGN\nline: RESERVE 8\n",
            start, start + 8, start);
        Guest *guest = run_translated(source);
        const uint64_t digits = UINT64_C(00001020304050607), word_mask = (UINT64_C(1) << 48) - 1;
        assert_int_equal(guest_word(guest, guest_symbol(guest, "line") + 4),
                         (digits >> 6 * start | digits << (48 - 6 * start)) & word_mask);
        guest_free(guest);
    }
}

TEST(card_to_printer)
{
    const char *path = "bench/workloads/b5500/listing.asm";
    Guest *guest = guest_load(&b5500_machine, path, "ROUNDS=2");
    guest_attach_as_said(guest, path);
    guest_run_to_halt(guest, 10000000);
    assert_as_said(guest, path);
    assert_non_null(strstr(guest_output(guest), "\n0007    CARD 07 OF TWELVE: THE QUICK BROWN FOX "
                                                "JUMPS OVER THE LAZY DOG   49\n0008 "));
    guest_free(guest);
}

TEST(absent_hardware)
{
    Guest *guest = guest_assemble(&b5500_machine, "SETTING memory, 4096\nVAR far = 5 << 45 | 4096\n"
                                                  "OPDC far\nITI\nORG 0o61\nHALT\n");
    guest_run_to_halt(guest, 5);
    assert_int_equal(guest_register(guest, "C"), 061); /* invalid address */
    guest_free(guest);

    guest = guest_assemble(&b5500_machine, "SETTING channels, 1\nPUSH d\nIIO\nPUSH d\nIIO\nITI\n"
                                           "d: WORD 5 << 45 | 22 << 40\nORG 0o23\nHALT\n");
    guest_run_to_halt(guest, 9);
    assert_int_equal(guest_register(guest, "C"), 023); /* all channels busy */
    guest_free(guest);
}

TEST(the_b5000_lacks_the_later_syllables)
{
    assert_assembly_error(&b5000_machine, "TUS\n", "the B5000 has no TUS");
    Guest *guest = guest_assemble(&b5000_machine, "SYL 0o2431\n");
    assert_int_equal(guest_run(guest, 1), STOP_FAULT);
    guest_free(guest);
}

TEST(vectors)
{
    const char *path = test_data_path("b5000/steps.jsonl");
    assert_vectors_pass(path, ENGINE_INTERP);
    assert_vectors_pass(path, ENGINE_JIT);
    assert_true(assert_vectors_pass(path, ENGINE_EAGER) > 0.9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(syllable_interrupts),
        cmocka_unit_test(interrupts_in_character_mode),
        cmocka_unit_test(second_processor),
        cmocka_unit_test(tape),
        cmocka_unit_test(the_b5000_serves_its_second_processor_first),
        cmocka_unit_test(computing_workloads),
        cmocka_unit_test(system_workloads),
        cmocka_unit_test(translated_interrupts_are_counted_by_cause),
        cmocka_unit_test(a_translated_loop_sees_the_timer_on_time),
        cmocka_unit_test(a_translated_loop_sees_a_unit_stop_being_ready),
        cmocka_unit_test(searches_of_every_length_are_translated),
        cmocka_unit_test(a_string_moved_along_itself_is_translated),
        cmocka_unit_test(card_to_printer),
        cmocka_unit_test(absent_hardware),
        cmocka_unit_test(the_b5000_lacks_the_later_syllables),
        cmocka_unit_test(vectors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
