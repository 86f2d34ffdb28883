/* Character-mode operators that move and test characters, up to eight at a time. */
#include "frontend/b5000/lift/stream.h"

#define DIGITS UINT64_C(01717171717171717)

static Value bits_of(Lift *l, Value characters)
{
    return ir_muli(l->ir, characters, 6);
}

static Value bits_after(Lift *l, Value characters)
{
    return ir_sub(l->ir, number(l, 48), bits_of(l, characters));
}

/* The word after the current one, if so many characters could reach it. */
static Value following_word(Lift *l, Side side, Value count)
{
    if (ir_maximum(l->ir, ir_add(l->ir, b5000_index(l, side), count)) <= 8)
        return number(l, 0);
    return b5000_peek(l, ir_addi(l->ir, value_of(l, side == SOURCE ? M : S), 1));
}

/* The bits of its word that lie to the right of a string's next character. */
static Value bits_after_next(Lift *l, Side side)
{
    return burroughs_bits_after_character(l->ir, b5000_index(l, side));
}

/* The string's word, moved so that the next character is its last. */
static Value up_to_next(Lift *l, Side side)
{
    return ir_shr(l->ir, b5000_held(l, side), bits_after_next(l, side));
}

static Value next_characters(Lift *l, Side side, Value count)
{
    Ir *ir = l->ir;
    if (b5000_is_one(l, count))
        return ir_andi(ir, up_to_next(l, side), 077);
    Value index = b5000_index(l, side), first = ir_shl(ir, b5000_held(l, side), bits_of(l, index));
    Value second = ir_shr(ir, following_word(l, side, count), bits_after(l, index));
    return ir_shr(ir, ir_andi(ir, ir_or(ir, first, second), WORD_MASK), bits_after(l, count));
}

/* Passes over characters, and holds `following` if any of them were in it. */
static void pass(Lift *l, Side side, Value count, Value following)
{
    Ir *ir = l->ir;
    IrRegister full = side == SOURCE ? AROF : BROF, word = side == SOURCE ? A : B;
    Value crosses = ir_gti(ir, ir_add(ir, b5000_index(l, side), count), 8);
    b5000_skip(l, side, count);
    ir_set(ir, word, ir_select(ir, crosses, following, value_of(l, word)));
    ir_set(ir, full, ir_or(ir, value_of(l, full), crosses));
}

Value b5000_take_characters(Lift *l, Side side, Value count)
{
    Value characters = next_characters(l, side, count);
    pass(l, side, count, following_word(l, side, count));
    return characters;
}

void b5000_put_characters(Lift *l, Value characters, Value count)
{
    Ir *ir = l->ir;
    if (b5000_is_one(l, count)) {
        Value change = ir_andi(ir, ir_xor(ir, up_to_next(l, DESTINATION), characters), 077);
        change = ir_shl(ir, change, bits_after_next(l, DESTINATION));
        ir_set(ir, B, ir_xor(ir, value_of(l, B), ir_assume_bits(ir, change, 48)));
        b5000_skip(l, DESTINATION, count);
        return;
    }
    Value index = b5000_index(l, DESTINATION);
    Value old = next_characters(l, DESTINATION, count);
    Value change = ir_shl(ir, ir_xor(ir, old, characters), bits_after(l, count));
    change = ir_andi(ir, change, WORD_MASK);
    Value spill = ir_andi(ir, ir_shl(ir, change, bits_after(l, index)), WORD_MASK);
    Value following = ir_xor(ir, following_word(l, DESTINATION, count), spill);
    ir_set(ir, B, ir_xor(ir, value_of(l, B), ir_shr(ir, change, bits_of(l, index))));
    pass(l, DESTINATION, count, following);
}

static void align_both(Lift *l)
{
    Value bits = ir_andi(l->ir, b5000_pointers(l), mask_of(H_FIELD) | mask_of(V_FIELD));
    ir_guard_if_true(l->ir, ir_not(l->ir, bits), GUARD_BIT);
    b5000_align_character(l, SOURCE);
    b5000_align_character(l, DESTINATION);
}

