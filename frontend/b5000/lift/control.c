/* Interrupts, and those operators of the control state that need no event. Only the first processor
 * takes interrupts here, and only in word mode. */
#include "frontend/b5000/exec/exec.h"
#include "frontend/b5000/io/io.h"
#include "frontend/b5000/lift/lift.h"
#include "runtime/observer.h"

#define PENDING LIFT_REGISTER(State, pending, 62)
#define CHANNEL_REG(index, member, bits)                                                           \
    ((IrRegister){(uint32_t)(offsetof(State, channel) + (index) * sizeof(Channel) +                \
                             offsetof(Channel, member)),                                           \
                  sizeof(uint64_t), bits})

static void require_none_pending(Lift *l)
{
    ir_require(l->ir, ir_not(l->ir, value_of(l, PENDING)), GUARD_INTERRUPT_PENDING);
}

static void go_to_cell(Lift *l, unsigned cell)
{
    lift_note_interrupt(l->lifter, cell);
    l->known.pc = cell << 2;
    ir_set(l->ir, S, number(l, CONTROL_STACK));
}

void b5000_lift_fault(Lift *l, unsigned cell)
{
    if (cell > PRESENCE_BIT)
        lift_leave_first_mistake(l->lifter, mistake_kind(cell, l->known.ncsf));
    if (l->known.ncsf)
        l->fault = cell;
}

/* It is free, so its stores are pokes. */
static void push_register(Lift *l, Value word)
{
    Value top = b5000_guard_in_stack(l, value_of(l, S), 1);
    b5000_poke(l, top, word);
    ir_set(l->ir, S, top);
}

/* With no other interrupt pending, the fault is the one that is found, and none remains. */
void b5000_take_fault(Lift *l)
{
    Ir *ir = l->ir;
    Cpu *known = &l->known;
    lift_require_first_processor(l->lifter);
    require_none_pending(l);
    known->ncsf = false;
    if (known->brof)
        push_register(l, value_of(l, B));
    if (known->arof)
        push_register(l, value_of(l, A));
    push_register(l, ir_or(ir, l->absent_at, with_r(l, mark_word(known) | known->varf * VARF_BIT)));
    push_register(l, b5000_return_word(l, known->brof * REGISTER_FULL));
    b5000_poke(l, prt_address(l, PRT_INITIATE), ir_ori(ir, value_of(l, S), CONTROL_WORD));
    *known = (Cpu){0};
    go_to_cell(l, l->fault);
}

/* The timer's interrupt is left to the interpreter, since taking it schedules the next. */
static void interrogate(Lift *l)
{
    uint64_t pending = ir_pin(l->ir, value_of(l, PENDING), GUARD_INTERRUPT_PENDING);
    unsigned cell = b5000_first_interrupt(pending, l->b5500), channel = cell - CHANNEL_FINISHED;
    if (!cell)
        return;
    ir_decline_unless(l->ir, cell != TIMER);
    ir_set(l->ir, PENDING, number(l, pending & ~(UINT64_C(1) << cell)));
    if (channel < CHANNELS) {
        clear(l, CHANNEL_REG(channel, descriptor, 48));
        clear(l, CHANNEL_REG(channel, result, 48));
        ir_set(l->ir, CHANNEL_REG(channel, phase, 2), number(l, CHANNEL_FREE));
    }
    go_to_cell(l, cell);
}

static Value take_top(Lift *l)
{
    Value top = b5000_fill_a(l);
    l->known.arof = false;
    return top;
}

static void initiate(Lift *l)
{
    Ir *ir = l->ir;
    Value word = take_top(l);
    ir_decline_unless(ir, !lift_is_observed(l->lifter));
    lift_require_first_processor(l->lifter);
    ir_require_bits(ir, word, CWMF_BIT, 0, GUARD_KIND_OF_ENTRY);
    require_none_pending(l);
    ir_set(ir, S, ir_field(ir, word, C_FIELD));
    Value place = b5000_pop_word(l), level = b5000_pop_word(l);
    ir_set(ir, F, ir_field(ir, place, F_FIELD));
    ir_set(ir, GHKV, ir_andi(ir, place, POINTERS));
    l->known = (Cpu){.ncsf = true, .varf = ir_expect_any(ir, level, VARF_BIT, GUARD_KIND_OF_ENTRY)};
    b5000_go_to_level(l, b5000_pc_of(l, place), level);
}

/* The ticks repeat with a whole number of cycles, within which the product cannot overflow. */
static Value timer(Lift *l)
{
    Ir *ir = l->ir;
    Value cycles = ir_remi(ir, lift_now(l->lifter), (uint64_t)TIMER_TICKS * CYCLES_PER_SECOND);
    Value ticks = ir_divi(ir, ir_muli(ir, cycles, TICKS_PER_SECOND), CYCLES_PER_SECOND);
    Value overflowed = ir_extract(ir, value_of(l, PENDING), TIMER, 1);
    return ir_or(ir, ir_remi(ir, ticks, TIMER_TICKS), ir_muli(ir, overflowed, TIMER_TICKS));
}

/* The number of the lowest, counting from 1, or else 0. */
static Value free_channel(Lift *l)
{
    Value found = number(l, 0);
    for (uint64_t i = lift_setup(l->lifter, LIFT_REGISTER(State, channels, 3)); i-- > 0;) {
        Value is_free = ir_eqi(l->ir, value_of(l, CHANNEL_REG(i, phase, 2)), CHANNEL_FREE);
        found = ir_select(l->ir, is_free, number(l, i + 1), found);
    }
    return found;
}

static void privileged(Lift *l, Op op)
{
    if (op == OP_ITI)
        interrogate(l);
    else if (op == OP_RTR)
        b5000_push(l, timer(l));
    else if (op == OP_IP1)
        initiate(l);
    else
        ir_decline(l->ir);
}

void b5000_lift_control(Lift *l, Op op, unsigned n)
{
    (void)n;
    switch (op) {
    case OP_COM:
        if (l->known.ncsf)
            b5000_write(l, prt_address(l, PRT_COMMUNICATE), take_top(l));
        b5000_lift_fault(l, COMMUNICATE);
        break;
    case OP_ZP1:
    case OP_SFI:
    case OP_SFT:
        ir_decline(l->ir);
        break;
    case OP_TUS:
        b5000_push(l, ir_andi(l->ir, lift_device_status(l->lifter), ones(UNIT_COUNT)));
        break;
    case OP_TIO:
        b5000_push(l, free_channel(l));
        break;
    default:
        if (!l->known.ncsf)
            privileged(l, op);
    }
}

void b5000_lift_release(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    if (op == OP_IOR && l->known.ncsf)
        return;
    Value address = b5000_address_in(l, take_top(l), false), word = b5000_read(l, address);
    if (l->known.ncsf) {
        bool continues = ir_expect_any(ir, word, CONTINUITY, GUARD_KIND_OF_WORD);
        b5000_lift_fault(l, continues ? CONTINUITY_BIT : PROGRAM_RELEASE);
        b5000_write(l, prt_address(l, PRT_COMMUNICATE), address);
    }
    if (!l->known.ncsf || !l->b5500)
        b5000_write(l, address,
                    op == OP_IOR ? ir_ori(ir, word, PRESENT) : ir_andi(ir, word, ~PRESENT));
}
