/* The processor's registers, the operators that control it, and the programmed operator's
 * interrupt. Whatever schedules an event or makes the processor wait is left to the interpreter,
 * as is any operator after which another interrupt is to be taken. */
#include "frontend/b7700/lift/lift.h"

#define CONTROL_MODE    REGISTER(control_mode, 3)
#define IGNORING_PARITY REGISTER(ignoring_parity, 1)

static Value unmasked(Lift *l, Word causes)
{
    Ir *ir = l->ir;
    return ir_and(ir, ir_andi(ir, ir_get(ir, FAULTS), causes),
                  ir_ori(ir, ir_get(ir, INTERRUPT_MASK), ALARMS | SYLLABLES));
}

void b7700_require_no_interrupt(Lift *l, Word causes)
{
    ir_require(l->ir, ir_not(l->ir, unmasked(l, causes)), GUARD_INTERRUPT_PENDING);
}

/* Control state holds back the timer and the external interrupts. */
static void require_none_allowed(Lift *l)
{
    b7700_require_no_interrupt(l, l->next & KEY_CONTROL_STATE ? ~(BIT(INTERVAL_TIMER) | EXTERNALS)
                                                              : UINT64_MAX);
}

void b7700_change_state(Lift *l, bool to_control_state)
{
    if (to_control_state == ((l->next & KEY_CONTROL_STATE) != 0))
        return;
    ir_decline_unless(l->ir, !lift_is_observed(l->lifter));
    l->next ^= KEY_CONTROL_STATE;
    if (!to_control_state) {
        ir_set(l->ir, IGNORING_PARITY, number(l, 0));
        require_none_allowed(l);
    }
}

static Value time_of_day(Lift *l)
{
    Ir *ir = l->ir;
    Value offset = ir_get(ir, LIFT_REGISTER(State, time_offset, TIME_OF_DAY_BITS));
    return ir_andi(ir, ir_add(ir, ir_divi(ir, lift_now(l->lifter), TIME_OF_DAY_CLOCKS), offset),
                   ones(TIME_OF_DAY_BITS));
}

/* Only the lowest class is lifted: a supervisor reads this to clear its external interrupts. */
static Value identity(Lift *l)
{
    Ir *ir = l->ir;
    b7700_require_no_interrupt(l, ~EXTERNALS);
    Value pending = unmasked(l, EXTERNALS);
    ir_set(ir, FAULTS, ir_xor(ir, ir_get(ir, FAULTS), pending));
    return ir_select(ir, pending, ir_ori(ir, ir_shri(ir, pending, CHANNEL_0), P1_EXTERNAL),
                     pending);
}

static Value read_register(Lift *l, uint64_t which)
{
    Ir *ir = l->ir;
    switch (which) {
    case NUMBER_OF_LOSR:
        return ir_get(ir, LOSR);
    case NUMBER_OF_BOSR:
        return ir_get(ir, BOSR);
    case NUMBER_OF_F:
        return ir_get(ir, F);
    case NUMBER_OF_IDENTITY:
        return identity(l);
    case NUMBER_OF_MASK:
        return ir_get(ir, INTERRUPT_MASK);
    case NUMBER_OF_FAULTS: {
        Value faults = ir_get(ir, FAULTS);
        ir_set(ir, FAULTS, number(l, 0));
        return faults;
    }
    case NUMBER_OF_TIME_OF_DAY:
        return time_of_day(l);
    case NUMBER_OF_S:
        return ir_get(ir, S);
    case NUMBER_OF_SNR:
        return ir_get(ir, SNR);
    case NUMBER_OF_CONTROL_MODE:
        return ir_get(ir, CONTROL_MODE);
    default:
        ir_decline_unless(ir, which < DISPLAYS);
        return ir_get(ir, DISPLAY(which % DISPLAYS));
    }
}

void b7700_lift_register(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    Value top = b7700_pop(l).high;
    uint64_t which = ir_pin(ir, ir_andi(ir, op == OP_RPRR ? top : b7700_pop(l).high, NUMBER_MASK),
                            GUARD_REGISTER);
    if (op == OP_RPRR) {
        b7700_push(l, read_register(l, which));
        return;
    }
    if (which == NUMBER_OF_MASK)
        ir_set(ir, INTERRUPT_MASK, ir_andi(ir, top, SPECIALS | EXTERNALS));
    else if (which == NUMBER_OF_CONTROL_MODE)
        ir_set(ir, CONTROL_MODE, top);
    else
        ir_decline(ir);
    require_none_allowed(l);
}

void b7700_lift_control(Lift *l, Op op, Word n)
{
    (void)n;
    Ir *ir = l->ir;
    switch (op) {
    case OP_EEXI:
    case OP_DEXI:
        set_status_bit(l, CONTROL_STATE, number(l, op == OP_DEXI));
        b7700_change_state(l, op == OP_DEXI);
        if (op == OP_EEXI)
            ir_set(ir, IGNORING_PARITY, number(l, 0));
        require_none_allowed(l);
        break;
    case OP_SCNI:
        ir_require_bits(ir, b7700_pop(l).high, mask_of(ADDRESS), TIME_OF_DAY_ADDRESS,
                        GUARD_REGISTER);
        b7700_push(l, time_of_day(l));
        break;
    case OP_WHOI:
        b7700_push(l, ir_addi(ir, lift_processor(l->lifter), 1));
        break;
    default:
        ir_decline(ir);
    }
}

/* The return word names the operator itself. From any control mode but the first, the handler runs
 * on another stack, and the interpreter does that. */
void b7700_lift_undefined(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    ir_require(ir, ir_not(ir, ir_get(ir, CONTROL_MODE)), GUARD_CONTROL_MODE);
    b7700_require_no_interrupt(l, UINT64_MAX);
    ir_charge(ir, INTERRUPT_CLOCKS);
    lift_note_interrupt(l->lifter, PROGRAMMED_OPERATOR);
    ir_set(ir, CONTROL_MODE, number(l, 1));
    ir_set(ir, IGNORING_PARITY, number(l, 0));
    ir_set(ir, REGISTER(overflowed, 1), number(l, 0));
    l->next = with(l->next, KEY_PC, l->start);
    b7700_lift_handler_entry(l, P1_RESTARTABLE, 0);
}
