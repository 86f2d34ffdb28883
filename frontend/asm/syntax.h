/* What a machine gives the shared assembler (a Syntax), and what the assembler offers its hooks.
 *
 * The assembler reads the whole source again and again until no symbol changes, and keeps the
 * words, errors and listing of the last pass alone. So a hook is written as if for one pass: a
 * forward reference has its value from the pass before (0 at first), and sizes may depend on it.
 * Hooks report errors with asm_error() and carry on. Names match in either letter case.
 *
 * Each line goes through rewrite(), then split(), then the first of these that knows its operation:
 * a macro, statement(), a standard directive. The standard directives, each also with a dot before:
 *
 *   NAME EQU e, NAME = e    a constant         NAME SET e              a variable
 *   ORG e                   set the location   SPACE name              switch memory
 *   WORD e, ...             whole words        RESERVE e, ALIGN [e]    skip, align to, e words
 *   REG name, e             a start register   SETTING name, e         as in a set-up file
 *   INCLUDE "file"          RADIX e            ASSERT e [, "text"]     ERROR "text"       END
 *   NAME MACRO a, b=default ... LOCAL x, y ... EXITM ... ENDM          (a##b joins two names)
 *   IF e, IFDEF name, IFNDEF name ... ELSEIF e ... ELSE ... ENDIF      REPEAT e [, name] ... ENDR
 *
 * A source names its machine with a line `MACHINE b5500`, which no hook sees, or in a comment
 * such as `* machine: cdc-pp`. INCLUDE looks beside the including file, then in the assembler
 * libraries, which are installed from frontend/MACHINE/guest/. */
#ifndef CORELIFT_FRONTEND_ASM_SYNTAX_H
#define CORELIFT_FRONTEND_ASM_SYNTAX_H

#include "runtime/machine.h"

#include <strings.h>

typedef struct Assembler Assembler;

/* The fields of a line. None is NULL; an absent one is "". */
typedef struct {
    const char *label, *operation;
    const char *operands; /* without the comment */
    const char *line;     /* all of it, with tabs expanded and no trailing space */
} Statement;

typedef enum {
    SYMBOL_CONSTANT, /* --define overrides its value */
    SYMBOL_VARIABLE, /* may be defined again */
    SYMBOL_LABEL,
    SYMBOL_MACHINE /* the first of the kinds that a machine adds */
} SymbolKind;

typedef struct {
    int64_t value;
    unsigned kind;
    unsigned space;    /* of a label */
    uint64_t location; /* of a label, in units */
    int64_t extra[4];  /* the machine's own: a lexical level, a field length... */
} Symbol;

typedef struct Syntax {
    /* The location counter counts units, which fill the low units_per_word * unit_bits bits of a
     * word from the left. If units_per_word is 0, a unit is a whole word of the current space. */
    unsigned units_per_word, unit_bits;
    /* Whether labels, `*` and ORG count in words. Otherwise they count in units. */
    bool word_addresses;
    uint64_t origin;             /* the location, in units, at which each space starts */
    unsigned radix;              /* of a plain number; 0 means 10 */
    const char *comment;         /* characters that start a comment; NULL means ";" */
    const char *name_characters; /* allowed in a name besides letters, digits and '_', or NULL */
    bool dotted_directives;      /* standard directives need their dot, which frees IF, SET... */
    const char *prelude;         /* source text read before the program's, unlisted, or NULL */
    /* Operations for "did you mean", besides the opcode names and macros. NULL ends the list. */
    const char *const *operations;
    size_t context_size; /* of asm_context(), which is zeroed before each pass */

    /* Assembles a statement that has an operation. Returns false, having done nothing, if the
     * operation is not one of its own. Every other hook is optional. */
    bool (*statement)(Assembler *as, const Statement *statement);
    /* Before the first line and after the last of each pass. */
    void (*begin)(Assembler *as);
    void (*end)(Assembler *as);
    /* Returns the line, or other text to take its place (see asm_allocate). */
    const char *(*rewrite)(Assembler *as, const char *line);
    /* Finds the fields of statement->line, with asm_slice(). It also sees lines that are being
     * skipped or stored, so it must change nothing. The default is asm_split(). */
    void (*split)(Assembler *as, Statement *statement);
    /* Whether `split` would make the same of this line whatever had been defined. It may be NULL.
     */
    bool (*splits_alike)(const char *line);
    /* Reads a term in the machine's own notation, and moves *text past it. Returns false to leave
     * it to the standard terms: 12, 0x1F, 0o17, 0b11, 'text', a name, `*`, and ( ). */
    bool (*term)(Assembler *as, const char **text, int64_t *value);
    /* Replaces the whole grammar of asm_expression(). */
    int64_t (*expression)(Assembler *as, const char **text);
    /* The code of a Unicode character in a 'text' term, or -1. The default is ASCII in 8 bits. */
    int (*character)(uint32_t unicode);
    unsigned character_bits;
    /* Fills out a part word, for ALIGN, WORD, RESERVE and the end of a pass: calls asm_pad() with
     * no-operations, say. The default skips to the next word. */
    void (*finish_word)(Assembler *as);
} Syntax;

