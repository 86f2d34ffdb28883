/* The location counters, and the words and registers that an assembly produces. */
#include "frontend/asm/assembler.h"
#include "frontend/machines.h"
#include "support/number.h"

#include <string.h>

static const Space *current(const Assembler *as)
{
    return &as->machine->spaces[as->space];
}

unsigned asm_units_per_word(const Assembler *as)
{
    return as->syntax->units_per_word ? as->syntax->units_per_word : 1;
}

static unsigned unit_bits(const Assembler *as)
{
    return as->syntax->units_per_word ? as->syntax->unit_bits : current(as)->bits;
}

uint64_t asm_location(const Assembler *as)
{
    return as->locations[as->space];
}

int64_t asm_here(const Assembler *as)
{
    int64_t units = (int64_t)(asm_location(as) + (uint64_t)as->displacement);
    return as->syntax->word_addresses ? units / asm_units_per_word(as) : units;
}

/* Whether so many units from here lie in memory; if not, that is reported. */
static bool has_room(Assembler *as, uint64_t location, uint64_t units)
{
    uint64_t end = current(as)->words * asm_units_per_word(as);
    if (location <= end && units <= end - location)
        return true;
    asm_error(as, NULL, "this lies beyond the end of memory");
    return false;
}

void asm_set_location(Assembler *as, uint64_t location)
{
    asm_bind_labels(as);
    if (has_room(as, location, 0))
        as->locations[as->space] = location;
}

void asm_set_displacement(Assembler *as, int64_t units)
{
    as->displacement = units;
}

unsigned asm_space(const Assembler *as)
{
    return as->space;
}

void asm_set_space(Assembler *as, unsigned space)
{
    asm_bind_labels(as);
    as->space = space;
}

void asm_patch(Assembler *as, uint64_t address, uint64_t mask, uint64_t bits)
{
    if (address >= current(as)->words) {
        has_room(as, UINT64_MAX, 0);
        return;
    }
    address += current(as)->base;
    mask &= low_bits(current(as)->bits);
    as->words[address] = (as->words[address] & ~mask) | (bits & mask);
    as->written[address] = true;
    as->extent = address < as->extent ? as->extent : address + 1;
}

static void note_emitted(Assembler *as, uint64_t value, unsigned bits, unsigned units)
{
    Emitted *emitted = &as->emitted;
    unsigned radix = current(as)->radix, digit_bits = radix == 8 ? 3 : 4;
    char text[NUMBER_SIZE];
    if (!emitted->any) {
        emitted->any = true;
        emitted->space = as->space;
        emitted->first = asm_location(as);
    } else if (asm_location(as) <= emitted->last) {
        /* This replaces the last thing emitted. */
        while (emitted->code.size && emitted->code.data[emitted->code.size - 1] != ' ')
            buffer_cut(&emitted->code, emitted->code.size - 1);
        buffer_cut(&emitted->code, emitted->code.size - (emitted->code.size > 0));
    }
    emitted->last = asm_location(as) + units - 1;
    if (as->options->listing)
        buffer_printf(&emitted->code, " %s",
                      number_format(text, value & low_bits(bits), radix,
                                    (bits + digit_bits - 1) / digit_bits));
}

void asm_pad(Assembler *as, uint64_t value, unsigned units)
{
    unsigned per_word = asm_units_per_word(as), bits = unit_bits(as);
    has_room(as, asm_location(as), units);
    while (units) { /* Each pass fills as much as lies in one word. */
        uint64_t location = as->locations[as->space];
        unsigned room = per_word - (unsigned)(location % per_word);
        unsigned count = units < room ? units : room, shift = (room - count) * bits;
        units -= count;
        uint64_t part = units * bits < 64 ? value >> units * bits : 0;
        asm_patch(as, location / per_word, low_bits(count * bits) << shift, part << shift);
        as->locations[as->space] += count;
    }
}

void asm_emit(Assembler *as, uint64_t value, unsigned units)
{
    asm_bind_labels(as);
    if (units)
        note_emitted(as, value, units * unit_bits(as), units);
    asm_pad(as, value, units);
}

void asm_align(Assembler *as, uint64_t units)
{
    uint64_t gap = units ? (units - asm_location(as) % units) % units : 0;
    if (has_room(as, asm_location(as), gap))
        as->locations[as->space] += gap;
}

void asm_finish_word(Assembler *as)
{
    if (asm_location(as) % asm_units_per_word(as) && as->syntax->finish_word)
        as->syntax->finish_word(as);
    asm_align(as, asm_units_per_word(as));
}

void asm_emit_word(Assembler *as, uint64_t word)
{
    asm_finish_word(as);
    asm_bind_labels(as);
    note_emitted(as, word, current(as)->bits, asm_units_per_word(as));
    asm_patch(as, asm_location(as) / asm_units_per_word(as), UINT64_MAX, word);
    as->locations[as->space] += asm_units_per_word(as);
}

void asm_reserve(Assembler *as, uint64_t units)
{
    asm_bind_labels(as);
    if (has_room(as, asm_location(as), units))
        as->locations[as->space] += units;
}

static ProgramRegister *find_register(Buffer *list, const ProgramRegister *wanted)
{
    for (size_t i = 0; i < BUFFER_COUNT(ProgramRegister, *list); i++) {
        ProgramRegister *set = &BUFFER_ITEMS(ProgramRegister, *list)[i];
        if (set->space == wanted->space && set->index == wanted->index)
            return set;
    }
    return NULL;
}

static void add_register(Assembler *as, Buffer *list, const char *name, uint64_t value)
{
    Error error;
    int index = machine_find_register(as->machine, name, &error);
    if (index < 0) {
        asm_error(as, name, "%s", error.text);
        return;
    }
    unsigned bits = as->machine->registers[index].bits;
    if (value > low_bits(bits)) {
        asm_error(as, name, "the value does not fit the %u bits of register %s", bits, name);
        return;
    }
    ProgramRegister set = {as->space, (unsigned)index, value}, *old = find_register(list, &set);
    if (old)
        *old = set;
    else
        buffer_add(list, &set, sizeof set);
}

void asm_set_register(Assembler *as, const char *name, uint64_t value)
{
    add_register(as, &as->program->registers, name, value);
}

void asm_default_register(Assembler *as, const char *name, uint64_t value)
{
    add_register(as, &as->defaults, name, value);
}

/* The first word from `address` on that has been written. If there is none, gives the extent. */
static uint64_t next_written(const Assembler *as, uint64_t address)
{
    const uint8_t *found =
        address < as->extent ? memchr(as->written + address, true, as->extent - address) : NULL;
    return found ? (uint64_t)(found - as->written) : as->extent;
}

/* The pages between the words are left untouched, since each would take time to map. */
void asm_clear_words(Assembler *as)
{
    for (uint64_t at = 0; (at = next_written(as, at)) < as->extent; at++)
        as->words[at] = as->written[at] = 0;
    as->extent = 0;
}

void asm_collect(Assembler *as)
{
    for (unsigned index = 0; index < as->machine->space_count; index++) {
        const Space *space = &as->machine->spaces[index];
        for (uint64_t at = space->base;
             (at = next_written(as, at)) < as->extent && at - space->base < space->words; at++)
            program_add_word(as->program, index, at - space->base, as->words[at]);
    }
    for (size_t i = 0; i < BUFFER_COUNT(ProgramRegister, as->defaults); i++) {
        const ProgramRegister *set = &BUFFER_ITEMS(ProgramRegister, as->defaults)[i];
        if (!find_register(&as->program->registers, set))
            buffer_add(&as->program->registers, set, sizeof *set);
    }
}
