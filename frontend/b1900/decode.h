/* Micros as text, and programs made up for validation. */
#ifndef CORELIFT_FRONTEND_B1900_DECODE_H
#define CORELIFT_FRONTEND_B1900_DECODE_H

#include "frontend/b1900/state.h"

/* A MIL statement that has no variable part. The list ends with a NULL text. */
typedef struct {
    const char *text;
    uint16_t micro;
} Phrase;

extern const Phrase b1900_phrases[];

void b1900_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);
void b1900_describe(unsigned space, uint64_t word, Buffer *text);
void b1900_generate(Vm *vm, struct Random *random);

#endif
