/* The fault control logic (chapter III, section 2). */
#include "frontend/b7700/exec/exec.h"

#include "runtime/observer.h"

enum {
    HALTING_MODE = 4,
    SIGNAL_CLOCKS = 8,
    ALTERNATE_D0 = NUMBER_OF_ALTERNATE_D0 - DISPLAYS
};

const char *const b7700_causes[CAUSE_COUNT] = {[LOOP] = "loop",
                                               [MEMORY_PARITY] = "memory parity",
                                               [MEMORY_FAIL_1] = "memory fail 1",
                                               [INVALID_ADDRESS] = "invalid address",
                                               [STACK_UNDERFLOW] = "stack underflow",
                                               [INVALID_PROGRAM_WORD] = "invalid program word",
                                               [PROCESSOR_INTERNAL] = "processor internal",
                                               [MEMORY_PROTECT] = "memory protect",
                                               [INVALID_OPERAND] = "invalid operand",
                                               [DIVIDE_BY_ZERO] = "divide by zero",
                                               [EXPONENT_OVERFLOW] = "exponent overflow",
                                               [EXPONENT_UNDERFLOW] = "exponent underflow",
                                               [INVALID_INDEX] = "invalid index",
                                               [INTEGER_OVERFLOW] = "integer overflow",
                                               [BOTTOM_OF_STACK] = "bottom of stack",
                                               [PRESENCE] = "presence",
                                               [SEQUENCE_ERROR] = "sequence error",
                                               [SEGMENTED_ARRAY] = "segmented array",
                                               [PROGRAMMED_OPERATOR] = "programmed operator",
                                               [PRIVILEGED] = "privileged instruction",
                                               [INTERVAL_TIMER] = "interval timer",
                                               [STACK_OVERFLOW] = "stack overflow",
                                               [CHANNEL_0] = "channel 0",
                                               [CHANNEL_0 + 1] = "channel 1",
                                               [CHANNEL_0 + 2] = "channel 2",
                                               [CHANNEL_0 + 3] = "channel 3",
                                               [CHANNEL_0 + 4] = "channel 4",
                                               [CHANNEL_0 + 5] = "channel 5",
                                               [CHANNEL_0 + 6] = "channel 6",
                                               [CHANNEL_0 + 7] = "channel 7",
                                               [IOM_ERROR] = "IOM error",
                                               [IOM_ERROR + 1] = "IOM error 1",
                                               [IOM_ERROR + 2] = "IOM error 2",
                                               [IOM_ERROR + 3] = "IOM error 3",
                                               [IOM_ERROR + 4] = "IOM error 4",
                                               [IOM_ERROR + 5] = "IOM error 5",
                                               [IOM_ERROR + 6] = "IOM error 6",
                                               [IOM_ERROR + 7] = "IOM error 7",
                                               [MEMORY_FAIL_2] = "memory fail 2"};

static Word unmasked(const Cpu *cpu)
{
    return cpu->faults & (ALARMS | SYLLABLES | (cpu->mask & (SPECIALS | EXTERNALS)));
}

/* Table III-2-1. A programmed operator has no bit of its own. */
Word b7700_identify(Cpu *cpu, Word causes)
{
    Word pending = unmasked(cpu) & causes;
    if (pending & ALARMS) {
        cpu->faults &= ~(ALARMS | SYLLABLES);
        return P1_ALARM | (pending & ALARMS);
    }
    if (pending & SYLLABLES) {
        cpu->faults &= ~SYLLABLES;
        return P1_RESTARTABLE | (pending & ones(PROGRAMMED_OPERATOR)) >> MEMORY_PROTECT |
               (pending & BIT(PRIVILEGED)) >> (MEMORY_PROTECT + 1);
    }
    cpu->faults &= ~(pending & SPECIALS ? pending & SPECIALS : pending);
    return pending & SPECIALS ? P1_SPECIAL | (pending & SPECIALS) >> INTERVAL_TIMER
           : pending          ? P1_EXTERNAL | pending >> CHANNEL_0
                              : 0;
}

/* Alarms, stack overflow and external interrupts also clear the timer, and disarm it. */
static Word first_parameter(Exec *e)
{
    Cpu *cpu = e->cpu;
    if (!(BIT(e->cause) & (SYLLABLES | BIT(INTERVAL_TIMER)))) {
        cpu->faults &= ~BIT(INTERVAL_TIMER);
        vm_cancel(e->vm, timer_event(e->index));
    }
    Word p1 = b7700_identify(cpu, BIT(e->cause) & EXTERNALS ? EXTERNALS : ~EXTERNALS) | e->p1;
    return (p1 & P1_NOT_RESTARTABLE ? p1 & ~P1_RESTARTABLE : p1) | (cpu->mode ? P1_VECTOR_MODE : 0);
}

