/* Each micro, with results worked out from its description and clocks from the timing table in
 * docs/b1900.md. Memory, the cache and the bus have tests of their own. */
#include "tests/b1900/check.h"

#include <stdio.h>

TEST(moves_are_right_justified)
{
    check("X=123456", "MOVE X TO Y|MOVE X TO CA|MOVE CA TO L|MOVE X TO FL",
          "Y=123456 CA=6 L=6 FB=3456 clocks=4");
    check("", "MOVE 200 TO X|LIT HABCDEF TO Y|LIT 1 TO T", "X=C8 Y=ABCDEF T=1 A=60 clocks=5");
}

TEST(a_scratchpad_read_waits_for_a_write_just_before_it)
{
    check("X=7 S15B=9", "MOVE X TO S3A|MOVE S15B TO Y", "S3A=7 S3B=0 Y=9 clocks=3");
    check("X=7", "MOVE X TO S3B|NOP|MOVE S3B TO Y", "S3B=7 Y=7 clocks=3");
    check("X=7", "NOP|NOP|NOP|MOVE X TO S3B|MOVE S3B TO Y", "Y=7 clocks=5");
}

TEST(nibbles_are_manipulated_modulo_16)
{
    check("T=CCCCCC",
          "SET TA TO 5|AND TB WITH 5|OR TC WITH 5|EOR TD WITH 5|INC TE BY 5|DEC TF BY 13",
          "T=54D91F clocks=6");
    check("CA=F CB=E", "INC CA BY 1 TEST|MOVE 1 TO X|INC CB BY 1 TEST|MOVE 1 TO Y",
          "CA=0 CB=F X=0 Y=1 clocks=4");
    check("CA=0 CB=1", "DEC CA BY 1 TEST|MOVE 1 TO X|DEC CB BY 1 TEST|MOVE 1 TO Y",
          "CA=F CB=0 X=0 Y=1");
}

TEST(bit_tests_branch_either_way)
{
    check("CA=8", "IF CA(0) GO TO +A|MOVE 1 TO X|.A|IF CA(3) GO TO +A|MOVE 1 TO Y|.A",
          "X=0 Y=1 clocks=4");
    check("", ".A|INC CA BY 1|IF CA(1) FALSE GO TO -A", "CA=4 clocks=11");
}

TEST(skips_test_any_all_and_equal)
{
    static const struct {
        const char *test;
        bool holds;
        unsigned left;
    } cases[] = {{"ANY 3", true, 6},       {"ANY 9", false, 6}, {"ANY 0", false, 6},
                 {"ALL 6", true, 6},       {"ALL 3", false, 6}, {"ALL 0", true, 6},
                 {"EQL 6", true, 6},       {"EQL 2", false, 6}, {"ALL 2 CLEAR", true, 4},
                 {"ALL 3 CLEAR", false, 6}};
    for (unsigned i = 0; i < COUNT(cases); i++) {
        char source[128], after[64];
        snprintf(source, sizeof source,
                 "SKIP WHEN CA %s|MOVE 1 TO X|SKIP WHEN CB %s FALSE|MOVE 1 TO Y", cases[i].test,
                 cases[i].test);
        snprintf(after, sizeof after, "X=%d Y=%d CA=%u CB=%u clocks=4", !cases[i].holds,
                 cases[i].holds, cases[i].left, cases[i].left);
        check("CA=6 CB=6", source, after);
    }
}

TEST(a_skip_passes_one_word_even_of_a_long_literal)
{
    check("", "SKIP WHEN CA EQL 0|LIT H8107 TO X", "X=0 Y=7");
}

