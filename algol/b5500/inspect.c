#include "algol/b5500/inspect.h"

#include "algol/b5500/layout.h"
#include "devices/disk.h"
#include "frontend/b5000/opcodes.h"

static Word word_at(const Vm *vm, uint64_t address)
{
    return vm->memory[address & ADDRESS_MASK];
}

static uint32_t control_variable(const Vm *vm, ControlVariable variable)
{
    return get32(word_at(vm, variable), C_FIELD);
}

static const Cpu *processor(const Vm *vm)
{
    return &((const State *)vm->state)->cpu[0];
}

void b5500_encode_disk(const uint64_t *words, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++)
        for (unsigned k = 0; k < B5500_DISK_WORD_BYTES; k++)
            *bytes++ = (uint8_t)get(words[i], character_field(k));
}

void b5500_decode_disk(const uint8_t *bytes, size_t count, uint64_t *words)
{
    for (size_t i = 0; i < count; i++) {
        words[i] = 0;
        for (unsigned k = 0; k < B5500_DISK_WORD_BYTES; k++)
            words[i] |= placed(character_field(k), *bytes++);
    }
}

bool b5500_job_end(const Vm *vm, JobEnd *end)
{
    if (processor(vm)->ncsf || processor(vm)->pc >> 2 != HALT_WORD)
        return false;
    *end = (JobEnd){.fault = control_variable(vm, CONTROL_end_cause)};
    if (!integer_of_word(word_at(vm, CONTROL_end_detail), &end->detail))
        end->detail = 0;
    return true;
}

/* ---- Code ---- */

static Word segment_entry(const Vm *vm, uint32_t segment)
{
    if (segment >= control_variable(vm, CONTROL_segment_count))
        return 0;
    return word_at(vm, control_variable(vm, CONTROL_segment_table) + segment);
}

bool b5500_segment_address(const Vm *vm, uint32_t segment, uint64_t *address)
{
    Word entry = segment_entry(vm, segment);
    *address = get(entry, C_FIELD);
    return entry & PRESENT;
}

bool b5500_segment_at(const Vm *vm, uint64_t address, uint32_t *segment, uint64_t *start)
{
    for (uint32_t i = 0, count = control_variable(vm, CONTROL_segment_count); i < count; i++) {
        Word entry = segment_entry(vm, i);
        if (entry & PRESENT && address - get(entry, C_FIELD) < get(entry, SIZE)) {
            *segment = i;
            *start = get(entry, C_FIELD);
            return true;
        }
    }
    return false;
}

static bool place_of(const Vm *vm, uint32_t pc, CodePlace *place)
{
    uint64_t start;
    if (!b5500_segment_at(vm, pc >> 2, &place->segment, &start))
        return false;
    place->syllable = pc - 4 * (uint32_t)start;
    return true;
}

/* The syllable before the one that a return word names, unless that begins its segment. */
static bool place_before(const Vm *vm, Word word, CodePlace *place)
{
    uint32_t pc = pc_of(word);
    if (is_operand(word)) {
        place->segment = get32(word, RETURN_SEGMENT_HIGH) << RETURN_SEGMENT_LOW.width |
                         get32(word, RETURN_SEGMENT_LOW);
        place->syllable = pc - 1;
        return place->syllable / 4 < get(segment_entry(vm, place->segment), SIZE);
    }
    if (!place_of(vm, pc, place))
        return place_of(vm, pc - 1, place);
    place->syllable -= place->syllable != 0;
    return true;
}

/* ---- The stack ---- */

static bool is_mark(const Vm *vm, Word word)
{
    return is_control_word(word) && !get(word, C_FIELD) &&
           get(word, R_FIELD) << 6 == control_variable(vm, CONTROL_job_prt);
}

static bool is_return_word(const Vm *vm, uint32_t address)
{
    Word word = word_at(vm, address);
    return is_control_word(word | FLAG) && pc_of(word) && get(word, F_FIELD) < address &&
           is_mark(vm, word_at(vm, get(word, F_FIELD)));
}

/* The frame of the code that was running, given its F, and whether it had a parameter list open. */
static uint32_t frame_behind(const Vm *vm, uint32_t f, bool marked)
{
    while (marked) {
        Word mark = word_at(vm, f);
        marked = mark & MSFF_BIT && get(mark, F_FIELD) < f;
        f = get32(mark, F_FIELD);
    }
    return f;
}

/* Whether a return word was pushed by CMN, for character mode within a procedure. */
static bool is_in_line(const Vm *vm, Word word)
{
    uint32_t pc = pc_of(word) - 1;
    return !is_operand(word) &&
           get(word_at(vm, pc >> 2), syllable_field(pc & 3)) == b5000_ops[OP_CMN].code;
}

