/* The units, and the translation of their codes (chapter IV, section 3). */
#include "devices/console.h"
#include "tests/b7700/driver.h"

#include <stdlib.h>
#include <unistd.h>

/* Channels. */
enum {
    SEVEN_TRACK = 1,
    PAPER_READER = 8,
    PAPER_PUNCH,
    TERMINALS = 15,
    PACKS = 24
};

TEST(cards_are_read_in_each_code)
{
    Io io = io_open();
    guest_attach_text(io.guest, "CR",
                      "HELLO 12\nHELLO 12\nHELLO 12\nHELLO 12\nHELLO 12\nHELLO 12\n");
    job(&io, READER, AREA(BUFFER, 1, 2), INPUT | EIGHT, CDL(0x22, 0));
    job(&io, READER, AREA(BUFFER + 2, 1, 0), INPUT | TRANSLATE, CDL(0x20, 0));
    job(&io, READER, AREA(BUFFER + 3, 1, 0), INPUT | TRANSLATE | EIGHT | TAGS(1), CDL(0x20, 0));
    job(&io, READER, AREA(BUFFER + 4, 1, 0), INPUT | ASCII | EIGHT | TAGS(3), CDL(0x22, 0));
    job(&io, READER, AREA(BUFFER + 5, 1, 0), INPUT, CDL(0x21, 0));
    job(&io, READER, AREA(0x2041, 3, 0), INPUT | EIGHT | PROTECT, CDL(0x22, 0));
    job(&io, READER, AREA(BUFFER, 1, 0), INPUT | EIGHT, CDL(0x22, 0));
    finish(&io,
           "0:02401.4000000 0:02403.0000000 0:02404.0000000 0:02405.0000000 0:02406.0000000 "
           "0:02042.0010001 0:02400.0000009 "
           "@2400 'HELLO_ 0:F1F200000000 0:6158E39B0042 3:C8C5D3D3D640 2:48454C4C4F20 "
           "0:802810440440 @2041 'HELLO_ 3:0",
           "", 0);
}

TEST(every_character_of_a_text_deck_is_read)
{
    char deck[200] = "", *end = deck;
    Io io = io_open();
    for (int glyph = '!'; glyph <= '~'; glyph++)
        if (keypunch_holes(KEYPUNCH_029, (char)glyph) >= 0)
            end += sprintf(end, glyph == 'Z' ? "%c\n" : "%c", glyph);
    guest_attach_text(io.guest, "CR", deck);
    job(&io, READER, AREA(BUFFER, 9, 4), INPUT | EIGHT, CDL(0x22, 0));
    job(&io, CONSOLE, AREA(BUFFER, 9, 4), EIGHT, CDL(0x34, 0));
    job(&io, READER, AREA(BUFFER, 5, 5), INPUT | EIGHT, CDL(0x22, 0));
    job(&io, CONSOLE, AREA(BUFFER, 5, 5), EIGHT, CDL(0x34, 0));
    *end = '\n';
    finish(&io, "*", deck, 0);
}

TEST(cards_are_punched_in_each_code)
{
    char path[] = "/tmp/corelift-punch-XXXXXX", text[100] = "";
    Io io = io_open();
    Vm *vm = guest_vm(io.guest, ENGINE_INTERP);
    FILE *file = fdopen(mkstemp(path), "r");
    unsigned unit;
    Error error;
    guest_attach_data(io.guest, "CP", "", 0);
    must(unit_find(vm->machine, "CP", &unit, &error) && unit_attach(vm, unit, path, &error),
         &error);
    fixture_put(io.guest, "@2400 0:6158E39B0042 0:802810440440 0:48454C4C4F20");
    job(&io, PUNCH, AREA(0x2030, 1, 2), EIGHT, CDL(0x25, 0));
    job(&io, PUNCH, AREA(BUFFER, 1, 0), TRANSLATE, CDL(0x23, 0));
    job(&io, PUNCH, AREA(BUFFER + 1, 1, 0), 0, CDL(0x24, 0));
    job(&io, PUNCH, AREA(BUFFER + 2, 1, 0), ASCII | TRANSLATE | EIGHT, CDL(0x25, 0));
    finish(&io, "0:02031.4000000 0:02401.0000000 0:02402.0000000 0:02403.0000000", "", 0);
    assert_non_null(freopen(path, "r", file));
    assert_true(fread(text, 1, sizeof text - 1, file) > 0);
    assert_string_equal(text, "BBCCAA12\nHELLO 12\nHELL\nHELLO\n");
    fclose(file);
    unlink(path);
}

