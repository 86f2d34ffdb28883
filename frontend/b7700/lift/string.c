/* Short strings, a word of characters at a time. Longer ones are worth the trip to the interpreter.
 */
#include "frontend/b7700/lift/lift.h"

enum {
    MOST_WINDOWS = 4,
    MOST_WORDS = 4, /* in a transfer of words */
    APART = 8       /* words between a source and its destination */
};

typedef struct {
    Value descriptor, word, character;
    unsigned bits, per_word;
    bool is_operand; /* `descriptor` is the string itself, over and over */
} Pointer;

static Value pop_count(Lift *l)
{
    return ir_andi(l->ir, b7700_natural(l, b7700_pop(l)), ADDRESS_MASK);
}

/* Guards that a word is a present descriptor, and returns its size and whether it is indexed. */
static Word pin_pointer(Lift *l, Value descriptor, bool is_written)
{
    Word mask = TAG_BITS | PRESENT | INDEXED | mask_of(SIZE) | (is_written ? READ_ONLY : 0);
    Word known = b7700_pin_bits(l, descriptor, mask, GUARD_KIND_OF_POINTER);
    ir_decline_unless(l->ir, (known & (TAG_BITS | PRESENT | READ_ONLY)) ==
                                 (TAGGED(TAG_DESCRIPTOR) | PRESENT));
    return known;
}

static Pointer pointer_of(Lift *l, Value descriptor, bool is_written)
{
    Ir *ir = l->ir;
    Word known = pin_pointer(l, descriptor, is_written);
    unsigned size = get32(known, SIZE), bits = character_bits(size);
    Pointer pointer = {descriptor, number(l, 0), number(l, 0), bits, 48 / bits, false};
    ir_decline_unless(ir, size >= SIZE_DIGITS && size <= SIZE_ASCII);
    if (known & INDEXED) {
        pointer.word = ir_field(ir, descriptor, WORD_INDEX);
        pointer.character = ir_field(ir, descriptor, CHARACTER);
        ir_require(ir, ir_lti(ir, pointer.character, pointer.per_word), GUARD_KIND_OF_POINTER);
    }
    return pointer;
}

static Pointer pop_source(Lift *l)
{
    return pointer_of(l, b7700_pop(l).high, false);
}

static Pointer pop_destination(Lift *l, const Pointer *source, bool is_written)
{
    Pointer destination = pointer_of(l, b7700_pop(l).high, is_written);
    ir_decline_unless(l->ir, destination.bits == source->bits);
    return destination;
}

static void set_pair(Lift *l, unsigned pair, Value base, Value index)
{
    Ir *ir = l->ir;
    Value both = ir_or(ir, ir_placed(ir, ADDRESS, base), ir_placed(ir, EXTENT, index));
    ir_set(ir, PAIR(pair), ir_ori(ir, both, PAIR_OF_STRING));
}

/* Leaves a pointer, moved on, in its pair of registers, and if `updating` on the stack too. */
static void finish_pointer(Lift *l, unsigned pair, const Pointer *pointer, Value moved,
                           bool updating)
{
    Ir *ir = l->ir;
    if (ir_declined(ir))
        return;
    Value place = ir_add(ir, pointer->character, moved),
          words = ir_divi(ir, place, pointer->per_word), index = ir_add(ir, pointer->word, words);
    set_pair(l, pair, pointer->descriptor, index);
    if (!updating)
        return;
    Value word = ir_with(ir, ir_ori(ir, pointer->descriptor, INDEXED), WORD_INDEX, index);
    b7700_push(
        l, ir_with(ir, word, CHARACTER, ir_sub(ir, place, ir_muli(ir, words, pointer->per_word))));
}

static Value address_of(const Lift *l, const Pointer *pointer, unsigned words)
{
    return ir_addi(
        l->ir, ir_add(l->ir, ir_field(l->ir, pointer->descriptor, ADDRESS), pointer->word), words);
}

static Value word_of(Lift *l, const Pointer *pointer, unsigned words)
{
    Value word = peek_word(l, address_of(l, pointer, words));
    ir_require(l->ir, ir_lei(l->ir, word, INFORMATION), GUARD_PROTECTION);
    return word;
}

/* Gives a word's worth of characters, from so many words after the pointer. They may span two. */
static Value window(Lift *l, const Pointer *pointer, unsigned words)
{
    Ir *ir = l->ir;
    if (ir_declined(ir) || pointer->is_operand)
        return pointer->descriptor;
    Value left = ir_muli(ir, pointer->character, pointer->bits),
          right = ir_sub(ir, number(l, 48), left);
    Value first = ir_shl(ir, word_of(l, pointer, words), left);
    return ir_andi(ir, ir_or(ir, first, ir_shr(ir, word_of(l, pointer, words + 1), right)),
                   INFORMATION);
}

/* Gives a mask of the first `count` characters of a word. */
static Value first_characters(Ir *ir, const Pointer *pointer, Value count)
{
    return ir_xori(ir, ir_shr(ir, ir_const(ir, INFORMATION), ir_muli(ir, count, pointer->bits)),
                   INFORMATION);
}

