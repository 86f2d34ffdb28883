/* Outer procedures' variables, on a machine that has no display.
 *
 * A procedure that uses one is given a hidden parameter for it, which each caller fills in, so that
 * it needs no frame but its own. That cannot be done for a procedure that is called through a
 * formal one, whose callers do not know of it. There it is an error, as any such use was for
 * Burroughs. */
#ifndef CORELIFT_ALGOL_LANGUAGE_OUTER_VARIABLES_H
#define CORELIFT_ALGOL_LANGUAGE_OUTER_VARIABLES_H

#include "algol/language/language.h"

void pass_outer_variables(Compilation *compilation, Module *module, const MachineTraits *traits);

#endif
