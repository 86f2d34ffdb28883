/* Interrupts, the timers, the processor's registers and the operators that control it. */
#include "frontend/b7700/exec.h"
#include "frontend/b7700/io.h"

enum {
    TIMER_CLOCKS = 8192,
    TIME_OF_DAY_CLOCKS = 32,
    TIME_OF_DAY_ADDRESS = 0x60,
    HALTING_MODE = 4,
    INTERRUPT_CLOCKS = 16,
    SIGNAL_CLOCKS = 8
};

const char *const b7700_causes[CAUSE_COUNT] = {[LOOP] = "loop",
                                               [MEMORY_PARITY] = "memory parity",
                                               [MEMORY_FAIL_1] = "memory fail 1",
                                               [INVALID_ADDRESS] = "invalid address",
                                               [STACK_UNDERFLOW] = "stack underflow",
                                               [INVALID_PROGRAM_WORD] = "invalid program word",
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
                                               [IOM_ERROR] = "IOM error",
                                               [MEMORY_FAIL_2] = "memory fail 2"};

static uint64_t now(Exec *e)
{
    e->vm->core.processor[e->index].cycles = e->cycles;
    return vm_now(e->vm);
}

/* Reports the highest class that has any of these pending, and clears them. */
static Word identify(Cpu *cpu, Word allowed)
{
    Word pending = cpu->faults & cpu->mask & allowed,
         special = pending & (BIT(INTERVAL_TIMER) | BIT(STACK_OVERFLOW));
    cpu->faults &= ~(special ? special : pending);
    return special                ? BIT(22) | special >> INTERVAL_TIMER
           : pending >> CHANNEL_0 ? BIT(21) | pending >> CHANNEL_0
                                  : 0;
}

static Word first_parameter(const Exec *e)
{
    if (e->cause >= INTERVAL_TIMER)
        return e->p1;
    if (e->cause < MEMORY_PROTECT)
        return BIT(25) | BIT(e->cause);
    Word cause = e->cause == PROGRAMMED_OPERATOR
                     ? 0
                     : BIT(e->cause - MEMORY_PROTECT - (e->cause == PRIVILEGED));
    return e->p1 | cause | (e->p1 & P1_NOT_RESTARTABLE ? 0 : BIT(24));
}

void b7700_interrupt(Exec *e)
{
    Cpu *cpu = e->cpu;
    Word parameters[2] = {first_parameter(e) | (cpu->mode ? BIT(19) : 0), e->p2};
    if (e->first_cause == CAUSE_COUNT)
        e->first_cause = e->cause;
    e->cycles += INTERRUPT_CLOCKS;
    now(e);
    vm_note_interrupt(e->vm, e->index, e->cause);
    cpu->mode = MODE_PRIMARY;
    cpu->ignoring_parity = false;
    if (cpu->control_mode >= HALTING_MODE - 1) {
        cpu->control_mode = HALTING_MODE;
        cpu->faults |= BIT(e->first_cause);
        vm_stop(e->vm, STOP_FAULT, "%s at %05X:%u, and processor %u could enter no handler",
                b7700_causes[e->first_cause] ? b7700_causes[e->first_cause] : "an interrupt",
                cpu->pc >> 3, cpu->pc & 7, e->index + 1);
        return;
    }
    commit(e);
    uint32_t base = ++cpu->control_mode == 3 ? cpu->spare[56 - 32] : cpu->d[0];
    require(e, peek(e, base + 3) & PROTECTED);
    cpu->d[0] = base;
    if (cpu->control_mode == 2) {
        b7700_move_stack(e, e->index + 1);
        commit(e);
    }
    Target target;
    Word pcw = b7700_follow(e, TAGGED(TAG_REFERENCE) | 3, &target);
    require(e, tag_of(pcw) == TAG_PROGRAM);
    b7700_call(e, pcw, &target, e->cause == PRESENCE && e->p1 & P1_VALUE_CALL ? VALUE_BIT : 0,
               parameters, 2);
    e->first_cause = CAUSE_COUNT;
}

void b7700_poll(Exec *e)
{
    Cpu *cpu = e->cpu;
    bool held = (cpu->status & CONTROL_STATE && cpu->wait != WAIT_IDLE) || cpu->mode;
    Word allowed = held ? BIT(STACK_OVERFLOW) : ~ones(INTERVAL_TIMER);
    Word pending = cpu->faults & cpu->mask & allowed & ~BIT(25);
    e->alert = false;
    cpu->wait = WAIT_NONE;
    if (!pending || e->vm->core.stopped)
        return;
    e->cause = (Cause)__builtin_ctzll(pending);
    e->p1 = identify(cpu, pending);
    e->p2 = 0;
    if (e->cause >= CHANNEL_0)
        vm_cancel(e->vm, EVENT_TIMER + e->index);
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
    vm_cancel(vm, EVENT_TIMER + cpu);
    b7700_find_limits(state);
}

static uint32_t *address_register(Cpu *cpu, unsigned number)
{
    return number < 32    ? &cpu->d[number]
           : number == 36 ? &cpu->losr
           : number == 37 ? &cpu->bosr
           : number == 38 ? &cpu->f
           : number == 52 ? &cpu->s
                          : &cpu->spare[number - 32];
}