TEST(the_printer_spaces_and_skips)
{
    Io io = io_open();
    fixture_put(io.guest, "@2400 0:6158E39B0042 0:48454C4C4F20");
    job(&io, PRINTER, AREA(0x2030, 2, 0), TRANSLATE | EIGHT, CDL(0x10, BIT(37)));
    job(&io, PRINTER, AREA(BUFFER, 1, 0), TRANSLATE, CDL(0x10, BIT(36)));
    job(&io, PRINTER, 0, 0, CDL(0x11, 0x02 << 24));
    job(&io, PRINTER, AREA(BUFFER + 1, 1, 0), ASCII | TRANSLATE | ATTENTION, CDL(0x10, BIT(36)));
    job(&io, PRINTER, 0, 0, CDL(0x51, 0));
    job(&io, PRINTER, 0, ASCII, CDL(0x10, 0));
    job(&io, PRINTER, AREA(0x4000, 1, 0), 0, CDL(0x10, 0));
    job(&io, PRINTER, 0, BIT(38), CDL(0x11, BIT(36))); /* only a test */
    job(&io, 29, 0, 0, CDL(0x99, 0));
    finish(&io,
           "0:02032.0000000 0:02401.0000000 0 0:02402.0000002 0:4011 0:1011 0:04000.0010021 0 9",
           "BBCCAA123456\n\nHELLO 12\n\n\nHELLO\n", 0);
}

static void type(const Io *io, const char *name, const char *text)
{
    Error error;
    unsigned unit;
    must(unit_find(&b7700_machine, name, &unit, &error), &error);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++)
        must(console_type(guest_vm(io->guest, engine), unit, text, &error), &error);
}

TEST(the_console_waits_for_a_line)
{
    Io io = io_open();
    job(&io, CONSOLE, AREA(0x2030, 1, 0), EIGHT, CDL(0x34, 0));
    job(&io, CONSOLE, AREA(BUFFER, 9, 0), INPUT | EIGHT, CDL(0x32, 0));
    command(&io, 11, 8 << 9);
    guest_run_to_halt(io.guest, 1000000);
    assert_int_equal(guest_word(io.guest, BUFFER), 0);
    type(&io, "SPO", "OK THEN\nMORE\n");
    finish(&io, "0:02031.0000000 0:02401.4000000 @2400 'OK_THE 0:D50300000000 @1 0:4001",
           "BBCCAA\n", 0);
}

/* A segment is 30 words, and its address is decimal. */
TEST(the_disk_keeps_words_and_tags)
{
    Io io = io_open();
    guest_attach_data(io.guest, "DK", "", 0);
    job(&io, DISK, AREA(0x2020, 3, 0), EIGHT | TAGS(2), CDL(0x50, 0x20));
    job(&io, DISK, AREA(0x2030, 1, 0), EIGHT, CDL(0x50, 0x10));
    job(&io, DISK, AREA(BUFFER, 3, 0), INPUT | EIGHT | TAGS(2), CDL(0x51, 0x20));
    job(&io, DISK, AREA(BUFFER + 3, 32, 0), INPUT | EIGHT, CDL(0x51, 0x09));
    job(&io, DISK, AREA(0x2000, 1, 0), INPUT | EIGHT | BIT(43), CDL(0x52, 0x10));
    job(&io, DISK, AREA(0x2000, 1, 0), INPUT | EIGHT, CDL(0x51, BIT(32)));
    finish(&io,
           "? ? 0:02403.0000000 0:02423.0000000 0:02000.0000000 0:02000.0000009 "
           "@2400 5:80.00100.02000 5:00.00100.00077 1:1002 0 @2421 'BBCCAA 0 @2000 10",
           "", 0);
}

