/* Whole programs, under every engine. */
#include "tests/b7700/cases.h"

#include <string.h>

#define WORKLOAD(name) "bench/workloads/b7700/" name ".asm"
#define MINUS          (UINT64_C(1) << 46)

static uint64_t value_of(const Guest *guest, const char *name)
{
    return guest_word(guest, guest_symbol(guest, name));
}

/* Knuth's test. */
TEST(man_or_boy)
{
    Guest *guest = guest_load(&b7700_machine, WORKLOAD("man-or-boy"), "ROUNDS=1");
    guest_run_to_halt(guest, 2000000);
    assert_int_equal(value_of(guest, "ten"), MINUS | 67);
    assert_int_equal(value_of(guest, "fifteen"), MINUS | 3250);
    assert_true(guest_translated_steps(guest) > guest_steps(guest) / 100 * 95);
    guest_free(guest);
}

TEST(workloads)
{
    static const char *const runs[][2] = {
        {WORKLOAD("sieve"), "ROUNDS=1"},  {WORKLOAD("fibonacci"), "ROUNDS=1"},
        {WORKLOAD("jensen"), "ROUNDS=2"}, {WORKLOAD("matrix"), "ROUNDS=1"},
        {WORKLOAD("vector"), "ROUNDS=1"}, {WORKLOAD("series"), "ROUNDS=99"},
        {WORKLOAD("edit"), "ROUNDS=20"},  {WORKLOAD("paging"), "ROUNDS=1"}};
    for (size_t i = 0; i < COUNT(runs); i++) {
        Guest *guest = guest_load(&b7700_machine, runs[i][0], runs[i][1]);
        guest_attach_as_said(guest, runs[i][0]);
        guest_run_to_halt(guest, 3000000);
        assert_as_said(guest, runs[i][0]);
        uint64_t done =
            guest_steps(guest) - guest_vm(guest, ENGINE_EAGER)->statistics.skipped_steps;
        assert_in_range(guest_translated_steps(guest), done * 95 / 100, done);
        guest_free(guest);
    }
}

/* Each is mostly translated, though it leaves for the interpreter to start a device or a timer. */
TEST(system_workloads)
{
    static const char *const paths[] = {WORKLOAD("system-calls"), WORKLOAD("interrupts"),
                                        WORKLOAD("polling"), WORKLOAD("overlays"),
                                        WORKLOAD("jump-table")};
    for (size_t i = 0; i < COUNT(paths); i++)
        assert_true(assert_workload(&b7700_machine, paths[i]) > 0.9);
}

/* The loop starts at a new depth on every pass, so no one depth may be guarded for long. */
TEST(a_loop_that_deepens_the_stack_stays_translated)
{
    Guest *guest = guest_assemble(&b7700_machine,
                                  " VAR n\nagain: VALC n\n ONE\n ADD\n STON n\n DUPL\n PUSH 1000\n"
                                  " LESS\n BRTR again\n STOP\n");
    guest_run_to_halt(guest, 10000);
    assert_int_equal(guest_register(guest, "S"), guest_symbol(guest, "n") + 1000);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "n") + 500), 500);
    assert_in_range(guest_steps(guest) - guest_translated_steps(guest), 0, 400);
    guest_free(guest);
}

/* The search for an idle loop keeps a key, which snapshots and digests then hold. Its layout there
 * is fixed: the place, the level from bit 23, and PBR from bit 31. */
TEST(an_idle_loops_key_has_no_hints)
{
    Guest *guest = guest_assemble(&b7700_machine, "spin: BRUN spin\n");
    guest_run_to_halt(guest, 10000);
    uint64_t spin = guest_symbol(guest, "spin");
    assert_int_equal(guest_vm(guest, ENGINE_JIT)->core.processor[0].search.key,
                     spin << 31 | 2 << 23 | spin << 3);
    guest_free(guest);
}

