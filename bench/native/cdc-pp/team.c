#include "bench/native/twin.h"

uint64_t twin(uint64_t rounds)
{
    int64_t numbers[10], mail[10], total = 0;
    while (rounds--) {
        for (int pp = 0; pp < 10; pp++)
            numbers[pp] = opaque(pp);
        for (int turn = 0; turn < 10; turn++) {
            for (int pp = 0; pp < 10; pp++) {
                int64_t x = numbers[pp];
                for (int k = 200; k > 0; k--)
                    x = ((5 * x + k) & 07777) ^ x >> 3 ^ pp;
                mail[pp] = x;
            }
            for (int pp = 0; pp < 10; pp++)
                numbers[(pp + 1) % 10] = (mail[pp] + pp) & 07777;
        }
        total = 0;
        for (int pp = 0; pp < 10; pp++)
            total = opaque(total + numbers[pp]);
    }
    return (uint64_t)total % 010000;
}
