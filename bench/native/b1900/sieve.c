#include "bench/native/b1900/slang.h"

/* clang-format off */
enum { ROUND, I, K, PRIMES, SIZE = 8192 };
/* clang-format on */

uint64_t twin(uint64_t rounds)
{
    static Program program;
    Program *p = &program;
    uint32_t marked = 0, scanned = 0, struck = 0;
    for (unsigned pass = 0; pass < 2; pass++) {
        p->at = 0;
        push(p, 2);
        emit(p, STORE, 4, I);
        uint32_t mark = p->at;
        unless(p, I, LESS, SIZE, marked);
        emit(p, LOAD, 4, I);
        push(p, 1);
        emit(p, PUT_BIT, 0, 0);
        step(p, I);
        emit(p, GOTO, 16, mark);
        marked = p->at;
        push(p, 0);
        emit(p, STORE, 4, PRIMES);
        push(p, 2);
        emit(p, STORE, 4, I);
        uint32_t scan = p->at;
        unless(p, I, LESS, SIZE, scanned);
        emit(p, LOAD, 4, I);
        emit(p, GET_BIT, 0, 0);
        emit(p, UNLESS, 16, struck);
        step(p, PRIMES);
        emit(p, LOAD, 4, I);
        uint32_t strike = p->at;
        emit(p, LOAD, 4, I);
        emit(p, ADD, 0, 0);
        emit(p, STORE, 4, K);
        unless(p, K, LESS, SIZE, struck);
        emit(p, LOAD, 4, K);
        push(p, 0);
        emit(p, PUT_BIT, 0, 0);
        emit(p, LOAD, 4, K);
        emit(p, GOTO, 16, strike);
        struck = p->at;
        step(p, I);
        emit(p, GOTO, 16, scan);
        scanned = p->at;
        step(p, ROUND);
        unless(p, ROUND, EQUAL, (uint32_t)rounds, 0);
        emit(p, LOAD, 4, PRIMES);
        emit(p, STOP, 0, 0);
    }
    return interpret(p->code);
}
