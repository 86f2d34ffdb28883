#include "validate/vector_trial.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_STEP = 1 << 22 /* cycles; a processor that waits would otherwise wait for ever */
};

int space_holding(const Machine *machine, uint64_t address)
{
    for (unsigned i = 0; i < machine->space_count; i++)
        if (address - machine->spaces[i].base < machine->spaces[i].words)
            return (int)i;
    return -1;
}

static void save(SavedState *saved, const Vm *vm)
{
    saved->core = vm->core;
    buffer_cut(&saved->state, 0);
    buffer_add(&saved->state, vm->state, vm->machine->state_size);
}

static void restore(const SavedState *saved, Vm *vm)
{
    vm->core = saved->core;
    memcpy(vm->state, saved->state.data, saved->state.size);
    vm_resynchronise(vm);
}

bool trial_open(Trial *trial, const Machine *machine, Error *error)
{
    *trial = (Trial){.vm = vm_create(machine, ENGINE_INTERP, error)};
    if (!trial->vm)
        return false;
    save(&trial->power_on, trial->vm);
    save(&trial->start, trial->vm);
    memcpy(trial->blank, trial->vm->memory, sizeof trial->blank);
    if (!trial->power_on.state.failed && !trial->start.state.failed &&
        journal_open(&trial->journal, trial->vm))
        return true;
    trial_close(trial);
    return error_set(error, "out of memory");
}

void trial_close(Trial *trial)
{
    journal_close(&trial->journal, trial->vm);
    vm_destroy(trial->vm);
    buffer_free(&trial->power_on.state);
    buffer_free(&trial->start.state);
    trial->vm = NULL;
}

void trial_take_registers(Trial *trial, Vm *source, Program *before)
{
    Vm *vm = trial->vm;
    const Machine *machine = vm->machine;
    if (machine->settle)
        machine->settle(source);
    restore(&trial->power_on, vm);
    for (unsigned i = 0; i < machine->register_count; i++) {
        uint64_t value = machine->get_register(source, 0, i);
        if (value || machine->get_register(vm, 0, i)) {
            machine->set_register(vm, 0, i, value);
            program_add_register(before, 0, i, value);
        }
    }
    journal_undo(&trial->journal, vm);
    save(&trial->start, vm);
}

static int by_address(const void *left, const void *right)
{
    uint64_t a = ((const JournalEntry *)left)->address, b = ((const JournalEntry *)right)->address;
    return (a > b) - (a < b);
}

static void add_word(Buffer *words, const Vm *vm, uint64_t address)
{
    if (space_holding(vm->machine, address) >= 0)
        buffer_add(words, &(JournalEntry){address, vm->memory[address]}, sizeof(JournalEntry));
}

/* Undoes the stores, and lists those that left a word other than it was. */
static void take_changes(Trial *trial, const uint64_t *first_page, Buffer *changes)
{
    Vm *vm = trial->vm;
    const JournalEntry *entries = BUFFER_ITEMS(JournalEntry, trial->journal.entries);
    buffer_cut(changes, 0);
    for (uint64_t address = 0; address < JOURNAL_PAGE; address++)
        if (vm->memory[address] != first_page[address])
            add_word(changes, vm, address);
    for (size_t i = 0; i < BUFFER_COUNT(JournalEntry, trial->journal.entries); i++)
        if (entries[i].address >= JOURNAL_PAGE)
            add_word(changes, vm, entries[i].address);
    journal_undo(&trial->journal, vm);

    JournalEntry *words = BUFFER_ITEMS(JournalEntry, *changes);
    size_t count = BUFFER_COUNT(JournalEntry, *changes), kept = 0;
    if (count > 1)
        qsort(words, count, sizeof *words, by_address);
    for (size_t i = 0; i < count; i++) {
        uint64_t address = words[i].address;
        if ((address < JOURNAL_PAGE || words[i].value != vm->memory[address]) &&
            (!kept || words[kept - 1].address != address))
            words[kept++] = words[i];
    }
    buffer_cut(changes, kept * sizeof *words);
}

int trial_take_interrupt(Vm *vm)
{
    int taken = NO_INTERRUPT;
    for (unsigned cause = vm->machine->interrupt_count; vm->core.interrupts && cause--;) {
        taken = vm->statistics.interrupts[cause] ? (int)cause : taken;
        vm->statistics.interrupts[cause] = 0;
    }
    return taken;
}

bool trial_run(Trial *trial, uint64_t steps, TrialResult *result)
{
    Vm *vm = trial->vm;
    const Machine *machine = vm->machine;
    uint64_t loaded[JOURNAL_PAGE], started[JOURNAL_PAGE];
    restore(&trial->start, vm);
    memcpy(loaded, vm->memory, sizeof loaded);
    if (machine->start)
        machine->start(vm);
    memcpy(started, vm->memory, sizeof started);
    vm_run(vm, (Limits){.steps = steps, .cycles = steps * LONGEST_STEP, .provisional = true});
    if (machine->settle)
        machine->settle(vm);

    buffer_cut(&result->registers, 0);
    uint64_t *values = buffer_extend(&result->registers, machine->register_count * sizeof *values);
    for (unsigned i = 0; values && i < machine->register_count; i++)
        values[i] = machine->get_register(vm, 0, i);
    result->cycles = vm_cycles(vm);
    result->interrupt = trial_take_interrupt(vm);
    take_changes(trial, started, &result->changes);
    memcpy(vm->memory, loaded, sizeof loaded);
    return vm->core.steps == steps && vm->core.stopped <= STOP_HALT && values &&
           !result->changes.failed && !trial->journal.entries.failed;
}

/* Settling is what fixes the value of such a register, so it undoes any change to one. */
bool trial_is_dead(Trial *trial, unsigned index)
{
    Vm *vm = trial->vm;
    const Machine *machine = vm->machine;
    if (!machine->settle)
        return false;
    uint64_t loaded[JOURNAL_PAGE], value = machine->get_register(vm, 0, index);
    if (value || machine->registers[index].bits == 1) /* A flag may say whether others are dead. */
        return false;
    memcpy(loaded, vm->memory, sizeof loaded);
    machine->set_register(vm, 0, index, 1);
    bool took = machine->get_register(vm, 0, index) != 0;
    machine->settle(vm);
    bool dead = took && !machine->get_register(vm, 0, index);
    machine->set_register(vm, 0, index, 0);
    journal_undo(&trial->journal, vm);
    memcpy(vm->memory, loaded, sizeof loaded);
    return dead;
}

static bool same_bytes(const Buffer *a, const Buffer *b)
{
    return a->size == b->size && (!a->size || !memcmp(a->data, b->data, a->size));
}

bool trial_results_agree(const TrialResult *a, const TrialResult *b)
{
    return a->interrupt == b->interrupt && same_bytes(&a->registers, &b->registers) &&
           same_bytes(&a->changes, &b->changes);
}

void trial_result_free(TrialResult *result)
{
    buffer_free(&result->registers);
    buffer_free(&result->changes);
}
