/* The STRAP notation (CE, section 8, and the STRAP-II reference manual), for the files of the
 * assembler alone. Blanks mean nothing in a statement, so it is read from a copy that has none and
 * is in upper case. */
#ifndef CORELIFT_FRONTEND_IBM7030_ASM_STRAP_H
#define CORELIFT_FRONTEND_IBM7030_ASM_STRAP_H

#include "frontend/asm/syntax.h"
#include "frontend/ibm7030/state.h"

typedef enum {
    USE_NONE,
    USE_N,
    USE_U,
    USE_B,
    USE_BU,
    USE_D,
    USE_DU
} Use;

/* A data description. A length or byte size of 0 was not given. */
typedef struct {
    Use use;
    unsigned length, byte;
} Dds;

/* An expression. Its integers count in the units of the field that it is put in. */
typedef struct {
    int64_t bits, integer;
    bool has_bits;
    bool is_datum;  /* it came from DDI, and so has its own sign byte */
    Dds dds;        /* of its last symbol */
    unsigned index; /* the register that SYN gave to one of its symbols, or 0 */
} Quantity;

/* An address, and the index register that follows it in parentheses. */
typedef struct {
    Quantity address, index;
} Operand;

enum {
    MAX_FIELDS = 18,
    TAIL_LEVELS = 10,
    SYMBOL_SYNONYM = SYMBOL_MACHINE,
    SYMBOL_DATUM
};

typedef struct {
    Assembler *as;
    const char *entry; /* what is in the parentheses before the mnemonic, or "" */
    const char *mnemonic;
    const char *secondary; /* V+IC, SEOP, CCR..., or "" */
    Dds dds;
    const char *rest; /* after the first comma */
} Parts;

/* asm_context(). */
typedef struct {
    const char *tails[TAIL_LEVELS]; /* each may be NULL */
    const char *tail;               /* all of them, with $ between; or NULL */
    const char *extraction;         /* an EXT that awaits its statement, or NULL */
    bool started;                   /* an instruction has been assembled */
    bool is_relative, is_unpunched; /* after SLCR and after NOPUN, statements only take up room */
    /* The parenthetical entries that await their statement's code, from the left of a word. */
    uint64_t entered;
    unsigned entered_length;
} Strap;

static inline bool is_floating(Dds dds)
{
    return dds.use == USE_N || dds.use == USE_U;
}

static inline bool is_signed(Dds dds)
{
    return dds.use == USE_B || dds.use == USE_D;
}

static inline bool is_decimal(Dds dds)
{
    return dds.use == USE_D || dds.use == USE_DU;
}

/* ---- strap.c ---- */

/* Takes what is between the parenthesis at the cursor and the next closing one. */
const char *strap_bracketed(Assembler *as, const char **text);
Parts strap_parts(Assembler *as, const char *text);

/* ---- pseudo.c ---- */

typedef void Pseudo(Parts *parts);

/* NULL if the mnemonic is no pseudo-operation. */
Pseudo *strap_pseudo(const char *mnemonic);

/* ---- system.c ---- */

/* What follows a $. */
Quantity strap_system_symbol(Assembler *as, const char *name);
/* The number of an indicator, or -1. */
int strap_indicator(const char *name, size_t length);

/* ---- entry.c ---- */

/* Whether a parenthetical integer entry starts here. */
bool strap_is_entry(const char *text);
/* Reads the entries, if any, that end a field whose radix is given. */
void strap_take_entries(Assembler *as, const char **text, unsigned radix);
/* Code of so many bits, with the entries that have been read for it, which are then forgotten. */
uint64_t strap_with_entries(Assembler *as, uint64_t code, unsigned length);
/* Emits code, with its entries. */
void strap_emit(Assembler *as, uint64_t code, unsigned length);

/* ---- expression.c ---- */

/* Takes the next field up to a comma outside parentheses; "" when none is left. */
const char *strap_field(Parts *parts);
/* Reads as much as makes an expression. A radix that it sets stays set. */
Quantity strap_expression(Assembler *as, const char **text, unsigned *radix);
Operand strap_operand(Assembler *as, const char *text);
/* The same, where no index is allowed. */
Quantity strap_quantity(Assembler *as, const char *text);
/* As a bit address, with integers in units of so many bits; checked to lie within 24 bits. */
int64_t strap_address(Assembler *as, Quantity quantity, unsigned unit);
/* The number of an index register, of at most `highest`. */
unsigned strap_index(Assembler *as, Quantity quantity, unsigned highest);
void strap_define(Assembler *as, Quantity quantity);

/* ---- description.c ---- */

/* Reads what is inside the parentheses. False if that is no data description. */
bool strap_dds(Assembler *as, const char *text, Dds *dds);
/* Fills in the length, if it is not given, and the byte size. */
Dds strap_complete(Dds dds, unsigned length);
/* Moves on to a multiple of so many bits, and gives the statement's name that place. */
void strap_place(Assembler *as, unsigned alignment, Dds dds);

/* ---- instruction.c. False if the mnemonic is unknown; `length` is in bits. ---- */

bool strap_encode(Parts *parts, uint64_t *code, unsigned *length);

/* ---- number.c ---- */

enum {
    NO_PLACES = -1
};

/* An entry mode: a radix, or so many binary places. */
typedef struct {
    unsigned radix;
    int places;
} EntryMode;

typedef struct {
    Wide digits;
    long scale; /* a power of ten */
    bool negative, has_point, has_exponent;
    long sign_byte, exponent;
} Number;

EntryMode strap_entry_mode(Assembler *as, const char **text);
/* A field of DD, which may change the mode, with its parenthetical entries. */
Number strap_number(Assembler *as, const char *text, EntryMode *mode);
long double strap_magnitude(Number number);

/* ---- data.c ---- */

/* DD and DDI. */
void strap_data(Parts *parts, bool immediate);
/* The same for characters, which are taken as they stand. Returns what follows them. */
const char *strap_text(Parts *parts, const char *text, bool immediate);

#endif
