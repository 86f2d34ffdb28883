/* Test vectors: a state, some steps, and the state that must follow (docs/formats.md). */
#ifndef CORELIFT_VALIDATE_VECTOR_H
#define CORELIFT_VALIDATE_VECTOR_H

#include "support/map.h"
#include "validate/vector_trial.h"

typedef struct {
    char name[128];
    Program before, after;
    uint64_t steps;
    uint64_t cycles; /* VM_NEVER if it does not say */
    unsigned opcode; /* These two are known only of one that has been captured. */
    int interrupt;
} Vector;

/* `machine` is the one asked for, or NULL. On failure there is nothing to free. */
bool vector_parse(Vector *vector, const char *line, const Machine *machine, Error *error);
void vector_write(const Vector *vector, FILE *out);
void vector_free(Vector *vector);

/* A machine on which to try vectors. All zero but `engine` is a new one. */
typedef struct {
    EngineKind engine;
    Vm *vm;
    uint64_t *expected;
    Journal journal; /* if it interprets; only the words noted there are then compared */
    uint64_t steps, translated_steps;
} VectorBench;

typedef enum {
    VECTOR_PASSED,
    VECTOR_FAILED,
    VECTOR_BROKEN /* it could not be run */
} VectorResult;

/* Unless it passes, the Error says why. */
VectorResult vector_try(VectorBench *bench, const Vector *vector, Error *error);
void vector_bench_free(VectorBench *bench);

typedef struct {
    uint64_t passed, failed, steps, translated_steps;
} VectorTotals;

/* Runs a file of vectors, adds to the totals, and writes a line for each failure. False if the
 * file is malformed. */
bool vectors_run(const char *path, const Machine *machine, EngineKind engine, FILE *failures,
                 VectorTotals *totals, Error *error);

/* Makes the vector for the first processor's next steps, with only the words that matter and no
 * dead register. `used` lists the source's pages. False if the steps cannot be completed. */
bool vector_capture(Vector *vector, Trial *trial, Vm *source, const Journal *used, uint64_t steps);
/* Whether it starts differently from all that have been seen. It is added to them. */
bool vector_is_new(const Vector *vector, Map *seen);

typedef struct {
    uint64_t count; /* in all, from a run; for each operation, in a suite */
    uint64_t every; /* This and the limits are for a run, and the rest for a suite. */
    Limits limits;
    uint64_t seed;
    int opcode; /* the only one wanted, or -1 */
} VectorRequest;

typedef struct {
    uint64_t written;
    uint64_t repeated, unusable; /* steps of a run that were passed over */
    bool gave_up;                /* so many were in a row */
    uint64_t operations, faults; /* of a suite */
    Buffer shortfalls;           /* its operations that have too few cases, as text */
} VectorCounts;

/* Both write vectors, and add to the counts. The Vm must interpret. */
bool vectors_record(Vm *vm, const VectorRequest *request, FILE *out, VectorCounts *counts,
                    Error *error);
bool vectors_generate(const Machine *machine, const VectorRequest *request, FILE *out,
                      VectorCounts *counts, Error *error);

#endif
