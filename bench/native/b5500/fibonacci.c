#include "bench/native/twin.h"

static int64_t fib(int64_t n)
{
    return opaque(n) < 2 ? n : fib(n - 1) + fib(n - 2);
}

uint64_t twin(uint64_t rounds)
{
    int64_t answer = 0;
    while (rounds--)
        answer = opaque(fib(22));
    return (uint64_t)answer;
}
