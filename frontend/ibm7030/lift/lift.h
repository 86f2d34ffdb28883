/* What the lifter's files share. Words below 32 are registers of the state, so an address that may
 * be one is pinned. An operation that would be suppressed is declined, unless it is a branch. */
#ifndef CORELIFT_FRONTEND_IBM7030_LIFT_LIFT_H
#define CORELIFT_FRONTEND_IBM7030_LIFT_LIFT_H

#include "frontend/ibm7030/state.h"
#include "ir/idioms.h"
#include "runtime/lift.h"

#define GUARD IR_GUARD_CONSTANT
#include "frontend/ibm7030/lift/guards.def"
#undef GUARD

#define REGISTER(member, bits) LIFT_REGISTER(State, member, bits)

#define R_VALUE(j)       REGISTER(value[j], 25)
#define R_COUNT(j)       REGISTER(count[j], 18)
#define R_REFILL(j)      REGISTER(refill[j], 18)
#define R_INDEX_FLAGS(j) REGISTER(index_flags[j], 3)
#define R_HELD(address)  REGISTER(held[(address)-WORD_REMAINDER], 64)
#define R_EXPONENT       REGISTER(exponent, 12)
#define R_FRACTION       REGISTER(fraction, 48)
#define R_HOST_REAL      REGISTER(host_real, 64)
#define R_STORED_REAL    REGISTER(stored_real, 64)
#define R_STORED_WORD    REGISTER(stored_word, 64)
#define R_STORED_AT      REGISTER(stored_at, 18)
#define R_NIBBLE         REGISTER(nibble, 4)
#define R_RIGHT          REGISTER(right, 64)
#define R_ZONES          REGISTER(zones, 4)
#define R_NEGATIVE       REGISTER(negative, 1)
#define R_FLAGS          REGISTER(flags, 3)
#define R_LEFT_ZEROS     REGISTER(left_zeros, 7)
#define R_ALL_ONES       REGISTER(all_ones, 7)
#define R_INDICATORS     REGISTER(indicators, 64)
#define R_RESULT         REGISTER(result, 64)
#define R_RESULT_SIGN    REGISTER(result_sign, 5)
#define R_LAST_VALUE     REGISTER(last_value, 26)
#define R_LAST_COUNT     REGISTER(last_count, 18)
#define R_LAST_FLAGS     REGISTER(last_flags, 3)
#define R_DATA_FLAGS     REGISTER(data_flags, 3)
#define R_TO_MEMORY      REGISTER(to_memory, 1)
#define R_ZERO_MULTIPLY  REGISTER(zero_multiply, 1)
#define R_INDEX_ORDER    REGISTER(index_order, 28)
#define R_MASK           REGISTER(mask, 64)
#define R_BOUNDS         REGISTER(bounds, 64)
#define R_TABLE          REGISTER(table, 18)
#define R_IC             REGISTER(ic, 19) /* valid only in an inserted instruction */
#define R_ORDER(n)       REGISTER(order[n], 1)

/* The three outcomes of a comparison, in the order of their indicators. */
enum {
    ORDER_LOW,
    ORDER_EQUAL,
    ORDER_HIGH,
    ORDERS
};

/* An index value, as the state holds it, and a bit address, which is its magnitude:
 *     24    23.........6   5   4...0
 *   [sign] [    word    ] [    bit   ]
 *          [   half-word    ] */
#define VALUE_NEGATIVE    ((Field){24, 1})
#define ADDRESS_WORD      ((Field){6, 18})
#define ADDRESS_BIT       ((Field){0, 6})
#define ADDRESS_HALF_WORD ((Field){5, 19})

/* The half-word address that SIC stores, and that EXIC steps. */
#define COUNTER_PLACE BITS(0, 19)

/* XF is the first of an index word's three flags. */
#define FLAG_XF ((Field){2, 1})

typedef struct {
    Lifter *lifter;
    Ir *ir;
    bool enabled;       /* whether interrupts are enabled */
    bool ends_report;   /* It is an interrupt's instruction, or it enables interrupts. */
    bool subject;       /* whether EX or EXIC is running the instruction */
    bool may_interrupt; /* whether an interrupt could be pending when it ends */
    uint8_t lead;       /* how far the instruction unit is ahead: see timing.h */
    Value next;         /* the half-word address that follows, if it does not branch */
    uint32_t words;     /* the size of the storage installed */
} Lift;

/* Whether the bounds are in force, and interrupts are taken. */
static inline bool is_monitored(const Lift *l)
{
    return l->enabled || l->subject;
}

static inline uint64_t key_of(const Lift *l, uint64_t place)
{
    return placed(KEY_PLACE, place) | placed(KEY_LEAD, l->lead) | placed(KEY_ENABLED, l->enabled);
}

