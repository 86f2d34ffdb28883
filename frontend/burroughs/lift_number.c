#include "frontend/burroughs/lift_number.h"

#include "frontend/burroughs/number_tables.h"

#define GUARD IR_GUARD_CONSTANT
#include "frontend/burroughs/guards.def"
#undef GUARD

/* ---- Parts of a number ---- */

static Value mantissa_of(Ir *ir, Value word)
{
    return ir_field(ir, word, MANTISSA);
}

static Value power_of(Ir *ir, unsigned table, Value word)
{
    return ir_lookup(ir, table, ir_shri(ir, word, MANTISSA.width));
}

/* A zero has no sign and no exponent. */
static Value word_of(Ir *ir, Value sign, Value scale, Value mantissa)
{
    Value word = ir_or(ir, ir_or(ir, ir_andi(ir, sign, mask_of(SIGN)), scale), mantissa);
    return ir_steady_select(ir, mantissa, word, mantissa);
}

void burroughs_remember(Ir *ir, Value word, NumberParts x)
{
    ir_remember_parts(ir, word,
                      (IrParts){{x.sign, x.mantissa, x.power, ir_const(ir, x.is_normalised)}});
}

/* Returns false unless the word is a result that this block has packed. */
static bool recall(const Ir *ir, Value word, NumberParts *x)
{
    IrParts parts;
    if (!ir_recall_parts(ir, word, &parts))
        return false;
    *x = (NumberParts){parts.part[0], parts.part[1], parts.part[2],
                       ir_maximum(ir, parts.part[3]) != 0};
    return true;
}

NumberParts burroughs_unpack_by(Ir *ir, unsigned table, Value word)
{
    NumberParts x;
    return recall(ir, word, &x)
               ? x
               : (NumberParts){word, mantissa_of(ir, word), power_of(ir, table, word), false};
}

NumberParts burroughs_unpack(Ir *ir, Value word)
{
    return burroughs_unpack_by(ir, TABLE_POWER, word);
}

Value burroughs_pack(Ir *ir, NumberParts x)
{
    Value word = word_of(ir, x.sign, burroughs_scale(ir, x.power), x.mantissa);
    burroughs_remember(ir, word, x);
    return word;
}

Value burroughs_negated(Ir *ir, Value word)
{
    NumberParts x;
    Value negated = ir_xori(ir, word, mask_of(SIGN));
    if (recall(ir, word, &x)) {
        x.sign = ir_xori(ir, x.sign, mask_of(SIGN));
        burroughs_remember(ir, negated, x);
    }
    return negated;
}

Value burroughs_are_unlike(Ir *ir, Value first, Value second)
{
    return ir_andi(ir, ir_xor(ir, first, second), mask_of(SIGN));
}

Value burroughs_power(Ir *ir, Value word)
{
    return power_of(ir, TABLE_POWER, word);
}

Value burroughs_room(Ir *ir, Value mantissa)
{
    return ir_lookup(ir, TABLE_ROOM, ir_clz(ir, mantissa));
}

NumberParts burroughs_normalised(Ir *ir, NumberParts x, Value *room)
{
    *room = x.is_normalised ? ir_zero(ir) : burroughs_room(ir, x.mantissa);
    Value power = x.is_normalised ? ir_steady_select(ir, x.mantissa, x.power,
                                                     ir_const(ir, -(uint64_t)ENDLESS_ROOM))
                                  : ir_sub(ir, x.power, *room);
    return (NumberParts){x.sign, ir_assume_bits(ir, ir_shl(ir, x.mantissa, *room), MANTISSA.width),
                         power, true};
}

/* A normalised mantissa at the left of the host's word, and the power of that word's last bit. A
 * zero's stays near what it was, so that a result made from it is in range. */
typedef struct {
    Value sign, size, power;
} Factor;

static Factor factor(Ir *ir, Value word)
{
    NumberParts x = burroughs_unpack(ir, word);
    Value shift = x.is_normalised ? ir_const(ir, MANTISSA_SPARE)
                                  : ir_lookup(ir, TABLE_FACTOR_SHIFT, ir_clz(ir, x.mantissa));
    return (Factor){x.sign, ir_shl(ir, x.mantissa, shift), ir_sub(ir, x.power, shift)};
}

