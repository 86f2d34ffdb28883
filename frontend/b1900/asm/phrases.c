#include "frontend/b1900/decode.h"

/* clang-format off */
#define BIAS(text, variant) {"BIAS BY " text, 0x30 | (variant)}, \
                            {"BIAS BY " text " TEST", 0x38 | (variant)}
#define EACH(text, code, shift) {text " X", code}, {text " Y", (code) | 1 << (shift)}, \
                                {text " T", (code) | 2 << (shift)}, {text " L", (code) | 3 << (shift)}

const Phrase b1900_phrases[] = {
    {"NOP", 0x0000}, {"HALT", 0x0001}, {"OVERLAY", 0x0002}, {"NORMALIZE", 0x0003},
    {"BIND", 0x0004}, {"CLEAR CACHE", 0x0005}, {"LOAD LAMPS", 0x0007},
    {"DISPATCH LOCK SKIP WHEN LOCKED", 0x0010}, {"DISPATCH LOCK", 0x0010},
    {"DISPATCH LOCK SKIP WHEN UNLOCKED", 0x0011}, {"DISPATCH WRITE", 0x0012},
    {"DISPATCH READ", 0x0014}, {"DISPATCH READ AND CLEAR", 0x0016},
    {"DISPATCH WRITE HIGH", 0x0018}, {"DISPATCH PORT ABSENT", 0x001A},
    {"CASSETTE START", 0x0020}, {"CASSETTE STOP", 0x0021}, {"CASSETTE STOP WHEN X NEQ Y", 0x0022},
    BIAS("UNIT", BIAS_UNIT), BIAS("F", BIAS_F), BIAS("S", BIAS_S), BIAS("F AND S", BIAS_FS),
    BIAS("CP", BIAS_CP), BIAS("F AND CP", BIAS_FCP),
    {"CARRY 0", 0x0061}, {"CARRY 1", 0x0062}, {"CARRY SUM", 0x0064}, {"CARRY DIFFERENCE", 0x0068},
    EACH("CACHE WRITE FROM", 0x0070, 0), {"CACHE READ", 0x0074}, {"CACHE READ KEY", 0x0078},
    EACH("DIAGNOSE READ TO", 0x0B00, 6), EACH("DIAGNOSE WRITE FROM", 0x0B01, 6),
    EACH("DIAGNOSE ECHO", 0x0B02, 6), {"DIAGNOSE ADDRESS", 0x0B03},
    {"DIAGNOSE ADDRESS REVERSE", 0x0B23}, {"DIAGNOSE LOG", 0x0B04},
    {"EXIT", 0x1BA4}, {"JUMP FORWARD", 0xC000}, {NULL, 0}};
/* clang-format on */
