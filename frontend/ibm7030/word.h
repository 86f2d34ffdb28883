/* The formats of data words, the registers' addresses and the indicators. Bit 0 is the highest.
 * An address has 24 bits: 18 for the word and 6 for the bit. */
#ifndef CORELIFT_FRONTEND_IBM7030_WORD_H
#define CORELIFT_FRONTEND_IBM7030_WORD_H

#include "frontend/field.h"

__extension__ typedef unsigned __int128 Wide;

#define BITS(first, count) ((Field){64 - (unsigned)(first) - (unsigned)(count), count})
#define BIT(number)        (UINT64_C(1) << (63 - (number)))

enum {
    MAX_WORDS = 1 << 18,
    WORD_MASK = MAX_WORDS - 1,     /* a word address, or a count */
    HALF_MASK = 2 * MAX_WORDS - 1, /* a half-word address */
    ADDRESS_MASK = (1 << 24) - 1,  /* a bit address */
    VALUE_SIGN = 1 << 24           /* an index value is held as this and its magnitude */
};

/* Index word, and control word:
 *   0.........23   24    25..27    28...45   46....63
 *  [ magnitude ] [sign] [ flags ] [ count ] [ refill ]
 *  [address|  status  ] [C  M  S] */
#define INDEX_MAGNITUDE BITS(0, 24)
#define INDEX_SIGN      BITS(24, 1)
#define INDEX_FLAGS     BITS(25, 3)
#define INDEX_COUNT     BITS(28, 18)
#define INDEX_REFILL    BITS(46, 18)
#define WORD_ADDRESS    BITS(0, 18)
#define CONTROL_STATUS  BITS(18, 7)
#define CONTROL_CHAIN   BITS(25, 1)
#define CONTROL_MULTI   BITS(26, 1)
#define CONTROL_SKIP    BITS(27, 1)

/* Floating-point word. The exponent's flag is the highest bit of its magnitude:
 *    0    1.......10   11    12......59    60    61..63
 *  [flag] [exponent] [sign] [ fraction ] [sign] [T U V] */
#define REAL_EXPONENT      BITS(0, 12)
#define REAL_MAGNITUDE     BITS(0, 11)
#define REAL_EXPONENT_SIGN BITS(11, 1)
#define REAL_FRACTION      BITS(12, 48)
#define REAL_SIGN          BITS(60, 1)
#define REAL_FLAGS         BITS(61, 3)
#define REAL_SIGN_BYTE     BITS(60, 4)

/* RM, "Storage Assignment". */
enum {
    WORD_TIME = 1,
    WORD_TABLE,
    WORD_BOUNDS,
    WORD_SWITCHES,
    WORD_CHANNEL,
    WORD_COUNTS = 7,
    WORD_LEFT,
    WORD_RIGHT,
    WORD_SIGN,
    WORD_INDICATORS,
    WORD_INTERRUPT_MASK,
    WORD_REMAINDER,
    WORD_FACTOR,
    WORD_TRANSIT,
    WORD_X0,
    FIRST_STORAGE = 32
};

#define TIME_INTERVAL    BITS(0, 19)
#define TIME_CLOCK       BITS(28, 36)
#define BOUND_UPPER      BITS(0, 18)
#define BOUND_LOWER      BITS(32, 18)
#define BOUND_OUTSIDE    BITS(57, 1)
#define BOUND_BITS       (mask_of(BOUND_UPPER) | mask_of(BOUND_LOWER) | mask_of(BOUND_OUTSIDE))
#define INJECT_QUIET     BITS(0, 1)
#define INJECT_CHECKS    BITS(1, 8)
#define INJECT_ON        BITS(58, 1)
#define CHANNEL_ADDRESS  BITS(12, 7)
#define COUNT_LEFT_ZEROS BITS(17, 7)
#define COUNT_ONES       BITS(44, 7)
#define SIGN_ZONES       BITS(0, 4)
#define SIGN_NEGATIVE    BITS(4, 1)
#define SIGN_FLAGS       BITS(5, 3)

/* clang-format off */
#define INDICATORS(X) \
    X(MK) X(IK) X(IJ) X(EK) X(TS) X(CPUS) X(EKJ) X(UNRJ) X(CBJ) X(EPGK) X(UK) X(EE) X(EOP) X(CS) \
    X(I14) X(OP) X(AD) X(USA) X(EXE) X(DS) X(DF) X(IF) X(LC) X(PF) X(ZD) X(IR) X(LS) X(PSH) \
    X(XPFP) X(XPO) X(XPH) X(XPL) X(XPU) X(ZM) X(RU) X(TF) X(UF) X(VF) X(XF) X(BTR) X(DTR) \
    X(PG0) X(PG1) X(PG2) X(PG3) X(PG4) X(PG5) X(PG6) X(XCZ) X(XVLZ) X(XVZ) X(XVGZ) X(XL) X(XE) \
    X(XH) X(MOP) X(RLZ) X(RZ) X(RGZ) X(RN) X(AL) X(AE) X(AH) X(NM)
/* clang-format on */

typedef enum {
#define INDICATOR(name) IND_##name,
    INDICATORS(INDICATOR)
#undef INDICATOR
    INDICATOR_COUNT
} Indicator;

/* The indicators from `first` to `last`, as a field of word 11. */
#define GROUP(first, last) BITS(IND_##first, IND_##last - IND_##first + 1)

/* Those that stay on until something turns them off. */
#define PERMANENT_INDICATORS (~(BIT(IND_ZM) | mask_of(GROUP(TF, XF)) | mask_of(GROUP(XCZ, AH))))

extern const char *const ibm7030_indicator_names[INDICATOR_COUNT];

/* For a count from 0 to 64, and from 0 to any number. */
static inline uint64_t low_ones(unsigned count)
{
    return count < 64 ? ones(count) : UINT64_MAX;
}

static inline Wide wide_ones(unsigned count)
{
    return count < 128 ? ((Wide)1 << count) - 1 : ~(Wide)0;
}

static inline unsigned significant_bits(Wide number)
{
    uint64_t high = (uint64_t)(number >> 64), low = (uint64_t)number;
    return (unsigned)(high ? 128 - __builtin_clzll(high) : low ? 64 - __builtin_clzll(low) : 0);
}

static inline uint32_t value_of(uint64_t word)
{
    return get32(word, INDEX_MAGNITUDE) | get32(word, INDEX_SIGN) * VALUE_SIGN;
}

/* A word that is zero but for an index value. */
static inline uint64_t value_word(uint32_t value)
{
    return placed(INDEX_MAGNITUDE, value) | placed(INDEX_SIGN, value / VALUE_SIGN);
}

static inline int32_t value_number(uint32_t value)
{
    return value & VALUE_SIGN ? -(int32_t)(value & ADDRESS_MASK) : (int32_t)value;
}

/* Overflow is dropped, and a zero is plus. */
static inline uint32_t value_from(int32_t number)
{
    uint32_t magnitude = (uint32_t)(number < 0 ? -number : number) & ADDRESS_MASK;
    return number < 0 && magnitude ? magnitude | VALUE_SIGN : magnitude;
}

static inline uint32_t value_sum(uint32_t a, uint32_t b)
{
    return a + b < VALUE_SIGN ? a + b : value_from(value_number(a) + value_number(b));
}

#endif
