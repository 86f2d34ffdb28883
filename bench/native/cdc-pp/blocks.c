#include "bench/native/twin.h"

enum {
    WORDS = 64,
    SIZE = 5 * WORDS
};

static int64_t work(void)
{
    static uint16_t table[SIZE];
    static uint64_t central[WORDS];
    int64_t hash = 0;
    for (int64_t i = 0, seed = opaque(1); i < SIZE; i++)
        table[i] = (uint16_t)(seed = (5 * seed + 1235) & 07777);
    for (int turn = 0; turn < 100; turn++) {
        for (int i = 0; i < WORDS; i++) {
            central[i] = 0;
            for (int j = 0; j < 5; j++)
                central[i] = central[i] << 12 | table[5 * i + j];
        }
        for (int i = 0; i < WORDS; i++)
            for (int j = 0; j < 5; j++)
                table[5 * i + j] = central[(i + 1) % WORDS] >> (48 - 12 * j) & 07777;
        table[0] = (table[0] + 1) & 07777;
    }
    for (int i = 0; i < SIZE; i++)
        hash = (3 * hash + table[i]) & 07777;
    return hash;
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
