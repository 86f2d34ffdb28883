/* What the parts of the assembler share. */
#ifndef CORELIFT_FRONTEND_B7700_ASM_SYNTAX_H
#define CORELIFT_FRONTEND_B7700_ASM_SYNTAX_H

#include "frontend/asm/syntax.h"
#include "frontend/b7700/opcodes.h"

enum {
    STACK_VECTOR = 0x20,
    MOST_STACKS = 32,
    BASE_FRAME = 0x40,
    BASE_CELLS = 0xC0,
    SPARE_STACKS = 0x100,
    SPARE_STACK_WORDS = 0x40,
    CODE = 0x180,
    GLOBAL_FRAME = 3, /* from the base of the main stack */
    DEFAULT_STACK_WORDS = 0xF000
};

/* Cells of level 0. */
enum {
    CELL_STACK_VECTOR = 2,
    CELL_HANDLER,
    CELL_START /* one for each processor, and then the first segment's descriptor */
};

#define DESCRIPTOR (TAGGED(TAG_DESCRIPTOR) | PRESENT)

/* Its value is its index, extra[0] its level and extra[1] its address, if that is fixed. */
enum {
    SYMBOL_CELL = SYMBOL_MACHINE
};

typedef struct {
    unsigned cells;
    unsigned level;
    const char *skip; /* the label of the branch that goes round it, or NULL */
} Procedure;

typedef struct {
    unsigned processors, highest_start; /* that the layout serves; that this pass has met */
    uint64_t stack_vector;
    unsigned level;            /* of declarations outside any procedure: 0 or 2 */
    unsigned cells[3], stacks; /* used at those levels */
    uint64_t stack, data,
        spare; /* the main stack's base; the next free words for arrays and tables */
    uint64_t segment_start, segment_cell;
    uint64_t code_end,
        highest; /* the word after the segment's code; after all that has been placed */
    Procedure open[32];
    unsigned depth;
    bool in_table, started;
} Layout;

extern const Syntax b7700_syntax;

/* The level at which the code being assembled will run. */
unsigned b7700_level(Assembler *as);
void b7700_emit(Assembler *as, Op op, Word n);
/* A real such as -1.5e3, a negative integer, or any 48 bits. */
Word b7700_constant(Assembler *as, const char *text);
void b7700_push_constant(Assembler *as, Word word);
/* A PCW for a location in the present segment. */
Word b7700_pcw(Assembler *as, uint64_t location, unsigned level);

/* Each takes the operands of its statement, or one item of their list. */
typedef void Declaration(Assembler *as, const char *text);

/* syntax_data.c */
Declaration b7700_declare_variable, b7700_declare_double, b7700_declare_array, b7700_declare_string,
    b7700_declare_picture;
/* If the text is STRING "characters", makes code that pushes a descriptor of them. */
bool b7700_push_string(Assembler *as, const char *text);

/* syntax_procedure.c */
Declaration b7700_declare_procedure, b7700_declare_handler, b7700_end_procedure;

/* syntax_layout.c */
Declaration b7700_declare_stack, b7700_set_level, b7700_start_segment, b7700_set_start;
/* Takes the next cells of the present level, and gives their address if that is fixed, or else 0.
 */
uint64_t b7700_declare(Assembler *as, const char *name, const Word *words, unsigned count);
uint64_t b7700_allocate(Assembler *as, uint64_t words, bool filled);
/* Reads a size and the bracket after it. */
uint64_t b7700_dimension(Assembler *as, const char **text);
/* Lets the segment, if `is_code`, and the tables after it, make room for what has been placed. */
void b7700_note_location(Assembler *as, bool is_code);
void b7700_note_code(Assembler *as);
void b7700_begin_layout(Assembler *as);
void b7700_end_layout(Assembler *as);

static inline void put(Assembler *as, uint64_t address, Word word)
{
    asm_patch(as, address, UINT64_MAX, word);
}

static inline const char *required_name(Assembler *as, const char **text)
{
    const char *name = asm_name(as, text);
    if (!name)
        asm_error(as, *text, "expected a name");
    return name ? name : "%unnamed";
}

#endif
