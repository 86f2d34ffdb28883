/* A machine made ready to run from what a user gave: a program, set-up file or snapshot, and the
 * options beside it. */
#ifndef CORELIFT_LIBRARY_SESSION_H
#define CORELIFT_LIBRARY_SESSION_H

#include "frontend/program.h"
#include "library/script.h"

typedef struct {
    const char *program; /* a file, or NULL if `orders` boot the machine */
    const char *machine; /* or NULL */
    EngineKind engine;
    Script orders;   /* define, set, attach and boot; they override a set-up file's */
    FILE *output;    /* the guest's console and printers; may be NULL */
    FILE *messages;  /* remarks on media, and an assembly's errors; may be NULL */
    Buffer *listing; /* of an assembly; may be NULL */
} SessionOptions;

typedef struct {
    Vm *vm;
    Program program;     /* as it was loaded; of a snapshot, only the symbols */
    Script script;       /* from the set-up file */
    size_t next;         /* the first of its orders that is still to be followed */
    Script recording;    /* to be replayed beside it */
    uint64_t first_step; /* the steps done before the snapshot was saved */
} Session;

/* On failure there is nothing to close. */
bool session_open(Session *session, const SessionOptions *options, Error *error);
void session_close(Session *session);
/* Reads source or a core image, and no more. */
bool session_read_program(const SessionOptions *options, Program *program, Error *error);
/* Adds the orders in a file to those still to be followed, or takes it as the recording. */
bool session_add_script(Session *session, const char *path, Error *error);
/* Writes a snapshot of this Vm or another, with the program's symbols. */
bool session_save(const Session *session, Vm *vm, const char *path, Error *error);

#endif
