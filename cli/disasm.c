/* corelift disasm */
#include "algol/map/listing.h"
#include "cli/job.h"
#include "frontend/machines.h"
#include "profiles/graph.h"
#include "runtime/jit/inspect.h"
#include "support/file.h"
#include "support/number.h"

#include <stdlib.h>

enum {
    LONGEST_BLOCK = 64
};

typedef struct {
    const Options *options;
    const Program *program;
    Vm *vm;
    FILE *out;
    unsigned block_left; /* operations still to show of the block whose IR was printed */
} Lister;

static void print_label(const Lister *lister, const Instruction *instruction)
{
    const ProgramSymbol *symbol =
        program_symbol_near(lister->program, instruction->space, instruction->address);
    if (symbol && symbol->address == instruction->address && !instruction->position)
        fprintf(lister->out, "%s:\n", symbol->name);
}

static void print_operation(Lister *lister, unsigned cpu, uint64_t key,
                            const Instruction *instruction)
{
    Vm *vm = lister->vm;
    const Space *space = &vm->machine->spaces[instruction->space];
    char address[NUMBER_SIZE];
    print_label(lister, instruction);
    if ((lister->options->ir || lister->options->llvm) && !lister->block_left) {
        vm->machine->set_key(vm, cpu, key);
        fputc('\n', lister->out);
        lister->block_left =
            engine_print_block(vm->engine, cpu, LONGEST_BLOCK, lister->options->llvm, lister->out);
        if (!lister->block_left)
            fputs("; not lifted from the state at loading:\n", lister->out);
    }
    lister->block_left -= lister->block_left > 0;
    if (instruction->flow != FLOW_NEXT)
        lister->block_left = 0;
    fprintf(
        lister->out, "%s %s%s%s:%u  %-10s %s\n",
        lister->options->ir || lister->options->llvm ? ";" : " ",
        instruction->space ? space->name : "", instruction->space ? ":" : "",
        number_format(address, instruction->address, space->address_radix, space->address_digits),
        instruction->position, instruction->code, instruction->text);
}

static void print_data(const Lister *lister, const Range *range)
{
    const Space *space = &lister->vm->machine->spaces[range->space];
    char address[NUMBER_SIZE], word[NUMBER_SIZE];
    for (uint64_t at = range->address; at < range->address + range->count; at++) {
        print_label(lister, &(Instruction){.space = range->space, .address = at});
        fprintf(
            lister->out, "  %s%s%s    %s\n", range->space ? space->name : "",
            range->space ? ":" : "",
            number_format(address, at, space->address_radix, space->address_digits),
            number_format(word, lister->vm->memory[space->base + at], space->radix, space->digits));
    }
}

static void print_range(Lister *lister, const Range *range)
{
    const Machine *machine = lister->vm->machine;
    unsigned cpu = machine_space_processor(machine, range->space);
    uint64_t key = machine->key_at(lister->vm, cpu, range->address), reached = range->address;
    lister->block_left = 0;
    for (Instruction instruction;; key = instruction.next) {
        machine->decode(lister->vm, cpu, key, &instruction);
        if (instruction.space != range->space)
            print_data(lister, range); /* no processor runs code there */
        if (instruction.space != range->space || instruction.address < reached ||
            instruction.address >= range->address + range->count || instruction.next == key)
            return;
        reached = instruction.address;
        print_operation(lister, cpu, key, &instruction);
    }
}

/* Source says which words were written by statements; the rest are tables that it laid out. */
static bool is_table(const Program *program, const ProgramWord *word)
{
    return program->lines.size && !program_line_at(program, word->space, word->address, ~0u);
}

static void print_words(Lister *lister, const Program *program)
{
    const ProgramWord *words = BUFFER_ITEMS(ProgramWord, program->words);
    size_t count = BUFFER_COUNT(ProgramWord, program->words);
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool table = is_table(program, &words[first]);
        while (end < count && words[end].space == words[first].space &&
               words[end].address - words[first].address == end - first &&
               is_table(program, &words[end]) == table)
            end++;
        Range range = {words[first].space, words[first].address, end - first};
        if (!table)
            print_range(lister, &range);
        else if (!lister->options->ir && !lister->options->llvm)
            print_data(lister, &range);
    }
}

