#include "bench/native/b1900/slang.h"

/* clang-format off */
enum { ROUND, VALUE };
enum { N, FIRST };
/* clang-format on */

static void recur(Program *p, uint32_t less, uint32_t fibonacci)
{
    emit(p, LOAD, 4, N);
    push(p, less);
    emit(p, SUBTRACT, 0, 0);
    emit(p, CALL, 16, fibonacci);
}

uint64_t twin(uint64_t rounds)
{
    static Program program;
    Program *p = &program;
    uint32_t fibonacci = 0, large = 0;
    for (unsigned pass = 0; pass < 2; pass++) {
        p->at = 0;
        push(p, 20);
        emit(p, CALL, 16, fibonacci);
        emit(p, STORE, 4, VALUE);
        step(p, ROUND);
        unless(p, ROUND, EQUAL, (uint32_t)rounds, 0);
        emit(p, LOAD, 4, VALUE);
        emit(p, STOP, 0, 0);
        fibonacci = p->at;
        emit(p, STORE, 4, N);
        unless(p, N, LESS, 2, large);
        emit(p, LOAD, 4, N);
        emit(p, RETURN, 0, 0);
        large = p->at;
        recur(p, 1, fibonacci);
        emit(p, STORE, 4, FIRST);
        recur(p, 2, fibonacci);
        emit(p, LOAD, 4, FIRST);
        emit(p, ADD, 0, 0);
        emit(p, RETURN, 0, 0);
    }
    return interpret(p->code);
}
