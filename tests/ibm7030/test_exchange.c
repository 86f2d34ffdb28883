/* The exchange, the disk, the units, program load and error correction (CE, sections 7 and 9). */
#include "devices/console.h"
#include "frontend/ibm7030/exec/ecc.h"
#include "frontend/ibm7030/exec/exec.h"
#include "frontend/ibm7030/io/exchange.h"
#include "tests/ibm7030/cases.h"

#include <string.h>

/* Waits for a status, and leaves it in the next word of LOG, as a sum of the values below. */
#define WAIT "; SIC,BACK; B,WAIT; "

static const char waiting[] = "WAIT BEW,$+.32\nSEEN BD,$+.32; V+I,$9,1.\nBACK B,0\n"
                              "  CNOP\nTABLE REPEAT 5,N\n  CM1111(BU,1),LOG+.59+N($9)\n  ENDR\n"
                              "LOG DR(U),12\n  SLC,$IA; XW,TABLE-9.\n";

enum {
    CS = 1,
    EOP = 2,
    EE = 4,
    UK = 8,
    EPGK = 16
};

static Guest *program(const char *code, const char *data)
{
    return guest_assemblef(&ibm7030_machine, "  %s BD,$\n  CNOP\n%s\n%s", code, data, waiting);
}

static uint64_t word(const Guest *guest, const char *name, unsigned offset)
{
    return guest_word(guest, guest_symbol(guest, name) + offset);
}

static void finish(Guest *guest, const unsigned *statuses, unsigned count)
{
    guest_run_to_halt(guest, 100000000);
    assert_int_equal(guest_word(guest, WORD_X0 + 9), placed(WORD_ADDRESS, count));
    for (unsigned i = 0; i < count; i++)
        assert_int_equal(word(guest, "LOG", i), statuses[i]);
}

#define FINISH(guest, ...)                                                                         \
    finish(guest, (const unsigned[]){__VA_ARGS__}, COUNT(((const unsigned[]){__VA_ARGS__})))

static void assert_words(const Guest *guest, const char *name, const char *digits)
{
    for (unsigned i = 0; digits[i]; i++)
        assert_int_equal(word(guest, name, i), digits[i] - '0');
}

/* Three blocks of three words are written with one instruction, and read back in several ways. */
TEST(tape_blocks_follow_the_chain_multiple_and_skip_flags)
{
    Guest *guest =
        program("W,$TC0,OUT" WAIT "WEF,$TC0" WAIT "REW(SEOP),$TC0" WAIT "RD,$TC0,ONE" WAIT
                "CCW,$TC0,COPY; BS,$TC0" WAIT "RD,$TC0,PARTS" WAIT "RD,$TC0,ONE" WAIT
                "BSFL,$TC0" WAIT "BSFL,$TC0" WAIT,
                "OUT CW(CDSC),DATA,3,$+1.; CW(CDSC),DATA+3,3,$+1.; CW(CR),DATA+6,3\n"
                "ONE CW(CR),A,5\nPARTS CW(SCCR),B,1,$+1.; CW(CDSC),B,1,$+1.; CW(CD),B+1,5\n"
                "COPY DD,0\nDATA DD,1,2,3,4,5,6,7,8,9\nA DR(U),5\nB DR(U),7");
    guest_attach_data(guest, "TA0", "", 0);
    FINISH(guest, EOP, EOP, CS, EOP, EOP, EOP, EE, EE | EOP, EPGK);
    assert_words(guest, "A", "12300");
    assert_words(guest, "B", "2456780");
    assert_int_equal(word(guest, "COPY", 0), placed(WORD_ADDRESS, guest_symbol(guest, "A") + 3) |
                                                 BIT(18) | placed(INDEX_COUNT, 2));
    assert_int_equal(guest_word(guest, WORD_CHANNEL), 0); /* no interrupt disabled the system */
    guest_free(guest);
}

