/* The interrupt bits of CC, and the ports' dispatch register, as io/panel.c and io/dispatch.c have
 * them. */
#include "frontend/b1900/io/io.h"
#include "frontend/b1900/lift/lift.h"

#define ROUTE SHARED(route, 10)

/* To reset the timer's bit, or one whose cause remains, needs an event. */
void b1900_lift_guard_cc(Lift *l, Value value)
{
    Ir *ir = l->ir;
    Value fallen =
        ir_and(ir, ir_andi(ir, ir_get(ir, STATE(cc, 4)), CC_INTERRUPTS), ir_invert(ir, value));
    if (!ir_expect(ir, fallen, GUARD_INTERRUPT_IS_RESET))
        return;
    Value console = ir_muli(ir, ir_get(ir, SHARED(interrupt_switch, 1)), CC_CONSOLE);
    Value service = ir_muli(ir, ir_nei(ir, b1900_lift_requests(l), 0), CC_SERVICE);
    Value returning = ir_ori(ir, ir_or(ir, console, service), CC_TIMER);
    ir_require(ir, ir_not(ir, ir_and(ir, fallen, returning)), GUARD_INTERRUPT_IS_RESET);
}

static void send(Lift *l, uint64_t ports, bool high)
{
    Ir *ir = l->ir;
    Value incn = ir_get(ir, INCN), t = ir_get(ir, general_register(l, T));
    Value more_than_lock = ir_or(ir, ir_get(ir, ROUTE), ir_xori(ir, incn, INCN_LOCKOUT));
    Value holds_message =
        ir_and(ir, ir_andi(ir, incn, INCN_LOCKOUT), ir_nei(ir, more_than_lock, 0));
    if (ir_expect(ir, holds_message, GUARD_MESSAGE_WAITS))
        return;
    uint32_t port = (uint32_t)ir_pin(ir, ir_field(ir, t, T_PORT), GUARD_PORT);
    b1900_lift_write_message(ir, ir_get(ir, general_register(l, L)));
    ir_set(ir, ROUTE, ir_ori(ir, ir_field(ir, t, ROUTE_CHANNEL), placed(ROUTE_DESTINATION, port)));
    ir_set(ir, INCN, ir_const(ir, incn_after_sending((uint32_t)ports, port, high, MASTER)));
}

/* One that another processor could see is left to the interpreter. */
void b1900_lift_dispatch(Lift *l)
{
    Ir *ir = l->ir;
    uint64_t variant = get(l->micro, F_DISPATCH), ports = lift_setup(l->lifter, SHARED(ports, 6));
    ir_decline_unless(ir, !lift_setup(l->lifter, SHARED(dual, 1)));
    if (variant == DISPATCH_LOCK) {
        Value incn = ir_get(ir, INCN);
        l->taken = ir_xori(ir, ir_andi(ir, incn, INCN_LOCKOUT), get(l->micro, F_WHEN_FREE));
        ir_set(ir, INCN, ir_ori(ir, incn, ports ? INCN_LOCKOUT : 0));
    } else if (variant == DISPATCH_WRITE || variant == DISPATCH_WRITE_HIGH) {
        send(l, ports, variant == DISPATCH_WRITE_HIGH);
    } else if (variant != DISPATCH_ABSENT) {
        ir_set(ir, general_register(l, L), b1900_lift_read_message(ir));
        ir_set(ir, general_register(l, T), ir_field(ir, ir_get(ir, ROUTE), ROUTE_SENDER));
    }
    if (variant == DISPATCH_READ_CLEAR || variant == DISPATCH_ABSENT) {
        ir_set(ir, INCN, ir_zero(ir));
        ir_set(ir, ROUTE, ir_zero(ir));
    }
}
