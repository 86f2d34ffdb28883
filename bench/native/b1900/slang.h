/* Slang's interpreter (frontend/b1900/guest/slang.inc) in C, and the means to write its programs.
 */
#ifndef CORELIFT_BENCH_NATIVE_B1900_SLANG_H
#define CORELIFT_BENCH_NATIVE_B1900_SLANG_H

#include "bench/native/b1900/bits.h"

/* clang-format off */
enum { LOAD, STORE, SMALL, ADD, LESS, UNLESS, GOTO, ESCAPE,
       SUBTRACT = ESCAPE << 3, EQUAL, LARGE, GET_BIT, PUT_BIT, CALL, RETURN, STOP };
/* clang-format on */

/* A program is written twice, so that the second time its labels are known. */
typedef struct {
    uint8_t code[1024];
    uint32_t at;
} Program;

static inline void emit(Program *p, unsigned op, unsigned width, uint32_t operand)
{
    unsigned length = op < ESCAPE ? 3 : 6;
    put_bits(p->code, p->at, length + width, op << width | operand);
    p->at += length + width;
}

static inline void push(Program *p, uint32_t value)
{
    emit(p, value < 32 ? SMALL : LARGE, value < 32 ? 5 : 24, value);
}

static inline void step(Program *p, uint32_t cell)
{
    emit(p, LOAD, 4, cell);
    push(p, 1);
    emit(p, ADD, 0, 0);
    emit(p, STORE, 4, cell);
}

/* `relation` is LESS or EQUAL. */
static inline void unless(Program *p, uint32_t cell, unsigned relation, uint32_t value,
                          uint32_t target)
{
    emit(p, LOAD, 4, cell);
    push(p, value);
    emit(p, relation, 0, 0);
    emit(p, UNLESS, 16, target);
}

static inline uint32_t interpret(const uint8_t *code)
{
    static uint32_t frames[64 * 17];
    static uint8_t bits[1 << 12];
    uint32_t stack[34] = {0}, *top = stack, *frame = frames, pc = 0;
    for (;;) {
        uint32_t t = get_bits(code, pc, 24);
        switch (t >> 21) {
            /* clang-format off */
        case LOAD:   pc += 7; *++top = frame[t >> 17 & 15]; continue;
        case STORE:  pc += 7; frame[t >> 17 & 15] = *top--; continue;
        case SMALL:  pc += 8; *++top = t >> 16 & 31; continue;
        case ADD:    pc += 3; top--; *top = (*top + top[1]) & 0xFFFFFF; continue;
        case LESS:   pc += 3; top--; *top = *top < top[1]; continue;
        case UNLESS: pc = *top-- ? pc + 19 : t >> 5 & 0xFFFF; continue;
        case GOTO:   pc = t >> 5 & 0xFFFF; continue;
        default:     pc += 6; break;
        }
        switch (t >> 18) {
        case SUBTRACT: top--; *top = (*top - top[1]) & 0xFFFFFF; break;
        case EQUAL:    top--; *top = *top == top[1]; break;
        case LARGE:    *++top = get_bits(code, pc, 24); pc += 24; break;
        case GET_BIT:  *top = bits[*top / 8] >> *top % 8 & 1; break;
        case PUT_BIT:  top -= 2;
                       bits[top[1] / 8] = (uint8_t)((bits[top[1] / 8] & ~(1u << top[1] % 8)) |
                                                    (top[2] & 1) << top[1] % 8);
                       break;
        case CALL:     frame[16] = pc + 16; frame += 17; pc = t >> 2 & 0xFFFF; break;
        case RETURN:   frame -= 17; pc = frame[16]; break;
        default:       return *top;
            /* clang-format on */
        }
    }
}

#endif