TEST(a_tape_read_in_the_wrong_parity_is_a_unit_check)
{
    Guest *guest = program(
        "LOC,$TC1,3" WAIT "ECC(SEOP),$TC1; LCI,$1,99; CB,$1,$; W,$TC1,OUT" WAIT "BS,$TC1" WAIT
        "RD,$TC1,IN" WAIT "EVEN,$TC1" WAIT "BS,$TC1" WAIT "RD,$TC1,AGAIN" WAIT,
        "OUT CW,DATA,2\nIN CW,A,3\nAGAIN CW,B,1\nDATA DD,1,2\nA DD,7,7,7\nB DD,0");
    guest_attach_data(guest, "TB3", "", 0);
    FINISH(guest, EOP, EOP, EOP, EOP, EOP, EOP, UK | EOP);
    assert_words(guest, "A", "127");
    guest_free(guest);
}

TEST(instructions_are_rejected_as_the_manual_says)
{
    static const Case cases[] = {
        {"RD,40,A", "A:CW,B,1|B:DD,0", "", "EKJ"},
        {"RD,$RDR,A", "A:CW,B,1|B:DD,0", "", "UNRJ"},
        {"GONG,$CNSL; W,$CNSL,A", "A:CW,B,1|B:DD,0", "", "CBJ"},
        {"CTL,$CNSL,(8)177; REL(SEOP),$CNSL; RLN,$CNSL", "", "", ""},
        {"LOC,$TC0,5; CCW,$TC0,$1", "", "", "AD"},
    };
    ASSERT_CASES(cases, CLASS_SET(IO));
}

TEST(programming_errors_are_exchange_program_checks)
{
    Guest *guest =
        program("RD,$PRT,A" WAIT "W,$PRT,B" WAIT "CTL,$CNSL,1" WAIT "REL,$CNSL; BE,$+.32; B,SEEN;",
                "A CW,A,1\nB CW,31.,1");
    guest_run(guest, 24);
    for (unsigned i = 0; i < 4; i++)
        assert_int_equal(word(guest, "LOG", i), i < 3 ? EPGK : EOP);
    guest_free(guest);
}

/* A card's columns are a stream of 12 bits each: A is 12-1, and 9 is the lowest row. */
TEST(cards_are_read_and_punched_column_by_column)
{
    Guest *guest =
        program("RD,$RDR,IN" WAIT "W,$PCH,IN" WAIT "RD,$RDR,IN" WAIT, "IN CW(CD),A,30\nA DR(U),30");
    guest_attach_text(guest, "CR", "A9\n 0\nA9\n");
    guest_attach_data(guest, "CP", "", 0);
    FINISH(guest, EOP, EOP, EE);
    assert_int_equal(word(guest, "A", 0), 0x9000010000000000);
    assert_int_equal(word(guest, "A", 15), 0x0002000000000000);
    guest_free(guest);
}

TEST(the_printer_obeys_its_carriage_control_field)
{
    Guest *guest =
        program("W,$PRT,OUT" WAIT, "OUT CW(CD),A,3\n"
                                   "A (16)DD,012D2F31FE000000,F00033FE00000000,000035FE00000000");
    FINISH(guest, EOP);
    assert_string_equal(guest_output(guest), "\nABC\nD\r E\n");
    guest_free(guest);
}

TEST(the_console_signals_a_line_and_types_it_back)
{
    Guest *guest = program("NOP" WAIT "RD,$CNSL,IO" WAIT "W,$CNSL,IO" WAIT, "IO CW,A,9\nA DR(U),9");
    Error error;
    guest_configure(guest, "toggles", 0x80000001);
    guest_run_to_halt(guest, 100);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++)
        must(console_type(guest_vm(guest, engine), UNIT_TYPEWRITER, "Run 12.\n", &error), &error);
    FINISH(guest, CS, EOP, EOP);
    assert_int_equal(word(guest, "A", 2), 0x8000000100000000);
    assert_int_equal(word(guest, "A", 3), 0x4F544600626474FE);
    assert_string_equal(guest_output(guest), "Run 12.");
    guest_free(guest);
}

