/* What the two halves of the assembler share: syllables (syntax.c) and declarations
 * (syntax_layout.c). */
#ifndef CORELIFT_FRONTEND_B5000_ASM_SYNTAX_H
#define CORELIFT_FRONTEND_B5000_ASM_SYNTAX_H

#include "frontend/asm/syntax.h"
#include "frontend/b5000/opcodes.h"

enum {
    DEFAULT_STACK = 01000,
    DEFAULT_PRT = 02000,
    DEFAULT_CODE = 04000,
    FIRST_CELL = 025, /* of the PRT; the MCP keeps those below */
    PRT_CELLS = 1024,
    DEEPEST_PROCEDURE = 8
};

/* The value of each is its relative address. */
enum {
    SYMBOL_GLOBAL = SYMBOL_MACHINE,
    SYMBOL_LOCAL,
    SYMBOL_PARAMETER
};

typedef struct {
    unsigned locals;
    bool stream;
} Procedure;

typedef struct {
    uint64_t prt, next_cell;
    uint64_t data;     /* the next free word for arrays */
    uint64_t code_end; /* the highest location so far */
    Word constants[PRT_CELLS];
    Procedure open[DEEPEST_PROCEDURE];
    unsigned depth;
    bool started;
} Layout;

void b5000_emit(Assembler *as, Op op, uint64_t n);
/* Reads a string that is the whole of the text, and returns its length. */
size_t b5000_string(Assembler *as, const char *text, uint8_t **codes);

bool b5000_declaration(Assembler *as, const Statement *line);
bool b5000_in_stream(Assembler *as);
void b5000_begin_layout(Assembler *as);
void b5000_end_layout(Assembler *as);

#endif
