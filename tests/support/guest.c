#include "tests/support/guest.h"

#include "devices/unit.h"
#include "frontend/asm/assemble.h"
#include "frontend/image.h"
#include "frontend/machines.h"
#include "runtime/jit/engine.h"
#include "runtime/state.h"
#include "tests/support/optimised.h"

#include <stdlib.h>
#include <string.h>

enum {
    ENGINES = 3,
    OPTIMISED_STEPS = 400000 /* Only so many of a guest's steps are run in optimised code too. */
};

struct Guest {
    Vm *vm[ENGINES];
    FILE *output[ENGINES];
    char *text[ENGINES];
    size_t size[ENGINES];
    Program program;
    bool started;
};

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the name */
#define EACH_VM(guest, each) for (Vm **each = (guest)->vm; each < (guest)->vm + ENGINES; each++)

void must(bool succeeded, const Error *error)
{
    if (!succeeded)
        fail_msg("%s", error->text);
}

Guest *guest_create(const Machine *machine)
{
    Guest *guest = calloc(1, sizeof *guest);
    Error error;
    assert_non_null(guest);
    guest->program.machine = machine;
    optimised_forget();
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++) {
        guest->output[i] = open_memstream(&guest->text[i], &guest->size[i]);
        guest->vm[i] = vm_create(machine, i, &error);
        must(guest->vm[i] && devices_create(guest->vm[i], guest->output[i], &error), &error);
    }
    EngineOptions *options = engine_options(guest->vm[ENGINE_JIT]->engine);
    options->warm_up = 500;
    options->install_seed = 1;
    return guest;
}

static Guest *from_text(const Machine *machine, Text *text, bool image, const char *define)
{
    Guest *guest = guest_create(machine);
    AssemblyOptions options = {.defines = &define, .define_count = define != NULL};
    Error error;
    must(image ? image_read(text, &guest->program, &error)
               : assemble(text, &options, &guest->program, &error),
         &error);
    text_close(text);
    EACH_VM (guest, vm) {
        must(program_configure(&guest->program, *vm, &error), &error);
        program_deposit(&guest->program, *vm);
    }
    return guest;
}

static Text text_of(const char *string)
{
    Text text;
    Error error;
    must(text_from_bytes(&text, "test", string, strlen(string), &error), &error);
    return text;
}

Guest *guest_assemble(const Machine *machine, const char *source)
{
    Text text = text_of(source);
    return from_text(machine, &text, false, NULL);
}

Guest *guest_assemblef(const Machine *machine, const char *format, ...)
{
    char *source;
    va_list arguments;
    va_start(arguments, format);
    assert_true(vasprintf(&source, format, arguments) >= 0);
    va_end(arguments);
    Guest *guest = guest_assemble(machine, source);
    free(source);
    return guest;
}

Guest *guest_from_image(const Machine *machine, const char *image)
{
    Text text = text_of(image);
    return from_text(machine, &text, true, NULL);
}

Guest *guest_load(const Machine *machine, const char *path, const char *define)
{
    Text text;
    Error error;
    must(text_open(&text, path, &error), &error);
    return from_text(machine, &text, strstr(path, ".core") != NULL, define);
}

void guest_free(Guest *guest)
{
    optimised_forget();
    for (unsigned i = 0; i < ENGINES; i++) {
        devices_destroy(guest->vm[i]);
        vm_destroy(guest->vm[i]);
        fclose(guest->output[i]);
        free(guest->text[i]);
    }
    program_free(&guest->program);
    free(guest);
}

static unsigned look_up(int (*find)(const Machine *, const char *, Error *), const Guest *guest,
                        const char *name)
{
    Error error;
    int index = find(guest->program.machine, name, &error);
    must(index >= 0, &error);
    return (unsigned)index;
}

void guest_configure(Guest *guest, const char *setting, uint64_t value)
{
    unsigned index = look_up(machine_find_setting, guest, setting);
    Error error;
    EACH_VM (guest, vm)
        must((*vm)->machine->configure(*vm, index, value, &error), &error);
}

void guest_set_register_of(Guest *guest, unsigned cpu, const char *name, uint64_t value)
{
    EACH_VM (guest, vm)
        (*vm)->machine->set_register(*vm, cpu, look_up(machine_find_register, guest, name), value);
}

void guest_set_register(Guest *guest, const char *name, uint64_t value)
{
    guest_set_register_of(guest, 0, name, value);
}

static uint64_t base_of(const Guest *guest, const char *space)
{
    return guest->program.machine->spaces[space ? look_up(machine_find_space, guest, space) : 0]
        .base;
}

void guest_set_word_in(Guest *guest, const char *space, uint64_t address, uint64_t value)
{
    EACH_VM (guest, vm)
        vm_deposit(*vm, base_of(guest, space) + address, value);
}

void guest_set_word(Guest *guest, uint64_t address, uint64_t value)
{
    guest_set_word_in(guest, NULL, address, value);
}

static unsigned unit_named(const Guest *guest, const char *name)
{
    unsigned unit;
    Error error;
    must(unit_find(guest->program.machine, name, &unit, &error), &error);
    return unit;
}

void guest_attach(Guest *guest, const char *unit, const char *file)
{
    Error error;
    EACH_VM (guest, vm)
        must(unit_attach(*vm, unit_named(guest, unit), file, &error), &error);
}

