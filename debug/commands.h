/* What the debugger's commands share. */
#ifndef CORELIFT_DEBUG_COMMANDS_H
#define CORELIFT_DEBUG_COMMANDS_H

#include "debug/debugger.h"

/* The words that follow a command's name. NULL follows the last. */
typedef const char *const *Words;
typedef bool Action(Debugger *debugger, Words words, Error *error);

Action do_step, do_next, do_finish, do_continue, do_goto; /* motion.c */
Action do_reverse_step, do_reverse_continue;
Action do_trace;                                      /* trace.c */
Action do_break, do_watch, do_delete, do_info;        /* points.c */
Action do_examine, do_deposit, do_registers, do_list; /* inspect.c */
Action do_backtrace, do_processor;

static inline Vm *shown_vm(const Debugger *debugger)
{
    return debugger->travel.shown->vm;
}

/* Hands on the Travel's error. Returns false. */
static inline bool travel_failed(const Debugger *debugger, Error *error)
{
    *error = debugger->travel.error;
    return false;
}

/* Makes the moment shown the present, so that it can be changed, and says so if it was not. */
bool prepare_change(Debugger *debugger, Error *error);

/* ---- motion.c ---- */

/* Until a trap, or until there is no point in going on; and the same backwards. */
Outcome run_freely(Debugger *debugger);
Outcome run_back(Debugger *debugger);
/* Whether the latest hit was at one of the user's points. */
bool is_users_hit(const Debugger *debugger);
/* Moves as many times as the operand says, while the outcome is `usual`, and reports it. */
bool repeat_move(Debugger *debugger, Words words, Outcome (*move)(Debugger *), Outcome usual,
                 Error *error);

/* ---- locate.c: reading operands ---- */

/* Whether each processor has a memory of its own. They are then numbered from 0, else from 1. */
bool has_own_spaces(const Machine *machine);
/* The most operations that can start in a word. */
unsigned positions_in_word(const Debugger *debugger);
/* How many of the assembler's units, in which symbols and lines are placed, make one position. */
unsigned units_in_position(const Debugger *debugger);
/* A decimal count of at least 1; `usual` if the text is NULL. */
bool read_count(const char *text, uint64_t usual, uint64_t *count, Error *error);
/* A number in the radix, or in decimal with a point after it. */
bool read_value(const char *text, unsigned radix, unsigned bits, uint64_t *value, Error *error);
/* The register that the text names, or -1. A symbol spelt exactly so comes first. */
int read_register(const Debugger *debugger, const char *text);
bool read_address(const Debugger *debugger, const char *text, unsigned *space, uint64_t *address,
                  Error *error);
/* The place of an operation. NULL is the next one. */
bool read_location(const Debugger *debugger, const char *text, unsigned *cpu, uint64_t *key,
                   Error *error);

/* ---- show.c ---- */

/* Starts an answer, on a line of its own. Returns where to write it. */
FILE *answer(Debugger *debugger);
void show_processor(Debugger *debugger, unsigned cpu);
/* "pp3:0123 <NAME+2>"; a position below 0 is left out. */
void show_address(Debugger *debugger, unsigned space, uint64_t address, int position);
void show_location(Debugger *debugger, const Instruction *instruction);
/* "NAME+2", or else the location. */
void show_name(Debugger *debugger, const Instruction *instruction);
/* The location, code and text. */
void show_operation(Debugger *debugger, const Instruction *instruction);
/* "  FILE:LINE", and the line itself if `whole`; nothing if there is no source. */
void show_source(Debugger *debugger, const Instruction *instruction, bool whole);
/* Its digits, and what it is. */
void show_word(Debugger *debugger, unsigned space, uint64_t word);
void show_close(Debugger *debugger);
Instruction next_operation(const Debugger *debugger, unsigned cpu);

/* ---- points.c ---- */

/* Tells the machines of the user's points, and of so many more breakpoints. */
bool points_apply(Debugger *debugger, const Breakpoint *more, size_t count, Error *error);
/* The user's point that the latest hit was at, of each kind, or NULL. */
const Point *points_arrived(const Debugger *debugger, const Hit *hit);
const Point *points_stored(const Debugger *debugger, const Hit *hit);

/* ---- outcome.c ---- */

/* Says why the machine stopped, and where. False for OUTCOME_FAILED. */
bool report_outcome(Debugger *debugger, Outcome outcome, Error *error);

#endif
