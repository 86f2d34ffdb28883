/* MIL, the micro implementation language (docs/b1900-mil.md). Locations count bits. */
#ifndef CORELIFT_FRONTEND_B1900_ASM_MIL_H
#define CORELIFT_FRONTEND_B1900_ASM_MIL_H

#include "frontend/asm/syntax.h"
#include "frontend/b1900/state.h"

extern const Syntax mil_syntax;

/* The assembler's tables hold each DEFINE with its text, and each local label with how often it has
 * been placed. */
enum {
    TABLE_DEFINES,
    TABLE_LOCALS
};

typedef struct {
    const char *text;
    unsigned count;
} Name;

/* What follows THEN, ELSE or BEGIN. It stays open when done, in case an ELSE comes next. */
typedef struct Clause {
    enum {
        CLAUSE_AWAITED,
        CLAUSE_BLOCK,
        CLAUSE_DONE
    } stage;
    const char *end; /* the label that follows it, or NULL */
    bool takes_else;
    struct Clause *outer;
} Clause;

typedef struct {
    Clause *clause;
    unsigned operations; /* lines with one, since the last statement */
    bool started, ended, has_defines;
    bool is_loading; /* between LOAD-MSMA START and STOP */
} Mil;

/* Each assembles the statement whose operands are `text`, and returns the text that is left. */
typedef const char *Verb(Assembler *as, const char *text);

/* ---- operands.c ---- */

void mil_emit(Assembler *as, uint64_t micro);
/* An expression from `low` to `high`, or `low` after an error. */
uint32_t mil_number(Assembler *as, const char **text, const char *what, uint32_t low,
                    uint32_t high);
/* Takes one of a list of words that ends with NULL, and gives its index; or -1. */
int mil_accept_one(Assembler *as, const char **text, const char *const *words);
/* The same, but 0 with an error if none comes next. */
uint32_t mil_expect_one(Assembler *as, const char **text, const char *const *words);
/* Each takes what it names if that comes next, and otherwise gives -1. */
int mil_accept_register(Assembler *as, const char **text);
int mil_accept_pad(Assembler *as, const char **text);
/* These report an error instead. */
Reg mil_register(Assembler *as, const char **text);
uint32_t mil_general(Assembler *as, const char **text);
uint32_t mil_pair(Assembler *as, const char **text);
/* A four-bit register; or one bit of a register, when *mask is that bit and not 0. */
Reg mil_nibble(Assembler *as, const char **text, uint32_t *mask);
/* 3C, 4C, 5C or 6C, with its register. */
uint64_t mil_on_nibble(Op op, Reg reg);
Name *mil_add(Assembler *as, unsigned table, const char *name);

/* ---- data.c and field.c ---- */

Verb mil_move, mil_lit, mil_clear, mil_set, mil_reset, mil_and, mil_or, mil_eor, mil_inc, mil_dec;
Verb mil_shift, mil_rotate, mil_extract;
Verb mil_read, mil_write, mil_swap, mil_count, mil_xch, mil_store, mil_load, mil_add_to,
    mil_subtract;

/* ---- layout.c ---- */

Verb mil_bits, mil_text, mil_micro, mil_monitor, mil_segment, mil_load_msma;
/* A character's code in EBCDIC, or -1. */
int mil_character(uint32_t unicode);

/* ---- control.c ---- */

Verb mil_go, mil_call, mil_skip, mil_if, mil_else, mil_begin, mil_end;
void mil_place_local(Assembler *as, const char *name);
/* Closes the clauses that are done. */
void mil_close_clauses(Assembler *as);
/* A statement is complete, and so is a clause that awaited one. */
void mil_complete(Assembler *as);

#endif
