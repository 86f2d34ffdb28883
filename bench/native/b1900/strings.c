#include "bench/native/b1900/bits.h"

static uint32_t step_of(uint32_t left)
{
    return left < 24 ? left : 24;
}

static uint32_t compare(const uint8_t *a, uint32_t from, const uint8_t *b, uint32_t into,
                        uint32_t length)
{
    for (uint32_t at = 0; at < length; at += 24) {
        uint32_t x = get_bits(a, from + at, step_of(length - at));
        uint32_t y = get_bits(b, into + at, step_of(length - at));
        if (x != y)
            return x > y ? 1 : 2;
    }
    return 4;
}

uint64_t twin(uint64_t rounds)
{
    static uint8_t source[512 + 8], copy[512 + 8];
    uint32_t total = 0;
    fill(source, 256);
    while (rounds--) {
        total = (uint32_t)opaque(0);
        for (uint32_t i = 0; i < 64; i++) {
            uint32_t from = 5 + 13 * i, into = 3 + 7 * i, length = 500 + 37 * i,
                     last = into + length - 1;
            for (uint32_t at = 0; at < length; at += 24)
                put_bits(copy, into + at, step_of(length - at),
                         get_bits(source, from + at, step_of(length - at)));
            total = 3 * total + compare(source, from, copy, into, length);
            put_bits(copy, last, 1, !get_bits(copy, last, 1));
            total = 3 * total + compare(source, from, copy, into, length);
        }
        total = (uint32_t)opaque(total);
    }
    return total & 0xFFFF;
}
