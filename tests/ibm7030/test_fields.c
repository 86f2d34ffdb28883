/* Variable-field-length arithmetic, conversion and the connectives. */
#include "tests/ibm7030/cases.h"

#define MINUS "$SB:(16)DD(BU,8),08"
#define ONES  "(16)DD,FFFFFFFFFFFFFFFF"

/* clang-format off */
static const Case integer_cases[] = {
    /* The Reference Manual's five examples of ADD. */
    {"+,A,8", "$R:DD(DU),75679|A:DD(D,16),376", "$R:DD(DU),113279", "RGZ"},
    {"+,A,8", "$R:DD(DU),45623|A:DD(D,16),-532", "$R:DD(DU),7577|" MINUS, "RLZ RN"},
    {"+,A,8", "$R:DD(DU),53200|A:DD(D,16),-532", "$R:DD,0|$SB:DD,0", "RZ"},
    {"+,A,8", MINUS "|$R:DD(DU),53200|A:DD(D,16),532", "$R:DD,0|" MINUS, "RZ RN"},
    {"+,A,8", "$R:DD(DU),53201|A:DD(D,16),-532", "$R:DD,1", "RGZ"},
    {"+I(BU,1),1", "$R:" ONES, "$L:DD,1|$R:DD,0", "RGZ"},
    {"+I(BU,1),1", "$L:" ONES "|$R:" ONES, "$L:DD,0|$R:DD,0", "LC RZ"},
    {"+I(DU,4),1", "$R:DD(DU),9999999999999999", "$L:DD,1|$R:DD,0", "RGZ"},
    {"-I(BU,8),3,127", "", "$L:(16)DD,8000000000000000", "PF RLZ RN"},
    /* Its figure 12, the larger of two numbers. */
    {"L,A; -MG,B; +,B", "A:DD,5|B:DD,9", "$R:DD,9", "RGZ"},
    {"+MGI(BU,8),2", MINUS "|$R:DD,5", "$R:DD,7|" MINUS, "RLZ RN"},
    {"L(B,12,4),A+.58,60", "$SB:(16)DD(BU,8),F7|A:DD,42; (16)DD(BU,8),F4",
     "$L:DD,10|$R:(16)DD,B000000000000000|$SB:(16)DD(BU,8),F8", "TF VF RLZ RN"},
    {"LWFN(D,18,6),A", "A:(8)DD(BU,18),616272", "$R:DD(DU),12|$SB:DD(BU,8),2", "UF RGZ"},
    {"LWF(B,2,4),A", "A:DD(BU,2),3", "$R:DD,0|$SB:DD(BU,8),3", "UF VF RZ"},
    {"LI(BU,8),5; M-(B,8,4),A", "A:(16)DD(BU,8),37", "A:(16)DD(BU,8),2F", "TF UF VF MOP RLZ RN"},
    {"LI(BU,8),5; M-(BU,8),A", "A:DD(BU,8),3", "A:DD(BU,8),2", "LC MOP RLZ RN"},
    {"L,B; M+(DU,16,8),A", "A:(16)DD(BU,16),F9F5|B:DD(DU),107", "A:(16)DD(BU,16),F0F2", "LC PF MOP RGZ"},
    {"LI(BU,8),5; M-MG,A", "A:DD(B,8),3", "A:DD,0", "MOP RZ"},
    {"LI(BU,8),5; M+MG,A", "A:DD(B,8),-7", "A:DD(B,8),-2", "MOP RLZ RN"},
    {"M+1(DU,12),A+.56", "A:DD(DU),99; DD(DU,4),9", "A:DD,0|A+1.:DD,0", "LC MOP RZ"},
    {"M-1,A", "A:DD(B,20),0", "A:DD(B,20),-1", "MOP RLZ RN"},
    {"ST(D,24,8),A", "$SB:(16)DD(BU,8),FD|$R:DD(DU),123|A:DD,0", "A:(16)DD(BU,24),F2F3FD", "PF MOP RLZ RN"},
    {"STN(B,8,2),A+.60,4", "$R:DD,(16)3F0|A:DD,0,0", "A:DD,15|A+1.:(16)DD(BU,4),E", "MOP RLZ RN"},
    {"SRD(DU,8),A,4", "$R:DD(DU),195|A:DD,0", "A:DD(DU,8),20", "MOP RGZ"},
    {"SRD(BU,4),A,2", "$R:DD,62|A:DD,0", "A:DD,0", "LC MOP RZ"},
    {"K,A,4", "$R:DD,(16)5F|A:DD(B,8),5", "", "AE"},
    {"KN,A", MINUS "|A:DD(B,8),0", "", "AE"},
    {"K,A", MINUS "|$R:DD,6|A:DD(B,8),-5", "", "AL"},
    {"KI(BU,8),4; KEI(BU,8),9", "$R:DD,5", "", "AH"},
    {"KI(BU,8),5; KEI(BU,8),9", "$R:DD,5", "", "AL"},
    {"KI(BU,8),4; KRI(BU,8),9", "$R:DD,5", "", "AE"},
    {"KI(BU,8),4; KRI(BU,8),5", "$R:DD,5", "", "AH"},
    {"KFI(BU,4),5", MINUS "|$R:DD,(16)F5", "", "AE"},
    {"KFI(BU,4),5; KFEI(BU,4),14,4", "$R:DD,(16)F5", "", "AH"},
    {"KFI(BU,4),4; KFRI(BU,4),6", "$R:DD,(16)F5", "", "AE"},
    {"*N,A", "$R:(16)DD,FFFFFFFFFFFF|A:(16)DD(BU,48),FFFFFFFFFFFF",
     "$L:(16)DD,000FFFFFFFFFFFE0|$R:(16)DD,0000000000100000", "RLZ RN"},
    {"*I(BU,8),3", "$R:(16)DD,1000000000002", "$R:(16)DD,600000", "PF RGZ"},
    {"LFTNI(BU,8),6; *I+(BU,8),7,1", "$R:DD,100", "$FT:(16)DD,68|$R:DD,16", "RGZ"},
    {"/NI(BU,8),7,4", MINUS "|$R:(16)DD,64F", "$R:(16)DD,E0|$RM:(16)DD,28|$SB:DD,0", "RGZ"},
    {"/I(BU,8),0", "$R:DD,9", "$R:DD,9", "ZD"},
    {"/,A,8", "A:DD(D,16),-12", "$TR:(16)DD,128|$LZC:VF,32; VF,4.0", "DTR RLZ RN"},
    {"LTRS,A,3", "A:" ONES, "$TR:(16)DD,FFFFFFFFFFFFFFF0|$LZC:VF,96; VF,1.32", "PF BTR RGZ"},
    {"LCV,A,1", "A:DD(D,30,6),-1234", "$R:DD,2468", "RLZ RN"},
    {"LCV,A", "A:" ONES, "$L:DD(DU),1844|$R:DD(DU),6744073709551615", "RGZ"},
    {"LTRCV,A", "A:DD(BU,32),4000000000", "$TR:DD(D),4000000000", "RGZ"},
    {"CV(D),0,4", MINUS "|$R:DD(DU),2551", "$L:(16)DD,FF0|$R:DD,0", "RLZ RN"},
    {"CVN(BU)", MINUS "|$L:(16)DD,FFF0000000000FF5", "$L:DD,0|$R:DD(DU),255", "RLZ RN"},
    /* Figure 19, a decimal product. */
    {"LCV,A,8; LTRCV(D,30,6),A+.30; *(B,64,4),$TR,8; DCV(B,0,8); ST(D,54,6),B",
     "A:DD(D,30,6),1234,-5678|B:DD,0", "B:DD(D,54,6),-7006652", "MOP RLZ RN"},
    /* Progressive indexing, and the second index. */
    {"L(V+ICR)(BU,8),.8($1); +(V-I)(BU,8),.8($1)", "$1:XW,A,2|A:DD(BU,8),3,4", "$1:XW,A,1|$R:DD,7", "XVGZ RGZ"},
    {"L(V+I)(BU,8),.8($0)", "", "", "OP"},
    {"STI(BU,8),0", "", "", "OP"},
    {"L(BU,4),A,1($1)", "$1:XW,(8)4001.40|A:DD(BU,8),255", "$R:DD,4080", "RGZ"},
};

