/* Each register of the matrix (manual, section 2), and the function box against host arithmetic. */
#include "support/random.h"
#include "tests/b1900/check.h"

#include <stdio.h>

TEST(nibbles_lie_in_t_l_and_fb_from_the_left)
{
    check("T=123456",
          "MOVE TA TO LF|MOVE TB TO LE|MOVE TC TO LD|MOVE TD TO LC|MOVE TE TO LB|MOVE TF TO LA",
          "L=654321");
    check("L=123456",
          "MOVE LA TO FLF|MOVE LB TO FLE|MOVE LC TO FLD|MOVE LD TO FLC|MOVE LE TO FT|MOVE LF TO FU",
          "FB=654321");
    check("FB=123456",
          "MOVE FU TO TF|MOVE FT TO TE|MOVE FLC TO TD|MOVE FLD TO TC|MOVE FLE TO TB|MOVE FLF TO "
          "TA|MOVE FL TO X",
          "T=654321 X=3456");
}

TEST(plain_registers_hold_what_fits)
{
    check("X=ABCDE8",
          "MOVE X TO BR|MOVE BR TO LR|MOVE LR TO FA|MOVE FA TO FB|MOVE FB TO CP|MOVE CP TO Y|"
          "MOVE Y TO CA|MOVE CA TO CB|MOVE CB TO CC|MOVE CC TO CD|MOVE CD TO T",
          "BR=ABCDE8 LR=ABCDE8 FA=ABCDE8 FB=ABCDE8 CP=E8 Y=E8 CA=8 CB=8 CC=8 CD=8 T=8");
}

TEST(null_gives_zero_and_sources_take_nothing)
{
    check("X=5 Y=5 T=5 L=5 FA=5 FB=5 BR=5",
          "MOVE X TO NULL|MOVE NULL TO X|MOVE NULL2 TO Y|MOVE NULL4 TO T|MOVE NULL12 TO L|"
          "MOVE NULL15 TO FA|MOVE BLANK TO FB|MOVE CMND TO BR",
          "X=0 Y=0 T=0 L=0 FA=0 FB=0 BR=0");
    check("X=5 switches:ABCDEF",
          "MOVE X TO CSW|MOVE X TO SUM|MOVE X TO INCN|MOVE CSW TO T|MOVE SUM TO L",
          "T=ABCDEF L=5 INCN=0");
}

TEST(maxs_is_the_size_in_bits)
{
    check("memory:80", "MOVE MAXS TO X", "X=100000");
    check("", "MOVE MAXS TO X", "X=FC0000");
}

TEST(a_reads_as_the_next_micro_and_jumps_when_written)
{
    check("Y=3F", "MOVE A TO X|MOVE Y TO A|MOVE 1 TO T|MOVE 1 TO L", "X=10 T=0 L=1 clocks=5");
}

TEST(a_move_to_m_is_ored_into_the_next_micro_once)
{
    check("T=3", "MOVE T TO M|MOVE 4 TO X|MOVE 4 TO Y|MOVE M TO L", "X=7 Y=4 L=15A3 @1=8004");
    check("T=1", "MOVE T TO M|JUMP FORWARD|MOVE 1 TO X|MOVE 1 TO Y", "X=0 Y=1");
    check("", "LIT H9112 TO M|NOP|WORD H3456", "Y=123456");
    Guest *guest = prepare("", "MOVE 3 TO M|MOVE 4 TO X");
    guest_run(guest, 1);
    assert_holds(guest, "M=3");
    guest_run(guest, 1);
    assert_holds(guest, "M=0 X=7");
    guest_free(guest);
}

/* Figure 2-32: 32 values are pushed. Popping then goes through them, the zero that TAS held, and
 * round to the 31st again. */
TEST(the_a_stack_wraps_as_in_the_manual)
{
    Guest *guest = prepare("FA=1000", "REPEAT 32, N|MOVE N + 1 TO TAS|ENDR|REPEAT 35|MOVE TAS TO "
                                      "X|WRITE 16 BITS FROM X INC FA|ENDR");
    guest_run_to_halt(guest, 1000);
    for (unsigned i = 0; i < 35; i++)
        assert_int_equal(guest_word(guest, 0x100 + i), i <= 32 ? 32 - i : 64 - i);
    guest_free(guest);
    check(
        "",
        "MOVE 1 TO TAS|MOVE 2 TO TAS|MOVE 3 TO TAS|MOVE TAS TO NULL|MOVE TAS TO TAS|MOVE TAS TO X",
        "X=2 TAS=1");
}

TEST(time_counts_every_three_clocks_from_its_reset)
{
    check("", "SHIFT X LEFT BY 20|MOVE TIME TO Y", "Y=A");
    check("", "MOVE 9 TO TIME|SHIFT X LEFT BY 28|MOVE TIME TO Y", "Y=A");
    check("TIME=FFFFFF", "MOVE TIME TO Y", "Y=2");
}

TEST(errors_set_cd_and_the_processors_own_halt_it)
{
    check("", "SET PERM TO 6|MOVE PERM TO X", "X=6 CD=8");
    check("", "SET PERP TO 8|MOVE PERP TO X", "X=0 CD=0");
    check_stop("", "SET PERM TO 8", STOP_FAULT, "error halt", "PERM=8 CD=8");
    check_stop("", "SET PERP TO 1", STOP_FAULT, "error halt", "PERP=1 CD=8");
    check("", "SET MSSW TO 13|MOVE MSSW TO X", "X=1");
    check("X=7 source:1", "MOVE MSSW TO X", "X=0");
}

