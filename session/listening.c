/* Tells a guest that waits for its keyboard from one that has merely finished. */
#include "devices/console.h"
#include "runtime/state.h"
#include "session/operator.h"

enum {
    LOOKS = 20,
    IDLE_LOOKS_A_SECOND = 20,
    BUSY_LOOKS_A_SECOND = 200 /* a guest that polls does so often, and costs more to run */
};

static bool takes_line(Vm *copy, unsigned console, uint64_t between_looks)
{
    Stop stop = STOP_MAX_CYCLES;
    for (unsigned i = 0; i < LOOKS && stop == STOP_MAX_CYCLES; i++) {
        stop = vm_run(copy, (Limits){VM_NEVER, vm_cycles(copy) + between_looks, true});
        if (!console_has_line(copy, console))
            return true;
    }
    return false;
}

bool guest_is_listening(Vm *vm)
{
    int console = machine_console(vm->machine);
    if (console < 0 || vm->core.stopped || console_has_line(vm, (unsigned)console))
        return false;
    Error ignored;
    Vm *copy = vm_create(vm->machine, ENGINE_INTERP, &ignored);
    if (!copy)
        return false;
    state_copy(copy, vm);
    unsigned looks = vm_is_idle(vm) ? IDLE_LOOKS_A_SECOND : BUSY_LOOKS_A_SECOND;
    bool listening = devices_fork(copy, vm, &ignored) &&
                     console_type(copy, (unsigned)console, "\n", &ignored) &&
                     takes_line(copy, (unsigned)console, vm->machine->cycles_per_second / looks);
    devices_destroy(copy);
    vm_destroy(copy);
    return listening;
}
