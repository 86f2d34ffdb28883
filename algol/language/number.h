/* Constants as both machines hold them:
 *
 *    47    46      45       44....39   38......0
 *   [ 0 ] [sign] [exp sign] [exponent] [mantissa]   = mantissa x 8^exponent
 *
 * and characters, which are six bits of BCL's internal code, eight to a word from the left. */
#ifndef CORELIFT_ALGOL_LANGUAGE_NUMBER_H
#define CORELIFT_ALGOL_LANGUAGE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NUMBER_FLAG            (UINT64_C(1) << 47) /* set in no operand of the B5500 */
#define NUMBER_SIGN            (UINT64_C(1) << 46)
#define NUMBER_LARGEST_INTEGER ((UINT64_C(1) << 39) - 1)

enum {
    WORD_CHARACTERS = 8
};

typedef struct {
    uint64_t word;      /* correctly rounded */
    uint64_t high, low; /* the same to 26 octal digits, for DOUBLE */
    bool integer;       /* it has no point or exponent, and fits */
} Literal;

/* Reads "12", "1.5", ".5@-3" or "@6". False if it is too large or too small for a word. */
bool literal_read(const char *text, Literal *literal);

static inline uint64_t word_of_integer(int64_t value)
{
    return value < 0 ? NUMBER_SIGN | (uint64_t)-value : (uint64_t)value;
}

/* False unless the word is a number with an exponent of zero. */
bool integer_of_word(uint64_t word, int64_t *value);
/* The characters of a string's text, right-justified. It must have at most eight. */
uint64_t word_of_characters(const char *text, size_t count);

#endif
