/* COMPASS. Characters are in display code: A is 01, 0 is 33 and the blank 55. */
#include "frontend/cdc_pp/cdc_pp.h"
#include "frontend/machines.h"
#include "tests/support/guest.h"

#define assert_words(source, ...)                                                                  \
    check_words(source, (const uint64_t[]){__VA_ARGS__}, COUNT(((const uint64_t[]){__VA_ARGS__})))

static void check_words(const char *source, const uint64_t *words, size_t count)
{
    Guest *guest = guest_assemble(&cdc_pp_machine, source);
    for (size_t i = 0; i <= count; i++)
        if (guest_word(guest, 0100 + i) != (i < count ? words[i] : 0))
            fail_msg("word %zu is %04o in\n%s", i, (unsigned)guest_word(guest, 0100 + i), source);
    guest_free(guest);
}

TEST(columns_and_instructions)
{
    assert_words(
        "* A COMMENT\n A        LDN    10          TEN\n          PSN                SO IS THIS\n"
        "ADD\tadd\t10B\n LDC -0\n          UJN    A\n          SHN    -2\n          LJM    **,3\n",
        01412, 0, 03110, 02077, 07777, 00372, 01075, 00103, 0);
    assert_words(
        "  BASE M\n  CON 10,10D,1S3,-1,7&5,**2,7/2*2\n  VFD 10/7,2/1\n  BASE *\n  CON 10\n", 010,
        10, 8, 07776, 2, 0212, 6, 035, 10);
}

TEST(characters_and_literals)
{
    assert_words(
        "  CON 1RA,1LA,1HA,1AA,2R* ,2L**\n  DATA H*ABC*,C*AB*,3RABC\n  VFD 24/3HA B\n  DIS 2,AB\n",
        01, 0100, 0155, 05501, 04755, 04747, 0102, 0355, 0102, 0, 01, 0203, 0155, 0255, 0102,
        05555);
    assert_words("  LDC =C*A*\n  LDM =5\n  LDM =5\n", 02000, 0106, 05000, 0110, 05000, 0110, 0100,
                 0, 5);
}

TEST(macros_and_micros)
{
    assert_words(
        "PAIR MACRO A,B\n  LOCAL L\nL CON A_0,B,L\n  ENDM\n  PAIR 1,(2,3)\nX SUBR\n  UJN XX\n", 10,
        2, 3, 0100, 0100, 0104, 0375);
    assert_words("  MACRO LOG,S,E\n  IFLE E,1\nS SET 0\n  ELSE 2\nS LOG E/2\nS SET S+1\n  ENDM\n"
                 "N LOG 128\n  CON N\n",
                 7);
    assert_words("M MICRO 2,2,*ABCD*\nD DECMIC 7,2\nO OCTMIC 9\n  CON 2R\"M\",2R\"D\",\"O\"\n",
                 0203, 03342, 11);
    assert_words(
        "N SET 0\nA DUP 9\nN SET N+1\n  DUP 2,1\n  CON N\n  IFEQ N,2,1\n  STOPDUP\nA ENDD\n"
        "  ECHO 1,P=(5,6),Q=(7)\n  CON P+Q\n",
        1, 1, 2, 2, 12, 6);
    assert_words(
        "A EQU 1\nT IF -DEF,A\n  CON 1\nT ELSE\n  CON 2\nT ENDIF\n  IFC EQ,$X$X$,1\n  CON 3\n"
        "  IFC NE,$X$X$\n  CON 4\n  ENDIF\n",
        2, 3);
}

TEST(blocks_and_qualifiers)
{
    assert_words("  USE LATER\nB CON 7\n  USE\nA EQU 1\n  QUAL Q\nA EQU 2\n  CON A\n  QUAL *\n  "
                 "CON A,/Q/A,B\n",
                 2, 1, 2, 0104, 7);
    assert_words("  LOC 5\nHERE CON HERE,*\n", 5, 6);
}

TEST(a_name_may_hold_an_equals_sign)
{
    assert_words(" N=MAX EQU 5\n  LDN N=MAX+1\n  LDM =N=MAX\n", 01406, 05000, 0103, 5);
}

