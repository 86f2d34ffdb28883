/* The timer, the console's switches, the bus and its controls, the ports and the cassette. */
#include "devices/console.h"
#include "tests/b1900/check.h"

#include <string.h>

#define IO "|HALT|INCLUDE \"io.inc\""

static void run(Guest *guest)
{
    guest_run_to_halt(guest, 100000000);
}

TEST(the_timer_sets_cc_every_100_milliseconds)
{
    Guest *guest =
        prepare("CA=2", ".A|IF CC(1) FALSE GO TO -A|RESET CC(1)|DEC CA BY 1 TEST|GO TO -A");
    run(guest);
    assert_in_range(guest_cycles(guest), 1800000, 1800020);
    guest_free(guest);
    check_stop("", ".A|GO TO -A", STOP_HALT, "spinning", "CC=4");
}

/* Manual, "CD Register": a bit that is reset stays so for a clock. */
TEST(a_level_sets_its_bit_again)
{
    check("interrupt:1", "RESET CC(3)|MOVE CC TO X|MOVE CC TO Y", "X=0 Y=1");
    check("CC=1", "RESET CC(3)|MOVE CC TO X|MOVE CC TO Y", "X=0 Y=0");
    check("INTERRUPT=1", "IF HALT-INTERRUPT THEN|HALT|MOVE 1 TO X", "X=0");
}

TEST(the_spreader_keeps_signals_apart)
{
    check("X=200000", "MOVE X TO CMND|MOVE DATA TO Y|MOVE DATA TO Y", "clocks=10");
    check("X=200000", "MOVE X TO CMND|MOVE DATA TO Y|MOVE X TO CMND", "clocks=6");
}

TEST(status_tells_what_is_on_a_channel)
{
    check(
        "X=120000 Y=110000 T=190000",
        "MOVE X TO CMND|MOVE DATA TO X|MOVE Y TO CMND|MOVE DATA TO Y|MOVE T TO CMND|MOVE DATA TO T",
        "X=C20000 Y=810000 T=0");
    check("X=410000 T=200000 L=710000",
          "MOVE X TO CMND|MOVE Y TO DATA|.A|IF CC(2) FALSE GO TO -A|MOVE T TO CMND|MOVE DATA TO X|"
          "MOVE L TO CMND|MOVE T TO CMND|MOVE DATA TO Y",
          "X=2 Y=0");
}

TEST(misuse_of_the_bus_stops)
{
    check_stop("X=800000", "MOVE X TO CMND", STOP_FAULT, "undefined on the I/O bus", "");
    check_stop("", "MOVE DATA TO X", STOP_FAULT, "a read of DATA", "");
    check_stop("X=500000", "MOVE X TO CMND|MOVE DATA TO X", STOP_FAULT, "not finished", "");
    check_stop("X=410001", "MOVE X TO CMND|MOVE X TO DATA", STOP_FAULT, "no such operation", "");
    check_stop("X=410000", "MOVE X TO CMND|MOVE X TO DATA|MOVE X TO DATA", STOP_FAULT, "not idle",
               "");
    check_stop("X=320000", "MOVE X TO CMND|.A|MOVE X TO DATA|GO TO -A", STOP_FAULT, "beyond", "");
}

TEST(cards_are_listed_until_the_hopper_is_empty)
{
    Guest *guest =
        prepare("", "CARD|SET CA TO IO-READER|LIT H4000 TO FA|CALL IO-READ|IF TA(1) THEN|HALT|"
                    "SET CA TO IO-PRINTER|LIT H4000 TO FA|LIT 640 TO FL|MOVE 2 TO Y|CALL "
                    "IO-WRITE|GO TO CARD" IO);
    guest_attach_text(guest, "CR", "FIRST CARD\nA9\n");
    run(guest);
    assert_string_equal(guest_output(guest), "FIRST CARD\n\nA9\n\n");
    assert_holds(guest, "T=E00000 @400=C1F9 @401=4040");
    guest_free(guest);
}

TEST(the_console_waits_for_a_line)
{
    Guest *guest =
        prepare("FA=4000", "CALL IO-READ|LIT H4000 TO FA|MOVE 24 TO FL|CALL IO-WRITE" IO);
    assert_int_equal(guest_run(guest, 1000000), STOP_MAX_STEPS);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++) {
        Error error;
        must(console_type(guest_vm(guest, engine), 0, "HELLO\n", &error), &error);
    }
    run(guest);
    assert_non_null(strstr(guest_output(guest), "HEL\n"));
    assert_holds(guest, "T=800003 @400=C8C5 @402=D600");
    guest_free(guest);
}

TEST(a_sector_is_written_and_read_back)
{
    Guest *guest = prepare(
        "CA=3 Y=77 FA=4000 FB=18 @400=1234 @401=5678 @559=FFFF @55A=FFFF",
        "CALL IO-WRITE|LIT H5000 TO FA|CALL IO-READ|MOVE T TO L|LIT H10000 TO Y|CALL IO-READ" IO);
    guest_attach_data(guest, "DK", "", 0);
    run(guest);
    assert_holds(guest, "L=8000B4 T=D00000 @500=1234 @501=5600 @559=0 @55A=FFFF");
    guest_free(guest);
    check("CA=3", "CALL IO-READ" IO, "T=E00000");
}

