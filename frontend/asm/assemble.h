/* The assembler, for whoever wants a program. Machines see it through syntax.h. */
#ifndef CORELIFT_FRONTEND_ASM_ASSEMBLE_H
#define CORELIFT_FRONTEND_ASM_ASSEMBLE_H

#include "frontend/program.h"
#include "support/text.h"

typedef struct {
    const char *const *defines; /* "NAME=VALUE", or "NAME" for 1 */
    size_t define_count;
    Buffer *listing;  /* if not NULL, gets the listing, even of a source with errors */
    FILE *messages;   /* if not NULL, gets every error, and the Error only counts them */
    Buffer *included; /* if not NULL, gets the name of each included file, and a NUL after it */
} AssemblyOptions;

/* Fills an empty program, whose machine, if it has one, is the one asked for. Without `messages`,
 * the Error is the first in the source. */
bool assemble(const Text *source, const AssemblyOptions *options, Program *program, Error *error);

#endif
