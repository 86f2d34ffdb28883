#include "runtime/counting/segments.h"

#include <stdlib.h>

Segments *segments_create(const Vm *vm, const SegmentTable *table)
{
    const Machine *machine = vm->machine;
    uint64_t stride = machine->key_at(vm, 0, 1) - machine->key_at(vm, 0, 0);
    Segments *segments = calloc(1, sizeof *segments + table->count * sizeof(Residence));
    if (!segments)
        return NULL;
    segments->table = *table;
    segments->word_shift = (unsigned)__builtin_ctzll(stride);
    segments->address_mask = machine->spaces->words * stride - 1;
    segments->owners = calloc(machine->spaces->words, sizeof *segments->owners);
    uint64_t next = SEGMENT_PLACE;
    for (uint32_t i = 0; i < table->count; i++) {
        uint32_t words = table->words(table->context, i);
        segments->segments[i] = (Residence){(uint32_t)next, words, VM_NEVER, VM_NEVER};
        next += (words + UINT64_C(1)) * stride; /* so that no segment runs on into the next */
    }
    if (!segments->owners || next > UINT32_MAX) {
        segments_destroy(segments);
        return NULL;
    }
    segments_refresh(segments, vm, NULL, NULL);
    return segments;
}

void segments_destroy(Segments *segments)
{
    if (segments)
        free(segments->owners);
    free(segments);
}

static uint64_t address_now(const Segments *segments, const Vm *vm, uint32_t number)
{
    uint64_t address, memory = vm->machine->spaces->words;
    return segments->table.address(vm, number, &address) && address < memory &&
                   segments->segments[number].words <= memory - address
               ? address
               : VM_NEVER;
}

void segments_refresh(Segments *segments, const Vm *vm, SegmentListener *listener, void *context)
{
    for (uint32_t i = 0; i < segments->table.count; i++) {
        Residence *segment = &segments->segments[i];
        uint64_t old = segment->address, address = address_now(segments, vm, i);
        if (address == old)
            continue;
        /* An earlier segment may have taken some of its old words already. */
        for (uint32_t word = 0; old != VM_NEVER && word < segment->words; word++)
            if (segments->owners[old + word] == i + 1)
                segments->owners[old + word] = 0;
        for (uint32_t word = 0; address != VM_NEVER && word < segment->words; word++)
            segments->owners[address + word] = i + 1;
        segment->address = address;
        if (segment->first_address == VM_NEVER)
            segment->first_address = address;
        if (listener && old != VM_NEVER)
            listener(context, i, false);
        if (listener && address != VM_NEVER)
            listener(context, i, true);
    }
}

static uint32_t segment_of(const Segments *segments, uint64_t segment_place)
{
    uint32_t low = 0, high = segments->table.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (segments->segments[middle].first_place <= segment_place)
            low = middle;
        else
            high = middle;
    }
    return low;
}

CodePlace segments_split(const Segments *segments, uint64_t segment_place)
{
    uint32_t number = segment_of(segments, segment_place);
    uint32_t offset = (uint32_t)segment_place - segments->segments[number].first_place;
    uint32_t word = offset >> segments->word_shift;
    return (CodePlace){number, word * segments->table.syllables_per_word + offset -
                                   (word << segments->word_shift)};
}

uint32_t segments_join(const Segments *segments, CodePlace place)
{
    unsigned per_word = segments->table.syllables_per_word;
    if (place.segment >= segments->table.count ||
        place.syllable / per_word >= segments->segments[place.segment].words)
        return 0;
    return segments->segments[place.segment].first_place +
           (place.syllable / per_word << segments->word_shift) + place.syllable % per_word;
}

uint32_t segments_routine(const Segments *segments, uint64_t place)
{
    const SegmentTable *table = &segments->table;
    if (!is_segment_place(place))
        return 0;
    return segments_join(segments,
                         table->routine_at(table->context, segments_split(segments, place)));
}

uint64_t segments_first_place(const Segments *segments, uint64_t segment_place)
{
    const Residence *segment = &segments->segments[segment_of(segments, segment_place)];
    uint64_t start = segment->first_address == VM_NEVER ? 0 : segment->first_address;
    return (start << segments->word_shift) + segment_place - segment->first_place;
}

void segments_label(const Segments *segments, uint64_t segment_place, Instruction *instruction)
{
    uint64_t place = segments_first_place(segments, segment_place);
    instruction->segment_place = (uint32_t)segment_place;
    instruction->address = place >> segments->word_shift;
    instruction->position = (unsigned)(place - (instruction->address << segments->word_shift));
}
