/* The input/output module's commands and queues (chapter IV and appendix K). */
#include "tests/b7700/driver.h"

/* Two lines for the printer are queued, on channel 12; the second asks for an interrupt. */
static Io with_queue(void)
{
    Io io = io_open();
    command(&io, 5, UNITS);
    command(&io, 6, HEADS);
    command(&io, 7, HEADER);
    iocb(&io, AREA(0x2030, 1, 0), TRANSLATE | EIGHT, CDL(0x10, BIT(36)));
    iocb(&io, AREA(0x2031, 1, 0), TRANSLATE | EIGHT, CDL(0x10, BIT(36)));
    fixture_put(io.guest,
                "@2200 0:2208 @2208 0:010000000000 @280C 0:6000000 @290C 0:2200 @2A0C 0:2208");
    return io;
}

#define START(unit) 1, (uint64_t)(unit) << 28
#define BOTH_LINES  "BBCCAA\n123456\n"
#define COMPLETE    BIT(26)
#define IOM_ERROR   BIT(34)

TEST(a_queue_runs_to_its_end)
{
    Io io = with_queue();
    command(&io, START(PRINTER));
    finish(&io,
           "@2200 0:2208 @2205 0:02031.0180000 @2208 0 @220D 0:02032.0180000 @280C 0:6000060 @290C "
           "0 @2A0C 0 @2B00 0:02.02200.02208",
           BOTH_LINES, COMPLETE);
    io = with_queue();
    fixture_put(io.guest, "@2208 0");
    command(&io, START(PRINTER));
    finish(&io, "", BOTH_LINES, 0);
}

TEST(an_exception_stops_a_queue)
{
    Io io = with_queue();
    fixture_put(io.guest, "@2204 0 @2B00 0:010000000000");
    command(&io, START(PRINTER));
    finish(&io, "@2205 0:02030.0184011 @280C 0:6000061 @290C 0:2208 @2B00 0:02.02200.02200", "",
           COMPLETE);
}

TEST(a_side_link_starts_another_unit)
{
    Io io = with_queue();
    iocb(&io, AREA(0x2034, 1, 0), EIGHT, CDL(0x34, 0));
    guest_set_word(io.guest, IOCBS + 8 + 3, SIDE_LINK | TRANSLATE | EIGHT);
    fixture_put(io.guest, "@2209 0:0D.02210.00000 @280D 0:6800000");
    command(&io, START(PRINTER));
    finish(&io, "@2208 0:2210 @2215 0:02035.01A0000 @2B00 0:02.02200.02210", BOTH_LINES "001205\n",
           COMPLETE);
}

TEST(an_exchange_finds_a_channel_or_waits_for_one)
{
    for (unsigned freed = 0; freed < 2; freed++) {
        Io io = with_queue();
        fixture_put(io.guest, "@280C 0:004006200000"); /* channels 12 and 13 */
        command(&io, 2, 12 << 23);
        command(&io, 2, BIT(39) | 13 << 23);
        command(&io, START(PRINTER));
        if (freed)
            command(&io, 3, BIT(39) | 13 << 23);
        finish(&io, freed ? "@280C 0:004006200068" : "@280C 0:006006200000",
               freed ? BOTH_LINES : "", freed ? COMPLETE : 0);
    }
}

TEST(an_inhibited_module_starts_nothing)
{
    for (unsigned activated = 0; activated < 2; activated++) {
        Io io = with_queue();
        command(&io, 12, 0);
        command(&io, START(PRINTER));
        command(&io, activated ? 13 : 14, 0);
        finish(&io, "", activated ? BOTH_LINES : "", activated ? COMPLETE : 0);
    }
}

/* Figure III-2-3. */
TEST(the_fail_register_reports_other_errors)
{
    Io io = with_queue();
    fixture_put(io.guest, "@2900 0:2300 @2300 0:2308"); /* two IOCBs for failures */
    command(&io, 15, 0);
    command(&io, 8, 0);
    command(&io, 2, 12 << 23);
    command(&io, START(PRINTER));
    finish(&io, "@2305 0:1005 @230D 0:4C1 @5 0:0280C.0000809 @2B00 0:02.02300.02308", "",
           IOM_ERROR);
    io = with_queue();
    fixture_put(io.guest, "@280C 0:800006000000");
    command(&io, START(PRINTER));
    finish(&io, "@5 0:0280C.0000109", "", IOM_ERROR);
    io = with_queue();
    fixture_put(io.guest, "@2B00 0:800000000000");
    command(&io, START(PRINTER));
    finish(&io, "@5 0:02200.0000111 @290C 0:2200", "BBCCAA\n", IOM_ERROR);
}

