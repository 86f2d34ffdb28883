/* The console's CLEAR and START buttons (chapter VII, section 1). */
#include "frontend/b7700/io/io.h"

enum {
    CARD_WORDS = 11
};

/* Words come with their tags: from the disk, or eleven to a card until one has an invalid punch. */
static Job load_job(unsigned unit, uint32_t address)
{
    Word iocw = IOCW_INPUT | IOCW_EIGHT | placed(IOCW_TAGS, TAGS_TRANSFERRED);
    return (Job){.buffer =
                     address | placed(BUFFER_WORDS, unit == UNIT_DK ? LOAD_WORDS : CARD_WORDS),
                 .iocw = iocw,
                 .cdl = placed(CDL_OPERATION, unit == UNIT_DK ? 0x51 : 0x22)};
}

void b7700_go_on_loading(Vm *vm, unsigned unit)
{
    Iom *iom = iom_of(vm);
    Job *job = &iom->job[unit];
    Word result = b7700_do_job(vm, unit, job);
    if (unit == UNIT_CR && !(result & RESULT_EXCEPTION)) {
        *job = load_job(unit, get32(job->buffer, ADDRESS) + CARD_WORDS);
        vm_schedule(vm, EVENT_UNIT + unit, vm_now(vm) + b7700_job_clocks(vm, unit, job));
        return;
    }
    *job = (Job){0};
    iom->loading = 0;
    b7700_signal(vm, 0, CHANNEL_0);
}

bool b7700_load(Vm *vm, unsigned unit, Error *error)
{
    const char *name = b7700_units[unit].name;
    Iom *iom = iom_of(vm);
    if (unit != UNIT_CR && unit != UNIT_DK)
        return error_set(error, "the load button reads CR or DK, not %s", name);
    if (!unit_ready(vm, unit))
        return error_set(error, "cannot load from %s, which is empty; use --attach %s=FILE", name,
                         name);
    for (unsigned event = 0; event <= EVENT_SIGNAL; event++)
        vm_cancel(vm, event);
    for (unsigned cpu = 0; cpu < PROCESSORS; cpu++)
        b7700_clear(vm, cpu);
    *iom = (Iom){.inhibited = true, .loading = (uint8_t)(1 + unit)};
    iom->job[unit] = load_job(unit, 0);
    vm_schedule(vm, EVENT_UNIT + unit, vm_cycles(vm) + b7700_job_clocks(vm, unit, &iom->job[unit]));
    return true;
}

bool b7700_boot_medium(const Vm *vm, Buffer *image, Error *error)
{
    for (uint32_t address = 0; address < MEMORY_WORDS; address++) {
        if (address >= LOAD_WORDS && vm->memory[address])
            return error_set(error, "it fills word %05X, and a load reads only %d", address,
                             LOAD_WORDS);
        for (unsigned shift = 56; address < LOAD_WORDS && shift;)
            buffer_add_byte(image, vm->memory[address] >> (shift -= 8) & 0xFF);
    }
    return true;
}
