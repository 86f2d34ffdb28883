#include "support/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

char *number_format(char text[NUMBER_SIZE], uint64_t value, unsigned radix, unsigned digits)
{
    snprintf(text, NUMBER_SIZE,
             radix == 8    ? "%0*" PRIo64
             : radix == 16 ? "%0*" PRIX64
                           : "%0*" PRIu64,
             (int)(digits % NUMBER_SIZE), value);
    return text;
}

bool number_parse(const char *text, unsigned radix, uint64_t maximum, const char *what,
                  uint64_t *value, Error *error)
{
    bool overflows = false;
    const char *next = text;
    for (*value = 0; isxdigit((unsigned char)*next); next++) {
        unsigned digit = (unsigned)(*next <= '9' ? *next - '0' : (*next | 0x20) - 'a' + 10);
        if (digit >= radix)
            break;
        overflows |= __builtin_mul_overflow(*value, radix, value);
        overflows |= __builtin_add_overflow(*value, digit, value);
    }
    char most[NUMBER_SIZE];
    if (*next || next == text)
        return error_set(error, "%s '%.40s' is not %s number", what, text,
                         radix == 8    ? "an octal"
                         : radix == 16 ? "a hexadecimal"
                                       : "a decimal");
    if (overflows || *value > maximum)
        return error_set(error, "%s %.40s is out of range: the highest is %s", what, text,
                         number_format(most, maximum, radix, 1));
    return true;
}
