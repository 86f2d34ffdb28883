/* Generated programs for validation. A loop at level 2 calls a procedure of random statements,
 * which may call others and thunks. Most cells hold what their users expect, and some hold
 * anything. After a fault the handler starts the loop afresh. */
#ifndef CORELIFT_FRONTEND_B7700_GENERATE_GENERATE_H
#define CORELIFT_FRONTEND_B7700_GENERATE_GENERATE_H

#include "frontend/b7700/opcodes.h"
#include "frontend/habits.h"

/* Memory. */
enum {
    BASE = 0x40, /* D[0] */
    VECTOR = 0x60,
    IOCB = 0x100,
    CODE = 0x400,
    ROUTINE_WORDS = 64,
    FIRST_FRAME = 0x600, /* of those other than the main routine's own place */
    DATA = 0x800,
    DATA_WORDS = 96,
    ROWS = 0x880,
    EDITS = 0x890,
    FIRST_IMAGE = 0x900,
    TURN_TABLES = 0xA00,
    STACKS = 0xC00, /* numbers 1 and 2, and one for each further processor */
    STACK_WORDS = 0x400,
    GLOBALS = 3 /* from the base of each */
};

/* Each may call those after it. */
enum {
    MAIN,
    PROCEDURE,
    INNER_PROCEDURE,
    VALUE_THUNK,
    NAME_THUNK,
    ROUTINES,
    OUTER_LOOP = ROUTINES,
    HANDLER
};

/* Cells of level 0. */
enum {
    STACK_VECTOR = 2,
    HANDLER_PCW,
    CODE_SEGMENT,
    CODE_ARRAY,
    RESTART_MARK,
    RESTART_RCW,
    OVERLAY_SEGMENT /* where the main routine lies now, if it is overlaid */
};

/* Cells of level 2. */
enum {
    COUNTER = 2,
    NUMBERS,
    SMALL_NUMBERS = NUMBERS + 4,
    DOUBLES = SMALL_NUMBERS + 2,
    DESCRIPTORS = DOUBLES + 4,
    POINTERS = DESCRIPTORS + 4,
    REFERENCES = POINTERS + 3,
    PROGRAMS = REFERENCES + 3,
    RESULTS = PROGRAMS + ROUTINES,
    STEP = RESULTS + 3,
    ROW_TABLE,
    EDIT_TABLE,
    OWN_SEGMENT, /* the code again, as a segment of level 1 */
    CELLS
};

typedef struct {
    Word *memory;
    Random *random;
    uint32_t pc;
    unsigned routine;
    Word state; /* CONTROL_STATE, if the program runs in it */
    Habits habits;
} Writer;

/* generate.c */
Word b7700_any_descriptor(Writer *w, unsigned size);

/* code.c */
void b7700_write(Writer *w, Op op, Word n);
void b7700_write_syllable(Writer *w, Word value);
void b7700_write_code(Writer *w);
/* Returns how many words it has. */
unsigned b7700_write_routine(Writer *w, unsigned routine);

/* system.c */
void b7700_write_system_call(Writer *w);
/* Writes the images and the tables, and then the part of the loop that goes on to the next turn. */
void b7700_write_images(Writer *w);
void b7700_write_turn(Writer *w);

/* transfers.c */
void b7700_start_queues(Writer *w, Vm *vm);

/* statement.c */
void b7700_write_operand(Writer *w);
void b7700_write_statement(Writer *w);

static inline unsigned below(Writer *w, unsigned bound)
{
    return (unsigned)random_below(w->random, bound);
}

/* Any of the operators that pass a test, of which there must be one. */
static inline Op any_op(Writer *w, bool (*is_wanted)(Op op))
{
    Op wanted[OP_COUNT];
    unsigned count = 0;
    for (Op op = OP_UNDEFINED + 1; op < OP_COUNT; op++)
        if (is_wanted(op))
            wanted[count++] = op;
    return wanted[below(w, count)];
}

static inline bool is_edit_operator(Op op)
{
    return b7700_ops[op].set == SET_EDIT;
}

/* The address couple of a cell of level 2. */
static inline Word global(unsigned cell)
{
    return 0x1000 | cell;
}

static inline Word branch_to(uint32_t pc)
{
    return (pc & 7) << 13 | ((pc >> 3) - CODE);
}

static inline uint32_t start_of(unsigned routine)
{
    return (CODE + routine * ROUTINE_WORDS) << 3;
}

static inline Word pcw_of(const Writer *w, uint32_t pc, unsigned level)
{
    return TAGGED(TAG_PROGRAM) | place_fields(CODE, pc) | placed(LEVEL, level) | w->state |
           CODE_SEGMENT;
}

#endif