/* CE, 7.1, the table of the keyboard's function codes. */
TEST(the_console_types_the_erase_code_as_a_blank)
{
    Guest *guest = program("W,$CNSL,OUT" WAIT, "OUT CW,A,4\nA DR(U),3\n  (16)DD,2DF72FFE00000000");
    FINISH(guest, EOP);
    assert_string_equal(guest_output(guest), "A B");
    guest_free(guest);
}

/* CE, 7.8.5, the programming note. Of three blocks, the first is passed and the second is short. */
TEST(a_release_at_once_writes_one_word_or_passes_a_block)
{
    Guest *guest = program("W,$TC0,OUT" WAIT "W,$TC0,OUT; REL,$TC0" WAIT "W,$TC0,OUT" WAIT
                           "REW(SEOP),$TC0" WAIT "RD,$TC0,LOST; REL,$TC0" WAIT "RD,$TC0,IN" WAIT,
                           "OUT CW,DATA,3\nLOST CW,A,3\nIN CW,B,3\n"
                           "DATA DD,1,2,3\nA DD,7,7,7\nB DD,7,7,7");
    guest_attach_data(guest, "TA0", "", 0);
    FINISH(guest, EOP, EOP, EOP, CS, EOP, EOP);
    assert_words(guest, "A", "777");
    assert_words(guest, "B", "107"); /* Two bits fill out the last frame, and begin a word. */
    guest_free(guest);
}

/* CE, 7.1.5, "Tape Indicator On". The marker of this short reel is within the second block. */
TEST(control_016_removes_the_end_of_tape_condition)
{
    Machine machine = ibm7030_machine;
    UnitInfo units[UNIT_COUNT];
    memcpy(units, machine.units, sizeof units);
    units[0].size = 16000; /* frames; a thousand words take 10,667 */
    machine.units = units;
    Guest *guest = guest_assemblef(
        &machine, "  %s BD,$\n  CNOP\nOUT CW,DATA,1000\nONE CW,DATA,1\nDATA DR(U),1000\n%s",
        "W,$TC0,OUT" WAIT "W,$TC0,OUT" WAIT "W,$TC0,ONE" WAIT "CTL,$TC0,(8)16" WAIT
        "W,$TC0,ONE" WAIT "REW(SEOP),$TC0" WAIT "W,$TC0,OUT" WAIT "W,$TC0,OUT" WAIT,
        waiting);
    guest_attach_data(guest, "TA0", "", 0);
    FINISH(guest, EOP, EE | EOP, EE | EOP, EOP, EOP, CS, EOP, EE | EOP);
    guest_free(guest);
}

/* CE, "Channel Address Register". The interrupt for the end of operation disables the system. */
TEST(the_channel_address_lasts_until_interrupts_are_enabled)
{
    Guest *guest = guest_assemble(&ibm7030_machine,
                                  "  LOC,$TC0,0; BEW,$\n"
                                  "SERVE TI,1,5.,HELD; BE,$+.32; BD,$+.32; TI,1,5.,LATER; BD,$\n"
                                  "  CNOP\nENTRY BD,SERVE\n  CNOP\nHELD DD,7\nLATER DD,7\n"
                                  "  SLC,$IA; XW,ENTRY-12.\n");
    guest_run_to_halt(guest, 100000);
    assert_int_equal(word(guest, "HELD", 0), placed(CHANNEL_ADDRESS, 32));
    assert_int_equal(word(guest, "LATER", 0), 0);
    guest_free(guest);
}

static void press(Guest *guest, void (*button)(Vm *vm))
{
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++) {
        vm_disturb(guest_vm(guest, engine));
        button(guest_vm(guest, engine));
    }
}

