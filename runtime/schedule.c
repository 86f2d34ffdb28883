/* Who runs next: an event, or one of the processors. The choice depends only on the guest's state,
 * so a run that is stopped and resumed makes the same choices. */
#include "runtime/schedule.h"
#include "runtime/idle.h"
#include "runtime/interpret.h"
#include "runtime/jit/engine.h"
#include "runtime/ledger.h"
#include "runtime/run_ahead.h"
#include "runtime/trap.h"

static inline void run_on_engine(Vm *vm, unsigned cpu, uint64_t until)
{
    if (vm->engine && !trap_watches_registers(vm))
        engine_run(vm->engine, cpu, until);
    else
        interpret_until(vm, cpu, until);
}

static inline void begin_turn(Vm *vm, unsigned cpu, uint64_t until)
{
    vm->current = (int)cpu;
    vm->yielded = false;
    vm->until = until;
}

void vm_run_processor(Vm *vm, unsigned cpu, uint64_t brief, uint64_t until)
{
    begin_turn(vm, cpu, until);
    if (brief && vm->engine && engine_seeks_speed(vm->engine))
        interpret_for(vm, cpu, brief, until);
    while (may_run(vm, cpu, until))
        run_on_engine(vm, cpu, until);
    vm->current = -1;
}

bool vm_may_linger(const Vm *vm)
{
    return vm->engine && engine_seeks_speed(vm->engine) && !vm->traps;
}

void vm_run_turn(Vm *vm, unsigned cpu, uint64_t until)
{
    const IdleSearch *search = &vm->core.processor[cpu].search;
    begin_turn(vm, cpu, until);
    while (may_run(vm, cpu, until)) {
        if (search->found) {
            idle_skip(vm, cpu, until);
        } else if (search->left || vm->core.processor[cpu].cycles >= search->due) {
            idle_search(vm, cpu, until);
        } else {
            idle_restart_other_searches(vm, cpu);
            run_on_engine(vm, cpu, earlier(until, search->due));
        }
    }
    vm->current = -1;
}

/* The clock of the running processor that is furthest behind, or VM_NEVER. */
static uint64_t slowest_clock(const Vm *vm, unsigned *running)
{
    uint64_t slowest = VM_NEVER;
    *running = 0;
    for (unsigned i = 0; i < vm->machine->processor_count; i++) {
        if (vm->core.processor[i].running) {
            slowest = earlier(slowest, vm->core.processor[i].cycles);
            ++*running;
        }
    }
    return slowest;
}

void vm_fire_event(Vm *vm)
{
    VM_DEVICES_AT_WORK(vm);
    unsigned event = 0;
    while (vm->core.due[event] != vm->next_event)
        event++;
    if (vm->core.time < vm->next_event)
        vm->core.time = vm->next_event;
    vm_cancel(vm, event);
    idle_note_event(vm);
    uint64_t interrupts = vm->core.interrupts;
    vm->machine->event(vm, event);
    ledger_note_devices(vm);
    if (vm->traps)
        trap_event(vm, vm->core.interrupts != interrupts);
}

/* Gives one processor its turn, or what is left of it. */
static void take_turn(Vm *vm, uint64_t now, unsigned running)
{
    uint64_t quantum = vm->machine->quantum, horizon = vm->next_event;
    if (running > 1 && vm_is_idle(vm))
        idle_skip_together(vm, now, earlier(horizon, vm->limits.cycles));
    now = slowest_clock(vm, &running);
    if (running > 1)
        horizon = earlier(horizon, (now / quantum + 1) * quantum);
    for (unsigned cpu = 0; cpu < vm->machine->processor_count; cpu++) {
        const Processor *processor = &vm->core.processor[cpu];
        if (processor->running && processor->cycles < horizon) {
            vm_run_turn(vm, cpu, earlier(horizon, vm->limits.cycles));
            return;
        }
    }
}

Stop vm_continue(Vm *vm, Limits limits)
{
    bool limited = !limits.provisional && (limits.steps != VM_NEVER || limits.cycles != VM_NEVER);
    vm->limits = limits;
    while (!vm->core.stopped) {
        unsigned running;
        uint64_t now = slowest_clock(vm, &running);
        if (vm->core.steps >= vm->limits.steps) /* a trap lowers it */
            return STOP_MAX_STEPS;
        if ((runs_ahead(vm) && running ? now : vm_cycles(vm)) >= limits.cycles)
            return STOP_MAX_CYCLES;
        if (vm->next_event == VM_NEVER && (!running || !limited) && vm_is_idle(vm)) {
            snprintf(vm->message, sizeof vm->message, "%s with nothing that could end it",
                     running ? "spinning" : "waiting");
            return STOP_HALT;
        }
        if (!running && vm->next_event >= limits.cycles)
            vm->core.time = limits.cycles;
        else if (vm->next_event <= now)
            vm_fire_event(vm);
        else if (runs_ahead(vm))
            vm->machine->run_ahead->run(vm, earlier(vm->next_event, limits.cycles));
        else
            take_turn(vm, now, running);
    }
    return (Stop)vm->core.stopped;
}

void vm_enter(Vm *vm)
{
    if (vm->machine->mirror)
        vm->machine->mirror(vm, true);
    ledger_note_devices(vm);
}

void vm_leave(Vm *vm)
{
    if (vm->machine->mirror)
        vm->machine->mirror(vm, false);
}

Stop vm_run(Vm *vm, Limits limits)
{
    vm_enter(vm);
    Stop stop = vm_continue(vm, limits);
    vm_leave(vm);
    return stop;
}
