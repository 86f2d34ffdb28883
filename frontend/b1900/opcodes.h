/* The micros, their fields and their costs. Bit 0 is the lowest, as in the manual. */
#ifndef CORELIFT_FRONTEND_B1900_OPCODES_H
#define CORELIFT_FRONTEND_B1900_OPCODES_H

#include "frontend/field.h"

typedef enum {
    OP_UNDEFINED,
#define OP(name, label, code, clocks) OP_##name,
#include "frontend/b1900/opcodes.def"
#undef OP
    OP_END
} Op;

/* A register's number is its group times four, plus its select. */
typedef enum {
#define REG(name) R_##name,
#include "frontend/b1900/registers.def"
#undef REG
    R_END
} Reg;

/* Lists of them, to follow `case`. */
/* clang-format off */
#define T_NIBBLES  R_TA: case R_TB: case R_TC: case R_TD: case R_TE: case R_TF
#define L_NIBBLES  R_LA: case R_LB: case R_LC: case R_LD: case R_LE: case R_LF
#define FB_NIBBLES R_FU: case R_FT: case R_FLC: case R_FLD: case R_FLE: case R_FLF
#define NULLS      R_NULL: case R_NULL2: case R_NULL4: case R_NULL12: case R_NULL15: case R_BLANK
/* clang-format on */

/* Micros in the order of Op, with the undefined one left out. */
extern const char *const b1900_op_names[OP_END - 1];
extern const char *const b1900_register_names[R_END];

#define F_REGISTER    ((Field){6, 6}) /* 1C's source, 2C's register, 10C's sink */
#define F_GROUP       ((Field){8, 4})
#define F_SINK_GROUP  ((Field){0, 4}) /* 1C */
#define F_SINK_COLUMN ((Field){4, 2})
#define F_FROM_PAD    ((Field){5, 1}) /* 2C */
#define F_PAD_WORD    ((Field){0, 5})
#define F_COLUMN      ((Field){7, 1}) /* 3C to 6C */
#define F_VARIANT     ((Field){4, 3})
#define F_NIBBLE      ((Field){0, 4})
#define F_HIGH_NIBBLE ((Field){4, 4})
#define F_BIT         ((Field){5, 2})
#define F_MINUS       ((Field){4, 1})  /* 4C, 5C, 8D */
#define F_WRITE       ((Field){11, 1}) /* 7C */
#define F_COUNTING    ((Field){8, 3})
#define F_GENERAL     ((Field){6, 2}) /* X, Y, T or L */
#define F_REVERSE     ((Field){5, 1})
#define F_COUNT       ((Field){0, 5})
#define F_BYTE        ((Field){0, 8})
#define F_ROTATE_T    ((Field){5, 1}) /* 10C */
#define F_POSITION    ((Field){7, 5}) /* 11C */
#define F_EXTRACTED   ((Field){5, 2})
#define F_DISTANCE    ((Field){0, 12})
#define F_BACK        ((Field){12, 1})
#define F_ROTATE      ((Field){7, 1}) /* 4D, 5D */
#define F_RIGHT       ((Field){6, 1})
#define F_USE_Y       ((Field){5, 1})
#define F_LONG_COUNT  ((Field){0, 6})
#define F_COUNTED     ((Field){5, 3}) /* 6D */
#define F_BIAS        ((Field){0, 3})
#define F_TEST        ((Field){3, 1})
#define F_DISPATCH    ((Field){1, 3})
#define F_WHEN_FREE   ((Field){0, 1})
#define F_CACHE       ((Field){2, 2})
#define F_CACHED      ((Field){0, 2})

/* clang-format off */
enum { MANIPULATE_SET, MANIPULATE_AND, MANIPULATE_OR, MANIPULATE_XOR, MANIPULATE_INC,
       MANIPULATE_INC_TEST, MANIPULATE_DEC, MANIPULATE_DEC_TEST };
