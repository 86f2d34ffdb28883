#include "bench/native/twin.h"

uint64_t twin(uint64_t rounds)
{
    static uint64_t bits[8192 / 64];
    int64_t count = 0;
    while (rounds--) {
        uint64_t size = (uint64_t)opaque(8192);
        count = 0;
        for (uint64_t i = 0; i < size / 64; i++)
            bits[i] = UINT64_MAX;
        for (uint64_t i = 2; i < size; i++) {
            if (!(bits[i / 64] >> i % 64 & 1))
                continue;
            count++;
            for (uint64_t k = i + i; k < size; k += i)
                bits[k / 64] &= ~(UINT64_C(1) << k % 64);
        }
        count = opaque(count);
    }
    return (uint64_t)count;
}
