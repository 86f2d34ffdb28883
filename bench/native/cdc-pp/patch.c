#include "bench/native/cdc-pp/ten.h"

enum {
    SIZE = 1000
};

static int64_t work(void)
{
    static uint16_t table[SIZE];
    int64_t sum = 0;
    scramble(table, SIZE);
    for (int i = 0; i < SIZE; i++)
        sum += table[i] >> (i & 7);
    return sum & 07777;
}
