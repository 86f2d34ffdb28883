/* The operators that work on the top of the stack. A real is normalised: 1 is 261000000000. */
#include "tests/b7700/cases.h"

#define LARGEST        "0x1FFFFFFFFFFF"
#define SMALLEST       "0x3F8000000001"
#define DYADIC         "ADD SUBT MULT MULX DIVD IDIV RDIV LESS GREQ GRTR LSEQ EQUL NEQL"
#define SCALES         "SCLF SCRT SCRS SCRF SCRR"
#define DYNAMIC_SCALES "DSLF DSRT DSRS DSRF DSRR"
#define RELATION(name, truths)                                                                     \
    {                                                                                              \
        name, "PUSH -2, 1;$;PUSH 3, 3.0;$;PUSH 2.5, 2;$;ZERO;CHSN;ZERO;$;D 1, 1;ONE;$", truths     \
    }

/* clang-format off */
const Case data_cases[] = {
    {"ADD", "PUSH 2, 3;$;PUSH -7, 3;$;PUSH 1.5, 2;$;PUSH 3, -3;$", "5 -4 0:263800000000 0"},
    {"ADD", "PUSH 0x7FFFFFFFFF, 1;$", "0:009000000000"}, /* 8^13 is no integer */
    {"ADD", "D 1, 0x4000000000;ONE;$", "2:262800000000 2:0"},
    {"SUBT", "PUSH 2, 3;$;PUSH 1.5, -2;$;D 3;D 1, 0x4000000000;$", "-1 0:263800000000 2:261800000000 2:0"},
    {"MULT", "PUSH -6, 7;$;PUSH 1.5, 2;$;PUSH 1 << 30, 1 << 30;$;PUSH -1, 0;$", "-42 0:263000000000 0:041000000000 0"},
    {"MULX", "PUSH 0x7FFFFFFFFF, 0x7FFFFFFFFF;$;PUSH 6, 7;$", "2:06FFFFFFFFFE 2:1 D42"},
    {"DIVD", "PUSH 1, 1;$;PUSH -1, 3;$;PUSH 0, 9;$", "0:261000000000 0:66AAAAAAAAAB 0"},
    {"DIVD", "D 1;PUSH 3;$", "2:26AAAAAAAAAA 2:5555555555"},
    {"IDIV", "PUSH 7, 2;$;PUSH -7, 2;$;PUSH 7.5, -2.5;$;PUSH 0, 3;$;D 9;PUSH 2;$", "3 -3 -3 0 D4"},
    {"RDIV", "PUSH 7, 4;$;PUSH -7, 4;$;PUSH 7.5, 2;$;PUSH 7.5, 1.5;$;PUSH 7.0, 4;$", "3 -3 0:261800000000 0 3"},
    {"DIVD IDIV RDIV", "PUSH 7, 0;$", "7 0" DIVIDE_BY_ZERO},
    {"ADD MULT", "PUSH " LARGEST ";DUPL;$", "0:1FFFFFFFFFFF 0:1FFFFFFFFFFF" OVERFLOWS},
    {"SUBT", "PUSH " LARGEST ";DUPL;CHSN;$", "*" OVERFLOWS},
    {"DIVD", "PUSH " LARGEST ", 0.1;$", "*" OVERFLOWS},
    {"ADD MULT MULX", "D " LARGEST ", 0xFFFFFFFFFFFF;DUPL;$", "*" OVERFLOWS},
    {"MULT", "PUSH " SMALLEST ";DUPL;$", "*" UNDERFLOWS},
    {"DIVD", "PUSH " SMALLEST ", 3;$", "*" UNDERFLOWS},
    {"MULX", "PUSH " SMALLEST ";DUPL;$", "2:251000000000 2:010000000000"}, /* 8^12 * 8^-138 */
    {"IDIV RDIV", "PUSH 0x7FFFFFFFFF, 0.5;$", "*" INTEGER_OVERFLOW},
    {DYADIC " JOIN", "ONE;NAMC x;$", "1 1:1002" INVALID},
    {DYADIC " JOIN", "W 6, 0;ONE;$", "6:0 1" INVALID},

    {"NTIA", "PUSH 2.5;$;PUSH -2.5;$;PUSH 9;$;D 3, 0x7000000000;$", "2 -2 9 3"},
    {"NTGR", "PUSH 2.5;$;PUSH 2.4;$;PUSH -2.5;$;PUSH -2.6;$;PUSH 0x008000000001;$", "3 2 -2 -3 8"},
    {"NTGD", "PUSH 2.5;$;PUSH 0x009000000000;$", "D3 2:068000000001 2:0"},
    {"NTIA NTGR", "PUSH 0x009000000000;$", "0:009000000000" INTEGER_OVERFLOW},
    {"NTGR", "D 0x7FFFFFFFFF, 0x4000000000;$", "*" INTEGER_OVERFLOW},
    {"NTGD " DYNAMIC_SCALES, "PUSH " LARGEST ";DUPL;$", "*" INTEGER_OVERFLOW},
    {"SNGT", "D 0x261000000000, 0x7000000000;$;PUSH 4;$", "0:261000000000 4"},
    {"SNGL", "D 0x261000000000, 0x4000000000;$;D 0x261000000000, 0x3FFFFFFFFF;$", "0:261000000001 0:261000000000"},
    {"SNGT SNGL", "D 1, 0x020000000000;$", "*" OVERFLOWS},
    {"XTND", "PUSH 9;$;D 1, 2;$", "2:9 2:0 2:1 2:2"},
    {"JOIN", "PUSH 3, 4;$", "2:3 2:4"},
    {"SPLT", "D 3, 4;$;PUSH 5;$", "3 4 5 0"},
    {"NTIA NTGR NTGD SNGT SNGL XTND SPLT CHSN", "W 4, 0;$", "4:0" INVALID},

    RELATION("LESS", "1 0 0 0 0"), RELATION("GREQ", "0 1 1 1 1"), RELATION("GRTR", "0 0 1 0 1"),
    RELATION("LSEQ", "1 1 0 1 0"), RELATION("EQUL", "0 1 0 1 0"), RELATION("NEQL", "1 0 1 0 1"),
    {"SAME", "PUSH 3, 3;$;PUSH 3, 3.0;$;W 6, 3;PUSH 3;$;D 1, 2;D 1, 3;$", "1 0 0 0"},

    {"LAND", "PUSH 12, 10;$;W 5, 12;W 1, 10;$;PUSH 12;D 10, 7;$", "8 5:8 2:8 2:0"},
    {"LOR", "PUSH 12, 10;$;W 5, 12;W 1, 10;$;D 12, 7;PUSH 10;$", "14 5:E 2:E 2:7"},
    {"LEQV", "PUSH 12, 10;$;W 6, 0;W 1, 0;$", "0:FFFFFFFFFFF9 6:FFFFFFFFFFFF"},
    {"LNOT", "W 5, 1;$;D 1, 2;$", "5:FFFFFFFFFFFE 2:FFFFFFFFFFFE 2:FFFFFFFFFFFD"},
    {"CHSN", "PUSH 3;$;PUSH -3;$;D 1, 2;$", "-3 3 2:400000000001 2:2"},
    {"CBON", "W 7, 0x800000000F01;$;D 3, 7;$", "6 5"},
    {"LOG2", "W 7, 0;$;ONE;$;PUSH 0x800000000001;$", "0 1 48"},
    {"RTAG", "W 6, 9;$;D 1;$", "6 2"},
    {"STAG", "PUSH 9, 0xFC;$", "4:9"},
    {"BSET", "W 5, 1;$ 47", "5:800000000001"},
    {"BRST", "W 5, 7;$ 1", "5:5"},
    {"DBST", "PUSH 1, 3.6;$", "17"},
    {"DBRS", "PUSH 7, 0;$", "6"},
    {"BSET BRST", "ONE;$ 48", "1" INVALID},
    {"DBST DBRS", "PUSH 1, 48;$", "1 48" INVALID},
    {"DBST DBRS", "PUSH 1, -1;$", "1 -1" INVALID},

    {"FLTR", "W 5, 0xFFFFFFFFFFFF;PUSH 0x123456789ABC;$ 43, 19, 12", "5:F89AFFFFFFFF"},
    {"DFTR", "W 5, 0xFFFFFFFFFFFF;PUSH 0x123456789ABC, 43, 19, 12;$", "5:F89AFFFFFFFF"},
    {"ISOL", "W 5, 0x123456789ABC;$ 39, 16;PUSH 0x123456789ABC;$ 3, 12", "5:3456 0:C12"},
    {"DISO", "W 5, 0x123456789ABC;PUSH 39, 16;$;PUSH 9, 47, 48;$;PUSH 9, 5, 0;$", "5:3456 9 0"},
    {"INSR", "W 5, 0x123456789ABC;PUSH 0xFED;$ 39, 8;PUSH 0, 0xAB;$ 3, 8", "5:12ED56789ABC 0:B0000000000A"},
    {"DINS", "PUSH 0x123456789ABC, 39, 8, 0xFED;$", "0:12ED56789ABC"},
    {"FLTR", "PUSH 1, 2;$ 48, 0, 1", "1 2" INVALID},
    {"FLTR", "PUSH 1, 2;$ 0, 48, 1", "1 2" INVALID},
    {"ISOL INSR", "PUSH 1, 2;$ 47, 49", "1 2" INVALID},
    {"DFTR DISO DINS", "PUSH 1, 2, 3, 49, 49;$", "1 2 3 49 49" INVALID},

    {"ZERO", "$", "0"}, {"ONE", "$", "1"}, {"LT8", "$ 255", "255"}, {"LT16", "$ 65535", "65535"},
    {"LT48", "$ 0xFEDCBA987654;NOOP;$ 1", "0:FEDCBA987654 1"},
    {"MPCW", "$ 0x123:4", "7:003812308006"}, /* stack 3, level 2, segment (0,6) */
    {"NOOP PUSH HALT", "ONE;$", "1"},
    {"DLET", "PUSH 1, 2;$;D 3;$", "1"},
    {"EXCH", "ONE;D 2, 3;$", "2:2 2:3 1"},
    {"DUPL", "W 5, 1;$;D 2, 3;$", "5:1 5:1 2:2 2:3 2:2 2:3"},
    {"RSDN", "PUSH 3, 2, 1;$", "1 3 2"}, /* each is the manual's number for its word */
    {"RSUP", "PUSH 3, 2, 1;$", "2 1 3"},
    {"SXSN", "LOAD dst;PUSH -1;$;DLET;ONE;EXPU INSG 'M', 'P';DLET;PUSH -4;$", "-4 @2040 'M....."},
    {"RTFF", "$;LOAD src;DUPL;ONE;CEQD;$;$", "0 1 1"},
    {"ROFF", "$;PUSH 100;SCRF 1;DLET;$;$", "0 1 0"},
    {DYADIC " LAND LOR LEQV SAME STAG DBST DBRS EXCH RSUP RSDN JOIN", "MKST;ONE;$", "? 1" STACK_UNDERFLOW},
    {"LNOT CBON LOG2 RTAG DLET DUPL SXSN", "MKST;$", "?" STACK_UNDERFLOW},

    {"SCLF", "PUSH -12;$ 3;PUSH 2.6;$ 1;PUSH 600;$ 9;ROFF", "-12000 30 2:068000000001 2:0BB2C97000 0"},
    {"SCLF", "D 0x069000000000;$ 1;DLET;ROFF", "1"},
    {"DSLF", "PUSH -12, 3;$", "-12000"},
    {"SCRT", "PUSH -12399;$ 2", "-123"}, {"DSRT", "PUSH 12399, 2;$", "123"},
    {"SCRS", "PUSH 12399;$ 3", "0:399000000000 12"}, {"DSRS", "PUSH 12399, 3;$", "0:399000000000 12"},
    {"SCRR", "PUSH 1250;$ 2;PUSH -1249;$ 2", "13 -12"}, {"DSRR", "PUSH 1250, 2;$", "13"},
    {"SCRF", "PUSH 399;$ 5;ROFF;PUSH 12399;$ 3;ROFF", "0:003990000000 0 0:399000000000 1"},
    {"DSRF", "LOAD dst;PUSH -42, 2;$;PUSH 2;USND", "@2040 '4K...."},
    {SCALES, "ONE;$ 13", "1" INVALID},
    {SCALES, "PUSH " LARGEST ";$ 1", "*" INTEGER_OVERFLOW},
    {DYNAMIC_SCALES, "PUSH 1, 13;$", "1 13" INVALID},

    {"OCRX", "PUSH 3, 0x000A00040007;$", "27"},
    {"OCRX", "PUSH 5, 0x000A00040007;$", "*" INVALID_INDEX},
    {"OCRX", "PUSH 0, 0x000A00040007;$", "*" INVALID_INDEX},
    {"OCRX", "PUSH " LARGEST ", 0x000A00040007;$", "*" INTEGER_OVERFLOW},
    {NULL, NULL, NULL}};
/* clang-format on */