static Word time_of_day(Exec *e)
{
    return (now(e) / TIME_OF_DAY_CLOCKS + e->state->time_offset) & ones(36);
}

static Word read_register(Exec *e, unsigned number)
{
    Cpu *cpu = e->cpu;
    uint64_t due = e->vm->core.due[EVENT_TIMER + e->index];
    Word fail = cpu->fail;
    switch (number) {
    case 32:
        return get(place_fields(cpu->pbr, cpu->pc), PIR);
    case 40:
        return identify(cpu, ~ones(INTERVAL_TIMER) & ~BIT(25));
    case 42:
        return cpu->mask;
    case 44:
        return cpu->faults;
    case 46:
        return due == VM_NEVER || due < now(e)
                   ? 0
                   : (due - now(e) + TIMER_CLOCKS - 1) / TIMER_CLOCKS & 0x7FF;
    case 47:
        return time_of_day(e);
    case 48:
        return cpu->pbr;
    case 53:
        return cpu->snr;
    case 54:
        return get(cpu->status, SEGMENT);
    case 58:
        return INFORMATION;
    case 60:
        cpu->fail = 0;
        return fail;
    case 61:
        return cpu->control_mode;
    default:
        return *address_register(cpu, number);
    }
}

static void set_timer(Exec *e, Word ticks)
{
    vm_schedule(e->vm, EVENT_TIMER + e->index, now(e) + (ticks & 0x7FF) * TIMER_CLOCKS);
}

static void set_register(Exec *e, unsigned number, Word value)
{
    Cpu *cpu = e->cpu;
    Word place = place_fields(cpu->pbr, cpu->pc);
    e->alert = true;
    if (number == 32 || number == 48) {
        cpu->pbr = number == 48 ? get32(value, ADDRESS) : cpu->pbr;
        cpu->pc = pc_at(cpu->pbr, number == 32 ? get32(value, OFFSET) : get32(place, PIR),
                        get32(place, PSR));
    } else if (number == 42 || number == 44) {
        *(number == 42 ? &cpu->mask : &cpu->faults) = value & ones(CAUSE_COUNT);
    } else if (number == 46) {
        set_timer(e, value);
    } else if (number == 47) {
        e->state->time_offset = (value - now(e) / TIME_OF_DAY_CLOCKS) & ones(36);
    } else if (number == 53) {
        cpu->snr = value & 0x3FF;
    } else if (number == 54) {
        cpu->status = with(cpu->status, SEGMENT, value);
    } else if (number == 60) {
        cpu->fail = value & INFORMATION;
    } else if (number == 61) {
        cpu->control_mode = value & 7;
    } else {
        *address_register(cpu, number) = get32(value, ADDRESS);
    }
}

void b7700_exec_register(Exec *e, Op op, Word n)
{
    (void)n;
    Word top = pop(e).high;
    if (op == OP_RPRR)
        push(e, read_register(e, top & 63));
    else
        set_register(e, pop(e).high & 63, top);
}

static void wait_for(Exec *e, Wait wait)
{
    Cpu *cpu = e->cpu;
    bool pending =
        wait != WAIT_STOPPED && cpu->faults & cpu->mask & (BIT(INTERVAL_TIMER) | ~ones(CHANNEL_0));
    cpu->wait = (uint8_t)wait;
    e->alert = pending;
    now(e);
    if (!pending)
        vm_set_running(e->vm, e->index, false);
}

static void interrupt_channels(Exec *e, Word channels)
{
    now(e);
    if (channels & 1)
        b7700_call_iom(e->vm, e->index);
    for (unsigned cpu = 0; cpu < PROCESSORS; cpu++)
        if (channels >> (cpu + 1) & 1)
            b7700_signal(e->vm, cpu, CHANNEL_0 + 1 + e->index);
}

void b7700_exec_control(Exec *e, Op op, Word n)
{
    (void)n;
    Cpu *cpu = e->cpu;
    if ((op == OP_SINT || op == OP_IGPR) && !(cpu->status & CONTROL_STATE))
        fault(e, PRIVILEGED);
    switch (op) {
    case OP_HALT:
    case OP_STOP:
        if (op == OP_STOP || e->state->conditional_halt)
            wait_for(e, WAIT_STOPPED);
        break;
    case OP_IDLE:
    case OP_PAUS:
        wait_for(e, op == OP_IDLE ? WAIT_IDLE : WAIT_PAUSE);
        break;
    case OP_SINT:
        set_timer(e, signed_integer(integer_of(e, pop(e))));
        break;
    case OP_EEXI:
    case OP_DEXI:
        set_flag(e, CONTROL_STATE, op == OP_DEXI);
        cpu->ignoring_parity &= op == OP_DEXI;
        e->alert = true;
        break;
    case OP_IGPR:
        cpu->ignoring_parity = cpu->control_mode == 0;
        break;
    case OP_SCNI:
        require(e, get(pop(e).high, ADDRESS) == TIME_OF_DAY_ADDRESS);
        push(e, time_of_day(e));
        break;
    case OP_WHOI:
        push(e, e->index + 1);
        break;
    case OP_INCN:
        interrupt_channels(e, pop(e).high);
        break;
    default:
        fault(e, INVALID_OPERAND);
    }
}
