/* Short strings of EBCDIC, six characters at a time. Longer ones are worth the trip to the
 * interpreter. */
#include "frontend/b7700/lift/lift.h"

enum {
    PER_WORD = 6, /* characters */
    MOST_WINDOWS = 4,
    APART = 8 /* words between a source and its destination */
};

typedef struct {
    Value descriptor, word, character;
} Pointer;

static Value pop_count(Lift *l)
{
    return ir_andi(l->ir, b7700_natural(l, b7700_pop(l)), ADDRESS_MASK);
}

static Pointer pop_pointer(Lift *l)
{
    Ir *ir = l->ir;
    Pointer pointer = {b7700_pop(l).high, number(l, 0), number(l, 0)};
    ir_require_bits(ir, pointer.descriptor, TAG_BITS | PRESENT | READ_ONLY | mask_of(SIZE),
                    TAGGED(TAG_DESCRIPTOR) | PRESENT | placed(SIZE, SIZE_EBCDIC),
                    GUARD_KIND_OF_POINTER);
    if (ir_expect_any(ir, pointer.descriptor, INDEXED, GUARD_KIND_OF_POINTER)) {
        pointer.word = ir_field(ir, pointer.descriptor, WORD_INDEX);
        pointer.character = ir_field(ir, pointer.descriptor, CHARACTER);
        ir_require(ir, ir_lti(ir, pointer.character, PER_WORD), GUARD_KIND_OF_POINTER);
    }
    return pointer;
}

