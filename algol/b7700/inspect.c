/* Looking into a job from the host. Memory may hold anything, so every address is masked and every
 * chain is bounded. */
#include "algol/b7700/layout.h"
#include "devices/disk.h"

enum {
    LONGEST_CHAIN = 64 /* of references, from a parameter to its variable */
};

static const Cpu *processor(const Vm *vm)
{
    return &((const State *)vm->state)->cpu[0];
}

static Word word_at(const Vm *vm, uint64_t address)
{
    return vm->memory[address & ADDRESS_MASK];
}

/* D[0] is not yet set when the job starts, but the stack vector knows where it will be. */
static uint64_t level_0(const Vm *vm)
{
    return get(word_at(vm, STACK_VECTOR + LEVEL_0_STACK), ADDRESS);
}

static Word base_cell(const Vm *vm, uint64_t cell)
{
    return word_at(vm, level_0(vm) + cell);
}

/* The frame that an MSCW or a stuffed reference names. */
static uint64_t frame_named(const Vm *vm, Word word)
{
    return (get(word_at(vm, STACK_VECTOR + get(word, STACK)), ADDRESS) + get(word, DISPLACEMENT)) &
           ADDRESS_MASK;
}

bool b7700_job_end(const Vm *vm, JobEnd *end)
{
    Word cause = base_cell(vm, BASE_END_CAUSE);
    if (processor(vm)->wait != WAIT_STOPPED || !cause || cause > UINT32_MAX)
        return false;
    end->fault = (uint32_t)cause - 1;
    if (!integer_of_word(base_cell(vm, BASE_END_DETAIL) & INFORMATION, &end->detail))
        end->detail = 0;
    return true;
}

/* ---- Code ---- */

static uint32_t segment_count(const Vm *vm)
{
    Word dictionary = base_cell(vm, BASE_SEGMENTS);
    bool valid = tag_of(dictionary) == TAG_DESCRIPTOR && get(dictionary, EXTENT) <= mask_of(OFFSET);
    return valid ? get32(dictionary, EXTENT) : 0;
}

static uint64_t dictionary(const Vm *vm)
{
    return get(base_cell(vm, BASE_SEGMENTS), ADDRESS);
}

bool b7700_segment_address(const Vm *vm, uint32_t segment, uint64_t *address)
{
    Word descriptor = word_at(vm, dictionary(vm) + segment);
    *address = get(descriptor, ADDRESS);
    return segment < segment_count(vm) && descriptor & PRESENT;
}

bool b7700_segment_at(const Vm *vm, uint64_t address, uint32_t *segment, uint64_t *start)
{
    uint64_t first = dictionary(vm);
    for (uint32_t i = 0, count = segment_count(vm); i < count; i++) {
        Word descriptor = word_at(vm, first + i);
        if (descriptor & PRESENT && address - get(descriptor, ADDRESS) < get(descriptor, EXTENT)) {
            *segment = i;
            *start = get(descriptor, ADDRESS);
            return true;
        }
    }
    return false;
}

/* The frame of the procedure that called this one; 0 if there is none. Marks that have not been
 * entered may lie between them. */
static uint64_t caller_of(const Vm *vm, uint64_t frame)
{
    do {
        Word mark = word_at(vm, frame);
        if (tag_of(mark) != TAG_CONTROL || !get(mark, DF) || get(mark, DF) >= frame)
            return 0;
        frame -= get(mark, DF);
    } while (!(word_at(vm, frame) & ENTERED));
    return frame;
}

/* An RCW names the syllable after a call, but an interrupt's names the operator that it stopped. */
size_t b7700_activations(const Vm *vm, Activation *activations, size_t capacity)
{
    const Cpu *cpu = processor(vm);
    Word rcw = cpu->status | place_fields(cpu->pbr, cpu->pc);
    uint64_t frame = cpu->d[cpu->ll % LENGTH(cpu->d)];
    bool is_after_call = false;
    size_t count = 0;
    for (; frame && count < capacity; frame = caller_of(vm, frame)) {
        uint64_t segment = level_0(vm) + get(rcw, SEGMENT) - dictionary(vm);
        if (segment >= segment_count(vm))
            break;
        Word mark = word_at(vm, frame);
        uint32_t syllable = get32(rcw, PIR) * SYLLABLES_PER_WORD + get32(rcw, PSR);
        bool is_thunk = get(mark, LEVEL) != get(base_cell(vm, get(rcw, SEGMENT)), SEGMENT_LEVEL);
        if (is_after_call && syllable)
            syllable--;
        activations[count++] =
            (Activation){{(uint32_t)segment, syllable}, is_thunk ? frame_named(vm, mark) : frame};
        is_after_call = get(rcw, SEGMENT) != get(base_cell(vm, BASE_INTERRUPT), SEGMENT);
        rcw = word_at(vm, frame + 1);
    }
    return count;
}

/* ---- Data ---- */

/* The descriptor of what is left of an array after so many indexes. It is an original, if that is
 * absent: an absent copy holds only the address of its original. */
static bool find_row(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count, Word *row)
{
    *row = word_at(vm, cell);
    if (tag_of(*row) == TAG_DESCRIPTOR && (*row & (PRESENT | COPY)) == COPY)
        *row = word_at(vm, get(*row, ADDRESS));
    for (size_t i = 0; i < count; i++) {
        if (tag_of(*row) != TAG_DESCRIPTOR || !(*row & PRESENT) || indexes[i] >= get(*row, EXTENT))
            return false;
        *row = word_at(vm, get(*row, ADDRESS) + indexes[i]);
    }
    return tag_of(*row) == TAG_DESCRIPTOR && !(*row & INDEXED);
}

bool b7700_array_size(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *size)
{
    Word row;
    bool found = find_row(vm, cell, indexes, count, &row);
    *size = get(row, EXTENT);
    return found;
}

/* An absent row that has no place on the disk has never been used, and is all zeros. */
bool b7700_array_word(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *word)
{
    Word row;
    if (!count || !find_row(vm, cell, indexes, count - 1, &row) ||
        indexes[count - 1] >= get(row, EXTENT))
        return false;
    uint64_t index = indexes[count - 1], address = get(row, ADDRESS);
    uint8_t bytes[BYTES_PER_WORD] = {0};
    if (row & PRESENT) {
        *word = word_at(vm, address + index);
        return tag_of(*word) == TAG_SINGLE;
    }
    if (address &&
        !disk_peek_bytes(vm, UNIT_DK, (address * DISK_SEGMENT_WORDS + index) * BYTES_PER_WORD,
                         bytes, sizeof bytes))
        return false;
    b7700_target.decode_disk(bytes, 1, word);
    return true;
}

bool b7700_cell_value(const Vm *vm, uint64_t cell, uint64_t *word)
{
    *word = word_at(vm, cell);
    for (unsigned i = 0; i < LONGEST_CHAIN && tag_of(*word) == TAG_REFERENCE && *word & STUFFED;
         i++)
        *word = word_at(vm, frame_named(vm, *word) + get(*word, OFFSET));
    return tag_of(*word) == TAG_SINGLE;
}