/* Z := Y + 2 * (W + V), in the syllables of chapter II's example. */
TEST(the_manuals_statement)
{
    Guest *guest = guest_assemble(
        &b7700_machine,
        " VAR z, y = 1, w = 2, v = 3\n"
        "main: NAMC z\n VALC y\n PUSH 2\n VALC w\n VALC v\n ADD\n MULT\n ADD\n STOD\n STOP\n");
    assert_int_equal(value_of(guest, "main"), 0x350021003B202);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "main") + 1), 0x3100410058082);
    guest_run_to_halt(guest, 100);
    assert_int_equal(value_of(guest, "z"), 11);
    assert_int_equal(guest_register(guest, "S"), guest_symbol(guest, "v"));
    guest_free(guest);
}

/* Each level has a variable, and the deepest adds them all: so every width of couple is used. */
TEST(the_display_has_32_levels)
{
    Buffer source = {0};
    buffer_add_text(&source, " VAR total\n VALC p3\n STOD total\n STOP\n");
    for (unsigned level = 3; level < 32; level++)
        buffer_printf(&source, " PROC p%u\n VAR v%u = %u\n", level, level, level * level);
    for (unsigned level = 3; level < 32; level++)
        buffer_printf(&source, " VALC v%u\n%s", level, level > 3 ? " ADD\n" : "");
    for (unsigned level = 31; level > 3; level--)
        buffer_printf(&source, " RETN\n ENDP\n VALC p%u\n VALC v%u\n SUBT\n", level, level - 1);
    buffer_add_text(&source, " RETN\n ENDP\n");
    Guest *guest = guest_assemble(&b7700_machine, buffer_text(&source));
    guest_run_to_halt(guest, 1000);
    assert_int_equal(value_of(guest, "total"), 31 * 31);
    guest_free(guest);
    buffer_free(&source);
}

/* Each counts 2,000 times, and then the second interrupts the first. */
static uint64_t count_together(const char *lock)
{
    Guest *guest = guest_assemblef(
        &b7700_machine,
        " SETTING processors, 2\n VAR count, lock, p1, who\n STACK second[100]\n"
        " PROC work\n VAR left = 2000\nspin: ONE\n %s\n BRTR spin\n"
        " VALC count\n PUSH 9, 3\n DIVD\n DLET\n ONE\n ADD\n STOD count\n ZERO\n OVRD lock\n"
        " VALC left\n ONE\n SUBT\n STON left\n ZERO\n GRTR\n BRTR spin\n WHOI\n RETN\n ENDP\n"
        " DEXI\n PUSH 42, 1 << 28\n SPRR\n PUSH 4\n INCN\n PUSH 42, 0\n SPRR\n VALC work\n"
        " PUSH 42, 1 << 28\n SPRR\n PAUS\n PUSH 40\n RPRR\n STOD p1\n STOP\n"
        " START 2\n VALC work\n STOD who\n PUSH 2\n INCN\n STOP\n",
        lock);
    guest_run_to_halt(guest, 1000000);
    uint64_t count = value_of(guest, "count");
    assert_int_equal(value_of(guest, "who"), 2);
    assert_int_equal(value_of(guest, "p1"), 0x200004);
    assert_int_equal(guest_register_of(guest, 1, "SNR"), 4);
    guest_free(guest);
    return count;
}

TEST(two_processors_share_memory_under_a_lock)
{
    assert_int_equal(count_together("RDLK lock"), 4000);
    assert_in_range(count_together("LNOT"), 2000, 3999);
}

static Guest *booted_from_disk(Guest *assembled)
{
    Guest *guest = guest_create(&b7700_machine);
    Buffer image = {0};
    Error error;
    must(b7700_machine.boot_medium(guest_vm(assembled, ENGINE_INTERP), &image, &error), &error);
    guest_attach_data(guest, "DK", image.data, image.size);
    guest_boot(guest, "DK");
    buffer_free(&image);
    return guest;
}

/* Twelve rows pass through eight frames three times, and one segment is brought in. */
TEST(the_supervisor_boots_and_pages)
{
    Guest *assembled = guest_load(&b7700_machine, WORKLOAD("paging"), "ROUNDS=1");
    Guest *guest = booted_from_disk(assembled);
    guest_run_to_halt(guest, 1000000);
    assert_int_equal(guest_word(guest, guest_symbol(assembled, "answer")), 3 * 3071 * 3072 / 2);
    assert_int_equal(guest_word(guest, guest_symbol(assembled, "faults")), 3 * 12 + 1);
    assert_string_equal(guest_output(guest), "PAGING IS OVER\n");
    guest_free(guest);
    guest_free(assembled);
}

