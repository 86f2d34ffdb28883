/* The Burroughs B 5000 and B 5500. docs/b5000.md says what is modelled, and what is assumed. */
#ifndef CORELIFT_FRONTEND_B5000_B5000_H
#define CORELIFT_FRONTEND_B5000_B5000_H

#include "runtime/machine.h"

extern const Machine b5000_machine, b5500_machine;
extern const struct Reference b5000_reference;

/* The parts of both. */
extern const struct Syntax b5000_syntax;
void b5000_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);
void b5000_describe(unsigned space, uint64_t word, Buffer *text);
void b5000_lift(Lifter *lifter, uint64_t key);
void b5000_generate(Vm *vm, struct Random *random);

#endif
