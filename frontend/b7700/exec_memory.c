/* The memory control modules: which addresses answer, and the errors that can be injected. */
#include "frontend/b7700/exec.h"

#define UPPER_LIMIT  FIELD(15, 6)
#define LOWER_LIMIT  FIELD(9, 6)
#define AVAILABILITY FIELD(3, 4)

/* The module that answers a requestor at an address, or MODULES. */
static unsigned module_at(const State *state, unsigned channel, uint32_t address)
{
    for (unsigned i = 0; i < MODULES && address < state->memory_words; i++) {
        Word limits = state->module[i].limits;
        if (get(limits, AVAILABILITY) && !(state->module[i].inhibits >> channel & 1) &&
            address >> PAGE_SHIFT >= get(limits, LOWER_LIMIT) &&
            address >> PAGE_SHIFT <= get(limits, UPPER_LIMIT))
            return i;
    }
    return MODULES;
}

bool b7700_is_fitted(const State *state, unsigned channel, uint32_t address)
{
    return module_at(state, channel, address) < MODULES;
}

void b7700_find_limits(State *state)
{
    for (unsigned cpu = 0; cpu < PROCESSORS; cpu++) {
        uint32_t limit = 0;
        while (b7700_is_fitted(state, cpu + 1, limit))
            limit += 1 << PAGE_SHIFT;
        state->cpu[cpu].limit =
            state->fail_kind && state->fail_address < limit ? state->fail_address : limit;
    }
}

/* A bad word stays bad until it is written. */
void b7700_check_access(Exec *e, uint32_t address, bool writing)
{
    State *state = e->state;
    unsigned module = module_at(state, e->index + 1, address);
    Failure failure = address == state->fail_address ? state->fail_kind : FAILURE_NONE;
    if (module == MODULES) {
        e->cpu->fail = (writing ? BIT(10) : 0) | placed(FIELD(9, 6), address >> PAGE_SHIFT);
        b7700_trap(e, INVALID_ADDRESS, 0, address);
    }
    if (!failure || (failure == FAILURE_PARITY && e->cpu->ignoring_parity))
        return;
    vm_stir(e->vm);
    if (writing) {
        state->fail_kind = FAILURE_NONE;
        b7700_find_limits(state);
        return;
    }
    bool corrected = failure == FAILURE_ONE_BIT;
    e->cpu->fail = (corrected ? BIT(13) : 0) | placed(FIELD(9, 6), address >> PAGE_SHIFT) | module;
    if (failure != FAILURE_PARITY && !state->module[module].fail)
        state->module[module].fail =
            placed(FIELD(46, 2), 3) | placed(FIELD(44, 4), module) |
            placed(FIELD(40, 3), e->index + 1) | placed(FIELD(31, 20), address) |
            (corrected ? placed(FIELD(37, 6), state->fail_bit) | BIT(5) : BIT(6));
    if (!corrected)
        b7700_trap(e, failure == FAILURE_PARITY ? MEMORY_PARITY : MEMORY_FAIL_1, 0, address);
    e->cpu->faults |= BIT(MEMORY_FAIL_2);
    e->alert = true;
}

void b7700_exec_module(Exec *e, Op op, Word n)
{
    (void)n;
    if (!(e->cpu->status & CONTROL_STATE))
        fault(e, PRIVILEGED);
    Word module = pop(e).high & 15, value = op == OP_FMFR ? 0 : pop(e).high;
    if (module >= MODULES)
        fault(e, INVALID_ADDRESS);
    vm_stir(e->vm);
    if (op == OP_FMFR) {
        push(e, e->state->module[module].fail);
        e->state->module[module].fail = 0;
    } else if (op == OP_SINH) {
        e->state->module[module].inhibits = (uint8_t)value;
    } else {
        e->state->module[module].limits = (uint16_t)value;
    }
    b7700_find_limits(e->state);
}
