/* The diagnostic and maintenance panel, and the second processor (manual, sections 2 and 4). */
#include "tests/b1900/check.h"

#include <string.h>

static void press(Guest *guest, const char *name)
{
    const Button *button = b1900_machine.buttons;
    while (strcmp(button->name, name) != 0)
        button++;
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++) {
        Vm *vm = guest_vm(guest, engine);
        if (!strcmp(name, "start"))
            vm->core.stopped = STOP_NONE;
        vm_disturb(vm);
        button->press(vm);
    }
}

static void load(Guest *guest, unsigned select, unsigned group, uint32_t switches)
{
    guest_configure(guest, "register_select", select);
    guest_configure(guest, "register_group", group);
    guest_configure(guest, "switches", switches);
    press(guest, "load-switches");
}

static void start(Guest *guest, const char *after)
{
    press(guest, "start");
    guest_run_to_halt(guest, 1000000);
    assert_holds(guest, after);
}

/* Table 2-2. */
TEST(load_moves_the_switches_to_a_register)
{
    Guest *guest = prepare("TAS=5", "HALT|MOVE DATA TO Y");
    guest_run_to_halt(guest, 10);
    load(guest, 2, 2, 0x123456);
    load(guest, 0, 1, 0xFFFFFA);
    assert_holds(guest, "T=1A3456 LAMPS=A");
    load(guest, 5, 3, 0x777);
    load(guest, 2, 11, 0x999);
    assert_holds(guest, "S3B=777 S3A=0 TAS=5 LAMPS=5");
    load(guest, 3, 14, 0x320000); /* CMND and DATA: a byte for the printer */
    load(guest, 3, 13, 0xC1);
    load(guest, 3, 14, 0x120000);
    start(guest, "Y=C20001");
    guest_free(guest);
}

/* Table 2-3, and "INC (Increment) Push Button". */
TEST(load_and_inc_step_through_memory)
{
    Guest *guest = prepare("FA=1000 PERM=2", "NOP");
    load(guest, 6, 9, 0xFF1234);
    press(guest, "inc");
    load(guest, 6, 13, 0xABCDEF);
    press(guest, "inc");
    assert_holds(guest, "@100=1234 @101=ABCD @102=EF00 FA=1028 PERM=0");
    load(guest, 2, 8, 0x1008);
    load(guest, 6, 12, 0);
    assert_holds(guest, "LAMPS=34ABCD");
    load(guest, 6, 8, 0);
    assert_holds(guest, "LAMPS=34AB");

    load(guest, 2, 8, 0x1000); /* A word goes back with one bit changed, and its old check bits. */
    load(guest, 6, 10, 0);
    load(guest, 6, 11, (uint32_t)guest_register(guest, "LAMPS") ^ 1);
    load(guest, 6, 8, 0);
    assert_holds(guest, "@100=1235 LAMPS=1234");
    load(guest, 6, 14, 0);
    assert_true(guest_register(guest, "LAMPS") >> 20 & 1); /* a single error */
    load(guest, 6, 15, 0);
    assert_false(guest_register(guest, "LAMPS") >> 20);
    guest_free(guest);
}

/* The micros are MOVE 7 TO X and HALT, and memory has another literal. */
TEST(a_program_can_be_keyed_into_the_cache)
{
    Guest *guest = prepare("", "MOVE 1 TO X");
    load(guest, 6, 0, 0x8007);
    press(guest, "inc");
    load(guest, 6, 1, 0x0001);
    load(guest, 2, 4, 0);
    load(guest, 6, 2, 0);
    assert_holds(guest, "LAMPS=18007");
    load(guest, 6, 3, 0);
    assert_holds(guest, "LAMPS=100");
    start(guest, "X=7");
    load(guest, 2, 4, 0);
    load(guest, 6, 7, 0);
    start(guest, "X=1");
    guest_free(guest);
}

