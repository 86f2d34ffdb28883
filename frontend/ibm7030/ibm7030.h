/* The IBM 7030 Stretch (docs/ibm7030.md). RM is IBM's Reference Manual, 22-6530-2, and CE its
 * Customer Engineering manual of the system. */
#ifndef CORELIFT_FRONTEND_IBM7030_IBM7030_H
#define CORELIFT_FRONTEND_IBM7030_IBM7030_H

#include "runtime/machine.h"

extern const Machine ibm7030_machine;
extern const struct Reference ibm7030_reference;

#endif
