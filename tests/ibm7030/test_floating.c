/* Floating point, against the Reference Manual's rules and against the host's arithmetic. */
#include "support/random.h"
#include "tests/ibm7030/cases.h"

#include <fenv.h>
#include <math.h>

#define NOISY "$IND:DD,1|"
#define TWO   "A:DD(N),2|"
#define XFP   "DD(N),1X1024"
#define XFN   "DD(N),1X-1500"

/* clang-format off */
static const Case cases[] = {
    {"L,A", "$L:DD,5|$SB:DD(BU,8),7|A:DD(N),-.25S5", "$L:(16)DD,0038000000000005|$SB:DD(BU,8),8", "TF VF RLZ RN"},
    {"L(N),A", "A:DD(U),1", "$L:(16)DD,0028000000000000", "RGZ"},
    {"LWFNA(U),A", "A:DD(U),-1S3", "$L:DD(U),1|$SB:DD(BU,8),11", "UF VF RLZ RN"},
    {"DL,A", TWO "$L:DD,15|$R:(16)DD,FFFFFFFFFFFFFFFF", "$L:DD(N),2|$R:(16)DD,FFFFF", "RGZ"},
    {"DLWF,A", "A:DD(N),0S4", "$SB:DD(BU,8),4", "TF RZ"},
    {"L,A", "A:DD(N),1X64", "", "XPL RGZ"},
    {"L,A", "A:DD(N),1X512", "", "XPH RGZ"},
    {"L(N),A", "A:DD(U),1X1024", "$L:DD(U),1X1024", "XPFP RGZ"},
    {"L(N),A", "A:DD(U),1X-1000", "$L:DD(N),1X-1047", "XPU RGZ"},
    {"LFTN,A", "A:DD(N),3S7", "$FT:DD(N),-3|$L:DD,0", "TF UF VF RLZ RN"},
    {"LWF,A; STN,B", "A:DD(N),3S1|B:DD(N),0", "B:DD(N),-3S1", "VF MOP RLZ RN"},
    {"LN,A; +(N),$L", "A:DD(N),2", "$L:DD(N),4|$SB:DD(BU,8),8", "RLZ RN"},
    {"L,A; -,B", TWO "B:DD(N),2.75", "$L:DD(N),.75", "RLZ RN"},
    {"L,A; -,A", "A:DD(N),2", "$L:DD(N),0X2", "LS RZ"},
    {"L,A; +(U),A", "A:DD(N),3", "$L:DD(N),2", "LC RGZ"},
    {"L,A; +(U),A", "A:DD(N),2", "$L:DD(N),0X2", "LC RGZ"},
    /* A difference has 48 guard bits; and a zero still aligns the other operand. */
    {"L,A; -,B", "A:DD(N),1|B:DD(N),1X-60", "$L:(16)DD,000FFFFFFFFFFFF0", "PSH RGZ"},
    {"L,A; +,B", "A:DD(N),0|B:DD(N),1X-48", "$L:DD,0", "LS RZ"},
    {"L,A; +,B", TWO "B:" XFN, "$L:DD(N),2", "PSH RGZ"},
    {"L,A; -,B", TWO "B:" XFP, "$L:" XFP, "XPFP RLZ RN"},
    {"L,A; +,A", "A:DD(N),1X1023", "$L:" XFP, "XPO XPH RGZ"},
    {"LN,A; +MG,B", TWO "B:DD(N),1", "$L:DD(N),3", "RLZ RN"},
    {"L,A; -MG,B", TWO "B:DD(N),9", "$L:DD(N),0X2", "RZ"},
    {"L,A; M-A,B", TWO "B:DD(N),-1S2", "B:DD(N),-1S2", "UF MOP RLZ RN"},
    {"LN,A; M+MG,B", TWO "B:DD(N),-5", "B:DD(N),-3", "MOP RLZ RN"},
    {"L,A; M-MG,B", TWO "B:DD(N),1", "B:DD(N),0X1", "MOP RZ"},
    {"L,A; K,B", TWO "B:DD(U),2", "", "RGZ AE"},
    {"L,A; K,B", "A:DD(N),0X60|B:DD(N),1", "", "PSH RZ AH"},
    {"L,A; K,B", "A:" XFP "|B:DD(N),.7X2000", "", "XPFP RGZ AE"},
    {"LN,A; KMG,B", TWO "B:DD(N),1", "", "RLZ RN AH"},
    {"L,A; KN,A; KR,B", TWO "B:DD(N),3", "", "RGZ AE"},
    {"LN,A; KMGN,A; KMGR,A", "A:DD(N),2", "", "RLZ RN AH"},
    {"L,A; *N,B", TWO "B:DD(N),1.5", "$L:DD(N),3", "RLZ RN"},
    {"L,A; *(U),A", "A:DD(N),1", "$L:(16)DD,0044000000000000", "RGZ"},
    {"L,A; *,B", TWO "B:DD(N),0", "$L:DD(N),0X2", "ZM RZ"},
    {"L,A; *,B", TWO "B:" XFN, "$L:(16)DD,BB94000000000000", "RGZ"},
    {"L,A; *,A", "A:DD(N),1X-600", "", "XPU RGZ"},
    {"L,A; /,B", "A:DD(N),1|B:DD(N),3", "$L:(16)DD,003AAAAAAAAAAAA0|$LZC:DD,0", "RGZ"},
    {"L,A; /(U),B", "A:DD(N),3|B:DD(N),2", "$L:DD(N),1.5|$LZC:VF,1", "PF RGZ"},
    {"L,A; /,B", TWO "B:DD(N),0X5", "$L:DD(N),2", "ZD RGZ"},
    {"L,A; /,B", TWO "B:" XFN, "$L:DD(N),1X1500", "XPFP RGZ"},
    {"L,A; R/N,B", TWO "B:DD(N),7", "$L:DD(N),3.5", "RLZ RN"},
    {"L,A; SRT,B", "A:DD(N),2|B:DD(N),0", "B:(16)DD,002B504F333F9DE0", "MOP RGZ"},
    {"L,A; SNRT,B", "A:DD(N),-6.25|B:DD(N),0", "B:DD(N),-2.5", "IR MOP RLZ RN"},
    /* Double precision: 1 + 2^-60, and the square of 1 + 2^-47. */
    {"DL,A; D+,B; ST(U),A; SLO,B", "A:DD(N),1|B:DD(N),1X-59", "A:DD(N),1|B:DD(N),1X-59", "PSH MOP RGZ"},
    {"DL(N),A; D*(N),A; ST(U),A; SLO,B", "A:(16)DD,0028000000000010|B:DD(N),0",
     "A:(16)DD,0028000000000020|B:DD(N),1X-93", "MOP RGZ"},
    {"DLN,A; D-MG,B", TWO "B:DD(N),.5", "$L:DD(N),1.5", "RLZ RN"},
    {"DL,A; LFT,B; *N+,B", TWO "B:DD(N),3", "$L:DD(N),7", "RLZ RN"},
    {"DL,A; F+,B", TWO "B:DD(N),1X40", "$L:DD(N),4", "RGZ"},
    {"DL,A; D/,B; SRD,A", "A:DD(N),1|B:DD(N),3", "A:(16)DD,003AAAAAAAAAAAB0|$RM:DD(N),1X-47", "MOP RGZ"},
    {"DL,A; D/,B", "A:DD(N),1X-1000|B:DD(N),3", "", "RU RGZ"},
    {"DL,A; SHFR,50; SLO(U),B", TWO "B:DD,0", "B:(16)DD,05D2000000000000", "MOP RGZ"},
    {"DL,A; SHFL,1", "A:DD(N),3", "$L:DD(N),2", "LC RGZ"},
    {"DL,A; E-,B", TWO "B:DD(N),9", "$L:DD(N),.125", "RGZ"},
    {"DL(U),A; E+I(N),3", "A:DD(U),5", "$L:DD(N),40", "RGZ"},
    /* Noisy mode brings in ones, but only where there is normalizing to do. */
    {"L(N),A", NOISY "A:DD(U),2", "$L:(16)DD,004BFFFFFFFFFFF0", "RGZ NM"},
    {"L,A; -,B", NOISY "A:DD(N),3|B:DD(N),2", "$L:(16)DD,0028000000000010", "RGZ NM"},
    {"L,A; -(U),B", NOISY "A:DD(N),3|B:DD(N),2", "$L:(16)DD,0044000000000000", "RGZ NM"},
};
/* clang-format on */

