/* Guest numbers as text, in radix 8, 10 or 16. */
#ifndef CORELIFT_SUPPORT_NUMBER_H
#define CORELIFT_SUPPORT_NUMBER_H

#include "support/error.h"

#include <stdint.h>

enum {
    NUMBER_SIZE = 32
};

/* At least `digits` digits. Returns `text`. */
char *number_format(char text[NUMBER_SIZE], uint64_t value, unsigned radix, unsigned digits);

/* Reads all of `text`, which must be at most `maximum`. `what` names it in the error. */
bool number_parse(const char *text, unsigned radix, uint64_t maximum, const char *what,
                  uint64_t *value, Error *error);

static inline uint64_t low_bits(unsigned count)
{
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

#endif
