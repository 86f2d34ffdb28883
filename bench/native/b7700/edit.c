#include "bench/native/twin.h"

#include <stdio.h>
#include <string.h>

static int ebcdic(char letter)
{
    return letter <= 'I'   ? 0xC1 + letter - 'A'
           : letter <= 'R' ? 0xD1 + letter - 'J'
                           : 0xE2 + letter - 'S';
}

uint64_t twin(uint64_t rounds)
{
    static const char line[] = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG AND "
                               "THE DOG WAKES UP TO CHASE THE FOX OVER THE HILL ";
    static char copy[sizeof line], shown[32];
    int64_t answer = 0;
    while (rounds--) {
        int64_t hash = 0, found = 0;
        char *to = copy;
        for (const char *from = line + opaque(0); *from; from += strspn(from, " ")) {
            found += !memcmp(from, "THE ", 4);
            for (; *from != ' '; from++)
                hash = (hash * 31 + ebcdic(*to++ = *from)) % 999983;
            *to++ = '/';
        }
        snprintf(shown, sizeof shown, " $%d,%03d", (int)hash / 1000, (int)hash % 1000);
        answer = opaque(strlen(shown) == 9 ? found * 1000000 + hash : 0);
    }
    return (uint64_t)answer;
}
