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
Action do_break, do_watch, do_catch;                  /* set_point.c */
Action do_delete, do_info;                            /* points.c */
Action do_search;                                     /* search.c */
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
bool is_users_hit(Debugger *debugger);
/* One operation. A point whose condition fails is no reason to say more. */
Outcome step_once(Debugger *debugger);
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
/* The same, or else one of the assembler's constants. */
bool read_operand(const Debugger *debugger, const char *text, unsigned radix, unsigned bits,
                  uint64_t *value, Error *error);
/* The register that the text names, or -1. A symbol spelt exactly so comes first. */
int read_register(const Debugger *debugger, const char *text);
bool read_address(const Debugger *debugger, const char *text, unsigned *space, uint64_t *address,
                  Error *error);

typedef struct {
    unsigned space;
    uint64_t address, words;
} Span;

bool is_range(const char *text);
/* "FIRST..LAST", or an address and perhaps a count. */
bool read_span(const Debugger *debugger, const char *text, const char *count, Span *span,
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
/* "OPERATION at PLACE", for what changed something. A `cpu` below 0 is none. */
void show_writer(Debugger *debugger, int cpu, uint64_t key);
void show_close(Debugger *debugger);
Instruction next_operation(const Debugger *debugger, unsigned cpu);

/* ---- points.c ---- */

/* Numbers the point, and shows it. */
bool points_add(Debugger *debugger, Point *point, Error *error);
/* Tells the machines of the user's points, and of so many more breakpoints. */
bool points_apply(Debugger *debugger, const Breakpoint *more, size_t count, Error *error);
/* The user's point that the latest hit was at, of each kind, or NULL. Its condition holds. */
const Point *points_arrived(Debugger *debugger, const Hit *hit);
const Point *points_stored(Debugger *debugger, const Hit *hit);
const Point *points_caught(Debugger *debugger, const Hit *hit);
/* Says so if the point stopped the run only because its condition could not be judged. */
void points_explain(Debugger *debugger, const Point *point);

/* ---- inspect.c ---- */

/* Whether a register is as wide as a word of memory, and is read as one. */
bool holds_word(const Machine *machine, unsigned index);
void show_register_value(Debugger *debugger, unsigned index, uint64_t value);
void show_memory(Debugger *debugger, unsigned index, uint64_t address, uint64_t count);

/* ---- catch.c ---- */

/* "interrupt [CAUSE]" or "transfer [UNIT]". */
bool read_catch(const Debugger *debugger, Words words, Point *point, Error *error);
void show_catch(Debugger *debugger, const Point *point);
void report_catch(Debugger *debugger, const Point *point, const Hit *hit);

/* ---- condition.c ---- */

bool condition_read(const Debugger *debugger, Words words, Condition *condition, Error *error);
/* If it needs a stop, the machine must be the one shown, and the processor the chosen one. */
bool condition_judge(const Debugger *debugger, const Condition *condition, Vm *vm, unsigned cpu,
                     bool *holds, Error *error);

/* ---- outcome.c ---- */

/* Says why the machine stopped, and where. False for OUTCOME_FAILED. */
bool report_outcome(Debugger *debugger, Outcome outcome, Error *error);

#endif