/* CE, 7.1.4. */
TEST(the_console_has_keys_potentiometers_and_displays)
{
    Guest *guest = program("W,$CNSL,OUT" WAIT "RD,$CNSL,IN" WAIT,
                           "OUT CW,A,3\nIN CW,B,3\nB DR(U),3\n"
                           "A (16)DD,00000000000000FF,FCB3A14159260789,8000000112345678");
    Buffer shown = {0};
    guest_configure(guest, "keys_on", 0x300);
    guest_configure(guest, "keys_off", 0x10F);
    guest_configure(guest, "potentiometer1", 127);
    guest_configure(guest, "potentiometer3", 5);
    FINISH(guest, EOP, EOP);
    assert_int_equal(word(guest, "B", 0), 0x2F0);
    assert_int_equal(word(guest, "B", 2), 0x7F000500);
    ibm7030_show_console(guest_vm(guest, ENGINE_JIT)->state, &shown);
    assert_string_equal(buffer_text(&shown), "console: key lights 00000000000002F0, "
                                             "display [  -3.14159260789], lights 80000001");
    buffer_free(&shown);
    guest_free(guest);
}

TEST(the_erase_key_ends_a_message_with_an_exception)
{
    Guest *guest = program("NOP" WAIT "RD,$CNSL,IO" WAIT, "IO CW,A,9\nA DR(U),9");
    Error error;
    guest_run_to_halt(guest, 100);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++)
        must(console_type(guest_vm(guest, engine), UNIT_TYPEWRITER, "1\b2\n", &error), &error);
    press(guest, ibm7030_press_erase);
    FINISH(guest, CS, EE | EOP);
    assert_int_equal(word(guest, "A", 3), 0x62FC64F700000000);
    guest_free(guest);
}

TEST(a_console_that_is_not_ready_refuses_or_waits)
{
    const char *data = "OUT CW,A,4\nA DR(U),3\n  (16)DD,2DFE000000000000";
    Guest *guest = program("W,$CNSL,OUT;", data);
    press(guest, ibm7030_press_not_ready);
    guest_run_to_halt(guest, 100);
    assert_true(guest_word(guest, WORD_INDICATORS) & BIT(IND_UNRJ));
    guest_free(guest);

    guest = program("W,$CNSL,OUT" WAIT, data);
    guest_run(guest, 1);
    press(guest, ibm7030_press_not_ready);
    guest_run_to_halt(guest, 100);
    assert_string_equal(guest_output(guest), "");
    press(guest, ibm7030_press_ready);
    FINISH(guest, EOP);
    assert_string_equal(guest_output(guest), "A");
    guest_free(guest);
}

/* CE, "Selective Printing". A is in report 1, B in 1 and 2, C in none, and D has no such code. */
TEST(the_selection_keys_choose_the_lines_of_a_report)
{
    static const char *const printed[] = {"A\nB\nC\nD\n", "A\nB\nD\n", "B\nD\n"};
    for (unsigned keys = 0; keys < COUNT(printed); keys++) {
        Guest *guest =
            program("W,$PRT,OUT" WAIT, "OUT CW(CD),A,4\nA (16)DD,E1002DFE00000000,E3002FFE00000000,"
                                       "E00031FE00000000,FF0033FE00000000");
        guest_configure(guest, "reports", keys);
        FINISH(guest, EOP);
        assert_string_equal(guest_output(guest), printed[keys]);
        guest_free(guest);
    }
}

/* The first line is printed on the last of the form's 60. */
TEST(channel_12_restores_the_carriage_and_ends_the_forms)
{
    const char *data = "OUT CW(CD),A,2\nA (16)DD,3B2DFE0000000000,002FFE0000000000";
    Guest *guest = program("W,$PRT,OUT" WAIT, data);
    guest_configure(guest, "overflow", 1);
    FINISH(guest, EOP);
    assert_string_equal(guest_output(guest) + 59, "A\n\fB\n");
    guest_free(guest);

    guest = program("W,$PRT,OUT" WAIT "NOP" WAIT, data);
    guest_configure(guest, "forms", 1);
    FINISH(guest, EE);
    assert_string_equal(guest_output(guest) + 59, "A\n");
    assert_false(ibm7030_is_ready(guest_vm(guest, ENGINE_JIT), CHANNEL_PRINTER));
    guest_configure(guest, "forms", 5);
    FINISH(guest, EE, CS);
    guest_free(guest);
}

