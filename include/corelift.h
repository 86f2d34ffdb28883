/* libcorelift: runs programs for historic computers inside your own program.
 *
 *     CoreliftError error;
 *     Corelift *machine = corelift_create("b5500", CORELIFT_JIT, &error);
 *     if (machine && corelift_load(machine, "sieve.asm", NULL, &error))
 *         while (corelift_run(machine, 1000000, &error) == CORELIFT_PAUSED)
 *             printf("%" PRIu64 " steps\n", corelift_steps(machine));
 *     corelift_destroy(machine);
 *
 * The guest does the same under every engine, and wherever it is paused.
 *
 * Errors. A function that can fail returns false, NULL or CORELIFT_ERROR, and describes the cause
 * in its last argument, which may be NULL. The library never exits, installs no signal handler, and
 * prints nothing unasked.
 *
 * Threads. Machines share nothing, so each may run on a thread of its own. Use one machine from one
 * thread at a time. CORELIFT_JIT starts a thread to compile on, so destroy each machine before the
 * process exits, and do not use one in the child of a fork().
 *
 * Names of machines, registers, spaces, settings and units are those that `corelift machines`
 * lists, in either letter case. Only pointers that are said to allow it may be NULL. */
#ifndef CORELIFT_H
#define CORELIFT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct Corelift Corelift;

typedef struct {
    char text[1024]; /* where and what: "sieve.asm:14:9: unknown operator 'OPCD'" */
} CoreliftError;

/* Such as "0.1.0". */
const char *corelift_version(void);
/* The machines' names, from index 0, and then NULL. */
const char *corelift_machine_name(unsigned index);

/* ---- Creating and loading ---- */

typedef enum {
    CORELIFT_JIT,    /* interprets, and compiles hot code */
    CORELIFT_INTERP, /* only interprets, and never loads LLVM */
    CORELIFT_EAGER   /* compiles all code before it first runs, for testing */
} CoreliftEngine;

/* A machine just powered on: memory is clear, the units are empty, and the first processor is ready
 * to run. */
Corelift *corelift_create(const char *name, CoreliftEngine engine, CoreliftError *error);
/* Closes its media. `machine` may be NULL. */
void corelift_destroy(Corelift *machine);

/* Powers on again and loads ALGOL source, a job deck, assembler source, a core image, a set-up file
 * or a snapshot.
 *
 * `setup`, which may be NULL, holds further lines as a set-up file has them: settings, `define`,
 * `file`, `deck`, `dialect`, `layout`, `attach`, `ring` and `boot`, as in
 * "define N=5\nmemory = 16K\nattach CRA=job.card". With `boot`, `path` may be NULL.
 *
 * Callbacks stay attached. Devices, points, a recording and profiling end. A failure leaves the
 * machine just powered on. */
bool corelift_load(Corelift *machine, const char *path, const char *setup, CoreliftError *error);
/* The same, for a program that is in memory. `name` stands for its file: it appears in messages and
 * breakpoints, and its ending, such as ".alg" or ".asm", says what it is. */
bool corelift_load_text(Corelift *machine, const char *name, const char *text, const char *setup,
                        CoreliftError *error);
/* Writes a snapshot, media included, that corelift_load() or the corelift program can go on from.
 */
bool corelift_save(Corelift *machine, const char *path, CoreliftError *error);

/* ---- Running ---- */

typedef enum {
    CORELIFT_PAUSED, /* it has done what was asked, and can go on */
    CORELIFT_HALTED, /* it halted, or is spinning or waiting with nothing that could end that */
    CORELIFT_FAULT,  /* the guest can go no further */
    CORELIFT_ERROR,  /* Corelift cannot: a medium, a device or a script's order has failed */
    CORELIFT_HIT     /* it has come to a breakpoint or watchpoint, and can go on */
} CoreliftStop;

#define CORELIFT_NO_LIMIT UINT64_MAX

/* Runs to the first boundary between operations that is at least `cycles` from now, unless the
 * machine stops first. A set-up file's script is followed on the way. For every result but
 * CORELIFT_PAUSED, `why` gets the reason.
 *
 * A machine that was only spinning or waiting goes on if it is given something to do and is run
 * again. One that halted itself stays so until it is loaded or booted. */
CoreliftStop corelift_run(Corelift *machine, uint64_t cycles, CoreliftError *why);
/* The same, for exactly so many operations, on whichever processors do them. */
CoreliftStop corelift_step(Corelift *machine, uint64_t steps, CoreliftError *why);

/* Both count from power-on. */
uint64_t corelift_cycles(const Corelift *machine);
uint64_t corelift_steps(const Corelift *machine);
/* How many of the steps since the load were done by compiled code. This alone varies by run. */
uint64_t corelift_translated_steps(const Corelift *machine);
uint64_t corelift_cycles_per_second(const Corelift *machine);