TEST(remote_code_waits_for_its_here)
{
    assert_words("  RMT\n  CON 1\n  RMT\nLATE RMT\n  CON 2\n  RMT\n  RMT\nA CON 3\n  RMT\n"
                 "  CON A\n  HERE\n  HERE\n  CON 4\nLATE HERE\n",
                 0102, 1, 3, 4, 2);
    assert_words("  RMT\n  CON LAST\n  RMT\nLOST RMT\n  CON 2\n  RMT\n  CON 7\nLAST END\n", 7,
                 0102);
    assert_words("  CON 1\nHERE\n  CON HERE\n", 1, 0101);
}

/* The codes are those of the manual's table of instructions. */
TEST(the_system_text_names_each_instructions_code)
{
    assert_words("*CALL COMSPIM\n  CON LJMI,SHNI,LDNI,LDCI,ADCI,LDDI,FNCI\n", 0100, 01000, 01400,
                 02000, 02100, 03000, 07700);
}

/* The field is 20000 words at 300, and 12345 is well inside it. */
TEST(the_system_text_relocates_and_checks_an_address)
{
    static const uint64_t cases[][2] = {{012345, 012645}, {2, 0302}, {0101, 0401},
                                        {017777, 020277}, {1, 0},    {020000, 0},
                                        {0777777, 0}};
    for (unsigned i = 0; i < COUNT(cases); i++) {
        Guest *guest = guest_assemblef(&cdc_pp_machine,
                                       "  SST\n  ORG RA\n  CON 3,200B\n  ORG PPFW\n  LDC %u\n"
                                       "  RJM CAA\n  UJN *\n*CALL COMPCAA\n",
                                       (unsigned)cases[i][0]);
        guest_run(guest, 1000);
        assert_int_equal(guest_register(guest, "A"), cases[i][1]);
        guest_free(guest);
    }
}

TEST(the_system_texts_time_passes_midnight)
{
    Guest *guest = guest_assemble(&cdc_pp_machine, "  SST\n  UJN *\n  .SPACE cm\n  ORG PDTL\n"
                                                   "  VFD 42/1,6/23,6/59,6/59\n"
                                                   "  .SPACE pp1\n  ORG PART\n  CON 999\n");
    guest_run(guest, 2000);
    const Space *central =
        &cdc_pp_machine.spaces[machine_find_space(&cdc_pp_machine, "cm", &(Error){0})];
    assert_int_equal(guest_word(guest, central->base + 062), 01000000);
    guest_free(guest);
}

TEST(errors)
{
    assert_assembly_error(&cdc_pp_machine, "  RMT\n  CON 1\n", "ended before the RMT");
    assert_assembly_error(&cdc_pp_machine, "  RMT\n  CON 1\n  RMT\n", "needs a HERE or an END");
    assert_assembly_error(&cdc_pp_machine, "=A EQU 1\n", "cannot be a symbol");
    assert_assembly_error(&cdc_pp_machine, "  LDN NOWHERE\n", "test:1:7: 'NOWHERE' is not defined");
    assert_assembly_error(&cdc_pp_machine, "  ERRNG 5-6\n", "test:1:3: ERRNG 5-6");
    assert_assembly_error(&cdc_pp_machine, "  IAM 5\n", "expected a comma and a channel");
    assert_assembly_error(&cdc_pp_machine, "  BASE O\n  CON 8\n", "test:2:7: ");
    assert_assembly_error(&cdc_pp_machine, "M MACRO\n  M\n  ENDM\n  M\n", "nested more than");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_and_instructions),
        cmocka_unit_test(characters_and_literals),
        cmocka_unit_test(macros_and_micros),
        cmocka_unit_test(blocks_and_qualifiers),
        cmocka_unit_test(a_name_may_hold_an_equals_sign),
        cmocka_unit_test(remote_code_waits_for_its_here),
        cmocka_unit_test(the_system_text_names_each_instructions_code),
        cmocka_unit_test(the_system_text_relocates_and_checks_an_address),
        cmocka_unit_test(the_system_texts_time_passes_midnight),
        cmocka_unit_test(errors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
