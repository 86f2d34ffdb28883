/* Lays syllables into segments. It keeps constants within reach of the syllables that call them,
 * starts another segment when one is full, and joins jumps to their labels wherever those fall. */
#ifndef CORELIFT_ALGOL_B5500_CODE_H
#define CORELIFT_ALGOL_B5500_CODE_H

#include "algol/b5500/layout.h"
#include "algol/language/core.h"
#include "frontend/b5000/opcodes.h"

enum {
    SYLLABLES_PER_WORD = 4,
    LARGEST_LITERAL = 01777,
    LONGEST_JUMP_TABLE = 64
};

/* The code from this syllable on is from this line. */
typedef struct {
    uint32_t syllable;
    Location at;
    const Procedure *procedure;
} LineStart;

/* The syllables of a thunk. */
typedef struct {
    uint32_t entry, end;
} ThunkExtent;

typedef struct {
    uint16_t *syllables;
    uint32_t count, capacity;
    uint32_t code_end; /* only constants follow this syllable */
    uint32_t promised; /* syllables that the ways into and out of it may yet take */
    bool flows_on;     /* control can reach its end */
    List lines;        /* of LineStart */
    List thunks;       /* of ThunkExtent */
    List jumps;        /* that are not yet joined to their labels */
    List constants;    /* that are called, and not yet laid */

    uint32_t number; /* in the segment table and the CodeMap */
    uint32_t cell;   /* of its program descriptor in the PRT */
    Word entry_bits; /* ARGUMENTS and CHARACTER_MODE, as that descriptor has them */
    bool resident;
    uint32_t address, disk_segment;
} Segment;

/* All zero is one that is not yet placed or used. */
typedef struct {
    Segment *segment;
    uint32_t syllable;
    /* A jump to it is a branch return, and takes the address of a mark stack word from the stack.
     */
    bool cuts_stack;

    Segment *last_user; /* the latest other segment to jump to it, or any while it is not placed */
    uint32_t first_use;
    bool has_many_users;
    uint32_t entry;        /* if not 0, the start of a word from which a jump leads to it */
    Segment *exit_segment; /* the latest to be given a way out to it, at `exit` */
    uint32_t exit;
} CodeLabel;

/* A word of the PRT, or of the frame. */
typedef struct {
    bool in_frame;
    int32_t offset;
} Cell;

typedef struct {
    Compilation *compilation;
    List segments; /* of Segment */
    uint32_t first_segment_number;
    uint32_t next_cell; /* of the PRT */
    Segment *segment;   /* that syllables go to */
    Location at;        /* and where they come from */
    const Procedure *procedure;
} Code;

/* ---- code.c ---- */

/* The segment has no cell yet. */
Segment *code_new_segment(Code *code, bool resident);
/* Makes another the current one, with a cell of its own. */
void code_begin_segment(Code *code);
uint32_t segment_words(const Segment *segment);
Word segment_word(const Segment *segment, uint32_t index);

void code_syllable(Code *code, unsigned syllable);
void code_op(Code *code, Op op);
/* For the operators that hold a count, and for LITC, OPDC and DESC. */
void code_op_with(Code *code, Op op, unsigned argument);
void code_align(Code *code);

void code_constant(Code *code, Word word);
/* Constants may be laid here, or the segment may end. Call it often. */
void code_breathe(Code *code, bool between_statements);
/* Lays the constants that are waiting. Control must not be able to run into them. */
void code_lay_constants(Code *code);

static inline Cell prt_cell_at(uint32_t offset)
{
    return (Cell){false, (int32_t)offset};
}

/* Applies OPDC, DESC, LOD or a store to a cell. */
void code_cell(Code *code, Op op, Cell cell);
/* Pushes a descriptor of a cell that holds an operand or a control word. */
void code_cell_address(Code *code, Cell cell);
/* Dials G and H, and K and V, to a bit in the manual's numbering. It cannot be bit 0. */
void code_dial(Code *code, Op op, unsigned bit);

/* ---- jumps.c ---- */

CodeLabel *code_new_label(Code *code);
/* `lasting` says that code which is still to come may jump to it. */
void code_place(Code *code, CodeLabel *label, bool lasting);
/* Each takes two syllables. */
void code_jump(Code *code, CodeLabel *label);
void code_jump_unless(Code *code, CodeLabel *label);
/* Pushes a program descriptor of a word of a segment. */
void code_word_descriptor(Code *code, const Segment *segment, uint32_t word);
/* Completes every segment, once all labels are placed. */
void code_finish(Code *code);

#endif