/* Bit 16 and a code in 27:3, with the mode: bit 2 at the home address, or 3 while starting. */
TEST(the_fail_register_reports_bad_words_of_the_job_map)
{
    static const struct {
        uint64_t address, kind;
        const char *expected, *output;
    } cases[] = {{UNITS + PRINTER, 1, "@5 0:0280C.2010009", BOTH_LINES},
                 {HEADS + PRINTER, 2, "@5 0:0290C.E010009", ""},
                 {IOCBS + 3, 3, "@5 0:02203.C010009 @290C 0:2200", ""}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        Io io = with_queue();
        guest_configure(io.guest, "fail_address", cases[i].address);
        guest_configure(io.guest, "fail_kind", cases[i].kind);
        command(&io, START(PRINTER));
        finish(&io, cases[i].expected, cases[i].output, IOM_ERROR | (i ? 0 : COMPLETE));
    }
    Io io = {.guest = fixture_open("W 0, 0x840000004000;W 5, 0xE00000000000;OVRD;ONE;INCN;"
                                   "wait: ZERO;LODT;ZERO;SAME;BRFL wait;ONE;INCN")};
    finish(&io, "", "", IOM_ERROR); /* Its new home is beyond the end of memory. */
}

TEST(status_names_the_ready_units_at_the_home_address)
{
    Io io = io_open();
    guest_attach_data(io.guest, "MT1", "", 0);
    command(&io, 11, 0);
    finish(&io, "@1 0:46001", "", 0);
    io = (Io){.guest = fixture_open("W 0, 0x840000002300;W 5, 0xE00000000000;OVRD;ONE;INCN;wait: "
                                    "ZERO;LODT;ZERO;SAME;BRFL wait;ONE;INCN")};
    fixture_put(io.guest, "@2300 0:8B0000000000");
    finish(&io, "@2300 0 0:6001", "", 0);
}

TEST(linked_jobs_are_completed_before_the_module_is_inhibited)
{
    Io io = with_queue();
    command(&io, START(PRINTER));
    command(&io, 12, 0);
    command(&io, START(CONSOLE));
    fixture_put(io.guest, "@290D 0:2300");
    finish(&io, "@290C 0 0:2300", BOTH_LINES, COMPLETE);
}

/* Table IV-2-1. */
TEST(only_a_unit_on_an_exchange_may_have_its_job_bit)
{
    Io io = with_queue();
    fixture_put(io.guest, "@280C 0:002006000000");
    command(&io, START(PRINTER));
    finish(&io, "@5 0:0280C.0000809", "", IOM_ERROR);
}

/* Three tapes share channel 16, and their ring runs 18, 17, 16. */
TEST(a_free_channel_goes_to_the_first_in_the_ring)
{
    Io io = with_queue();
    for (unsigned i = 0; i < 3; i++) {
        guest_attach_data(io.guest, (const char *[]){"MT0", "MT1", "MT2"}[i], "", 0);
        guest_set_word(io.guest, UNITS + TAPE + i,
                       BIT(38) | (uint64_t)(TAPE + 2) << 28 | TAPE << 23 |
                           (i ? (TAPE + i - 1) << 8 : BIT(16)));
        guest_set_word(io.guest, HEADS + TAPE + i, iocb(&io, 0, 0, CDL(0x01, 0)));
        command(&io, START(TAPE + i));
    }
    finish(&io, "@2B00 0:02.02210.02218 @2210 0:2220 @2220 0:2218", "", 0);
}

TEST(a_job_is_given_to_a_pack_again_after_its_seek)
{
    Io io = with_queue();
    guest_attach_data(io.guest, "PK0", "", 0);
    guest_set_word(io.guest, UNITS + 56, BIT(45) | 24 << 23);
    guest_set_word(io.guest, HEADS + 56,
                   iocb(&io, AREA(0x2030, 1, 0), INPUT | EIGHT, CDL(0x51, BIT(32) | 0x655)));
    job(&io, 24, 0, 0, CDL(0x99, 0));
    command(&io, START(56));
    finish(&io, "0:301 @2215 0:02031.0700000 @2030 0 @2B00 0:02.02210.02210", "", 0);
}