TEST(tape_has_blocks_and_marks)
{
    Io io = io_open();
    guest_attach_data(io.guest, "MT0", "", 0);
    job(&io, TAPE, AREA(0x2030, 2, 0), EIGHT, CDL(0x06, 0));
    job(&io, TAPE, AREA(0x2034, 1, 0), TRANSLATE | EIGHT, CDL(0x06, 0)); /* as BCL */
    job(&io, TAPE, AREA(0x2030, 1, 0), ASCII | EIGHT, CDL(0x06, 0));
    job(&io, TAPE, 0, 0, CDL(0x06, 2 << 28));
    job(&io, TAPE, 0, 0, CDL(0x01, 0));
    job(&io, TAPE, 0, 0, CDL(0x09, 1 << 24));
    job(&io, TAPE, AREA(BUFFER, 1, 0), INPUT | EIGHT, CDL(0x02, 0));
    job(&io, TAPE, AREA(BUFFER + 1, 1, 0), INPUT | TRANSLATE, CDL(0x02, 0));
    job(&io, TAPE, AREA(BUFFER + 2, 1, 0), INPUT | EIGHT, CDL(0x02, 0));
    job(&io, TAPE, AREA(BUFFER + 3, 1, 0), INPUT | EIGHT, CDL(0x02, 0));
    job(&io, TAPE, 0, 0, CDL(0x09, 1 << 24));
    job(&io, TAPE, 0, 0, CDL(0x09, 2 << 24));
    job(&io, TAPE, AREA(BUFFER + 3, 2, 0), INPUT | EIGHT | BACKWARD, CDL(0x03, 0));
    finish(&io,
           "? ? ? 0 0 0:101 0:02401.0000001 0:02401.C000401 0:02403.0000000 0:02403.0000201 0:201 "
           "0 0:02403.0000000 "
           "@2400 'BBCCAA 0:000042005000 0:424243434141 'BBCCAA '123456",
           "", 0);
}

TEST(a_transfer_meets_bad_memory)
{
    static const char *const results[] = {"0:02032.0000020", "0:02031.0010061", "0:02031.0010041"};
    for (unsigned kind = 1; kind <= 3; kind++) {
        Io io = io_open();
        guest_configure(io.guest, "fail_address", 0x2031);
        guest_configure(io.guest, "fail_kind", kind);
        job(&io, CONSOLE, AREA(0x2030, 2, 0), EIGHT, CDL(0x34, 0));
        finish(&io, results[kind - 1], kind == 1 ? "BBCCAA123456\n" : "BBCCAA\n", 0);
    }
}

TEST(a_message_ends_at_etx_and_a_test_names_the_terminal)
{
    Io io = io_open();
    guest_configure(io.guest, "terminals", 2);
    type(&io, "TD1", "HI\n");
    fixture_put(io.guest, "@2400 0:C1C203C3C4C5");
    job(&io, CONSOLE, AREA(BUFFER, 1, 0), EIGHT, CDL(0x34, 0));
    job(&io, TERMINALS, 0, 0, CDL(0x99, BIT(36)));
    job(&io, TERMINALS, 0, 0, CDL(0x99, BIT(37)));       /* none is connected */
    job(&io, TERMINALS, 0, EIGHT, CDL(0x34, BIT(36)));   /* in transmit mode */
    job(&io, TERMINALS, 0, INPUT | EIGHT, CDL(0x32, 0)); /* nothing to send */
    command(&io, 11, 8 << 9);
    job(&io, TERMINALS, AREA(BUFFER, 2, 0), INPUT | EIGHT | ASCII, CDL(0x32, BIT(36)));
    job(&io, TERMINALS, AREA(0x2030, 1, 0), EIGHT, CDL(0x34, BIT(36)));
    finish(&io,
           "0:02400.6000000 0:1000 0 9 0:8001 0:02400.6000000 0:02031.0000000 "
           "@2400 0:484903000000 @1 5",
           "AB\nBBCCAA\n", 0);
}

