#include "session/places.h"

#include "frontend/machines.h"
#include "runtime/trap.h"

#include <stdlib.h>
#include <string.h>

static bool names_file(const Program *program, unsigned file, const char *name)
{
    const char *path = BUFFER_ITEMS(const char *, program->files)[file];
    size_t length = strlen(name), whole = strlen(path);
    return length <= whole && !strcmp(path + whole - length, name) &&
           (length == whole || path[whole - length - 1] == '/');
}

bool place_is_source(const Program *program, const char *name)
{
    for (unsigned i = 0; i < BUFFER_COUNT(const char *, program->files); i++)
        if (names_file(program, i, name))
            return true;
    return false;
}

const ProgramLine *place_find_line(const Program *program, const char *file, uint64_t number,
                                   unsigned space)
{
    const ProgramLine *best = NULL;
    for (size_t i = 0; i < BUFFER_COUNT(ProgramLine, program->lines); i++) {
        const ProgramLine *line = &BUFFER_ITEMS(ProgramLine, program->lines)[i];
        if (line->line >= number && names_file(program, line->file, file) &&
            (!best || line->line < best->line ||
             (line->line == best->line && line->space == space && best->space != space)))
            best = line;
    }
    return best;
}

static bool lies_at(const Vm *vm, unsigned cpu, uint64_t key, const Instruction *wanted)
{
    Instruction found;
    vm->machine->decode(vm, cpu, key, &found);
    return found.space == wanted->space && found.address == wanted->address &&
           found.position == wanted->position;
}

/* A word's operations have keys that follow on from its first's. */
bool place_find_key(const Vm *vm, unsigned cpu, unsigned space, uint64_t address, unsigned position,
                    uint64_t *key)
{
    const Instruction wanted = {.space = space, .address = address, .position = position};
    *key = vm->machine->key_at(vm, cpu, address);
    for (unsigned i = 0; i < machine_positions(vm); i++, ++*key)
        if (lies_at(vm, cpu, *key, &wanted))
            return true;
    return false;
}

void place_add_breakpoints(const Vm *vm, unsigned space, uint64_t key, Buffer *list)
{
    const Machine *machine = vm->machine;
    unsigned owner = machine_space_processor(machine, space);
    bool shared = machine->processor_count == 1 || machine_space_processor(machine, 1) != 1;
    Instruction wanted;
    machine->decode(vm, owner, key, &wanted);
    for (uint64_t bit = 0; bit <= machine->place_mask; bit = bit ? 2 * bit : 1) {
        if ((bit & ~machine->place_mask) || !lies_at(vm, owner, key ^ bit, &wanted))
            continue;
        for (unsigned cpu = 0; cpu < machine->processor_count; cpu++)
            if (shared || cpu == owner)
                buffer_add(list,
                           &(Breakpoint){.cpu = cpu, .place = (key ^ bit) & machine->place_mask},
                           sizeof(Breakpoint));
    }
}

static int by_place(const void *left, const void *right)
{
    uint64_t a = ((const Breakpoint *)left)->place, b = ((const Breakpoint *)right)->place;
    return (a > b) - (a < b);
}

void place_sort_breakpoints(Buffer *list)
{
    if (list->size)
        qsort(list->data, BUFFER_COUNT(Breakpoint, *list), sizeof(Breakpoint), by_place);
}
