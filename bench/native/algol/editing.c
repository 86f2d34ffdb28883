#include "bench/native/twin.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

uint64_t twin(uint64_t rounds)
{
    int64_t answer = 0;
    while (rounds--) {
        answer = 0;
        for (long i = 1; i <= 100; i++) {
            char line[81], *next;
            snprintf(line, sizeof line, "%8ld  %12.3f  %16.7e", 37 * i, (double)i / 8,
                     (double)(i * i) / 4);
            long whole = strtol(line, &next, 10);
            double fixed = strtod(next, &next), floating = strtod(next, &next);
            answer += whole + llround(8 * fixed + 4 * floating);
        }
    }
    return (uint64_t)answer;
}
