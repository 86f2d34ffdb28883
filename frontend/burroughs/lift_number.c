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
    return ir_select(ir, mantissa, word, mantissa);
}

static void remember(Ir *ir, Value word, NumberParts x)
{
    ir_remember_parts(ir, word, (IrParts){{x.sign, x.mantissa, x.power}});
}

/* Returns false unless the word is a result that this block has packed. */
static bool recall(const Ir *ir, Value word, NumberParts *x)
{
    IrParts parts;
    if (!ir_recall_parts(ir, word, &parts))
        return false;
    *x = (NumberParts){parts.part[0], parts.part[1], parts.part[2]};
    return true;
}

NumberParts burroughs_unpack_by(Ir *ir, unsigned table, Value word)
{
    NumberParts x;
    return recall(ir, word, &x)
               ? x
               : (NumberParts){word, mantissa_of(ir, word), power_of(ir, table, word)};
}

NumberParts burroughs_unpack(Ir *ir, Value word)
{
    return burroughs_unpack_by(ir, TABLE_POWER, word);
}

Value burroughs_pack(Ir *ir, NumberParts x)
{
    Value word = word_of(ir, x.sign, burroughs_scale(ir, x.power), x.mantissa);
    remember(ir, word, x);
    return word;
}

Value burroughs_negated(Ir *ir, Value word)
{
    NumberParts x;
    Value negated = ir_xori(ir, word, mask_of(SIGN));
    if (recall(ir, word, &x))
        remember(ir, negated,
                 (NumberParts){ir_xori(ir, x.sign, mask_of(SIGN)), x.mantissa, x.power});
    return negated;
}

Value burroughs_power(Ir *ir, Value word)
{
    return power_of(ir, TABLE_POWER, word);
}

Value burroughs_room(Ir *ir, Value mantissa)
{
    return ir_lookup(ir, TABLE_ROOM, ir_clz(ir, mantissa));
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

static Value signed_value(Ir *ir, Value word)
{
    NumberParts x = burroughs_unpack(ir, word);
    return ir_negate_by_mask(ir, x.mantissa, sign_mask(ir, x.sign));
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

bool burroughs_rounded(Ir *ir, Value sign, Value halves, Value power, Value *result)
{
    if (!ir_expect(ir, ir_lti(ir, halves, 2 * (INTEGER_LIMIT - 1)), GUARD_RANGE_OF_REAL))
        return false;
    *result =
        burroughs_pack(ir, (NumberParts){sign, ir_shri(ir, ir_addi(ir, halves, 1), 1), power});
    return true;
}

/* An exponent counts octal digits, so the mantissa begins with up to two zeros, as many as bring
 * the power to a whole digit. One bit more than the mantissa is kept, to round by.
 *
 *   size            [ 1 x x x . . . . . . . . . . . . . . . . . . . . x ]    63 or 64 bits
 *   halves      [ 0 0 1 x x x . . . . . . x | h ] <------ shift ------>
 *                \_____ 39 bits of mantissa /
 *
 * A product of integers is moved further right if that brings its exponent to zero. */
bool burroughs_normalised(Ir *ir, Value sign, Value size, Value power, Value is_integer,
                          Value *result)
{
    /* The least power at which the size fits a mantissa. */
    Value least = ir_add(ir, ir_addi(ir, power, MANTISSA_SPARE - 1), ir_shri(ir, size, 63));
    if (ir_maximum(ir, is_integer)) {
        Value floor =
            ir_select(ir, is_integer, ir_const(ir, INTEGER_POWER), ir_const(ir, UINT64_MAX));
        least = ir_select(ir, ir_lts(ir, least, floor), floor, least);
    }
    if (!burroughs_in_range(ir, least))
        return false;
    Value whole = ir_lookup(ir, TABLE_WHOLE_POWER, least);
    Value shift = ir_sub(ir, whole, ir_addi(ir, power, 1));
    return burroughs_rounded(ir, sign, ir_shr(ir, size, shift), whole, result);
}

/* ---- Any numbers ---- */

/* A mantissa moved left to fill 64 bits, and the power of the last of those. */
typedef struct {
    Value sign, size, power;
} Justified;

static Justified justified(Ir *ir, Value word)
{
    NumberParts x = burroughs_unpack(ir, word);
    Value spare = ir_clz(ir, x.mantissa);
    return (Justified){x.sign, ir_shl(ir, x.mantissa, spare), ir_sub(ir, x.power, spare)};
}

/* The power lies above the justified mantissa, so that it decides first.
 *
 *         39 up        38.....0
 *   [ power + 64 ] [1 x x ... x]     negated if the number is negative, and then added to 2^62 */
static Value real_rank(Ir *ir, Value word)
{
    Justified x = justified(ir, word);
    Value size = ir_add(ir, ir_shli(ir, ir_addi(ir, x.power, 64), MANTISSA.width),
                        ir_shri(ir, x.size, MANTISSA_SPARE));
    size = ir_select(ir, x.size, size, x.size);
    return ir_addi(ir, ir_negate_by_mask(ir, size, sign_mask(ir, x.sign)), UINT64_C(1) << 62);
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

/* A product of two mantissas has 78 bits, of which only the first 40 decide the result. With both
 * factors justified, those lie in the high half of the host's product.
 *
 *   [ 39 bits | 25 zeros ] x [ 39 bits | 25 zeros ]  =  [ 63 or 64 bits ] [ not needed ] */
bool burroughs_multiply(Ir *ir, Value b, Value a, Value *result)
{
    Justified x = justified(ir, b), y = justified(ir, a);
    Value power = ir_subi(ir, ir_add(ir, x.power, y.power), INTEGER_POWER - 64);
    /* Two integers have a shorter way of their own, so they come here only if that overflows. */
    Value are_integers = may_be_integers(ir, b, a);
    if (ir_guard_if_true(ir, ir_not(ir, are_integers), GUARD_KIND_OF_NUMBER))
        are_integers = ir_zero(ir);
    return burroughs_normalised(ir, ir_xor(ir, x.sign, y.sign), ir_mulhi(ir, x.size, y.size), power,
                                are_integers, result);
}

/* This is long division in two steps. A remainder is below the 39-bit divisor, so it can be moved
 * left by STEP bits and still fit the host's word.
 *
 *   dividend [ 0 | 39 bits | 24 zeros ] / divisor  =  [ high: 24 or 25 bits ], and a rest
 *   rest     [ 0 | 39 bits | 24 zeros ] / divisor  =                          [ 24 more bits ] */
bool burroughs_divide(Ir *ir, Value b, Value a, Value *result)
{
    enum {
        STEP = MANTISSA_SPARE - 1
    };
    Justified x = justified(ir, b), y = justified(ir, a);
    Value dividend = ir_shri(ir, x.size, 1), divisor = ir_shri(ir, y.size, MANTISSA_SPARE);
    if (!ir_expect(ir, divisor, GUARD_RANGE_OF_REAL))
        return false;
    Value high = ir_div(ir, dividend, divisor);
    Value rest = ir_sub(ir, dividend, ir_mul(ir, high, divisor));
    Value quotient =
        ir_or(ir, ir_shli(ir, high, STEP), ir_div(ir, ir_shli(ir, rest, STEP), divisor));
    Value power = ir_addi(ir, ir_sub(ir, x.power, y.power), INTEGER_POWER - 63);
    return burroughs_normalised(ir, ir_xor(ir, x.sign, y.sign),
                                ir_shli(ir, quotient, 63 - 2 * STEP), power, ir_const(ir, 0),
                                result);
}
