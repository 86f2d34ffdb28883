/* The interpreter's loop. */
#include "frontend/b7700/exec/exec.h"

static void undefined(Exec *e, Op op, Word n)
{
    (void)op, (void)n;
    fault(e, PROGRAMMED_OPERATOR);
}

static Handler *const handlers[OP_COUNT] = {
    undefined,
#define OP(name, set, code, form, family, ...) b7700_exec_##family,
#include "frontend/b7700/opcodes.def"
#undef OP
};

void b7700_trap(Exec *e, Cause cause, Word p1, Word p2)
{
    e->cpu->pc = e->pc;
    e->cpu->s = e->s;
    e->cpu->f = e->f;
    e->cause = cause;
    e->p1 = p1;
    e->p2 = p2;
    _longjmp(e->trap, 1);
}

ALWAYS_INLINE Word read_code(void *e, uint32_t address)
{
    return peek(e, address);
}

__attribute__((noinline)) static void run(Exec *e)
{
    Cpu *cpu = e->cpu;
    while (e->cycles < e->vm->deadline || vm_steps_on(e->vm, e->cycles, cpu->pc)) {
        unsigned mode = cpu->mode;
        commit(e);
        e->steps++;
        e->cycles++;
        Fetched fetched = mode ? fetch_operator(read_code, e, cpu->pc, mode)
                               : fetch_operator(read_code, e, cpu->pc, 0);
        if (UNLIKELY(fetched.misplaced))
            fault(e, INVALID_PROGRAM_WORD);
        cpu->pc = fetched.next;
        e->cycles += b7700_ops[fetched.op].clocks - 1u;
        handlers[fetched.op](e, fetched.op, fetched.n);
        if (UNLIKELY(mode & cpu->mode & MODE_ONE_WORD) && !(cpu->pc & 7))
            b7700_end_vector_word(e);
        if (UNLIKELY(e->alert))
            b7700_poll(e);
    }
}

/* Runs operators, or only looks for an interrupt. A fault comes back here, as does one on the way
 * into its handler. */
__attribute__((noinline)) static void work(Exec *e, bool running)
{
    if (_setjmp(e->trap)) {
        b7700_interrupt(e);
        b7700_poll(e);
    } else if (!running) {
        b7700_poll(e);
    }
    if (running)
        run(e);
}

static uint64_t work_on(Vm *vm, unsigned cpu, bool running)
{
    State *state = vm->state;
    Exec e;
    e.cpu = &state->cpu[cpu];
    e.state = state;
    e.vm = vm;
    e.memory = vm->memory;
    e.cycles = vm->core.processor[cpu].cycles;
    e.steps = 0;
    e.index = cpu;
    e.alert = false;
    e.first_cause = CAUSE_COUNT;
    work(&e, running);
    vm->core.processor[cpu].cycles = e.cycles;
    return e.steps;
}

uint64_t b7700_interpret(Vm *vm, unsigned cpu)
{
    return work_on(vm, cpu, true);
}

void b7700_deliver(Vm *vm, unsigned cpu)
{
    Cpu *own = &((State *)vm->state)->cpu[cpu];
    Word wakers = own->faults & (own->wait == WAIT_CLEARED ? UINT64_MAX : own->mask) &
                  (BIT(INTERVAL_TIMER) | EXTERNALS);
    if (own->wait == WAIT_STOPPED || (own->wait && !wakers))
        return;
    vm_set_running(vm, cpu, true);
    work_on(vm, cpu, false);
}
