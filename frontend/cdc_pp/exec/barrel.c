/* Who makes the next trip. The PP that is furthest behind runs until it would have to see, or show,
 * something out of its turn. Each call brings them all to one cycle, so a run can stop there. */
#include "frontend/cdc_pp/exec/exec.h"

/* Spinning is looked for at each power of two between these, and then at multiples of the last. */
enum {
    FIRST_LOOK = 1 << 10,
    LONGEST_STRETCH = 1 << 22
};

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static bool is_active(const Vm *vm, unsigned index)
{
    return vm->core.processor[index].running && !((const State *)vm->state)->pp[index].parked;
}

inline Access cdc_pp_block_access(const State *state, const Pp *pp)
{
    uint32_t size = state->central_words;
    return (Access){pp->a < size ? pp->a : pp->a % size, pp->count + 1u, pp->word >> 6 == OP_CWM};
}

static bool conflicts(const State *state, Access a, Access b)
{
    bool wraps =
        a.first + a.count > state->central_words || b.first + b.count > state->central_words;
    return a.count && (a.writes || b.writes) &&
           (wraps || (a.first < b.first + b.count && b.first < a.first + a.count));
}

uint64_t cdc_pp_horizon(const Exec *e, Access access)
{
    uint64_t horizon = VM_NEVER;
    for (unsigned i = 0; i < PPS; i++) {
        const Pp *other = &e->state->pp[i];
        if (i == e->index || !is_active(e->vm, i))
            continue;
        uint64_t next = e->vm->core.processor[i].cycles + (i > e->index);
        if (next >= horizon)
            continue;
        /* A central block transfer has said all that it will touch until it ends. */
        if (other->stage == STAGE_MOVING && !uses_channel(other->word >> 6) &&
            !conflicts(e->state, access, cdc_pp_block_access(e->state, other)))
            next += BYTES * (other->count + 1u) - other->trip;
        horizon = least(horizon, next);
    }
    return horizon;
}

typedef struct {
    unsigned running, started, active;
    unsigned first;           /* of those running, the one whose trip is next */
    uint64_t slowest, latest; /* clocks: of those running, and of those started */
} Census;

static Census take_census(const Vm *vm)
{
    Census census = {.slowest = VM_NEVER};
    for (unsigned i = 0; i < PPS; i++) {
        const Processor *processor = &vm->core.processor[i];
        census.running += processor->running != 0;
        census.started += processor->running || ((const State *)vm->state)->pp[i].hung;
        census.active += is_active(vm, i);
        census.latest = processor->cycles > census.latest ? processor->cycles : census.latest;
        if (processor->running && processor->cycles < census.slowest) {
            census.slowest = processor->cycles;
            census.first = i;
        }
    }
    return census;
}

static uint64_t next_look(uint64_t cycle)
{
    if (cycle >= LONGEST_STRETCH)
        return (cycle / LONGEST_STRETCH + 1) * LONGEST_STRETCH;
    return cycle < FIRST_LOOK ? FIRST_LOOK : UINT64_C(2) << (63 - __builtin_clzll(cycle));
}

static bool is_idle(const Vm *vm)
{
    Census census = take_census(vm);
    if (census.running && census.slowest != census.latest)
        return false;
    if (census.active && (!census.slowest || next_look(census.slowest - 1) != census.slowest))
        return false;
    for (unsigned i = 0; i < PPS; i++)
        if (is_active(vm, i) && !cdc_pp_spins(vm, i))
            return false;
    return true;
}

static void run_active(Vm *vm, uint64_t until)
{
    while (!vm->core.stopped && vm->core.steps < vm->limits.steps) {
        unsigned next = PPS;
        uint64_t slowest = until;
        for (unsigned i = 0; i < PPS; i++) {
            if (vm->core.processor[i].cycles < slowest && is_active(vm, i)) {
                slowest = vm->core.processor[i].cycles;
                next = i;
            }
        }
        if (next == PPS)
            return;
        vm_run_processor(vm, next, until);
    }
}

static void run_barrel(Vm *vm, uint64_t until)
{
    Census census = take_census(vm);
    if (census.active)
        until = least(until, next_look(census.slowest));
    else if (census.slowest < census.latest)
        until = least(until, census.latest); /* where the machine may be found to have halted */

    /* No PP completes more than a step a cycle, so this many cycles cannot reach the step limit. */
    uint64_t safe = (vm->limits.steps - vm->core.steps - 1) / (census.started ? census.started : 1);
    if (!safe || census.running == 1) {
        until = census.running == 1 ? until : census.slowest + 1;
        if (is_active(vm, census.first))
            vm_run_processor(vm, census.first, until);
        else
            vm_skip_processor(vm, census.first, until);
        return;
    }
    until = census.slowest + least(safe, until - census.slowest);
    run_active(vm, until);
    if (census.active)
        until = least(until, take_census(vm).latest);
    for (unsigned i = 0; i < PPS; i++)
        if (vm->core.processor[i].running && !is_active(vm, i))
            vm_skip_processor(vm, i, until);
}

const RunAhead cdc_pp_barrel = {.run = run_barrel, .is_idle = is_idle};
