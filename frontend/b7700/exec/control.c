/* The timers, the processor's registers and the operators that control it. */
#include "frontend/b7700/exec/exec.h"
#include "frontend/b7700/io/io.h"
#include "runtime/observer.h"

enum {
    TIMER_CLOCKS = 8192
};

static uint32_t *address_register(Cpu *cpu, unsigned number)
{
    return number < DISPLAYS          ? &cpu->d[number]
           : number == NUMBER_OF_LOSR ? &cpu->losr
           : number == NUMBER_OF_BOSR ? &cpu->bosr
           : number == NUMBER_OF_F    ? &cpu->f
           : number == NUMBER_OF_S    ? &cpu->s
                                      : &cpu->spare[number - DISPLAYS];
}

/* The pair that a register belongs to, or PAIRS. */
static unsigned pair_of(unsigned number)
{
    return number - NUMBER_OF_SIR < PAIR_TEMP   ? number - NUMBER_OF_SIR
           : number - NUMBER_OF_SBR < PAIR_TEMP ? number - NUMBER_OF_SBR
           : number == NUMBER_OF_TEMP           ? PAIR_TEMP
                                                : PAIRS;
}

/* "String Operators" and "Enter Vector Mode Operators" say what each puts in these registers. */
static uint32_t address_in(Cpu *cpu, unsigned number)
{
    unsigned pair = pair_of(number);
    bool is_base = number >= NUMBER_OF_SBR;
    if (pair == PAIRS || !cpu->pair[pair])
        return *address_register(cpu, number);
    if (pair == PAIR_TEMP)
        return cpu->length;
    if (cpu->pair[pair] & PAIR_OF_VECTOR)
        return is_base ? cpu->pointer[pair] : cpu->increment[pair];
    return get32(cpu->pair[pair], is_base ? ADDRESS : EXTENT);
}

static void set_address(Cpu *cpu, unsigned number, uint32_t address)
{
    unsigned pair = pair_of(number);
    if (pair < PAIR_TEMP) { /* The other of the two keeps its value. */
        unsigned other = pair + (number >= NUMBER_OF_SBR ? NUMBER_OF_SIR : NUMBER_OF_SBR);
        *address_register(cpu, other) = address_in(cpu, other);
    }
    if (pair < PAIRS)
        cpu->pair[pair] = 0;
    *address_register(cpu, number) = address;
}

static Word time_of_day(Exec *e)
{
    return (now(e) / TIME_OF_DAY_CLOCKS + e->state->time_offset) & ones(TIME_OF_DAY_BITS);
}

static Word read_register(Exec *e, unsigned number)
{
    Cpu *cpu = e->cpu;
    uint64_t due = e->vm->core.due[timer_event(e->index)];
    Word fail = cpu->fail, faults = cpu->faults;
    switch (number) {
    case NUMBER_OF_PIR:
        return get(place_fields(cpu->pbr, cpu->pc), PIR);
    case NUMBER_OF_IDENTITY:
        return b7700_identify(cpu, UINT64_MAX);
    case NUMBER_OF_MASK:
        return cpu->mask;
    case NUMBER_OF_FAULTS:
        cpu->faults = 0;
        return faults;
    case NUMBER_OF_TIMER:
        return due == VM_NEVER || due < now(e)
                   ? 0
                   : (due - now(e) + TIMER_CLOCKS - 1) / TIMER_CLOCKS & 0x7FF;
    case NUMBER_OF_TIME_OF_DAY:
        return time_of_day(e);
    case NUMBER_OF_PBR:
        return cpu->pbr;
    case NUMBER_OF_SNR:
        return cpu->snr;
    case NUMBER_OF_SEGMENT:
        return get(cpu->status, SEGMENT);
    case NUMBER_OF_ALL_ONES:
        return INFORMATION;
    case NUMBER_OF_FAIL:
        cpu->fail = 0;
        return fail;
    case NUMBER_OF_CONTROL_MODE:
        return cpu->control_mode;
    default:
        return address_in(cpu, number);
    }
}

static void set_timer(Exec *e, Word ticks)
{
    vm_schedule(e->vm, timer_event(e->index), now(e) + (ticks & 0x7FF) * TIMER_CLOCKS);
}

static void set_register(Exec *e, unsigned number, Word value)
{
    Cpu *cpu = e->cpu;
    Word place = place_fields(cpu->pbr, cpu->pc);
    e->alert = true;
    if (number == NUMBER_OF_PIR || number == NUMBER_OF_PBR) {
        cpu->pbr = number == NUMBER_OF_PBR ? get32(value, ADDRESS) : cpu->pbr;
        cpu->pc =
            pc_at(cpu->pbr, number == NUMBER_OF_PIR ? get32(value, OFFSET) : get32(place, PIR),
                  get32(place, PSR));
    } else if (number == NUMBER_OF_MASK) {
        cpu->mask = value & (SPECIALS | EXTERNALS);
    } else if (number == NUMBER_OF_FAULTS) {
        cpu->faults |= value & (ALARMS | SYLLABLES | SPECIALS | EXTERNALS);
    } else if (number == NUMBER_OF_TIMER) {
        set_timer(e, value);
    } else if (number == NUMBER_OF_TIME_OF_DAY) {
        e->state->time_offset = (value - now(e) / TIME_OF_DAY_CLOCKS) & ones(TIME_OF_DAY_BITS);
    } else if (number == NUMBER_OF_SNR) {
        cpu->snr = value & 0x3FF;
    } else if (number == NUMBER_OF_SEGMENT) {
        cpu->status = with(cpu->status, SEGMENT, value);
    } else if (number == NUMBER_OF_FAIL) {
        cpu->fail = value & INFORMATION;
    } else if (number == NUMBER_OF_CONTROL_MODE) {
        cpu->control_mode = value & 7;
    } else {
        set_address(cpu, number, get32(value, ADDRESS));
    }
}

void b7700_exec_register(Exec *e, Op op, Word n)
{
    (void)n;
    Word top = pop(e).high;
    if (op == OP_RPRR)
        push(e, read_register(e, top & NUMBER_MASK));
    else
        set_register(e, pop(e).high & NUMBER_MASK, top);
}

static void wait_for(Exec *e, Wait wait)
{
    Cpu *cpu = e->cpu;
    bool pending =
        wait != WAIT_STOPPED && cpu->faults & cpu->mask & (BIT(INTERVAL_TIMER) | EXTERNALS);
    cpu->wait = (uint8_t)wait;
    e->alert = pending;
    now(e);
    if (!pending)
        vm_set_running(e->vm, e->index, false);
}

/* The machine goes on while a transfer is under way, or another processor has work. */
static void stop(Exec *e, Op op)
{
    bool is_last = e->vm->core.due[EVENT_SIGNAL] == VM_NEVER;
    wait_for(e, WAIT_STOPPED);
    for (unsigned cpu = 0; cpu < e->state->processors; cpu++)
        is_last &= e->state->cpu[cpu].wait >= WAIT_CLEARED;
    if (is_last && !b7700_iom_is_busy(e->vm))
        vm_stop(e->vm, STOP_HALT, "halted by %s", b7700_op_names[op]);
}

static void interrupt_channels(Exec *e, Word channels)
{
    now(e);
    vm_note_command(e->vm, e->index, e->pc);
    for (unsigned iom = 0; iom < fitted_ioms(e->state); iom++)
        if (channels >> iom_channel(iom) & 1)
            b7700_call_iom(e->vm, &e->state->iom[iom], e->index);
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
            stop(e, op);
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