/* CE, "Roll Mode". A write begins just after sector 0 has come round, and takes eight sectors'
 * time and the wait for sector 1. An area that is not aligned must wait for sector 0 again. */
TEST(a_whole_track_moves_in_roll_mode)
{
    const uint64_t sector = microseconds(8 * 512);
    for (unsigned offset = 0; offset < 2; offset++) {
        char data[80];
        snprintf(data, sizeof data, "OUT CW,%u.,4096\nIN CW,16385.,4096\nNEXT CW,32768.,1",
                 8192 + offset);
        Guest *guest = program(
            "W,$DISK,OUT" WAIT "RD,$DISK,NEXT" WAIT "LOC,$DISK,0" WAIT "RD,$DISK,IN" WAIT, data);
        guest_attach_data(guest, "DK", "", 0);
        guest_set_word(guest, 32768, 7);
        for (unsigned i = 0; i < 4096; i++)
            guest_set_word(guest, 8192 + offset + i, 1 + i);
        guest_run(guest, 4);
        assert_int_equal((guest_cycles(guest) + sector / 2) / sector, offset ? 16 : 9);
        FINISH(guest, EOP, EOP, EOP, EOP);
        assert_int_equal(guest_word(guest, 32768), 0); /* from the next track */
        for (unsigned i = 0; i < 4096; i++)
            assert_int_equal(guest_word(guest, 16385 + i), 1 + i);
        guest_free(guest);
    }
}

/* CE, 7.7.3, "Unit Check". */
TEST(a_damaged_control_word_is_a_unit_check_alone)
{
    Guest *guest = program("W,$PRT,OUT" WAIT, "OUT CW,A,1\nA (16)DD,002DFE0000000000");
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++)
        ibm7030_set_fault(guest_vm(guest, engine), (uint32_t)guest_symbol(guest, "OUT"), 3);
    FINISH(guest, UK);
    assert_string_equal(guest_output(guest), "");
    guest_free(guest);
}

TEST(the_disk_moves_whole_sectors)
{
    Guest *guest =
        program("LOC,0,4094" WAIT "W,0,OUT" WAIT "LOC,0,4095" WAIT "RD,0,IN" WAIT "RD,0,IN" WAIT,
                "OUT CW(CCR),DATA,514\nIN CW,A,3\nA DD,7,7,7\nDATA DR(U),512; DD,1,2,3");
    guest_attach_data(guest, "DK", "", 0);
    FINISH(guest, EOP, EOP, EOP, EOP, EPGK);
    assert_words(guest, "A", "120");
    guest_free(guest);
}

TEST(a_program_loads_from_the_tape_made_of_it)
{
    Guest *source =
        guest_assemble(&ibm7030_machine, "  V+I,$3,2.; SX,$3,40.; BD,$\n  SLC,$3; XW,5.\n");
    Guest *guest = guest_create(&ibm7030_machine);
    Buffer image = {0};
    Error error;
    guest_run(source, 0);
    must(ibm7030_machine.boot_medium(guest_vm(source, ENGINE_INTERP), &image, &error), &error);
    guest_attach_data(guest, "TA0", image.data, image.size);
    guest_boot(guest, "TA0");
    guest_run_to_halt(guest, 100000);
    assert_int_equal(guest_word(guest, 40), placed(WORD_ADDRESS, 7));
    buffer_free(&image);
    guest_free(guest);
    guest_free(source);
}

/* CE, 7.11: the interruption system is disabled only while the program is read. */
TEST(a_load_leaves_interrupts_enabled_if_they_were)
{
    Guest *guest = program("W,$TC0,OUT" WAIT "REW(SEOP),$TC0" WAIT "BEW,$;",
                           "OUT CW,FIRST,3\nFIRST CW,A,2\n  B,A+1.; NOP; B,A+1.; NOP\nA DR(U),2");
    guest_attach_data(guest, "TA0", "", 0);
    FINISH(guest, EOP, CS);
    guest_boot(guest, "TA0");
    guest_run(guest, 2);
    assert_int_equal(guest_register(guest, "IC"), 2 * guest_symbol(guest, "A") + 2);
    assert_int_equal(guest_register(guest, "ENABLED"), 1);
    guest_free(guest);
}

