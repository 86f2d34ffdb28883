/* What asks for the microprogram's attention: the timer, the console and the controls.
 * None of them diverts it; each sets a bit for it to poll (manual, section 2, "CC and CD"). */
#include "frontend/b1900/io/panel.h"

#include "frontend/b1900/exec/exec.h"
#include "frontend/b1900/io/io.h"

static uint32_t levels(const Vm *vm, const State *s)
{
    return (master_of(vm)->interrupt_switch ? CC_CONSOLE : 0) |
           (b1900_requests(s) ? CC_SERVICE : 0);
}

void b1900_raise_levels(Vm *vm)
{
    for (unsigned i = 0; i < fitted_processors(vm); i++)
        processor_of(vm, i)->cc |= levels(vm, processor_of(vm, i));
}

/* A bit that is cleared stays so for a clock, even if its cause remains. The timer's event is
 * pending only while it could change something. */
void b1900_set_cc(Vm *vm, uint32_t value)
{
    State *s = state_of(vm);
    uint32_t fallen = s->cc & ~value;
    uint64_t now = vm->current < 0 ? vm_cycles(vm) : vm->core.processor[vm->current].cycles;
    s->cc = value;
    if (fallen & CC_TIMER && vm->core.due[EVENT_TIMER] == VM_NEVER)
        vm_schedule(vm, EVENT_TIMER, (now / TIMER_CLOCKS + 1) * TIMER_CLOCKS);
    if (fallen & levels(vm, s))
        vm_schedule(vm, EVENT_LEVELS, now + 1);
}

/* After a cassette has loaded, the operator turns the MODE switch to NORMAL and presses START. */
void b1900_halt(Vm *vm, const char *reason)
{
    State *s = master_of(vm);
    if (s->mtr && s->motion == TAPE_STOPPING) {
        s->mtr = false;
        s->motion = TAPE_STOPPED;
    } else if (s->starts) {
        s->starts--;
    } else {
        b1900_show_register(vm);
        vm_stop(vm, STOP_HALT, "%s", reason);
        return;
    }
    b1900_press_start(vm);
}

/* A slave that has been given no address starts where the master does. */
void b1900_start_slave(Vm *vm)
{
    const State *master = master_of(vm);
    State *slave = processor_of(vm, SLAVE);
    bool runs = master->dual && !master->slave_off_line && !master->mtr;
    if (runs && !vm->core.processor[SLAVE].running) {
        slave->a = slave->a ? slave->a : master->a;
        if (vm->current < 0)
            vm->core.time = vm_cycles(vm);
    }
    vm_set_running(vm, SLAVE, runs);
}

void b1900_press_start(Vm *vm)
{
    for (unsigned i = 0; i < fitted_processors(vm); i++)
        processor_of(vm, i)->perm = processor_of(vm, i)->perp = 0;
    b1900_start_slave(vm);
}

/* LR and CP are left as they were. */
static void clear_processor(Vm *vm)
{
    State *s = state_of(vm);
    s->a = s->pending = s->br = s->perp = s->perm = s->mssw = s->frozen = s->cd = 0;
    s->span = find_span(s, master_of(vm));
    s->motion = TAPE_STOPPED;
    b1900_set_cc(vm, 0);
    if (s->source_switch != SOURCE_CACHE)
        b1900_clear_cache(vm);
}

void b1900_press_clear(Vm *vm)
{
    for (unsigned i = 0; i < CHANNELS; i++)
        b1900_clear_control(vm, i);
    for (unsigned i = 0; i < fitted_processors(vm); i++) {
        select_processor(vm, i);
        clear_processor(vm);
    }
    select_processor(vm, MASTER);
    vm_set_running(vm, SLAVE, false);
}

void b1900_press_interrupt(Vm *vm)
{
    State *s = master_of(vm);
    s->interrupt_switch ^= 1;
    b1900_raise_levels(vm);
}

void b1900_press_mode(Vm *vm)
{
    State *s = master_of(vm);
    s->mtr ^= 1;
    s->motion = TAPE_STOPPED;
}
