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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_queue_runs_to_its_end),
        cmocka_unit_test(an_exception_stops_a_queue),
        cmocka_unit_test(a_side_link_starts_another_unit),
        cmocka_unit_test(an_exchange_finds_a_channel_or_waits_for_one),
        cmocka_unit_test(an_inhibited_module_starts_nothing),
        cmocka_unit_test(the_fail_register_reports_other_errors),
        cmocka_unit_test(status_names_the_ready_units_at_the_home_address)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