void guest_attach_data(Guest *guest, const char *unit, const void *data, size_t size)
{
    Error error;
    EACH_VM (guest, vm)
        must(unit_attach_bytes(*vm, unit_named(guest, unit), data, size, &error), &error);
}

void guest_attach_text(Guest *guest, const char *unit, const char *text)
{
    guest_attach_data(guest, unit, text, strlen(text));
}

void guest_boot(Guest *guest, const char *unit)
{
    Error error;
    guest->started = true;
    EACH_VM (guest, vm)
        must((*vm)->machine->boot(*vm, unit_named(guest, unit), &error), &error);
}

static void assert_agrees(Vm *interpreted, Vm *vm, const char *engine)
{
    StateDifference difference;
    if (!state_equal(interpreted, vm) && state_compare(interpreted, vm, &difference, 1))
        fail_msg("%s is %s interpreted, but %s under %s", difference.name, difference.text[0],
                 difference.text[1], engine);
}

/* Takes the interpreting machine through the first part of a run, or through all of a short one. */
static void check_optimised(Vm *interpreted, Limits limits)
{
    Stop stop;
    if (interpreted->core.steps >= OPTIMISED_STEPS)
        return;
    limits.provisional |= limits.steps == VM_NEVER && limits.cycles == VM_NEVER;
    if (limits.steps > OPTIMISED_STEPS)
        limits.steps = OPTIMISED_STEPS;
    Vm *optimised = optimised_run(interpreted, limits, &stop);
    if (stop == STOP_INTERNAL)
        fail_msg("%s", optimised->message);
    Stop expected = vm_run(interpreted, limits);
    assert_agrees(interpreted, optimised, "the optimising tier");
    assert_int_equal(stop, expected);
}

Stop guest_run_to(Guest *guest, Limits limits)
{
    Stop stops[ENGINES];
    EACH_VM (guest, vm)
        if (!guest->started && (*vm)->machine->start)
            (*vm)->machine->start(*vm);
    guest->started = true;
    check_optimised(guest->vm[ENGINE_INTERP], limits);
    for (unsigned i = 0; i < ENGINES; i++) {
        Vm *vm = guest->vm[i];
        stops[i] = vm_run(vm, limits);
        fflush(guest->output[i]);
        if (stops[i] == STOP_INTERNAL)
            fail_msg("%s", vm->message);
        if (i)
            assert_agrees(guest->vm[0], vm, i == ENGINE_JIT ? "jit" : "eager");
        assert_int_equal(stops[i], stops[0]);
        assert_string_equal(guest->text[i], guest->text[0]);
    }
    return stops[0];
}

Stop guest_run(Guest *guest, uint64_t steps)
{
    return guest_run_to(guest, (Limits){.steps = guest_steps(guest) + steps, .cycles = VM_NEVER});
}

void guest_run_to_halt(Guest *guest, uint64_t steps)
{
    Stop stop = guest_run_to(guest, (Limits){guest_steps(guest) + steps, VM_NEVER, true});
    if (stop != STOP_HALT)
        fail_msg("it did not halt: %s",
                 stop == STOP_FAULT ? guest->vm[0]->message : "out of steps");
}

uint64_t guest_register_of(const Guest *guest, unsigned cpu, const char *name)
{
    return guest->program.machine->get_register(guest->vm[0], cpu,
                                                look_up(machine_find_register, guest, name));
}

uint64_t guest_register(const Guest *guest, const char *name)
{
    return guest_register_of(guest, 0, name);
}

uint64_t guest_word_in(const Guest *guest, const char *space, uint64_t address)
{
    return guest->vm[0]->memory[base_of(guest, space) + address];
}

uint64_t guest_word(const Guest *guest, uint64_t address)
{
    return guest_word_in(guest, NULL, address);
}

uint64_t guest_symbol(const Guest *guest, const char *name)
{
    const ProgramSymbol *symbol = program_symbol_named(&guest->program, name);
    if (!symbol)
        fail_msg("there is no symbol %s", name);
    return symbol ? symbol->address : 0;
}

const Program *guest_program(const Guest *guest)
{
    return &guest->program;
}

uint64_t guest_steps(const Guest *guest)
{
    return guest->vm[0]->core.steps;
}

uint64_t guest_cycles(const Guest *guest)
{
    return vm_cycles(guest->vm[0]);
}

uint64_t guest_translated_steps(const Guest *guest)
{
    return guest->vm[ENGINE_EAGER]->statistics.translated_steps;
}

const char *guest_output(const Guest *guest)
{
    fflush(guest->output[0]);
    return guest->text[0];
}

Vm *guest_vm(const Guest *guest, EngineKind engine)
{
    return guest->vm[engine];
}

void assert_assembly_error(const Machine *machine, const char *source, const char *expected)
{
    Text text = text_of(source);
    Program program = {.machine = machine};
    Error error;
    if (assemble(&text, &(AssemblyOptions){0}, &program, &error))
        fail_msg("this was accepted:\n%s", source);
    if (!strstr(error.text, expected))
        fail_msg("expected \"%s\" in \"%s\"", expected, error.text);
    program_free(&program);
    text_close(&text);
}
