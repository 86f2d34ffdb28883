/* The units, and the translation of their codes (chapter IV, section 3). */
#include "devices/console.h"
#include "tests/b7700/driver.h"

#include <stdlib.h>
#include <unistd.h>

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

static void type(const Io *io, const char *text)
{
    Error error;
    unsigned unit;
    must(unit_find(&b7700_machine, "SPO", &unit, &error), &error);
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
    type(&io, "OK THEN\nMORE\n");
    finish(&io, "0:02031.0000000 0:02401.2000000 @2400 'OK_THE 0:D50000000000 @1 0:4001",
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

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(cards_are_read_in_each_code),
                                       cmocka_unit_test(every_character_of_a_text_deck_is_read),
                                       cmocka_unit_test(cards_are_punched_in_each_code),
                                       cmocka_unit_test(the_printer_spaces_and_skips),
                                       cmocka_unit_test(the_console_waits_for_a_line),
                                       cmocka_unit_test(the_disk_keeps_words_and_tags),
                                       cmocka_unit_test(tape_has_blocks_and_marks),
                                       cmocka_unit_test(a_transfer_meets_bad_memory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
