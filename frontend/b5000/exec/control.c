/* Interrupts, the timer, and the operators of the control state (manual, sections 3 and 5). */
#include "frontend/b5000/exec/exec.h"
#include "frontend/b5000/io/io.h"
#include "runtime/observer.h"

#define CELLS(first, last) (ones((last) - (first) + 1) << (first))
#define P2_CELLS           CELLS(MEMORY_PARITY - SECOND_PROCESSOR, DIVIDE_BY_ZERO - SECOND_PROCESSOR)

/* A control program looks at words with their flag bits, and lets small numbers underflow. */
static bool is_mistake(unsigned cell, bool normal_state)
{
    if (cell == FLAG_BIT || cell == EXPONENT_UNDERFLOW)
        return normal_state;
    return cell < COMMUNICATE || cell > PRESENCE_BIT;
}

static void note_mistake(const Exec *e, unsigned cell)
{
    unsigned own_cell = cell - e->index * SECOND_PROCESSOR;
    vm_note_mistake(
        e->vm, &(Mistake){.kind = mistake_kind(cell, e->cpu.ncsf),
                          .cpu = e->index,
                          .key = current_place(e),
                          .cause = e->vm->machine->interrupt_names[cell],
                          .effect = e->cpu.ncsf ? "its interrupt cell holds no handler"
                                                : "in control state the machine goes on regardless",
                          .has_handler = e->cpu.ncsf && e->memory[own_cell],
                          .handler = own_cell << 2});
}

void b5000_fault(Exec *e, unsigned cell)
{
    if (is_mistake(cell, e->cpu.ncsf) && vm_awaits_mistake(e->vm, mistake_kind(cell, e->cpu.ncsf)))
        note_mistake(e, cell);
    if (!e->cpu.ncsf && cell != INVALID_ADDRESS)
        return;
    unsigned lower = e->index * SECOND_PROCESSOR;
    if (cell >= COMMUNICATE) /* these share one field of the interrupt register */
        e->state->pending &= ~(CELLS(COMMUNICATE, DIVIDE_BY_ZERO) >> lower);
    b5000_raise(e->state, cell - lower);
    e->alert = true;
}

static uint64_t ticks_at(uint64_t cycle)
{
    return cycle / CYCLES_PER_SECOND * TICKS_PER_SECOND +
           cycle % CYCLES_PER_SECOND * TICKS_PER_SECOND / CYCLES_PER_SECOND;
}

void b5000_schedule_timer(Vm *vm, uint64_t now)
{
    const State *state = vm->state;
    uint64_t tick = (ticks_at(now) / TIMER_TICKS + 1) * TIMER_TICKS;
    uint64_t part = tick % TICKS_PER_SECOND * CYCLES_PER_SECOND + TICKS_PER_SECOND - 1;
    uint64_t cycle = tick / TICKS_PER_SECOND * CYCLES_PER_SECOND + part / TICKS_PER_SECOND;
    vm_schedule(vm, EVENT_TIMER, state->timer ? cycle : VM_NEVER);
}

/* Lets the runtime see this processor's clock. */
static uint64_t now(Exec *e)
{
    e->vm->core.processor[e->index].cycles = e->cycles;
    return vm_now(e->vm);
}

/* The B 5000 puts the second processor's interrupts before the first's own (figure 2-21), and the
 * B 5500 after. */
unsigned b5000_first_interrupt(uint64_t pending, bool b5500)
{
    const uint64_t own = CELLS(STACK_OVERFLOW, DIVIDE_BY_ZERO);
    const uint64_t ranks[] = {CELLS(MEMORY_PARITY, INVALID_ADDRESS), CELLS(TIMER, DISK_CHECKED + 1),
                              b5500 ? own : P2_CELLS, b5500 ? P2_CELLS : own};
    for (unsigned i = 0; i < LENGTH(ranks); i++)
        if (pending & ranks[i])
            return (unsigned)__builtin_ctzll(pending & ranks[i]);
    return 0;
}

/* Interrogate interrupt: goes to the cell of the first in priority, and clears it. */
static void interrogate(Exec *e)
{
    State *state = e->state;
    unsigned cell = b5000_first_interrupt(state->pending, state->b5500);
    if (!cell)
        return;
    uint64_t time = now(e);
    state->pending &= ~(UINT64_C(1) << cell);
    if (cell == TIMER)
        b5000_schedule_timer(e->vm, time);
    else if (cell - CHANNEL_FINISHED < CHANNELS)
        state->channel[cell - CHANNEL_FINISHED] = (Channel){.phase = CHANNEL_FREE};
    vm_note_interrupt(e->vm, e->index, cell);
    jump(e, cell << 2);
    e->cpu.s = CONTROL_STACK;
}

/* In character mode S is the destination, and X keeps the top of the stack. */
static void exchange_s_and_x(Cpu *cpu)
{
    uint32_t top = get32(cpu->x, F_FIELD);
    cpu->x = with(cpu->x, F_FIELD, cpu->s);
    cpu->s = top;
}

