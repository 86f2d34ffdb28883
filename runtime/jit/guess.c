/* Guesses (lift_guess() in runtime/lift.h). Workbench.guesses has, for each operation and reason,
 * the outcomes that have been seen. It also has an entry for each reason alone, by which a guard is
 * known to be a guess. */
#include "runtime/jit/jit.h"
#include "support/random.h"

enum {
    SEEN_FALSE = 1,
    SEEN_TRUE = 2
};

static uint8_t *obtain_outcomes(Engine *engine, uint64_t name)
{
    return map_obtain(&engine->workbench.guesses, name, sizeof(uint8_t));
}

bool guess_is_open(Engine *engine, uint64_t key, const char *reason, bool outcome)
{
    uint64_t place = key & engine->vm->machine->place_mask;
    uint8_t *seen = obtain_outcomes(engine, random_mix(place + 1) ^ (uintptr_t)reason);
    if (!seen || !obtain_outcomes(engine, (uintptr_t)reason))
        return false;
    *seen |= outcome ? SEEN_TRUE : SEEN_FALSE;
    return *seen != (SEEN_TRUE | SEEN_FALSE);
}

bool guess_has_failed(const Engine *engine, const IrInstruction *guard)
{
    return map_get(&engine->workbench.guesses, (uintptr_t)guard->reason) != NULL;
}
