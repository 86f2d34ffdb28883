#include "bench/native/twin.h"

/* C would have a loop where the guest has a piece of code for each pass. */
uint64_t twin(uint64_t rounds)
{
    int64_t answer = 0;
    while (rounds--) {
        int64_t x = answer = opaque(0);
        for (int64_t n = 0; n < 5000; n++) {
            x = (x + (n * 389 + 7) % 1024) & 1023;
            if (x < (n * 211 + 3) % 1024)
                answer += x;
        }
        answer = opaque(answer);
    }
    return (uint64_t)answer;
}