/* Appendix F. The printer's file has | for the multiply sign, } for greater-or-equal, { for
 * less-or-equal, ! for not-equal and ~ for the arrow. */
TEST(ebcdic_becomes_the_corresponding_bcl)
{
    Io io = io_open();
    guest_attach_data(io.guest, "MT0", "", 0);
    fixture_put(io.guest, "@2400 0:C0D07D5F6D4F 0:4E81006AA1C1");
    job(&io, PRINTER, AREA(BUFFER, 2, 0), TRANSLATE | EIGHT, CDL(0x10, BIT(37) | BIT(36)));
    job(&io, TAPE, AREA(BUFFER, 1, 0), TRANSLATE | EIGHT, CDL(0x06, 0));
    job(&io, TAPE, AREA(BUFFER + 2, 1, 0), INPUT | TRANSLATE | EIGHT | BACKWARD, CDL(0x03, 0));
    job(&io, PUNCH, 0, 0, CDL(0x99, 0));
    finish(&io, "0:02402.0000000 ? ? 9 @2402 0:4ED07D5F6D4F", "+|}{!~+????A\n\n", 0);
}

TEST(maintenance_segments_are_apart)
{
    Io io = io_open();
    guest_attach_data(io.guest, "DK", "", 0);
    job(&io, DISK, AREA(0x2030, 1, 0), EIGHT, CDL(0x50, 5));
    job(&io, DISK, AREA(0x2031, 1, 0), EIGHT, CDL(0x50, BIT(24) | 5));
    job(&io, DISK, AREA(BUFFER, 1, 0), INPUT | EIGHT, CDL(0x51, 5));
    job(&io, DISK, AREA(BUFFER + 1, 1, 0), INPUT | EIGHT, CDL(0x51, BIT(24) | 5));
    finish(&io, "? ? ? ? @2400 'BBCCAA '123456", "", 0);
}

TEST(paper_tape_is_read_to_a_control_code)
{
    Io io = io_open();
    guest_configure(io.guest, "stop_code", 0x0D);
    guest_attach_data(io.guest, "PTR", "\xC1\xC2\x0D\x43\x44\x45", 6); /* D has even parity */
    job(&io, PAPER_READER, AREA(BUFFER, 1, 0), INPUT | EIGHT, CDL(0x40, 0));
    job(&io, PAPER_READER, AREA(BUFFER + 1, 0, 2), INPUT | EIGHT, CDL(0x40, 0));
    job(&io, PAPER_READER, AREA(0, 1, 0), EIGHT, CDL(0x41, 0));
    job(&io, PAPER_READER, AREA(0, 0, 2), EIGHT, CDL(0x43, 0));
    job(&io, PAPER_READER, AREA(BUFFER + 2, 0, 1), INPUT | EIGHT, CDL(0x40, 2 << 28));
    job(&io, PAPER_READER, 0, 0, CDL(0x47, 0));
    job(&io, PAPER_READER, AREA(BUFFER + 3, 0, 1), INPUT | EIGHT, CDL(0x40, 2 << 28));
    finish(&io,
           "0:02400.4000401 0:02401.4000281 0:2000501 0:4000000 0:02402.2000000 0:101 ? "
           "@2400 0:414200000000 0:434400000000 0:440000000000 0:C10000000000",
           "", 0);
}