TEST(the_logical_outputs_are_cut_to_cpl)
{
    check("X=ABCDCC Y=123AAA CP=0C",
          "MOVE XANY TO S0A|MOVE XORY TO S1A|MOVE XEOY TO S2A|MOVE CMPX TO S3A|MOVE CMPY TO "
          "S4A|MOVE MSKX TO S5A|MOVE MSKY TO S6A",
          "S0A=888 S1A=FEE S2A=766 S3A=233 S4A=555 S5A=DCC S6A=AAA");
    check("X=ABCDEF CP=1F", "MOVE MSKX TO T|MOVE 0 TO CP|MOVE CMPY TO Y", "T=ABCDEF Y=0");
}

TEST(the_conditions)
{
    const char *all = "MOVE BICN TO TA|MOVE XYCN TO TB|MOVE XYST TO TC|MOVE FLCN TO TD";
    check("", all, "T=040800");
    check("X=800001 Y=800003 FB=5 S0B=FF0006", all, "T=BAB300");
    check("X=100 Y=1 CP=08 FB=7 S0B=6 CC=4", all, "T=817500");
    check("X=19 Y=19 CP=A4 FB=6 S0B=6 CD=6", all, "T=FCB900");
    check("X=1 Y=1 CP=24 CD=1", all, "T=047800");
    check("INCN=5 CC=8", "MOVE XYST TO X", "X=0");
    check("INCN=2", "MOVE XYST TO Y|MOVE INCN TO T", "Y=4 T=2");
}

TEST(decimal_digits_over_nine_follow_the_same_rule)
{
    check("X=0F Y=0F CP=28", "MOVE SUM TO T", "T=14");
    check("X=10 Y=0F CP=28", "MOVE DIFF TO T", "T=0B");
    check("X=39 Y=1 CP=26", "MOVE SUM TO T|CARRY SUM", "T=0 CP=A6");
}

static uint64_t in_digits(uint64_t number)
{
    return number ? in_digits(number / 10) << 4 | number % 10 : 0;
}

TEST(sums_and_differences_are_exact_at_every_length)
{
    enum {
        CASES = 640,
        TABLE = 0x10000,
        ROW = 8 + 4 * 24 + 8
    };
    static uint64_t expected[CASES][3];
    Random random = {1};
    Guest *guest = prepare(
        "FA=10000 FB=280",
        "ROW|READ 8 BITS TO T INC FA|MOVE T TO CP|READ 24 BITS TO X INC FA|READ 24 BITS TO Y INC "
        "FA|"
        "MOVE SUM TO T|WRITE 24 BITS FROM T INC FA|MOVE DIFF TO T|WRITE 24 BITS FROM T INC FA|"
        "MOVE BICN TO T|WRITE 8 BITS FROM T INC FA|COUNT FL DOWN BY 1|IF FL NEQ 0 GO TO ROW");
    for (uint64_t i = 0; i < CASES; i++) {
        bool decimal = i % 32 > 24;
        uint64_t units = decimal ? i % 32 - 25 : i % 32, modulus = 1, carry = i / 32 % 2;
        for (unsigned j = 0; j < units; j++)
            modulus *= decimal ? 10 : 2;
        uint64_t x = i < 128 ? modulus - 1 : random_below(&random, modulus);
        uint64_t y = i < 64 ? 0 : random_one_in(&random, 6) ? x : random_below(&random, modulus);
        uint64_t sum = (x + y + carry) % modulus, difference = (modulus + x - y - carry) % modulus;
        expected[i][0] = decimal ? in_digits(sum) : sum;
        expected[i][1] = decimal ? in_digits(difference) : difference;
        expected[i][2] = carry << 2 | (uint64_t)(x < y + carry) << 1 | (x + y + carry >= modulus);
        guest_set_bits(guest, TABLE + i * ROW, 8, carry << 7 | (decimal ? 32 + 4 * units : units));
        guest_set_bits(guest, TABLE + i * ROW + 8, 48,
                       decimal ? in_digits(x) << 24 | in_digits(y) : x << 24 | y);
    }
    guest_run_to_halt(guest, 100000);
    for (uint64_t i = 0; i < CASES; i++) {
        assert_int_equal(guest_bits(guest, TABLE + i * ROW + 56, 24), expected[i][0]);
        assert_int_equal(guest_bits(guest, TABLE + i * ROW + 80, 24), expected[i][1]);
        assert_int_equal(guest_bits(guest, TABLE + i * ROW + 109, 3), expected[i][2]);
    }
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nibbles_lie_in_t_l_and_fb_from_the_left),
        cmocka_unit_test(plain_registers_hold_what_fits),
        cmocka_unit_test(null_gives_zero_and_sources_take_nothing),
        cmocka_unit_test(maxs_is_the_size_in_bits),
        cmocka_unit_test(a_reads_as_the_next_micro_and_jumps_when_written),
        cmocka_unit_test(a_move_to_m_is_ored_into_the_next_micro_once),
        cmocka_unit_test(the_a_stack_wraps_as_in_the_manual),
        cmocka_unit_test(time_counts_every_three_clocks_from_its_reset),
        cmocka_unit_test(errors_set_cd_and_the_processors_own_halt_it),
        cmocka_unit_test(the_logical_outputs_are_cut_to_cpl),
        cmocka_unit_test(the_conditions),
        cmocka_unit_test(decimal_digits_over_nine_follow_the_same_rule),
        cmocka_unit_test(sums_and_differences_are_exact_at_every_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