TEST(each_operation)
{
    ASSERT_CASES(cases, CLASS_SET(FLOAT));
}

static long double number_of(uint64_t word)
{
    int exponent = (int)get(word, REAL_MAGNITUDE) * (get(word, REAL_EXPONENT_SIGN) ? -1 : 1);
    long double size = ldexpl((long double)get(word, REAL_FRACTION), exponent - 48);
    return get(word, REAL_SIGN) ? -size : size;
}

static long double cut_to_48_bits(long double number)
{
    int exponent;
    long double fraction = frexpl(number, &exponent);
    return ldexpl(truncl(ldexpl(fraction, 48)), exponent - 48);
}

/* With exponents at most 48 apart, each result is the exact one, truncated. */
TEST(results_are_exact_ones_truncated)
{
    enum {
        PAIRS = 1000,
        FIRST = 1000,
        STRIDE = 6
    };
    Guest *guest = guest_assemblef(&ibm7030_machine,
                                   "  LX,$1,N\nLOOP L(N),0($1); +(N),1.($1); ST(N),2.($1)\n"
                                   "  L(N),0($1); *(N),1.($1); ST(N),3.($1)\n"
                                   "  L(N),0($1); SRTA(N),5.($1); /(N),1.($1); ST(N),4.($1)\n"
                                   "  V+I,$1,%d.; CB,$1,LOOP; BD,$\nN XW,%d.,%d\n",
                                   STRIDE, FIRST, PAIRS);
    Random random = {7030};
    for (unsigned i = 0; i < 2 * PAIRS; i++)
        guest_set_word(guest, FIRST + i / 2 * STRIDE + i % 2,
                       (random_next(&random) & ones(53)) | BIT(12) |
                           placed(REAL_MAGNITUDE, random_below(&random, i % 8 < 4 ? 3 : 25)));
    guest_run(guest, 1 + 12 * PAIRS);
    assert_true(guest_translated_steps(guest) > 11 * PAIRS);
    assert_int_equal(fesetround(FE_TOWARDZERO), 0);
    for (uint64_t at = FIRST; at < FIRST + PAIRS * STRIDE; at += STRIDE) {
        volatile long double a = number_of(guest_word(guest, at)),
                             b = number_of(guest_word(guest, at + 1));
        const long double exact[] = {a + b, a * b, a / b, sqrtl(fabsl(a))};
        for (unsigned i = 0; i < COUNT(exact); i++)
            assert_true(number_of(guest_word(guest, at + 2 + i)) == cut_to_48_bits(exact[i]));
    }
    fesetround(FE_TONEAREST);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operation),
        cmocka_unit_test(results_are_exact_ones_truncated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
