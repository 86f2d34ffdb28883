/* The string operators. `src` is BBCCAA123456 and `dst` twelve dots; a protected word follows each.
 */
#include "tests/b7700/cases.h"

#define SOURCE(at)      " 5:E4." at ".02030 "
#define DESTINATION(at) " 5:E4." at ".02040 "

/* Six characters are offered, and the pointers stop `at` a character and word, with some `left`. */
#define WHILE(relation, delimiter, at, left, all, text)                                            \
    {"T" relation "D", "LOAD dst;LOAD src;PUSH 6, " delimiter ";$;RTFF", all " @2040 " text},      \
        {"T" relation "U", "LOAD dst;LOAD src;PUSH 6, " delimiter ";$;RTFF",                       \
         DESTINATION(at) SOURCE(at) left " " all " @2040 " text},                                  \
        {"S" relation "D", "LOAD src;PUSH 6, " delimiter ";$;RTFF", all},                          \
    {                                                                                              \
        "S" relation "U", "LOAD src;PUSH 6, " delimiter ";$;RTFF", SOURCE(at) left " " all         \
    }
#define NONE(relation, delimiter) WHILE(relation, delimiter, "0.0000", "6", "0", "'......")
#define TWO(relation, delimiter)  WHILE(relation, delimiter, "2.0000", "4", "0", "'BB....")
#define FOUR(relation, delimiter) WHILE(relation, delimiter, "4.0000", "2", "0", "'BBCC..")
#define SIX(relation, delimiter)  WHILE(relation, delimiter, "0.0001", "0", "1", "'BBCCAA")

/* The destination is less, equal and greater; and then nothing is compared. */
#define COMPARISONS(after)                                                                         \
    "LOAD src;ONE;INDX src;PUSH 3;$;" after "LOAD src;DUPL;PUSH 12;$;" after                       \
    "PUSH 2;INDX src;LOAD src;PUSH 4;$;" after "LOAD src;DUPL;ZERO;$;" after
#define COMPARE(relation, truths)                                                                  \
    {"C" relation "D", COMPARISONS("RTFF;"), truths " 0"},                                         \
    {                                                                                              \
        "C" relation "U", COMPARISONS("DLET;DLET;RTFF;"), truths " 0"                              \
    }

#define TRANSFERS  "TLSD TGED TGTD TLED TEQD TNED TLSU TGEU TGTU TLEU TEQU TNEU"
#define SCANS      "SLSD SGED SGTD SLED SEQD SNED SLSU SGEU SGTU SLEU SEQU SNEU"
#define COMPARES   "CLSD CGED CGTD CLED CEQD CNED CLSU CGEU CGTU CLEU CEQU CNEU"
#define READERS    "SISO PACD PACU ICVD ICVU"
#define UNPACKS    "UABD UABU USND USNU"
#define REGISTERS  "PUSH 49;RPRR;PUSH 33;RPRR;PUSH 50;RPRR;PUSH 34;RPRR"
#define AT_THE_END "W 5, 0xE40000202030;"

