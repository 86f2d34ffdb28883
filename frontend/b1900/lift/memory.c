/* Fields of memory, and the counting of FA and FL. */
#include "frontend/b1900/lift/lift.h"
#include "runtime/observer.h"

#define CD STATE(cd, 4)

/* A field lies within `words` words, of which the first is at `first`:
 *
 *   [   first word   ] [     second     ] [     third      ]
 *   [ offset ] [              width              ] [  gap  ]
 *
 * It is `aligned` if the offset is a constant. */
typedef struct {
    Value first, offset, width;
    unsigned words;
    bool aligned;
} Place;

Value b1900_lift_count_of(Lift *l)
{
    uint32_t count = get32(l->micro, F_COUNT);
    return count ? ir_const(l->ir, count) : b1900_lift_length(l);
}

static bool is_whole_words(Ir *ir, Value bits)
{
    return !ir_maximum(ir, ir_andi(ir, bits, WORD_BITS - 1));
}

/* The guard is usually subsumed by that of the next access, and it leaves FA a plain sum. Where a
 * base is added to an index of whole words, as in a table, the two are remembered. */
void b1900_lift_move_fa(Lift *l, bool up, Value by)
{
    Ir *ir = l->ir;
    Value fa = ir_get(ir, FA), moved = ir_binary(ir, up ? IR_ADD : IR_SUB, fa, by);
    if (l->open && ir_maximum(ir, moved) > ALL)
        ir_guard_if_true(ir, ir_lei(ir, moved, ALL), GUARD_FA_DOES_NOT_WRAP);
    if (up && !ir_is_const(ir, fa) && !ir_is_const(ir, by) && ir_maximum(ir, moved) <= ALL &&
        is_whole_words(ir, fa))
        ir_remember_parts(ir, moved, (IrParts){{fa, by}});
    ir_set(ir, FA, moved);
}

void b1900_lift_count(Lift *l, uint32_t variant, Value by)
{
    Ir *ir = l->ir;
    Value fb = ir_get(ir, FB), fl = ir_field(ir, fb, FB_FL);
    if (fa_direction(variant))
        b1900_lift_move_fa(l, fa_direction(variant) > 0, by);
    if (fl_direction(variant) < 0)
        ir_set(ir, FB,
               ir_expect(ir, ir_ge(ir, fl, by), GUARD_FL_LASTS)
                   ? ir_assume_bits(ir, ir_sub(ir, fb, by), WIDTH)
                   : ir_with(ir, fb, FB_FL, ir_const(ir, 0)));
    else if (fl_direction(variant) > 0)
        lift_set_field(ir, FB, FB_FL, ir_add(ir, fl, by));
}

static uint64_t words_of(Lift *l)
{
    return lift_setup(l->lifter, WORDS);
}

/* The first FA from which three words would run past the end of memory. */
static uint64_t last_words(Lift *l)
{
    return (words_of(l) - 2) * WORD_BITS;
}

/* This must agree with find_span(). */
void b1900_lift_span(Lift *l)
{
    Ir *ir = l->ir;
    Value br = ir_get(ir, STATE(br, WIDTH)), end = ir_addi(ir, ir_get(ir, STATE(lr, WIDTH)), 1);
    end = ir_min(ir, end, ir_const(ir, last_words(l)));
    Value none = ir_or(ir, ir_get(ir, DAMAGED), ir_lt(ir, end, br));
    Value span = ir_select(ir, none, ir_const(ir, 0), ir_sub(ir, end, br));
    ir_set(ir, STATE(span, WIDTH), span);
    l->open = ir_expect(ir, ir_and(ir, ir_not(ir, br), ir_gei(ir, span, open_end(words_of(l)))),
                        GUARD_ALL_MEMORY_IN_BOUNDS);
}

