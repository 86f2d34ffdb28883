/* The assembler's own state, shared by its files. */
#ifndef CORELIFT_FRONTEND_ASM_ASSEMBLER_H
#define CORELIFT_FRONTEND_ASM_ASSEMBLER_H

#include "frontend/asm/assemble.h"
#include "frontend/asm/syntax.h"
#include "support/map.h"

#include <limits.h>
#include <setjmp.h>

/* The limits, which docs/assembler.md states. */
enum {
    MAX_NESTING = 64, /* of files and expansions; of conditionals; of scopes; of brackets */
    MAX_LINE = 4096,
    MAX_LINES = 1 << 20, /* read in a pass, expansions included */
    MAX_PASS_BYTES = 256 << 20,
    MAX_PASSES = 50,
    MAX_ERRORS = 1000,
    MAX_PARAMETERS = 64,
    MAX_SPACES = VM_MAX_PROCESSORS + 4
};

enum {
    RECOLLECTION_BITS = 9,
    KNOWN_LINE_BITS = 8
};

typedef struct {
    const char *name;  /* of a file, or "macro NAME" */
    const char *next;  /* the text still to read */
    const char *again; /* of a REPEAT: its body, to be read `left` more times */
    const char *counter;
    int64_t done, left;
    unsigned line;
    unsigned conditions; /* how many were open when it began */
    bool is_file, unlisted;
} Input;

/* A part of a macro's body that each expansion replaces: a name, or the ## that joins two. */
typedef struct Gap {
    const char *start, *end;
    unsigned name; /* its index in Macro.names, or name_count for ## */
    struct Gap *next;
} Gap;

typedef struct {
    const char *names[MAX_PARAMETERS], *defaults[MAX_PARAMETERS];
    unsigned parameter_count, name_count; /* the names after the parameters are LOCAL */
    const char *body;
    const char *title; /* "macro NAME" */
    Gap *gaps;
} Macro;

typedef struct Entry {
    struct Entry *same_hash, *older;
    unsigned scope;
    unsigned pass; /* in which it was last defined */
    unsigned line;
    const char *file;
    bool unfounded; /* its value rests on a symbol that has none */
    bool forced, forced_used;
    Symbol symbol;
    const Macro *macro;
    void *item;         /* of a name in one of the syntax's tables */
    unsigned item_pass; /* in which the item was set */
    unsigned number;    /* of the scope that it names */
    char name[];
} Entry;

typedef struct {
    bool active, taken, had_else;
    unsigned line;
} Condition;

typedef struct {
    const char *start;
    size_t length;
    unsigned column;
} Slice;

/* What asm_search() has found for a short name. */
typedef struct {
    AsmSearch *search;
    uint64_t name; /* its characters */
    unsigned found;
} Recollection;

/* A line as it was read, and as asm_split() took it apart. Macros and repeats give the same lines
 * over and over. */
typedef struct {
    const char *text; /* with its tabs, and not terminated */
    size_t text_length, length;
    Statement statement; /* only the line, unless it `is_split` */
    bool is_split;
    unsigned slice_count;
    Slice slices[3];
} KnownLine;

/* Where a statement's output went, for the listing and the line table. */
typedef struct {
    bool any;
    unsigned space;
    uint64_t first, last;
    char flag;
    Buffer code;
} Emitted;

struct Assembler {
    const Machine *machine;
    const Syntax *syntax;
    const AssemblyOptions *options;
    Program *program;
    jmp_buf abandon;
    bool in_names[UCHAR_MAX + 1]; /* whether each character may be part of a name */
    Map entries;                  /* of the first Entry with each hash */
    Entry *newest;
    unsigned scope_count, pass;
    Buffer files; /* of Text: each one included, read once */
    uint64_t *words;
    uint8_t *written;
    uint64_t extent; /* of the words that have been written; each pass clears them */
    Recollection recollections[1 << RECOLLECTION_BITS];
    struct Block *spare_blocks; /* of earlier passes, whose pages are mapped already */
    bool has_macros;