static Io with_optimiser(void)
{
    Io io = with_queue();
    guest_configure(io.guest, "optimiser", 1);
    command(&io, 14, BIT(36));
    return io;
}

#define SCAN(function) (0x94000 | (function) << 4)

TEST(the_optimiser_answers_on_the_scan_bus)
{
    static const char *const answers[] = {"@1 0:08000011A301", "@1 0:04000011A301",
                                          "@1 0:A00008000000"};
    for (unsigned function = 1; function <= 3; function++) {
        Io io = with_optimiser();
        fixture_put(io.guest, "@1 0:02346.0000010"); /* IOCB 2346, for segment 10 */
        command(&io, 8, SCAN(1));
        command(&io, 9, SCAN(function));
        finish(&io, answers[function - 1], "", 0);
    }
    Io io = with_optimiser();
    command(&io, 8, SCAN(1));
    command(&io, 8, SCAN(2));
    command(&io, 9, SCAN(1));
    command(&io, 14, 0);
    command(&io, 9, SCAN(3));
    finish(&io, "@1 0:020000000001 @5 0:4C1", "", IOM_ERROR);
}

/* Jobs for segments 60, 20 and 40 are queued under unit 70, when the disk has only begun to turn.
 */
TEST(the_optimiser_starts_the_nearest_job_first)
{
    static const uint64_t segments[] = {0x60, 0x20, 0x40};
    Io io = with_optimiser();
    guest_attach_data(io.guest, "EU0", "", 0);
    for (unsigned i = 0; i < 3; i++)
        iocb(&io, AREA(0x2030, 1, 0), EIGHT, CDL(0x50, 4 << 28 | segments[i]));
    guest_set_word(io.guest, UNITS + 70, BIT(39) | 30 << 23 | 3 << 21);
    fixture_put(io.guest, "@2210 0:2218 @2218 0:2220 @2946 0:2210 @2A46 0:2220");
    command(&io, START(70));
    finish(&io, "@2B00 0:02.02218.02210 @2218 0:2220 @2220 0:2210 @2215 0:02031.0800000 @2946 0",
           "", 0);
}

/* Word 8 of the disk holds the operators ONE and STOP. */
TEST(a_load_goes_where_the_switches_say)
{
    const uint8_t disk[9 * 7] = {[8 * 7] = 3, 0xB1, 0x95, 0xBF};
    Guest *guest = guest_create(&b7700_machine);
    guest_configure(guest, "processors", 2);
    guest_configure(guest, "load_processor", 1);
    guest_configure(guest, "load_segment", 2);
    guest_attach_data(guest, "EU1", disk, sizeof disk);
    guest_boot(guest, "EU1");
    guest_run_to_halt(guest, 100);
    assert_int_equal(guest_register_of(guest, 1, "S"), 0x801D);
    assert_int_equal(guest_word(guest, 0x801D), 1);
    assert_int_equal(guest_register_of(guest, 0, "S"), 0x8018);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linked_jobs_are_completed_before_the_module_is_inhibited),
        cmocka_unit_test(only_a_unit_on_an_exchange_may_have_its_job_bit),
        cmocka_unit_test(a_free_channel_goes_to_the_first_in_the_ring),
        cmocka_unit_test(a_job_is_given_to_a_pack_again_after_its_seek),
        cmocka_unit_test(the_optimiser_answers_on_the_scan_bus),
        cmocka_unit_test(the_optimiser_starts_the_nearest_job_first),
        cmocka_unit_test(a_load_goes_where_the_switches_say),
        cmocka_unit_test(a_queue_runs_to_its_end),
        cmocka_unit_test(an_exception_stops_a_queue),
        cmocka_unit_test(a_side_link_starts_another_unit),
        cmocka_unit_test(an_exchange_finds_a_channel_or_waits_for_one),
        cmocka_unit_test(an_inhibited_module_starts_nothing),
        cmocka_unit_test(the_fail_register_reports_other_errors),
        cmocka_unit_test(the_fail_register_reports_bad_words_of_the_job_map),
        cmocka_unit_test(status_names_the_ready_units_at_the_home_address)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
