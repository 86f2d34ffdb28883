#include "bench/native/cdc-pp/ten.h"

static int64_t work(void)
{
    static uint16_t flags[2000];
    int64_t size = opaque(2000), count = 0;
    for (int64_t i = 1; i < size; i++)
        flags[i] = 1;
    for (int64_t i = 2; i < size; i++) {
        if (!flags[i])
            continue;
        count++;
        for (int64_t k = i + i; k < size; k += i)
            flags[k] = 0;
    }
    return count;
}
