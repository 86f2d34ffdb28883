/* Seeded pseudo-random numbers, the same on every host (Steele, Lea and Flood's SplitMix64). */
#ifndef CORELIFT_SUPPORT_RANDOM_H
#define CORELIFT_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Random {
    uint64_t state; /* any value is a good seed */
} Random;

static inline uint64_t random_mix(uint64_t x)
{
    x = (x ^ (x >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    x = (x ^ (x >> 27)) * UINT64_C(0x94D049BB133111EB);
    return x ^ (x >> 31);
}

static inline uint64_t random_next(Random *random)
{
    random->state += UINT64_C(0x9E3779B97F4A7C15);
    return random_mix(random->state);
}

/* From 0 to `bound` - 1; `bound` is not 0. */
static inline uint64_t random_below(Random *random, uint64_t bound)
{
    return random_next(random) % bound;
}

static inline bool random_one_in(Random *random, uint64_t n)
{
    return random_below(random, n) == 0;
}

#endif
