/* The fourth engine, which runs a guest in optimised code, however short the guest is.
 *
 * A real run reaches the second tier only after a million steps. So this rehearses the run, to have
 * its blocks lifted, takes them all to that tier as regions, goes back, and runs it again. */
#ifndef CORELIFT_TESTS_SUPPORT_OPTIMISED_H
#define CORELIFT_TESTS_SUPPORT_OPTIMISED_H

#include "runtime/vm.h"

/* Runs a copy of `start`, which is left as it is. The copy lasts until the next call. It keeps its
 * translations from one call to the next, until optimised_forget(). */
Vm *optimised_run(Vm *start, Limits limits, Stop *stop);
void optimised_forget(void);

#endif
