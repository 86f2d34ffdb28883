#include "debug/runner.h"

#include "devices/unit.h"
#include "runtime/interpret.h"
#include "runtime/jit/engine.h"
#include "support/clock.h"

enum {
    FIRST_SLICE = 1 << 12
};

#define LONGEST_SLICE (UINT64_C(1) << 40)
#define SLICE_SECONDS 0.02

bool is_same_time(Moment a, Moment b)
{
    return a.steps == b.steps && a.events == b.events && a.clock == b.clock;
}

bool is_before(Moment a, Moment b)
{
    return a.changes != b.changes ? a.changes < b.changes
           : a.steps != b.steps   ? a.steps < b.steps
           : a.events != b.events ? a.events < b.events
                                  : a.clock < b.clock;
}

void runner_adopt(Runner *runner, Vm *vm)
{
    *runner = (Runner){.vm = vm, .slice = FIRST_SLICE};
    vm->traps = &runner->traps;
}

static void listen(void *context, const UnitActivity *activity)
{
    Runner *runner = context;
    if (activity->text && runner->script.next < runner->orders)
        buffer_add(&runner->script.heard, activity->text, activity->text_size);
}

bool runner_create(Runner *runner, const Session *session, Error *error)
{
    Vm *vm = vm_create(session->vm->machine, engine_kind(session->vm), error);
    if (!vm || !devices_create(vm, NULL, error)) {
        vm_destroy(vm);
        return false;
    }
    runner_adopt(runner, vm);
    runner->orders = BUFFER_COUNT(Order, session->script);
    devices_watch(vm, listen, runner);
    return true;
}

void runner_close(Runner *runner, bool is_copy)
{
    if (!runner->vm)
        return;
    runner->vm->traps = NULL;
    if (is_copy) {
        devices_destroy(runner->vm);
        vm_destroy(runner->vm);
    }
    buffer_free(&runner->traps.breakpoints);
    buffer_free(&runner->traps.catches);
    segments_destroy(runner->traps.segments);
    buffer_free(&runner->script.heard);
    *runner = (Runner){0};
}

Moment runner_moment(const Runner *runner)
{
    const Vm *vm = runner->vm;
    Moment now = {runner->changes, vm->core.steps, runner->traps.events, vm_cycles(vm)};
    for (unsigned i = 0; runs_ahead(vm) && i < vm->machine->processor_count; i++)
        if (vm->core.processor[i].running)
            now.clock = earlier(now.clock, vm->core.processor[i].cycles);
    return now;
}

uint64_t runner_horizon(const Runner *runner)
{
    return runner_moment(runner).clock + runner->slice;
}

Stop runner_run(Runner *runner, Limits limits, uint64_t last_event, TrapUse use)
{
    bool whole = limits.cycles == runner_horizon(runner);
    double start = clock_seconds();
    trap_arm(runner->vm, use != TRAPS_IGNORED, use == TRAPS_NOTED);
    runner->traps.last_event = last_event;
    Stop stop = vm_run(runner->vm, limits);
    runner->traps.armed = false; /* the operator's own changes are no hits */
    double seconds = clock_seconds() - start;
    runner->unsaved += seconds;
    if (whole && stop == STOP_MAX_CYCLES && seconds < SLICE_SECONDS / 2)
        runner->slice = earlier(2 * runner->slice, LONGEST_SLICE);
    else if (seconds > SLICE_SECONDS * 2 && runner->slice > FIRST_SLICE)
        runner->slice /= 2;
    return stop;
}
