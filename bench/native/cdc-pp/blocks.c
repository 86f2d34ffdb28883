#include "bench/native/cdc-pp/ten.h"

enum {
    WORDS = 64,
    SIZE = 5 * WORDS
};

static int64_t work(void)
{
    static uint16_t table[SIZE];
    static uint64_t central[WORDS];
    int64_t hash = 0;
    scramble(table, SIZE);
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
