/* References, indexing, stores, branches, procedures and stacks. */
#include "tests/b7700/cases.h"

#define STORES "STOD STON OVRD OVRN RDLK"
#define CHAINS "STOD STON"
/* Makes the descriptor of stack 1 absent, and `far` a reference into that stack. */
#define LOSE_STACK "W 5, 0x000004000000;W 5, 0xE00000000021;OVRD;W 1, 0x401000300002;OVRD far;"

/* clang-format off */
const Case reference_cases[] = {
    {"VALC", "$ x;$ wide;$ to_x;$ stuffed_x;$ to_stuffed;$ step", "5 2:7 2:0 5 5 5 4"},
    {"VALC", "$ third;PUSH 3;$ arr;PUSH 0.6;$ arr;ONE;$ doubles;PUSH 2;$ paged", "12 13 11 2:7 2:5 12"},
    {"VALC", "PUSH 2, 0;$ rows", "12"}, /* a subscript for the row, and one within it */
    {"VALC", "PUSH 7;INDX src;OVRD x;$ x", "'123456"},
    {"VALC", "$ seven;$ name_x", "7 5"},
    {"VALC", "STFF seven;OVRD x;$ to_x", "7"},
    {"VALC", "$ stuffed_plain", INVALID},
    {"VALC", "PUSH 2;$ rows", "2" INVALID}, /* a reference after a descriptor */
    {"VALC", "$ unset", INVALID}, {"VALC", "$ mark", INVALID}, {"VALC", "ONE;$ src", "1" INVALID},
    {"VALC", "PUSH 4;$ arr", "4" INVALID_INDEX}, {"VALC", "PUSH -1;$ arr", "-1" INVALID_INDEX},
    {"VALC", "$ far", INVALID_INDEX},
    {"VALC", "$ circle", LOOPS},
    {"VALC", "$ beyond", INVALID_ADDRESS " 0:200080008000"}, /* a memory control word */
    {"VALC", "$ gone_third", "^408001000100 5:60.00002.02021"},
    {"VALC", "PUSH 258;$ paged", "^408001000100 5:60.00002.02021"},
    {"VALC", LOSE_STACK "$ far", "^408001000100 1:401000300002"},
    {"NAMC", "$ (2,0xFFF);$ (1,5);$ (0,9);$ unset", "1:1FFF 1:2005 1:9 1:100A"},

    {"INDX", "PUSH 2;$ arr;LOAD arr;PUSH 3;$;ONE;$ doubles", "5:E0.00002.02000 5:E0.00003.02000 5:E1.00002.02010"},
    {"INDX", "PUSH 8;$ src;PUSH 9;$ dst6;PUSH 13;$ dst4", "5:E4.2.0001.02030 5:E3.1.0001.02040 5:E2.1.0001.02040"},
    {"INDX", "PUSH 255;$ paged;PUSH 256;$ paged", "5:E0.000FF.02000 5:60.00000.02021"},
    {"INDX", "W 5, 0x940100002020;PUSH 1536 + 7;$", "5:64.1.0001.02021"},
    {"INDX", "ONE;$ gone;ISOL 19, 20;PUSH 0;STAG;PUSH @gone;EQUL", "1"},
    {"NXLV", "PUSH 3;$ arr;ONE;$ doubles;LOAD paged;ONE;$", "13 2:7 2:5 11"},
    {"NXLN", "ZERO;$ rows;ONE;$ rows", "5:C0.00100.02000 5:40.00100.02021"},
    {"INDX NXLV NXLN", "PUSH 4;LOAD arr;$", "4 5:C0.00004.02000" INVALID_INDEX},
    {"INDX NXLV NXLN", "ZERO;LOAD third;$", "*" INVALID},
    {"INDX NXLV NXLN", "ZERO;$ x", "0 1:1002" INVALID},
    {"INDX NXLV NXLN", "PUSH 0x009000000000;$ arr", "*" INTEGER_OVERFLOW},
    {"NXLV NXLN", "PUSH 257;$ paged", "257 ?" ABSENT " 5:60.00001.02021"},
    {"NXLV NXLN", "ONE;W 5, 0x400000402021;$", "1" WANTED " 5:40.00004.02021"},
    {"NXLV NXLN", "PUSH 4;$ gone", "4 ?" INVALID_INDEX},
    {"INDX NXLV NXLN", "ONE;W 5, 0x500020002021;$", "1" WANTED " 5:50.00200.02021"},
    {"INDX NXLV NXLN", "ONE;$ gone_third", "1 ?" ABSENT " 5:60.00002.02021"},
    {"INDX NXLV NXLN", LOSE_STACK "ONE;$ far", "1 ?" ABSENT " 1:401000300002"},
    {"NXLV", "ZERO;$ rows", "*" INVALID}, {"NXLN", "ZERO;$ arr", "*" INVALID},

    {"LOAD", "$ x;$ to_x;$ wide;$ arr;$ third;$;$ unset", "5 1:1002 2:7 2:0 5:C0.00004.02000 12 6:0"},
    {"LOAD", "ONE;INDX rows;$", "5:40.00100.02021"},
    {"LODT", "$ arr;PUSH 0x2021;$;LOAD third;$;PUSH 0x2012;$", "5:80.00004.02000 5:00.00100.00077 12 2:7 2:5"},
    {"LOAD EVAL STFF", "ONE;$", "1" INVALID},
    {"LOAD LODT EVAL", "LOAD gone_third;$", WANTED " 5:60.00002.02021"},
    {"LOAD LODT EVAL", "LOAD gone_third;$", "5:60.00002.02021" ABSENT " 5:60.00002.02021"},
    {"LOAD LODT", LOSE_STACK "LOAD far;$", "?" ABSENT " 1:401000300002"},
    {"EVAL", "$ to_x;$ third;$ arr;$ name_x", "1:403000300002 5:E0.00002.02000 5:C0.00004.02000 1:403000300002"},
    {"EVAL", "$ circle", "1:1007" LOOPS},
    {"STFF", "$ x;$;$ (0,9)", "1:403000300002 1:400000000009"},

    {"STOD", "PUSH 9;$ x;NAMC x;PUSH 8;EXCH;DLET;LOAD third;EXCH;$", "@x 9 @2002 8"},
    {"STOD", "PUSH 9;$ to_stuffed;PUSH 8;$ third;PUSH 6;$ unset", "@x 9 @2002 8 @unset 6"},
    {"STOD", "PUSH 9;$ wide;D 0x261000000000, 0x4000000000;$ x", "@wide 2:9 2:0 @x 0:261000000001"},
    {"STOD", "PUSH 9;$ name_x", "@x 9"},
    {"STON", "PUSH 9;$ to_x;D 1, 2;ONE;INDX doubles;$", "9 2:1 2:2 @x 9 @2012 2:1 2:2"},
    {"OVRD", "W 7, 9;$ to_x;PUSH 8;$ mark", "@x 5 7:9 @mark 8"},
    {"OVRN", "W 5, 9;$ to_x", "5:9 @x 5 5:9"},
    {"RDLK", "ONE;$ x;PUSH 2;$ to_x", "5 1:1002 @x 1 2"},
    {STORES, "ONE;ONE;INDX fixed;$", "1 ? @2001 11" PROTECTED " 5:E8.00001.02000"},
    {STORES, "ONE;LOAD gone_third;$", "1" WANTED " 5:60.00002.02021"},
    {STORES, "ONE;LOAD gone_third;$", "1 ?" ABSENT " 5:60.00002.02021"},
    {STORES, LOSE_STACK "ONE;LOAD far;$", "1 ?" ABSENT " 1:401000300002"},
    {STORES, "ONE;W 1, 0x43F000300002;$", "1 ?" INVALID_INDEX},
    {CHAINS, "ONE;$ gone_third", "1" WANTED " 5:60.00002.02021"},
    {STORES, "PUSH 1, 2;$", "1 2" INVALID},
    {CHAINS, "ONE;$ mark", "1 1:100B @mark 3:0" PROTECTED " 1:100B"},
    {CHAINS, "NAMC mark;NAMC to_x;OVRD;ONE;$ to_x", "1 1:1003 @mark 3:0" PROTECTED " 1:1003"},
    {CHAINS, "ONE;$ stuffed_plain", "*" INVALID},
    {CHAINS, "ONE;$ circle", "1 1:1007" LOOPS},
    {CHAINS, "D 1, 0x020000000000;$ x", "* @x 5" OVERFLOWS},

    {"BRUN", "$ on;ONE;back: PUSH 3;STOP;on: PUSH 2;$ back", "2 3"},
    {"BRTR", "PUSH 2;$ on;ONE;PUSH 3;$ on;ZERO;on: NOOP", "1"},
    {"BRFL", "PUSH 3;$ on;ONE;PUSH 2;$ on;ZERO;on: NOOP", "1"},
    {"BRTR BRFL", "MKST;$ 0:0", "?" STACK_UNDERFLOW},
    {"DBUN", "MPCW on;$;ONE;on: PUSH 2", "2"},
    {"DBUN", "PUSH 2 * (on - 0x180) + 1;$;ALIGN;on: ZERO;ZERO;ZERO;ONE", "1"},
    {"DBUN", "MPCW on;OVRD x;NAMC to_x;$;ONE;on: PUSH 2", "2"},
    {"DBTR", "ZERO;MPCW on;$;ONE;ONE;MPCW on;$;ZERO;on: NOOP", "1"},
    {"DBFL", "ONE;MPCW on;$;ONE;ZERO;MPCW on;$;ZERO;on: NOOP", "1"},
    {"DBUN DBTR", "PUSH 1, 16384;$", "1 16384" INVALID_INDEX},
    {"DBUN DBFL", "PUSH 0, -1;$", "0 -1" INVALID_INDEX},
    {"DBUN DBFL", "ZERO;NAMC x;$", "*" INVALID},
    {"DBUN", "W 7, 0x8002;$", "~800200"}, /* (0,2) is no segment descriptor */
    {"DBUN DBTR", LOSE_STACK "ONE;LOAD far;$", "1 ?" ABSENT " 1:401000300002"},
    {"DBUN DBTR", "PUSH 1, 0x009000000000;$", "*" INTEGER_OVERFLOW},
    {"STBR", "again: NAMC step;$ on;BRUN again;on: NOOP", "1 @step 4:002000700008"},
    {"STBR", "NAMC to_x;$ on;BRFL on;on: NAMC x;$ out;out: NOOP", "5 0"},
    {"STBR", "NAMC gone_third;$ on;on: NOOP", WANTED " 5:60.00002.02021"},
    {"STBR", "ONE;INDX fixed;$ on;on: NOOP", "?" PROTECTED " 5:E8.00001.02000"},
    {"STBR", "NAMC unset;$ on;on: NOOP", "1:100A" INVALID},

    {"MKST", "$;ONE;$;PUSH 38;RPRR;PUSH 52;RPRR;SUBT", "? 1 3:2 -1"},
    {"IMKS", "NAMC minus;PUSH 9;$;PUSH 2;ENTR", "7"},
    {"IMKS", "MKST;ONE;$", "*" STACK_UNDERFLOW},
    /* Its mark is entered, at level 3, under stack 3's frame at 3; and its return is to level 2. */
    {"ENTR", "MKST;MKST;NAMC p;PUSH 9;$;PROC p;NAMC (3,1);LODT;ISOL 19, 20;STOP;ENDP", "? 3:40300030C001 ? 9 3:8006"},
    {"ENTR", "MKST;NAMC x;$", "? 1:1002" INVALID},
    {"ENTR", "MKST;NAMC circle;$", "*" LOOPS},
    {"ENTR", LOSE_STACK "MKST;NAMC far;$", "*" ABSENT " 1:401000300002"},
    {"ENTR", "MKST;NAMC far;$", "*" INVALID_INDEX},
    {"ENTR", "W 7, 0xC002;OVRD x;MKST;NAMC x;$", "* ~800200"},
    {"ENTR", "NAMC seven;$", "*" SEQUENCE_ERROR},
    {"ENTR", "LOAD seven;PUSH 5;INSR 18, 5;OVRD x;MKST;NAMC x;$", "*" SEQUENCE_ERROR},
    {"EXIT", "ONE;MKST;NAMC p;PUSH 9;ENTR;STOP;PROC p, v;VALC v;STON x;$;ENDP", "1 @x 9"},
    {"EXIT", "PUSH 10;SCRF 1;DLET;MKST;NAMC p;ENTR;ROFF;STOP;PROC p;ROFF;STOD x;$;ENDP", "1 @x 0"},
    {"RETN", "MKST;NAMC minus;VALC seven;PUSH 9;ENTR;VALC p;STOP;PROC p;D 1, 2;$;ENDP", "-2 2:1 2:2"},
    {"RETN", "MKST;NAMC name_x;ENTR;VALC p;STOP;PROC p;LOAD third;$;ENDP", "1:1002 12"},
    {"EXIT RETN", "PUSH 1, 37, @x - 3;SPRR;$", "1 !800080 3:4006"}, /* from the bottom of the stack */
    {"EXIT RETN", "ONE;$", "1 !1000080 3:4006"},                     /* and to it */
    {"EXIT RETN", "VALC p;PROC p;ONE;LODT (3,0);PUSH 1;INSR 13, 14;OVRD (3,0);$;ENDP", "* !800200"}, /* DF leads to no mark */
    {"EXIT RETN", "VALC p;PROC p;ZERO;OVRN (3,0);$;ENDP", "* !800200"},
    {"EXIT RETN", "VALC p;PROC p;REGISTER 38, @x;ONE;$;ENDP", "* !800200"}, /* F is at an operand */
    {"EXIT RETN", "MKST;NAMC p;ENTR;STOP;PROC p;MKST;ONE;$;ENDP", "*"},     /* F is at a later mark */
    {"MVST", "STACK other[99];PUSH other;$;PUSH 53;RPRR;STOD x;PUSH 37;RPRR;LODT;STOD unset;PUSH 3;$", "@x 4 @unset 1"},
    {"MVST", "PUSH 4;$", "4" INVALID_INDEX}, {"MVST", "PUSH -1;$", "-1" INVALID_INDEX},
    {"MVST", "PUSH 0x009000000000;$", "*" INTEGER_OVERFLOW},
    {"MVST", LOSE_STACK "ONE;$", "1" ABSENT " 5:40.00040.00021"},

    {"LLLU", "PUSH 25;LOAD list;ONE;$;PUSH 20;LOAD list;ONE;$;PUSH 31;LOAD list;ONE;$", "2 1 -1"},
    {"LLLU", "PUSH 25;LOAD list;PUSH 5;$", "*" INVALID_INDEX},
    {"LLLU", "PUSH 25;LOAD list;PUSH 4;$", "*" LOOPS},
    {"LLLU", "PUSH 25;LOAD third;ONE;$", "*" INVALID},
    {"LLLU", "PUSH 25;LOAD gone;ONE;$", "*" ABSENT " ?"},
    {"SRCH", "PUSH 0, 1;LOAD arr;$;PUSH 3, 3;LOAD third;$;PUSH 9, 15;LOAD arr;$", "2 1 -1"},
    {"SRCH", "W 5, 0;W 7, 0;LOAD rows;$;PUSH 12, 4;LOAD arr;$", "1 -1"},
    {"SRCH", "PUSH 0, 1;LOAD gone;$", "0 1 ?" ABSENT " ?"},
    {"SRCH", "PUSH 0, 1;LOAD gone;$", "0 1" WANTED " ?"},
    {NULL, NULL, NULL}};
/* clang-format on */