/* ---- The assembly ---- */

const Machine *asm_machine(const Assembler *as);
void *asm_context(Assembler *as);
/* Zeroed memory that lasts until the end of the pass. Never NULL: if memory runs out, the assembly
 * is abandoned with longjmp, so a hook should hold no memory but this. */
void *asm_allocate(Assembler *as, size_t size);
/* The same for so many characters and their terminator. */
char *asm_allocate_text(Assembler *as, size_t length);
/* This is much quicker than asm_format(). */
char *asm_join(Assembler *as, const char *first, const char *second);
char *asm_format(Assembler *as, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* `at` points into the line or a slice of it, and gives the column; NULL means the operation. */
void asm_error(Assembler *as, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Puts a letter in the listing's margin for this line, such as a period assembler's error flag. */
void asm_flag(Assembler *as, char flag);
/* Reports "WHAT 123 is outside LOW to HIGH" and returns false, unless it is inside. */
bool asm_check_range(Assembler *as, const char *at, const char *what, int64_t value, int64_t low,
                     int64_t high);

/* ---- Reading text. A `text` cursor moves past what was read; leading spaces are skipped. ---- */

static inline const char *asm_skip_spaces(const char *text)
{
    while (*text == ' ')
        text++;
    return text;
}

/* A terminated copy of part of the line, or of a slice, that remembers its column. */
const char *asm_slice(Assembler *as, const char *start, size_t length);
/* The free format: [LABEL:] OPERATION [OPERANDS] [comment]. The colon may be left out before EQU,
 * =, SET and MACRO. */
void asm_split(Assembler *as, Statement *statement);
/* Copies text, up to its end or for so many characters, and returns the place after the copy. Names
 * are short and are read again at once, which is slow after the C library's wide stores. */
static inline char *asm_put(char *out, const char *text, size_t most)
{
    while (most-- && *text)
        *out++ = *text++;
    return out;
}

/* A terminated copy of any text. */
char *asm_copy(Assembler *as, const char *start, size_t length);

/* A quick test that two characters may be the same but for their case. Tables of names are searched
 * for every statement, and this rules out most of their rows. */
static inline bool asm_may_match(char one, char other)
{
    return !((one ^ other) & ~('a' ^ 'A'));
}

/* Whether two names are the same, in either letter case. */
static inline bool asm_is(const char *name, const char *other)
{
    return asm_may_match(*name, *other) && strcasecmp(name, other) == 0;
}

/* Calls a function that looks a name up in a fixed table, or recalls what it gave before. */
typedef unsigned AsmSearch(const char *name);
unsigned asm_search(Assembler *as, AsmSearch *search, const char *name);

/* Takes a piece of punctuation, or a whole word in either case, if it comes next. */
bool asm_accept(Assembler *as, const char **text, const char *token);
/* The same, with an error if it does not. */
bool asm_expect(Assembler *as, const char **text, const char *token);
/* Reports anything but spaces left over. */
bool asm_expect_end(Assembler *as, const char *text);
/* The name that comes next, or NULL. */
const char *asm_name(Assembler *as, const char **text);
/* The contents of the "string" or 'string' that comes next, or NULL. A doubled quote is one. */
const char *asm_string(Assembler *as, const char **text);
/* The text up to the next comma outside brackets and quotes, trimmed, and takes the comma. NULL
 * when nothing is left. */
const char *asm_argument(Assembler *as, const char **text);
/* C's operators and precedence, on 64 bits, without ?: and assignment. 0 after an error. */
int64_t asm_expression(Assembler *as, const char **text);
/* An expression that must be the whole of the text. */
int64_t asm_evaluate(Assembler *as, const char *text);
void asm_set_radix(Assembler *as, unsigned radix);

/* ---- Symbols ---- */

/* Searches from the current scope outward; "OUTER.NAME" reaches into a scope. NULL if there is no
 * such symbol. The pointer lasts for the pass. */
const Symbol *asm_find(Assembler *as, const char *name);
/* The same, for a symbol on which the value of the present statement is to rest. */
const Symbol *asm_use(Assembler *as, const char *name);
/* The same, but reports an undefined symbol and returns one that is all zero. */
const Symbol *asm_lookup(Assembler *as, const char *name);
/* Whether a line above this one has defined it. */
bool asm_defined(Assembler *as, const char *name);
/* Defines it in the current scope. Only a variable may be defined twice in a pass. A name that
 * starts with '%' is the machine's own: it carries a value, such as the size of a frame, to lines
 * above, and is neither listed nor suggested. */
void asm_define(Assembler *as, const char *name, Symbol symbol);
/* Scopes nest. Entering one again by the same name finds its symbols; NULL makes a new one. */
void asm_enter_scope(Assembler *as, const char *name);
void asm_leave_scope(Assembler *as);
/* Names a word of the current space for profiles and the debugger. Labels are named already. */
void asm_export(Assembler *as, const char *name, uint64_t address);

/* A label waits for the next asm_emit(), asm_emit_word() or asm_reserve(), so that it follows any
 * padding; asm_bind_labels() and a change of location, space or scope also settle it. A hook that
 * has its own use for the statement's label takes it first; "" if there is none. */
const char *asm_take_label(Assembler *as);
void asm_bind_labels(Assembler *as);
/* The location and space of the labels still waiting, with extra values of the machine's. */
void asm_bind_labels_with(Assembler *as, const int64_t extra[4]);

/* ---- Output. Later words replace earlier ones at the same place. ---- */

uint64_t asm_location(const Assembler *as); /* in units */
void asm_set_location(Assembler *as, uint64_t location);
/* Added to the values of labels and `*`, for code that runs away from where it is loaded. */
void asm_set_displacement(Assembler *as, int64_t units);
/* An index into Machine.spaces. Each space has its own location counter. */
unsigned asm_space(const Assembler *as);
void asm_set_space(Assembler *as, unsigned space);

/* The low units * unit_bits bits of the value, at most 64; they may cross into the next word. */
void asm_emit(Assembler *as, uint64_t value, unsigned units);
/* The same, but leaves waiting labels to what follows. */
void asm_pad(Assembler *as, uint64_t value, unsigned units);
/* Finishes any part word, then emits a whole one, tag and all. */
void asm_emit_word(Assembler *as, uint64_t word);
void asm_reserve(Assembler *as, uint64_t units);
/* Skips to a multiple of so many units. */
void asm_align(Assembler *as, uint64_t units);
/* Sets the masked bits of any word of the current space: a tag, or an entry of a table. */
void asm_patch(Assembler *as, uint64_t address, uint64_t mask, uint64_t bits);
/* A register at the start, for the current space's processor. The last value given stands. */
void asm_set_register(Assembler *as, const char *name, uint64_t value);
/* The same, unless the source sets that register itself. */
void asm_default_register(Assembler *as, const char *name, uint64_t value);

/* ---- For a machine with its own macros, repeats or conditionals ---- */

/* Takes the next line of the current file or expansion without assembling it, and splits it (but
 * does not rewrite it). False at the end of that text. Its strings last for the pass. */
bool asm_next_statement(Assembler *as, Statement *statement);
/* Makes these lines the next to be read. `what` names them in errors: "macro SUBR". */
void asm_push_text(Assembler *as, const char *what, const char *text);
/* Abandons the rest of the innermost pushed text. */
void asm_pop_text(Assembler *as);
/* Reads a file next, as INCLUDE does. */
void asm_include(Assembler *as, const char *name);
bool asm_can_include(Assembler *as, const char *name);
/* Assembles a line now, as part of the current one: for several statements on a line. */
void asm_assemble_line(Assembler *as, const char *line);
/* Performs a standard directive by its name, so that a machine can spell it otherwise. */
bool asm_directive(Assembler *as, const char *name, const Statement *statement);
/* Whether a line above this one has defined a standard macro of this name. */
bool asm_is_macro(Assembler *as, const char *name);
/* A number not given before in this pass, for making names. */
unsigned asm_unique(Assembler *as);
/* A syntax has ASM_TABLES tables for names of its own, such as its macros. Each is empty at the
 * start of a pass, and ignores case. The name that is sought need not end with a NUL. */
enum {
    ASM_TABLES = 2
};
void *asm_table_find(Assembler *as, unsigned table, const char *name, size_t length);
/* An item of NULL removes the name. */
void asm_table_set(Assembler *as, unsigned table, const char *name, void *item);
/* Ends the pass after this line, as END does. */
void asm_stop(Assembler *as);

/* A statement that is carried out on its operands whole, or on each of a list of them. */
typedef struct {
    const char *name;
    void (*declare)(Assembler *as, const char *text);
    bool list;
} DeclarationRow;

/* False if the line's operation is none of them. */
bool asm_declare(Assembler *as, const Statement *line, const DeclarationRow *rows, size_t count);

#endif
