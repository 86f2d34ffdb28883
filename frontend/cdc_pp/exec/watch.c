#include "frontend/cdc_pp/exec/watch.h"

bool watch_begin(Vm *vm, unsigned index, uint64_t until)
{
    State *state = vm->state;
    Watch *watch = &state->turn.watch[index];
    /* A profile counts each operation as it runs, and a debugger may stop at any. */
    if (vm->tally || vm->traps || !cdc_pp_polls(vm, index, watch) ||
        until - vm->core.processor[index].cycles < 2 * (uint64_t)watch->cycles)
        return false;
    watch->word = state->turn.wanted.read.first;
    state->turn.watchers |= 1u << index;
    return true;
}

uint32_t watchers_of(const BarrelTurn *turn, Span words)
{
    uint32_t found = 0;
    for (uint32_t left = turn->watchers; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        found |= (uint32_t)(turn->watch[index].word - words.first < words.count) << index;
    }
    return found;
}

void watch_end(Vm *vm, unsigned index, uint64_t cycle, uint64_t until)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    const Watch *watch = &turn->watch[index];
    uint64_t *now = &vm->core.processor[index].cycles;
    uint64_t passes = cycle > *now ? (cycle - *now + watch->cycles - 1) / watch->cycles : 0;
    while (passes && *now + passes * watch->cycles >= until)
        passes--;
    *now += passes * watch->cycles;
    vm->core.steps += passes * watch->steps;
    vm->statistics.skipped_steps += passes * watch->steps;
    turn->watchers &= ~(1u << index);
}