/* ---- State ---- */

/* Processors are numbered from 0. A value too wide for the register is refused. */
bool corelift_read_register(Corelift *machine, unsigned processor, const char *name,
                            uint64_t *value, CoreliftError *error);
bool corelift_write_register(Corelift *machine, unsigned processor, const char *name,
                             uint64_t value, CoreliftError *error);

typedef struct {
    const char *space; /* such as "pp3" or "cm"; NULL is the machine's first */
    uint64_t word;
} CoreliftAddress;

/* Reads a symbol of the program, "SYMBOL+OFFSET" or a number, perhaps after "SPACE:"; or the name
 * of an ALGOL variable that belongs to no procedure. Numbers are in the machine's own radix. */
bool corelift_find_address(const Corelift *machine, const char *text, CoreliftAddress *address,
                           CoreliftError *error);
/* Each guest word, with any tag, is the low bits of one uint64_t. If any address or word is out of
 * range, nothing is written. Writing over code discards its translations. */
bool corelift_read_memory(const Corelift *machine, CoreliftAddress address, uint64_t *words,
                          size_t count, CoreliftError *error);
bool corelift_write_memory(Corelift *machine, CoreliftAddress address, const uint64_t *words,
                           size_t count, CoreliftError *error);

/* The value of an INTEGER, REAL or BOOLEAN of an ALGOL program that belongs to no procedure. */
bool corelift_read_variable(const Corelift *machine, const char *name, double *value,
                            CoreliftError *error);

/* Its texts last until the next load. */
typedef struct {
    const char *file;
    unsigned line;
    const char *routine; /* the ALGOL procedure, or the nearest symbol, or NULL */
} CoreliftLine;

/* The source line that a processor is at. In ALGOL's run-time, that is the line which called it.
 * False if there is none. */
bool corelift_find_line(const Corelift *machine, unsigned processor, CoreliftLine *line);

#define CORELIFT_DIGEST_SIZE 33

/* A digest of all registers, memory and device output: the `state` of the program's report. */
void corelift_digest(Corelift *machine, char digest[CORELIFT_DIGEST_SIZE]);

/* ---- Breakpoints and watchpoints ----
 * Points are numbered from 1, and `number` may be NULL. They change nothing for the guest. */

/* Stops a run when a processor arrives at a place, before the operation there. In ALGOL that is
 * "LINE", "FILE:LINE" or a procedure; otherwise "FILE:LINE", or what corelift_find_address() reads.
 * A line with no code stands for the next that has some. */
bool corelift_add_breakpoint(Corelift *machine, const char *place, unsigned *number,
                             CoreliftError *error);
/* Stops a run after the operation or transfer that changes one of so many words. */
bool corelift_add_watchpoint(Corelift *machine, CoreliftAddress address, size_t count,
                             unsigned *number, CoreliftError *error);
bool corelift_remove_point(Corelift *machine, unsigned number, CoreliftError *error);

typedef struct {
    unsigned breakpoint, watchpoint; /* each is 0 if none was hit; one step may hit both */
    int processor;                   /* that arrived, or else that stored; -1 for a device */
    CoreliftAddress address;         /* of the watched word that changed first */
    uint64_t old_word;
} CoreliftHit;

/* What the latest run hit, until a point is added or removed. */
CoreliftHit corelift_hit(const Corelift *machine);

/* ---- Devices ---- */

/* One transfer to or from a unit, or one movement of its medium. */
typedef struct {
    const char *unit;
    uint64_t cycle;
    uint64_t amount;  /* the columns, characters, frames or cells moved */
    bool output;      /* from the machine to the medium */
    const char *text; /* what a printer or console wrote, in UTF-8, not terminated; or NULL */
    size_t text_size;
} CoreliftTransfer;

/* Called in the middle of a run, on the thread that asked for it. `transfer` lasts until it
 * returns. It must call no function on this machine: note what happened, and act at the pause. */
typedef void CoreliftCallback(void *context, const CoreliftTransfer *transfer);

/* Has `callback` hear each transfer on a unit, or on every unit if `unit` is NULL, in place of any
 * callback that was there. A NULL `callback` detaches. What a printer or console writes goes
 * nowhere else, unless the unit has a file. */
bool corelift_attach_callback(Corelift *machine, const char *unit, CoreliftCallback *callback,
                              void *context, CoreliftError *error);
/* Mounts "FILE[,OPTION]...", as --attach does. */
bool corelift_attach_file(Corelift *machine, const char *unit, const char *file,
                          CoreliftError *error);