static void assert_supervised(const char *code, bool has_disk, const char *output)
{
    Guest *guest = guest_assemblef(
        &b7700_machine, "FRAMES = 2\n INCLUDE \"supervisor.inc\"\n CALL begin\n ENTR\n%s STOP\n",
        code);
    if (has_disk)
        guest_attach_data(guest, "DK", "", 0);
    guest_run_to_halt(guest, 1000000);
    assert_non_null(strstr(guest_output(guest), output));
    guest_free(guest);
}

TEST(the_supervisor_pages_strings_and_code_and_reports_faults)
{
    assert_supervised(
        " STRING text = \"KEPT\", kept[4] ABSENT\n ARRAY other[2][9] ABSENT\n"
        " LOAD kept\n LOAD text\n PUSH 4\n TUND\n PUSH 0, 0\n VALC other\n PUSH 0, 1\n VALC other\n"
        " LOAD text\n PUSH 0, 4\n TUND\n LOAD text\n LOAD kept\n PUSH 4\n TUND\n CALL print\n LOAD "
        "text\n ENTR\n",
        true, "KEPT\n");
    assert_supervised(
        " STRING text = \"BACK\"\nFAR MACRO name\n CALL overlay\n NAMC name\n ENTR\n ENDM\n"
        " FAR one\n FAR two\n FAR three\n VALC a\n STOP\n"
        " SEGMENT one\n PROC a\n VALC b\n CALL print\n LOAD text\n ENTR\n RETN\n ENDP\n"
        " SEGMENT two\n PROC b\n VALC c\n RETN\n ENDP\n SEGMENT three\n PROC c\n ONE\n RETN\n "
        "ENDP\n",
        true, "BACK\n");
    assert_supervised(" PUSH 1, 0\n DIVD\n", true, "FAULT 000001000004\n");
    assert_supervised(" PROC deep\n VALC deep\n ENDP\n VALC deep\n", true, "FAULT 000000400002\n");
    assert_supervised(" ARRAY a[9] ABSENT\n ZERO\n VALC a\n", false, "01C0009\n");
}

/* A card has eleven words, each a column for its tag and six more. An invalid punch ends the load.
 */
TEST(a_deck_is_loaded)
{
    /* Word 8 is 3, then B2 2A 95 BF FE FE: LT8 42, STOP. */
    static const uint16_t code[] = {04101, 07200, 01203, 06020, 07006, 07013, 07013};
    uint8_t deck[3 * 160];
    for (unsigned i = 0; i < 240; i++) {
        unsigned holes = i == 80         ? 07777
                         : i - 8 * 7 < 7 ? code[i - 8 * 7]
                         : i >= 160      ? 04401
                                         : 05403;
        deck[2 * i] = (uint8_t)(holes << 4);
        deck[2 * i + 1] = (uint8_t)(holes >> 4);
    }
    Guest *guest = guest_create(&b7700_machine);
    guest_attach_data(guest, "CR", deck, sizeof deck);
    guest_boot(guest, "CR");
    guest_run_to_halt(guest, 10);
    assert_int_equal(guest_word(guest, guest_register(guest, "S")), 42);
    assert_int_equal(guest_register(guest, "CM"), 3);
    assert_int_equal(guest_register(guest, "CONTROL"), 1);
    assert_int_equal(guest_word(guest, 11) | guest_word(guest, 22), 0);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(man_or_boy),
        cmocka_unit_test(workloads),
        cmocka_unit_test(system_workloads),
        cmocka_unit_test(a_loop_that_deepens_the_stack_stays_translated),
        cmocka_unit_test(an_idle_loops_key_has_no_hints),
        cmocka_unit_test(the_manuals_statement),
        cmocka_unit_test(the_display_has_32_levels),
        cmocka_unit_test(two_processors_share_memory_under_a_lock),
        cmocka_unit_test(the_supervisor_boots_and_pages),
        cmocka_unit_test(the_supervisor_pages_strings_and_code_and_reports_faults),
        cmocka_unit_test(a_deck_is_loaded)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
