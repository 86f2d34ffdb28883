/* corelift.h: registers and memory. */
#include "runtime/state.h"
#include "algol/map/lookup.h"
#include "frontend/machines.h"
#include "session/api/api.h"

#include <inttypes.h>

_Static_assert(CORELIFT_DIGEST_SIZE == STATE_DIGEST_SIZE, "the header has the digest's size");

static bool fits(uint64_t value, unsigned bits, const char *what, Error *error)
{
    return value <= low_bits(bits) ||
           error_set(error, "0x%" PRIx64 " is too wide for %s, of %u bits", value, what, bits);
}

/* Before the first step, writing is only loading. */
static void disturb(Vm *vm)
{
    if (vm->core.steps)
        vm_disturb(vm);
}

/* Returns the register's index, or -1. */
static int find_register(Vm *vm, unsigned processor, const char *name, Error *error)
{
    const Machine *model = vm->machine;
    if (processor >= vm_processors(vm)) {
        error_set(error, "the %s has no processor %u; they are numbered 0 to %u", model->name,
                  processor, vm_processors(vm) - 1);
        return -1;
    }
    if (model->settle)
        model->settle(vm);
    return machine_find_register(model, name, error);
}

bool corelift_read_register(Corelift *machine, unsigned processor, const char *name,
                            uint64_t *value, CoreliftError *error)
{
    Error cause;
    int index = find_register(api_vm(machine), processor, name, &cause);
    if (index >= 0)
        *value = machine->model->get_register(machine->session.vm, processor, (unsigned)index);
    return api_result(index >= 0, &cause, error);
}

bool corelift_write_register(Corelift *machine, unsigned processor, const char *name,
                             uint64_t value, CoreliftError *error)
{
    Vm *vm = api_vm(machine);
    Error cause;
    int index = find_register(vm, processor, name, &cause);
    if (index < 0 || !fits(value, machine->model->registers[index].bits, name, &cause) ||
        !api_may_change(machine, &cause))
        return api_result(false, &cause, error);
    machine->model->set_register(vm, processor, (unsigned)index, value);
    disturb(vm);
    return true;
}

bool corelift_find_address(const Corelift *machine, const char *text, CoreliftAddress *address,
                           CoreliftError *error)
{
    unsigned space;
    uint64_t word;
    Error cause;
    const CodeMap *map = machine->session.map;
    const MapVariable *variable = map ? code_map_find_outermost(map, text) : NULL;
    if (variable) {
        *address = (CoreliftAddress){machine->model->spaces[0].name, (uint64_t)variable->cell};
        return true;
    }
    if (!program_parse_address(&machine->session.program, text, &space, &word, &cause))
        return api_result(false, &cause, error);
    *address = (CoreliftAddress){machine->model->spaces[space].name, word};
    return true;
}

const Space *api_find_range(const Machine *model, CoreliftAddress address, size_t count,
                            Error *error)
{
    int index = address.space ? machine_find_space(model, address.space, error) : 0;
    if (index < 0)
        return NULL;
    const Space *space = &model->spaces[index];
    if (address.word <= space->words && count <= space->words - address.word)
        return space;
    error_set(error, "%zu words from word %" PRIu64 " run beyond the end of %s, which has %" PRIu64,
              count, address.word, space->name, space->words);
    return NULL;
}

bool corelift_read_memory(const Corelift *machine, CoreliftAddress address, uint64_t *words,
                          size_t count, CoreliftError *error)
{
    Error cause;
    const Space *space = api_find_range(machine->model, address, count, &cause);
    for (size_t i = 0; space && i < count; i++)
        words[i] = api_vm(machine)->memory[space->base + address.word + i];
    return api_result(space != NULL, &cause, error);
}

bool corelift_write_memory(Corelift *machine, CoreliftAddress address, const uint64_t *words,
                           size_t count, CoreliftError *error)
{
    Error cause;
    const Space *space = api_find_range(machine->model, address, count, &cause);
    bool valid = space != NULL;
    for (size_t i = 0; valid && i < count; i++)
        valid = fits(words[i], space->bits, "a word", &cause);
    if (!valid || !api_may_change(machine, &cause))
        return api_result(false, &cause, error);
    for (size_t i = 0; i < count; i++)
        vm_deposit(api_vm(machine), space->base + address.word + i, words[i]);
    disturb(api_vm(machine));
    return true;
}

void corelift_digest(Corelift *machine, char digest[CORELIFT_DIGEST_SIZE])
{
    state_digest(api_vm(machine), digest);
}
