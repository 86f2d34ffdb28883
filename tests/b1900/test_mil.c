/* The assembler, and the disassembler against it. */
#include "tests/b1900/check.h"

#include <stdio.h>
#include <string.h>

static void assert_assembles(const char *statements, const char *words)
{
    Guest *guest = prepare("", statements);
    assert_holds(guest, words);
    guest_free(guest);
}

/* The first are worked out from the layouts in docs/b1900.md; the last is in the manual. */
TEST(statements_have_their_encodings)
{
    assert_assembles(
        "EXIT|MOVE X TO Y|MOVE SUM TO X|MOVE 24 TO CP|SET CD TO 4|LIT H3520 TO FA|READ 24 BITS TO "
        "X INC FA|"
        "WRITE 16 BITS FROM T INC FA AND DEC FL|EXTRACT 4 BITS FROM T(20) TO L|MOVE S5B TO Y|XCH "
        "S9 F S8|"
        ".A|IF FL NEQ 0 GO TO -A|SKIP WHEN TE EQL 12 FALSE|CALL -A|SHIFT T LEFT BY 12 BITS TO "
        "X|MICRO @0B1A@",
        "@0=1BA4 @1=10A1 @2=10E0 @3=8C18 @4=3F04 @5=9800 @6=3520 @7=7118 @8=7B90 @9=BC64 @A=21B5 "
        "@B=0798 @C=5791 @D=646C @E=F003 @F=A08C @10=0B1A");
}

TEST(every_word_disassembles_to_what_assembles_to_it)
{
    Guest *blank = guest_create(&b1900_machine);
    Vm *vm = guest_vm(blank, ENGINE_INTERP);
    Buffer source = {0};
    unsigned unnamed = 0;
    uint64_t *memory = vm->memory + b1900_machine.spaces->base, at = 0x1000;
    buffer_add_text(&source, "ORG H10000\n");
    for (unsigned micro = 0; micro <= 0xFFFF; micro += micro < 0x1000 ? 1 : 7) {
        Instruction instruction;
        memory[at] = micro;
        memory[at + 1] = micro ^ 0x5555;
        b1900_machine.decode(vm, 0, at, &instruction);
        buffer_printf(&source, " %s\n", instruction.text);
        unnamed += micro >= 0x1000 && micro >> 12 != 0xB && !strncmp(instruction.text, "MICRO", 5);
        at = instruction.next;
    }
    Guest *guest = guest_assemble(&b1900_machine, buffer_text(&source));
    while (at-- > 0x1000)
        assert_int_equal(guest_word(guest, at), memory[at]);
    assert_in_range(unnamed, 0, 40); /* branches back by no distance */
    buffer_free(&source);
    guest_free(guest);
    guest_free(blank);
}

TEST(call_stacks_are_told_how_each_micro_passes_control)
{
    static const Flow flows[] = {FLOW_NEXT,   FLOW_CALL,   FLOW_RETURN, FLOW_JUMP, FLOW_JUMP,
                                 FLOW_BRANCH, FLOW_BRANCH, FLOW_BRANCH, FLOW_NEXT, FLOW_JUMP};
    Guest *guest = prepare("", "LIT 1 TO X|CALL 0|EXIT|MOVE S1A TO A|BIND|GO TO 0|INC CA BY 1 TEST|"
                               "BIAS BY F TEST|MOVE X TO M|NOP");
    Instruction instruction = {0};
    for (unsigned i = 0; i < COUNT(flows); i++) {
        b1900_machine.decode(guest_vm(guest, ENGINE_INTERP), 0, instruction.next, &instruction);
        assert_int_equal(instruction.flow, flows[i]);
    }
    guest_free(guest);
}

TEST(words_are_described_as_numbers_characters_and_micros)
{
    Buffer text = {0};
    b1900_machine.describe(0, 0xD6D2, &text);
    assert_string_equal(buffer_text(&text), "54994, \"OK\", 13C-BRANCH_BACK by -1746 words");
    buffer_free(&text);
}

TEST(defines_macros_and_conditionals)
{
    check("",
          "DEFINE WAIT-FLAG = CA (1)  * a remark|DEFINE KEPT = S5A#|DEFINE ALSO = KEPT|SET "
          "WAIT-FLAG|MOVE \"A1\" TO ALSO",
          "CA=4 S5A=C1F1");
    check("",
          "PUT MACRO WHAT, WHERE=Y|.IF WHAT > 5|MOVE (WHAT * 2) TO WHERE|.ELSE|MOVE -(WHAT) TO "
          "WHERE|.ENDIF|ENDM|PUT 6, X|PUT 2",
          "X=C Y=FFFFFE");
    assert_assembles(
        "HEAD = 3|BITS 3, 5, HEAD|BITS 2, -1|TEXT \"A\"|NEXT|BITS 4, 1|WORD NEXT, -(1 + 1)",
        "@0=AFC1 @1=1000 @2=10 @3=FFFE");
}