/* Half of an instruction. Programs patch addresses, so that is a value and the rest is pinned. */
typedef struct {
    uint32_t bits;
    Value address;
} Half;

typedef struct {
    Value word, bit;
} Address;

static inline Value half_address(Ir *ir, Address address)
{
    return ir_or(ir, ir_shli(ir, address.word, 1),
                 ir_shri(ir, address.bit, ADDRESS_HALF_WORD.shift));
}

/* A number of 128 bits. */
typedef struct {
    Value high, low;
} Pair;

/* What the builder remembers of how a value was made. The kind is the last of its parts, where a
 * floating word that was packed from integers has its sign. */
typedef enum {
    MADE_FROM_HOST_REAL = 2, /* a floating word, from that double */
    MADE_FROM_BINARY,        /* decimal digits, from that number */
    MADE_FROM_BYTES,         /* decimal digits, from those bytes of that size */
    MADE_FROM_SUM,           /* decimal digits, from those two */
    MADE_FROM_DIFFERENCE
} Making;

static inline void remember_making(Ir *ir, Value value, Making making, Value first, Value second)
{
    ir_remember_parts(ir, value, (IrParts){{first, second, ir_const(ir, making)}});
}

static inline bool was_made(const Ir *ir, Value value, Making making, IrParts *parts)
{
    return ir_recall_parts(ir, value, parts) && ir_maximum(ir, parts->part[2]) == making;
}

/* Whether a condition is known to hold. */
static inline bool is_true(const Ir *ir, Value condition)
{
    return ir_is_const(ir, condition) && ir_sample(ir, condition);
}

static inline Pair pair_of(Ir *ir, Value low)
{
    return (Pair){ir_zero(ir), low};
}

/* This and pair_right() shift by fewer than 128 bits. */
static inline Pair pair_left(Ir *ir, Pair a, unsigned count)
{
    if (count >= 64)
        return (Pair){ir_shli(ir, a.low, count - 64), ir_zero(ir)};
    Value carried = count ? ir_shri(ir, a.low, 64 - count) : ir_zero(ir);
    return (Pair){ir_or(ir, ir_shli(ir, a.high, count), carried), ir_shli(ir, a.low, count)};
}

static inline Pair pair_right(Ir *ir, Pair a, unsigned count)
{
    if (count >= 64)
        return pair_of(ir, ir_shri(ir, a.high, count - 64));
    Value carried = count ? ir_shli(ir, a.high, 64 - count) : ir_zero(ir);
    return (Pair){ir_shri(ir, a.high, count), ir_or(ir, ir_shri(ir, a.low, count), carried)};
}

static inline Pair pair_and(Ir *ir, Pair a, Wide mask)
{
    return (Pair){ir_andi(ir, a.high, (uint64_t)(mask >> 64)), ir_andi(ir, a.low, (uint64_t)mask)};
}

static inline Value pair_any(Ir *ir, Pair a)
{
    return ir_or(ir, a.high, a.low);
}

/* ---- storage.c ---- */

/* Index values have a sign and a magnitude. These convert one to two's complement and back, and
 * add two, as their namesakes in word.h do. */
Value ibm7030_lift_value_number(Ir *ir, Value value);
Value ibm7030_lift_value_from(Ir *ir, Value number);
Value ibm7030_lift_value_sum(Ir *ir, Value a, Value b);
/* The value field of an index word, and a word that is zero but for that field. */
Value ibm7030_lift_value_of(Ir *ir, Value word);
Value ibm7030_lift_value_word(Ir *ir, Value value);
/* The effective address: `address` plus the value of index `i`, unless that is 0. */
Address ibm7030_lift_address(Lift *l, Value address, uint64_t i);
/* The run of words round an address that the bounds allow. */
Window ibm7030_lift_window(Lift *l, uint64_t address);
/* Guards that a word may be used, and returns its place for reading and writing. The place is a
 * constant if the word is a register. */
Value ibm7030_lift_guard_address(Lift *l, Value word);

/* ---- host_real.c ---- */

/* Does as leave_host_real() does. It must come before any use of R_EXPONENT, R_FRACTION or
 * R_NEGATIVE. An operation that sets all three need only clear R_HOST_REAL. */
void ibm7030_lift_leave_host_real(Ir *ir);

/* ---- registers.c ---- */

Value ibm7030_lift_read(Lift *l, Value place);
void ibm7030_lift_write(Lift *l, Value place, Value word);
/* The left half of the accumulator, as one word. */
Value ibm7030_lift_left(Ir *ir);
void ibm7030_lift_set_left(Ir *ir, Value word);
/* These convert a word's exponent to the biased form that the accumulator holds, and back. They
 * take minus zero for plus zero. */
Value ibm7030_lift_exponent(Ir *ir, Value word);
Value ibm7030_lift_exponent_bits(Ir *ir, Value exponent);

