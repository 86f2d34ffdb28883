#include "frontend/machines.h"

#include "frontend/asm/syntax.h"
#include "frontend/b1900/b1900.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b7700/b7700.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "frontend/ibm7030/ibm7030.h"
#include "frontend/reference/reference.h"
#include "runtime/vm.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const Machine *const machines[] = {&b5000_machine,   &b5500_machine, &b7700_machine,
                                          &ibm7030_machine, &b1900_machine, &cdc_pp_machine};

const Machine *machine_at(unsigned index)
{
    return index < sizeof machines / sizeof machines[0] ? machines[index] : NULL;
}

/* In the order of the machines. */
static const Reference *const references[] = {&b5000_reference, &b5000_reference,
                                              &b7700_reference, &ibm7030_reference,
                                              &b1900_reference, &cdc_pp_reference};
_Static_assert(sizeof references == sizeof machines, "every machine has a reference");

const Reference *machine_reference(const Machine *machine)
{
    unsigned index = 0;
    while (machine_at(index + 1) && strcmp(machines[index]->name, machine->name) != 0)
        index++;
    return references[index];
}

static void add_choice(Error *error, unsigned index, const char *name)
{
    size_t used = strlen(error->text);
    snprintf(error->text + used, sizeof error->text - used, "%s%s", index ? ", " : "; choose from ",
             name);
}

const Machine *machine_find(const char *name, Error *error)
{
    for (unsigned i = 0; machine_at(i); i++)
        if (strcasecmp(machine_at(i)->name, name) == 0)
            return machine_at(i);
    error_set(error, "unknown machine '%.40s'", name);
    for (unsigned i = 0; machine_at(i); i++)
        add_choice(error, i, machine_at(i)->name);
    return NULL;
}

/* Searches a table whose rows each start with their name. */
static int find_row(const Machine *machine, const char *what, const void *table, size_t row_size,
                    unsigned rows, const char *name, Error *error)
{
    const char *bytes = table;
    for (unsigned i = 0; i < rows; i++)
        if (strcasecmp(*(const char *const *)(bytes + i * row_size), name) == 0)
            return (int)i;
    error_set(error, "%s has no %s '%.40s'", machine->name, what, name);
    for (unsigned i = 0; i < rows; i++)
        add_choice(error, i, *(const char *const *)(bytes + i * row_size));
    return -1;
}

int machine_find_space(const Machine *machine, const char *name, Error *error)
{
    return find_row(machine, "space", machine->spaces, sizeof(Space), machine->space_count, name,
                    error);
}

int machine_find_register(const Machine *machine, const char *name, Error *error)
{
    return find_row(machine, "register", machine->registers, sizeof(RegisterInfo),
                    machine->register_count, name, error);
}

int machine_find_setting(const Machine *machine, const char *name, Error *error)
{
    return find_row(machine, "setting", machine->settings, sizeof(Setting), machine->setting_count,
                    name, error);
}

unsigned machine_space_processor(const Machine *machine, unsigned space)
{
    bool one_each = machine->space_count >= machine->processor_count;
    return one_each && space < machine->processor_count ? space : 0;
}

unsigned machine_positions(const Vm *vm)
{
    return (unsigned)(vm->machine->key_at(vm, 0, 1) - vm->machine->key_at(vm, 0, 0));
}

unsigned machine_position_units(const Vm *vm)
{
    unsigned units = vm->machine->syntax->units_per_word / machine_positions(vm);
    return units ? units : 1;
}

unsigned machine_processor_number(const Machine *machine, unsigned cpu)
{
    return machine->run_ahead ? cpu : cpu + 1;
}

const char *machine_processor_name(const Machine *machine, unsigned cpu,
                                   char name[PROCESSOR_NAME_SIZE])
{
    snprintf(name, PROCESSOR_NAME_SIZE, "%s%u", machine->run_ahead ? "PP" : "processor ",
             machine_processor_number(machine, cpu));
    return name;
}
