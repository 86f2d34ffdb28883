#include "bench/native/twin.h"

/* The caller's variables, which its thunks can see. */
typedef struct {
    int64_t j, k;
} Frame;

typedef int64_t Thunk(Frame *frame);

static int64_t fibonacci(int64_t n)
{
    return n < 2 ? n : opaque(fibonacci(n - 1)) + fibonacci(n - 2);
}

static __attribute__((noinline)) int64_t sum(int64_t *i, int64_t last, Thunk *term, Frame *frame)
{
    int64_t total = 0;
    for (*i = 1; *i <= last; ++*i)
        total += term(frame);
    return total;
}

static int64_t product(Frame *frame)
{
    return frame->j * frame->k;
}

static int64_t inner_sum(Frame *frame)
{
    return sum(&frame->k, opaque(40), product, frame);
}

static int64_t cube(int64_t n)
{
    return n * n * n;
}

static __attribute__((noinline)) int64_t sum_of(int64_t (*f)(int64_t), int64_t last)
{
    int64_t total = 0;
    for (int64_t i = 1; i <= last; i++)
        total += f(i);
    return total;
}

uint64_t twin(uint64_t rounds)
{
    Frame frame = {0};
    int64_t answer = 0;
    while (rounds--)
        answer = opaque(fibonacci(opaque(16)) + sum(&frame.j, opaque(40), inner_sum, &frame) +
                        sum_of(cube, opaque(100)));
    return (uint64_t)answer;
}
