#include "bench/native/twin.h"

enum {
    TERMS = 1000
};

/* A long double is the nearest that C has to 78 bits. */
uint64_t twin(uint64_t rounds)
{
    int64_t answer = 0;
    while (rounds--) {
        long double sum = 0;
        for (int64_t k = opaque(TERMS); k > 0; k--)
            sum = 1 / ((long double)k * (long double)k) - sum;
        answer = opaque((int64_t)(sum * 1e11L + 0.5L));
    }
    return (uint64_t)answer;
}
