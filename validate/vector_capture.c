/* Making a vector from a state. Its registers and words go into a machine just powered on, and the
 * vector says what that then does. So nothing that a vector cannot hold, such as a cache or a
 * transfer under way, has any part in it.
 *
 * Nothing records what an operation reads, so the words that matter are found by clearing the
 * others, half at a time, and trying it again. */
#include "support/random.h"
#include "validate/vector.h"

#include <string.h>

typedef struct {
    Trial *trial;
    const Vm *source;
    const uint64_t *pages; /* An index counts through the words of these. */
    uint64_t steps;
    TrialResult wanted, found;
    Buffer pinned; /* of uint64_t: addresses that stay whether or not they matter */
    Buffer kept;   /* the same, of those that do matter */
} Capture;

static uint64_t address_at(const Capture *capture, size_t index)
{
    return capture->pages[index / JOURNAL_PAGE] + index % JOURNAL_PAGE;
}

static uint64_t blank_word(const Capture *capture, uint64_t address)
{
    return address < JOURNAL_PAGE ? capture->trial->blank[address] : 0;
}

/* Only a page at the edge of a space need be gone through word by word. */
static void put_run(const Capture *capture, uint64_t first, size_t count, bool present)
{
    const Machine *machine = capture->source->machine;
    uint64_t *words = capture->trial->vm->memory + first;
    if (!present && first < JOURNAL_PAGE)
        memcpy(words, capture->trial->blank + first, count * sizeof *words);
    else if (!present)
        memset(words, 0,
               (first + count <= machine->memory_words ? count
                : first < machine->memory_words        ? machine->memory_words - first
                                                       : 0) *
                   sizeof *words);
    else if (space_holding(machine, first) >= 0 && space_holding(machine, first + count - 1) >= 0)
        memcpy(words, capture->source->memory + first, count * sizeof *words);
    else
        for (size_t i = 0; i < count; i++)
            if (space_holding(machine, first + i) >= 0)
                words[i] = capture->source->memory[first + i];
}

static void put_words(const Capture *capture, size_t first, size_t end, bool present)
{
    for (size_t count; first < end; first += count) {
        count = JOURNAL_PAGE - first % JOURNAL_PAGE;
        count = count < end - first ? count : end - first;
        put_run(capture, address_at(capture, first), count, present);
    }
    const uint64_t *pinned = BUFFER_ITEMS(uint64_t, capture->pinned);
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, capture->pinned); i++)
        capture->trial->vm->memory[pinned[i]] = capture->source->memory[pinned[i]];
}

static bool gives_the_same(Capture *capture)
{
    return trial_run(capture->trial, capture->steps, &capture->found) &&
           trial_results_agree(&capture->wanted, &capture->found);
}

/* Clears what it can of those words, and returns whether that was all of them. `needed` says that
 * it is known not to be. */
static bool prune(Capture *capture, size_t first, size_t end, bool needed)
{
    if (!needed) {
        put_words(capture, first, end, false);
        if (gives_the_same(capture))
            return true;
        put_words(capture, first, end, true);
    }
    if (end - first == 1) {
        buffer_add(&capture->kept, &(uint64_t){address_at(capture, first)}, sizeof(uint64_t));
        return false;
    }
    size_t middle = first + (end - first) / 2;
    prune(capture, middle, end, prune(capture, first, middle, false));
    return false;
}

/* A vector shows the operation that it is named for, even where a zero would do the same; and what
 * each word was that it changes. */
static void pin_words(Capture *capture, const Instruction *instruction)
{
    const Space *space = &capture->source->machine->spaces[instruction->space];
    for (unsigned i = 0; i < instruction->words; i++)
        buffer_add(&capture->pinned,
                   &(uint64_t){space->base + (instruction->address + i) % space->words},
                   sizeof(uint64_t));
    const JournalEntry *changes = BUFFER_ITEMS(JournalEntry, capture->wanted.changes);
    for (size_t i = 0; i < BUFFER_COUNT(JournalEntry, capture->wanted.changes); i++)
        buffer_add(&capture->pinned, &changes[i].address, sizeof(uint64_t));
}

