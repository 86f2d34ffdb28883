/* The function box (manual, section 2, card E). Each output is a live function of X, Y and CP. */
#ifndef CORELIFT_FRONTEND_B1900_EXEC_BOX_H
#define CORELIFT_FRONTEND_B1900_EXEC_BOX_H

#include "frontend/b1900/state.h"

/* clang-format off */
enum { BICN_CYL = 1, BICN_CYD = 2, BICN_CYF = 4, BICN_LSUY = 8 };
enum { XYCN_GREATER = 1, XYCN_LESS = 2, XYCN_EQUAL = 4, XYCN_MSBX = 8 };
enum { XYST_X = 1, XYST_Y = 2, XYST_INT = 4, XYST_LSUX = 8 };
enum { FLCN_NOT_ZERO = 1, FLCN_LESS = 2, FLCN_GREATER = 4, FLCN_EQUAL = 8 };
enum { HELPER_DECIMAL_SUM, HELPER_DECIMAL_DIFFERENCE, HELPER_COUNT };
/* clang-format on */

/* Of the low `length` bits, a multiple of 4, digit by digit. The sum's carry stands above them. */
uint64_t b1900_decimal_sum(uint64_t x, uint64_t y, uint64_t carry, uint64_t length);
uint64_t b1900_decimal_difference(uint64_t x, uint64_t y, uint64_t borrow, uint64_t length);

extern const IrHelper b1900_helpers[HELPER_COUNT];

static inline uint32_t box_length(const State *s)
{
    return least(get32(s->mode, CP_CPL), WIDTH);
}

static inline uint32_t box_mask(const State *s)
{
    return low_mask(box_length(s));
}

static inline bool is_decimal(const State *s)
{
    return get(s->mode, CP_DECIMAL);
}

/* The bits that are added: in decimal, whole digits only. */
static inline uint32_t adder_length(const State *s)
{
    return is_decimal(s) ? box_length(s) & ~3u : box_length(s);
}

static inline uint32_t sum_with_carry(const State *s)
{
    if (is_decimal(s))
        return (uint32_t)b1900_decimal_sum(s->general[X], s->general[Y], s->carry, adder_length(s));
    return (s->general[X] & box_mask(s)) + (s->general[Y] & box_mask(s)) + s->carry;
}

static inline uint32_t box_sum(const State *s)
{
    return sum_with_carry(s) & low_mask(adder_length(s));
}

static inline uint32_t box_difference(const State *s)
{
    if (is_decimal(s))
        return (uint32_t)b1900_decimal_difference(s->general[X], s->general[Y], s->carry,
                                                  adder_length(s));
    return (s->general[X] - s->general[Y] - s->carry) & box_mask(s);
}

static inline uint32_t box_cyl(const State *s)
{
    return sum_with_carry(s) >> adder_length(s);
}

/* Of all 24 bits, whatever CPL is. */
static inline uint32_t box_cyd(const State *s)
{
    return s->general[X] < s->general[Y] + s->carry;
}

static inline uint32_t box_msbx(const State *s)
{
    return s->general[X] << 1 >> box_length(s) & 1;
}

/* Whether the lowest unit is as great as it can be. */
static inline uint32_t box_lsu(const State *s, uint32_t value)
{
    return is_decimal(s) ? value % 16 == 9 : value & 1;
}

static inline uint32_t box_bicn(const State *s)
{
    return box_lsu(s, s->general[Y]) * BICN_LSUY | s->carry * BICN_CYF | box_cyd(s) * BICN_CYD |
           box_cyl(s) * BICN_CYL;
}

static inline uint32_t box_xycn(const State *s)
{
    uint32_t x = s->general[X], y = s->general[Y];
    return box_msbx(s) * XYCN_MSBX | (x == y ? XYCN_EQUAL : x < y ? XYCN_LESS : XYCN_GREATER);
}

static inline uint32_t box_xyst(const State *s)
{
    uint32_t any = (s->cc & CC_INTERRUPTS) | (s->cd & CD_INTERRUPTS) | (s->incn & INCN_INTERRUPTS);
    return box_lsu(s, s->general[X]) * XYST_LSUX | (any ? XYST_INT : 0) |
           (s->general[Y] ? XYST_Y : 0) | (s->general[X] ? XYST_X : 0);
}

static inline uint32_t box_flcn(const State *s)
{
    uint32_t fl = get32(s->fb, FB_FL), sfl = get32(s->pad[PAD_B], FB_FL);
    return (fl == sfl ? FLCN_EQUAL : fl < sfl ? FLCN_LESS : FLCN_GREATER) | (fl != 0);
}

#endif