/* Taking several characters at once reads the source's next word early. This gives whether that is
 * the word which the destination is about to store. */
static bool reads_destination(Lift *l, Value count)
{
    Ir *ir = l->ir;
    return ir_maximum(ir, count) > 1 &&
           ir_expect(ir, ir_eq(ir, ir_addi(ir, value_of(l, M), 1), value_of(l, S)),
                     GUARD_OVERLAP) &&
           ir_expect(ir, ir_gti(ir, ir_add(ir, b5000_index(l, SOURCE), count), 8), GUARD_OVERLAP);
}

/* The next part of a count that is not 0: 8, or all that is left. */
static Value next_part(Lift *l, Value *count, bool *more)
{
    Ir *ir = l->ir;
    *more = ir_expect(ir, ir_gti(ir, *count, 8), GUARD_LENGTH_OF_FIELD);
    Value part = *more ? number(l, 8) : *count;
    *count = ir_sub(ir, *count, part);
    return part;
}

static void move_part(Lift *l, Op op, Value part)
{
    Ir *ir = l->ir;
    Value characters = b5000_take_characters(l, SOURCE, part);
    if (op == OP_TRN) {
        ir_set(ir, TFFF, ir_eqi(ir, ir_andi(ir, characters, ZONE), MINUS_ZONE));
        characters = ir_andi(ir, characters, DIGITS);
    } else if (op == OP_TRZ) {
        characters = ir_or(ir, ir_andi(ir, characters, ~DIGITS),
                           ir_andi(ir, next_characters(l, DESTINATION, part), DIGITS));
    }
    b5000_put_characters(l, characters, part);
}

/* Programs fill a string by moving it along itself. Then the source's word is finished first. */
void b5000_move_counted(Lift *l, Op op, Value count)
{
    Ir *ir = l->ir;
    align_both(l);
    for (bool more = true; more;) {
        Value part = next_part(l, &count, &more);
        if (reads_destination(l, part)) {
            Value first = ir_sub(ir, number(l, 8), b5000_index(l, SOURCE));
            move_part(l, op, first);
            part = ir_sub(ir, part, first);
        }
        move_part(l, op, part);
    }
}

void b5000_lift_move(Lift *l, Op op, unsigned n)
{
    if (n)
        b5000_move_counted(l, op, number(l, n));
    else
        ir_decline(l->ir);
}

void b5000_collate_counted(Lift *l, Op op, Value count)
{
    Ir *ir = l->ir;
    Value first = number(l, 0), second = first; /* the earliest parts that differ */
    align_both(l);
    for (bool more = true; more;) {
        Value part = next_part(l, &count, &more), undecided = ir_eq(ir, first, second);
        ir_decline_unless(ir, !reads_destination(l, part));
        first = ir_select(ir, undecided, b5000_take_characters(l, SOURCE, part), first);
        second = ir_select(ir, undecided, b5000_take_characters(l, DESTINATION, part), second);
    }
    if (op != OP_CEQ && op != OP_CNE) {
        first = helper(l, HELPER_COLLATE, first, number(l, 0));
        second = helper(l, HELPER_COLLATE, second, number(l, 0));
    }
    ir_set(ir, TFFF, b5000_relation(l, op, first, second));
}

void b5000_lift_collate(Lift *l, Op op, unsigned n)
{
    if (n)
        b5000_collate_counted(l, op, number(l, n));
    else
        ir_decline(l->ir);
}

void b5000_lift_program(Lift *l, Op op, unsigned n)
{
    (void)op;
    uint8_t characters[64] = {0};
    for (unsigned i = 0; i < n; i += 2) {
        unsigned syllable = b5000_next_syllable(l);
        characters[i] = (uint8_t)(syllable >> 6);
        characters[i + 1] = syllable & 077;
    }
    b5000_align_character(l, DESTINATION);
    for (unsigned at = 0; at < n;) {
        uint64_t part = 0, count = 0;
        for (; count < 8 && at < n; count++)
            part = part << 6 | characters[at++ + n % 2];
        b5000_put_characters(l, number(l, part), number(l, count));
    }
    clear(l, AROF);
}

