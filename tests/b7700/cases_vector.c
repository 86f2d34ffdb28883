/* Vector mode. A is 10 to 13; B is 1 to 4, and then a protected word; C is 20 to 23. */
#include "tests/b7700/cases.h"

#define ENTER(step, length)                                                                        \
    "PUSH " step ", " step ", " step ";LOAD vb;LOAD arr;PUSH " length ";LOAD vc;BSET 44;"
#define ENDLESS     "PUSH 1, 1, 1;LOAD vb;LOAD arr;LOAD vc;"
#define LOADS       ENTER("2", "2") "VMOS;$;ALIGN"
#define STORES      "PUSH 8, 9;" LOADS
#define WIDE_STORES "D 6, 7;D 8, 9;" LOADS
#define ALL_LOADS   "LDA LDAI LDB LDBI LDC LDCI DLA DLAI DLB DLBI DLC DLCI"
#define ALL_STORES  "STA STAI STB STBI STC STCI DSA DSAI DSB DSBI DSC DSCI"
/* P1 has bit 19 as well, and nothing can be restarted. */
#define VECTOR_PROTECTED " ~1080001"

/* clang-format off */
const Case vector_cases[] = {
    {"VMOS", ENTER("1", "4") "$;LDBI;LDCI;ADD;STAI;ALIGN;ONE", "1 @2000 21 23 25 27"},
    {"VMOS", ENTER("1", "0") "$;LDAI;ALIGN;ONE", "1"},
    {"VMOS", "PUSH 0, 1, 3;LOAD vb;LOAD third;PUSH 2;LOAD vc;BSET 44;$;LDAI;LDBI;LDCI;ALIGN", "12 1 20 13 1 23"},
    {"VMOS", "PUSH 0x3F8000000001, 3;" ENTER("1", "1") "$;DIVD;ALIGN;RTFF", "0 1"}, /* no underflow */
    /* With no length: 33 loads from B, and keeps the stack at the end; 13 drops its top. */
    {"VMOS", "ZERO;" ENDLESS "$;SYL 0x33;ADD;ALIGN", "10"},
    {"VMOS", "ZERO;" ENDLESS "$;SYL 0x31, 0x13;MULT;ADD;ALIGN", "120"},
    {"VMOS", "PUSH 7, 8, 9;PUSH 4, 1, 1;LOAD vb;LOAD arr;LOAD vc;$;SYL 0x23;DLET;ALIGN", "7 9"},
    {"VMOM VEBR", ENTER("1", "3") "VMOM;again: VEBR out;LDAI;PUSH 1 << 20;ADD;BRUN again;out: ONE", "1048586 1048587 1048588 1"},
    {"VMOS", ENTER("3", "2") "$;LDAI;DLET;ALIGN;PUSH 49;RPRR;PUSH 50;RPRR;PUSH 51;RPRR;PUSH 35;RPRR;PUSH 55;RPRR", "0:2006 0:20C0 0:20D0 3 0"},
    {"VXIT", ENTER("1", "3") "VMOM;LDA;$;VALC x", "10 5"},
    {"VMOS VMOM", "PUSH 1, 1, 1;LOAD vb;LOAD paged;LOAD vc;$", "*" INVALID},
    {"VMOS VMOM", "PUSH 1, 1, 1;LOAD vb;LOAD arr;ONE;$", "*" INVALID},
    {"VMOS VMOM", "PUSH 1, 1, 1;LOAD vb;LOAD fixed;LOAD vc;$", "*" PROTECTED " 5:C8.00004.02000"},
    {"VMOS VMOM", "PUSH 1, 1, 1;LOAD gone_third;LOAD arr;LOAD vc;$", "*" ABSENT " 5:60.00002.02021"},
    {"VXIT MKST STOP DEXI", ENTER("1", "1") "VMOS;$", "~2080020"},
    {"VEBR BRUN", ENTER("1", "1") "VMOS;$ 0:0", "~2080020"},
    {"FTCH", ENTER("1", "1") "VMOS;$ x;$ wide;ALIGN", "5 2:7 2:0"},
    {"STOR", "D 1, 2;" ENTER("1", "1") "VMOS;LDA;$ x;$ wide;ALIGN", "@x 10 @wide 2:1 2:2"},
    {"FTCH STOR", "ONE;" ENTER("1", "1") "VMOS;$ mark", "1" VECTOR_PROTECTED},

    {"LDA", LOADS, "10 10"}, {"LDAI", LOADS, "10 12"}, {"LDB", LOADS, "1 1"}, {"LDBI", LOADS, "1 3"},
    {"LDC", LOADS, "20 20"}, {"LDCI", LOADS, "20 22"},
    {"DLA", LOADS, "2:A 2:B 2:A 2:B"}, {"DLAI", LOADS, "2:A 2:B 2:C 2:D"},
    {"DLB", LOADS, "2:1 2:2 2:1 2:2"}, {"DLBI", LOADS, "2:1 2:2 2:3 2:4"},
    {"DLC", LOADS, "2:14 2:15 2:14 2:15"}, {"DLCI", LOADS, "2:14 2:15 2:16 2:17"},
    {"STA", STORES, "@2000 8 11 12"}, {"STAI", STORES, "@2000 9 11 8"},
    {"STB", STORES, "@20C0 8 2 3"}, {"STBI", STORES, "@20C0 9 2 8"},
    {"STC", STORES, "@20D0 8 21 22"}, {"STCI", STORES, "@20D0 9 21 8"},
    {"DSA", WIDE_STORES, "@2000 2:6 2:7 12"}, {"DSAI", WIDE_STORES, "@2000 2:8 2:9 2:6 2:7"},
    {"DSB", WIDE_STORES, "@20C0 2:6 2:7 3"}, {"DSBI", WIDE_STORES, "@20C0 2:8 2:9 2:6 2:7"},
    {"DSC", WIDE_STORES, "@20D0 2:6 2:7 22"}, {"DSCI", WIDE_STORES, "@20D0 2:8 2:9 2:6 2:7"},
    {ALL_LOADS " " ALL_STORES, "PUSH 9, 1, 1, 1;LOAD rows;DUPL;ONE;LOAD rows;BSET 44;VMOS;$", "9" VECTOR_PROTECTED},
    {NULL, NULL, NULL}};
/* clang-format on */
