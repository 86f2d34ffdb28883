/* Where micros come from (manual, section 2, card H). A store to memory does not reach the cache.
 *
 * Micros that take turns in a block are stored, as a patch is. Those that fill an empty one are
 * deposited, as an overlay is. */
#include "frontend/b1900/exec/exec.h"

static uint32_t fetch_word(Vm *vm, uint32_t address)
{
    const State *s = vm->state;
    uint32_t micro;
    if (!b1900_load_word(vm, address, false, &micro))
        vm_stop(vm, STOP_FAULT, "error halt: the micro at word %05X %s", address,
                address < s->words ? "has an uncorrectable error" : "is beyond the end of memory");
    return micro;
}

static void fill(Vm *vm, uint32_t a)
{
    uint32_t first = a - a % BLOCK_MICROS, micros[BLOCK_MICROS];
    bool evicts = vm->memory[tag_place(a)] != 0;
    for (uint32_t i = 0; i < BLOCK_MICROS; i++)
        micros[i] = fetch_word(vm, first + i);
    if (vm->core.stopped)
        return;
    for (uint32_t i = 0; i < BLOCK_MICROS; i++) {
        if (evicts && vm->memory[micro_place(first + i)] != micros[i])
            vm_store(vm, micro_place(first + i), micros[i]);
        else
            vm_deposit(vm, micro_place(first + i), micros[i]);
    }
    vm_store(vm, tag_place(a), tag_of(a));
}

static uint32_t fetch_addressed(Vm *vm, uint32_t source)
{
    State *s = vm->state;
    uint32_t a = s->a;
    s->a = (a + 1) & A_MASK;
    if (source == SOURCE_MEMORY) {
        charge(vm, FETCH_CLOCKS);
        return fetch_word(vm, a);
    }
    if (vm->memory[tag_place(a)] != tag_of(a)) {
        if (source == SOURCE_CACHE) {
            s->a = a;
            vm_stop(vm, STOP_HALT, "halted: word %05X is not in the cache, the only source", a);
        } else {
            charge(vm, FETCH_CLOCKS);
            fill(vm, a);
        }
    }
    return (uint32_t)vm->memory[micro_place(a)];
}

uint32_t b1900_fetch(Vm *vm)
{
    State *s = vm->state;
    uint32_t source = micro_source(s);
    if (source == SOURCE_TAPE) {
        vm_yield(vm); /* so that each is followed by b1900_end_tape_micro() */
        return b1900_read_cassette(vm);
    }
    if (source != SOURCE_FROZEN)
        return fetch_addressed(vm, source);
    if (!s->frozen)
        s->m = fetch_addressed(vm, SOURCE_NORMAL);
    s->frozen = true;
    return s->m;
}

void b1900_clear_cache(Vm *vm)
{
    for (uint32_t i = TAGS; i < TAGS + CACHE_BLOCKS; i++)
        if (vm->memory[i])
            vm_store(vm, i, 0);
}

/* The bit that makes the parity odd goes above the value. */
static uint32_t with_parity(uint64_t value, unsigned bits)
{
    return (uint32_t)value | (uint32_t)!__builtin_parityll(value) << bits;
}

/* 7E, at the address in FA. A write makes the whole block valid, as one from the console does. */
void b1900_cache_micro(Vm *vm, uint32_t micro)
{
    State *s = vm->state;
    uint32_t a = s->fa / WORD_BITS;
    if (get(micro, F_CACHE) == CACHE_READ) {
        s->general[Y] = with_parity(vm->memory[micro_place(a)], WORD_BITS);
    } else if (get(micro, F_CACHE) == CACHE_READ_KEY) {
        s->general[Y] = with_parity(vm->memory[tag_place(a)], 9);
    } else {
        vm_store(vm, micro_place(a), s->general[get(micro, F_CACHED)] & WORD_MASK);
        if (vm->memory[tag_place(a)] != tag_of(a))
            vm_store(vm, tag_place(a), tag_of(a));
    }
}
