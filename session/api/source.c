/* corelift.h: a program in the terms of its source. */
#include "algol/map/lookup.h"
#include "algol/target.h"
#include "frontend/machines.h"
#include "session/api/api.h"

enum {
    DEEPEST_SEARCH = 64 /* activations of the run-time, above one of the program's */
};

static bool find_algol_line(const Session *session, CoreliftLine *found)
{
    Activation activations[DEEPEST_SEARCH];
    size_t count = session->target->activations(session->vm, activations, DEEPEST_SEARCH);
    for (size_t i = 0; i < count; i++) {
        const MapLine *line = code_map_line_at(session->map, activations[i].place);
        const MapProcedure *owner = line ? code_map_procedure(session->map, line->procedure) : NULL;
        if (owner && owner->part == PART_PROGRAM && line->file != MAP_NONE) {
            *found = (CoreliftLine){code_map_file_name(session->map, line->file), line->line,
                                    owner->name};
            return true;
        }
    }
    return false;
}

static bool find_assembled_line(const Session *session, unsigned cpu, CoreliftLine *found)
{
    const Vm *vm = session->vm;
    const Program *program = &session->program;
    Instruction next;
    vm->machine->decode(vm, cpu, vm->machine->key(vm, cpu), &next);
    const ProgramLine *line = program_line_at(program, next.space, next.address,
                                              next.position * machine_position_units(vm));
    const ProgramSymbol *symbol = program_symbol_near(program, next.space, next.address);
    if (line)
        *found = (CoreliftLine){BUFFER_ITEMS(const char *, program->files)[line->file], line->line,
                                symbol ? symbol->name : NULL};
    return line != NULL;
}

bool corelift_find_line(const Corelift *machine, unsigned processor, CoreliftLine *line)
{
    const Session *session = &machine->session;
    if (processor >= vm_processors(api_vm(machine)))
        return false;
    return session->map ? !processor && find_algol_line(session, line)
                        : find_assembled_line(session, processor, line);
}

bool corelift_read_variable(const Corelift *machine, const char *name, double *value,
                            CoreliftError *error)
{
    const Session *session = &machine->session;
    const MapVariable *variable = session->map ? code_map_find_outermost(session->map, name) : NULL;
    uint64_t word = 0;
    Error cause;
    if (!variable)
        return api_result(error_set(&cause, "there is no outermost ALGOL variable '%.60s'", name),
                          &cause, error);
    bool is_number = variable->type == TYPE_INTEGER || variable->type == TYPE_REAL;
    if (variable->kind != CELL_VALUE || !(is_number || variable->type == TYPE_BOOLEAN) ||
        !session->target->cell_value(api_vm(machine), (uint64_t)variable->cell, &word))
        return api_result(error_set(&cause, "%.60s is not a simple number or Boolean", name),
                          &cause, error);
    *value = is_number ? real_of_word(word) : (double)(word & 1);
    return true;
}