static void add_word(Program *program, uint64_t address, uint64_t value)
{
    int space = space_holding(program->machine, address);
    if (space >= 0)
        program_add_word(program, (unsigned)space, address - program->machine->spaces[space].base,
                         value);
}

/* Moves the words that are left from the trial's memory to the vector. */
static void take_words(const Capture *capture, const Buffer *addresses, Program *before)
{
    uint64_t *memory = capture->trial->vm->memory;
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, *addresses); i++) {
        uint64_t address = BUFFER_ITEMS(uint64_t, *addresses)[i];
        if (memory[address] != blank_word(capture, address))
            add_word(before, address, memory[address]);
        memory[address] = blank_word(capture, address);
    }
}

static void fill_in(Capture *capture, Vector *vector)
{
    const TrialResult *result = &capture->found;
    const JournalEntry *changes = BUFFER_ITEMS(JournalEntry, result->changes);
    for (unsigned i = 0; i < vector->after.machine->register_count; i++)
        if (!trial_is_dead(capture->trial, i))
            program_add_register(&vector->after, 0, i,
                                 BUFFER_ITEMS(uint64_t, result->registers)[i]);
    for (size_t i = 0; i < BUFFER_COUNT(JournalEntry, result->changes); i++)
        add_word(&vector->after, changes[i].address, changes[i].value);
    vector->cycles = result->cycles;
    vector->interrupt = result->interrupt;
}

bool vector_capture(Vector *vector, Trial *trial, Vm *source, const Journal *used, uint64_t steps)
{
    const Machine *machine = source->machine;
    Capture capture = {.trial = trial,
                       .source = source,
                       .pages = BUFFER_ITEMS(uint64_t, used->pages),
                       .steps = steps};
    size_t words = BUFFER_COUNT(uint64_t, used->pages) * JOURNAL_PAGE;
    Instruction instruction;
    *vector = (Vector){.before.machine = machine, .after.machine = machine, .steps = steps};
    trial_take_registers(trial, source, &vector->before);
    put_words(&capture, 0, words, true);
    machine->decode(trial->vm, 0, machine->key(trial->vm, 0), &instruction);
    vector->opcode = instruction.opcode;
    bool made = steps && trial_run(trial, steps, &capture.wanted);
    if (made) {
        pin_words(&capture, &instruction);
        prune(&capture, 0, words, false);
        made = gives_the_same(&capture) && !capture.pinned.failed && !capture.kept.failed;
    }
    if (made) {
        fill_in(&capture, vector);
        take_words(&capture, &capture.pinned, &vector->before);
        take_words(&capture, &capture.kept, &vector->before);
    }
    buffer_free(&capture.pinned);
    buffer_free(&capture.kept);
    trial_result_free(&capture.wanted);
    trial_result_free(&capture.found);
    if (!made) {
        put_words(&capture, 0, words, false);
        vector_free(vector);
    }
    return made;
}

static uint64_t mix(uint64_t hash, uint64_t where, uint64_t value)
{
    return random_mix(random_mix(hash + where) + value);
}

bool vector_is_new(const Vector *vector, Map *seen)
{
    const ProgramRegister *registers = BUFFER_ITEMS(ProgramRegister, vector->before.registers);
    const ProgramWord *words = BUFFER_ITEMS(ProgramWord, vector->before.words);
    uint64_t hash = 1;
    for (size_t i = 0; i < BUFFER_COUNT(ProgramRegister, vector->before.registers); i++)
        hash = mix(hash, registers[i].index, registers[i].value);
    for (size_t i = 0; i < BUFFER_COUNT(ProgramWord, vector->before.words); i++)
        hash = mix(hash + words[i].space, words[i].address, words[i].value);
    size_t known = seen->count;
    return !map_obtain(seen, hash, sizeof(bool)) || seen->count > known;
}