/* The counts are in word 7: left zeros as a bit address, and all ones in half-words. */
static const Case connective_cases[] = {
    {"LF(BU,12,6),A,4", "$R:" ONES "|A:(8)DD(BU,12),0177", "$R:(16)DD,FFFFFFFFFFF013FF|$LZC:VF,7; VF,3.32", "RGZ"},
    {"C1010(BU,64,4),0", "$R:DD,1", "$L:" ONES "|$R:(16)DD,FFFFFFFFFFFFFFFE|$LZC:VF,0; VF,63.32", "RGZ"},
    {"C1111(BU,10,4),0", "", "$R:(16)DD,3FFFF", "RGZ"},
    {"C1111(BU,8),0,124", "", "$L:(16)DD,F000000000000000|$LZC:VF,0; VF,2.0", "PF RGZ"},
    {"SF(BU,9,3),A+.60", "$R:(16)DD,F9FAFB|A:DD,0,0", "A:DD,2|A+1.:(2)DD(BU,5),10011|$LZC:VF,2; VF,2.0", "MOP RGZ"},
    {"CT0110,A", "$R:DD,77|A:DD,77", "$R:DD,77|$LZC:VF,64", "RZ"},
    {"CM1111,$TF", "", "", "TF"},
};
/* clang-format on */

