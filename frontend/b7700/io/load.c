/* The console's CLEAR and START buttons (chapter VII, section 1). */
#include "frontend/b7700/io/io.h"

#define CDL_POSITION FIELD(39, 4)

enum {
    CARD_WORDS = 11,
    READ_EBCDIC_CARD = 0x22,
    READ_DISK = 0x51
};

/* Words come with their tags: from the disk, or eleven to a card until one has an invalid punch. */
static Job load_job(unsigned iom, unsigned unit, uint32_t address)
{
    Word iocw = IOCW_INPUT | IOCW_EIGHT | placed(IOCW_TAGS, TAGS_TRANSFERRED);
    Job job = {.iom = (uint8_t)iom,
               .buffer = (address & ADDRESS_MASK) |
                         placed(BUFFER_WORDS, unit == UNIT_CR ? CARD_WORDS : LOAD_WORDS),
               .iocw = iocw,
               .cdl = placed(CDL_OPERATION, unit == UNIT_CR ? READ_EBCDIC_CARD : READ_DISK)};
    if (unit >= UNIT_EU0)
        job.cdl |= placed(CDL_POSITION, unit - UNIT_EU0);
    return job;
}

void b7700_go_on_loading(Vm *vm, Iom *iom, unsigned unit)
{
    Job *job = &units_of(vm)->job[unit];
    Word result = b7700_do_job(vm, unit, job);
    if (unit == UNIT_CR && !(result & RESULT_EXCEPTION)) {
        *job = load_job(job->iom, unit, get32(job->buffer, ADDRESS) + CARD_WORDS);
        vm_schedule(vm, unit_event(unit), vm_now(vm) + b7700_job_clocks(vm, unit, job));
        return;
    }
    *job = (Job){0};
    iom->loading = 0;
    b7700_interrupt_processor(vm, iom, iom->caller, CHANNEL_0);
}

/* It will start at word 8 of the selected segment of memory, with its stack there too. */
static void clear_processor(Vm *vm, unsigned number, uint32_t base)
{
    Cpu *cpu = &((State *)vm->state)->cpu[number];
    b7700_clear(vm, number);
    cpu->pbr = base;
    cpu->pc = pc_at(base, START_WORD, 0);
    cpu->s += base;
    cpu->f += base;
    cpu->bosr += base;
}

bool b7700_load(Vm *vm, unsigned unit, Error *error)
{
    const char *name = b7700_units[unit].name;
    State *state = vm->state;
    unsigned loader = state->switches.load_iom;
    uint32_t base = state->switches.load_segment << PAGE_SHIFT;
    if (unit != UNIT_CR && unit != UNIT_DK && (unit < UNIT_EU0 || unit >= UNIT_TD0))
        return error_set(error, "the load button reads CR, DK, EU0 or EU1, not %s", name);
    if (base >= state->memory_words)
        return error_set(error, "load_segment lies beyond the end of memory");
    if (state->switches.load_processor >= state->processors)
        return error_set(error, "load_processor names a processor that is not there");
    if (loader >= fitted_ioms(state))
        return error_set(error, "load_iom names an IOM that is not there");
    if (!b7700_reaches(vm, &state->iom[loader], unit))
        return error_set(error, "only the first IOM has %s, and load_iom names another", name);
    if (!unit_ready(vm, unit))
        return error_set(error, "cannot load from %s, which is empty; use --attach %s=FILE", name,
                         name);
    for (unsigned event = 0; event < EVENT_COUNT; event++)
        vm_cancel(vm, event);
    b7700_clear_modules(state);
    for (unsigned cpu = 0; cpu < described_processors(state); cpu++)
        clear_processor(vm, cpu, base);
    for (unsigned iom = 0; iom < fitted_ioms(state); iom++)
        state->iom[iom] = (Iom){
            .home = base, .caller = (uint8_t)state->switches.load_processor, .inhibited = true};
    state->iom[loader].loading = (uint8_t)(1 + unit);
    state->units = (Units){0};
    Job *job = &state->units.job[unit];
    *job = load_job(loader, unit, base);
    vm_schedule(vm, unit_event(unit), vm_cycles(vm) + b7700_job_clocks(vm, unit, job));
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
