/* Fields of up to 32 bits in an array of bytes that has eight to spare, first bit highest. */
#ifndef CORELIFT_BENCH_NATIVE_B1900_BITS_H
#define CORELIFT_BENCH_NATIVE_B1900_BITS_H

#include "bench/native/twin.h"

#include <endian.h>
#include <string.h>

static inline uint32_t get_bits(const uint8_t *bytes, uint32_t at, unsigned width)
{
    uint64_t window;
    memcpy(&window, bytes + at / 8, sizeof window);
    return (uint32_t)(be64toh(window) << at % 8 >> (64 - width));
}

static inline void put_bits(uint8_t *bytes, uint32_t at, unsigned width, uint64_t value)
{
    uint64_t window, mask = UINT64_MAX << (64 - width) >> at % 8;
    memcpy(&window, bytes + at / 8, sizeof window);
    window = (window & ~htobe64(mask)) | htobe64(value << (64 - width) >> at % 8);
    memcpy(bytes + at / 8, &window, sizeof window);
}

/* As the workloads' FILL. */
static inline void fill(uint8_t *bytes, uint32_t words)
{
    uint32_t x = (uint32_t)opaque(0);
    for (uint32_t i = 0; i < words; i++) {
        x = 5 * x + 0x3779B1;
        put_bits(bytes, 16 * i, 16, x >> 8);
    }
}

#endif
