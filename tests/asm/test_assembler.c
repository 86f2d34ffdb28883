/* The shared assembler, through the B5500's syntax. */
#include "frontend/b5000/b5000.h"
#include "tests/support/guest.h"

/* Asserts that the source puts these words at its origin. */
#define assert_words(source, ...)                                                                  \
    check_words(source, (const uint64_t[]){__VA_ARGS__}, COUNT(((const uint64_t[]){__VA_ARGS__})))

static void check_words(const char *source, const uint64_t *words, size_t count)
{
    Guest *guest = guest_assemble(&b5500_machine, source);
    for (size_t i = 0; i <= count; i++)
        assert_int_equal(guest_word(guest, 04000 + i), i < count ? words[i] : 0);
    guest_free(guest);
}

TEST(expressions_follow_c)
{
    assert_words("WORD 1 + 2 * 3, (1 + 2) * 3, 1 << 2 + 1, 7 / 2, 7 % 4, 6 & 3 | 8, 5 ^ 1\n"
                 "WORD 2 < 3, 2 >= 3, !0 && 2, -1 & 0xF, ~0 & 0o17, 0b101, 1_000, *, 'AB'\n",
                 7, 9, 8, 3, 3, 10, 4, 1, 0, 1, 15, 15, 5, 1000, 04016, 02122);
    assert_words("RADIX 8\nWORD 17\nRADIX 16\nWORD 0B\n", 15, 11);
}

TEST(symbols_may_come_later)
{
    assert_words("WORD a, end\na = b + 1\nb EQU c * 2\nc = end - 0o4000\nend:\n", 5, 04002);
    assert_words("n SET 1\nWORD n\nn SET n + 1\nWORD N\n", 1, 2);
    assert_words("WORD p.inner\nPROC p\ninner: WORD 1\nENDP\n", 04001, 1);
}

TEST(syllables_pack_from_the_left)
{
    assert_words("LITC 1\nOPDC 2\nADD\nlabel: WORD label\n", 00004001201010055, 04001);
    assert_words("ADL\nBFU\nRNO\nINI\n", 00105423102350211); /* the B 5000's mnemonics */
}

TEST(macros_repeats_and_conditions)
{
    assert_words(
        "pair MACRO a, b=9\nLOCAL here\nhere: WORD a, b, here\nENDM\npair 1\npair (2), 3\n", 1, 9,
        04000, 2, 3, 04003);
    assert_words("down MACRO n\nIF n == 0\nEXITM\nENDIF\nWORD n\ndown (n - 1)\nENDM\ndown 3\n", 3,
                 2, 1);
    assert_words("REPEAT 2, i\nREPEAT 2, j\nWORD 10 * i + j + 1\nENDR\nENDR\n", 1, 2, 11, 12);
    assert_words("IF 0\nIF 1\nWORD 1\nENDIF\nELSEIF 1\nWORD 2\nELSE\nWORD 3\nENDIF\n"
                 "IFNDEF x\nWORD 4\nENDIF\nEND\nWORD 5\n",
                 2, 4);
}

TEST(errors_name_line_column_and_cause)
{
    static const char *const cases[][2] = {
        {"\n  OPCD 1\n", "test:2:3: unknown operator 'OPCD'; did you mean 'OPDC'?"},
        {"total = 1\n LITC totl\n", "test:2:7: 'totl' is not defined; did you mean 'total'?"},
        {" LITC 1024\n", "test:1:7: the value 1024 is outside 0 to 1023"},
        {"a: ADD\na: ADD\n", "test:2:1: 'a' is already defined at test:1"},
        {"a = b\nb = a\n", "test:1:1: 'a' depends on itself"},
        {"a = b + 1\nb = a + 1\n", "test:1:1: 'a' depends on itself"},
        {"WORD 1 / 0\n", "test:1:8: division by zero"},
        {"WORD 0o8\n", "'0o8' is not a number in radix 8"},
        {"WORD 99999999999999999999\n", "does not fit in 64 bits"},
        {"TEXT \"open\n", "test:1:6: the string has no closing quote"},
        {"ORG 32767\nWORD 1, 2\n", "test:2:1: this lies beyond the end of memory"},
        {"IF 1\nADD\n", "test:1:1: this IF has no ENDIF"},
        {"ADD\nm MACRO\nADD\n", "test:2:3: this MACRO has no ENDM"},
        {"m MACRO\nm\nENDM\nm\n", "nested more than 64 deep"},
        {"REPEAT 99999\nREPEAT 99999\nENDR\nENDR\n", "expands to more than"},
        {"a: RESERVE 1 - (b - a)\nb:\n", "never settles"},
        {"INCLUDE \"nothing.inc\"\n", "test:1:1: cannot find 'nothing.inc'"},
        {"ASSERT 1 > 2, \"too big\"\n", "test:1:8: too big"},
        {"m MACRO x\nLITC x\nENDM\n\nm 2000\n",
         "test:5:1: the value 2000 is outside 0 to 1023 (in line 1 of macro m)"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_assembly_error(&b5500_machine, cases[i][0], cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(expressions_follow_c),
                                       cmocka_unit_test(symbols_may_come_later),
                                       cmocka_unit_test(syllables_pack_from_the_left),
                                       cmocka_unit_test(macros_repeats_and_conditions),
                                       cmocka_unit_test(errors_name_line_column_and_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
