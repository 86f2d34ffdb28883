/* The formats of the 48-bit word, in the manual's numbering: bit 0 is the highest. */
#ifndef CORELIFT_FRONTEND_B5000_WORD_H
#define CORELIFT_FRONTEND_B5000_WORD_H

#include "frontend/field.h"

typedef uint64_t Word;

#define FIELD(start, length) ((Field){48 - (start) - (length), length})
#define BIT(number)          (UINT64_C(1) << (47 - (number)))
#define WORD_MASK            ones(48)

/* Operand:  0    1      2        3......8   9.......47
 *          [0] [sign] [exp sign] [exponent] [ mantissa ]   = mantissa x 8^exponent */
#define FLAG          BIT(0)
#define SIGN          BIT(1)
#define EXPONENT_SIGN BIT(2)
#define EXPONENT      FIELD(3, 6)
#define SCALE         FIELD(2, 7) /* the exponent with its sign */
#define MANTISSA      FIELD(9, 39)
#define INTEGER_LIMIT (UINT64_C(1) << 39)

/* Descriptors:  0   1   2   3    4      5     8..17   19    20   18..32  33.....47
 *   data       [1] [0] [P] [ ]               [size] [int] [cont]         [address]
 *   program    [1] [1] [P] [1] [char] [args]                     [  F  ] [address] */
#define KIND               FIELD(0, 4)
#define DATA_KIND          FIELD(0, 3) /* enough to tell a present data descriptor */
#define PROGRAM_BIT        BIT(3)
#define PRESENT            BIT(2)
#define SIZE               FIELD(8, 10)
#define INTEGER_BIT        BIT(19)
#define CONTINUITY         BIT(20)
#define CHARACTER_MODE     BIT(4)
#define ARGUMENTS          BIT(5)
#define F_FIELD            FIELD(18, 15)
#define C_FIELD            FIELD(33, 15)
#define DATA_DESCRIPTOR    (FLAG | PRESENT)
#define PROGRAM_DESCRIPTOR (FLAG | BIT(1) | PRESENT | PROGRAM_BIT)

/* Control words: 0..1   2   4..6 7..9 10..11 12..14 15..17 18..32 33..47
 *   return      [1 1] [d]  [ H ][ V ][  L  ][  G  ][  K  ][  F  ][  C  ]
 *   loop        [1 1]                [  L  ][   repeats  ][link ][  C  ]
 *                           6....14   16     17      23
 *   mark stack  [1 1]      [ R/100 ] [MSFF] [SALF]        [  F  ]
 *   interrupt   [1 1]      [ R/100 ] [MSFF] [SALF] [VARF]        [  M  ]
 *   initiate    [1 1]                             32 [CWMF]      [  S  ] */
#define CONTROL_WORD       (FLAG | BIT(1))
#define BY_DESCRIPTOR_CALL BIT(2)
#define REGISTER_FULL      BIT(2) /* BROF in the interrupt return word, AROF in the loop word */
#define H_FIELD            FIELD(4, 3)
#define V_FIELD            FIELD(7, 3)
#define L_FIELD            FIELD(10, 2)
#define G_FIELD            FIELD(12, 3)
#define K_FIELD            FIELD(15, 3)
#define POINTERS           (mask_of(H_FIELD) | mask_of(V_FIELD) | mask_of(G_FIELD) | mask_of(K_FIELD))
#define REPEATS            FIELD(12, 6)
#define R_FIELD            FIELD(6, 9)
#define MSFF_BIT           BIT(16)
#define SALF_BIT           BIT(17)
#define VARF_BIT           BIT(23)
#define CWMF_BIT           BIT(32)

/* A stored string address has its character here, and its word in C_FIELD. */
#define CHARACTER_FIELD FIELD(30, 3)

enum {
    ADDRESS_MASK = 077777,
    PC_MASK = 0377777, /* C and L together */
    BLANK = 060,
    GROUP_MARK = 037,
    ZONE = 060,
    MINUS_ZONE = 040,
    DIGIT = 017
};

static inline bool is_operand(Word word)
{
    return !(word & FLAG);
}

static inline bool is_control_word(Word word)
{
    return (word & (CONTROL_WORD | PROGRAM_BIT)) == CONTROL_WORD;
}

static inline Field character_field(unsigned index)
{
    return FIELD(6 * index, 6);
}

static inline Field syllable_field(unsigned index)
{
    return FIELD(12 * index, 12);
}

/* The syllable that a return or loop word names, and the reverse. */
static inline uint32_t pc_of(Word word)
{
    return get32(word, C_FIELD) << 2 | get32(word, L_FIELD);
}

static inline Word pc_fields(uint32_t pc)
{
    return placed(C_FIELD, pc >> 2) | placed(L_FIELD, pc);
}

#endif