    /* The rest starts afresh with each pass. */
    struct Block *blocks;
    size_t bytes;
    void *context;
    const Entry *changed; /* a symbol that differs from the pass before */
    Input inputs[MAX_NESTING];
    unsigned depth, lines, unique, nesting, radix;
    bool stopped;
    Condition conditions[MAX_NESTING];
    unsigned condition_count;
    struct {
        unsigned number;
        const char *prefix;
    } scopes[MAX_NESTING];
    unsigned scope_depth, anonymous_scopes;

    KnownLine known_lines[1 << KNOWN_LINE_BITS];
    KnownLine *latest_line;
    Statement statement;
    const char *label; /* the statement's, until it is bound or taken */
    bool unfounded, line_failed;
    Buffer slices, waiting; /* of Slice; of const char * */
    Emitted emitted;
    const char *listed_file; /* the last to be in the line table, and its number there */
    unsigned listed_file_number;

    unsigned space;
    uint64_t locations[MAX_SPACES];
    int64_t displacement;
    Buffer defaults; /* of ProgramRegister */

    Buffer errors;
    size_t errors_listed;
    unsigned error_count;
};

/* memory.c */
void asm_release(Assembler *as);
void asm_free_spare_blocks(Assembler *as);
/* Reports an error and ends the assembly. */
_Noreturn void asm_abandon(Assembler *as, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* input.c */
Input *asm_push_input(Assembler *as, const char *name, const char *text, bool is_file);
/* The next line of the innermost input, with tabs expanded; NULL at its end. */
const char *asm_read_line(Assembler *as);
/* Goes round again, if it is a REPEAT, or else returns to the input outside. */
void asm_end_input(Assembler *as);
/* The innermost input that is a file. */
const Input *asm_current_file(const Assembler *as);
void asm_split_line(Assembler *as, const char *line, Statement *statement);

/* scan.c */
void asm_classify_characters(Assembler *as);
unsigned asm_column(const Assembler *as, const char *at);

static inline bool asm_is_name_character(const Assembler *as, char c)
{
    return as->in_names[(unsigned char)c];
}

/* symbols.c */
enum {
    MACRO_SCOPE = 1,
    FIRST_TABLE_SCOPE,
    GLOBAL_SCOPE = FIRST_TABLE_SCOPE + ASM_TABLES
};

/* Finds the entry, or makes one if `create`. */
Entry *asm_entry(Assembler *as, unsigned scope, const char *name, bool create);
void asm_force(Assembler *as, const char *name, int64_t value);
/* Notes symbols that this pass did not define again. */
void asm_check_vanished(Assembler *as);
void asm_free_symbols(Assembler *as);

/* output.c */
unsigned asm_units_per_word(const Assembler *as);
/* What a label here would be worth. */
int64_t asm_here(const Assembler *as);
void asm_finish_word(Assembler *as);
void asm_clear_words(Assembler *as);
/* Moves the words and default registers into the program. */
void asm_collect(Assembler *as);

/* directives.c */
/* The name without its dot; "" if it cannot be a standard directive. */
const char *asm_directive_name(const Assembler *as, const char *operation);
const char *asm_directive_at(unsigned index);

/* conditions.c */
bool asm_skipping(const Assembler *as);
/* Performs IF, ELSE and their kin, or returns false. */
bool asm_conditional(Assembler *as, const char *name, const Statement *statement);

/* macros.c */
void asm_define_macro(Assembler *as, const Statement *statement);
bool asm_expand_macro(Assembler *as, const Statement *statement);
void asm_repeat(Assembler *as, const Statement *statement);

/* report.c */
/* "; did you mean 'X'?" or "". */
const char *asm_suggest_operation(Assembler *as, const char *name);
const char *asm_suggest_symbol(Assembler *as, const char *name);

/* listing.c */
/* Adds the line and what it emitted to the listing and the line table. */
void asm_list_line(Assembler *as, const Input *input, const char *line);
void asm_list_symbols(Assembler *as);

#endif