TEST(t_is_shifted_rotated_and_extracted)
{
    check("T=123456",
          "SHIFT T LEFT BY 8 TO X|ROTATE T LEFT BY 8 TO Y|ROTATE T RIGHT BY 4 TO FA|SHIFT T LEFT "
          "BY 24 TO L",
          "X=345600 Y=345612 FA=612345 L=0 T=123456 clocks=4");
    check("T=123456 CP=4", "SHIFT T LEFT BY CPL TO X|ROTATE T LEFT BY 28 TO Y|SHIFT T RIGHT BY 12",
          "X=234560 Y=234561 T=123");
    /* The example in the MIL manual. */
    check("T=0138E4", "EXTRACT 4 BITS FROM T(20) TO L|EXTRACT 9 BITS FROM T(7) TO X",
          "L=4 X=138 clocks=2");
}

TEST(calls_push_the_bit_address_of_the_next_micro)
{
    check("",
          "GO TO +A|BACK|MOVE TAS TO X|MOVE X TO A|.A|CALL BACK|CALL +A|HALT|.A|MOVE 1 TO Y|EXIT",
          "X=40 Y=1 A=60 clocks=14");
    check("L=20 T=1F", "BIND|MOVE 1 TO X|MOVE 1 TO Y", "X=0 Y=0 clocks=3");
}

TEST(clear_zeroes_what_it_names)
{
    const char *full = "X=1 Y=1 T=1 L=1 FA=1 FB=FFFFFF CP=FF";
    check(full, "CLEAR L Y FA FU", "X=1 Y=0 T=1 L=0 FA=0 FB=0FFFFF CP=FF clocks=1");
    check(full, "CLEAR T X FL CP", "X=0 Y=1 T=0 L=1 FA=1 FB=FF0000 CP=0");
}

TEST(x_and_y_shift_alone_or_together)
{
    check("X=923456 Y=923456", "SHIFT X LEFT BY 4|SHIFT Y RIGHT BY 4",
          "X=234560 Y=092345 clocks=10");
    check("X=923456 Y=923456", "ROTATE X LEFT BY 28|ROTATE Y RIGHT BY 4", "X=234569 Y=692345");
    check("X=1 Y=1", "SHIFT X LEFT BY UNIT|MOVE H38 TO CP|SHIFT Y LEFT BY UNIT", "X=2 Y=10");
    check("X=123456 Y=789ABC", "SHIFT XY LEFT BY 8", "X=345678 Y=9ABC00 clocks=9");
    check("X=123456 Y=789ABC", "ROTATE XY RIGHT BY 28", "X=6789AB Y=C12345");
    check("X=123456 Y=789ABC", "SHIFT XY RIGHT BY 48", "X=0 Y=0");
}

/* Manual, "FB Register": FL wraps upward, and stops at zero. */
TEST(counts_move_fa_and_fl)
{
    check("FA=FFFFFE FB=12FFFE", "COUNT FA UP BY 5|COUNT FL UP BY 3", "FA=3 FB=120001 clocks=2");
    check("FA=2 FB=120002", "COUNT FA AND FL DOWN BY 3", "FA=FFFFFF FB=120000");
    check("FA=100 FB=100", "COUNT FA UP AND FL DOWN BY CPL", "FA=118 FB=E8");
    check("FA=100 FB=100", "COUNT FA DOWN AND FL UP BY 31|COUNT FA DOWN BY 1|COUNT FL DOWN BY 2",
          "FA=E0 FB=11D");
}

TEST(f_moves_to_and_from_pairs)
{
    check("FA=1 FB=2 S4A=3 S4B=4", "XCH S4 F S5", "FA=3 FB=4 S4A=3 S4B=4 S5A=1 S5B=2 clocks=2");
    check("FA=1 FB=2 S4A=3 S4B=4", "XCH S4 F S4", "FA=3 FB=4 S4A=1 S4B=2");
    check("FA=1 FB=2 S4A=3 S4B=4", "STORE F INTO S9|LOAD F FROM S4",
          "FA=3 FB=4 S9A=1 S9B=2 clocks=3");
    check("FA=10 S1A=5 S2A=16", "ADD S1A TO FA|SUBTRACT S2A FROM FA", "FA=FFFFFF clocks=2");
}

