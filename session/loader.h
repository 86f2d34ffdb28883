/* Reads whatever a user gives as a program, and whatever that names in turn. */
#ifndef CORELIFT_SESSION_LOADER_H
#define CORELIFT_SESSION_LOADER_H

#include "session/session.h"
#include "session/snapshot.h"

typedef struct {
    const SessionOptions *options;
    Program *program;
    Session *session; /* NULL if only assembler source or a plain image will do */
    bool in_setup;
    bool only_algol, standalone;
    Snapshot snapshot;
    const char *snapshot_name; /* NULL if there is none */
    char *inner_path;
    Buffer defines; /* of const char * */
} Loader;

/* The caller sets `options`, `program` and any wishes, and zeroes the rest. */
bool loader_load(Loader *loader, Error *error);
void loader_free(Loader *loader);

/* Whether some line starts so, after any blanks and in either case. */
bool text_has_line(const Text *text, const char *start);

#endif
