/* Where micros come from (manual, section 2, card H). A store to memory does not reach the cache.
 *
 * Micros that take turns in a block are stored, as a patch is. Those that fill an empty one are
 * deposited, as an overlay is. */
#include "frontend/b1900/exec/exec.h"

static uint32_t own_tag_place(const Vm *vm, uint32_t a)
{
    return base_of(selected_processor(vm)) + tag_place(a);
}

static uint32_t own_micro_place(const Vm *vm, uint32_t a)
{
    return base_of(selected_processor(vm)) + micro_place(a);
}

static uint32_t fetch_word(Vm *vm, uint32_t address)
{
    const State *s = master_of(vm);
    uint32_t micro;
    if (!b1900_load_word(vm, address, false, &micro))
        vm_stop(vm, STOP_FAULT, "error halt: the micro at word %05X %s", address,
                address < s->words ? "has an uncorrectable error" : "is beyond the end of memory");
    return micro;
}

static void fill(Vm *vm, uint32_t a)
{
    uint32_t first = a - a % BLOCK_MICROS, micros[BLOCK_MICROS];
    bool evicts = vm->memory[own_tag_place(vm, a)] != 0;
    for (uint32_t i = 0; i < BLOCK_MICROS; i++)
        micros[i] = fetch_word(vm, first + i);
    if (vm->core.stopped)
        return;
    for (uint32_t i = 0; i < BLOCK_MICROS; i++) {
        if (evicts && vm->memory[own_micro_place(vm, first + i)] != micros[i])
            vm_store(vm, own_micro_place(vm, first + i), micros[i]);
        else
            vm_deposit(vm, own_micro_place(vm, first + i), micros[i]);
    }
    vm_store(vm, own_tag_place(vm, a), tag_of(a));
}

static uint32_t fetch_addressed(Vm *vm, uint32_t source)
{
    State *s = state_of(vm);
    uint32_t a = s->a;
    s->a = (a + 1) & A_MASK;
    if (source == SOURCE_MEMORY) {
        charge(vm, FETCH_CLOCKS);
        return fetch_word(vm, a);
    }
    if (vm->memory[own_tag_place(vm, a)] != tag_of(a)) {
        if (source == SOURCE_CACHE) {
            s->a = a;
            vm_stop(vm, STOP_HALT, "halted: word %05X is not in the cache, the only source", a);
        } else {
            charge(vm, FETCH_CLOCKS);
            fill(vm, a);
        }
    }
    return (uint32_t)vm->memory[own_micro_place(vm, a)];
}

uint32_t b1900_fetch(Vm *vm)
{
    State *s = state_of(vm);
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
    uint32_t first = own_tag_place(vm, 0);
    for (uint32_t i = first; i < first + CACHE_BLOCKS; i++)
        if (vm->memory[i])
            vm_store(vm, i, 0);
}

/* The bit that makes the parity odd goes above the value. */
static uint32_t with_parity(uint64_t value, unsigned bits)
{
    return (uint32_t)value | (uint32_t)!__builtin_parityll(value) << bits;
}

uint32_t b1900_read_cache(const Vm *vm, uint32_t a)
{
    return with_parity(vm->memory[own_micro_place(vm, a)], WORD_BITS);
}

uint32_t b1900_read_cache_key(const Vm *vm, uint32_t a)
{
    return with_parity(vm->memory[own_tag_place(vm, a)], 9);
}

/* A write makes the whole block valid. */
void b1900_write_cache(Vm *vm, uint32_t a, uint32_t micro)
{
    vm_store(vm, own_micro_place(vm, a), micro & WORD_MASK);
    if (vm->memory[own_tag_place(vm, a)] != tag_of(a))
        vm_store(vm, own_tag_place(vm, a), tag_of(a));
}

/* 7E, at the address in FA. */
void b1900_cache_micro(Vm *vm, uint32_t micro)
{
    State *s = state_of(vm);
    uint32_t a = s->fa / WORD_BITS;
    if (get(micro, F_CACHE) == CACHE_READ)
        s->general[Y] = b1900_read_cache(vm, a);
    else if (get(micro, F_CACHE) == CACHE_READ_KEY)
        s->general[Y] = b1900_read_cache_key(vm, a);
    else
        b1900_write_cache(vm, a, s->general[get(micro, F_CACHED)]);
}
