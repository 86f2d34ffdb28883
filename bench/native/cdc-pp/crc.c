#include "bench/native/twin.h"

enum {
    SIZE = 512
};

static int64_t work(void)
{
    static uint16_t table[SIZE];
    int64_t crc = 0;
    for (int64_t i = 0, seed = opaque(1); i < SIZE; i++)
        table[i] = (uint16_t)(seed = (5 * seed + 1235) & 07777);
    for (int i = 0; i < SIZE; i++) {
        crc ^= table[i];
        for (int bit = 0; bit < 12; bit++)
            crc = crc << 1 ^ (crc & 04000 ? 014017 : 0);
    }
    return crc;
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
