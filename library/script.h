/* Set-up files, and the operator's scripts that they and recordings hold (docs/operating.md). */
#ifndef CORELIFT_LIBRARY_SCRIPT_H
#define CORELIFT_LIBRARY_SCRIPT_H

#include "devices/text.h"
#include "runtime/buffer.h"
#include "runtime/vm.h"

typedef enum {
    /* Said once, of the machine as it is powered on. */
    VERB_MACHINE,
    VERB_PROGRAM,
    VERB_DEFINE,
    /* What an operator does. */
    VERB_SET,
    VERB_ATTACH,
    VERB_DETACH,
    VERB_RING,
    VERB_BOOT,
    VERB_TYPE,
    VERB_KEYS,
    VERB_STOP,
    /* What an operator waits for. */
    VERB_WAIT,
    VERB_AT,
    VERB_DELAY,
    VERB_IDLE
} Verb;

typedef struct {
    Verb verb;
    char *text;      /* the rest of the line, without quotes or comment */
    uint64_t number; /* of at, delay and stop */
    char *where;     /* "FILE:LINE: " */
    char *folder;    /* in which its file names lie, or NULL */
} Order;

/* An array of Order. */
typedef Buffer Script;

/* Adds a line's order, if it has one. `where` and `folder` are copied. */
bool script_add_line(Script *script, const char *line, const char *where, const char *folder,
                     Error *error);
bool script_add(Script *script, Verb verb, const char *text, const char *where, const char *folder,
                Error *error);
bool script_read(Script *script, Text *text, Error *error);
void script_free(Script *script);

/* Writes the order as a line that reads back the same. */
void order_write(const Order *order, FILE *out);
/* Refuses an order that names a unit or setting that the machine lacks. */
bool order_check(const Order *order, const Machine *machine, Error *error);
/* Does what an order from VERB_SET to VERB_KEYS says. */
bool order_perform(const Order *order, Vm *vm, Error *error);

/* The machine's first console, or -1. */
int machine_console(const Machine *machine);

#endif