static void print_memory(Lister *lister)
{
    const Machine *machine = lister->vm->machine;
    Program used = {.machine = machine};
    for (unsigned space = 0; space < machine->space_count; space++)
        for (uint64_t at = 0; at < machine->spaces[space].words; at++)
            if (lister->vm->memory[machine->spaces[space].base + at])
                program_add_word(&used, space, at, 0);
    print_words(lister, &used);
    program_free(&used);
}

static bool starts_overlay(const Listed *list, size_t index)
{
    const Listed *listed = &list[index];
    return listed->overlays > 1 && (!index || listed[-1].overlay != listed->overlay);
}

/* What has run is known to be code, and in which mode. */
static bool print_executed(Lister *lister, Error *error)
{
    const uint64_t starts[VM_MAX_PROCESSORS] = {0};
    Names names = {.vm = lister->vm, .program = lister->program};
    Graph graph;
    Listed *list =
        graph_build(&graph, lister->vm, &names, starts, false) ? graph_list(&graph) : NULL;
    bool held = list != NULL;
    for (size_t i = 0; held && i < graph.operation_count; i++) {
        const OperationTally *tally = list[i].operation->tally;
        if (starts_overlay(list, i))
            fprintf(lister->out, "; overlay %u of %u%s:\n", list[i].overlay, list[i].overlays,
                    list[i].overlay > 1 ? ", where it differs from those before" : "");
        else if (i && list[i - 1].overlays > 1 && !list[i].overlays)
            fputs("; end of the overlays\n", lister->out);
        print_operation(lister, tally->cpu, tally->place, &tally->instruction);
    }
    free(list);
    graph_free(&graph);
    return held || error_set(error, "out of memory");
}

/* Most of a compiled program's code is on its disk, so it is shown from the map. */
static bool print_segments(const Session *session, FILE *out, Error *error)
{
    Buffer text = {0};
    bool listed = listing_write_segments(session->map, session->target, &text, error);
    fputs(buffer_text(&text), out);
    buffer_free(&text);
    return listed;
}

int command_disasm(Options *options)
{
    Job job;
    NewFile file;
    Error error;
    bool runs = options->limits.steps != VM_NEVER || options->limits.cycles != VM_NEVER;
    bool lifts = options->ir || options->llvm;
    if ((runs && lifts) || options->hot || options->at || options->passes || options->native)
        return show_translations(options);
    if (!runs)
        options->session.engine = lifts ? ENGINE_JIT : ENGINE_INTERP;
    options->session.output = NULL;
    if (!job_open(&job, options, &error) ||
        (runs && tally_start(job.session.vm) && !job_run(&job, &error)) ||
        !file_begin(&file, options->output ? options->output : "-", &error))
        return complain(&error);
    if (job.session.map && !job.dumps.size && !runs && !lifts)
        return print_segments(&job.session, file.stream, &error) && file_commit(&file, &error)
                   ? 0
                   : complain(&error);
    if (lifts)
        fputs("; Each block is lifted from the state at loading, which may not be the one that it\n"
              "; would meet. --hot N runs the program, and shows its real translation.\n",
              file.stream);
    Lister lister = {options, &job.session.program, job.session.vm, file.stream, 0};
    for (size_t i = 0; i < BUFFER_COUNT(Range, job.dumps); i++)
        print_range(&lister, &BUFFER_ITEMS(Range, job.dumps)[i]);
    if (!job.dumps.size && runs && !print_executed(&lister, &error)) {
        file_abandon(&file);
        return complain(&error);
    }
    if (!job.dumps.size && !runs && job.session.program.words.size)
        print_words(&lister, &job.session.program);
    else if (!job.dumps.size && !runs)
        print_memory(&lister);
    return file_commit(&file, &error) ? 0 : complain(&error);
}
