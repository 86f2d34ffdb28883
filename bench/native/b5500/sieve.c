#include "bench/native/twin.h"

uint64_t twin(uint64_t rounds)
{
    static int64_t prime[1023];
    int64_t count = 0;
    while (rounds--) {
        int64_t size = opaque(1023);
        count = 0;
        for (int64_t i = 2; i < size; i++)
            prime[i] = 1;
        for (int64_t i = 2; i < size; i++) {
            if (!prime[i])
                continue;
            count++;
            for (int64_t k = i + i; k < size; k += i)
                prime[k] = 0;
        }
        count = opaque(count);
    }
    return (uint64_t)count;
}