/* Table 2-4. The loop's second micro is word 1. */
TEST(stop_on_a_halts_where_the_switches_say)
{
    Guest *guest = prepare("register_select:6 register_group:4 switches:1F",
                           ".A|COUNT FA UP BY 1|COUNT FL UP BY 1|GO TO -A");
    start(guest, "A=10 FA=1 FB=0");
    start(guest, "A=10 FA=2 FB=1");
    guest_free(guest);
}

/* Table 2-5. The tape holds MOVE 1 TO X, MOVE 2 TO Y and HALT. */
TEST(single_micro_steps_but_not_from_the_cassette)
{
    Guest *guest =
        prepare("single_micro:1 register_select:2 register_group:1", "MOVE 3 TO X|MOVE 4 TO Y");
    start(guest, "X=3 Y=0 steps=1");
    start(guest, "Y=4 LAMPS=4 steps=2");
    guest_attach_data(guest, "CASSETTE", "\x80\x01\x81\x02\x00\x01", 6);
    press(guest, "mode");
    start(guest, "X=1 Y=2 steps=5");
    guest_set_register(guest, "X", 0);
    press(guest, "rewind");
    start(guest, "X=1 steps=8");
    guest_free(guest);
}

/* The master sends a number to port 1. The slave adds up 1 to that number in a subroutine, and
 * sends the sum back on channel 7. Each keeps the sender in S0A, and its own MSSW in S1A. */
static const char conversation[] =
    "ORG 64|MOVE 24 TO CP|MOVE MSSW TO S1A|"
    "IF MSSW EQL 4 GO TO SLAVE|IF MSSW EQL 8 GO TO SLAVE|"
    "LIT 3000 TO L|MOVE H13 TO T|DISPATCH WRITE|IF INCN(0) THEN|HALT|CALL RECEIVE|HALT|"
    "RECEIVE|IF INCN(2) FALSE GO TO RECEIVE|DISPATCH READ AND CLEAR|MOVE T TO S0A|EXIT|"
    "ADD-UP|MOVE FL TO Y|MOVE SUM TO X|COUNT FL DOWN BY 1|IF FL NEQ 0 GO TO ADD-UP|EXIT|"
    "SLAVE|CALL RECEIVE|MOVE L TO FL|CALL ADD-UP|MOVE X TO L|MOVE 7 TO T|DISPATCH WRITE";

TEST(the_processors_talk_through_ports_0_and_1)
{
    for (unsigned b_is_master = 0; b_is_master < 2; b_is_master++) {
        Guest *guest =
            prepare(b_is_master ? "processors:2 master:1" : "processors:2", conversation);
        guest_run_to_halt(guest, 1000000);
        assert_int_equal(guest_register(guest, "L"), 3000 * 3001 / 2);
        assert_holds(guest, b_is_master ? "S0A=17 S1A=C X=0" : "S0A=17 S1A=0 X=0");
        assert_int_equal(guest_register_of(guest, 1, "S0A"), 0x03);
        assert_int_equal(guest_register_of(guest, 1, "S1A"), b_is_master ? 8 : 4);
        assert_true(guest_translated_steps(guest) > 4 * 3000);

        guest_configure(guest, "display", !b_is_master);
        load(guest, 2, 1, 0x55);
        assert_int_equal(guest_register_of(guest, 1, "Y"), 0x55);
        assert_holds(guest, "Y=0");
        guest_free(guest);
    }
}

/* "Port Absent Detection". */
TEST(a_slave_that_is_off_line_is_absent)
{
    check("processors:2 slave:0", conversation, "INCN=9");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(load_moves_the_switches_to_a_register),
        cmocka_unit_test(load_and_inc_step_through_memory),
        cmocka_unit_test(a_program_can_be_keyed_into_the_cache),
        cmocka_unit_test(stop_on_a_halts_where_the_switches_say),
        cmocka_unit_test(single_micro_steps_but_not_from_the_cassette),
        cmocka_unit_test(the_processors_talk_through_ports_0_and_1),
        cmocka_unit_test(a_slave_that_is_off_line_is_absent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
