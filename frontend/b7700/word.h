/* Words: a tag of 3 bits above 48 of information. FIELD(h, n) is n bits whose highest is bit h.
 *
 *   0 single  | - | sign | exponent sign | exponent 44:6 | mantissa 38:39 |
 *   2 double  a single, then | high exponent 47:9 | fraction 38:39 |
 *   1 IRW     | - | 0 | ... | address couple 13:14 |
 *   1 SIRW    | - | 1 | stack 45:10 | displacement 35:16 | ... | index 12:13 |
 *   3 MSCW    | other | entered | stack 45:10 | displacement 35:16 | V | LL 18:5 | DF 13:14 |
 *   3 RCW     | flags 47:5 | ... | PSR 35:3 | PIR 32:13 | control | LL 18:5 | segment 13:14 |
 *   4 SIW     | increment 47:12 | final 35:16 | ... | current 15:16 |
 *   5 data    | present | copy | indexed | segmented | read-only | size 42:3 | length | address |
 *   7 PCW     | - | - | stack 45:10 | and the rest as an RCW | */
#ifndef CORELIFT_FRONTEND_B7700_WORD_H
#define CORELIFT_FRONTEND_B7700_WORD_H

#include "frontend/field.h"

typedef uint64_t Word;

#define FIELD(high, width) ((Field){(high) + 1 - (width), width})
#define BIT(n)             (UINT64_C(1) << (n))
#define TAGGED(tag)        ((Word)(tag) << 48)
#define INFORMATION        (BIT(48) - 1)
#define TAG_BITS           TAGGED(7)
#define PROTECTED          BIT(48)

typedef enum {
    TAG_SINGLE,
    TAG_REFERENCE,
    TAG_DOUBLE,
    TAG_CONTROL,
    TAG_STEP,
    TAG_DESCRIPTOR,
    TAG_UNSET,
    TAG_PROGRAM
} Tag;

#define SIGN          BIT(46)
#define EXPONENT_SIGN BIT(45)
#define EXPONENT      FIELD(44, 6)
#define HIGH_EXPONENT FIELD(47, 9)
#define MANTISSA      FIELD(38, 39)
#define INTEGER_LIMIT BIT(39)

#define STUFFED      BIT(46)
#define STACK        FIELD(45, 10)
#define DISPLACEMENT FIELD(35, 16)
#define OFFSET       FIELD(12, 13)
#define COUPLE       FIELD(13, 14)

#define OTHER_STACK BIT(47)
#define ENTERED     BIT(46)
#define VALUE_BIT   BIT(19)
#define LEVEL       FIELD(18, 5)
#define DF          FIELD(13, 14)

#define EXTERNAL_SIGN BIT(47)
#define OVERFLOW      BIT(46)
#define TRUE_FALSE    BIT(45)
#define FLOAT         BIT(44)
#define DECIDED       BIT(43) /* a string operator that was interrupted has more to go on with */
#define FLAGS         (EXTERNAL_SIGN | OVERFLOW | TRUE_FALSE | FLOAT | DECIDED)
#define PSR           FIELD(35, 3)
#define PIR           FIELD(32, 13)
#define CONTROL_STATE BIT(19)
#define SEGMENT       FIELD(13, 14)
#define SEGMENT_TABLE FIELD(13, 1) /* whether D0 or D1 leads to the segment's descriptor */

/* The two syllables that follow a branch. */
#define BRANCH_SYLLABLE FIELD(15, 3)
#define BRANCH_WORD     FIELD(12, 13)

#define INCREMENT FIELD(47, 12)
#define FINAL     FIELD(35, 16)
#define CURRENT   FIELD(15, 16)

#define PRESENT    BIT(47)
#define COPY       BIT(46)
#define INDEXED    BIT(45)
#define SEGMENTED  BIT(44)
#define READ_ONLY  BIT(43)
#define SIZE       FIELD(42, 3)
#define EXTENT     FIELD(39, 20) /* the length, or once it is indexed the index */
#define CHARACTER  FIELD(39, 4)
#define WORD_INDEX FIELD(35, 16)
#define ADDRESS    FIELD(19, 20)

enum {
    SIZE_SINGLE,
    SIZE_DOUBLE,
    SIZE_DIGITS,
    SIZE_BCL,
    SIZE_EBCDIC,
    SIZE_ASCII
};

enum {
    ADDRESS_MASK = 0xFFFFF,
    MEMORY_WORDS = 1 << 20
};

/* One word of the stack, or the two of a double. */
typedef struct {
    Word high, low;
} Item;

static inline Tag tag_of(Word word)
{
    return (Tag)(word >> 48);
}

static inline bool is_double(Word word)
{
    return tag_of(word) == TAG_DOUBLE;
}

static inline bool is_operand(Word word)
{
    return !(word & TAGGED(5));
}

static inline bool is_word_descriptor(Word word)
{
    return tag_of(word) == TAG_DESCRIPTOR && get(word, SIZE) <= SIZE_DOUBLE;
}

static inline unsigned character_bits(unsigned size)
{
    return size == SIZE_DIGITS ? 4 : size == SIZE_BCL ? 6 : 8;
}

/* How many bits of an address couple are its index. The level fills the rest, lowest bit first. */
static inline unsigned index_bits(unsigned level)
{
    return level < 2 ? 13 : (unsigned)__builtin_clz(level) - 18;
}

static inline unsigned couple_level(unsigned couple, unsigned level)
{
    static const uint8_t reversed[32] = {0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30,
                                         1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31};
    return reversed[couple >> 9 & 31] & ((1u << (14 - index_bits(level))) - 1);
}

static inline unsigned couple_index(unsigned couple, unsigned level)
{
    return couple & ((1u << index_bits(level)) - 1);
}

#endif
