#include "runtime/observer.h"

#include "runtime/lift.h"
#include "runtime/trap.h"

#include <string.h>

enum {
    EMPTY_STRETCH = 16 /* Zero words. Programs hold a few as padding, or to push zeros. */
};

void vm_observe(Vm *vm, Observer *observer)
{
    vm->observer = observer;
    vm->ledger->awaited_mistakes = observer ? UINT64_MAX : 0;
}

void vm_note_mistake(Vm *vm, const Mistake *mistake)
{
    if (!vm_awaits_mistake(vm, mistake->kind))
        return;
    vm->ledger->awaited_mistakes &= ~(UINT64_C(1) << mistake->kind);
    vm->observer->mistake(vm->observer->context, mistake);
}

static bool is_empty_from(const Vm *vm, uint64_t index)
{
    for (uint64_t at = index; at < index + EMPTY_STRETCH; at++)
        if (at >= vm->machine->memory_words || vm->memory[at])
            return false;
    return true;
}

void vm_note_zero_word(Vm *vm, unsigned cpu, uint64_t key, uint64_t index)
{
    if (vm_awaits_mistake(vm, MISTAKE_EMPTY_MEMORY) && is_empty_from(vm, index))
        vm_note_mistake(vm, &(Mistake){.kind = MISTAKE_EMPTY_MEMORY,
                                       .cpu = cpu,
                                       .key = key,
                                       .cause = "the program has run into empty memory",
                                       .effect = "the machine does its zeros as operations"});
}

void vm_note_command(Vm *vm, unsigned cpu, uint64_t key)
{
    if (!vm->observer)
        return;
    vm->observer->commanded = true;
    vm->observer->command_cpu = cpu;
    vm->observer->command_key = key;
}

/* It does not call vm_now(), which would affect the search for idle loops. */
void vm_note_transfer(Vm *vm, const TransferNote *note)
{
    uint64_t cycle = vm->current < 0 ? vm->core.time : vm->core.processor[vm->current].cycles;
    if (vm->observer)
        vm->observer->transfer(vm->observer->context, note, cycle);
    if (vm->traps)
        trap_transfer(vm, note, cycle);
}

void status_in_words(uint64_t status, uint64_t shared, const StatusName *names, char *text,
                     size_t size)
{
    *text = '\0';
    for (; names->name; names++) {
        size_t used = strlen(text);
        if ((status & names->bits) != names->bits)
            continue;
        snprintf(text + used, size - used, "%s%s", used ? ", " : "", names->name);
        status &= ~names->bits | shared;
    }
    if (!*text)
        snprintf(text, size, "done");
}

/* This is a guard, and no choice made while lifting, since translations outlive the run. */
void lift_leave_first_mistake(Lifter *lifter, unsigned kind)
{
    size_t offset = ledger_offset(lifter->vm->machine) + offsetof(Ledger, awaited_mistakes);
    Value awaited = ir_get(lifter->ir, (IrRegister){(uint32_t)offset, sizeof(uint64_t), 64});
    ir_require_bits(lifter->ir, awaited, UINT64_C(1) << kind, 0, "a mistake to report");
}

void lift_leave_empty_memory(Lifter *lifter, uint64_t index)
{
    if (is_empty_from(lifter->vm, lift_true_address(lifter, index)))
        lift_leave_first_mistake(lifter, MISTAKE_EMPTY_MEMORY);
}
