/* Trying vectors. */
#include "support/number.h"
#include "support/text.h"
#include "validate/vector.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void vector_bench_free(VectorBench *bench)
{
    journal_close(&bench->journal, bench->vm);
    if (bench->vm)
        vm_destroy(bench->vm);
    free(bench->expected);
    bench->vm = NULL;
    bench->expected = NULL;
}

static bool power_on(VectorBench *bench, const Machine *machine, Error *error)
{
    if (bench->vm && bench->expected && bench->vm->machine == machine) {
        vm_reset(bench->vm);
        return true;
    }
    vector_bench_free(bench);
    bench->expected = malloc(machine->memory_words * sizeof *bench->expected);
    bench->vm = vm_create(machine, bench->engine, error);
    if (bench->vm && bench->engine == ENGINE_INTERP)
        journal_open(&bench->journal, bench->vm);
    return bench->vm && (bench->expected || error_set(error, "out of memory"));
}

static void note_difference(Buffer *faults, const char *what, uint64_t found, uint64_t expected,
                            unsigned radix, unsigned digits)
{
    char texts[2][NUMBER_SIZE];
    if (found != expected && faults->size < sizeof(Error))
        buffer_printf(faults, "%s%s is %s, not %s", faults->size ? "; " : "", what,
                      number_format(texts[0], found, radix, digits),
                      number_format(texts[1], expected, radix, digits));
}

/* Those that are copied to `expected` before a run, because no journal will speak for them. */
static uint64_t words_copied(const VectorBench *bench)
{
    return bench->engine == ENGINE_INTERP ? JOURNAL_PAGE : bench->vm->machine->memory_words;
}

/* A word that differs is reported once. */
static void compare_word(const VectorBench *bench, uint64_t at, Buffer *faults)
{
    const Machine *machine = bench->vm->machine;
    uint64_t found = bench->vm->memory[at];
    int index = found == bench->expected[at] ? -1 : space_holding(machine, at);
    if (index < 0)
        return;
    const Space *space = &machine->spaces[index];
    char what[64], address[NUMBER_SIZE];
    snprintf(what, sizeof what, "%s %s", index ? space->name : "word",
             number_format(address, at - space->base, space->address_radix, space->address_digits));
    note_difference(faults, what, found, bench->expected[at], space->radix, space->digits);
    bench->expected[at] = found;
}

static void compare_memory(const VectorBench *bench, const Program *after, Buffer *faults)
{
    const Machine *machine = bench->vm->machine;
    const JournalEntry *entries = BUFFER_ITEMS(JournalEntry, bench->journal.entries);
    const ProgramWord *words = BUFFER_ITEMS(ProgramWord, after->words);
    size_t stores = BUFFER_COUNT(JournalEntry, bench->journal.entries);
    size_t listed = BUFFER_COUNT(ProgramWord, after->words);
    uint64_t copied = words_copied(bench);
    for (size_t i = stores; i--;)
        if (entries[i].address >= copied)
            bench->expected[entries[i].address] = entries[i].value;
    for (size_t i = 0; i < listed; i++)
        bench->expected[machine->spaces[words[i].space].base + words[i].address] = words[i].value;
    if (memcmp(bench->vm->memory, bench->expected, copied * sizeof *bench->expected) != 0)
        for (uint64_t at = 0; at < copied; at++)
            compare_word(bench, at, faults);
    for (size_t i = 0; i < stores; i++)
        compare_word(bench, entries[i].address, faults);
    for (size_t i = 0; i < listed; i++)
        compare_word(bench, machine->spaces[words[i].space].base + words[i].address, faults);
    faults->failed |= bench->journal.entries.failed;
}

static void compare(const VectorBench *bench, const Vector *vector, Buffer *faults)
{
    Vm *vm = bench->vm;
    const Machine *machine = vm->machine;
    if (machine->settle)
        machine->settle(vm);
    if (vm->core.steps != vector->steps)
        buffer_printf(faults, "it stopped after %" PRIu64 " steps: %s", vm->core.steps,
                      vm->message);
    for (size_t i = 0; i < BUFFER_COUNT(ProgramRegister, vector->after.registers); i++) {
        const ProgramRegister *set = &BUFFER_ITEMS(ProgramRegister, vector->after.registers)[i];
        const RegisterInfo *info = &machine->registers[set->index];
        note_difference(faults, info->name, machine->get_register(vm, 0, set->index), set->value,
                        info->radix, info->digits);
    }
    compare_memory(bench, &vector->after, faults);
    if (vector->cycles != VM_NEVER)
        note_difference(faults, "the cycle count", vm_cycles(vm), vector->cycles, 10, 1);
}

VectorResult vector_try(VectorBench *bench, const Vector *vector, Error *error)
{
    const Machine *machine = vector->before.machine;
    if (!power_on(bench, machine, error) || !program_configure(&vector->before, bench->vm, error))
        return VECTOR_BROKEN;
    Vm *vm = bench->vm;
    program_deposit(&vector->before, vm);
    if (machine->start)
        machine->start(vm);
    memcpy(bench->expected, vm->memory, words_copied(bench) * sizeof *vm->memory);
    buffer_cut(&bench->journal.entries, 0);
    vm_run(vm, (Limits){.steps = vector->steps, .cycles = VM_NEVER});
    bench->steps += vm->core.steps;
    bench->translated_steps += vm->statistics.translated_steps;

    Buffer faults = {0};
    compare(bench, vector, &faults);
    VectorResult result = faults.size || faults.failed ? VECTOR_FAILED : VECTOR_PASSED;
    error_set(error, "%s", buffer_text(&faults));
    buffer_free(&faults);
    return result;
}

bool vectors_run(const char *path, const Machine *machine, EngineKind engine, FILE *failures,
                 VectorTotals *totals, Error *error)
{
    Text text;
    VectorBench bench = {.engine = engine};
    VectorResult result = VECTOR_PASSED;
    bool any = false;
    if (!text_open(&text, path, error))
        return false;
    for (const char *line; result != VECTOR_BROKEN && (line = text_next(&text));) {
        Vector vector;
        const char *start = line + strspn(line, " \t\f");
        if (!*start || *start == '#' || !strncmp(start, "//", 2))
            continue;
        any = true;
        result = vector_parse(&vector, line, machine, error) ? vector_try(&bench, &vector, error)
                                                             : VECTOR_BROKEN;
        totals->passed += result == VECTOR_PASSED;
        totals->failed += result == VECTOR_FAILED;
        if (result != VECTOR_PASSED)
            error_prefix(error, "%s:%u: %s%s", path, text.line,
                         result == VECTOR_FAILED ? vector.name : "",
                         result == VECTOR_FAILED ? " failed: " : "");
        if (result == VECTOR_FAILED)
            fprintf(failures, "%s\n", error->text);
        vector_free(&vector);
    }
    totals->steps += bench.steps;
    totals->translated_steps += bench.translated_steps;
    vector_bench_free(&bench);
    text_close(&text);
    return any ? result != VECTOR_BROKEN : error_set(error, "%s: it holds no vectors", path);
}
