/* A machine on which to try the same few steps many times over, with different words in memory.
 * A trial costs only what its steps touch, however large the memory is. */
#ifndef CORELIFT_VALIDATE_VECTOR_TRIAL_H
#define CORELIFT_VALIDATE_VECTOR_TRIAL_H

#include "frontend/program.h"
#include "runtime/journal.h"

typedef struct {
    Core core;
    Buffer state;
} SavedState;

typedef struct {
    Vm *vm; /* Between trials its memory may be written directly. */
    Journal journal;
    SavedState power_on, start;
    uint64_t blank[JOURNAL_PAGE]; /* its first words at power-on; the others are zero */
} Trial;

enum {
    NO_INTERRUPT = -1
};

typedef struct {
    Buffer registers; /* a uint64_t for each */
    Buffer changes;   /* of JournalEntry, with the new values, in order of address */
    uint64_t cycles;
    int interrupt;
} TrialResult;

bool trial_open(Trial *trial, const Machine *machine, Error *error);
void trial_close(Trial *trial);
/* Makes each trial start as a machine just powered on that has the registers of `source`, and adds
 * to `before` those that a vector must name. */
void trial_take_registers(Trial *trial, Vm *source, Program *before);
/* False if it could not do so many steps. Memory is left as it was. */
bool trial_run(Trial *trial, uint64_t steps, TrialResult *result);
/* Whether no operation could read that register, as the latest trial left the machine. */
bool trial_is_dead(Trial *trial, unsigned index);

/* The cause of an interrupt that any Vm has taken since the last call, or NO_INTERRUPT. */
int trial_take_interrupt(Vm *vm);

/* Cycles do not count. */
bool trial_results_agree(const TrialResult *a, const TrialResult *b);
void trial_result_free(TrialResult *result);

/* The index of the space that holds a word of the memory array, or -1. */
int space_holding(const Machine *machine, uint64_t address);

#endif
