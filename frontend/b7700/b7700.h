/* The Burroughs B7700 (docs/b7700.md). */
#ifndef CORELIFT_FRONTEND_B7700_B7700_H
#define CORELIFT_FRONTEND_B7700_B7700_H

#include "runtime/machine.h"

extern const Machine b7700_machine;
extern const struct Reference b7700_reference;

void b7700_describe(unsigned space, uint64_t word, Buffer *text);

#endif
