/* Vectors from the states that a run passes through. */
#include "runtime/interpret.h"
#include "validate/vector.h"

#include <inttypes.h>

/* Steps that give nothing new are sampled ever more thinly, so a loop that waits costs little. */
enum {
    PATIENT_STEPS = 32,
    LONGEST_STRIDE = 1 << 12,
    MOST_FRUITLESS = 2000
};

static uint64_t stride_after(uint64_t fruitless)
{
    return fruitless < PATIENT_STEPS
               ? 0
               : earlier(fruitless * fruitless / PATIENT_STEPS, LONGEST_STRIDE);
}

static bool record_step(Trial *trial, Vm *vm, const Journal *used, Map *seen, FILE *out,
                        VectorCounts *counts)
{
    Vector vector;
    if (!vm->core.processor[0].running || !vector_capture(&vector, trial, vm, used, 1)) {
        counts->unusable++;
        return false;
    }
    bool is_new = vector_is_new(&vector, seen);
    if (is_new) {
        snprintf(vector.name, sizeof vector.name, "%s/%" PRIu64,
                 vm->machine->opcode_names[vector.opcode], vm->core.steps + 1);
        vector_write(&vector, out);
        counts->written++;
    } else {
        counts->repeated++;
    }
    vector_free(&vector);
    return is_new;
}

bool vectors_record(Vm *vm, const VectorRequest *request, FILE *out, VectorCounts *counts,
                    Error *error)
{
    Trial trial;
    Journal used = {.only_pages = true};
    Map seen = {0};
    if (!trial_open(&trial, vm->machine, error))
        return false;
    bool opened = journal_open(&used, vm);
    Limits limits = {vm->core.steps, request->limits.cycles, true};
    for (uint64_t fruitless = 0; opened && counts->written < request->count;) {
        counts->gave_up = fruitless == MOST_FRUITLESS;
        if (counts->gave_up || limits.steps >= request->limits.steps ||
            vm_run(vm, limits) != STOP_MAX_STEPS)
            break;
        fruitless = record_step(&trial, vm, &used, &seen, out, counts) ? 0 : fruitless + 1;
        limits.steps += earlier(request->every, INT64_MAX) + stride_after(fruitless);
    }
    bool whole = opened && !used.pages.failed;
    map_clear(&seen);
    journal_close(&used, vm);
    trial_close(&trial);
    return whole || error_set(error, "out of memory");
}
