/* A native twin does a workload's job with the same algorithm, written as C would have it. */
#ifndef CORELIFT_BENCH_NATIVE_TWIN_H
#define CORELIFT_BENCH_NATIVE_TWIN_H

#include <stdbool.h>
#include <stdint.h>

/* Returns the workload's answer. */
uint64_t twin(uint64_t rounds);

/* Keeps the compiler from knowing a value, and so from working out the answer itself. */
static inline int64_t opaque(int64_t value)
{
    __asm__ volatile("" : "+r"(value) : : "memory");
    return value;
}

#endif