static void push_pointer(Lift *l, const Pointer *pointer, Value moved)
{
    Ir *ir = l->ir;
    if (ir_declined(ir))
        return;
    Value place = ir_add(ir, pointer->character, moved), words = ir_divi(ir, place, PER_WORD);
    Value word = ir_with(ir, ir_ori(ir, pointer->descriptor, INDEXED), WORD_INDEX,
                         ir_add(ir, pointer->word, words));
    b7700_push(l, ir_with(ir, word, CHARACTER, ir_sub(ir, place, ir_muli(ir, words, PER_WORD))));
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

/* Gives the six characters that start so many words after the pointer. They may span two words. */
static Value window(Lift *l, const Pointer *pointer, unsigned words)
{
    Ir *ir = l->ir;
    if (ir_declined(ir))
        return pointer->word;
    Value left = ir_muli(ir, pointer->character, 8), right = ir_sub(ir, number(l, 48), left);
    Value first = ir_shl(ir, word_of(l, pointer, words), left);
    return ir_andi(ir, ir_or(ir, first, ir_shr(ir, word_of(l, pointer, words + 1), right)),
                   INFORMATION);
}

/* Gives a mask of the first `count` characters of a word. */
static Value first_characters(Ir *ir, Value count)
{
    return ir_xori(ir, ir_shr(ir, ir_const(ir, INFORMATION), ir_muli(ir, count, 8)), INFORMATION);
}

static void put(Lift *l, const Pointer *pointer, unsigned words, Value characters, Value count)
{
    Ir *ir = l->ir;
    Value changes =
        ir_and(ir, ir_xor(ir, characters, window(l, pointer, words)), first_characters(ir, count));
    Value right = ir_muli(ir, pointer->character, 8), left = ir_sub(ir, number(l, 48), right);
    const Value parts[] = {ir_shr(ir, changes, right),
                           ir_andi(ir, ir_shl(ir, changes, left), INFORMATION)};
    for (unsigned i = 0; i < 2; i++)
        ir_store(ir, address_of(l, pointer, words + i),
                 ir_xor(ir, word_of(l, pointer, words + i), parts[i]));
}

/* Passes characters for as long as they stand in a relation to the delimiter, and gives how many.
 */
static Value pass(Lift *l, const Pointer *source, const Pointer *destination, Value count,
                  unsigned relation, Value delimiter)
{
    Ir *ir = l->ir;
    if (destination) {
        Value gap = ir_sub(ir, address_of(l, source, APART), address_of(l, destination, 0));
        ir_require(ir, ir_gti(ir, gap, 2 * APART), GUARD_OVERLAP);
    }
    for (unsigned words = 0; words < MOST_WINDOWS && !ir_declined(ir); words++) {
        Value characters = window(l, source, words), left = ir_subi(ir, count, PER_WORD * words);
        Value run = relation == ANY_ORDER ? number(l, PER_WORD)
                                          : ir_call(ir, HELPER_SCAN, characters, delimiter,
                                                    number(l, relation), number(l, 0));
        Value taken = ir_andi(ir, ir_min(ir, run, left), 7);
        if (destination)
            put(l, destination, words, characters, taken);
        if (!ir_expect(ir, ir_and(ir, ir_eqi(ir, run, PER_WORD), ir_gti(ir, left, PER_WORD)),
                       GUARD_LENGTH_OF_STRING)) {
            taken = ir_addi(ir, taken, PER_WORD * words);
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
    Pointer source = pop_pointer(l), destination = moves ? pop_pointer(l) : source;
    Value taken = pass(l, &source, moves ? &destination : NULL, count, relation_of(op), delimiter);
    set_status_bit(l, TRUE_FALSE, ir_eq(ir, taken, count));
    if (!updates(op))
        return;
    if (moves)
        push_pointer(l, &destination, taken);
    push_pointer(l, &source, taken);
    b7700_push(l, ir_andi(ir, ir_sub(ir, count, taken), ADDRESS_MASK));
}

void b7700_lift_transfer(Lift *l, Op op, Word n)
{
    (void)n;
    Value count = pop_count(l);
    Pointer source = pop_pointer(l), destination = pop_pointer(l);
    pass(l, &source, &destination, count, ANY_ORDER, count);
    set_status_bit(l, TRUE_FALSE, number(l, 1));
    if (updates(op)) {
        push_pointer(l, &destination, count);
        push_pointer(l, &source, count);
    }
}

/* `first` and `second` come to be the first windows that differ. */
void b7700_lift_collate(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Value count = pop_count(l), first = number(l, 0), second = first, passed = first;
    ir_require_bits(ir, ir_get(ir, STATUS), DECIDED, 0, GUARD_INTERRUPTED_COMPARISON);
    Pointer source = pop_pointer(l), destination = pop_pointer(l);
    bool more = true;
    for (unsigned words = 0; more && !ir_declined(ir); words++) {
        Value left = ir_subi(ir, count, PER_WORD * words), alike = ir_eq(ir, first, second);
        more = ir_expect(ir, ir_gti(ir, left, PER_WORD), GUARD_LENGTH_OF_STRING);
        ir_decline_unless(ir, !more || words + 1 < MOST_WINDOWS);
        Value taken = more ? number(l, PER_WORD) : left, mask = first_characters(ir, taken);
        Value ours = ir_and(ir, window(l, &destination, words), mask),
              theirs = ir_and(ir, window(l, &source, words), mask);
        Value to_difference = ir_subi(ir, ir_shri(ir, ir_clz(ir, ir_xor(ir, ours, theirs)), 3), 1);
        passed =
            ir_add(ir, passed, ir_mul(ir, alike, ir_andi(ir, ir_min(ir, taken, to_difference), 7)));
        first = ir_select(ir, alike, ours, first);
        second = ir_select(ir, alike, theirs, second);
    }
    if (ir_declined(ir))
        return;
    ir_charge_value(ir,
                    ir_muli(ir, updates(op) ? ir_andi(ir, count, 31) : passed, CHARACTER_CLOCKS));
    set_status_bit(
        l, TRUE_FALSE,
        ir_and(ir, ir_nei(ir, count, 0), relation_value(ir, relation_of(op), first, second)));
    if (updates(op)) {
        push_pointer(l, &destination, count);
        push_pointer(l, &source, count);
    }
}

void b7700_lift_isolate(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    Value count = pop_count(l);
    ir_require(ir, ir_lei(ir, count, PER_WORD), GUARD_LENGTH_OF_STRING);
    Pointer source = pop_pointer(l);
    ir_charge_value(ir, ir_muli(ir, ir_andi(ir, count, 7), CHARACTER_CLOCKS));
    b7700_push(l,
               ir_shr(ir, window(l, &source, 0), ir_sub(ir, number(l, 48), ir_muli(ir, count, 8))));
}
