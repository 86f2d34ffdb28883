/* What TEN.inc is to the workloads. A twin that includes this defines work(). */
#ifndef CORELIFT_BENCH_NATIVE_CDC_PP_TEN_H
#define CORELIFT_BENCH_NATIVE_CDC_PP_TEN_H

#include "bench/native/twin.h"

static int64_t work(void);

static inline void scramble(uint16_t *table, int64_t size)
{
    for (int64_t i = 0, seed = opaque(1); i < size; i++)
        table[i] = (uint16_t)(seed = (5 * seed + 1235) & 07777);
}

uint64_t twin(uint64_t rounds)
{
    uint64_t total = 0;
    for (unsigned pp = 0; pp < 10; pp++) {
        int64_t result = 0;
        for (uint64_t round = 0; round < rounds; round++)
            result = opaque(work());
        total += (uint64_t)result;
    }
    return total % 010000;
}

#endif
