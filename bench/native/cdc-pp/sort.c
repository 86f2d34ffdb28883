#include "bench/native/cdc-pp/ten.h"

enum {
    SIZE = 200
};

static int64_t work(void)
{
    static uint16_t table[SIZE];
    int64_t hash = 0;
    scramble(table, SIZE);
    for (int i = 1; i < SIZE; i++) {
        uint16_t item = table[i];
        int j = i;
        for (; j > 0 && table[j - 1] > item; j--)
            table[j] = table[j - 1];
        table[j] = item;
    }
    for (int i = 0; i < SIZE; i++)
        hash = (3 * hash + table[i]) & 07777;
    return hash;
}
