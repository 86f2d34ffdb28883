/* Systems of many processors and IOMs ("Maximum Configuration", in chapter I). */
#include "tests/b7700/driver.h"

/* The first wakes the others. Each adds its number to the total, under a lock, and waits for its
 * own timer. Then it fails twice, which takes it to the stack of its own number. */
static const char seven_processors[] =
    " LEVEL 0\n VAR lock, total, stacks\n"
    " PROC add, amount, weight\n"
    "again: ONE\n RDLK lock\n BRTR again\n"
    " VALC total\n VALC amount\n ADD\n STOD total\n"
    " VALC stacks\n VALC weight\n ADD\n STOD stacks\n ZERO\n STOD lock\n EXIT\n ENDP\n"
    " HANDLER h\n PUSH 61\n RPRR\n PUSH 2\n EQUL\n BRTR moved\n NVLD\n"
    "moved: MKST\n NAMC add\n WHOI\n PUSH 53\n RPRR\n WHOI\n EQUL\n ENTR\n STOP\n ENDP\n LEVEL 2\n"
    " STACK s2[64]\n STACK s3[64]\n STACK s4[64]\n STACK s5[64]\n STACK s6[64]\n STACK s7[64]\n"
    " PUSH 0xFC\n INCN\n BRUN work\n"
    " START 2\n START 3\n START 4\n START 5\n START 6\n START 7\n"
    "work: DEXI\n PUSH 42, 1 << 23\n SPRR\n WHOI\n SINT\n PAUS\n NVLD\n";

TEST(seven_processors_have_their_own_stacks_and_timers)
{
    Guest *guest = guest_assemble(&b7700_machine, seven_processors);
    guest_configure(guest, "processors", 7);
    guest_run_to_halt(guest, 10000);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "total")), 1 + 2 + 3 + 4 + 5 + 6 + 7);
    assert_int_equal(guest_word(guest, guest_symbol(guest, "stacks")), 7);
    assert_in_range(guest_cycles(guest), 7 * 8192, 8 * 8192);
    assert_int_equal(guest_register_of(guest, 6, "IFR"), BIT(27) | BIT(23));
    guest_free(guest);
}

/* Gives a command at address 0 to the IOMs on some channels, and waits until it has been taken. */
#define GIVE                                                                                       \
    "GIVE MACRO channels, code, rest;W 0, 1 << 47 | code << 40 | rest;W 5, 0xE00000000000;OVRD;"   \
    "PUSH channels;INCN;MKST;NAMC taken;ENTR;ENDM;"                                                \
    "PROC taken;wait: ZERO;LODT;ZERO;SAME;BRFL wait;EXIT;ENDP;DEXI;"

static Io with_two_ioms(const char *code)
{
    Io io = {.guest = fixture_open(code)};
    guest_configure(io.guest, "ioms", 2);
    guest_attach_data(io.guest, "MT0", "", 0);
    return io;
}

/* The second is on channel 7, so its interrupts are bits 33 and 41 (table III-2-1). */
TEST(a_second_iom_has_its_own_channel_and_shares_only_exchanges)
{
    finish((Io[]){with_two_ioms(GIVE "GIVE 0x80, 11, 0")}, "@1 0:20001", "", 0);
    finish((Io[]){with_two_ioms(GIVE "GIVE 0x80, 15, 0")}, "@5 0:1005", "", BIT(41));
    finish((Io[]){with_two_ioms(GIVE "GIVE 0x80, 10, 12 << 23 | 0x2200")}, "@5 9", "", BIT(33));
}

/* Each has its own job map. The first writes a block on a tape, and the second, which has to wait
 * for it, reads that backward. */
TEST(two_ioms_take_turns_at_one_tape)
{
    Io io = with_two_ioms(GIVE "GIVE 1, 5, 0x2800;GIVE 1, 6, 0x2900;GIVE 1, 7, 0x2B00;"
                               "GIVE 0x80, 5, 0x2C00;GIVE 0x80, 6, 0x2D00;GIVE 0x80, 7, 0x2F00;"
                               "GIVE 1, 1, 16 << 28;GIVE 0x80, 1, 16 << 28");
    iocb(&io, AREA(0x2030, 1, 0), EIGHT, CDL(0x06, 0));
    iocb(&io, AREA(BUFFER, 1, 0), INPUT | EIGHT | BACKWARD, CDL(0x03, 0));
    fixture_put(io.guest, "@2810 0:004008000000 @2910 0:2200 @2C10 0:004008000000 @2D10 0:2208 "
                          "@2F00 0:010000000000");
    finish(&io, "@2400 'BBCCAA @2B00 0:02.02200.02200 @2F00 0:02.02208.02208", "", BIT(33));
}

/* Module 0 shuts out channel 7, and so the second IOM cannot reach its home address. */
TEST(a_memory_module_tells_the_ioms_apart)
{
    finish((Io[]){with_two_ioms(GIVE "PUSH 0x80, 0;SINH;PUSH 0x80;INCN;GIVE 1, 11, 0")},
           "@1 0:26001", "", BIT(41));
}

/* Word 8 of the disk holds the operators ONE and STOP. */
TEST(any_iom_can_load_any_processor)
{
    const uint8_t disk[9 * 7] = {[8 * 7] = 3, 0xB1, 0x95, 0xBF};
    Guest *guest = guest_create(&b7700_machine);
    guest_configure(guest, "processors", 4);
    guest_configure(guest, "ioms", 4);
    guest_configure(guest, "load_processor", 3);
    guest_configure(guest, "load_iom", 2);
    guest_attach_data(guest, "DK", disk, sizeof disk);
    guest_boot(guest, "DK");
    guest_run_to_halt(guest, 100);
    assert_int_equal(guest_register_of(guest, 3, "S"), 0x25);
    assert_int_equal(guest_register_of(guest, 3, "IFR"), BIT(26 + 6));
    guest_free(guest);
}

/* "CLEAR", in chapter VII. The program first takes away the module that the load will need. */
TEST(a_load_gives_the_memory_modules_their_limits_again)
{
    const uint8_t disk[9 * 7] = {[8 * 7] = 3, 0xB1, 0x95, 0xBF};
    Guest *guest = guest_assemble(&b7700_machine, " DEXI\n PUSH 0, 1\n SLMT\n PUSH 99\n");
    for (unsigned i = 0; i < 100 && guest_word(guest, guest_register(guest, "S")) != 99; i++)
        guest_run(guest, 1);
    guest_configure(guest, "load_segment", 8);
    guest_attach_data(guest, "DK", disk, sizeof disk);
    assert_int_equal(guest_word(guest, guest_register(guest, "S")), 99);
    guest_boot(guest, "DK");
    guest_run_to_halt(guest, 100);
    assert_int_equal(guest_word(guest, 0x20019), 1);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seven_processors_have_their_own_stacks_and_timers),
        cmocka_unit_test(a_second_iom_has_its_own_channel_and_shares_only_exchanges),
        cmocka_unit_test(two_ioms_take_turns_at_one_tape),
        cmocka_unit_test(a_memory_module_tells_the_ioms_apart),
        cmocka_unit_test(any_iom_can_load_any_processor),
        cmocka_unit_test(a_load_gives_the_memory_modules_their_limits_again)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
