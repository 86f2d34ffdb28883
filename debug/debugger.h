/* The debugger: takes commands a line at a time, and writes its answers (docs/debugging.md). It
 * knows no machine, and no terminal. */
#ifndef CORELIFT_DEBUG_DEBUGGER_H
#define CORELIFT_DEBUG_DEBUGGER_H

#include "debug/condition.h"
#include "debug/tracer.h"

/* A breakpoint, a watchpoint or a catchpoint, as the user set it. */
typedef struct {
    unsigned number;
    bool watches;
    unsigned space;
    uint64_t address;
    uint64_t words; /* of a watchpoint */
    uint64_t key;   /* of a breakpoint */
    /* In place of those, in a compiled program: a procedure, or else a line, of its CodeMap. */
    bool in_source;
    uint32_t procedure, file, line;
    Catch wanted; /* in place of all those, unless its kind is CATCH_NOTHING */
    Condition condition;
} Point;

typedef struct {
    Travel travel;
    const Program *program;
    const Machine *machine;
    FILE *out;
    Limits limits;
    unsigned cpu; /* the processor that commands are about */
    Buffer points;
    unsigned points_made;
    bool has_own_breakpoints; /* A command has added some, beside the user's. */
    Tracer stacks, inner;     /* from the beginning; and from a call that is being stepped over */
    bool line_open;           /* the guest has printed part of a line */
    Buffer sources;           /* for each of the program's files, once it has been shown */
    bool repeatable;          /* an empty line at a terminal should do the last command again */
    bool finished;
    int status; /* that `quit` or the script asked for */

    /* For a compiled program; otherwise the map is NULL. See debug/source.h. */
    const struct CodeMap *map;
    const struct Target *target;
    Buffer activations;   /* at the moment shown */
    size_t frame;         /* the one of those that commands are about */
    bool frame_is_latest; /* the user has asked to stop there, so it may be the run-time's */
    uint32_t listed_file, listed_line; /* where `list` goes on; the line is 0 if it has not begun */
} Debugger;

/* The Debugger must not move afterwards. On failure there is nothing to close. */
bool debugger_open(Debugger *debugger, Operator *the_operator, FILE *out,
                   volatile sig_atomic_t *interrupt, Error *error);
void debugger_close(Debugger *debugger);
bool debugger_obey(Debugger *debugger, const char *line, Error *error);
/* The names of the commands, in turn, and then NULL. */
const char *debugger_command_name(const Debugger *debugger, unsigned index);
/* The same for a compiled program's procedures and variables. Some are "". */
const char *debugger_source_name(const Debugger *debugger, unsigned index);
/* Says which step and cycle it is, and shows the next operation. */
void debugger_show_place(Debugger *debugger);

#endif