/* These are the causes that no program brings about as a way of asking for a service. */
#define MISTAKES                                                                                   \
    (BIT(LOOP) | BIT(INVALID_ADDRESS) | BIT(STACK_UNDERFLOW) | BIT(INVALID_PROGRAM_WORD) |         \
     BIT(MEMORY_PROTECT) | BIT(INVALID_OPERAND) | BIT(DIVIDE_BY_ZERO) | BIT(EXPONENT_OVERFLOW) |   \
     BIT(EXPONENT_UNDERFLOW) | BIT(INVALID_INDEX) | BIT(INTEGER_OVERFLOW) | BIT(BOTTOM_OF_STACK) | \
     BIT(SEQUENCE_ERROR) | BIT(PRIVILEGED) | BIT(STACK_OVERFLOW))

/* The processor is at the handler, if there is one. Having none is a kind of its own. */
static void note_mistake(const Exec *e, bool has_handler)
{
    const char *cause = b7700_causes[e->first_cause];
    vm_note_mistake(e->vm, &(Mistake){.kind = 1 + (has_handler ? e->first_cause : CAUSE_COUNT),
                                      .cpu = e->index,
                                      .key = e->first_pc,
                                      .cause = cause ? cause : "an interrupt",
                                      .effect = "there is no handler",
                                      .has_handler = has_handler,
                                      .handler = e->cpu->pc});
}

static void halt(Exec *e)
{
    Cpu *cpu = e->cpu;
    cpu->control_mode = HALTING_MODE;
    note_mistake(e, false);
    vm_stop(e->vm, STOP_FAULT, "%s at %05X:%u, and processor %u could enter no handler",
            b7700_causes[e->first_cause] ? b7700_causes[e->first_cause] : "an interrupt",
            cpu->pc >> 3, cpu->pc & 7, e->index + 1);
}

/* Each mode tries another place. One that plainly has no handler is not gone to, so that a program
 * without one stops with its registers as they were. */
static void advance_mode(Exec *e)
{
    Cpu *cpu = e->cpu;
    uint32_t base = ++cpu->control_mode == 3 ? cpu->spare[ALTERNATE_D0] : cpu->d[0];
    require(e, peek(e, base + HANDLER_CELL) & PROTECTED);
    cpu->d[0] = base;
    if (cpu->control_mode > 1)
        b7700_take_refuge(e);
}

void b7700_interrupt(Exec *e)
{
    Cpu *cpu = e->cpu;
    bool advances = e->cause != STACK_OVERFLOW || !cpu->control_mode || cpu->overflowed;
    if (e->first_cause == CAUSE_COUNT) {
        e->first_cause = e->cause;
        e->first_pc = cpu->pc;
    }
    e->cycles += INTERRUPT_CLOCKS;
    now(e);
    vm_note_interrupt(e->vm, e->index, e->cause);
    cpu->faults |= BIT(e->cause);
    if (advances && cpu->control_mode >= HALTING_MODE - 1) {
        halt(e);
        return;
    }
    const Word parameters[2] = {first_parameter(e), e->p2};
    cpu->mode = MODE_PRIMARY;
    cpu->ignoring_parity = false;
    cpu->overflowed = !advances;
    commit(e);
    if (advances)
        advance_mode(e);
    Target target;
    Word pcw = b7700_follow(e, TAGGED(TAG_REFERENCE) | HANDLER_CELL, &target);
    require(e, tag_of(pcw) == TAG_PROGRAM);
    b7700_call(e, pcw, &target, parameters[0] & P1_VALUE ? VALUE_BIT : 0, parameters, 2);
    if (BIT(e->first_cause) & MISTAKES)
        note_mistake(e, true);
    e->first_cause = CAUSE_COUNT;
}

void b7700_poll(Exec *e)
{
    Cpu *cpu = e->cpu;
    bool held = (cpu->status & CONTROL_STATE && cpu->wait != WAIT_IDLE) || cpu->mode;
    Word pending = unmasked(cpu) & (held ? ~(BIT(INTERVAL_TIMER) | EXTERNALS) : UINT64_MAX);
    e->alert = false;
    cpu->wait = WAIT_NONE;
    if (!pending || e->vm->core.stopped)
        return;
    if (pending & BIT(STACK_OVERFLOW))
        pending &= ~BIT(INTERVAL_TIMER);
    e->cause = (Cause)__builtin_ctzll(pending);
    e->p1 = e->p2 = 0;
    b7700_interrupt(e);
    b7700_poll(e);
}

void b7700_signal(Vm *vm, unsigned cpu, Cause cause)
{
    State *state = vm->state;
    if (cpu < state->processors) {
        state->cpu[cpu].faults |= BIT(cause);
        if (vm->core.due[EVENT_SIGNAL] == VM_NEVER)
            vm_schedule(vm, EVENT_SIGNAL, vm_now(vm) + SIGNAL_CLOCKS);
    }
}

void b7700_clear(Vm *vm, unsigned cpu)
{
    State *state = vm->state;
    uint32_t stack = FIRST_STACK + 4 * cpu;
    state->cpu[cpu] = (Cpu){.pc = START_WORD << 3,
                            .s = stack,
                            .f = stack,
                            .bosr = stack,
                            .snr = cpu + 1,
                            .control_mode = 3,
                            .wait = WAIT_CLEARED,
                            .status = CONTROL_STATE};
    vm_set_running(vm, cpu, false);
    vm_cancel(vm, timer_event(cpu));
    b7700_find_limits(state);
}
