#include "algol/map_code.h"

#include "frontend/machines.h"

#include <stdio.h>
#include <string.h>

bool code_reader_open(CodeReader *reader, const CodeMap *map, const Target *target, Error *error)
{
    const Machine *machine = machine_find(target->machine, error);
    *reader = (CodeReader){.map = map, .target = target, .loaded = MAP_NONE};
    return machine && (reader->vm = vm_create(machine, ENGINE_INTERP, error));
}

void code_reader_close(CodeReader *reader)
{
    vm_destroy(reader->vm);
}

static void set_register(Vm *vm, const char *name, uint64_t value)
{
    Error absent;
    int index = machine_find_register(vm->machine, name, &absent);
    if (index >= 0)
        vm->machine->set_register(vm, 0, (unsigned)index, value);
}

void code_reader_seek(CodeReader *reader, const MapLine *stretch)
{
    Vm *vm = reader->vm;
    const MapSegment *segment = code_map_segment(reader->map, stretch->place.segment);
    uint32_t per_word = reader->target->syllables_per_word, start = stretch->place.syllable;
    size_t count, words = segment->count < vm->machine->spaces->words ? segment->count : 0;
    const MapLine *lines = code_map_lines(reader->map, stretch->place.segment, &count);
    if (reader->loaded != stretch->place.segment && words)
        memcpy(vm->memory, segment->words, words * sizeof *vm->memory);
    reader->loaded = stretch->place.segment;
    reader->stretch = stretch;
    reader->end = words ? segment->code_words * per_word : 0;
    if (stretch + 1 < lines + count && stretch[1].place.syllable < reader->end)
        reader->end = stretch[1].place.syllable;
    if (start >= reader->end)
        reader->end = 0;
    const MapProcedure *procedure = code_map_procedure(reader->map, stretch->procedure);
    set_register(vm, "SALF", 1);
    set_register(vm, "CWMF", procedure->stream);
    reader->key = vm->machine->key_at(vm, 0, start / per_word) + start % per_word;
}

bool code_reader_next(CodeReader *reader, CodeOperation *operation)
{
    Instruction *instruction = &operation->instruction;
    reader->vm->machine->decode(reader->vm, 0, reader->key, instruction);
    uint64_t syllable =
        instruction->address * reader->target->syllables_per_word + instruction->position;
    if (syllable >= reader->end)
        return false;
    operation->place = (CodePlace){reader->loaded, (uint32_t)syllable};
    operation->name = NULL;
    reader->key = instruction->next;
    return true;
}

char *code_place_format(char text[CODE_PLACE_SIZE], const Target *target, CodePlace place)
{
    Error error;
    char word[NUMBER_SIZE];
    unsigned radix = machine_find(target->machine, &error)->spaces->address_radix;
    snprintf(text, CODE_PLACE_SIZE, "%u:%s:%u", place.segment,
             number_format(word, place.syllable / target->syllables_per_word, radix, 4),
             place.syllable % target->syllables_per_word);
    return text;
}

static uint32_t words_in(const void *map, uint32_t segment)
{
    return code_map_segment(map, segment)->count;
}

static CodePlace routine_at(const void *map, CodePlace place)
{
    return code_map_routine_at(map, place);
}

Segments *code_map_follow(const CodeMap *map, const Target *target, const Vm *vm)
{
    SegmentTable table = {.context = map,
                          .syllables_per_word = target->syllables_per_word,
                          .words = words_in,
                          .routine_at = routine_at,
                          .address = target->segment_address};
    while (code_map_segment(map, table.count))
        table.count++;
    return segments_create(vm, &table);
}