/* clang-format off */
const Case string_cases[] = {
    NONE("LS", "'A'"), NONE("LS", "'B'"), TWO("LS", "'C'"), SIX("GE", "'A'"), FOUR("GE", "'B'"), NONE("GE", "'C'"),
    FOUR("GT", "'A'"), NONE("GT", "'B'"), NONE("GT", "'C'"), NONE("LE", "'A'"), TWO("LE", "'B'"), SIX("LE", "'C'"),
    NONE("EQ", "'A'"), TWO("EQ", "'B'"), NONE("EQ", "'C'"), FOUR("NE", "'A'"), NONE("NE", "'B'"), TWO("NE", "'C'"),
    {"SNEU", "LOAD src;PUSH '3';$", SOURCE("2.0001") "1048567"}, /* with no count */
    {"SLSU", "LOAD six;PUSH 8, 5;$;LOAD asc;PUSH 6, 0x33;$", "5:E3.4.0000.02038 4 5:E5.2.0000.0203A 4"},
    {"TNEU", "LOAD dst4;LOAD hex;PUSH 12, 4;$", "5:E2.4.0000.02040 5:E2.4.0000.02039 8 @2040 0:D1234B4B4B4B"},
    {"SEQU", "PUSH 'AABCDE', 6, 'A';$", "'BCDEAA 4"}, /* an operand is rotated */
    {TRANSFERS, "LOAD dst6;LOAD src;PUSH 1, 0;$", "*" INVALID},
    {TRANSFERS " " SCANS, "LOAD dst;D 1;PUSH 1, 0;$", "*" INVALID},
    {TRANSFERS " " SCANS, "LOAD dst;LOAD lost;PUSH 1, 0;$", "? ? 1 0" ABSENT " 5:44.00006.02021"},
    {TRANSFERS, "LOAD dst;" AT_THE_END "PUSH 5, 9;$", DESTINATION("0.0000") SOURCE("0.0002") "5 9" SEGMENTED_ARRAY " 4"},
    {SCANS, AT_THE_END "PUSH 5, 9;$", SOURCE("0.0002") "5 9" SEGMENTED_ARRAY " 3"},
    {"TGED TGEU TGTD TGTU TNED TNEU", "LOAD sealed;LOAD src;PUSH 1, 0;$", "*" PROTECTED " 5:CC.0000C.02040"},

    COMPARE("LS", "1 0 0"), COMPARE("GE", "0 1 1"), COMPARE("GT", "0 0 1"),
    COMPARE("LE", "1 1 0"), COMPARE("EQ", "0 1 0"), COMPARE("NE", "1 0 1"),
    {"CLSU CGEU CGTU CLEU CEQU CNEU", "LOAD dst;LOAD src;PUSH 8;$", DESTINATION("2.0001") SOURCE("2.0001")},
    {"CLSD", "LOAD six;PUSH 0x0420C41461F0, 8;$;RTFF;LOAD hex;PUSH 0xD12000000000, 4;$;RTFF", "1 0"},
    {COMPARES, "LOAD src;DUPL;PUSH 14;$", SOURCE("0.0002") SOURCE("0.0002") "2" SEGMENTED_ARRAY " 3"},
    {COMPARES " TUND TUNU", "LOAD dst4;LOAD src;ONE;$", "*" INVALID},
    {COMPARES " TUND TUNU TWSD TWSU TWOD TWOU", "LOAD lost;LOAD src;ONE;$", "*" ABSENT " 5:44.00006.02021"},

    {"TUND", "ONE;INDX dst;PUSH 3;INDX src;PUSH 7;$;RTFF", "1 @2040 '.CAA12 '34...."},
    {"TUND", "LOAD dst;PUSH 'ABCDEF', 8;$;LOAD dst;LOAD src;PUSH -1;$", "@2040 'ABCDEF 'AB...."},
    {"TUNU", "LOAD dstw;LOAD six;PUSH 4;$", "5:E3.4.0000.02040 5:E3.4.0000.02038 @2040 0:0420C44B4B4B"},
    {"TUNU", "LOAD dstw;LOAD arr;PUSH 7;$", DESTINATION("1.0001") "5:E4.1.0001.02000 @2040 10 0:004B4B4B4B4B"},
    {"TUND TUNU", "PUSH 9;INDX dst;LOAD src;PUSH 5;$", DESTINATION("0.0002") SOURCE("3.0000") "2 @2041 '...BBC" SEGMENTED_ARRAY " 3"},
    {"TUND TUNU TWSD TWSU TWOD TWOU", "LOAD sealed;LOAD src;ONE;$", "* @2040 '......" PROTECTED " 5:CC.0000C.02040"},
    {"TWSD", "LOAD dstw;LOAD doubles;PUSH 2;$", "@2040 2:1 2:0"},
    {"TWSU", "LOAD dstw;ONE;INDX src;ONE;$", "5:E0.00001.02040" SOURCE("0.0002") "@2040 '123456 '......"},
    {"TWSD TWSU", "LOAD dstw;LOAD arr;PUSH 3;$", "5:E0.00002.02040 5:E0.00002.02000 1 @2040 10 11 3:0" SEGMENTED_ARRAY " 3"},
    {"TWOD", "LOAD dstw;LOAD rows;PUSH 3;$", "@2040 5:80.00100.02000 5:00.00100.00077 1:1002"},
    {"TWOU", "LOAD dstw;PUSH 9, 3;$", "5:E0.00003.02040 9 @2040 9 9 9"},

    {"TWTD", "LOAD dst;LOAD src;PUSH 6;LOAD truth;$;RTFF", "0 @2040 'BBCC.."},
    {"TWTU", "LOAD dst;LOAD src;PUSH 3;LOAD truth;$;RTFF", DESTINATION("3.0000") SOURCE("3.0000") "0 1 @2040 'BBC..."},
    {"TWFD", "LOAD dst;PUSH 'AXCAAA', 6;LOAD truth;$;RTFF", "0 @2040 'AX...."},
    {"TWFU", "LOAD dst;PUSH 4;INDX src;PUSH 3;LOAD truth;$;RTFF", DESTINATION("3.0000") SOURCE("1.0001") "0 1 @2040 'AA1..."},
    {"SWTD", "LOAD src;PUSH 4;LOAD truth;$;RTFF;LOAD src;PUSH 5;LOAD truth;$;RTFF", "1 0"},
    {"SWTU", "LOAD src;LOAD truth;$", SOURCE("4.0000") "1048571"},
    {"SWFD", "LOAD src;ONE;LOAD truth;$;RTFF;LOAD num;PUSH 6;LOAD truth;$;RTFF", "0 1"},
    {"SWFU", "LOAD six;PUSH 8;LOAD vb;$", "5:E3.0.0001.02038 0"},
    {"TRNS", "LOAD dst;LOAD src;PUSH 5;LOAD codes;$", DESTINATION("5.0000") SOURCE("5.0000") "@2040 'bbcca."},
    {"TRNS", "LOAD dst;LOAD hex;PUSH 6;LOAD codes;$", DESTINATION("0.0001") "5:E2.6.0000.02039 @2040 'D12345"},
    {"TWTD TWTU TWFD TWFU SWTD SWTU SWFD SWFU TRNS", "LOAD dst;LOAD src;PUSH 1, 1;$", "*" INVALID},
    {"TWTD TWTU TWFD TWFU SWTD SWTU SWFD SWFU TRNS", "LOAD dst;LOAD src;ONE;LOAD gone_third;$", "*" ABSENT " 5:60.00002.02021"},
    {"TWTD TWTU TWFD TWFU SWTD SWTU SWFD SWFU TRNS", "LOAD dst;PUSH 0, 1;LOAD rows;$", "*" PROTECTED " 5:C0.00003.02020"},
    {"TWTD TWTU TWFD TWFU TRNS", "LOAD dst;" AT_THE_END "ONE;LOAD truth;$", "? ? 1 5:C0.00008.02050" SEGMENTED_ARRAY " 4"},
    {"SWTD SWTU SWFD SWFU", AT_THE_END "ONE;LOAD truth;$", "? 1 5:C0.00008.02050" SEGMENTED_ARRAY " 3"},

    /* The registers: SBR, SIR, DBR and DIR, and then TBR and TIR. */
    {"TUND", "LOAD dst;PUSH 5;INDX src;PUSH 7;$;" REGISTERS, "0:2030 2 0:2040 1"},
    {"TUND", "LOAD dst;PUSH 'ABCDEF', 7;$;PUSH 49;RPRR;PUSH @last;SUBT;PUSH 33;RPRR", "2 0"},
    {"TNED", "LOAD dst;LOAD src;PUSH 12, '2';$;" REGISTERS, "0:2030 1 0:2040 1"},
    {"CEQD", "LOAD src;DUPL;PUSH 11;$;" REGISTERS, "0:2030 1 0:2030 1"},
    {"TWSD", "LOAD dstw;LOAD third;PUSH 2;$;" REGISTERS, "0:2000 4 0:2040 2"},
    {"SISO", "PUSH 5;INDX src;ONE;$;REGISTER 49, 7;" REGISTERS, "0:C1 7 1 0 0"},
    {"SWTD", "LOAD src;ONE;ONE;INDX truth;$;PUSH 51;RPRR;PUSH 35;RPRR", "0:2050 1"},
    {"SISO", "PUSH 5;INDX src;PUSH 2;$;LOAD src;PUSH 7;$", "0:C1F1 2:C2 2:C2C3C3C1C1F1"},
    {"SISO", "LOAD six;PUSH 2;$;LOAD hex;PUSH 3;$;PUSH 'ABCDEF', 1;$", "0:042 0:D12 0:C1"},
    {"SISO", "LOAD src;PUSH 13;$", "*" INVALID},
    {"PACD", "LOAD num;PUSH 6;$;RTFF;LOAD num;PUSH 12;$;RTFF", "0:001205 0 0:001205789012 1"},
    {"PACD", "LOAD six;PUSH 8;$;RTFF;LOAD hex;PUSH 3;$;RTFF;LOAD asc;PUSH 6;$;RTFF", "0:12345678 1 0:123 1 0:123456 1"},
    {"PACD", "D 0x123456789012, 0x345000000000;W 5, 0xE10000002040;OVRD;LOAD dst4;PUSH 15;$", "2:123 2:456789012345"},
    {"PACU", "LOAD num;PUSH 4;$", "0:0012 5:E4.4.0000.02034"},
    {"PACD PACU ICVD ICVU", "LOAD num;PUSH 25;$", "*" INVALID},
    {"ICVD", "LOAD num;PUSH 6;$;RTFF;LOAD num;PUSH 12;$;LOAD six;PUSH 8;$;LOAD hex;PUSH 4;$", "1205 1 -1205789012 -12345678 -1234"},
    {"ICVD", "PUSH '000001', 13;$;RTFF", "D10000010 0"},
    {"ICVU", "LOAD asc;PUSH 5;$", "12345 5:E5.5.0000.0203A"},
    {READERS, "PUSH 10;INDX src;PUSH 3;$", SOURCE("4.0001") "3" SEGMENTED_ARRAY " 2"},
    {READERS, "LOAD lost;ONE;$", "*" ABSENT " 5:44.00006.02021"},

    {"UABD", "PUSH -1;SXSN;DLET;LOAD dst;PUSH 0x123400000000, 3;$", "@2040 '123..."},
    {"UABD", "LOAD dstw;PUSH 0x123400000000, 4;$;PUSH 6;INDX dsta;PUSH 0x980000000000, 2;$", "@2040 0:0420C44B4B4B 0:39384B4B4B4B"},
    {"UABU", "LOAD dst4;D 0x123456789012, 0x345000000000;PUSH 14;$", "5:E2.2.0001.02040 @2040 0:123456789012 0:344B4B4B4B4B"},
    {"USND", "LOAD dst;PUSH 0x120000000000, 2;$;PUSH 12;INDX dst4;PUSH 0x120000000000, 3;$", "@2040 '12.... 0:C1204B4B4B4B"},
    {"USND", "PUSH -1;SXSN;DLET;LOAD dst6;PUSH 0x123400000000, 4;$;PUSH 6;INDX dsta;PUSH 0x980000000000, 2;$", "@2040 0:0420E44B4B4B 0:39F84B4B4B4B"},
    {"USNU", "PUSH -1;SXSN;DLET;LOAD dst4;PUSH 0x123000000000, 3;$", "5:E2.4.0000.02040 @2040 0:D1234B4B4B4B"},
    {UNPACKS, "PUSH 11;INDX dst;PUSH 0x123000000000, 3;$", DESTINATION("0.0002") "0:230000000001 2" SEGMENTED_ARRAY " 3"},
    {UNPACKS, "LOAD dst;PUSH 0, 25;$", "*" INVALID},
    {UNPACKS, "LOAD sealed;PUSH 0, 1;$", "*" PROTECTED " 5:CC.0000C.02040"},
    {NULL, NULL, NULL}};
/* clang-format on */