/* Up to eight characters. It finds the first digit from 1 to 9 in all of them at once. */
void b5000_lift_blank(Lift *l, Op op, unsigned n)
{
    (void)op;
    Ir *ir = l->ir;
    const Word each = UINT64_C(00101010101010101), top = 040 * each;
    if (n - 1 >= 8) {
        ir_decline(ir);
        return;
    }
    b5000_align_character(l, DESTINATION);
    Value field = next_characters(l, DESTINATION, number(l, n)), low = ir_andi(ir, field, ~top);
    Value nonzero = ir_addi(ir, low, 037 * each), large = ir_addi(ir, low, (040 - 10) * each);
    Value digits = ir_and(ir, ir_andi(ir, nonzero, top), ir_xori(ir, ir_or(ir, large, field), top));
    Value unblanked = ir_divi(ir, ir_sub(ir, number(l, 64), ir_clz(ir, digits)), 6);
    Value count = ir_sub(ir, number(l, n), unblanked);
    ir_set(ir, TFFF, ir_not(ir, digits));
    if (!ir_expect(ir, count, GUARD_LEADING_DIGIT))
        return;
    ir_require(ir, ir_lei(ir, count, 8), GUARD_LENGTH_OF_FIELD);
    b5000_put_characters(l, ir_shr(ir, number(l, BLANK * each), bits_after(l, count)), count);
    ir_set(ir, B, ir_select(ir, value_of(l, BROF), value_of(l, B), b5000_peek(l, value_of(l, S))));
    ir_set(ir, BROF, ir_or(ir, value_of(l, BROF), ir_nei(ir, digits, 0)));
}

void b5000_lift_probe(Lift *l, Op op, unsigned n)
{
    Ir *ir = l->ir;
    if (op == OP_BIT) {
        Value bit = ir_add(ir, bits_of(l, b5000_index(l, SOURCE)),
                           ir_field(ir, b5000_pointers(l), H_FIELD));
        ir_require(ir, ir_lti(ir, bit, 48), GUARD_BIT);
        Value shifted = ir_shr(ir, b5000_held(l, SOURCE), ir_sub(ir, number(l, 47), bit));
        ir_set(ir, TFFF, ir_eqi(ir, ir_andi(ir, shifted, 1), n % 2));
        return;
    }
    uint64_t passing = 0;
    for (unsigned character = 0; character < 64; character++)
        passing |= (uint64_t)b5000_character_passes(op, character, n) << character;
    b5000_align_character(l, SOURCE);
    Value character = up_to_next(l, SOURCE); /* a shift looks only at the last six bits */
    ir_set(ir, TFFF, ir_andi(ir, ir_shr(ir, number(l, passing), character), 1));
}

/* Bits that stay within one word. */
void b5000_lift_fill(Lift *l, Op op, unsigned n)
{
    Ir *ir = l->ir;
    if (!n)
        return;
    Value end = ir_add(ir, bits_of(l, b5000_index(l, DESTINATION)),
                       ir_addi(ir, ir_field(ir, b5000_pointers(l), V_FIELD), n));
    ir_require(ir, ir_lei(ir, end, 48), GUARD_WORD_BOUNDARY);
    Value bits = ir_shl(ir, number(l, ones(n)), ir_sub(ir, number(l, 48), end));
    bits = ir_andi(ir, bits, WORD_MASK);
    Value set = ir_or(ir, b5000_held(l, DESTINATION), bits);
    ir_set(ir, B, op == OP_BIS ? set : ir_xor(ir, set, bits));
    b5000_skip_bits(l, DESTINATION, number(l, n));
}
