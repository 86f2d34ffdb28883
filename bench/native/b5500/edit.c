#include "bench/native/twin.h"

#include <string.h>

enum {
    LINES = 3,
    COLUMNS = 80,
    WIDTH = 88
};

static const char *const texts[LINES] = {
    "FOUR SCORE AND SEVEN YEARS AGO, OUR FATHERS BROUGHT FORTH (ON THIS CONTINENT) A",
    "NEW NATION: CONCEIVED IN LIBERTY, AND DEDICATED TO THE PROPOSITION - THAT ALL",
    "MEN ARE CREATED EQUAL. 87 YEARS; 1776 + 87 = 1863, ON 19 NOVEMBER, AT 2 P.M."};

static bool is_alpha(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

static int edit(const char *source, char *target)
{
    int words = 0;
    memset(target, ' ', WIDTH);
    for (int i = 0; i < COLUMNS; i++) {
        if (!is_alpha(source[i]))
            continue;
        *target++ = source[i];
        if (!is_alpha(source[i + 1])) {
            *target++ = '/';
            words++;
        }
    }
    for (int power = 1000; power; power /= 10)
        *target++ = (char)('0' + words / power % 10);
    return words;
}

uint64_t twin(uint64_t rounds)
{
    static char cards[LINES][COLUMNS + 1], edited[LINES][WIDTH], output[WIDTH];
    int64_t answer = 0;
    for (int line = 0; line < LINES; line++) {
        memset(cards[line], ' ', sizeof cards[line]);
        memcpy(cards[line], texts[line], strlen(texts[line]));
        edit(cards[line], edited[line]);
    }
    while (rounds--) {
        answer = 0;
        for (int line = 0; line < LINES; line++) {
            int words = edit(cards[opaque(line)], output);
            answer = opaque(answer + (memcmp(output, edited[line], WIDTH) == 0 ? words : 0));
        }
    }
    return (uint64_t)answer;
}
