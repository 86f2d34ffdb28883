/* The edit operators, singly and from tables. `num` starts 001205. */
#include "tests/b7700/cases.h"

#define MINUS        "PUSH -1;SXSN;DLET;"
#define BOTH         "LOAD dst;LOAD num;"
#define TABLE(edits) "PICTURE p, " edits ";" BOTH "LOAD p;TEED"
#define SINGLES      "EXSD EXSU EXPU"

/* clang-format off */
const Case edit_cases[] = {
    {"TEED", "PICTURE p, MCHR 2;" BOTH "LOAD p;$", "@2040 '00...."},
    {"TEEU", "PICTURE p, SFSC 2 | MCHR 3;" BOTH "LOAD p;$", "5:E4.3.0000.02040 5:E4.5.0000.02034 @2040 '120..."},
    {"EXSD", BOTH "PUSH 4;$ MCHR", "@2040 '0012.."},
    {"EXSU", BOTH "PUSH 4;$ MCHR", "5:E4.4.0000.02040 5:E4.4.0000.02034"},
    {"EXPU", "LOAD dst;PUSH 7;$ INSU 'X'", "5:E4.1.0001.02040 @2040 'XXXXXX 'X....."},
    {"TEED TEEU", BOTH "ONE;$", "? ? 1" INVALID},
    {"TEED TEEU", BOTH "LOAD gone_third;$", "*" ABSENT " 5:60.00002.02021"},
    {"TEED TEEU", BOTH "LOAD doubles;$", "*" INVALID_WORD},
    {"TEED TEEU", "PICTURE p, NOOP | HALT | NVLD;" BOTH "LOAD p;$", "*" INVALID},
    {"TEED TEEU", "PICTURE p, INSU 14, 'X';" BOTH "LOAD p;$", "5:E4.0.0002.02040 ? ? 2" SEGMENTED_ARRAY " 4"},
    {"EXSD", BOTH "ONE;SYL 0xD2, 0xFE, 0xFE;$ MCHR", "*" LOOPS},
    {"EXSD", BOTH "ONE;SYL 0xD2, 0x80;$ MCHR", "*" INVALID_WORD},
    {SINGLES, "LOAD sealed;DUPL;ONE;$ INSU 0", "*" PROTECTED " 5:CC.0000C.02040"},
    {SINGLES, "LOAD lost;DUPL;ONE;$ MCHR", "*" ABSENT " 5:44.00006.02021"},

    {"MINS", TABLE("$ 6, '*'"), "@2040 '**1205"},
    {"MINS", BOTH "PUSH 3;EXSD $ '*'", "@2040 '**1..."},
    {"MFLT", TABLE("$ 6, '*', '-', '+'"), "@2040 '**+120 '5....."},
    {"MFLT", MINUS BOTH "PUSH 4;EXSD $ '*', '-', '+'", "@2040 '**-12."},
    {"MCHR", "LOAD dst6;LOAD six;PUSH 4;EXSD $", "@2040 0:0420C44B4B4B"},
    {"MVNU", "LOAD dst;LOAD src;PUSH 5;EXSD $;PUSH 6;INDX dsta;PUSH 4;INDX asc;PUSH 2;EXSD $", "@2040 '22331. 0:35364B4B4B4B"},
    {"MVNU", "LOAD dst6;LOAD six;PUSH 8;EXSD $", "@2040 0:0420C41461C8"},
    {"SFSC", TABLE("$ 3 | MCHR 2"), "@2040 '20...."},
    {"SRSC", TABLE("SFSC 7 | $ 4 | MCHR 1"), "@2040 '2....."},
    {"SFDC", TABLE("$ 7 | MCHR 1"), "@2040 '...... '.0...."},
    {"SRDC", TABLE("INSU 8, 'X' | $ 3 | MCHR 1"), "@2040 'XXXXX0 'XX...."},
    {"SRDC", "PUSH 7;INDX dst;PUSH 3;EXPU $", "5:E4.4.0000.02040"},
    {"RSTF", TABLE("MINS 4, '*' | $ | MINS 2, '#'"), "@2040 '**12#5"},
    {"ENDF", TABLE("$ '-', '+' | MINS 3, '*' | $ '-', '+'"), "@2040 '+**1.."},
    {"ENDF", MINUS TABLE("$ '-', '+'"), "@2040 '-....."},
    {"INSU", TABLE("$ 2, 'X' | $ 0, 'Y' | $ 1, 'Z'"), "@2040 'XXZ..."},
    {"INSC", TABLE("$ 2, 'N', 'Y' | MINS 3, '*' | $ 1, 'N', 'Y'"), "@2040 'NN**1Y"},
    {"INSG", TABLE("$ '-', '+'") ";" MINUS "ONE;INDX dst;ONE;EXPU $ '-', '+';DLET", "@2040 '+-...."},
    {"INOP", TABLE("MCHR 3 | SRDC 1 | $ | MCHR 1"), "@2040 '0012.."},
    {"INOP", MINUS TABLE("MCHR 3 | SRDC 1 | $ | MCHR 1"), "@2040 '00J2.."},
    {"ENDE", TABLE("MCHR 1 | $ | MCHR 1"), "@2040 '0....."},
    {"MCHR MVNU", "LOAD dst;PUSH 11;INDX src;PUSH 3;EXSD $", "5:E4.1.0000.02040 5:E4.0.0002.02030 2" SEGMENTED_ARRAY " 3"},
    {"MINS INSU", "PUSH 11;INDX dst;LOAD num;PUSH 3;EXSD $ 0", "5:E4.0.0002.02040 ? 2" SEGMENTED_ARRAY " 3"},
    {"MFLT", "PUSH 11;INDX dst;LOAD num;PUSH 3;EXSD $ 0, 0, 0", "5:E4.0.0002.02040 ? 2" SEGMENTED_ARRAY " 3"},
    {"INSC INSG ENDF", "W 5, 0xE40000202040;ONE;EXPU $ 0, 0", "? 1" SEGMENTED_ARRAY " 2"},
    {"SFSC", "LOAD dst;LOAD src;PUSH 14;EXSD $", "? 5:E4.0.0002.02030 2" SEGMENTED_ARRAY " 3"},
    {"SFDC", "ONE;INDX dst;PUSH 14;EXPU $", "5:E4.0.0002.02040 3" SEGMENTED_ARRAY " 2"},
    {"SRSC", "LOAD dst;W 5, 0xE42000402030;PUSH 9;EXSD $", "? 5:E4.0.0003.02030 1" SEGMENTED_ARRAY " 3"},
    {"SRDC", "W 5, 0xE42000302040;PUSH 5;EXPU $", "5:E4.0.0003.02040 3" SEGMENTED_ARRAY " 2"},
    {"SFSC SRSC SFDC SRDC RSTF ENDE", "LOAD lost;DUPL;ONE;EXSD $", "*" ABSENT " 5:44.00006.02021"},
    {"NOOP HALT", BOTH "ONE;SYL 0xD2;$", "* ~2000001"}, /* They may not follow EXSD, */
    {"PUSH", BOTH "ONE;SYL 0xD2;$", "* ~2000020"}, /* and this is no edit operator. */
    {"INOP", MINUS "W 5, 0xE40000202040;ONE;EXPU $", "? 1" SEGMENTED_ARRAY " 2"},
    {NULL, NULL, NULL}};
/* clang-format on */
