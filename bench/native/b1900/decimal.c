#include "bench/native/twin.h"

#include <string.h>

enum {
    LIMBS = 36, /* of six digits, the lowest first */
    BASE = 1000000
};

static void give(const int32_t *from, int32_t *into)
{
    for (int32_t i = 0, carry = 0; i < LIMBS; i++) {
        int32_t sum = into[i] + from[i] + carry;
        carry = sum >= BASE;
        into[i] = carry ? sum - BASE : sum;
    }
}

static void take(const int32_t *from, int32_t *into)
{
    for (int32_t i = 0, borrow = 0; i < LIMBS; i++) {
        int32_t difference = into[i] - from[i] - borrow;
        borrow = difference < 0;
        into[i] = borrow ? difference + BASE : difference;
    }
}

uint64_t twin(uint64_t rounds)
{
    static int32_t first[LIMBS], second[LIMBS];
    int64_t answer = 0;
    while (rounds--) {
        memset(first, 0, sizeof first);
        memset(second, 0, sizeof second);
        second[0] = (int32_t)opaque(1);
        for (unsigned i = 0; i < 500; i++) {
            give(second, first);
            give(first, second);
        }
        for (unsigned i = 0; i < 250; i++) {
            take(first, second);
            take(second, first);
        }
        answer = 0;
        for (unsigned digit = 0; digit < 6 * LIMBS; first[digit++ / 6] /= 10)
            answer ^= first[digit / 6] % 10 << digit % 4 * 4;
        answer = opaque(answer);
    }
    return (uint64_t)answer;
}