/* The number of the register at a place, or FIRST_STORAGE. */
static inline unsigned register_at(Ir *ir, Value place)
{
    bool is_register = ir_is_const(ir, place) && ir_sample(ir, place) < FIRST_STORAGE;
    return is_register ? (unsigned)ir_sample(ir, place) : FIRST_STORAGE;
}

static inline Address address_of_half(Lift *l, Half half, Field index)
{
    return ibm7030_lift_address(l, half.address, get(half.bits, index));
}

/* ---- indicators.c ---- */

Value ibm7030_lift_indicator(Lift *l, unsigned number);
void ibm7030_lift_reset(Lift *l, unsigned number);
/* Turns on a permanent indicator if a flag is 1. */
void ibm7030_lift_turn_on(Lift *l, Indicator indicator, Value flag);
/* The same for a condition that seldom changes, and so is guarded. */
void ibm7030_lift_raise(Lift *l, Indicator indicator, Value condition);
/* Those under a mask, of the indicators that can interrupt. */
Value ibm7030_lift_maskable(Ir *ir, uint64_t mask);
/* All of them, as word 11. */
Value ibm7030_lift_indicators(Ir *ir);
void ibm7030_lift_set_indicators(Ir *ir, Value word);
void ibm7030_lift_data_flags(Lift *l, Value flags);
/* Records the result from which RLZ, RZ, RGZ and RN are worked out. */
void ibm7030_lift_result(Ir *ir, Value negative, Value magnitude);
/* Sets AL, AE and AH as compare, compare if equal, or compare for range does. */
typedef enum {
    COMPARE_ALWAYS,
    COMPARE_IF_EQUAL,
    COMPARE_RANGE
} Comparing;
void ibm7030_lift_order(Ir *ir, Comparing how, Value low, Value equal, Value high);

/* ---- interrupt.c ---- */

/* Pins the mask register, and returns it. */
uint64_t ibm7030_lift_mask(Lift *l);
/* Call with the new values of some adjacent indicators, in case they interrupt. */
void ibm7030_lift_note_maskable(Lift *l, Field group, Value bits);
/* Ends the operation. It goes to a half-word address, unless an interrupt comes first. */
void ibm7030_lift_go_on(Lift *l, Value place);

/* ---- The families. The branches end the operation themselves. ---- */

/* `link` is the SIC that comes before the branch, or NULL. */
void ibm7030_lift_branch(Lift *l, Op op, Half half, const Half *link);
void ibm7030_lift_branch_on_bit(Lift *l, Half first, Half second);
void ibm7030_lift_input_output(Lift *l, Op op, Half first, Half second);
void ibm7030_lift_advance(Lift *l, unsigned j, Value amount, unsigned mode);
void ibm7030_lift_direct(Lift *l, Op op, Half half);
void ibm7030_lift_immediate(Lift *l, Op op, Half half);
void ibm7030_lift_refill(Lift *l, Op op, Half half);
void ibm7030_lift_transmit(Lift *l, Op op, Half first, Half second);
void ibm7030_lift_float(Lift *l, Op op, Half half);
void ibm7030_lift_field(Lift *l, Op op, Half first, uint32_t second);
Value ibm7030_lift_integer(Lift *l, Op op, const Shape *shape, Value field);
/* The word at an address that has been guarded, with the leading bits of the addressed half
 * replaced by those of `source`. With 0 for `bits`, as many as the instruction there has for its
 * address. */
Value ibm7030_lift_with_leading(Lift *l, Address at, unsigned bits, Value source);

/* ---- bytes.c. Each moves the low `width` bits of `count` bytes, `stride` bits apart. ---- */

/* `width` ones at `first`, and again every `period` bits. */
uint64_t ibm7030_pattern(unsigned first, unsigned width, unsigned period);
Value ibm7030_lift_gather(Ir *ir, Value bytes, unsigned stride, unsigned width, unsigned count);
Value ibm7030_lift_spread(Ir *ir, Value packed, unsigned stride, unsigned width, unsigned count);

/* ---- decimal.c ---- */

/* The first `count` digits of a field, which are the low four bits of bytes of the size given. */
Value ibm7030_lift_digits_of(Ir *ir, Value bytes, unsigned size, unsigned count);
/* Drops some digits and rounds, to leave at most `count`. Returns false, and guards nothing, unless
 * there is a short cut: that is where the digits have just been converted from binary. */
bool ibm7030_lift_round_in_binary(Ir *ir, Value *digits, unsigned dropped, unsigned count);
Value ibm7030_lift_to_binary(Ir *ir, Value digits);
Value ibm7030_lift_to_decimal(Ir *ir, Value number);
Value ibm7030_lift_decimal_sum(Ir *ir, Value a, Value b, bool subtracts);

#endif