/* Gives the latest activation, and the highest word that can be a return word. False if the code
 * that is running is in no segment. */
static bool find_top(const Vm *vm, Activation *latest, uint32_t *top)
{
    const Cpu *cpu = processor(vm);
    if (cpu->ncsf) {
        latest->frame = frame_behind(vm, cpu->f, cpu->msff && !cpu->cwmf);
        *top = cpu->cwmf ? cpu->f : cpu->s;
        return place_of(vm, cpu->pc, &latest->place);
    }
    Word initiate = word_at(vm, control_variable(vm, CONTROL_job_prt) + PRT_INITIATE);
    uint32_t s = get32(initiate, C_FIELD), f = get32(word_at(vm, s), F_FIELD);
    bool in_characters = initiate & CWMF_BIT;
    latest->frame = frame_behind(vm, f, word_at(vm, s - 1) & MSFF_BIT && !in_characters);
    *top = in_characters ? f : (s - 2) & ADDRESS_MASK;
    return place_before(vm, word_at(vm, s), &latest->place);
}

/* A thunk runs with the F of the frame that made it, so the chain of frames passes over some
 * activations. The stack is searched for return words instead. */
size_t b5500_activations(const Vm *vm, Activation *activations, size_t capacity)
{
    uint32_t main_frame = control_variable(vm, CONTROL_main_frame), address;
    if (!main_frame || !capacity)
        return 0;
    size_t count = find_top(vm, activations, &address);
    /* After a fault on a full stack the latest frames lie under the main program's. */
    bool under_main = address < main_frame;
    uint32_t floor =
        under_main && main_frame > FAULT_STACK_WORDS ? main_frame - FAULT_STACK_WORDS : main_frame;
    while (count < capacity && (address > floor || under_main)) {
        if (address <= floor) {
            under_main = false;
            address = control_variable(vm, CONTROL_suspended_top);
            floor = main_frame;
        } else if (!is_return_word(vm, address)) {
            address--;
        } else {
            Word word = word_at(vm, address), mark = word_at(vm, get(word, F_FIELD));
            uint32_t frame = frame_behind(vm, get32(mark, F_FIELD), mark & MSFF_BIT);
            address = get32(word, F_FIELD);
            if (count && is_in_line(vm, word))
                activations[count - 1].frame = frame;
            else if (place_before(vm, word, &activations[count].place))
                activations[count++].frame = frame;
        }
    }
    return count;
}

/* ---- Data ---- */

static bool is_data_descriptor(Word word)
{
    return (word & CONTROL_WORD) == FLAG;
}

/* The mother of the array or row that the indexes choose. A copy may be out of date. */
static bool find_mother(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                        Word *mother)
{
    Word copy = word_at(vm, cell);
    *mother = word_at(vm, get(copy, F_FIELD));
    if (!is_data_descriptor(copy) || get(*mother, F_FIELD) != get(copy, F_FIELD))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!(*mother & ROW_IS_DOPE) || indexes[i] >= get(*mother, SIZE))
            return false;
        *mother = word_at(vm, get(*mother, C_FIELD) + indexes[i]);
    }
    return is_data_descriptor(*mother);
}

bool b5500_array_size(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *size)
{
    Word mother;
    if (!find_mother(vm, cell, indexes, count, &mother))
        return false;
    *size = get(mother, SIZE);
    return true;
}

static bool read_overlaid_word(const Vm *vm, Word mother, uint64_t index, uint64_t *word)
{
    uint64_t segment =
        get(mother, C_FIELD) + (mother & ROW_IS_CONSTANT ? 0 : FIRST_OVERLAY_SEGMENT);
    uint8_t bytes[B5500_DISK_WORD_BYTES];
    if (!disk_peek_bytes(vm, UNIT_DKA, (segment * SEGMENT_WORDS + index) * sizeof bytes, bytes,
                         sizeof bytes))
        return false;
    b5500_decode_disk(bytes, 1, word);
    return true;
}

bool b5500_array_word(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *word)
{
    Word mother;
    if (!count || !find_mother(vm, cell, indexes, count - 1, &mother) || mother & ROW_IS_DOPE ||
        indexes[count - 1] >= get(mother, SIZE))
        return false;
    *word = 0;
    if (mother & PRESENT)
        *word = word_at(vm, get(mother, C_FIELD) + indexes[count - 1]);
    else if (get(mother, C_FIELD))
        return read_overlaid_word(vm, mother, indexes[count - 1], word);
    return true;
}

bool b5500_cell_value(const Vm *vm, uint64_t cell, uint64_t *word)
{
    *word = word_at(vm, cell);
    if (is_data_descriptor(*word) && *word & PRESENT && !get(*word, SIZE))
        *word = word_at(vm, get(*word, C_FIELD));
    return is_operand(*word) || is_control_word(*word);
}
