#include "algol/map/code.h"

#include "frontend/machines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool code_reader_open(CodeReader *reader, const CodeMap *map, const Target *target, Error *error)
{
    const Machine *machine = machine_find(target->machine, error);
    *reader = (CodeReader){.map = map, .target = target, .segment = MAP_NONE};
    return machine && (reader->vm = vm_create(machine, ENGINE_INTERP, error));
}

void code_reader_close(CodeReader *reader)
{
    vm_destroy(reader->vm);
    buffer_free(&reader->operations);
}

static void set_register(Vm *vm, const char *name, uint64_t value)
{
    Error absent;
    int index = machine_find_register(vm->machine, name, &absent);
    if (index >= 0)
        vm->machine->set_register(vm, 0, (unsigned)index, value);
}

/* The modes that say what a syllable means. Each machine has only some of these registers. */
static uint64_t key_for(CodeReader *reader, const MapLine *stretch, uint32_t syllable)
{
    Vm *vm = reader->vm;
    uint32_t per_word = reader->target->syllables_per_word;
    set_register(vm, "SALF", 1);
    set_register(vm, "CWMF", code_map_procedure(reader->map, stretch->procedure)->stream);
    set_register(vm, "LL", code_level_at(reader->map, (CodePlace){reader->segment, syllable}));
    return vm->machine->key_at(vm, 0, syllable / per_word) + syllable % per_word;
}

static void decode_constant(const CodeReader *reader, uint32_t word, Instruction *instruction)
{
    const Space *space = reader->vm->machine->spaces;
    char digits[NUMBER_SIZE];
    *instruction = (Instruction){0};
    snprintf(instruction->code, sizeof instruction->code, "%s",
             number_format(digits, reader->vm->memory[word], space->radix, space->digits));
}

/* The B5500's constants lie among its code, each after the syllables that call it. `is_constant`
 * has a flag for each word. */
static void decode_stretch(CodeReader *reader, const MapLine *stretch, uint32_t end,
                           bool *is_constant)
{
    const Machine *machine = reader->vm->machine;
    uint32_t per_word = reader->target->syllables_per_word;
    uint32_t words = code_map_segment(reader->map, reader->segment)->count;
    bool is_stream = code_map_procedure(reader->map, stretch->procedure)->stream;
    uint64_t key = key_for(reader, stretch, stretch->place.syllable);
    for (uint32_t syllable = stretch->place.syllable, word; syllable < end;) {
        CodeOperation operation = {.place = {reader->segment, syllable}};
        Instruction *instruction = &operation.instruction, next;
        if (is_constant[word = syllable / per_word]) {
            decode_constant(reader, word, instruction);
            syllable = (word + 1) * per_word;
            key = key_for(reader, stretch, syllable);
        } else {
            machine->decode(reader->vm, 0, key, instruction);
            machine->decode(reader->vm, 0, instruction->next, &next);
            uint32_t following = (uint32_t)next.address * per_word + next.position;
            uint32_t called = code_constant_called(instruction);
            if (called && word + called < words)
                is_constant[word + called] = true;
            syllable = following > syllable ? following : end;
            /* Only character mode within a procedure carries over to the next operation. */
            key = is_stream || reader->target->traits.display ? key_for(reader, stretch, syllable)
                                                              : instruction->next;
        }
        buffer_add(&reader->operations, &operation, sizeof operation);
    }
}

static void decode_segment(CodeReader *reader, uint32_t number)
{
    const MapSegment *segment = code_map_segment(reader->map, number);
    uint32_t code_end = segment->code_words * reader->target->syllables_per_word;
    size_t count;
    const MapLine *lines = code_map_lines(reader->map, number, &count);
    reader->segment = number;
    buffer_cut(&reader->operations, 0);
    if (segment->count >= reader->vm->machine->spaces->words)
        return;
    bool *is_constant = calloc(segment->count + 1, sizeof *is_constant);
    reader->operations.failed |= !is_constant;
    memcpy(reader->vm->memory, segment->words, segment->count * sizeof *segment->words);
    for (size_t i = 0; is_constant && i < count; i++) {
        uint32_t end = i + 1 < count ? lines[i + 1].place.syllable : code_end;
        decode_stretch(reader, &lines[i], end < code_end ? end : code_end, is_constant);
    }
    free(is_constant);
    code_reader_name_cells(reader);
}

const CodeOperation *code_reader_read(CodeReader *reader, const MapLine *stretch, size_t *count)
{
    if (reader->segment != stretch->place.segment)
        decode_segment(reader, stretch->place.segment);
    const CodeOperation *operations = BUFFER_ITEMS(CodeOperation, reader->operations);
    size_t total = BUFFER_COUNT(CodeOperation, reader->operations), first = 0;
    while (first < total && operations[first].place.syllable < stretch->place.syllable)
        first++;
    *count = 0;
    while (first + *count < total &&
           code_map_line_at(reader->map, operations[first + *count].place) == stretch)
        ++*count;
    return *count ? &operations[first] : NULL;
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
