#include "bench/native/twin.h"

typedef struct {
    int64_t i, j;
    int64_t odd[31];
} Frame;

typedef int64_t Thunk(Frame *frame);

static int64_t sum(int64_t *index, int64_t low, int64_t high, Thunk *term, Frame *frame)
{
    int64_t total = 0;
    for (*index = low; *index <= high; ++*index)
        total += opaque(term(frame));
    return total;
}

static int64_t square(Frame *frame)
{
    return frame->i * frame->i;
}

static int64_t weighted(Frame *frame)
{
    return (frame->i + 1) * frame->odd[frame->j];
}

static int64_t inner(Frame *frame)
{
    return sum(&frame->j, 1, frame->i, weighted, frame);
}

uint64_t twin(uint64_t rounds)
{
    Frame frame;
    int64_t answer = 0;
    for (int k = 0; k < 31; k++)
        frame.odd[k] = 2 * k + 1;
    while (rounds--) {
        answer = sum(&frame.i, 1, 500, square, &frame);
        answer += sum(&frame.i, 1, 30, inner, &frame);
    }
    return (uint64_t)answer;
}