/* Puts the registers on the stack, and the word that will bring them back in the PRT. */
static void store_registers(Exec *e)
{
    Cpu *cpu = &e->cpu;
    bool normal = cpu->ncsf;
    set_normal_state(e, false);
    if (cpu->cwmf) {
        exchange_s_and_x(cpu);
        if (cpu->arof)
            push_word(e, cpu->a);
        if (cpu->brof)
            push_word(e, cpu->b);
        push_word(e, CONTROL_WORD | cpu->arof * REGISTER_FULL | cpu->x);
    } else {
        if (cpu->brof)
            push_word(e, cpu->b);
        if (cpu->arof)
            push_word(e, cpu->a);
    }
    push_word(e, with(mark_word(cpu), F_FIELD, 0) | cpu->varf * VARF_BIT |
                     (cpu->cwmf ? cpu->m : e->absent_at));
    e->absent_at = 0;
    push_word(e, return_word(cpu) | cpu->brof * REGISTER_FULL);
    if (cpu->cwmf)
        cpu->r = get32(load(e, get32(load(e, cpu->f), F_FIELD)), R_FIELD);
    store(e, prt_cell(e, PRT_INITIATE), CONTROL_WORD | cpu->cwmf * CWMF_BIT | cpu->s);
    cpu->r = cpu->msff = cpu->salf = cpu->varf = cpu->arof = cpu->brof = cpu->cwmf = false;
    jump(e, cpu->pc);
    set_normal_state(e, normal);
}

/* An interrupt is free here: the operator that initiates a program pays for both directions. */
static void suspend(Exec *e)
{
    uint64_t cycles = e->cycles;
    store_registers(e);
    e->cycles = cycles;
    set_normal_state(e, false);
    if (e->index == 0) {
        interrogate(e);
    } else {
        e->vm->core.processor[1].cycles = e->cycles;
        vm_set_running(e->vm, 1, false);
    }
}

void b5000_take_interrupt(Exec *e)
{
    if (e->cpu.ncsf && e->state->pending & (e->index ? P2_CELLS : UINT64_MAX))
        suspend(e);
    e->alert = false;
}

void b5000_deliver(Vm *vm)
{
    const State *state = vm->state;
    if (!state->pending || !state->cpu[0].ncsf)
        return;
    Exec first = b5000_take(vm, 0);
    suspend(&first);
    b5000_put_back(&first);
}

static void initiate(Exec *e, Word word)
{
    Cpu *cpu = &e->cpu;
    set_normal_state(e, false);
    cpu->s = get32(word, C_FIELD);
    cpu->cwmf = !!(word & CWMF_BIT);
    Word place = pop_word(e), level = pop_word(e);
    jump(e, pc_of(place));
    cpu->f = get32(place, F_FIELD);
    cpu->pointers = place & POINTERS;
    restore_level(cpu, level);
    cpu->varf = !!(level & VARF_BIT);
    cpu->arof = cpu->brof = false;
    if (cpu->cwmf) {
        Word loop = pop_word(e);
        cpu->m = get32(level, C_FIELD);
        cpu->x = get(loop, MANTISSA);
        cpu->brof = !!(place & REGISTER_FULL);
        cpu->arof = !!(loop & REGISTER_FULL);
        cpu->b = cpu->brof ? pop_word(e) : 0;
        cpu->a = cpu->arof ? pop_word(e) : 0;
        exchange_s_and_x(cpu);
    }
    set_normal_state(e, true);
    e->alert = true;
}

static void initiate_second(Exec *e)
{
    Vm *vm = e->vm;
    store(e, CELL_INITIATE, pop(e));
    now(e);
    if (e->state->processors < 2 || vm->core.processor[1].running) {
        b5000_raise(e->state, P2_BUSY);
        return;
    }
    vm_set_running(vm, 1, true);
    Exec second = b5000_take(vm, 1);
    uint64_t start = second.cycles;
    initiate(&second, e->memory[CELL_INITIATE]);
    e->cycles += second.cycles - start;
    second.cycles = start;
    b5000_take_interrupt(&second);
    b5000_put_back(&second);
}

static void halt_second(Exec *e)
{
    if (!e->vm->core.processor[1].running)
        return;
    now(e);
    Exec second = b5000_take(e->vm, 1);
    suspend(&second);
    b5000_put_back(&second);
}

static void privileged(Exec *e, Op op)
{
    switch (op) {
    case OP_ITI:
        interrogate(e);
        break;
    case OP_RTR:
        push(e, ticks_at(now(e)) % TIMER_TICKS + TIMER_TICKS * (e->state->pending >> TIMER & 1));
        break;
    case OP_HP2:
        halt_second(e);
        break;
    case OP_IP1:
        initiate(e, pop(e));
        break;
    case OP_IP2:
        initiate_second(e);
        break;
    case OP_IIO:
        store(e, CELL_INITIATE, pop(e));
        now(e);
        vm_note_command(e->vm, e->index, current_place(e));
        b5000_initiate_io(e->vm);
        break;
    default:
        b5000_hang(e, "is IFT, which loads flip-flops that are not modelled");
    }
}

void b5000_exec_control(Exec *e, Op op, unsigned n)
{
    (void)n;
    switch (op) {
    case OP_COM:
        if (e->cpu.ncsf) {
            store(e, prt_cell(e, PRT_COMMUNICATE), pop(e));
            b5000_fault(e, COMMUNICATE);
        }
        break;
    case OP_ZP1:
        if (e->state->stop_operator)
            vm_stop(e->vm, STOP_HALT, "halted by ZP1 at %05o", current_word(e));
        break;
    case OP_SFI:
        suspend(e);
        break;
    case OP_SFT:
        b5000_hang(e, "is SFT, which stores flip-flops that are not modelled");
        break;
    case OP_TUS:
        push(e, b5000_ready_units(e->vm));
        break;
    case OP_TIO:
        push(e, (b5000_free_channel(e->state) + 1) % (CHANNELS + 1));
        break;
    default:
        if (!e->cpu.ncsf)
            privileged(e, op);
    }
}