/* Manual, section 4, "Dispatch Register". */
TEST(a_dispatch_passes_l_through_address_zero)
{
    check("L=ABCDEF T=05",
          "ORG 64|DISPATCH WRITE|MOVE INCN TO X|CLEAR L T|DISPATCH READ|MOVE INCN TO Y|DISPATCH "
          "READ AND CLEAR",
          "@0=ABCD @1=EF00 X=3 Y=3 L=ABCDEF T=5 INCN=0");
    check("", "ORG 64|DISPATCH WRITE HIGH|IF INTERRUPT THEN|MOVE XYST TO X", "INCN=7 X=4");
    check("T=23 ports:5", "ORG 64|DISPATCH WRITE", "INCN=1 ROUTE=103");
    check("T=23", "ORG 64|DISPATCH WRITE|MOVE INCN TO X|DISPATCH PORT ABSENT", "X=9 INCN=0");
    check("ports:0", "ORG 64|DISPATCH LOCK|DISPATCH WRITE", "INCN=8");
}

TEST(a_message_prevents_another_until_it_is_cleared)
{
    check("L=ABCDEF T=23 ports:5", "ORG 64|DISPATCH LOCK|DISPATCH WRITE|CLEAR L T|DISPATCH WRITE",
          "@0=ABCD INCN=1 ROUTE=103");
    check("L=ABCDEF", "ORG 64|DISPATCH WRITE|CLEAR L|DISPATCH WRITE HIGH", "@0=ABCD INCN=3");
    check("L=ABCDEF", "ORG 64|DISPATCH WRITE|DISPATCH READ AND CLEAR|CLEAR L|DISPATCH WRITE HIGH",
          "@0=0 INCN=7");
}

TEST(a_lock_skips_on_what_it_found)
{
    check("", "DISPATCH LOCK|MOVE 1 TO X|DISPATCH LOCK|MOVE 1 TO Y", "X=1 Y=0 INCN=1");
    check(
        "",
        "DISPATCH LOCK SKIP WHEN UNLOCKED|MOVE 1 TO X|DISPATCH LOCK SKIP WHEN UNLOCKED|MOVE 1 TO Y",
        "X=0 Y=1");
}

static void check_tape(const char *statements, const char *tape, size_t size, bool boot,
                       const char *message, const char *after)
{
    Guest *guest = prepare("", statements);
    guest_attach_data(guest, "CASSETTE", tape, size);
    if (boot)
        guest_boot(guest, "CASSETTE");
    guest_run(guest, 100);
    assert_non_null(strstr(guest_vm(guest, ENGINE_INTERP)->message, message));
    assert_holds(guest, after);
    guest_free(guest);
}

/* Manual, "U Register". */
TEST(in_mtr_mode_micros_and_their_data_come_from_the_tape)
{
    /* MOVE U TO X, data; a long literal to Y; a branch; MOVE U TO M, data; MOVE 1 TO T; HALT */
    const char tape[] = "\x1B\xE0\x12\x34\x91\xAB\xCD\xEF\xC0\x05\x1B\xE5\x00\x06\x82\x01\x00\x01";
    check_tape("NOP", tape, sizeof tape - 1, true, "halted", "X=1234 Y=ABCDEF A=50 T=7 steps=6");
    check_tape("NOP", tape, 4, true, "run out", "X=1234 steps=1");
    /* MOVE 16 TO A; CASSETTE STOP; HALT */
    check_tape("MOVE 1 TO X|MOVE 1 TO Y", "\x84\x10\x00\x21\x00\x01", 6, true, "halted", "X=0 Y=1");
    /* CASSETTE STOP WHEN X NEQ Y; MOVE 1 TO X; the same again */
    check_tape("MOVE 1 TO Y", "\x00\x22\x80\x01\x00\x22\x00\x00", 8, true, "differ", "Y=0 steps=3");
}

TEST(a_program_reads_u_while_the_cassette_runs)
{
    check_tape("CASSETTE START|MOVE U TO X|MOVE U TO Y", "\x12\x34\x56\x78", 4, false, "halted",
               "X=1234 Y=5678 clocks=24003");
    check_tape("CASSETTE START|CASSETTE STOP|MOVE U TO X", "\x12\x34", 2, false, "undefined",
               "A=20");
}

/* The bytes differ from each other, so any that went to the wrong place in the buffer would show.
 */
TEST(translated_code_moves_a_whole_buffer_each_way)
{
    Guest *guest = prepare("CA=3", "LIT H4000 TO FA|LIT (180 * 8) TO FL|CALL IO-WRITE|"
                                   "LIT H8000 TO FA|CALL IO-READ" IO);
    guest_attach_data(guest, "DK", "", 0);
    for (unsigned i = 0; i < 180; i++)
        guest_set_bits(guest, 0x4000 + 8 * i, 8, 255 - i);
    run(guest);
    for (unsigned i = 0; i < 180; i++)
        assert_int_equal(guest_bits(guest, 0x8000 + 8 * i, 8), 255 - i);
    uint64_t skipped = guest_vm(guest, ENGINE_EAGER)->statistics.skipped_steps;
    assert_in_range(guest_steps(guest) - skipped - guest_translated_steps(guest), 0, 300);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_timer_sets_cc_every_100_milliseconds),
        cmocka_unit_test(a_level_sets_its_bit_again),
        cmocka_unit_test(the_spreader_keeps_signals_apart),
        cmocka_unit_test(status_tells_what_is_on_a_channel),
        cmocka_unit_test(misuse_of_the_bus_stops),
        cmocka_unit_test(cards_are_listed_until_the_hopper_is_empty),
        cmocka_unit_test(the_console_waits_for_a_line),
        cmocka_unit_test(a_sector_is_written_and_read_back),
        cmocka_unit_test(translated_code_moves_a_whole_buffer_each_way),
        cmocka_unit_test(a_dispatch_passes_l_through_address_zero),
        cmocka_unit_test(a_message_prevents_another_until_it_is_cleared),
        cmocka_unit_test(a_lock_skips_on_what_it_found),
        cmocka_unit_test(in_mtr_mode_micros_and_their_data_come_from_the_tape),
        cmocka_unit_test(a_program_reads_u_while_the_cassette_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
