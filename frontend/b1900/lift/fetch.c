/* Fetches micros, as exec/cache.c does. Translation takes the cache's words as constants, so a hit
 * costs nothing until the program has shown that they change. */
#include "frontend/b1900/lift/lift.h"

/* Guards that no word of memory has an error, and declines a word that is not installed. */
static void guard_fetch(Lift *l, uint32_t address)
{
    ir_require(l->ir, ir_not(l->ir, ir_get(l->ir, DAMAGED)), GUARD_FETCH_FROM_SOUND_MEMORY);
    ir_decline_unless(l->ir, address < lift_setup(l->lifter, WORDS));
}

/* A micro that the cache still holds is not stored again, since other code may depend on it. */
static Value fill(Lift *l, uint32_t a)
{
    Ir *ir = l->ir;
    Value wanted = {0};
    guard_fetch(l, a);
    ir_charge(ir, FETCH_CLOCKS);
    for (uint32_t at = a - a % BLOCK_MICROS, i = 0; i < BLOCK_MICROS; i++, at++) {
        Value place = ir_const(ir, micro_place(at));
        Value micro = ir_load(ir, ir_const(ir, MEMORY + at)), held = ir_load(ir, place);
        if (ir_sample(ir, micro) && ir_sample(ir, micro) == ir_sample(ir, held))
            ir_require(ir, ir_eq(ir, micro, held), GUARD_SAME_REFILL);
        else
            ir_store(ir, place, micro);
        wanted = at == a ? micro : wanted;
    }
    ir_store(ir, ir_const(ir, tag_place(a)), ir_const(ir, tag_of(a)));
    return wanted;
}

static Value fetch(Lift *l, uint32_t a)
{
    Ir *ir = l->ir;
    if (l->source == SOURCE_MEMORY) {
        guard_fetch(l, a);
        ir_charge(ir, FETCH_CLOCKS);
        l->pad_busy = false;
        return lift_fetch(l->lifter, MEMORY + a);
    }
    Value tag = ir_load(ir, ir_const(ir, tag_place(a)));
    if (ir_sample(ir, tag) == tag_of(a)) {
        ir_require(ir, ir_eqi(ir, lift_fetch(l->lifter, tag_place(a)), tag_of(a)), GUARD_CACHE_HIT);
        return lift_fetch(l->lifter, micro_place(a));
    }
    ir_decline_unless(ir, l->source == SOURCE_NORMAL);
    ir_require(ir, ir_nei(ir, tag, tag_of(a)), GUARD_CACHE_MISS);
    l->pad_busy = false;
    return fill(l, a);
}

Value b1900_lift_fetch(Lift *l)
{
    uint32_t a = l->a;
    l->a = (a + 1) & A_MASK;
    l->next = ir_const(l->ir, l->a);
    return ir_assume_bits(l->ir, fetch(l, a), WORD_BITS);
}