Value burroughs_scale(Ir *ir, Value power)
{
    return ir_lookup(ir, TABLE_SCALE, power);
}

bool burroughs_fraction_bits(Ir *ir, Value word, Value *bits)
{
    Value power = burroughs_unpack(ir, word).power;
    if (!ir_expect(ir, ir_lei(ir, power, INTEGER_POWER), GUARD_RANGE_OF_REAL))
        return false;
    *bits = ir_min(ir, ir_sub(ir, ir_const(ir, INTEGER_POWER), power), ir_const(ir, LONGEST_SHIFT));
    return true;
}

Value burroughs_bits_after_character(Ir *ir, Value index)
{
    return ir_lookup(ir, TABLE_BITS_AFTER_CHARACTER, index);
}

/* ---- Integers ---- */

static Value with_sign(Ir *ir, Value sign, Value size)
{
    return burroughs_negate_if(ir, ir_andi(ir, sign, mask_of(SIGN)), size);
}

static Value signed_value(Ir *ir, Value word)
{
    NumberParts x = burroughs_unpack(ir, word);
    return with_sign(ir, x.sign, x.mantissa);
}

Value burroughs_are_natural(Ir *ir, Value b, Value a)
{
    return ir_lti(ir, ir_or(ir, a, b), INTEGER_LIMIT);
}

Value burroughs_are_integers(Ir *ir, Value b, Value a)
{
    return ir_not(ir, ir_andi(ir, ir_or(ir, a, b), mask_of(EXPONENT)));
}

bool burroughs_add_integers(Ir *ir, Value b, Value a, Value *result)
{
    Value sum = ir_add(ir, signed_value(ir, b), signed_value(ir, a));
    Value negative = ir_sari(ir, sum, 63), size = ir_negate_by_mask(ir, sum, negative);
    if (!ir_expect(ir, ir_lti(ir, size, INTEGER_LIMIT), GUARD_RANGE_OF_REAL))
        return false;
    *result = ir_or(ir, size, ir_andi(ir, negative, mask_of(SIGN)));
    return true;
}

bool burroughs_multiply_integers(Ir *ir, Value b, Value a, Value *result)
{
    Value x = mantissa_of(ir, b), y = mantissa_of(ir, a), product = ir_mul(ir, x, y);
    if (ir_expect(ir, ir_or(ir, ir_mulhi(ir, x, y), ir_shri(ir, product, MANTISSA.width)),
                  GUARD_RANGE_OF_REAL))
        return false;
    *result = word_of(ir, ir_xor(ir, a, b), ir_const(ir, 0), mantissa_of(ir, product));
    return true;
}

/* A rank is an unsigned value that orders as the number does. */
static Value integer_rank(Ir *ir, Value word)
{
    return ir_addi(ir, signed_value(ir, word), INTEGER_LIMIT);
}

/* ---- Making a result ---- */

bool burroughs_in_range(Ir *ir, Value power)
{
    return ir_expect(ir, ir_lei(ir, power, HIGHEST_POWER), GUARD_RANGE_OF_REAL);
}

bool burroughs_rounded(Ir *ir, NumberParts x, Value *result)
{
    if (!burroughs_in_range(ir, x.power) ||
        !ir_expect(ir, ir_lti(ir, x.mantissa, 2 * (INTEGER_LIMIT - 1)), GUARD_RANGE_OF_REAL))
        return false;
    x.mantissa = ir_shri(ir, ir_addi(ir, x.mantissa, 1), 1);
    *result = burroughs_pack(ir, x);
    return true;
}

/* ---- Any numbers ---- */

/* The power lies above the normalised mantissa, so that it decides first.
 *
 *         39 up       38......0
 *   [ power + 64 ] [ mantissa ]     negated if the number is negative, and then added to 2^62 */
static Value real_rank(Ir *ir, Value word)
{
    Factor x = factor(ir, word);
    Value size = ir_add(ir, ir_shli(ir, ir_addi(ir, x.power, 64), MANTISSA.width),
                        ir_shri(ir, x.size, MANTISSA_SPARE));
    size = ir_steady_select(ir, x.size, size, x.size);
    return ir_addi(ir, with_sign(ir, x.sign, size), UINT64_C(1) << 62);
}