TEST(paper_tape_is_punched_in_each_format)
{
    char path[] = "/tmp/corelift-paper-XXXXXX", frames[20];
    Io io = io_open();
    FILE *file = fdopen(mkstemp(path), "r");
    Vm *vm = guest_vm(io.guest, ENGINE_INTERP);
    unsigned unit;
    Error error;
    guest_attach_data(io.guest, "PTP", "", 0);
    must(unit_find(vm->machine, "PTP", &unit, &error) && unit_attach(vm, unit, path, &error),
         &error);
    fixture_put(io.guest, "@2400 0:41C380420000");
    job(&io, PAPER_PUNCH, AREA(0, 0, 1), EIGHT | BIT(43), CDL(0x49, 0));
    job(&io, PAPER_PUNCH, AREA(BUFFER, 0, 2), EIGHT, CDL(0x48, 0));
    job(&io, PAPER_PUNCH, AREA(BUFFER, 1, 0), EIGHT, CDL(0x48, 1 << 28));
    job(&io, PAPER_PUNCH, AREA(BUFFER, 0, 3), EIGHT, CDL(0x48, 2 << 28));
    finish(&io, "0:2000000 0:02400.4000000 0:02400.6000000 0:02400.6000000", "", 0);
    assert_non_null(freopen(path, "r", file));
    assert_int_equal(fread(frames, 1, sizeof frames, file), 8);
    assert_memory_equal(frames, "\xFF\xC1\x43\x01\x83\x41\xC3\x80", 8);
    fclose(file);
    unlink(path);
}

/* In BCL's internal code, 0 is the digit and 14 the question mark. */
TEST(seven_track_tape_has_two_parities)
{
    const uint64_t even = BIT(32), odd = BIT(36) | BIT(32);
    Io io = io_open();
    guest_attach_data(io.guest, "ST1", "", 0);
    fixture_put(io.guest, "@2400 0:00C000000000");
    job(&io, SEVEN_TRACK, AREA(BUFFER, 0, 2), 0, CDL(0x06, even));
    job(&io, SEVEN_TRACK, AREA(0x2030, 1, 0), EIGHT, CDL(0x06, odd | 4 << 28));
    job(&io, SEVEN_TRACK, 0, 0, CDL(0x01, odd));
    job(&io, SEVEN_TRACK, AREA(BUFFER + 1, 0, 2), INPUT, CDL(0x02, even));
    job(&io, SEVEN_TRACK, AREA(BUFFER + 2, 0, 6), INPUT, CDL(0x02, even));
    job(&io, SEVEN_TRACK, 0, 0, CDL(0x09, odd | 1 << 24));
    job(&io, SEVEN_TRACK, AREA(BUFFER + 3, 0, 6), INPUT, CDL(0x02, odd));
    job(&io, SEVEN_TRACK, 0, 0, CDL(0x01, 0));
    job(&io, SEVEN_TRACK, 0, 0, CDL(0x01, odd | BIT(38) | BIT(37))); /* 1600 to the inch */
    finish(&io,
           "? ? 0 0:02401.4000000 0:02402.C000C81 0 0:02403.C000000 9 0:4011 "
           "@2401 0:00F000000000 0:30C30C30C000 0:CB2CF3C71000",
           "", 0);
}

static Io with_pack(void)
{
    Io io = io_open();
    guest_attach_data(io.guest, "PK0", "", 0);
    job(&io, PACKS, 0, 0, CDL(0x99, 0)); /* which only reports a first action */
    return io;
}

