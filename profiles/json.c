/* A profile as members of the report. */
#include "profiles/profile.h"
#include "runtime/number.h"

static json_t *block_json(const Profile *profile, const Block *block)
{
    const OperationTally *first = block->operations[0];
    const Space *space = &profile->vm->machine->spaces[first->instruction.space];
    char address[NUMBER_SIZE];
    number_format(address, first->instruction.address, space->address_radix, space->address_digits);
    return json_pack("{ss si ss si ss? sI sI sI}", "address", address, "position",
                     first->instruction.position, "space", space->name, "processor", first->cpu,
                     "symbol", block->symbol ? block->symbol->name : NULL, "executions",
                     (json_int_t)first->executions, "steps", (json_int_t)block->steps, "cycles",
                     (json_int_t)block->cycles);
}

void profile_add_json(const Profile *profile, json_t *report)
{
    json_t *blocks = json_array();
    for (size_t i = 0; i < profile->block_count; i++)
        json_array_append_new(blocks, block_json(profile, &profile->blocks[i]));
    json_object_set_new(report, "idle_cycles", json_integer((json_int_t)profile->idle_cycles));
    json_object_set_new(report, "blocks", blocks);
}
