/* The input/output module and its units (chapter IV and appendix K). */
#include "devices/console.h"
#include "tests/b7700/cases.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    COMMANDS = 0x2100,
    IOCBS = 0x2200, /* eight words apart */
    BUFFER = 0x2400,
    UNITS = 0x2800,
    HEADS = 0x2900,
    HEADER = 0x2B00
};

enum {
    READER = 10,
    PUNCH,
    PRINTER,
    CONSOLE,
    DISK,
    TAPE = 16
};

#define BIT(n)               (UINT64_C(1) << (n))
#define ASCII                BIT(47)
#define SIDE_LINK            BIT(46)
#define ATTENTION            BIT(45)
#define INPUT                BIT(44)
#define TRANSLATE            BIT(42)
#define EIGHT                BIT(41)
#define PROTECT              BIT(40)
#define BACKWARD             BIT(39)
#define TAGS(kind)           ((uint64_t)(kind) << 36)
#define CDL(operation, rest) ((uint64_t)(operation) << 40 | (rest))
#define AREA(address, words, characters)                                                           \
    ((uint64_t)(characters) << 37 | (uint64_t)(words) << 20 | (address))

/* Gives each command in turn. It waits for a synchronous job, and pushes its result. */
static const char driver[] =
    "DEXI;" UNMASK "PUSH 0x2100;STOD x;"
    "next: VALC x;LODT;ZERO;SAME;BRTR done;VALC x;LODT;W 5, 0xE00000000000;OVRD;ONE;INCN;"
    "taken: ZERO;LODT;ZERO;SAME;BRFL taken;"
    "VALC x;LODT;ISOL 43, 4;PUSH 10;EQUL;BRFL on;PAUS;PUSH 40;RPRR;DLET;PUSH 5;LODT;"
    "on: VALC x;ONE;ADD;STOD x;BRUN next;done: NOOP";

typedef struct {
    Guest *guest;
    unsigned commands, jobs;
} Io;

static void command(Io *io, unsigned code, uint64_t operands)
{
    guest_set_word(io->guest, COMMANDS + io->commands++, BIT(47) | (uint64_t)code << 40 | operands);
}

static uint64_t iocb(Io *io, uint64_t area, uint64_t iocw, uint64_t cdl)
{
    uint64_t address = IOCBS + 8 * io->jobs++;
    guest_set_word(io->guest, address + 2, area);
    guest_set_word(io->guest, address + 3, iocw);
    guest_set_word(io->guest, address + 4, cdl);
    return address;
}

static void job(Io *io, unsigned unit, uint64_t area, uint64_t iocw, uint64_t cdl)
{
    command(io, 10, unit << 23 | iocb(io, area, iocw, cdl));
}

/* The driver's own interrupts stay pending, in the fault register. */
static void finish(Io *io, const char *expected, const char *output, uint64_t faults)
{
    assert_stopped_with(io->guest, expected);
    assert_string_equal(guest_output(io->guest), output);
    assert_int_equal(guest_register(io->guest, "IFR"), faults);
    guest_free(io->guest);
}

TEST(cards_are_read_in_each_code)
{
    Io io = {.guest = fixture_open(driver)};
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
    Io io = {.guest = fixture_open(driver)};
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
    Io io = {.guest = fixture_open(driver)};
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
    Io io = {.guest = fixture_open(driver)};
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
    Io io = {.guest = fixture_open(driver)};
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
    Io io = {.guest = fixture_open(driver)};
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
    Io io = {.guest = fixture_open(driver)};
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
        Io io = {.guest = fixture_open(driver)};
        guest_configure(io.guest, "fail_address", 0x2031);
        guest_configure(io.guest, "fail_kind", kind);
        job(&io, CONSOLE, AREA(0x2030, 2, 0), EIGHT, CDL(0x34, 0));
        finish(&io, results[kind - 1], kind == 1 ? "BBCCAA123456\n" : "BBCCAA\n", 0);
    }
}

/* Two lines for the printer are queued, on channel 12; the second asks for an interrupt. */
static Io with_queue(void)
{
    Io io = {.guest = fixture_open(driver)};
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
    Io io = {.guest = fixture_open(driver)};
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
        cmocka_unit_test(cards_are_read_in_each_code),
        cmocka_unit_test(every_character_of_a_text_deck_is_read),
        cmocka_unit_test(cards_are_punched_in_each_code),
        cmocka_unit_test(the_printer_spaces_and_skips),
        cmocka_unit_test(the_console_waits_for_a_line),
        cmocka_unit_test(the_disk_keeps_words_and_tags),
        cmocka_unit_test(tape_has_blocks_and_marks),
        cmocka_unit_test(a_transfer_meets_bad_memory),
        cmocka_unit_test(a_queue_runs_to_its_end),
        cmocka_unit_test(an_exception_stops_a_queue),
        cmocka_unit_test(a_side_link_starts_another_unit),
        cmocka_unit_test(an_exchange_finds_a_channel_or_waits_for_one),
        cmocka_unit_test(an_inhibited_module_starts_nothing),
        cmocka_unit_test(the_fail_register_reports_other_errors),
        cmocka_unit_test(status_names_the_ready_units_at_the_home_address)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
