#include "bench/native/twin.h"

#include <stddef.h>

/* A constant, or else the procedure B of one activation of A. */
typedef struct Name {
    int64_t k;
    struct Name *x[4];
} Name;

static int64_t a(int64_t k, Name *x1, Name *x2, Name *x3, Name *x4, Name *x5);

static int64_t value(Name *name)
{
    return name->x[0] ? a(--name->k, name, name->x[0], name->x[1], name->x[2], name->x[3])
                      : name->k;
}

static int64_t a(int64_t k, Name *x1, Name *x2, Name *x3, Name *x4, Name *x5)
{
    Name b = {k, {x1, x2, x3, x4}};
    if (k > 0)
        return value(&b);
    int64_t first = value(x4);
    return first + value(x5);
}

uint64_t twin(uint64_t rounds)
{
    Name one = {1, {NULL}}, minus_one = {-1, {NULL}}, nought = {0, {NULL}};
    int64_t answer = 0;
    while (rounds--)
        answer = a(opaque(10), &one, &minus_one, &minus_one, &one, &nought) +
                 a(opaque(15), &one, &minus_one, &minus_one, &one, &nought);
    return answer < 0 ? UINT64_C(1) << 46 | (uint64_t)-answer : (uint64_t)answer;
}
