#include "frontend/b7700/settings.h"

#include "frontend/b7700/io/io.h"

/* clang-format off */
const Setting b7700_settings[SETTING_COUNT] = {
    {"memory", "words of memory, in steps of 16K", MEMORY_WORDS, 1 << PAGE_SHIFT, MEMORY_WORDS, 0},
    {"processors", "central processors", 1, 1, PROCESSORS, 0},
    {"conditional_halt", "panel switch: HALT stops the processor", 0, 0, 1, 0},
    {"fail_address", "a word that reads badly until it is written", 0, 0, ADDRESS_MASK, 16},
    {"fail_kind", "how: 1 with one bit wrong, 2 with two, 3 with bad parity", 0, 0, 3, 0},
    {"fail_bit", "the one bit", 0, 0, 59, 0},
    {"terminals", "terminals on the second single line control", 0, 0, TERMINALS, 0},
    {"optimiser", "a disk file optimiser for EU0 and EU1", 0, 0, 1, 0},
    {"stop_code", "the paper tape units' control code; 0 is none", 0, 0, 0xFF, 16},
    {"load_segment", "the 16K of memory that a load uses", 0, 0, 63, 0},
    {"load_processor", "the processor that a load starts, from 0", 0, 0, PROCESSORS - 1, 0},
    {"load_iom", "the input/output module that does a load, from 0", 0, 0, IOMS - 1, 0},
    {"presence_chart", "stores, loads and indexing want an absent descriptor returned", 0, 0, 1, 0},
    {"ioms", "input/output modules", 1, 1, IOMS, 0},
};
/* clang-format on */

enum {
    SETTING_MEMORY,
    SETTING_PROCESSORS,
    SETTING_IOMS = SETTING_COUNT - 1
};

static bool fit_requestors(Vm *vm, unsigned processors, unsigned ioms, Error *error)
{
    State *state = vm->state;
    unsigned before = described_processors(state);
    if (processors + ioms > REQUESTORS)
        return error_set(error, "the memory serves at most %d processors and IOMs together",
                         REQUESTORS);
    for (unsigned cpu = processors; cpu < state->processors; cpu++)
        if (vm->core.steps && state->cpu[cpu].wait != WAIT_CLEARED)
            return error_set(error, "processor %u has started, and cannot be removed", cpu + 1);
    if (vm->core.steps && ioms < fitted_ioms(state) && b7700_iom_is_busy(vm))
        return error_set(error, "an IOM cannot be removed while a transfer is under way");
    state->processors = processors;
    state->switches.further_ioms = ioms - 1;
    for (unsigned cpu = before; cpu < processors; cpu++)
        b7700_clear(vm, cpu);
    for (unsigned cpu = described_processors(state); cpu < before; cpu++)
        state->cpu[cpu] = (Cpu){0};
    return true;
}

bool b7700_configure(Vm *vm, unsigned setting, uint64_t value, Error *error)
{
    State *state = vm->state;
    uint32_t *const members[] = {&state->memory_words,
                                 &state->processors,
                                 &state->conditional_halt,
                                 &state->fail_address,
                                 &state->fail_kind,
                                 &state->fail_bit,
                                 &state->switches.terminals,
                                 &state->switches.optimiser,
                                 &state->switches.stop_code,
                                 &state->switches.load_segment,
                                 &state->switches.load_processor,
                                 &state->switches.load_iom,
                                 &state->switches.presence_chart};
    if (setting == SETTING_PROCESSORS)
        return fit_requestors(vm, (unsigned)value, fitted_ioms(state), error);
    if (setting == SETTING_IOMS)
        return fit_requestors(vm, state->processors, (unsigned)value, error);
    if (setting == SETTING_MEMORY && value % (1 << PAGE_SHIFT))
        return error_set(error, "memory comes in steps of 16K");
    *members[setting] = (uint32_t)value;
    b7700_find_limits(state);
    return true;
}
