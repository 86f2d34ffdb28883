/* Test vectors: a state, some steps, and the state that must follow (docs/formats.md). */
#ifndef CORELIFT_VALIDATE_VECTOR_H
#define CORELIFT_VALIDATE_VECTOR_H

#include "frontend/program.h"

typedef struct {
    char name[128];
    Program before, after;
    uint64_t steps;
    uint64_t cycles; /* VM_NEVER if it does not say */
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

/* Makes the vector that leads from one state of a machine to a later one, with only the words that
 * matter. False if the steps depend on something that a vector cannot hold, such as a device. The
 * bench must interpret. */
bool vector_capture(Vector *vector, VectorBench *bench, Vm *before, Vm *after);

#endif
