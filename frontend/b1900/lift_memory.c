/* Fields of memory, and the counting of FA and FL. */
#include "frontend/b1900/lift.h"

#define CD STATE(cd, 4)

/* A field starts `offset` bits into the word at `first`, and lies within `words` of them. */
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

void b1900_lift_count(Lift *l, uint32_t variant, Value by)
{
    Ir *ir = l->ir;
    Value fb = ir_get(ir, FB), fl = ir_field(ir, fb, FB_FL);
    if (fa_direction(variant))
        ir_set(ir, FA,
               ir_binary(ir, fa_direction(variant) > 0 ? IR_ADD : IR_SUB, ir_get(ir, FA), by));
    if (fl_direction(variant) < 0)
        ir_set(ir, FB, ir_sub(ir, fb, lift_least(ir, fl, by)));
    else if (fl_direction(variant) > 0)
        lift_set_field(ir, FB, FB_FL, ir_add(ir, fl, by));
}

/* The first FA from which three words would run past the end of memory. */
static uint64_t last_words(Lift *l)
{
    return (lift_setup(l->lifter, STATE(words, 21)) - 2) * WORD_BITS;
}

/* As find_span(). */
void b1900_lift_span(Lift *l)
{
    Ir *ir = l->ir;
    Value br = ir_get(ir, STATE(br, WIDTH)), end = ir_addi(ir, ir_get(ir, STATE(lr, WIDTH)), 1);
    end = lift_least(ir, end, ir_const(ir, last_words(l)));
    Value none = ir_or(ir, ir_get(ir, STATE(damaged, 21)), ir_lt(ir, end, br));
    ir_set(ir, STATE(span, WIDTH), ir_select(ir, none, ir_const(ir, 0), ir_sub(ir, end, br)));
}

/* Returns whether a write may go ahead. */
static bool protect(Lift *l, Value fa, bool writes)
{
    Ir *ir = l->ir;
    Value br = ir_get(ir, STATE(br, WIDTH)), cd = ir_get(ir, CD);
    if (ir_expect(ir, ir_lt(ir, ir_sub(ir, fa, br), ir_get(ir, STATE(span, WIDTH))),
                  "base and limit"))
        return true;
    ir_require(ir, ir_not(ir, ir_get(ir, STATE(damaged, 21))), "sound memory");
    ir_require(ir, ir_lti(ir, fa, last_words(l)), "within physical memory");
    ir_set(ir, CD, ir_ori(ir, cd, writes ? CD_WRITE_BOUNDS : CD_READ_BOUNDS));
    return writes && ir_expect(ir, ir_andi(ir, cd, CD_OVERRIDE), "write override");
}

/* A field found on a word boundary most likely always is, and a guard then makes every shift and
 * the time constants. Other offsets stay values. */
static Place place_of(Ir *ir, Value start, Value width)
{
    Place place = {.offset = ir_andi(ir, start, WORD_BITS - 1), .width = width};
    if (!ir_sample(ir, place.offset))
        place.offset = ir_const(ir, ir_pin(ir, place.offset, "field on a word boundary"));
    place.aligned = ir_is_const(ir, place.offset);
    place.first = ir_addi(ir, ir_shri(ir, start, 4), MEMORY);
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
        bits = ir_or(ir, bits, ir_shli(ir, load(ir, place, i), (place->words - 1 - i) * WORD_BITS));
    return bits;
}

/* The bits of its words that lie to the right of the field. */
static Value gap_of(Ir *ir, const Place *place)
{
    Value room = ir_sub(ir, ir_const(ir, (uint64_t)place->words * WORD_BITS), place->width);
    return ir_sub(ir, room, place->offset);
}

static void store(Ir *ir, const Place *place, Value value)
{
    Value gap = gap_of(ir, place), mask = lift_mask(ir, place->width);
    Value field = ir_shl(ir, ir_and(ir, value, mask), gap), words[3];
    Value kept = ir_xori(ir, ir_shl(ir, mask, gap), UINT64_MAX);
    for (unsigned i = 0; i < place->words; i++) {
        unsigned shift = (place->words - 1 - i) * WORD_BITS;
        Value own = ir_extract(ir, kept, shift, WORD_BITS);
        Value old =
            ir_maximum(ir, own) ? ir_and(ir, load(ir, place, i), ir_shri(ir, kept, shift)) : own;
        words[i] = ir_or(ir, old, ir_extract(ir, field, shift, WORD_BITS));
    }
    for (unsigned i = 0; i < place->words; i++)
        ir_store(ir, ir_addi(ir, place->first, i), words[i]);
}

/* As words_touched(). */
static void charge_words(Ir *ir, const Place *place, Value fa, bool reverse)
{
    Value end = ir_add(ir, place->offset, ir_addi(ir, place->width, WORD_BITS - 1));
    Value words = ir_shri(ir, end, 4);
    if (reverse)
        words = ir_select(ir, ir_andi(ir, fa, WORD_BITS - 1), words, ir_const(ir, 2));
    ir_charge_value(ir, words);
}

void b1900_lift_memory(Lift *l, Op op)
{
    Ir *ir = l->ir;
    bool reverse = get(l->micro, F_REVERSE), writes = op == OP_SWAP || get(l->micro, F_WRITE);
    IrRegister general = general_register(get(l->micro, F_GENERAL));
    Value fa = ir_get(ir, FA), value = ir_get(ir, general), width = b1900_lift_count_of(l);
    if (get(l->micro, F_COUNT) > WIDTH) {
        if (writes && get(l->micro, F_COUNT) % 4 >= 2) /* it forces wrong check bits */
            ir_decline(ir);
        width = ir_const(ir, WIDTH);
    }
    ir_require(ir, width, "a field of some length");
    bool allowed = protect(l, fa, writes);
    if (reverse)
        ir_require(ir, ir_gei(ir, fa, ir_maximum(ir, width)), "reverse field above address 0");
    if (ir_declined(ir))
        return;
    Place place = place_of(ir, reverse ? ir_andi(ir, ir_sub(ir, fa, width), ALL) : fa, width);
    charge_words(ir, &place, fa, reverse);
    if (op == OP_SWAP || !writes) {
        Value bits = ir_shr(ir, load_all(ir, &place), gap_of(ir, &place));
        ir_set(ir, general, ir_and(ir, bits, lift_mask(ir, width)));
    }
    if (writes && allowed)
        store(ir, &place, value);
    if (op == OP_MEMORY) {
        ir_charge(ir, writes ? WRITE_CLOCKS : 0);
        b1900_lift_count(l, get32(l->micro, F_COUNTING), width);
    }
}
