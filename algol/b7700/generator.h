/* What the files of the B7700's code generator share.
 *
 * The control program and then the job are compiled to lists of steps, one segment for each
 * procedure and block. Only when all are known can a step be given its syllables, since a branch to
 * another segment is longer than one within its own. Last, the segments are laid out in the image
 * and on the disk. */
#ifndef CORELIFT_ALGOL_B7700_GENERATOR_H
#define CORELIFT_ALGOL_B7700_GENERATOR_H

#include "algol/b7700/layout.h"

typedef struct Segment Segment;

/* A place in the code, which steps may name before it is placed. */
typedef struct {
    Segment *segment;
    uint32_t syllable;
} Place;

/* A procedure's frame; or the frame of a module's static variables. */
typedef struct {
    unsigned level;
    uint32_t cell_count; /* from its MSCW */
    List entries;        /* of Entry: the PCWs that it holds, in the order of their cells */
} Frame;

/* A procedure or thunk, as its PCW describes it. */
typedef struct {
    Frame *holder;
    uint32_t cell;
    Place place;
} Entry;

typedef struct {
    Frame frame;
    Entry *entry;
} Routine;

typedef enum {
    STEP_OPERATOR,   /* `op`, with `operand` */
    STEP_PLACE,      /* places `place` */
    STEP_THUNK_END,  /* ends the thunk that is entered at `place` */
    STEP_BRANCH,     /* `op` to `place`; in another segment, the dynamic branch to its PCW */
    STEP_WORD_FOR,   /* `op` is MPCW or LT48, of `operand` with the fields that name `place` */
    STEP_FRAME_SIZE, /* pushes the number of cells in `frame` */
    STEP_HALF_INDEX, /* pushes the number of the half word at `place`, for DBUN */
    STEP_ALIGN,      /* fills out the half word */
    STEP_CASE,       /* BRUN to `place`, or to `detour` if that is in another segment */
    STEP_DETOUR      /* goes to `place` if it is in another segment, and is otherwise nothing */
} StepKind;

typedef struct {
    StepKind kind;
    Op op;
    Word operand;
    Place *place, *detour;
    const Frame *frame;
    Location at;
} Step;

struct Segment {
    uint32_t number; /* in the dictionary, and in the CodeMap */
    const Procedure *procedure;
    unsigned level; /* of that procedure */
    bool control, resident;
    List runs;               /* of List of Step: its own code, and then that of its thunks */
    uint32_t most_syllables; /* that its steps can need */
    Word *words;             /* without their tags */
    uint32_t word_count;
};

/* The control program, or the job. */
typedef struct {
    Module *module;
    bool control;
    Frame statics;
    uint32_t address;  /* of that frame, once it is placed */
    Routine *routines; /* by Procedure.number */
    Place *labels;     /* by Label.number */
} Part;

typedef struct {
    Compilation *compilation;
    Part control, job;
    List segments; /* of Segment */

    /* Where steps are being added. */
    Part *part;
    const Procedure *procedure;
    Segment *segment;
    List *run;
    unsigned level; /* at which they will run */
    Location at;
} Generator;

/* ---- steps.c ---- */

void b7700_add_step(Generator *g, Step step);
void b7700_put(Generator *g, Op op, Word operand);
void b7700_put_constant(Generator *g, Word word);
Place *b7700_new_place(Generator *g);
void b7700_put_place(Generator *g, Place *place);
void b7700_put_branch(Generator *g, Op op, Place *place);
/* Steps go to a new run at the end of the present segment, or to a new segment. */
void b7700_begin_run(Generator *g);
void b7700_begin_segment(Generator *g);

/* ---- frames.c ---- */

/* Gives each variable and procedure of the part its cell. */
void b7700_lay_out_frames(Generator *g, Part *part);
/* That of the static variables, for NULL or the main procedure. */
Frame *b7700_frame_of(Part *part, const Procedure *procedure);
Entry *b7700_new_entry(Generator *g, Frame *holder);
/* Whether an address couple can name the cell from the present level. */
bool b7700_can_reach(const Generator *g, const Frame *frame, uint32_t cell);
/* Pushes a reference to a cell; or the operand that a value call finds there. */
void b7700_put_name(Generator *g, const Frame *frame, uint32_t cell);
void b7700_put_value(Generator *g, const Frame *frame, uint32_t cell);
/* The fields of a PCW for an entry, but for those of its place. */
Word b7700_entry_fields(const Generator *g, const Entry *entry);
/* A stuffed reference to a cell of the outer block, without its tag. */
Word b7700_outer_reference(uint32_t cell);

/* ---- expression.c, operator.c and statement.c ---- */

/* Pushes a value, an array's descriptor or an argument. */
void b7700_compile_expression(Generator *g, const Expression *expression);
/* Evaluates it, and leaves nothing. */
void b7700_compile_effect(Generator *g, const Expression *expression);
void b7700_compile_branch(Generator *g, const Expression *condition, bool when, Place *place);
/* A CORE_OPERATOR. */
void b7700_compile_operator(Generator *g, const Expression *item);
void b7700_compile_statement(Generator *g, const Statement *statement);
void b7700_compile_part(Generator *g, Part *part);

/* ---- assemble.c ---- */

/* Gives every segment its words, and tells the map of them. */
void b7700_assemble(Generator *g, CodeMap *map);
/* Tells the map of procedures, variables and lines, once the static variables have addresses. */
void b7700_map_lines(Generator *g, CodeMap *map);
/* The fields of a PCW or an RCW that name a place. */
Word b7700_place_word(const Generator *g, const Place *place);
/* Writes an operator at a syllable, and returns the next. With no `words`, it only measures. */
uint32_t b7700_encode(Word *words, uint32_t syllable, Op op, Word operand);

/* ---- image.c ---- */

void b7700_write_job(Generator *g, const GenerateOptions *options, Generated *generated);

/* ---- target.c ---- */

/* A procedure that the generator cannot do without. */
const Entry *b7700_required_entry(Generator *g, const Part *part, const char *name);

#endif
