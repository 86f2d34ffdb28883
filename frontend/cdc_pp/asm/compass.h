/* COMPASS, as it assembles for the PPs (docs/cdc-pp.md). Its fields end at a blank, but a blank
 * may be part of a constant, so each statement reads its own operands from the rest of the line. */
#ifndef CORELIFT_FRONTEND_CDC_PP_ASM_COMPASS_H
#define CORELIFT_FRONTEND_CDC_PP_ASM_COMPASS_H

#include "frontend/asm/syntax.h"
#include "frontend/cdc_pp/opcodes.h"

enum {
    COMPASS_ORIGIN = 0100,
    MOST_BLOCKS = 64,
    MOST_NAMES = 64 /* parameters and locals of a macro */
};

/* Micros and macros each have one of the assembler's tables. */
enum {
    TABLE_MICROS,
    TABLE_MACROS
};

typedef struct {
    const char *name, *text;
    const char *names[MOST_NAMES];
    unsigned parameter_count, name_count;
    bool takes_label; /* as its first parameter */
} Definition;

typedef struct Literal {
    struct Literal *next;
    uint16_t *words;
    size_t count;
} Literal;

/* Lines that RMT has saved for HERE. */
typedef struct Remote {
    struct Remote *next;
    const char *name, *text;
} Remote;

typedef struct {
    char base, previous_base; /* D, O or M */
    const char *qualifier, *previous_qualifier;
    Literal *literals;
    Remote *remotes; /* in the order of the source */
    struct {
        const char *name;
        uint64_t location, end;
    } blocks[MOST_BLOCKS]; /* the first is the nominal one */
    unsigned block, previous_block, block_count;
    bool started[VM_MAX_PROCESSORS]; /* that PP has been given a place to start */
    bool stop_duplicating, has_system_text;
    int64_t displacement;
} Compass;

typedef void Pseudo(Assembler *as, const Statement *line);

extern const Syntax compass_syntax;

/* compass.c */
/* An error, with the letter that COMPASS puts in the margin. */
#define compass_error(as, flag, ...) (asm_flag(as, flag), asm_error(as, __VA_ARGS__))
/* The name as it is known under a qualifier, which may be empty. */
const char *compass_qualified(Assembler *as, const char *qualifier, const char *name);
void compass_define(Assembler *as, const char *name, int64_t value, SymbolKind kind);
/* Gives the statement's label, if it has one, the present location. */
void compass_bind(Assembler *as);

/* instruction.c */
void compass_instruction(Assembler *as, Op op, const char *text);
/* A value for d, in ones' complement; or 0, with an error, if it is out of range. */
unsigned compass_in_range(Assembler *as, const char *at, const char *what, int64_t value,
                          int64_t low, int64_t high);

/* data.c */
void compass_emit(Assembler *as, const uint16_t *words, size_t count);
Pseudo compass_con, compass_data_items, compass_dis, compass_vfd, compass_bss;

/* blocks.c */
/* The text up to a comma or a blank. */
const char *compass_first_word(Assembler *as, const char *text);
/* Records how far the present block reaches, before anything moves the location. */
void compass_note_extent(Assembler *as);
/* At the end of a pass, emits the literals and gives each named block its place in the next. */
void compass_place_blocks(Assembler *as);
Pseudo compass_org, compass_use;

/* expression.c */
bool compass_is_name_character(char c);
/* The symbol at the cursor, with any /QUALIFIER/, as the shared assembler knows it. */
const char *compass_symbol(Assembler *as, const char **text);
/* An expression for a field of so many bits, in which characters are placed. */
int64_t compass_value(Assembler *as, const char **text, unsigned bits);
/* The same where MIXED means decimal. */
int64_t compass_count(Assembler *as, const char **text);
/* The same as a value, in ones' complement, with an error if it does not fit. */
uint64_t compass_field(Assembler *as, const char **text, unsigned bits);
bool compass_comma(const char **text);
void compass_expect_end(Assembler *as, const char *text);
/* An item of DATA, or a literal. */
uint16_t *compass_data(Assembler *as, const char **text, size_t *count);
/* The text up to the next copy of its first character. */
const char *compass_delimited(Assembler *as, const char **text);

/* text.c */
const char *compass_rewrite(Assembler *as, const char *line);
Definition *compass_find(Assembler *as, unsigned table, const char *name);
void compass_expand(Assembler *as, const Definition *macro, const Statement *line);
Pseudo compass_macro, compass_purge, compass_micro, compass_number_micro, compass_dup, compass_echo,
    compass_stopdup;

/* Takes so many statements; or if that is 0, those up to an `end` with this name or none. */
const char *compass_body(Assembler *as, const char *end, const char *name, int64_t count);

/* remote.c */
/* Takes the saved lines that have this name, which may be "". */
const char *compass_take_remote(Assembler *as, const char *name);
Pseudo compass_rmt, compass_here;

/* conditions.c */
Pseudo compass_if, compass_if_characters, compass_if_values, compass_else, compass_err;

#endif