void burroughs_rank_pair(Ir *ir, Field exponent, Value *b, Value *a)
{
    if (ir_guard_if_true(ir, burroughs_are_natural(ir, *b, *a), GUARD_KIND_OF_NUMBER))
        return;
    Value exponents = ir_andi(ir, ir_or(ir, *a, *b), mask_of(exponent));
    /* Against zero, only the sign counts, and whether there is a mantissa. */
    bool are_integers = !ir_maximum(ir, *a) || !ir_maximum(ir, *b) ||
                        ir_guard_if_true(ir, ir_not(ir, exponents), GUARD_KIND_OF_NUMBER);
    *b = are_integers ? integer_rank(ir, *b) : real_rank(ir, *b);
    *a = are_integers ? integer_rank(ir, *a) : real_rank(ir, *a);
}

/* Gives something that is 0 if the exponent is. For a zero it may be anything. */
static Value exponent_bits(Ir *ir, Value word)
{
    NumberParts x;
    return recall(ir, word, &x) ? ir_xori(ir, x.power, INTEGER_POWER)
                                : ir_andi(ir, word, mask_of(EXPONENT));
}

/* This serves for burroughs_are_integers() where a zero operand makes the answer irrelevant. */
static Value may_be_integers(Ir *ir, Value b, Value a)
{
    NumberParts x;
    if (!recall(ir, b, &x) && !recall(ir, a, &x))
        return burroughs_are_integers(ir, b, a);
    return ir_not(ir, ir_or(ir, exponent_bits(ir, b), exponent_bits(ir, a)));
}

/* A product of two normalised mantissas has 25 or 26 digits, of which only the first 14 decide the
 * result. With both factors moved to the left of the host's word, those lie in its high half.
 *
 *   [ 39 bits | 25 zeros ] x [ 39 bits | 25 zeros ]  =  [ the first 64 of 78 bits ] [ not needed ]
 */
bool burroughs_multiply(Ir *ir, Value b, Value a, Value *result)
{
    enum {
        LONG_SHIFT = MANTISSA_SPARE - 1 /* leaves 13 digits and one more bit of 26 digits */
    };
    if (ir_expect(ir, may_be_integers(ir, b, a), GUARD_KIND_OF_NUMBER) &&
        burroughs_multiply_integers(ir, b, a, result))
        return true;
    Factor x = factor(ir, b), y = factor(ir, a);
    Value size = ir_mulhi(ir, x.size, y.size);
    Value shift = ir_select(ir, ir_shri(ir, size, 64 - 3), ir_const(ir, LONG_SHIFT),
                            ir_const(ir, LONG_SHIFT - 3));
    Value power = ir_subi(ir, ir_add(ir, x.power, y.power), INTEGER_POWER - 64 - 1);
    return burroughs_rounded(ir,
                             (NumberParts){ir_xor(ir, x.sign, y.sign), ir_shr(ir, size, shift),
                                           ir_add(ir, power, shift), true},
                             result);
}

/* This is long division in two steps, as a mantissa can move only MANTISSA_SPARE bits in the host's
 * word. The second step makes as many more bits as give 13 digits and one bit to round by. */
bool burroughs_divide(Ir *ir, Value b, Value a, Value *result)
{
    enum {
        MORE = 39 + 1 - MANTISSA_SPARE /* if the dividend's mantissa is the smaller */
    };
    Factor x = factor(ir, b), y = factor(ir, a);
    Value divisor = ir_shri(ir, y.size, MANTISSA_SPARE);
    if (!ir_expect(ir, divisor, GUARD_RANGE_OF_REAL))
        return false;
    Value more =
        ir_select(ir, ir_lt(ir, x.size, y.size), ir_const(ir, MORE), ir_const(ir, MORE - 3));
    Value high = ir_div(ir, x.size, divisor), rest = ir_sub(ir, x.size, ir_mul(ir, high, divisor));
    Value quotient = ir_or(ir, ir_shl(ir, high, more), ir_div(ir, ir_shl(ir, rest, more), divisor));
    Value power = ir_addi(ir, ir_sub(ir, x.power, y.power), INTEGER_POWER - MANTISSA_SPARE + 1);
    return burroughs_rounded(
        ir, (NumberParts){ir_xor(ir, x.sign, y.sign), quotient, ir_sub(ir, power, more), true},
        result);
}
