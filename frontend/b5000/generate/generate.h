/* Generated programs for validation: a short loop of random statements, which calls procedures,
 * thunks and stream procedures of the same. Most cells hold what their users expect, and some hold
 * anything. A control program starts transfers and resumes after every interrupt. */
#ifndef CORELIFT_FRONTEND_B5000_GENERATE_GENERATE_H
#define CORELIFT_FRONTEND_B5000_GENERATE_GENERATE_H

#include "frontend/b5000/exec/exec.h"
#include "frontend/habits.h"

enum {
    HANDLER = 0200,
    TRANSFER = 0240,
    DISPATCHER = 0300,
    OTHER_STACK = 01000, /* of a second job, which runs the same code */
    STACK = 01400,
    PRT = 02000,
    OTHER_PRT = 02100,
    CODE = 04000,
    ROUTINE_WORDS = 24,
    ROUTINES = 7, /* the main loop, then two each of procedures, thunks and stream procedures */
    OVERLAID_ROUTINE = 1,
    OVERLAY_CODE = 04400,
    FIRST_FRAME = 04500, /* of those other than the routine's own place */
    FIRST_IMAGE = 05000,
    TURN_TABLES = 05400,
    DATA = 06000,
    DATA_WORDS = 48
};

/* Cells of the PRT. */
enum {
    COUNTER = 012,
    STACK_TOP,
    CODE_WORD,
    CODE_CHANGE,
    LABEL,
    PROGRAMS = 020,
    NUMBERS = 030,
    DESCRIPTORS = 040,
    RESULTS = 044,
    PRT_WORDS = 050, /* Random statements do not name those that follow. */
    OVERLAY_PROGRAM = PRT_WORDS,
    COPY_PROGRAM,
    TURN,
    TABLE_OF_IMAGES,
    TABLE_OF_FRAMES,
    TABLE_OF_PROGRAMS,
    TABLE_OF_ARRAYS,
    ALL_PRT_WORDS
};

typedef struct {
    Vm *vm;
    Random *random;
    uint32_t pc;
    unsigned routine;
    Habits habits;
} Writer;

/* generate.c */
Word b5000_any_descriptor(Writer *w);
/* Returns how many of its words come before the padding. */
unsigned b5000_write_routine(Writer *w, unsigned routine, uint32_t start);

/* system.c */
void b5000_write_control_program(Writer *w, bool second);
/* Chooses other models of the units, and has the control program use a tape. */
void b5000_vary_units(Writer *w);
void b5000_write_overlays(Writer *w);
/* Replaces that control program with a busier one. `job` is the processor that runs the loop. */
void b5000_write_system(Writer *w, const Cpu *job, bool second);

static inline unsigned below(Writer *w, unsigned bound)
{
    return (unsigned)random_below(w->random, bound);
}

static inline void emit(Writer *w, Op op, unsigned n)
{
    Word *word = &w->vm->memory[w->pc >> 2];
    *word = with(*word, syllable_field(w->pc++ & 3), syllable_of(op, n));
}

static inline uint32_t start_of(unsigned routine)
{
    return CODE + routine * ROUTINE_WORDS;
}

#endif