static void put(Lift *l, const Pointer *pointer, unsigned words, Value characters, Value count)
{
    Ir *ir = l->ir;
    Value changes = ir_and(ir, ir_xor(ir, characters, window(l, pointer, words)),
                           first_characters(ir, pointer, count));
    Value right = ir_muli(ir, pointer->character, pointer->bits),
          left = ir_sub(ir, number(l, 48), right);
    const Value parts[] = {ir_shr(ir, changes, right),
                           ir_andi(ir, ir_shl(ir, changes, left), INFORMATION)};
    for (unsigned i = 0; i < 2; i++)
        ir_store(ir, address_of(l, pointer, words + i),
                 ir_xor(ir, word_of(l, pointer, words + i), parts[i]));
}

/* Counts the characters of a word before the first that has a bit set. */
static Value leading_zeros(Ir *ir, const Pointer *pointer, Value word)
{
    Value bits = ir_subi(ir, ir_clz(ir, word), 64 - 48);
    return pointer->bits == 6 ? ir_shri(ir, ir_divide_by_3(ir, bits), 1)
                              : ir_divi(ir, bits, pointer->bits);
}

/* How many of a word's characters, from the left, stand in a relation to the delimiter. All are
 * compared at once. Each one's highest bit is set aside, so that no carry or borrow leaves it, and
 * that place then receives its outcome. */
static Value leading_run(Ir *ir, const Pointer *pointer, Value characters, unsigned relation,
                         Value delimiter)
{
    Word lowest = INFORMATION / ones(pointer->bits), highest = lowest << (pointer->bits - 1);
    Word others = INFORMATION ^ highest;
    Value delimiters = ir_muli(ir, ir_andi(ir, delimiter, ones(pointer->bits)), lowest);
    Value unlike = ir_xor(ir, characters, delimiters);
    if (relation == EQUAL)
        return leading_zeros(ir, pointer, unlike);
    Value differs = ir_or(ir, ir_addi(ir, ir_andi(ir, unlike, others), others), unlike);
    Value by_others = ir_sub(ir, ir_ori(ir, characters, highest), ir_andi(ir, delimiters, others));
    Value at_least = ir_xor(ir, by_others, ir_and(ir, ir_xor(ir, by_others, characters), unlike));
    Value stops = ir_zero(ir);
    if (!(relation & LESS))
        stops = ir_invert(ir, at_least);
    if (!(relation & EQUAL))
        stops = ir_or(ir, stops, ir_invert(ir, differs));
    if (!(relation & GREATER))
        stops = ir_or(ir, stops, ir_and(ir, at_least, differs));
    return leading_zeros(ir, pointer, ir_andi(ir, stops, highest));
}

/* Asked before any window is built, as a long string is offered to the lifter again and again. */
static bool fits_windows(const Lift *l, const Pointer *pointer, Value count)
{
    return ir_sample(l->ir, count) <= (uint64_t)MOST_WINDOWS * pointer->per_word;
}

/* Passes characters for as long as they stand in a relation to the delimiter, and gives how many.
 */
static Value pass(Lift *l, const Pointer *source, const Pointer *destination, Value count,
                  unsigned relation, Value delimiter)
{
    Ir *ir = l->ir;
    unsigned per_word = source->per_word;
    ir_decline_unless(ir, relation != ANY_ORDER || fits_windows(l, source, count));
    if (destination && !source->is_operand) {
        Value gap = ir_sub(ir, address_of(l, source, APART), address_of(l, destination, 0));
        ir_require(ir, ir_gti(ir, gap, 2 * APART), GUARD_OVERLAP);
    }
    for (unsigned words = 0; words < MOST_WINDOWS && !ir_declined(ir); words++) {
        Value characters = window(l, source, words), left = ir_subi(ir, count, per_word * words);
        Value run = leading_run(ir, source, characters, relation, delimiter);
        Value taken = ir_andi(ir, ir_min(ir, run, left), 15);
        if (destination)
            put(l, destination, words, characters, taken);
        if (!ir_expect(ir, ir_and(ir, ir_eqi(ir, run, per_word), ir_gti(ir, left, per_word)),
                       GUARD_LENGTH_OF_STRING)) {
            taken = ir_addi(ir, taken, per_word * words);
            ir_charge_value(ir, ir_muli(ir, taken, CHARACTER_CLOCKS));
            return taken;
        }
    }
    ir_decline(ir);
    return count;
}

void b7700_lift_while(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    bool moves = !has_flag(op, ONLY_SCANS);
    Value delimiter = pop_number(l).high, count = pop_count(l);
    Pointer source = pop_source(l),
            destination = moves ? pop_destination(l, &source, true) : source;
    Value taken = pass(l, &source, moves ? &destination : NULL, count, relation_of(op), delimiter);
    set_status_bit(l, TRUE_FALSE, ir_eq(ir, taken, count));
    if (moves)
        finish_pointer(l, PAIR_DESTINATION, &destination, taken, updates(op));
    finish_pointer(l, PAIR_SOURCE, &source, taken, updates(op));
    if (updates(op))
        b7700_push(l, ir_andi(ir, ir_sub(ir, count, taken), ADDRESS_MASK));
}