/* Returns whether a write may go ahead. The field starts at most `reach` bits below FA. */
static bool guard_bounds(Lift *l, Value fa, uint64_t reach, bool writes)
{
    Ir *ir = l->ir;
    Value br = ir_get(ir, STATE(br, WIDTH)), cd = ir_get(ir, CD);
    uint64_t room = open_end(words_of(l)) - reach;
    if (l->open &&
        ir_expect(ir, ir_lti(ir, ir_subi(ir, fa, reach), room), GUARD_ADDRESS_BELOW_MAXS))
        return true;
    ir_require(ir, ir_gei(ir, fa, reach), GUARD_REVERSE_ABOVE_ZERO);
    if (ir_expect(ir, ir_lt(ir, ir_sub(ir, fa, br), ir_get(ir, STATE(span, WIDTH))),
                  GUARD_BASE_AND_LIMIT))
        return true;
    ir_require(ir, ir_not(ir, ir_get(ir, DAMAGED)), GUARD_SOUND_MEMORY);
    ir_require(ir, ir_lti(ir, fa, last_words(l)), GUARD_WITHIN_PHYSICAL_MEMORY);
    lift_leave_first_mistake(l->lifter, writes ? MISTAKE_WRITE_BOUNDS : MISTAKE_READ_BOUNDS);
    ir_set(ir, CD, ir_ori(ir, cd, writes ? CD_WRITE_BOUNDS : CD_READ_BOUNDS));
    return writes && ir_expect(ir, ir_andi(ir, cd, CD_OVERRIDE), GUARD_WRITE_OVERRIDE);
}

/* A field of whole bytes that is found on a byte boundary most likely always is, and a guard then
 * spares a word. Unless FA is being moved along a byte at a time, the guard makes every shift and
 * the time constants as well. A loop over fields of three bytes then has two versions, which take
 * turns. Other offsets stay values. */
static Value offset_of(Ir *ir, Value start, Value width, bool moving)
{
    Value offset = ir_andi(ir, start, WORD_BITS - 1);
    if (!ir_is_const(ir, width) || (ir_sample(ir, offset) | ir_sample(ir, width)) % BYTE_BITS)
        return offset;
    if (!moving || ir_sample(ir, width) > BYTE_BITS)
        return ir_const(ir, ir_pin(ir, offset, GUARD_FIELD_AT_FIXED_OFFSET));
    ir_require(ir, ir_not(ir, ir_andi(ir, start, BYTE_BITS - 1)), GUARD_FIELD_ON_BYTE_BOUNDARY);
    return ir_andi(ir, start, BYTE_BITS);
}

static Place place_of(Ir *ir, Value start, Value width, bool moving)
{
    IrParts parts;
    bool indexed = ir_recall_parts(ir, start, &parts);
    Value base = indexed ? parts.part[1] : start, word = ir_shri(ir, base, WORD_SHIFT);
    Place place = {.offset = offset_of(ir, base, width, moving), .width = width};
    place.aligned = ir_is_const(ir, place.offset);
    if (indexed) { /* All the work on the base can then be done before a loop. */
        word = ir_add(ir, word, ir_shri(ir, parts.part[0], WORD_SHIFT));
        ir_assume(ir, ir_lei(ir, word, ir_maximum(ir, start) >> WORD_SHIFT));
    }
    place.first = ir_addi(ir, word, MEMORY);
    place.words = (unsigned)(ir_maximum(ir, place.offset) + ir_maximum(ir, width) + WORD_BITS - 1) /
                  WORD_BITS;
    return place;
}

static Value load(Ir *ir, const Place *place, unsigned index)
{
    Value address = ir_addi(ir, place->first, index);
    return ir_assume_bits(ir, place->aligned ? ir_load(ir, address) : ir_load_exactly(ir, address),
                          WORD_BITS);
}

static Value load_all(Ir *ir, const Place *place)
{
    Value bits = ir_const(ir, 0);
    for (unsigned i = 0; i < place->words; i++)
        bits = ir_or(ir, ir_shli(ir, bits, WORD_BITS), load(ir, place, i));
    return bits;
}

/* The bits of its words that lie to the right of the field. */
static Value gap_of(Ir *ir, const Place *place)
{
    Value room = ir_sub(ir, ir_const(ir, (uint64_t)place->words * WORD_BITS), place->width);
    return ir_sub(ir, room, place->offset);
}

/* Shifting the field to the left of a value and back needs neither its gap nor a mask. */
static Value read_field(Ir *ir, const Place *place)
{
    Value bits = load_all(ir, place);
    if (place->aligned || !ir_is_const(ir, place->width))
        return ir_and(ir, ir_shr(ir, bits, gap_of(ir, place)), ir_low_mask(ir, place->width));
    bits = ir_shl(ir, bits, ir_addi(ir, place->offset, 64 - place->words * WORD_BITS));
    return ir_shri(ir, bits, 64 - ir_sample(ir, place->width));
}

