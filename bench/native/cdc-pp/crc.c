#include "bench/native/cdc-pp/ten.h"

enum {
    SIZE = 512
};

static int64_t work(void)
{
    static uint16_t table[SIZE];
    int64_t crc = 0;
    scramble(table, SIZE);
    for (int i = 0; i < SIZE; i++) {
        crc ^= table[i];
        for (int bit = 0; bit < 12; bit++)
            crc = crc << 1 ^ (crc & 04000 ? 014017 : 0);
    }
    return crc;
}
