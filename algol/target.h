/* A machine that ALGOL is compiled for: its code generator, and how to look into a job on it. */
#ifndef CORELIFT_ALGOL_TARGET_H
#define CORELIFT_ALGOL_TARGET_H

#include "algol/language/language.h"
#include "algol/map/map.h"
#include "frontend/program.h"

enum {
    DISK_SEGMENT_WORDS = 30
};

typedef struct {
    uint32_t stack_words; /* from ?STACK; 0 leaves it to the generator */
    /* The job is to be booted with no Corelift beside it, so a fault is typed on the console. */
    bool standalone;
} GenerateOptions;

typedef struct {
    Program *program; /* the words and registers from which the job starts, as after a boot */
    CodeMap *map;
    /* Of uint64_t: the job disk's words from its segment 0, in whole segments. It holds a loader,
     * so that the disk boots, and all code and constants. The run-time's first_file_segment is the
     * next. */
    Buffer disk;
} Generated;

/* How a job ended: see stop_job in runtime/README.md. */
typedef struct {
    uint32_t fault; /* a row of faults.def */
    int64_t detail;
} JobEnd;

/* A procedure or thunk that has been entered and not left. */
typedef struct {
    CodePlace place; /* within the operation that it is doing */
    uint64_t frame;  /* the address from which Variable.cell counts */
} Activation;

typedef struct Target {
    const char *machine;       /* as -m names it */
    const char *system_folder; /* of its own part of the run-time */
    MachineTraits traits;
    unsigned syllables_per_word;
    /* The units that the control program drives. `tapes` ends with NULL. */
    const char *disk, *reader, *punch, *printer, *console;
    const char *const *tapes;

    /* Reports what does not fit the machine as errors of the compilation. */
    void (*generate)(Compilation *compilation, Module *module, const GenerateOptions *options,
                     Generated *generated);
    /* The bytes of the disk unit's image that hold these words, and the reverse. A word takes
     * `disk_word_bytes`, and the image has no gaps. */
    unsigned disk_word_bytes;
    void (*encode_disk)(const uint64_t *words, size_t count, uint8_t *bytes);
    void (*decode_disk)(const uint8_t *bytes, size_t count, uint64_t *words);

    /* These read only guest memory and registers, change nothing, and are safe on any state. */

    /* False unless the machine has halted at the end of a job. */
    bool (*job_end)(const Vm *vm, JobEnd *end);
    /* Where a segment lies now. False if it is absent. */
    bool (*segment_address)(const Vm *vm, uint32_t segment, uint64_t *address);
    /* The segment that holds a word now, and where that begins. False if none does. */
    bool (*segment_at)(const Vm *vm, uint64_t address, uint32_t *segment, uint64_t *start);
    /* Fills in the job's activations, the latest first, and returns how many. It works in the
     * control program too, and after a fault. */
    size_t (*activations)(const Vm *vm, Activation *activations, size_t capacity);
    /* The number of words in an array, whose descriptor is in a cell, after `count` indexes that
     * leave at least one dimension; and the word that a full set of them chooses, from memory or
     * the disk. Each is false if there is none. */
    bool (*array_size)(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                       uint64_t *size);
    bool (*array_word)(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                       uint64_t *word);
    /* The value of a CELL_VALUE or CELL_NAME. False if a thunk would have to run. */
    bool (*cell_value)(const Vm *vm, uint64_t cell, uint64_t *word);
} Target;

extern const Target b5500_target, b7700_target;

#endif
