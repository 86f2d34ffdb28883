#include "bench/native/cdc-pp/ten.h"

enum {
    SIZE = 36
};

static int64_t work(void)
{
    uint16_t numbers[2][SIZE] = {{0}, {(uint16_t)opaque(1)}};
    int64_t folded = 0;
    for (int term = 0; term < 600; term++) {
        uint16_t *to = numbers[term % 2], *from = numbers[1 - term % 2];
        for (int i = 0, sum = 0; i < SIZE; i++) {
            sum = (sum >> 12) + from[i] + to[i];
            to[i] = sum & 07777;
        }
    }
    for (int i = 0; i < SIZE; i++)
        folded ^= numbers[1][i];
    return folded;
}
