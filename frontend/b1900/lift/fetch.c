/* Fetches micros, as exec/cache.c does. Translation takes the cache's words as constants, so a hit
 * costs nothing. Where code takes turns in a block, or the cache is cleared, those keep changing.
 * There it takes memory's words as constants, and tests the cache's as it runs. Code that moves
 * also works out as it runs which those are. */
#include "frontend/b1900/lift/lift.h"

enum {
    BLOCK_SHIFT = 2,   /* It divides by BLOCK_MICROS. */
    SAMPLE_STRIDE = 32 /* Of so many tags, one is looked at. */
};

/* Whether other code is likely to take turns with a micro: the cache holds some from another part
 * of memory, and that part has a word which would go in the same place. */
static bool is_contested(const Vm *vm, uint32_t base, uint32_t a)
{
    for (uint32_t i = 0; i < CACHE_BLOCKS; i += SAMPLE_STRIDE) {
        uint64_t tag = vm->memory[base + TAGS + i];
        if (tag && tag != tag_of(a) &&
            vm->memory[MEMORY + tag % TAG_VALID * CACHE_MICROS + a % CACHE_MICROS])
            return true;
    }
    return false;
}

/* Guards that no word of memory has an error, and declines a word that is not installed. */
static void guard_fetch(Lift *l, uint32_t address)
{
    ir_require(l->ir, ir_not(l->ir, ir_get(l->ir, DAMAGED)), GUARD_FETCH_FROM_SOUND_MEMORY);
    ir_decline_unless(l->ir, address < lift_setup(l->lifter, WORDS));
}

static Value fill(Lift *l, uint32_t a)
{
    Ir *ir = l->ir;
    uint32_t base = base_of(l->lifter->cpu);
    guard_fetch(l, a);
    Value wanted = lift_fetch(l->lifter, MEMORY + a); /* A block is known by its first word. */
    ir_charge(ir, FETCH_CLOCKS);
    for (uint32_t at = a - a % BLOCK_MICROS, i = 0; i < BLOCK_MICROS; i++, at++) {
        Value micro = at == a ? wanted : lift_fetch(l->lifter, MEMORY + at);
        ir_store(ir, ir_const(ir, base + micro_place(at)), micro);
    }
    ir_store(ir, ir_const(ir, base + tag_place(a)), ir_const(ir, tag_of(a)));
    return wanted;
}

static Value hit(Lift *l, uint32_t a)
{
    Ir *ir = l->ir;
    uint32_t base = base_of(l->lifter->cpu);
    const Vm *vm = l->lifter->vm;
    Value tag = is_contested(vm, base, a) ? ir_load(ir, ir_const(ir, base + tag_place(a)))
                                          : lift_fetch_steady(l->lifter, base + tag_place(a));
    ir_require(ir, ir_eqi(ir, tag, tag_of(a)), GUARD_CACHE_HIT);
    if (lift_is_marked(l->lifter, base + tag_place(a)))
        return lift_fetch(l->lifter, base + micro_place(a));
    Value held = ir_load(ir, ir_const(ir, base + micro_place(a)));
    if (a >= lift_setup(l->lifter, WORDS) || ir_sample(ir, held) != vm->memory[MEMORY + a])
        return held;
    Value micro = lift_fetch(l->lifter, MEMORY + a);
    ir_require(ir, ir_eq(ir, held, micro), GUARD_CHANGED_MICRO);
    return micro;
}

Value b1900_lift_own_address(Lift *l, uint32_t a)
{
    return ir_andi(l->ir, ir_subi(l->ir, lift_code_address(l->lifter, MEMORY + a), MEMORY), A_MASK);
}

/* This does as fill() or hit(), wherever the micro comes to lie. */
static Value fetch_movable(Lift *l, uint32_t a)
{
    Ir *ir = l->ir;
    uint32_t base = base_of(l->lifter->cpu);
    Value at = b1900_lift_own_address(l, a), micro = lift_fetch(l->lifter, MEMORY + a);
    Value block = ir_shri(ir, at, BLOCK_SHIFT), first = ir_shli(ir, block, BLOCK_SHIFT);
    Value tag_at = ir_addi(ir, ir_andi(ir, block, CACHE_BLOCKS - 1), base + TAGS);
    Value tag = ir_ori(ir, ir_divi(ir, at, CACHE_MICROS), TAG_VALID);
    Value is_held = ir_eq(ir, ir_load(ir, tag_at), tag);
    if (ir_sample(ir, is_held)) {
        Value held = ir_addi(ir, ir_andi(ir, at, CACHE_MICROS - 1), base + MICROS);
        ir_require(ir, is_held, GUARD_CACHE_HIT);
        ir_require(ir, ir_eq(ir, ir_load(ir, held), micro), GUARD_CHANGED_MICRO);
        return micro;
    }
    ir_decline_unless(ir, l->source == SOURCE_NORMAL);
    ir_require(ir, ir_not(ir, is_held), GUARD_CACHE_MISS);
    guard_fetch(l, a);
    ir_charge(ir, FETCH_CLOCKS);
    l->pad_busy = false;
    for (uint32_t i = 0; i < BLOCK_MICROS; i++)
        ir_store(ir, ir_addi(ir, ir_andi(ir, first, CACHE_MICROS - 1), base + MICROS + i),
                 ir_load(ir, ir_addi(ir, first, MEMORY + i)));
    ir_store(ir, tag_at, tag);
    return micro;
}

static Value fetch(Lift *l, uint32_t a)
{
    Ir *ir = l->ir;
    uint32_t base = base_of(l->lifter->cpu);
    if (l->source == SOURCE_MEMORY) {
        guard_fetch(l, a);
        ir_charge(ir, FETCH_CLOCKS);
        l->pad_busy = false;
        return lift_fetch(l->lifter, MEMORY + a);
    }
    if (lift_is_movable(l->lifter))
        return fetch_movable(l, a);
    Value tag = ir_load(ir, ir_const(ir, base + tag_place(a)));
    if (ir_sample(ir, tag) == tag_of(a))
        return hit(l, a);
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
