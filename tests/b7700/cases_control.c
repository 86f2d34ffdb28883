/* The operators that control the processor and the memory modules. */
#include "tests/b7700/cases.h"

/* The next word pushed reaches the stack's limit. */
#define FULL "PUSH 36, 52;RPRR;PUSH 9;ADD;SPRR;" UNMASK "PUSH 0, 0, 0, 0, 0, 0, 0, 0, 0;"
#define TIME "PUSH 0x60;SCNI;"

/* clang-format off */
const Case control_cases[] = {
    {"RPRR", "ZERO;$;PUSH 2;$;PUSH @x - 2;SUBT;PUSH 53;$;PUSH 48;$;PUSH 54;$;PUSH 58;$", "64 0 3 384 6 0:FFFFFFFFFFFF"},
    {"RPRR", "PUSH 52;$;PUSH @last;SUBT;PUSH 37;$;PUSH 36;$;SUBT", "0 -61440"},
    {"RPRR", "REGISTER 44, 1 << 27;REGISTER 44, 1 << 23;PUSH 44;$;PUSH 44;$", "0:8800000 0"},
    {"RPRR", "DEXI;" UNMASK "REGISTER 44, 3 << 27 | 1 << 23;PUSH 40;$;PUSH 40;$;PUSH 40;$", "0:400001 0:200006 0"},
    {"SPRR", "PUSH 39, 0xABCDEF;$;PUSH 39;RPRR;PUSH 1, 0x2000;$;VALC (1,3)", "0:BCDEF 13"},
    {"SPRR", "PUSH 47, 1000000;$;PUSH 47;RPRR;PUSH 10;IDIV", "100000"},
    {"SPRR", "PUSH 44, 1 << 6;$", "^2000040"}, /* processor internal */
    {"RPRR SPRR INCN SCNI", "MKST;$", "*" STACK_UNDERFLOW},
    {"WHOI", "$", "1"},
    {"STOP", "ONE;$;ZERO", "1"},
    {"NVLD", "ONE;$", "1" INVALID},
    {"NVLD", "SYL 0x95, 0xFE, 0x95, 0xDF, 0x95;$", INVALID},
    /* Ten ticks of 512 microseconds are 2,560 of the clock's 2. */
    {"SINT SCNI", "DEXI;" UNMASK TIME "PUSH 10;SINT;PUSH 46;RPRR;EXCH;PAUS;" TIME "SUBT;PUSH 10;IDIV", "10 -256"},
    {"SINT", "DEXI;PUSH 0x009000000000;$", "*" INTEGER_OVERFLOW},
    {"SCNI", "ONE;$", "1" INVALID},
    {"IDLE", "HANDLER h;REGISTER 61, 0;ONE;STOD (0,1);EXIT;ENDP;DEXI;" UNMASK "ONE;SINT;$;VALC (0,1)", "1"},
    {"IDLE", "DEXI;" UNMASK "ONE;SINT;$", TIMER},
    {"PAUS", "DEXI;" UNMASK "ONE;SINT;$;PUSH 40;RPRR", "0:400001"},
    {"PAUS", "DEXI;" UNMASK "ONE;SINT;EEXI;$", TIMER},
    {"DEXI", UNMASK "$;REGISTER 44, 1 << 26;ONE", "1"},
    {"EEXI", "DEXI;$;ONE", "1"},
    {"EEXI", UNMASK "DEXI;REGISTER 44, 1 << 26;$", "^200001"},
    {"INCN", "DEXI;" UNMASK "PUSH 2;$;PAUS;PUSH 40;RPRR", "0:200002"},
    {"IGPR", "DEXI;$;ONE", "1"}, /* test_interrupts.c gives it a bad word */
    {"FMFR", "DEXI;ZERO;$", "0"},
    {"SINH", "DEXI;PUSH 0xFD, 0;$;VALC x", "5"}, /* it shuts out all but this processor */
    {"SLMT", "DEXI;PUSH 0x000F, 3;$;PUSH 0, 0;$;VALC x", "5"}, /* module 3 takes the place of 0 */
    {"SINH SLMT FMFR", "DEXI;PUSH 0, 9;$", "0 9" INVALID_ADDRESS},
    {"SINT IGPR SINH SLMT FMFR", "PUSH 1, 1;$", "1 1" PRIVILEGED},
    {"ZERO ONE MKST RTFF ROFF WHOI DUPL", FULL "$", "*" STACK_OVERFLOW},
    {"LT8 LT16 LT48 MPCW", FULL "$ 1", "*" STACK_OVERFLOW},
    {"VALC NAMC", FULL "$ x", "*" STACK_OVERFLOW},
    {NULL, NULL, NULL}};
/* clang-format on */