/* By table IV-3-2, address 683 is cylinder 1, head 1, sector 0, and 265929 is the last. */
TEST(a_pack_relocates_a_sector_to_a_spare)
{
    Io io = with_pack();
    job(&io, PACKS, AREA(0x2030, 1, 0), EIGHT, CDL(0x50, 0x683));
    job(&io, PACKS, AREA(BUFFER, 31, 0), INPUT | EIGHT, CDL(0x51, 0x682));
    job(&io, PACKS, AREA(BUFFER + 1, 1, 0), INPUT | EIGHT, CDL(0x51, BIT(34) | 0x683));
    job(&io, PACKS, 0, EIGHT, CDL(0x58, 2 << 24 | 0x683));
    job(&io, PACKS, AREA(BUFFER + 2, 1, 0), INPUT | EIGHT, CDL(0x51, BIT(34) | 0x683));
    job(&io, PACKS, AREA(BUFFER + 3, 1, 0), INPUT | EIGHT, CDL(0x51, BIT(34) | 2 << 29 | 0x683));
    job(&io, PACKS, AREA(0x2030, 1, 0), INPUT | EIGHT, CDL(0x51, 0x683));
    job(&io, PACKS, AREA(BUFFER, 1, 0), INPUT | EIGHT, CDL(0x51, 0x265929));
    job(&io, PACKS, 0, INPUT | EIGHT, CDL(0x51, 0x265930));
    job(&io, PACKS, 0, 0, CDL(0x99, BIT(24)));
    job(&io, PACKS, 0, 0, CDL(0x99, 0));
    finish(&io,
           "0:301 0:02031.0000000 0:0241F.0000000 ? 0 ? ? 0:02031.0000000 0:02401.0000000 9 0 9 "
           "@2401 0:000083000000 0:FFFFFF000000 0:000083000000 @241E 'BBCCAA @2030 0",
           "", 0);
}

TEST(a_pack_is_initialised_verified_and_sought)
{
    const uint64_t full = BIT(28), pattern = BIT(26), track = BIT(25), conditional = BIT(32);
    Io io = with_pack();
    job(&io, PACKS, AREA(0x2031, 1, 0), EIGHT, CDL(0x56, full | pattern | BIT(24) | 0x18));
    job(&io, PACKS, AREA(BUFFER, 1, 0), INPUT | EIGHT, CDL(0x51, full | 0x19));
    job(&io, PACKS, AREA(BUFFER, 1, 0), INPUT | EIGHT, CDL(0x51, 0x622)); /* the same track */
    job(&io, PACKS, 0, INPUT | EIGHT, CDL(0x57, full | pattern | track | 0x19));
    job(&io, PACKS, AREA(0x2030, 1, 0), EIGHT, CDL(0x50, full | 0x19));
    job(&io, PACKS, AREA(BUFFER + 1, 2, 0), INPUT | EIGHT, CDL(0x57, full | pattern | 0x18));
    job(&io, PACKS, 0, INPUT | EIGHT, CDL(0x51, conditional | 0x655));
    job(&io, PACKS, 0, INPUT | EIGHT, CDL(0x51, conditional | 0x655));
    job(&io, PRINTER, 0, 0, CDL(0x11, 0)); /* which takes longer than a seek */
    job(&io, PACKS, 0, INPUT | EIGHT, CDL(0x51, conditional | 0x655));
    finish(&io,
           "? 0:02031.4000000 0:02401.0000000 0:02400.0000901 0 ? 0:02402.6000081 0:A01 0:201 0 0 "
           "@2400 0:F1F2F1F2F1F2 0 0:000019000000",
           "", 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_ends_at_etx_and_a_test_names_the_terminal),
        cmocka_unit_test(ebcdic_becomes_the_corresponding_bcl),
        cmocka_unit_test(maintenance_segments_are_apart),
        cmocka_unit_test(paper_tape_is_read_to_a_control_code),
        cmocka_unit_test(paper_tape_is_punched_in_each_format),
        cmocka_unit_test(seven_track_tape_has_two_parities),
        cmocka_unit_test(a_pack_relocates_a_sector_to_a_spare),
        cmocka_unit_test(a_pack_is_initialised_verified_and_sought),
        cmocka_unit_test(cards_are_read_in_each_code),
        cmocka_unit_test(every_character_of_a_text_deck_is_read),
        cmocka_unit_test(cards_are_punched_in_each_code),
        cmocka_unit_test(the_printer_spaces_and_skips),
        cmocka_unit_test(the_console_waits_for_a_line),
        cmocka_unit_test(the_disk_keeps_words_and_tags),
        cmocka_unit_test(tape_has_blocks_and_marks),
        cmocka_unit_test(a_transfer_meets_bad_memory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