TEST(bias_sets_the_length_and_unit)
{
    check("FB=70000A S0B=400005 CP=88",
          "BIAS BY UNIT|MOVE CP TO X|BIAS BY F|MOVE CP TO Y|BIAS BY S|MOVE CP TO T|BIAS BY F AND S",
          "X=87 Y=8A T=A5 CP=85 clocks=15");
    check("FB=400100 S0B=200 CP=0C",
          "BIAS BY CP|MOVE CP TO X|BIAS BY F AND CP|MOVE CP TO Y|BIAS BY F", "X=2C Y=2C CP=38");
    check("FB=1", "BIAS BY F TEST|MOVE 1 TO X|CLEAR FL|BIAS BY F TEST|MOVE 1 TO Y", "X=0 Y=1 CP=0");
}

TEST(carry_is_set_only_by_its_micro)
{
    check("X=FFFFFF Y=1", "MOVE SUM TO T|MOVE CP TO L|CARRY SUM", "L=18 CP=98 clocks=3");
    check("X=1 Y=2", "CARRY DIFFERENCE|MOVE CP TO L|CARRY 0|MOVE CP TO T|CARRY 1",
          "L=98 T=18 CP=98");
}

TEST(normalize_shifts_until_the_top_bit_or_the_end_of_fl)
{
    check("X=000123 FB=500020", "NORMALIZE", "X=918000 FB=500011 clocks=16");
    check("X=000123 FB=4", "NORMALIZE", "X=1230 FB=0");
    check("X=000103 FB=20 CP=8", "NORMALIZE", "X=40C0 FB=1A");
    check("X=000100 FB=1000 CP=8", "NORMALIZE", "X=0 FB=0 clocks=4097");
}

TEST(the_console_micros)
{
    check("X=ABCDEF", "NOP|MONITOR 77|LOAD LAMPS", "LAMPS=ABCDEF X=ABCDEF clocks=3");
    check("", "HALT|MOVE 1 TO X", "X=0 A=10 steps=1");
    check("starts:1 PERM=4", "HALT|MOVE 1 TO X", "X=1 PERM=0");
}

TEST(what_is_undefined_stops_at_the_micro)
{
    static const unsigned micros[] = {0x0100, 0x0A00, 0x0F00, 0x0080, 0x0002, 0x0006,
                                      0x000F, 0x0820, 0x0B05, 0x0013, 0x001C, 0x0023,
                                      0x0037, 0x0060, 0x0063, 0x0075, 0x007C};
    for (unsigned i = 0; i < COUNT(micros); i++) {
        char source[32];
        snprintf(source, sizeof source, "NOP|MICRO %u", micros[i]);
        check_stop("", source, STOP_FAULT, "undefined", "A=10 steps=1");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moves_are_right_justified),
        cmocka_unit_test(a_scratchpad_read_waits_for_a_write_just_before_it),
        cmocka_unit_test(nibbles_are_manipulated_modulo_16),
        cmocka_unit_test(bit_tests_branch_either_way),
        cmocka_unit_test(skips_test_any_all_and_equal),
        cmocka_unit_test(a_skip_passes_one_word_even_of_a_long_literal),
        cmocka_unit_test(t_is_shifted_rotated_and_extracted),
        cmocka_unit_test(calls_push_the_bit_address_of_the_next_micro),
        cmocka_unit_test(clear_zeroes_what_it_names),
        cmocka_unit_test(x_and_y_shift_alone_or_together),
        cmocka_unit_test(counts_move_fa_and_fl),
        cmocka_unit_test(f_moves_to_and_from_pairs),
        cmocka_unit_test(bias_sets_the_length_and_unit),
        cmocka_unit_test(carry_is_set_only_by_its_micro),
        cmocka_unit_test(normalize_shifts_until_the_top_bit_or_the_end_of_fl),
        cmocka_unit_test(the_console_micros),
        cmocka_unit_test(what_is_undefined_stops_at_the_micro),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