void b7700_lift_transfer(Lift *l, Op op, Word n)
{
    (void)n;
    Value count = pop_count(l);
    Value place_in_stack = ir_get(l->ir, S);
    Lifted given = b7700_pop(l);
    Pointer destination = pointer_of(l, b7700_pop(l).high, true), source = destination;
    source.descriptor = given.high;
    source.is_operand = given.tag == TAG_SINGLE && !updates(op);
    if (!source.is_operand)
        source = pointer_of(l, given.high, false);
    ir_decline_unless(l->ir, source.bits == destination.bits);
    pass(l, &source, &destination, count, ANY_ORDER, count);
    set_status_bit(l, TRUE_FALSE, number(l, 1));
    finish_pointer(l, PAIR_DESTINATION, &destination, count, updates(op));
    if (source.is_operand)
        set_pair(l, PAIR_SOURCE, place_in_stack, number(l, 0));
    else
        finish_pointer(l, PAIR_SOURCE, &source, count, updates(op));
}

/* `first` and `second` come to be the first windows that differ. */
void b7700_lift_collate(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Value count = pop_count(l), first = number(l, 0), second = first, passed = first;
    ir_require_bits(ir, ir_get(ir, STATUS), DECIDED, 0, GUARD_INTERRUPTED_COMPARISON);
    Pointer source = pop_source(l), destination = pop_destination(l, &source, false);
    unsigned per_word = source.per_word;
    bool more = true;
    ir_decline_unless(ir, fits_windows(l, &source, count));
    for (unsigned words = 0; more && !ir_declined(ir); words++) {
        Value left = ir_subi(ir, count, per_word * words), alike = ir_eq(ir, first, second);
        more = ir_expect(ir, ir_gti(ir, left, per_word), GUARD_LENGTH_OF_STRING);
        Value taken = more ? number(l, per_word) : left,
              mask = first_characters(ir, &source, taken);
        Value ours = ir_and(ir, window(l, &destination, words), mask),
              theirs = ir_and(ir, window(l, &source, words), mask);
        Value to_difference = ir_addi(ir, leading_zeros(ir, &source, ir_xor(ir, ours, theirs)), 1);
        passed = ir_add(ir, passed,
                        ir_mul(ir, alike, ir_andi(ir, ir_min(ir, taken, to_difference), 15)));
        first = ir_select(ir, alike, ours, first);
        second = ir_select(ir, alike, theirs, second);
    }
    if (ir_declined(ir))
        return;
    if (updates(op))
        passed = ir_andi(ir, count, 63);
    ir_charge_value(ir, ir_muli(ir, passed, CHARACTER_CLOCKS));
    set_status_bit(
        l, TRUE_FALSE,
        ir_and(ir, ir_nei(ir, count, 0), relation_value(ir, relation_of(op), first, second)));
    finish_pointer(l, PAIR_DESTINATION, &destination, passed, updates(op));
    finish_pointer(l, PAIR_SOURCE, &source, passed, updates(op));
}

void b7700_lift_isolate(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    Value count = pop_count(l);
    Pointer source = pop_source(l);
    ir_require(ir, ir_lei(ir, count, source.per_word), GUARD_LENGTH_OF_STRING);
    ir_charge_value(ir, ir_muli(ir, ir_andi(ir, count, 15), CHARACTER_CLOCKS));
    b7700_push(l, ir_shr(ir, window(l, &source, 0),
                         ir_sub(ir, number(l, 48), ir_muli(ir, count, source.bits))));
    finish_pointer(l, PAIR_SOURCE, &source, count, false);
}

/* The address that a descriptor of words, not of characters, points at. Its pair of registers is
 * left as it will be after so many words. */
static Value pop_word_address(Lift *l, unsigned pair, uint64_t words)
{
    Value descriptor = b7700_pop(l).high;
    Word known = pin_pointer(l, descriptor, pair == PAIR_DESTINATION);
    ir_decline_unless(l->ir, get(known, SIZE) <= SIZE_DOUBLE);
    Value index = known & INDEXED ? ir_field(l->ir, descriptor, EXTENT) : number(l, 0);
    set_pair(l, pair, descriptor, ir_addi(l->ir, index, words));
    return b7700_element_address(l, descriptor);
}

void b7700_lift_words(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Value count = pop_count(l);
    ir_decline_unless(ir, !updates(op) && ir_sample(ir, count) <= MOST_WORDS);
    uint64_t words = ir_pin(ir, count, GUARD_LENGTH_OF_STRING);
    Value from = pop_word_address(l, PAIR_SOURCE, words),
          to = pop_word_address(l, PAIR_DESTINATION, words);
    for (uint64_t i = 0; i < words && !ir_declined(ir); i++) {
        Value word = load_word(l, ir_addi(ir, from, i));
        if (op == OP_TWSD)
            ir_require_bits(ir, ir_or(ir, word, peek_word(l, ir_addi(ir, to, i))), PROTECTED, 0,
                            GUARD_PROTECTION);
        store_word(l, ir_addi(ir, to, i), word);
    }
}
