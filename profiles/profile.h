/* Where a guest spent its cycles. The counts are exact, and the same under every engine. */
#ifndef CORELIFT_PROFILES_PROFILE_H
#define CORELIFT_PROFILES_PROFILE_H

#include "frontend/program.h"
#include "runtime/tally.h"

#include <jansson.h>

/* Operations that follow one another in memory and always ran together. */
typedef struct {
    const OperationTally *const *operations;
    size_t length;
    uint64_t steps, cycles;
    const ProgramSymbol *symbol; /* the nearest at or before it, or NULL */
} Block;

typedef struct {
    Vm *vm;
    const Program *program;
    const OperationTally **operations;
    size_t operation_count;
    Block *blocks; /* hottest first */
    size_t block_count;
    uint64_t steps, cycles, idle_cycles; /* of all processors */
} Profile;

/* From the Vm's tally, which began at cycle `since`. */
bool profile_gather(Profile *profile, Vm *vm, const Program *program, uint64_t since, Error *error);
void profile_free(Profile *profile);

/* Adds the profile's members to a run's report. */
void profile_add_json(const Profile *profile, json_t *report);
void profile_write_text(const Profile *profile, uint64_t rows, bool annotate, FILE *out);

#endif
