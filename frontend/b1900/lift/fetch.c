/* Fetches micros, as exec/cache.c does. Translation takes the cache's words as constants, so a hit
 * costs nothing. Where code takes turns in a block, that would mean a translation for each turn.
 * There it tests the cache's words as it runs, and takes memory's as constants. */
#include "frontend/b1900/lift/lift.h"

enum {
    SAMPLE_STRIDE = 32 /* Of so many tags, one is looked at. */
};

/* Whether other code is likely to take turns with a micro: the cache holds some from another part
 * of memory, and that part has a word which would go in the same place. */
static bool is_contested(const Vm *vm, uint32_t a)
{
    for (uint32_t i = 0; i < CACHE_BLOCKS; i += SAMPLE_STRIDE) {
        uint64_t tag = vm->memory[TAGS + i];
        if (tag && tag != tag_of(a) &&
            vm->memory[MEMORY + tag % TAG_VALID * CACHE_MICROS + a % CACHE_MICROS])
            return true;
    }
    return false;
}

static Value fetch_if(Lift *l, bool is_constant, uint64_t address)
{
    return is_constant ? lift_fetch(l->lifter, address) : ir_load(l->ir, ir_const(l->ir, address));
}

/* Guards that no word of memory has an error, and declines a word that is not installed. */
static void guard_fetch(Lift *l, uint32_t address)
{
    ir_require(l->ir, ir_not(l->ir, ir_get(l->ir, DAMAGED)), GUARD_FETCH_FROM_SOUND_MEMORY);
    ir_decline_unless(l->ir, address < lift_setup(l->lifter, WORDS));
}

/* A micro that the cache still holds is not stored again, since other code may depend on it. */
static Value fill(Lift *l, uint32_t a, bool contested)
{
    Ir *ir = l->ir;
    Value wanted = {0};
    guard_fetch(l, a);
    ir_charge(ir, FETCH_CLOCKS);
    for (uint32_t at = a - a % BLOCK_MICROS, i = 0; i < BLOCK_MICROS; i++, at++) {
        Value place = ir_const(ir, micro_place(at));
        Value micro = fetch_if(l, contested, MEMORY + at), held = ir_load(ir, place);
        if (!contested && ir_sample(ir, micro) && ir_sample(ir, micro) == ir_sample(ir, held))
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
    bool contested = is_contested(l->lifter->vm, a);
    Value tag = ir_load(ir, ir_const(ir, tag_place(a)));
    if (ir_sample(ir, tag) == tag_of(a)) {
        ir_require(ir, ir_eqi(ir, fetch_if(l, !contested, tag_place(a)), tag_of(a)),
                   GUARD_CACHE_HIT);
        return fetch_if(l, !contested, micro_place(a));
    }
    ir_decline_unless(ir, l->source == SOURCE_NORMAL);
    ir_require(ir, ir_nei(ir, tag, tag_of(a)), GUARD_CACHE_MISS);
    l->pad_busy = false;
    return fill(l, a, contested);
}

Value b1900_lift_fetch(Lift *l)
{
    uint32_t a = l->a;
    l->a = (a + 1) & A_MASK;
    l->next = ir_const(l->ir, l->a);
    return ir_assume_bits(l->ir, fetch(l, a), WORD_BITS);
}