TEST(clauses_nest_and_take_an_else)
{
    const char *source =
        "IF X LSS Y THEN|IF CA EQL 3 THEN|MOVE 1 TO T|ELSE|BEGIN|MOVE 2 TO T|LIT 2 TO L|END|ELSE|"
        "IF X EQL 0 THEN|LIT 3 TO T|ELSE|MOVE 4 TO T|MOVE 9 TO FA";
    check("Y=1 CA=3", source, "T=1 L=0 FA=9");
    check("Y=1", source, "T=2 L=2 FA=9");
    check("", source, "T=3 FA=9");
    check("X=1", source, "T=4 FA=9");
}

TEST(a_far_condition_becomes_a_skip_and_a_branch)
{
    assert_assembles("IF CA(0) GO TO +A|RESERVE 14|.A", "@0=566E");
    assert_assembles("IF CA(0) GO TO +A|RESERVE 16|.A", "@0=6648 @1=C010");
}

static void assert_source_gives(const char *source, const char *words)
{
    Guest *guest = guest_assemble(&b1900_machine, source);
    assert_holds(guest, words);
    guest_free(guest);
}

TEST(a_label_may_share_its_line_with_a_statement)
{
    assert_source_gives("TWO MACRO\n NOP\n HALT\n ENDM\n"
                        "FIRST   NOP\nTOP     LIT DATA TO X\n  A-B   GO TO TOP\n.BACK   TWO\n"
                        "MOVE X TO Y\n        GO TO -BACK\nDATA    WORD A-B, FIRST\n",
                        "@0=0 @1=9000 @2=0080 @3=D003 @4=0 @5=1 @6=10A1 @7=D004 @8=30 @9=0");
}

/* MAXM is register 10 of column 3, and TOPM register 8 of column 1. */
TEST(the_b1726s_segments_and_registers_assemble)
{
    assert_source_gives(" NOP\n SEGMENT MAIN AT H40\n LOAD-MSMA START\n MOVE MAXM TO X\n"
                        " MOVE X TO TOPM\n LOAD-MSMA STOP\n GO TO MAIN\n",
                        "@4=1AE0 @5=1098 @6=D003");
    assert_source_gives("MAXM = 5\n MOVE MAXM TO X\n", "@0=8005");
}

TEST(mistakes_are_named)
{
    static const char *const cases[][2] = {
        {" MOVE X TO Q\n", "1:12: expected a register"},
        {" MOV X TO Y\n", "did you mean 'MOVE'"},
        {" SET X TO 1\n", "four-bit register"},
        {" MOVE 16 TO CA\n", "outside 0 to 15"},
        {" READ 32 BITS TO X\n", "outside 1 to 31"},
        {" READ 8 BITS TO FA\n", "X, Y, T or L"},
        {" COUNT FA AND FL UP BY 1\n", "no micro counts both"},
        {" GO TO -BACK\n", "no label .BACK above"},
        {" GO TO H20000\n", "distance in words"},
        {" CALL 8\n", "word boundary"},
        {" EXTRACT 8 BITS FROM T(20)\n", "outside 0 to 16"},
        {" CARRY 2\n", "CARRY 0, CARRY 1"},
        {" NOP\n ELSE\n", "does not follow"},
        {" IF CYF THEN\n BEGIN\n", "not finished"},
        {"TOP MOVE X TO Q\n", "1:15: expected a register"},
        {" DIAGNOS READ TO X\n", "did you mean 'DIAGNOSE'"},
        {" LOAD-MSMA STOP\n", "must come in turn"},
        {"TWO MACRO\n NOP\n NOP\n ENDM\n IF CYF THEN\nTOP TWO\n", "needs BEGIN and END"},
        {" END\n NOP\n", "has no BEGIN"},
        {" ADD S1B TO FA\n", "left word"},
        {" DEFINE Q = X\n DEFINE Q = Y\n", "already defined"},
        {"TWO MACRO\n NOP\n NOP\n ENDM\n IF CYF THEN\n TWO\n", "needs BEGIN and END"}};
    for (unsigned i = 0; i < COUNT(cases); i++)
        assert_assembly_error(&b1900_machine, cases[i][0], cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(statements_have_their_encodings),
        cmocka_unit_test(every_word_disassembles_to_what_assembles_to_it),
        cmocka_unit_test(call_stacks_are_told_how_each_micro_passes_control),
        cmocka_unit_test(words_are_described_as_numbers_characters_and_micros),
        cmocka_unit_test(defines_macros_and_conditionals),
        cmocka_unit_test(clauses_nest_and_take_an_else),
        cmocka_unit_test(a_far_condition_becomes_a_skip_and_a_branch),
        cmocka_unit_test(a_label_may_share_its_line_with_a_statement),
        cmocka_unit_test(the_b1726s_segments_and_registers_assemble),
        cmocka_unit_test(mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