enum { SKIP_ANY, SKIP_ALL, SKIP_EQUAL, SKIP_ALL_CLEAR, SKIP_FALSE };
enum { CLEAR_CP = 1, CLEAR_FU = 2, CLEAR_FL = 4, CLEAR_FA = 8, CLEAR_X = 16 };
enum { BIAS_UNIT, BIAS_F, BIAS_S, BIAS_FS, BIAS_CP, BIAS_FCP, BIAS_UNDEFINED = 7 };
enum { CARRY_ZERO = 1, CARRY_ONE = 2, CARRY_SUM = 4, CARRY_DIFFERENCE = 8 };
enum { CASSETTE_START, CASSETTE_STOP, CASSETTE_STOP_UNEQUAL };
enum { DISPATCH_LOCK, DISPATCH_WRITE, DISPATCH_READ, DISPATCH_READ_CLEAR, DISPATCH_WRITE_HIGH,
       DISPATCH_ABSENT };
enum { CACHE_WRITE, CACHE_READ, CACHE_READ_KEY };
enum { DIAGNOSE_READ, DIAGNOSE_WRITE, DIAGNOSE_ECHO_DATA, DIAGNOSE_ECHO_ADDRESS, DIAGNOSE_LOG,
       DIAGNOSE_ADAPTER = 0x18 };
/* clang-format on */

/* Clocks beyond those of opcodes.def. */
enum {
    TAKEN_CLOCKS = 1, /* a skip or a bit test that is taken */
    JUMP_CLOCKS = 2,  /* a write to A */
    WRITE_CLOCKS = 1, /* 7C */
    FETCH_CLOCKS = 8, /* from memory */
    PAD_WAIT_CLOCKS = 1
};

#define NAMING_NIBBLE(micro)                                                                       \
    ((micro) >> 12  ? (micro) >> 12                                                                \
     : (micro) >> 8 ? 16 + ((micro) >> 8)                                                          \
     : (micro) >> 4 ? 32 + ((micro) >> 4)                                                          \
                    : 48 + (micro))

static inline Op op_of(uint32_t micro)
{
    static const uint8_t ops[64] = {
#define OP(name, label, code, clocks) [NAMING_NIBBLE(code)] = OP_##name,
#include "frontend/b1900/opcodes.def"
#undef OP
    };
    return ops[NAMING_NIBBLE(micro)];
}

static inline uint32_t code_of(Op op)
{
    static const uint16_t codes[] = {
        0x000F,
#define OP(name, label, code, clocks) code,
#include "frontend/b1900/opcodes.def"
#undef OP
    };
    return codes[op];
}

static inline unsigned clocks_of(Op op)
{
    static const uint8_t table[] = {
        1,
#define OP(name, label, code, clocks) clocks,
#include "frontend/b1900/opcodes.def"
#undef OP
    };
    return table[op];
}

static inline bool is_call(Op op)
{
    return op == OP_CALL || op == OP_CALL_BACK;
}

static inline bool is_go_to(Op op)
{
    return op == OP_BRANCH || op == OP_BRANCH_BACK;
}

static inline bool is_bit_test(Op op)
{
    return op == OP_IF_CLEAR || op == OP_IF_SET;
}

/* Whether the micro and its variant mean anything. */
bool b1900_is_defined(uint32_t micro);

static inline Reg move_sink(uint32_t micro)
{
    return get32(micro, F_SINK_GROUP) << 2 | get32(micro, F_SINK_COLUMN);
}

static inline Reg literal_sink(uint32_t micro)
{
    return get32(micro, F_GROUP) << 2 | 2;
}

static inline Reg nibble_register(uint32_t micro)
{
    return get32(micro, F_GROUP) << 2 | get32(micro, F_COLUMN);
}

/* Where a nibble of T, L or FB lies in it. */
static inline Field nibble_field(Reg reg)
{
    return (Field){20 - 4 * (reg >> 2 & 7), 4};
}

/* In words, from the next micro. */
static inline uint32_t branch_distance(uint32_t micro)
{
    return get(micro, F_BACK) ? -get32(micro, F_DISTANCE) : get32(micro, F_DISTANCE);
}

static inline uint32_t test_distance(uint32_t micro)
{
    return get(micro, F_MINUS) ? -get32(micro, F_NIBBLE) : get32(micro, F_NIBBLE);
}

/* Which way each count variant of 7C and 6D moves FA and FL. */
static inline int fa_direction(uint32_t variant)
{
    static const int16_t directions[] = {0, 1, 0, 1, -1, -1, 0, -1};
    return directions[variant];
}

static inline int fl_direction(uint32_t variant)
{
    static const int16_t directions[] = {0, 0, 1, -1, 1, 0, -1, -1};
    return directions[variant];
}

#endif
