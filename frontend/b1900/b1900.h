/* The Burroughs B1900, at the level of its micros (docs/b1900.md). "The manual" in this folder is
 * the B 1900 System Technical Manual, volume 3, Theory of Operation (form 1127396). */
#ifndef CORELIFT_FRONTEND_B1900_B1900_H
#define CORELIFT_FRONTEND_B1900_B1900_H

#include "runtime/machine.h"

extern const Machine b1900_machine;
extern const struct Reference b1900_reference;

#endif
