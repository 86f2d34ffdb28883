/* Character sets: what each of a machine's codes looks like as text, and how it is punched. */
#ifndef CORELIFT_DEVICES_CHARSET_H
#define CORELIFT_DEVICES_CHARSET_H

#include <stdbool.h>
#include <stdint.h>

/* Which holes stand for which character. */
typedef enum {
    KEYPUNCH_029, /* with EBCDIC's lower case */
    KEYPUNCH_026, /* the FORTRAN set, with Control Data's additions */
    KEYPUNCH_BCL  /* Burroughs Common Language */
} Keypunch;

typedef struct {
    /* One ASCII character a code, from code 0; '\0' where a code has none, which prints as a blank.
     * A character that appears twice is read as its first code. */
    const char *glyphs;
    unsigned size; /* 64 to 256 */
    Keypunch keypunch;
} Charset;

/* In the first two, } is greater-or-equal, { less-or-equal, ! not-equal, | the multiply sign and ~
 * the left arrow (group mark). */
extern const Charset charset_bcl_internal; /* 00 is zero and 60 the blank */
extern const Charset charset_bcl_external; /* 12 is zero and 20 the blank */
extern const Charset charset_ebcdic;
extern const Charset charset_ascii;

/* The code of a Unicode character, or else of its other case or its ASCII stand-in; -1 if none. */
int charset_code(const Charset *charset, uint32_t character);
char charset_glyph(const Charset *charset, unsigned code);

/* The holes of a card column: row 12 is bit 11, then rows 11, 0, 1 ... 9. */
uint16_t charset_holes(const Charset *charset, unsigned code);
/* The code that a column stands for, or -1 if it is an invalid punch. BCL's ? is one. */
int charset_code_of_holes(const Charset *charset, uint16_t holes);

/* The same between holes and ASCII; each gives -1 if there is no such character. */
int keypunch_holes(Keypunch keypunch, char glyph);
int keypunch_glyph(Keypunch keypunch, uint16_t holes);

#endif