/* Mounts a copy of a deck, tape or disk image. It is writable, and reaches no file. */
bool corelift_attach_bytes(Corelift *machine, const char *unit, const void *image, size_t size,
                           CoreliftError *error);
/* Types UTF-8 text on the console. '\n' is the return key. */
bool corelift_type(Corelift *machine, const char *text, CoreliftError *error);
/* Does now what one line of a set-up file says, such as "detach MTA", "ring MTA=on" or "boot CRA".
 * Orders that wait are refused. */
bool corelift_order(Corelift *machine, const char *line, CoreliftError *error);

/* ---- Devices of your own ---- */

typedef enum {
    CORELIFT_READ,  /* the guest wants a record */
    CORELIFT_WRITE, /* the guest has one for the device */
    CORELIFT_TIME   /* how long does this operation take? */
} CoreliftQuestion;

typedef enum {
    CORELIFT_DATA,
    CORELIFT_TAPE_MARK,
    CORELIFT_NO_RECORD, /* blank tape; in a write, the tape is erased from here */
    CORELIFT_BAD_RECORD /* of a tape or disk: the guest is told that the transfer failed */
} CoreliftRecordKind;

#define CORELIFT_TEXT_SIZE 512

typedef struct {
    const char *unit;
    CoreliftQuestion question;
    uint64_t cycle;
    /* From 0: the number of a card, of a tape's block or mark, of a paper tape reader's next frame,
     * or of a disk's first cell. So a device need not follow rewinds and backspaces. */
    uint64_t address;
    size_t capacity; /* of `items` */
    /* A card's columns (row 12 is bit 11, then rows 11, 0, 1 ... 9), a line's character codes, a
     * tape's frames or a disk's cells. A read fills them in. Cards and cells start as zero. */
    uint64_t *items;
    /* What a printer, console or punch wrote, as its file would have it. For a card reader, room
     * for CORELIFT_TEXT_SIZE bytes: a line put here takes the place of `items`. Otherwise NULL. */
    char *text;

    /* The device may change these. */
    size_t count; /* of `items`. A read of a tape or paper tape must set it. */
    CoreliftRecordKind kind;
    bool ready;      /* whether the unit is ready from now on */
    uint64_t cycles; /* for CORELIFT_TIME; it starts as what the real unit would take */
} CoreliftRecord;

/* It is called as a CoreliftCallback is, under the same rules: once for each question, in the same
 * order and at the same cycles under every engine, wherever the run is paused. */
typedef void CoreliftDevice(void *context, CoreliftRecord *record);

/* Has `device` play a unit, in place of its medium, and makes it ready. A unit that was being
 * played already, as in a snapshot, keeps its place and its readiness. A console's input still
 * comes from corelift_type(). The order "detach UNIT", or a medium, takes the device off. */
bool corelift_attach_device(Corelift *machine, const char *unit, CoreliftDevice *device,
                            void *context, CoreliftError *error);
/* Between runs, makes such a unit ready or not. The guest hears of it as of a change of medium. */
bool corelift_set_ready(Corelift *machine, const char *unit, bool ready, CoreliftError *error);

/* Straight after a load, begins a recording of all typing, orders, attached files and devices'
 * answers. A NULL `path` ends it. Meanwhile, whatever it could not repeat is refused: writing to
 * registers or memory, corelift_attach_bytes(), and an order straight after a step or a hit. */
bool corelift_record(Corelift *machine, const char *path, CoreliftError *error);
/* As corelift_load(), but the runs that follow repeat a recording, and need no devices. */
bool corelift_replay(Corelift *machine, const char *path, const char *setup, const char *recording,
                     CoreliftError *error);

/* ---- Profiling ---- */

/* Operations that follow one another in memory and always ran together. */
typedef struct {
    CoreliftAddress address; /* of the first */
    unsigned position;       /* its syllable or half within that word */
    unsigned processor;
    const char *symbol; /* the nearest at or before it, or NULL; it lasts until the next load */
    uint64_t executions, steps, cycles;
} CoreliftBlock;

/* Counts from now on, exactly under every engine. `calls` also keeps call stacks, which is slower.
 * Calling it again, with the same `calls`, forgets the counts so far. */
bool corelift_profile_start(Corelift *machine, bool calls, CoreliftError *error);
/* Gives the first `capacity` blocks, hottest first, and in `*count` how many there are in all. */
bool corelift_profile_blocks(Corelift *machine, CoreliftBlock *blocks, size_t capacity,
                             size_t *count, CoreliftError *error);
/* Writes the profile so far as `corelift profile` does. `format` is "text" or "json", or with call
 * stacks also "callgrind", "pprof", "folded" or "html". A `path` of "-" is the standard output. */
bool corelift_profile_write(Corelift *machine, const char *format, const char *path,
                            CoreliftError *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
