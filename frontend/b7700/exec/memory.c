/* The memory control modules: which addresses answer, and the errors that can be injected. */
#include "frontend/b7700/exec/exec.h"

#define UPPER_LIMIT  FIELD(15, 6)
#define LOWER_LIMIT  FIELD(9, 6)
#define AVAILABILITY FIELD(3, 4)

/* A module's fail register (figure III-2-2). */
#define FAIL_STACKS   FIELD(46, 2)
#define FAIL_MODULE   FIELD(44, 4)
#define FAIL_CHANNEL  FIELD(40, 3)
#define FAIL_BIT      FIELD(37, 6)
#define FAIL_ADDRESS  FIELD(31, 20)
#define FAIL_TWO_BITS BIT(6)
#define FAIL_ONE_BIT  BIT(5)

/* A processor's (figure III-2-1). */
#define WAS_CORRECTED BIT(13)
#define WAS_STORE     BIT(10)
#define PAGE          FIELD(9, 6)

/* A memory control word (appendix K). */
#define ONE_WORD        BIT(45)
#define REQUEST_ADDRESS FIELD(36, 20)
#define RESIDUE         FIELD(16, 2)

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
    for (unsigned cpu = 0; cpu < described_processors(state); cpu++) {
        uint32_t limit = 0;
        while (b7700_is_fitted(state, cpu + 1, limit))
            limit += 1 << PAGE_SHIFT;
        state->cpu[cpu].limit =
            state->fail_kind && state->fail_address < limit ? state->fail_address : limit;
    }
}

void b7700_clear_modules(State *state)
{
    const unsigned pages = (MEMORY_WORDS >> PAGE_SHIFT) / MODULES;
    for (unsigned i = 0; i < MODULES; i++) {
        state->module[i].limits =
            (uint16_t)(placed(LOWER_LIMIT, pages * i) | placed(UPPER_LIMIT, pages * (i + 1) - 1) |
                       mask_of(AVAILABILITY));
        state->module[i].inhibits = 0;
    }
}

/* A bad word stays bad until it is written. A fail register holds the first error until it is read.
 */
Failure b7700_failure(Vm *vm, unsigned channel, uint32_t address, bool writing)
{
    State *state = vm->state;
    Failure failure = state->fail_kind;
    unsigned module =
        failure && address == state->fail_address ? module_at(state, channel, address) : MODULES;
    if (module == MODULES)
        return FAILURE_NONE;
    vm_note_side_effect(vm);
    if (writing) {
        state->fail_kind = FAILURE_NONE;
        b7700_find_limits(state);
        return FAILURE_NONE;
    }
    if (failure != FAILURE_PARITY && !state->module[module].fail)
        state->module[module].fail =
            mask_of(FAIL_STACKS) | placed(FAIL_MODULE, module) | placed(FAIL_CHANNEL, channel) |
            placed(FAIL_ADDRESS, address) |
            (failure == FAILURE_ONE_BIT ? placed(FAIL_BIT, state->fail_bit) | FAIL_ONE_BIT
                                        : FAIL_TWO_BITS);
    return failure;
}

/* Table III-2-2: a fetch that fails is described by P2, and anything else by the processor's fail
 * register. */
void b7700_check_access(Exec *e, uint32_t address, bool writing)
{
    Cpu *cpu = e->cpu;
    unsigned module = module_at(e->state, e->index + 1, address);
    Word request = ONE_WORD | placed(REQUEST_ADDRESS, address) | placed(RESIDUE, address % 3);
    if (module == MODULES && writing)
        cpu->fail = WAS_STORE | placed(PAGE, address >> PAGE_SHIFT);
    if (module == MODULES)
        b7700_trap(e, INVALID_ADDRESS, 0, writing ? 0 : request);
    Failure failure = b7700_failure(e->vm, e->index + 1, address, writing);
    if (failure == FAILURE_TWO_BITS || (failure == FAILURE_PARITY && !cpu->ignoring_parity))
        b7700_trap(e, failure == FAILURE_PARITY ? MEMORY_PARITY : MEMORY_FAIL_1, 0, request);
    if (failure == FAILURE_ONE_BIT) {
        cpu->fail = WAS_CORRECTED | placed(PAGE, address >> PAGE_SHIFT) | module;
        cpu->faults |= BIT(MEMORY_FAIL_2);
        e->alert = true;
    }
}

void b7700_exec_module(Exec *e, Op op, Word n)
{
    (void)n;
    if (!(e->cpu->status & CONTROL_STATE))
        fault(e, PRIVILEGED);
    Word module = pop(e).high & 15, value = op == OP_FMFR ? 0 : pop(e).high;
    if (module >= MODULES)
        fault(e, INVALID_ADDRESS);
    vm_note_side_effect(e->vm);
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
