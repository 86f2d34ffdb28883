/* Set-up files, and the operator's scripts that they and recordings hold (docs/operating.md). */
#ifndef CORELIFT_SESSION_SCRIPT_H
#define CORELIFT_SESSION_SCRIPT_H

#include "runtime/vm.h"
#include "support/buffer.h"
#include "support/text.h"

typedef enum {
    /* Said once, of the machine as it is powered on. */
    VERB_MACHINE,
    VERB_PROGRAM,
    VERB_DEFINE,
    VERB_FILE, /* this and the next three are for an ALGOL job */
    VERB_DECK,
    VERB_DIALECT,
    VERB_LAYOUT,
    VERB_RECORDING, /* the first line of one, with its version */
    /* What an operator does. */
    VERB_SET,
    VERB_ATTACH,
    VERB_DETACH,
    VERB_RING,
    VERB_BOOT,
    VERB_TYPE,
    VERB_KEYS,
    VERB_SEND,
    VERB_HOST, /* this and the next are written by the library's recordings */
    VERB_ANSWER,
    VERB_PRESS,
    VERB_SAVE,
    VERB_STOP,
    /* What an operator waits for. */
    VERB_TIMEOUT,
    VERB_WAIT,
    VERB_AT,
    VERB_DELAY,
    VERB_IDLE
} Verb;

enum {
    /* A recording is replayed beside its set-up file's script, so its version also says how that is
     * followed. In version 1, `type` does not let the console finish, and `idle` ends only when no
     * timer runs. */
    RECORDING_PLAIN_WAITS = 1,
    RECORDING_VERSION = 2
};

typedef struct {
    Verb verb;
    char *text;      /* the rest of the line, without quotes or comment */
    uint64_t number; /* of recording, stop, timeout, at, delay and idle */
    char *where;     /* "FILE:LINE: " */
    char *folder;    /* in which its file names lie, or NULL */
} Order;

/* An array of Order. */
typedef Buffer Script;

/* NULL after the last. */
static inline const Order *order_at(const Script *script, size_t index)
{
    return index < BUFFER_COUNT(Order, *script) ? &BUFFER_ITEMS(Order, *script)[index] : NULL;
}

/* Adds a line's order, if it has one. `where` and `folder` are copied. */
bool script_add_line(Script *script, const char *line, const char *where, const char *folder,
                     Error *error);
bool script_add(Script *script, Verb verb, const char *text, const char *where, const char *folder,
                Error *error);
bool script_read(Script *script, Text *text, Error *error);
void script_free(Script *script);

/* The names of the orders that can be given to a running machine, in turn, and then NULL. */
const char *order_name(unsigned index);
/* Writes the order as a line that reads back the same. */
void order_write(const Order *order, FILE *out);
/* Refuses an order that names a unit or setting that the machine lacks. */
bool order_check(const Order *order, const Machine *machine, Error *error);
/* Does what an order from VERB_SET to VERB_PRESS says. */
bool order_perform(const Order *order, Vm *vm, Error *error);

/* Lists those orders and the machine's buttons; and its units, with what they hold. */
void orders_explain(const Machine *machine, FILE *out);
void units_explain(const Vm *vm, FILE *out);

/* The machine's first console, or -1. */
int machine_console(const Machine *machine);

#endif