TEST(a_load_with_a_bad_control_word_is_a_fault)
{
    Guest *guest = guest_create(&ibm7030_machine);
    guest_attach_text(guest, "CR", " \n \n");
    guest_boot(guest, "CR");
    assert_int_equal(guest_run(guest, 10), STOP_FAULT);
    guest_free(guest);
}

TEST(any_one_error_is_corrected_and_any_two_are_found)
{
    const uint64_t good = 0x0123456789ABCDEF;
    Wide whole = (Wide)good << 8 | ibm7030_check_bits(good);
    for (unsigned i = 0; i < 72 * 72; i++) {
        Wide bad = whole ^ ((Wide)1 << i / 72 | (Wide)1 << i % 72);
        uint64_t data = (uint64_t)(bad >> 8);
        assert_int_equal(ibm7030_correct(&data, (uint8_t)bad), i / 72 == i % 72);
        assert_true(i / 72 != i % 72 || data == good);
    }
}

/* Inverting C0, C1 and C4 is what an error in position 5 would do, and the checker "corrects" it.
 */
TEST(injected_errors_are_corrected_or_stop_the_instruction)
{
    static const Case cases[] = {
        {"TI,1,B,$UB; Z,A; Z,$UB; LX,$1,A", "A:DD,0|B:(16)DD,6800000000000020",
         "$1:(16)DD,0400000000000000", "XCZ XVGZ"},
        {"TI,1,B,$UB; Z,A; Z,$UB; LX,$1,A", "A:DD,0|B:(16)DD,6000000000000020", "", "MK"},
        {"TI,1,B,$UB; Z,A; Z,$UB; Z,A; LX,$1,A", "A:DD,0|B:(16)DD,6000000000000020", "",
         "XCZ XVZ"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        Guest *guest = case_assemble(&cases[i]);
        guest_configure(guest, "maintenance", 1);
        guest_run(guest, 20);
        case_check(guest, &cases[i]);
        guest_free(guest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tape_blocks_follow_the_chain_multiple_and_skip_flags),
        cmocka_unit_test(a_tape_read_in_the_wrong_parity_is_a_unit_check),
        cmocka_unit_test(instructions_are_rejected_as_the_manual_says),
        cmocka_unit_test(programming_errors_are_exchange_program_checks),
        cmocka_unit_test(cards_are_read_and_punched_column_by_column),
        cmocka_unit_test(the_printer_obeys_its_carriage_control_field),
        cmocka_unit_test(the_console_signals_a_line_and_types_it_back),
        cmocka_unit_test(the_console_types_the_erase_code_as_a_blank),
        cmocka_unit_test(a_release_at_once_writes_one_word_or_passes_a_block),
        cmocka_unit_test(control_016_removes_the_end_of_tape_condition),
        cmocka_unit_test(the_channel_address_lasts_until_interrupts_are_enabled),
        cmocka_unit_test(the_console_has_keys_potentiometers_and_displays),
        cmocka_unit_test(the_erase_key_ends_a_message_with_an_exception),
        cmocka_unit_test(a_console_that_is_not_ready_refuses_or_waits),
        cmocka_unit_test(the_selection_keys_choose_the_lines_of_a_report),
        cmocka_unit_test(channel_12_restores_the_carriage_and_ends_the_forms),
        cmocka_unit_test(a_whole_track_moves_in_roll_mode),
        cmocka_unit_test(a_damaged_control_word_is_a_unit_check_alone),
        cmocka_unit_test(the_disk_moves_whole_sectors),
        cmocka_unit_test(a_program_loads_from_the_tape_made_of_it),
        cmocka_unit_test(a_load_leaves_interrupts_enabled_if_they_were),
        cmocka_unit_test(a_load_with_a_bad_control_word_is_a_fault),
        cmocka_unit_test(any_one_error_is_corrected_and_any_two_are_found),
        cmocka_unit_test(injected_errors_are_corrected_or_stop_the_instruction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