/* Where the field's place in its words is fixed, a word that it covers need not be read. */
static void store(Ir *ir, const Place *place, Value value)
{
    Value gap = gap_of(ir, place), mask = ir_low_mask(ir, place->width), words[3];
    Value bits = ir_shl(ir, ir_and(ir, value, mask), gap), field = ir_shl(ir, mask, gap);
    bool fixed = ir_is_const(ir, field);
    if (!fixed) {
        bits = load_all(ir, place);
        Value change = ir_xor(ir, read_field(ir, place), ir_and(ir, value, mask));
        bits =
            ir_assume_bits(ir, ir_xor(ir, bits, ir_shl(ir, change, gap)), place->words * WORD_BITS);
    }
    for (unsigned i = 0; i < place->words; i++) {
        unsigned shift = (place->words - 1 - i) * WORD_BITS;
        uint64_t kept = fixed ? ~ir_sample(ir, field) >> shift & WORD_MASK : 0;
        words[i] = ir_extract(ir, bits, shift, WORD_BITS);
        if (kept)
            words[i] = ir_or(ir, words[i], ir_andi(ir, load(ir, place, i), kept));
    }
    for (unsigned i = 0; i < place->words; i++)
        ir_store(ir, ir_addi(ir, place->first, i), words[i]);
}

static Place message_place(Ir *ir)
{
    ir_require(ir, ir_not(ir, ir_get(ir, DAMAGED)), GUARD_SOUND_MEMORY);
    return place_of(ir, ir_zero(ir), ir_const(ir, WIDTH), false);
}

Value b1900_lift_read_message(Ir *ir)
{
    Place place = message_place(ir);
    return read_field(ir, &place);
}

void b1900_lift_write_message(Ir *ir, Value message)
{
    Place place = message_place(ir);
    store(ir, &place, message);
}

/* This must agree with words_touched(). */
static void charge_words(Ir *ir, const Place *place, Value fa, bool reverse)
{
    Value end = ir_add(ir, place->offset, ir_addi(ir, place->width, WORD_BITS - 1));
    Value words = ir_shri(ir, end, WORD_SHIFT);
    if (reverse && !(ir_is_const(ir, place->width) && ir_sample(ir, place->width) > WORD_BITS))
        words = ir_select(ir, ir_andi(ir, fa, WORD_BITS - 1), words, ir_const(ir, 2));
    ir_charge_value(ir, words);
}

void b1900_lift_memory(Lift *l, Op op)
{
    Ir *ir = l->ir;
    bool reverse = get(l->micro, F_REVERSE), writes = op == OP_SWAP || get(l->micro, F_WRITE);
    IrRegister general = general_register(l, get(l->micro, F_GENERAL));
    Value fa = ir_get(ir, FA), value = ir_get(ir, general), width = b1900_lift_count_of(l);
    if (get(l->micro, F_COUNT) > WIDTH) {
        if (writes && get(l->micro, F_COUNT) % 4 >= 2) /* Such a write forces wrong check bits. */
            ir_decline(ir);
        width = ir_const(ir, WIDTH);
    }
    if (!ir_maximum(ir, width)) /* A CPL of 0 is always a constant. */
        ir_decline(ir);
    bool allowed = guard_bounds(l, fa, reverse ? ir_maximum(ir, width) : 0, writes);
    if (ir_declined(ir))
        return;
    Place place =
        place_of(ir, reverse ? ir_andi(ir, ir_sub(ir, fa, width), ALL) : fa, width,
                 reverse || (op == OP_MEMORY && fa_direction(get32(l->micro, F_COUNTING))));
    charge_words(ir, &place, fa, reverse);
    if (op == OP_SWAP || !writes)
        ir_set(ir, general, read_field(ir, &place));
    if (writes && allowed)
        store(ir, &place, value);
    if (op == OP_MEMORY) {
        ir_charge(ir, writes ? WRITE_CLOCKS : 0);
        b1900_lift_count(l, get32(l->micro, F_COUNTING), width);
    }
}