TEST(integer_arithmetic_and_conversion)
{
    ASSERT_CASES(integer_cases, CLASS_SET(FIELD));
}

TEST(connectives_and_their_counts)
{
    ASSERT_CASES(connective_cases, CLASS_SET(CONNECT));
}

/* On 0011 in storage and 0101 in the accumulator, each gives its own name. */
TEST(the_sixteen_connectives)
{
    for (unsigned f = 0; f < 16; f++) {
        Guest *guest = guest_assemblef(&ibm7030_machine, "  LI(BU,4),5; CI%u%u%u%u(BU,4),3\n",
                                       f >> 3, f >> 2 & 1, f >> 1 & 1, f & 1);
        guest_run(guest, 2);
        assert_int_equal(guest_word(guest, WORD_RIGHT), f);
        assert_int_equal(get(guest_word(guest, WORD_COUNTS), COUNT_ONES), __builtin_popcount(f));
        guest_free(guest);
    }
}

/* Figure 13, for + and -, +MG and -MG: the accumulator's 5+ 3+ 5- 3- against 3+ 5+ 3+ 5+, and then
 * against the same negated. */
TEST(the_table_of_signs)
{
    static const struct {
        const char *op, *results;
    } rows[] = {{"+", "8+8+2-2+2+2-8-8-"},
                {"-", "2+2-8-8-8+8+2-2+"},
                {"+MG", "8+8+8-8-2+0+2-0-"},
                {"-MG", "2+0+2-0-8+8+8-8-"}};
    for (unsigned i = 0; i < 8 * COUNT(rows); i++) {
        const char *result = rows[i / 8].results + 2 * (i % 8);
        Guest *guest =
            guest_assemblef(&ibm7030_machine, "  LI(B,8),%s%d; %sI(B,8),%s%d\n", i & 2 ? "-" : "",
                            i & 1 ? 3 : 5, rows[i / 8].op, i & 4 ? "-" : "", i & 1 ? 5 : 3);
        guest_run(guest, 2);
        assert_int_equal(guest_word(guest, WORD_RIGHT), result[0] - '0');
        assert_int_equal(get(guest_word(guest, WORD_SIGN), SIGN_NEGATIVE), result[1] == '-');
        guest_free(guest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integer_arithmetic_and_conversion),
        cmocka_unit_test(connectives_and_their_counts),
        cmocka_unit_test(the_sixteen_connectives),
        cmocka_unit_test(the_table_of_signs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
