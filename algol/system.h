/* The guest sources that are built into Corelift: the run-time that both machines share, and each
 * machine's own part of it and control program. */
#ifndef CORELIFT_ALGOL_SYSTEM_H
#define CORELIFT_ALGOL_SYSTEM_H

#include "algol/language/source.h"

/* The text of a file, named as in the repository: "algol/runtime/format.alg". NULL if it is none.
 */
const char *system_text(const char *name);
/* Adds a Source to the list for each .alg file that lies directly in a folder: "algol/runtime". */
void system_add_sources(Compilation *compilation, const char *folder, List *sources);

#endif
