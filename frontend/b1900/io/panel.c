/* What asks for the microprogram's attention: the timer, the console, the controls and the ports.
 * None of them diverts it; each sets a bit for it to poll (manual, section 2, "CC and CD"). */
#include "frontend/b1900/exec/exec.h"
#include "frontend/b1900/io/io.h"

static uint32_t levels(const State *s)
{
    return (s->interrupt_switch ? CC_CONSOLE : 0) | (b1900_requests(s) ? CC_SERVICE : 0);
}

void b1900_raise_levels(State *s)
{
    s->cc |= levels(s);
}

/* A bit that is cleared stays so for a clock, even if its cause remains. The timer's event is
 * pending only while it could change something. */
void b1900_set_cc(Vm *vm, uint32_t value)
{
    State *s = vm->state;
    uint32_t fallen = s->cc & ~value;
    uint64_t now = vm_cycles(vm);
    s->cc = value;
    if (fallen & CC_TIMER && vm->core.due[EVENT_TIMER] == VM_NEVER)
        vm_schedule(vm, EVENT_TIMER, (now / TIMER_CLOCKS + 1) * TIMER_CLOCKS);
    if (fallen & levels(s))
        vm_schedule(vm, EVENT_LEVELS, now + 1);
}

/* After a cassette has loaded, the operator turns the MODE switch to NORMAL and presses START. */
void b1900_halt(Vm *vm, const char *reason)
{
    State *s = vm->state;
    if (s->mtr && s->motion == TAPE_STOPPING) {
        s->mtr = false;
        s->motion = TAPE_STOPPED;
    } else if (s->starts) {
        s->starts--;
    } else {
        vm_stop(vm, STOP_HALT, "%s", reason);
        return;
    }
    b1900_press_start(vm);
}

void b1900_press_start(Vm *vm)
{
    State *s = vm->state;
    s->perm = s->perp = 0;
}

/* LR and CP are left as they were. */
void b1900_press_clear(Vm *vm)
{
    State *s = vm->state;
    s->a = s->pending = s->br = s->perp = s->perm = s->mssw = s->frozen = s->cd = 0;
    s->span = find_span(s);
    s->motion = TAPE_STOPPED;
    for (unsigned i = 0; i < CHANNELS; i++)
        b1900_clear_control(vm, i);
    b1900_set_cc(vm, 0);
    if (s->source_switch != SOURCE_CACHE)
        b1900_clear_cache(vm);
}

void b1900_press_interrupt(Vm *vm)
{
    State *s = vm->state;
    s->interrupt_switch ^= 1;
    b1900_raise_levels(s);
}

void b1900_press_mode(Vm *vm)
{
    State *s = vm->state;
    s->mtr ^= 1;
    s->motion = TAPE_STOPPED;
}

/* A lock alone holds no message: it reserves the register for the write that follows. */
static bool holds_message(const State *s)
{
    return s->incn & INCN_LOCKOUT && (s->route || s->incn != INCN_LOCKOUT);
}

/* This processor is port 0, so it hears its own messages to that port. A message stays until it is
 * cleared, and prevents any other (manual, section 4, "Dispatch Register"). */
static void send(Vm *vm, bool high)
{
    State *s = vm->state;
    if (holds_message(s))
        return;
    uint32_t port = get32(s->general[T], T_PORT);
    b1900_write_field(vm, 0, WIDTH, s->general[L]);
    s->route = (uint32_t)(placed(ROUTE_DESTINATION, port) | get(s->general[T], ROUTE_CHANNEL));
    s->incn = incn_after_sending(s->ports, port, high);
}

/* 1E (manual, section 4, "Dispatch Cycles"). */
void b1900_dispatch(Vm *vm, uint32_t micro)
{
    State *s = vm->state;
    uint32_t variant = get32(micro, F_DISPATCH);
    if (variant == DISPATCH_LOCK) {
        if ((s->incn & INCN_LOCKOUT) != get(micro, F_WHEN_FREE)) {
            s->a = (s->a + 1) & A_MASK;
            charge(vm, TAKEN_CLOCKS);
        }
        s->incn |= s->ports ? INCN_LOCKOUT : 0;
    } else if (variant == DISPATCH_WRITE || variant == DISPATCH_WRITE_HIGH) {
        send(vm, variant == DISPATCH_WRITE_HIGH);
    } else if (variant != DISPATCH_ABSENT) {
        s->general[L] = b1900_read_field(vm, 0, WIDTH);
        s->general[T] = get32(s->route, ROUTE_SENDER);
    }
    if (variant == DISPATCH_READ_CLEAR || variant == DISPATCH_ABSENT)
        s->incn = s->route = 0;
}
