/* Making a vector from a run. Nothing records what an operation reads, so the words that matter
 * are found by leaving the others out and trying the vector again. */
#include "validate/vector.h"

#include <string.h>

static bool passes(VectorBench *bench, const Vector *vector)
{
    Error error;
    return vector_try(bench, vector, &error) == VECTOR_PASSED;
}

/* Drops what it can of `count` words from `first`, and returns how many of them stay. */
static size_t prune(VectorBench *bench, Vector *vector, size_t first, size_t count)
{
    Buffer all = vector->before.words, fewer = {0};
    size_t size = sizeof(ProgramWord), end = (first + count) * size;
    if (!count)
        return 0;
    buffer_add(&fewer, all.data, first * size);
    buffer_add(&fewer, all.data + end, all.size - end);
    vector->before.words = fewer;
    if (!fewer.failed && passes(bench, vector)) {
        buffer_free(&all);
        return 0;
    }
    buffer_free(&fewer);
    vector->before.words = all;
    if (count == 1)
        return 1;
    size_t kept = prune(bench, vector, first, count / 2);
    return kept + prune(bench, vector, first + kept, count - count / 2);
}

bool vector_capture(Vector *vector, VectorBench *bench, Vm *before, Vm *after)
{
    const Machine *machine = before->machine;
    *vector = (Vector){.before.machine = machine,
                       .after.machine = machine,
                       .steps = after->core.steps - before->core.steps,
                       .cycles = vm_cycles(after) - vm_cycles(before)};
    if (machine->settle) {
        machine->settle(before);
        machine->settle(after);
    }
    for (unsigned i = 0; i < machine->register_count; i++) {
        uint64_t value = machine->get_register(before, 0, i);
        if (value)
            program_add_register(&vector->before, 0, i, value);
        program_add_register(&vector->after, 0, i, machine->get_register(after, 0, i));
    }
    for (unsigned index = 0; index < machine->space_count; index++) {
        const Space *space = &machine->spaces[index];
        const uint64_t *old = before->memory + space->base, *now = after->memory + space->base;
        for (uint64_t at = 0; at < space->words; at++) {
            if (old[at])
                program_add_word(&vector->before, index, at, old[at]);
            if (now[at] != old[at])
                program_add_word(&vector->after, index, at, now[at]);
        }
    }
    if (!passes(bench, vector))
        vector->cycles = VM_NEVER; /* they may depend on a cache, or on another processor */
    if (!vector->steps || !passes(bench, vector)) {
        vector_free(vector);
        return false;
    }
    prune(bench, vector, 0, BUFFER_COUNT(ProgramWord, vector->before.words));
    return true;
}
