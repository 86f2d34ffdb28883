#include "tests/b7700/cases.h"

TEST(numbers)
{
    assert_outcome("PUSH 0, 1, 255, 256, 65536, -2, 1.0, -0.5, 1.0e3, 'AB'",
                   "0 1 255 256 65536 -2 0:261000000000 0:66C000000000 0:249F40000000 0:C1C2");
}

TEST(variables_in_procedures)
{
    assert_outcome("VALC p;STOP;PROC p;VAR a = 2, t = 5:9;DOUBLE b = 3;PROC q;VALC b;VALC "
                   "a;MULT;SNGL;RETN;ENDP;"
                   "VALC q;NTGR;LODT t;RTAG;ADD;RETN;ENDP",
                   "11");
    assert_outcome("MKST;NAMC p;D 7;ONE;ENTR;STOP;PROC p, DOUBLE a, b;VALC b;RETN;ENDP", "1");
}

TEST(strings_in_each_code)
{
    assert_outcome("STRING a = \"AB\" \"C\", b BCL = \"A1\", c ASCII = \"a\", d DIGITS = \"12F\";"
                   "ZERO;NXLV a;ZERO;NXLV b;ZERO;NXLV c;ZERO;NXLV d;LOAD b;ISOL 47, 28",
                   "'ABC___ 0:441C30C30C30 0:612020202020 0:12F000000000 5:C300002");
}

TEST(arrays)
{
    assert_outcome(
        "STACK s[16];ARRAY m[3][4], big[600] SEGMENTED;DOUBLE two[2];"
        "PUSH 7, 3, 2;NXLN m;INDX;STOD;PUSH 8, 599;INDX big;STOD;PUSH 9, 1;INDX two;STOD;"
        "PUSH 3, 2;VALC m;PUSH 3, 1;VALC m;PUSH 599;VALC big;PUSH 343;VALC big;ONE;VALC two;PUSH "
        "600;VALC big",
        "7 0 8 0 2:9 2:0 600" INVALID_INDEX);
}

TEST(words_may_be_placed_anywhere)
{
    Guest *guest = guest_assemble(
        &b7700_machine, " PUSH 0x8000\n LODT\n STOP\n ORG 0x8000\n WORD 7\n ORG 0x170\n WORD 8\n");
    guest_run_to_halt(guest, 100);
    assert_int_equal(guest_word(guest, guest_register(guest, "S")), 7);
    assert_int_equal(guest_word(guest, 0x170), 8);
    guest_free(guest);
}

TEST(mistakes_are_named)
{
    static const char *const cases[][2] = {
        {"here: VALC here\n", "test:1:12: 'here' is not a variable or a procedure"},
        {" VALC (3,0)\n", "the level 3 is outside 0 to 2"},
        {" NAMC (2,4096)\n", "the index 4096 is outside 0 to 4095"},
        {" LT8 256\n", "outside 0 to 255"},
        {" PUSH 1.0e70\n", "too large or too small"},
        {" BRUN far\n SEGMENT s\n NOOP\n ALIGN\nfar: STOP\n", "another segment"},
        {" MCHR 1\n", "belongs in a PICTURE"},
        {" EXSD ADD\n", "expected an edit operator"},
        {" PROC p\n", "no ENDP"},
        {" ENDP\n", "no PROC"},
        {" STRING s BCL = \"\xC3\xA9\"\n", "lacks one of these characters"},
        {" ARRAY a[1000000], b[1000000]\n", "does not fit in memory"},
        {" ISOL 47\n", "expected ','"},
        {" VALK x\n", "did you mean 'VALC'"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_assembly_error(&b7700_machine, cases[i][0], cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(numbers),
                                       cmocka_unit_test(variables_in_procedures),
                                       cmocka_unit_test(strings_in_each_code),
                                       cmocka_unit_test(arrays),
                                       cmocka_unit_test(words_may_be_placed_anywhere),
                                       cmocka_unit_test(mistakes_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
