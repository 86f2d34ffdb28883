/* Groups counted operations into blocks. */
#include "profiles/profile.h"

#include <stdlib.h>

static const ProgramSymbol *symbol_of(const Profile *profile, const OperationTally *operation)
{
    return program_symbol_near(profile->program, operation->instruction.space,
                               operation->instruction.address);
}

/* Whether the run stopped just before this operation, so that it ran once less than the last. */
static bool is_next_to_run(const Vm *vm, const OperationTally *operation)
{
    return (vm->machine->key(vm, operation->cpu) & vm->machine->place_mask) == operation->place;
}

static bool continues(const Profile *profile, const OperationTally *last,
                      const OperationTally *next)
{
    return last->cpu == next->cpu && last->instruction.flow == FLOW_NEXT &&
           (last->instruction.next & profile->vm->machine->place_mask) == next->place &&
           last->executions == next->executions + is_next_to_run(profile->vm, next);
}

static int hottest_first(const void *first, const void *second)
{
    const Block *a = first, *b = second;
    const Instruction *x = &a->operations[0]->instruction, *y = &b->operations[0]->instruction;
    if (a->cycles != b->cycles)
        return a->cycles > b->cycles ? -1 : 1;
    if (x->address != y->address)
        return x->address < y->address ? -1 : 1;
    return a->operations < b->operations ? -1 : a->operations > b->operations;
}

bool profile_gather(Profile *profile, Vm *vm, const Program *program, uint64_t since, Error *error)
{
    *profile = (Profile){.vm = vm, .program = program};
    profile->operations = tally_list(vm, &profile->operation_count);
    profile->blocks = calloc(profile->operation_count + 1, sizeof *profile->blocks);
    if (!profile->operations || !profile->blocks) {
        profile_free(profile);
        return error_set(error, "out of memory");
    }
    Block *block = NULL;
    uint64_t processors = 0;
    for (size_t i = 0; i < profile->operation_count; i++) {
        const OperationTally *operation = profile->operations[i];
        processors += !i || profile->operations[i - 1]->cpu != operation->cpu;
        if (!block || !continues(profile, profile->operations[i - 1], operation)) {
            block = &profile->blocks[profile->block_count++];
            *block = (Block){.operations = &profile->operations[i],
                             .symbol = symbol_of(profile, operation)};
        }
        block->length++;
        block->steps += operation->executions;
        block->cycles += operation->cycles;
        profile->steps += operation->executions;
        profile->cycles += operation->cycles;
    }
    profile->idle_cycles =
        (processors ? processors : 1) * (vm_cycles(vm) - since) - profile->cycles;
    qsort(profile->blocks, profile->block_count, sizeof *block, hottest_first);
    return true;
}

void profile_free(Profile *profile)
{
    free(profile->operations);
    free(profile->blocks);
}
