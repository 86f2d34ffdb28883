/* The operations that have the flag IR_REAL. Their values are the bits of IEEE 754 doubles, and
 * they round toward zero. Their last input is a mask for the result. To truncate twice is to
 * truncate once, so they give exactly what a guest does that chops its results to a shorter
 * fraction.
 *
 * Hosts differ in the bits that they give a NaN, so a lifter must guard against making one. */
#ifndef CORELIFT_IR_REALS_H
#define CORELIFT_IR_REALS_H

#include "ir/ir.h"

/* How the host's floating point was set. */
typedef struct {
    unsigned bits;
} HostRounding;

/* Compiled code that has such operations must run between these two calls. */
HostRounding ir_begin_truncating(void);
void ir_end_truncating(HostRounding before);

/* Whether that has its effect. An emulator such as Valgrind ignores it. */
bool ir_host_truncates(void);

/* This is their part of ir_compute(). It sets the rounding for itself. */
uint64_t ir_compute_real(IrOp op, uint64_t a, uint64_t b, uint64_t c);

#endif
